/* Interfaces that lack a module. The linker would find some of them, but it knows of no sources. */
#include "pkg/build/plan.h"

#include "lib/base/file.h"
#include "toild/link/program.h"

static bool lacks_module(Build *build, const BuildUnit *unit)
{
    if (unit->role != ROLE_INTERFACE || unit->module || unit->package->package->is_binary)
        return false;
    Arena arena = {0};
    NameTable names = {.arena = &arena};
    Diagnostics unheard = {.arena = &arena};
    Reader reader = {.build = build, .arena = &arena};
    Catalog *catalog =
        catalog_new(type_store_new(&arena, &names), reader_finder(&reader), &unheard);
    const Signature *signature;
    bool lacks =
        catalog_load(catalog, name_of(&names, unit->id->text), &signature) == CATALOG_FOUND &&
        needs_module(signature);
    arena_free(&arena);
    return lacks;
}

/* From each unit that some program needs to the first such program. */
static Map find_users(Build *build)
{
    Map users = {0};
    EACH (program, build->units) {
        if ((*program)->role < ROLE_PROGRAM || !(*program)->is_wanted)
            continue;
        BuildUnits needed = units_of_program(build, *program);
        EACH (unit, needed)
            if (!map_get(&users, *unit))
                map_put(build->arena, &users, *unit, *program);
    }
    return users;
}

static void report_lack(Build *build, BuildUnit *interface, const BuildUnit *user)
{
    Arena *arena = build->arena;
    Diagnostics problems = {.arena = arena};
    const char *name = interface_short_name(interface->id);
    Diagnostic *problem = (user ? report_error : report_warning)(
        &problems, unit_span(build, interface, interface->header.extent),
        "no module implements the interface `%s`", name);
    if (user)
        add_note(problem, "the program `%s` needs one", executable_name(arena, user));
    if (interface->package->package->is_local)
        add_help(
            problem, "write `module implements %s` in a file such as `%s`", name,
            path_join(arena, interface->package->folder,
                      arena_printf(arena, "%s%s.toil", build->is_loose ? "" : "modules/", name)));
    if (user)
        reject_unit(build, interface, &problems);
    else if (interface->package->package->is_local)
        add_messages(build, interface, &problems);
}

void check_modules(Build *build)
{
    BuildUnits lacking = {0};
    EACH (unit, build->units)
        if (lacks_module(build, *unit))
            PUSH(build->arena, &lacking, *unit);
    Map users = lacking.count ? find_users(build) : (Map){0};
    EACH (interface, lacking)
        report_lack(build, *interface, map_get(&users, *interface));
}
