/* Splitting a phi of immutable records into a phi for each slot.
 *
 * In `total := total.plus(x)` in a loop, each record reaches only a phi, which is only loaded from.
 * The old phi stays, to say whether the value is nil, but no longer holds the records. */
#include "toild/optimise/passes.h"

enum { MOST_SLOTS = 8 };

typedef struct {
    bool can_split, is_split;
    Nodes users; /* the phis among them */
    Node **parts;
} PhiState;

typedef struct {
    Graph *graph;
    Arena arena;
    uint32_t old_count;
    PhiState *states; /* by id */
    Nodes split;
} Splitter;

static bool is_candidate(const Node *node)
{
    const Breed *breed = node->fact.breed;
    return node->op == OP_PHI && breed && breed->slots.count <= MOST_SLOTS && is_immutable(breed) &&
           !(breed->sort == BREED_OBJECT && breed->shape->is_overridable);
}

static bool loads_part(const Node *user, uint32_t *index)
{
    if (user->op != OP_LOAD && user->op != OP_PEEK)
        return false;
    const Breed *breed = user->inputs[0]->fact.breed;
    return breed && find_slot(breed, user->slot, index);
}

/* If nothing can tell one record from an equal one, it can be made again after the loop. */
static bool can_remake(const Node *phi, const Node *user)
{
    return phi->fact.breed->is_value && phi->fact.is_present && user->op != OP_PHI &&
           user->block->loop_depth < phi->block->loop_depth;
}

static bool suits_splitting(const Node *phi, const Node *user)
{
    uint32_t index;
    if (user->op == OP_PHI)
        return is_candidate(user) && user->fact.breed == phi->fact.breed;
    return loads_part(user, &index) || is_zero_test(user) || can_remake(phi, user);
}

static void find_possible(Splitter *splitter)
{
    PhiState *states = splitter->states;
    Nodes refused = {0};
    EACH_NODE (user, splitter->graph)
        for (uint32_t i = 0; i < user->count; i++) {
            Node *input = user->inputs[i];
            if (states[input->id].can_split && !suits_splitting(input, user)) {
                states[input->id].can_split = false;
                PUSH(&splitter->arena, &refused, input);
            } else if (states[input->id].can_split && user->op == OP_PHI) {
                PUSH(&splitter->arena, &states[input->id].users, user);
            }
        }
    while (refused.count) {
        const Node *phi = refused.items[--refused.count];
        for (uint32_t i = 0; i < phi->count; i++)
            if (states[phi->inputs[i]->id].can_split) {
                states[phi->inputs[i]->id].can_split = false;
                PUSH(&splitter->arena, &refused, phi->inputs[i]);
            }
    }
}

static void choose(Splitter *splitter, Node *phi)
{
    PhiState *state = &splitter->states[phi->id];
    if (state->can_split && !state->is_split) {
        state->is_split = true;
        PUSH(&splitter->arena, &splitter->split, phi);
    }
}

/* Only the phis that a new record reaches are worth splitting. */
static void find_worthwhile(Splitter *splitter)
{
    EACH_NODE (node, splitter->graph)
        for (uint32_t i = 0; node->op == OP_PHI && i < node->count; i++)
            if (node->inputs[i]->op == OP_RECORD && is_allocation(node->inputs[i]))
                choose(splitter, node);
    for (uint32_t i = 0; i < splitter->split.count; i++)
        EACH (user, splitter->states[splitter->split.items[i]->id].users)
            choose(splitter, *user);
}

static Node **parts_of(const Splitter *splitter, const Node *node)
{
    return node->id < splitter->old_count ? splitter->states[node->id].parts : NULL;
}

static void fill_parts(Splitter *splitter, Node *phi)
{
    const Breed *breed = phi->fact.breed;
    Node **parts = parts_of(splitter, phi);
    for (uint32_t edge = 0; edge < phi->count; edge++) {
        Block *from = phi->block->predecessors.items[edge];
        Node *input = phi->inputs[edge];
        bool is_made = input->op == OP_RECORD && input->breed == breed;
        Node **given = is_made ? input->inputs : parts_of(splitter, input);
        for (uint32_t i = 0; i < breed->slots.count; i++) {
            Slot *slot = breed->slots.items[i];
            Node peek = {.op = OP_PEEK, .kind = slot->kind, .slot = slot, INPUTS(input)};
            parts[i]->inputs[edge] =
                given ? given[i] : node_insert_last(splitter->graph, from, peek);
        }
        if (is_made)
            phi->inputs[edge] =
                node_insert_last(splitter->graph, from, (Node){.op = OP_CONSTANT, .bits = 1});
    }
}

static void redirect_uses(Splitter *splitter, Block *block)
{
    Nodes old = block->nodes;
    block->nodes = (Nodes){0};
    EACH (entry, old) {
        Node *user = *entry;
        uint32_t index;
        if (loads_part(user, &index) && parts_of(splitter, user->inputs[0]))
            node_replace(user, parts_of(splitter, user->inputs[0])[index]);
        for (uint32_t i = 0; user->op != OP_PHI && !is_zero_test(user) && i < user->count; i++) {
            Node **parts = parts_of(splitter, user->inputs[i]);
            Breed *breed = user->inputs[i]->fact.breed;
            if (parts)
                user->inputs[i] = node_append(splitter->graph, block,
                                              (Node){.op = OP_RECORD,
                                                     .breed = breed,
                                                     .inputs = parts,
                                                     .count = breed->slots.count});
        }
        PUSH(&splitter->graph->arena, &block->nodes, user);
    }
}

static void split(Splitter *splitter)
{
    Graph *graph = splitter->graph;
    Nodes *added = NEW_ARRAY(&splitter->arena, Nodes, graph->blocks.count);
    EACH (phi, splitter->split) {
        Slots slots = (*phi)->fact.breed->slots;
        Node **parts = NEW_ARRAY(&splitter->arena, Node *, slots.count);
        for (uint32_t i = 0; i < slots.count; i++) {
            parts[i] = phi_new(graph, (*phi)->block, slots.items[i]->kind);
            PUSH(&splitter->arena, &added[(*phi)->block->index], parts[i]);
        }
        splitter->states[(*phi)->id].parts = parts;
    }
    EACH (block, graph->blocks) {
        redirect_uses(splitter, *block);
        block_prepend(graph, *block, added[(*block)->index]);
    }
    EACH (phi, splitter->split)
        fill_parts(splitter, *phi);
    EACH (phi, splitter->split)
        (*phi)->fact.breed = NULL;
    tidy_graph(graph);
}

bool split_phis(Graph *graph)
{
    Splitter splitter = {.graph = graph, .old_count = graph->node_count};
    EACH_NODE (node, graph) {
        if (!is_candidate(node))
            continue;
        if (!splitter.states)
            splitter.states = NEW_ARRAY(&splitter.arena, PhiState, graph->node_count);
        splitter.states[node->id].can_split = true;
    }
    if (splitter.states) {
        find_possible(&splitter);
        find_worthwhile(&splitter);
    }
    bool has_changed = splitter.split.count > 0;
    if (has_changed)
        split(&splitter);
    arena_free(&splitter.arena);
    return has_changed;
}
