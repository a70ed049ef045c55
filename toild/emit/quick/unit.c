/* A unit as C for tcc: its data, the entries that its functions need, and its start. */
#include "toild/emit/quick/unit.h"

#include "toild/emit/quick/emitter.h"

uint32_t selector_index(UnitEmitter *emitter, const Name *name)
{
    uint32_t index = emitter->summary->selectors.count;
    if (!map_get_index(&emitter->selector_indices, name, &index)) {
        map_put_index(emitter->arena, &emitter->selector_indices, name, index);
        PUSH(emitter->arena, &emitter->summary->selectors, name);
    }
    return index;
}

uint32_t file_index(UnitEmitter *emitter, const Name *file)
{
    uint32_t index = emitter->file_indices.count;
    if (!map_get_index(&emitter->file_indices, file, &index)) {
        map_put_index(emitter->arena, &emitter->file_indices, file, index);
        put(&emitter->declarations, "static const char f%u[]=", index);
        put_name_literal(&emitter->declarations, file);
        buffer_put(&emitter->declarations, ";\n");
    }
    return index;
}

uint32_t parent_send_word(UnitEmitter *emitter, const IrInstruction *send)
{
    const IrClass *class = &emitter->unit->classes.items[send->index];
    ClassPlan *plan = &emitter->classes[send->index];
    if (!plan->send_indices)
        plan->send_indices = NEW_ARRAY(emitter->arena, Map, class->parent_count);
    uint32_t index = plan->sends.count;
    if (!map_get_index(&plan->send_indices[send->member], send->name, &index)) {
        map_put_index(emitter->arena, &plan->send_indices[send->member], send->name, index);
        PUSH(emitter->arena, &plan->sends, (ParentSend){send->member, send->name});
    }
    return class->fields.count + 2 * index;
}

void put_start_symbol(Buffer *out, const Object *object)
{
    buffer_put(out, object->is_program ? "program$" : "module$");
    put_mangled(out, object->package);
    buffer_put_char(out, '$');
    put_mangled(out, object->name);
}

static const char *export_symbol(Arena *arena, const Name *interface, const Name *name)
{
    Buffer symbol = {0};
    buffer_put(&symbol, "export$");
    put_mangled(&symbol, interface);
    buffer_put_char(&symbol, '$');
    put_mangled(&symbol, name);
    return buffer_finish(&symbol, arena).data;
}

static void need_entry(UnitEmitter *emitter, uint32_t function, Entry entry)
{
    emitter->functions[function].symbols[entry] = "";
}

static void find_entries(UnitEmitter *emitter)
{
    const IrUnit *unit = emitter->unit;
    need_entry(emitter, unit->entry, ENTRY_DIRECT);
    EACH (function, unit->functions)
        EACH (block, function->blocks)
            EACH (instruction, block->instructions)
                if (instruction->op == IR_CALL || instruction->op == IR_CLOSURE)
                    need_entry(emitter, instruction->index,
                               instruction->op == IR_CALL ? ENTRY_DIRECT : ENTRY_CLOSURE);
    EACH (export, unit->exports)
        if (export->is_function)
            need_entry(emitter, export->index, ENTRY_CLOSURE);
    EACH (class, unit->classes) {
        if (class->initialiser != IR_NONE) {
            need_entry(emitter, class->initialiser, ENTRY_INITIALISER);
            emitter->functions[class->initialiser].is_method = true;
        }
        EACH (method, class->methods) {
            need_entry(emitter, method->function, ENTRY_DIRECT);
            emitter->functions[method->function].is_method = true;
        }
    }
}

static void find_constants(UnitEmitter *emitter)
{
    const IrUnit *unit = emitter->unit;
    emitter->global_values = NEW_ARRAY(emitter->arena, const uint64_t *, unit->globals.count + 1);
    EACH (block, unit->functions.items[unit->entry].blocks)
        for (uint32_t i = 1; i < block->instructions.count; i++) {
            const IrInstruction *store = &block->instructions.items[i];
            if (store->op == IR_STORE_GLOBAL && unit->globals.items[store->index].is_constant &&
                store[-1].op == IR_CONSTANT && store[-1].result == store->operands.items[0])
                emitter->global_values[store->index] = &store[-1].bits;
        }
}

