/* An optimised routine as a C function. Node N is the variable `vN`, a double if it is a Real. */
#include "toild/emit/release/items.h"
#include "toild/emit/text.h"

typedef struct {
    ProgramEmitter *program;
    const Routine *routine;
    Arena arena;
    bool *is_real; /* by id */
    LinePosition position;
    Buffer variables, body;
} Writer;

bool passes_real(const Routine *routine, IrKind kind)
{
    return kind == IR_REAL && !routine->is_called_indirectly;
}

bool takes_dummy_environment(const Routine *routine)
{
    const Function *function = routine->function;
    bool takes_layer = routine->form == ROUTINE_DIRECT && function->is_method &&
                       !routine->layers[function->ir->parameter_count];
    return routine->is_called_indirectly && routine->form == ROUTINE_DIRECT && !takes_layer;
}

void put_routine_header(Buffer *out, const Routine *routine, const char *name)
{
    if (!routine->behaviour.can_return && !routine->is_hot && !routine->behaviour.has_loop)
        buffer_put(out, "TOIL_STOPS ");
    put(out, "%s %s(", passes_real(routine, routine->result) ? "double" : "W", name);
    uint32_t count = routine->parameters.count;
    for (uint32_t i = 0; i < count; i++)
        put(out, "%s%s p%u", i ? "," : "",
            passes_real(routine, routine->parameters.items[i]) ? "double" : "W", i);
    if (takes_dummy_environment(routine))
        buffer_put(out, count ? ",W unused)" : "W unused)");
    else
        buffer_put(out, count ? ")" : "void)");
}

static bool gives_real(const Writer *writer, const Node *node)
{
    if (node->op == OP_PHI || node->op == OP_NARROW) {
        bool is_real = node->kind == IR_REAL;
        for (uint32_t i = 0; i < node->count; i++)
            is_real |= writer->is_real[node->inputs[i]->id];
        return is_real;
    }
    if (node->op == OP_COMPUTE)
        return operator_for(node->operation) && operator_for(node->operation)->gives_real;
    if (node->op == OP_LOAD || node->op == OP_PEEK)
        return slot_is_real(node->slot);
    if (node->op == OP_LOAD_GLOBAL)
        return node->global->ir->kind == IR_REAL;
    if (node->op == OP_EXTERNAL)
        return node->function->ir->has_result && node->function->ir->result == IR_REAL;
    if (node->op == OP_CALL)
        return passes_real(node->routine, node->routine->result);
    return node->op == OP_PARAMETER &&
           passes_real(writer->routine, writer->routine->parameters.items[node->index]);
}

static PRINTF_LIKE(2, 3) const char *format(Writer *writer, const char *text, ...)
{
    va_list arguments;
    va_start(arguments, text);
    const char *result = arena_vprintf(&writer->arena, text, arguments);
    va_end(arguments);
    return result;
}

static const char *value(Writer *writer, const Node *node)
{
    if (node->op == OP_CONSTANT)
        return format(writer, "%luUL", node->bits);
    if (node->op == OP_TEXT)
        return format(writer, "(W)&%s", use_text(writer->program, node->name));
    if (node->op == OP_LAYER)
        return node->layer->is_exposed
                   ? format(writer, "(W)%s", use_layer(writer->program, node->layer))
                   : "1UL";
    if (is_constant_node(node))
        return format(writer, "(W)&%s", use_empty_record(writer->program, node->breed));
    if (node->op == OP_NARROW)
        return value(writer, node->inputs[0]);
    return node->op == OP_PARAMETER ? format(writer, "p%u", node->index)
                                    : format(writer, "v%u", node->id);
}

static const char *value_as(Writer *writer, const Node *node, bool is_real)
{
    const char *text = value(writer, node);
    if (writer->is_real[node->id] == is_real)
        return text;
    return format(writer, is_real ? "REAL(%s)" : "WORD(%s)", text);
}

static const char *word(Writer *writer, const Node *node, uint32_t input)
{
    return value_as(writer, node->inputs[input], false);
}

static const char *words(Writer *writer, const Node *node, uint32_t first, uint32_t end)
{
    Buffer text = {0};
    for (uint32_t i = first; i < end; i++)
        put(&text, "%s,", word(writer, node, i));
    return buffer_finish(&text, &writer->arena).data;
}

