/* Arenas, buffers, vectors, maps and names. */
#include "lib/base/buffer.h"
#include "lib/base/map.h"
#include "lib/base/name.h"
#include "tests/unit/unit.h"

#include <string.h>

enum { MANY = 5000 };

static void arenas_give_zeroed_aligned_memory(void)
{
    Arena arena = {0};
    for (size_t size = 1; size < 3000000; size = size * 3 + 1) {
        char *memory = arena_allocate(&arena, size);
        CU_ASSERT((uintptr_t)memory % 8 == 0 && memory[0] == 0 && memory[size - 1] == 0);
        memset(memory, 1, size);
    }
    CU_ASSERT_EQUAL(strlen(arena_printf(&arena, "%*s", MANY, "x")), MANY);
    CU_ASSERT_STRING_EQUAL(arena_substring(&arena, "abc", 2), "ab");
    arena_free(&arena);
}

static void buffers_grow(void)
{
    Arena arena = {0};
    Buffer buffer = {0};
    CU_ASSERT_STRING_EQUAL(buffer_text(&buffer), "");
    buffer_put(&buffer, "start");
    buffer_printf(&buffer, "%*d", MANY, 42);
    Bytes bytes = buffer_finish(&buffer, &arena);
    CU_ASSERT(bytes.length == MANY + 5 && buffer.length == 0);
    CU_ASSERT(starts_with(bytes.data, "start ") && ends_with(bytes.data, " 42"));
    CU_ASSERT(!ends_with("a", "ba") && !bytes_equal(bytes_of("a"), bytes_of("ab")));
    arena_free(&arena);
}

static void strings_sort_by_bytes(void)
{
    Arena arena = {0};
    Strings strings = {0};
    strings_sort(&strings);
    for (int i = MANY; i > 0; i--)
        PUSH(&arena, &strings, arena_printf(&arena, "a%04d", i));
    PUSH(&arena, &strings, "Z");
    strings_sort(&strings);
    CU_ASSERT_STRING_EQUAL(strings.items[0], "Z");
    CU_ASSERT_STRING_EQUAL(strings.items[MANY], "a5000");
    CU_ASSERT(strings_contain(strings, "a0001") && !strings_contain(strings, "a"));
    arena_free(&arena);
}

static void names_are_keys_of_maps(void)
{
    Arena arena = {0};
    NameTable names = {.arena = &arena};
    Map map = {0};
    for (uint32_t i = 0; i < MANY; i++)
        map_put_index(&arena, &map, name_of(&names, arena_printf(&arena, "n%u", i)), i);
    for (uint32_t i = 0, index = 0; i < MANY; i++)
        CU_ASSERT(map_get_index(&map, name_of(&names, arena_printf(&arena, "n%u", i)), &index) &&
                  index == i);
    const Name *with_nul = name_intern(&names, "n1\0", 3);
    CU_ASSERT(!map_get(&map, with_nul) && map_add(&arena, &map, with_nul));
    CU_ASSERT(!map_add(&arena, &map, with_nul));

    const Name *id = interface_id(&names, name_of(&names, "geo"), name_of(&names, "Shapes"));
    CU_ASSERT(interface_package(&names, id) == name_of(&names, "geo"));
    CU_ASSERT_STRING_EQUAL(interface_short_name(id), "Shapes");
    arena_free(&arena);
}

UNIT_TESTS(TEST(arenas_give_zeroed_aligned_memory), TEST(buffers_grow), TEST(strings_sort_by_bytes),
           TEST(names_are_keys_of_maps));
