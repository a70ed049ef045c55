/* Grouping items into C files, by halving the program on the bits of its units' hashes. */
#include "toild/emit/release/chunks.h"

#include "toild/emit/text.h"

#include <stdlib.h>
#include <string.h>

enum {
    LARGEST_CHUNK = 6000,
    SMALL_PROGRAM = 600, /* which is not worth starting a second compiler for */
    UNOPTIMISED_SPEEDUP = 4,
};

typedef struct {
    Arena *arena;
    VECTOR(CItems) groups;
} Partition;

static uint32_t total_size(CItems items)
{
    uint32_t size = 0;
    EACH (item, items)
        size += (*item)->size;
    return size;
}

/* The unit's bits come first, so a unit is divided only if it is too large by itself. */
static unsigned key_bit(const CItem *item, unsigned depth)
{
    return (depth < 64 ? item->unit_hash : item->hash) >> depth % 64 & 1;
}

static void divide(Partition *partition, CItems items, uint32_t limit, unsigned depth)
{
    if (items.count == 0)
        return;
    if (items.count == 1 || depth == 128 || total_size(items) <= limit) {
        PUSH(partition->arena, &partition->groups, items);
        return;
    }
    uint32_t low_count = 0;
    for (uint32_t i = 0; i < items.count; i++) {
        CItem *item = items.items[i];
        if (key_bit(item, depth))
            continue;
        items.items[i] = items.items[low_count];
        items.items[low_count++] = item;
    }
    divide(partition, (CItems){.items = items.items, .count = low_count}, limit, depth + 1);
    divide(partition, (CItems){.items = items.items + low_count, .count = items.count - low_count},
           limit, depth + 1);
}

static int compare_items(const void *left, const void *right)
{
    return strcmp((*(CItem *const *)left)->name, (*(CItem *const *)right)->name);
}

static int compare_chunks(const void *left, const void *right)
{
    const Chunk *first = left;
    const Chunk *second = right;
    if (first->size != second->size)
        return first->size > second->size ? -1 : 1;
    return strcmp(first->source.data, second->source.data);
}

/* A definition after a static declaration needs no `static` of its own if it is a function's. */
static void declare(CItem *item, uint32_t chunk, Buffer *out)
{
    if (item->declared_in == chunk + 1)
        return;
    item->declared_in = chunk + 1;
    if (!item->define)
        buffer_put(out, item->declaration);
    else
        put(out, "%s %s;\n",
            item->is_shared || item->define != define_routine ? "extern" : "static",
            item->declaration);
}

static Chunk write_chunk(Arena *arena, CItems items, uint32_t index)
{
    Buffer out = {0};
    put_prelude(&out);
    buffer_put(&out, "#include \"runtime/natives/inline.h\"\n"
                     "#define REAL(word) ((V){.w = (word)}.r)\n"
                     "#define WORD(real) ((V){.r = (real)}.w)\n"
                     "typedef struct { W v; } Header;\n"
                     "typedef struct { W v; } Global;\n"
                     "typedef struct { double v; } RealGlobal;\n");
    qsort(items.items, items.count, sizeof(CItem *), compare_items);
    EACH (item, items) {
        declare(*item, index, &out);
        EACH (needed, (*item)->needs)
            declare(*needed, index, &out);
    }
    EACH (item, items)
        buffer_append(&out, (*item)->definition.data, (*item)->definition.length);
    Effort effort = items.items[0]->effort;
    return (Chunk){buffer_finish(&out, arena), effort,
                   total_size(items) / (effort == EFFORT_NONE ? UNOPTIMISED_SPEEDUP : 1)};
}

Chunks make_chunks(Arena *arena, CItems items)
{
    bool is_small = total_size(items) <= SMALL_PROGRAM;
    bool needs_optimising = false;
    EACH (item, items)
        needs_optimising |= (*item)->define == define_routine && (*item)->effort != EFFORT_NONE;

    CItems by_effort[EFFORT_NONE + 1] = {0};
    EACH (item, items) {
        if (is_small || !needs_optimising)
            (*item)->effort = needs_optimising ? EFFORT_FULL : EFFORT_NONE;
        if ((*item)->define)
            PUSH(arena, &by_effort[(*item)->effort], *item);
    }
    Partition partition = {.arena = arena};
    for (Effort effort = EFFORT_FULL; effort <= EFFORT_NONE; effort++)
        divide(&partition, by_effort[effort],
               LARGEST_CHUNK * (effort == EFFORT_NONE ? UNOPTIMISED_SPEEDUP : 1), 0);

    for (uint32_t i = 0; i < partition.groups.count; i++)
        EACH (item, partition.groups.items[i])
            (*item)->chunk = i;
    EACH (item, items)
        EACH (needed, (*item)->needs)
            (*needed)->is_shared |= (*needed)->chunk != (*item)->chunk;
    Chunks chunks = {0};
    for (uint32_t i = 0; i < partition.groups.count; i++)
        PUSH(arena, &chunks, write_chunk(arena, partition.groups.items[i], i));
    if (chunks.count)
        qsort(chunks.items, chunks.count, sizeof(Chunk), compare_chunks);
    return chunks;
}
