/* Listing the versions that a registry or a repository offers, and reading what each requires. */
#include "lib/base/suggest.h"
#include "pkg/resolve/sources.h"
#include "pkg/snapshot.h"

#include <stdlib.h>
#include <string.h>

enum { SHORTEST_COMMIT_PREFIX = 4 };

Candidate *add_candidate(Sources *sources, Supplier *supplier, Version version, Contents contents)
{
    Offer *offer = &supplier->offer;
    PUSH(sources->arena, &offer->candidates,
         (Candidate){.version = version,
                     .contents = arena_copy(sources->arena, &contents, sizeof contents)});
    return &offer->candidates.items[offer->candidates.count - 1];
}

static Candidate *find_candidate(const Offer *offer, const Version *version)
{
    EACH (candidate, offer->candidates)
        if (strcmp(candidate->version.text, version->text) == 0)
            return candidate;
    return NULL;
}

static int compare_candidates(const void *left, const void *right)
{
    const Version *first = &((const Candidate *)left)->version;
    const Version *second = &((const Candidate *)right)->version;
    int order = version_compare(first, second);
    return order != 0 ? order : strcmp(first->text, second->text);
}

/* The locked version stays on offer even if it has been yanked, or its tag deleted. */
static void offer_locked(Sources *sources, Supplier *supplier)
{
    const LockedPackage *locked = supplier->locked;
    Candidate *candidate = find_candidate(&supplier->offer, &locked->version);
    if (!candidate)
        candidate = add_candidate(sources, supplier, locked->version, (Contents){0});
    candidate->is_read = false;
    candidate->defect = NULL;
    *candidate->contents = (Contents){.url = supplier->address ? supplier->address : locked->url,
                                      .commit = locked->commit,
                                      .hash = locked->hash,
                                      .voucher = LOCK_FILE};
}

static bool check_entry_against_lock(Sources *sources, const Supplier *supplier,
                                     const Listing *listing)
{
    const LockedPackage *locked = supplier->locked;
    const IndexEntry *entry = registry_entry(sources->registry, locked->name, &listing->version);
    if (!entry || strcmp(entry->hash, locked->hash) == 0)
        return entry != NULL;
    add_help(report_error(sources->diagnostics, supplier->dependency.span,
                          "the registry `%s` and " LOCK_FILE " give different hashes for %s %s",
                          sources->registry->url, locked->name, locked->version.text),
             "a published version must never change; if this is another registry, delete %s "
             "from " LOCK_FILE,
             locked->name);
    return false;
}

static const char *describe_absence(const Registry *registry, const char *name)
{
    Suggestion suggestion = {.word = name};
    Strings names = registry_packages(registry);
    EACH (other, names)
        suggestion_offer(&suggestion, *other);
    const char *absence =
        arena_printf(registry->arena, "which is not in the registry `%s`", registry->url);
    if (suggestion.best)
        return arena_printf(registry->arena, "%s (did you mean `%s`?)", absence, suggestion.best);
    if (registry->is_default)
        return arena_printf(registry->arena,
                            "%s (that is the local one; --registry or TOIL_REGISTRY names another)",
                            absence);
    return absence;
}

static bool list_registry(Sources *sources, Supplier *supplier)
{
    const Request *request = sources->request;
    if (!sources->registry)
        sources->registry =
            registry_open(sources->cache,
                          chosen_registry_url(sources->arena, request->manifest,
                                              home_folder(request), &request->options),
                          sources->diagnostics);
    if (!sources->registry)
        return false;
    Listings listings = registry_versions(sources->registry, supplier->offer.name);
    EACH (listing, listings) {
        Candidate *candidate = add_candidate(sources, supplier, listing->version, (Contents){0});
        candidate->is_read = listing->is_yanked;
        candidate->defect = listing->is_yanked ? "has been yanked" : NULL;
    }
    if (listings.count == 0)
        supplier->offer.absence = describe_absence(sources->registry, supplier->offer.name);
    const Listing *listed =
        supplier->locked ? find_listing(listings, &supplier->locked->version) : NULL;
    supplier->is_yanked = listed && listed->is_yanked;
    return !listed || check_entry_against_lock(sources, supplier, listed);
}

