/* Taking an object through both of the linker's back ends, as far as the C text. */
#include "lib/base/file.h"
#include "tests/fuzz/fuzz.h"
#include "toild/emit/quick/unit.h"
#include "toild/emit/release/chunks.h"
#include "toild/optimise/optimise.h"

static void emit_quickly(NameTable *names, Bytes contents)
{
    Diagnostics diagnostics = {.arena = names->arena};
    const Object *object = object_open(names, "Fuzzed.tobj", contents, &diagnostics);
    const IrUnit *code = object_code(names, object, &diagnostics);
    for (int is_checking = 0; is_checking < 2; is_checking++) {
        Buffer text = {0};
        Summary summary;
        emit_unit(names->arena, object, code, is_checking, &text, &summary);
        promise_printable(&text);
    }
}

static void emit_optimised(Arena *arena, const Program *program, Diagnostics *diagnostics)
{
    World world;
    if (world_merge(&world, program, diagnostics)) {
        world.is_verifying = true;
        optimise_world(&world, NULL, NULL);
        promise(!world.fault || !starts_with(world.fault, "after `"),
                "the optimiser keeps its graphs sound", world.fault);
        if (!world.fault)
            make_chunks(arena, emit_program(&world, bytes_of("")));
    }
    world_free(&world);
}

static bool is_program(NameTable *names, Bytes contents)
{
    return object_open(names, "", contents, &(Diagnostics){.arena = names->arena})->is_program;
}

/* The linker reads objects from files. A program is given only if there is none yet. */
static Strings write_objects(const Material *material, NameTable *names, Pieces objects)
{
    Strings paths = {0};
    bool has_program = false;
    EACH (object, objects) {
        if (has_program && is_program(names, *object))
            continue;
        has_program |= is_program(names, *object);
        const char *path = arena_printf(names->arena, "%s/%u.tobj", material->scratch, paths.count);
        promise(file_write_in_place(path, *object), "an object can be written", path);
        PUSH(names->arena, &paths, path);
    }
    return paths;
}

void try_emitting(const Material *material, Arena *arena, Pieces objects, ReleaseFiles signatures)
{
    NameTable names = {.arena = arena};
    emit_quickly(&names, objects.items[0]);

    Diagnostics diagnostics = {.arena = arena};
    LinkOptions options = {.objects = write_objects(material, &names, objects),
                           .finder = finder_for_files(arena, signatures)};
    Program program;
    bool is_linked = link_program(&names, &options, &program, &diagnostics);
    promise_reported(&diagnostics, !is_linked);
    if (is_linked)
        emit_optimised(arena, &program, &diagnostics);
}
