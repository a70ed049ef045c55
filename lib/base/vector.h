/* Growable arrays in an arena. A zeroed vector is empty. */
#ifndef TOIL_BASE_VECTOR_H
#define TOIL_BASE_VECTOR_H

#include "lib/base/arena.h"

#define VECTOR(Element)                                                                            \
    struct {                                                                                       \
        Element *items;                                                                            \
        uint32_t count, capacity;                                                                  \
    }

typedef VECTOR(const char *) Strings;

/* PUSH(arena, &vector, value). The vector is evaluated more than once, and the value once, before
 * the vector grows. Growing moves the items. */
#define PUSH(arena, vector, ...)                                                                   \
    do {                                                                                           \
        __typeof__(*(vector)->items) pushed_ = (__VA_ARGS__);                                      \
        if ((vector)->count >= (vector)->capacity)                                                 \
            (vector)->items = vector_grow(arena, (vector)->items, (vector)->count,                 \
                                          &(vector)->capacity, sizeof pushed_);                    \
        (vector)->items[(vector)->count++] = pushed_;                                              \
    } while (0)

/* EACH (item, vector) runs its statement with `item` pointing at each element in turn. */
// NOLINTBEGIN(bugprone-macro-parentheses): `item` is the name in a declaration
#define EACH(item, vector)                                                                         \
    for (__typeof__(*(vector).items) *item = (vector).items;                                       \
         item && item < (vector).items + (vector).count; item++)
// NOLINTEND(bugprone-macro-parentheses)

void *vector_grow(Arena *arena, const void *items, uint32_t count, uint32_t *capacity, size_t size);

/* Sorts by bytes, whatever the locale. */
void strings_sort(Strings *strings);
bool strings_contain(Strings strings, const char *text);

#endif
