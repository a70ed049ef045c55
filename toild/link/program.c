/* From a list of objects to a program: every part present once, agreed, and in order. */
#include "toild/link/program.h"

#include "lib/base/file.h"
#include "lib/base/process.h"
#include "lib/types/declaration.h"
#include "toild/link/conformance.h"

#include <errno.h>
#include <string.h>

typedef enum { UNIT_UNSEEN, UNIT_ON_PATH, UNIT_ORDERED } UnitState;

/* An object, or an interface that needs no module and has none. */
typedef struct {
    const Object *object;
    const Name *id; /* of the interface by which it was reached */
    Names imports;
    UnitState state;
    uint32_t next_import;
} Unit;

typedef VECTOR(Unit *) Units;

typedef struct {
    Arena *arena;
    NameTable *names;
    Diagnostics *diagnostics;
    Catalog *catalog;
    Units given;
    Map providers;           /* from an interface's id to its Unit */
    Map unsigned_interfaces; /* those already reported to have no signature */
} Linker;

static const Object *read_object(Linker *linker, const char *path)
{
    Bytes contents;
    if (file_read(linker->arena, path, &contents))
        return object_open(linker->names, path, contents, linker->diagnostics);
    report_failure(linker->diagnostics, path, "cannot read this object file: %s", strerror(errno));
    return NULL;
}

static void check_object(Linker *linker, const Object *object)
{
    Breaches breaches = {0};
    find_breaches(object, linker->catalog, &breaches);
    EACH (breach, breaches)
        if (breach->assumed ||
            map_add(linker->arena, &linker->unsigned_interfaces, breach->item.interface))
            report_breach(breach, linker->catalog, linker->diagnostics);
    check_provisions(object, linker->catalog, linker->diagnostics);
}

static const char *interface_text(Linker *linker, const Name *id)
{
    return item_name_text(linker->names, (ItemName){id, NULL},
                          name_of(linker->names, DEFAULT_PACKAGE));
}

static Unit *new_unit(Linker *linker, const Object *object)
{
    Unit *unit = NEW(linker->arena, Unit);
    *unit = (Unit){.object = object, .imports = object ? object->imports : (Names){0}};
    return unit;
}

static void add_provider(Linker *linker, Unit *unit)
{
    EACH (id, unit->object->provides) {
        const Unit *other = map_get(&linker->providers, *id);
        if (!other) {
            map_put(linker->arena, &linker->providers, *id, unit);
            continue;
        }
        Diagnostic *diagnostic =
            report_failure(linker->diagnostics, unit->object->path,
                           "two modules implement the interface `%s`", interface_text(linker, *id));
        if (other->object)
            add_note(diagnostic, "the other is %s", other->object->path);
        add_help(diagnostic, "link only one of them");
    }
}

static Unit *find_program(Linker *linker)
{
    Unit *program = NULL;
    EACH (unit, linker->given) {
        const Object *object = (*unit)->object;
        if (object->is_program && program)
            add_help(report_failure(linker->diagnostics, object->path,
                                    "there is more than one program: `%s` here, and `%s` in %s",
                                    object->name->text, program->object->name->text,
                                    program->object->path),
                     "an executable holds one program: link each by itself");
        else if (object->is_program)
            program = *unit;
    }
    if (!program)
        add_help(report_failure(linker->diagnostics, NULL, "there is no program among the objects"),
                 "add the object of a `program`, or use `--check` to check modules alone");
    return program;
}

/* Modules that were not given */

static bool implements(const Object *object, const Name *id)
{
    EACH (provided, object->provides)
        if (*provided == id)
            return true;
    return false;
}

static const Object *find_standard_module(Linker *linker, const Name *id)
{
    Arena *arena = linker->arena;
    const char *folder = path_join(arena, support_folder(arena), STANDARD_PACKAGE);
    const char *own_name = arena_printf(arena, "%s.tobj", interface_short_name(id));
    /* A module with several interfaces is named after the first. */
    Strings files = {0};
    if (file_exists(path_join(arena, folder, own_name)))
        PUSH(arena, &files, own_name);
    else if (!folder_list(arena, folder, &files))
        return NULL;
    EACH (file, files) {
        const Object *object =
            ends_with(*file, ".tobj") ? read_object(linker, path_join(arena, folder, *file)) : NULL;
        if (object && implements(object, id))
            return object;
    }
    return NULL;
}

bool needs_module(const Signature *signature)
{
    EACH (item, signature->items)
        if ((*item)->kind != ITEM_TYPE || (*item)->def->kind != DEF_MANIFEST)
            return true;
    return false;
}

