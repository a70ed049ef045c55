/* The numbers, strings and names that a section is made of. */
#ifndef TOIL_FORMAT_WIRE_H
#define TOIL_FORMAT_WIRE_H

#include "lib/types/signature.h"

/* Start one as `(Writer){.arena = scratch}`. */
typedef struct {
    Arena *arena;
    Buffer out;
    Map names;
} Writer;

void write_number(Writer *writer, uint64_t number);
void write_signed(Writer *writer, int64_t number);
void write_bytes(Writer *writer, Bytes bytes);
void write_fingerprint(Writer *writer, Fingerprint fingerprint);
/* A name is spelt out once in a section, and numbered after that. It may be NULL. */
void write_name(Writer *writer, const Name *name);
void write_names(Writer *writer, Names names);
/* What has been written, in the writer's arena. */
Bytes writer_finish(Writer *writer);

/* A reader that has failed has nothing left: its numbers are 0, its counts are 0 and its names are
 * empty. So a decoder asks about failure only before it uses an index, and at the end. */
typedef struct {
    NameTable *table; /* its arena takes all that is read */
    const uint8_t *next, *end;
    Names names;
    const char *problem; /* the first, or NULL */
} Reader;

Reader reader_over(NameTable *table, Bytes bytes);
void reader_fail(Reader *reader, const char *problem);
/* Whether all was read, and nothing was wrong. */
bool reader_finish(Reader *reader);

uint64_t read_number(Reader *reader);
int64_t read_signed(Reader *reader);
uint32_t read_below(Reader *reader, uint64_t limit);
uint32_t read_word(Reader *reader); /* any 32-bit number */
bool read_flag(Reader *reader);
/* A number of things to come, each of which takes a byte or more. */
uint32_t read_count(Reader *reader);
/* Points into the input. */
Bytes read_bytes(Reader *reader);
Fingerprint read_fingerprint(Reader *reader);
const Name *read_optional_name(Reader *reader);
const Name *read_name(Reader *reader);
Names read_names(Reader *reader);
/* These have the forms that the language gives them, so they are safe in paths and in code. */
const Name *read_identifier(Reader *reader);
const Name *read_package(Reader *reader);
const Name *read_interface_id(Reader *reader);

/* Reads a count, and makes `vector` that many zeroed items. */
#define READ_VECTOR(reader, vector)                                                                \
    ((vector)->count = (vector)->capacity = read_count(reader),                                    \
     (vector)->items =                                                                             \
         arena_array((reader)->table->arena, (vector)->count, sizeof *(vector)->items))

#endif
