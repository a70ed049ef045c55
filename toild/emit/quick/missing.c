/* Stand-ins for missing C functions. A unit's native object refers to every function that the unit
 * declares, where `-O` keeps only those that can be called. So that the same programs link in both
 * modes, it is the optimiser that is asked which those are, though only once a link has failed. */
#include "toild/emit/quick/missing.h"

#include "toild/emit/text.h"
#include "toild/optimise/optimise.h"

/* Leaves them as they are if the optimiser fails. */
static void keep_callable(const Program *program, Bindings *bindings)
{
    World world;
    if (world_merge(&world, program, &(Diagnostics){.arena = program->names->arena})) {
        optimise_world(&world, NULL, NULL);
        if (!world.fault)
            *bindings = world.bindings;
    }
    world_free(&world);
}

bool put_stand_ins(Buffer *source, const Program *program, const char *messages, Bindings *bindings)
{
    Arena *arena = program->names->arena;
    Bindings missing = {0};
    EACH (binding, *bindings)
        if (is_called_missing(arena, messages, binding->symbol))
            PUSH(arena, &missing, *binding);
    if (missing.count == 0)
        return false;

    keep_callable(program, bindings);
    Map settled = {0};
    EACH (binding, *bindings)
        map_add(arena, &settled, binding->symbol);
    uint32_t count = 0;
    EACH (binding, missing) {
        if (!map_add(arena, &settled, binding->symbol))
            continue;
        put(source, "void missing$%u(void)__asm__(\"%s\");\n", count, binding->symbol->text);
        put(source, "void missing$%u(void){toil_raise(\"`%s` is missing\");}\n", count++,
            binding->symbol->text);
    }
    return count > 0;
}
