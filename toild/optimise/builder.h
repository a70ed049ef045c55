/* Rebuilding a routine's graph from the old one, simplifying each node on the way.
 *
 * Only blocks that can still be reached are copied, and inlining is copying the callee's graph in
 * the same way, so what is known of the arguments simplifies it at once. */
#ifndef TOIL_OPTIMISE_BUILDER_H
#define TOIL_OPTIMISE_BUILDER_H

#include "toild/optimise/passes.h"

typedef struct {
    World *world;
    Routine *routine;
    Graph *graph;
    Arena scratch;
    Block *block; /* NULL after something that never returns */
    const Name *file;
    uint32_t line;
    uint32_t loop_depth;   /* of the node being copied, counting the calls that it is inlined in */
    uint32_t inline_depth; /* the number of those calls */
    uint32_t size;         /* of the old graph, and of what has been inlined */
    bool is_failing;       /* the block being copied ends in a run-time error */
    bool is_plain_copy;    /* no other routine may be looked at */
    bool has_changed;
} Builder;

/* Paths that are to meet, each with a value. */
typedef struct {
    Blocks blocks;
    Nodes values;
} Join;

/* Ends the current path, if there is one. */
void join_add(Builder *builder, Join *join, Node *value);
/* Goes on from where they meet. NULL if there are none. */
Node *join_finish(Builder *builder, Join *join, IrKind kind);
/* Goes on where the condition holds, and returns the block where it does not. */
Block *branch_on(Builder *builder, Node *condition);

/* Returns what the graph does, or NULL if it never returns. */
Node *inline_graph(Builder *builder, const Graph *source, Node *const *arguments);
/* A copy of a routine's graph for `copy`, whose parameters have these breeds where not NULL. */
Graph *specialise_graph(World *world, Routine *copy, const Graph *source, Breed *const *breeds);

/* Adds the node as it is. */
Node *append_as_is(Builder *builder, Node model);
/* Adds something that has the node's value and effect. NULL if it never returns. */
Node *build_node(Builder *builder, Node model);
Node *build_constant(Builder *builder, uint64_t bits);
Node *build_load(Builder *builder, Node *record, Slot *slot);
bool is_present(const Builder *builder, const Node *node);
/* Whether what is being built may run many times. */
bool is_hot(const Builder *builder);

Node *build_computation(Builder *builder, Node model);
Node *build_dispatch(Builder *builder, Node model);
Node *build_mutable_send(Builder *builder, Node model);
Node *build_call(Builder *builder, Node model);

#endif
