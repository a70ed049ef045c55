/* BLAKE2b digests of contents, for checksums, cache keys and fingerprints. */
#ifndef TOIL_FORMAT_DIGEST_H
#define TOIL_FORMAT_DIGEST_H

#include "lib/types/signature.h"

Fingerprint fingerprint_of(Bytes contents);
bool fingerprint_equal(Fingerprint left, Fingerprint right);
const char *fingerprint_hex(Arena *arena, Fingerprint fingerprint);

#endif
