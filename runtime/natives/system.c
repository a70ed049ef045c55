/* The natives of `System` and `Results`. */
#include "runtime/natives/system.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int toil_system_error;

int64_t toil_system_last_error(void)
{
    return toil_system_error;
}

const char *toil_system_name(ToilWord string)
{
    const char *bytes = toil_string_bytes(string);
    if (strlen(bytes) == (size_t)toil_string_length(string))
        return bytes;
    errno = EINVAL;
    return NULL;
}

ToilWord toil_system_reason(int64_t code)
{
    return toil_string_from_c(strerror((int)code));
}

int64_t toil_system_argument_count(void)
{
    return toil_argument_count > 0 ? toil_argument_count - 1 : 0;
}

ToilWord toil_system_argument(int64_t index)
{
    return toil_string_from_c(toil_arguments[index]);
}

static const char *variable(ToilWord name)
{
    const char *bytes = toil_system_name(name);
    return bytes && !strchr(bytes, '=') ? getenv(bytes) : NULL;
}

bool toil_system_has_variable(ToilWord name)
{
    return variable(name) != NULL;
}

ToilWord toil_system_variable(ToilWord name)
{
    return toil_string_from_c(variable(name));
}

/* Standard output goes first, so that the two stay in order where they meet. Returns an errno. */
int64_t toil_errors_write(ToilWord text)
{
    toil_output_flush();
    size_t length = (size_t)toil_string_length(text);
    return fwrite(toil_string_bytes(text), 1, length, stderr) == length ? 0 : errno;
}
