/* Making and asking about nodes and blocks. */
#include "toild/optimise/graph.h"

#include <stdlib.h>
#include <string.h>

Graph *graph_new(void)
{
    Graph *graph = calloc(1, sizeof *graph);
    if (!graph)
        out_of_memory();
    return graph;
}

void graph_free(Graph *graph)
{
    if (graph)
        arena_free(&graph->arena);
    free(graph);
}

Block *block_new(Graph *graph)
{
    Block *block = NEW(&graph->arena, Block);
    block->index = graph->blocks.count;
    block->far_dominator = block;
    PUSH(&graph->arena, &graph->blocks, block);
    return block;
}

Node *node_new(Graph *graph, Block *block, Node model)
{
    model.inputs = arena_copy(&graph->arena, model.inputs, model.count * sizeof(Node *));
    model.id = graph->node_count++;
    model.block = block;
    model.replacement = NULL;
    model.checked_in = NULL;
    if (model.op == OP_RECORD && model.breed->sort != BREED_CELL)
        model.fact.breed = model.breed;
    if (model.op == OP_CONSTANT)
        model.fact = (Fact){.is_present = model.bits != 0};
    else if (is_constant_node(&model) || model.op == OP_RECORD || model.op == OP_ARRAY ||
             model.op == OP_NEW_ARRAY || model.op == OP_CLASS || model.op == OP_NEW ||
             model.op == OP_CLONE || model.op == OP_DEEP_CLONE)
        model.fact.is_present = true;
    return arena_copy(&graph->arena, &model, sizeof model);
}

Node *node_append(Graph *graph, Block *block, Node model)
{
    Node *node = node_new(graph, block, model);
    PUSH(&graph->arena, &block->nodes, node);
    return node;
}

Node *node_insert_last(Graph *graph, Block *block, Node model)
{
    Node *last = last_node(block);
    Node *node = node_new(graph, block, model);
    block->nodes.items[block->nodes.count - 1] = node;
    PUSH(&graph->arena, &block->nodes, last);
    return node;
}

Node *phi_new(Graph *graph, Block *block, IrKind kind)
{
    Node *phi = node_new(graph, block, (Node){.op = OP_PHI, .kind = kind});
    phi->count = block->predecessors.count;
    phi->inputs = NEW_ARRAY(&graph->arena, Node *, phi->count);
    return phi;
}

void block_prepend(Graph *graph, Block *block, Nodes nodes)
{
    if (nodes.count == 0)
        return;
    uint32_t count = nodes.count + block->nodes.count;
    Node **items = NEW_ARRAY(&graph->arena, Node *, count);
    memcpy(items, nodes.items, nodes.count * sizeof *items);
    memcpy(items + nodes.count, block->nodes.items, block->nodes.count * sizeof *items);
    block->nodes = (Nodes){items, count, count};
}

void node_replace(Node *node, Node *replacement)
{
    *node =
        (Node){.op = OP_CONSTANT, .id = node->id, .block = node->block, .replacement = replacement};
}

Node *replacement_of(Node *node)
{
    Node *last = node;
    while (last->replacement)
        last = last->replacement;
    while (node != last) {
        Node *next = node->replacement;
        node->replacement = last;
        node = next;
    }
    return last;
}

void add_edge(Graph *graph, Block *from, unsigned successor, Block *to)
{
    from->successors[successor] = to;
    from->edge = to->predecessors.count;
    PUSH(&graph->arena, &to->predecessors, from);
}

/* The far dominators are a skew-binary skip list, so these walks take logarithmic time. */
static Block *ancestor_at(Block *block, uint32_t depth)
{
    while (block->depth > depth)
        block = block->far_dominator->depth >= depth ? block->far_dominator : block->dominator;
    return block;
}

Block *common_dominator(Block *left, Block *right)
{
    left = ancestor_at(left, right->depth);
    right = ancestor_at(right, left->depth);
    while (left != right) {
        bool can_skip = left->far_dominator != right->far_dominator;
        left = can_skip ? left->far_dominator : left->dominator;
        right = can_skip ? right->far_dominator : right->dominator;
    }
    return left;
}

void find_dominator(Block *block)
{
    Block *upper = block->predecessors.items[0];
    EACH (predecessor, block->predecessors)
        upper = common_dominator(upper, *predecessor);
    Block *far = upper->far_dominator;
    bool joins = upper->depth - far->depth == far->depth - far->far_dominator->depth;
    block->dominator = upper;
    block->far_dominator = joins ? far->far_dominator : block->dominator;
    block->depth = upper->depth + 1;
}

bool dominates(const Block *upper, const Block *lower)
{
    return lower == upper ||
           (lower->depth > upper->depth && ancestor_at(lower->dominator, upper->depth) == upper);
}

bool is_loop_header(const Block *block)
{
    uint32_t count = block->predecessors.count;
    return count > 0 && block->predecessors.items[count - 1]->index >= block->index;
}

Node *last_node(const Block *block)
{
    return block->nodes.items[block->nodes.count - 1];
}

bool has_effect(const Node *node)
{
    return node->op >= OP_SET;
}

bool is_constant_node(const Node *node)
{
    return node->op <= OP_LAYER ||
           (node->op == OP_RECORD && node->count == 0 && node->breed->sort != BREED_OBJECT);
}

bool is_zero_node(const Node *node)
{
    return node->op == OP_CONSTANT && node->bits == 0;
}

bool is_allocation(const Node *node)
{
    if (node->op == OP_COMPUTE)
        return node->operation == IR_CONCATENATE || node->operation == IR_TO_STRING;
    return (node->op == OP_RECORD && !is_constant_node(node)) || node->op == OP_ARRAY ||
           node->op == OP_CLONE || node->op == OP_DEEP_CLONE;
}

bool is_dispatch(const Node *node)
{
    return node->op == OP_SEND || node->op == OP_CALL_CLOSURE || node->op == OP_NEW;
}

bool is_zero_test(const Node *node)
{
    if (node->op == OP_CHECK)
        return node->check <= CHECK_DIVISOR;
    if (node->op != OP_COMPUTE)
        return node->op == OP_BRANCH;
    if (node->operation == IR_EQUAL || node->operation == IR_NOT_EQUAL)
        return is_zero_node(node->inputs[0]) || is_zero_node(node->inputs[1]);
    return node->operation == IR_NOT;
}
