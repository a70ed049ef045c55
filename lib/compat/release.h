/* Comparing two releases of a package by the compatibility rule, and telling what changed. */
#ifndef TOIL_COMPAT_RELEASE_H
#define TOIL_COMPAT_RELEASE_H

#include "lib/format/catalog.h"
#include "lib/types/compatibility.h"

/* What clients can see of a release. */
typedef struct {
    const char *package;
    Strings exports; /* the names of the interfaces that count */
    /* Finds those, and the private, dependencies' and standard interfaces that they lead to. */
    SignatureFinder finder;
} Surface;

/* A program that compiles against the old release and not against the new. */
typedef struct {
    const char *path;    /* NULL if there is none... */
    const char *absence; /* ...and then why, unless none was asked for */
    const char *error;   /* what the compiler says of it against the new release */
} Witness;

typedef struct Change {
    ItemName item; /* its name is NULL when a whole interface came or went */
    Verdict verdict;
    ItemChange detail;
    const Item *old, *new; /* either may be NULL */
    /* For an item that is not exported: an exported one through which clients meet it. */
    ItemName through;
    /* The items that differ because this type does, and have no Change of their own. */
    ItemNames affected;
    const struct Change *example; /* how one of those changed, with this verdict; or NULL */
    const Name *successor;        /* for a removed value: one that was added with its type */
    Witness witness;
} Change;

typedef VECTOR(Change *) Changes;

typedef struct {
    Verdict verdict;
    Changes changes; /* the major ones first, and then by interface and name */
    Surface old, new;
    TypeStore *store;
    Catalog *old_world, *new_world;
} Comparison;

bool release_exports(const Surface *release, const Name *id);

/* Returns false, with no verdict, after reporting a signature that is missing or unreadable. */
bool compare_releases(Arena *arena, const Surface *old, const Surface *new, Comparison *comparison,
                      Diagnostics *diagnostics);

typedef struct {
    const char *package, *name;
    Bytes contents;
} ReleaseFile;

typedef VECTOR(ReleaseFile) ReleaseFiles;

/* The signatures to keep so that a release can be compared later: its exports, and all that they
 * import, directly or not, from any package but the standard library. */
bool release_files(Arena *arena, const Surface *release, ReleaseFiles *files,
                   Diagnostics *diagnostics);

/* Looks among such files, and then in the standard library. */
SignatureFinder finder_for_files(Arena *arena, ReleaseFiles files);

#endif
