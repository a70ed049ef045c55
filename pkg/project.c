/* Opening a project. */
#include "pkg/project.h"

#include "lib/base/file.h"
#include "pkg/resolve/resolve.h"
#include "pkg/snapshot.h"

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

const Project *project_open(Arena *arena, const char *folder, const ProjectOptions *options,
                            Diagnostics *diagnostics)
{
    Cache *cache = open_cache(arena, options);
    Request request;
    const Resolution *resolution = request_read(cache, folder, options, &request, diagnostics)
                                       ? resolve(&request, diagnostics)
                                       : NULL;
    cache_close(cache);
    if (!resolution ||
        (!options->read_only && !resolution_save(&request, resolution, NULL, diagnostics)))
        return NULL;
    return resolution->project;
}
