/* Escaping, and the little markup that documentation has. */
#include "registry/site/html.h"

#include "lib/base/diagnostic.h"

#include <string.h>

enum { CODE_INDENT = 2 };

void html_text(Buffer *out, Bytes text)
{
    static const char special[] = "<>&\"'";
    static const char *const entities[] = {"&lt;", "&gt;", "&amp;", "&quot;", "&#39;"};
    size_t start = 0;
    for (size_t at = 0; at < text.length; at++) {
        const char *found = memchr(special, text.data[at], COUNT_OF(entities));
        if (!found)
            continue;
        put_printable_lines(out, (Bytes){text.data + start, at - start});
        buffer_put(out, entities[found - special]);
        start = at + 1;
    }
    put_printable_lines(out, (Bytes){text.data + start, text.length - start});
}

void html(Buffer *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    for (const char *mark; (mark = strchr(format, '%')); format = mark + 2) {
        buffer_append(out, format, (size_t)(mark - format));
        if (mark[1] == 's')
            html_text(out, bytes_of(va_arg(arguments, const char *)));
        else if (mark[1] == 'd')
            buffer_printf(out, "%d", va_arg(arguments, int));
        else
            buffer_printf(out, "%u", va_arg(arguments, unsigned));
    }
    buffer_put(out, format);
    va_end(arguments);
}

static Bytes between(const char *start, const char *end)
{
    return (Bytes){start, (size_t)(end - start)};
}

static void put_phrase(Buffer *out, const char *text, const char *end)
{
    for (;;) {
        const char *open = memchr(text, '`', (size_t)(end - text));
        const char *close = open ? memchr(open + 1, '`', (size_t)(end - open - 1)) : NULL;
        if (!close)
            break;
        html_text(out, between(text, open));
        html(out, "<code>");
        html_text(out, between(open + 1, close));
        html(out, "</code>");
        text = close + 1;
    }
    html_text(out, between(text, end));
}

void html_phrase(Buffer *out, const char *text)
{
    if (text)
        put_phrase(out, text, text + strlen(text));
}

typedef enum { LINE_BLANK, LINE_TEXT, LINE_CODE } LineKind;

static size_t indent_of(const char *line)
{
    return strspn(line, " \t");
}

static LineKind line_kind(const char *line)
{
    size_t indent = indent_of(line);
    if (line[indent] == '\n' || !line[indent])
        return LINE_BLANK;
    return indent >= CODE_INDENT || *line == '\t' ? LINE_CODE : LINE_TEXT;
}

static const char *next_line(const char *line)
{
    const char *end = strchrnul(line, '\n');
    return *end ? end + 1 : end;
}

/* These two return where the next block starts. */
static const char *put_paragraph(Buffer *out, const char *text)
{
    const char *end = text;
    while (line_kind(end) == LINE_TEXT)
        end = next_line(end);
    html(out, "<p>");
    put_phrase(out, text, end - (end[-1] == '\n'));
    html(out, "</p>\n");
    return end;
}

static const char *put_code_block(Buffer *out, const char *text)
{
    const char *end = text;
    size_t margin = indent_of(text);
    for (const char *line = text; *line && line_kind(line) != LINE_TEXT; line = next_line(line)) {
        if (line_kind(line) == LINE_BLANK)
            continue;
        margin = indent_of(line) < margin ? indent_of(line) : margin;
        end = next_line(line);
    }
    html(out, "<pre><code>");
    for (const char *line = text; line < end; line = next_line(line))
        html_text(out, line_kind(line) == LINE_BLANK ? bytes_of("\n")
                                                     : between(line + margin, next_line(line)));
    html(out, "</code></pre>\n");
    return end;
}

void html_prose(Buffer *out, const char *text)
{
    while (text && *text) {
        switch (line_kind(text)) {
        case LINE_BLANK:
            text = next_line(text);
            break;
        case LINE_TEXT:
            text = put_paragraph(out, text);
            break;
        case LINE_CODE:
            text = put_code_block(out, text);
            break;
        }
    }
}

void html_address(Buffer *out, const char *url)
{
    if (starts_with(url, "https://") || starts_with(url, "http://"))
        html(out, "<a href=\"%s\" rel=\"nofollow noreferrer\">%s</a>", url, url);
    else
        html(out, "%s", url);
}

const char *first_sentence(Arena *arena, const char *text)
{
    if (!text)
        return NULL;
    bool is_code = false;
    const char *end = text;
    for (; *end && (*end != '\n' || line_kind(end + 1) == LINE_TEXT); end++) {
        is_code ^= *end == '`';
        if (!is_code && end > text && end[-1] == '.' && (*end == ' ' || *end == '\n'))
            break;
    }
    return arena_substring(arena, text, (size_t)(end - text));
}
