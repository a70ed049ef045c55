/* Random versions of an interface `Lib`, and random edits to them. A sketch need not compile. */
#ifndef TOIL_TESTS_SKETCH_H
#define TOIL_TESTS_SKETCH_H

#include "lib/base/arena.h"

typedef struct Sketch Sketch;

/* For each type `Tn` there is a function `newTn` that gives one. A type with a parameter is only
 * ever given Integer. */
Sketch *sketch_new(Arena *arena, uint64_t *seed);
Sketch *sketch_edit(Arena *arena, const Sketch *sketch, uint64_t *seed);
const char *sketch_text(Arena *arena, const Sketch *sketch);

/* Below `limit`, by SplitMix64. */
uint32_t random_below(uint64_t *seed, uint32_t limit);

#endif
