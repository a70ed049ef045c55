/* Turning variables into phis, by looking backwards from each read, as Braun and others describe.
 * A phi is put at every join on the way, and tidy_graph drops those that choose nothing. */
#include "toild/optimise/graph.h"

typedef struct {
    Node *node;
    uint32_t variable;
} Read;

typedef struct {
    Graph *graph;
    Arena arena;
    Map *at_end, *at_start; /* for each block: the variables' values, by the address of a mark */
    char *marks;            /* one for each variable */
    Nodes *phis;            /* for each block, those to be added */
    VECTOR(Read) open_phis;
    Node *zero;
} Promoter;

static Node *new_phi(Promoter *promoter, Block *block, uint32_t variable, IrKind kind)
{
    Node *phi = phi_new(promoter->graph, block, kind);
    PUSH(&promoter->arena, &promoter->phis[block->index], phi);
    PUSH(&promoter->arena, &promoter->open_phis, (Read){phi, variable});
    return phi;
}

static Node *value_at_start(Promoter *promoter, Block *start, uint32_t variable, IrKind kind)
{
    const char *mark = &promoter->marks[variable];
    Block *block = start;
    Node *value = map_get(&promoter->at_start[block->index], mark);
    while (!value) {
        if (block->predecessors.count != 1) {
            value = block->predecessors.count ? new_phi(promoter, block, variable, kind)
                                              : promoter->zero;
            break;
        }
        value = map_get(&promoter->at_end[block->predecessors.items[0]->index], mark);
        if (!value) {
            block = block->predecessors.items[0];
            value = map_get(&promoter->at_start[block->index], mark);
        }
    }
    for (; start != block; start = start->predecessors.items[0])
        map_put(&promoter->arena, &promoter->at_start[start->index], mark, value);
    map_put(&promoter->arena, &promoter->at_start[block->index], mark, value);
    return value;
}

static void fill_phi(Promoter *promoter, Read read)
{
    Node *phi = read.node;
    for (uint32_t i = 0; i < phi->count; i++) {
        Block *from = phi->block->predecessors.items[i];
        Node *value = map_get(&promoter->at_end[from->index], &promoter->marks[read.variable]);
        phi->inputs[i] = value ? value : value_at_start(promoter, from, read.variable, phi->kind);
    }
}

void promote_variables(Graph *graph, uint32_t variable_count)
{
    Promoter promoter = {.graph = graph};
    Arena *arena = &promoter.arena;
    promoter.at_end = NEW_ARRAY(arena, Map, graph->blocks.count);
    promoter.at_start = NEW_ARRAY(arena, Map, graph->blocks.count);
    promoter.phis = NEW_ARRAY(arena, Nodes, graph->blocks.count);
    promoter.marks = NEW_ARRAY(arena, char, variable_count);
    promoter.zero = node_new(graph, graph->blocks.items[0], (Node){.op = OP_CONSTANT});
    PUSH(arena, &promoter.phis[0], promoter.zero);

    Nodes exposed = {0};
    EACH_NODE (node, graph) {
        Map *values = &promoter.at_end[node->block->index];
        if (node->op == OP_SET) {
            map_put(arena, values, &promoter.marks[node->index], node->inputs[0]);
            node_replace(node, NULL);
        } else if (node->op == OP_GET) {
            node->replacement = map_get(values, &promoter.marks[node->index]);
            if (!node->replacement)
                PUSH(arena, &exposed, node);
        }
    }
    EACH (read, exposed)
        (*read)->replacement =
            value_at_start(&promoter, (*read)->block, (*read)->index, (*read)->kind);
    while (promoter.open_phis.count)
        fill_phi(&promoter, promoter.open_phis.items[--promoter.open_phis.count]);
    EACH (block, graph->blocks)
        block_prepend(graph, *block, promoter.phis[(*block)->index]);
    arena_free(arena);
}
