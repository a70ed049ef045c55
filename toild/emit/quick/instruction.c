/* Each instruction but the calls, as C for tcc. */
#include "toild/emit/quick/emitter.h"

const char *place(FunctionEmitter *emitter)
{
    return format(emitter, "f%u,%u", emitter->file, emitter->line);
}

static const char *take_checked(FunctionEmitter *emitter, IrRegister from, const char *sort)
{
    if (!emitter->unit->is_checking)
        return take_word(emitter, from);
    const char *atom = take_atom(emitter, from);
    check_sort(emitter, atom, sort);
    return atom;
}

static void define_word(FunctionEmitter *emitter, IrRegister to, const char *text)
{
    define(emitter, to, (Expression){.text = text, .form = FORM_WORD});
}

static void define_load(FunctionEmitter *emitter, IrRegister to, const char *address)
{
    define(emitter, to, (Expression){.text = address, .form = FORM_ADDRESS, .reads_memory = true});
}

/* For what the runtime does without touching anything that Toil code can read. */
static void define_now(FunctionEmitter *emitter, IrRegister to, const char *call)
{
    IrRegisters undisturbed = emitter->memory_readers;
    emitter->memory_readers = (IrRegisters){0};
    define_by_call(emitter, to, call);
    emitter->memory_readers = undisturbed;
}

static const char *take_for(FunctionEmitter *emitter, IrRegister from, OperandType type)
{
    if (type == TAKES_REALS)
        return take_real(emitter, from);
    const char *word = take_word(emitter, from);
    return type == TAKES_SIGNED ? format(emitter, "(I)%s", word) : word;
}

static void emit_operator(FunctionEmitter *emitter, const IrInstruction *instruction)
{
    const Operator *operator= operator_for(instruction->op);
    const IrRegister *operands = instruction->operands.items;
    const char *left = instruction->op == IR_NOT
                           ? take_condition(emitter, operands[0])
                           : take_for(emitter, operands[0], operator->operands);
    const char *text = operator->between
                           ? format(emitter, "(%s%s%s)", left, operator->between,
                                    take_for(emitter, operands[1], operator->operands))
                           : format(emitter, "(%s%s)", operator->before, left);
    Form form = operator->gives_real  ? FORM_REAL :
                operator->gives_truth ? FORM_CONDITION
                                      : FORM_WORD;
    define(emitter, instruction->result, (Expression){.text = text, .form = form});
}

static void emit_division(FunctionEmitter *emitter, const IrInstruction *instruction)
{
    const IrRegister *operands = instruction->operands.items;
    const char *sign = instruction->op == IR_DIVIDE ? "/" : "%";
    uint64_t bits;
    if (is_constant(emitter, operands[1], &bits) && (int64_t)bits > 0) {
        const char *dividend = take_word(emitter, operands[0]);
        const char *divisor = take_word(emitter, operands[1]);
        define_word(emitter, instruction->result,
                    format(emitter, "(W)((I)%s%s(I)%s)", dividend, sign, divisor));
        return;
    }
    /* A variable, since tcc refuses to compile a division by a literal zero. */
    const char *dividend = take_atom(emitter, operands[0]);
    emitter->has_address = true;
    write_guard(emitter, format(emitter, "(p=%s)", take_word(emitter, operands[1])),
                format(emitter, "toil_stop_division(%s)", place(emitter)));
    define_now(emitter, instruction->result,
               format(emitter, "(p==-1UL?%s:(W)((I)%s%s(I)p))",
                      instruction->op == IR_DIVIDE ? format(emitter, "-%s", dividend) : "0UL",
                      dividend, sign));
}

static void emit_truncate(FunctionEmitter *emitter, const IrInstruction *instruction)
{
    const char *real = take_real_atom(emitter, instruction->operands.items[0]);
    write_guard(emitter, format(emitter, TRUNCATION_FITS, real, real),
                format(emitter, "toil_stop_truncate(%s,%s)", place(emitter), real));
    define_word(emitter, instruction->result, format(emitter, "(W)(I)%s", real));
}

