/* The linker's steps: check the objects, and hand them to one of the two drivers. */
#include "toild/toild.h"

#include "lib/base/file.h"
#include "toild/emit/driver.h"

/* The checking build tests the code as the compiler wrote it, so it is never optimised. */
static bool build(Arena *arena, LinkOptions options, const Program *program,
                  Diagnostics *diagnostics)
{
    if (!options.output)
        options.output = path_base(program->units.items[program->units.count - 1]->name->text);
    Driver driver;
    bool is_optimised = options.optimise && !switch_is_on("TOIL_CHECK");
    bool is_built = driver_open(&driver, arena, &options, diagnostics) &&
                    (is_optimised ? build_optimised : build_quickly)(&driver, program);
    driver_close(&driver);
    return is_built;
}

bool toild_link(const LinkOptions *options, Diagnostics *diagnostics)
{
    Arena arena = {0};
    NameTable names = {.arena = &arena};
    Program program = {0};
    bool is_linked = link_program(&names, options, &program, diagnostics) &&
                     (options->check_only || build(&arena, *options, &program, diagnostics));
    arena_free(&arena);
    return is_linked;
}
