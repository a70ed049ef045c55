/* The natives of `Utf8`. */
#include "runtime/natives/utf8.h"

enum { REPLACEMENT = 0xFFFD };

static bool is_scalar(int64_t code_point)
{
    return code_point >= 0 && code_point <= 0x10FFFF && (code_point & ~0x7FF) != 0xD800;
}

static int32_t width_of(int64_t code_point)
{
    return 1 + (code_point >= 0x80) + (code_point >= 0x800) + (code_point >= 0x10000);
}

/* The NUL after a string's bytes ends a sequence that is cut short. */
ToilCharacter toil_utf8_character(ToilWord text, int64_t at)
{
    const ToilCharacter invalid = {-1, 1};
    const unsigned char *bytes = (const unsigned char *)toil_string_bytes(text) + at;
    if (bytes[0] < 0x80)
        return (ToilCharacter){bytes[0], 1};
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8)
        return invalid;

    int32_t width = 2 + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    int32_t code_point = bytes[0] & (0x7F >> width);
    for (int32_t i = 1; i < width; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return invalid;
        code_point = code_point << 6 | (bytes[i] & 0x3F);
    }
    return is_scalar(code_point) && width_of(code_point) == width
               ? (ToilCharacter){code_point, width}
               : invalid;
}

int64_t toil_utf8_decode(ToilWord text, int64_t at)
{
    int32_t code_point = toil_utf8_character(text, at).code_point;
    return code_point < 0 ? REPLACEMENT : code_point;
}

int64_t toil_utf8_width(ToilWord text, int64_t at)
{
    return toil_utf8_character(text, at).width;
}

int64_t toil_utf8_length(ToilWord text)
{
    int64_t count = 0;
    for (int64_t at = 0; at < toil_string_length(text); count++)
        at += toil_utf8_character(text, at).width;
    return count;
}

int64_t toil_utf8_find_invalid(ToilWord text)
{
    for (int64_t at = 0; at < toil_string_length(text);) {
        ToilCharacter character = toil_utf8_character(text, at);
        if (character.code_point < 0)
            return at;
        at += character.width;
    }
    return -1;
}

ToilWord toil_utf8_encode(int64_t code_point)
{
    static const unsigned char leads[] = {0, 0, 0xC0, 0xE0, 0xF0};
    if (!is_scalar(code_point))
        code_point = REPLACEMENT;
    char bytes[4];
    int32_t width = width_of(code_point);
    for (int32_t i = width - 1; i > 0; i--, code_point >>= 6)
        bytes[i] = (char)(0x80 | (code_point & 0x3F));
    bytes[0] = (char)(leads[width] | code_point);
    return toil_string_from(bytes, (size_t)width);
}
