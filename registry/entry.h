/* An entry of the index: all that a registry records of one published version. */
#ifndef TOIL_REGISTRY_ENTRY_H
#define TOIL_REGISTRY_ENTRY_H

#include "registry/dependency.h"

enum { INDEX_FORMAT = 1 };

typedef struct {
    const char *id;   /* package.Interface */
    const char *hash; /* the SHA-256 of the `.tsig` file */
} StoredSignature;

typedef struct {
    const char *name;
    Version version;
    const char *description, *license; /* may be NULL */
    const char *url, *commit;
    const char *hash; /* of the commit's file tree */
    Dependencies dependencies;
    Strings exports; /* interfaces' names */
    /* The exported interfaces, and those that they import, from this package or any but `std`. */
    VECTOR(StoredSignature) signatures;
} IndexEntry;

/* Returns NULL after reporting what is wrong. */
const IndexEntry *entry_parse(Arena *arena, const char *path, Bytes contents,
                              Diagnostics *diagnostics);
Bytes entry_encode(Arena *arena, const IndexEntry *entry);

#endif
