/* From the IR to a graph. A register that is assigned more than once becomes a variable. */
#include "toild/emit/selectors.h"
#include "toild/emit/text.h"
#include "toild/optimise/passes.h"

typedef struct {
    World *world;
    Routine *routine;
    Graph *graph;
    Arena scratch;
    Block *block;
    uint32_t line;
    uint32_t *definitions; /* how many each register has */
    Node **values;         /* of those that have one */
    Blocks *incoming;      /* for each block of the IR, the jumps to it that are not yet linked */
    Block **starts;
} Lowerer;

static Node *add(Lowerer *lowerer, Node model)
{
    model.file = lowerer->routine->file;
    model.line = lowerer->line;
    return node_append(lowerer->graph, lowerer->block, model);
}

static Node *zero(Lowerer *lowerer)
{
    return add(lowerer, (Node){.op = OP_CONSTANT});
}

static void check(Lowerer *lowerer, Check test, Node *value, const Name *name)
{
    add(lowerer, (Node){.op = OP_CHECK, .check = test, .name = name, INPUTS(value)});
}

static IrKind kind_of(const Lowerer *lowerer, IrRegister index)
{
    return lowerer->routine->function->ir->registers.items[index];
}

static Node *read_register(Lowerer *lowerer, IrRegister index)
{
    if (lowerer->definitions[index] > 1)
        return add(lowerer, (Node){.op = OP_GET, .kind = kind_of(lowerer, index), .index = index});
    Node *value = lowerer->values[index];
    return value && dominates(value->block, lowerer->block) ? value : zero(lowerer);
}

static void write_register(Lowerer *lowerer, IrRegister index, Node *value)
{
    if (lowerer->definitions[index] > 1)
        add(lowerer, (Node){.op = OP_SET, .index = index, INPUTS(value)});
    else
        lowerer->values[index] = value;
}

/* Picks the function's routine for the layers among the inputs, which are those of its registers
 * from `first` on, and drops them. */
static Routine *bind_layers(Lowerer *lowerer, Function *function, RoutineForm form, uint32_t first,
                            Node *node)
{
    Layer **layers = NEW_ARRAY(&lowerer->scratch, Layer *, first + node->count);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < node->count; i++)
        if (node->inputs[i]->op == OP_LAYER)
            layers[first + i] = node->inputs[i]->layer;
        else
            node->inputs[kept++] = node->inputs[i];
    node->count = kept;
    return routine_for(lowerer->world, function, form, layers);
}

static Node *lower_closure(Lowerer *lowerer, Function *function, Node node)
{
    Routine *code =
        bind_layers(lowerer, function, ROUTINE_CLOSURE, function->ir->parameter_count, &node);
    node.op = OP_RECORD;
    node.breed = closures_of(lowerer->world, code);
    return add(lowerer, node);
}

static Node *lower_import(Lowerer *lowerer, const IrImport *import, Node node)
{
    Function *function = NULL;
    resolve_import(lowerer->world, import, &function, &node.global);
    if (function)
        return lower_closure(lowerer, function, node);
    node.op = node.global ? OP_LOAD_GLOBAL : OP_CONSTANT;
    return add(lowerer, node);
}

static void move_to_end(Node *node, uint32_t index)
{
    Node *moved = node->inputs[index];
    for (; index + 1 < node->count; index++)
        node->inputs[index] = node->inputs[index + 1];
    node->inputs[index] = moved;
}

/* If nothing overrides the name, it does not matter when the method is looked up. */
static Node *lower_send(Lowerer *lowerer, Node node)
{
    bool is_mutable = is_overridden(lowerer->world, node.name);
    move_to_end(&node, 0);
    node.op = is_mutable ? OP_SEND_MUTABLE : OP_SEND;
    node.count -= !is_mutable;
    return add(lowerer, node);
}

