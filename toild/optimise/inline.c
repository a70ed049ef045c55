/* What to do with a direct call: inline it, call a copy made for its arguments, or leave it. */
#include "toild/optimise/builder.h"

#include <string.h>

enum {
    /* The sizes up to which a routine is inlined... */
    TINY = 6,           /* ...anywhere, on top of the size of the call */
    SMALL = 50,         /* ...where it may run many times */
    PROMISING = 300,    /* ...and may save an allocation or an indirect call */
    CLASS_MAKING = 400, /* ...anywhere, if that may tell a shape */
    THRIFT = 3,         /* divides SMALL and PROMISING in a large program */
    LARGEST_CALLER = 3000,
    MOST_GROWTH = 16, /* times a routine's own size, on top of twice the above, for any reason */
    DEEPEST_INLINING = 8,
    LARGEST_SPECIALISED = 1500,
    MOST_COPIES = 8,
};

bool is_hot(const Builder *builder)
{
    return builder->world->phase != PHASE_SHAPES && !builder->is_failing &&
           (builder->loop_depth > 0 || builder->routine->is_hot);
}

static bool has_bit(uint64_t bits, uint32_t index)
{
    return index < 64 && bits >> index & 1;
}

/* Whether inlining would let an argument's record go, or tell the callee more than it knows. */
static bool is_promising(const Node *call)
{
    const Behaviour *behaviour = &call->routine->behaviour;
    for (uint32_t i = 0; i < call->count; i++) {
        const Node *argument = call->inputs[i];
        if (argument->op == OP_RECORD && is_allocation(argument) &&
            !has_bit(behaviour->escaping, i))
            return true;
        if (argument->fact.breed && has_bit(behaviour->dispatched, i))
            return true;
    }
    return behaviour->returns_record;
}

/* Inlining can turn a callee's sends into calls, even of itself, which are then inlined in turn. So
 * small steps can add up to an exponential whole. */
static bool has_room(const Builder *builder)
{
    return builder->size <= 2 * LARGEST_CALLER + (size_t)MOST_GROWTH * builder->routine->first_size;
}

static bool should_inline(const Builder *builder, const Node *call)
{
    const Routine *callee = call->routine;
    uint32_t size = callee->graph->size;
    if (callee->form == ROUTINE_CONSTRUCTOR)
        return true;
    if (callee->is_recursive || builder->inline_depth >= DEEPEST_INLINING ||
        builder->routine->form == ROUTINE_CONSTRUCTOR)
        return false;
    if (size > node_size(call) && !has_room(builder))
        return false;
    if (size <= node_size(call) + (is_hot(builder) ? TINY : 0))
        return true;
    if (!callee->behaviour.can_return)
        return false;
    if (callee->behaviour.makes_class)
        return size <= CLASS_MAKING;
    /* Once an initialiser is inlined, its stores become part of the allocation. */
    if (builder->routine->form == ROUTINE_MAKER && builder->inline_depth == 0)
        return size <= PROMISING || (callee->function && callee->function->is_method);
    if (!is_hot(builder) || builder->size + size > LARGEST_CALLER)
        return false;
    if (builder->world->is_large)
        return !callee->behaviour.has_loop &&
               size <= (is_promising(call) ? PROMISING : SMALL) / THRIFT;
    return size <= (is_promising(call) ? PROMISING : SMALL);
}

static Routine *make_copy(World *world, Routine *general, Breed *const *breeds)
{
    uint32_t count = general->parameters.count;
    Routine model = {.form = ROUTINE_SPECIALISED,
                     .name = general->name,
                     .file = general->file,
                     .line = general->line,
                     .unit = general->unit,
                     .hash = hash_combine(general->hash, world->round),
                     .breeds = arena_copy(world->arena, breeds, count * sizeof *breeds),
                     .parameters = general->parameters,
                     .result = general->result,
                     .is_hot = true};
    for (uint32_t i = 0; i < count; i++)
        model.hash = hash_combine(model.hash, breeds[i] ? breeds[i]->hash : 0);
    Routine *copy = routine_new(world, model);
    copy->graph = specialise_graph(world, copy, general->graph, breeds);
    PUSH(world->arena, &general->copies, copy);
    return copy;
}

/* A copy of the callee that knows where the arguments that it sends to, or calls, come from. A copy
 * from an earlier round will not do, since it has facts that hold only for its own callers. */
static Routine *specialise(Builder *builder, const Node *call)
{
    Routine *callee = call->routine;
    if (!is_hot(builder) || callee->graph->size > LARGEST_SPECIALISED ||
        callee->round != builder->world->round)
        return callee;
    Breed **breeds = NEW_ARRAY(&builder->scratch, Breed *, call->count);
    bool is_useful = false;
    for (uint32_t i = 0; i < call->count; i++) {
        breeds[i] = has_bit(callee->behaviour.dispatched, i) ? call->inputs[i]->fact.breed : NULL;
        is_useful |= breeds[i] != NULL;
    }
    if (!is_useful)
        return callee;
    EACH (copy, callee->copies)
        if (memcmp((*copy)->breeds, breeds, call->count * sizeof *breeds) == 0)
            return *copy;
    return callee->copies.count < MOST_COPIES ? make_copy(builder->world, callee, breeds) : callee;
}

/* Whether the callee has been improved, and so can be looked at. */
static bool prepare(Builder *builder, Routine *callee)
{
    improve_routine(builder->world, callee);
    callee->is_recursive |= callee->is_being_improved;
    return callee->graph != NULL;
}

Node *build_call(Builder *builder, Node model)
{
    if (builder->is_plain_copy || !prepare(builder, model.routine))
        return append_as_is(builder, model);
    if (!should_inline(builder, &model)) {
        model.routine = specialise(builder, &model);
        prepare(builder, model.routine);
    }
    if (should_inline(builder, &model))
        return inline_graph(builder, model.routine->graph, model.inputs);

    Fact returned = model.routine->behaviour.returned;
    model.fact.breed = returned.breed ? returned.breed : model.fact.breed;
    model.fact.is_present |= returned.is_present;
    Node *call = append_as_is(builder, model);
    if (!model.routine->behaviour.is_known || model.routine->behaviour.can_return)
        return call;
    append_as_is(builder, (Node){.op = OP_FAIL});
    builder->block = NULL;
    return NULL;
}
