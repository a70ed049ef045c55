/* The lexer's state, shared by the part that reads Toil and the part that explains other text. */
#ifndef TOIL_SYNTAX_SCANNER_H
#define TOIL_SYNTAX_SCANNER_H

#include "toilc/syntax/lexer.h"

enum { KEYWORD_SLOTS = 256 };

typedef struct {
    const Source *source;
    Diagnostics *diagnostics;
    const char *at, *end;
    Token next;          /* what is known so far of the token being read */
    TokenKind previous;  /* the kind of the one before */
    int32_t parentheses; /* how many are open */
    bool is_cut_short;
    Strings reported_names;
    uint8_t keywords[KEYWORD_SLOTS];
} Scanner;

static inline bool is_digit(char character)
{
    return character >= '0' && character <= '9';
}

static inline bool is_name_character(char character)
{
    return (unsigned)((character | 0x20) - 'a') < 26 || is_digit(character) || character == '_';
}

static inline Span scanner_span(const Scanner *scanner, const char *start, const char *end)
{
    const char *text = scanner->source->text;
    return (Span){scanner->source, (uint32_t)(start - text), (uint32_t)(end - text)};
}

void scan_to_line_end(Scanner *scanner);

/* Reports and skips a comment in the manner of another language, if one starts here. */
bool skip_foreign_comment(Scanner *scanner);

/* Reports what starts here, which is not Toil, and returns the kind of token probably meant. */
TokenKind scan_foreign(Scanner *scanner);

/* Whether a character other than ASCII, at `at`, was meant as part of a name. */
bool is_foreign_letter(const Scanner *scanner, const char *at);

#endif
