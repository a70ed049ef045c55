/* Flow analysis: which records reach each node, and which routines can run at all. */
#include "toild/optimise/flow.h"

static Set *new_set(Flow *flow)
{
    return NEW(&flow->solver.arena, Set);
}

/* A set that is exactly these flags, whatever flows into it. */
static Set *fixed_set(Flow *flow, uint8_t flags)
{
    Set *set = new_set(flow);
    *set = (Set){.flags = flags,
                 .passed_flags = flags,
                 .refused_flags = ALL_FLAGS & ~flags,
                 .is_closed = !(flags & HAS_ANYTHING)};
    return set;
}

static void include(Flow *flow, Set *superset, Set *subset)
{
    set_include(&flow->solver, superset, subset);
}

static bool holds_no_record(IrKind kind)
{
    return kind != IR_WORD;
}

static Set *set_for(Flow *flow, const void *variable, IrKind kind)
{
    Set *set = holds_no_record(kind) ? flow->scalar : map_get(&flow->sets, variable);
    if (!set) {
        set = new_set(flow);
        map_put(&flow->solver.arena, &flow->sets, variable, set);
    }
    return set;
}

static Set *slot_set(Flow *flow, const Slot *slot)
{
    return set_for(flow, slot, slot->kind);
}

static Value *value_for(Flow *flow, const void *key)
{
    Value *value = map_get(&flow->values, key);
    if (!value) {
        value = NEW(&flow->solver.arena, Value);
        map_put(&flow->solver.arena, &flow->values, key, value);
    }
    return value;
}

static Value *breed_value(Flow *flow, Breed *breed)
{
    Value *value = value_for(flow, breed);
    value->breed = breed;
    return value;
}

static Message *message_for(Flow *flow, const Name *name)
{
    Message *message = map_get(&flow->messages, name);
    if (!message) {
        message = NEW(&flow->solver.arena, Message);
        map_put(&flow->solver.arena, &flow->messages, name, message);
    }
    return message;
}

/* What an earlier analysis or pass found out still holds, and may be sharper. */
static Set *node_set(Flow *flow, const Node *node)
{
    if (node->op == OP_CONSTANT)
        return node->bits ? flow->other : flow->zero;
    if (holds_no_record(node->kind) || node->op == OP_COMPUTE || node->op == OP_TEXT)
        return flow->scalar;
    if (node->op == OP_LOOKUP || node->op == OP_CHECK || node->op >= OP_JUMP)
        return flow->other;
    Set *set = new_set(flow);
    if (node->fact.breed) {
        set_add(&flow->solver, set, breed_value(flow, node->fact.breed));
        set->is_closed = true;
        set->refused_flags = HAS_OTHER | HAS_ANYTHING;
    }
    if (node->fact.is_present)
        set->refused_flags |= HAS_ZERO;
    return set;
}

/* The routine's nodes are looked at later, when its turn comes. */
static RoutineSets *reach(Flow *flow, Routine *routine)
{
    World *world = flow->world;
    Arena *arena = &flow->solver.arena;
    if (routine->is_reached)
        return &flow->routines.items[routine->number];
    improve_routine(world, routine);
    routine->is_reached = true;
    routine->number = world->reached.count;
    PUSH(world->arena, &world->reached, routine);

    RoutineSets sets = {.nodes = NEW_ARRAY(arena, Set *, routine->graph->node_count),
                        .parameters = NEW_ARRAY(arena, Set *, routine->parameters.count),
                        .result = holds_no_record(routine->result) ? flow->scalar : new_set(flow)};
    for (uint32_t i = 0; i < routine->parameters.count; i++)
        sets.parameters[i] = flow->scalar;
    EACH_NODE (node, routine->graph) {
        sets.nodes[node->id] = node_set(flow, node);
        if (node->op == OP_PARAMETER)
            sets.parameters[node->index] = sets.nodes[node->id];
    }
    PUSH(arena, &flow->routines, sets);
    return &flow->routines.items[routine->number];
}

static Set *set_of(const Flow *flow, const Routine *routine, const Node *node)
{
    return flow->routines.items[routine->number].nodes[node->id];
}

/* It may be called from places that the analysis cannot see. `receiver` is its first argument in
 * this case, or NULL if that may be anything too. */
static void expose(Flow *flow, Routine *routine, Breed *receiver)
{
    RoutineSets *sets = reach(flow, routine);
    if (receiver)
        set_add(&flow->solver, sets->parameters[0], breed_value(flow, receiver));
    else if (routine->parameters.count > 0)
        include(flow, sets->parameters[0], flow->anything);
    if (sets->is_exposed)
        return;
    sets->is_exposed = routine->is_called_indirectly = true;
    for (uint32_t i = 1; i < routine->parameters.count; i++)
        include(flow, sets->parameters[i], flow->anything);
    include(flow, flow->anything, sets->result);
    PUSH(flow->world->arena, &flow->world->calls, (Call){.callee = routine});
}

