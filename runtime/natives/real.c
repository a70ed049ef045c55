/* The natives of `Numbers`. A linked C library may change the locale, so they choose their own. */
#include "runtime/toil.h"

#include <float.h>
#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* As many as the least Real has. */
enum { MOST_DECIMALS = 1074 };

static locale_t plain_locale(void)
{
    static locale_t locale;
    if (!locale)
        locale = newlocale(LC_ALL_MASK, "C", NULL);
    return locale;
}

double toil_real_parse(ToilWord text)
{
    return strtod_l(toil_string_bytes(text), NULL, plain_locale());
}

ToilWord toil_real_format(double real, int64_t decimals, bool is_scientific)
{
    if (decimals < 0 || decimals > MOST_DECIMALS)
        toil_raise("cannot show %ld decimals: the range is 0 to %d", decimals, MOST_DECIMALS);
    char text[DBL_MAX_10_EXP + MOST_DECIMALS + 16];
    if (!isfinite(real))
        return toil_string_from(text, toil_format_real(real, text));
    locale_t previous = uselocale(plain_locale());
    (void)snprintf(text, sizeof text, is_scientific ? "%.*e" : "%.*f", (int)decimals, real);
    uselocale(previous);
    return toil_string_from_c(text);
}
