/* The two parts of a stored signature: a small index, and the contents. */
#ifndef TOIL_FORMAT_SIGNATURE_FILE_H
#define TOIL_FORMAT_SIGNATURE_FILE_H

#include "lib/format/container.h"
#include "lib/format/table.h"

enum { SIGNATURE_INDEX, SIGNATURE_CONTENTS };

/* What is known of an item without decoding any type. */
typedef struct {
    const Name *name;
    Fingerprint fingerprint;
    bool is_placed; /* it has a reusable body that matters, with this fingerprint_placement */
    Fingerprint placement;
} IndexEntry;

typedef VECTOR(IndexEntry) IndexEntries;

typedef struct {
    const Name *id;
    /* Of all that a module's code depends on: the imports, and every item with its placement. */
    Fingerprint whole;
    IndexEntries entries; /* sorted by name */
} SignatureIndex;

/* The items have their fingerprints. */
SignatureIndex signature_index(Arena *arena, const Signature *signature);

/* An index serves in object files too, for an interface's provided items and its assumed ones. */
void index_write(Writer *writer, const SignatureIndex *index);
void index_read(Reader *reader, SignatureIndex *index);
const IndexEntry *index_find(const SignatureIndex *index, const Name *name);

void signature_contents_write(Writer *writer, const Signature *signature, TableDetail detail,
                              Fingerprinter *fingerprinter);

/* Reads to the end of the reader, and checks the items against the index. Only if nothing is wrong,
 * and the scope is not detached, does it fill in the scope's TypeDefs. */
const Signature *signature_contents_read(Reader *reader, const SignatureIndex *index,
                                         TableDetail detail, const TableScope *scope);

#endif
