/* Choosing one version of each package so that every requirement holds, by the PubGrub algorithm.
 * It knows nothing of where packages come from: a Provider tells it, as it needs to know. */
#ifndef TOIL_PKG_RESOLVE_SOLVER_H
#define TOIL_PKG_RESOLVE_SOLVER_H

#include "lib/base/source.h"
#include "registry/range.h"

typedef struct {
    struct Offer *offer;
    Range range;
    Span span; /* where it was written, if anywhere */
} Requirement;

typedef VECTOR(Requirement) Requirements;

typedef struct {
    Version version;
    bool is_read;       /* the next two are known */
    const char *defect; /* why it cannot be used, such as "has been yanked"; or NULL */
    Requirements requirements;
    struct Contents *contents; /* the provider's own */
} Candidate;

/* A package as one source offers it. Of two offers of one name, only one can be chosen. */
typedef struct Offer {
    const char *name;
    const char *place;            /* such as "the registry" */
    bool is_listed;               /* the rest is known */
    VECTOR(Candidate) candidates; /* oldest first */
    const char *absence;          /* why there are none, such as "which is not in the registry" */
    const Candidate *preferred;   /* tried before the newest, and before other packages; or NULL */
    bool is_urgent;               /* gets its newest version even at the preferred ones' cost */
} Offer;

/* Each function returns false to abandon the search, having reported why. */
typedef struct {
    /* Lists the offers that are not yet listed: several at once, so that it can be in parallel. */
    bool (*list)(void *context, Requirements wanted);
    bool (*read)(void *context, Offer *offer, Candidate *candidate);
    void *context;
} Provider;

typedef struct {
    Offer *offer;
    Candidate *candidate;
} Choice;

typedef enum { SOLVED, SOLVE_CONFLICT, SOLVE_TOO_HARD, SOLVE_ABANDONED } SolveOutcome;

/* A step consults what one conflict taught. Each conflict makes the later ones dearer, so a count
 * of conflicts would not bound the time. */
enum { SOLVER_STEP_LIMIT = 50000000 };

typedef struct {
    SolveOutcome outcome;
    VECTOR(Choice) choices; /* if it is solved; the root's too */
    Strings reasons;        /* in a conflict, the sentences of its proof */
    Requirements culprits;  /* and those of the root's requirements that the proof uses */
} Solution;

/* The root is listed, and has one candidate. */
Solution solve(Arena *arena, Offer *root, const Provider *provider);

#endif
