/* BLAKE2b digests of contents, for checksums, cache keys and fingerprints. */
#ifndef TOIL_FORMAT_DIGEST_H
#define TOIL_FORMAT_DIGEST_H

#include "lib/types/signature.h"

/* Needed only before threads take fingerprints at the same time. */
void fingerprint_prepare(void);

Fingerprint fingerprint_of(Bytes contents);
bool fingerprint_equal(Fingerprint left, Fingerprint right);
const char *fingerprint_hex(Arena *arena, Fingerprint fingerprint);

#endif
