/* Caches that must not grow for ever. Times choose what is thrown away, never what is reused. */
#include "pkg/build/cache.h"

#include "lib/base/file.h"
#include "lib/base/process.h"
#include "lib/format/digest.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { MOST_PROGRAMS = 100, MOST_NATIVE_OBJECTS = 4000, GRACE_SECONDS = 60 };

typedef struct {
    const char *path;
    time_t used;
} Entry;

static int compare_use(const void *left, const void *right)
{
    time_t first = ((const Entry *)left)->used, second = ((const Entry *)right)->used;
    return (first > second) - (first < second);
}

static void evict(Arena *arena, const char *path)
{
    int lock = file_try_lock(path_join(arena, path, "lock"));
    if (lock >= 0 || errno != EWOULDBLOCK)
        remove_tree(path);
    file_unlock(lock);
}

void trim_cache(Arena *arena, const char *folder, uint32_t most)
{
    struct stat status;
    Strings names;
    if (lstat(folder, &status) != 0 || !S_ISDIR(status.st_mode) ||
        !folder_list(arena, folder, &names) || names.count <= most)
        return;
    Entry *entries = NEW_ARRAY(arena, Entry, names.count);
    for (uint32_t i = 0; i < names.count; i++) {
        entries[i].path = path_join(arena, folder, names.items[i]);
        if (lstat(entries[i].path, &status) == 0)
            entries[i].used = status.st_mtime;
    }
    qsort(entries, names.count, sizeof *entries, compare_use);
    time_t now = time(NULL);
    for (uint32_t i = 0; i < names.count - most / 2; i++)
        if (labs(now - entries[i].used) > GRACE_SECONDS)
            evict(arena, entries[i].path);
}

static bool is_usable(const char *folder)
{
    return folder_make(folder) && access(folder, R_OK | W_OK | X_OK) == 0;
}

bool open_run_cache(Arena *arena, const char *program_path, RunCache *cache)
{
    const char *home = path_join(arena, toil_home(arena), "run");
    const char *programs = path_join(arena, home, "programs");
    /* The file may be a link, and it is the link's neighbours that are built with it. */
    const char *identity = path_join(arena, path_absolute(arena, path_folder(arena, program_path)),
                                     path_base(program_path));
    cache->folder =
        path_join(arena, programs, fingerprint_hex(arena, fingerprint_of(bytes_of(identity))));
    cache->native_cache = path_join(arena, home, "native");
    if (!is_usable(cache->folder) || !is_usable(cache->native_cache)) {
        cache->native_cache = NULL;
        return folder_make_temporary(arena, NULL, &cache->folder);
    }
    utimensat(AT_FDCWD, cache->folder, NULL, 0);
    return true;
}

void trim_run_cache(Arena *arena, const RunCache *cache)
{
    trim_cache(arena, path_folder(arena, cache->folder), MOST_PROGRAMS);
    trim_cache(arena, cache->native_cache, MOST_NATIVE_OBJECTS);
}
