/* Solving inclusions between sets of abstract values.
 *
 * A set that grows too large becomes "anything", which bounds the work for each inclusion. Values
 * that enter such a set are lost: the client is told, and must assume the worst of them. */
#ifndef TOIL_OPTIMISE_SOLVER_H
#define TOIL_OPTIMISE_SOLVER_H

#include "toild/optimise/graph.h"

typedef struct Set Set;

/* All the records of a breed, a layer, or all the arrays or cells that one node makes. */
typedef struct {
    Breed *breed;
    Layer *layer;
    Set *contents; /* if it is neither */
    bool is_lost;
} Value;

typedef enum {
    HAS_ZERO = 1,
    HAS_OTHER = 2,    /* a number, a string or a table */
    HAS_ANYTHING = 4, /* any of those, or any value that is lost or that the runtime made */
    ALL_FLAGS = 7,
} SetFlags;

/* A node that does something for each value of its first input. */
typedef struct {
    Node *node;
    Routine *routine;
    Routines targets;
} Use;

struct Set {
    VECTOR(Value *) values;
    VECTOR(Set *) supersets;
    VECTOR(Use *) uses;
    uint32_t passed_count; /* of the values, to the supersets and uses */
    uint8_t flags, passed_flags;
    uint8_t refused_flags; /* it is known not to have these */
    bool is_closed;        /* it is known to have no further values */
    bool is_queued;
};

typedef struct {
    Arena arena;
    VECTOR(Set *) queue;
    VECTOR(Value *) lost; /* not yet dealt with by the client */
    void *client;
    /* `value` is NULL for anything. */
    void (*apply)(void *client, Use *use, Value *value);
} Solver;

void set_add(Solver *solver, Set *set, Value *value);
void set_add_flags(Solver *solver, Set *set, unsigned flags);
void set_include(Solver *solver, Set *superset, Set *subset);
void set_watch(Solver *solver, Set *set, Use *use);

/* Passes on what one set has gained. False if there is nothing left to do. */
bool solver_step(Solver *solver);

#endif
