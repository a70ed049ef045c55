/* Intermediate code as text. The unit has been verified. */
#include "lib/base/diagnostic.h"
#include "lib/ir/shape.h"

#include <inttypes.h>
#include <string.h>

static const char *const kind_names[] = {
    [IR_WORD] = "word", [IR_INTEGER] = "integer", [IR_BOOLEAN] = "boolean",
    [IR_REAL] = "real", [IR_STRING] = "string",
};

static void put_name(Buffer *out, const Name *name)
{
    put_printable(out, (Bytes){name->text, name->length});
}

/* Names repeat, so each comes with its index. */
static void put_numbered(Buffer *out, const Name *name, uint32_t index)
{
    put_name(out, name);
    buffer_printf(out, "#%u", index);
}

static void put_function_name(Buffer *out, const IrUnit *unit, uint32_t index)
{
    put_numbered(out, unit->functions.items[index].name, index);
}

static void put_string(Buffer *out, Bytes text)
{
    buffer_put_char(out, '"');
    for (size_t i = 0; i < text.length; i++) {
        unsigned char byte = (unsigned char)text.data[i];
        if (byte == '"' || byte == '\\')
            buffer_printf(out, "\\%c", byte);
        else if (byte == '\n')
            buffer_put(out, "\\n");
        else if (byte < ' ' || byte > '~')
            buffer_printf(out, "\\x%02x", byte);
        else
            buffer_put_char(out, (char)byte);
    }
    buffer_put_char(out, '"');
}

static void put_constant(Buffer *out, uint64_t bits, IrKind kind)
{
    double real;
    memcpy(&real, &bits, sizeof real);
    if (kind == IR_REAL)
        buffer_printf(out, "%.17g", real);
    else
        buffer_printf(out, "%" PRId64, (int64_t)bits);
}

static void put_index(Buffer *out, const IrUnit *unit, const IrInstruction *instruction,
                      IrIndex meaning, uint32_t index)
{
    switch (meaning) {
    case IR_INDEX_UNUSED:
    case IR_INDEX_BITS:
        break;
    case IR_INDEX_KIND:
        buffer_put(out, kind_names[index]);
        break;
    case IR_INDEX_STRING:
        put_string(out, unit->strings.items[index]);
        break;
    case IR_INDEX_IMPORT:
        buffer_printf(out, "%s::%s", unit->imports.items[index].interface->text,
                      unit->imports.items[index].name->text);
        break;
    case IR_INDEX_GLOBAL:
        put_numbered(out, unit->globals.items[index].name, index);
        break;
    case IR_INDEX_FUNCTION:
        put_function_name(out, unit, index);
        break;
    case IR_INDEX_CLASS:
        put_numbered(out, unit->classes.items[index].name, index);
        break;
    case IR_INDEX_BLOCK:
        buffer_printf(out, "b%u", index);
        break;
    case IR_INDEX_FIELD:
        put_numbered(out, unit->classes.items[instruction->index].fields.items[index].name, index);
        break;
    case IR_INDEX_PARENT:
        buffer_printf(out, "parent#%u", index);
        break;
    }
}

static void put_instruction(Buffer *out, const IrUnit *unit, const IrFunction *function,
                            const IrInstruction *instruction)
{
    const IrShape *shape = ir_shape(instruction->op);
    IrKind kind = IR_WORD;
    buffer_printf(out, "  %5u  ", instruction->line);
    if (instruction->result != IR_NONE) {
        kind = function->registers.items[instruction->result];
        buffer_printf(out, "r%u: %s = ", instruction->result, kind_names[kind]);
    }
    buffer_put(out, shape->name);
    if (shape->index != IR_INDEX_UNUSED)
        buffer_put_char(out, ' ');
    if (shape->index == IR_INDEX_BITS)
        put_constant(out, instruction->bits, kind);
    put_index(out, unit, instruction, shape->index, instruction->index);
    if (shape->member != IR_INDEX_UNUSED)
        buffer_put_char(out, ' ');
    put_index(out, unit, instruction, shape->member, instruction->member);
    if (shape->has_name) {
        buffer_put(out, " .");
        put_name(out, instruction->name);
    }
    for (uint32_t i = 0; i < instruction->operands.count; i++)
        buffer_printf(out, "%s r%u", i ? "," : "", instruction->operands.items[i]);
    buffer_put_char(out, '\n');
}

