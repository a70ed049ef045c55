/* Spacing tokens, and carrying comments and blank lines over. */
#include "toilc/format/printer.h"

#include <string.h>

/* Inside brackets a semicolon parts parameters. Elsewhere the layout writes its own. */
TokenKind upcoming(Printer *printer)
{
    while (printer->token->kind == TOKEN_SEMICOLON &&
           printer->brackets.count == printer->outer_brackets)
        printer->token++;
    return printer->token->kind;
}

static const char *gap_start(const Printer *printer)
{
    return printer->source->text + printer->previous->end;
}

static const char *gap_end(const Printer *printer)
{
    return printer->source->text + printer->token->start;
}

bool is_broken_before_upcoming(Printer *printer)
{
    upcoming(printer);
    return memchr(gap_start(printer), '\n', (size_t)(gap_end(printer) - gap_start(printer)));
}

const Token *last_on_line(const Token *token)
{
    while (!token[1].starts_line)
        token++;
    return token;
}

bool is_followed_by_comment(const Source *source, const Token *last)
{
    const char *rest = source->text + last->end;
    return rest[strcspn(rest, "-\n")] == '-';
}

bool is_line_pinned(Printer *printer)
{
    upcoming(printer);
    if (!printer->line_last || printer->line_last < printer->token)
        printer->line_last = last_on_line(printer->token);
    return is_followed_by_comment(printer->source, printer->line_last);
}

