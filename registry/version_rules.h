/* What a version number promises, and holding releases to it. */
#ifndef TOIL_REGISTRY_VERSION_RULES_H
#define TOIL_REGISTRY_VERSION_RULES_H

#include "registry/index.h"

/* The largest change that the step from `older` to `newer` may make. As in Cargo, 0.2.1 may add to
 * 0.2.0, and 0.3.0 may break it. A pre-release promises nothing to what follows it. */
Verdict verdict_allowed(const Version *older, const Version *newer);

typedef enum { AGAINST_EARLIER, AGAINST_ALL } RuleScope;

/* Compares a release with the published ones of its series, since two small steps need not be small
 * when taken together. Returns false after reporting the changes that its version does not allow,
 * and the version that would. */
bool check_version_rules(const Registry *registry, const Surface *release, const Version *version,
                         RuleScope scope);

#endif
