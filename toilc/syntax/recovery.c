/* Reporting syntax errors, and finding the way again after one. */
#include "toilc/syntax/grammar.h"

#include <string.h>

/* How far ahead recovery looks, in tokens, so that its cost stays linear. */
enum { SEARCH_LIMIT = 300, LONGEST_EXCERPT = 40 };

void syntax_stop(Parser *parser)
{
    parser->has_stopped = true;
    parser->token = parser->last;
}

void note_lost_names(Parser *parser, const Token *first)
{
    for (const Token *token = first; token < parser->token; token++) {
        Bytes text = span_text(span_of(parser, token));
        if (token->kind == TOKEN_NAME)
            map_add(parser->arena, &parser->unit->lost_names,
                    name_intern(parser->names, text.data, text.length));
    }
}

void skip_to(Parser *parser, const Token *next)
{
    const Token *first = parser->token;
    while (parser->token < next && parser->token < parser->last)
        advance(parser);
    note_lost_names(parser, first);
}

static void note_damage(Parser *parser, uint32_t offset)
{
    Unit *unit = parser->unit;
    uint32_t count = unit->damaged_lines.count;
    if (!count || offset > unit->damaged_lines.items[count - 1].end)
        PUSH(parser->arena, &unit->damaged_lines,
             source_line_span(parser->source, source_line(parser->source, offset)));
}

Diagnostic *syntax_error(Parser *parser, Span span, const char *format, ...)
{
    parser->faults++;
    if (parser->diagnostics.error_count >= parser->error_limit)
        syntax_stop(parser);
    if (parser->is_confused || parser->has_stopped)
        return NULL;
    va_list arguments;
    va_start(arguments, format);
    Diagnostic *error = report_verror(&parser->diagnostics, span, format, arguments);
    va_end(arguments);
    return error;
}

void refuse_nesting(Parser *parser)
{
    parser->is_confused = false;
    parser->is_only_too_deep |= !parser->faults;
    add_help(syntax_error(parser, span_of(parser, parser->token),
                          "this is nested too deeply: the limit is %d levels", NESTING_LIMIT),
             "each operator or call in a chain is a level too; give some of the parts names");
    syntax_stop(parser);
}

const char *syntax_excerpt(Parser *parser, Span span, const char *fallback)
{
    Bytes text = span_text(span);
    if (!text.length || text.length > LONGEST_EXCERPT || memchr(text.data, '\n', text.length))
        return fallback;
    return arena_substring(parser->arena, text.data, text.length);
}

static const char *describe_next(Parser *parser)
{
    const Token *token = parser->token;
    if (token->kind == TOKEN_END_OF_FILE)
        return "the end of the file";
    if (token->kind == TOKEN_STRING)
        return "a string";
    return arena_printf(parser->arena, "%s`%s`", is_keyword(token->kind) ? "the keyword " : "",
                        syntax_excerpt(parser, span_of(parser, token), "..."));
}

/* Counts a fault at the next token, and tells whether it is one that has not been reported. */
static bool is_news(Parser *parser, bool concerns_previous)
{
    const Token *token = parser->token;
    bool is_known = parser->is_confused || token == parser->last_unexpected ||
                    (token->is_faulty && !(concerns_previous && token->starts_line)) ||
                    (concerns_previous && token[-1].is_faulty);
    note_damage(parser, concerns_previous && token->starts_line ? token[-1].end : token->start);
    parser->last_unexpected = token;
    parser->faults += is_known;
    parser->is_confused = is_known;
    return !is_known;
}

Diagnostic *syntax_expected(Parser *parser, const char *format, ...)
{
    if (!is_news(parser, true))
        return NULL;
    va_list arguments;
    va_start(arguments, format);
    const char *expected = arena_vprintf(parser->arena, format, arguments);
    va_end(arguments);

    /* What is missing at the end of a line is that line's fault, and not the next one's. */
    const Token *token = parser->token;
    Span gap = {parser->source, token[-1].end, token[-1].end};
    Diagnostic *error =
        token->starts_line && token->kind != TOKEN_END_OF_FILE
            ? syntax_error(parser, gap, "expected %s", expected)
            : syntax_error(parser, token->starts_line ? gap : span_of(parser, token),
                           "expected %s, but found %s", expected, describe_next(parser));
    parser->is_confused = true;
    return error;
}

Diagnostic *syntax_unexpected(Parser *parser, const char *expected)
{
    Diagnostic *error = NULL;
    if (is_news(parser, !parser->token->starts_line))
        error = syntax_error(parser, span_of(parser, parser->token), "expected %s, but found %s",
                             expected, describe_next(parser));
    parser->is_confused = true;
    parser->faults++; /* a reading that skips text is the poorer for it */
    skip_to(parser, parser->token + 1);
    return error;
}

