/* Keeping mirrors: bare repositories of packs, with an inventory by which damage is noticed. */
#include "registry/mirror.h"

#include "lib/base/file.h"
#include "registry/transfer.h"
#include "registry/url.h"

#include <git2.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#define MIRROR_AREA "git"
#define PACKS "objects/pack"
#define ALTERNATES "objects/info/alternates"
#define REFERENCES "packed-refs"
#define INVENTORY "inventory"

enum { FOLDER_NAME_DIGITS = 32 };

static bool write_in(Arena *arena, const char *folder, const char *name, const char *text)
{
    return file_write(path_join(arena, folder, name), bytes_of(text));
}

bool make_bare_repository(Arena *arena, const char *folder)
{
    static const char *const folders[] = {PACKS, "objects/info", "refs/heads", "refs/tags",
                                          "hooks"};
    for (size_t index = 0; index < COUNT_OF(folders); index++)
        if (!folder_make(path_join(arena, folder, folders[index])))
            return false;
    return write_in(arena, folder, "config",
                    "[core]\n\trepositoryformatversion = 0\n\tbare = true\n") &&
           write_in(arena, folder, "HEAD", "ref: " BRANCH_PREFIX "main\n");
}

/* The size and name of each file that matters, a line each. */
static const char *take_inventory(Arena *arena, const char *folder)
{
    Strings names = {0};
    folder_list(arena, path_join(arena, folder, PACKS), &names);
    EACH (name, names)
        *name = path_join(arena, PACKS, *name);
    PUSH(arena, &names, "HEAD");
    PUSH(arena, &names, "config");
    Buffer lines = {0};
    EACH (name, names) {
        struct stat status;
        if (stat(path_join(arena, folder, *name), &status) == 0)
            buffer_printf(&lines, "%lld %s\n", (long long)status.st_size, *name);
    }
    return buffer_finish(&lines, arena).data;
}

/* More packs than were recorded do no harm: another process may be adding them. */
static bool is_intact(const Mirror *mirror)
{
    Arena *arena = mirror->cache->arena;
    Bytes recorded;
    if (!file_read(arena, path_join(arena, mirror->folder, INVENTORY), &recorded) ||
        !ends_with(recorded.data, " config\n"))
        return false;
    const char *actual = take_inventory(arena, mirror->folder);
    for (const char *line = recorded.data; *line && actual; line += strcspn(line, "\n") + 1)
        actual = memmem(actual, strlen(actual), line, strcspn(line, "\n") + 1);
    return actual != NULL;
}

static void load(Mirror *mirror)
{
    repository_close(&mirror->repository);
    if (is_intact(mirror))
        repository_open(mirror->cache->arena, mirror->folder, &mirror->repository);
    mirror->refs = repository_refs(&mirror->repository, "refs/");
}

/* A lock names a repository without the credentials that a manifest may then supply. */
static Mirror *with_credentials(Mirror *mirror, const char *url)
{
    if (strcmp(url, url_public(mirror->cache->arena, url)) != 0 && strcmp(url, mirror->url) != 0) {
        mirror->url = url;
        mirror->is_fresh &= !mirror->failure;
    }
    return mirror;
}

Mirror *mirror_of(Cache *cache, const char *url)
{
    Arena *arena = cache->arena;
    const char *hash = sha256_hex(arena, bytes_of(url_identity(arena, url)));
    const char *folder =
        cache_path(cache, MIRROR_AREA, arena_substring(arena, hash, FOLDER_NAME_DIGITS));
    EACH (known, cache->mirrors)
        if (strcmp((*known)->folder, folder) == 0)
            return with_credentials(*known, url);
    Mirror *mirror = NEW(arena, Mirror);
    *mirror = (Mirror){.cache = cache,
                       .url = url,
                       .shown = url_public(arena, url),
                       .folder = folder,
                       .repository = {.arena = arena}};
    load(mirror);
    PUSH(arena, &cache->mirrors, mirror);
    return mirror;
}

static bool check_pins(Mirror *mirror, GitRefs refs)
{
    EACH (pin, mirror->pins) {
        const char *commit = ref_commit(refs, pin->name);
        if (!commit || strcmp(commit, pin->commit) == 0)
            continue;
        mirror->has_broken_pin = true;
        mirror->failure =
            arena_printf(mirror->cache->arena, "the tag %s has moved, from commit %.*s to %.*s",
                         pin->name + strlen(TAG_PREFIX), SHORT_HASH_DIGITS, pin->commit,
                         SHORT_HASH_DIGITS, commit);
        return false;
    }
    return true;
}

void mirror_pin(Mirror *mirror, const char *tag, const char *commit)
{
    Arena *arena = mirror->cache->arena;
    PUSH(arena, &mirror->pins, (GitRef){arena_printf(arena, TAG_PREFIX "%s", tag), commit});
    if (mirror->is_fresh && !mirror->failure)
        check_pins(mirror, mirror->refs);
}

/* A NULL `renaming` keeps the names; otherwise they are numbered under it. */
static bool write_refs(Arena *arena, const char *folder, GitRefs refs, const char *renaming)
{
    Buffer lines = {0};
    EACH (ref, refs) {
        if (renaming)
            buffer_printf(&lines, "%s %s%08td\n", ref->commit, renaming, ref - refs.items);
        else
            buffer_printf(&lines, "%s %s\n", ref->commit, ref->name);
    }
    return write_in(arena, folder, REFERENCES, buffer_finish(&lines, arena).data);
}

