/* Hash maps in an arena, keyed by address: by an interned name, say. A zeroed map is empty.
 * There is no iteration, because an order that depends on addresses must never reach an output. */
#ifndef TOIL_BASE_MAP_H
#define TOIL_BASE_MAP_H

#include "lib/base/arena.h"

typedef struct {
    struct MapEntry *entries;
    uint32_t count, capacity;
} Map;

/* Keys are not NULL. An absent key has the value NULL. */
void *map_get(const Map *map, const void *key);
void map_put(Arena *arena, Map *map, const void *key, const void *value);

/* The same map, holding numbers. */
bool map_get_index(const Map *map, const void *key, uint32_t *index);
void map_put_index(Arena *arena, Map *map, const void *key, uint32_t index);

/* The same map as a set. Tells whether the key is new. */
bool map_add(Arena *arena, Map *map, const void *key);

/* Folds a value into a running hash. */
static inline uint64_t hash_combine(uint64_t hash, uint64_t value)
{
    hash = (hash ^ value) * 0x9E3779B97F4A7C15U;
    return hash ^ (hash >> 32);
}

#endif