static const char *place(Writer *writer, const Node *node)
{
    return format(writer, "%s,%u", name_literal(&writer->arena, node->file), node->line);
}

/* Declares the node's variable, and starts the statement that sets it. */
static Buffer *assign(Writer *writer, const Node *node)
{
    put(&writer->variables, "%s v%u;", writer->is_real[node->id] ? "double" : "W", node->id);
    put(&writer->body, "v%u=", node->id);
    return &writer->body;
}

static const char *length(Writer *writer, const Node *node, const char *type)
{
    const char *sequence = word(writer, node, 0);
    if (node->inputs[0]->fact.is_present)
        return format(writer, "(W)((%s*)%s)->length", type, sequence);
    return format(writer, "(%s?(W)((%s*)%s)->length:0)", sequence, type, sequence);
}

static const char *operand(Writer *writer, const Node *node, uint32_t input, OperandType type)
{
    const char *text = value_as(writer, node->inputs[input], type == TAKES_REALS);
    return type == TAKES_SIGNED ? format(writer, "(I)%s", text) : text;
}

/* Dividing the least Integer by -1 would trap. */
static const char *division(Writer *writer, const Node *node)
{
    const char *left = word(writer, node, 0);
    const char *right = word(writer, node, 1);
    const Node *divisor = node->inputs[1];
    bool is_quotient = node->operation == IR_DIVIDE;
    if (divisor->op == OP_CONSTANT && (int64_t)divisor->bits > 0)
        return format(writer, "(W)((I)%s%s(I)%s)", left, is_quotient ? "/" : "%", right);
    return format(writer, "toil_%s(%s,%s)", is_quotient ? "divide" : "remainder", left, right);
}

static const char *computation(Writer *writer, const Node *node)
{
    IrOp operation = node->operation;
    const Operator *spelling = operator_for(operation);
    if (spelling)
        return format(writer, "%s%s%s%s", spelling->before,
                      operand(writer, node, 0, spelling->operands),
                      spelling->between ? spelling->between : "",
                      spelling->between ? operand(writer, node, 1, spelling->operands) : "");
    if (operation == IR_DIVIDE || operation == IR_REMAINDER)
        return division(writer, node);
    if (operation == IR_TRUNCATE)
        return format(writer, "(W)(I)%s", value_as(writer, node->inputs[0], true));
    if (operation == IR_STRING_LENGTH || operation == IR_ARRAY_LENGTH)
        return length(writer, node, operation == IR_ARRAY_LENGTH ? "ToilArray" : "ToilString");
    if (operation == IR_STRING_BYTE)
        return format(writer, "(unsigned char)((ToilString*)%s)->bytes[%s]", word(writer, node, 0),
                      word(writer, node, 1));
    if (operation == IR_TO_STRING)
        return format(writer, "toil_%s_to_string(%s)", kind_name(node->elements),
                      word(writer, node, 0));
    if (operation == IR_CONCATENATE && node->count != 2)
        return format(writer, "toil_concatenate(%u,(W[]){%s0})", node->count,
                      words(writer, node, 0, node->count));
    const char *function = operation == IR_CONCATENATE    ? "toil_concatenate_two"
                           : operation == IR_STRING_EQUAL ? "toil_strings_equal"
                                                          : "toil_strings_compare";
    return format(writer, "%s(%s,%s)", function, word(writer, node, 0), word(writer, node, 1));
}

static void write_check(Writer *writer, const Node *node)
{
    Buffer *out = &writer->body;
    const char *tested = value_as(writer, node->inputs[0], node->check == CHECK_TRUNCATE);
    const char *where = place(writer, node);
    switch (node->check) {
    case CHECK_OBJECT:
        put(out, "if(!%s)toil_stop_nil(%s,%s);", tested, where,
            name_literal(&writer->arena, node->name));
        break;
    case CHECK_ROUTINE:
        put(out, "if(!%s)toil_stop_unset_routine(%s);", tested, where);
        break;
    case CHECK_CLASS:
        put(out, "if(!%s)toil_stop_unset_class(%s);", tested, where);
        break;
    case CHECK_DIVISOR:
        put(out, "if(!%s)toil_stop_division(%s);", tested, where);
        break;
    case CHECK_INDEX:
    case CHECK_BYTE:
        put(out, "if(%s>=%s)toil_stop_index(%s,%s,%s);", word(writer, node, 1),
            length(writer, node, node->check == CHECK_INDEX ? "ToilArray" : "ToilString"), where,
            tested, word(writer, node, 1));
        break;
    case CHECK_TRUNCATE:
        put(out, "if(!" TRUNCATION_FITS ")toil_stop_truncate(%s,%s);", tested, tested, where,
            tested);
        break;
    }
}

