/* The manifest, `toil.json`. */
#ifndef TOIL_PKG_MANIFEST_H
#define TOIL_PKG_MANIFEST_H

#include "registry/dependency.h"

#define MANIFEST_FILE "toil.json"

typedef struct Manifest {
    const char *path;
    Bytes contents;
    const Json *json;
    const char *name;
    Version version;
    const char *description, *license, *repository, *registry; /* each may be NULL */
    bool loom;
    bool exports_all;
    Strings exports;
    Strings libraries;
    Dependencies dependencies; /* as written */
} Manifest;

/* These return NULL after reporting every error. */
const Manifest *manifest_parse(Arena *arena, const char *path, Bytes contents,
                               Diagnostics *diagnostics);
const Manifest *manifest_read(Arena *arena, const char *folder, Diagnostics *diagnostics);

/* Returns NULL, or why `import name.X` could not reach a package of this name. */
const char *manifest_name_problem(const char *name);

/* The dependency of that name, or NULL. */
const Dependency *manifest_dependency(const Manifest *manifest, const char *name);

#endif
