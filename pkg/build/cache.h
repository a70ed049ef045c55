/* Caches that must not grow for ever. */
#ifndef TOIL_PKG_BUILD_CACHE_H
#define TOIL_PKG_BUILD_CACHE_H

#include "lib/base/arena.h"

/* If the folder has more than `most` entries, removes the oldest until half that many are left. It
 * spares a build folder that is in use, and anything from the last minute. */
void trim_cache(Arena *arena, const char *folder, uint32_t most);

/* Where `toil run FILE.toil` builds. */
typedef struct {
    const char *folder;
    const char *native_cache; /* shared by all such programs; NULL if the folder is temporary */
} RunCache;

/* Under the Toil home, or failing that a new temporary folder, which the caller removes. */
bool open_run_cache(Arena *arena, const char *program_path, RunCache *cache);
/* For a cache under the Toil home, after a build has added to it. */
void trim_run_cache(Arena *arena, const RunCache *cache);

#endif
