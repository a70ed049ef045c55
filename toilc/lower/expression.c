/* Lowering expressions. */
#include "toilc/lower/lowering.h"

IrRegisters lower_children(Builder *builder, const Node *node, uint32_t first)
{
    uint32_t count = node->children.count - first;
    IrRegisters values = {NEW_ARRAY(builder->arena, IrRegister, count), count, count};
    for (uint32_t i = 0; i < count; i++)
        values.items[i] = lower_value(builder, node->children.items[first + i]);
    return values;
}

static bool is_operation(const Node *node, IrOp op)
{
    return node->kind == NODE_OPERATION && node->operation.op == op;
}

void lower_condition(Builder *builder, const Node *node, Label yes, Label no)
{
    Nodes children = node->children;
    if (node->kind == NODE_CONSTANT) {
        emit_jump(builder, node->bits ? yes : no);
    } else if (is_operation(node, IR_NOT)) {
        lower_condition(builder, children.items[0], no, yes);
    } else if (node->kind == NODE_IF) {
        /* An arm that is a constant, as one of `and` and of `or` is, needs no block. */
        const Node *otherwise = children.items[children.count - 1];
        for (uint32_t i = 0; i + 1 < children.count; i += 2) {
            const Node *value = children.items[i + 1];
            bool is_decided = i + 3 == children.count && otherwise->kind == NODE_CONSTANT;
            Label arm = new_label(builder), next = new_label(builder);
            lower_condition(builder, children.items[i],
                            value->kind != NODE_CONSTANT ? arm
                            : value->bits                ? yes
                                                         : no,
                            !is_decided       ? next
                            : otherwise->bits ? yes
                                              : no);
            place_label(builder, arm);
            lower_condition(builder, value, yes, no);
            place_label(builder, next);
        }
        lower_condition(builder, otherwise, yes, no);
    } else {
        emit_branch(builder, lower_value(builder, node), yes, no);
    }
}

static void lower_arm(Builder *builder, const Node *arm, IrRegister result)
{
    if (result == IR_NONE)
        lower_statement(builder, arm);
    else
        emit_move(builder, result, lower_value(builder, arm));
}

void lower_if(Builder *builder, const Node *node, IrRegister result)
{
    Nodes children = node->children;
    Label done = new_label(builder);
    for (uint32_t i = 0; i + 1 < children.count; i += 2) {
        bool is_last = i + 2 == children.count;
        Label arm = new_label(builder), next = is_last ? done : new_label(builder);
        lower_condition(builder, children.items[i], arm, next);
        place_label(builder, arm);
        lower_arm(builder, children.items[i + 1], result);
        emit_jump(builder, done);
        if (!is_last)
            place_label(builder, next);
    }
    if (children.count % 2)
        lower_arm(builder, children.items[children.count - 1], result);
    place_label(builder, done);
}

static IrRegister lower_variable(Builder *builder, const Node *node)
{
    const Storage *storage = map_get(&builder->lowering->storage_of, node->variable);
    if (storage && storage->ready) {
        set_place(builder, node);
        emit_check(builder, load_variable(builder, storage->ready),
                   arena_printf(builder->arena, "`%s` is read before its initialiser has run",
                                node->variable->name->text));
    }
    return load_variable(builder, node->variable);
}

static uint32_t import_index(Lowering *lowering, const Item *item)
{
    uint32_t index = lowering->unit->imports.count;
    if (!map_get_index(&lowering->import_indices, item, &index)) {
        map_put_index(lowering->arena, &lowering->import_indices, item, index);
        PUSH(lowering->arena, &lowering->unit->imports,
             (IrImport){item->origin.interface, item->name});
    }
    return index;
}

/* A chain of `+` makes one string, not one for each link. */
static void gather_pieces(Builder *builder, const Node *node, IrRegisters *pieces)
{
    if (!is_operation(node, IR_CONCATENATE)) {
        PUSH(builder->arena, pieces, lower_value(builder, node));
        return;
    }
    EACH (child, node->children)
        gather_pieces(builder, *child, pieces);
}

