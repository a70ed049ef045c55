/* The table of goals that makes the relations coinductive. Private to relation.c. */
#ifndef TOIL_TYPES_PROVER_H
#define TOIL_TYPES_PROVER_H

#include "lib/types/relation.h"

typedef struct {
    Relation relation;
    const Type *left, *right;
} Goal;

typedef const Mismatch *Rules(TypeStore *store, const Goal *goal);

/* Decides a goal by `rules`, which call this again for their premises. A goal that is met again
 * while it is being proved holds. */
const Mismatch *prove_goal(TypeStore *store, Goal goal, Rules *rules);

/* How many goals are being proved, the current one included. */
uint32_t proof_depth(const TypeStore *store);

/* Abandons the comparison in progress, whose result is then MISMATCH_LIMIT. */
const Mismatch *give_up(TypeStore *store, const Goal *goal);

const Mismatch *new_mismatch(TypeStore *store, const Goal *goal, Mismatch details);

#endif
