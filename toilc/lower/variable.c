/* Where variables live: in a global, a register, a cell, or a field of the object. */
#include "toilc/lower/lowering.h"

uint32_t global_index(Lowering *lowering, const Variable *variable)
{
    Storage *storage = storage_of(lowering, variable);
    if (storage->global == IR_NONE) {
        storage->global = lowering->unit->globals.count;
        PUSH(lowering->arena, &lowering->unit->globals,
             (IrGlobal){variable->name, kind_of(lowering, variable->type), false});
    }
    return storage->global;
}

IrKind slot_kind(Lowering *lowering, const Variable *variable)
{
    return lives_in_cell(lowering, variable) ? IR_WORD : kind_of(lowering, variable->type);
}

void bind_variable(Builder *builder, const Variable *variable, IrRegister slot)
{
    map_put_index(builder->arena, &builder->registers, variable, slot);
}

/* A local's value or cell. One that has no register is a capture of this method's class. */
static IrRegister slot_of(Builder *builder, const Variable *variable)
{
    uint32_t slot = 0;
    if (map_get_index(&builder->registers, variable, &slot))
        return slot;
    const Function *method = builder->frame->function;
    const Frame *class = frame_of(builder->lowering, method->class);
    map_get_index(&class->captured_fields, variable, &slot);
    IrRegister self = 0, layer = builder->function.parameter_count;
    return emit_value(builder, slot_kind(builder->lowering, variable),
                      (IrInstruction){IR_LOAD_FIELD, .operands = OPERANDS(self, layer),
                                      .index = class->index, .member = slot});
}

void define_variable(Builder *builder, const Variable *variable, IrRegister value, bool is_unshared)
{
    Lowering *lowering = builder->lowering;
    if (!variable->owner) {
        store_variable(builder, variable, value);
        return;
    }
    IrKind kind = slot_kind(lowering, variable);
    if (lives_in_cell(lowering, variable))
        value =
            emit_value(builder, kind, (IrInstruction){IR_NEW_CELL, .operands = OPERANDS(value)});
    else if (!is_unshared || builder->function.registers.items[value] != kind)
        value = emit_value(builder, kind, (IrInstruction){IR_MOVE, .operands = OPERANDS(value)});
    bind_variable(builder, variable, value);
}

/* No expression can assign to a variable that is in a register, so that register needs no copy. */
IrRegister load_variable(Builder *builder, const Variable *variable)
{
    Lowering *lowering = builder->lowering;
    if (!variable->owner)
        return emit_value(
            builder, kind_of(lowering, variable->type),
            (IrInstruction){IR_LOAD_GLOBAL, .index = global_index(lowering, variable)});
    IrRegister slot = slot_of(builder, variable);
    if (!lives_in_cell(lowering, variable))
        return slot;
    return emit_value(builder, kind_of(lowering, variable->type),
                      (IrInstruction){IR_LOAD_CELL, .operands = OPERANDS(slot)});
}

void store_variable(Builder *builder, const Variable *variable, IrRegister value)
{
    Lowering *lowering = builder->lowering;
    if (!variable->owner) {
        emit(builder, (IrInstruction){IR_STORE_GLOBAL, .operands = OPERANDS(value),
                                      .index = global_index(lowering, variable)});
        return;
    }
    IrRegister slot = slot_of(builder, variable);
    if (lives_in_cell(lowering, variable))
        emit(builder, (IrInstruction){IR_STORE_CELL, .operands = OPERANDS(slot, value)});
    else
        emit_move(builder, slot, value);
}

void push_captures(Builder *builder, const Frame *frame, IrRegisters *operands)
{
    EACH (variable, frame->captures)
        PUSH(builder->arena, operands, slot_of(builder, *variable));
}