static void add_checks(Lowerer *lowerer, IrOp op, const Node *node)
{
    NameTable *names = lowerer->world->names;
    if (op == IR_DIVIDE || op == IR_REMAINDER)
        check(lowerer, CHECK_DIVISOR, node->inputs[1], NULL);
    else if (op == IR_TRUNCATE)
        check(lowerer, CHECK_TRUNCATE, node->inputs[0], NULL);
    else if (op == IR_STRING_BYTE || op == IR_LOAD_ELEMENT || op == IR_STORE_ELEMENT)
        add(lowerer, (Node){.op = OP_CHECK,
                            .check = op == IR_STRING_BYTE ? CHECK_BYTE : CHECK_INDEX,
                            .inputs = node->inputs,
                            .count = 2});
    else if (op == IR_CALL_CLOSURE || op == IR_NEW)
        check(lowerer, op == IR_NEW ? CHECK_CLASS : CHECK_ROUTINE, node->inputs[0], NULL);
    else if (op == IR_LOOKUP)
        check(lowerer, CHECK_OBJECT, node->inputs[0], node->name);
    else if (op == IR_CLONE || op == IR_DEEP_CLONE)
        check(lowerer, CHECK_OBJECT, node->inputs[0],
              name_of(names, op == IR_CLONE ? "clone" : "deepClone"));
}

static Node *add_as(Lowerer *lowerer, Op op, Node node)
{
    node.op = op;
    return add(lowerer, node);
}

static Node *lower_class(Lowerer *lowerer, Class *class, Node node)
{
    uint32_t parent_count = class->ir->parent_count;
    Layer **layers = NEW_ARRAY(&lowerer->scratch, Layer *, node.count);
    for (uint32_t i = 0; i < node.count; i++)
        if (i < parent_count)
            check(lowerer, CHECK_CLASS, node.inputs[i], NULL);
        else if (node.inputs[i]->op == OP_LAYER)
            layers[i - parent_count] = node.inputs[i]->layer;
    node.class = class_variant(lowerer->world, class, layers);
    return add_as(lowerer, OP_CLASS, node);
}

/* An outer layer must be recognised here, so that the routines that are given it can be bound. */
static Node *lower_field_load(Lowerer *lowerer, Node node)
{
    const Class *class = node.inputs[1]->op == OP_LAYER ? node.inputs[1]->layer->class : NULL;
    const IrField *field = &node.class->ir->fields.items[node.member];
    if (class && class->general == node.class && class->layers &&
        field->role == IR_FIELD_CAPTURED && class->layers[field->capture])
        return add(lowerer, (Node){.op = OP_LAYER, .layer = class->layers[field->capture]});
    return add_as(lowerer, OP_LOAD_FIELD, node);
}

/* Only a forged object can enter a loop in the middle. That edge is left out, since the pass runs
 * on after a fault, and needs a sound graph. */
static void jump(Lowerer *lowerer, uint32_t target)
{
    Block *start = lowerer->starts[target];
    if (start && !dominates(start, lowerer->block)) {
        lowerer->world->fault = "a loop has more than one entry";
        add(lowerer, (Node){.op = OP_FAIL});
        return;
    }
    add(lowerer, (Node){.op = OP_JUMP});
    if (start)
        add_edge(lowerer->graph, lowerer->block, 0, start);
    else
        PUSH(&lowerer->scratch, &lowerer->incoming[target], lowerer->block);
}

static void lower_branch(Lowerer *lowerer, const IrInstruction *instruction, Node node)
{
    Block *from = add_as(lowerer, OP_BRANCH, node)->block;
    for (unsigned side = 0; side < 2; side++) {
        lowerer->block = block_new(lowerer->graph);
        add_edge(lowerer->graph, from, side, lowerer->block);
        find_dominator(lowerer->block);
        jump(lowerer, side == 0 ? instruction->index : instruction->member);
    }
}

