/* Clearing up after a pass: needless phis, unused values, loop depths and the graph's size. */
#include "toild/emit/text.h"
#include "toild/optimise/graph.h"

enum { GROWTH_REACH = 4 }; /* how far `grows` looks into nested allocations */

/* The one value other than itself that the phi can have, if there is just one. */
static Node *only_input(Node *phi)
{
    Node *only = NULL;
    for (uint32_t i = 0; i < phi->count; i++) {
        Node *input = replacement_of(phi->inputs[i]);
        if (input == phi || input == only)
            continue;
        if (only)
            return NULL;
        only = input;
    }
    return only;
}

static void drop_needless_phis(Graph *graph, Arena *scratch)
{
    Nodes phis = {0};
    EACH_NODE (node, graph)
        if (node->op == OP_PHI)
            PUSH(scratch, &phis, node);
    for (uint32_t before = 0; before != phis.count;) {
        before = phis.count;
        phis.count = 0;
        for (uint32_t i = 0; i < before; i++) {
            Node *only = only_input(phis.items[i]);
            if (only)
                node_replace(phis.items[i], only);
            else
                phis.items[phis.count++] = phis.items[i];
        }
    }
}

/* A loop that builds on its own result must run out of memory, even if nothing reads the result. */
static bool grows(const Node *node, unsigned reach)
{
    for (uint32_t i = 0; reach > 0 && is_allocation(node) && i < node->count; i++) {
        const Node *input = node->inputs[i];
        if (input->op == OP_PHI ? !kind_is_scalar(input->kind) && input->block->loop_depth > 0
                                : i < GROWTH_REACH && grows(input, reach - 1))
            return true;
    }
    return false;
}

static bool *find_live(Graph *graph, Arena *scratch)
{
    bool *is_live = NEW_ARRAY(scratch, bool, graph->node_count);
    Nodes work = {0};
    EACH_NODE (node, graph)
        for (uint32_t i = 0; i < node->count; i++)
            node->inputs[i] = replacement_of(node->inputs[i]);
    EACH_NODE (node, graph) {
        if (has_effect(node)) {
            is_live[node->id] = true;
            PUSH(scratch, &work, node);
        }
        for (uint32_t i = 0; node->op == OP_PHI && i < node->count; i++)
            if (!is_live[node->inputs[i]->id] && grows(node->inputs[i], GROWTH_REACH)) {
                is_live[node->inputs[i]->id] = true;
                PUSH(scratch, &work, node->inputs[i]);
            }
    }
    while (work.count) {
        const Node *node = work.items[--work.count];
        for (uint32_t i = 0; i < node->count; i++)
            if (!is_live[node->inputs[i]->id]) {
                is_live[node->inputs[i]->id] = true;
                PUSH(scratch, &work, node->inputs[i]);
            }
    }
    return is_live;
}

/* A loop is the blocks from which a closing jump can be reached without passing the header. */
static void measure_loops(Graph *graph, Arena *scratch)
{
    const Block **seen_for = NEW_ARRAY(scratch, const Block *, graph->blocks.count);
    Blocks work = {0};
    EACH (block, graph->blocks)
        (*block)->loop_depth = 0;
    EACH (entry, graph->blocks) {
        Block *header = *entry;
        if (!is_loop_header(header))
            continue;
        seen_for[header->index] = header;
        header->loop_depth++;
        EACH (predecessor, header->predecessors)
            if ((*predecessor)->index >= header->index)
                PUSH(scratch, &work, *predecessor);
        while (work.count) {
            Block *block = work.items[--work.count];
            if (seen_for[block->index] == header)
                continue;
            seen_for[block->index] = header;
            block->loop_depth++;
            EACH (predecessor, block->predecessors)
                PUSH(scratch, &work, *predecessor);
        }
    }
}

void tidy_graph(Graph *graph)
{
    Arena scratch = {0};
    drop_needless_phis(graph, &scratch);
    measure_loops(graph, &scratch);
    const bool *is_live = find_live(graph, &scratch);
    graph->node_count = 0;
    graph->size = 0;
    EACH (block, graph->blocks) {
        Nodes *nodes = &(*block)->nodes;
        uint32_t kept = 0;
        EACH (node, *nodes) {
            if (!is_live[(*node)->id])
                continue;
            (*node)->id = graph->node_count++;
            graph->size += node_size(*node);
            nodes->items[kept++] = *node;
        }
        nodes->count = kept;
    }
    arena_free(&scratch);
}

uint32_t node_size(const Node *node)
{
    if (is_constant_node(node) || node->op <= OP_NARROW || node->op == OP_JUMP ||
        node->op == OP_RETURN)
        return 0;
    if (node->op == OP_RECORD || node->op == OP_ARRAY)
        return 4 + node->count;
    if (node->op >= OP_NEW_ARRAY && node->op <= OP_SEND_PARENT)
        return 2 + node->count;
    return node->op == OP_CHECK ? 2 : 1;
}
