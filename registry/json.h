/* JSON files as values that know where they were written, so that errors can point at them. */
#ifndef TOIL_REGISTRY_JSON_H
#define TOIL_REGISTRY_JSON_H

#include "lib/base/diagnostic.h"

#include <jansson.h>

enum { JSON_SIZE_LIMIT = 16 << 20 };

typedef struct Json {
    json_type type;
    Span span;
    const char *key; /* of a member of an object; otherwise NULL */
    Span key_span;
    const char *string;
    json_int_t integer;
    VECTOR(struct Json) children; /* as written */
} Json;

/* Reads one file's values, and remembers whether any was wrong. */
typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    bool failed;
} JsonReader;

/* Parses a file, as people save it, that holds one object; NULL after reporting why not. The spans
 * are offsets into the text as source_new decodes it, and show no password. */
const Json *json_read(JsonReader *reader, const char *path, Bytes contents);

Diagnostic *json_error(JsonReader *reader, Span span, const char *format, ...) PRINTF_LIKE(3, 4);

/* The member of that name, or NULL. */
const Json *json_member(const Json *object, const char *key);
bool json_expect(JsonReader *reader, const Json *value, json_type type);
/* These give NULL if the member is absent or of another type. */
const Json *json_optional(JsonReader *reader, const Json *object, const char *key, json_type type);
const Json *json_required(JsonReader *reader, const Json *object, const char *key, json_type type);
const char *json_optional_string(JsonReader *reader, const Json *object, const char *key);
/* A required string of so many lower-case hexadecimal digits. */
const char *json_required_hex(JsonReader *reader, const Json *object, const char *key,
                              size_t digits);

/* Reports each key that is not in `known`, which ends with NULL. Tells whether there was none. */
bool json_check_keys(JsonReader *reader, const Json *object, const char *const *known);
/* Whether a member that is a list or an object has no more than `limit` items. */
bool json_check_count(JsonReader *reader, const Json *member, uint32_t limit);
/* Whether the object's "format" is one that this release reads; `what` names the kind of file. */
bool json_check_format(JsonReader *reader, const Json *object, int newest, const char *what);

/* Does nothing if `text` is NULL. */
void json_put_string(json_t *object, const char *key, const char *text);
/* Releases `value`, and returns it as an indented file. */
Bytes json_finish_file(Arena *arena, json_t *value);
/* The same on one line, with no newline. */
const char *json_finish_line(Arena *arena, json_t *value);

#endif
