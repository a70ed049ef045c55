/* Edits to a program's text: mutants, for the checker to judge, and smaller programs. */
#ifndef TOIL_RANDOM_EDIT_H
#define TOIL_RANDOM_EDIT_H

#include "tests/random/generate.h"

typedef struct {
    Program program;
    uint32_t first, end; /* the files to compile again; the others keep their old results */
} Mutant;

/* `program` is that of `seed`, and `number` tells its mutants apart. */
Mutant mutate(Arena *arena, Program program, uint64_t seed, uint32_t number);

typedef bool ProgramTest(void *context, Program program);

/* Drops lines and blocks for as long as the result passes the test. */
Program reduce(Arena *arena, Program program, ProgramTest *test, void *context);

#endif
