/* Random programs that are well typed and that end. A seed always gives the same one. */
#ifndef TOIL_RANDOM_GENERATE_H
#define TOIL_RANDOM_GENERATE_H

#include "lib/base/vector.h"

typedef struct {
    const char *name, *text;
    const char *package; /* which is also its folder; NULL for the program's own */
    bool is_loom;
} File;

typedef struct {
    VECTOR(File) files; /* each after those that it imports */
    uint32_t temptations;
    uint32_t spelling; /* the seed for `respell` */
} Program;

/* What a program fails with when a value is not the one that the generator worked out. */
#define WRONG_ANSWER "wrong answer"

/* A way to break the rules of typing. A zeroed one breaks none. */
typedef struct {
    uint32_t temptation; /* which of them to give in to, counting from 1 */
    uint32_t fraud;      /* a seed for one that replaces the main program's `begin` part */
} Lie;

Program generate_program(Arena *arena, uint64_t seed, Lie lie);

/* The next number of the sequence that `state` is in, reduced to below `limit`. */
uint32_t random_below(uint64_t *state, uint32_t limit);

#endif
