/* Text to tokens. Comments and white space are what lies between them. */
#ifndef TOIL_SYNTAX_LEXER_H
#define TOIL_SYNTAX_LEXER_H

#include "lib/base/diagnostic.h"
#include "toilc/syntax/token.h"

/* Reading stops once a source has this many errors. */
enum { SYNTAX_ERROR_LIMIT = 100 };

/* The last of the `count` items is the end of the file. More of those lie on either side, so that
 * it is safe to look TOKEN_MARGIN tokens behind or ahead of any. */
typedef struct {
    Token *items;
    uint32_t count;
    bool is_cut_short; /* by an error after which there is no sense in reading on */
} Tokens;

enum { TOKEN_MARGIN = 4 };

Tokens tokenize(Span span, Diagnostics *diagnostics);

/* Stops at the first keyword that cannot be part of a unit's header or imports. */
Tokens tokenize_header(const Source *source, Diagnostics *diagnostics);

void tokens_free(Tokens *tokens);

/* Whether a character other than ASCII is white space, as the no-break space is. */
bool is_unusual_space(uint32_t code);

/* Whether the comment at `text`, which is the first thing on its line, is documentation. */
static inline bool is_doc_comment(const char *text)
{
    return text[0] == '-' && text[1] == '-' && text[2] == '-' && text[3] != '-';
}

#endif
