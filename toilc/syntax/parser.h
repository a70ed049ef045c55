/* Text to tree. The parser reports every independent error, and always returns a tree. */
#ifndef TOIL_SYNTAX_PARSER_H
#define TOIL_SYNTAX_PARSER_H

#include "lib/base/diagnostic.h"
#include "toilc/syntax/tree.h"

/* No tree is deeper than this, left-leaning chains of operators and sends included, so passes may
 * recurse. */
enum { NESTING_LIMIT = 2000 };

enum { SOURCE_SIZE_LIMIT = 64 << 20 };

/* Trees live in the arena of `names`. */
Unit *parse_unit(NameTable *names, const Source *source, Diagnostics *diagnostics);

/* Drops the diagnostics, from index `first` on, that the unit's syntax errors may have caused. */
void drop_echoes(NameTable *names, const Unit *unit, Diagnostics *diagnostics, uint32_t first);

/* Reads no further than the imports, for planning a build. It reports nothing. */
Unit *parse_unit_header(NameTable *names, const Source *source);

/* One `reusable` declaration, as a signature keeps it; NULL if the text is not one. */
Decl *parse_reusable(NameTable *names, const Source *source, Diagnostics *diagnostics);

/* Appends the tokens in `span` in a form that ignores layout, comments, optional semicolons and the
 * case of keywords. Each name is written as `spell` says, given where it starts; NULL keeps it, and
 * the empty string drops it, with any `::` after it. */
void put_canonical_tokens(NameTable *names, Span span,
                          const char *(*spell)(void *context, uint32_t offset), void *context,
                          Buffer *out);

#endif
