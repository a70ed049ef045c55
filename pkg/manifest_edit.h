/* Changing a manifest's dependencies as text, so that its order and layout stay as they were. */
#ifndef TOIL_PKG_MANIFEST_EDIT_H
#define TOIL_PKG_MANIFEST_EDIT_H

#include "pkg/manifest.h"

/* Each returns the new contents of the file. */

/* Adds it after the others, or replaces the one of its name. */
Bytes manifest_with_dependency(Arena *arena, const Manifest *manifest,
                               const Dependency *dependency);
/* Changes only the range of a dependency that it has. */
Bytes manifest_with_range(Arena *arena, const Manifest *manifest, const char *name,
                          const char *range);
Bytes manifest_without_dependency(Arena *arena, const Manifest *manifest, const char *name);

#endif
