/* Single files as the sides of a comparison. */
#include "pkg/compat/loose.h"

#include "lib/base/file.h"
#include "lib/format/dump.h"
#include "pkg/compat/side.h"
#include "pkg/manifest.h"
#include "toilc/compile.h"
#include "toilc/syntax/parser.h"

#include <errno.h>
#include <string.h>

/* Sibling interfaces are compiled by recursion, so their imports may chain this far. */
enum { IMPORT_DEPTH_LIMIT = 10000 };

typedef struct {
    Arena *arena;
    NameTable names;
    LooseFile file;
    const char *folder;
    const Name *package;
    Diagnostics *diagnostics;
    Map signatures; /* from an interface's name to its SignatureFile, empty until it is compiled */
    SignatureFinder in_folders;
    bool has_sought_project;
    Surface project; /* of the package around the file, for its dependencies; may be zeroed */
} Neighbourhood;

const char *package_of_interface(Arena *arena, const char *path)
{
    const char *folder = path_folder(arena, path_absolute(arena, path));
    const char *parent = path_folder(arena, folder);
    return strcmp(path_base(folder), "interfaces") == 0 &&
                   file_exists(path_join(arena, parent, MANIFEST_FILE))
               ? parent
               : NULL;
}

static void seek_project(Neighbourhood *around)
{
    around->has_sought_project = true;
    const char *folder = package_of_interface(around->arena, around->file.path);
    const Project *project =
        folder
            ? project_open(around->arena, folder, around->file.project_options, around->diagnostics)
            : NULL;
    if (project && !release_of_project(around->arena, project, around->file.style, &around->project,
                                       around->diagnostics))
        around->project = (Surface){0};
}

static bool find_nearby(void *context, Arena *arena, const char *package, const char *name,
                        SignatureFile *file)
{
    Neighbourhood *around = context;
    bool is_own = strcmp(package, around->package->text) == 0;
    const SignatureFile *own =
        is_own ? map_get(&around->signatures, name_of(&around->names, name)) : NULL;
    if (own && own->path) {
        *file = *own;
        return true;
    }
    if (around->in_folders.find(around->in_folders.context, arena, package, name, file))
        return true;
    if (!is_own && !around->has_sought_project && strcmp(package, STANDARD_PACKAGE) != 0)
        seek_project(around);
    SignatureFinder finder = around->project.finder;
    return !is_own && finder.find && finder.find(finder.context, arena, package, name, file);
}

static Neighbourhood *new_neighbourhood(Arena *arena, const LooseFile *file,
                                        Diagnostics *diagnostics)
{
    Neighbourhood *around = NEW(arena, Neighbourhood);
    *around = (Neighbourhood){.arena = arena,
                              .names = {.arena = arena},
                              .file = *file,
                              .folder = path_folder(arena, file->path),
                              .diagnostics = diagnostics};
    return around;
}

static Surface surface_of(Neighbourhood *around, const char *name)
{
    Arena *arena = around->arena;
    Strings folders = {0};
    PUSH(arena, &folders, around->folder);
    /* In `DIR/package/Name.tsig`, other packages' signatures are in DIR too. */
    const char *absolute = path_absolute(arena, around->folder);
    if (strcmp(path_base(absolute), around->package->text) == 0)
        PUSH(arena, &folders, path_folder(arena, absolute));
    EACH (folder, around->file.folders)
        PUSH(arena, &folders, *folder);
    around->in_folders = finder_for_folders(arena, folders);

    Surface surface = {.package = around->package->text, .finder = {find_nearby, around}};
    PUSH(arena, &surface.exports, name);
    return surface;
}

/* An interface's text, from its source or its signature; NULL after an error. */
static const Source *read_interface(Neighbourhood *around, const char *path)
{
    Arena *arena = around->arena;
    Bytes contents;
    if (!file_read(arena, path, &contents)) {
        report_failure(around->diagnostics, path, "cannot read this file: %s", strerror(errno));
        return NULL;
    }
    if (!ends_with(path, ".tsig"))
        return source_new(arena, path, contents);
    Buffer text = {0};
    bool is_dumped = dump_file(arena, path, contents, &text, around->diagnostics);
    contents = buffer_finish(&text, arena);
    return is_dumped ? source_new(arena, path, contents) : NULL;
}

