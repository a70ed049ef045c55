/* Opening a registry, and reading its packages, entries and signatures. */
#include "registry/index.h"

#include "lib/base/file.h"
#include "registry/mirror.h"
#include "registry/update.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *entry_path(Arena *arena, const char *name, const Version *version, const char *suffix)
{
    return arena_printf(arena, PACKAGES_FOLDER "/%s/%s%s", name, version->text, suffix);
}

const char *stored_signature_path(Arena *arena, const char *hash)
{
    return arena_printf(arena, "signatures/%.2s/%s.tsig", hash, hash);
}

const char *registry_shown_path(const Registry *registry, const char *path)
{
    return arena_printf(registry->arena, "%s/%s", registry->url, path);
}

const GitRef *registry_branch(GitRefs refs)
{
    const GitRef *first = NULL, *master = NULL;
    EACH (ref, refs) {
        if (strcmp(ref->name, BRANCH_PREFIX "main") == 0)
            return ref;
        if (strcmp(ref->name, BRANCH_PREFIX "master") == 0)
            master = ref;
        if (!first && starts_with(ref->name, BRANCH_PREFIX))
            first = ref;
    }
    return master ? master : first;
}

static bool check_format(const Registry *registry)
{
    Bytes contents;
    if (!repository_read_file(registry->repository, registry->commit, REGISTRY_FILE, &contents)) {
        add_help(report_failure(registry->diagnostics, NULL,
                                "`%s` is not a registry: it has no " REGISTRY_FILE, registry->url),
                 "`toil registry init DIR` makes one");
        return false;
    }
    JsonReader reader = {.arena = registry->arena, .diagnostics = registry->diagnostics};
    const Json *root = json_read(&reader, registry_shown_path(registry, REGISTRY_FILE), contents);
    return root && json_check_format(&reader, root, INDEX_FORMAT, "registry");
}

Registry *registry_open_at(const Repository *repository, const char *commit, const char *url,
                           Diagnostics *diagnostics)
{
    Registry *registry = NEW(repository->arena, Registry);
    *registry = (Registry){repository->arena, url, repository, commit, .diagnostics = diagnostics};
    return !commit || check_format(registry) ? registry : NULL;
}

/* It is laid out elsewhere and renamed, since several processes may find it missing at once. */
static const char *make_local_registry(Cache *cache, const char *folder)
{
    const char *staged = cache_stage(cache);
    const char *problem = staged ? registry_create(cache->arena, staged) : cache_problem(cache);
    if (!problem && rename(staged, folder) != 0 && !folder_exists(folder))
        problem = cache_problem(cache);
    return problem;
}

static const char *update_local_registry(Mirror *mirror)
{
    const char *problem =
        folder_exists(mirror->url) ? NULL : make_local_registry(mirror->cache, mirror->url);
    if (problem)
        return problem;
    return mirror->is_fresh ? mirror->failure : mirror_refresh(mirror);
}

Registry *registry_open(Cache *cache, const char *url, Diagnostics *diagnostics)
{
    Mirror *mirror = mirror_of(
        cache, url ? url : path_absolute(cache->arena, cache_path(cache, "registry.git", "")));
    const char *problem = url ? mirror_update(mirror) : update_local_registry(mirror);
    if (!problem && !mirror->repository.git)
        problem = OFFLINE_PROBLEM;
    if (problem) {
        Diagnostic *error = report_failure(diagnostics, NULL, "cannot fetch the registry `%s`: %s",
                                           mirror->shown, problem);
        if (mirror->repository.git)
            add_help(error, "with --offline, the copy in the cache is used");
        return NULL;
    }
    const GitRef *branch = registry_branch(mirror->refs);
    if (!branch && mirror->refs.count > 0) {
        report_failure(diagnostics, NULL, "`%s` is not a registry: it has tags but no branch",
                       mirror->shown);
        return NULL;
    }
    Registry *registry = registry_open_at(&mirror->repository, branch ? branch->commit : NULL,
                                          mirror->shown, diagnostics);
    if (registry) {
        registry->mirror = mirror;
        registry->is_default = !url;
    }
    return registry;
}

Strings registry_packages(const Registry *registry)
{
    Strings names = repository_list(registry->repository, registry->commit, PACKAGES_FOLDER);
    Strings valid = {0};
    EACH (name, names)
        if (!package_name_problem(*name))
            PUSH(registry->arena, &valid, *name);
    return valid;
}

