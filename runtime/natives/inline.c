/* The inline natives as ordinary functions, for programs that are not optimised. */
#define TOIL_INLINE
#include "runtime/natives/inline.h"
