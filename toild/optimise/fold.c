/* Simplifying one node, given what is known of its inputs. */
#include "toild/optimise/builder.h"

bool is_present(const Builder *builder, const Node *node)
{
    return node->fact.is_present ||
           (node->checked_in && dominates(node->checked_in, builder->block));
}

Node *build_constant(Builder *builder, uint64_t bits)
{
    return append_as_is(builder, (Node){.op = OP_CONSTANT, .bits = bits});
}

Node *build_load(Builder *builder, Node *record, Slot *slot)
{
    return build_node(builder,
                      (Node){.op = OP_LOAD, .kind = slot->kind, .slot = slot, INPUTS(record)});
}

/* A record's slots are read from the node that makes it, if nothing can have changed them. */
static Node *fold_load(Builder *builder, Node model)
{
    Node *record = model.inputs[0];
    uint32_t index;
    if (record->op == OP_RECORD && model.slot->is_immutable &&
        find_slot(record->breed, model.slot, &index))
        return record->inputs[index];
    if (model.op == OP_PEEK && is_zero_node(record))
        return record;
    if (model.op == OP_PEEK && is_present(builder, record))
        model.op = OP_LOAD;
    return append_as_is(builder, model);
}

static Node *fold_check(Builder *builder, Node model)
{
    Node *value = model.inputs[0];
    if (is_zero_test(&model) && is_present(builder, value))
        return value;
    Node *check = append_as_is(builder, model);
    if (model.check != CHECK_TRUNCATE && !is_present(builder, value))
        value->checked_in = builder->block;
    return check;
}

static Node *fold_field(Builder *builder, Node model)
{
    const Node *layer = model.inputs[1];
    if (layer->op != OP_LAYER || layer->layer->class->general != model.class)
        return append_as_is(builder, model);
    model.slot = layer->layer->slots[model.member];
    model.member = 0;
    model.op = model.op == OP_LOAD_FIELD ? OP_LOAD : OP_STORE;
    model.inputs[1] = model.inputs[--model.count];
    return build_node(builder, model);
}

static Node *fold_parent_send(Builder *builder, Node model)
{
    const Node *layer = model.inputs[model.count - 1];
    if (layer->op != OP_LAYER || layer->layer->class->general != model.class)
        return append_as_is(builder, model);
    const Method *method = &layer->layer->parent_methods[model.member];
    if (!method->function || method->function->ir->parameter_count != model.count - 1)
        return append_as_is(builder, model);
    model.op = OP_CALL;
    model.routine = method_routine(builder->world, method->function, method->layer);
    model.member = 0;
    model.count--;
    return build_node(builder, model);
}

/* New shapes bring new routines, which would make flow analysis's facts about the old ones false.
 */
static Node *fold_class(Builder *builder, Node model)
{
    if (builder->world->phase != PHASE_SHAPES)
        return append_as_is(builder, model);
    uint32_t parent_count = model.class->ir->parent_count;
    Shape **parents = NEW_ARRAY(&builder->scratch, Shape *, parent_count);
    for (uint32_t i = 0; i < parent_count; i++) {
        const Breed *breed = model.inputs[i]->fact.breed;
        if (!breed || breed->sort != BREED_CLASS)
            return append_as_is(builder, model);
        parents[i] = breed->shape;
    }
    Shape *shape = shape_for(builder->world, model.class, parents);
    if (!shape)
        return append_as_is(builder, model);

    Nodes captures = {0};
    for (uint32_t i = 0; i < parent_count; i++)
        EACH (slot, parents[i]->classes.slots)
            PUSH(&builder->scratch, &captures, build_load(builder, model.inputs[i], *slot));
    for (uint32_t i = parent_count; i < model.count; i++)
        PUSH(&builder->scratch, &captures, model.inputs[i]);
    return append_as_is(builder, (Node){.op = OP_RECORD,
                                        .breed = &shape->classes,
                                        .inputs = captures.items,
                                        .count = captures.count});
}

static Node *fold_clone(Builder *builder, Node model)
{
    Breed *breed = model.inputs[0]->fact.breed;
    if (breed)
        model.fact.breed = breed;
    if (model.op == OP_DEEP_CLONE || !breed || breed->sort != BREED_OBJECT ||
        breed->shape->is_overridable)
        return append_as_is(builder, model);
    Nodes fields = {0};
    EACH (slot, breed->slots)
        PUSH(&builder->scratch, &fields, build_load(builder, model.inputs[0], *slot));
    return append_as_is(
        builder,
        (Node){.op = OP_RECORD, .breed = breed, .inputs = fields.items, .count = fields.count});
}

static Node *fold_global_load(Builder *builder, Node model)
{
    const Global *global = model.global;
    if (global->constant)
        return append_as_is(builder, *global->constant);
    model.fact.breed = global->fact.breed ? global->fact.breed : model.fact.breed;
    model.fact.is_present |= global->fact.is_present;
    return append_as_is(builder, model);
}

/* A constant is stored once, before any load, so this is all that a load can find. */
static Node *note_global_store(Builder *builder, Node model)
{
    Global *global = model.global;
    const Node *value = model.inputs[0];
    if (global->ir->is_constant && !global->constant) {
        global->fact = value->fact;
        if (is_constant_node(value))
            global->constant = arena_copy(builder->world->arena, value, sizeof *value);
    }
    return append_as_is(builder, model);
}

static Node *fold_narrow(Builder *builder, Node model)
{
    Node *value = model.inputs[0];
    return value->fact.breed == model.fact.breed && is_present(builder, value)
               ? value
               : append_as_is(builder, model);
}

Node *build_node(Builder *builder, Node model)
{
    switch (model.op) {
    case OP_NARROW:
        return fold_narrow(builder, model);
    case OP_COMPUTE:
        return build_computation(builder, model);
    case OP_IS:
        if (model.inputs[0]->fact.breed)
            return build_constant(builder, model.inputs[0]->fact.breed == model.breed);
        break;
    case OP_LOAD:
    case OP_PEEK:
        return fold_load(builder, model);
    case OP_LOAD_GLOBAL:
        return fold_global_load(builder, model);
    case OP_STORE_GLOBAL:
        return note_global_store(builder, model);
    case OP_LOAD_FIELD:
    case OP_STORE_FIELD:
        return fold_field(builder, model);
    case OP_CLONE:
    case OP_DEEP_CLONE:
        return fold_clone(builder, model);
    case OP_CHECK:
        return fold_check(builder, model);
    case OP_CLASS:
        return fold_class(builder, model);
    case OP_CALL:
        return build_call(builder, model);
    case OP_CALL_CLOSURE:
    case OP_NEW:
    case OP_SEND:
        return build_dispatch(builder, model);
    case OP_SEND_MUTABLE:
        return build_mutable_send(builder, model);
    case OP_SEND_PARENT:
        return fold_parent_send(builder, model);
    case OP_CONSTANT:
    case OP_TEXT:
    case OP_LAYER:
    case OP_PARAMETER:
    case OP_PHI:
    case OP_GET:
    case OP_RECORD:
    case OP_ARRAY:
    case OP_LOAD_ELEMENT:
    case OP_LOOKUP:
    case OP_SET:
    case OP_STORE:
    case OP_STORE_ELEMENT:
    case OP_NEW_ARRAY:
    case OP_PRINT:
    case OP_OVERRIDE:
    case OP_EXTERNAL:

    case OP_JUMP:
    case OP_BRANCH:
    case OP_RETURN:
    case OP_FAIL:
        break;
    }
    return append_as_is(builder, model);
}
