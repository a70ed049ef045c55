/* The cache of lone programs. Times choose what is thrown away, never what is reused. */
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

enum { MOST_PROGRAMS = 100, GRACE_SECONDS = 60 };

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

/* It goes down to half of the limit, so that it seldom has anything to do. */
static void trim(Arena *arena, const char *folder)
{
    struct stat status;
    Strings names;
    if (!folder_list(arena, folder, &names) || names.count <= MOST_PROGRAMS)
        return;
    Entry *entries = NEW_ARRAY(arena, Entry, names.count);
    for (uint32_t i = 0; i < names.count; i++) {
        entries[i].path = path_join(arena, folder, names.items[i]);
        if (lstat(entries[i].path, &status) == 0)
            entries[i].used = status.st_mtime;
    }
    qsort(entries, names.count, sizeof *entries, compare_use);
    time_t now = time(NULL);
    for (uint32_t i = 0; i < names.count - MOST_PROGRAMS / 2; i++)
        if (labs(now - entries[i].used) > GRACE_SECONDS)
            evict(arena, entries[i].path);
}

bool open_run_cache(Arena *arena, const char *program_path, RunCache *cache)
{
    const char *home = toil_home(arena), *programs = path_join(arena, home, "run");
    /* The file may be a link, and it is the link's neighbours that are built with it. */
    const char *identity = path_join(arena, path_absolute(arena, path_folder(arena, program_path)),
                                     path_base(program_path));
    cache->folder =
        path_join(arena, programs, fingerprint_hex(arena, fingerprint_of(bytes_of(identity))));
    cache->native_cache = path_join(arena, home, "native");
    bool is_new = !folder_exists(cache->folder);
    if (!folder_make(cache->folder) || access(cache->folder, R_OK | W_OK | X_OK) != 0) {
        cache->native_cache = NULL;
        return folder_make_temporary(arena, NULL, &cache->folder);
    }
    utimensat(AT_FDCWD, cache->folder, NULL, 0);
    if (is_new)
        trim(arena, programs);
    return true;
}
