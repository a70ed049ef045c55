/* The rules of equality, matching and subtyping. Numbers refer to docs/language.md. */
#include "lib/types/relation.h"

#include "lib/types/members.h"
#include "lib/types/prover.h"

/* Indices of fresh variables. A routine's type parameters count up from the last. */
enum { FRESH_SELF, FRESH_HASH_WITNESS, FRESH_PARAMETERS };

#define MISMATCH(...) new_mismatch(store, goal, (Mismatch){__VA_ARGS__})

static const Mismatch *reduce(TypeStore *store, const Goal *goal, Relation relation,
                              const Type *left, const Type *right)
{
    const Mismatch *cause = type_compare(store, relation, left, right);
    return cause ? MISMATCH(.kind = MISMATCH_REDUCED, .cause = cause) : NULL;
}

static const Type *fresh_for(TypeStore *store, const Goal *goal, uint32_t index, Parameter like)
{
    return fresh_variable(store, goal->left->fresh_levels | goal->right->fresh_levels, index, like);
}

static const Type *fresh_matching(TypeStore *store, const Goal *goal, uint32_t index,
                                  const Type *bound)
{
    return fresh_for(store, goal, index, (Parameter){PARAMETER_MATCHING, store->my_type, bound});
}

static const Mismatch *compare_member(TypeStore *store, const Goal *goal, const Name *name,
                                      Relation relation, const Type *left, const Type *right)
{
    const Mismatch *cause = type_compare(store, relation, left, right);
    return cause ? MISMATCH(.kind = MISMATCH_MEMBER_TYPE, .member = name, .cause = cause) : NULL;
}

/* Routines */

/* Bounds are equal, except that in a subtype one with no free variable may be looser. Allowing that
 * of every bound would make the relation undecidable, as it is in F<:. */
static const Mismatch *compare_bounds(TypeStore *store, const Goal *goal, uint32_t index,
                                      Parameter left, Parameter right)
{
    bool may_loosen = goal->relation == RELATION_SUBTYPE &&
                      !(left.type && left.type->has_variables) &&
                      !(right.type && right.type->has_variables);
    if (left.kind == PARAMETER_ANY && (right.kind == PARAMETER_ANY || may_loosen))
        return NULL;
    if (left.kind != right.kind)
        return MISMATCH(.kind = MISMATCH_TYPE_PARAMETER, .index = index);

    Relation relation = !may_loosen                       ? RELATION_EQUAL
                        : left.kind == PARAMETER_MATCHING ? RELATION_MATCH
                                                          : RELATION_SUBTYPE;
    const Mismatch *cause = type_compare(store, relation, right.type, left.type);
    return cause ? MISMATCH(.kind = MISMATCH_TYPE_PARAMETER, .index = index, .cause = cause) : NULL;
}

/* Equality of routines, and rule 3. */
static const Mismatch *compare_routines(TypeStore *store, const Goal *goal, const Type *left,
                                        const Type *right)
{
    uint32_t count = left->routine.parameters.count;
    if (!left->routine.result != !right->routine.result)
        return MISMATCH(.kind = MISMATCH_ROUTINE_KIND);
    if (count != right->routine.parameters.count)
        return MISMATCH(.kind = MISMATCH_ARITY);

    const Type **variables =
        right->routine.is_generic ? NEW_ARRAY(store->arena, const Type *, count) : NULL;
    for (uint32_t i = 0; i < count; i++) {
        Parameter ours = left->routine.parameters.items[i];
        Parameter theirs = right->routine.parameters.items[i];
        if ((ours.kind == PARAMETER_VALUE) != (theirs.kind == PARAMETER_VALUE))
            return MISMATCH(.kind = MISMATCH_TYPE_PARAMETER, .index = i);
        ours.type = routine_part(store, left, ours.type, variables);
        theirs.type = routine_part(store, right, theirs.type, variables);

        const Mismatch *cause;
        if (theirs.kind == PARAMETER_VALUE || !variables) {
            cause = type_compare(store, goal->relation, theirs.type, ours.type);
            if (cause)
                return MISMATCH(.kind = MISMATCH_PARAMETER, .index = i, .cause = cause);
            continue;
        }
        cause = compare_bounds(store, goal, i, ours, theirs);
        if (cause)
            return cause;
        variables[i] = fresh_for(store, goal, FRESH_PARAMETERS + i, theirs);
        if (!variables[i])
            return give_up(store, goal);
    }
    if (!left->routine.result)
        return NULL;
    const Mismatch *cause = type_compare(
        store, goal->relation, routine_part(store, left, left->routine.result, variables),
        routine_part(store, right, right->routine.result, variables));
    return cause ? MISMATCH(.kind = MISMATCH_RESULT, .cause = cause) : NULL;
}

