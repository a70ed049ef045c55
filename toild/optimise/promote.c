/* Turning variables into phis, by the method of Cytron and others: a variable needs a phi on the
 * dominance frontier of each assignment, and a walk down the dominator tree finds its values. */
#include "toild/optimise/graph.h"

typedef struct {
    Blocks assigned_in;
    bool crosses_blocks; /* it is read in a block before it is assigned there */
    IrKind kind;
    Node *value;
} Variable;

typedef struct {
    Blocks frontier, children;
    Nodes phis;         /* each with its variable in `index` */
    uint32_t last_phi;  /* one more than the variable that was given a phi here last */
    uint32_t undo_mark; /* the length of the log when the walk entered */
} BlockState;

typedef struct {
    Variable *variable;
    Node *value;
} Undo;

typedef struct {
    Graph *graph;
    Arena arena;
    Variable *variables;
    BlockState *blocks;
    VECTOR(Undo) log;
    Nodes read; /* the values that were read */
} Promoter;

static bool ends_with_block(Blocks blocks, const Block *block)
{
    return blocks.count && blocks.items[blocks.count - 1] == block;
}

static void survey_block(Promoter *promoter, Block *block)
{
    if (block->dominator)
        PUSH(&promoter->arena, &promoter->blocks[block->dominator->index].children, block);
    EACH (predecessor, block->predecessors)
        for (Block *inner = *predecessor; inner != block->dominator; inner = inner->dominator) {
            Blocks *frontier = &promoter->blocks[inner->index].frontier;
            if (ends_with_block(*frontier, block))
                break;
            PUSH(&promoter->arena, frontier, block);
        }
    EACH (node, block->nodes) {
        if ((*node)->op != OP_GET && (*node)->op != OP_SET)
            continue;
        Variable *variable = &promoter->variables[(*node)->index];
        if (ends_with_block(variable->assigned_in, block))
            continue;
        if ((*node)->op == OP_SET) {
            PUSH(&promoter->arena, &variable->assigned_in, block);
        } else {
            variable->crosses_blocks = true;
            variable->kind = (*node)->kind;
        }
    }
}

static void place_phis(Promoter *promoter, uint32_t index)
{
    Variable *variable = &promoter->variables[index];
    Blocks *work = &variable->assigned_in;
    while (variable->crosses_blocks && work->count) {
        Blocks frontier = promoter->blocks[work->items[--work->count]->index].frontier;
        EACH (join, frontier) {
            BlockState *state = &promoter->blocks[(*join)->index];
            if (state->last_phi == index + 1)
                continue;
            state->last_phi = index + 1;
            Node *phi = phi_new(promoter->graph, *join, variable->kind);
            phi->index = index;
            PUSH(&promoter->arena, &state->phis, phi);
            PUSH(&promoter->arena, work, *join);
        }
    }
}

static void set_variable(Promoter *promoter, uint32_t index, Node *value)
{
    Variable *variable = &promoter->variables[index];
    PUSH(&promoter->arena, &promoter->log, (Undo){variable, variable->value});
    variable->value = value;
}

static void rename_block(Promoter *promoter, Block *block)
{
    promoter->blocks[block->index].undo_mark = promoter->log.count;
    EACH (phi, promoter->blocks[block->index].phis)
        set_variable(promoter, (*phi)->index, *phi);
    EACH (entry, block->nodes) {
        Node *node = *entry;
        if (node->op == OP_SET) {
            set_variable(promoter, node->index, node->inputs[0]);
            node_replace(node, NULL);
        } else if (node->op == OP_GET) {
            node_replace(node, promoter->variables[node->index].value);
            PUSH(&promoter->arena, &promoter->read, node->replacement);
        }
    }
    if (last_node(block)->op == OP_JUMP)
        EACH (phi, promoter->blocks[block->successors[0]->index].phis)
            (*phi)->inputs[block->edge] = promoter->variables[(*phi)->index].value;
}

static void rename_all(Promoter *promoter)
{
    Block *block = promoter->graph->blocks.items[0];
    rename_block(promoter, block);
    while (block) {
        BlockState *state = &promoter->blocks[block->index];
        if (state->children.count) {
            block = state->children.items[--state->children.count];
            rename_block(promoter, block);
            continue;
        }
        while (promoter->log.count > state->undo_mark) {
            Undo undo = promoter->log.items[--promoter->log.count];
            undo.variable->value = undo.value;
        }
        block = block->dominator;
    }
}

/* Only the phis that some read depends on go into the graph. New nodes are those from `first` on.
 */
static void add_needed_phis(Promoter *promoter, uint32_t first)
{
    Graph *graph = promoter->graph;
    bool *is_added = NEW_ARRAY(&promoter->arena, bool, graph->node_count - first);
    Nodes *added = NEW_ARRAY(&promoter->arena, Nodes, graph->blocks.count);
    while (promoter->read.count) {
        Node *node = promoter->read.items[--promoter->read.count];
        if (node->id < first || is_added[node->id - first])
            continue;
        is_added[node->id - first] = true;
        PUSH(&promoter->arena, &added[node->block->index], node);
        for (uint32_t i = 0; i < node->count; i++)
            PUSH(&promoter->arena, &promoter->read, node->inputs[i]);
    }
    EACH (block, graph->blocks)
        block_prepend(graph, *block, added[(*block)->index]);
}

void promote_variables(Graph *graph, uint32_t variable_count)
{
    Promoter promoter = {.graph = graph};
    promoter.variables = NEW_ARRAY(&promoter.arena, Variable, variable_count);
    promoter.blocks = NEW_ARRAY(&promoter.arena, BlockState, graph->blocks.count);
    EACH (block, graph->blocks)
        survey_block(&promoter, *block);

    uint32_t first_new = graph->node_count;
    Node *zero = node_new(graph, graph->blocks.items[0], (Node){.op = OP_CONSTANT});
    for (uint32_t i = 0; i < variable_count; i++) {
        promoter.variables[i].value = zero;
        place_phis(&promoter, i);
    }
    rename_all(&promoter);
    add_needed_phis(&promoter, first_new);
    arena_free(&promoter.arena);
}
