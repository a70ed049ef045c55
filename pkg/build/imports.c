/* What an import means: which interface it names, and whether its package may see that one. */
#include "pkg/build/plan.h"

#include "lib/base/file.h"
#include "lib/base/suggest.h"

#include <string.h>

const Name *import_id(Build *build, const BuildPackage *from, const HeaderImport *import)
{
    NameTable *names = &build->names;
    if (import->package->length)
        return interface_id(names, import->package, import->name);
    const Name *own = interface_id(names, from->name, import->name);
    if (map_get(&build->interfaces, own))
        return own;
    return interface_id(names, name_of(names, STANDARD_PACKAGE), import->name);
}

static bool depends_on(const BuildPackage *package, const char *name)
{
    EACH (dependency, package->package->dependencies)
        if (strcmp((*dependency)->name, name) == 0)
            return true;
    return false;
}

static bool is_exported(const BuildUnit *interface)
{
    const BuildPackage *package = interface->package;
    return package->package->exports_all || map_get(&package->exports, interface->id);
}

const char *import_refusal(Build *build, const BuildPackage *from, const Name *id)
{
    const char *package = interface_package(&build->names, id)->text;
    if (package == from->name->text || strcmp(package, STANDARD_PACKAGE) == 0)
        return NULL;
    if (build->is_loose)
        return arena_printf(build->arena,
                            "there is no package `%s`: a program outside a package has no "
                            "dependencies",
                            package);
    if (!depends_on(from, package))
        return arena_printf(build->arena, "`%s` is not a direct dependency of `%s`", package,
                            from->name->text);
    const BuildUnit *interface = map_get(&build->interfaces, id);
    if (interface && !is_exported(interface))
        return arena_printf(build->arena,
                            "`%s` is private to package `%s`, which does not export it",
                            interface_short_name(id), package);
    return NULL;
}

static const char *closest_interface(const BuildPackage *package, const char *name)
{
    Suggestion suggestion = {.word = name};
    EACH (unit, package->units)
        if ((*unit)->id)
            suggestion_offer(&suggestion, interface_short_name((*unit)->id));
    return suggestion.best;
}

void check_exports(Build *build)
{
    const BuildPackage *root = build->root;
    EACH (name, root->package->exports) {
        const Name *id = interface_id(&build->names, root->name, name_of(&build->names, *name));
        if (map_get(&build->interfaces, id))
            continue;
        Diagnostic *error = report_failure(
            build->diagnostics, path_join(build->arena, root->folder, "toil.json"),
            "\"exports\" names `%s`, but there is no `interfaces/%s.toili`", *name, *name);
        const char *closest = closest_interface(root, *name);
        if (closest)
            add_help(error, "did you mean `%s`?", closest);
        build->has_failed = true;
    }
}

/* The ids of the interfaces that a package may import, its own first. */
static Names importable_interfaces(Build *build, const BuildPackage *from)
{
    Arena *arena = build->arena;
    Names ids = {0};
    Strings files;
    EACH (unit, from->units)
        if ((*unit)->id)
            PUSH(arena, &ids, (*unit)->id);
    EACH (unit, build->units)
        if ((*unit)->id && (*unit)->package != from && !import_refusal(build, from, (*unit)->id))
            PUSH(arena, &ids, (*unit)->id);
    folder_list(arena, build->standard, &files);
    EACH (file, files)
        if (ends_with(*file, ".tsig"))
            PUSH(arena, &ids,
                 interface_id(&build->names, name_of(&build->names, STANDARD_PACKAGE),
                              name_of(&build->names, path_stem(arena, *file))));
    if (build->is_loose) { /* whose neighbours are units only if something needs them */
        folder_list(arena, from->folder, &files);
        EACH (file, files)
            if (ends_with(*file, ".toili"))
                PUSH(arena, &ids,
                     interface_id(&build->names, from->name,
                                  name_of(&build->names, path_stem(arena, *file))));
    }
    return ids;
}

