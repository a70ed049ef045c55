/* What the runtime's files share with each other. */
#ifndef TOIL_RUNTIME_INTERNAL_H
#define TOIL_RUNTIME_INTERNAL_H

#include "runtime/program.h"

enum { TOIL_ERROR_STATUS = 70 };

/* A layer, with where its captures start in a class value. */
typedef struct {
    const ToilClass *expression;
    const ToilWord *layer;
    uint32_t first_capture;
} ToilStep;

typedef struct {
    uint32_t word, capture;
} ToilCopy;

/* How to make an object of a shape that was worked out at run time. */
typedef struct ToilRecipe {
    ToilCopy *copies;
    ToilStep *steps; /* in the order in which their initialisers run */
    uint32_t copy_count, step_count;
} ToilRecipe;

/* Fills in a shape's table, size and recipe. */
void toil_lay_out(ToilShape *shape);

static inline const ToilShape *toil_shape_of(ToilWord object)
{
    return (const ToilShape *)(*(const ToilMethod *const *)object)->environment;
}

/* The program's stack, from its lowest address to its highest. */
extern char *toil_stack_limit, *toil_stack_base;
extern ToilTracer *toil_tracer;
/* In a program that has a tracer, `File.toil:LINE` of a call that led into `file`, counting
 * outwards from 0 until the stack ends or returns to that file. Beyond those it is the empty
 * string. */
ToilWord toil_caller_of(const char *file, size_t index);

void toil_memory_start(size_t heap_limit);
/* Zeroed memory that the collector neither scans nor frees. */
void *toil_allocate_plain(size_t count, size_t size);

/* Set by a checking build. */
extern void (*toil_observer)(ToilWord word, unsigned sort);

static inline ToilWord toil_made(const void *block, ToilSort sort)
{
    if (__builtin_expect(toil_observer != NULL, 0))
        toil_observer((ToilWord)block, sort);
    return (ToilWord)block;
}

/* `file` may be NULL. */
void toil_stop_because(const char *file, int line, const char *format, ...) TOIL_STOPS
    __attribute__((format(printf, 3, 4)));
void toil_stop_memory(void) TOIL_STOPS;
void toil_stop_stack(const void *frame, const void *instruction) TOIL_STOPS;

static inline size_t toil_hash_word(ToilWord word)
{
    word *= 0x9E3779B97F4A7C15U;
    return word ^ (word >> 32);
}

/* A map from words other than zero to pairs of words, hidden from the collector. */
typedef struct {
    ToilWord key, value, extra;
} ToilEntry;

typedef struct {
    ToilEntry *entries;
    size_t count, capacity;
} ToilMap;

/* The key's entry, which is new if its value is zero, and stays put until the next call. */
ToilEntry *toil_map_entry(ToilMap *map, ToilWord key);
/* The key's value, or zero. */
ToilWord toil_map_value(const ToilMap *map, ToilWord key);

#endif
