/* Numbers as text. The shortest digits of a Real are found by Giulietti's Schubfach method. */
#include "runtime/toil.h"

#include <math.h>
#include <string.h>

typedef unsigned __int128 Wide;

typedef struct {
    uint64_t digits;
    int exponent;
} Decimal;

enum { LEAST_POWER = -292, GREATEST_POWER = 324, LIMB_COUNT = 32 };

static size_t format_digits(uint64_t number, char *text)
{
    size_t length = 1;
    for (uint64_t bound = 10; length < 20 && number >= bound; bound *= 10)
        length++;
    for (size_t i = length; i-- > 0; number /= 10)
        text[i] = (char)('0' + number % 10);
    return length;
}

size_t toil_format_integer(int64_t integer, char *text)
{
    if (integer >= 0)
        return format_digits((uint64_t)integer, text);
    *text = '-';
    return 1 + format_digits(-(uint64_t)integer, text + 1);
}

static void multiply_by_five(uint32_t *limbs)
{
    uint64_t carry = 0;
    for (int i = 0; i < LIMB_COUNT; i++, carry >>= 32) {
        carry += 5 * (uint64_t)limbs[i];
        limbs[i] = (uint32_t)carry;
    }
}

static void divide_by_five(uint32_t *limbs)
{
    uint64_t rest = 0;
    for (int i = LIMB_COUNT - 1; i >= 0; i--, rest %= 5) {
        rest = rest << 32 | limbs[i];
        limbs[i] = (uint32_t)(rest / 5);
    }
}

/* The leading 128 bits of 10^power, which are those of 5^power, rounded up. */
static Wide compute_power(int power)
{
    uint32_t limbs[LIMB_COUNT] = {0};
    limbs[power < 0 ? LIMB_COUNT - 1 : 4] = 1;
    for (int i = 0; i < power; i++)
        multiply_by_five(limbs);
    for (int i = 0; i > power; i--)
        divide_by_five(limbs);

    Wide leading = 0;
    bool is_inexact = power < 0;
    for (int bit = 32 * LIMB_COUNT - 1; bit >= 0; bit--) {
        unsigned value = limbs[bit / 32] >> (bit % 32) & 1;
        if (leading >> 127)
            is_inexact |= value;
        else
            leading = leading << 1 | value;
    }
    return leading + is_inexact;
}

static Wide power_of_ten(int power)
{
    static Wide known[GREATEST_POWER - LEAST_POWER + 1];
    Wide *entry = &known[power - LEAST_POWER];
    if (!*entry)
        *entry = compute_power(power);
    return *entry;
}

/* The top word of the product, made odd if it is inexact. */
static uint64_t scale(Wide power, uint64_t factor)
{
    Wide product = (power >> 64) * factor + ((Wide)(uint64_t)power * factor >> 64);
    return (uint64_t)(product >> 64) | ((uint64_t)product > 1);
}

/* For a finite Real above zero. The Reals that read back as it form an interval, which is scaled to
 * hold at least one whole number and at most one multiple of ten. All is in quarters. */
static Decimal shortest_decimal(uint64_t bits)
{
    uint64_t fraction = bits & ((1ULL << 52) - 1);
    int biased = (int)(bits >> 52);
    uint64_t significand = biased ? fraction | 1ULL << 52 : fraction;
    int binary = (biased ? biased : 1) - 1075;
    bool is_lopsided = fraction == 0 && biased > 1;
    uint64_t is_open = significand & 1;

    /* The multipliers are log10(2), log10(4/3) and log2(10) in fixed point. */
    int exponent = (binary * 1262611 - (is_lopsided ? 524031 : 0)) >> 22;
    int shift = binary + ((-exponent * 1741647) >> 19) + 1;
    Wide power = power_of_ten(-exponent);
    uint64_t low = scale(power, (4 * significand - 2 + is_lopsided) << shift) + is_open;
    uint64_t exact = scale(power, 4 * significand << shift);
    uint64_t high = scale(power, (4 * significand + 2) << shift) - is_open;

    uint64_t whole = exact / 4;
    uint64_t tens = whole / 10;
    if (tens && (low <= 40 * tens) != (40 * tens + 40 <= high))
        return (Decimal){tens + (low > 40 * tens), exponent + 1};
    if ((low <= 4 * whole) != (4 * whole + 4 <= high))
        return (Decimal){whole + (low > 4 * whole), exponent};
    uint64_t half = 4 * whole + 2;
    return (Decimal){whole + (exact > half || (exact == half && (whole & 1))), exponent};
}

static char *put_scientific(char *next, const char *digits, int count, int exponent)
{
    *next++ = digits[0];
    if (count > 1) {
        *next++ = '.';
        next = mempcpy(next, digits + 1, (size_t)count - 1);
    }
    *next++ = 'e';
    *next++ = exponent < 0 ? '-' : '+';
    if (exponent > -10 && exponent < 10)
        *next++ = '0';
    return next + format_digits((uint64_t)(exponent < 0 ? -exponent : exponent), next);
}

/* `point` digits stand before the point, and at least one on each side of it. */
static char *put_positional(char *next, const char *digits, int count, int point)
{
    int end = count > point ? count : point + 1;
    for (int i = point > 0 ? 0 : point - 1; i < end; i++) {
        if (i == point)
            *next++ = '.';
        *next++ = (char)(i >= 0 && i < count ? digits[i] : '0');
    }
    return next;
}

size_t toil_format_real(double real, char *text)
{
    char *next = text;
    if (signbit(real) && !isnan(real))
        *next++ = '-';
    if (!isfinite(real) || real == 0) {
        const char *word = isnan(real) ? "nan" : isinf(real) ? "inf" : "0.0";
        return (size_t)((char *)mempcpy(next, word, 3) - text);
    }

    Decimal decimal = shortest_decimal(toil_word_of(fabs(real)));
    for (; decimal.digits % 10 == 0; decimal.digits /= 10)
        decimal.exponent++;
    char digits[TOIL_NUMBER_SIZE];
    int count = (int)format_digits(decimal.digits, digits);
    int point = count + decimal.exponent;
    next = point > 16 || point < -3 ? put_scientific(next, digits, count, point - 1)
                                    : put_positional(next, digits, count, point);
    return (size_t)(next - text);
}
