/* Writing what flow analysis found into the graphs, and working out which routines are hot. */
#include "toild/optimise/flow.h"

#include <stdlib.h>

enum { MOST_LOST_RECEIVERS = 64, MOST_COLD_CALLS = 64 };

static Breed *only_breed(const Set *set)
{
    bool is_one = !(set->flags & (HAS_OTHER | HAS_ANYTHING)) && set->values.count == 1;
    return is_one ? set->values.items[0]->breed : NULL;
}

/* Until shapes are settled, all that may be recorded is which shapes class values have. */
static bool record_parents(const RoutineSets *sets, const Node *node)
{
    bool is_new = false;
    for (uint32_t i = 0; i < node->class->ir->parent_count; i++) {
        Breed *breed = only_breed(sets->nodes[node->inputs[i]->id]);
        if (breed && breed->sort == BREED_CLASS && !node->inputs[i]->fact.breed) {
            node->inputs[i]->fact.breed = breed;
            is_new = true;
        }
    }
    return is_new;
}

static int compare_breeds(const void *left, const void *right)
{
    uint64_t first = (*(Breed *const *)left)->hash;
    uint64_t second = (*(Breed *const *)right)->hash;
    return (first > second) - (first < second);
}

static const Breeds *find_receivers(Flow *flow, const Node *node, const Set *set)
{
    World *world = flow->world;
    Breeds receivers = {0};
    if (set->flags & HAS_ANYTHING) {
        const Message *message = node->op == OP_SEND || node->op == OP_SEND_MUTABLE
                                     ? map_get(&flow->messages, node->name)
                                     : NULL;
        if (!message || message->is_dynamic || message->lost_receivers.count > MOST_LOST_RECEIVERS)
            return NULL;
        EACH (breed, message->lost_receivers)
            PUSH(world->arena, &receivers, *breed);
    } else {
        EACH (value, set->values)
            if ((*value)->breed)
                PUSH(world->arena, &receivers, (*value)->breed);
    }
    /* So that the order of tests does not change with distant edits. */
    if (receivers.count)
        qsort(receivers.items, receivers.count, sizeof(Breed *), compare_breeds);
    return arena_copy(world->arena, &receivers, sizeof receivers);
}

static bool compares_identity(const Node *node)
{
    return node->op == OP_COMPUTE && !is_zero_test(node) &&
           (node->operation == IR_EQUAL || node->operation == IR_NOT_EQUAL);
}

static void record_node(Flow *flow, const RoutineSets *sets, Node *node)
{
    const Set *set = sets->nodes[node->id];
    if (set != flow->scalar && set != flow->zero && set != flow->other) {
        node->fact.breed = only_breed(set);
        node->fact.is_present |= !(set->flags & HAS_ZERO);
    }
    if (is_dispatch(node) || node->op == OP_SEND_MUTABLE) {
        const Breeds *receivers = find_receivers(flow, node, sets->nodes[node->inputs[0]->id]);
        if (receivers && (!node->receivers || receivers->count <= node->receivers->count))
            node->receivers = receivers;
    }
    for (uint32_t i = 0; compares_identity(node) && i < node->count; i++)
        EACH (value, sets->nodes[node->inputs[i]->id]->values)
            if ((*value)->breed)
                (*value)->breed->is_value = false;
}

static void record_records(Flow *flow)
{
    EACH (slot, flow->world->slots) {
        (*slot)->is_immutable |= !(*slot)->is_exposed && !map_get(&flow->stored_slots, *slot);
        const Set *set = map_get(&flow->sets, *slot);
        (*slot)->contents = set ? (Fact){only_breed(set), !(set->flags & HAS_ZERO)} : (Fact){0};
    }
    EACH (shape, flow->world->shapes) {
        const Value *value = map_get(&flow->values, &(*shape)->objects);
        (*shape)->objects.is_value = !value || !value->is_lost;
    }
}

bool record_facts(Flow *flow)
{
    World *world = flow->world;
    bool has_found_parents = false;
    if (world->phase != PHASE_SHAPES)
        record_records(flow);
    EACH (routine, world->reached) {
        const RoutineSets *sets = &flow->routines.items[(*routine)->number];
        EACH_NODE (node, (*routine)->graph)
            if (world->phase != PHASE_SHAPES)
                record_node(flow, sets, node);
            else if (node->op == OP_CLASS)
                has_found_parents |= record_parents(sets, node);
    }
    return has_found_parents;
}

typedef struct {
    VECTOR(const Call *) calls;
    uint32_t callers_left; /* that are not yet known to be cold */
    uint32_t run_count;
} Tally;

/* Cold routines are peeled off from the entries down. What remains is in a loop or a recursion. */
void measure_heat(World *world)
{
    Arena scratch = {0};
    Tally *tallies = NEW_ARRAY(&scratch, Tally, world->reached.count);
    EACH (call, world->calls) {
        if (call->is_last && !call->callee->behaviour.has_loop && !call->callee->is_recursive)
            continue;
        tallies[call->callee->number].callers_left++;
        if (call->caller && !call->is_in_loop)
            PUSH(&scratch, &tallies[call->caller->number].calls, call);
    }
    Routines cold = {0};
    EACH (routine, world->reached) {
        (*routine)->is_hot = true;
        if (tallies[(*routine)->number].callers_left == 0) {
            tallies[(*routine)->number].run_count = 1;
            PUSH(&scratch, &cold, *routine);
        }
    }
    while (cold.count) {
        Routine *routine = cold.items[--cold.count];
        routine->is_hot = false;
        EACH (call, tallies[routine->number].calls) {
            Tally *callee = &tallies[(*call)->callee->number];
            callee->run_count += tallies[routine->number].run_count;
            if (--callee->callers_left == 0 && callee->run_count <= MOST_COLD_CALLS)
                PUSH(&scratch, &cold, (*call)->callee);
        }
    }
    arena_free(&scratch);
}
