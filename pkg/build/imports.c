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

/* How `from` would write the import that is most like this one, or NULL. */
static const char *closest_import(Build *build, const BuildPackage *from, const char *name)
{
    Suggestion suggestion = {.word = name};
    const BuildUnit *closest = NULL;
    EACH (each, build->units) {
        const BuildUnit *unit = *each;
        if (!unit->id || import_refusal(build, from, unit->id))
            continue;
        const char *candidate = interface_short_name(unit->id);
        if (strcmp(candidate, name) == 0) {
            closest = unit;
            break;
        }
        suggestion_offer(&suggestion, candidate);
        if (suggestion.best == candidate)
            closest = unit;
    }
    if (!closest)
        return NULL;
    return closest->package == from ? interface_short_name(closest->id) : closest->id->text;
}

static void advise(Build *build, const BuildPackage *from, const HeaderImport *import,
                   Diagnostic *error)
{
    const char *package = import->package->text, *name = import->name->text;
    const BuildUnit *interface = map_get(&build->interfaces, import_id(build, from, import));
    bool is_own = !package[0] || import->package == from->name;
    bool is_known = is_own || depends_on(from, package) || strcmp(package, STANDARD_PACKAGE) == 0;
    const char *closest = interface ? NULL : closest_import(build, from, name);
    if (closest)
        add_help(error, "did you mean `import %s`?", closest);
    else if (!is_known && build->is_loose)
        add_help(error, "`toil new NAME` makes a package, and `toil add` gives it dependencies");
    else if (!is_known && from == build->root)
        add_help(error, "`toil add %s` makes it one", package);
    else if (is_own && !interface)
        add_note(error, "there is no file `%s`",
                 path_join(build->arena, from->folder,
                           arena_printf(build->arena, "%s%s.toili",
                                        build->is_loose ? "" : "interfaces/", name)));
}

void advise_on_imports(Build *build, const BuildUnit *unit, Diagnostics *diagnostics)
{
    EACH (import, unit->header.imports) {
        const Name *id = import_id(build, unit->package, import);
        if (!import_refusal(build, unit->package, id) &&
            (map_get(&build->interfaces, id) ||
             file_exists(standard_path(build, build->arena, id))))
            continue;
        EACH (error, diagnostics->list) {
            Span span = (*error)->span;
            if ((*error)->severity == SEVERITY_ERROR && span.source &&
                span.start < import->extent.end && span.end > import->extent.start) {
                advise(build, unit->package, import, *error);
                break;
            }
        }
    }
}