static int compare_listings(const void *left, const void *right)
{
    const Listing *first = left, *second = right;
    int order = version_compare(&first->version, &second->version);
    return order != 0 ? order : strcmp(first->version.text, second->version.text);
}

Listings registry_versions(const Registry *registry, const char *name)
{
    Arena *arena = registry->arena;
    Strings files = repository_list(registry->repository, registry->commit,
                                    arena_printf(arena, PACKAGES_FOLDER "/%s", name));
    Strings yanked = {0};
    EACH (file, files)
        if (ends_with(*file, YANKED_SUFFIX))
            PUSH(arena, &yanked, path_stem(arena, *file));
    Listings listings = {0};
    EACH (file, files) {
        Version version;
        if (ends_with(*file, ENTRY_SUFFIX) &&
            !version_parse(arena, path_stem(arena, *file), &version))
            PUSH(arena, &listings, (Listing){version, strings_contain(yanked, version.text)});
    }
    if (listings.count > 1)
        qsort(listings.items, listings.count, sizeof(Listing), compare_listings);
    return listings;
}

const Listing *find_listing(Listings listings, const Version *version)
{
    EACH (listing, listings)
        if (version_compare(&listing->version, version) == 0)
            return listing;
    return NULL;
}

const Listing *newest_listing(Listings listings)
{
    const Listing *newest = NULL;
    EACH (listing, listings)
        if (!listing->is_yanked &&
            (!newest || newest->version.prerelease || !listing->version.prerelease))
            newest = listing;
    return newest;
}

const IndexEntry *registry_entry(const Registry *registry, const char *name, const Version *version)
{
    const char *path = entry_path(registry->arena, name, version, ENTRY_SUFFIX);
    Bytes contents;
    if (!repository_read_file(registry->repository, registry->commit, path, &contents)) {
        report_failure(registry->diagnostics, NULL, "the registry `%s` has no %s %s", registry->url,
                       name, version->text);
        return NULL;
    }
    path = registry_shown_path(registry, path);
    const IndexEntry *entry = entry_parse(registry->arena, path, contents, registry->diagnostics);
    if (!entry ||
        (strcmp(entry->name, name) == 0 && strcmp(entry->version.text, version->text) == 0))
        return entry;
    report_failure(registry->diagnostics, path, "this entry is filed wrongly: it describes %s %s",
                   entry->name, entry->version.text);
    return NULL;
}

bool registry_signature(const Registry *registry, const IndexEntry *entry,
                        const StoredSignature *stored, SignatureFile *file)
{
    Arena *arena = registry->arena;
    const char *path = stored_signature_path(arena, stored->hash);
    file->path = registry_shown_path(registry, path);
    bool exists =
        repository_read_file(registry->repository, registry->commit, path, &file->contents);
    if (exists && strcmp(sha256_hex(arena, file->contents), stored->hash) == 0)
        return true;
    report_failure(registry->diagnostics, file->path, "the signature of `%s` in %s %s %s",
                   stored->id, entry->name, entry->version.text,
                   exists ? "has the wrong hash" : "is missing");
    return false;
}

typedef struct {
    const Registry *registry;
    const IndexEntry *entry;
    SignatureFinder standard;
} EntryFinder;

static bool find_in_entry(void *context, Arena *arena, const char *package, const char *name,
                          SignatureFile *file)
{
    const EntryFinder *finder = context;
    if (strcmp(package, STANDARD_PACKAGE) == 0)
        return finder->standard.find(finder->standard.context, arena, package, name, file);
    const char *id = arena_printf(arena, "%s.%s", package, name);
    EACH (stored, finder->entry->signatures)
        if (strcmp(stored->id, id) == 0)
            return registry_signature(finder->registry, finder->entry, stored, file);
    return false;
}

SignatureFinder registry_finder(const Registry *registry, const IndexEntry *entry)
{
    EntryFinder *finder = NEW(registry->arena, EntryFinder);
    *finder = (EntryFinder){registry, entry, finder_for_folders(registry->arena, (Strings){0})};
    return (SignatureFinder){find_in_entry, finder};
}

Surface registry_surface(const Registry *registry, const IndexEntry *entry)
{
    return (Surface){entry->name, entry->exports, registry_finder(registry, entry)};
}
