/* Finding the type arguments that a call leaves out, by laying each parameter's declared type over
 * its argument's. This only proposes: the call is then checked as if they had been written. */
#include "toilc/check/checker.h"

/* Recursive types that never line up are given up on after this many pairs. */
enum { PAIR_LIMIT = 100000 };

typedef struct Pair {
    const Type *pattern, *actual;
    const struct Pair *next; /* with the same pattern */
} Pair;

typedef struct {
    TypeStore *types;
    Arena scratch;
    Types unknown; /* a variable for each type parameter that is still to be found */
    uint32_t unknown_count;
    const Type **found;
    VECTOR(Pair) queue;
    Map seen;
} Inference;

static void lay(Inference *inference, const Type *pattern, const Type *actual)
{
    if (!pattern || !actual || !pattern->has_variables || inference->queue.count >= PAIR_LIMIT)
        return;
    Pair pair = {pattern, actual, map_get(&inference->seen, pattern)};
    for (const Pair *earlier = pair.next; earlier; earlier = earlier->next)
        if (earlier->actual == actual)
            return;
    Arena *scratch = &inference->scratch;
    map_put(scratch, &inference->seen, pattern, arena_copy(scratch, &pair, sizeof pair));
    PUSH(scratch, &inference->queue, pair);
}

/* A fresh variable belongs to a binder inside the argument's type, and must not escape it. */
static void determine(Inference *inference, const Type *variable, const Type *actual)
{
    if (actual->kind == TYPE_NIL || actual->kind == TYPE_EMPTY_ARRAY ||
        actual->kind == TYPE_NEVER || actual->fresh_levels)
        return;
    for (uint32_t i = 0; i < inference->unknown.count; i++) {
        if (inference->unknown.items[i] == variable) {
            inference->unknown.items[i] = NULL;
            inference->unknown_count--;
            inference->found[i] = actual;
            lay(inference, variable->variable.parameter.type, actual);
        }
    }
}

static const Type *inner_variable(Inference *inference, Pair pair, uint32_t index)
{
    const Type *variable =
        fresh_variable(inference->types, pair.pattern->fresh_levels | pair.actual->fresh_levels,
                       index, (Parameter){.kind = PARAMETER_ANY});
    return variable ? variable : basic_type(TYPE_NEVER);
}

static void lay_routines(Inference *inference, Pair pair)
{
    uint32_t count = pair.pattern->routine.parameters.count;
    if (count != pair.actual->routine.parameters.count)
        return;
    const Type **variables = NEW_ARRAY(&inference->scratch, const Type *, count);
    for (uint32_t i = 0; i < count; i++)
        if (pair.pattern->routine.is_generic || pair.actual->routine.is_generic)
            variables[i] = inner_variable(inference, pair, i);
    for (uint32_t i = 0; i <= count; i++)
        lay(inference,
            routine_part(inference->types, pair.pattern, type_part(pair.pattern, i), variables),
            routine_part(inference->types, pair.actual, type_part(pair.actual, i), variables));
}

static void lay_members(Inference *inference, const Type *pattern, const Type *pattern_self,
                        const Type *actual, const Type *actual_self)
{
    EACH_MEMBER (wanted, pattern) {
        const Member *member =
            wanted->type->has_variables ? find_member(actual, wanted->name) : NULL;
        if (member)
            lay(inference, member_type(inference->types, wanted, pattern_self),
                member_type(inference->types, member, actual_self));
    }
}

static bool lay_arguments(Inference *inference, const Type *pattern, const Type *actual)
{
    if (pattern->kind != TYPE_NAMED || actual->kind != TYPE_NAMED ||
        pattern->named.def != actual->named.def)
        return false;
    for (uint32_t i = 0; i < pattern->named.arguments.count; i++)
        lay(inference, pattern->named.arguments.items[i], actual->named.arguments.items[i]);
    return true;
}

static void lay_shapes(Inference *inference, Pair pair)
{
    TypeStore *types = inference->types;
    const Type *pattern = type_expand(types, pair.pattern),
               *actual = type_expand(types, pair.actual);
    Receiver receiver = receiver_of(types, pair.actual);
    if (pattern->kind == TYPE_VARIABLE) {
        determine(inference, pattern, pair.actual);
    } else if (pattern->kind == TYPE_HASH) {
        lay(inference, pattern->element, receiver.matched);
    } else if (pattern->kind == TYPE_OBJECT && receiver.view) {
        lay_members(inference, pattern, pair.pattern, receiver.view, receiver.self);
    } else if (pattern->kind == TYPE_NAMED) {
        if (!lay_arguments(inference, pattern, actual))
            lay(inference, pattern,
                actual->kind == TYPE_HASH ? actual->element : type_bound(types, actual).type);
    } else if (pattern->kind != actual->kind) {
        return;
    } else if (pattern->kind == TYPE_ARRAY) {
        lay(inference, pattern->element, actual->element);
    } else if (pattern->kind == TYPE_ROUTINE) {
        lay_routines(inference, (Pair){pattern, actual, NULL});
    } else if (pattern->kind == TYPE_CLASS) {
        const Type *self = inner_variable(inference, pair, 0);
        lay_members(inference, pattern, self, actual, self);
    }
}

static void lay_argument(Inference *inference, const Type *pattern, const Type *actual)
{
    inference->queue.count = 0;
    lay(inference, pattern, actual);
    for (uint32_t i = 0; i < inference->queue.count && inference->unknown_count; i++) {
        Pair pair = inference->queue.items[i];
        if (!lay_arguments(inference, pair.pattern, pair.actual))
            lay_shapes(inference, pair);
    }
}

const Type **infer_type_arguments(Scope *scope, const Type *routine, Nodes values)
{
    Parameters parameters = routine->routine.parameters;
    Inference inference = {.types = scope->types,
                           .found = NEW_ARRAY(scope->arena, const Type *, parameters.count)};
    const Type **variables = NEW_ARRAY(&inference.scratch, const Type *, parameters.count);
    for (uint32_t i = 0; i < parameters.count; i++) {
        Parameter parameter = parameters.items[i];
        if (parameter.kind != PARAMETER_VALUE) {
            parameter.type = type_open(scope->types, parameter.type, variables);
            variables[i] = new_variable(scope->types, parameter);
            inference.unknown_count++;
        }
        PUSH(&inference.scratch, &inference.unknown, variables[i]);
    }
    for (uint32_t i = 0, next = 0; i < parameters.count && inference.unknown_count; i++) {
        if (variables[i])
            continue;
        Node *value = values.items[next++];
        const Type *pattern = type_open(scope->types, parameters.items[i].type, variables);
        if (pattern->has_variables)
            lay_argument(&inference, pattern, natural_type(scope, value));
    }
    arena_free(&inference.scratch);
    return inference.found;
}
