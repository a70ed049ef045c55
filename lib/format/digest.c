/* BLAKE2b digests, from libsodium. */
#include "lib/format/digest.h"

#include <sodium.h>
#include <string.h>

/* Starting libsodium selects its vector code. That halves the time for long inputs, but takes a
 * lock that short ones should not pay for. */
enum { WORTH_VECTOR_CODE = 2048 };

void fingerprint_prepare(void)
{
    int status = sodium_init();
    (void)status; /* after a failure the portable code gives the same digest */
}

Fingerprint fingerprint_of(Bytes contents)
{
    if (contents.length >= WORTH_VECTOR_CODE)
        fingerprint_prepare();
    Fingerprint fingerprint;
    crypto_generichash_blake2b(fingerprint.bytes, sizeof fingerprint.bytes,
                               (const unsigned char *)contents.data, contents.length, NULL, 0);
    return fingerprint;
}

bool fingerprint_equal(Fingerprint left, Fingerprint right)
{
    return memcmp(left.bytes, right.bytes, sizeof left.bytes) == 0;
}

const char *fingerprint_hex(Arena *arena, Fingerprint fingerprint)
{
    size_t size = 2 * sizeof fingerprint.bytes + 1;
    return sodium_bin2hex(arena_allocate(arena, size), size, fingerprint.bytes,
                          sizeof fingerprint.bytes);
}