static const char *slot_of(Writer *writer, const char *record, const Slot *slot)
{
    return format(writer, "((%s*)%s)[%u].v", use_slot(writer->program, slot), record, slot->word);
}

static void write_record(Writer *writer, const Node *node)
{
    Breed *breed = node->breed;
    bool has_header = breed->sort != BREED_CELL;
    uint32_t size = has_header + node->count;
    if (node->member) {
        put(&writer->variables, "V s%u[%u];", node->id, size);
        put(assign(writer, node), "(W)s%u;", node->id);
    } else {
        put(assign(writer, node), "(W)toil_take(%u,%u);", size, is_atomic(breed));
    }
    if (has_header)
        put(&writer->body, "((Header*)v%u)->v=(W)%s;", node->id,
            use_header(writer->program, breed));
    for (uint32_t i = 0; i < node->count; i++) {
        const Slot *slot = breed->slots.items[i];
        put(&writer->body, "%s=%s;", slot_of(writer, value(writer, node), slot),
            value_as(writer, node->inputs[i], slot_is_real(slot)));
    }
}

static void write_array(Writer *writer, const Node *node)
{
    put(assign(writer, node), "(W)toil_take(%u,%u);((ToilArray*)v%u)->length=%u;", 1 + node->count,
        kind_is_scalar(node->elements), node->id, node->count);
    for (uint32_t i = 0; i < node->count; i++)
        put(&writer->body, "((ToilArray*)v%u)->items[%u]=%s;", node->id, i, word(writer, node, i));
}

static const char *element(Writer *writer, const Node *node)
{
    return format(writer, "((ToilArray*)%s)->items[%s]", word(writer, node, 0),
                  word(writer, node, 1));
}

static const char *field(Writer *writer, const Node *node)
{
    return format(writer, "*(W*)(%s+((const W*)%s)[%u])", word(writer, node, 0),
                  word(writer, node, 1), node->member);
}

static const char *header(Writer *writer, const Node *node)
{
    return format(writer, "((Header*)%s)->v", word(writer, node, 0));
}

/* An object with a table of its own still has its shape. */
static void write_test(Writer *writer, const Node *node)
{
    Breed *breed = node->breed;
    if (breed->sort == BREED_OBJECT && breed->shape->is_overridable)
        put(assign(writer, node), "((const ToilMethod*)%s)->environment==(W)%s;",
            header(writer, node), use_header(writer->program, &breed->shape->classes));
    else
        put(assign(writer, node), "%s==(W)%s;", header(writer, node),
            use_header(writer->program, breed));
}

static void write_call(Writer *writer, const Node *node)
{
    Routine *callee = node->routine;
    Buffer *out = assign(writer, node);
    put(out, "%s(", use_routine(writer->program, callee));
    for (uint32_t i = 0; i < node->count; i++)
        put(out, "%s%s", i ? "," : "",
            value_as(writer, node->inputs[i], passes_real(callee, callee->parameters.items[i])));
    if (takes_dummy_environment(callee))
        buffer_put(out, node->count ? ",0" : "0");
    buffer_put(out, ");");
}

/* Calls `code` with the inputs from `first` up to `end`, and an environment. */
static void write_indirect_call(Writer *writer, const Node *node, const char *code, uint32_t first,
                                uint32_t end, const char *environment)
{
    Buffer *out = assign(writer, node);
    buffer_put(out, "((W(*)(W");
    for (uint32_t i = first; i < end; i++)
        buffer_put(out, ",W");
    put(out, "))%s)(%s%s);", code, words(writer, node, first, end), environment);
}

