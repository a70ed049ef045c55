/* Giving methods' names their places in tables. Names that meet in no class may share a place, so
 * tables grow with the methods that classes have, and not with the names in the program. */
#ifndef TOIL_EMIT_SELECTORS_H
#define TOIL_EMIT_SELECTORS_H

#include "lib/base/vector.h"

typedef VECTOR(uint32_t) Indices;
typedef VECTOR(Indices) NameGroups;

/* Names are numbers below `name_count`, and each group is those of one class. The result gives each
 * name a place from 1 up, which differs from that of every name that it meets. */
const uint32_t *colour_selectors(Arena *arena, uint32_t name_count, NameGroups groups);

#endif
