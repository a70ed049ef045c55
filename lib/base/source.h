/* Source text, and places in it. */
#ifndef TOIL_BASE_SOURCE_H
#define TOIL_BASE_SOURCE_H

#include "lib/base/buffer.h"
#include "lib/base/vector.h"

typedef struct {
    uint32_t offset, column;
} Landmark;

typedef struct Source {
    const char *path; /* as diagnostics show it */
    const char *text; /* ends with a NUL, and may hold others */
    uint32_t length;
    VECTOR(uint32_t) line_starts;
    VECTOR(Landmark) landmarks; /* along long lines, so that no column is counted from far away */
    uint32_t lines_before, columns_before; /* in its file, if it is an excerpt */
} Source;

/* The bytes from `start` up to `end`. A zeroed Span is nowhere. */
typedef struct {
    const Source *source;
    uint32_t start, end;
} Span;

/* Both count from 1; columns count code points. */
typedef struct {
    uint32_t line, column;
} Position;

/* Decodes a file as people save it: drops a byte-order mark, turns UTF-16 into UTF-8, and CRLF and
 * CR into LF. Bytes that are not UTF-8 stay, for the reader to judge. */
const Source *source_new(Arena *arena, const char *path, Bytes contents);

/* Part of a file, whose lines and columns count on from `start`. */
const Source *source_excerpt(Arena *arena, const char *path, Bytes contents, Position start);

uint32_t source_line(const Source *source, uint32_t offset);
/* Without its line end. A line or position past the last is the end of the text or line. */
Span source_line_span(const Source *source, uint32_t line);
Position source_position(const Source *source, uint32_t offset);
uint32_t source_offset(const Source *source, Position position);
Bytes span_text(Span span);

#endif
