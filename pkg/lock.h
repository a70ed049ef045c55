/* The lock, `toil.lock`: exactly which packages a project was resolved to. */
#ifndef TOIL_PKG_LOCK_H
#define TOIL_PKG_LOCK_H

#include "registry/dependency.h"

#define LOCK_FILE "toil.lock"

enum { LOCK_FORMAT = 1 };

typedef struct {
    const char *name;
    Version version;
    SourceKind kind;
    const char *url, *commit; /* of a git or registry package */
    const char *revision;     /* the "rev" that led to the commit, or NULL */
    const char *file;         /* of an archive, as its manifest wrote it */
    const char *hash;         /* of the file tree; NULL for a path dependency */
} LockedPackage;

/* A zeroed Lock is empty. */
typedef struct {
    VECTOR(LockedPackage) packages; /* sorted by name */
} Lock;

/* These return NULL after reporting what is wrong. A missing file is an empty lock. */
const Lock *lock_parse(Arena *arena, const char *path, Bytes contents, Diagnostics *diagnostics);
const Lock *lock_read(Arena *arena, const char *folder, Diagnostics *diagnostics);

Bytes lock_encode(Arena *arena, const Lock *lock);

void lock_sort(Lock *lock);
const LockedPackage *lock_find(const Lock *lock, const char *name);

typedef struct {
    const char *name;
    const LockedPackage *before, *after; /* one is NULL if it was added or removed */
} LockChange;

typedef VECTOR(LockChange) LockChanges;

LockChanges lock_changes(Arena *arena, const Lock *before, const Lock *after);
/* Such as "lists 1.0.0 -> 1.1.0", or "lists 1.0.0" if only one side has it. */
const char *describe_lock_change(Arena *arena, const LockChange *change);

#endif
