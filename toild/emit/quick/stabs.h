/* Cutting the debugging information in tcc's objects down to functions and lines. */
#ifndef TOIL_EMIT_QUICK_STABS_H
#define TOIL_EMIT_QUICK_STABS_H

#include "lib/base/buffer.h"

/* C's types and variables mean nothing to Toil's users, and would be most of what a link copies.
 * This also names the object after its Toil file, without which gdb cannot break at a line. */
void trim_stabs(Buffer *object);

#endif
