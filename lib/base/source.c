/* Source text: decoding it, and converting between offsets and positions. */
#include "lib/base/source.h"

#include "lib/base/utf8.h"

#include <string.h>

enum { REPLACEMENT_CHARACTER = 0xFFFD, LANDMARK_SPACING = 256 };

/* How text in UTF-16 or UTF-32 is laid out. A unit of 1 stands for UTF-8. */
typedef struct {
    size_t unit;
    bool is_big_endian;
    size_t mark_length;
} Encoding;

static bool has_prefix(Bytes text, const char *prefix, size_t length)
{
    return text.length >= length && memcmp(text.data, prefix, length) == 0;
}

static Encoding detect_encoding(Bytes contents)
{
    if (has_prefix(contents, "\xEF\xBB\xBF", 3))
        return (Encoding){1, false, 3};
    if (has_prefix(contents, "\xFF\xFE\0\0", 4))
        return (Encoding){4, false, 4};
    if (has_prefix(contents, "\0\0\xFE\xFF", 4))
        return (Encoding){4, true, 4};
    if (has_prefix(contents, "\xFF\xFE", 2))
        return (Encoding){2, false, 2};
    if (has_prefix(contents, "\xFE\xFF", 2))
        return (Encoding){2, true, 2};

    /* Without a mark, UTF-16 still shows: a source starts with ASCII, whose other byte is zero. */
    const char *bytes = contents.data;
    if (contents.length >= 4 && !bytes[0] != !bytes[1] && !bytes[0] == !bytes[2] &&
        !bytes[1] == !bytes[3])
        return (Encoding){2, !bytes[0], 0};
    return (Encoding){1, false, 0};
}

static uint32_t read_unit(const char *bytes, Encoding encoding)
{
    uint32_t value = 0;
    for (size_t i = 0; i < encoding.unit; i++)
        value =
            value << 8 | (unsigned char)bytes[encoding.is_big_endian ? i : encoding.unit - 1 - i];
    return value;
}

static void transcode(Bytes text, Encoding encoding, Buffer *out)
{
    size_t at = 0;
    for (; at + encoding.unit <= text.length; at += encoding.unit) {
        uint32_t code = read_unit(text.data + at, encoding);
        if (code >= 0xD800 && code < 0xDC00 && at + 2 * encoding.unit <= text.length) {
            uint32_t low = read_unit(text.data + at + encoding.unit, encoding);
            if (low >= 0xDC00 && low <= 0xDFFF) {
                code = 0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00);
                at += encoding.unit;
            }
        }
        utf8_put(out, is_surrogate(code) || code > LAST_CODE_POINT ? REPLACEMENT_CHARACTER : code);
    }
    if (at < text.length)
        utf8_put(out, REPLACEMENT_CHARACTER);
}

/* Works in place, and returns the new length. */
static size_t unify_line_ends(char *text, size_t length)
{
    char *to = memchr(text, '\r', length);
    if (!to)
        return length;
    for (const char *from = to; from < text + length; from++) {
        if (*from != '\r')
            *to++ = *from;
        else if (from[1] != '\n')
            *to++ = '\n';
    }
    *to = '\0';
    return (size_t)(to - text);
}

static void find_lines(Arena *arena, Source *source)
{
    const char *end = source->text + source->length;
    PUSH(arena, &source->line_starts, 0);
    for (const char *at = source->text; (at = memchr(at, '\n', (size_t)(end - at)));)
        PUSH(arena, &source->line_starts, (uint32_t)(++at - source->text));
}

static void place_landmarks(Arena *arena, Source *source, Span line)
{
    for (Landmark here = {line.start, 1}; line.end - here.offset > 2 * LANDMARK_SPACING;) {
        for (uint32_t next = here.offset + LANDMARK_SPACING; here.offset < next; here.column++)
            here.offset += utf8_decode(source->text + here.offset, source->text + line.end).length;
        PUSH(arena, &source->landmarks, here);
    }
}

/* The last in the line that is not past `offset`, or else the line's start. */
static Landmark landmark_before(Span line, uint32_t offset)
{
    Landmark nearest = {line.start, 1};
    for (uint32_t low = 0, high = line.source->landmarks.count; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        Landmark landmark = line.source->landmarks.items[middle];
        if (landmark.offset > offset) {
            high = middle;
            continue;
        }
        low = middle + 1;
        if (landmark.offset > nearest.offset)
            nearest = landmark;
    }
    return nearest;
}

const Source *source_new(Arena *arena, const char *path, Bytes contents)
{
    return source_excerpt(arena, path, contents, (Position){1, 1});
}

/* A position may come from a damaged file. */
static uint32_t count_before(uint32_t number)
{
    return number == 0 || number > INT32_MAX / 2 ? 0 : number - 1;
}

const Source *source_excerpt(Arena *arena, const char *path, Bytes contents, Position start)
{
    Encoding encoding = detect_encoding(contents);
    if (encoding.mark_length)
        contents =
            (Bytes){contents.data + encoding.mark_length, contents.length - encoding.mark_length};
    Buffer transcoded = {0};
    if (encoding.unit > 1) {
        transcode(contents, encoding, &transcoded);
        contents = buffer_bytes(&transcoded);
    }
    /* Offsets have 32 bits. Readers refuse text long before that, so the cut loses nothing. */
    size_t length = contents.length < INT32_MAX ? contents.length : INT32_MAX;
    char *text = arena_substring(arena, contents.data, length);
    buffer_free(&transcoded);

    Source *source = NEW(arena, Source);
    source->path = arena_string(arena, path);
    source->text = text;
    source->length = (uint32_t)unify_line_ends(text, length);
    find_lines(arena, source);
    for (uint32_t line = 1; line <= source->line_starts.count; line++)
        place_landmarks(arena, source, source_line_span(source, line));
    source->lines_before = count_before(start.line);
    source->columns_before = count_before(start.column);
    return source;
}

uint32_t source_line(const Source *source, uint32_t offset)
{
    uint32_t low = 0, high = source->line_starts.count;
    while (high - low > 1) {
        uint32_t middle = low + (high - low) / 2;
        if (source->line_starts.items[middle] <= offset)
            low = middle;
        else
            high = middle;
    }
    return source->lines_before + low + 1;
}

Span source_line_span(const Source *source, uint32_t line)
{
    uint32_t count = source->line_starts.count;
    uint32_t index = line > source->lines_before ? line - source->lines_before - 1 : 0;
    if (index >= count)
        return (Span){source, source->length, source->length};
    uint32_t end = index + 1 < count ? source->line_starts.items[index + 1] - 1 : source->length;
    return (Span){source, source->line_starts.items[index], end};
}

static uint32_t columns_before(Span line)
{
    return line.start == 0 ? line.source->columns_before : 0;
}

Position source_position(const Source *source, uint32_t offset)
{
    Position position = {.line = source_line(source, offset)};
    Span line = source_line_span(source, position.line);
    Landmark start = landmark_before(line, offset);
    position.column = columns_before(line) + start.column;
    for (uint32_t at = start.offset; at < offset && at < line.end; position.column++)
        at += utf8_decode(source->text + at, source->text + line.end).length;
    return position;
}

uint32_t source_offset(const Source *source, Position position)
{
    Span line = source_line_span(source, position.line);
    uint32_t at = line.start;
    for (uint32_t column = columns_before(line) + 1; column < position.column && at < line.end;
         column++)
        at += utf8_decode(source->text + at, source->text + line.end).length;
    return at;
}

Bytes span_text(Span span)
{
    if (!span.source || span.end < span.start)
        return bytes_of("");
    return (Bytes){span.source->text + span.start, span.end - span.start};
}