const char *mirror_stage(const Mirror *mirror)
{
    Arena *arena = mirror->cache->arena;
    const char *folder = cache_stage(mirror->cache);
    if (!folder || !make_bare_repository(arena, folder))
        return NULL;
    if (!mirror->repository.git)
        return folder;
    /* The old references, under other names, tell the remote what it need not send. */
    const char *objects = arena_printf(arena, "%s/objects\n", path_absolute(arena, mirror->folder));
    bool is_ready = write_in(arena, folder, ALTERNATES, objects) &&
                    write_refs(arena, folder, mirror->refs, "refs/known/");
    return is_ready ? folder : NULL;
}

/* A pack counts once its index is there, and sorts after it, so they are moved last to first. */
static bool move_packs(Arena *arena, const char *from, const char *to)
{
    Strings names = {0};
    if (!folder_list(arena, path_join(arena, from, PACKS), &names))
        return false;
    for (uint32_t index = names.count; index-- > 0;) {
        const char *name = path_join(arena, PACKS, names.items[index]);
        if (rename(path_join(arena, from, name), path_join(arena, to, name)) != 0)
            return false;
    }
    return true;
}

static bool adopt(const Mirror *mirror, const char *staged, GitRefs refs)
{
    Cache *cache = mirror->cache;
    Arena *arena = cache->arena;
    if (!is_intact(mirror)) {
        const char *empty = cache_stage(cache);
        if (!empty || !make_bare_repository(arena, empty) ||
            !cache_install(cache, empty, mirror->folder))
            return false;
    }
    return move_packs(arena, staged, mirror->folder) &&
           write_refs(arena, mirror->folder, refs, NULL) &&
           write_in(arena, mirror->folder, INVENTORY, take_inventory(arena, mirror->folder));
}

static void finish_fetch(Mirror *mirror, const char *staged)
{
    Arena *arena = mirror->cache->arena;
    Repository fetched;
    if ((mirror->failure = repository_open(arena, staged, &fetched)))
        return;
    GitRefs refs = repository_refs(&fetched, BRANCH_PREFIX);
    GitRefs tags = repository_refs(&fetched, TAG_PREFIX);
    repository_close(&fetched);
    if (!check_pins(mirror, tags))
        return;
    EACH (tag, tags) {
        const char *before = ref_commit(mirror->refs, tag->name);
        if (before && strcmp(before, tag->commit) != 0)
            PUSH(arena, &mirror->moved_tags, tag->name + strlen(TAG_PREFIX));
        PUSH(arena, &refs, *tag);
    }

    int lock = cache_lock(mirror->cache, MIRROR_AREA);
    if (lock < 0 || !adopt(mirror, staged, refs))
        mirror->failure = cache_problem(mirror->cache);
    load(mirror);
    if (lock >= 0)
        file_unlock(lock);
}

static void fetch_all(Cache *cache, Mirrors mirrors)
{
    Transfer *transfers = NEW_ARRAY(cache->arena, Transfer, mirrors.count);
    Mirrors started = {0};
    EACH (each, mirrors) {
        Mirror *mirror = *each;
        if (mirror->is_fresh)
            continue;
        mirror->is_fresh = true;
        const char *staged = mirror_stage(mirror);
        mirror->failure = staged ? url_problem(mirror->url) : cache_problem(cache);
        if (mirror->failure)
            continue;
        transfers[started.count] = (Transfer){.folder = staged, .url = mirror->url};
        PUSH(cache->arena, &started, mirror);
    }
    if (started.count > 0)
        transfers_run(cache, transfers, started.count);
    for (uint32_t index = 0; index < started.count; index++)
        if (!(started.items[index]->failure = transfers[index].failure))
            finish_fetch(started.items[index], transfers[index].folder);
}

void mirrors_update(Mirrors mirrors)
{
    Cache *cache = mirrors.count > 0 ? mirrors.items[0]->cache : NULL;
    if (!cache || cache->offline)
        return;
    Strings announced = {0};
    EACH (mirror, mirrors) {
        if (cache->announce && !(*mirror)->is_fresh &&
            !strings_contain(announced, (*mirror)->shown))
            cache->announce("Fetching", "%s", (*mirror)->shown);
        PUSH(cache->arena, &announced, (*mirror)->shown);
    }
    fetch_all(cache, mirrors);
}

const char *mirror_update(Mirror *mirror)
{
    mirrors_update((Mirrors){&mirror, 1, 1});
    return mirror->failure;
}

const char *mirror_refresh(Mirror *mirror)
{
    mirror->is_fresh = false;
    fetch_all(mirror->cache, (Mirrors){&mirror, 1, 1});
    return mirror->failure;
}

bool mirror_has_commit(const Mirror *mirror, const char *commit)
{
    return repository_resolve(&mirror->repository, commit) != NULL;
}

static const char *obtain_commit(Mirror *mirror, const char *commit)
{
    if (!mirror_has_commit(mirror, commit))
        mirror_update(mirror);
    if (mirror_has_commit(mirror, commit) && !mirror->has_broken_pin)
        return NULL;
    if (mirror->failure)
        return mirror->failure;
    if (mirror->cache->offline)
        return OFFLINE_PROBLEM;
    return arena_printf(mirror->cache->arena,
                        "no branch or tag there leads to commit %.*s any more", SHORT_HASH_DIGITS,
                        commit);
}

const char *mirror_read_tree(Mirror *mirror, const char *commit, FileTree *tree)
{
    const char *problem = obtain_commit(mirror, commit);
    if (problem)
        return problem;
    git_error_clear();
    problem = repository_read_tree(&mirror->repository, commit, "", tree);
    if (!problem || !git_error_last() || mirror->cache->offline)
        return problem;

    /* It was git that failed, not the tree's checks: a pack is damaged within. Start afresh. */
    remove_tree(path_join(mirror->cache->arena, mirror->folder, INVENTORY));
    load(mirror);
    mirror->is_fresh = false;
    problem = obtain_commit(mirror, commit);
    return problem ? problem : repository_read_tree(&mirror->repository, commit, "", tree);
}
