/* Joins: the type of an `if` expression or array literal that has no expected type. */
#ifndef TOIL_TYPES_JOIN_H
#define TOIL_TYPES_JOIN_H

#include "lib/types/relation.h"

typedef struct {
    const Type *type; /* NULL if there is none */
    bool reached_limit;
} Join;

/* `subtyping` is RELATION_SUBTYPE or RELATION_LOOM_SUBTYPE. There is at least one part. */
Join type_join(TypeStore *store, Relation subtyping, Types parts);

#endif
