/* Checking an index's history, layout, hashes and version rules. */
#include "registry/verify.h"

#include "lib/base/file.h"
#include "registry/mirror.h"
#include "registry/version_rules.h"

#include <git2.h>
#include <stdlib.h>
#include <string.h>

typedef VECTOR(const IndexEntry *) Entries;

void admit_incoming_objects(const Repository *repository)
{
    const char *incoming = getenv("GIT_QUARANTINE_PATH");
    git_odb *database;
    if (!incoming || git_repository_odb(&database, repository->git) != 0)
        return;
    git_odb_add_disk_alternate(database, incoming);
    git_odb_free(database);
}

typedef struct {
    const Registry *registry;
    git_tree *present;
    NameTable paths;
    Map judged;
} History;

static git_tree *tree_of(const Registry *registry, const char *revision)
{
    git_object *tree = NULL;
    git_revparse_single(&tree, registry->repository->git,
                        arena_printf(registry->arena, "%s^{tree}", revision));
    return (git_tree *)tree;
}

/* Changes come oldest first, so a file is held to its first contents: a fault can be mended. */
static int judge_change(const git_diff_delta *delta, float progress, void *payload)
{
    (void)progress;
    History *history = payload;
    const Registry *registry = history->registry;
    const char *path = delta->old_file.path;
    bool is_permanent = (starts_with(path, PACKAGES_FOLDER "/") && ends_with(path, ENTRY_SUFFIX)) ||
                        ends_with(path, ".tsig");
    if (delta->status == GIT_DELTA_ADDED || !is_permanent ||
        !map_add(registry->arena, &history->judged, name_of(&history->paths, path)))
        return 0;
    git_tree_entry *now = NULL;
    if (git_tree_entry_bypath(&now, history->present, path) != 0 ||
        !git_oid_equal(git_tree_entry_id(now), &delta->old_file.id))
        report_failure(registry->diagnostics, registry_shown_path(registry, path),
                       "this file has been %s, but what is published must never change",
                       now ? "changed" : "deleted");
    git_tree_entry_free(now);
    return 0;
}

static void judge_step(History *history, const char *from, const char *to)
{
    git_tree *before = tree_of(history->registry, from), *after = tree_of(history->registry, to);
    git_diff *changes = NULL;
    if (before && after &&
        git_diff_tree_to_tree(&changes, history->registry->repository->git, before, after, NULL) ==
            0)
        git_diff_foreach(changes, judge_change, NULL, NULL, NULL, history);
    git_diff_free(changes);
    git_tree_free(before);
    git_tree_free(after);
}

static void verify_history(const Registry *registry, const char *since)
{
    Arena *arena = registry->arena;
    History history = {.registry = registry,
                       .present = tree_of(registry, registry->commit),
                       .paths = {.arena = arena}};
    Strings line = {0}; /* newest first */
    for (const char *commit = registry->commit; commit;) {
        PUSH(arena, &line, commit);
        if (since)
            commit = commit == since ? NULL : since;
        else
            commit = repository_resolve(registry->repository, arena_printf(arena, "%s^", commit));
    }
    for (uint32_t index = line.count; index > 1; index--)
        judge_step(&history, line.items[index - 1], line.items[index - 2]);
    git_tree_free(history.present);
}

static void verify_layout(const Registry *registry, const char *name, Listings listings)
{
    Arena *arena = registry->arena;
    const char *folder = path_join(arena, PACKAGES_FOLDER, name);
    Strings files = repository_list(registry->repository, registry->commit, folder);
    if (package_name_problem(name) || files.count == 0)
        report_failure(registry->diagnostics, registry_shown_path(registry, folder),
                       "this is not the folder of a package");
    EACH (file, files) {
        Version version;
        bool is_named_well = !version_parse(arena, path_stem(arena, *file), &version) &&
                             (ends_with(*file, ENTRY_SUFFIX) || ends_with(*file, YANKED_SUFFIX));
        const Listing *listing = is_named_well ? find_listing(listings, &version) : NULL;
        if (!listing || strcmp(listing->version.text, version.text) != 0)
            report_failure(registry->diagnostics,
                           registry_shown_path(registry, path_join(arena, folder, *file)),
                           "this file does not belong to a version of its own");
    }
}

