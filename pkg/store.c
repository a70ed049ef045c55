/* Storing packages' files, and noticing cheaply when they have been damaged. */
#include "pkg/store.h"

#include "lib/base/file.h"
#include "lib/format/digest.h"

#include <string.h>
#include <sys/stat.h>

#define PACKAGE_AREA "packages"
#define ARCHIVE_AREA "archives"

/* Few, since the folder shows in diagnostics. The stamp covers the whole hash. */
enum { FOLDER_HASH_DIGITS = 16 };

static const char *folder_for(const Cache *cache, const char *name, const char *hash)
{
    return cache_path(cache, PACKAGE_AREA,
                      arena_printf(cache->arena, "%s-%.*s", name, FOLDER_HASH_DIGITS, hash));
}

static void describe_files(Arena *arena, const char *folder, Buffer *out)
{
    Strings names = {0};
    folder_list(arena, folder, &names);
    EACH (name, names) {
        const char *path = path_join(arena, folder, *name);
        struct stat status = {0};
        lstat(path, &status);
        /* The time of the last change to the inode is the one time that cannot be set back. */
        int64_t facts[] = {(int64_t)status.st_ino, status.st_size, status.st_ctim.tv_sec,
                           status.st_ctim.tv_nsec};
        buffer_append(out, *name, strlen(*name) + 1);
        buffer_append(out, facts, sizeof facts);
        if (S_ISDIR(status.st_mode))
            describe_files(arena, path, out);
    }
}

/* Changes whenever any file in the folder is written, replaced, added or removed. */
static Bytes take_stamp(Arena *arena, const char *folder, const char *hash)
{
    Buffer description = {0};
    buffer_put(&description, hash);
    describe_files(arena, folder, &description);
    Fingerprint stamp = fingerprint_of(buffer_bytes(&description));
    buffer_free(&description);
    return bytes_of(fingerprint_hex(arena, stamp));
}

static const char *stamp_path(Arena *arena, const char *folder)
{
    return arena_printf(arena, "%s.stamp", folder);
}

static bool has_hash(const char *folder, const char *hash)
{
    Arena scratch = {0};
    FileTree tree = {0};
    bool is_equal = !tree_add_from_disk(&scratch, &tree, folder, "") &&
                    !tree_finish(&scratch, &tree) && strcmp(tree_hash(&scratch, &tree), hash) == 0;
    arena_free(&scratch);
    return is_equal;
}

const char *store_find(Cache *cache, const char *name, const char *hash)
{
    Arena *arena = cache->arena;
    const char *folder = folder_for(cache, name, hash);
    Bytes stamp = take_stamp(arena, folder, hash), recorded;
    if (file_read(arena, stamp_path(arena, folder), &recorded) && bytes_equal(stamp, recorded))
        return folder;
    if (!has_hash(folder, hash))
        return NULL;
    file_write(stamp_path(arena, folder), stamp); /* if this fails, the cost is only time */
    return folder;
}

const char *store_add(Cache *cache, const char *name, const char *hash, const FileTree *tree,
                      const char **folder)
{
    Arena *arena = cache->arena;
    const char *staged = cache_stage(cache);
    const char *problem = staged ? tree_write(arena, tree, staged) : cache_problem(cache);
    if (problem)
        return problem;
    int lock = cache_lock(cache, PACKAGE_AREA);
    if (lock < 0)
        return cache_problem(cache);
    /* Another process may have stored it meanwhile, and be reading it. */
    *folder = store_find(cache, name, hash);
    if (!*folder) {
        *folder = folder_for(cache, name, hash);
        if (cache->announce && folder_exists(*folder))
            cache->announce("Repairing", "%s, whose files in the cache had changed", name);
        if (cache_install(cache, staged, *folder))
            file_write(stamp_path(arena, *folder), take_stamp(arena, *folder, hash));
        else
            problem = cache_problem(cache);
    }
    file_unlock(lock);
    return problem;
}

static const char *archive_record(const Cache *cache, Bytes archive)
{
    return cache_path(cache, ARCHIVE_AREA, fingerprint_hex(cache->arena, fingerprint_of(archive)));
}

const char *store_recall_archive(Cache *cache, Bytes archive)
{
    Bytes hash;
    bool is_known = file_read(cache->arena, archive_record(cache, archive), &hash) &&
                    hash.length == HASH_DIGITS && strspn(hash.data, HEX_DIGITS) == HASH_DIGITS;
    return is_known ? hash.data : NULL;
}

void store_remember_archive(Cache *cache, Bytes archive, const char *hash)
{
    if (folder_make(cache_path(cache, ARCHIVE_AREA, "")))
        file_write(archive_record(cache, archive), bytes_of(hash));
}