/* Only an override, or a layer that the runtime made, needs its environment. */
static void write_send(Writer *writer, const Node *node)
{
    bool is_plain = node->op == OP_SEND;
    uint32_t end = node->count - !is_plain;
    const char *method =
        node->op == OP_SEND_PARENT
            ? format(writer, "((const ToilMethod*)((const W*)%s+%u))[%u]", word(writer, node, end),
                     node->class->ir->fields.count, node->member)
            : format(writer, "((const ToilMethod*)%s)[%u]",
                     is_plain ? header(writer, node) : word(writer, node, end),
                     selector_for(writer->program, node->name));
    bool needs_environment = !is_plain || writer->program->world->dynamic_classes.count;
    write_indirect_call(writer, node, format(writer, "%s.code", method), 0, end,
                        needs_environment ? format(writer, "%s.environment", method) : "0");
}

static void write_external(Writer *writer, const Node *node)
{
    const IrFunction *function = node->function->ir;
    const char *alias = use_external(writer->program, node->function);
    const char **arguments = NEW_ARRAY(&writer->arena, const char *, node->count);
    for (uint32_t i = 0; i < node->count; i++)
        arguments[i] = value_as(writer, node->inputs[i], function->registers.items[i] == IR_REAL);
    buffer_put_char(assign(writer, node), '(');
    put_external_call(&writer->body, function, alias ? alias : function->external->text, arguments,
                      alias != NULL);
    buffer_put(&writer->body, function->has_result ? ");" : ",0);");
}

static void write_branch(Writer *writer, const Node *branch)
{
    put(&writer->body, "if(%s)goto b%u;goto b%u;", word(writer, branch, 0),
        branch->block->successors[0]->index, branch->block->successors[1]->index);
}

/* A loop's phis may read one another, so what comes round the loop waits in `nN`. */
static void write_jump(Writer *writer, const Block *from)
{
    const Block *to = from->successors[0];
    Node *const *phi = to->nodes.items;
    for (; (*phi)->op == OP_PHI; phi++)
        put(&writer->body, "%s%u=%s;", is_loop_header(to) ? "n" : "v", (*phi)->id,
            value_as(writer, (*phi)->inputs[from->edge], writer->is_real[(*phi)->id]));
    /* A condition that was inlined is then tested where it is computed, and never stored. */
    if ((*phi)->op == OP_BRANCH && !is_loop_header(to))
        write_branch(writer, *phi);
    else if (to->index != from->index + 1)
        put(&writer->body, "goto b%u;", to->index);
}

static void write_phi(Writer *writer, const Node *phi)
{
    put(&writer->variables, "%s %s%u;", writer->is_real[phi->id] ? "double" : "W",
        is_loop_header(phi->block) ? "n" : "v", phi->id);
    if (is_loop_header(phi->block))
        put(assign(writer, phi), "n%u;", phi->id);
}