/* Equality */

/* Here and below, halves that are equal are set aside first. They recur in many types, and the
 * prover compares each pair once. */
static const Mismatch *equal_members(TypeStore *store, const Goal *goal, const Type *left,
                                     const Type *right)
{
    const Type *rest = unsettled_members(store, right, left, is_equal);
    store->hops += rest->members.count;
    EACH_MEMBER (theirs, rest) {
        const Member *ours = find_member(left, theirs->name);
        if (!ours)
            return MISMATCH(.kind = MISMATCH_MISSING_MEMBER, .member = theirs->name);
        if (ours->mode != theirs->mode || ours->role != theirs->role)
            return MISMATCH(.kind = MISMATCH_MEMBER_MODE, .member = theirs->name);
    }
    if (left->members.count != right->members.count) {
        rest = unsettled_members(store, left, right, is_equal);
        EACH_MEMBER (ours, rest)
            if (!find_member(right, ours->name))
                return MISMATCH(.kind = MISMATCH_EXTRA_MEMBER, .member = ours->name);
    }

    /* No equality depends on a variable's bound, so this one needs none. */
    const Type *self =
        fresh_for(store, goal, FRESH_SELF, (Parameter){PARAMETER_ANY, store->my_type, NULL});
    if (!self)
        return give_up(store, goal);
    EACH_MEMBER (theirs, rest) {
        const Member *ours = find_member(left, theirs->name);
        const Mismatch *mismatch =
            compare_member(store, goal, ours->name, RELATION_EQUAL, member_type(store, ours, self),
                           member_type(store, theirs, self));
        if (mismatch)
            return mismatch;
    }
    return NULL;
}

static const Mismatch *equal_arguments(TypeStore *store, const Goal *goal, const Type *left,
                                       const Type *right)
{
    for (uint32_t i = 0; i < type_part_count(left); i++) {
        const Mismatch *cause =
            type_compare(store, RELATION_EQUAL, type_part(left, i), type_part(right, i));
        if (cause)
            return MISMATCH(.kind = MISMATCH_ARGUMENT, .index = i, .cause = cause);
    }
    return NULL;
}

static const Mismatch *equality_rules(TypeStore *store, const Goal *goal)
{
    const Type *left = type_expand(store, goal->left), *right = type_expand(store, goal->right);
    if (left->kind != right->kind)
        return MISMATCH(.kind = MISMATCH_UNRELATED);
    if (left->kind == TYPE_ROUTINE)
        return compare_routines(store, goal, left, right);
    if (has_members(left))
        return equal_members(store, goal, left, right);
    if (left->kind == TYPE_HASH)
        return reduce(store, goal, RELATION_EQUAL, left->element, right->element);
    if (left->kind == TYPE_ARRAY ||
        (left->kind == TYPE_NAMED && left->named.def == right->named.def))
        return equal_arguments(store, goal, left, right);
    return MISMATCH(.kind = MISMATCH_UNRELATED);
}

/* Members, for matching and subtyping */

/* Judges the left side's member against the right's; `self` is the left's MyType. */
typedef const Mismatch *MemberRule(TypeStore *store, const Goal *goal, const Member *found,
                                   const Member *wanted, const Type *self);

/* Near the top of a proof, where the reader is, this goes on past a failure, to blame the member
 * that was written first and to name the others. */
static const Mismatch *each_member(TypeStore *store, const Goal *goal, const Type *left,
                                   const Type *right, const Type *self, MemberRule *rule)
{
    enum { THOROUGH_DEPTH = 4, MOST_NAMED = 8 };
    const Mismatch *first = NULL;
    int64_t first_order = 0;
    Names others = {0};
    EACH_MEMBER (wanted, right) {
        const Mismatch *mismatch = rule(store, goal, find_member(left, wanted->name), wanted, self);
        if (!mismatch)
            continue;
        bool is_first = !first || wanted->order < first_order;
        if (first)
            PUSH(store->arena, &others, is_first ? first->member : wanted->name);
        if (is_first) {
            first = mismatch;
            first_order = wanted->order;
        }
        if (proof_depth(store) > THOROUGH_DEPTH || others.count == MOST_NAMED)
            break;
    }
    if (!others.count)
        return first;
    Mismatch details = *first;
    details.others = others;
    return new_mismatch(store, goal, details);
}

