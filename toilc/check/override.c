/* `override o.m with z = e := routine`: replacing a method of one object.
 *
 * The object's exact type is unknown, and the new method also runs in its clones, so everything
 * after `o.m` is checked for any MyType that matches what is known. */
#include "toilc/check/checker.h"

typedef struct {
    Node *object;
    Identifier name;
    const Type *matched;
    const Member *member; /* NULL after an error */
    uint32_t slot;        /* the field of a private method, or IR_NONE */
} Target;

static void find_own_member(Scope *scope, Target *target)
{
    const ClassInfo *class = scope->self->class;
    if (is_reused_self(scope, scope->self))
        target->name = reused_member(scope, NULL, NULL, target->name);
    index_selection(scope, target->name.span, NULL, scope->self, NULL);
    const OwnMember *own = map_get(&class->own_by_name, target->name.name);
    target->member = class_member(class, target->name.name);
    target->slot = own ? own->field : IR_NONE;
}

static Target check_target(Scope *scope, const Expr *expr)
{
    Target target = {check_value(scope, expr->member.receiver), expr->member.name, .slot = IR_NONE};
    const Type *type = target.object->type;
    Receiver receiver = receiver_of(scope->types, type);
    target.matched = receiver.view ? receiver.matched : basic_type(TYPE_ERROR);
    if (expr->member.receiver->kind == EXPR_SELF && scope->self && scope->self->class) {
        find_own_member(scope, &target);
    } else {
        target.name = reused_member(scope, expr, type, target.name);
        target.member = receiver.view ? find_member(receiver.view, target.name.name) : NULL;
        index_selection(scope, target.name.span, type, NULL, NULL);
    }

    Identifier name = target.name;
    if (target.member && target.member->mode != MODE_PLAIN)
        return target;
    if (target.member && target.member->role == ROLE_VARIABLE) {
        add_help(error_at(scope, name.span, "`%s` is an instance variable, not a method",
                          name.name->text),
                 "assign to it, with `%s := ...`", name.name->text);
    } else if (target.member || is_clone_name(scope, name.name)) {
        Diagnostic *error = error_at(scope, name.span,
                                     "`%s` cannot be overridden, since it is not `mutable` in `%s`",
                                     name.name->text, show(scope, type));
        note_declaration(error, name.name, target.member ? target.member->origin : NULL);
    } else if (receiver.view && name.name->length) {
        report_no_member(scope, target.object, receiver.view, name);
    } else if (!receiver.view && !type_is_unknown(scope->types, receiver.self)) {
        error_at(scope, target.object->span, "`override` needs an object, but this is `%s`",
                 show(scope, type));
    }
    target.member = NULL;
    return target;
}

static Scope *rebind_self(Scope *outer, Variable *object)
{
    Scope *scope = inner_scope(outer);
    scope->my_type = object->type;
    scope->self = arena_copy(scope->arena, &(Self){.object = object}, sizeof(Self));
    return scope;
}

static Node *require_object(Scope *scope, Variable *object, Identifier name)
{
    Span span = name.span;
    Node *node = new_node(scope, NODE_ASSERT, span, NULL);
    node->text =
        bytes_of(arena_printf(scope->arena, "cannot override `%s` of nil", name.name->text));
    return add_child(scope, node,
                     operation_node(scope, IR_NOT_EQUAL, span, basic_type(TYPE_BOOLEAN),
                                    variable_node(scope, span, object),
                                    constant_node(scope, span, TYPE_NIL, 0)));
}

/* Adds the `with` values to `block`, and gives the scope that holds them. */
static Scope *check_with_values(Scope *outer, const Stmt *stmt, Variable *object, Node *block)
{
    Scope *computing = rebind_self(outer, object), *scope = inner_scope(outer);
    EACH (with, stmt->override.with) {
        Node *value = check_value(computing, with->value);
        const Type *type = inferred_type(computing, with->name.name, value);
        Variable *variable = declare_variable(scope, ENTITY_CONSTANT, with->name, type)->variable;
        add_child(scope, block, declare_node(scope, with->name.span, variable, value));
    }
    return scope;
}

static Node *check_replacement(Scope *outer, const Routine *routine, const Target *target,
                               const Type *my_type)
{
    Function *function = new_function(outer, target->name.name, routine->span);
    Variable *receiver = new_local(outer, "self", my_type);
    receiver->owner = function;
    PUSH(outer->arena, &function->parameters, receiver);

    Scope *scope = rebind_self(outer, receiver);
    Node *node = check_routine_literal(scope, routine, function);
    if (!target->member)
        return node;
    const Type *type = member_type(scope->types, target->member, my_type);
    index_entity(scope, target->name.span, member_entity(target->member, type), false);
    return fit(scope, node, type, (Purpose){"the new `%s`", target->name.name, NULL});
}

Node *check_override(Scope *scope, const Stmt *stmt)
{
    const Expr *expr = stmt->override.target;
    Span span = stmt->span;
    if (expr->kind != EXPR_MEMBER) {
        if (expr->kind != EXPR_ERROR)
            error_at(scope, expr->span,
                     "`override` needs an object and a method, as in `override self.m`");
        return error_node(scope, span);
    }
    Target target = check_target(scope, expr);
    const Type *my_type = new_variable(
        scope->types, (Parameter){PARAMETER_MATCHING, scope->types->my_type, target.matched});
    Variable *object = new_local(scope, "self", my_type);

    Node *block = new_node(scope, NODE_BLOCK, span, NULL);
    add_child(scope, block, declare_node(scope, span, object, target.object));
    add_child(scope, block, require_object(scope, object, target.name));
    Scope *inner = check_with_values(scope, stmt, object, block);
    Node *routine = check_replacement(inner, stmt->override.routine, &target, my_type);

    bool is_private = target.member && target.slot != IR_NONE;
    Node *change = new_node(scope, is_private ? NODE_ASSIGN : NODE_OVERRIDE, span, NULL);
    change->member.name = target.name.name;
    add_child(scope, change,
              is_private ? field_node(scope, scope->self, target.slot, span)
                         : variable_node(scope, span, object));
    return add_child(scope, block, add_child(scope, change, routine));
}
