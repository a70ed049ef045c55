/* Versions, as SemVer 2.0.0 defines them. */
#ifndef TOIL_REGISTRY_VERSION_H
#define TOIL_REGISTRY_VERSION_H

#include "lib/base/arena.h"

enum { MAJOR, MINOR, PATCH, VERSION_PARTS };
enum { VERSION_LENGTH_LIMIT = 128 };

typedef struct {
    uint64_t parts[VERSION_PARTS];
    const char *prerelease; /* what follows `-`, or NULL */
    const char *text;
} Version;

/* Returns NULL, or what is wrong with the text. */
const char *version_parse(Arena *arena, const char *text, Version *version);

/* Reads as much of a version as stands at `*cursor`, such as the `1.2` of `1.2.*`, and moves past
 * it. Returns NULL and the number of parts, or what is wrong. */
const char *version_scan(Arena *arena, const char **cursor, Version *version, unsigned *count);

/* Whether `tag` is `v` and a version. */
bool version_of_tag(Arena *arena, const char *tag, Version *version);

/* Orders by precedence, like strcmp. Build metadata does not count. */
int version_compare(const Version *left, const Version *right);
/* The same, by the first `count` numbers alone. */
int version_compare_parts(const Version *left, const Version *right, unsigned count);

/* The part that a breaking change must raise: the first that is not zero, as in Cargo. */
unsigned version_breaking_part(const Version *version);
/* Whether the two promise to be compatible: they agree up to and including that part. */
bool version_same_series(const Version *left, const Version *right);
/* Raises one part and zeroes those after it. */
Version version_raise(Arena *arena, const Version *version, unsigned part);

#endif
