/* The page of a package's versions, with what each depends on and what it changed. */
#ifndef TOIL_REGISTRY_SITE_HISTORY_H
#define TOIL_REGISTRY_SITE_HISTORY_H

#include "registry/site/page.h"
#include "registry/site/site.h"

typedef struct {
    const IndexEntry *entry;
    const char *folder; /* of its pages */
    bool is_yanked;
    bool has_pages; /* it does not if a signature is damaged */
} Release;

typedef struct {
    const char *name;
    const char *path;         /* of this page */
    VECTOR(Release) releases; /* oldest first, and at least one */
    const Release *current;   /* the one that `toil add` would take, or else the last */
} History;

/* A registry's packages. */
typedef struct {
    const Registry *registry;
    NameTable names;
    VECTOR(History *) list;
    Map by_name;
} Histories;

const History *find_history(Histories *histories, const char *name);

/* The same registry, but what is read from it goes into `arena`. */
const Registry *registry_in(Arena *arena, const Registry *registry);

PackageSummary summary_of(const IndexEntry *entry);

void write_history(Site *site, Histories *histories, const History *history);

#endif
