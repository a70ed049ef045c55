/* What signature and object files have in common: a header, a checksum, and sections that are
 * compressed one by one, so that a reader inflates only what it needs. See docs/formats.md. */
#ifndef TOIL_FORMAT_CONTAINER_H
#define TOIL_FORMAT_CONTAINER_H

#include "lib/base/diagnostic.h"
#include "lib/types/signature.h"

enum {
    FORMAT_VERSION = 2, /* that is written; all from 1 are read */
    CONTAINER_VERSION_AT = 8,
    CONTAINER_HEADER_SIZE = 32,
    SECTION_SIZE_LIMIT = 128 * 1024 * 1024, /* of all a file's sections together, inflated */
};

typedef enum { FILE_SIGNATURE, FILE_OBJECT } FileKind;

typedef struct {
    Bytes stored;
    uint32_t size; /* when inflated; if that is the stored length, it is not compressed */
} Section;

typedef VECTOR(Section) Sections;

typedef struct {
    FileKind kind;
    const char *path;
    uint32_t version;
    Fingerprint checksum;
    Sections sections;
} Container;

Section section_plain(Bytes contents);
Section section_compressed(Arena *arena, Bytes contents);
Bytes container_encode(Arena *arena, FileKind kind, Sections sections);

/* Sets the length and checksum of a file from the rest of it. Tests and fuzzers use this to get a
 * changed file past the checksum. It leaves one that is shorter than a header as it is. */
void container_seal(char *contents, size_t length);

/* Whether a file starts as one of that kind does. */
bool container_is(FileKind kind, Bytes contents);

/* These report what is wrong, if `diagnostics` is not NULL. The sections point into `contents`. */
bool container_open(Arena *arena, FileKind kind, const char *path, Bytes contents,
                    Container *container, Diagnostics *diagnostics);
bool container_section(Arena *arena, const Container *container, uint32_t index, Bytes *contents,
                       Diagnostics *diagnostics);
/* Returns false, for its caller to pass on. */
bool container_damaged(const Container *container, const char *problem, Diagnostics *diagnostics);

/* The sections of a file that has not been checked: for a first look, never for a decision. */
bool container_peek(Arena *arena, FileKind kind, Bytes contents, Sections *sections);

#endif
