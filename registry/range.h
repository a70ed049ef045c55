/* Ranges of versions, with Cargo's syntax and meaning. */
#ifndef TOIL_REGISTRY_RANGE_H
#define TOIL_REGISTRY_RANGE_H

#include "lib/base/vector.h"
#include "registry/version.h"

typedef enum {
    BOUND_CARET,
    BOUND_TILDE,
    BOUND_EQUAL, /* `1.*` is `=1`, and `*` an equality of no parts */
    BOUND_ABOVE,
    BOUND_AT_LEAST,
    BOUND_BELOW,
    BOUND_AT_MOST,
} BoundKind;

typedef struct {
    BoundKind kind;
    unsigned count; /* how many of the version's parts were written */
    Version version;
} VersionBound;

/* A zeroed Range holds every version, pre-releases too. */
typedef struct {
    const char *text;
    VECTOR(VersionBound) bounds;
} Range;

/* Returns NULL, or what is wrong with the text. */
const char *range_parse(Arena *arena, const char *text, Range *range);

/* A pre-release is in a range only if a bound names a pre-release of the same three numbers. */
bool range_contains(const Range *range, const Version *version);

#endif
