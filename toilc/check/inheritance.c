/* What a class inherits, and the rules on declaring it again. */
#include "toilc/check/checker.h"

static bool is_private(const OwnMember *own)
{
    return own->decl->visibility == VISIBILITY_PRIVATE;
}

/* The first parent before `limit` that has the member, or NULL. */
static const Member *inherited_before(const ClassInfo *class, const Name *name, uint32_t limit)
{
    for (uint32_t i = 0; i < limit; i++) {
        const Member *member = find_member(class->class->parents.items[i], name);
        if (member)
            return member;
    }
    return NULL;
}

static const Member *inherited(const ClassInfo *class, const Name *name)
{
    return inherited_before(class, name, class->class->parents.count);
}

const Type *merge_inherited(ClassInfo *class)
{
    Arena scratch = {0};
    Members members = {0};
    EACH (own, class->own)
        if (!is_private(*own))
            PUSH(&scratch, &members, (*own)->member);
    const Type *type =
        combined_type(class->scope->types, TYPE_CLASS, class->class->parents, members);
    arena_free(&scratch);
    return type;
}

static const char *describe(const Member *member, bool is_private_member)
{
    if (is_private_member)
        return member->role == ROLE_VARIABLE ? "a private variable" : "a private method";
    return member->role == ROLE_VARIABLE ? "an instance variable"
           : member->role == ROLE_HIDDEN ? "a hidden method"
                                         : "a visible method";
}

static const Mismatch *compare_members(const ClassInfo *class, Relation relation,
                                       const Member *left, const Member *right,
                                       const Type *types[2])
{
    const Scope *scope = class->scope;
    types[0] = member_type(scope->types, left, scope->my_type);
    types[1] = member_type(scope->types, right, scope->my_type);
    return type_compare(scope->types, relation, types[0], types[1]);
}

/* A parent's methods were checked for every MyType that matches its object type, so the new class's
 * has to. */
static void check_redefinition(const ClassInfo *class, const OwnMember *own, const Member *old)
{
    const Scope *scope = class->scope;
    const Member *member = &own->member;
    const char *name = member->name->text;
    Span span = own->decl->name.span;
    if (is_private(own) || member->role != old->role) {
        Diagnostic *error =
            error_at(scope, span, "`%s` is inherited as %s, so it cannot be declared as %s", name,
                     describe(old, false), describe(member, is_private(own)));
        add_note(error, "an inherited member keeps its kind and visibility");
        note_declaration(error, old->name, old->origin);
        return;
    }
    if (old->mode == MODE_MUTABLE && member->mode != MODE_MUTABLE) {
        Diagnostic *error =
            error_at(scope, span, "`%s` is inherited as `mutable`, and must stay so", name);
        add_help(error, "write `mutable` before it");
        return;
    }
    const char *invariant = member->role == ROLE_VARIABLE ? "an instance variable keeps its type"
                            : old->mode == MODE_MUTABLE   ? "a `mutable` method keeps its type"
                            : scope->loom ? "under LOOM's rules a method keeps its type"
                                          : NULL;
    const Type *types[2];
    const Mismatch *mismatch =
        compare_members(class, invariant ? RELATION_EQUAL : RELATION_SUBTYPE, member, old, types);
    if (!mismatch)
        return;
    Diagnostic *error = error_at(scope, span, "`%s` is inherited as `%s`, so it cannot become `%s`",
                                 name, show(scope, types[1]), show(scope, types[0]));
    add_note(error, "%s",
             invariant ? invariant : "a method's new type must be a subtype of the old");
    explain(scope, error, mismatch);
    note_declaration(error, old->name, old->origin);
}

