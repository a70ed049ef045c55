/* Expressions. Each gives its own type, except that `if` and array literals wait for fit.c. */
#include "toilc/check/checker.h"

#include <string.h>

static const char *how_values_are_made(const Symbol *type)
{
    if (type->kind == SYMBOL_ARRAY)
        return "arrays are made by `[a, b]` and `newArray(T, length)`";
    if (type->entity.kind == ENTITY_BUILTIN && type->entity.type->kind != TYPE_OBJECT)
        return "a type is no conversion: those are `.toString()`, `.toReal()` and `.truncate()`";
    return "a type only describes values; objects are made by classes";
}

Node *symbol_node(Scope *scope, Symbol *symbol, Span span)
{
    const char *name = symbol->entity.name->text;
    symbol->is_used = true;
    Node *node = NULL;
    switch (symbol->kind) {
    case SYMBOL_VARIABLE:
        node = new_node(scope, NODE_VARIABLE, span, symbol_type(symbol, span));
        node->variable = symbol->variable;
        break;
    case SYMBOL_ROUTINE:
        node = new_node(scope, NODE_NAMED_ROUTINE, span, symbol_type(symbol, span));
        node->function = symbol->function;
        break;
    case SYMBOL_IMPORT:
        node = new_node(scope, NODE_IMPORT, span, symbol->entity.type);
        node->item = symbol->item;
        break;
    case SYMBOL_BUILTIN:
        add_help(error_at(scope, span, "the built-in `%s` can be called, but is not a value", name),
                 "write `%s(...)`", name);
        break;
    case SYMBOL_TYPE:
    case SYMBOL_TYPE_DEF:
    case SYMBOL_ARRAY:
        add_note(error_at(scope, span, "`%s` is a type, but a value is needed here", name), "%s",
                 how_values_are_made(symbol));
        break;
    }
    return node ? node : error_node(scope, span);
}

static Node *check_name(Scope *scope, const Expr *expr)
{
    Found found = resolve_name(scope, &expr->name, false);
    Identifier name = expr->name.name;
    if (found.symbol) {
        Node *reused = scope->reusing ? reused_routine(scope, found.symbol, expr->span) : NULL;
        return reused ? reused : symbol_node(scope, found.symbol, expr->span);
    }
    if (found.self && parent_named(found.self->written_in, name.name) == IR_NONE)
        return self_member(scope, found.self, name, expr->span);
    if (found.self)
        error_at(scope, expr->span,
                 "the parent's name `%s` can stand only before a method, as in `%s.m()`",
                 name.name->text, name.name->text);
    return error_node(scope, expr->span);
}

static Node *check_self(Scope *scope, Span span)
{
    if (scope->self)
        return variable_node(scope, span, scope->self->object);
    Diagnostic *error = error_at(scope, span, "there is no `self` here");
    add_note(error, "it belongs in a class's methods and initialisers, and in an `override`; a "
                    "class's parameters and parents are outside it");
    return error_node(scope, span);
}

static Node *check_array(Scope *scope, const Expr *expr)
{
    if (!expr->elements.count)
        return constant_node(scope, expr->span, TYPE_EMPTY_ARRAY, 0);
    Node *node = new_node(scope, NODE_ARRAY, expr->span, NULL);
    node->is_open = true;
    EACH (element, expr->elements)
        add_child(scope, node, check_open_value(scope, *element));
    return node;
}

static Node *check_if(Scope *scope, const Expr *expr)
{
    Node *node = new_node(scope, NODE_IF, expr->span, NULL);
    node->is_open = true;
    EACH (arm, expr->choice.arms) {
        add_child(scope, node, check_condition(scope, arm->condition));
        add_child(scope, node, check_open_value(scope, arm->value));
    }
    return add_child(scope, node, check_open_value(scope, expr->choice.otherwise));
}

static Node *check_new(Scope *scope, const Expr *expr)
{
    Node *class = check_value(scope, expr->operand);
    const Type *form = form_of(scope, class);
    if (form->kind == TYPE_CLASS)
        return operation_node(scope, IR_NEW, expr->span, instance_type(scope->types, form), class,
                              NULL);

    const Type *result = form->kind == TYPE_ROUTINE ? form->routine.result : NULL;
    if (result && (result->kind == TYPE_CLASS || result->kind == TYPE_NAMED))
        add_note(
            error_at(scope, class->span, "this class needs its arguments before `new` can use it"),
            "its parameters are `%s`", show_parameters(scope, form));
    else if (form->kind != TYPE_ERROR)
        error_at(scope, class->span, "`new` needs a class, but this is `%s`",
                 show(scope, class->type));
    return error_node(scope, expr->span);
}

