/* What the natives that call the operating system share. */
#ifndef TOIL_RUNTIME_NATIVES_SYSTEM_H
#define TOIL_RUNTIME_NATIVES_SYSTEM_H

#include "runtime/toil.h"

/* The `errno` of the last native that returned something else, or 0 if that succeeded. */
extern int toil_system_error;

/* The string's bytes, or NULL, with `errno` set, if it holds a NUL at which C would cut it short.
 */
const char *toil_system_name(ToilWord string);

#endif
