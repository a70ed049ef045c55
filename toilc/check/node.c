/* Making nodes of the typed tree. */
#include "toilc/check/checker.h"

Node *new_node(const Scope *scope, NodeKind kind, Span span, const Type *type)
{
    Node *node = NEW(scope->arena, Node);
    node->kind = kind;
    node->type = type;
    node->span = span;
    node->place = span.start;
    return node;
}

Node *add_child(const Scope *scope, Node *parent, Node *child)
{
    PUSH(scope->arena, &parent->children, child);
    return parent;
}

Node *error_node(const Scope *scope, Span span)
{
    Node *node = new_node(scope, NODE_ERROR, span, basic_type(TYPE_ERROR));
    if (!scope->failed && !scope->checker->first_error)
        scope->checker->first_error = node;
    return node;
}

Node *constant_node(const Scope *scope, Span span, TypeKind kind, uint64_t bits)
{
    Node *node = new_node(scope, NODE_CONSTANT, span, basic_type(kind));
    node->bits = bits;
    return node;
}

Node *variable_node(const Scope *scope, Span span, Variable *variable)
{
    Node *node = new_node(scope, NODE_VARIABLE, span, variable->type);
    node->variable = variable;
    return node;
}

Node *declare_node(const Scope *scope, Span span, Variable *variable, Node *value)
{
    Node *node = new_node(scope, NODE_DECLARE, span, NULL);
    node->variable = variable;
    return value ? add_child(scope, node, value) : node;
}

Node *operation_node(const Scope *scope, IrOp op, Span span, const Type *type, Node *first,
                     Node *second)
{
    Node *node = add_child(scope, new_node(scope, NODE_OPERATION, span, type), first);
    node->operation.op = op;
    return second ? add_child(scope, node, second) : node;
}

const Type *form_of(const Scope *scope, const Node *node)
{
    return type_expand(scope->types, node->type);
}
