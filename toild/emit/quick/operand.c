/* Registers as C expressions: folding those that are used once into their uses. */
#include "toild/emit/quick/emitter.h"

#include <string.h>

/* Bounds the nesting that tcc must cope with, and the copying here. */
enum { LONGEST_EXPRESSION = 300 };

static void note_block(RegisterState *state, uint32_t block)
{
    if (state->definitions + state->uses == 0)
        state->block = block;
    state->leaves_block |= state->block != block;
}

void count_registers(FunctionEmitter *emitter)
{
    const IrFunction *function = emitter->function;
    RegisterState *registers =
        NEW_ARRAY(&emitter->arena, RegisterState, function->registers.count + 1);
    for (uint32_t block = 0; block < function->blocks.count; block++) {
        EACH (instruction, function->blocks.items[block].instructions) {
            EACH (operand, instruction->operands) {
                note_block(&registers[*operand], block);
                registers[*operand].uses++;
            }
            if (instruction->result != IR_NONE) {
                note_block(&registers[instruction->result], block);
                registers[instruction->result].definitions++;
                registers[instruction->result].definition = instruction;
            }
        }
    }
    emitter->registers = registers;
}

bool feeds(const FunctionEmitter *emitter, IrRegister from, const IrInstruction *instruction)
{
    return from != IR_NONE && emitter->registers[from].uses == 1 &&
           instruction->operands.count > 0 && instruction->operands.items[0] == from;
}

bool is_constant(const FunctionEmitter *emitter, IrRegister from, uint64_t *bits)
{
    const RegisterState *state = &emitter->registers[from];
    if (state->definitions != 1)
        return false;
    const IrInstruction *definition = state->definition;
    const uint64_t *value = definition->op == IR_CONSTANT ? &definition->bits : NULL;
    /* tcc reads a Real from memory in any case. */
    if (definition->op == IR_LOAD_GLOBAL && emitter->function->registers.items[from] != IR_REAL)
        value = emitter->unit->global_values[definition->index];
    if (value)
        *bits = *value;
    return value != NULL;
}

const char *format(FunctionEmitter *emitter, const char *text, ...)
{
    va_list arguments;
    va_start(arguments, text);
    emitter->scratch.length = 0;
    put_formatted(&emitter->scratch, text, arguments);
    va_end(arguments);
    return arena_substring(&emitter->arena, emitter->scratch.data, emitter->scratch.length);
}

void statement(FunctionEmitter *emitter, const char *text, ...)
{
    move_to_line(&emitter->body, &emitter->position, emitter->function->file, emitter->line);
    va_list arguments;
    va_start(arguments, text);
    put_formatted(&emitter->body, text, arguments);
    va_end(arguments);
}

/* Parameters and captures arrive as words, whatever their kind. Taking an address costs nothing. */
static Expression variable(FunctionEmitter *emitter, IrRegister index)
{
    const IrFunction *function = emitter->function;
    RegisterState *state = &emitter->registers[index];
    bool is_given = index < function->parameter_count + function->capture_count;
    bool is_union = !is_given && function->registers.items[index] == IR_REAL;
    if (!is_given && !state->is_declared)
        put(&emitter->variables, "%s r%u;", is_union ? "V" : "W", index);
    state->is_declared = true;
    if (is_given && function->registers.items[index] == IR_REAL)
        return (Expression){
            .text = format(emitter, "&r%u", index), .form = FORM_ADDRESS, .is_simple = true};
    return (Expression){.text = format(emitter, "r%u", index),
                        .form = is_union ? FORM_UNION : FORM_WORD,
                        .is_simple = true,
                        .reads_variable = state->definitions > 1};
}

static Expression constant(FunctionEmitter *emitter, uint64_t bits, bool is_real)
{
    const char *text = bits <= UINT32_MAX ? format(emitter, "%uUL", (unsigned)bits)
                                          : arena_printf(&emitter->arena, "%#lxUL", bits);
    if (!is_real)
        return (Expression){.text = text, .form = FORM_WORD, .is_simple = true};
    uint32_t index = emitter->unit->real_count++;
    put(&emitter->unit->declarations, "static const V k%u={%s};\n", index, text);
    return (Expression){
        .text = format(emitter, "k%u", index), .form = FORM_UNION, .is_simple = true};
}

static Expression through_union(FunctionEmitter *emitter, const char *member, const char *text)
{
    uint32_t index = emitter->union_count++;
    put(&emitter->variables, "V u%u;", index);
    statement(emitter, "u%u.%s=%s;", index, member, text);
    return (Expression){
        .text = format(emitter, "u%u", index), .form = FORM_UNION, .is_simple = true};
}

