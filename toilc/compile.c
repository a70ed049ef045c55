/* The compiler's pipeline. */
#include "toilc/compile.h"

#include "lib/base/file.h"
#include "toilc/check/check.h"
#include "toilc/lower/lower.h"
#include "toilc/syntax/parser.h"

#include <string.h>

/* Clients find an interface by its file's name. */
static void check_file_name(Arena *arena, const Source *source, const Unit *unit,
                            const CompileOptions *options, Diagnostics *diagnostics)
{
    if (!unit->names.count)
        return;
    Identifier name = unit->names.items[0];
    if (unit->kind != UNIT_INTERFACE) {
        if (ends_with(source->path, ".toili"))
            report_error(diagnostics, unit->header_span,
                         "a `.toili` file holds an interface; a module or program belongs in a "
                         "`.toil` file");
    } else if (!options->ignores_file_name &&
               strcmp(path_base(source->path), arena_printf(arena, "%s.toili", name.name->text)) !=
                   0) {
        report_error(diagnostics, name.span,
                     "the interface `%s` must be in a file called `%s.toili`", name.name->text,
                     name.name->text);
    }
}

Compilation compile_source(Arena *arena, const Source *source, const CompileOptions *options,
                           Diagnostics *diagnostics)
{
    uint32_t first_diagnostic = diagnostics->list.count, errors_before = diagnostics->error_count;
    NameTable *names = NEW(arena, NameTable);
    names->arena = arena;
    TypeStore *types = type_store_new(arena, names);
    Catalog *catalog = catalog_new(types, options->finder, diagnostics);

    const Unit *unit = parse_unit(names, source, diagnostics);
    uint32_t after_syntax = diagnostics->list.count;
    check_file_name(arena, source, unit, options, diagnostics);
    CheckedUnit checked = check_unit(types, catalog, unit, options, diagnostics);
    drop_echoes(names, unit, diagnostics, after_syntax);

    Bytes output = {0};
    if (diagnostics->error_count == errors_before && checked.signature) {
        output = signature_encode(types, checked.signature);
    } else if (diagnostics->error_count == errors_before && !options->check_only) {
        CompiledUnit compiled = finish_unit(&checked, lower_unit(types, &checked.code));
        output = object_encode(types, &compiled);
    }

    bool succeeded = diagnostics->error_count == errors_before;
    diagnostics_sort(diagnostics, first_diagnostic);
    return (Compilation){succeeded, unit, succeeded ? output : (Bytes){0}, catalog_paths(catalog),
                         options->index ? checked.index : NULL};
}
