/* Pairing each `end` with its opener, and blaming the right one when they do not pair up. */
#include "toilc/syntax/grammar.h"

Opener opener_at(const Token *keyword)
{
    return (Opener){.keyword = keyword, .end_indent = keyword->indent};
}

static bool at_block_end(const Parser *parser)
{
    return at(parser, TOKEN_END) || at(parser, TOKEN_END_OF_FILE) || at(parser, TOKEN_RIGHT_BRACE);
}

void open_contents(Parser *parser, Opener *opener)
{
    const Token *first = parser->token;
    opener->is_flat = first->starts_line && first->indent <= opener->keyword->indent;
}

bool accept_brace(Parser *parser, Opener *opener, const char *form)
{
    if (!at(parser, TOKEN_LEFT_BRACE))
        return false;
    if (!opener->is_braced)
        add_help(syntax_error(parser, span_of(parser, parser->token), "Toil does not use braces"),
                 "write `%s`", form);
    advance(parser);
    opener->is_braced = true;
    parser->is_confused = false;
    return true;
}

bool is_outside(const Parser *parser, const Opener *opener)
{
    const Token *token = parser->token;
    if (!parser->trusts_layout || !token->starts_line || opener->is_braced)
        return false;
    if (token->indent != opener->keyword->indent)
        return token->indent < opener->keyword->indent;
    return !opener->is_flat && !at_block_end(parser) && token->kind != TOKEN_ELSE &&
           token->kind != TOKEN_ELSIF && token->kind != TOKEN_METHODS;
}

void skip_surplus_end(Parser *parser)
{
    add_help(syntax_error(parser, span_of(parser, parser->token), "this `%s` has nothing to close",
                          token_spelling(parser->token->kind)),
             at(parser, TOKEN_END) && parser->token[-1].kind != TOKEN_END &&
                     parser->token[-2].kind != TOKEN_END
                 ? "remove it; a routine written with `=` has no `end`"
                 : "remove it, or add the line that it should close");
    advance(parser);
    if (is_closing_keyword(parser->token))
        advance(parser);
    accept_token(parser, TOKEN_SEMICOLON);
    parser->surplus_ends -= parser->surplus_ends > 0;
}

static bool is_surplus_end(const Parser *parser, const Opener *opener)
{
    const Token *token = parser->token;
    if (token->kind == TOKEN_RIGHT_BRACE)
        return !opener->is_braced && (!token->starts_line || token->indent > opener->end_indent);
    if (token->kind != TOKEN_END || !parser->trusts_layout || !parser->surplus_ends ||
        token->indent <= opener->end_indent)
        return false;

    /* The construct has an `end` of its own, if the next line that is not inside it is one. */
    const Token *next = token + 1;
    while (!next->starts_line || next->indent > opener->end_indent)
        next++;
    return next->kind == TOKEN_END || next->kind == TOKEN_ELSE || next->kind == TOKEN_ELSIF;
}

bool has_next_item(Parser *parser, const Opener *opener)
{
    for (;;) {
        start_item(parser);
        if (at(parser, TOKEN_SEMICOLON)) {
            add_help(syntax_error(parser, span_of(parser, advance(parser)),
                                  "this `;` follows nothing that it could end"),
                     "remove it");
        } else if (at_block_end(parser) && is_surplus_end(parser, opener)) {
            skip_surplus_end(parser);
        } else {
            return !at_block_end(parser) && !is_outside(parser, opener);
        }
    }
}

bool accept_end(Parser *parser, const Opener *opener)
{
    if (at(parser, TOKEN_RIGHT_BRACE)) {
        if (!opener->is_braced)
            add_help(
                syntax_error(parser, span_of(parser, parser->token), "Toil does not use braces"),
                "write `end`");
        advance(parser);
        return true;
    }
    if (!at(parser, TOKEN_END) || is_outside(parser, opener))
        return false;

    /* `end class` is a class's, so what is open inside the class cannot have it. */
    const Token *closing = parser->token + 1;
    bool names_opener = is_closing_keyword(closing);
    if (names_opener && closing->kind != opener->keyword->kind) {
        if (parser->trusts_layout && closing->indent >= opener->keyword->indent)
            syntax_error(parser, span_of(parser, closing), "this `end` closes a `%s`, not a `%s`",
                         token_spelling(opener->keyword->kind), token_spelling(closing->kind));
        else if (closing[1].kind != TOKEN_NAME || closing[1].starts_line)
            return false;
        else
            names_opener = false;
    }
    advance(parser);
    if (names_opener)
        advance(parser);
    return true;
}

void expect_end(Parser *parser, const Opener *opener)
{
    if (accept_end(parser, opener) || opener->may_lack_end)
        return;
    const Token *keyword = opener->keyword, *previous = parser->token - 1;
    if (previous->is_faulty && previous->kind == TOKEN_STRING) {
        parser->faults++; /* an unterminated string took the rest of its line */
        return;
    }
    Span span = span_of(parser, keyword);
    if (opener->name)
        span.end = opener->name->end;
    const char *opening = syntax_excerpt(parser, span, token_spelling(keyword->kind));
    Diagnostic *error = syntax_error(parser, (Span){parser->source, previous->end, previous->end},
                                     "missing `end` for the `%s` on line %u", opening,
                                     source_line(parser->source, keyword->start));
    add_note_at(error, span, "this `%s` is never closed", opening);
    if (at(parser, TOKEN_END_OF_FILE))
        parser->is_confused = true;
}
