/* Tarjan's algorithm, with its recursion kept in vectors. */
#include "lib/base/graph.h"

/* An open node's number is its place in `open`. */
#define CLOSED UINT32_MAX

typedef struct GraphVisit {
    uint32_t number;
    uint32_t lowest;       /* the least number that it is known to reach */
    uint32_t waiting_base; /* its unfollowed edges lie above this in `waiting` */
} GraphVisit;

void graph_edge(Graph *graph, const void *target)
{
    PUSH(graph->arena, &graph->waiting, target);
}

static void enter(Graph *graph, const void *node)
{
    uint32_t number = graph->open.count;
    map_put_index(graph->arena, &graph->numbers, node, number);
    PUSH(graph->arena, &graph->open, node);
    PUSH(graph->arena, &graph->path, (GraphVisit){number, number, graph->waiting.count});
    graph->edges(graph, node);
}

static void leave(Graph *graph)
{
    GraphVisit visit = graph->path.items[--graph->path.count];
    if (visit.lowest < visit.number) {
        GraphVisit *parent = &graph->path.items[graph->path.count - 1];
        parent->lowest = visit.lowest < parent->lowest ? visit.lowest : parent->lowest;
        return;
    }
    GraphNodes nodes = {graph->open.items + visit.number, graph->open.count - visit.number, 0};
    EACH (node, nodes)
        map_put_index(graph->arena, &graph->numbers, *node, CLOSED);
    graph->open.count = visit.number;
    graph->component(graph, nodes);
}

void graph_explore(Graph *graph, const void *root)
{
    uint32_t number;
    if (!map_get_index(&graph->numbers, root, &number))
        enter(graph, root);
    while (graph->path.count) {
        GraphVisit *visit = &graph->path.items[graph->path.count - 1];
        if (graph->waiting.count == visit->waiting_base) {
            leave(graph);
            continue;
        }
        const void *target = graph->waiting.items[--graph->waiting.count];
        if (!map_get_index(&graph->numbers, target, &number))
            enter(graph, target);
        else if (number < visit->lowest)
            visit->lowest = number;
    }
}
