/* Lowering statements. */
#include "toilc/lower/lowering.h"

static IrRegister default_value(Builder *builder, const Variable *variable)
{
    return emit_constant(builder, kind_of(builder->lowering, variable->type), 0);
}

static void lower_declare(Builder *builder, const Node *node)
{
    const Variable *variable = node->variable;
    Lowering *lowering = builder->lowering;
    const Storage *storage = map_get(&lowering->storage_of, variable);
    uint32_t first_new = builder->function.registers.count;
    set_place(builder, node);
    IrRegister value = node->children.count ? lower_value(builder, node->children.items[0])
                                            : default_value(builder, variable);
    if (storage && storage->ready) {
        store_variable(builder, variable, value);
        store_variable(builder, storage->ready, emit_constant(builder, IR_BOOLEAN, 1));
    } else {
        define_variable(builder, variable, value, value >= first_new);
    }
    if (!variable->owner) {
        uint32_t index = global_index(lowering, variable);
        lowering->unit->globals.items[index].is_constant = !variable->is_assigned;
    }
}

/* What can be used before its turn exists, at its default, from the start of the list. Globals
 * always do. */
static void lower_declarations(Builder *builder, const Node *list)
{
    EACH (child, list->children) {
        const Variable *variable = (*child)->kind == NODE_DECLARE ? (*child)->variable : NULL;
        if (!variable || !variable->owner)
            continue;
        const Variable *ready = storage_of(builder->lowering, variable)->ready;
        if (ready || !(*child)->children.count)
            define_variable(builder, variable, default_value(builder, variable), true);
        if (ready)
            define_variable(builder, ready, default_value(builder, ready), true);
    }
    EACH (child, list->children)
        if ((*child)->children.count)
            lower_declare(builder, *child);
}

static void lower_assignment(Builder *builder, const Node *node)
{
    const Node *target = node->children.items[0];
    IrInstruction store = {IR_STORE_ELEMENT, .operands = lower_children(builder, target, 0)};
    IrRegister value = lower_value(builder, node->children.items[1]);
    set_place(builder, target);
    if (target->kind == NODE_VARIABLE) {
        store_variable(builder, target->variable, value);
        return;
    }
    if (target->kind == NODE_FIELD) {
        store.op = IR_STORE_FIELD;
        store.index = frame_of(builder->lowering, target->member.class)->index;
        store.member = target->member.index;
    }
    PUSH(builder->arena, &store.operands, value);
    emit(builder, store);
}

static void lower_print(Builder *builder, const Node *node)
{
    IrRegisters values = lower_children(builder, node, 0);
    set_place(builder, node);
    for (uint32_t i = 0; i < values.count; i++)
        emit(builder,
             (IrInstruction){IR_PRINT, .operands = OPERANDS(values.items[i]),
                             .index = kind_of(builder->lowering, node->children.items[i]->type)});
}

static void lower_assert(Builder *builder, const Node *node)
{
    IrRegisters values = lower_children(builder, node, 0);
    Label failed = new_label(builder), passed = new_label(builder);
    set_place(builder, node);
    emit_branch(builder, values.items[0], passed, failed);
    place_label(builder, failed);
    IrRegister cause = emit_text(builder, node->text);
    if (values.count > 1)
        cause = emit_binary(builder, IR_STRING, IR_CONCATENATE, cause, values.items[1]);
    emit(builder, (IrInstruction){IR_FAIL, .operands = OPERANDS(cause)});
    place_label(builder, passed);
}

static void lower_loop_body(Builder *builder, const Node *body, Loop loop)
{
    const Loop *outer = builder->loop;
    builder->loop = &loop;
    lower_statement(builder, body);
    builder->loop = outer;
}

static void lower_while(Builder *builder, const Node *node)
{
    Label test = new_label(builder), body = new_label(builder), done = new_label(builder);
    place_label(builder, test);
    lower_condition(builder, node->children.items[0], body, done);
    place_label(builder, body);
    lower_loop_body(builder, node->children.items[1], (Loop){test, done});
    emit_jump(builder, test);
    place_label(builder, done);
}