bool expect_token(Parser *parser, TokenKind kind, const char *where)
{
    if (accept_token(parser, kind))
        return true;
    syntax_expected(parser, "`%s` %s", token_spelling(kind), where);
    return false;
}

Identifier expect_name(Parser *parser, const char *what)
{
    if (at(parser, TOKEN_NAME))
        return take_identifier(parser);
    const Token *token = parser->token;
    Diagnostic *error = syntax_expected(parser, "%s", what);
    if (is_keyword(token->kind) && !token->starts_line)
        add_note(error, "a keyword cannot be used as a name, whatever its case");
    return (Identifier){0};
}

bool skip_on_line_to(Parser *parser, TokenKind kind)
{
    const Token *token = parser->token;
    for (; !token->starts_line && token - parser->token < SEARCH_LIMIT; token++) {
        if (token->kind == kind) {
            skip_to(parser, token);
            return true;
        }
    }
    return false;
}

static TokenKind closer_of(const Token *open)
{
    return open->kind == TOKEN_LEFT_PAREN     ? TOKEN_RIGHT_PAREN
           : open->kind == TOKEN_LEFT_BRACKET ? TOKEN_RIGHT_BRACKET
           : open->kind == TOKEN_LEFT_BRACE   ? TOKEN_RIGHT_BRACE
                                              : TOKEN_GREATER;
}

/* The bracket ahead that closes the innermost open one, or NULL if it seems to be missing. */
static const Token *find_closer(const Parser *parser)
{
    int depth = 0;
    for (const Token *token = parser->token;
         token < parser->last && token - parser->token < SEARCH_LIMIT; token++) {
        TokenKind kind = token->kind;
        bool closes = kind == TOKEN_RIGHT_PAREN || kind == TOKEN_RIGHT_BRACKET;
        if (closes && depth-- == 0)
            return token;
        if (!closes && !depth && token->starts_line && token->indent <= parser->item_indent &&
            kind != TOKEN_END)
            return NULL;
        depth += kind == TOKEN_LEFT_PAREN || kind == TOKEN_LEFT_BRACKET;
    }
    return NULL;
}

void expect_closing_bracket(Parser *parser, const Token *open, const char *expected)
{
    if (accept_token(parser, closer_of(open)))
        return;
    const Token *closer = find_closer(parser);
    Diagnostic *error = syntax_expected(parser, "%s", expected);
    if (!closer || closer->kind != closer_of(open))
        add_note_at(error, span_of(parser, open), "this `%s` is not closed",
                    token_spelling(open->kind));
    else if (at(parser, TOKEN_ASSIGN))
        add_help(error, "`:=` makes a statement, which has no value; to compare, write `=`");
    if (closer)
        skip_to(parser, closer + 1);
}

bool list_starts(Parser *parser, const List *list)
{
    return !accept_token(parser, closer_of(list->open));
}

bool list_goes_on(Parser *parser, const List *list)
{
    TokenKind closer = closer_of(list->open);
    if (accept_token(parser, closer))
        return false;
    if (at(parser, TOKEN_COMMA) || (list->allows_semicolons && at(parser, TOKEN_SEMICOLON))) {
        const Token *separator = advance(parser);
        if (!accept_token(parser, closer))
            return true;
        syntax_error(parser, span_of(parser, separator), "expected %s after this `%s`, or no `%s`",
                     list->item, token_spelling(separator->kind), token_spelling(separator->kind));
        return false;
    }
    expect_closing_bracket(
        parser, list->open,
        arena_printf(parser->arena, "`,` or `%s` after %s", token_spelling(closer), list->item));
    return false;
}

/* Tokens that recovery does not skip, since the blocks would then no longer pair up. */
static bool is_landmark(const Token *token)
{
    TokenKind kind = token->kind;
    return opens_block(token) || kind == TOKEN_END || kind == TOKEN_THEN || kind == TOKEN_DO ||
           kind == TOKEN_ELSE || kind == TOKEN_ELSIF || kind == TOKEN_FUNCTION ||
           kind == TOKEN_PROCEDURE || kind == TOKEN_METHODS || kind == TOKEN_LEFT_BRACE ||
           kind == TOKEN_RIGHT_BRACE;
}

void start_item(Parser *parser)
{
    const Token *first = parser->token;
    while (parser->is_confused && !at(parser, TOKEN_END_OF_FILE)) {
        if (parser->token->starts_line || parser->token[-1].kind == TOKEN_SEMICOLON)
            parser->is_confused = false;
        else if (is_landmark(parser->token))
            break;
        else
            skip_to(parser, parser->token + 1);
    }
    parser->faults += parser->token != first;
    parser->item_indent = parser->token->indent;
}

bool is_left_unfinished(const Parser *parser)
{
    return parser->trusts_layout && parser->token->starts_line &&
           parser->token->indent <= parser->item_indent;
}