static void put_inputs(Buffer *out, const IrFunction *function, uint32_t first, uint32_t count)
{
    buffer_put_char(out, '(');
    for (uint32_t i = first; i < first + count; i++)
        buffer_printf(out, "%sr%u: %s", i > first ? ", " : "", i,
                      kind_names[function->registers.items[i]]);
    buffer_put_char(out, ')');
}

static void put_function(Buffer *out, const IrUnit *unit, uint32_t index)
{
    const IrFunction *function = &unit->functions.items[index];
    buffer_put(out, index == unit->entry ? "\nentry " : "\nfunction ");
    put_function_name(out, unit, index);
    put_inputs(out, function, 0, function->parameter_count);
    if (function->has_result)
        buffer_printf(out, ": %s", kind_names[function->result]);
    if (function->capture_count) {
        buffer_put(out, " captures ");
        put_inputs(out, function, function->parameter_count, function->capture_count);
    }
    if (function->external)
        buffer_printf(out, " external \"%s\"", function->external->text);
    buffer_put(out, " at ");
    put_name(out, function->file);
    buffer_printf(out, ":%u\n", function->line);
    for (uint32_t i = 0; i < function->blocks.count; i++) {
        buffer_printf(out, "  b%u:\n", i);
        EACH (instruction, function->blocks.items[i].instructions)
            put_instruction(out, unit, function, instruction);
    }
}

static void put_field(Buffer *out, const IrField *field, uint32_t index)
{
    static const char *const roles[] = {[IR_FIELD_SHARED] = "shared",
                                        [IR_FIELD_INHERITED] = "inherited",
                                        [IR_FIELD_PRIVATE] = "private",
                                        [IR_FIELD_CAPTURED] = "captured"};
    buffer_printf(out, "  %s field ", roles[field->role]);
    put_numbered(out, field->name, index);
    buffer_printf(out, ": %s", kind_names[field->kind]);
    if (field->role == IR_FIELD_CAPTURED)
        buffer_printf(out, " = capture#%u", field->capture);
    if (field->deep_arrays || field->deep_object)
        buffer_printf(out, ", cloned through %u arrays%s", field->deep_arrays,
                      field->deep_object ? " and an object" : "");
    buffer_put_char(out, '\n');
}

static void put_repertoire(Buffer *out, const IrRepertoire *repertoire, uint32_t index)
{
    buffer_printf(out, "repertoire #%u =", index);
    if (repertoire->base != IR_NONE)
        buffer_printf(out, " #%u", repertoire->base);
    EACH (name, repertoire->names) {
        buffer_put_char(out, ' ');
        put_name(out, *name);
    }
    buffer_put_char(out, '\n');
}

static void put_class(Buffer *out, const IrUnit *unit, uint32_t index)
{
    const IrClass *class = &unit->classes.items[index];
    buffer_put(out, "\nclass ");
    put_numbered(out, class->name, index);
    buffer_printf(out, " parents %u captures %u repertoire #%u\n", class->parent_count,
                  class->capture_count, class->repertoire);
    for (uint32_t i = 0; i < class->fields.count; i++)
        put_field(out, &class->fields.items[i], i);
    EACH (method, class->methods) {
        buffer_put(out, method->is_mutable ? "  mutable method " : "  method ");
        put_name(out, method->name);
        buffer_put(out, " = ");
        put_function_name(out, unit, method->function);
        buffer_put_char(out, '\n');
    }
    if (class->initialiser != IR_NONE) {
        buffer_put(out, "  initialiser = ");
        put_function_name(out, unit, class->initialiser);
        buffer_put_char(out, '\n');
    }
}

void ir_print(const IrUnit *unit, Buffer *out)
{
    for (uint32_t i = 0; i < unit->globals.count; i++) {
        const IrGlobal *global = &unit->globals.items[i];
        buffer_put(out, global->is_constant ? "constant " : "variable ");
        put_numbered(out, global->name, i);
        buffer_printf(out, ": %s\n", kind_names[global->kind]);
    }
    EACH (export, unit->exports) {
        buffer_printf(out, "export %s::%s = ", export->interface->text, export->name->text);
        put_index(out, unit, NULL, export->is_function ? IR_INDEX_FUNCTION : IR_INDEX_GLOBAL,
                  export->index);
        buffer_put_char(out, '\n');
    }
    for (uint32_t i = 0; i < unit->repertoires.count; i++)
        put_repertoire(out, &unit->repertoires.items[i], i);
    for (uint32_t i = 0; i < unit->classes.count; i++)
        put_class(out, unit, i);
    for (uint32_t i = 0; i < unit->functions.count; i++)
        put_function(out, unit, i);
}
