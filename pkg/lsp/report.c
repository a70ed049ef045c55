/* Answers about a whole document: its diagnostics, and its formatted text. */
#include "pkg/lsp/features.h"
#include "toilc/format/format.h"

enum { PROTOCOL_ERROR = 1, PROTOCOL_WARNING = 2 };

/* Editors show nothing for an empty range, so one is widened to the character before it. */
static Span visible_span(Span span)
{
    const char *text = span.source->text;
    if (span.start == span.end && span.start && text[span.start - 1] != '\n')
        do
            span.start--;
        while (span.start && (text[span.start] & 0xC0) == 0x80);
    return span;
}

static json_t *diagnostic_json(const Request *request, const Diagnostic *diagnostic)
{
    Buffer message = {0};
    bool is_here = diagnostic->span.source == request->source;
    if (!is_here && diagnostic_path(diagnostic))
        buffer_printf(&message, "%s: ", diagnostic_path(diagnostic));
    buffer_put(&message, diagnostic->message);

    json_t *related = json_array();
    EACH (remark, diagnostic->remarks) {
        if (remark->span.source == request->source)
            json_array_append_new(related, json_pack("{so,so}", "location",
                                                     location_json(&request->setting, remark->span),
                                                     "message", text_json(remark->message)));
        buffer_printf(&message, "\n%s: %s", remark->kind == REMARK_HELP ? "help" : "note",
                      remark->message);
    }
    json_t *result = json_pack(
        "{so,si,ss,so,so}", "range",
        range_json(is_here ? visible_span(diagnostic->span) : (Span){request->source, 0, 0}),
        "severity", diagnostic->severity == SEVERITY_ERROR ? PROTOCOL_ERROR : PROTOCOL_WARNING,
        "source", "toil", "message", text_json(buffer_text(&message)), "relatedInformation",
        related);
    buffer_free(&message);
    return result;
}

json_t *answer_diagnostics(const Request *request)
{
    Diagnostics diagnostics = {.arena = request->setting.arena};
    check_source(&request->setting, request->source, false, &diagnostics);
    json_t *list = json_array();
    EACH (diagnostic, diagnostics.list)
        json_array_append_new(list, diagnostic_json(request, *diagnostic));
    return list;
}

json_t *answer_formatting(const Request *request)
{
    Arena *arena = request->setting.arena;
    const Source *source = request->source;
    Bytes formatted;
    if (!format_source(arena, source, &formatted, &(Diagnostics){.arena = arena}) ||
        bytes_equal(formatted, (Bytes){source->text, source->length}))
        return json_array();
    json_t *text = json_stringn(formatted.data, formatted.length);
    if (!text)
        return json_array();
    return json_pack("[{so,so}]", "range", range_json((Span){source, 0, source->length}), "newText",
                     text);
}
