/* Hash maps keyed by address: open addressing with linear probing. */
#include "lib/base/map.h"

typedef struct MapEntry {
    const void *key;
    union {
        const void *value;
        uint32_t index;
    };
} MapEntry;

static MapEntry *probe(const Map *map, const void *key)
{
    uint32_t mask = map->capacity - 1;
    uint32_t slot = (uint32_t)hash_combine(0, (uintptr_t)key) & mask;
    while (map->entries[slot].key && map->entries[slot].key != key)
        slot = (slot + 1) & mask;
    return &map->entries[slot];
}

static const MapEntry *find(const Map *map, const void *key)
{
    const MapEntry *entry = map->count ? probe(map, key) : NULL;
    return entry && entry->key ? entry : NULL;
}

static void grow(Arena *arena, Map *map)
{
    Map old = *map;
    if (old.capacity > UINT32_MAX / 4)
        out_of_memory();
    map->capacity = old.capacity ? old.capacity * 2 : 8;
    map->entries = NEW_ARRAY(arena, MapEntry, map->capacity);
    for (uint32_t i = 0; i < old.capacity; i++)
        if (old.entries[i].key)
            *probe(map, old.entries[i].key) = old.entries[i];
}

static MapEntry *claim(Arena *arena, Map *map, const void *key)
{
    if (map->count >= map->capacity / 4 * 3)
        grow(arena, map);
    MapEntry *entry = probe(map, key);
    map->count += !entry->key;
    entry->key = key;
    return entry;
}

void *map_get(const Map *map, const void *key)
{
    const MapEntry *entry = find(map, key);
    return entry ? (void *)entry->value : NULL;
}

void map_put(Arena *arena, Map *map, const void *key, const void *value)
{
    claim(arena, map, key)->value = value;
}

bool map_get_index(const Map *map, const void *key, uint32_t *index)
{
    const MapEntry *entry = find(map, key);
    if (entry)
        *index = entry->index;
    return entry != NULL;
}

void map_put_index(Arena *arena, Map *map, const void *key, uint32_t index)
{
    claim(arena, map, key)->index = index;
}

bool map_add(Arena *arena, Map *map, const void *key)
{
    uint32_t before = map->count;
    claim(arena, map, key)->value = key;
    return map->count != before;
}
