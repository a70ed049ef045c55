/* Growable arrays in an arena. */
#include "lib/base/vector.h"

#include <stdlib.h>
#include <string.h>

void *vector_grow(Arena *arena, const void *items, uint32_t count, uint32_t *capacity, size_t size)
{
    if (count > UINT32_MAX / 2)
        out_of_memory();
    *capacity = count < 2 ? count + 2 : count * 2;
    void *grown = arena_array(arena, *capacity, size);
    return count ? memcpy(grown, items, count * size) : grown;
}

static int compare_strings(const void *left, const void *right)
{
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

void strings_sort(Strings *strings)
{
    if (strings->count)
        qsort(strings->items, strings->count, sizeof *strings->items, compare_strings);
}

bool strings_contain(Strings strings, const char *text)
{
    EACH (item, strings)
        if (strcmp(*item, text) == 0)
            return true;
    return false;
}
