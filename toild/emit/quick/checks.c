/* The tests that a checking build makes of the words that an instruction uses. */
#include "toild/emit/quick/emitter.h"

void check_sort(FunctionEmitter *emitter, const char *atom, const char *sort)
{
    if (emitter->unit->is_checking)
        statement(emitter, "toil_check_sort(%s,%s,%s);", place(emitter), atom, sort);
}

const char *static_value(FunctionEmitter *emitter, const char *symbol, const char *sort)
{
    return emitter->unit->is_checking
               ? format(emitter, "toil_check_static((W)&%s,%s)", symbol, sort)
               : format(emitter, "(W)&%s", symbol);
}

void check_scalar(FunctionEmitter *emitter, IrRegister index, IrKind kind)
{
    if (emitter->unit->is_checking && kind_is_scalar(kind))
        statement(emitter, "toil_check_%s(%s,%s);", kind == IR_BOOLEAN ? "boolean" : "number",
                  place(emitter), peek_word(emitter, index));
}

/* What the instruction takes an operand to be, or IR_WORD if it only passes it on or follows it. */
static IrKind kind_used(const FunctionEmitter *emitter, const IrInstruction *instruction,
                        uint32_t operand)
{
    IrOp op = instruction->op;
    /* These serve for references too. */
    if (op == IR_EQUAL || op == IR_NOT_EQUAL || op == IR_BRANCH)
        return emitter->function->registers.items[instruction->operands.items[operand]];
    if (op == IR_PRINT || op == IR_TO_STRING)
        return (IrKind)instruction->index;
    if (op == IR_NOT)
        return IR_BOOLEAN;
    if (op == IR_STRING_BYTE || op == IR_LOAD_ELEMENT || op == IR_STORE_ELEMENT)
        return operand == 1 ? IR_INTEGER : IR_WORD;
    bool takes_numbers = operator_for(op) || op == IR_DIVIDE || op == IR_REMAINDER ||
                         op == IR_TRUNCATE || op == IR_NEW_ARRAY;
    return takes_numbers ? IR_INTEGER : IR_WORD;
}

void check_scalar_operands(FunctionEmitter *emitter, const IrInstruction *instruction)
{
    for (uint32_t i = 0; emitter->unit->is_checking && i < instruction->operands.count; i++)
        check_scalar(emitter, instruction->operands.items[i], kind_used(emitter, instruction, i));
}
