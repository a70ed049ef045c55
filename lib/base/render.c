/* Rendering diagnostics for people, as text, and for tools, as JSON. */
#include "lib/base/diagnostic.h"
#include "lib/base/utf8.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Of a line longer than WINDOW bytes only that many are quoted, from LEAD before the marker. */
enum { TAB_WIDTH = 4, WINDOW = 160, LEAD = 60 };

enum { SHOWN_WARNING_LIMIT = 1000 };

static const char *const severity_names[] = {
    [SEVERITY_ERROR] = "error", [SEVERITY_WARNING] = "warning"};
static const char *const remark_names[] = {[REMARK_NOTE] = "note", [REMARK_HELP] = "help"};

#define BOLD "\033[1m"
#define FAINT "\033[2m"
#define RESET "\033[0m"
static const char *const severity_colours[] = {
    [SEVERITY_ERROR] = "\033[1;31m", [SEVERITY_WARNING] = "\033[1;33m"};
static const char *const remark_colours[] = {
    [REMARK_NOTE] = "\033[1;36m", [REMARK_HELP] = "\033[1;32m"};

typedef struct {
    Buffer *out;
    bool has_colour;
} Painter;

RenderStyle render_style_for_terminal(void)
{
    const char *refusal = getenv("NO_COLOR"), *terminal = getenv("TERM");
    bool is_refused = (refusal && *refusal) || (terminal && strcmp(terminal, "dumb") == 0);
    return !is_refused && isatty(STDERR_FILENO) ? RENDER_COLOUR : RENDER_PLAIN;
}

/* Returns the cells that it takes. */
static size_t put_character(Buffer *out, Character character)
{
    size_t before = out->length;
    if (character.is_valid && !is_control_character(character.code)) {
        utf8_put(out, character.code);
        return character_width(character.code);
    }
    if (character.code == '\n')
        buffer_put(out, "\\n");
    else if (character.length == 1)
        buffer_printf(out, "\\x%02X", character.code);
    else
        buffer_printf(out, "\\u{%X}", character.code);
    return out->length - before;
}

void put_printable(Buffer *out, Bytes text)
{
    for (size_t at = 0; at < text.length;) {
        Character character = utf8_decode(text.data + at, text.data + text.length);
        if (character.code == '\t')
            buffer_put_char(out, '\t');
        else
            put_character(out, character);
        at += character.length;
    }
}

void put_printable_lines(Buffer *out, Bytes text)
{
    for (size_t start = 0; start < text.length;) {
        const char *newline = memchr(text.data + start, '\n', text.length - start);
        size_t end = newline ? (size_t)(newline - text.data) : text.length;
        put_printable(out, (Bytes){text.data + start, end - start});
        if (newline)
            buffer_put_char(out, '\n');
        start = end + 1;
    }
}

static void paint(const Painter *painter, const char *colour)
{
    if (painter->has_colour)
        buffer_put(painter->out, colour);
}

static void put_repeated(Buffer *out, char character, size_t count)
{
    while (count--)
        buffer_put_char(out, character);
}

/* Later lines of a message are indented, so that none can pass for a diagnostic of its own. */
static void put_message(Buffer *out, const char *message)
{
    for (;;) {
        size_t length = strcspn(message, "\n");
        put_printable(out, (Bytes){message, length});
        if (!message[length] || !message[length + 1])
            return;
        buffer_put(out, "\n  ");
        message += length + 1;
    }
}

static Span visible_part(Span line, uint32_t marker)
{
    if (line.end - line.start <= WINDOW)
        return line;
    Span part = line;
    if (marker - line.start > LEAD)
        part.start = marker - LEAD;
    while (part.start > line.start && part.start < marker &&
           (line.source->text[part.start] & 0xC0) == 0x80)
        part.start++;
    if (line.end - part.start > WINDOW)
        part.end = part.start + WINDOW;
    return part;
}

typedef struct {
    size_t indent, width;
} Marker;

/* Writes the line, and tells which of its cells the span covers. */
static Marker put_line(Buffer *out, Span line, Span span)
{
    const char *text = line.source->text;
    Span part = visible_part(line, span.start);
    Marker marker = {0};
    size_t cells = 0;
    if (part.start > line.start) {
        buffer_put(out, "...");
        marker.indent = cells = strlen("...");
    }
    uint32_t at = part.start;
    while (at < part.end) {
        Character character = utf8_decode(text + at, text + line.end);
        size_t width = TAB_WIDTH - cells % TAB_WIDTH;
        if (character.code == '\t')
            put_repeated(out, ' ', width);
        else
            width = put_character(out, character);
        cells += width;
        if (at < span.start)
            marker.indent += width;
        else if (at < span.end)
            marker.width += width;
        at += character.length;
    }
    buffer_put(out, at < line.end ? "...\n" : "\n");
    return marker;
}

static void put_quotation(const Painter *painter, Span span, const char *colour)
{
    Buffer *out = painter->out;
    uint32_t number = source_line(span.source, span.start);
    int gutter = 4;
    for (uint32_t rest = number; rest >= 100; rest /= 10)
        gutter++;

    paint(painter, FAINT);
    buffer_printf(out, "%*u | ", gutter, number);
    paint(painter, RESET);
    Marker marker = put_line(out, source_line_span(span.source, number), span);

    paint(painter, FAINT);
    buffer_printf(out, "%*s | ", gutter, "");
    paint(painter, RESET);
    put_repeated(out, ' ', marker.indent);
    paint(painter, colour);
    put_repeated(out, '^', marker.width ? marker.width : 1);
    paint(painter, RESET);
    buffer_put_char(out, '\n');
}

