/* Adding versions to a registry, and yanking them. Each returns false after reporting why not. */
#ifndef TOIL_REGISTRY_PUBLISH_H
#define TOIL_REGISTRY_PUBLISH_H

#include "registry/index.h"

/* Whether the name and version are free. */
bool registry_has_room(const Registry *registry, const char *name, const Version *version);

/* Adds an entry, whose exports and signatures it takes from the release, if the version is free and
 * keeps the rules. */
bool registry_publish(Registry *registry, IndexEntry entry, const Surface *release);

bool registry_yank(Registry *registry, const char *name, const Version *version, bool is_yanked);

#endif
