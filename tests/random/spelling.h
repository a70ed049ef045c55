/* Other ways to write the same program. They come last, since edits lean on the plain layout. */
#ifndef TOIL_RANDOM_SPELLING_H
#define TOIL_RANDOM_SPELLING_H

#include "lib/base/arena.h"

#include <stdint.h>

/* Changes the case of keywords, drops semicolons and adds comments, as the seed decides.
 * A seed of 0 changes nothing. */
const char *respell(Arena *arena, const char *text, uint32_t seed);

#endif
