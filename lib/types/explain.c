/* Mismatches in words. */
#include "lib/types/members.h"
#include "lib/types/print.h"
#include "lib/types/relation.h"

/* Of a long chain of reasons, this many are shown at each end. */
enum { ENDS_SHOWN = 3 };

/* The comparison that a step came down to. The last step is its own. */
static const Mismatch *cause_of(const Mismatch *mismatch)
{
    return mismatch->cause ? mismatch->cause : mismatch;
}

static const char *claim(TypeStore *store, const Mismatch *mismatch)
{
    static const char *const verbs[] = {[RELATION_EQUAL] = "is not the same type as",
                                        [RELATION_MATCH] = "does not match",
                                        [RELATION_SUBTYPE] = "is not a subtype of",
                                        [RELATION_LOOM_MATCH] = "does not match",
                                        [RELATION_LOOM_SUBTYPE] = "is not a subtype of"};
    return arena_printf(store->arena, "`%s` %s `%s`", type_text(store, mismatch->left),
                        verbs[mismatch->relation], type_text(store, mismatch->right));
}

static const Member *member_of(TypeStore *store, const Type *type, const Name *name)
{
    const Type *view = type_object_view(store, type);
    view = view ? view : type_expand(store, type);
    return view->kind == TYPE_OBJECT || view->kind == TYPE_CLASS ? find_member(view, name) : NULL;
}

static const char *member_noun(const Member *member)
{
    return member && member->role == ROLE_VARIABLE ? "instance variable" : "method";
}

static const char *member_quality(const Member *member, const Member *other)
{
    static const char *const roles[] = {"a visible method", "a hidden method", "a variable"};
    static const char *const modes[] = {"a plain method", "`mutable`", "`writeonly`"};
    if (!member || !other)
        return "different";
    return member->role != other->role ? roles[member->role] : modes[member->mode];
}

/* What makes a type's form fit so few others, if it is worth saying. */
static const char *explain_unrelated(TypeStore *store, const Mismatch *mismatch)
{
    const Type *left = type_expand(store, mismatch->left);
    const Type *right = type_expand(store, mismatch->right);
    Arena *arena = store->arena;
    if (left->kind == TYPE_NIL)
        return "only objects can be `nil`";
    if (left->kind == TYPE_NAMED && left->named.def->kind != DEF_PARTIAL)
        return arena_printf(arena, "`%s` is opaque: only its module knows what it is",
                            type_text(store, left));
    if (left->kind == TYPE_VARIABLE && right->kind == TYPE_VARIABLE &&
        left->variable.parameter.name == right->variable.parameter.name)
        return left->variable.parameter.name == store->my_type
                   ? "these are two different `MyType`s: each class, object type and `override` "
                     "has its own exact type"
                   : "these are two different type parameters with one name";
    if (mismatch->relation == RELATION_EQUAL)
        return NULL;
    if (right->kind == TYPE_NAMED)
        return arena_printf(arena, "`%s` is abstract, so values of it come only from its module",
                            type_text(store, right));
    if (right->kind == TYPE_VARIABLE && right->variable.parameter.name == store->my_type)
        return "`MyType` is the receiver's exact type, which may have more methods than are known "
               "here";
    if (right->kind == TYPE_VARIABLE)
        return arena_printf(arena, "`%s` is a type parameter, so the caller chooses what it is",
                            type_text(store, right));
    return NULL;
}

static const char *explain_reduction(TypeStore *store, const Mismatch *mismatch)
{
    const Type *left = type_expand(store, mismatch->left);
    const Mismatch *cause = cause_of(mismatch);
    if (cause->relation == RELATION_EQUAL && left->kind == TYPE_CLASS)
        return "class types must be equal, since a subclass can depend on every member";
    if (cause->relation == RELATION_EQUAL && mismatch->relation == RELATION_LOOM_SUBTYPE &&
        (left->kind == TYPE_OBJECT || left->kind == TYPE_ROUTINE))
        return "under LOOM's rules the types must be equal, unless a `#` type is expected";
    if (left->kind == TYPE_HASH && cause->relation == RELATION_SUBTYPE &&
        cause->left->kind == TYPE_VARIABLE)
        return arena_printf(store->arena, "a `%s` has some exact type, `MyType`, that matches `%s`",
                            type_text(store, left), type_text(store, left->element));
    if (left->kind != TYPE_HASH && cause->left != mismatch->left)
        return arena_printf(store->arena, "all that is known of `%s` is its bound, `%s`",
                            type_text(store, mismatch->left), type_text(store, cause->left));
    return NULL;
}

