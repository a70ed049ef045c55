/* Arenas: memory that is handed out piecemeal and given back all at once. */
#ifndef TOIL_BASE_ARENA_H
#define TOIL_BASE_ARENA_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* A zeroed Arena is empty and ready for use. */
typedef struct Arena {
    struct ArenaBlock *blocks;
    char *next;
    size_t left;
    size_t reserved;
} Arena;

/* Memory is zeroed and aligned to 8 bytes. None of these returns NULL. */
void *arena_allocate(Arena *arena, size_t size);
void *arena_array(Arena *arena, size_t count, size_t size);
void *arena_copy(Arena *arena, const void *data, size_t size);
#define NEW(arena, Type) ((Type *)arena_allocate(arena, sizeof(Type)))
#define NEW_ARRAY(arena, Type, count) ((Type *)arena_array(arena, count, sizeof(Type)))

char *arena_string(Arena *arena, const char *text);
char *arena_substring(Arena *arena, const char *text, size_t length);
char *arena_printf(Arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);
char *arena_vprintf(Arena *arena, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

/* Takes over all that `other` has handed out, and leaves it empty. */
void arena_absorb(Arena *arena, Arena *other);

/* Frees everything, and leaves the arena empty. */
void arena_free(Arena *arena);

/* The one failure that library code does not return: says so and exits with status 1. */
_Noreturn void out_of_memory(void);

#endif
