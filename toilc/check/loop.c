/* Loops. */
#include "toilc/check/checker.h"

static Scope *loop_scope(Scope *outer)
{
    Scope *scope = inner_scope(outer);
    scope->is_in_loop = true;
    return scope;
}

static Node *check_for_body(Scope *outer, const Stmt *stmt, const Type *type, Variable **variable)
{
    Scope *scope = loop_scope(outer);
    *variable = declare_variable(scope, ENTITY_CONSTANT, stmt->iteration.variable, type)->variable;
    return check_block(scope, &stmt->iteration.body);
}

Node *check_while(Scope *scope, const Stmt *stmt)
{
    Node *node = new_node(scope, NODE_WHILE, stmt->span, NULL);
    add_child(scope, node, check_condition(scope, stmt->loop.condition));
    return add_child(scope, node, check_block(loop_scope(scope), &stmt->loop.body));
}

Node *check_for_range(Scope *scope, const Stmt *stmt)
{
    const Type *integer = basic_type(TYPE_INTEGER);
    Purpose bound = {.phrase = "a bound of a `for` loop"},
            step = {.phrase = "the step of a `for` loop"};
    Node *node = new_node(scope, NODE_FOR_RANGE, stmt->span, NULL);
    add_child(scope, node, check_against(scope, stmt->iteration.first, integer, bound));
    add_child(scope, node, check_against(scope, stmt->iteration.last, integer, bound));
    add_child(scope, node,
              stmt->iteration.step ? check_against(scope, stmt->iteration.step, integer, step)
                                   : constant_node(scope, stmt->span, TYPE_INTEGER, 1));
    return add_child(scope, node, check_for_body(scope, stmt, integer, &node->variable));
}

/* One of the calls that `for ... in` makes. `key` tells it from the others, for `reuses`. */
static Node *call_for_loop(Scope *scope, Node *receiver, const char *method, const void *key)
{
    Span span = receiver->span;
    Identifier name = {name_of(scope->types->names, method), {span.source, span.start, span.start}};
    name = reused_member(scope, key, receiver->type, name);
    const Type *view = receiver_of(scope->types, receiver->type).view;
    if (!type_is_unknown(scope->types, receiver->type) &&
        (!view || !find_member(view, name.name))) {
        Diagnostic *error =
            error_at(scope, span, "`for` cannot go through this: `%s` has no method `%s`",
                     show(scope, receiver->type), name.name->text);
        add_note(error, "it takes an array, or an object whose `iterator()` gives one with "
                        "`hasNext(): Boolean` and `next()`");
        if (form_of(scope, receiver)->kind == TYPE_INTEGER)
            add_help(error, "to count, write `for i := 1 to n do`");
        else if (form_of(scope, receiver)->kind == TYPE_STRING)
            add_help(error, "its bytes are `s[i]`, in `for i := 0 to s.length() - 1 do`");
        return error_node(scope, span);
    }
    Node *callee = send_to(scope, receiver, name, span);
    const Type *form = form_of(scope, callee);
    if (form->kind == TYPE_ROUTINE && form->routine.result && !form->routine.parameters.count)
        return add_child(scope, new_node(scope, NODE_CALL, span, form->routine.result), callee);
    if (form->kind != TYPE_ERROR)
        error_at(scope, span,
                 "`for` needs `%s` to be a function with no parameters, but it is `%s`",
                 name.name->text, show(scope, callee->type));
    return error_node(scope, span);
}

static Node *pair_node(Scope *scope, NodeKind kind, Span span, Node *first, Node *second)
{
    return add_child(scope, add_child(scope, new_node(scope, kind, span, NULL), first), second);
}

/* const i = e.iterator(); while i.hasNext() do const x = i.next(); body end */
static Node *check_for_iterator(Scope *scope, const Stmt *stmt, Node *subject)
{
    Span span = subject->span;
    Node *start = call_for_loop(scope, subject, "iterator", &stmt->iteration.first);
    Variable *iterator = new_local(scope, "iterator", start->type);
    Node *more = call_for_loop(scope, variable_node(scope, span, iterator), "hasNext",
                               &stmt->iteration.last);
    Node *next =
        call_for_loop(scope, variable_node(scope, span, iterator), "next", &stmt->iteration.step);
    fit(scope, more, basic_type(TYPE_BOOLEAN),
        (Purpose){.phrase = "the result of the iterator's `hasNext`"});

    Variable *element = NULL;
    Node *body = check_for_body(scope, stmt, next->type, &element);
    Node *pass =
        pair_node(scope, NODE_BLOCK, stmt->span, declare_node(scope, span, element, next), body);
    Node *loop = pair_node(scope, NODE_WHILE, stmt->span, more, pass);
    return pair_node(scope, NODE_BLOCK, stmt->span, declare_node(scope, span, iterator, start),
                     loop);
}

Node *check_for_in(Scope *scope, const Stmt *stmt)
{
    Node *subject = check_value(scope, stmt->iteration.first);
    const Type *form = form_of(scope, subject);
    if (form->kind != TYPE_ARRAY)
        return check_for_iterator(scope, stmt, subject);
    Node *node = add_child(scope, new_node(scope, NODE_FOR_ARRAY, stmt->span, NULL), subject);
    return add_child(scope, node, check_for_body(scope, stmt, form->element, &node->variable));
}