static bool compile_interface(Neighbourhood *around, const Name *name, const Source *source,
                              uint32_t depth);

static bool compile_imports(Neighbourhood *around, const Source *source, uint32_t depth)
{
    Arena *arena = around->arena;
    const Unit *unit = parse_unit_header(&around->names, source);
    const char *extension = strrchr(source->path, '.');
    EACH (import, unit->imports) {
        const Name *name = import->name.name;
        if (!name || (import->package.name && import->package.name != around->package))
            continue;
        const char *path =
            path_join(arena, around->folder, arena_printf(arena, "%s%s", name->text, extension));
        const SignatureFile *known = map_get(&around->signatures, name);
        if (known ? known->path != NULL : !file_exists(path))
            continue;
        if (known)
            report_error(around->diagnostics, import->name.span,
                         "importing `%s` here makes a cycle of imports", name->text);
        else if (depth == IMPORT_DEPTH_LIMIT)
            report_error(around->diagnostics, import->name.span,
                         "this chain of imports is longer than the limit of %d",
                         IMPORT_DEPTH_LIMIT);
        const Source *imported =
            known || depth == IMPORT_DEPTH_LIMIT ? NULL : read_interface(around, path);
        if (!imported || !compile_interface(around, name, imported, depth + 1))
            return false;
    }
    return true;
}

static bool compile_interface(Neighbourhood *around, const Name *name, const Source *source,
                              uint32_t depth)
{
    Arena *arena = around->arena;
    SignatureFile *signature = NEW(arena, SignatureFile);
    map_put(arena, &around->signatures, name, signature);
    if (!compile_imports(around, source, depth))
        return false;

    Diagnostics found = {.arena = arena};
    CompileOptions options = {.package = around->package->text,
                              .finder = {find_nearby, around},
                              .ignores_file_name = depth == 0 || ends_with(source->path, ".tsig")};
    Compilation compilation = compile_source(arena, source, &options, &found);
    if (compilation.succeeded) {
        *signature = (SignatureFile){.path = source->path, .contents = compilation.output};
        return true;
    }
    /* Warnings are shown only beside errors: they say nothing about compatibility. */
    EACH (diagnostic, found.list)
        PUSH(around->diagnostics->arena, &around->diagnostics->list, *diagnostic);
    around->diagnostics->error_count += found.error_count;
    return false;
}

bool release_of_interface(Arena *arena, const LooseFile *file, const char *package,
                          Surface *release, Diagnostics *diagnostics)
{
    Neighbourhood *around = new_neighbourhood(arena, file, diagnostics);
    around->package = name_of(&around->names, package);
    const Source *source = read_interface(around, file->path);
    if (!source)
        return false;
    const Unit *unit = parse_unit_header(&around->names, source);
    const Name *name = unit->names.count ? unit->names.items[0].name : NULL;
    if (!name)
        name = name_of(&around->names, path_stem(arena, file->path));
    *release = surface_of(around, name->text);
    return compile_interface(around, name, source, 0);
}

bool release_of_signature(Arena *arena, const LooseFile *file, Surface *release,
                          Diagnostics *diagnostics)
{
    Neighbourhood *around = new_neighbourhood(arena, file, diagnostics);
    SignatureFile *signature = NEW(arena, SignatureFile);
    signature->path = file->path;
    if (!file_read(arena, file->path, &signature->contents))
        signature->error = errno;
    const Name *id = signature_file_id(&around->names, *signature, diagnostics);
    if (!id)
        return false;
    around->package = interface_package(&around->names, id);
    map_put(arena, &around->signatures, name_of(&around->names, interface_short_name(id)),
            signature);
    *release = surface_of(around, interface_short_name(id));
    return true;
}