/* With no captures, a direct call can use the closure's entry by passing it a dummy. */
static Entry choose_body(const IrFunction *function, const FunctionPlan *plan)
{
    bool is_direct = plan->symbols[ENTRY_DIRECT] != NULL;
    bool is_closure = plan->symbols[ENTRY_CLOSURE] != NULL;
    if (plan->symbols[ENTRY_INITIALISER])
        return is_direct || is_closure ? ENTRY_DIRECT : ENTRY_INITIALISER;
    return is_closure && (!is_direct || function->capture_count == 0) ? ENTRY_CLOSURE
                                                                      : ENTRY_DIRECT;
}

/* A stack trace shows the functions whose names end in `$` and a number. */
static void plan_function(UnitEmitter *emitter, uint32_t index)
{
    static const char *const suffixes[ENTRY_COUNT] = {"$direct", "$closure", "$initialise", "new"};
    const IrFunction *function = &emitter->unit->functions.items[index];
    FunctionPlan *plan = &emitter->functions[index];
    plan->body = choose_body(function, plan);
    need_entry(emitter, index, plan->body);
    if (plan->body == ENTRY_CLOSURE)
        plan->symbols[ENTRY_DIRECT] = NULL;
    if (is_class_function(function))
        need_entry(emitter, index, ENTRY_CONSTRUCTOR);

    for (Entry entry = 0; entry <= ENTRY_CONSTRUCTOR; entry++) {
        if (!plan->symbols[entry])
            continue;
        Buffer symbol = {0};
        put_readable(&symbol, function->name);
        put(&symbol, "$%u%s", index, entry == plan->body ? "" : suffixes[entry]);
        plan->symbols[entry] = buffer_finish(&symbol, emitter->arena).data;
        put_function_header(&emitter->declarations, emitter, index, entry);
        buffer_put(&emitter->declarations, ";\n");
    }
    const char *code = plan->symbols[ENTRY_CLOSURE];
    if (code && function->capture_count == 0)
        put(&emitter->declarations, "static const ToilCode %s$value=(ToilCode)%s;\n", code, code);
}

static void declare_exports(UnitEmitter *emitter)
{
    Buffer *out = &emitter->declarations;
    EACH (export, emitter->unit->exports) {
        const char *symbol = export_symbol(emitter->arena, export->interface, export->name);
        if (!export->is_function) {
            put(out, "W %s[2];\n", symbol);
            PUSH(emitter->arena, &emitter->global_exports[export->index], symbol);
            continue;
        }
        const FunctionPlan *plan = &emitter->functions[export->index];
        const char *constructor = plan->symbols[ENTRY_CONSTRUCTOR];
        put(out, "W %s[2]={(W)&%s$value,(W)%s};\n", symbol, plan->symbols[ENTRY_CLOSURE],
            constructor ? constructor : "0");
    }
}

static void declare_data(UnitEmitter *emitter)
{
    const IrUnit *unit = emitter->unit;
    Buffer *out = &emitter->declarations;
    for (uint32_t i = 0; i < unit->strings.count; i++)
        put_string_definition(out, arena_printf(emitter->arena, "s%u", i), unit->strings.items[i]);
    for (uint32_t i = 0; i < unit->globals.count; i++)
        put(out, "static V g%u;\n", i);
    for (uint32_t i = 0; i < unit->imports.count; i++) {
        const IrImport *import = &unit->imports.items[i];
        const char *symbol = export_symbol(emitter->arena, import->interface, import->name);
        put(out, "extern W %s[2];\n#define i%u %s\n", symbol, i, symbol);
    }
    declare_exports(emitter);
}

/* Each list ends with a zero entry, since C has no empty arrays. */
static void define_class(UnitEmitter *emitter, uint32_t index)
{
    const IrClass *class = &emitter->unit->classes.items[index];
    const ClassPlan *plan = &emitter->classes[index];
    Buffer *out = &emitter->declarations;
    put(out, "static const ToilFieldInfo c%ufields[]={", index);
    EACH (field, class->fields) {
        put_field_info(out, field);
        buffer_put_char(out, ',');
    }

    put(out, "{0}};\nstatic const ToilMethodInfo c%umethods[]={", index);
    EACH (method, class->methods)
        put(out, "{(ToilCode)%s,%u},", emitter->functions[method->function].symbols[ENTRY_DIRECT],
            selector_index(emitter, method->name));

    put(out, "{0}};\nstatic const ToilParentSend c%usends[]={", index);
    EACH (send, plan->sends)
        put(out, "{%u,%u},", send->parent, selector_index(emitter, send->name));
    put(out, "{0}};\nstatic ToilClass c%u={%u,%u,%u,%u,%u,c%ufields,c%umethods,c%usends,S,%s};\n",
        index, class->parent_count, class->capture_count, class->fields.count, class->methods.count,
        plan->sends.count, index, index, index,
        class->initialiser == IR_NONE
            ? "0"
            : emitter->functions[class->initialiser].symbols[ENTRY_INITIALISER]);
}

