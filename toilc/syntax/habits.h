/* Words that were not meant as Toil reads them: keywords used as names, misspelt keywords, and the
 * keywords of other languages. */
#ifndef TOIL_SYNTAX_HABITS_H
#define TOIL_SYNTAX_HABITS_H

#include "toilc/syntax/lexer.h"

/* Reports such words, and changes the tokens to what was meant. This is guesswork, fit only for a
 * text that is known to have a syntax error. */
void correct_habits(const Source *source, Tokens *tokens, Diagnostics *diagnostics);

/* Whether the two names at `first` read best as `Integer count`, and not as `count Integer`. */
bool looks_like_type_and_name(const Source *source, const Token *first);

/* `Integer` for `int`, and so on. Any other word is returned as it is. */
const char *toil_type_for(const char *word);

#endif
