/* Telling which of the checker's complaints are only echoes of a syntax error. */
#include "toilc/syntax/parser.h"

static bool is_echo(NameTable *names, const Unit *unit, Span span)
{
    if (!span.source || span.source != unit->span.source)
        return false;
    EACH (line, unit->damaged_lines)
        if (span.start <= line->end && line->start <= span.end)
            return true;
    Bytes text = span_text(span);
    return map_get(&unit->lost_names, name_intern(names, text.data, text.length)) != NULL;
}

void drop_echoes(NameTable *names, const Unit *unit, Diagnostics *diagnostics, uint32_t first)
{
    if (!unit->is_damaged)
        return;
    uint32_t kept = first;
    for (uint32_t i = first; i < diagnostics->list.count; i++) {
        Diagnostic *diagnostic = diagnostics->list.items[i];
        if (is_echo(names, unit, diagnostic->span))
            diagnostics->error_count -= diagnostic->severity == SEVERITY_ERROR;
        else
            diagnostics->list.items[kept++] = diagnostic;
    }
    diagnostics->list.count = kept;
}
