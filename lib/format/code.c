/* Writing and reading intermediate code. Each reader stands below the writer that it mirrors. */
#include "lib/format/code.h"

#include "lib/ir/shape.h"

/* IR_NONE is common, and wraps round to take one byte. */
static void write_optional(Writer *writer, uint32_t index)
{
    write_number(writer, index + 1U);
}

static uint32_t read_optional(Reader *reader)
{
    return read_word(reader) - 1U;
}

static IrKind read_kind(Reader *reader)
{
    return (IrKind)read_below(reader, IR_KIND_COUNT);
}

static void write_instruction(Writer *writer, const IrInstruction *instruction, uint32_t last_line)
{
    const IrShape *shape = ir_shape(instruction->op);
    write_number(writer, instruction->op);
    write_signed(writer, (int64_t)instruction->line - last_line);
    if (shape->result != IR_GIVES_NOTHING)
        write_optional(writer, instruction->result);
    if (shape->takes_more)
        write_number(writer, instruction->operands.count);
    EACH (operand, instruction->operands)
        write_number(writer, *operand);
    if (shape->index == IR_INDEX_BITS)
        write_signed(writer, (int64_t)instruction->bits);
    else if (shape->index != IR_INDEX_UNUSED)
        write_number(writer, instruction->index);
    if (shape->member != IR_INDEX_UNUSED)
        write_number(writer, instruction->member);
    if (shape->has_name)
        write_name(writer, instruction->name);
}

static void read_instruction(Reader *reader, IrInstruction *instruction, uint32_t last_line)
{
    instruction->op = (IrOp)read_below(reader, IR_OP_COUNT);
    const IrShape *shape = ir_shape(instruction->op);
    instruction->line = last_line + (uint32_t)read_signed(reader);
    instruction->result = shape->result != IR_GIVES_NOTHING ? read_optional(reader) : IR_NONE;
    uint32_t count = shape->takes_more ? read_count(reader) : shape->operands;
    if (count)
        instruction->operands =
            (IrRegisters){NEW_ARRAY(reader->table->arena, IrRegister, count), count, count};
    EACH (operand, instruction->operands)
        *operand = read_word(reader);
    if (shape->index == IR_INDEX_BITS)
        instruction->bits = (uint64_t)read_signed(reader);
    else if (shape->index != IR_INDEX_UNUSED)
        instruction->index = read_word(reader);
    if (shape->member != IR_INDEX_UNUSED)
        instruction->member = read_word(reader);
    if (shape->has_name)
        instruction->name = read_name(reader);
}

static void write_function(Writer *writer, const IrFunction *function)
{
    write_name(writer, function->name);
    write_name(writer, function->file);
    write_name(writer, function->external);
    write_number(writer, function->line);
    write_number(writer, function->parameter_count);
    write_number(writer, function->capture_count);
    write_number(writer, function->has_result);
    write_number(writer, function->result);
    write_number(writer, function->registers.count);
    EACH (kind, function->registers)
        write_number(writer, *kind);
    uint32_t line = function->line;
    write_number(writer, function->blocks.count);
    EACH (block, function->blocks) {
        write_number(writer, block->instructions.count);
        EACH (instruction, block->instructions) {
            write_instruction(writer, instruction, line);
            line = instruction->line;
        }
    }
}

static void read_function(Reader *reader, IrFunction *function)
{
    function->name = read_name(reader);
    function->file = read_name(reader);
    function->external = read_optional_name(reader);
    function->line = read_word(reader);
    function->parameter_count = read_word(reader);
    function->capture_count = read_word(reader);
    function->has_result = read_flag(reader);
    function->result = read_kind(reader);
    READ_VECTOR(reader, &function->registers);
    EACH (kind, function->registers)
        *kind = read_kind(reader);
    uint32_t line = function->line;
    READ_VECTOR(reader, &function->blocks);
    EACH (block, function->blocks) {
        READ_VECTOR(reader, &block->instructions);
        EACH (instruction, block->instructions) {
            read_instruction(reader, instruction, line);
            line = instruction->line;
        }
    }
}

static void write_class(Writer *writer, const IrClass *class)
{
    write_name(writer, class->name);
    write_number(writer, class->parent_count);
    write_number(writer, class->capture_count);
    write_optional(writer, class->initialiser);
    write_number(writer, class->fields.count);
    EACH (field, class->fields) {
        write_name(writer, field->name);
        write_number(writer, field->role);
        write_number(writer, field->kind);
        write_optional(writer, field->capture);
        write_number(writer, field->deep_arrays);
        write_number(writer, field->deep_object);
    }
    write_number(writer, class->repertoire);
    write_number(writer, class->methods.count);
    EACH (method, class->methods) {
        write_name(writer, method->name);
        write_number(writer, method->function);
        write_number(writer, method->is_mutable);
    }
}