/* How `from` would write the import that is most like this name, or NULL. */
static const char *closest_import(Build *build, const BuildPackage *from, const char *name)
{
    Names ids = importable_interfaces(build, from);
    Suggestion suggestion = {.word = name};
    const Name *closest = NULL;
    EACH (id, ids) {
        const char *candidate = interface_short_name(*id);
        if (strcmp(candidate, name) == 0) {
            closest = *id;
            break;
        }
        suggestion_offer(&suggestion, candidate);
        if (suggestion.best == candidate)
            closest = *id;
    }
    if (!closest)
        return NULL;
    bool is_bare = interface_package(&build->names, closest) == from->name ||
                   starts_with(closest->text, STANDARD_PACKAGE ".");
    return is_bare ? interface_short_name(closest) : closest->text;
}

static void note_missing_file(Build *build, const BuildPackage *from, const Name *name,
                              Diagnostic *error)
{
    const char *file =
        arena_printf(build->arena, "%s%s.toili", build->is_loose ? "" : "interfaces/", name->text);
    const char *path = path_join(build->arena, from->folder, file);
    add_note(error, "there is no file `%s`", alias_text(build->arena, build->alias, path));
}

static void advise_on_import(Build *build, const BuildPackage *from, const HeaderImport *import,
                             Diagnostic *error)
{
    const char *package = import->package->text;
    const BuildUnit *interface = map_get(&build->interfaces, import_id(build, from, import));
    bool is_own = !package[0] || import->package == from->name;
    bool is_known = is_own || depends_on(from, package) || strcmp(package, STANDARD_PACKAGE) == 0;
    const char *closest = interface ? NULL : closest_import(build, from, import->name->text);
    if (is_own)
        note_missing_file(build, from, import->name, error);
    if (closest)
        add_help(error, "did you mean `import %s`?", closest);
    if (!is_known && build->is_loose)
        add_help(error, "`toil new NAME` makes a package, and `toil add` gives it dependencies");
    else if (!is_known && from == build->root)
        add_help(error, "`toil add %s` makes it a dependency", package);
}

/* The first error within `extent` that has, if that is given, the name as its text. It loses the
 * compiler's remarks, which are for those who compile signatures by hand. */
static Diagnostic *take_over_error(Diagnostics *diagnostics, Extent extent, const Name *name)
{
    EACH (each, diagnostics->list) {
        Diagnostic *error = *each;
        if (error->severity == SEVERITY_ERROR && error->span.source &&
            error->span.start < extent.end && error->span.end > extent.start &&
            (!name || bytes_equal(span_text(error->span), bytes_of(name->text)))) {
            error->remarks.count = 0;
            return error;
        }
    }
    return NULL;
}

static void advise_on_interfaces(Build *build, const BuildUnit *module, Diagnostics *diagnostics)
{
    const BuildPackage *package = module->package;
    EACH (name, module->header.names) {
        if (map_get(&build->interfaces, interface_id(&build->names, package->name, *name)))
            continue;
        Diagnostic *error = take_over_error(diagnostics, module->header.extent, *name);
        const char *closest = closest_interface(package, (*name)->text);
        note_missing_file(build, package, *name, error);
        if (closest)
            add_help(error, "did you mean `%s`?", closest);
    }
}

void advise_on_imports(Build *build, const BuildUnit *unit, Diagnostics *diagnostics)
{
    if (unit->header.kind == UNIT_MODULE)
        advise_on_interfaces(build, unit, diagnostics);
    EACH (import, unit->header.imports) {
        const Name *id = import_id(build, unit->package, import);
        bool exists =
            map_get(&build->interfaces, id) || file_exists(standard_path(build, build->arena, id));
        if (!exists || import_refusal(build, unit->package, id))
            advise_on_import(build, unit->package, import,
                             take_over_error(diagnostics, import->extent, NULL));
    }
}
