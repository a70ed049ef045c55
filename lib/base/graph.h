/* The strongly connected components of a graph, found without recursion. */
#ifndef TOIL_BASE_GRAPH_H
#define TOIL_BASE_GRAPH_H

#include "lib/base/map.h"
#include "lib/base/vector.h"

typedef VECTOR(const void *) GraphNodes;

/* Set the first four fields, and leave the rest zeroed. */
typedef struct Graph {
    Arena *arena;
    void *context;
    /* Calls graph_edge for each node that `node` leads to. */
    void (*edges)(struct Graph *graph, const void *node);
    /* Is given each component once, after every component that it leads to. */
    void (*component)(struct Graph *graph, GraphNodes nodes);

    Map numbers;
    GraphNodes waiting, open;
    VECTOR(struct GraphVisit) path;
} Graph;

void graph_edge(Graph *graph, const void *target);

/* Reports the components that `root` reaches and no earlier call did. */
void graph_explore(Graph *graph, const void *root);

#endif
