/* Reading a registry: a git repository that holds
 *
 *     registry.json                   the format's version
 *     packages/NAME/VERSION.json      an entry, which never changes
 *     packages/NAME/VERSION.yanked    present while that version is yanked
 *     signatures/XX/SHA256.tsig       each signature, once */
#ifndef TOIL_REGISTRY_INDEX_H
#define TOIL_REGISTRY_INDEX_H

#include "lib/compat/release.h"
#include "registry/cache.h"
#include "registry/entry.h"
#include "registry/git.h"

#define REGISTRY_FILE "registry.json"
#define PACKAGES_FOLDER "packages"
#define ENTRY_SUFFIX ".json"
#define YANKED_SUFFIX ".yanked"

/* The index as it stood at one commit. It lasts as long as the cache that it was opened through. */
typedef struct {
    Arena *arena;
    const char *url; /* fit to be shown */
    const Repository *repository;
    const char *commit;    /* NULL in an empty repository, which is an empty registry */
    struct Mirror *mirror; /* NULL if it was opened in place */
    Diagnostics *diagnostics;
    bool is_default; /* it is the local one, since none was named */
} Registry;

typedef struct {
    Version version;
    bool is_yanked;
} Listing;

typedef VECTOR(Listing) Listings;

/* Fetches the index, unless the cache is offline or has just done so. A NULL `url` stands for the
 * local registry in TOIL_HOME, which is made on first use. Returns NULL after reporting why not. */
Registry *registry_open(Cache *cache, const char *url, Diagnostics *diagnostics);
/* Reads an index in place, at any commit. */
Registry *registry_open_at(const Repository *repository, const char *commit, const char *url,
                           Diagnostics *diagnostics);

/* The packages' names, sorted. */
Strings registry_packages(const Registry *registry);
/* Oldest first; none if there is no such package. */
Listings registry_versions(const Registry *registry, const char *name);
/* The one of equal precedence, or NULL. */
const Listing *find_listing(Listings listings, const Version *version);
/* The newest that is not yanked, and not a pre-release unless all are; NULL if there is none. */
const Listing *newest_listing(Listings listings);
/* Returns NULL after reporting that the entry is missing or wrong. */
const IndexEntry *registry_entry(const Registry *registry, const char *name,
                                 const Version *version);

/* Reads a signature and checks its hash. Returns false after reporting what is wrong. */
bool registry_signature(const Registry *registry, const IndexEntry *entry,
                        const StoredSignature *stored, SignatureFile *file);
/* Finds the release's stored signatures, and then those of the standard library. */
SignatureFinder registry_finder(const Registry *registry, const IndexEntry *entry);

/* The entry as one side of a comparison. */
Surface registry_surface(const Registry *registry, const IndexEntry *entry);

/* The branch that holds the index: `main`, or else `master`, or else the first; NULL if none. */
const GitRef *registry_branch(GitRefs refs);

/* Paths in the index, and how to name one in a message. */
const char *entry_path(Arena *arena, const char *name, const Version *version, const char *suffix);
const char *stored_signature_path(Arena *arena, const char *hash);
const char *registry_shown_path(const Registry *registry, const char *path);

#endif
