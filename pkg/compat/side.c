/* Packages as the sides of a comparison. */
#include "pkg/compat/side.h"

#include "lib/base/file.h"
#include "pkg/build/build.h"

#include <errno.h>
#include <string.h>

/* The interfaces that a build left for a package, which has no folder if it has none. */
static bool list_interfaces(Arena *arena, const char *folder, Strings *names,
                            Diagnostics *diagnostics)
{
    Strings files = {0};
    *names = (Strings){0};
    if (!folder_list(arena, folder, &files) && errno != ENOENT) {
        report_failure(diagnostics, folder, "cannot read this folder: %s", strerror(errno));
        return false;
    }
    EACH (file, files)
        if (ends_with(*file, ".tsig"))
            PUSH(arena, names, path_stem(arena, *file));
    return true;
}

bool release_of_package(Arena *arena, const Package *package, const char *signatures,
                        Surface *release, Diagnostics *diagnostics)
{
    *release = (Surface){package->name, package->exports,
                         finder_for_folders(arena, (Strings){&signatures, 1, 0})};
    return !package->exports_all ||
           list_interfaces(arena, path_join(arena, signatures, package->name), &release->exports,
                           diagnostics);
}

static bool read_signatures(Arena *arena, const Package *package, const char *signatures,
                            ReleaseFiles *files, Diagnostics *diagnostics)
{
    const char *folder = path_join(arena, signatures, package->name);
    Strings names;
    if (!list_interfaces(arena, folder, &names, diagnostics))
        return false;
    EACH (name, names) {
        const char *path = arena_printf(arena, "%s/%s.tsig", folder, *name);
        ReleaseFile file = {.package = package->name, .name = *name};
        if (!file_read(arena, path, &file.contents)) {
            report_failure(diagnostics, path, "cannot read this signature: %s", strerror(errno));
            return false;
        }
        PUSH(arena, files, file);
    }
    return true;
}

bool release_of_project(Arena *arena, const Project *project, RenderStyle style, Surface *release,
                        Diagnostics *diagnostics)
{
    BuildOptions options = {.goal = GOAL_SIGNATURES, .style = style};
    if (!folder_make_temporary(arena, NULL, &options.folder)) {
        report_failure(diagnostics, NULL, "cannot make a temporary folder: %s", strerror(errno));
        return false;
    }
    uint32_t first = diagnostics->list.count;
    BuildResult result;
    ReleaseFiles files = {0};
    bool succeeded =
        build_project(arena, project, &options, &result, diagnostics) &&
        release_of_package(arena, project->root, result.signatures, release, diagnostics);
    EACH (package, project->packages)
        succeeded =
            succeeded && read_signatures(arena, *package, result.signatures, &files, diagnostics);
    remove_tree(options.folder);
    alias_diagnostics(project->alias, diagnostics, first);
    release->finder = finder_for_files(arena, files);
    return succeeded;
}
