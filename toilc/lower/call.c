/* Lowering calls, in two halves: choosing what to run, and running it.
 *
 * The arguments are evaluated between the two. A method that is not called at once is a closure
 * around the second half. */
#include "toilc/lower/lowering.h"

static bool is_clone(const Builder *builder, const Node *callee)
{
    const TypeStore *types = builder->lowering->types;
    return callee->kind == NODE_METHOD &&
           (callee->member.name == types->clone || callee->member.name == types->deep_clone);
}

static uint32_t index_of(const Builder *builder, const void *function_or_class)
{
    return frame_of(builder->lowering, function_or_class)->index;
}

/* The words that the second half needs. */
static IrRegisters choose(Builder *builder, const Node *callee)
{
    IrRegisters held = {0};
    if (callee->kind == NODE_NAMED_ROUTINE || callee->kind == NODE_ROUTINE) {
        push_captures(builder, frame_of(builder->lowering, callee->function), &held);
        return held;
    }
    if (callee->kind != NODE_METHOD && callee->kind != NODE_PARENT_METHOD &&
        callee->kind != NODE_PRIVATE_METHOD) {
        PUSH(builder->arena, &held, lower_value(builder, callee));
        return held;
    }

    held = lower_children(builder, callee, 0);
    set_place(builder, callee);
    IrInstruction choice = {IR_LOOKUP, .operands = held, .name = callee->member.name};
    if (callee->kind == NODE_PRIVATE_METHOD && callee->member.index != IR_NONE)
        choice = (IrInstruction){IR_LOAD_FIELD, .operands = held,
                                 .index = index_of(builder, callee->member.class),
                                 .member = callee->member.index};
    else if (callee->kind != NODE_METHOD || is_clone(builder, callee))
        return held;
    IrRegister method = emit_value(builder, IR_WORD, choice);
    PUSH(builder->arena, &held, method);
    return held;
}

static IrRegisters joined(Builder *builder, IrRegisters first, IrRegisters second)
{
    IrRegisters all = {NEW_ARRAY(builder->arena, IrRegister, first.count + second.count), 0,
                       first.count + second.count};
    EACH (operand, first)
        all.items[all.count++] = *operand;
    EACH (operand, second)
        all.items[all.count++] = *operand;
    return all;
}

static void run_private(Builder *builder, const Node *callee, IrRegisters held,
                        IrRegisters arguments, IrRegister result)
{
    IrRegister self = held.items[0], layer = held.items[1];
    IrRegisters with_self = joined(builder, OPERANDS(self), arguments);
    IrInstruction original = {IR_CALL, .operands = joined(builder, with_self, OPERANDS(layer)),
                              .index = index_of(builder, callee->member.function)};
    if (callee->member.index == IR_NONE) {
        emit_into(builder, result, original);
        return;
    }
    IrRegister override = held.items[2];
    Label overridden = new_label(builder), unchanged = new_label(builder),
          done = new_label(builder);
    emit_branch(builder, override, overridden, unchanged);
    place_label(builder, overridden);
    emit_into(builder, result,
              (IrInstruction){IR_CALL_CLOSURE,
                              .operands = joined(builder, OPERANDS(override), with_self)});
    emit_jump(builder, done);
    place_label(builder, unchanged);
    emit_into(builder, result, original);
    place_label(builder, done);
}

static void run(Builder *builder, const Node *callee, IrRegisters held, IrRegisters arguments,
                IrRegister result)
{
    IrInstruction call = {IR_CALL_CLOSURE, .operands = joined(builder, held, arguments)};
    if (callee->kind == NODE_PRIVATE_METHOD) {
        run_private(builder, callee, held, arguments, result);
        return;
    }
    if (callee->kind == NODE_NAMED_ROUTINE || callee->kind == NODE_ROUTINE) {
        call = (IrInstruction){IR_CALL, .operands = joined(builder, arguments, held),
                               .index = index_of(builder, callee->function)};
    } else if (is_clone(builder, callee)) {
        call.op = callee->member.name == builder->lowering->types->clone ? IR_CLONE : IR_DEEP_CLONE;
        result = result == IR_NONE ? new_register(builder, IR_WORD) : result;
    } else if (callee->kind == NODE_METHOD) {
        call = (IrInstruction){
            IR_SEND, .operands = joined(builder, OPERANDS(held.items[1], held.items[0]), arguments),
            .name = callee->member.name};
    } else if (callee->kind == NODE_PARENT_METHOD) {
        call = (IrInstruction){IR_SEND_PARENT, .operands = call.operands,
                               .index = index_of(builder, callee->member.class),
                               .member = callee->member.index, .name = callee->member.name};
    }
    emit_into(builder, result, call);
}

void lower_call(Builder *builder, const Node *node, IrRegister result)
{
    const Node *callee = node->children.items[0];
    IrRegisters held = choose(builder, callee);
    IrRegisters arguments = lower_children(builder, node, 1);
    set_place(builder, node);
    run(builder, callee, held, arguments, result);
}

/* The function of a bound method, whose captures are what `choose` gave. */
static uint32_t make_runner(Lowering *lowering, const Node *callee, uint32_t held_count)
{
    /* Type parameters have no kind of their own, so a generic routine's parts are plain words. */
    const Type *type = type_expand(lowering->types, callee->type);
    const Type *word = basic_type(TYPE_NEVER), *result = type->routine.result;
    Builder builder = begin_function(lowering, callee->member.name, callee->span,
                                     result && result->dangling ? word : result);
    IrRegisters arguments = {0}, held = {0};
    EACH (parameter, type->routine.parameters)
        if (parameter->kind == PARAMETER_VALUE)
            PUSH(builder.arena, &arguments,
                 new_register(
                     &builder,
                     kind_of(lowering, parameter->type->dangling ? word : parameter->type)));
    for (uint32_t i = 0; i < held_count; i++)
        PUSH(builder.arena, &held, new_register(&builder, IR_WORD));
    builder.function.parameter_count = arguments.count;
    builder.function.capture_count = held.count;

    IrRegister value = result ? new_register(&builder, builder.function.result) : IR_NONE;
    run(&builder, callee, held, arguments, value);
    if (result)
        emit(&builder, (IrInstruction){IR_RETURN, .operands = OPERANDS(value)});
    uint32_t index = reserve_function(lowering);
    finish_function(&builder, index);
    return index;
}

IrRegister lower_bound_method(Builder *builder, const Node *node)
{
    IrRegisters held = choose(builder, node);
    if (is_clone(builder, node))
        emit_check(builder, held.items[0],
                   arena_printf(builder->arena, "`%s` sent to nil", node->member.name->text));
    return emit_value(builder, IR_WORD,
                      (IrInstruction){IR_CLOSURE, .operands = held,
                                      .index = make_runner(builder->lowering, node, held.count)});
}
