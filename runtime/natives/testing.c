/* The natives of `Testing`. */
#include "runtime/internal.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static unsigned failure_count;

ToilWord toil_test_caller(int64_t index)
{
    return toil_tracer ? toil_caller_of("Testing.toil", (size_t)index) : 0;
}

static void end_in_failure(int status, void *unused)
{
    (void)unused;
    (void)fflush(NULL);
    (void)fprintf(stderr, "%u %s failed\n", failure_count, failure_count == 1 ? "check" : "checks");
    _exit(status ? status : EXIT_FAILURE);
}

void toil_test_fail(ToilWord report)
{
    toil_output_flush();
    (void)fwrite(toil_string_bytes(report), 1, (size_t)toil_string_length(report), stderr);
    if (failure_count++ == 0 && on_exit(end_in_failure, NULL) != 0)
        toil_stop_memory();
}