static void check_shared(const ClassInfo *class, Span span, const Member *member,
                         const Member *other)
{
    const Scope *scope = class->scope;
    const char *name = member->name->text;
    const Type *types[2];
    if (member->role != other->role) {
        error_at(scope, span, "`%s` is %s in this parent, but %s in an earlier one", name,
                 describe(member, false), describe(other, false));
    } else if (map_get(&class->own_by_name, member->name)) {
        return;
    } else if (member->role != ROLE_VARIABLE) {
        Diagnostic *error = error_at(
            scope, span, "more than one parent provides `%s`, so it must be redefined", name);
        add_help(error,
                 "list it under `modifying` and declare it; with `inherit A as a, B as b` it "
                 "can call `a.%s` and `b.%s`",
                 name, name);
    } else if (compare_members(class, RELATION_EQUAL, member, other, types)) {
        Diagnostic *error =
            error_at(scope, span, "`%s` is `%s` in this parent, but `%s` in an earlier one", name,
                     show(scope, types[0]), show(scope, types[1]));
        add_note(error, "parents that share an instance variable must give it the same type");
    }
}

/* What a parent shares with an earlier one, where that is the first to have it. */
static void check_overlap(const ClassInfo *class, Span span, uint32_t earlier, uint32_t later)
{
    const Type *pair[] = {class->class->parents.items[earlier], class->class->parents.items[later]};
    const Type *smaller = pair[!largest_type((Types){pair, 2, 2})];
    class->scope->types->hops += smaller->members.count;
    EACH_MEMBER (candidate, smaller) {
        const Member *other = find_member(pair[0], candidate->name);
        const Member *member = find_member(pair[1], candidate->name);
        if (member && other && !inherited_before(class, member->name, earlier))
            check_shared(class, span, member, other);
    }
}

static void check_parents(const ClassInfo *class)
{
    for (uint32_t i = 0; i < class->syntax->parents.count; i++) {
        Identifier alias = class->syntax->parents.items[i].alias;
        if (alias.name && parent_named(class, alias.name) != i)
            report_duplicate(class->scope, alias, NULL);
        else if (alias.name &&
                 (class_member(class, alias.name) || is_clone_name(class->scope, alias.name)))
            error_at(class->scope, alias.span, "`%s` names both a parent and a member",
                     alias.name->text);
        Span span = class->syntax->parents.items[i].expr->span;
        for (uint32_t earlier = 0; earlier < i && !must_stop(class->scope, span); earlier++)
            check_overlap(class, span, earlier, i);
    }
}

static void check_modifying(const ClassInfo *class, Map *listed)
{
    Scope *scope = class->scope;
    EACH (entry, class->syntax->modifying) {
        const char *name = entry->name->text;
        const Member *old = inherited(class, entry->name);
        if (old)
            index_entity(scope, entry->span,
                         member_entity(old, member_type(scope->types, old, scope->my_type)), false);
        if (!map_add(scope->arena, listed, entry->name)) {
            error_at(scope, entry->span, "`%s` is listed twice under `modifying`", name);
        } else if (!old && !class->has_bad_parent) {
            Diagnostic *error = error_at(
                scope, entry->span, "`%s` is listed under `modifying`, but is not inherited", name);
            if (class->class->parents.count)
                suggest_member(error, class->class->parents.items[0], entry->name);
        } else if (old && !map_get(&class->own_by_name, entry->name)) {
            error_at(scope, entry->span,
                     "`%s` is listed under `modifying`, but is not declared again", name);
        }
    }
}

void check_inheritance(ClassInfo *class)
{
    Map listed = {0};
    check_parents(class);
    check_modifying(class, &listed);
    EACH (entry, class->own) {
        const OwnMember *own = *entry;
        const Name *name = own->member.name;
        if (inherited(class, name) && !map_get(&listed, name)) {
            Diagnostic *error =
                error_at(class->scope, own->decl->name.span,
                         "`%s` is inherited, but is not listed under `modifying`", name->text);
            add_help(error,
                     "to replace it, write `modifying %s` after the parents; otherwise give "
                     "this one another name",
                     name->text);
            continue;
        }
        EACH (parent, class->class->parents) {
            const Member *old = find_member(*parent, name);
            if (old)
                check_redefinition(class, own, old);
        }
    }
}
