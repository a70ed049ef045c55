/* Converting URIs, positions and text to and from the protocol's forms. */
#include "pkg/lsp/protocol.h"

#include "lib/base/utf8.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

const char *path_of_uri(Arena *arena, const char *uri)
{
    if (!starts_with(uri, "file:/"))
        return NULL;
    const char *at = uri + strlen("file:");
    if (starts_with(at, "///"))
        at += strlen("//");
    else if (starts_with(at, "//localhost/"))
        at += strlen("//localhost");
    else if (starts_with(at, "//"))
        return NULL;

    char *path = arena_string(arena, at), *to = path;
    while (*at) {
        if (at[0] == '%' && isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2])) {
            *to++ = (char)strtol((char[]){at[1], at[2], '\0'}, NULL, 16);
            at += 3;
        } else {
            *to++ = *at++;
        }
    }
    *to = '\0';
    return path + strlen(path) == to ? path : NULL;
}

const char *uri_of_path(Arena *arena, const char *path)
{
    Buffer uri = {0};
    buffer_put(&uri, "file://");
    for (const char *at = path; *at; at++) {
        if (isalnum((unsigned char)*at) || strchr("/-._~", *at))
            buffer_put_char(&uri, *at);
        else
            buffer_printf(&uri, "%%%02X", (unsigned char)*at);
    }
    return buffer_finish(&uri, arena).data;
}

static int code_units(Character character)
{
    return character.code > 0xFFFF ? 2 : 1;
}

bool read_position(const Source *source, const json_t *position, uint32_t *offset)
{
    json_int_t line, column;
    if (json_unpack((json_t *)position, "{sI,sI}", "line", &line, "character", &column) != 0 ||
        line < 0 || column < 0)
        return false;
    Span span = source_line_span(source, line < INT32_MAX ? (uint32_t)line + 1 : INT32_MAX);
    while (column > 0 && span.start < span.end) {
        Character character = utf8_decode(source->text + span.start, source->text + span.end);
        column -= code_units(character);
        span.start += character.length;
    }
    *offset = span.start;
    return true;
}

static json_t *position_json(const Source *source, uint32_t offset)
{
    uint32_t line = source_line(source, offset);
    Span span = source_line_span(source, line);
    int column = 0;
    while (span.start < offset && span.start < span.end) {
        Character character = utf8_decode(source->text + span.start, source->text + span.end);
        column += code_units(character);
        span.start += character.length;
    }
    return json_pack("{si,si}", "line", (int)line - 1, "character", column);
}

json_t *range_json(Span span)
{
    return json_pack("{so,so}", "start", position_json(span.source, span.start), "end",
                     position_json(span.source, span.end));
}

json_t *text_json(const char *text)
{
    Buffer valid = {0};
    put_valid_utf8(&valid, bytes_of(text));
    json_t *string = json_string(buffer_text(&valid));
    buffer_free(&valid);
    return string;
}

json_t *markdown_json(const char *text)
{
    return json_pack("{ss,so}", "kind", "markdown", "value", text_json(text));
}
