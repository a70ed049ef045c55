/* A function's entries as C for tcc: how its parameters arrive, and then its blocks. */
#include "toild/emit/quick/emitter.h"

enum { LONGEST_CLASS_FUNCTION = 200 };

bool is_class_function(const IrFunction *function)
{
    uint32_t size = 0;
    EACH (block, function->blocks) {
        uint32_t count = block->instructions.count;
        const IrInstruction *last = &block->instructions.items[count - 1];
        size += count;
        if (last->op == IR_RETURN &&
            (count < 2 || last->operands.count == 0 || last[-1].op != IR_CLASS ||
             last[-1].result != last->operands.items[0]))
            return false;
    }
    return function->has_result && !function->external && size <= LONGEST_CLASS_FUNCTION;
}

/* The number of words that C passes. Those that are not registers are called `e`. */
static uint32_t argument_count(const IrFunction *function, Entry entry)
{
    if (entry == ENTRY_CLOSURE)
        return function->parameter_count + 1;
    return function->parameter_count + function->capture_count;
}

void put_function_header(Buffer *out, const UnitEmitter *emitter, uint32_t index, Entry entry)
{
    const IrFunction *function = &emitter->unit->functions.items[index];
    const char *symbol = emitter->functions[index].symbols[entry];
    uint32_t count = argument_count(function, entry);
    if (entry == ENTRY_INITIALISER) {
        put(out, "static W %s(W r0,const W*e,W r%u)", symbol, function->parameter_count);
    } else if (count == 0 || count > MOST_ARGUMENTS) {
        put(out, "static W %s(%s)", symbol, count ? "W a" : "void");
    } else {
        put(out, "static W %s(", symbol);
        for (uint32_t i = 0; i + 1 < count; i++)
            put(out, "W r%u,", i);
        if (entry == ENTRY_CLOSURE)
            buffer_put(out, "W e)");
        else
            put(out, "W r%u)", count - 1);
    }
}

static void unpack_arguments(FunctionEmitter *emitter)
{
    const IrFunction *function = emitter->function;
    Buffer *out = &emitter->variables;
    uint32_t count = argument_count(function, emitter->entry);
    if (emitter->entry == ENTRY_INITIALISER) {
        for (uint32_t i = 1; i < function->parameter_count; i++)
            put(out, "W r%u=e[%u];", i, i - 1);
        return;
    }
    for (uint32_t i = 0; count > MOST_ARGUMENTS && i < count; i++)
        if (emitter->entry == ENTRY_CLOSURE && i + 1 == count)
            put(out, "W e=((W*)a)[%u];", i);
        else
            put(out, "W r%u=((W*)a)[%u];", i, i);
    for (uint32_t i = 0; emitter->entry == ENTRY_CLOSURE && i < function->capture_count; i++)
        put(out, "W r%u=((W*)e)[%u];", function->parameter_count + i, i + 1);
}

static void emit_forwarding(FunctionEmitter *emitter)
{
    const IrFunction *function = emitter->function;
    Strings arguments = {0};
    for (uint32_t i = 0; i < function->parameter_count + function->capture_count; i++)
        PUSH(&emitter->arena, &arguments, take_word(emitter, i));
    const char *call = call_text(emitter, emitter->plan->symbols[ENTRY_DIRECT], false, arguments);
    statement(emitter, "return %s;", call);
}

static void emit_external(FunctionEmitter *emitter)
{
    const IrFunction *function = emitter->function;
    const char *alias = format(emitter, "%s$c", emitter->plan->symbols[emitter->entry]);
    put_external_declaration(&emitter->unit->declarations, function, alias);
    const char **arguments =
        NEW_ARRAY(&emitter->arena, const char *, function->parameter_count + 1);
    for (uint32_t i = 0; i < function->parameter_count; i++) {
        IrKind kind = function->registers.items[i];
        check_scalar(emitter, i, kind);
        arguments[i] = kind == IR_REAL ? take_real(emitter, i) : take_word(emitter, i);
        if (kind == IR_STRING)
            check_sort(emitter, arguments[i], "TOIL_STRING");
    }
    bool is_real = function->has_result && function->result == IR_REAL;
    statement(emitter, is_real ? "V v;v.r=" : function->has_result ? "return " : "");
    put_external_call(&emitter->body, function, alias, arguments, true);
    statement(emitter, is_real ? ";return v.w;" : function->has_result ? ";" : ";return 0;");
}

static void emit_blocks(FunctionEmitter *emitter)
{
    const IrFunction *function = emitter->function;
    count_entrances(emitter);
    for (uint32_t index = 0; index < function->blocks.count; index++) {
        const IrBlock *block = &function->blocks.items[index];
        start_block(emitter, index);
        for (uint32_t i = 0; i < block->instructions.count;)
            i += emit_instruction(emitter, &block->instructions.items[i]);
    }
    write_failures(emitter);
}

void emit_function(UnitEmitter *unit, uint32_t index, Entry entry)
{
    const IrFunction *function = &unit->unit->functions.items[index];
    FunctionEmitter emitter = {.unit = unit,
                               .function = function,
                               .plan = &unit->functions[index],
                               .entry = entry,
                               .file = file_index(unit, function->file),
                               .line = function->line};
    count_registers(&emitter);
    unpack_arguments(&emitter);
    move_to_line(&unit->code, &emitter.position, function->file, function->line);
    if (entry != emitter.plan->body && entry != ENTRY_CONSTRUCTOR)
        emit_forwarding(&emitter);
    else if (function->external)
        emit_external(&emitter);
    else
        emit_blocks(&emitter);

    put_function_header(&unit->code, unit, index, entry);
    put(&unit->code, "{%s%s", buffer_text(&emitter.variables), emitter.has_address ? "W p;" : "");
    if (emitter.array_size)
        put(&unit->code, "W A[%u];", emitter.array_size);
    put(&unit->code, "%s}\n", buffer_text(&emitter.body));
    buffer_free(&emitter.variables);
    buffer_free(&emitter.body);
    buffer_free(&emitter.scratch);
    arena_free(&emitter.arena);
}
