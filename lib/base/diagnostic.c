/* Collecting and ordering diagnostics. */
#include "lib/base/diagnostic.h"

#include <stdlib.h>
#include <string.h>

/* Messages quote names and strings, which may be of any length. */
enum { LONGEST_MESSAGE = 8000 };

PRINTF_LIKE(2, 0)
static const char *message_of(Arena *arena, const char *format, va_list arguments)
{
    const char *message = arena_vprintf(arena, format, arguments);
    size_t length = strlen(message);
    if (length <= LONGEST_MESSAGE)
        return message;
    return arena_printf(arena, "%.*s ... %s", LONGEST_MESSAGE / 2, message,
                        message + length - LONGEST_MESSAGE / 2);
}

static Diagnostic *report(Diagnostics *to, Severity severity, Span span, const char *message)
{
    Diagnostic *diagnostic = NEW(to->arena, Diagnostic);
    *diagnostic =
        (Diagnostic){.severity = severity, .span = span, .message = message, .arena = to->arena};
    PUSH(to->arena, &to->list, diagnostic);
    to->error_count += severity == SEVERITY_ERROR;
    return diagnostic;
}

Diagnostic *report_verror(Diagnostics *to, Span span, const char *format, va_list arguments)
{
    return report(to, SEVERITY_ERROR, span, message_of(to->arena, format, arguments));
}

Diagnostic *report_error(Diagnostics *to, Span span, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    Diagnostic *diagnostic = report_verror(to, span, format, arguments);
    va_end(arguments);
    return diagnostic;
}

Diagnostic *report_warning(Diagnostics *to, Span span, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *message = message_of(to->arena, format, arguments);
    va_end(arguments);
    return report(to, SEVERITY_WARNING, span, message);
}

Diagnostic *report_failure(Diagnostics *to, const char *path, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    Diagnostic *diagnostic = report_verror(to, (Span){0}, format, arguments);
    va_end(arguments);
    diagnostic->path = path ? arena_string(to->arena, path) : NULL;
    return diagnostic;
}

PRINTF_LIKE(4, 0)
static void add_remark(Diagnostic *diagnostic, RemarkKind kind, Span span, const char *format,
                       va_list arguments)
{
    if (diagnostic)
        PUSH(diagnostic->arena, &diagnostic->remarks,
             (Remark){kind, span, message_of(diagnostic->arena, format, arguments)});
}

void add_note(Diagnostic *diagnostic, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_remark(diagnostic, REMARK_NOTE, (Span){0}, format, arguments);
    va_end(arguments);
}

void add_note_at(Diagnostic *diagnostic, Span span, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_remark(diagnostic, REMARK_NOTE, span, format, arguments);
    va_end(arguments);
}

void add_help(Diagnostic *diagnostic, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_remark(diagnostic, REMARK_HELP, (Span){0}, format, arguments);
    va_end(arguments);
}

const char *diagnostic_path(const Diagnostic *diagnostic)
{
    return diagnostic->span.source ? diagnostic->span.source->path : diagnostic->path;
}

static int compare_places(const Diagnostic *left, const Diagnostic *right)
{
    const char *left_path = diagnostic_path(left), *right_path = diagnostic_path(right);
    int order = strcmp(left_path ? left_path : "", right_path ? right_path : "");
    if (order)
        return order;
    return (left->span.start > right->span.start) - (left->span.start < right->span.start);
}

/* The rank keeps those at one place in the order of their reports, which qsort alone would not. */
typedef struct {
    Diagnostic *diagnostic;
    uint32_t rank;
} Ranked;

static int compare_ranked(const void *left, const void *right)
{
    const Ranked *one = left, *other = right;
    int order = compare_places(one->diagnostic, other->diagnostic);
    return order ? order : (one->rank > other->rank) - (one->rank < other->rank);
}

static bool is_repeat(const Diagnostics *diagnostics, uint32_t first, const Diagnostic *diagnostic)
{
    for (uint32_t i = diagnostics->list.count; i > first; i--) {
        const Diagnostic *earlier = diagnostics->list.items[i - 1];
        if (compare_places(earlier, diagnostic) != 0)
            return false;
        if (earlier->severity == diagnostic->severity &&
            strcmp(earlier->message, diagnostic->message) == 0)
            return true;
    }
    return false;
}

void diagnostics_sort(Diagnostics *diagnostics, uint32_t first)
{
    if (first >= diagnostics->list.count)
        return;
    uint32_t count = diagnostics->list.count - first;
    Ranked *ranked = NEW_ARRAY(diagnostics->arena, Ranked, count);
    for (uint32_t i = 0; i < count; i++)
        ranked[i] = (Ranked){diagnostics->list.items[first + i], i};
    qsort(ranked, count, sizeof *ranked, compare_ranked);

    diagnostics->list.count = first;
    for (uint32_t i = 0; i < count; i++) {
        Diagnostic *diagnostic = ranked[i].diagnostic;
        if (is_repeat(diagnostics, first, diagnostic))
            diagnostics->error_count -= diagnostic->severity == SEVERITY_ERROR;
        else
            diagnostics->list.items[diagnostics->list.count++] = diagnostic;
    }
}
