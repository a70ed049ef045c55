/* Linking a program that declares C functions that are missing, but cannot call them. */
#ifndef TOIL_EMIT_QUICK_MISSING_H
#define TOIL_EMIT_QUICK_MISSING_H

#include "toild/emit/external.h"
#include "toild/link/program.h"

/* Appends to `source` a definition of each function that a failed link's messages call missing and
 * that the program cannot call, and tells whether there was any. `bindings` loses those. */
bool put_stand_ins(Buffer *source, const Program *program, const char *messages,
                   Bindings *bindings);

#endif