void spread_words(FunctionEmitter *emitter, Strings words)
{
    if (words.count >= emitter->array_size)
        emitter->array_size = words.count + 1;
    for (uint32_t i = 0; i < words.count; i++)
        statement(emitter, "A[%u]=%s;", i, words.items[i]);
}

static void spread_operands(FunctionEmitter *emitter, IrRegisters operands)
{
    Strings words = {0};
    EACH (operand, operands)
        PUSH(&emitter->arena, &words, take_word(emitter, *operand));
    spread_words(emitter, words);
}

static void emit_string_pair(FunctionEmitter *emitter, const IrInstruction *instruction,
                             const char *function)
{
    const char *left = take_checked(emitter, instruction->operands.items[0], "TOIL_STRING");
    const char *right = take_checked(emitter, instruction->operands.items[1], "TOIL_STRING");
    define_now(emitter, instruction->result, format(emitter, "%s(%s,%s)", function, left, right));
}

static void emit_concatenate(FunctionEmitter *emitter, const IrInstruction *instruction)
{
    uint32_t count = instruction->operands.count;
    if (count == 2) {
        emit_string_pair(emitter, instruction, "toil_concatenate_two");
        return;
    }
    spread_operands(emitter, instruction->operands);
    for (uint32_t i = 0; i < count; i++)
        check_sort(emitter, format(emitter, "A[%u]", i), "TOIL_STRING");
    define_now(emitter, instruction->result, format(emitter, "toil_concatenate(%u,A)", count));
}

static void emit_conversion(FunctionEmitter *emitter, const IrInstruction *instruction)
{
    IrKind kind = (IrKind)instruction->index;
    IrRegister from = instruction->operands.items[0];
    const char *word =
        kind == IR_STRING ? take_checked(emitter, from, "TOIL_STRING") : take_word(emitter, from);
    if (instruction->op == IR_PRINT)
        statement(emitter, "toil_print_%s(%s);", kind_name(kind), word);
    else if (kind == IR_STRING)
        define_word(emitter, instruction->result, word);
    else
        define_now(emitter, instruction->result,
                   format(emitter, "toil_%s_to_string(%s)", kind_name(kind), word));
}

static void emit_length(FunctionEmitter *emitter, const IrInstruction *instruction,
                        const char *sort)
{
    const char *sequence = take_atom(emitter, instruction->operands.items[0]);
    check_sort(emitter, sequence, sort);
    define_word(emitter, instruction->result,
                format(emitter, "(%s?*(W*)%s:0UL)", sequence, sequence));
}

static void emit_indexing(FunctionEmitter *emitter, const IrInstruction *instruction)
{
    const IrRegister *operands = instruction->operands.items;
    const char *sequence = take_atom(emitter, operands[0]);
    const char *index = take_atom(emitter, operands[1]);
    check_sort(emitter, sequence, instruction->op == IR_STRING_BYTE ? "TOIL_STRING" : "TOIL_ARRAY");
    const char *fits = format(emitter, "*(W*)%s>%s", sequence, index);
    write_guard(emitter,
                needs_zero_test(emitter, operands[0]) ? format(emitter, "%s&&%s", sequence, fits)
                                                      : fits,
                format(emitter, "toil_stop_index(%s,%s,%s)", place(emitter), sequence, index));
    if (instruction->op == IR_STRING_BYTE) {
        define_word(emitter, instruction->result,
                    format(emitter, "((W)*(unsigned char*)(%s+8+%s))", index, sequence));
        return;
    }
    const char *address = format(emitter, "(%s*8+8+%s)", index, sequence);
    if (instruction->op == IR_LOAD_ELEMENT)
        define_load(emitter, instruction->result, address);
    else
        store_operand(emitter, address, operands[2]);
}

/* Makes a block by `allocation`, and fills its words from the second on with the operands. */
static void emit_filled(FunctionEmitter *emitter, const IrInstruction *instruction,
                        const char *allocation)
{
    emitter->has_address = true;
    statement(emitter, "p=(W)%s;", allocation);
    for (uint32_t i = 0; i < instruction->operands.count; i++)
        statement(emitter, "((W*)p)[%u]=%s;", i + 1,
                  take_word(emitter, instruction->operands.items[i]));
    define_now(emitter, instruction->result, "p");
}

