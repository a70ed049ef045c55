/* The natives of `Text`, which checks the indices that it passes here. */
#include "runtime/natives/utf8.h"
#include "runtime/program.h"

#include <stdio.h>
#include <string.h>

static size_t size_of(ToilWord text)
{
    return (size_t)toil_string_length(text);
}

int64_t toil_text_compare(ToilWord left, ToilWord right)
{
    int64_t order = (int64_t)toil_strings_compare(left, right);
    return (order > 0) - (order < 0);
}

ToilWord toil_text_slice(ToilWord text, int64_t start, int64_t stop)
{
    size_t length = (size_t)(stop - start);
    return length == size_of(text) ? text
                                   : toil_string_from(toil_string_bytes(text) + start, length);
}

ToilWord toil_text_from_byte(int64_t byte)
{
    if (byte < 0 || byte > 255)
        toil_raise("%ld is not a byte", byte);
    return toil_string_from(&(char){(char)byte}, 1);
}

bool toil_text_matches(ToilWord text, ToilWord part, int64_t at)
{
    return memcmp(toil_string_bytes(text) + at, toil_string_bytes(part), size_of(part)) == 0;
}

int64_t toil_text_find(ToilWord text, ToilWord part, int64_t start)
{
    const char *bytes = toil_string_bytes(text);
    const char *found = memmem(bytes + start, size_of(text) - (size_t)start,
                               toil_string_bytes(part), size_of(part));
    return found ? found - bytes : -1;
}

/* A rolling hash keeps this linear where the part nearly matches everywhere. */
int64_t toil_text_find_last(ToilWord text, ToilWord part)
{
    const uint64_t base = 0x100000001B3;
    const char *bytes = toil_string_bytes(text);
    int64_t width = toil_string_length(part), at = toil_string_length(text) - width;
    if (at < 0)
        return -1;
    uint64_t wanted = 0, window = 0, leaving = 1;
    for (int64_t i = width - 1; i >= 0; i--, leaving *= base) {
        wanted = wanted * base + (uint8_t)toil_string_bytes(part)[i];
        window = window * base + (uint8_t)bytes[at + i];
    }
    while (window != wanted || !toil_text_matches(text, part, at)) {
        if (--at < 0)
            return -1;
        window = window * base + (uint8_t)bytes[at] - leaving * (uint8_t)bytes[at + width];
    }
    return at;
}

ToilWord toil_text_join(ToilWord pieces, ToilWord separator)
{
    int64_t count = toil_array_length(pieces);
    if (count == 0)
        return 0;
    const ToilWord *items = toil_array_items(pieces);
    size_t length = size_of(items[0]);
    for (int64_t i = 1; i < count; i++)
        length += size_of(separator) + size_of(items[i]);
    ToilString *result = toil_string_allocate(length);
    char *next = mempcpy(result->bytes, toil_string_bytes(items[0]), size_of(items[0]));
    for (int64_t i = 1; i < count; i++) {
        next = mempcpy(next, toil_string_bytes(separator), size_of(separator));
        next = mempcpy(next, toil_string_bytes(items[i]), size_of(items[i]));
    }
    return (ToilWord)result;
}

ToilWord toil_text_repeat(ToilWord text, int64_t times)
{
    if (times < 0)
        toil_raise("cannot repeat a String %ld times", times);
    size_t length;
    if (__builtin_mul_overflow(size_of(text), times, &length))
        length = SIZE_MAX;
    ToilString *result = toil_string_allocate(length);
    for (size_t at = 0; at < length; at += size_of(text))
        memcpy(result->bytes + at, toil_string_bytes(text), size_of(text));
    return (ToilWord)result;
}

ToilWord toil_text_shift_letters(ToilWord text, int64_t first, int64_t new_first)
{
    ToilString *result = toil_string_allocate(size_of(text));
    for (int64_t i = 0; i < result->length; i++) {
        int64_t byte = (uint8_t)toil_string_bytes(text)[i];
        result->bytes[i] =
            (char)(byte >= first && byte < first + 26 ? byte - first + new_first : byte);
    }
    return (ToilWord)result;
}

enum { ESCAPE_SIZE = 12 };

/* Controls, and the marks that change the direction of what follows them. */
static bool is_unprintable(int32_t code_point)
{
    return code_point < ' ' || (code_point >= 0x7F && code_point < 0xA0) ||
           (code_point >= 0x2028 && code_point <= 0x202E) ||
           (code_point >= 0x2066 && code_point <= 0x2069);
}

static size_t spell(const char *bytes, ToilCharacter character, char spelling[ESCAPE_SIZE])
{
    static const char escaped[] = "\n\r\t\\\"", letters[] = "nrt\\\"0";
    const char *special = memchr(escaped, bytes[0], sizeof escaped);
    if (special)
        return (size_t)snprintf(spelling, ESCAPE_SIZE, "\\%c", letters[special - escaped]);
    if (character.code_point < 0)
        return (size_t)snprintf(spelling, ESCAPE_SIZE, "\\x%02X", (uint8_t)bytes[0]);
    if (is_unprintable(character.code_point))
        return (size_t)snprintf(spelling, ESCAPE_SIZE, "\\u{%X}", (uint16_t)character.code_point);
    memcpy(spelling, bytes, (size_t)character.width);
    return (size_t)character.width;
}

/* Returns the length. With no `out`, it only measures. */
static size_t put_escaped(ToilWord text, char *out)
{
    size_t length = 0;
    for (int64_t at = 0; at < toil_string_length(text);) {
        ToilCharacter character = toil_utf8_character(text, at);
        char spelling[ESCAPE_SIZE];
        size_t size = spell(toil_string_bytes(text) + at, character, spelling);
        if (out)
            memcpy(out + length, spelling, size);
        length += size;
        at += character.width;
    }
    return length;
}

ToilWord toil_text_quote(ToilWord text)
{
    ToilString *result = toil_string_allocate(put_escaped(text, NULL) + 2);
    put_escaped(text, result->bytes + 1);
    result->bytes[0] = result->bytes[result->length - 1] = '"';
    return (ToilWord)result;
}

/* A builder keeps its bytes in an array of Integers. */

ToilWord toil_bytes_grow(ToilWord bytes, int64_t used, int64_t wanted)
{
    int64_t capacity = wanted > 2 * used ? wanted : 2 * used;
    ToilArray *result = toil_array_allocate((size_t)capacity / sizeof(ToilWord) + 7, true);
    if (used)
        memcpy(result->items, toil_array_items(bytes), (size_t)used);
    return (ToilWord)result;
}

int64_t toil_bytes_put_integer(ToilWord bytes, int64_t at, int64_t integer)
{
    return (int64_t)toil_format_integer(integer, (char *)toil_array_items(bytes) + at);
}

ToilWord toil_bytes_string(ToilWord bytes, int64_t length)
{
    return length ? toil_string_from((const char *)toil_array_items(bytes), (size_t)length) : 0;
}