static void write_node(Writer *writer, const Node *node)
{
    ProgramEmitter *program = writer->program;
    Buffer *out = &writer->body;
    switch (node->op) {
    case OP_CONSTANT:
    case OP_TEXT:
    case OP_LAYER:
    case OP_PARAMETER:
    case OP_NARROW:
    case OP_GET:
    case OP_SET:
        break;
    case OP_PHI:
        write_phi(writer, node);
        break;
    case OP_COMPUTE:
        put(assign(writer, node), "%s;", computation(writer, node));
        break;
    case OP_IS:
        write_test(writer, node);
        break;
    case OP_RECORD:
        write_record(writer, node);
        break;
    case OP_ARRAY:
        write_array(writer, node);
        break;
    case OP_LOAD:
        put(assign(writer, node), "%s;", slot_of(writer, word(writer, node, 0), node->slot));
        break;
    case OP_PEEK:
        put(assign(writer, node), "%s?%s:0;", word(writer, node, 0),
            slot_of(writer, word(writer, node, 0), node->slot));
        break;
    case OP_STORE:
        put(out, "%s=%s;", slot_of(writer, word(writer, node, 0), node->slot),
            value_as(writer, node->inputs[1], slot_is_real(node->slot)));
        break;
    case OP_LOAD_GLOBAL:
        put(assign(writer, node), "%s.v;", use_global(program, node->global));
        break;
    case OP_STORE_GLOBAL:
        put(out, "%s.v=%s;", use_global(program, node->global),
            value_as(writer, node->inputs[0], node->global->ir->kind == IR_REAL));
        break;
    case OP_LOAD_ELEMENT:
        put(assign(writer, node), "%s;", element(writer, node));
        break;
    case OP_STORE_ELEMENT:
        put(out, "%s=%s;", element(writer, node), word(writer, node, 2));
        break;
    case OP_LOAD_FIELD:
        put(assign(writer, node), "%s;", field(writer, node));
        break;
    case OP_STORE_FIELD:
        put(out, "%s=%s;", field(writer, node), word(writer, node, 2));
        break;
    case OP_LOOKUP:
        put(assign(writer, node), "%s;", header(writer, node));
        break;
    case OP_CLONE:
    case OP_DEEP_CLONE:
        put(assign(writer, node), "toil_%sclone(%s);", node->op == OP_CLONE ? "" : "deep_",
            word(writer, node, 0));
        break;
    case OP_CHECK:
        write_check(writer, node);
        break;
    case OP_NEW_ARRAY:
        put(assign(writer, node), "toil_new_array(%s,%s,%u);", place(writer, node),
            word(writer, node, 0), kind_is_scalar(node->elements));
        break;
    case OP_PRINT:
        put(out, "toil_print_%s(%s);", kind_name(node->elements), word(writer, node, 0));
        break;
    case OP_OVERRIDE:
        put(out, "toil_override(%s,%u*sizeof(ToilMethod),%s);", word(writer, node, 0),
            selector_for(program, node->name), word(writer, node, 1));
        break;
    case OP_CLASS:
        put(assign(writer, node), "toil_class(%s,&%s,(W[]){%s0});", place(writer, node),
            use_class(program, node->class), words(writer, node, 0, node->count));
        break;
    case OP_EXTERNAL:
        write_external(writer, node);
        break;
    case OP_CALL:
        write_call(writer, node);
        break;
    case OP_CALL_CLOSURE:
        write_indirect_call(writer, node, header(writer, node), 1, node->count,
                            word(writer, node, 0));
        break;
    case OP_NEW:
        put(assign(writer, node), "((ToilShape*)%s)->construct(%s);", header(writer, node),
            word(writer, node, 0));
        break;
    case OP_SEND:
    case OP_SEND_MUTABLE:
    case OP_SEND_PARENT:
        write_send(writer, node);
        break;
    case OP_JUMP:
        write_jump(writer, node->block);
        break;
    case OP_BRANCH:
        write_branch(writer, node);
        break;
    case OP_RETURN:
        put(out, "return %s;",
            value_as(writer, node->inputs[0],
                     passes_real(writer->routine, writer->routine->result)));
        break;
    case OP_FAIL:
        if (node->count)
            put(out, "toil_stop(%s,%s);", place(writer, node), word(writer, node, 0));
        else
            buffer_put(out, "__builtin_unreachable();");
        break;
    }
}

void define_routine(ProgramEmitter *emitter, CItem *item, Buffer *out)
{
    const Routine *routine = item->subject;
    Writer writer = {.program = emitter, .routine = routine};
    writer.is_real = NEW_ARRAY(&writer.arena, bool, routine->graph->node_count);
    /* The second time round settles the loops' phis. */
    for (int i = 0; i < 2; i++)
        EACH_NODE (node, routine->graph)
            writer.is_real[node->id] = gives_real(&writer, node);

    move_to_line(out, &writer.position, routine->file, routine->line);
    EACH (block, routine->graph->blocks) {
        put(&writer.body, "b%u:;", (*block)->index);
        EACH (node, (*block)->nodes) {
            if (is_constant_node(*node))
                continue;
            move_to_line(&writer.body, &writer.position, (*node)->file, (*node)->line);
            write_node(&writer, *node);
        }
    }
    put(out, "%s{%s%s}\n", item->declaration, buffer_text(&writer.variables),
        buffer_text(&writer.body));
    buffer_free(&writer.variables);
    buffer_free(&writer.body);
    arena_free(&writer.arena);
}
