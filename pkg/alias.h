/* What messages call a copy of a package, whose scratch folder means nothing to the user. */
#ifndef TOIL_PKG_ALIAS_H
#define TOIL_PKG_ALIAS_H

#include "lib/base/diagnostic.h"

/* A zeroed one changes nothing. */
typedef struct {
    const char *folder; /* absolute */
    const char *prefix; /* for the files in it, such as `v1.2.0:` */
} Alias;

/* The text, with the prefix for the folder in each path, be that absolute or relative. */
const char *alias_text(Arena *arena, Alias alias, const char *text);
/* The same throughout the diagnostics from index `first` on. */
void alias_diagnostics(Alias alias, Diagnostics *diagnostics, uint32_t first);

#endif