/* This is asked of all members before any types are compared, being the plainest reason to give. */
static const Mismatch *require_member(TypeStore *store, const Goal *goal, const Member *found,
                                      const Member *wanted, const Type *self)
{
    (void)self;
    if (!found)
        return MISMATCH(.kind = MISMATCH_MISSING_MEMBER, .member = wanted->name);
    if (found->mode != wanted->mode && found->mode != MODE_MUTABLE)
        return MISMATCH(.kind = MISMATCH_MEMBER_MODE, .member = wanted->name);
    return NULL;
}

static const Mismatch *compare_all_members(TypeStore *store, const Goal *goal, const Type *left,
                                           const Type *right, const Type *self, MemberRule *rule)
{
    store->steps += right->members.count;
    const Mismatch *mismatch = each_member(store, goal, left, right, self, require_member);
    return mismatch ? mismatch : each_member(store, goal, left, right, self, rule);
}

/* Matching */

static const Mismatch *match_member(TypeStore *store, const Goal *goal, const Member *found,
                                    const Member *wanted, const Type *self)
{
    const Type *ours = member_type(store, found, self), *theirs = member_type(store, wanted, self);
    if (wanted->mode == MODE_MUTABLE || goal->relation == RELATION_LOOM_MATCH)
        return compare_member(store, goal, wanted->name, RELATION_EQUAL, ours, theirs);
    if (wanted->mode == MODE_PLAIN)
        return compare_member(store, goal, wanted->name, RELATION_SUBTYPE, ours, theirs);
    return compare_member(store, goal, wanted->name, RELATION_SUBTYPE, theirs, ours);
}

static const Mismatch *match_members(TypeStore *store, const Goal *goal, const Type *left,
                                     const Type *right)
{
    const Type *self = fresh_matching(store, goal, FRESH_SELF, goal->left);
    if (!self)
        return give_up(store, goal);
    const Type *rest = unsettled_members(store, right, left, is_equal);
    return compare_all_members(store, goal, left, rest, self, match_member);
}

static const Mismatch *matching_rules(TypeStore *store, const Goal *goal)
{
    if (!is_matchable(store, goal->left))
        return MISMATCH(.kind = MISMATCH_NOT_MATCHABLE);
    if (is_equal(store, goal->left, goal->right) || type_is_unknown(store, goal->left))
        return NULL;

    const Type *right = type_expand(store, goal->right);
    if (right->kind == TYPE_OBJECT) {
        const Type *left = type_expand(store, goal->left);
        if (left->kind == TYPE_OBJECT)
            return match_members(store, goal, left, right);
    }
    Parameter bound = type_bound(store, goal->left);
    if (bound.kind == PARAMETER_MATCHING)
        return reduce(store, goal, goal->relation, bound.type, goal->right);
    return MISMATCH(.kind = MISMATCH_UNRELATED);
}

/* Subtyping */

/* Rule 4. */
static const Mismatch *subtype_of_hash(TypeStore *store, const Goal *goal, const Type *left,
                                       const Type *operand)
{
    bool loom = goal->relation == RELATION_LOOM_SUBTYPE;
    const Mismatch *mismatch =
        reduce(store, goal, loom ? RELATION_LOOM_MATCH : RELATION_MATCH,
               left->kind == TYPE_HASH ? left->element : goal->left, operand);
    return mismatch && !loom && is_subtype(store, goal->left, operand) ? NULL : mismatch;
}

static const Mismatch *subtype_member(TypeStore *store, const Goal *goal, const Member *found,
                                      const Member *wanted, const Type *self)
{
    if (wanted->mode == MODE_WRITEONLY)
        return NULL;
    return compare_member(store, goal, wanted->name, RELATION_SUBTYPE,
                          member_type(store, found, self), member_type(store, wanted, goal->right));
}

/* MyType is read differently on the two sides, so equal members that mention it may yet fail. */
static bool is_equal_without_my_type(TypeStore *store, const Type *half, const Type *counterpart)
{
    return !half->members.uses_my_type && is_equal(store, half, counterpart);
}