static void expose_method(Flow *flow, Breed *receiver, const Name *name)
{
    Method *method = shape_method(receiver->shape, name);
    method->is_in_table = true;
    expose(flow, method_routine(flow->world, method->function, method->layer), receiver);
}

static void expose_set(Flow *flow, Set *set)
{
    include(flow, flow->anything, set);
    include(flow, set, flow->anything);
}

static void expose_layer(Flow *flow, Layer *layer)
{
    layer->is_exposed = true;
    for (uint32_t i = 0; i < layer->class->ir->fields.count; i++) {
        if (!layer->slots[i]->is_exposed)
            expose_set(flow, slot_set(flow, layer->slots[i]));
        layer->slots[i]->is_exposed = true;
    }
    for (uint32_t i = 0; i < layer->class->sends.count; i++) {
        const Method *method = &layer->parent_methods[i];
        if (method->function)
            expose(flow, method_routine(flow->world, method->function, method->layer), NULL);
    }
}

static void expose_class(Flow *flow, Class *class)
{
    World *world = flow->world;
    if (class->is_dynamic)
        return;
    class->is_dynamic = true;
    PUSH(world->arena, &world->dynamic_classes, class);
    Function *functions = class->unit->functions;
    if (class->ir->initialiser != IR_NONE)
        expose(flow, method_routine(world, &functions[class->ir->initialiser], NULL), NULL);
    EACH (method, class->ir->methods) {
        message_for(flow, method->name)->is_dynamic = true;
        expose(flow, method_routine(world, &functions[method->function], NULL), NULL);
    }
}

/* The runtime may lay out a subclass of the shape, and copy its class values' captures. */
static void expose_as_parent(Flow *flow, Shape *shape)
{
    EACH (slot, shape->classes.slots)
        include(flow, flow->anything, slot_set(flow, *slot));
    if (shape->is_parent)
        return;
    shape->is_parent = true;
    expose_class(flow, shape->class->general);
    for (uint32_t i = 0; i < shape->class->ir->parent_count; i++)
        expose_as_parent(flow, shape->parents[i]);
}

static void lose_objects(Flow *flow, Breed *breed)
{
    EACH (method, breed->shape->methods) {
        Message *message = message_for(flow, method->name);
        PUSH(&flow->solver.arena, &message->lost_receivers, breed);
        if (message->is_sent)
            expose_method(flow, breed, method->name);
    }
}

static void lose(Flow *flow, const Value *value)
{
    Breed *breed = value->breed;
    if (value->layer) {
        expose_layer(flow, value->layer);
    } else if (!breed) {
        expose_set(flow, value->contents);
    } else if (breed->sort == BREED_OBJECT) {
        lose_objects(flow, breed);
    } else if (breed->sort == BREED_CLOSURE) {
        expose(flow, breed->code, NULL);
    } else {
        expose(flow, shape_constructor(flow->world, breed->shape), breed);
        PUSH(&flow->solver.arena, &flow->lost_classes, breed->shape);
    }
}

static void lose_inputs(Flow *flow, const Routine *routine, const Node *node, uint32_t first)
{
    for (uint32_t i = first; i < node->count; i++)
        include(flow, flow->anything, set_of(flow, routine, node->inputs[i]));
}

static void leave_analysis(Flow *flow, const Routine *routine, const Node *node, uint32_t first)
{
    lose_inputs(flow, routine, node, first);
    include(flow, set_of(flow, routine, node), flow->anything);
}

/* The node's inputs from `first` on are the callee's parameters from `first_parameter` on. */
static void link_call(Flow *flow, Routine *caller, const Node *node, Routine *callee,
                      uint32_t first, uint32_t first_parameter)
{
    const RoutineSets *sets = reach(flow, callee);
    for (uint32_t i = first; i < node->count; i++)
        include(flow, sets->parameters[first_parameter + i - first],
                set_of(flow, caller, node->inputs[i]));
    include(flow, set_of(flow, caller, node), sets->result);
    PUSH(
        flow->world->arena, &flow->world->calls,
        (Call){caller, callee, node->block->loop_depth > 0, last_node(node->block)->op == OP_FAIL});
}

