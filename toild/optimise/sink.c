/* Moving an allocation down into the branch that uses it, as with the message of an assertion. */
#include "toild/optimise/passes.h"

enum { FURTHEST = 64 }; /* in blocks, which keeps the pass linear */

/* A clone reads fields that may change. */
static bool can_sink(const Node *node)
{
    return is_allocation(node) && node->op != OP_CLONE && node->op != OP_DEEP_CLONE;
}

/* The lowest block from `home` down to `uses` that is in no further loop, where the allocation
 * would be repeated. */
static Block *find_destination(Block *home, Block *uses)
{
    if (uses->depth - home->depth > FURTHEST)
        return home;
    Block *destination = uses;
    for (Block *block = uses; block != home; block = block->dominator)
        if (is_loop_header(block))
            destination = block->dominator;
    return destination;
}

static void note_uses(Block **uses, const Node *user)
{
    for (uint32_t i = 0; i < user->count; i++) {
        Block *block = user->op == OP_PHI ? user->block->predecessors.items[i] : user->block;
        Block **common = &uses[user->inputs[i]->id];
        if (can_sink(user->inputs[i]))
            *common = *common ? common_dominator(*common, block) : block;
    }
}

/* `arrivals` were found going backwards, and belong just after the phis. */
static void rewrite_block(Graph *graph, Block *block, Nodes arrivals)
{
    Nodes old = block->nodes;
    block->nodes = (Nodes){0};
    EACH (node, old) {
        while ((*node)->op != OP_PHI && arrivals.count)
            PUSH(&graph->arena, &block->nodes, arrivals.items[--arrivals.count]);
        if ((*node)->block == block)
            PUSH(&graph->arena, &block->nodes, *node);
    }
}

bool sink_allocations(Graph *graph)
{
    Arena scratch = {0};
    Block **uses = NEW_ARRAY(&scratch, Block *, graph->node_count);
    Nodes *arrivals = NEW_ARRAY(&scratch, Nodes, graph->blocks.count);
    Nodes others = {0};
    EACH_NODE (node, graph)
        if (node->op == OP_PHI)
            note_uses(uses, node);
        else
            PUSH(&scratch, &others, node);

    bool has_changed = false;
    while (others.count) {
        Node *node = others.items[--others.count];
        Block *destination =
            uses[node->id] ? find_destination(node->block, uses[node->id]) : node->block;
        if (destination != node->block) {
            node->block = destination;
            PUSH(&scratch, &arrivals[destination->index], node);
            has_changed = true;
        }
        note_uses(uses, node);
    }
    if (has_changed) {
        EACH (block, graph->blocks)
            rewrite_block(graph, *block, arrivals[(*block)->index]);
        tidy_graph(graph);
    }
    arena_free(&scratch);
    return has_changed;
}