/* A value that the loop's body cannot change under it. */
static IrRegister lower_snapshot(Builder *builder, const Node *node, IrKind kind)
{
    IrRegister value = lower_value(builder, node);
    if (node->kind != NODE_VARIABLE || !node->variable->is_assigned)
        return value;
    return emit_value(builder, kind, (IrInstruction){IR_MOVE, .operands = OPERANDS(value)});
}

typedef struct {
    IrRegister counter, last, step;
    int64_t known_step; /* 0 if it is not known */
    Label pass, advance, done;
} Range;

static void enter_range(Builder *builder, const Range *range, bool is_upward)
{
    IrRegister low = is_upward ? range->counter : range->last,
               high = is_upward ? range->last : range->counter;
    emit_branch(builder, emit_binary(builder, IR_BOOLEAN, IR_LESS_EQUAL, low, high), range->pass,
                range->done);
}

/* The counter advances only if the distance left, which always fits unsigned, is a whole step. So
 * it never wraps. */
static void continue_range(Builder *builder, const Range *range, bool is_upward)
{
    IrRegister low = is_upward ? range->counter : range->last,
               high = is_upward ? range->last : range->counter;
    if (range->known_step == 1 || range->known_step == -1) {
        emit_branch(builder, emit_binary(builder, IR_BOOLEAN, IR_LESS, low, high), range->advance,
                    range->done);
        return;
    }
    IrRegister size =
        is_upward ? range->step
                  : emit_value(builder, IR_INTEGER,
                               (IrInstruction){IR_NEGATE, .operands = OPERANDS(range->step)});
    IrRegister distance = emit_binary(builder, IR_INTEGER, IR_SUBTRACT, high, low);
    emit_branch(builder, emit_binary(builder, IR_BOOLEAN, IR_BELOW, distance, size), range->done,
                range->advance);
}

static void by_direction(Builder *builder, const Range *range,
                         void (*test)(Builder *, const Range *, bool is_upward))
{
    if (range->known_step) {
        test(builder, range, range->known_step > 0);
        return;
    }
    Label up = new_label(builder), down = new_label(builder);
    IrRegister zero = emit_constant(builder, IR_INTEGER, 0);
    emit_branch(builder, emit_binary(builder, IR_BOOLEAN, IR_LESS, zero, range->step), up, down);
    place_label(builder, up);
    test(builder, range, true);
    place_label(builder, down);
    test(builder, range, false);
}

static void lower_for_range(Builder *builder, const Node *node)
{
    const Node *step = node->children.items[2];
    Range range = {.counter = new_register(builder, IR_INTEGER),
                   .known_step = step->kind == NODE_CONSTANT ? (int64_t)step->bits : 0};
    emit_move(builder, range.counter, lower_value(builder, node->children.items[0]));
    range.last = lower_snapshot(builder, node->children.items[1], IR_INTEGER);
    if (!range.known_step) {
        range.step = lower_snapshot(builder, step, IR_INTEGER);
        set_place(builder, node);
        emit_check(builder, range.step, "the step after `by` is zero");
    }
    range.pass = new_label(builder);
    range.advance = new_label(builder);
    range.done = new_label(builder);
    Label next = new_label(builder);

    by_direction(builder, &range, enter_range);
    place_label(builder, range.pass);
    bind_variable(builder, node->variable, range.counter);
    lower_loop_body(builder, node->children.items[3], (Loop){next, range.done});
    place_label(builder, next);
    set_place(builder, node);
    bool is_unit_step = range.known_step == 1 || range.known_step == -1;
    if (range.known_step && !is_unit_step)
        range.step = lower_value(builder, step);
    by_direction(builder, &range, continue_range);
    place_label(builder, range.advance);
    if (is_unit_step)
        range.step = lower_value(builder, step);
    emit_into(builder, range.counter,
              (IrInstruction){IR_ADD, .operands = OPERANDS(range.counter, range.step)});
    emit_jump(builder, range.pass);
    place_label(builder, range.done);
}

