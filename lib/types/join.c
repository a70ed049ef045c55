/* Joins. */
#include "lib/types/join.h"

#include "lib/types/members.h"
#include "lib/types/send.h"

#include <string.h>

/* A join that is being computed. Meeting it again means that it needs itself. */
typedef struct Pending {
    Types parts;
    const struct Pending *outer;
} Pending;

typedef struct {
    TypeStore *store;
    Relation subtyping;
    Arena scratch;
    const Pending *pending;
    uint32_t depth;
    uint64_t last_step;
    bool reached_limit;
} Joiner;

static const Type *join(Joiner *joiner, Types all);

static bool take_step(Joiner *joiner)
{
    joiner->reached_limit |=
        ++joiner->store->steps > joiner->last_step || joiner->depth > COMPARISON_DEPTH_LIMIT;
    return !joiner->reached_limit;
}

static bool holds(Joiner *joiner, Relation relation, const Type *left, const Type *right)
{
    if (!take_step(joiner))
        return false;
    const Mismatch *mismatch = type_compare(joiner->store, relation, left, right);
    joiner->reached_limit |= mismatch && mismatch->kind == MISMATCH_LIMIT;
    return !mismatch;
}

static bool is_above_all(Joiner *joiner, const Type *type, Types parts)
{
    EACH (part, parts)
        if (!holds(joiner, joiner->subtyping, *part, type))
            return false;
    return true;
}

static bool is_below_all(Joiner *joiner, const Type *type, Types parts)
{
    EACH (part, parts)
        if (!holds(joiner, joiner->subtyping, type, *part))
            return false;
    return true;
}

/* One part of each routine: a parameter's type or bound, or the result. */
static Types column(Joiner *joiner, Types routines, uint32_t index, const Type *const *variables)
{
    Types types = {0};
    EACH (routine, routines)
        PUSH(&joiner->scratch, &types,
             routine_part(joiner->store, *routine, type_part(*routine, index), variables));
    return types;
}

static bool same_outline(const Type *left, const Type *right)
{
    if (right->kind != TYPE_ROUTINE || !left->routine.result != !right->routine.result ||
        left->routine.parameters.count != right->routine.parameters.count)
        return false;
    for (uint32_t i = 0; i < left->routine.parameters.count; i++)
        if (left->routine.parameters.items[i].kind != right->routine.parameters.items[i].kind)
            return false;
    return true;
}

/* The narrowest of the parameters' types, or the first of their bounds. Whether the others' bounds
 * agree with it is left to the check that every part is a subtype of the result. */
static const Type *meet_parameters(Joiner *joiner, ParameterKind kind, Types types)
{
    EACH (type, types)
        if (kind != PARAMETER_VALUE || is_below_all(joiner, *type, types))
            return *type;
    return NULL;
}

static const Type *join_routines(Joiner *joiner, Types parts)
{
    TypeStore *store = joiner->store;
    Types routines = {0};
    uint64_t taken = 0;
    EACH (part, parts) {
        PUSH(&joiner->scratch, &routines, type_expand(store, *part));
        if (!same_outline(routines.items[0], routines.items[routines.count - 1]))
            return NULL;
        taken |= (*part)->fresh_levels;
    }

    const Type *first = type_expand(store, parts.items[0]);
    uint32_t count = first->routine.parameters.count;
    Types variables = {NEW_ARRAY(&joiner->scratch, const Type *, count), count, count};
    const Type **joined = NEW_ARRAY(&joiner->scratch, const Type *, count + 1);
    for (uint32_t i = 0; i < count; i++) {
        Parameter parameter = first->routine.parameters.items[i];
        parameter.type = joined[i] =
            meet_parameters(joiner, parameter.kind, column(joiner, routines, i, variables.items));
        if (parameter.kind != PARAMETER_VALUE)
            variables.items[i] = fresh_variable(store, taken, i, parameter);
        if (!(parameter.kind == PARAMETER_VALUE ? joined[i] : variables.items[i]))
            return NULL;
    }
    if (first->routine.result) {
        joined[count] = join(joiner, column(joiner, routines, count, variables.items));
        if (!joined[count])
            return NULL;
    }
    for (uint32_t i = 0; i <= count && first->routine.is_generic; i++)
        joined[i] = type_close(store, joined[i], variables);
    return type_with_parts(store, &joiner->scratch, first, joined);
}

static const Type *join_sends(Joiner *joiner, Types objects, const Name *name)
{
    Types types = {0};
    EACH (object, objects) {
        Receiver receiver = receiver_of(joiner->store, *object);
        const Member *member = find_member(receiver.view, name);
        if (!member || member->mode == MODE_WRITEONLY)
            return NULL;
        const Mismatch *reason;
        const Type *type = send_type(joiner->store, &receiver, member, &reason);
        if (!type)
            return NULL;
        PUSH(&joiner->scratch, &types, type);
    }
    return join(joiner, types);
}

static const Type *join_objects(Joiner *joiner, Types objects)
{
    EACH (object, objects)
        if (!receiver_of(joiner->store, *object).view)
            return NULL;
    Members members = {0};
    const Type *first = receiver_of(joiner->store, objects.items[0]).view;
    EACH_MEMBER (member, first) {
        const Type *type = join_sends(joiner, objects, member->name);
        if (type)
            PUSH(&joiner->scratch, &members,
                 (Member){member->name, type, .order = member->order, .origin = member->origin});
    }
    return members_type(joiner->store, TYPE_OBJECT, members);
}

static bool is_pending(Joiner *joiner, Types parts)
{
    for (const Pending *pending = joiner->pending; pending; pending = pending->outer) {
        if (!take_step(joiner) ||
            (pending->parts.count == parts.count &&
             !memcmp(pending->parts.items, parts.items, parts.count * sizeof *parts.items)))
            return true;
    }
    return false;
}

static const Type *join_unrelated(Joiner *joiner, Types parts)
{
    Types shapes = {0}, informative = {0};
    EACH (part, parts) {
        if ((*part)->kind == TYPE_NIL || (*part)->kind == TYPE_NEVER)
            continue;
        PUSH(&joiner->scratch, &informative, *part);
        PUSH(&joiner->scratch, &shapes, type_expand(joiner->store, *part));
    }
    if (!shapes.count || is_pending(joiner, shapes))
        return NULL;

    Pending pending = {shapes, joiner->pending};
    joiner->pending = &pending;
    joiner->depth++;
    const Type *type = shapes.items[0]->kind == TYPE_ROUTINE ? join_routines(joiner, informative)
                                                             : join_objects(joiner, informative);
    joiner->depth--;
    joiner->pending = pending.outer;
    return type && is_above_all(joiner, type, parts) ? type : NULL;
}

static const Type *join(Joiner *joiner, Types all)
{
    Types parts = {0};
    Map seen = {0};
    EACH (part, all)
        if (map_add(&joiner->scratch, &seen, *part))
            PUSH(&joiner->scratch, &parts, *part);
    EACH (part, parts)
        if (is_above_all(joiner, *part, parts))
            return *part;
    return take_step(joiner) ? join_unrelated(joiner, parts) : NULL;
}

Join type_join(TypeStore *store, Relation subtyping, Types parts)
{
    Joiner joiner = {
        .store = store, .subtyping = subtyping, .last_step = store->steps + COMPARISON_STEP_LIMIT};
    const Type *type = join(&joiner, parts);
    arena_free(&joiner.scratch);
    return (Join){joiner.reached_limit ? NULL : type, joiner.reached_limit};
}