/* `node` has the instruction's inputs, kind and name. */
static Node *lower_operation(Lowerer *lowerer, const IrInstruction *instruction, Node node)
{
    World *world = lowerer->world;
    Unit *unit = lowerer->routine->unit;
    uint32_t index = instruction->index;
    switch (instruction->op) {
    case IR_CONSTANT:
        node.bits = instruction->bits;
        return add_as(lowerer, OP_CONSTANT, node);
    case IR_TEXT:
        node.name = name_intern(world->names, unit->ir->strings.items[index].data,
                                unit->ir->strings.items[index].length);
        return add_as(lowerer, OP_TEXT, node);
    case IR_MOVE:
        return node.inputs[0];
    case IR_IMPORT:
        return lower_import(lowerer, &unit->ir->imports.items[index], node);
    case IR_LOAD_GLOBAL:
    case IR_STORE_GLOBAL:
        node.global = &unit->globals[index];
        return add_as(lowerer, node.count ? OP_STORE_GLOBAL : OP_LOAD_GLOBAL, node);
    case IR_NEW_CELL:
        node.breed = &world->cells;
        return add_as(lowerer, OP_RECORD, node);
    case IR_LOAD_CELL:
    case IR_STORE_CELL:
        node.slot = world->cells.slots.items[0];
        return add_as(lowerer, node.count == 2 ? OP_STORE : OP_LOAD, node);
    case ANY_OPERATOR:
    case IR_DIVIDE:
    case IR_REMAINDER:
    case IR_TRUNCATE:
    case IR_CONCATENATE:
    case IR_STRING_EQUAL:
    case IR_STRING_COMPARE:
    case IR_STRING_LENGTH:
    case IR_STRING_BYTE:
    case IR_ARRAY_LENGTH:
        node.operation = instruction->op;
        return add_as(lowerer, OP_COMPUTE, node);
    case IR_TO_STRING:
        node.operation = IR_TO_STRING;
        node.elements = (IrKind)index;
        return index == IR_STRING ? node.inputs[0] : add_as(lowerer, OP_COMPUTE, node);
    case IR_PRINT:
        node.elements = (IrKind)index;
        return add_as(lowerer, OP_PRINT, node);
    case IR_NEW_ARRAY:
    case IR_ARRAY_OF:
        node.elements = (IrKind)index;
        return add_as(lowerer, instruction->op == IR_NEW_ARRAY ? OP_NEW_ARRAY : OP_ARRAY, node);
    case IR_LOAD_ELEMENT:
        return add_as(lowerer, OP_LOAD_ELEMENT, node);
    case IR_STORE_ELEMENT:
        return add_as(lowerer, OP_STORE_ELEMENT, node);
    case IR_CALL:
        node.routine = bind_layers(lowerer, &unit->functions[index], ROUTINE_DIRECT, 0, &node);
        return add_as(lowerer, OP_CALL, node);
    case IR_CLOSURE:
        return lower_closure(lowerer, &unit->functions[index], node);
    case IR_CALL_CLOSURE:
        return add_as(lowerer, OP_CALL_CLOSURE, node);
    case IR_CLASS:
        return lower_class(lowerer, &unit->classes[index], node);
    case IR_NEW:
        return add_as(lowerer, OP_NEW, node);
    case IR_LOAD_FIELD:
    case IR_STORE_FIELD:
        node.class = &unit->classes[index];
        node.member = instruction->member;
        return node.count == 3 ? add_as(lowerer, OP_STORE_FIELD, node)
                               : lower_field_load(lowerer, node);
    case IR_LOOKUP:
        return is_overridden(world, node.name) ? add_as(lowerer, OP_LOOKUP, node) : zero(lowerer);
    case IR_SEND:
        return lower_send(lowerer, node);
    case IR_SEND_PARENT:
        node.class = &unit->classes[index];
        node.member = parent_send_index(node.class, instruction->member, node.name);
        move_to_end(&node, 1);
        return add_as(lowerer, OP_SEND_PARENT, node);
    case IR_OVERRIDE:
        return add_as(lowerer, OP_OVERRIDE, node);
    case IR_CLONE:
        return add_as(lowerer, OP_CLONE, node);
    case IR_DEEP_CLONE:
        return add_as(lowerer, OP_DEEP_CLONE, node);
    case IR_JUMP:
        jump(lowerer, index);
        break;
    case IR_BRANCH:
        lower_branch(lowerer, instruction, node);
        break;
    case IR_RETURN: {
        Node *result = node.count ? node.inputs[0] : zero(lowerer);
        return add(lowerer, (Node){.op = OP_RETURN, INPUTS(result)});
    }
    case IR_FAIL:
        return add_as(lowerer, OP_FAIL, node);
    }
    return NULL;
}

