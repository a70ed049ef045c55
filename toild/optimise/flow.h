/* What the two halves of flow analysis share: flow.c finds the sets, and facts.c records them.
 *
 * There is one set for each node, slot, global and routine's result, whatever the context. Inlining
 * and specialising are what tell contexts apart, and the analysis runs again after them. */
#ifndef TOIL_OPTIMISE_FLOW_H
#define TOIL_OPTIMISE_FLOW_H

#include "toild/optimise/passes.h"
#include "toild/optimise/solver.h"

typedef struct {
    Set **nodes; /* by id */
    Set **parameters;
    Set *result;
    bool is_exposed;
} RoutineSets;

/* A method's name, for the sends whose receiver may be anything. */
typedef struct {
    Breeds lost_receivers;
    bool is_sent;
    bool is_dynamic; /* a class that the runtime lays out has it */
} Message;

typedef struct {
    World *world;
    Solver solver;
    VECTOR(RoutineSets) routines; /* by number */
    Map sets;                     /* of slots and globals */
    Map values;                   /* by breed */
    Map messages;
    Map stored_slots;
    Set *anything, *scalar, *zero, *other;
    Value *scalar_array;
    VECTOR(Shape *) lost_classes;
} Flow;

/* Tells whether it found out the shapes of some class's parents. */
bool record_facts(Flow *flow);

#endif
