/* Keeping small immutable objects of numbers inside the objects that hold them.
 *
 * If a field always holds such an object, and nothing compares those by identity, the field can be
 * replaced by the object's own. A load then makes a new object, which the other passes take apart
 * again, so `place := place.plus(step)` allocates nothing. This changes layouts, and so must follow
 * the last flow analysis: no routine can be lowered after it. */
#include "toild/emit/text.h"
#include "toild/optimise/passes.h"

enum { MOST_PARTS = 4, MOST_REPEATS = 4 };

static bool can_embed(const Slot *slot)
{
    const Breed *breed = slot->contents.breed;
    if (!breed || !slot->contents.is_present || slot->is_exposed || !breed->is_value ||
        breed->sort != BREED_OBJECT || breed->shape->is_overridable || !is_immutable(breed))
        return false;
    EACH (part, breed->slots)
        if (!kind_is_scalar((*part)->kind))
            return false;
    return breed->slots.count > 0 && breed->slots.count <= MOST_PARTS;
}

/* The slot that the node puts that input in, if any. */
static const Slot *destination(const Node *node, uint32_t input)
{
    if (node->op == OP_RECORD)
        return node->breed->slots.items[input];
    return node->op == OP_STORE && input == 1 ? node->slot : NULL;
}

static bool needs_whole_record(const Node *user, uint32_t input)
{
    const Slot *slot = destination(user, input);
    if (slot)
        return !slot->embedded;
    if (user->op == OP_CALL && unnarrowed(user->inputs[input])->op == OP_PHI)
        return true;
    return user->op != OP_PHI && lets_escape(user, input);
}

/* Gives up on each slot whose loads would allocate again and again, and tells whether there was
 * any. */
static bool refuse_costly(const Routine *routine)
{
    Arena scratch = {0};
    bool *is_needed = NEW_ARRAY(&scratch, bool, routine->graph->node_count);
    Nodes needed = {0};
    EACH_NODE (node, routine->graph)
        for (uint32_t i = 0; i < node->count; i++)
            if (needs_whole_record(node, i))
                PUSH(&scratch, &needed, node->inputs[i]);

    bool has_refused = false;
    while (needed.count) {
        Node *node = unnarrowed(needed.items[--needed.count]);
        for (uint32_t i = 0; node->op == OP_PHI && !is_needed[node->id] && i < node->count; i++)
            PUSH(&scratch, &needed, node->inputs[i]);
        is_needed[node->id] = true;
        bool is_repeated = routine->is_hot || node->block->loop_depth > 0;
        if (node->op == OP_LOAD && is_repeated && node->slot->embedded) {
            node->slot->embedded = NULL;
            has_refused = true;
        }
    }
    arena_free(&scratch);
    return has_refused;
}

static void choose_slots(World *world)
{
    bool has_candidate = false;
    EACH (shape, world->shapes)
        EACH (slot, (*shape)->objects.slots)
            if (can_embed(*slot)) {
                (*slot)->embedded = (*slot)->contents.breed;
                has_candidate = true;
            }
    if (!has_candidate)
        return;
    EACH (routine, world->reached)
        EACH_NODE (node, (*routine)->graph)
            if (node->op == OP_PEEK)
                node->slot->embedded = NULL;
    for (int i = 0; i < MOST_REPEATS; i++) {
        bool has_refused = false;
        EACH (routine, world->reached)
            has_refused |= refuse_costly(*routine);
        if (!has_refused)
            break;
    }
}

static void make_parts(World *world, Slot *slot)
{
    EACH (inner, slot->embedded->slots) {
        Slot part = {.kind = (*inner)->kind,
                     .hash = hash_combine(slot->hash, (*inner)->hash),
                     .is_immutable = slot->is_immutable};
        PUSH(world->arena, &slot->parts, slot_new(world, part));
    }
}

