/* Choosing where to break the lines that are still too long once a source is laid out. */
#ifndef TOIL_FORMAT_WRAP_H
#define TOIL_FORMAT_WRAP_H

#include "lib/base/source.h"

/* Adds line breaks where the layout keeps an author's, and leaves it to indent what follows them.
 * The text is unchanged if no line is too long, or none that is has such a place. */
Bytes wrap_long_lines(Arena *arena, const Source *source);

#endif