static Node *check_index(Scope *scope, const Expr *expr)
{
    const Type *integer = basic_type(TYPE_INTEGER);
    Node *subject = check_value(scope, expr->index.subject);
    Node *index = check_against(scope, expr->index.index, integer, (Purpose){.phrase = "an index"});
    const Type *form = form_of(scope, subject);
    if (form->kind != TYPE_ARRAY && form->kind != TYPE_STRING) {
        if (form->kind != TYPE_ERROR)
            error_at(scope, subject->span,
                     "only an array or a String can be indexed, but this is `%s`",
                     show(scope, subject->type));
        return error_node(scope, expr->span);
    }
    Node *node =
        form->kind == TYPE_ARRAY
            ? operation_node(scope, IR_LOAD_ELEMENT, expr->span, form->element, subject, index)
            : operation_node(scope, IR_STRING_BYTE, expr->span, integer, subject, index);
    node->place = expr->index.subject->span.end;
    return node;
}

static Node *check_uncalled_member(Scope *scope, const Expr *expr)
{
    Node *node = check_member(scope, expr);
    if (node->kind != NODE_OPERATION)
        return node;
    const char *name = expr->member.name.name->text;
    add_help(
        error_at(scope, expr->member.name.span, "the built-in method `%s` must be called", name),
        "write `%s()`", name);
    return error_node(scope, expr->span);
}

static Node *check_form(Scope *scope, const Expr *expr)
{
    Span span = expr->span;
    switch (expr->kind) {
    case EXPR_INTEGER:
        return constant_node(scope, span, TYPE_INTEGER, (uint64_t)expr->integer);
    case EXPR_REAL: {
        Node *node = constant_node(scope, span, TYPE_REAL, 0);
        memcpy(&node->bits, &expr->real, sizeof node->bits);
        return node;
    }
    case EXPR_STRING: {
        Node *node = new_node(scope, NODE_TEXT, span, basic_type(TYPE_STRING));
        node->text = expr->string;
        return node;
    }
    case EXPR_BOOLEAN:
        return constant_node(scope, span, TYPE_BOOLEAN, expr->boolean);
    case EXPR_NIL:
        return constant_node(scope, span, TYPE_NIL, 0);
    case EXPR_SELF:
        return check_self(scope, span);
    case EXPR_NAME:
        return check_name(scope, expr);
    case EXPR_ARRAY:
        return check_array(scope, expr);
    case EXPR_ROUTINE:
        return check_routine_literal(scope, expr->routine, new_function(scope, NULL, span));
    case EXPR_CLASS:
        return check_class(scope, expr->class, NULL, NULL);
    case EXPR_NEW:
        return check_new(scope, expr);
    case EXPR_IF:
        return check_if(scope, expr);
    case EXPR_UNARY:
    case EXPR_BINARY:
        return check_operation(scope, expr);
    case EXPR_MEMBER:
        return check_uncalled_member(scope, expr);
    case EXPR_CALL:
        return check_call(scope, expr);
    case EXPR_INDEX:
        return check_index(scope, expr);
    case EXPR_SUPER:
        error_at(scope, span, "`super` can stand only before a method, as in `super.m()`");
        break;
    case EXPR_TYPE:
        error_at(scope, span, "this is a type, but a value is needed here");
        break;
    case EXPR_ERROR:
        break;
    }
    return error_node(scope, span);
}

Node *check_expr(Scope *scope, const Expr *expr)
{
    if (!enter_level(scope, expr->span))
        return error_node(scope, expr->span);
    Node *node = check_form(scope, expr);
    scope->checker->depth--;
    return node;
}

const Name *written_name(const Expr *expr)
{
    return expr->kind == EXPR_NAME     ? expr->name.name.name
           : expr->kind == EXPR_MEMBER ? expr->member.name.name
                                       : NULL;
}

Node *check_open_value(Scope *scope, const Expr *expr)
{
    Node *node = check_expr(scope, expr);
    if (node->type || node->is_open)
        return node;
    error_at(scope, expr->span, "%s is a procedure, so its call has no value",
             quoted_or(scope, written_name(expr->call.callee), "this"));
    return error_node(scope, expr->span);
}

Node *check_value(Scope *scope, const Expr *expr)
{
    return settle(scope, check_open_value(scope, expr));
}
