/* Arenas: a list of blocks that grow with the arena, so small arenas stay small. */
#include "lib/base/arena.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Under ASan a poisoned gap follows each allocation, so that overruns inside a block are caught. */
#ifdef __has_feature
#if __has_feature(address_sanitizer)
#define HAS_ASAN
#endif
#endif
#if defined(HAS_ASAN) || defined(__SANITIZE_ADDRESS__)
#include <sanitizer/asan_interface.h>
enum { GAP = 8 };
#else
#define ASAN_POISON_MEMORY_REGION(memory, size) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(memory, size) ((void)0)
enum { GAP = 0 };
#endif

enum { ALIGNMENT = 8, SMALLEST_BLOCK = 2 * 1024, LARGEST_BLOCK = 1024 * 1024 };

typedef struct ArenaBlock {
    struct ArenaBlock *previous;
    char bytes[];
} ArenaBlock;

void out_of_memory(void)
{
    fputs("error: out of memory\n", stderr);
    _Exit(1);
}

static char *add_block(Arena *arena, size_t size)
{
    ArenaBlock *block = malloc(sizeof *block + size);
    if (!block)
        out_of_memory();
    block->previous = arena->blocks;
    arena->blocks = block;
    arena->reserved += size;
    ASAN_POISON_MEMORY_REGION(block->bytes, size);
    return block->bytes;
}

static void *take(Arena *arena, size_t size)
{
    void *memory = arena->next;
    arena->next += size;
    arena->left -= size;
    return memory;
}

static __attribute__((noinline)) void *take_from_new_block(Arena *arena, size_t size)
{
    size_t wanted = arena->reserved < SMALLEST_BLOCK  ? SMALLEST_BLOCK
                    : arena->reserved > LARGEST_BLOCK ? LARGEST_BLOCK
                                                      : arena->reserved;
    if (size > wanted / 4)
        return add_block(arena, size);
    arena->next = add_block(arena, wanted);
    arena->left = wanted;
    return take(arena, size);
}

static inline void *reserve(Arena *arena, size_t size)
{
    if (size > SIZE_MAX / 2)
        out_of_memory();
    size_t padded = (size + GAP + ALIGNMENT - 1) & ~(size_t)(ALIGNMENT - 1);
    void *memory = padded <= arena->left && arena->next ? take(arena, padded)
                                                        : take_from_new_block(arena, padded);
    ASAN_UNPOISON_MEMORY_REGION(memory, size);
    return memory;
}

void *arena_allocate(Arena *arena, size_t size)
{
    return memset(reserve(arena, size), 0, size);
}

void *arena_array(Arena *arena, size_t count, size_t size)
{
    size_t total;
    if (__builtin_mul_overflow(count, size, &total))
        out_of_memory();
    return arena_allocate(arena, total);
}

void *arena_copy(Arena *arena, const void *data, size_t size)
{
    void *copy = reserve(arena, size);
    return size ? memcpy(copy, data, size) : copy;
}

char *arena_string(Arena *arena, const char *text)
{
    return arena_copy(arena, text, strlen(text) + 1);
}

char *arena_substring(Arena *arena, const char *text, size_t length)
{
    char *copy = reserve(arena, length + 1);
    if (length)
        memcpy(copy, text, length);
    copy[length] = '\0';
    return copy;
}

char *arena_vprintf(Arena *arena, const char *format, va_list arguments)
{
    char small[256];
    va_list first_try;
    va_copy(first_try, arguments);
    int length = vsnprintf(small, sizeof small, format, first_try);
    va_end(first_try);
    if (length < 0)
        out_of_memory();
    if ((size_t)length < sizeof small)
        return arena_substring(arena, small, (size_t)length);

    char *text = reserve(arena, (size_t)length + 1);
    vsnprintf(text, (size_t)length + 1, format, arguments);
    return text;
}

char *arena_printf(Arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_vprintf(arena, format, arguments);
    va_end(arguments);
    return text;
}

void arena_absorb(Arena *arena, Arena *other)
{
    ArenaBlock **oldest = &other->blocks;
    while (*oldest)
        oldest = &(*oldest)->previous;
    *oldest = arena->blocks;
    arena->blocks = other->blocks;
    arena->reserved += other->reserved;
    *other = (Arena){0};
}

void arena_free(Arena *arena)
{
    for (ArenaBlock *block = arena->blocks, *previous; block; block = previous) {
        previous = block->previous;
        free(block);
    }
    *arena = (Arena){0};
}