static void put_place(Buffer *out, const char *path, Span span)
{
    put_printable(out, bytes_of(path));
    if (span.source) {
        Position position = source_position(span.source, span.start);
        buffer_printf(out, ":%u:%u", position.line, position.column);
    }
}

static void put_label(const Painter *painter, const char *label, const char *colour)
{
    paint(painter, colour);
    buffer_printf(painter->out, "%s:", label);
    paint(painter, RESET);
    buffer_put_char(painter->out, ' ');
}

static void render_remark(const Painter *painter, const Remark *remark)
{
    Buffer *out = painter->out;
    put_label(painter, remark_names[remark->kind], remark_colours[remark->kind]);
    put_message(out, remark->message);
    buffer_put_char(out, '\n');
    if (remark->span.source) {
        buffer_put(out, "   --> ");
        put_place(out, remark->span.source->path, remark->span);
        buffer_put_char(out, '\n');
        put_quotation(painter, remark->span, remark_colours[remark->kind]);
    }
}

static void render_text(const Painter *painter, const Diagnostic *diagnostic)
{
    Buffer *out = painter->out;
    const char *path = diagnostic_path(diagnostic);
    const char *colour = severity_colours[diagnostic->severity];
    if (path) {
        paint(painter, BOLD);
        put_place(out, path, diagnostic->span);
        buffer_put(out, ": ");
    }
    put_label(painter, severity_names[diagnostic->severity], colour);
    paint(painter, BOLD);
    put_message(out, diagnostic->message);
    paint(painter, RESET);
    buffer_put_char(out, '\n');
    if (diagnostic->span.source)
        put_quotation(painter, diagnostic->span, colour);
    EACH (remark, diagnostic->remarks)
        render_remark(painter, remark);
}

static json_t *json_text(const char *text)
{
    Buffer valid = {0};
    put_valid_utf8(&valid, bytes_of(text));
    json_t *string = json_string(buffer_text(&valid));
    buffer_free(&valid);
    return string;
}

static json_t *json_entry(const char *key, const char *kind, const char *message, const char *path,
                          Span span)
{
    json_t *entry = json_pack("{ss,so}", key, kind, "message", json_text(message));
    if (path)
        json_object_set_new(entry, "path", json_text(path));
    if (span.source) {
        Position start = source_position(span.source, span.start);
        Position end = source_position(span.source, span.end);
        json_object_set_new(entry, "line", json_integer(start.line));
        json_object_set_new(entry, "column", json_integer(start.column));
        json_object_set_new(entry, "end_line", json_integer(end.line));
        json_object_set_new(entry, "end_column", json_integer(end.column));
    }
    return entry;
}

/* DEL is the one control character that jansson leaves in ASCII text. */
static int append_json(const char *text, size_t length, void *out)
{
    for (const char *found; (found = memchr(text, 0x7F, length)); text = found + 1) {
        buffer_append(out, text, (size_t)(found - text));
        buffer_put(out, "\\u007F");
        length -= (size_t)(found + 1 - text);
    }
    buffer_append(out, text, length);
    return 0;
}

void put_printable_json(Buffer *out, const json_t *value, size_t flags)
{
    if (json_dump_callback(value, append_json, out, flags | JSON_ENSURE_ASCII) != 0)
        out_of_memory();
}

static void render_json(Buffer *out, const Diagnostic *diagnostic)
{
    json_t *entry = json_entry("severity", severity_names[diagnostic->severity],
                               diagnostic->message, diagnostic_path(diagnostic), diagnostic->span);
    json_t *remarks = json_array();
    EACH (remark, diagnostic->remarks) {
        const char *path = remark->span.source ? remark->span.source->path : NULL;
        json_array_append_new(remarks, json_entry("kind", remark_names[remark->kind],
                                                  remark->message, path, remark->span));
    }
    json_object_set_new(entry, "remarks", remarks);
    put_printable_json(out, entry, JSON_COMPACT);
    buffer_put_char(out, '\n');
    json_decref(entry);
}

void diagnostics_render(const Diagnostics *diagnostics, RenderStyle style, Buffer *out)
{
    Painter painter = {out, style == RENDER_COLOUR};
    uint32_t warnings = 0;
    EACH (diagnostic, diagnostics->list) {
        if (style == RENDER_JSON) {
            render_json(out, *diagnostic);
            continue;
        }
        if ((*diagnostic)->severity == SEVERITY_WARNING && ++warnings > SHOWN_WARNING_LIMIT)
            continue;
        render_text(&painter, *diagnostic);
        if ((*diagnostic)->span.source)
            buffer_put_char(out, '\n');
    }
    if (warnings > SHOWN_WARNING_LIMIT) {
        put_label(&painter, remark_names[REMARK_NOTE], remark_colours[REMARK_NOTE]);
        buffer_printf(out, "only %d of the %u warnings are shown\n", SHOWN_WARNING_LIMIT, warnings);
    }
}
