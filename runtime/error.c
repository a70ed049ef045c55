/* Run-time errors. */
#include "runtime/internal.h"

#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

const char *toil_native_place;
ToilTracer *toil_tracer;

static void begin(const char *file, int line)
{
    (void)fflush(stdout);
    if (file && line)
        (void)fprintf(stderr, "%s:%d: ", file, line);
    else if (file)
        (void)fprintf(stderr, "%s: ", file);
    (void)fputs("run-time error: ", stderr);
}

static TOIL_STOPS void finish(const void *frame, const void *instruction)
{
    (void)fputc('\n', stderr);
    if (toil_tracer)
        toil_tracer(frame, instruction);
    (void)fflush(NULL);
    _exit(TOIL_ERROR_STATUS);
}

void toil_stop_because(const char *file, int line, const char *format, ...)
{
    begin(file, line);
    va_list arguments;
    va_start(arguments, format);
    (void)vfprintf(stderr, format, arguments);
    va_end(arguments);
    finish(__builtin_frame_address(0), NULL);
}

void toil_raise(const char *format, ...)
{
    begin(toil_native_place, 0);
    va_list arguments;
    va_start(arguments, format);
    (void)vfprintf(stderr, format, arguments);
    va_end(arguments);
    finish(__builtin_frame_address(0), NULL);
}

void toil_stop(const char *file, int line, ToilWord cause)
{
    begin(file, line);
    (void)fwrite(toil_string_bytes(cause), 1, (size_t)toil_string_length(cause), stderr);
    finish(__builtin_frame_address(0), NULL);
}

void toil_stop_stack(const void *frame, const void *instruction)
{
    begin(NULL, 0);
    (void)fputs("stack overflow: the recursion is too deep, or never ends", stderr);
    finish(frame, instruction);
}

void toil_stop_memory(void)
{
    toil_stop_because(NULL, 0, "out of memory");
}

void toil_stop_nil(const char *file, int line, const char *method)
{
    toil_stop_because(file, line, "`%s` was sent to nil", method);
}

void toil_stop_index(const char *file, int line, ToilWord sequence, ToilWord index)
{
    toil_stop_because(file, line, "index %ld is out of range for length %ld", (int64_t)index,
                      sequence ? *(const int64_t *)sequence : 0);
}

void toil_stop_division(const char *file, int line)
{
    toil_stop_because(file, line, "division by zero");
}

void toil_stop_truncate(const char *file, int line, double real)
{
    char text[TOIL_NUMBER_SIZE];
    int length = (int)toil_format_real(real, text);
    toil_stop_because(file, line, "cannot truncate %.*s: it does not fit in an Integer", length,
                      text);
}

void toil_stop_unset_routine(const char *file, int line)
{
    toil_stop_because(file, line, "call of an unset routine");
}

void toil_stop_unset_class(const char *file, int line)
{
    toil_stop_because(file, line, "use of an unset class");
}
