/* Where packages come from: the solver's provider, over registries, git, folders and archives.
 * Functions that return false or NULL have reported why. */
#ifndef TOIL_PKG_RESOLVE_SOURCES_H
#define TOIL_PKG_RESOLVE_SOURCES_H

#include "lib/base/map.h"
#include "pkg/resolve/resolve.h"
#include "registry/index.h"
#include "registry/mirror.h"

/* One version's files. What is not yet known is NULL. */
typedef struct Contents {
    const char *url, *commit;
    const char *hash;
    const char *voucher; /* what the commit and hash were taken from, if not from the tree itself */
    const char *folder;
    const char *boundary; /* the folder that its paths must stay in; NULL for the user's own */
    const Manifest *manifest;
} Contents;

typedef struct {
    Offer offer;
    Dependency dependency; /* the first that asked for it */
    const char *address;   /* a repository's URL, or a folder */
    const LockedPackage *locked;
    bool is_yanked; /* the locked version is */
} Supplier;

typedef struct {
    Arena *arena;
    Cache *cache;
    const Request *request;
    Diagnostics *diagnostics;
    /* A locked package offers only its locked version, which needs no network once it is cached. */
    bool trusts_lock;
    bool has_prefetched;
    Registry *registry;
    NameTable keys;
    Map suppliers;
    Supplier *root;
} Sources;

static inline Supplier *supplier_of(Offer *offer)
{
    return (Supplier *)offer;
}

/* Says that --locked forbids the change that the lock needs. */
Diagnostic *report_stale_lock(Diagnostics *diagnostics, Span span, const char *reason);

/* suppliers.c: which source a dependency means. */

/* Forgets all suppliers but the root's, which it returns. */
Supplier *start_suppliers(Sources *sources);
/* Turns a candidate's dependencies into its requirements, or into a defect. */
bool require_all(Sources *sources, Supplier *owner, Candidate *candidate,
                 Dependencies dependencies);
bool is_renewed(const Sources *sources, const char *name);
/* Where a relative path in the root's manifest or lock starts from. */
const char *home_folder(const Request *request);

/* offers.c: a source's versions, and their requirements. */

Provider provider_of(Sources *sources);
Candidate *add_candidate(Sources *sources, Supplier *supplier, Version version, Contents contents);

/* contents.c: getting a version's files. */

/* The mirror that the candidate's commit comes from, with its tag pinned to that commit. */
Mirror *pinned_mirror(Sources *sources, const Supplier *supplier, const Candidate *candidate);
Mirror *locked_mirror(Sources *sources, const LockedPackage *locked, const char *url);
Diagnostic *report_fetch_failure(Sources *sources, const Supplier *supplier, const Mirror *mirror,
                                 const char *problem);
/* Whether its files can be had with no network. */
bool is_at_hand(Sources *sources, const Supplier *supplier, const Candidate *candidate);
/* Puts its files in the cache, checks them, and reads its manifest. */
bool unpack_candidate(Sources *sources, const Supplier *supplier, Candidate *candidate);
bool unpack_archive(Sources *sources, const Dependency *dependency, const char *path,
                    Contents *contents);

#endif
