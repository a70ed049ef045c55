/* Standard output, and `print`. */
#include "runtime/internal.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

static TOIL_STOPS void stop_writing(void)
{
    toil_stop_because(NULL, 0, "cannot write to standard output: %s", strerror(errno));
}

void toil_output_write(const char *bytes, size_t length)
{
    if (length == 1 ? putc_unlocked(*bytes, stdout) == EOF
                    : fwrite_unlocked(bytes, 1, length, stdout) != length)
        stop_writing();
}

void toil_output_flush(void)
{
    if (fflush(stdout) != 0 || ferror(stdout))
        stop_writing();
}

void toil_print_integer(ToilWord integer)
{
    char text[TOIL_NUMBER_SIZE];
    toil_output_write(text, toil_format_integer((int64_t)integer, text));
}

void toil_print_boolean(ToilWord boolean)
{
    const char *text = boolean ? "true" : "false";
    toil_output_write(text, strlen(text));
}

void toil_print_real(ToilWord real)
{
    char text[TOIL_NUMBER_SIZE];
    toil_output_write(text, toil_format_real(toil_real_of(real), text));
}

void toil_print_string(ToilWord string)
{
    toil_output_write(toil_string_bytes(string), (size_t)toil_string_length(string));
}