/* Reads the manifest at the candidate's commit. One that is wrong only rules out that version. */
static const char *read_remote_manifest(Sources *sources, const Supplier *supplier,
                                        Contents *contents)
{
    Arena *arena = sources->arena;
    const Mirror *mirror = mirror_of(sources->cache, contents->url);
    Bytes text;
    if (!repository_read_file(&mirror->repository, contents->commit, MANIFEST_FILE, &text))
        return "has no " MANIFEST_FILE;
    const char *path = arena_printf(arena, "%s@%.*s/" MANIFEST_FILE, supplier->offer.name,
                                    SHORT_HASH_DIGITS, contents->commit);
    Diagnostics errors = {.arena = arena};
    contents->manifest = manifest_parse(arena, path, text, &errors);
    if (!contents->manifest)
        return arena_printf(arena, "has an invalid " MANIFEST_FILE " (%s)",
                            errors.list.items[0]->message);
    if (strcmp(contents->manifest->name, supplier->offer.name) != 0)
        return arena_printf(arena, "is named `%s` in its " MANIFEST_FILE, contents->manifest->name);
    return NULL;
}

static const char *find_revision(Arena *arena, const Mirror *mirror, const char *revision)
{
    static const char *const prefixes[] = {BRANCH_PREFIX, TAG_PREFIX, ""};
    for (size_t index = 0; index < COUNT_OF(prefixes); index++) {
        const char *name = arena_printf(arena, "%s%s", prefixes[index], revision);
        if (ref_commit(mirror->refs, name))
            return ref_commit(mirror->refs, name);
    }
    size_t digits = strspn(revision, HEX_DIGITS "ABCDEF");
    return digits >= SHORTEST_COMMIT_PREFIX && !revision[digits]
               ? repository_resolve(&mirror->repository, revision)
               : NULL;
}

static bool list_revision(Sources *sources, Supplier *supplier, const Mirror *mirror)
{
    Arena *arena = sources->arena;
    const char *revision = supplier->dependency.revision;
    Contents contents = {.url = supplier->address,
                         .commit = find_revision(arena, mirror, revision)};
    if (!contents.commit) {
        report_fetch_failure(sources, supplier, mirror,
                             arena_printf(arena, "it has no branch, tag or commit `%s`", revision));
        return false;
    }
    const char *defect = read_remote_manifest(sources, supplier, &contents);
    if (defect)
        report_fetch_failure(sources, supplier, mirror,
                             arena_printf(arena, "at `%s` it %s", revision, defect));
    else
        add_candidate(sources, supplier, contents.manifest->version, contents);
    return !defect;
}

static bool list_repository(Sources *sources, Supplier *supplier)
{
    const Mirror *mirror = mirror_of(sources->cache, supplier->address);
    const char *problem = mirror->failure;
    if (!problem && !mirror->repository.git && (!supplier->locked || supplier->dependency.revision))
        problem = OFFLINE_PROBLEM;
    if (problem) {
        report_fetch_failure(sources, supplier, mirror, problem);
        return false;
    }
    if (supplier->dependency.revision)
        return list_revision(sources, supplier, mirror);
    EACH (ref, mirror->refs) {
        Version version;
        if (starts_with(ref->name, TAG_PREFIX) &&
            version_of_tag(sources->arena, ref->name + strlen(TAG_PREFIX), &version))
            add_candidate(sources, supplier, version,
                          (Contents){.url = supplier->address, .commit = ref->commit});
    }
    supplier->offer.absence =
        arena_printf(sources->arena,
                     "but %s has no tag like v1.0.0 (\"rev\" can name a branch or commit instead)",
                     supplier->offer.place);
    return true;
}

