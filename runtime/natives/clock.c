/* The natives of `Clock`. */
#include "runtime/toil.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <time.h>

/* Further from now than any calendar or sleep goes, and safe to convert to a time_t. */
static const double FOREVER = 1e17;

static double read_clock(clockid_t clock)
{
    struct timespec time = {0};
    clock_gettime(clock, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

double toil_clock_now(void)
{
    return read_clock(CLOCK_REALTIME);
}

double toil_clock_monotonic(void)
{
    return read_clock(CLOCK_MONOTONIC);
}

double toil_clock_processor(void)
{
    return read_clock(CLOCK_PROCESS_CPUTIME_ID);
}

void toil_clock_sleep(double seconds)
{
    toil_output_flush();
    if (!(seconds > 0))
        return;
    seconds = fmin(seconds, FOREVER);
    struct timespec left = {(time_t)seconds, (long)((seconds - floor(seconds)) * 1e9)};
    while (nanosleep(&left, &left) != 0 && errno == EINTR)
        continue;
}

ToilWord toil_clock_format(double time)
{
    struct tm date;
    if (!(fabs(time) < FOREVER) || !gmtime_r(&(time_t){(time_t)floor(time)}, &date))
        return 0;
    char text[96];
    (void)snprintf(text, sizeof text, "%04ld-%02d-%02dT%02d:%02d:%02dZ", date.tm_year + 1900L,
                   date.tm_mon + 1, date.tm_mday, date.tm_hour, date.tm_min, date.tm_sec);
    return toil_string_from_c(text);
}