static IrKind element_kind(const Builder *builder, const Node *array)
{
    return kind_of(builder->lowering, type_expand(builder->lowering->types, array->type)->element);
}

static IrInstruction lower_operation(Builder *builder, const Node *node)
{
    IrInstruction instruction = {.op = node->operation.op};
    if (instruction.op == IR_CONCATENATE) {
        gather_pieces(builder, node, &instruction.operands);
        return instruction;
    }
    instruction.operands = lower_children(builder, node, 0);
    IrRegister *operands = instruction.operands.items;
    if (node->operation.is_reversed) {
        IrRegister first = operands[0];
        operands[0] = operands[1];
        operands[1] = first;
    }
    if (instruction.op == IR_TO_STRING)
        instruction.index = kind_of(builder->lowering, node->children.items[0]->type);
    if (instruction.op == IR_NEW_ARRAY)
        instruction.index = element_kind(builder, node);
    return instruction;
}

/* A routine or class, from its parents, if any, and its captures. */
static IrInstruction lower_capturing(Builder *builder, const Node *node, IrOp op,
                                     const void *definition)
{
    const Frame *frame = frame_of(builder->lowering, definition);
    IrInstruction instruction = {op, .operands = lower_children(builder, node, 0),
                                 .index = frame->index};
    push_captures(builder, frame, &instruction.operands);
    return instruction;
}

IrRegister lower_value(Builder *builder, const Node *node)
{
    Lowering *lowering = builder->lowering;
    IrInstruction instruction = {.op = IR_CONSTANT};
    switch (node->kind) {
    case NODE_CONSTANT:
        return emit_constant(builder, kind_of(lowering, node->type), node->bits);
    case NODE_TEXT:
        return emit_text(builder, node->text);
    case NODE_VARIABLE:
        return lower_variable(builder, node);
    case NODE_METHOD:
    case NODE_PARENT_METHOD:
    case NODE_PRIVATE_METHOD:
        return lower_bound_method(builder, node);
    case NODE_CALL:
    case NODE_IF: {
        IrRegister result = new_register(builder, kind_of(lowering, node->type));
        (node->kind == NODE_CALL ? lower_call : lower_if)(builder, node, result);
        return result;
    }
    case NODE_IMPORT:
        instruction = (IrInstruction){IR_IMPORT, .index = import_index(lowering, node->item)};
        break;
    case NODE_NAMED_ROUTINE:
    case NODE_ROUTINE:
        instruction = lower_capturing(builder, node, IR_CLOSURE, node->function);
        break;
    case NODE_CLASS:
        instruction = lower_capturing(builder, node, IR_CLASS, node->class);
        break;
    case NODE_OPERATION:
        instruction = lower_operation(builder, node);
        break;
    case NODE_ARRAY:
        instruction = (IrInstruction){IR_ARRAY_OF, .operands = lower_children(builder, node, 0),
                                      .index = element_kind(builder, node)};
        break;
    case NODE_FIELD:
        instruction = (IrInstruction){IR_LOAD_FIELD, .operands = lower_children(builder, node, 0),
                                      .index = frame_of(lowering, node->member.class)->index,
                                      .member = node->member.index};
        break;
    case NODE_FAIL:
        lower_statement(builder, node);
        break;
    case NODE_ERROR:
    case NODE_BLOCK:
    case NODE_DECLARATIONS:
    case NODE_DECLARE:
    case NODE_ASSIGN:
    case NODE_PRINT:
    case NODE_ASSERT:
    case NODE_WHILE:
    case NODE_FOR_RANGE:
    case NODE_FOR_ARRAY:
    case NODE_RETURN:
    case NODE_BREAK:
    case NODE_CONTINUE:
    case NODE_OVERRIDE:
        break; /* the checker gives none of these a value */
    }
    set_place(builder, node);
    return emit_value(builder, kind_of(lowering, node->type), instruction);
}
