/* `toil pack` */
#include "lib/base/file.h"
#include "pkg/archive.h"
#include "pkg/build/options.h"
#include "pkg/package_command.h"
#include "registry/url.h"

#include <errno.h>
#include <string.h>

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    const char *folder;
    bool is_binary;
    FileTree tree;
    Strings bundled; /* the dependencies inside the folder that have been taken */
} Packing;

static bool succeeds(Packing *packing, const char *problem)
{
    if (problem)
        report_failure(packing->diagnostics, NULL, "cannot pack this package: %s", problem);
    return !problem;
}

static bool take(Packing *packing, const char *path)
{
    return succeeds(packing,
                    tree_add_from_disk(packing->arena, &packing->tree, packing->folder, path));
}

static bool belongs_in_archive(const char *name, bool is_binary)
{
    static const char *const papers[] = {"README",  "LICENSE", "LICENCE",
                                         "COPYING", "NOTICE",  "CHANGELOG"};
    static const char *const sources[] = {"interfaces", "modules", "programs", "tests"};
    for (size_t index = 0; index < COUNT_OF(papers); index++)
        if (strncasecmp(name, papers[index], strlen(papers[index])) == 0)
            return true;
    for (size_t index = 0; index < COUNT_OF(sources) && !is_binary; index++)
        if (strcmp(name, sources[index]) == 0)
            return true;
    return strcmp(name, MANIFEST_FILE) == 0;
}

static bool has_no_credentials(Packing *packing, const Manifest *manifest)
{
    const char *text = source_new(packing->arena, manifest->path, manifest->contents)->text;
    char *masked = arena_string(packing->arena, text);
    url_mask_credentials(masked, strlen(masked));
    return succeeds(packing, strcmp(masked, text) == 0 ? NULL
                                                       : "a URL in its " MANIFEST_FILE
                                                         " holds credentials");
}

static bool take_package(Packing *packing, const char *place, const Manifest *manifest);

/* A folder or archive inside the package travels with it. */
static bool take_dependency(Packing *packing, const char *place, const Dependency *dependency)
{
    Arena *arena = packing->arena;
    const char *full =
        path_join(arena, path_join(arena, packing->folder, place), dependency->location);
    const char *path = path_relative(arena, packing->folder, full);
    bool is_inside = dependency->location[0] != '/' && path[0] != '/' && path[0] != '.';
    if (!is_inside || (packing->is_binary && dependency->kind == FROM_PATH)) {
        if (is_inside)
            report_error(packing->diagnostics, dependency->span,
                         "a binary archive cannot hold the sources of %s: pack that first, and "
                         "depend on its archive",
                         dependency->name);
        else if (!dependency->range.text)
            add_help(
                report_warning(packing->diagnostics, dependency->span,
                               "%s is outside the package, so each client must depend on it too",
                               dependency->name),
                "with a \"version\" as well, clients take it from the registry");
        return !is_inside;
    }
    if (strings_contain(packing->bundled, path))
        return true;
    PUSH(arena, &packing->bundled, path);
    if (dependency->kind == FROM_ARCHIVE)
        return take(packing, path);
    const Manifest *manifest = manifest_read(arena, full, packing->diagnostics);
    return manifest && take_package(packing, path, manifest);
}

static bool take_package(Packing *packing, const char *place, const Manifest *manifest)
{
    Arena *arena = packing->arena;
    Strings names = {0};
    folder_list(arena, path_join(arena, packing->folder, place), &names);
    EACH (name, names)
        if (belongs_in_archive(*name, packing->is_binary) &&
            !take(packing, path_join(arena, place, *name)))
            return false;
    EACH (dependency, manifest->dependencies)
        if ((dependency->kind == FROM_PATH || dependency->kind == FROM_ARCHIVE) &&
            !take_dependency(packing, place, dependency))
            return false;
    return has_no_credentials(packing, manifest);
}

static bool take_product(Packing *packing, const char *folder, const char *path)
{
    Bytes contents;
    if (!file_read(packing->arena, path, &contents))
        return succeeds(packing, arena_printf(packing->arena, "%s: %s", path, strerror(errno)));
    return succeeds(packing,
                    tree_add(packing->arena, &packing->tree,
                             path_join(packing->arena, folder, path_base(path)), contents));
}

static bool take_products(Packing *packing, Invocation *invocation, const Request *request)
{
    Arena *arena = packing->arena;
    const Resolution *resolution = resolve_and_save(invocation, request);
    BuildOptions options;
    BuildResult result;
    if (!resolution || !read_build_options(invocation, GOAL_OBJECTS, &options) ||
        !build_project(arena, resolution->project, &options, &result, packing->diagnostics))
        return false;
    const char *signatures = path_join(arena, result.signatures, request->manifest->name);
    Strings names = {0};
    folder_list(arena, signatures, &names);
    EACH (name, names)
        if (!take_product(packing, "signatures", path_join(arena, signatures, *name)))
            return false;
    EACH (object, result.root_objects)
        if (!take_product(packing, "objects", *object))
            return false;
    return succeeds(packing, names.count > 0 ? NULL : "it has no interfaces");
}

/* What editors and file managers leave about would make the archive differ between machines. */
static void drop_litter(FileTree *tree)
{
    uint32_t kept = 0;
    EACH (file, tree->files)
        if (!strstr(file->path, "/.") && !ends_with(file->path, "~"))
            tree->files.items[kept++] = *file;
    tree->files.count = kept;
}

static bool pack(Invocation *invocation, Request *request)
{
    Arena *arena = invocation->arena;
    const Manifest *manifest = request->manifest;
    Packing packing = {.arena = arena,
                       .diagnostics = invocation->diagnostics,
                       .folder = request->folder,
                       .is_binary = has_option(invocation, "binary")};
    if (!take_package(&packing, "", manifest) ||
        (packing.is_binary && !take_products(&packing, invocation, request)))
        return false;
    drop_litter(&packing.tree);

    const char *title = arena_printf(arena, "%s-%s", manifest->name, manifest->version.text);
    const char *name = arena_printf(arena, "%s.tar.gz", title);
    const char *output = option_value(invocation, "output");
    if (!output || folder_exists(output))
        output = path_join(arena, output ? output : ".", name);
    Bytes archive;
    if (!succeeds(&packing, tree_finish(arena, &packing.tree)) ||
        !archive_encode(arena, &packing.tree, title, &archive, invocation->diagnostics))
        return false;
    if (!folder_make(path_folder(arena, output)) || !file_write(output, archive)) {
        report_failure(invocation->diagnostics, output, "cannot write this file: %s",
                       strerror(errno));
        return false;
    }
    show_progress("Packed", "%s: %u files, %zu bytes", output, packing.tree.files.count,
                  archive.length);
    return true;
}

static int run(Invocation *invocation)
{
    return with_package(invocation, pack);
}

const Command command_pack = {
    .name = "pack",
    .summary = "write the package as a .tar.gz",
    .description =
        "Writes NAME-VERSION.tar.gz, for `toil add --archive`: the manifest, the four folders of "
        "sources, the README and licence, and any dependencies kept inside the package. The same "
        "files always give the same bytes.\n\n"
        "With --binary it holds compiled signatures and objects in place of all sources. Clients "
        "can still subclass its classes, and build with --release.",
    .examples = "toil pack\n"
                "toil pack --binary -o ../app/vendor/closed-1.0.0.tar.gz\n",
    .options = (const Option[]){{"binary", 0, NULL, "pack signatures and objects, and no sources"},
                                {"output", 'o', "FILE", "where to write the archive"},
                                {0}},
    .opens_project = true,
    .run = run,
};