static const char *explain_member(TypeStore *store, const Mismatch *mismatch)
{
    Arena *arena = store->arena;
    const char *name = mismatch->member->text;
    const char *left = type_text(store, mismatch->left), *right = type_text(store, mismatch->right);
    const Member *ours = member_of(store, mismatch->left, mismatch->member);
    const Member *theirs = member_of(store, mismatch->right, mismatch->member);
    if (mismatch->kind == MISMATCH_MISSING_MEMBER)
        return arena_printf(arena, "`%s` has no %s `%s`", left, member_noun(theirs), name);
    if (mismatch->kind == MISMATCH_EXTRA_MEMBER)
        return arena_printf(arena, "`%s` has no %s `%s`", right, member_noun(ours), name);
    if (mismatch->kind == MISMATCH_MEMBER_MODE)
        return arena_printf(arena, "`%s` is %s in `%s` but %s in `%s`", name,
                            member_quality(ours, theirs), left, member_quality(theirs, ours),
                            right);
    bool is_mutable = theirs && theirs->mode == MODE_MUTABLE;
    return arena_printf(arena, "in the %s%s `%s`, %s", is_mutable ? "mutable " : "",
                        member_noun(theirs), name, claim(store, cause_of(mismatch)));
}

static const char *explain_type_parameter(TypeStore *store, const Mismatch *mismatch)
{
    uint32_t number = mismatch->index + 1;
    if (!mismatch->cause)
        return arena_printf(store->arena, "parameter %u is not the same kind of parameter in both",
                            number);
    return arena_printf(store->arena, "in the bound of parameter %u, %s", number,
                        claim(store, mismatch->cause));
}

static const char *explain_step(TypeStore *store, const Mismatch *mismatch)
{
    Arena *arena = store->arena;
    const Type *left = type_expand(store, mismatch->left);
    const Type *right = type_expand(store, mismatch->right);
    const Mismatch *cause = cause_of(mismatch);
    switch (mismatch->kind) {
    case MISMATCH_UNRELATED:
        return explain_unrelated(store, mismatch);
    case MISMATCH_NOT_MATCHABLE:
        return arena_printf(arena,
                            left->kind == TYPE_HASH
                                ? "`%s` is a hash type, and only an exact object type can match"
                                : "`%s` is not an object type, and has no `<#` bound",
                            type_text(store, mismatch->left));
    case MISMATCH_MISSING_MEMBER:
    case MISMATCH_EXTRA_MEMBER:
    case MISMATCH_MEMBER_MODE:
    case MISMATCH_MEMBER_TYPE:
        return explain_member(store, mismatch);
    case MISMATCH_ROUTINE_KIND:
        return "one is a function and the other a procedure";
    case MISMATCH_ARITY:
        return arena_printf(arena, "the numbers of parameters differ: %u and %u",
                            left->routine.parameters.count, right->routine.parameters.count);
    case MISMATCH_PARAMETER:
        return arena_printf(arena, "in parameter %u%s, %s", mismatch->index + 1,
                            cause->relation == RELATION_SUBTYPE ? ", which goes the other way" : "",
                            claim(store, cause));
    case MISMATCH_TYPE_PARAMETER:
        return explain_type_parameter(store, mismatch);
    case MISMATCH_RESULT:
        return arena_printf(arena, "in the result, %s", claim(store, cause));
    case MISMATCH_ARGUMENT:
        return arena_printf(arena, "the arguments of `%s` must be equal, and %s",
                            left->kind == TYPE_ARRAY ? "Array" : left->named.def->name->text,
                            claim(store, cause));
    case MISMATCH_REDUCED:
        return explain_reduction(store, mismatch);
    case MISMATCH_LIMIT:
        break;
    }
    if (type_store_is_spent(store))
        return arena_printf(
            arena, "the comparisons together passed their limit of %d steps or %d MiB of memory",
            STEP_BUDGET, MEMORY_BUDGET >> 20);
    return arena_printf(arena,
                        "the comparison passed its limit of %d steps, %d deep, and was given up",
                        COMPARISON_STEP_LIMIT, COMPARISON_DEPTH_LIMIT);
}

static const char *name_others(TypeStore *store, const Mismatch *mismatch)
{
    Buffer list = {0};
    EACH (name, mismatch->others)
        buffer_printf(&list, "%s`%s`", list.length ? ", " : "", (*name)->text);
    buffer_printf(&list, " also stand%s in the way", mismatch->others.count == 1 ? "s" : "");
    return buffer_finish(&list, store->arena).data;
}

Strings mismatch_explain(TypeStore *store, const Mismatch *mismatch)
{
    uint32_t length = 0;
    const Mismatch *with_others = NULL;
    for (const Mismatch *step = mismatch; step; step = step->cause, length++)
        if (!with_others && step->others.count)
            with_others = step;

    Strings notes = {0};
    uint32_t index = 0;
    for (const Mismatch *step = mismatch; step; step = step->cause, index++) {
        const char *note = NULL;
        if (index < ENDS_SHOWN || length - index <= ENDS_SHOWN || length <= 3 * ENDS_SHOWN)
            note = explain_step(store, step);
        else if (index == ENDS_SHOWN)
            note = arena_printf(store->arena, "and so on, for %u steps", length - 2 * ENDS_SHOWN);
        if (note)
            PUSH(store->arena, &notes, note);
    }
    if (with_others)
        PUSH(store->arena, &notes, name_others(store, with_others));
    return notes;
}
