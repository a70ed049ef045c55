/* The ledger: what earlier builds made, and from what.
 *
 * A record states a fact that stays true: these inputs give the output with this digest. A build
 * believes an output only after checking that digest, so it does not matter in what order files are
 * written, or where a build is cut short. A damaged or foreign ledger reads as an empty one. */
#ifndef TOIL_PKG_BUILD_LEDGER_H
#define TOIL_PKG_BUILD_LEDGER_H

#include "lib/format/digest.h"
#include "toilc/syntax/tree.h"

typedef struct {
    uint32_t start, end;
} Extent;

typedef struct {
    const Name *package, *name, *alias; /* each is empty if it is not written */
    Extent extent;
} HeaderImport;

/* As much of a unit as it takes to plan a build. */
typedef struct {
    UnitKind kind;
    Names names; /* none if it cannot be parsed */
    Extent extent;
    VECTOR(HeaderImport) imports;
} UnitHeader;

/* A signature that was looked for. Its digest is zero if it was not there. */
typedef struct {
    const Name *id;
    Fingerprint digest;
} Reading;

typedef VECTOR(Reading) Readings;

/* An executable's record has only an output, a key and a result. */
typedef struct {
    const Name *output; /* its path within the build folder */
    Fingerprint source;
    UnitHeader header;
    Fingerprint key; /* of all the inputs but the signatures */
    Readings readings;
    Fingerprint result;
    Bytes warnings;   /* as they were shown... */
    Fingerprint view; /* ...for this style and this path to the source */
} Record;

typedef VECTOR(const Record *) Records;

/* The ledger's records by output. `toolchain` must be that which wrote it. */
Map ledger_read(NameTable *names, const char *path, Fingerprint toolchain);
bool ledger_write(const char *path, Records records, Fingerprint toolchain);

/* One record alone, on its way from a worker. The decoded one points into `bytes`. */
void record_encode(Buffer *out, const Record *record);
const Record *record_decode(NameTable *names, Bytes bytes);

/* The inputs of a key, spelt so that different lists never look the same. */
void key_put_text(Buffer *key, const char *text);
void key_put_number(Buffer *key, uint64_t number);
void key_put_digest(Buffer *key, Fingerprint digest);
/* Frees the buffer. */
Fingerprint key_finish(Buffer *key);

#endif
