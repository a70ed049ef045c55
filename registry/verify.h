/* Checking a registry, for its host to run as a hook or in CI. */
#ifndef TOIL_REGISTRY_VERIFY_H
#define TOIL_REGISTRY_VERIFY_H

#include "registry/index.h"

/* Checks that no entry or signature has ever changed, that signatures have their hashes, that
 * versions keep the rules and, unless the cache is offline, that each package's repository holds
 * what its entry says. With `since`, a commit, it checks only what has happened after that.
 * Reports every fault to the registry's diagnostics, and returns how many versions it checked. */
uint32_t registry_verify(const Registry *registry, Cache *cache, const char *since);

/* Lets a repository see the objects of the push that a hook is being asked about, which git keeps
 * apart until the hook agrees. */
void admit_incoming_objects(const Repository *repository);

#endif