static void lower_instruction(Lowerer *lowerer, const IrInstruction *instruction)
{
    lowerer->line = instruction->line;
    Node node = {.count = instruction->operands.count, .name = instruction->name};
    node.inputs = NEW_ARRAY(&lowerer->scratch, Node *, node.count);
    for (uint32_t i = 0; i < node.count; i++)
        node.inputs[i] = read_register(lowerer, instruction->operands.items[i]);
    if (instruction->result != IR_NONE)
        node.kind = kind_of(lowerer, instruction->result);
    add_checks(lowerer, instruction->op, &node);
    Node *value = lower_operation(lowerer, instruction, node);
    if (instruction->result != IR_NONE)
        write_register(lowerer, instruction->result, value);
}

/* The blocks that can be reached, in postorder. */
static Indices order_blocks(Lowerer *lowerer, const IrFunction *function)
{
    Arena *scratch = &lowerer->scratch;
    bool *is_seen = NEW_ARRAY(scratch, bool, function->blocks.count);
    Indices path = {0};
    Indices order = {0};
    PUSH(scratch, &path, 0);
    is_seen[0] = true;
    while (path.count) {
        const IrBlock *block = &function->blocks.items[path.items[path.count - 1]];
        const IrInstruction *last = &block->instructions.items[block->instructions.count - 1];
        bool has_successor = last->op == IR_JUMP || last->op == IR_BRANCH;
        uint32_t next =
            last->op == IR_BRANCH && !is_seen[last->member] ? last->member : last->index;
        if (has_successor && !is_seen[next]) {
            is_seen[next] = true;
            PUSH(scratch, &path, next);
        } else {
            PUSH(scratch, &order, path.items[--path.count]);
        }
    }
    return order;
}

static void lower_blocks(Lowerer *lowerer, const IrFunction *function)
{
    lowerer->incoming = NEW_ARRAY(&lowerer->scratch, Blocks, function->blocks.count);
    lowerer->starts = NEW_ARRAY(&lowerer->scratch, Block *, function->blocks.count);
    EACH (block, function->blocks)
        EACH (instruction, block->instructions)
            if (instruction->result != IR_NONE)
                lowerer->definitions[instruction->result]++;
    jump(lowerer, 0);
    Indices order = order_blocks(lowerer, function);
    while (order.count) {
        uint32_t index = order.items[--order.count];
        lowerer->block = lowerer->starts[index] = block_new(lowerer->graph);
        EACH (from, lowerer->incoming[index])
            add_edge(lowerer->graph, *from, 0, lowerer->block);
        find_dominator(lowerer->block);
        EACH (instruction, function->blocks.items[index].instructions)
            lower_instruction(lowerer, instruction);
    }
    promote_variables(lowerer->graph, function->registers.count);
}

static Node *load(Lowerer *lowerer, Node *record, Slot *slot)
{
    return add(lowerer, (Node){.op = OP_LOAD, .kind = slot->kind, .slot = slot, INPUTS(record)});
}

static void finish(Lowerer *lowerer, Node *result)
{
    add(lowerer, (Node){.op = OP_RETURN, INPUTS(result)});
}

static void lower_function(Lowerer *lowerer, Nodes parameters)
{
    Routine *routine = lowerer->routine;
    const IrFunction *function = routine->function->ir;
    lowerer->definitions = NEW_ARRAY(&lowerer->scratch, uint32_t, function->registers.count);
    lowerer->values = NEW_ARRAY(&lowerer->scratch, Node *, function->registers.count);
    if (routine->function->is_method && !routine->layers[0])
        parameters.items[0]->fact.is_present = true;

    uint32_t next_parameter = 0;
    uint32_t next_slot = 0;
    for (uint32_t i = 0; i < function->parameter_count + function->capture_count; i++)
        if (routine->layers[i])
            lowerer->values[i] = add(lowerer, (Node){.op = OP_LAYER, .layer = routine->layers[i]});
        else if (routine->form == ROUTINE_DIRECT || i < function->parameter_count)
            lowerer->values[i] = parameters.items[next_parameter++];
        else
            lowerer->values[i] =
                load(lowerer, parameters.items[parameters.count - 1],
                     closures_of(lowerer->world, routine)->slots.items[next_slot++]);

    if (function->external)
        finish(lowerer, add(lowerer, (Node){.op = OP_EXTERNAL,
                                            .kind = routine->result,
                                            .function = routine->function,
                                            .inputs = lowerer->values,
                                            .count = function->parameter_count}));
    else
        lower_blocks(lowerer, function);
}