static void verify_signatures(const Registry *registry, const IndexEntry *entry)
{
    bool are_whole = true;
    EACH (stored, entry->signatures)
        are_whole &= registry_signature(registry, entry, stored, &(SignatureFile){0});
    Surface release = registry_surface(registry, entry);
    Arena scratch = {0};
    if (are_whole && release_files(&scratch, &release, &(ReleaseFiles){0}, registry->diagnostics))
        check_version_rules(registry, &release, &entry->version, AGAINST_EARLIER);
    arena_free(&scratch);
}

/* Whether the tree's manifest gives the entry's name, version and dependencies. */
static bool agrees_with_manifest(Arena *arena, const IndexEntry *entry, const FileTree *tree)
{
    const TreeFile *file = tree_find(tree, "toil.json");
    JsonReader reader = {.arena = arena, .diagnostics = &(Diagnostics){.arena = arena}};
    const Json *manifest = file ? json_read(&reader, file->path, file->contents) : NULL;
    if (!manifest)
        return false;
    IndexEntry described = *entry;
    described.name = read_package_name(&reader, manifest, "name");
    described.version = read_version(&reader, manifest, "version");
    described.dependencies = read_dependencies(&reader, manifest);
    return !reader.failed &&
           bytes_equal(entry_encode(arena, &described), entry_encode(arena, entry));
}

static const char *source_problem(Arena *arena, Mirror *mirror, const IndexEntry *entry)
{
    const char *tag = arena_printf(arena, TAG_PREFIX "v%s", entry->version.text);
    const char *tagged = ref_commit(mirror->refs, tag);
    if (mirror->failure)
        return mirror->failure;
    if (!tagged || strcmp(tagged, entry->commit) != 0)
        return arena_printf(arena, "the tag v%s %s", entry->version.text,
                            tagged ? "has moved" : "is missing");
    /* The files are read into an arena of their own, since there may be very many versions. */
    Arena scratch = {0};
    FileTree tree;
    const char *problem =
        repository_read_tree(&(Repository){&scratch, mirror->repository.git}, tagged, "", &tree);
    if (!problem && strcmp(tree_hash(&scratch, &tree), entry->hash) != 0)
        problem = "its files have the wrong hash";
    if (!problem && !agrees_with_manifest(&scratch, entry, &tree))
        problem = "its manifest gives another name or version, or other dependencies";
    problem = problem ? arena_string(arena, problem) : NULL;
    arena_free(&scratch);
    return problem;
}

static void verify_sources(const Registry *registry, Cache *cache, Entries entries)
{
    Mirrors mirrors = {0};
    EACH (entry, entries)
        PUSH(registry->arena, &mirrors, mirror_of(cache, (*entry)->url));
    mirrors_update(mirrors);
    EACH (each, entries) {
        const IndexEntry *entry = *each;
        Mirror *mirror = mirror_of(cache, entry->url);
        const char *problem = source_problem(registry->arena, mirror, entry);
        if (problem)
            report_failure(registry->diagnostics, NULL,
                           "%s %s is not at `%s` as its entry says: %s", entry->name,
                           entry->version.text, mirror->shown, problem);
    }
}

uint32_t registry_verify(const Registry *registry, Cache *cache, const char *since)
{
    Arena *arena = registry->arena;
    if (registry->commit)
        verify_history(registry, since);
    Entries entries = {0};
    Strings names = repository_list(registry->repository, registry->commit, PACKAGES_FOLDER);
    EACH (name, names) {
        Listings listings = registry_versions(registry, *name);
        verify_layout(registry, *name, listings);
        bool follows_new = false; /* a version slipped in below others must suit them too */
        EACH (listing, listings) {
            const char *path = entry_path(arena, *name, &listing->version, ENTRY_SUFFIX);
            follows_new |= !repository_read_file(registry->repository, since, path, &(Bytes){0});
            const IndexEntry *entry =
                follows_new ? registry_entry(registry, *name, &listing->version) : NULL;
            if (entry)
                PUSH(arena, &entries, entry);
        }
    }
    EACH (entry, entries)
        verify_signatures(registry, *entry);
    if (!cache->offline)
        verify_sources(registry, cache, entries);
    return entries.count;
}
