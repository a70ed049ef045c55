/* Strings. */
#include "runtime/internal.h"

#include <string.h>

ToilString *toil_string_allocate(size_t length)
{
    if (length > SIZE_MAX / 4)
        toil_stop_memory();
    ToilString *string = toil_take(2 + length / sizeof(ToilWord), true);
    string->length = (int64_t)length;
    string->bytes[length] = '\0';
    return (ToilString *)toil_made(string, TOIL_STRING);
}

ToilWord toil_string_from(const char *bytes, size_t length)
{
    if (length == 0)
        return 0;
    ToilString *string = toil_string_allocate(length);
    memcpy(string->bytes, bytes, length);
    return (ToilWord)string;
}

ToilWord toil_string_from_c(const char *text)
{
    return text ? toil_string_from(text, strlen(text)) : 0;
}

const char *toil_string_to_c(ToilWord string)
{
    return toil_string_bytes(string);
}

ToilWord toil_concatenate(size_t count, const ToilWord *strings)
{
    size_t length = 0;
    for (size_t i = 0; i < count; i++)
        length += (size_t)toil_string_length(strings[i]);
    ToilString *result = toil_string_allocate(length);
    char *next = result->bytes;
    for (size_t i = 0; i < count; i++)
        next = mempcpy(next, toil_string_bytes(strings[i]), (size_t)toil_string_length(strings[i]));
    return (ToilWord)result;
}

ToilWord toil_concatenate_two(ToilWord left, ToilWord right)
{
    size_t left_length = (size_t)toil_string_length(left);
    size_t right_length = (size_t)toil_string_length(right);
    if (left_length == 0 || right_length == 0)
        return left_length ? left : right;
    ToilString *result = toil_string_allocate(left_length + right_length);
    memcpy(result->bytes, toil_string_bytes(left), left_length);
    memcpy(result->bytes + left_length, toil_string_bytes(right), right_length);
    return (ToilWord)result;
}

ToilWord toil_strings_equal(ToilWord left, ToilWord right)
{
    if (left == right)
        return true;
    int64_t length = toil_string_length(left);
    return length == toil_string_length(right) &&
           memcmp(toil_string_bytes(left), toil_string_bytes(right), (size_t)length) == 0;
}

ToilWord toil_strings_compare(ToilWord left, ToilWord right)
{
    int64_t left_length = toil_string_length(left);
    int64_t right_length = toil_string_length(right);
    size_t common = (size_t)(left_length < right_length ? left_length : right_length);
    int order = memcmp(toil_string_bytes(left), toil_string_bytes(right), common);
    return (ToilWord)(order ? order : left_length - right_length);
}

ToilWord toil_integer_to_string(ToilWord integer)
{
    char text[TOIL_NUMBER_SIZE];
    return toil_string_from(text, toil_format_integer((int64_t)integer, text));
}

ToilWord toil_boolean_to_string(ToilWord boolean)
{
    return toil_string_from_c(boolean ? "true" : "false");
}

ToilWord toil_real_to_string(ToilWord real)
{
    char text[TOIL_NUMBER_SIZE];
    return toil_string_from(text, toil_format_real(toil_real_of(real), text));
}
