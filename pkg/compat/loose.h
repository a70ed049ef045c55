/* Single files as the sides of a comparison. */
#ifndef TOIL_PKG_COMPAT_LOOSE_H
#define TOIL_PKG_COMPAT_LOOSE_H

#include "lib/compat/release.h"
#include "pkg/project.h"

typedef struct {
    const char *path;
    Strings folders; /* to look in for signatures, after the file's own */
    const ProjectOptions *project_options;
    RenderStyle style;
} LooseFile;

/* The folder of the package that has this file among its interfaces, or NULL. */
const char *package_of_interface(Arena *arena, const char *path);

/* Compiles a `.toili` in memory as part of `package`, with those beside it that it imports. The
 * file may have any name, such as `old.toili`. A `.tsig` is compiled again, from its dump. */
bool release_of_interface(Arena *arena, const LooseFile *file, const char *package,
                          Surface *release, Diagnostics *diagnostics);

bool release_of_signature(Arena *arena, const LooseFile *file, Surface *release,
                          Diagnostics *diagnostics);

#endif
