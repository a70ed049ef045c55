/* A package with all its dependencies resolved and on disk. */
#ifndef TOIL_PKG_PROJECT_H
#define TOIL_PKG_PROJECT_H

#include "pkg/alias.h"

typedef struct Package {
    const char *name, *version;
    const char *folder;
    bool loom;
    bool exports_all;
    Strings exports;
    Strings libraries; /* C libraries to link: the manifest's "link" */
    bool is_local;     /* the root or a path dependency, whose warnings are worth showing */
    /* It holds `signatures/Name.tsig` and `objects/Name.tobj`, and nothing is compiled. */
    bool is_binary;
    VECTOR(const struct Package *) dependencies; /* the direct ones */
    const struct Manifest *manifest;
} Package;

typedef struct {
    const Package *root;
    VECTOR(const Package *) packages; /* each after its dependencies, so the root is last */
    Alias alias;                      /* if the root is a copy */
} Project;

typedef struct {
    bool locked;          /* fail rather than change `toil.lock` */
    bool offline;         /* fail rather than use the network */
    bool read_only;       /* resolve, but do not write `toil.lock` */
    const char *registry; /* from --registry, or NULL */
} ProjectOptions;

/* The nearest folder at or above `start` that holds a `toil.json`, or NULL. */
const char *project_find(Arena *arena, const char *start);

/* Reads the manifest and lock in `folder`, resolves and fetches what is missing, and brings the
 * lock up to date. Returns NULL after reporting why not. */
const Project *project_open(Arena *arena, const char *folder, const ProjectOptions *options,
                            Diagnostics *diagnostics);

#endif
