/* Witnesses: for each breaking change, a small client that proves it. */
#ifndef TOIL_PKG_COMPAT_WITNESS_H
#define TOIL_PKG_COMPAT_WITNESS_H

#include "pkg/compat/draft.h"

/* Fills in the witness of each major change, and writes the programs to `folder`. Each has been
 * compiled against both releases, and imports as little as it can, and nothing beyond `reach`.
 * Returns false after reporting that a file could not be written. */
bool write_witnesses(const Comparison *comparison, Reach reach, const char *folder,
                     Diagnostics *diagnostics);

#endif
