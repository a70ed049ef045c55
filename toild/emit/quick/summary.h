/* What the last step of a link needs to know of a unit, so that it need not decode the unit. */
#ifndef TOIL_EMIT_QUICK_SUMMARY_H
#define TOIL_EMIT_QUICK_SUMMARY_H

#include "toild/emit/external.h"
#include "toild/emit/selectors.h"

typedef struct {
    Names selectors;        /* in the order in which the unit's code expects their places */
    NameGroups repertoires; /* indices in `selectors` */
    Bindings bindings;
} Summary;

/* A summary is kept at the end of the unit's native object, where linkers do not look, so that one
 * rename puts both in the cache. */
void summary_append(Buffer *object, const Summary *summary);
/* False if the file is missing or damaged. */
bool summary_read(NameTable *names, const char *path, Summary *summary);

#endif
