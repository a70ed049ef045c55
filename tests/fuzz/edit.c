/* Editing an object's code. A changed byte seldom gets past the verifier to the back ends, so these
 * edits are made to the decoded unit, and are kept only if it still passes. */
#include "lib/format/code.h"
#include "lib/format/container.h"
#include "lib/ir/shape.h"
#include "tests/fuzz/fuzz.h"

#include <stdlib.h>

enum { CODE_PIECE = 3, MOST_TRIES = 30 };

typedef struct {
    Arena *arena;
    IrUnit *unit;
    Names names; /* all that the section spells out */
    unsigned seed;
} Editor;

static uint32_t below(Editor *editor, uint32_t limit)
{
    return limit ? (uint32_t)rand_r(&editor->seed) % limit : 0;
}

#define ANY(editor, vector) (&(vector).items[below(editor, (vector).count)])

/* Indices and counts are small, and those near the old one are the likeliest to be in range. */
static void edit_number(Editor *editor, uint32_t *number)
{
    *number = below(editor, 2) ? *number + below(editor, 5) - 2 : below(editor, 12) - 1;
}

/* Gives it what the operation takes, and no more, since only that would be written. */
static void recast(Editor *editor, const IrFunction *function, IrInstruction *instruction, IrOp op)
{
    const IrShape *shape = ir_shape(op);
    uint32_t count = shape->operands + (shape->takes_more ? below(editor, 4) : 0);
    while (instruction->operands.count < count)
        PUSH(editor->arena, &instruction->operands, below(editor, function->registers.count));
    instruction->operands.count = count;
    instruction->op = op;
    if (shape->result == IR_GIVES_NOTHING)
        instruction->result = IR_NONE;
    else if (instruction->result == IR_NONE)
        instruction->result = below(editor, function->registers.count);
    instruction->index = below(editor, 8);
    instruction->member = below(editor, 3);
    if (!instruction->name)
        instruction->name = *ANY(editor, editor->names);
}

static void edit_instruction(Editor *editor, const IrFunction *function)
{
    const IrBlock *block = ANY(editor, function->blocks), *other = ANY(editor, function->blocks);
    IrInstruction *instruction = ANY(editor, block->instructions);
    uint32_t choice = below(editor, 10);
    if (choice < 3 && instruction->operands.count)
        *ANY(editor, instruction->operands) = below(editor, function->registers.count);
    else if (choice == 3)
        instruction->result = below(editor, function->registers.count + 1) - 1;
    else if (choice == 4)
        edit_number(editor, below(editor, 2) ? &instruction->index : &instruction->member);
    else if (choice == 5)
        instruction->name = *ANY(editor, editor->names);
    else if (choice == 6)
        *instruction = *ANY(editor, other->instructions);
    else
        recast(editor, function, instruction,
               choice == 7 ? instruction->op : (IrOp)below(editor, IR_OP_COUNT));
}

static void edit_function(Editor *editor, IrFunction *function)
{
    uint32_t choice = below(editor, 16);
    if (choice == 0)
        edit_number(editor, &function->parameter_count);
    else if (choice == 1)
        edit_number(editor, &function->capture_count);
    else if (choice == 2)
        function->result = (IrKind)below(editor, IR_KIND_COUNT);
    else if (choice == 3)
        function->name = *ANY(editor, editor->names);
    else if (choice < 7 && function->registers.count)
        *ANY(editor, function->registers) = (IrKind)below(editor, IR_KIND_COUNT);
    else if (function->blocks.count)
        edit_instruction(editor, function);
}

static void edit_field(Editor *editor, IrField *field)
{
    uint32_t choice = below(editor, 4);
    if (choice == 0)
        field->name = *ANY(editor, editor->names);
    else if (choice == 1)
        field->kind = (IrKind)below(editor, IR_KIND_COUNT);
    else if (choice == 2)
        field->role = (IrFieldRole)below(editor, IR_FIELD_CAPTURED + 1);
    if (choice >= 2)
        edit_number(editor, &field->capture);
}

static void edit_method(Editor *editor, IrMethod *method)
{
    uint32_t choice = below(editor, 3);
    if (choice == 0)
        method->name = *ANY(editor, editor->names);
    else if (choice == 1)
        method->is_mutable = !method->is_mutable;
    else
        edit_number(editor, &method->function);
}

static void edit_class(Editor *editor, IrClass *class)
{
    uint32_t *numbers[] = {&class->parent_count, &class->capture_count, &class->initialiser,
                           &class->repertoire};
    uint32_t choice = below(editor, 3);
    if (choice == 0 && class->fields.count)
        edit_field(editor, ANY(editor, class->fields));
    else if (choice == 1 && class->methods.count)
        edit_method(editor, ANY(editor, class->methods));
    else
        edit_number(editor, numbers[below(editor, COUNT_OF(numbers))]);
}

static void edit_unit(Editor *editor)
{
    IrUnit *unit = editor->unit;
    uint32_t choice = below(editor, 32);
    if (choice == 0) {
        edit_number(editor, &unit->entry);
    } else if (choice == 1 && unit->exports.count) {
        IrExport *export = ANY(editor, unit->exports);
        export->is_function = below(editor, 2);
        edit_number(editor, &export->index);
    } else if (choice == 2 && unit->globals.count) {
        IrGlobal *global = ANY(editor, unit->globals);
        global->is_constant = below(editor, 2);
        global->kind = (IrKind)below(editor, IR_KIND_COUNT);
    } else if (choice == 3 && unit->repertoires.count) {
        edit_number(editor, &ANY(editor, unit->repertoires)->base);
    } else if (choice < 9 && unit->classes.count) {
        edit_class(editor, ANY(editor, unit->classes));
    } else {
        edit_function(editor, ANY(editor, unit->functions));
    }
}

Bytes edit_object(Arena *arena, Bytes input, unsigned seed)
{
    Pieces pieces = split_pieces(arena, input);
    NameTable names = {.arena = arena};
    Editor editor = {.arena = arena, .seed = seed};
    for (int i = 0; i < MOST_TRIES && pieces.count > CODE_PIECE; i++) {
        Reader reader = reader_over(&names, pieces.items[CODE_PIECE]);
        editor.unit = (IrUnit *)code_read(&reader, FORMAT_VERSION);
        editor.names = reader.names;
        if (i == 0 && (!reader_finish(&reader) || ir_verify(arena, editor.unit)))
            break;
        edit_unit(&editor);
        if (ir_verify(arena, editor.unit))
            continue;
        Writer writer = {.arena = arena};
        code_write(&writer, editor.unit);
        pieces.items[CODE_PIECE] = writer_finish(&writer);
        return join_pieces(arena, pieces);
    }
    return (Bytes){0};
}
