/* Random programs that are well typed and that end. A seed always gives the same one. */
#ifndef TOIL_RANDOM_GENERATE_H
#define TOIL_RANDOM_GENERATE_H

#include "lib/base/vector.h"

typedef struct {
    const char *name, *text;
} File;

typedef struct {
    VECTOR(File) files; /* each after those that it imports */
    uint32_t temptations;
} Program;

/* If `lie` is not 0, a rule of typing is broken at that one of the program's temptations. */
Program generate_program(Arena *arena, uint64_t seed, uint32_t lie);

/* The next number of the sequence that `state` is in, reduced to below `limit`. */
uint32_t random_below(uint64_t *state, uint32_t limit);

#endif
