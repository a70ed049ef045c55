/* The natives of `Hashes` and `Random`. */
#include "runtime/toil.h"

#include <string.h>
#include <sys/random.h>
#include <time.h>

/* Where the kernel refuses, the clock and the stack's address still vary. */
int64_t toil_random_seed(void)
{
    int64_t seed;
    if (getrandom(&seed, sizeof seed, GRND_NONBLOCK) == sizeof seed)
        return seed;
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return (int64_t)((uint64_t)now.tv_sec << 30 ^ (uint64_t)now.tv_nsec ^ (uint64_t)&now);
}

static uint64_t fold_product(uint64_t left, uint64_t right)
{
    unsigned __int128 product = (unsigned __int128)left * right;
    return (uint64_t)product ^ (uint64_t)(product >> 64);
}

static uint64_t load(const char *bytes, size_t size)
{
    uint64_t word = 0;
    memcpy(&word, bytes, size);
    return word;
}

/* Sixteen bytes to a multiplication. Both factors hold a secret, so that no input can make one
 * zero. The last two loads overlap as much as they must to end with the text. */
int64_t toil_hash_bytes(ToilWord text, int64_t seed)
{
    const char *bytes = toil_string_bytes(text);
    size_t left = (size_t)toil_string_length(text);
    const uint64_t secret = (uint64_t)seed;
    uint64_t state = fold_product(secret ^ left, 0x9E3779B97F4A7C15);
    for (; left > 16; left -= 16, bytes += 16)
        state = fold_product(load(bytes, 8) ^ secret, load(bytes + 8, 8) ^ state);

    uint64_t first = 0, last = 0;
    if (left >= 8) {
        first = load(bytes, 8);
        last = load(bytes + left - 8, 8);
    } else if (left >= 4) {
        first = load(bytes, 4);
        last = load(bytes + left - 4, 4);
    } else if (left > 0) {
        first = load(bytes, 1) << 8 | load(bytes + left / 2, 1);
        last = load(bytes + left - 1, 1);
    }
    return (int64_t)fold_product(first ^ secret, last ^ state);
}
