/* What one command has open under TOIL_HOME.
 *
 * Nothing there is ever changed in place: it is made in a staging folder and renamed, so that a
 * process can be killed at any point and any number can run at once. */
#ifndef TOIL_REGISTRY_CACHE_H
#define TOIL_REGISTRY_CACHE_H

#include "lib/base/vector.h"

typedef struct {
    Arena *arena;
    const char *home; /* absolute */
    bool offline;
    /* Shows a line such as "Fetching URL". May be NULL, as may the next. */
    void (*announce)(const char *verb, const char *format, ...) PRINTF_LIKE(2, 3);
    /* Shows a line that the next one replaces; "" clears it. */
    void (*show_status)(const char *text);

    VECTOR(struct Mirror *) mirrors;
    const char *staging; /* this process's own folder, once it has one */
    int staging_lock;
    unsigned stage_count;
} Cache;

/* Start one as `(Cache){arena, toil_home(arena)}`, which touches no file. */
void cache_close(Cache *cache);

/* The path of `name` in one of the cache's areas, such as "git". */
const char *cache_path(const Cache *cache, const char *area, const char *name);

/* A new empty folder that lasts until the cache is closed, or NULL with errno set. */
const char *cache_stage(Cache *cache);
/* Waits until no other process is changing an area. Returns a lock for file_unlock, or -1. */
int cache_lock(const Cache *cache, const char *area);
/* Moves a staged folder into a locked area, in place of whatever is there. */
bool cache_install(Cache *cache, const char *staged, const char *folder);
/* Why the last change to the cache failed, going by errno. */
const char *cache_problem(const Cache *cache);

#endif
