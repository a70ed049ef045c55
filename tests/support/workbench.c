/* Compiling texts in memory, for unit tests. */
#include "tests/support/workbench.h"

#include "lib/base/file.h"
#include "toilc/compile.h"

const char *rendered(const Diagnostics *diagnostics)
{
    Buffer text = {0};
    diagnostics_render(diagnostics, RENDER_PLAIN, &text);
    return buffer_finish(&text, diagnostics->arena).data;
}

SignatureFinder workbench_finder(const Workbench *bench)
{
    return finder_for_files(bench->arena, bench->signatures);
}

Bytes workbench_compile(Workbench *bench, const char *file, const char *text)
{
    Arena scratch = {0};
    Diagnostics diagnostics = {.arena = &scratch};
    CompileOptions options = {.finder = finder_for_files(&scratch, bench->signatures)};
    Compilation compilation = compile_source(&scratch, source_new(&scratch, file, bytes_of(text)),
                                             &options, &diagnostics);
    bench->errors = arena_string(bench->arena, rendered(&diagnostics));
    Bytes output = {0};
    if (compilation.succeeded)
        output =
            (Bytes){arena_copy(bench->arena, compilation.output.data, compilation.output.length),
                    compilation.output.length};
    if (output.data && ends_with(file, ".toili"))
        PUSH(bench->arena, &bench->signatures,
             (ReleaseFile){DEFAULT_PACKAGE, path_stem(bench->arena, file), output});
    arena_free(&scratch);
    return output;
}

Catalog *workbench_catalog(const Workbench *bench, Diagnostics *diagnostics)
{
    NameTable *names = NEW(bench->arena, NameTable);
    names->arena = bench->arena;
    return catalog_new(type_store_new(bench->arena, names), workbench_finder(bench), diagnostics);
}

const Signature *workbench_load(Catalog *catalog, const char *name)
{
    NameTable *names = catalog_store(catalog)->names;
    const Signature *signature;
    catalog_load(catalog,
                 interface_id(names, name_of(names, DEFAULT_PACKAGE), name_of(names, name)),
                 &signature);
    return signature;
}

Surface workbench_surface(const Workbench *bench, const char *name)
{
    Surface surface = {.package = DEFAULT_PACKAGE, .finder = workbench_finder(bench)};
    PUSH(bench->arena, &surface.exports, name);
    return surface;
}
