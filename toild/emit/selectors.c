/* Colouring methods' names greedily, the commonest first so that they take the low places.
 *
 * A group that is another's base adds no constraint of its own, so only the leaves of the forest
 * need rows of taken places. Those under any one group are numbered in a run. */
#include "toild/emit/selectors.h"

#include <stdlib.h>

typedef struct {
    uint32_t first, count;
} Run;

typedef struct {
    uint32_t name;
    uint64_t row_count;
    VECTOR(Run) runs;
} Candidate;

typedef struct {
    VECTOR(uint64_t) words;
    uint32_t full_words; /* at the start */
} Row;

static const Run *number_leaves(Arena *scratch, NameGroups groups, uint32_t *leaf_count)
{
    Run *runs = NEW_ARRAY(scratch, Run, groups.count + 1);
    for (uint32_t group = groups.count; group--;) {
        runs[group].count += runs[group].count == 0;
        if (groups.items[group].base != IR_NONE)
            runs[groups.items[group].base].count += runs[group].count;
    }
    uint32_t *unused = NEW_ARRAY(scratch, uint32_t, groups.count + 1);
    for (uint32_t group = 0; group < groups.count; group++) {
        uint32_t base = groups.items[group].base;
        uint32_t *next = base == IR_NONE ? leaf_count : &unused[base];
        runs[group].first = unused[group] = *next;
        *next += runs[group].count;
    }
    return runs;
}

static int compare_candidates(const void *left, const void *right)
{
    const Candidate *first = left;
    const Candidate *second = right;
    if (first->row_count != second->row_count)
        return first->row_count > second->row_count ? -1 : 1;
    return first->name < second->name ? -1 : 1;
}

static uint32_t first_free_place(const Row *rows, const Candidate *candidate)
{
    for (uint32_t word = 0;;) {
        uint64_t bits = word == 0;
        uint32_t next = word + 1;
        EACH (run, candidate->runs)
            for (const Row *row = rows + run->first; row < rows + run->first + run->count; row++) {
                bits |= word < row->words.count ? row->words.items[word] : 0;
                next = row->full_words > next ? row->full_words : next;
            }
        if (~bits)
            return 64 * word + (uint32_t)__builtin_ctzll(~bits);
        word = next;
    }
}

/* Place 0 is no name's, so it counts as taken. */
static void take_place(Arena *scratch, Row *row, uint32_t place)
{
    while (row->words.count <= place / 64)
        PUSH(scratch, &row->words, row->words.count == 0);
    row->words.items[place / 64] |= 1ULL << place % 64;
    while (row->full_words < row->words.count && !~row->words.items[row->full_words])
        row->full_words++;
}

const uint32_t *colour_selectors(Arena *arena, uint32_t name_count, NameGroups groups)
{
    Arena scratch = {0};
    uint32_t leaf_count = 0;
    const Run *runs = number_leaves(&scratch, groups, &leaf_count);
    Candidate *candidates = NEW_ARRAY(&scratch, Candidate, name_count + 1);
    for (uint32_t name = 0; name < name_count; name++)
        candidates[name].name = name;
    for (uint32_t group = 0; group < groups.count; group++)
        EACH (name, groups.items[group].names) {
            PUSH(&scratch, &candidates[*name].runs, runs[group]);
            candidates[*name].row_count += runs[group].count;
        }
    qsort(candidates, name_count, sizeof *candidates, compare_candidates);

    uint32_t *places = NEW_ARRAY(arena, uint32_t, name_count + 1);
    Row *rows = NEW_ARRAY(&scratch, Row, leaf_count + 1);
    for (const Candidate *candidate = candidates; candidate < candidates + name_count;
         candidate++) {
        uint32_t place = places[candidate->name] = first_free_place(rows, candidate);
        EACH (run, candidate->runs)
            for (uint32_t i = 0; i < run->count; i++)
                take_place(&scratch, &rows[run->first + i], place);
    }
    arena_free(&scratch);
    return places;
}
