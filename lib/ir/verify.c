/* The verifier: a unit that passes can be walked and translated without further checks. */
#include "lib/base/map.h"
#include "lib/ir/shape.h"

/* Of parents, and of captures. Nothing else bounds these in a class that is never made. */
enum { IR_CLASS_INPUT_LIMIT = 1 << 20 };

/* How many of a thing an instruction can refer to. */
static uint64_t index_limit(const IrUnit *unit, const IrFunction *function,
                            const IrInstruction *instruction, IrIndex index)
{
    switch (index) {
    case IR_INDEX_UNUSED:
    case IR_INDEX_BITS:
        break;
    case IR_INDEX_KIND:
        return IR_KIND_COUNT;
    case IR_INDEX_STRING:
        return unit->strings.count;
    case IR_INDEX_IMPORT:
        return unit->imports.count;
    case IR_INDEX_GLOBAL:
        return unit->globals.count;
    case IR_INDEX_FUNCTION:
        return unit->functions.count;
    case IR_INDEX_CLASS:
        return unit->classes.count;
    case IR_INDEX_BLOCK:
        return function->blocks.count;
    case IR_INDEX_FIELD:
        return unit->classes.items[instruction->index].fields.count;
    case IR_INDEX_PARENT:
        return unit->classes.items[instruction->index].parent_count;
    }
    return UINT64_MAX;
}

static uint64_t input_count(const IrFunction *function)
{
    return (uint64_t)function->parameter_count + function->capture_count;
}

static bool has_right_operand_count(const IrUnit *unit, const IrFunction *function,
                                    const IrInstruction *instruction)
{
    uint32_t count = instruction->operands.count;
    if (instruction->op == IR_CALL)
        return count == input_count(&unit->functions.items[instruction->index]);
    if (instruction->op == IR_CLOSURE)
        return count == unit->functions.items[instruction->index].capture_count;
    if (instruction->op == IR_RETURN)
        return count == function->has_result;
    if (instruction->op == IR_CLASS) {
        const IrClass *class = &unit->classes.items[instruction->index];
        return count == (uint64_t) class->parent_count + class->capture_count;
    }
    const IrShape *shape = ir_shape(instruction->op);
    return shape->takes_more ? count >= shape->operands : count == shape->operands;
}

static const char *verify_result(const IrUnit *unit, const IrFunction *function,
                                 const IrInstruction *instruction)
{
    IrGives gives = ir_shape(instruction->op)->result;
    if (instruction->result == IR_NONE)
        return gives == IR_GIVES_VALUE ? "has no result" : NULL;
    if (gives == IR_GIVES_NOTHING ||
        (instruction->op == IR_CALL && !unit->functions.items[instruction->index].has_result))
        return "has a result that it cannot give";
    if (instruction->result >= function->registers.count)
        return "assigns a register that does not exist";
    return instruction->result < input_count(function) ? "assigns a parameter or capture" : NULL;
}

static const char *verify_instruction(const IrUnit *unit, const IrFunction *function,
                                      const IrInstruction *instruction, bool is_last)
{
    const IrShape *shape = ir_shape(instruction->op);
    if (shape->ends_block != is_last)
        return is_last ? "cannot end a block" : "must end its block";
    if (instruction->index >= index_limit(unit, function, instruction, shape->index) ||
        instruction->member >= index_limit(unit, function, instruction, shape->member))
        return "has an index out of range";
    if (shape->has_name && !instruction->name)
        return "names no method";
    if (!has_right_operand_count(unit, function, instruction))
        return "has the wrong number of operands";
    EACH (operand, instruction->operands)
        if (*operand >= function->registers.count)
            return "reads a register that does not exist";
    if ((instruction->op == IR_PRINT || instruction->op == IR_TO_STRING) &&
        instruction->index == IR_WORD)
        return "is given a value of no known kind";
    return verify_result(unit, function, instruction);
}

static const char *verify_function(Arena *arena, const IrUnit *unit, const IrFunction *function)
{
    if (input_count(function) > function->registers.count)
        return "it has fewer registers than parameters and captures";
    if (function->external) {
        if (!is_identifier_text(function->external->text, function->external->length))
            return "its external name is not a name in C";
        return function->blocks.count || function->capture_count
                   ? "it is external, but has blocks or captures"
                   : NULL;
    }
    if (!function->blocks.count)
        return "it has no blocks";
    EACH (block, function->blocks) {
        uint32_t count = block->instructions.count;
        if (!count)
            return "a block is empty";
        for (uint32_t i = 0; i < count; i++) {
            const IrInstruction *instruction = &block->instructions.items[i];
            if ((uint32_t)instruction->op >= IR_OP_COUNT)
                return "an operation is unknown";
            const char *problem = verify_instruction(unit, function, instruction, i + 1 == count);
            if (problem)
                return arena_printf(arena, "`%s` at line %u %s", ir_shape(instruction->op)->name,
                                    instruction->line, problem);
        }
    }
    return NULL;
}