static void call_initialiser(Lowerer *lowerer, Layer *layer, Node *object, Node *const *captures)
{
    const Class *class = layer->class;
    Node call = {.op = OP_CALL, .count = class->ir->capture_count + 2};
    call.inputs = NEW_ARRAY(&lowerer->scratch, Node *, call.count);
    call.inputs[0] = object;
    for (uint32_t i = 0; i < class->ir->capture_count; i++)
        call.inputs[i + 1] = class->layers && class->layers[i]
                                 ? add(lowerer, (Node){.op = OP_LAYER, .layer = class->layers[i]})
                                 : captures[i];
    call.inputs[call.count - 1] = add(lowerer, (Node){.op = OP_LAYER, .layer = layer});
    call.routine = bind_layers(lowerer, &class->unit->functions[class->ir->initialiser],
                               ROUTINE_DIRECT, 0, &call);
    add(lowerer, call);
}

static void lower_maker(Lowerer *lowerer, Shape *shape, Nodes captures)
{
    Node record = {.op = OP_RECORD, .breed = &shape->objects, .count = shape->objects.slots.count};
    record.inputs = NEW_ARRAY(&lowerer->scratch, Node *, record.count);
    for (uint32_t i = 0; i < record.count; i++)
        record.inputs[i] = zero(lowerer);
    EACH (step, shape->steps) {
        const IrClass *class = step->layer->class->ir;
        for (uint32_t i = 0; i < class->fields.count; i++)
            if (class->fields.items[i].role == IR_FIELD_CAPTURED)
                record.inputs[step->layer->slots[i]->word - 1] =
                    captures.items[step->first_capture + class->fields.items[i].capture];
    }
    Node *object = add(lowerer, record);

    EACH (step, shape->steps)
        if (step->layer->class->ir->initialiser != IR_NONE)
            call_initialiser(lowerer, step->layer, object, captures.items + step->first_capture);
    finish(lowerer, object);
}

static void lower_constructor(Lowerer *lowerer, Shape *shape, Node *class_value)
{
    Nodes captures = {0};
    EACH (slot, shape->classes.slots)
        PUSH(&lowerer->scratch, &captures, load(lowerer, class_value, *slot));
    finish(lowerer, add(lowerer, (Node){.op = OP_CALL,
                                        .routine = shape_maker(lowerer->world, shape),
                                        .inputs = captures.items,
                                        .count = captures.count}));
}

Graph *lower_routine(World *world, Routine *routine)
{
    Lowerer lowerer = {
        .world = world, .routine = routine, .graph = graph_new(), .line = routine->line};
    lowerer.block = block_new(lowerer.graph);
    Nodes parameters = {.items = NEW_ARRAY(&lowerer.scratch, Node *, routine->parameters.count),
                        .count = routine->parameters.count};
    for (uint32_t i = 0; i < parameters.count; i++)
        parameters.items[i] = add(
            &lowerer, (Node){.op = OP_PARAMETER, .kind = routine->parameters.items[i], .index = i});

    if (routine->form == ROUTINE_MAKER)
        lower_maker(&lowerer, routine->shape, parameters);
    else if (routine->form == ROUTINE_CONSTRUCTOR)
        lower_constructor(&lowerer, routine->shape, parameters.items[0]);
    else
        lower_function(&lowerer, parameters);
    arena_free(&lowerer.scratch);
    tidy_graph(lowerer.graph);
    return lowerer.graph;
}
