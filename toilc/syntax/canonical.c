/* A form of source text in which only what matters to its meaning is left. */
#include "toilc/syntax/lexer.h"
#include "toilc/syntax/parser.h"

static bool is_separator(TokenKind kind)
{
    return kind == TOKEN_SEMICOLON || kind == TOKEN_COMMA;
}

/* A separator or a line break matters only before a token that would otherwise go on with the
 * expression. */
static bool is_parted_from_previous(const Token *token)
{
    bool is_bracket = token->kind == TOKEN_LEFT_PAREN || token->kind == TOKEN_LEFT_BRACKET;
    if (is_separator(token[-1].kind))
        return is_bracket || token->kind == TOKEN_MINUS;
    return is_bracket && token->starts_line &&
           (can_end_expression(token[-1].kind) || is_closing_keyword(token - 1));
}

void put_canonical_tokens(NameTable *names, Span span,
                          const char *(*spell)(void *context, uint32_t offset), void *context,
                          Buffer *out)
{
    Diagnostics ignored = {.arena = names->arena};
    Tokens tokens = tokenize(span, &ignored);
    for (const Token *token = tokens.items; token->kind != TOKEN_END_OF_FILE; token++) {
        TokenKind kind = token->kind == TOKEN_INHERITS ? TOKEN_INHERIT : token->kind;
        if (is_separator(kind) || kind == TOKEN_IS || is_closing_keyword(token))
            continue;
        if (is_parted_from_previous(token))
            buffer_put(out, "; ");

        const char *spelling =
            kind == TOKEN_NAME && spell ? spell(context, token->start) : token_spelling(kind);
        if (spelling && !*spelling) {
            token += token[1].kind == TOKEN_DOUBLE_COLON;
            continue;
        }
        Bytes text = spelling ? bytes_of(spelling) : span_text(token_span(span.source, token));
        buffer_append(out, text.data, text.length);
        buffer_put_char(out, ' ');
    }
    tokens_free(&tokens);
}
