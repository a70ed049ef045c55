/* Signatures and objects as text. */
#ifndef TOIL_FORMAT_DUMP_H
#define TOIL_FORMAT_DUMP_H

#include "lib/format/catalog.h"

/* A signature as interface text that compiles again, or an object's assumptions and code. It needs
 * no other file, and its output is safe to show on a terminal. */
bool dump_file(Arena *arena, const char *path, Bytes contents, Buffer *out,
               Diagnostics *diagnostics);

#endif
