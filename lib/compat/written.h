/* Comparing two versions as they are written: names are taken at their word, and not expanded.
 * This decides how changes are told, and never a verdict. */
#ifndef TOIL_COMPAT_WRITTEN_H
#define TOIL_COMPAT_WRITTEN_H

#include "lib/types/signature.h"

/* Start one as `(Spelling){.arena = arena}`. */
typedef struct {
    Arena *arena;
    Map alike; /* from a type to the last one that was found to be written like it */
} Spelling;

/* The types may dangle, or be NULL. */
bool types_written_alike(Spelling *spelling, const Type *old, const Type *new);
bool parameters_written_alike(Spelling *spelling, Parameters old, Parameters new);
bool defs_written_alike(Spelling *spelling, const TypeDef *old, const TypeDef *new);
bool items_written_alike(Spelling *spelling, const Item *old, const Item *new);

/* The object or class type that is an item's whole type, definition or bound; or NULL. */
const Type *listed_members(const Item *item);

/* The members of `from` that `to` lacks, or writes otherwise. */
Members members_written_otherwise(Spelling *spelling, const Type *from, const Type *to);

#endif