const Token *token_from(const Printer *printer, uint32_t offset)
{
    const Token *low = printer->tokens.items, *high = low + printer->tokens.count - 1;
    while (low < high) {
        const Token *middle = low + (high - low) / 2;
        if (middle->start < offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low + (low->kind == TOKEN_SEMICOLON);
}

void break_line(Printer *printer, Break kind, uint32_t indent)
{
    if (printer->is_flat)
        return;
    printer->next_break = kind;
    printer->break_indent = indent;
}

static void put_text(Printer *printer, Bytes text)
{
    buffer_append(printer->out, text.data, text.length);
    for (size_t i = 0; i < text.length; i++)
        printer->column += (text.data[i] & 0xC0) != 0x80;
}

static void start_line(Printer *printer, bool after_blank, uint32_t indent)
{
    if (printer->out->length)
        buffer_put(printer->out, after_blank ? "\n\n" : "\n");
    buffer_printf(printer->out, "%*s", (int)indent, "");
    printer->column = printer->line_indent = indent;
}

bool is_open_bracket(TokenKind kind)
{
    return kind == TOKEN_LEFT_PAREN || kind == TOKEN_LEFT_BRACKET;
}

bool is_close_bracket(TokenKind kind)
{
    return kind == TOKEN_RIGHT_PAREN || kind == TOKEN_RIGHT_BRACKET;
}

static bool is_operator(TokenKind kind)
{
    return (kind >= TOKEN_ASSIGN && kind <= TOKEN_SLASH) || kind == TOKEN_AND || kind == TOKEN_OR ||
           kind == TOKEN_MOD;
}

bool ends_operand(const Token *token)
{
    return can_end_expression(token->kind) || is_closing_keyword(token);
}

static bool wants_space(const Printer *printer)
{
    TokenKind before = printer->previous->kind, next = printer->token->kind;
    if (printer->follows_negation)
        return next == TOKEN_MINUS; /* two together would start a comment */
    if (is_open_bracket(before) || before == TOKEN_DOT || before == TOKEN_DOUBLE_COLON ||
        before == TOKEN_HASH)
        return false;
    if (is_open_bracket(next))
        return !ends_operand(printer->previous) && before != TOKEN_FUNC && before != TOKEN_PROC &&
               before != TOKEN_FUNCTION && before != TOKEN_PROCEDURE;
    return !is_close_bracket(next) && (next < TOKEN_COMMA || next > TOKEN_DOT);
}

bool starts_clause(TokenKind kind)
{
    return kind == TOKEN_INHERIT || kind == TOKEN_INHERITS || kind == TOKEN_MODIFYING ||
           kind == TOKEN_REUSES || kind == TOKEN_EXTERNAL || kind == TOKEN_WITH;
}

bool may_break(const Printer *printer)
{
    TokenKind before = printer->previous->kind, next = printer->token->kind;
    if (is_close_bracket(next))
        return printer->brackets.items[printer->brackets.count - 1].ends_line;
    if (printer->follows_negation)
        return false;
    if (is_open_bracket(before) || is_operator(before) || before == TOKEN_COMMA ||
        before == TOKEN_SEMICOLON)
        return true;
    if (is_open_bracket(next)) /* only parameters can come so; elsewhere it would matter */
        return ends_operand(printer->previous);
    if (is_operator(next))
        return next != TOKEN_EQUAL && next != TOKEN_MATCHES && next != TOKEN_SUBTYPE;
    return next == TOKEN_DOT || starts_clause(next) || (before == TOKEN_DOT && next == TOKEN_NAME);
}

/* The comment that starts at `at`, without the spaces after it. */
static Bytes comment_at(const char *at, const char *end)
{
    const char *line_end = memchr(at, '\n', (size_t)(end - at));
    Bytes comment = {at, (size_t)((line_end ? line_end : end) - at)};
    while (at[comment.length - 1] == ' ' || at[comment.length - 1] == '\t')
        comment.length--;
    return comment;
}

/* Above `else`, a comment that is not indented past it speaks of what follows. */
static uint32_t comment_indent(const Printer *printer, const char *comment, uint32_t indent)
{
    TokenKind next = printer->token->kind;
    if (is_close_bracket(next))
        return printer->hang;
    if (printer->next_break != BREAK_CLOSING)
        return indent;
    uint32_t column = 0;
    for (; comment > gap_start(printer) && comment[-1] != '\n'; comment--)
        column += comment[-1] == '\t' ? 4 : 1;
    return next == TOKEN_END || column > printer->token->indent ? indent + INDENT : indent;
}

/* Copies the comments before the next token, and starts that token's line. */
static void copy_gap(Printer *printer, uint32_t indent)
{
    Break kind = printer->next_break;
    bool keeps_blank = kind != BREAK_FIRST && !is_open_bracket(printer->previous->kind);
    uint32_t line_ends = printer->out->length ? 0 : 1;
    bool has_semicolon = false;
    for (const char *at = gap_start(printer), *end = gap_end(printer); at < end; at++) {
        if (*at == '\n') {
            line_ends += !(line_ends && has_semicolon); /* a line with only a `;` is not blank */
            has_semicolon = false;
        } else if (*at == ';') {
            has_semicolon = true;
        } else if (*at == '-') {
            if (line_ends)
                start_line(printer, line_ends > 1 && keeps_blank,
                           comment_indent(printer, at, indent));
            else
                buffer_put_char(printer->out, ' ');
            Bytes comment = comment_at(at, end);
            put_text(printer, comment);
            at += comment.length - 1;
            keeps_blank |= line_ends > 0;
            line_ends = 0;
        }
    }
    TokenKind next = printer->token->kind;
    keeps_blank &= kind != BREAK_CLOSING && !is_close_bracket(next) && next != TOKEN_END_OF_FILE;
    start_line(printer, line_ends > 1 && keeps_blank, indent);
}

static bool starts_new_line(Printer *printer)
{
    if (!is_broken_before_upcoming(printer))
        return printer->next_break && !is_line_pinned(printer);
    size_t gap = (size_t)(gap_end(printer) - gap_start(printer));
    return printer->next_break || memchr(gap_start(printer), '-', gap) || may_break(printer);
}

static void put_white_space(Printer *printer)
{
    bool is_first = printer->previous->kind == TOKEN_END_OF_FILE;
    bool breaks = is_first || starts_new_line(printer);
    TokenKind next = printer->token->kind;
    bool closes = next == TOKEN_END || next == TOKEN_ELSE || next == TOKEN_ELSIF;
    bool has_semicolon = breaks ? printer->semicolon == SEMICOLON_ENDING
                                : printer->semicolon != SEMICOLON_NONE && !closes;
    if (has_semicolon)
        put_text(printer, bytes_of(";"));
    if (!breaks) {
        if (has_semicolon || wants_space(printer))
            put_text(printer, bytes_of(" "));
        return;
    }
    uint32_t indent = printer->next_break ? printer->break_indent : printer->hang;
    if (is_open_bracket(printer->previous->kind)) {
        Bracket *open = &printer->brackets.items[printer->brackets.count - 1];
        open->ends_line = true;
        indent = printer->hang = open->line_indent + INDENT;
    }
    if (is_close_bracket(next))
        indent = printer->brackets.items[printer->brackets.count - 1].line_indent;
    copy_gap(printer, indent);
}

void copy_token(Printer *printer)
{
    TokenKind kind = upcoming(printer);
    const Token *token = printer->token;
    put_white_space(printer);
    put_text(printer, is_keyword(kind) ? bytes_of(token_spelling(kind))
                                       : span_text(token_span(printer->source, token)));
    if (is_open_bracket(kind)) {
        PUSH(printer->arena, &printer->brackets,
             (Bracket){.line_indent = printer->line_indent, .outer_hang = printer->hang});
        if (printer->hang < printer->line_indent + INDENT)
            printer->hang = printer->line_indent + INDENT;
    } else if (is_close_bracket(kind)) {
        printer->hang = printer->brackets.items[--printer->brackets.count].outer_hang;
    }
    printer->follows_negation = kind == TOKEN_MINUS && !ends_operand(printer->previous);
    printer->next_break = BREAK_NONE;
    printer->semicolon = SEMICOLON_NONE;
    printer->previous = printer->token++;
}

void copy_to(Printer *printer, uint32_t offset)
{
    while (upcoming(printer) != TOKEN_END_OF_FILE && printer->token->start < offset)
        copy_token(printer);
}

void copy_through(Printer *printer, TokenKind kind)
{
    do
        copy_token(printer);
    while (printer->previous->kind != kind && upcoming(printer) != TOKEN_END_OF_FILE);
}

void copy_rest(Printer *printer)
{
    upcoming(printer);
    copy_gap(printer, 0);
}