static void dispatch_to(Flow *flow, Use *use, Value *value)
{
    const Node *node = use->node;
    Routine *target = value->breed ? find_target(flow->world, node, value->breed) : NULL;
    if (!target)
        return;
    const RoutineSets *sets = reach(flow, target);
    target->is_called_indirectly = true;
    if (node->op == OP_SEND)
        shape_method(value->breed->shape, node->name)->is_in_table = true;
    if (node->op != OP_CALL_CLOSURE)
        set_add(&flow->solver, sets->parameters[0], value);
    else if (target->form == ROUTINE_CLOSURE)
        set_add(&flow->solver, sets->parameters[node->count - 1], value);

    EACH (linked, use->targets)
        if (*linked == target)
            return;
    PUSH(&flow->solver.arena, &use->targets, target);
    link_call(flow, use->routine, node, target, 1, node->op == OP_SEND);
}

static void send_to_anything(Flow *flow, const Name *name)
{
    Message *message = message_for(flow, name);
    if (!message->is_sent)
        EACH (breed, message->lost_receivers)
            expose_method(flow, *breed, name);
    message->is_sent = true;
}

static void access_contents(Flow *flow, const Use *use, Set *contents)
{
    const Node *node = use->node;
    if (has_effect(node))
        include(flow, contents, set_of(flow, use->routine, node->inputs[node->count - 1]));
    else
        include(flow, set_of(flow, use->routine, node), contents);
}

static void apply(void *client, Use *use, Value *value)
{
    Flow *flow = client;
    const Node *node = use->node;
    if (!is_dispatch(node)) {
        if (!value || value->contents)
            access_contents(flow, use, value ? value->contents : flow->anything);
    } else if (value && node->op == OP_SEND && value->breed &&
               is_replaceable(value->breed, node->name)) {
        set_add(&flow->solver, flow->anything, value);
        expose_method(flow, value->breed, node->name);
        leave_analysis(flow, use->routine, node, 1);
    } else if (value) {
        dispatch_to(flow, use, value);
    } else {
        leave_analysis(flow, use->routine, node, 1);
        if (node->op == OP_SEND)
            send_to_anything(flow, node->name);
    }
}

static void watch(Flow *flow, Routine *routine, Node *node)
{
    Use *use = NEW(&flow->solver.arena, Use);
    *use = (Use){.node = node, .routine = routine};
    set_watch(&flow->solver, set_of(flow, routine, node->inputs[0]), use);
}

/* It is watched as the plain send that it is for most receivers. */
static void watch_mutable_send(Flow *flow, Routine *routine, const Node *node)
{
    Node *plain = arena_copy(&flow->solver.arena, node, sizeof *node);
    plain->op = OP_SEND;
    plain->count--;
    watch(flow, routine, plain);
}

static void add_container(Flow *flow, const Routine *routine, const Node *node)
{
    Value *value = flow->scalar_array;
    if (node->op == OP_RECORD || !holds_no_record(node->elements)) {
        value = NEW(&flow->solver.arena, Value);
        value->contents = new_set(flow);
    }
    for (uint32_t i = 0; i < node->count; i++)
        include(flow, value->contents,
                node->op == OP_NEW_ARRAY ? flow->zero : set_of(flow, routine, node->inputs[i]));
    set_add(&flow->solver, set_of(flow, routine, node), value);
}

static void add_record(Flow *flow, const Routine *routine, const Node *node)
{
    const Breed *breed = node->breed;
    if (breed->sort == BREED_CELL) {
        add_container(flow, routine, node);
        return;
    }
    for (uint32_t i = 0; i < node->count; i++)
        include(flow, slot_set(flow, breed->slots.items[i]),
                set_of(flow, routine, node->inputs[i]));
    if (breed->sort == BREED_CLOSURE) {
        reach(flow, breed->code);
        breed->code->is_called_indirectly = true;
    }
}

static void add_access(Flow *flow, Routine *routine, Node *node)
{
    if (node->slot == flow->world->cells.slots.items[0]) {
        watch(flow, routine, node);
        return;
    }
    access_contents(flow, &(Use){.node = node, .routine = routine}, slot_set(flow, node->slot));
    if (node->op == OP_PEEK)
        include(flow, set_of(flow, routine, node), flow->zero);
    if (node->op == OP_STORE)
        map_add(&flow->solver.arena, &flow->stored_slots, node->slot);
}

static void add_global_access(Flow *flow, Routine *routine, Node *node)
{
    Set *set = set_for(flow, node->global, node->global->ir->kind);
    if (!node->global->ir->is_constant)
        include(flow, set, flow->zero);
    access_contents(flow, &(Use){.node = node, .routine = routine}, set);
}

