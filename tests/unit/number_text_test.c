/* The runtime's text for numbers, against the C library's conversions. */
#include "tests/unit/unit.h"

#include "runtime/number.c" /* NOLINT(bugprone-suspicious-include): the tools do not link it */

#include <stdio.h>
#include <stdlib.h>

static int significant_digits(const char *text)
{
    int first = -1;
    int last = -1;
    for (int place = 0; *text && *text != 'e'; text++) {
        if (*text >= '1' && *text <= '9') {
            first = first < 0 ? place : first;
            last = place;
        }
        place += *text >= '0' && *text <= '9';
    }
    return last - first + 1;
}

static bool is_shortest(double real)
{
    char text[TOIL_NUMBER_SIZE + 1] = {0};
    toil_format_real(real, text);
    int count = significant_digits(text);
    char shorter[64];
    snprintf(shorter, sizeof shorter, "%.*e", count > 1 ? count - 2 : 0, real);
    return strtod(text, NULL) == real && (count == 1 || strtod(shorter, NULL) != real);
}

static void reals_read_back_from_the_fewest_digits(void)
{
    uint64_t state = 1;
    unsigned failures = 0;
    for (uint64_t exponent = 0; exponent < 2047; exponent++) {
        failures += !is_shortest(toil_real_of(exponent << 52 | (exponent == 0)));
        failures += !is_shortest(toil_real_of(((exponent + 1) << 52) - 1));
        for (int i = 0; i < 20; i++) {
            state = state * 6364136223846793005U + 1442695040888963407U;
            failures += !is_shortest(toil_real_of(exponent << 52 | state >> 12));
            failures += !is_shortest((double)(state >> 40) / 1000);
        }
    }
    CU_ASSERT_EQUAL(failures, 0);
}

static void integers_agree_with_printf(void)
{
    for (uint64_t power = 1; power < 10000000000000000000U; power *= 10)
        for (int i = 0; i < 4; i++) {
            int64_t integer = ((int64_t)power - i % 2) * (i < 2 ? 1 : -1);
            char text[TOIL_NUMBER_SIZE + 1] = {0};
            char expected[TOIL_NUMBER_SIZE];
            toil_format_integer(integer, text);
            snprintf(expected, sizeof expected, "%ld", integer);
            CU_ASSERT_STRING_EQUAL(text, expected);
        }
}

UNIT_TESTS(TEST(reals_read_back_from_the_fewest_digits), TEST(integers_agree_with_printf));
