/* Checking that a graph keeps the promises of graph.h. */
#include "toild/optimise/graph.h"

static bool is_in_graph(const Graph *graph, const Node *const *nodes, const Node *node)
{
    return node && node->id < graph->node_count && nodes[node->id] == node;
}

static const char *verify_inputs(const Graph *graph, const Node *const *nodes, const Node *node)
{
    const Block *block = node->block;
    if (node->op == OP_PHI && node->count != block->predecessors.count)
        return "a phi's inputs do not match its block's predecessors";
    for (uint32_t i = 0; i < node->count; i++) {
        const Node *input = node->inputs[i];
        if (!is_in_graph(graph, nodes, input))
            return "an input is not in the graph";
        const Block *use = node->op == OP_PHI ? block->predecessors.items[i] : block;
        if (!dominates(input->block, use) || (node->op != OP_PHI && input->id >= node->id))
            return "a value is used where it may not have been made";
    }
    if (node->op == OP_GET || node->op == OP_SET)
        return "a variable is left";
    if (node->op == OP_CALL && node->count != node->routine->parameters.count)
        return "a call has the wrong number of arguments";
    if (node->op == OP_RECORD && node->count != node->breed->slots.count)
        return "a record has the wrong number of slots";
    return NULL;
}

static const char *verify_edges(const Block *block)
{
    if ((block->predecessors.count == 0) != (block->index == 0))
        return "a block cannot be reached, or the first can be jumped to";
    for (uint32_t i = 0; i < block->predecessors.count; i++) {
        const Block *from = block->predecessors.items[i];
        bool is_branch = last_node(from)->op == OP_BRANCH;
        if (from->edge != i || (from->successors[0] != block && from->successors[1] != block))
            return "an edge is recorded at one end only";
        if (is_branch && (block->predecessors.count > 1 || block->nodes.items[0]->op == OP_PHI))
            return "a branch goes to a join";
        if (from->index >= block->index && (!is_loop_header(block) || !dominates(block, from)))
            return "a jump goes backwards, but not to the header of its loop";
    }
    return NULL;
}

static const char *verify_order(const Block *block)
{
    for (uint32_t i = 0; i < block->nodes.count; i++) {
        const Node *node = block->nodes.items[i];
        if (node->block != block)
            return "a node is in another's block";
        if ((node->op >= OP_JUMP) != (i + 1 == block->nodes.count))
            return "a block does not end with its one terminator";
        if (node->op == OP_PHI && i > 0 && block->nodes.items[i - 1]->op != OP_PHI)
            return "a phi follows something else";
    }
    return block->nodes.count ? NULL : "a block is empty";
}

const char *verify_graph(const Routine *routine)
{
    const Graph *graph = routine->graph;
    const char *problem = NULL;
    EACH (block, graph->blocks)
        problem = problem ? problem : verify_order(*block);
    EACH (block, graph->blocks)
        problem = problem ? problem : verify_edges(*block);

    Arena scratch = {0};
    const Node **nodes = NEW_ARRAY(&scratch, const Node *, graph->node_count);
    EACH_NODE (node, graph)
        nodes[node->id] = node;
    EACH_NODE (node, graph)
        problem = problem ? problem : verify_inputs(graph, nodes, node);
    arena_free(&scratch);
    return problem;
}
