/* The whole-program optimiser. docs/code-generation.md describes its passes. */
#ifndef TOIL_OPTIMISE_OPTIMISE_H
#define TOIL_OPTIMISE_OPTIMISE_H

#include "toild/optimise/graph.h"

/* Leaves the routines that can run in `world->reached`, or else sets `world->fault`. The graphs
 * after the pass called `dumped`, or after each if that is "all", are appended to `dump`. */
void optimise_world(World *world, const char *dumped, Buffer *dump);

#endif
