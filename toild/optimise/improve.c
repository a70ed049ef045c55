/* Improving one routine as far as it will go, and describing it for its callers. */
#include "toild/optimise/passes.h"

/* Callees are improved from within their callers' passes, so this bounds the C stack. */
enum { DEEPEST_CALLEE = 400, MOST_REPEATS = 6 };

bool lets_escape(const Node *user, uint32_t input)
{
    if (user->op == OP_CALL)
        return input >= 64 || !user->routine->behaviour.is_known ||
               (user->routine->behaviour.escaping >> input & 1);
    if (user->op == OP_LOAD || user->op == OP_PEEK || user->op == OP_STORE || user->op == OP_IS ||
        user->op == OP_CLONE)
        return input > 0;
    if (user->op == OP_COMPUTE)
        return user->operation != IR_EQUAL && user->operation != IR_NOT_EQUAL;
    return user->op != OP_NARROW && !is_zero_test(user);
}

Node *unnarrowed(Node *node)
{
    while (node->op == OP_NARROW)
        node = node->inputs[0];
    return node;
}

static bool dispatches_on(const Node *user, uint32_t input)
{
    if (user->op == OP_CALL)
        return input < 64 && (user->routine->behaviour.dispatched >> input & 1);
    return input == 0 && (is_dispatch(user) || user->op == OP_IS);
}

static void describe_uses(const Routine *routine, const Node *user, Behaviour *behaviour)
{
    for (uint32_t i = 0; i < user->count; i++) {
        const Node *input = unnarrowed(user->inputs[i]);
        if (input->op != OP_PARAMETER || input->index >= 64)
            continue;
        uint64_t bit = 1ULL << input->index;
        bool is_passed_back = user->op == OP_CALL && user->routine == routine && i == input->index;
        if (!is_passed_back && lets_escape(user, i))
            behaviour->escaping |= bit;
        if (!is_passed_back && !input->fact.breed && dispatches_on(user, i))
            behaviour->dispatched |= bit;
        if (user->op == OP_CLASS && i < user->class->ir->parent_count)
            behaviour->makes_class = true;
    }
}

static void describe_result(const Node *result, Behaviour *behaviour)
{
    bool is_first = !behaviour->can_return;
    behaviour->can_return = true;
    Fact *returned = &behaviour->returned;
    returned->breed = is_first || returned->breed == result->fact.breed ? result->fact.breed : NULL;
    returned->is_present = (is_first || returned->is_present) && result->fact.is_present;
    behaviour->returns_record |= result->op == OP_RECORD;
    for (uint32_t i = 0; result->op == OP_PHI && i < result->count; i++)
        behaviour->returns_record |= result->inputs[i]->op == OP_RECORD;
    behaviour->makes_class |= result->op == OP_RECORD && result->breed->sort == BREED_CLASS;
}

static Behaviour describe(const Routine *routine)
{
    Behaviour behaviour = {.is_known = true};
    EACH_NODE (node, routine->graph) {
        describe_uses(routine, node, &behaviour);
        behaviour.has_loop |= node->block->loop_depth > 0;
        if (node->op == OP_RETURN)
            describe_result(node->inputs[0], &behaviour);
    }
    return behaviour;
}

void verify_after(World *world, const Routine *routine, const char *pass)
{
    const char *problem = world->fault ? NULL : verify_graph(routine);
    if (problem)
        world->fault = arena_printf(world->arena, "after `%s` in `%s`, %s", pass,
                                    routine->name->text, problem);
}

static void verify(World *world, const Routine *routine, const char *step)
{
    if (world->is_verifying)
        verify_after(world, routine, step);
}

static bool run_record_passes(World *world, Routine *routine)
{
    sink_allocations(routine->graph);
    verify(world, routine, "sink");
    bool has_changed = delay_records(routine->graph);
    verify(world, routine, "delay");
    has_changed |= split_phis(routine->graph);
    verify(world, routine, "split");
    has_changed |= replace_records(routine->graph);
    verify(world, routine, "replace");
    return has_changed;
}

static bool run_passes(World *world, Routine *routine)
{
    bool has_changed = rebuild_routine(world, routine);
    verify(world, routine, "rebuild");
    return run_record_passes(world, routine) || has_changed;
}

void dissolve_records(World *world, Routine *routine)
{
    for (int i = 0; i < MOST_REPEATS && run_record_passes(world, routine); i++)
        continue;
    routine->behaviour = describe(routine);
}

void improve_routine(World *world, Routine *routine)
{
    if (routine->round == world->round || world->depth >= DEEPEST_CALLEE)
        return;
    routine->round = world->round;
    routine->copies.count = 0;
    if (!routine->graph) {
        routine->graph = lower_routine(world, routine);
        verify(world, routine, "lower");
    }
    if (!routine->first_size)
        routine->first_size = routine->graph->size;
    routine->is_being_improved = true;
    world->depth++;
    for (int i = 0; i < MOST_REPEATS && !world->fault && run_passes(world, routine); i++)
        continue;
    world->depth--;
    routine->is_being_improved = false;
    routine->behaviour = describe(routine);
}
