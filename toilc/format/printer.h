/* Copying a source's tokens and comments, in order, with new white space between them.
 *
 * The layout says where lines must break. Between those places tokens flow: they are spaced by
 * their kinds, and a break that the author put at a sensible place is kept. A line that ends in a
 * comment is never split, so that the comment stays beside all that it speaks of. */
#ifndef TOIL_FORMAT_PRINTER_H
#define TOIL_FORMAT_PRINTER_H

#include "toilc/syntax/lexer.h"

enum { INDENT = 2, LINE_WIDTH = 100 };

typedef enum {
    BREAK_NONE,
    BREAK_FIRST,   /* before the first thing in a block, so with no blank line */
    BREAK_NEXT,    /* before a later one */
    BREAK_CLOSING, /* before `end` or `else`: comments above it belong to the block */
} Break;

typedef enum {
    SEMICOLON_NONE,
    SEMICOLON_ENDING,  /* unless the block closes on the same line */
    SEMICOLON_PARTING, /* only if the block goes on on the same line */
} Semicolon;

typedef struct {
    uint32_t line_indent, outer_hang;
    bool ends_line;
} Bracket;

typedef struct {
    Arena *arena;
    const Source *source;
    Tokens tokens;
    Buffer *out;
    const Token *token, *previous; /* the next to copy, and the last that was */
    bool follows_negation;

    uint32_t column, line_indent; /* of the line being written */
    uint32_t hang;                /* the indentation of a line that continues another */
    bool is_flat;                 /* the construct stays on one line, so breaks are ignored */
    Break next_break;
    uint32_t break_indent;
    Semicolon semicolon;

    VECTOR(Bracket) brackets;
    uint32_t outer_brackets; /* those opened outside the construct being copied */
    const Token *line_last;  /* the last token of the source line most recently looked at */
} Printer;

bool is_open_bracket(TokenKind kind);
bool is_close_bracket(TokenKind kind);
bool starts_clause(TokenKind kind); /* of a header, as `inherit` and `reuses` do */
bool ends_operand(const Token *token);

const Token *last_on_line(const Token *token);
bool is_followed_by_comment(const Source *source, const Token *last);

/* The kind of the next token, passing over optional semicolons. */
TokenKind upcoming(Printer *printer);

/* Whether the source has a line break before that token. */
bool is_broken_before_upcoming(Printer *printer);

/* Whether a line break there is worth keeping. */
bool may_break(const Printer *printer);

/* Whether that token's source line ends in a comment. */
bool is_line_pinned(Printer *printer);

/* The first token at or after an offset that is not a semicolon. */
const Token *token_from(const Printer *printer, uint32_t offset);

/* Makes the next token start a line. */
void break_line(Printer *printer, Break kind, uint32_t indent);

void copy_token(Printer *printer);
/* Copies the tokens that start before an offset. */
void copy_to(Printer *printer, uint32_t offset);
/* Copies up to and including the next token of a kind. */
void copy_through(Printer *printer, TokenKind kind);
/* Copies the comments after the last token. */
void copy_rest(Printer *printer);

#endif
