/* Keeping records out of the heap. */
#include "toild/optimise/passes.h"

/* Whether the node loads or stores a slot of the record that its first input makes, and which. */
static bool accesses_record(const Node *node, uint32_t *index)
{
    if (node->op != OP_LOAD && node->op != OP_STORE)
        return false;
    const Node *record = node->inputs[0];
    return record->op == OP_RECORD && find_slot(record->breed, node->slot, index);
}

typedef struct {
    Arena arena;
    bool *is_waiting; /* by id: the record has been passed, but not yet put in the new list */
    Nodes waiting, placed;
    bool has_changed;
} Delay;

/* Records that are waiting never hold one another: being stored ends the wait. */
static void stop_waiting(Delay *delay, Node *node)
{
    if (delay->is_waiting[node->id])
        PUSH(&delay->arena, &delay->placed, node);
    delay->is_waiting[node->id] = false;
}

static bool absorb(Delay *delay, Node *node)
{
    uint32_t index;
    if (!accesses_record(node, &index))
        return false;
    Node *record = node->inputs[0];
    if (node->op == OP_STORE)
        stop_waiting(delay, node->inputs[1]);
    if (!delay->is_waiting[record->id] && !(node->op == OP_LOAD && node->slot->is_immutable))
        return false;
    if (node->op == OP_STORE)
        record->inputs[index] = node->inputs[1];
    node_replace(node, node->op == OP_LOAD ? record->inputs[index] : NULL);
    delay->has_changed = true;
    return true;
}

static void delay_in_block(Delay *delay, Block *block)
{
    delay->waiting.count = 0;
    delay->placed.count = 0;
    EACH (entry, block->nodes) {
        Node *node = *entry;
        for (uint32_t i = 0; i < node->count; i++)
            node->inputs[i] = replacement_of(node->inputs[i]);
        if (!absorb(delay, node))
            for (uint32_t i = 0; i < node->count; i++)
                stop_waiting(delay, node->inputs[i]);
        if (node == last_node(block))
            EACH (record, delay->waiting)
                stop_waiting(delay, *record);
        delay->is_waiting[node->id] = node->op == OP_RECORD && is_allocation(node);
        if (delay->is_waiting[node->id])
            PUSH(&delay->arena, &delay->waiting, node);
        else
            PUSH(&delay->arena, &delay->placed, node);
    }
    for (uint32_t i = 0; i < delay->placed.count; i++)
        block->nodes.items[i] = delay->placed.items[i];
}

bool delay_records(Graph *graph)
{
    Delay delay = {0};
    delay.is_waiting = NEW_ARRAY(&delay.arena, bool, graph->node_count);
    EACH (block, graph->blocks)
        delay_in_block(&delay, *block);
    arena_free(&delay.arena);
    if (delay.has_changed)
        tidy_graph(graph);
    return delay.has_changed;
}

/* For each record that is only loaded from and stored to, one more than its first variable. */
static uint32_t *assign_variables(const Graph *graph, Arena *scratch, uint32_t *variable_count)
{
    uint32_t *variables = NEW_ARRAY(scratch, uint32_t, graph->node_count);
    bool *escapes = NEW_ARRAY(scratch, bool, graph->node_count);
    EACH_NODE (node, graph) {
        uint32_t index;
        for (uint32_t i = accesses_record(node, &index); i < node->count; i++)
            escapes[node->inputs[i]->id] = true;
    }
    EACH_NODE (node, graph)
        if (node->op == OP_RECORD && !escapes[node->id]) {
            variables[node->id] = *variable_count + 1;
            *variable_count += node->count;
        }
    return variables;
}

static void use_variables(Graph *graph, Block *block, const uint32_t *variables)
{
    Nodes old = block->nodes;
    block->nodes = (Nodes){0};
    EACH (entry, old) {
        Node *node = *entry;
        uint32_t index;
        if (accesses_record(node, &index) && variables[node->inputs[0]->id]) {
            index += variables[node->inputs[0]->id] - 1;
            node->op = node->op == OP_LOAD ? OP_GET : OP_SET;
            node->index = index;
            node->inputs++;
            node->count--;
        }
        for (uint32_t i = 0; node->op == OP_RECORD && variables[node->id] && i < node->count; i++)
            node_append(graph, block,
                        (Node){.op = OP_SET,
                               .index = variables[node->id] - 1 + i,
                               INPUTS(node->inputs[i])});
        PUSH(&graph->arena, &block->nodes, node);
    }
}

/* A record in a loop is a new one each time round, but no phi holds it, so only the last is seen.
 */
bool replace_records(Graph *graph)
{
    Arena scratch = {0};
    uint32_t variable_count = 0;
    const uint32_t *variables = assign_variables(graph, &scratch, &variable_count);
    if (variable_count) {
        EACH (block, graph->blocks)
            use_variables(graph, *block, variables);
        promote_variables(graph, variable_count);
        tidy_graph(graph);
    }
    arena_free(&scratch);
    return variable_count > 0;
}

void place_on_stack(World *world)
{
    enum { MOST_WORDS = 64 }; /* in one frame, so that recursion can go about as deep as before */
    EACH (routine, world->reached) {
        Arena scratch = {0};
        bool *escapes = NEW_ARRAY(&scratch, bool, (*routine)->graph->node_count);
        EACH_NODE (node, (*routine)->graph)
            for (uint32_t i = 0; i < node->count; i++)
                escapes[unnarrowed(node->inputs[i])->id] |= lets_escape(node, i);
        uint32_t words = 0;
        EACH_NODE (node, (*routine)->graph) {
            if (node->op != OP_RECORD || !is_allocation(node) || escapes[node->id] ||
                words + node->count >= MOST_WORDS)
                continue;
            node->member = 1;
            words += 1 + node->count;
        }
        arena_free(&scratch);
    }
}
