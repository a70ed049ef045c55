/* What the solver knows, which is also what a conflict is explained from.
 *
 * A package has finitely many versions, so a statement about one is just the set of outcomes that
 * it allows: a bit for each version, and a last bit for "not used at all". PubGrub's positive and
 * negative terms are the sets without and with that bit, and pre-releases need no special case. */
#ifndef TOIL_PKG_RESOLVE_FACTS_H
#define TOIL_PKG_RESOLVE_FACTS_H

#include "pkg/resolve/solver.h"

enum { WORD_BITS = 64 };

typedef uint64_t Word;

typedef struct Node {
    Offer *offer;
    uint32_t unused_bit; /* which is also the number of versions */
    uint32_t word_count;
    const Word *everything;
    struct Node *namesake; /* the previous offer of the same name */
    bool is_ambiguous;     /* there is one, earlier or later */
    VECTOR(const struct Incompatibility *) incompatibilities;
    struct Assignment *latest;
    const Word *allowed; /* by all its assignments */
    uint32_t allowed_count;
    Word *examined; /* the versions whose requirements have become incompatibilities */
    uint32_t conflict_count;
    bool is_decided;
} Node;

typedef struct {
    Node *node;
    const Word *set;
} Term;

typedef enum {
    CAUSE_ROOT,        /* the root must be used */
    CAUSE_REQUIREMENT, /* the subject's versions all have a requirement */
    CAUSE_DEFECT,      /* or a defect */
    CAUSE_NAMESAKES,   /* two offers have one name */
    CAUSE_DERIVED,
} Cause;

/* Terms that cannot all be true, each about another package. */
typedef struct Incompatibility {
    VECTOR(Term) terms;
    Cause cause;
    Term subject;
    union {
        const Requirement *requirement;
        const char *defect;
        const struct Incompatibility *premises[2];
    };
} Incompatibility;

static inline bool set_has(const Word *set, uint32_t bit)
{
    return (set[bit / WORD_BITS] >> (bit % WORD_BITS)) & 1;
}

static inline bool is_positive(Term term)
{
    return !set_has(term.set, term.node->unused_bit);
}

/* Fills in the solution's reasons and culprits from the proof that the root cannot be used. */
void explain_conflict(Arena *arena, const Node *root, const Incompatibility *failure,
                      Solution *solution);

#endif
