/* Turning sends, calls of closures and `new` into direct calls, behind tests if need be. */
#include "toild/optimise/builder.h"

/* A dozen tests that the processor can predict cost less than one indirect call that it cannot. */
enum { MOST_TESTS = 12, MOST_TESTS_IF_LARGE = 3, MOST_GUARDED_RECEIVERS = 24 };

Routine *find_target(World *world, const Node *node, const Breed *breed)
{
    if (node->op == OP_NEW)
        return breed->sort == BREED_CLASS ? shape_constructor(world, breed->shape) : NULL;
    if (node->op == OP_CALL_CLOSURE) {
        bool fits = breed->sort == BREED_CLOSURE &&
                    breed->code->function->ir->parameter_count == node->count - 1;
        return fits ? breed->code : NULL;
    }
    const Method *method =
        breed->sort == BREED_OBJECT ? shape_method(breed->shape, node->name) : NULL;
    if (!method || method->function->ir->parameter_count != node->count)
        return NULL;
    return method_routine(world, method->function, method->layer);
}

static Node *call_directly(Builder *builder, const Node *node, Node *receiver, Routine *target)
{
    Nodes arguments = {0};
    if (node->op == OP_SEND)
        PUSH(&builder->scratch, &arguments, receiver);
    for (uint32_t i = 1; i < node->count; i++)
        PUSH(&builder->scratch, &arguments, node->inputs[i]);
    if (target->form == ROUTINE_CLOSURE || node->op == OP_NEW)
        PUSH(&builder->scratch, &arguments, receiver);
    return build_node(builder, (Node){.op = OP_CALL,
                                      .kind = node->kind,
                                      .routine = target,
                                      .inputs = arguments.items,
                                      .count = arguments.count,
                                      .fact = node->fact});
}

static Node *call_as(Builder *builder, const Node *node, Breed *breed, Routine *target)
{
    Node *receiver = node->inputs[0];
    if (breed)
        receiver =
            build_node(builder, (Node){.op = OP_NARROW, .fact = {breed, true}, INPUTS(receiver)});
    return call_directly(builder, node, receiver, target);
}

typedef struct {
    Breed *breed;
    Routine *target;
} Case;

typedef VECTOR(Case) Cases;

/* The target that the most receivers share is the one that needs no test. */
static Routine *commonest_target(Cases cases, uint32_t *most)
{
    Routine *commonest = NULL;
    *most = 0;
    EACH (candidate, cases) {
        uint32_t count = 0;
        EACH (other, cases)
            count += other->target == candidate->target;
        if (count >= *most) {
            commonest = candidate->target;
            *most = count;
        }
    }
    return commonest;
}

static bool is_worth_guarding(const Builder *builder, Cases cases)
{
    if (builder->world->phase != PHASE_GUARDED || builder->is_plain_copy ||
        cases.count > MOST_GUARDED_RECEIVERS || !is_hot(builder))
        return false;
    uint32_t shared;
    commonest_target(cases, &shared);
    return cases.count - shared <= (builder->world->is_large ? MOST_TESTS_IF_LARGE : MOST_TESTS);
}

static Node *build_guarded(Builder *builder, const Node *node, Cases cases)
{
    uint32_t shared;
    Case last = {.target = commonest_target(cases, &shared)};
    Join results = {0};
    EACH (tested, cases) {
        if (tested->target == last.target) {
            last.breed = shared == 1 ? tested->breed : NULL;
            continue;
        }
        Node test = {
            .op = OP_IS, .kind = IR_BOOLEAN, .breed = tested->breed, INPUTS(node->inputs[0])};
        Block *otherwise = branch_on(builder, append_as_is(builder, test));
        join_add(builder, &results, call_as(builder, node, tested->breed, tested->target));
        builder->block = otherwise;
    }
    join_add(builder, &results, call_as(builder, node, last.breed, last.target));
    return join_finish(builder, &results, node->kind);
}

Node *build_dispatch(Builder *builder, Node model)
{
    Breed *known = model.inputs[0]->fact.breed;
    Routine *target = known ? find_target(builder->world, &model, known) : NULL;
    if (target)
        return call_directly(builder, &model, model.inputs[0], target);
    if (known || !model.receivers)
        return append_as_is(builder, model);

    Cases cases = {0};
    bool is_one_target = true;
    EACH (breed, *model.receivers) {
        target = find_target(builder->world, &model, *breed);
        if (!target)
            continue;
        PUSH(&builder->scratch, &cases, (Case){*breed, target});
        is_one_target &= target == cases.items[0].target;
    }
    if (cases.count == 0)
        return append_as_is(builder, model);
    if (is_one_target)
        return call_as(builder, &model, cases.count == 1 ? cases.items[0].breed : NULL,
                       cases.items[0].target);
    return is_worth_guarding(builder, cases) ? build_guarded(builder, &model, cases)
                                             : append_as_is(builder, model);
}

bool is_replaceable(const Breed *receiver, const Name *name)
{
    const Method *method =
        receiver->sort == BREED_OBJECT ? shape_method(receiver->shape, name) : NULL;
    return method && method->is_replaceable;
}

/* Classes that merely share a name with an overridden method do not pay for it. */
Node *build_mutable_send(Builder *builder, Node model)
{
    const Breed *known = model.inputs[0]->fact.breed;
    bool may_be_replaced = known ? is_replaceable(known, model.name) : !model.receivers;
    if (!known && model.receivers)
        EACH (breed, *model.receivers)
            may_be_replaced |= is_replaceable(*breed, model.name);
    if (may_be_replaced)
        return append_as_is(builder, model);
    model.op = OP_SEND;
    model.count--;
    return build_dispatch(builder, model);
}