/* A "rev" stays at its locked commit until it is upgraded, as a version does where it can. */
static bool is_settled(const Sources *sources, const Supplier *supplier)
{
    return supplier->locked && !is_renewed(sources, supplier->offer.name) &&
           (sources->trusts_lock || supplier->dependency.revision);
}

static void choose_favourite(Sources *sources, Supplier *supplier)
{
    const Request *request = sources->request;
    Offer *offer = &supplier->offer;
    bool is_wished = request->wished_name && strcmp(request->wished_name, offer->name) == 0;
    offer->is_urgent = is_wished || is_renewed(sources, offer->name);
    if (is_wished)
        offer->preferred = find_candidate(offer, request->wished_version);
    else if (supplier->locked && !offer->is_urgent)
        offer->preferred = find_candidate(offer, &supplier->locked->version);
}

static bool list_supplier(Sources *sources, Supplier *supplier)
{
    Offer *offer = &supplier->offer;
    bool is_fixed = is_settled(sources, supplier);
    if (!is_fixed && !(supplier->address ? list_repository : list_registry)(sources, supplier))
        return false;
    if (is_fixed || (supplier->locked && !supplier->dependency.revision))
        offer_locked(sources, supplier);
    if (is_fixed && sources->trusts_lock)
        offer->place = LOCK_FILE;
    if (offer->candidates.count > 1)
        qsort(offer->candidates.items, offer->candidates.count, sizeof(Candidate),
              compare_candidates);
    choose_favourite(sources, supplier);
    offer->is_listed = true;
    return true;
}

static bool list_offers(void *context, Requirements wanted)
{
    Sources *sources = context;
    Mirrors mirrors = {0};
    EACH (requirement, wanted) {
        const Supplier *supplier = supplier_of(requirement->offer);
        const LockedPackage *locked = supplier->locked;
        if (supplier->offer.is_listed || is_settled(sources, supplier))
            continue;
        if (!locked && sources->request->options.locked) {
            report_stale_lock(sources->diagnostics, requirement->span,
                              arena_printf(sources->arena, "it does not have %s from %s",
                                           supplier->offer.name, supplier->offer.place));
            return false;
        }
        if (supplier->address)
            PUSH(sources->arena, &mirrors,
                 locked ? locked_mirror(sources, locked, supplier->address)
                        : mirror_of(sources->cache, supplier->address));
    }
    mirrors_update(mirrors);
    EACH (requirement, wanted)
        if (!requirement->offer->is_listed &&
            !list_supplier(sources, supplier_of(requirement->offer)))
            return false;
    return true;
}

static bool read_entry(Sources *sources, Supplier *supplier, Candidate *candidate)
{
    const IndexEntry *entry =
        registry_entry(sources->registry, supplier->offer.name, &candidate->version);
    if (!entry)
        return false;
    *candidate->contents = (Contents){
        .url = entry->url, .commit = entry->commit, .hash = entry->hash, .voucher = "the registry"};
    if (!sources->cache->offline || is_at_hand(sources, supplier, candidate))
        return require_all(sources, supplier, candidate, entry->dependencies);
    candidate->defect = "is not in the cache (--offline forbids fetching it)";
    return true;
}

static bool read_candidate(void *context, Offer *offer, Candidate *candidate)
{
    Sources *sources = context;
    Supplier *supplier = supplier_of(offer);
    Contents *contents = candidate->contents;
    if (supplier->dependency.kind == FROM_REGISTRY && !contents->commit)
        return read_entry(sources, supplier, candidate);
    if (contents->hash && !unpack_candidate(sources, supplier, candidate))
        return false;
    if (!contents->manifest &&
        (candidate->defect = read_remote_manifest(sources, supplier, contents)))
        return true;
    return require_all(sources, supplier, candidate, contents->manifest->dependencies);
}

Provider provider_of(Sources *sources)
{
    return (Provider){list_offers, read_candidate, sources};
}
