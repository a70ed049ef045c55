/* Staging folders, and clearing away those of processes that were killed. */
#include "registry/cache.h"

#include "lib/base/file.h"
#include "registry/mirror.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#define STAGING_AREA "staging"

const char *cache_path(const Cache *cache, const char *area, const char *name)
{
    return arena_printf(cache->arena, "%s/%s%s%s", cache->home, area, *name ? "/" : "", name);
}

const char *cache_problem(const Cache *cache)
{
    const char *reason = strerror(errno);
    return arena_printf(cache->arena, "cannot write to the cache in `%s`: %s", cache->home, reason);
}

int cache_lock(const Cache *cache, const char *area)
{
    return folder_make(cache_path(cache, area, "")) ? folder_lock(cache_path(cache, area, "")) : -1;
}

/* A staging folder whose lock is free has lost its owner. */
static void remove_abandoned(const Cache *cache)
{
    Strings names = {0};
    folder_list(cache->arena, cache_path(cache, STAGING_AREA, ""), &names);
    EACH (name, names) {
        const char *folder = cache_path(cache, STAGING_AREA, *name);
        int lock = file_try_lock(path_join(cache->arena, folder, "owner"));
        if (lock >= 0) {
            remove_tree(folder);
            file_unlock(lock);
        }
    }
}

/* The area is locked meanwhile, so that nobody sees the folder before it has an owner. */
static bool claim_staging(Cache *cache)
{
    int area_lock = cache_lock(cache, STAGING_AREA);
    if (area_lock < 0)
        return false;
    remove_abandoned(cache);
    const char *folder;
    if (folder_make_temporary(cache->arena, cache_path(cache, STAGING_AREA, ""), &folder)) {
        cache->staging_lock = file_lock(path_join(cache->arena, folder, "owner"));
        if (cache->staging_lock >= 0)
            cache->staging = path_absolute(cache->arena, folder);
    }
    int reason = errno;
    file_unlock(area_lock);
    errno = reason;
    return cache->staging != NULL;
}

const char *cache_stage(Cache *cache)
{
    if (!cache->staging && !claim_staging(cache))
        return NULL;
    const char *folder = arena_printf(cache->arena, "%s/%u", cache->staging, cache->stage_count++);
    return folder_make(folder) ? folder : NULL;
}

bool cache_install(Cache *cache, const char *staged, const char *folder)
{
    const char *bin = cache_stage(cache);
    if (!bin || (rename(folder, path_join(cache->arena, bin, "old")) != 0 && errno != ENOENT))
        return false;
    return rename(staged, folder) == 0;
}

void cache_close(Cache *cache)
{
    EACH (mirror, cache->mirrors)
        repository_close(&(*mirror)->repository);
    if (!cache->staging)
        return;
    int area_lock = cache_lock(cache, STAGING_AREA);
    remove_tree(cache->staging);
    file_unlock(cache->staging_lock);
    if (area_lock >= 0)
        file_unlock(area_lock);
    cache->staging = NULL;
}
