/* Grouping items into C files that can be compiled in parallel and kept. */
#ifndef TOIL_EMIT_RELEASE_CHUNKS_H
#define TOIL_EMIT_RELEASE_CHUNKS_H

#include "toild/emit/release/items.h"

/* How hard the C compiler should try. */
typedef enum { EFFORT_FULL, EFFORT_SOME, EFFORT_LEAST, EFFORT_NONE } Effort;

typedef struct {
    Bytes source;
    Effort effort;
    uint32_t size;
} Chunk;

typedef VECTOR(Chunk) Chunks;

/* An item's chunk depends on its name and the size of its neighbours, not on the order of things,
 * so an edit changes few chunks. The slowest to compile come first. */
Chunks make_chunks(Arena *arena, CItems items);

#endif