/* Shapes that share a slot share all those before it, so they agree on its new place. */
static void lay_out_again(World *world, Shape *shape)
{
    Slots old = shape->objects.slots;
    Slots slots = {0};
    uint32_t *depths = NEW_ARRAY(world->arena, uint32_t, (size_t)MOST_PARTS * old.count);
    for (uint32_t i = 0; i < old.count; i++) {
        EACH (part, old.items[i]->parts)
            PUSH(world->arena, &slots, *part);
        if (!old.items[i]->embedded) {
            depths[slots.count] = shape->depths[i];
            PUSH(world->arena, &slots, old.items[i]);
        }
    }
    for (uint32_t i = 0; i < slots.count; i++)
        slots.items[i]->word = i + 1;
    shape->objects.slots = slots;
    shape->depths = depths;
}

static Node *load_before(Graph *graph, const Node *user, Node *record, Slot *slot)
{
    Node load = {.op = OP_LOAD, .kind = slot->kind, .slot = slot, INPUTS(record)};
    return node_append(graph, user->block, load);
}

static void expand_load(Graph *graph, Node *load)
{
    Slots parts = load->slot->parts;
    Node **inputs = NEW_ARRAY(&graph->arena, Node *, parts.count);
    for (uint32_t i = 0; i < parts.count; i++)
        inputs[i] = load_before(graph, load, load->inputs[0], parts.items[i]);
    load->op = OP_RECORD;
    load->breed = load->slot->embedded;
    load->fact = (Fact){load->breed, true};
    load->inputs = inputs;
    load->count = parts.count;
}

static void expand_store(Graph *graph, Node *store)
{
    const Slot *slot = store->slot;
    for (uint32_t i = 0; i < slot->parts.count; i++) {
        Node *part = load_before(graph, store, store->inputs[1], slot->embedded->slots.items[i]);
        node_append(
            graph, store->block,
            (Node){.op = OP_STORE, .slot = slot->parts.items[i], INPUTS(store->inputs[0], part)});
    }
    node_replace(store, NULL);
}

static bool expand_record(Graph *graph, Node *record)
{
    Nodes inputs = {0};
    bool has_changed = false;
    for (uint32_t i = 0; i < record->count; i++) {
        const Breed *embedded = record->breed->slots.items[i]->embedded;
        has_changed |= embedded != NULL;
        if (!embedded)
            PUSH(&graph->arena, &inputs, record->inputs[i]);
        else
            EACH (inner, embedded->slots)
                PUSH(&graph->arena, &inputs, load_before(graph, record, record->inputs[i], *inner));
    }
    record->inputs = inputs.items;
    record->count = inputs.count;
    return has_changed;
}

static bool expand_node(Graph *graph, Node *node)
{
    if (node->op == OP_RECORD)
        return expand_record(graph, node);
    if ((node->op != OP_LOAD && node->op != OP_STORE) || !node->slot->embedded)
        return false;
    (node->op == OP_LOAD ? expand_load : expand_store)(graph, node);
    return true;
}

static bool expand_graph(Graph *graph)
{
    bool has_changed = false;
    EACH (block, graph->blocks) {
        Nodes old = (*block)->nodes;
        (*block)->nodes = (Nodes){0};
        EACH (node, old) {
            has_changed |= expand_node(graph, *node);
            PUSH(&graph->arena, &(*block)->nodes, *node);
        }
    }
    return has_changed;
}

void embed_values(World *world)
{
    choose_slots(world);
    bool has_any = false;
    EACH (shape, world->shapes)
        EACH (slot, (*shape)->objects.slots)
            if ((*slot)->embedded && (*slot)->parts.count == 0) {
                make_parts(world, *slot);
                has_any = true;
            }
    if (!has_any)
        return;

    Routines changed = {0};
    EACH (routine, world->reached)
        if (expand_graph((*routine)->graph))
            PUSH(world->arena, &changed, *routine);
    EACH (shape, world->shapes)
        lay_out_again(world, *shape);
    while (changed.count) {
        Routine *routine = changed.items[--changed.count];
        tidy_graph(routine->graph);
        dissolve_records(world, routine);
    }
}
