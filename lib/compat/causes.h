/* Telling a change once, however many items it reaches. */
#ifndef TOIL_COMPAT_CAUSES_H
#define TOIL_COMPAT_CAUSES_H

#include "lib/compat/release.h"

/* Takes a change for each item that differs. Folds those that differ only through a type that they
 * name or include into that type's change, adding one if the type is not exported. No change is
 * folded into one with a lower verdict. */
Changes gather_by_cause(TypeStore *store, Changes changes);

#endif
