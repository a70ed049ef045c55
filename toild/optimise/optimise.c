/* The optimiser's passes, in order. */
#include "toild/optimise/optimise.h"

#include "toild/optimise/passes.h"

#include <string.h>

enum { MOST_SHAPE_ROUNDS = 4, LARGE_PROGRAM = 50000 };

/* The units' entries were reached first, so constants are known before they are used. */
static void improve_all(World *world)
{
    world->round++;
    EACH (routine, world->reached)
        improve_routine(world, *routine);
}

/* Analysis lowers each routine as it reaches it, so dead code is never looked at. */
static void find_shapes(World *world)
{
    analyse_flow(world);
    for (int i = 0; i < MOST_SHAPE_ROUNDS && world->dynamic_classes.count; i++) {
        improve_all(world);
        if (!analyse_flow(world))
            break;
    }
    size_t size = 0;
    EACH (routine, world->reached)
        size += (*routine)->graph->size;
    world->is_large = size > LARGE_PROGRAM;
}

static void analyse_and_improve(World *world, Phase phase)
{
    world->phase = phase;
    analyse_flow(world);
    measure_heat(world);
    improve_all(world);
}

static void inline_calls(World *world)
{
    analyse_and_improve(world, PHASE_INLINE);
}

static void guard_sends(World *world)
{
    analyse_and_improve(world, PHASE_GUARDED);
}

static void find_live_code(World *world)
{
    analyse_flow(world);
    measure_heat(world);
}

static void find_bindings(World *world)
{
    Map found = {0};
    EACH (routine, world->reached)
        EACH_NODE (node, (*routine)->graph)
            if (node->op == OP_EXTERNAL)
                map_add(world->arena, &found, node->function->ir);
    EACH (unit, world->units)
        EACH (function, (*unit)->ir->functions)
            if (map_get(&found, function))
                PUSH(world->arena, &world->bindings, binding_of(function));
}

static const struct {
    const char *name;
    void (*run)(World *world);
} passes[] = {
    {"shapes", find_shapes},    {"inline", inline_calls},
    {"reinline", inline_calls}, /* with what inlining has told apart */
    {"guard", guard_sends},     {"live", find_live_code},
    {"embed", embed_values},    {"stack", place_on_stack},
};

void optimise_world(World *world, const char *dumped, Buffer *dump)
{
    for (size_t i = 0; i < COUNT_OF(passes) && !world->fault; i++) {
        passes[i].run(world);
        EACH (routine, world->reached)
            verify_after(world, *routine, passes[i].name);
        if (!dumped || (strcmp(dumped, "all") != 0 && strcmp(dumped, passes[i].name) != 0))
            continue;
        buffer_printf(dump, "== after %s ==\n\n", passes[i].name);
        EACH (routine, world->reached)
            dump_routine(*routine, dump);
    }
    find_bindings(world);
}
