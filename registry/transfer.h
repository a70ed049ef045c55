/* Fetching and pushing. Each transfer runs in a child process, since libgit2 has no timeouts. */
#ifndef TOIL_REGISTRY_TRANSFER_H
#define TOIL_REGISTRY_TRANSFER_H

#include "registry/cache.h"

typedef struct {
    const char *folder; /* the local repository */
    const char *url;
    const char *pushed; /* the reference to push, never by force; NULL to fetch branches and tags */
    const char *failure; /* set if it fails, and free of credentials */
} Transfer;

/* Runs them in parallel. One that is silent for $TOIL_TIMEOUT seconds fails. */
void transfers_run(const Cache *cache, Transfer *transfers, uint32_t count);

/* Pushes one reference. Returns NULL, or why not. */
const char *push_reference(const Cache *cache, const char *folder, const char *url,
                           const char *name);

#endif
