/* Hash maps keyed by words, for the runtime's own bookkeeping. */
#include "runtime/internal.h"

#include <stdlib.h>

static ToilEntry *probe(const ToilMap *map, ToilWord key)
{
    size_t mask = map->capacity - 1;
    size_t slot = toil_hash_word(key) & mask;
    while (map->entries[slot].key && map->entries[slot].key != key)
        slot = (slot + 1) & mask;
    return &map->entries[slot];
}

static void grow(ToilMap *map)
{
    ToilMap old = *map;
    map->capacity = old.capacity ? 2 * old.capacity : 16;
    map->entries = toil_allocate_plain(map->capacity, sizeof(ToilEntry));
    for (size_t i = 0; i < old.capacity; i++)
        if (old.entries[i].key)
            *probe(map, old.entries[i].key) = old.entries[i];
    free(old.entries);
}

ToilEntry *toil_map_entry(ToilMap *map, ToilWord key)
{
    if (2 * map->count >= map->capacity)
        grow(map);
    ToilEntry *entry = probe(map, key);
    map->count += !entry->key;
    entry->key = key;
    return entry;
}

ToilWord toil_map_value(const ToilMap *map, ToilWord key)
{
    return map->capacity ? probe(map, key)->value : 0;
}
