/* A routine's graph as text, for people who work on the optimiser. */
#include "lib/ir/shape.h"
#include "toild/emit/text.h"
#include "toild/optimise/graph.h"

static const char *const op_names[] = {[OP_CONSTANT] = "constant",
                                       [OP_TEXT] = "text",
                                       [OP_LAYER] = "layer",
                                       [OP_PARAMETER] = "parameter",
                                       [OP_PHI] = "phi",
                                       [OP_GET] = "get",
                                       [OP_NARROW] = "narrow",
                                       [OP_COMPUTE] = "compute",
                                       [OP_IS] = "is",
                                       [OP_RECORD] = "record",
                                       [OP_ARRAY] = "array",
                                       [OP_LOAD] = "load",
                                       [OP_PEEK] = "peek",
                                       [OP_LOAD_GLOBAL] = "load_global",
                                       [OP_LOAD_ELEMENT] = "load_element",
                                       [OP_LOAD_FIELD] = "load_field",
                                       [OP_LOOKUP] = "lookup",
                                       [OP_CLONE] = "clone",
                                       [OP_DEEP_CLONE] = "deep_clone",
                                       [OP_SET] = "set",
                                       [OP_CHECK] = "check",
                                       [OP_STORE] = "store",
                                       [OP_STORE_GLOBAL] = "store_global",
                                       [OP_STORE_ELEMENT] = "store_element",
                                       [OP_STORE_FIELD] = "store_field",
                                       [OP_NEW_ARRAY] = "new_array",
                                       [OP_PRINT] = "print",
                                       [OP_OVERRIDE] = "override",
                                       [OP_CLASS] = "class",
                                       [OP_EXTERNAL] = "external",
                                       [OP_CALL] = "call",
                                       [OP_CALL_CLOSURE] = "call_closure",
                                       [OP_NEW] = "new",
                                       [OP_SEND] = "send",
                                       [OP_SEND_MUTABLE] = "send_mutable",
                                       [OP_SEND_PARENT] = "send_parent",
                                       [OP_JUMP] = "jump",
                                       [OP_BRANCH] = "branch",
                                       [OP_RETURN] = "return",
                                       [OP_FAIL] = "fail"};

static void dump_breed(const Breed *breed, Buffer *out)
{
    static const char *const sorts[] = {"object", "class", "closure", "cell"};
    put(out, " %s", sorts[breed->sort]);
    if (breed->sort != BREED_CELL)
        put(out, ":%s",
            breed->shape ? breed->shape->class->ir->name->text : breed->code->name->text);
}

static void dump_name(const Routine *routine, Buffer *out)
{
    buffer_printf(out, " %s/%04x", routine->name->text, (unsigned)(routine->hash & 0xFFFF));
}

static void dump_detail(const Node *node, Buffer *out)
{
    static const char *const checks[] = {"object", "routine", "class",   "divisor",
                                         "index",  "byte",    "truncate"};
    if (node->op == OP_CONSTANT)
        buffer_printf(out, " %ld", (int64_t)node->bits);
    else if (node->op == OP_PARAMETER)
        put(out, " %u", node->index);
    else if (node->op == OP_COMPUTE)
        put(out, " %s", ir_shape(node->operation)->name);
    else if (node->op == OP_CHECK)
        put(out, " %s", checks[node->check]);
    else if (node->op == OP_IS || node->op == OP_RECORD)
        dump_breed(node->breed, out);
    else if (node->op == OP_LOAD || node->op == OP_PEEK || node->op == OP_STORE)
        put(out, " [%u]", node->slot->word);
    else if (node->op == OP_LOAD_GLOBAL || node->op == OP_STORE_GLOBAL)
        put(out, " %s", node->global->ir->name->text);
    else if (node->op == OP_CLASS)
        put(out, " %s", node->class->ir->name->text);
    else if (node->op == OP_EXTERNAL)
        put(out, " %s", node->function->ir->external->text);
    else if (node->op == OP_CALL)
        dump_name(node->routine, out);
    if (node->name) {
        buffer_put_char(out, ' ');
        put_literal(out, (Bytes){node->name->text, node->name->length});
    }
}

static void dump_node(const Node *node, Buffer *out)
{
    put(out, "  v%u = %s", node->id, op_names[node->op]);
    dump_detail(node, out);
    for (uint32_t i = 0; i < node->count; i++)
        put(out, " v%u", node->inputs[i]->id);
    if (node->op == OP_JUMP || node->op == OP_BRANCH)
        put(out, " b%u", node->block->successors[0]->index);
    if (node->op == OP_BRANCH)
        put(out, " b%u", node->block->successors[1]->index);
    if (node->fact.breed && node->op != OP_RECORD) {
        buffer_put(out, node->fact.is_present ? "  -- is" : "  -- is nil or");
        dump_breed(node->fact.breed, out);
    }
    if (is_dispatch(node) && node->receivers) {
        buffer_put(out, "  -- to");
        EACH (breed, *node->receivers)
            dump_breed(*breed, out);
    }
    buffer_put_char(out, '\n');
}

void dump_routine(const Routine *routine, Buffer *out)
{
    buffer_put(out, routine->is_hot ? "hot routine" : "routine");
    dump_name(routine, out);
    put(out, ", size %u\n", routine->graph->size);
    EACH (block, routine->graph->blocks) {
        put(out, "b%u:\n", (*block)->index);
        EACH (node, (*block)->nodes)
            dump_node(*node, out);
    }
    buffer_put_char(out, '\n');
}
