/* The protocol's ways of naming files and places. Its columns count UTF-16 code units. */
#ifndef TOIL_LSP_PROTOCOL_H
#define TOIL_LSP_PROTOCOL_H

#include "lib/base/source.h"

#include <jansson.h>

/* NULL if the URI names no local file. */
const char *path_of_uri(Arena *arena, const char *uri);
const char *uri_of_path(Arena *arena, const char *path);

/* A position past the end of its line, or of the text, stands for that end. */
bool read_position(const Source *source, const json_t *position, uint32_t *offset);
json_t *range_json(Span span);

/* Spells out any bytes that are not UTF-8, which JSON cannot hold. */
json_t *text_json(const char *text);
json_t *markdown_json(const char *text);

#endif
