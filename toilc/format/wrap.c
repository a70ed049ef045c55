/* Wrapping long lines: each is filled, and broken at the loosest joint that fits on it. */
#include "toilc/format/wrap.h"

#include "toilc/format/printer.h"

#include <limits.h>

/* What lies between two tokens, from the best place for a break to the worst. */
typedef enum {
    JOINT_CLAUSE,
    JOINT_SEMICOLON,
    JOINT_COMMA,
    JOINT_OR,
    JOINT_AND,
    JOINT_SUM,
    JOINT_PRODUCT,
    JOINT_CHAIN,
    JOINT_NONE,
} Joint;

static bool starts_arm(TokenKind kind)
{
    return kind == TOKEN_IF || kind == TOKEN_ELSIF || kind == TOKEN_ELSE;
}

/* `first` starts the line, and is an earlier token. */
static Joint joint_before(const Token *token, const Token *first)
{
    TokenKind before = token[-1].kind, next = token->kind;
    if (starts_clause(next) ||
        ((before == TOKEN_THEN || before == TOKEN_ELSE) && starts_arm(first->kind)))
        return JOINT_CLAUSE;
    if (before == TOKEN_SEMICOLON)
        return JOINT_SEMICOLON;
    if (before == TOKEN_COMMA)
        return JOINT_COMMA;
    if (before == TOKEN_OR)
        return JOINT_OR;
    if (before == TOKEN_AND)
        return JOINT_AND;
    if (before == TOKEN_PLUS || (before == TOKEN_MINUS && ends_operand(&token[-2])))
        return JOINT_SUM;
    if (before == TOKEN_STAR || before == TOKEN_SLASH || before == TOKEN_MOD)
        return JOINT_PRODUCT;
    return before == TOKEN_RIGHT_PAREN && next == TOKEN_DOT ? JOINT_CHAIN : JOINT_NONE;
}

static uint32_t width_between(const Source *source, uint32_t start, uint32_t end)
{
    uint32_t width = 0;
    for (uint32_t at = start; at < end; at++)
        width += (source->text[at] & 0xC0) != 0x80;
    return width;
}

/* The token that should start the next line; NULL if all from `first` to `last` can stay on this
 * one. Any joint inside brackets is worse than every joint outside them. */
static const Token *find_break(const Source *source, const Token *first, const Token *last,
                               uint32_t indent)
{
    const Token *best = NULL;
    int depth = 0, best_cost = INT_MAX;
    uint32_t column = indent + width_between(source, first->start, first->end);
    for (const Token *token = first + 1; token <= last; token++) {
        depth += is_open_bracket(token[-1].kind) - is_close_bracket(token[-1].kind);
        Joint joint = joint_before(token, first);
        int cost = depth * JOINT_NONE + (int)joint;
        if (joint != JOINT_NONE && cost <= best_cost) {
            best = token;
            best_cost = cost;
        }
        column += width_between(source, token[-1].end, token->end);
        if (best && column > LINE_WIDTH)
            return best;
    }
    return NULL;
}

Bytes wrap_long_lines(Arena *arena, const Source *source)
{
    Tokens tokens = tokenize((Span){source, 0, source->length}, &(Diagnostics){.arena = arena});
    Buffer out = {0};
    uint32_t copied = 0;
    for (const Token *first = tokens.items, *last; first->kind != TOKEN_END_OF_FILE;
         first = last + 1) {
        last = last_on_line(first);
        if (is_followed_by_comment(source, last))
            continue;
        /* What follows a break may hang less deep than this; if deeper, it is wrapped again. */
        uint32_t hang = first->indent + 2 * INDENT;
        for (const Token *next = find_break(source, first, last, first->indent); next;
             next = find_break(source, next, last, hang)) {
            buffer_append(&out, source->text + copied, next[-1].end - copied);
            buffer_put_char(&out, '\n');
            copied = next->start;
        }
    }
    buffer_append(&out, source->text + copied, source->length - copied);
    tokens_free(&tokens);
    return buffer_finish(&out, arena);
}
