/* Building one function: registers, instructions and labels. */
#include "toilc/lower/lowering.h"

#include "lib/base/file.h"

/* What a label's entry holds until it has a block. */
#define LABEL_UNUSED IR_NONE
#define LABEL_AWAITED (IR_NONE - 1)

IrKind kind_of(const Lowering *lowering, const Type *type)
{
    TypeKind kind = type ? type_expand(lowering->types, type)->kind : TYPE_NEVER;
    return kind == TYPE_INTEGER   ? IR_INTEGER
           : kind == TYPE_BOOLEAN ? IR_BOOLEAN
           : kind == TYPE_REAL    ? IR_REAL
           : kind == TYPE_STRING  ? IR_STRING
                                  : IR_WORD;
}

uint32_t reserve_function(Lowering *lowering)
{
    PUSH(lowering->arena, &lowering->unit->functions, (IrFunction){0});
    return lowering->unit->functions.count - 1;
}

static void open_block(Builder *builder)
{
    PUSH(builder->arena, &builder->function.blocks, (IrBlock){0});
    builder->is_reachable = true;
}

Builder begin_function(Lowering *lowering, const Name *name, Span span, const Type *result)
{
    Builder builder = {.lowering = lowering,
                       .arena = lowering->arena,
                       .line = source_line(span.source, span.start)};
    builder.function =
        (IrFunction){.name = name,
                     .file = name_of(lowering->types->names, path_base(span.source->path)),
                     .line = builder.line,
                     .has_result = result != NULL,
                     .result = kind_of(lowering, result)};
    open_block(&builder);
    return builder;
}

void finish_function(Builder *builder, uint32_t index)
{
    emit(builder, (IrInstruction){.op = IR_RETURN});
    EACH (block, builder->function.blocks) {
        IrInstruction *last = &block->instructions.items[block->instructions.count - 1];
        if (last->op == IR_JUMP || last->op == IR_BRANCH)
            last->index = builder->labels.items[last->index];
        if (last->op == IR_BRANCH)
            last->member = builder->labels.items[last->member];
    }
    if (builder->function.external)
        builder->function.blocks.count = 0;
    builder->lowering->unit->functions.items[index] = builder->function;
}

IrRegister new_register(Builder *builder, IrKind kind)
{
    PUSH(builder->arena, &builder->function.registers, kind);
    return builder->function.registers.count - 1;
}

void set_place(Builder *builder, const Node *node)
{
    builder->line = source_line(node->span.source, node->place);
}

void emit_into(Builder *builder, IrRegister result, IrInstruction instruction)
{
    if (!builder->is_reachable)
        return;
    IrRegisters *operands = &instruction.operands;
    operands->items =
        arena_copy(builder->arena, operands->items, operands->count * sizeof(IrRegister));
    operands->capacity = operands->count;
    instruction.result = result;
    instruction.line = builder->line;
    IrBlock *block = &builder->function.blocks.items[builder->function.blocks.count - 1];
    PUSH(builder->arena, &block->instructions, instruction);
    builder->is_reachable = instruction.op < IR_JUMP;
}

void emit(Builder *builder, IrInstruction instruction)
{
    emit_into(builder, IR_NONE, instruction);
}

IrRegister emit_value(Builder *builder, IrKind kind, IrInstruction instruction)
{
    IrRegister result = new_register(builder, kind);
    emit_into(builder, result, instruction);
    return result;
}

IrRegister emit_binary(Builder *builder, IrKind kind, IrOp op, IrRegister left, IrRegister right)
{
    return emit_value(builder, kind, (IrInstruction){op, .operands = OPERANDS(left, right)});
}

IrRegister emit_constant(Builder *builder, IrKind kind, uint64_t bits)
{
    return emit_value(builder, kind, (IrInstruction){IR_CONSTANT, .bits = bits});
}

IrRegister emit_text(Builder *builder, Bytes text)
{
    Lowering *lowering = builder->lowering;
    if (!text.length)
        return emit_constant(builder, IR_STRING, 0);
    const Name *key = name_intern(lowering->types->names, text.data, text.length);
    uint32_t index = lowering->unit->strings.count;
    if (!map_get_index(&lowering->string_indices, key, &index)) {
        map_put_index(builder->arena, &lowering->string_indices, key, index);
        PUSH(builder->arena, &lowering->unit->strings, (Bytes){key->text, key->length});
    }
    return emit_value(builder, IR_STRING, (IrInstruction){IR_TEXT, .index = index});
}

void emit_move(Builder *builder, IrRegister to, IrRegister from)
{
    emit_into(builder, to, (IrInstruction){IR_MOVE, .operands = OPERANDS(from)});
}

void emit_check(Builder *builder, IrRegister word, const char *cause)
{
    Label failed = new_label(builder), passed = new_label(builder);
    emit_branch(builder, word, passed, failed);
    place_label(builder, failed);
    IrRegister text = emit_text(builder, bytes_of(cause));
    emit(builder, (IrInstruction){IR_FAIL, .operands = OPERANDS(text)});
    place_label(builder, passed);
}

Label new_label(Builder *builder)
{
    PUSH(builder->arena, &builder->labels, LABEL_UNUSED);
    return builder->labels.count - 1;
}

static Label await_label(Builder *builder, Label label)
{
    if (builder->is_reachable && builder->labels.items[label] == LABEL_UNUSED)
        builder->labels.items[label] = LABEL_AWAITED;
    return label;
}

/* Code that is running falls through to the label. */
void place_label(Builder *builder, Label label)
{
    emit_jump(builder, label);
    if (builder->labels.items[label] == LABEL_UNUSED)
        return;
    builder->labels.items[label] = builder->function.blocks.count;
    open_block(builder);
}

void emit_jump(Builder *builder, Label label)
{
    emit(builder, (IrInstruction){IR_JUMP, .index = await_label(builder, label)});
}

void emit_branch(Builder *builder, IrRegister condition, Label yes, Label no)
{
    await_label(builder, yes);
    await_label(builder, no);
    emit(builder,
         (IrInstruction){IR_BRANCH, .operands = OPERANDS(condition), .index = yes, .member = no});
}