/* Format 1 has no repertoires. Each class lists its inherited methods among its own, with no
 * function, and says which parent gives them. */
static void read_methods_of_format_1(Reader *reader, IrUnit *unit, IrClass *class)
{
    Arena *arena = reader->table->arena;
    IrRepertoire repertoire = {.base = IR_NONE};
    for (uint32_t left = read_count(reader); left && !reader->problem; left--) {
        IrMethod method = {.name = read_name(reader)};
        method.function = read_optional(reader);
        read_optional(reader);
        method.is_mutable = read_flag(reader);
        PUSH(arena, &repertoire.names, method.name);
        if (method.function != IR_NONE)
            PUSH(arena, &class->methods, method);
    }
    class->repertoire = unit->repertoires.count;
    PUSH(arena, &unit->repertoires, repertoire);
}

static void read_class(Reader *reader, uint32_t version, IrUnit *unit, IrClass *class)
{
    class->name = read_name(reader);
    class->parent_count = read_word(reader);
    class->capture_count = read_word(reader);
    class->initialiser = read_optional(reader);
    READ_VECTOR(reader, &class->fields);
    EACH (field, class->fields) {
        field->name = read_name(reader);
        field->role = (IrFieldRole)read_below(reader, IR_FIELD_CAPTURED + 1);
        field->kind = read_kind(reader);
        field->capture = read_optional(reader);
        field->deep_arrays = read_word(reader);
        field->deep_object = read_flag(reader);
    }
    if (version == 1) {
        read_methods_of_format_1(reader, unit, class);
        return;
    }
    class->repertoire = read_word(reader);
    READ_VECTOR(reader, &class->methods);
    EACH (method, class->methods) {
        method->name = read_name(reader);
        method->function = read_word(reader);
        method->is_mutable = read_flag(reader);
    }
}

static void write_repertoires(Writer *writer, const IrUnit *unit)
{
    write_number(writer, unit->repertoires.count);
    EACH (repertoire, unit->repertoires) {
        write_optional(writer, repertoire->base);
        write_names(writer, repertoire->names);
    }
}

static void read_repertoires(Reader *reader, IrUnit *unit)
{
    READ_VECTOR(reader, &unit->repertoires);
    EACH (repertoire, unit->repertoires) {
        repertoire->base = read_optional(reader);
        repertoire->names = read_names(reader);
    }
}

void code_write(Writer *writer, const IrUnit *unit)
{
    write_number(writer, unit->entry);
    write_number(writer, unit->strings.count);
    EACH (string, unit->strings)
        write_bytes(writer, *string);
    write_number(writer, unit->imports.count);
    EACH (import, unit->imports) {
        write_name(writer, import->interface);
        write_name(writer, import->name);
    }
    write_number(writer, unit->exports.count);
    EACH (export, unit->exports) {
        write_name(writer, export->interface);
        write_name(writer, export->name);
        write_number(writer, export->is_function);
        write_number(writer, export->index);
    }
    write_number(writer, unit->globals.count);
    EACH (global, unit->globals) {
        write_name(writer, global->name);
        write_number(writer, global->kind);
        write_number(writer, global->is_constant);
    }
    write_repertoires(writer, unit);
    write_number(writer, unit->classes.count);
    EACH (class, unit->classes)
        write_class(writer, class);
    write_number(writer, unit->functions.count);
    EACH (function, unit->functions)
        write_function(writer, function);
}

const IrUnit *code_read(Reader *reader, uint32_t version)
{
    IrUnit *unit = NEW(reader->table->arena, IrUnit);
    unit->entry = read_word(reader);
    READ_VECTOR(reader, &unit->strings);
    EACH (string, unit->strings)
        *string = read_bytes(reader);
    READ_VECTOR(reader, &unit->imports);
    EACH (import, unit->imports) {
        import->interface = read_interface_id(reader);
        import->name = read_identifier(reader);
    }
    READ_VECTOR(reader, &unit->exports);
    EACH (export, unit->exports) {
        export->interface = read_interface_id(reader);
        export->name = read_identifier(reader);
        export->is_function = read_flag(reader);
        export->index = read_word(reader);
    }
    READ_VECTOR(reader, &unit->globals);
    EACH (global, unit->globals) {
        global->name = read_name(reader);
        global->kind = read_kind(reader);
        global->is_constant = read_flag(reader);
    }
    if (version > 1)
        read_repertoires(reader, unit);
    READ_VECTOR(reader, &unit->classes);
    EACH (class, unit->classes)
        read_class(reader, version, unit, class);
    READ_VECTOR(reader, &unit->functions);
    EACH (function, unit->functions)
        read_function(reader, function);
    return unit;
}
