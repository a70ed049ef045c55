/* A short cut for the JSON that we write ourselves. A hard resolution reads tens of thousands of
 * index entries, and jansson's lexer would take a third of its time. */
#ifndef TOIL_REGISTRY_JSON_PLAIN_H
#define TOIL_REGISTRY_JSON_PLAIN_H

#include "registry/json.h"

/* Reads a text of small objects and lists, small whole numbers, and ASCII strings with no escapes.
 * For any other, valid or not, it returns false and leaves jansson to decide. */
bool json_read_plain(Arena *arena, const Source *source, Json *root);

#endif
