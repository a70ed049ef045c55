/* The passes, which optimise.c puts in order. */
#ifndef TOIL_OPTIMISE_PASSES_H
#define TOIL_OPTIMISE_PASSES_H

#include "toild/optimise/graph.h"

/* Over one routine. Each takes a tidy graph and leaves one, and tells whether it changed much. */

/* The graph of a routine that has none yet, straight from the IR. */
Graph *lower_routine(World *world, Routine *routine);
/* Folds constants, drops needless checks, makes sends direct, and inlines. */
bool rebuild_routine(World *world, Routine *routine);
/* Moves allocations into the branches that use them. */
bool sink_allocations(Graph *graph);
/* Makes each record once its fields' first values are known, and not before. */
bool delay_records(Graph *graph);
/* Keeps the slots of records that do not escape in variables. */
bool replace_records(Graph *graph);
/* Turns a phi of immutable records into one for each slot. */
bool split_phis(Graph *graph);

/* Runs the above until little changes, once in each round, callees first. */
void improve_routine(World *world, Routine *routine);
/* The same without rebuilding, and so without touching any other routine. */
void dissolve_records(World *world, Routine *routine);
/* Whether a record that is that input of the node may outlive the routine, or be known by another
 * name. OP_NARROW does not count: look through it with `unnarrowed`. */
bool lets_escape(const Node *user, uint32_t input);
Node *unnarrowed(Node *node);

/* What a dispatch runs for a receiver. Flow analysis ignores types, so it may offer one that the
 * node cannot really have, and then this is NULL. */
Routine *find_target(World *world, const Node *node, const Breed *breed);

bool is_replaceable(const Breed *receiver, const Name *name);

/* Sets the world's fault if the routine's graph is malformed. */
void verify_after(World *world, const Routine *routine, const char *pass);

/* Over the program. */

/* Finds what is reached, and records what it can as facts. Tells whether it found out the shapes of
 * some class's parents. */
bool analyse_flow(World *world);
/* Finds which routines may run many times. */
void measure_heat(World *world);
/* Replaces fields that hold small immutable objects with those objects' fields. */
void embed_values(World *world);
/* Marks each record that can live in its routine's frame, by setting its `member`. */
void place_on_stack(World *world);

#endif