static void report_missing_module(Linker *linker, const Name *id, const Unit *importer)
{
    const char *who = importer->object ? object_title(linker->arena, importer->object)
                                       : arena_printf(linker->arena, "the interface `%s`",
                                                      interface_text(linker, importer->id));
    Diagnostic *diagnostic =
        report_failure(linker->diagnostics, importer->object ? importer->object->path : NULL,
                       "no module implements the interface `%s`, which %s imports",
                       interface_text(linker, id), who);
    add_help(diagnostic, "add the missing module's object, such as `%s.tobj`, to the link",
             interface_short_name(id));
}

static Unit *provider_of(Linker *linker, const Name *id, const Unit *importer)
{
    Unit *unit = map_get(&linker->providers, id);
    if (unit)
        return unit;

    const Signature *signature;
    bool is_standard = starts_with(id->text, STANDARD_PACKAGE ".");
    unit = new_unit(linker, is_standard ? find_standard_module(linker, id) : NULL);
    if (unit->object) {
        check_object(linker, unit->object);
        add_provider(linker, unit);
        return unit;
    }
    if (catalog_load(linker->catalog, id, &signature) == CATALOG_FOUND && !needs_module(signature))
        EACH (import, signature->imports)
            PUSH(linker->arena, &unit->imports, import->id);
    else
        report_missing_module(linker, id, importer);
    map_put(linker->arena, &linker->providers, id, unit);
    return unit;
}

/* The order of initialisation */

static void report_cycle(Linker *linker, Units path, const Unit *start, const Name *closing)
{
    uint32_t first = 0;
    while (path.items[first] != start)
        first++;
    Buffer chain = {0};
    buffer_printf(&chain, "`%s`", interface_text(linker, closing));
    for (uint32_t i = first + 1; i <= path.count; i++)
        buffer_printf(&chain, "%s imports `%s`", i > first + 1 ? ", which" : "",
                      interface_text(linker, i < path.count ? path.items[i]->id : closing));
    Diagnostic *diagnostic =
        report_failure(linker->diagnostics, start->object ? start->object->path : NULL,
                       "the modules' imports form a cycle: %s", buffer_text(&chain));
    add_note(diagnostic, "a module starts after those that it imports, so none of these could");
    add_help(diagnostic, "move what they share to another module, or let one module implement "
                         "these interfaces together");
    buffer_free(&chain);
}

/* Depth first, taking imports as written. Without a program to add to, it only looks for cycles
 * among the modules that are there. */
static void order_from(Linker *linker, Unit *root, Program *program)
{
    Units path = {0};
    root->state = UNIT_ON_PATH;
    PUSH(linker->arena, &path, root);
    while (path.count) {
        Unit *unit = path.items[path.count - 1];
        if (unit->next_import == unit->imports.count) {
            unit->state = UNIT_ORDERED;
            path.count--;
            if (program && unit->object)
                PUSH(linker->arena, &program->units, unit->object);
            continue;
        }
        const Name *id = unit->imports.items[unit->next_import++];
        Unit *imported = program ? provider_of(linker, id, unit) : map_get(&linker->providers, id);
        if (!imported || imported == unit)
            continue;
        if (imported->state == UNIT_ON_PATH) {
            report_cycle(linker, path, imported, id);
        } else if (imported->state == UNIT_UNSEEN) {
            imported->id = id;
            imported->state = UNIT_ON_PATH;
            PUSH(linker->arena, &path, imported);
        }
    }
}

static void assemble(Linker *linker, Program *program)
{
    EACH (unit, linker->given)
        add_provider(linker, *unit);
    Unit *main = find_program(linker);
    if (main)
        order_from(linker, main, program);
    EACH (unit, linker->given)
        if ((*unit)->state == UNIT_UNSEEN)
            order_from(linker, *unit, NULL);
}

bool link_program(NameTable *names, const LinkOptions *options, Program *program,
                  Diagnostics *diagnostics)
{
    uint32_t errors_before = diagnostics->error_count;
    Linker linker = {.arena = names->arena, .names = names, .diagnostics = diagnostics};
    linker.catalog = catalog_new(type_store_new(names->arena, names), options->finder, diagnostics);
    *program = (Program){.names = names};

    EACH (path, options->objects) {
        const Object *object = read_object(&linker, *path);
        if (object)
            PUSH(linker.arena, &linker.given, new_unit(&linker, object));
    }
    EACH (unit, linker.given)
        check_object(&linker, (*unit)->object);
    /* What an unreadable object would have provided is unknown, so nothing is called missing. */
    if (!options->check_only && linker.given.count == options->objects.count)
        assemble(&linker, program);
    return diagnostics->error_count == errors_before;
}
