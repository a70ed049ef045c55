/* Giving methods' names their places in tables. Names that meet in no class may share a place, so
 * tables grow with the methods that classes have, and not with the names in the program. */
#ifndef TOIL_EMIT_SELECTORS_H
#define TOIL_EMIT_SELECTORS_H

#include "lib/ir/ir.h"

typedef VECTOR(uint32_t) Indices;

/* Names that meet in a class: these, and all those of an earlier group. */
typedef struct {
    uint32_t base; /* or IR_NONE */
    Indices names;
} NameGroup;

typedef VECTOR(NameGroup) NameGroups;

/* Names are numbers below `name_count`. The result gives each a place from 1 up, which differs from
 * that of every name that it meets. */
const uint32_t *colour_selectors(Arena *arena, uint32_t name_count, NameGroups groups);

#endif
