/* Grouping items into C files that can be compiled in parallel and kept. */
#ifndef TOIL_EMIT_RELEASE_CHUNKS_H
#define TOIL_EMIT_RELEASE_CHUNKS_H

#include "toild/emit/release/items.h"

typedef struct {
    Bytes source;
    Effort effort;
    uint32_t size;
} Chunk;

typedef VECTOR(Chunk) Chunks;

/* An item's chunk depends on its name and the size of its neighbours, not on the order of things,
 * so an edit changes few chunks. The largest come first. */
Chunks make_chunks(Arena *arena, CItems items);

#endif