/* Rule 5. */
static const Mismatch *subtype_of_object(TypeStore *store, const Goal *goal, const Type *view,
                                         const Type *right)
{
    const Type *rest = unsettled_members(store, right, view, is_equal_without_my_type);
    const Mismatch *mismatch =
        compare_all_members(store, goal, view, rest, goal->left, subtype_member);
    if (mismatch || !right->members.has_modes)
        return mismatch;
    /* An override is checked for every self that matches, so the object has to be one. */
    return reduce(store, goal, RELATION_MATCH, goal->left, goal->right);
}

/* Rule 6. Taking a new witness for the hash of a witness would never end. */
static const Mismatch *hash_subtype_of_object(TypeStore *store, const Goal *goal,
                                              const Type *operand)
{
    const Type *next = is_fresh_variable(operand, FRESH_HASH_WITNESS)
                           ? hash_type(store, operand->variable.parameter.type)
                           : fresh_matching(store, goal, FRESH_HASH_WITNESS, operand);
    return next ? reduce(store, goal, RELATION_SUBTYPE, next, goal->right) : give_up(store, goal);
}

static const Mismatch *subtyping_rules(TypeStore *store, const Goal *goal)
{
    const Type *left = type_expand(store, goal->left), *right = type_expand(store, goal->right);
    if (left->kind == TYPE_NEVER || (left->kind == TYPE_NIL && is_object_like(store, right)) ||
        (left->kind == TYPE_EMPTY_ARRAY && right->kind == TYPE_ARRAY))
        return NULL;
    bool loom = goal->relation == RELATION_LOOM_SUBTYPE;
    if (!loom && left->kind == TYPE_ROUTINE && right->kind == TYPE_ROUTINE)
        return compare_routines(store, goal, left, right);

    const Mismatch *unequal = type_compare(store, RELATION_EQUAL, goal->left, goal->right);
    if (!unequal || type_is_unknown(store, left))
        return NULL;
    Parameter bound = type_bound(store, left);
    if (!loom && bound.kind == PARAMETER_SUBTYPE)
        return reduce(store, goal, RELATION_SUBTYPE, bound.type, goal->right);
    if (right->kind == TYPE_HASH && (left->kind == TYPE_HASH || is_matchable(store, left)))
        return subtype_of_hash(store, goal, left, right->element);
    if (!loom && right->kind == TYPE_OBJECT) {
        if (left->kind == TYPE_HASH)
            return hash_subtype_of_object(store, goal, left->element);
        const Type *view = type_object_view(store, left);
        if (view)
            return subtype_of_object(store, goal, view, right);
    }
    if (unequal->kind == MISMATCH_UNRELATED)
        return MISMATCH(.kind = MISMATCH_UNRELATED);
    return MISMATCH(.kind = MISMATCH_REDUCED, .cause = unequal);
}

const Mismatch *type_compare(TypeStore *store, Relation relation, const Type *left,
                             const Type *right)
{
    Goal goal = {relation, left, right};
    if (relation == RELATION_MATCH || relation == RELATION_LOOM_MATCH)
        return prove_goal(store, goal, matching_rules);

    if (left == right)
        return NULL;
    left = type_expand(store, left);
    right = type_expand(store, right);
    if (left == right || left->kind == TYPE_ERROR || right->kind == TYPE_ERROR)
        return NULL;
    return prove_goal(store, goal, relation == RELATION_EQUAL ? equality_rules : subtyping_rules);
}

bool is_equal(TypeStore *store, const Type *left, const Type *right)
{
    return !type_compare(store, RELATION_EQUAL, left, right);
}

bool is_subtype(TypeStore *store, const Type *left, const Type *right)
{
    return !type_compare(store, RELATION_SUBTYPE, left, right);
}

const Mismatch *type_satisfies(TypeStore *store, const Type *argument, Parameter parameter,
                               bool loom)
{
    switch (parameter.kind) {
    case PARAMETER_MATCHING:
        return type_compare(store, loom ? RELATION_LOOM_MATCH : RELATION_MATCH, argument,
                            parameter.type);
    case PARAMETER_SUBTYPE:
        return type_compare(store, loom ? RELATION_LOOM_SUBTYPE : RELATION_SUBTYPE, argument,
                            parameter.type);
    case PARAMETER_VALUE:
    case PARAMETER_ANY:
        break;
    }
    return NULL;
}
