/* Errors and warnings as data, and their rendering as text or JSON. */
#ifndef TOIL_BASE_DIAGNOSTIC_H
#define TOIL_BASE_DIAGNOSTIC_H

#include "lib/base/source.h"

typedef enum { SEVERITY_ERROR, SEVERITY_WARNING } Severity;
typedef enum { REMARK_NOTE, REMARK_HELP } RemarkKind;

typedef struct {
    RemarkKind kind;
    Span span; /* may be nowhere */
    const char *message;
} Remark;

typedef struct {
    Severity severity;
    Span span;        /* may be nowhere... */
    const char *path; /* ...and then this names the file concerned, if there is one */
    const char *message;
    VECTOR(Remark) remarks;
    Arena *arena;
} Diagnostic;

/* Start one as `(Diagnostics){.arena = arena}`. Sources must live as long as it does. */
typedef struct {
    Arena *arena;
    VECTOR(Diagnostic *) list;
    uint32_t error_count;
} Diagnostics;

/* Messages start in lower case, have no full stop, and put code in `backticks`. They may hold
 * users' text as it is: rendering makes control characters harmless. */
Diagnostic *report_error(Diagnostics *to, Span span, const char *format, ...) PRINTF_LIKE(3, 4);
Diagnostic *report_warning(Diagnostics *to, Span span, const char *format, ...) PRINTF_LIKE(3, 4);
Diagnostic *report_verror(Diagnostics *to, Span span, const char *format, va_list arguments)
    PRINTF_LIKE(3, 0);
/* An error about a whole file, or, with a NULL path, about none. */
Diagnostic *report_failure(Diagnostics *to, const char *path, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* These do nothing to a NULL diagnostic, which stands for one that was suppressed. */
void add_note(Diagnostic *diagnostic, const char *format, ...) PRINTF_LIKE(2, 3);
void add_note_at(Diagnostic *diagnostic, Span span, const char *format, ...) PRINTF_LIKE(3, 4);
void add_help(Diagnostic *diagnostic, const char *format, ...) PRINTF_LIKE(2, 3);

/* The file that it concerns, or NULL. */
const char *diagnostic_path(const Diagnostic *diagnostic);

/* Puts the diagnostics from index `first` on in order of file and position, and drops repeats. */
void diagnostics_sort(Diagnostics *diagnostics, uint32_t first);

typedef enum { RENDER_PLAIN, RENDER_COLOUR, RENDER_JSON /* one object a line */ } RenderStyle;

/* Colour if standard error is a terminal and NO_COLOR is not set. */
RenderStyle render_style_for_terminal(void);
void diagnostics_render(const Diagnostics *diagnostics, RenderStyle style, Buffer *out);

/* Appends users' text with control characters and bad UTF-8 spelt out, so that it can be shown. */
void put_printable(Buffer *out, Bytes text);
/* The same, but it keeps line breaks. */
void put_printable_lines(Buffer *out, Bytes text);
/* The same for JSON, laid out by jansson's `flags`. */
struct json_t;
void put_printable_json(Buffer *out, const struct json_t *value, size_t flags);

#endif