static void emit_closure(FunctionEmitter *emitter, const IrInstruction *instruction)
{
    const char *code = emitter->unit->functions[instruction->index].symbols[ENTRY_CLOSURE];
    if (instruction->operands.count == 0)
        define_word(emitter, instruction->result,
                    static_value(emitter, format(emitter, "%s$value", code), "TOIL_CLOSURE"));
    else
        emit_filled(emitter, instruction,
                    format(emitter, "toil_new_closure((ToilCode)%s,%u)", code,
                           instruction->operands.count));
}

static void emit_store_global(FunctionEmitter *emitter, const IrInstruction *instruction)
{
    store_operand(emitter, format(emitter, "&g%u", instruction->index),
                  instruction->operands.items[0]);
    EACH (symbol, emitter->unit->global_exports[instruction->index])
        statement(emitter, "%s[0]=g%u.w;", *symbol, instruction->index);
}

static const char *field_address(FunctionEmitter *emitter, const IrInstruction *instruction)
{
    const char *object = take_checked(emitter, instruction->operands.items[0], "TOIL_OBJECT");
    const uint32_t *words = emitter->unit->classes[instruction->index].field_words;
    if (words)
        return format(emitter, "(%s+%u)", object, 8 * words[instruction->member]);
    const char *layer = take_atom(emitter, instruction->operands.items[1]);
    if (emitter->unit->is_checking)
        statement(emitter, "toil_check_layer(%s,%s,%s,&c%u);", place(emitter), object, layer,
                  instruction->index);
    if (instruction->member == 0)
        return format(emitter, "(*(W*)%s+%s)", layer, object);
    return format(emitter, "(((W*)%s)[%u]+%s)", layer, instruction->member, object);
}

/* A capture never changes, so its load can wait until after a call. */
static void emit_load_field(FunctionEmitter *emitter, const IrInstruction *load)
{
    const IrClass *class = &emitter->unit->unit->classes.items[load->index];
    bool may_change = class->fields.items[load->member].role != IR_FIELD_CAPTURED;
    define(emitter, load->result,
           (Expression){.text = field_address(emitter, load),
                        .form = FORM_ADDRESS,
                        .reads_memory = may_change});
}

static const char *take_receiver(FunctionEmitter *emitter, IrRegister from, const Name *method)
{
    const char *object = take_atom(emitter, from);
    check_sort(emitter, object, "TOIL_OBJECT");
    if (needs_zero_test(emitter, from))
        write_guard(emitter, object,
                    format(emitter, "toil_stop_nil(%s,%s)", place(emitter),
                           name_literal(&emitter->arena, method)));
    return object;
}

static void check_message(FunctionEmitter *emitter, const char *object, const Name *method)
{
    if (emitter->unit->is_checking)
        statement(emitter, "toil_check_message(%s,%s,S[%u],%s);", place(emitter), object,
                  selector_index(emitter->unit, method), name_literal(&emitter->arena, method));
}

/* Tables never change, so the table stands for the method that the object has now. */
static void emit_lookup(FunctionEmitter *emitter, const IrInstruction *instruction)
{
    const char *object = take_receiver(emitter, instruction->operands.items[0], instruction->name);
    check_message(emitter, object, instruction->name);
    define_load(emitter, instruction->result, object);
}

static void emit_override(FunctionEmitter *emitter, const IrInstruction *instruction)
{
    const char *object = take_atom(emitter, instruction->operands.items[0]);
    const char *closure = take_atom(emitter, instruction->operands.items[1]);
    check_message(emitter, object, instruction->name);
    check_sort(emitter, closure, "TOIL_CLOSURE");
    define_by_call(emitter, IR_NONE,
                   format(emitter, "toil_override(%s,S[%u],%s)", object,
                          selector_index(emitter->unit, instruction->name), closure));
}

static void emit_clone(FunctionEmitter *emitter, const IrInstruction *instruction)
{
    bool is_deep = instruction->op == IR_DEEP_CLONE;
    const char *object = take_atom(emitter, instruction->operands.items[0]);
    check_sort(emitter, object, "TOIL_OBJECT");
    write_guard(emitter, object,
                format(emitter, "toil_stop_nil(%s,\"%s\")", place(emitter),
                       is_deep ? "deepClone" : "clone"));
    define_now(emitter, instruction->result,
               format(emitter, "%s(%s)", is_deep ? "toil_deep_clone" : "toil_clone", object));
}

