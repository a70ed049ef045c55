/* Colouring methods' names. */
#include "tests/unit/unit.h"
#include "toild/emit/selectors.h"

#include <stdlib.h>

enum { CLASS_COUNT = 500, COMMON_NAMES = 3, OWN_NAMES = 4, LARGE_CLASS = 200 };

static Indices names_from(Arena *arena, uint32_t first, uint32_t count)
{
    Indices group = {0};
    for (uint32_t i = 0; i < count; i++)
        PUSH(arena, &group, first + i);
    for (uint32_t i = 0; i < COMMON_NAMES; i++)
        PUSH(arena, &group, i);
    return group;
}

static void tables_are_as_large_as_their_classes(void)
{
    Arena arena = {0};
    NameGroups groups = {0};
    uint32_t name_count = COMMON_NAMES;
    for (uint32_t i = 0; i < CLASS_COUNT; i++) {
        uint32_t count = i == CLASS_COUNT / 2 ? LARGE_CLASS : OWN_NAMES;
        PUSH(&arena, &groups, (NameGroup){IR_NONE, names_from(&arena, name_count, count)});
        name_count += count;
    }
    const uint32_t *places = colour_selectors(&arena, name_count, groups);
    unsigned faults = 0;
    EACH (group, groups)
        EACH (name, group->names) {
            faults += places[*name] < 1 || places[*name] > group->names.count;
            EACH (other, group->names)
                faults += other != name && places[*other] == places[*name];
        }
    CU_ASSERT_EQUAL(faults, 0);
    arena_free(&arena);
}

static void names_differ_from_all_that_they_inherit(void)
{
    enum { NAME_COUNT = 900 };
    Arena arena = {0};
    NameGroups groups = {0};
    unsigned seed = 1;
    for (uint32_t i = 0; i < CLASS_COUNT; i++) {
        uint32_t back = 1 + (uint32_t)rand_r(&seed) % 6;
        NameGroup group = {.base = back <= i && i % 100 ? i - back : IR_NONE};
        for (uint32_t j = 0; j < OWN_NAMES; j++)
            PUSH(&arena, &group.names, (uint32_t)rand_r(&seed) % NAME_COUNT);
        PUSH(&arena, &groups, group);
    }
    const uint32_t *places = colour_selectors(&arena, NAME_COUNT, groups);
    unsigned faults = 0;
    for (uint32_t i = 0; i < CLASS_COUNT; i++)
        for (uint32_t above = i; above != IR_NONE; above = groups.items[above].base)
            EACH (name, groups.items[i].names)
                EACH (other, groups.items[above].names)
                    faults +=
                        !places[*name] || (*name != *other && places[*name] == places[*other]);
    CU_ASSERT_EQUAL(faults, 0);
    arena_free(&arena);
}

UNIT_TESTS(TEST(tables_are_as_large_as_their_classes),
           TEST(names_differ_from_all_that_they_inherit));
