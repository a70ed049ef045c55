/* Colouring methods' names greedily, the commonest first so that they take the low places. */
#include "toild/emit/selectors.h"

#include <stdlib.h>

typedef struct {
    uint32_t name;
    Indices groups;
} Candidate;

typedef VECTOR(uint64_t) Places;

static int compare_candidates(const void *left, const void *right)
{
    const Candidate *first = left;
    const Candidate *second = right;
    if (first->groups.count != second->groups.count)
        return first->groups.count > second->groups.count ? -1 : 1;
    return first->name < second->name ? -1 : 1;
}

static uint32_t first_free_place(const Places *taken, Indices groups)
{
    for (uint32_t word = 0;; word++) {
        uint64_t bits = word == 0;
        EACH (group, groups)
            if (word < taken[*group].count)
                bits |= taken[*group].items[word];
        if (~bits)
            return 64 * word + (uint32_t)__builtin_ctzll(~bits);
    }
}

const uint32_t *colour_selectors(Arena *arena, uint32_t name_count, NameGroups groups)
{
    uint32_t *places = NEW_ARRAY(arena, uint32_t, name_count + 1);
    Arena scratch = {0};
    Candidate *candidates = NEW_ARRAY(&scratch, Candidate, name_count + 1);
    for (uint32_t name = 0; name < name_count; name++)
        candidates[name].name = name;
    for (uint32_t group = 0; group < groups.count; group++)
        EACH (name, groups.items[group])
            PUSH(&scratch, &candidates[*name].groups, group);
    qsort(candidates, name_count, sizeof *candidates, compare_candidates);

    Places *taken = NEW_ARRAY(&scratch, Places, groups.count + 1);
    for (uint32_t i = 0; i < name_count; i++) {
        uint32_t place = first_free_place(taken, candidates[i].groups);
        places[candidates[i].name] = place;
        EACH (group, candidates[i].groups) {
            while (taken[*group].count <= place / 64)
                PUSH(&scratch, &taken[*group], 0);
            taken[*group].items[place / 64] |= 1ULL << place % 64;
        }
    }
    arena_free(&scratch);
    return places;
}
