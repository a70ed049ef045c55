/* What can be told of a token from its kind and its neighbours. */
#include "toilc/syntax/token.h"

const char *token_spelling(TokenKind kind)
{
#define X(name, spelling) [TOKEN_##name] = (spelling),
    static const char *const spellings[TOKEN_KIND_COUNT] = {KEYWORDS(X) SIGNS(X) FOREIGN_SIGNS(X)};
#undef X
    return spellings[kind];
}

bool token_is_word(const Source *source, const Token *token, const char *word)
{
    return bytes_equal(span_text(token_span(source, token)), bytes_of(word));
}

enum { STARTS = 1, ENDS = 2, STARTS_TYPE = 4 };

static const uint8_t places[TOKEN_KIND_COUNT] = {
    [TOKEN_NAME] = STARTS | ENDS,
    [TOKEN_NUMBER] = STARTS | ENDS,
    [TOKEN_CHARACTER] = STARTS | ENDS,
    [TOKEN_STRING] = STARTS | ENDS,
    [TOKEN_TRUE] = STARTS | ENDS,
    [TOKEN_FALSE] = STARTS | ENDS,
    [TOKEN_NIL] = STARTS | ENDS,
    [TOKEN_SELF] = STARTS | ENDS,
    [TOKEN_SUPER] = STARTS | ENDS,
    [TOKEN_LEFT_PAREN] = STARTS,
    [TOKEN_LEFT_BRACKET] = STARTS,
    [TOKEN_FUNCTION] = STARTS,
    [TOKEN_PROCEDURE] = STARTS,
    [TOKEN_CLASS] = STARTS,
    [TOKEN_NEW] = STARTS,
    [TOKEN_IF] = STARTS,
    [TOKEN_NOT] = STARTS,
    [TOKEN_MINUS] = STARTS,
    [TOKEN_RIGHT_PAREN] = ENDS,
    [TOKEN_RIGHT_BRACKET] = ENDS,
    [TOKEN_END] = ENDS,
    [TOKEN_MY_TYPE] = STARTS_TYPE | ENDS,
    [TOKEN_HASH] = STARTS_TYPE,
    [TOKEN_FUNC] = STARTS_TYPE,
    [TOKEN_PROC] = STARTS_TYPE,
    [TOKEN_OBJECT_TYPE] = STARTS_TYPE,
    [TOKEN_CLASS_TYPE] = STARTS_TYPE,
};

bool can_start_expression(TokenKind kind)
{
    return places[kind] & STARTS;
}

bool can_end_expression(TokenKind kind)
{
    return places[kind] & ENDS;
}

bool starts_only_type(TokenKind kind)
{
    return places[kind] & STARTS_TYPE;
}

/* In `class A end class B end`, the second `class` starts a declaration. */
static bool starts_class_declaration(const Token *token)
{
    if (token[1].kind != TOKEN_NAME || token[1].starts_line)
        return false;
    TokenKind next = token[2].kind;
    return next == TOKEN_INHERIT || next == TOKEN_INHERITS || next == TOKEN_METHODS ||
           next == TOKEN_VAR || next == TOKEN_END || next == TOKEN_LEFT_PAREN;
}

bool is_closing_keyword(const Token *token)
{
    if (token[-1].kind != TOKEN_END || token->starts_line)
        return false;
    return token->kind == TOKEN_OBJECT_TYPE || token->kind == TOKEN_CLASS_TYPE ||
           (token->kind == TOKEN_CLASS && !starts_class_declaration(token));
}

bool opens_block(const Token *token)
{
    TokenKind kind = token->kind;
    if (kind == TOKEN_CLASS || kind == TOKEN_OBJECT_TYPE || kind == TOKEN_CLASS_TYPE)
        return !is_closing_keyword(token);
    return kind == TOKEN_BEGIN || kind == TOKEN_IF || kind == TOKEN_WHILE || kind == TOKEN_FOR;
}
