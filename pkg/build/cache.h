/* Where `toil run FILE.toil` builds: a folder for each program, of which the oldest are dropped. */
#ifndef TOIL_PKG_BUILD_CACHE_H
#define TOIL_PKG_BUILD_CACHE_H

#include "lib/base/arena.h"

typedef struct {
    const char *folder;
    const char *native_cache; /* shared by all such programs; NULL if the folder is temporary */
} RunCache;

/* Under the Toil home, or failing that a new temporary folder, which the caller removes. */
bool open_run_cache(Arena *arena, const char *program_path, RunCache *cache);

#endif