/* With no parents, the layout is known here. */
static void emit_bare_new(FunctionEmitter *emitter, const IrInstruction *instruction, IrRegister to)
{
    const IrClass *class = &emitter->unit->unit->classes.items[instruction->index];
    const char **captures = NEW_ARRAY(&emitter->arena, const char *, class->capture_count);
    for (uint32_t i = 0; i < class->capture_count; i++)
        captures[i] = take_atom(emitter, instruction->operands.items[i]);
    if (is_record(class)) {
        define_now(emitter, to, record_text(emitter, instruction->index, captures));
        return;
    }
    emitter->has_address = true;
    statement(emitter, "p=toil_new_bare(&c%u);", instruction->index);
    for (uint32_t i = 0; i < class->fields.count; i++)
        if (class->fields.items[i].role == IR_FIELD_CAPTURED)
            statement(emitter, "((W*)p)[%u]=%s;", i + 1, captures[class->fields.items[i].capture]);
    if (class->initialiser != IR_NONE) {
        spread_words(emitter, (Strings){.items = captures, .count = class->capture_count});
        define_by_call(
            emitter, IR_NONE,
            format(emitter, "%s(p,A,c%u.only_layer)",
                   emitter->unit->functions[class->initialiser].symbols[ENTRY_INITIALISER],
                   instruction->index));
    }
    define_now(emitter, to, "p");
}

static uint32_t emit_class(FunctionEmitter *emitter, const IrInstruction *instruction)
{
    uint32_t parent_count = emitter->unit->unit->classes.items[instruction->index].parent_count;
    const IrInstruction *next = instruction + 1;
    bool is_consumed = next->op == IR_NEW && feeds(emitter, instruction->result, next);
    bool makes_object =
        is_consumed || (next->op == IR_RETURN && emitter->entry == ENTRY_CONSTRUCTOR);
    IrRegister to = is_consumed ? next->result : instruction->result;
    if (makes_object && parent_count == 0) {
        emit_bare_new(emitter, instruction, to);
        return 1 + is_consumed;
    }
    spread_operands(emitter, instruction->operands);
    for (uint32_t i = 0; i < parent_count; i++)
        check_sort(emitter, format(emitter, "A[%u]", i), "TOIL_CLASS");
    define_by_call(emitter, to,
                   format(emitter, "%s(%s,&c%u,A)", makes_object ? "toil_class_new" : "toil_class",
                          place(emitter), instruction->index));
    return 1 + is_consumed;
}

static void emit_constant(FunctionEmitter *emitter, const IrInstruction *instruction)
{
    uint64_t bits;
    if (instruction->result != IR_NONE && !is_constant(emitter, instruction->result, &bits))
        define_word(emitter, instruction->result,
                    arena_printf(&emitter->arena, "%#lxUL", instruction->bits));
}

static void define_simple(FunctionEmitter *emitter, IrRegister to, const char *text)
{
    define(emitter, to, (Expression){.text = text, .form = FORM_WORD, .is_simple = true});
}

static void emit_load_global(FunctionEmitter *emitter, const IrInstruction *load)
{
    bool may_change = !emitter->unit->unit->globals.items[load->index].is_constant;
    define(emitter, load->result,
           (Expression){.text = format(emitter, "g%u", load->index),
                        .form = FORM_UNION,
                        .is_simple = true,
                        .reads_memory = may_change});
}

