/* Grouping items into C files, by halving the program on the bits of its units' hashes. */
#include "toild/emit/release/chunks.h"

#include "toild/emit/text.h"

#include <stdlib.h>
#include <string.h>

enum { SMALL_PROGRAM = 600 }; /* which is not worth starting a second compiler for */

/* At any level of optimisation, gcc's time grows with the square of a chain of tests. */
enum { MOST_OPTIMISED_BLOCKS = 3000 };

/* Sizes for each effort. The optimiser has done the inlining, so that with gcc the second level
 * runs about as fast as the first and the third a tenth slower, for two thirds and a third of the
 * compiler's time. That time grows faster than a function's size. */
static const struct {
    uint32_t program, chunk, routine;
} limits[] = {
    [EFFORT_FULL] = {30000, 5000, 4000},
    [EFFORT_SOME] = {70000, 7000, 8000},
    [EFFORT_LEAST] = {UINT32_MAX, 12000, 20000},
    [EFFORT_NONE] = {UINT32_MAX, 12000, UINT32_MAX},
};

typedef struct {
    CItems items;
    Effort effort;
} Group;

typedef struct {
    Arena *arena;
    VECTOR(Group) groups;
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

static void divide(Partition *partition, CItems items, Effort effort, unsigned depth)
{
    if (items.count == 0)
        return;
    if (items.count == 1 || depth == 128 || total_size(items) <= limits[effort].chunk) {
        PUSH(partition->arena, &partition->groups, (Group){items, effort});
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
    divide(partition, (CItems){.items = items.items, .count = low_count}, effort, depth + 1);
    divide(partition, (CItems){.items = items.items + low_count, .count = items.count - low_count},
           effort, depth + 1);
}

static int compare_items(const void *left, const void *right)
{
    return strcmp((*(CItem *const *)left)->name, (*(CItem *const *)right)->name);
}

static int compare_chunks(const void *left, const void *right)
{
    const Chunk *first = left;
    const Chunk *second = right;
    if (first->effort != second->effort)
        return first->effort < second->effort ? -1 : 1;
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

static Chunk write_chunk(Arena *arena, Group group, uint32_t index)
{
    CItems items = group.items;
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
    return (Chunk){buffer_finish(&out, arena), group.effort, total_size(items)};
}

static Effort affordable_effort(size_t size)
{
    Effort effort = EFFORT_FULL;
    while (effort < EFFORT_LEAST && size > limits[effort].program)
        effort++;
    return effort;
}

static void sort_by_effort(Arena *arena, CItems items, CItems *by_effort)
{
    size_t sizes[HEAT_COLD + 1] = {0};
    EACH (item, items)
        if ((*item)->define == define_routine)
            sizes[(*item)->heat] += (*item)->size;
    size_t warm = sizes[HEAT_HOT] + sizes[HEAT_LOOPING];
    Effort efforts[] = {[HEAT_HOT] = warm ? affordable_effort(sizes[HEAT_HOT]) : EFFORT_LEAST,
                        [HEAT_LOOPING] = affordable_effort(warm),
                        [HEAT_COLD] = warm && warm + sizes[HEAT_COLD] <= SMALL_PROGRAM
                                          ? EFFORT_FULL
                                          : EFFORT_LEAST};
    EACH (item, items) {
        Effort effort =
            (*item)->block_count > MOST_OPTIMISED_BLOCKS ? EFFORT_NONE : efforts[(*item)->heat];
        while ((*item)->size > limits[effort].routine)
            effort++;
        if ((*item)->define)
            PUSH(arena, &by_effort[effort], *item);
    }
}

Chunks make_chunks(Arena *arena, CItems items)
{
    CItems by_effort[EFFORT_NONE + 1] = {0};
    sort_by_effort(arena, items, by_effort);
    Partition partition = {.arena = arena};
    for (Effort effort = EFFORT_FULL; effort <= EFFORT_NONE; effort++)
        divide(&partition, by_effort[effort], effort, 0);

    for (uint32_t i = 0; i < partition.groups.count; i++)
        EACH (item, partition.groups.items[i].items)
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
