/* Reading and writing UTF-8. */
#include "lib/base/utf8.h"

Character utf8_decode(const char *text, const char *end)
{
    static const uint32_t least_of_length[] = {0, 0, 0x80, 0x800, 0x10000};
    uint32_t first = (unsigned char)text[0];
    Character alone = {.code = first, .length = 1, .is_valid = first < 0x80};
    if (first < 0xC0 || first >= 0xF8)
        return alone;

    uint8_t length = first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4;
    if (end - text < length)
        return alone;
    uint32_t code = first & (0x7FU >> length);
    for (int i = 1; i < length; i++) {
        if ((text[i] & 0xC0) != 0x80)
            return alone;
        code = code << 6 | (text[i] & 0x3F);
    }
    if (code < least_of_length[length] || code > LAST_CODE_POINT || is_surrogate(code))
        return alone;
    return (Character){.code = code, .length = length, .is_valid = true};
}

void utf8_put(Buffer *out, uint32_t code)
{
    static const unsigned char lead[] = {0, 0xC0, 0xE0, 0xF0};
    int following = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    buffer_put_char(out, (char)(lead[following] | code >> (6 * following)));
    while (following--)
        buffer_put_char(out, (char)(0x80 | (code >> (6 * following) & 0x3F)));
}

void put_valid_utf8(Buffer *out, Bytes text)
{
    for (size_t at = 0; at < text.length;) {
        Character character = utf8_decode(text.data + at, text.data + text.length);
        if (character.is_valid)
            buffer_append(out, text.data + at, character.length);
        else
            buffer_printf(out, "\\x%02X", character.code);
        at += character.length;
    }
}

bool is_surrogate(uint32_t code)
{
    return code >= 0xD800 && code <= 0xDFFF;
}

bool is_control_character(uint32_t code)
{
    return code < 0x20 || (code >= 0x7F && code <= 0x9F) || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069);
}

/* The main blocks only. The C library's wcwidth knows more, but only in a UTF-8 locale. */
unsigned character_width(uint32_t code)
{
    static const struct {
        uint32_t first, last;
        unsigned width;
    } ranges[] = {
        {0x0300, 0x036F, 0},   {0x1100, 0x115F, 2},   {0x1AB0, 0x1AFF, 0},   {0x1DC0, 0x1DFF, 0},
        {0x200B, 0x200F, 0},   {0x2060, 0x2064, 0},   {0x20D0, 0x20FF, 0},   {0x2E80, 0x303E, 2},
        {0x3041, 0xA4CF, 2},   {0xAC00, 0xD7A3, 2},   {0xF900, 0xFAFF, 2},   {0xFE00, 0xFE0F, 0},
        {0xFE20, 0xFE2F, 0},   {0xFE30, 0xFE6F, 2},   {0xFEFF, 0xFEFF, 0},   {0xFF01, 0xFF60, 2},
        {0xFFE0, 0xFFE6, 2},   {0x1F300, 0x1F64F, 2}, {0x1F680, 0x1F6FF, 2}, {0x1F900, 0x1FAFF, 2},
        {0x20000, 0x3FFFD, 2},
    };
    for (size_t i = 0; i < COUNT_OF(ranges) && code >= ranges[i].first; i++)
        if (code <= ranges[i].last)
            return ranges[i].width;
    return 1;
}