static void summarise_repertoires(UnitEmitter *emitter)
{
    EACH (repertoire, emitter->unit->repertoires) {
        NameGroup group = {.base = repertoire->base};
        EACH (name, repertoire->names)
            PUSH(emitter->arena, &group.names, selector_index(emitter, *name));
        PUSH(emitter->arena, &emitter->summary->repertoires, group);
    }
}

/* A checking build learns how many parameters code has, and moves the closures that it exports. */
static void note_static_values(UnitEmitter *emitter)
{
    Buffer *out = &emitter->code;
    for (uint32_t i = 0; i < emitter->unit->functions.count; i++) {
        const IrFunction *function = &emitter->unit->functions.items[i];
        const char *const *symbols = emitter->functions[i].symbols;
        for (Entry entry = ENTRY_DIRECT; entry <= ENTRY_CLOSURE; entry++)
            if (symbols[entry])
                put(out, "toil_check_note((W)%s,TOIL_CODE+%u);", symbols[entry],
                    function->parameter_count);
    }
    EACH (export, emitter->unit->exports)
        if (export->is_function)
            put(out, "%s[0]=toil_check_static((W)&%s$value,TOIL_CLOSURE);",
                export_symbol(emitter->arena, export->interface, export->name),
                emitter->functions[export->index].symbols[ENTRY_CLOSURE]);
}

static void emit_start(UnitEmitter *emitter, const Object *object)
{
    Buffer *out = &emitter->code;
    const FunctionPlan *entry = &emitter->functions[emitter->unit->entry];
    buffer_put(out, "#line 1 \"<start>\"\nvoid ");
    put_start_symbol(out, object);
    put(out, "(const uint32_t*selectors){for(I i=0;i<%u;i++)S[i]=selectors[i]*sizeof(ToilMethod);",
        emitter->summary->selectors.count);
    if (emitter->is_checking)
        note_static_values(emitter);
    put(out, "%s(%s);}\n", entry->symbols[entry->body], entry->body == ENTRY_CLOSURE ? "0" : "");
}

void emit_unit(Arena *arena, const Object *object, const IrUnit *unit, bool is_checking,
               Buffer *out, Summary *summary)
{
    *summary = (Summary){0};
    UnitEmitter emitter = {.arena = arena,
                           .unit = unit,
                           .is_checking = is_checking,
                           .summary = summary,
                           .functions = NEW_ARRAY(arena, FunctionPlan, unit->functions.count),
                           .classes = NEW_ARRAY(arena, ClassPlan, unit->classes.count + 1),
                           .global_exports = NEW_ARRAY(arena, Strings, unit->globals.count + 1)};
    collect_bindings(arena, unit, &summary->bindings);
    find_entries(&emitter);
    find_constants(&emitter);
    plan_classes(&emitter);
    for (uint32_t i = 0; i < unit->functions.count; i++)
        plan_function(&emitter, i);
    declare_data(&emitter);
    for (uint32_t i = 0; i < unit->functions.count; i++)
        for (Entry entry = 0; entry <= ENTRY_CONSTRUCTOR; entry++)
            if (emitter.functions[i].symbols[entry])
                emit_function(&emitter, i, entry);
    for (uint32_t i = 0; i < unit->classes.count; i++)
        define_class(&emitter, i);
    summarise_repertoires(&emitter);
    emit_start(&emitter, object);

    put_prelude(out);
    put(out, "static W S[%u];\n%s%s", summary->selectors.count + 1,
        buffer_text(&emitter.declarations), buffer_text(&emitter.code));
    buffer_free(&emitter.declarations);
    buffer_free(&emitter.code);
}
