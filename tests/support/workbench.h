/* Compiling texts in memory, for unit tests. */
#ifndef TOIL_TESTS_WORKBENCH_H
#define TOIL_TESTS_WORKBENCH_H

#include "lib/compat/release.h"

/* Start one as `(Workbench){.arena = arena}`. */
typedef struct {
    Arena *arena;
    ReleaseFiles signatures; /* of the interfaces so far; a later one replaces an earlier */
    const char *errors;      /* of the last compilation, rendered */
} Workbench;

/* `file` is `Name.toili` or `Name.toil`. The result has no data if the text does not compile. */
Bytes workbench_compile(Workbench *bench, const char *file, const char *text);

SignatureFinder workbench_finder(const Workbench *bench);
Catalog *workbench_catalog(const Workbench *bench, Diagnostics *diagnostics);
/* NULL if it cannot be loaded. */
const Signature *workbench_load(Catalog *catalog, const char *name);
/* With one interface exported. */
Surface workbench_surface(const Workbench *bench, const char *name);

const char *rendered(const Diagnostics *diagnostics);

#endif
