/* Building a project: in parallel, and only what has changed. */
#ifndef TOIL_PKG_BUILD_BUILD_H
#define TOIL_PKG_BUILD_BUILD_H

#include "pkg/project.h"

typedef enum {
    GOAL_SIGNATURES, /* every package's interfaces */
    GOAL_OBJECTS,    /* and their modules */
    GOAL_CHECK,      /* and the root's programs and tests, with the link check but no native code */
    GOAL_PROGRAMS,   /* executables for `programs/` */
    GOAL_TESTS,      /* executables for `tests/` */
} BuildGoal;

typedef enum { PROGRESS_NONE, PROGRESS_PACKAGES, PROGRESS_FILES } BuildProgress;

typedef struct {
    BuildGoal goal;
    const char *only; /* the one program, or part of the tests' names, to build; NULL for all */
    bool release;
    bool loom;          /* holds the root package to LOOM's rules, whatever its manifest says */
    unsigned jobs;      /* 0 for one per processor */
    const char *folder; /* where the results go; NULL for `build` in the root package */
    const char *native_cache; /* the linker's; NULL for one in `folder` */
    BuildProgress progress;
    RenderStyle style;
    Buffer *messages; /* takes the units' rendered diagnostics; NULL sends them to standard error */
} BuildOptions;

typedef struct {
    const char *signatures; /* a folder that holds `package/Name.tsig` for every package */
    Strings root_objects;   /* the paths of the root package's modules' objects */
    Strings executables;
    uint32_t compiled_count, linked_count; /* of the work that this build had to do */
} BuildResult;

/* Errors in units go where `messages` says, and all others to `diagnostics`. */
bool build_project(Arena *arena, const Project *project, const BuildOptions *options,
                   BuildResult *result, Diagnostics *diagnostics);

/* Builds one program, and what it needs of the interfaces and modules beside it. The options name a
 * folder, and their goal is GOAL_PROGRAMS. */
bool build_file(Arena *arena, const char *path, const BuildOptions *options, BuildResult *result,
                Diagnostics *diagnostics);

/* Removes a folder of results, once no build is using it. */
bool build_remove(Arena *arena, const char *folder, Diagnostics *diagnostics);

#endif
