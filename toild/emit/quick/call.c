/* Calls and sends, as C for tcc. */
#include "toild/emit/quick/emitter.h"

enum { MOST_THUNK_ARGUMENTS = 3, MOST_RECORD_FIELDS = 4 };

static const char *code_type(FunctionEmitter *emitter, uint32_t count)
{
    UnitEmitter *unit = emitter->unit;
    if (!unit->has_cast[count]) {
        unit->has_cast[count] = true;
        put(&unit->declarations, "typedef W(*F%u)(W", count);
        for (uint32_t i = 1; i < count; i++)
            buffer_put(&unit->declarations, ",W");
        buffer_put(&unit->declarations, ");\n");
    }
    return format(emitter, "F%u", count);
}

const char *call_text(FunctionEmitter *emitter, const char *code, bool is_address,
                      Strings arguments)
{
    const char *array = "(W)A";
    if (arguments.count > MOST_ARGUMENTS) {
        spread_words(emitter, arguments);
        arguments = (Strings){.items = &array, .count = 1};
    }
    Buffer text = {0};
    if (is_address)
        put(&text, "((%s)%s)(", code_type(emitter, arguments.count), code);
    else
        put(&text, "%s(", code);
    for (uint32_t i = 0; i < arguments.count; i++)
        put(&text, "%s%s", i ? "," : "", arguments.items[i]);
    buffer_put_char(&text, ')');
    return buffer_finish(&text, &emitter->arena).data;
}

static void take_arguments(FunctionEmitter *emitter, const IrInstruction *call, uint32_t first,
                           Strings *arguments)
{
    for (uint32_t i = first; i < call->operands.count; i++)
        PUSH(&emitter->arena, arguments, take_word(emitter, call->operands.items[i]));
}

static bool is_followed_by_new(const FunctionEmitter *emitter, const IrInstruction *call)
{
    return call[1].op == IR_NEW && feeds(emitter, call->result, call + 1) &&
           !emitter->unit->is_checking;
}

/* The result goes straight to where the next instruction would put it. */
static uint32_t finish_call(FunctionEmitter *emitter, const IrInstruction *last, const char *text)
{
    const IrInstruction *next = last + 1;
    bool is_consumed = feeds(emitter, last->result, next);
    if (is_consumed && next->op == IR_RETURN) {
        statement(emitter, "return %s;", text);
        return 2;
    }
    bool is_moved = is_consumed && next->op == IR_MOVE;
    define_by_call(emitter, is_moved ? next->result : last->result, text);
    return 1 + is_moved;
}

bool is_record(const IrClass *class)
{
    EACH (field, class->fields)
        if (field->role != IR_FIELD_CAPTURED)
            return false;
    return class->parent_count == 0 && class->initialiser == IR_NONE && class->fields.count > 0 &&
           class->fields.count <= MOST_RECORD_FIELDS;
}

const char *record_text(FunctionEmitter *emitter, uint32_t index, const char *const *captures)
{
    const IrClass *class = &emitter->unit->unit->classes.items[index];
    Strings arguments = {0};
    PUSH(&emitter->arena, &arguments, format(emitter, "&c%u", index));
    EACH (field, class->fields)
        PUSH(&emitter->arena, &arguments, captures[field->capture]);
    return call_text(emitter, format(emitter, "toil_new_%u", class->fields.count), false,
                     arguments);
}

/* A class function that only passes its parameters to a record need not be called. */
static const char *constructor_text(FunctionEmitter *emitter, uint32_t index, Strings arguments)
{
    const IrUnit *unit = emitter->unit->unit;
    const IrInstruction *first = unit->functions.items[index].blocks.items[0].instructions.items;
    if (first->op != IR_CLASS || first[1].op != IR_RETURN ||
        !is_record(&unit->classes.items[first->index]))
        return call_text(emitter, emitter->unit->functions[index].symbols[ENTRY_CONSTRUCTOR], false,
                         arguments);
    const char **captures = NEW_ARRAY(&emitter->arena, const char *, first->operands.count);
    for (uint32_t i = 0; i < first->operands.count; i++) {
        IrRegister given = first->operands.items[i];
        captures[i] = given < arguments.count ? arguments.items[given] : "0UL";
    }
    return record_text(emitter, first->index, captures);
}

static uint32_t emit_direct_call(FunctionEmitter *emitter, const IrInstruction *call)
{
    const FunctionPlan *plan = &emitter->unit->functions[call->index];
    Strings arguments = {0};
    take_arguments(emitter, call, 0, &arguments);
    if (plan->symbols[ENTRY_CONSTRUCTOR] && is_followed_by_new(emitter, call))
        return 1 +
               finish_call(emitter, call + 1, constructor_text(emitter, call->index, arguments));
    if (plan->body == ENTRY_CLOSURE)
        PUSH(&emitter->arena, &arguments, "0");
    return finish_call(emitter, call,
                       call_text(emitter, plan->symbols[plan->body], false, arguments));
}

/* The second word of an export is its ENTRY_CONSTRUCTOR, if it has one. */
static uint32_t emit_imported_new(FunctionEmitter *emitter, const IrInstruction *call,
                                  uint32_t import, Strings arguments)
{
    const char *constructor = format(emitter, "i%u[1]", import);
    const char *in_two_steps =
        call_text(emitter, format(emitter, "*(W*)i%u[0]", import), true, arguments);
    arguments.count--;
    const char *in_one_step = call_text(emitter, constructor, true, arguments);
    return 1 + finish_call(emitter, call + 1,
                           format(emitter, "(%s?%s:toil_new(%s,%s))", constructor, in_one_step,
                                  place(emitter), in_two_steps));
}

