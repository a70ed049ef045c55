/* The formatter: one layout for Toil source. */
#ifndef TOIL_FORMAT_FORMAT_H
#define TOIL_FORMAT_FORMAT_H

#include "lib/base/diagnostic.h"

/* Changes only white space, optional semicolons and the case of keywords, and checks that it did.
 * Returns false after reporting why the source cannot be formatted: a syntax error, as a rule. */
bool format_source(Arena *arena, const Source *source, Bytes *formatted, Diagnostics *diagnostics);

#endif
