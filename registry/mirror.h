/* The cache's copies of remote repositories.
 *
 * A fetch goes into a staged repository that borrows the mirror's objects. The mirror takes the new
 * packs and references only once the fetch is whole and no pinned tag has moved. */
#ifndef TOIL_REGISTRY_MIRROR_H
#define TOIL_REGISTRY_MIRROR_H

#include "registry/cache.h"
#include "registry/git.h"

#define OFFLINE_PROBLEM "it is not in the cache, and --offline forbids fetching it"

typedef struct Mirror {
    Cache *cache;
    const char *url;   /* may hold credentials */
    const char *shown; /* does not */
    const char *folder;
    Repository repository; /* zeroed if nothing has been fetched, or what was is damaged */
    GitRefs refs;
    GitRefs pins;
    Strings moved_tags;  /* those that the last fetch found at another commit than before */
    bool is_fresh;       /* this process has tried to fetch it */
    const char *failure; /* why that failed */
    bool has_broken_pin; /* the failure is that a pinned tag has moved */
} Mirror;

typedef VECTOR(Mirror *) Mirrors;

/* The mirror of an absolute address, as it is now. It uses no network. */
Mirror *mirror_of(Cache *cache, const char *url);

/* Makes it a failure for the remote to have the tag at any other commit. */
void mirror_pin(Mirror *mirror, const char *tag, const char *commit);

/* Fetches, in parallel, those that are not fresh; none if the cache is offline. */
void mirrors_update(Mirrors mirrors);
/* The same for one. Returns its failure. */
const char *mirror_update(Mirror *mirror);
/* Fetches it even if it is fresh, or the cache offline. */
const char *mirror_refresh(Mirror *mirror);

bool mirror_has_commit(const Mirror *mirror, const char *commit);
/* Reads a commit's files, fetching the commit if need be. Returns NULL, or why it cannot. */
const char *mirror_read_tree(Mirror *mirror, const char *commit, FileTree *tree);

/* A staged bare repository that borrows the mirror's objects, or NULL with errno set. */
const char *mirror_stage(const Mirror *mirror);
/* Lays out an empty bare repository whose branch is `main`. */
bool make_bare_repository(Arena *arena, const char *folder);

#endif