static const char *as_word(FunctionEmitter *emitter, Expression value)
{
    switch (value.form) {
    case FORM_CONDITION:
        return format(emitter, "(W)%s", value.text);
    case FORM_REAL:
        return format(emitter, "%s.w", through_union(emitter, "r", value.text).text);
    case FORM_UNION:
        return format(emitter, "%s.w", value.text);
    case FORM_ADDRESS:
        return format(emitter, "(*(W*)%s)", value.text);
    case FORM_WORD:
        break;
    }
    return value.text;
}

static const char *as_real(FunctionEmitter *emitter, Expression value)
{
    switch (value.form) {
    case FORM_WORD:
    case FORM_CONDITION:
        return format(emitter, "%s.r", through_union(emitter, "w", value.text).text);
    case FORM_UNION:
        return format(emitter, "%s.r", value.text);
    case FORM_ADDRESS:
        return format(emitter, "((V*)%s)->r", value.text);
    case FORM_REAL:
        break;
    }
    return value.text;
}

static void assign(FunctionEmitter *emitter, Expression target, Expression value)
{
    if (value.form == FORM_REAL && target.form != FORM_WORD)
        statement(emitter, "%s=%s;", as_real(emitter, target), value.text);
    else
        statement(emitter, "%s=%s;", as_word(emitter, target), as_word(emitter, value));
}

static void settle(FunctionEmitter *emitter, IrRegister index)
{
    Expression value = emitter->registers[index].waiting;
    emitter->registers[index].waiting.text = NULL;
    if (value.text)
        assign(emitter, variable(emitter, index), value);
}

static void settle_all(FunctionEmitter *emitter, IrRegisters *readers)
{
    EACH (reader, *readers)
        settle(emitter, *reader);
    readers->count = 0;
}

void settle_memory(FunctionEmitter *emitter)
{
    settle_all(emitter, &emitter->memory_readers);
}

Expression take(FunctionEmitter *emitter, IrRegister from)
{
    uint64_t bits;
    if (is_constant(emitter, from, &bits))
        return constant(emitter, bits, emitter->function->registers.items[from] == IR_REAL);
    RegisterState *state = &emitter->registers[from];
    Expression value = state->waiting.text ? state->waiting : variable(emitter, from);
    state->waiting.text = NULL;
    emitter->operands.reads_memory |= value.reads_memory;
    emitter->operands.reads_variable |= value.reads_variable;
    return value;
}

const char *take_word(FunctionEmitter *emitter, IrRegister from)
{
    return as_word(emitter, take(emitter, from));
}

const char *take_condition(FunctionEmitter *emitter, IrRegister from)
{
    Expression value = take(emitter, from);
    return value.form == FORM_CONDITION ? value.text : as_word(emitter, value);
}

const char *take_real(FunctionEmitter *emitter, IrRegister from)
{
    return as_real(emitter, take(emitter, from));
}

const char *take_atom(FunctionEmitter *emitter, IrRegister from)
{
    if (!emitter->registers[from].waiting.is_simple)
        settle(emitter, from);
    return take_word(emitter, from);
}

const char *take_real_atom(FunctionEmitter *emitter, IrRegister from)
{
    if (!emitter->registers[from].waiting.is_simple)
        settle(emitter, from);
    return take_real(emitter, from);
}

const char *peek_word(FunctionEmitter *emitter, IrRegister from)
{
    settle(emitter, from);
    return take_word(emitter, from);
}

static void assign_register(FunctionEmitter *emitter, IrRegister to, Expression value)
{
    if (emitter->registers[to].definitions > 1)
        settle_all(emitter, &emitter->variable_readers);
    emitter->registers[to].tested_in = 0;
    assign(emitter, variable(emitter, to), value);
}

void define(FunctionEmitter *emitter, IrRegister to, Expression value)
{
    uint64_t bits;
    if (to == IR_NONE || emitter->registers[to].uses == 0 || is_constant(emitter, to, &bits))
        return;
    RegisterState *state = &emitter->registers[to];
    if (state->definitions > 1 || state->uses > 1 || state->leaves_block ||
        strlen(value.text) > LONGEST_EXPRESSION) {
        assign_register(emitter, to, value);
        return;
    }
    value.reads_memory |= emitter->operands.reads_memory;
    value.reads_variable |= emitter->operands.reads_variable;
    state->waiting = value;
    if (value.reads_memory)
        PUSH(&emitter->arena, &emitter->memory_readers, to);
    if (value.reads_variable)
        PUSH(&emitter->arena, &emitter->variable_readers, to);
}

void define_by_call(FunctionEmitter *emitter, IrRegister to, const char *call)
{
    settle_memory(emitter);
    if (to == IR_NONE || emitter->registers[to].uses == 0)
        statement(emitter, "%s;", call);
    else
        assign_register(emitter, to, (Expression){.text = call, .form = FORM_WORD});
}

void store_operand(FunctionEmitter *emitter, const char *address, IrRegister from)
{
    Expression value = take(emitter, from);
    settle_memory(emitter);
    assign(emitter, (Expression){.text = address, .form = FORM_ADDRESS}, value);
}