static void add_node(Flow *flow, Routine *routine, Node *node)
{
    switch (node->op) {
    case OP_LAYER:
        value_for(flow, node->layer)->layer = node->layer;
        set_add(&flow->solver, set_of(flow, routine, node), value_for(flow, node->layer));
        break;
    case OP_PHI:
    case OP_NARROW:
    case OP_CLONE:
    case OP_DEEP_CLONE:
        for (uint32_t i = 0; i < node->count; i++)
            include(flow, set_of(flow, routine, node), set_of(flow, routine, node->inputs[i]));
        break;
    case OP_IS:
        if (node->breed->sort == BREED_CLOSURE) {
            reach(flow, node->breed->code);
            node->breed->code->is_called_indirectly = true;
        }
        break;
    case OP_RECORD:
        add_record(flow, routine, node);
        break;
    case OP_ARRAY:
    case OP_NEW_ARRAY:
        add_container(flow, routine, node);
        break;
    case OP_LOAD:
    case OP_PEEK:
    case OP_STORE:
        add_access(flow, routine, node);
        break;
    case OP_LOAD_GLOBAL:
    case OP_STORE_GLOBAL:
        add_global_access(flow, routine, node);
        break;
    case OP_LOAD_ELEMENT:
    case OP_STORE_ELEMENT:
    case OP_CALL_CLOSURE:
    case OP_NEW:
    case OP_SEND:
        watch(flow, routine, node);
        break;
    case OP_CALL:
        link_call(flow, routine, node, node->routine, 0, 0);
        break;
    case OP_CLASS:
        expose_class(flow, node->class->general);
        leave_analysis(flow, routine, node, 0);
        break;
    case OP_SEND_MUTABLE:
        watch_mutable_send(flow, routine, node);
        break;
    case OP_OVERRIDE:
        send_to_anything(flow, node->name);
        leave_analysis(flow, routine, node, 0);
        break;
    case OP_LOAD_FIELD:
    case OP_STORE_FIELD:
    case OP_SEND_PARENT:
    case OP_EXTERNAL:
        leave_analysis(flow, routine, node, 0);
        break;
    case OP_RETURN:
        include(flow, flow->routines.items[routine->number].result,
                set_of(flow, routine, node->inputs[0]));
        break;
    case OP_CONSTANT:
    case OP_TEXT:
    case OP_PARAMETER:
    case OP_GET:
    case OP_COMPUTE:
    case OP_LOOKUP:
    case OP_SET:
    case OP_CHECK:
    case OP_PRINT:
    case OP_JUMP:
    case OP_BRANCH:
    case OP_FAIL:
        break;
    }
}

static void forget(World *world)
{
    EACH (routine, world->reached)
        (*routine)->is_reached = (*routine)->is_called_indirectly = false;
    EACH (class, world->dynamic_classes)
        (*class)->is_dynamic = false;
    EACH (layer, world->layers)
        (*layer)->is_exposed = false;
    EACH (slot, world->slots)
        (*slot)->is_exposed = false;
    EACH (shape, world->shapes) {
        (*shape)->is_parent = false;
        EACH (method, (*shape)->methods)
            method->is_in_table = false;
    }
    world->reached.count = world->calls.count = world->dynamic_classes.count = 0;
}

static void solve(Flow *flow)
{
    World *world = flow->world;
    for (uint32_t next = 0;;) {
        if (next < world->reached.count) {
            Routine *routine = world->reached.items[next++];
            EACH_NODE (node, routine->graph)
                add_node(flow, routine, node);
        } else if (flow->solver.lost.count) {
            lose(flow, flow->solver.lost.items[--flow->solver.lost.count]);
        } else if (flow->lost_classes.count && world->dynamic_classes.count) {
            expose_as_parent(flow, flow->lost_classes.items[--flow->lost_classes.count]);
        } else if (!solver_step(&flow->solver)) {
            return;
        }
    }
}

bool analyse_flow(World *world)
{
    forget(world);
    Flow flow = {.world = world, .solver = {.client = &flow, .apply = apply}};
    flow.anything = fixed_set(&flow, ALL_FLAGS);
    flow.scalar = fixed_set(&flow, HAS_ZERO | HAS_OTHER);
    flow.zero = fixed_set(&flow, HAS_ZERO);
    flow.other = fixed_set(&flow, HAS_OTHER);
    flow.scalar_array = &(Value){.contents = flow.scalar};
    EACH (unit, world->units)
        reach(&flow, entry_routine(world, *unit));
    solve(&flow);
    bool has_found_parents = record_facts(&flow);
    arena_free(&flow.solver.arena);
    return has_found_parents;
}
