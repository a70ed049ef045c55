/* The values of literals. */
#ifndef TOIL_SYNTAX_LITERAL_H
#define TOIL_SYNTAX_LITERAL_H

#include "lib/base/diagnostic.h"
#include "toilc/syntax/tree.h"

/* Each sets the kind and value of `literal` from the token at its span. After reporting what is
 * wrong with the token, it leaves what was probably meant, or EXPR_ERROR. */
void read_number_literal(Expr *literal, Diagnostics *diagnostics);
void read_quoted(Arena *arena, Expr *literal, Diagnostics *diagnostics);

#endif
