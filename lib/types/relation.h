/* Equality, matching and subtyping, with the reason when one does not hold. */
#ifndef TOIL_TYPES_RELATION_H
#define TOIL_TYPES_RELATION_H

#include "lib/types/type.h"

/* One comparison or join may take this many steps, and nest them this deep. */
enum { COMPARISON_STEP_LIMIT = 2000000, COMPARISON_DEPTH_LIMIT = 20000 };

typedef enum {
    RELATION_EQUAL,
    RELATION_MATCH,
    RELATION_SUBTYPE,
    RELATION_LOOM_MATCH,
    RELATION_LOOM_SUBTYPE,
} Relation;

typedef enum {
    MISMATCH_UNRELATED,      /* no rule applies to types of these forms */
    MISMATCH_NOT_MATCHABLE,  /* `left` is not */
    MISMATCH_MISSING_MEMBER, /* `left` lacks `member` */
    MISMATCH_EXTRA_MEMBER,   /* `right` lacks `member`, and they must be equal */
    MISMATCH_MEMBER_MODE,    /* `member` differs in mode or role */
    MISMATCH_MEMBER_TYPE,    /* `member`, for `cause` */
    MISMATCH_ROUTINE_KIND,   /* one is a `func` and the other a `proc` */
    MISMATCH_ARITY,
    MISMATCH_PARAMETER,      /* the value parameter at `index`, for `cause` */
    MISMATCH_TYPE_PARAMETER, /* the one at `index` differs in kind, or in bound for `cause` */
    MISMATCH_RESULT,         /* for `cause` */
    MISMATCH_ARGUMENT,       /* the invariant argument at `index`, for `cause` */
    MISMATCH_REDUCED,        /* the question came down to another, which failed for `cause` */
    MISMATCH_LIMIT,          /* undecided: a limit was reached */
} MismatchKind;

/* Why `left` is not related to `right`. */
typedef struct Mismatch {
    MismatchKind kind;
    Relation relation;
    const Type *left, *right;
    const Name *member;
    Names others; /* more members that fail, though perhaps not all */
    uint32_t index;
    const struct Mismatch *cause;
} Mismatch;

/* NULL if the relation holds. Results are remembered in the store. */
const Mismatch *type_compare(TypeStore *store, Relation relation, const Type *left,
                             const Type *right);

bool is_equal(TypeStore *store, const Type *left, const Type *right);
bool is_subtype(TypeStore *store, const Type *left, const Type *right);

/* Whether `argument` may stand for a type parameter, whose bound has been opened. */
const Mismatch *type_satisfies(TypeStore *store, const Type *argument, Parameter parameter,
                               bool loom);

/* The reason in words, outermost step first, as the notes of a diagnostic. */
Strings mismatch_explain(TypeStore *store, const Mismatch *mismatch);

#endif
