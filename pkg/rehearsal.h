/* Trying other versions of a project's dependencies, in scratch folders. */
#ifndef TOIL_PKG_REHEARSAL_H
#define TOIL_PKG_REHEARSAL_H

#include "lib/compat/release.h"
#include "pkg/build/build.h"
#include "pkg/resolve/resolve.h"

/* Start one as `(Rehearsal){.cache = cache, .project = project}`. One that is given another project
 * goes on in the same folder, and compiles only what differs. */
typedef struct {
    Cache *cache;
    const Project *project;
    RenderStyle style;
    const char *folder;
    const char *signatures;
    const char *messages; /* all that the last build had to say */
} Rehearsal;

/* Whether the project builds as far as the goal. */
bool rehearsal_build(Rehearsal *rehearsal, BuildGoal goal);

/* Compares one package's releases in two projects. False, with the reason in the messages of the
 * rehearsal at fault, if either's interfaces do not compile. */
bool rehearsal_compare(Rehearsal *before, Rehearsal *after, const char *name,
                       Comparison *comparison);

/* Resolves the project as its lock has it, whatever has since happened to its manifest's ranges. */
const Resolution *resolve_as_locked(Request request, Diagnostics *diagnostics);

/* Replaces the range of one of the request's own dependencies, if it has one of that name. */
void request_set_range(Request *request, const char *name, const char *sign,
                       const Version *version);

#endif
