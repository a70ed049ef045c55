/* Natives that are small enough for optimised programs to inline.
 *
 * Start each definition with TOIL_INLINE, at the start of the line that names the function: toild
 * looks for that. Optimised code includes this file, and other code calls the copies in inline.c.
 * Include no system header, and use the compiler's builtins instead. Raise no run-time error.
 * Optimised code is compiled as GNU C89, so declare nothing in a `for`. */
#ifndef TOIL_RUNTIME_NATIVES_INLINE_H
#define TOIL_RUNTIME_NATIVES_INLINE_H

#include "runtime/toil.h"

#ifndef TOIL_INLINE
#define TOIL_INLINE TOIL_ALWAYS_INLINE
#endif

TOIL_INLINE double toil_sqrt(double real)
{
    return __builtin_sqrt(real);
}

TOIL_INLINE double toil_abs(double real)
{
    return __builtin_fabs(real);
}

TOIL_INLINE bool toil_multiply_overflows(int64_t left, int64_t right)
{
    int64_t product;
    return __builtin_mul_overflow(left, right, &product);
}

TOIL_INLINE int64_t toil_bits_and(int64_t left, int64_t right)
{
    return left & right;
}

TOIL_INLINE int64_t toil_bits_or(int64_t left, int64_t right)
{
    return left | right;
}

TOIL_INLINE int64_t toil_bits_xor(int64_t left, int64_t right)
{
    return left ^ right;
}

TOIL_INLINE int64_t toil_bits_shift_left(int64_t value, int64_t count)
{
    return (uint64_t)count < 64 ? (int64_t)((uint64_t)value << count) : 0;
}

TOIL_INLINE int64_t toil_bits_shift_right(int64_t value, int64_t count)
{
    return (uint64_t)count < 64 ? (int64_t)((uint64_t)value >> count) : 0;
}

TOIL_INLINE int64_t toil_bits_shift_right_signed(int64_t value, int64_t count)
{
    return value >> ((uint64_t)count < 64 ? count : 63);
}

TOIL_INLINE int64_t toil_bits_rotate_left(int64_t value, int64_t count)
{
    return (int64_t)((uint64_t)value << (count & 63) | (uint64_t)value >> (-(uint64_t)count & 63));
}

/* The builtin would call libgcc, which tcc does not link. */
TOIL_INLINE int64_t toil_bits_count_ones(int64_t value)
{
    uint64_t sums = (uint64_t)value - ((uint64_t)value >> 1 & 0x5555555555555555);
    sums = (sums & 0x3333333333333333) + (sums >> 2 & 0x3333333333333333);
    return (int64_t)(((sums + (sums >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101 >> 56);
}

TOIL_INLINE int64_t toil_bits_leading_zeros(int64_t value)
{
    return value ? __builtin_clzl((uint64_t)value) : 64;
}

TOIL_INLINE int64_t toil_bits_trailing_zeros(int64_t value)
{
    return value ? __builtin_ctzl((uint64_t)value) : 64;
}

TOIL_INLINE bool toil_bits_is_below(int64_t left, int64_t right)
{
    return (uint64_t)left < (uint64_t)right;
}

TOIL_INLINE int64_t toil_bits_multiply_high(int64_t left, int64_t right)
{
    return (int64_t)((unsigned __int128)(uint64_t)left * (uint64_t)right >> 64);
}

TOIL_INLINE int64_t toil_bits_of_real(double real)
{
    return (int64_t)toil_word_of(real);
}

TOIL_INLINE double toil_bits_to_real(int64_t bits)
{
    return toil_real_of((ToilWord)bits);
}

/* SplitMix64's output function. `Random` promises the same streams for ever, so it must not change.
 */
TOIL_INLINE int64_t toil_hash_mix(int64_t value)
{
    uint64_t word = (uint64_t)value;
    word = (word ^ word >> 30) * 0xBF58476D1CE4E5B9;
    word = (word ^ word >> 27) * 0x94D049BB133111EB;
    return (int64_t)(word ^ word >> 31);
}

/* A `Text` builder keeps its bytes in an array of Integers, and makes room before it calls these.
 */
TOIL_INLINE void toil_bytes_put_byte(ToilWord bytes, int64_t at, int64_t byte)
{
    ((char *)toil_array_items(bytes))[at] = (char)byte;
}

TOIL_INLINE void toil_bytes_put_slice(ToilWord bytes, int64_t at, ToilWord text, int64_t start,
                                      int64_t stop)
{
    if (stop - start == 1)
        toil_bytes_put_byte(bytes, at, toil_string_bytes(text)[start]);
    else if (stop > start)
        __builtin_memcpy((char *)toil_array_items(bytes) + at, toil_string_bytes(text) + start,
                         (size_t)(stop - start));
}

#endif