/* The function at `index`, if there is one and it has the form of a method. */
static const IrFunction *method_at(const IrUnit *unit, uint32_t index)
{
    if (index >= unit->functions.count)
        return NULL;
    const IrFunction *function = &unit->functions.items[index];
    return function->parameter_count && function->capture_count == 1 ? function : NULL;
}

static const char *verify_members(Arena *scratch, const IrUnit *unit, const IrClass *class)
{
    Map shared = {0}, methods = {0};
    EACH (field, class->fields) {
        if (!field->name)
            return "a field has no name";
        if (field->role == IR_FIELD_CAPTURED && field->capture >= class->capture_count)
            return "a field copies a capture that does not exist";
        if (field->role == IR_FIELD_INHERITED && !class->parent_count)
            return "a field is inherited from no parent";
        if (field->role == IR_FIELD_SHARED && !map_add(scratch, &shared, field->name))
            return "a field is declared twice";
    }
    EACH (method, class->methods) {
        if (!method->name || !map_add(scratch, &methods, method->name))
            return "a method has no name of its own";
        if (!method_at(unit, method->function))
            return "a method is not a function of the right form";
    }
    return NULL;
}

static const char *verify_class(Arena *scratch, const IrUnit *unit, const IrClass *class)
{
    if (class->parent_count > IR_CLASS_INPUT_LIMIT || class->capture_count > IR_CLASS_INPUT_LIMIT)
        return "it has too many parents or captures";
    if (class->repertoire >= unit->repertoires.count)
        return "its repertoire does not exist";
    if (class->initialiser != IR_NONE) {
        const IrFunction *initialiser = method_at(unit, class->initialiser);
        if (!initialiser || initialiser->parameter_count != 1 + class->capture_count)
            return "its initialiser is not a method that takes its captures";
    }
    return verify_members(scratch, unit, class);
}

static bool is_plain_function(const IrUnit *unit, uint32_t index)
{
    return index < unit->functions.count && !unit->functions.items[index].capture_count;
}

static const char *verify_linkage(Arena *scratch, const IrUnit *unit)
{
    if (!is_plain_function(unit, unit->entry) || unit->functions.items[unit->entry].parameter_count)
        return "the entry is not a function without parameters";
    Map interfaces = {0};
    EACH (export, unit->exports) {
        if (export->is_function ? !is_plain_function(unit, export->index)
                                : export->index >= unit->globals.count)
            return "an export is neither a global nor a function without captures";
        Map *names = map_get(&interfaces, export->interface);
        if (!names) {
            names = NEW(scratch, Map);
            map_put(scratch, &interfaces, export->interface, names);
        }
        if (!map_add(scratch, names, export->name))
            return "a name is exported twice";
    }
    return NULL;
}

static const char *verify_unit(Arena *arena, Arena *scratch, const IrUnit *unit)
{
    EACH (global, unit->globals)
        if (!global->name)
            return "a global has no name";
    for (uint32_t i = 0; i < unit->repertoires.count; i++)
        if (unit->repertoires.items[i].base != IR_NONE && unit->repertoires.items[i].base >= i)
            return "a repertoire's base does not come before it";
    EACH (class, unit->classes) {
        if (!class->name)
            return "a class has no name";
        const char *problem = verify_class(scratch, unit, class);
        if (problem)
            return arena_printf(arena, "in the class `%s`, %s", class->name->text, problem);
    }
    EACH (function, unit->functions) {
        if (!function->name || !function->file)
            return "a function has no name or no file";
        const char *problem = verify_function(arena, unit, function);
        if (problem)
            return arena_printf(arena, "in the function `%s`, %s", function->name->text, problem);
    }
    return verify_linkage(scratch, unit);
}

const char *ir_verify(Arena *arena, const IrUnit *unit)
{
    Arena scratch = {0};
    const char *problem = verify_unit(arena, &scratch, unit);
    arena_free(&scratch);
    return problem;
}
