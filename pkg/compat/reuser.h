/* Witnesses that reuse a routine's body. */
#ifndef TOIL_PKG_COMPAT_REUSER_H
#define TOIL_PKG_COMPAT_REUSER_H

#include "pkg/compat/trial.h"

/* Reuses one of the old release's routines, at its own types and then at poorer ones, in search of
 * types that were enough for the old body and are not for the new. */
bool try_reusing(Trial *trial, const Item *item);

#endif