uint32_t emit_instruction(FunctionEmitter *emitter, const IrInstruction *instruction)
{
    const IrRegister *operands = instruction->operands.items;
    IrRegister result = instruction->result;
    uint32_t index = instruction->index;
    emitter->line = instruction->line;
    check_scalar_operands(emitter, instruction);
    emitter->operands = (Expression){0};

    switch (instruction->op) {
    case IR_CONSTANT:
        emit_constant(emitter, instruction);
        break;
    case IR_TEXT:
        define_simple(emitter, result,
                      static_value(emitter, format(emitter, "s%u", index), "TOIL_STRING"));
        break;
    case IR_MOVE:
        define(emitter, result, take(emitter, operands[0]));
        break;
    case IR_IMPORT:
        define_simple(emitter, result, format(emitter, "i%u[0]", index));
        break;
    case IR_LOAD_GLOBAL:
        emit_load_global(emitter, instruction);
        break;
    case IR_STORE_GLOBAL:
        emit_store_global(emitter, instruction);
        break;
    case IR_NEW_CELL:
        define_now(emitter, result,
                   format(emitter, "toil_new_cell(%s)", take_word(emitter, operands[0])));
        break;
    case IR_LOAD_CELL:
        define_load(emitter, result, take_checked(emitter, operands[0], "TOIL_CELL"));
        break;
    case IR_STORE_CELL:
        store_operand(emitter, take_checked(emitter, operands[0], "TOIL_CELL"), operands[1]);
        break;
    case ANY_OPERATOR:
        emit_operator(emitter, instruction);
        break;
    case IR_DIVIDE:
    case IR_REMAINDER:
        emit_division(emitter, instruction);
        break;
    case IR_TRUNCATE:
        emit_truncate(emitter, instruction);
        break;
    case IR_CONCATENATE:
        emit_concatenate(emitter, instruction);
        break;
    case IR_STRING_EQUAL:
        emit_string_pair(emitter, instruction, "toil_strings_equal");
        break;
    case IR_STRING_COMPARE:
        emit_string_pair(emitter, instruction, "toil_strings_compare");
        break;
    case IR_STRING_LENGTH:
        emit_length(emitter, instruction, "TOIL_STRING");
        break;
    case IR_ARRAY_LENGTH:
        emit_length(emitter, instruction, "TOIL_ARRAY");
        break;
    case IR_STRING_BYTE:
    case IR_LOAD_ELEMENT:
    case IR_STORE_ELEMENT:
        emit_indexing(emitter, instruction);
        break;
    case IR_TO_STRING:
    case IR_PRINT:
        emit_conversion(emitter, instruction);
        break;
    case IR_NEW_ARRAY:
        define_now(emitter, result,
                   format(emitter, "toil_new_array(%s,%s,%u)", place(emitter),
                          take_word(emitter, operands[0]), kind_is_scalar((IrKind)index)));
        break;
    case IR_ARRAY_OF:
        emit_filled(emitter, instruction,
                    format(emitter, "toil_array_allocate(%u,%u)", instruction->operands.count,
                           kind_is_scalar((IrKind)index)));
        break;
    case IR_CLOSURE:
        emit_closure(emitter, instruction);
        break;
    case IR_CALL:
    case IR_CALL_CLOSURE:
    case IR_SEND:
    case IR_SEND_PARENT:
        return emit_call(emitter, instruction);
    case IR_CLASS:
        return emit_class(emitter, instruction);
    case IR_NEW:
        define_by_call(emitter, result,
                       format(emitter, "toil_new(%s,%s)", place(emitter),
                              take_checked(emitter, operands[0], "TOIL_CLASS")));
        break;
    case IR_LOAD_FIELD:
        emit_load_field(emitter, instruction);
        break;
    case IR_STORE_FIELD:
        store_operand(emitter, field_address(emitter, instruction), operands[2]);
        break;
    case IR_LOOKUP:
        emit_lookup(emitter, instruction);
        break;
    case IR_OVERRIDE:
        emit_override(emitter, instruction);
        break;
    case IR_CLONE:
    case IR_DEEP_CLONE:
        emit_clone(emitter, instruction);
        break;
    case IR_JUMP:
        if (index != emitter->next_block)
            statement(emitter, "goto b%u;", index);
        break;
    case IR_BRANCH:
        write_branch(emitter, instruction);
        break;
    case IR_RETURN:
        statement(emitter, "return %s;",
                  instruction->operands.count ? take_word(emitter, operands[0]) : "0");
        break;
    case IR_FAIL:
        statement(emitter, "toil_stop(%s,%s);", place(emitter),
                  take_checked(emitter, operands[0], "TOIL_STRING"));
        break;
    }
    return 1;
}
