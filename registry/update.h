/* Making a registry, and committing changes to one. */
#ifndef TOIL_REGISTRY_UPDATE_H
#define TOIL_REGISTRY_UPDATE_H

#include "registry/index.h"

typedef struct {
    const char *message; /* NULL if nothing needs to change */
    VECTOR(TreeFile) written;
    Strings removed;
} IndexChange;

/* Makes an empty registry in an empty folder. Returns NULL, or why not. */
const char *registry_create(Arena *arena, const char *folder);

/* Decides the change to make to the index as it now stands. Returns false after reporting why there
 * must be none. */
typedef bool ChangePlanner(void *context, const Registry *registry, IndexChange *change);

/* Commits and pushes the planned change. When someone else's lands first, it plans again on top of
 * that, so that both land and every rule still holds. Returns false after reporting why not. */
bool registry_update(Registry *registry, ChangePlanner *plan, void *context);

#endif
