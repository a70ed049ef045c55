/* The sides of a comparison: from sources, packages and their history to releases, which
 * lib/compat/release.h compares. */
#ifndef TOIL_PKG_COMPAT_SIDE_H
#define TOIL_PKG_COMPAT_SIDE_H

#include "lib/compat/release.h"
#include "pkg/project.h"

/* One of a built project's packages. `signatures` is the folder that BuildResult names. */
bool release_of_package(Arena *arena, const Package *package, const char *signatures,
                        Surface *release, Diagnostics *diagnostics);

/* Compiles a project's interfaces, leaving nothing on disk, and gives the root package's release.
 * Its finder has the signatures of every package in the project. */
bool release_of_project(Arena *arena, const Project *project, RenderStyle style, Surface *release,
                        Diagnostics *diagnostics);

#endif
