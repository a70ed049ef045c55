/* The members of object and class types.
 *
 * A type with few members lists them, sorted by name. A larger one is two halves, each a type of
 * the same kind, which part at the first bit in which its members' names differ. So the names alone
 * decide a type's shape, and a subclass or an `include` shares every half that it leaves alone.
 *
 * A type in halves is no binder: each half binds MyType, to mean the whole. A walk that treats all
 * kinds alike therefore needs to know nothing of this, and sees a shared half once. */
#ifndef TOIL_TYPES_MEMBERS_H
#define TOIL_TYPES_MEMBERS_H

#include "lib/types/type.h"

/* `kind` is TYPE_OBJECT or TYPE_CLASS. The members may be in any order, and have different names.
 */
const Type *members_type(TypeStore *store, TypeKind kind, Members members);

/* The members of `parts`, which are of that kind, and then `own`, as if written in that order. Of
 * several with one name it keeps the one in `own`, or else the earliest. The largest part costs
 * next to nothing. */
const Type *combined_type(TypeStore *store, TypeKind kind, Types parts, Members own);
/* The index of the first of the object or class types that have the most members. */
uint32_t largest_type(Types types);

/* The type that has these halves, or NULL if no type has. */
const Type *whole_type(TypeStore *store, const Type *low, const Type *high);

/* Changes a member in anything but its name, and tells whether to keep it. */
typedef bool MemberEdit(Member *member);
/* `done` remembers the results of this edit, so that each half is edited once. */
const Type *edited_type(TypeStore *store, const Type *type, TypeKind kind, MemberEdit *edit,
                        Map *done);

/* The type of the objects that a class of this type makes. An object type is left as it is. */
const Type *instance_type(TypeStore *store, const Type *type);
/* The reverse: a class type with an object type's methods, but for those that are `writeonly`. */
const Type *as_class_type(TypeStore *store, const Type *type);

/* `clone` and `deepClone` are not members, and are not found. */
const Member *find_member(const Type *type, const Name *name);

/* In the order of their names. These give NULL when there are no more. */
const Member *first_member(const Type *type);
const Member *member_after(const Type *type, const Member *member);
// NOLINTBEGIN(bugprone-macro-parentheses): `member` is the name in a declaration
#define EACH_MEMBER(member, type)                                                                  \
    for (const Member *member = first_member(type); member; member = member_after(type, member))
// NOLINTEND(bugprone-macro-parentheses)

/* Variables, then hidden methods, then visible ones, each in the order in which they were written.
 */
Members members_as_written(Arena *arena, const Type *type);

/* What is left of `type` without the halves that are settled. Each is tested beside the one part of
 * `other` that might have the same names, so related types cost only as much as they differ. */
typedef bool HalfTest(TypeStore *store, const Type *half, const Type *counterpart);
const Type *unsettled_members(TypeStore *store, const Type *type, const Type *other,
                              HalfTest *is_settled);

/* The names, in order, of the members that `type` has and `other` lacks. */
Names names_not_in(TypeStore *store, const Type *type, const Type *other);

#endif
