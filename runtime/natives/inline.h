/* Natives that are small enough for optimised programs to inline.
 *
 * Start each definition with TOIL_INLINE, at the start of the line that names the function: toild
 * looks for that. Optimised code includes this file, and other code calls the copies in inline.c.
 * Include no system header, and use the compiler's builtins instead. Raise no run-time error. */
#ifndef TOIL_RUNTIME_NATIVES_INLINE_H
#define TOIL_RUNTIME_NATIVES_INLINE_H

#include "runtime/toil.h"

#ifndef TOIL_INLINE
#define TOIL_INLINE static inline
#endif

TOIL_INLINE double toil_sqrt(double real)
{
    return __builtin_sqrt(real);
}

#endif
