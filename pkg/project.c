/* Opening a project. */
#include "pkg/project.h"

#include "lib/base/file.h"
#include "pkg/manifest.h"

#include <string.h>

const char *project_find(Arena *arena, const char *start)
{
    const char *folder = path_absolute(arena, start);
    while (!file_exists(path_join(arena, folder, MANIFEST_FILE))) {
        const char *parent = path_folder(arena, folder);
        if (strcmp(parent, folder) == 0)
            return NULL;
        folder = parent;
    }
    return folder;
}

static const Package *open_package(Arena *arena, Project *project, const char *folder, Strings open,
                                   Diagnostics *diagnostics)
{
    EACH (package, project->packages)
        if (strcmp((*package)->folder, folder) == 0)
            return *package;
    const Manifest *manifest = manifest_read(arena, folder, diagnostics);
    if (!manifest)
        return NULL;
    Package *package = NEW(arena, Package);
    *package = (Package){.name = manifest->name,
                         .version = manifest->version.text,
                         .folder = folder,
                         .loom = manifest->loom,
                         .exports_all = manifest->exports_all,
                         .exports = manifest->exports,
                         .libraries = manifest->libraries,
                         .is_local = true,
                         .manifest = manifest};
    PUSH(arena, &open, manifest->name);
    EACH (dependency, manifest->dependencies) {
        if (dependency->kind != FROM_PATH || strings_contain(open, dependency->name)) {
            report_error(diagnostics, dependency->span, "cannot resolve `%s`", dependency->name);
            return NULL;
        }
        const char *path = path_absolute(arena, path_join(arena, folder, dependency->location));
        const Package *found = open_package(arena, project, path, open, diagnostics);
        if (!found)
            return NULL;
        PUSH(arena, &package->dependencies, found);
    }
    PUSH(arena, &project->packages, package);
    return package;
}

const Project *project_open(Arena *arena, const char *folder, const ProjectOptions *options,
                            Diagnostics *diagnostics)
{
    (void)options;
    Project *project = NEW(arena, Project);
    project->root =
        open_package(arena, project, path_absolute(arena, folder), (Strings){0}, diagnostics);
    return project->root ? project : NULL;
}