static void lower_for_array(Builder *builder, const Node *node)
{
    IrRegister array = lower_snapshot(builder, node->children.items[0], IR_WORD);
    set_place(builder, node);
    IrRegister length = emit_value(builder, IR_INTEGER,
                                   (IrInstruction){IR_ARRAY_LENGTH, .operands = OPERANDS(array)});
    IrRegister index = emit_constant(builder, IR_INTEGER, 0);
    Label test = new_label(builder), pass = new_label(builder), next = new_label(builder),
          done = new_label(builder);

    place_label(builder, test);
    emit_branch(builder, emit_binary(builder, IR_BOOLEAN, IR_LESS, index, length), pass, done);
    place_label(builder, pass);
    bind_variable(builder, node->variable,
                  emit_binary(builder, kind_of(builder->lowering, node->variable->type),
                              IR_LOAD_ELEMENT, array, index));
    lower_loop_body(builder, node->children.items[1], (Loop){next, done});
    place_label(builder, next);
    set_place(builder, node);
    IrRegister one = emit_constant(builder, IR_INTEGER, 1);
    emit_into(builder, index, (IrInstruction){IR_ADD, .operands = OPERANDS(index, one)});
    emit_jump(builder, test);
    place_label(builder, done);
}

/* A statement that is one instruction on its children's values. */
static void lower_simple(Builder *builder, const Node *node, IrOp op, const Name *name)
{
    IrRegisters operands = lower_children(builder, node, 0);
    set_place(builder, node);
    emit(builder, (IrInstruction){op, .operands = operands, .name = name});
}

void lower_statement(Builder *builder, const Node *node)
{
    switch (node->kind) {
    case NODE_BLOCK:
        EACH (child, node->children)
            lower_statement(builder, *child);
        break;
    case NODE_DECLARATIONS:
        lower_declarations(builder, node);
        break;
    case NODE_DECLARE:
        lower_declare(builder, node);
        break;
    case NODE_ASSIGN:
        lower_assignment(builder, node);
        break;
    case NODE_CALL:
        lower_call(builder, node, IR_NONE);
        break;
    case NODE_IF:
        lower_if(builder, node, IR_NONE);
        break;
    case NODE_PRINT:
        lower_print(builder, node);
        break;
    case NODE_ASSERT:
        lower_assert(builder, node);
        break;
    case NODE_WHILE:
        lower_while(builder, node);
        break;
    case NODE_FOR_RANGE:
        lower_for_range(builder, node);
        break;
    case NODE_FOR_ARRAY:
        lower_for_array(builder, node);
        break;
    case NODE_BREAK:
        emit_jump(builder, builder->loop->exit);
        break;
    case NODE_CONTINUE:
        emit_jump(builder, builder->loop->next);
        break;
    case NODE_RETURN:
        lower_simple(builder, node, IR_RETURN, NULL);
        break;
    case NODE_FAIL:
        lower_simple(builder, node, IR_FAIL, NULL);
        break;
    case NODE_OVERRIDE:
        lower_simple(builder, node, IR_OVERRIDE, node->member.name);
        break;
    case NODE_ERROR:
    case NODE_CONSTANT:
    case NODE_TEXT:
    case NODE_VARIABLE:
    case NODE_IMPORT:
    case NODE_NAMED_ROUTINE:
    case NODE_ROUTINE:
    case NODE_CLASS:
    case NODE_OPERATION:
    case NODE_ARRAY:
    case NODE_METHOD:
    case NODE_FIELD:
    case NODE_PARENT_METHOD:
    case NODE_PRIVATE_METHOD:
        lower_value(builder, node);
        break;
    }
}