static uint32_t emit_closure_call(FunctionEmitter *emitter, const IrInstruction *call)
{
    const RegisterState *callee = &emitter->registers[call->operands.items[0]];
    const char *closure = take_atom(emitter, call->operands.items[0]);
    Strings arguments = {0};
    take_arguments(emitter, call, 1, &arguments);
    if (emitter->unit->is_checking)
        statement(emitter, "toil_check_call(%s,%s,%u);", place(emitter), closure, arguments.count);
    if (needs_zero_test(emitter, call->operands.items[0]))
        write_guard(emitter, closure,
                    format(emitter, "toil_stop_unset_routine(%s)", place(emitter)));
    PUSH(&emitter->arena, &arguments, closure);

    if (callee->definitions == 1 && callee->definition->op == IR_IMPORT &&
        is_followed_by_new(emitter, call) && arguments.count > 1 &&
        arguments.count <= MOST_ARGUMENTS)
        return emit_imported_new(emitter, call, callee->definition->index, arguments);
    return finish_call(emitter, call,
                       call_text(emitter, format(emitter, "*(W*)%s", closure), true, arguments));
}

static bool has_thunk(const FunctionEmitter *emitter, const IrInstruction *send)
{
    return send->operands.count - 2 <= MOST_THUNK_ARGUMENTS && !emitter->unit->is_checking;
}

/* Calls the function with the receiver, the operands from the third on, and one more word. */
static uint32_t emit_send_by(FunctionEmitter *emitter, const IrInstruction *send,
                             const char *function, const char *receiver, const char *last)
{
    Strings arguments = {0};
    PUSH(&emitter->arena, &arguments, receiver);
    take_arguments(emitter, send, 2, &arguments);
    PUSH(&emitter->arena, &arguments, last);
    return finish_call(emitter, send, call_text(emitter, function, false, arguments));
}

/* Calls the ToilMethod at `method` on the receiver, with the operands from the third on. */
static uint32_t emit_method_call(FunctionEmitter *emitter, const IrInstruction *send,
                                 const char *method, const char *receiver)
{
    uint32_t count = send->operands.count - 2;
    if (has_thunk(emitter, send))
        return emit_send_by(emitter, send, format(emitter, "toil_run_%u", count), receiver, method);
    Strings arguments = {0};
    PUSH(&emitter->arena, &arguments, receiver);
    take_arguments(emitter, send, 2, &arguments);
    emitter->has_address = true;
    statement(emitter, "p=%s;", method);
    if (emitter->unit->is_checking)
        statement(emitter, "toil_check_method(%s,p,%u);", place(emitter), arguments.count);
    PUSH(&emitter->arena, &arguments, "((W*)p)[1]");
    return finish_call(emitter, send, call_text(emitter, "*(W*)p", true, arguments));
}

/* The function that a send is sure to run, in the sender's own layer, or IR_NONE. */
static uint32_t final_method(const FunctionEmitter *emitter, const IrInstruction *send)
{
    const ClassPlan *class = emitter->plan->final_class;
    uint32_t function;
    if (send->operands.items[1] != 0 || !class ||
        !map_get_index(&class->final_methods, send->name, &function))
        return IR_NONE;
    uint32_t count = emitter->unit->unit->functions.items[function].parameter_count;
    return count == send->operands.count - 1 ? function : IR_NONE;
}

static uint32_t emit_send(FunctionEmitter *emitter, const IrInstruction *send)
{
    const IrRegister *operands = send->operands.items;
    const char *receiver = take_word(emitter, operands[1]);
    /* If the table has not had to be loaded yet, the receiver still has it. */
    bool is_current = emitter->registers[operands[0]].waiting.text != NULL;
    const char *table = take_word(emitter, operands[0]);
    uint32_t function = final_method(emitter, send);
    if (function != IR_NONE)
        return emit_send_by(emitter, send, emitter->unit->functions[function].symbols[ENTRY_DIRECT],
                            receiver, take_word(emitter, emitter->function->parameter_count));

    const char *selector = format(emitter, "S[%u]", selector_index(emitter->unit, send->name));
    if (is_current && has_thunk(emitter, send))
        return emit_send_by(emitter, send,
                            format(emitter, "toil_send_%u", send->operands.count - 2), receiver,
                            selector);
    return emit_method_call(emitter, send, format(emitter, "%s+%s", table, selector), receiver);
}

static uint32_t emit_parent_send(FunctionEmitter *emitter, const IrInstruction *send)
{
    const char *object = take_atom(emitter, send->operands.items[0]);
    const char *layer = take_atom(emitter, send->operands.items[1]);
    if (emitter->unit->is_checking)
        statement(emitter, "toil_check_layer(%s,%s,%s,&c%u);", place(emitter), object, layer,
                  send->index);
    const char *method = format(emitter, "%s+%u", layer, 8 * parent_send_word(emitter->unit, send));
    return emit_method_call(emitter, send, method, object);
}

uint32_t emit_call(FunctionEmitter *emitter, const IrInstruction *call)
{
    if (call->op == IR_CALL)
        return emit_direct_call(emitter, call);
    if (call->op == IR_CALL_CLOSURE)
        return emit_closure_call(emitter, call);
    return call->op == IR_SEND ? emit_send(emitter, call) : emit_parent_send(emitter, call);
}
