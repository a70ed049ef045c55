/* Operators. */
#include "toilc/check/checker.h"

typedef struct {
    const char *sign;
    IrOp on_integers, on_reals;
    bool is_comparison, is_reversed;
} OperatorInfo;

static const OperatorInfo operators[] = {
    [OPERATOR_OR] = {.sign = "or"},
    [OPERATOR_AND] = {.sign = "and"},
    [OPERATOR_NOT] = {.sign = "not"},
    [OPERATOR_EQUAL] = {"=", IR_EQUAL, IR_REAL_EQUAL, true, false},
    [OPERATOR_NOT_EQUAL] = {"!=", IR_NOT_EQUAL, IR_REAL_NOT_EQUAL, true, false},
    [OPERATOR_LESS] = {"<", IR_LESS, IR_REAL_LESS, true, false},
    [OPERATOR_LESS_EQUAL] = {"<=", IR_LESS_EQUAL, IR_REAL_LESS_EQUAL, true, false},
    [OPERATOR_GREATER] = {">", IR_LESS, IR_REAL_LESS, true, true},
    [OPERATOR_GREATER_EQUAL] = {">=", IR_LESS_EQUAL, IR_REAL_LESS_EQUAL, true, true},
    [OPERATOR_ADD] = {"+", IR_ADD, IR_REAL_ADD, false, false},
    [OPERATOR_SUBTRACT] = {"-", IR_SUBTRACT, IR_REAL_SUBTRACT, false, false},
    [OPERATOR_MULTIPLY] = {"*", IR_MULTIPLY, IR_REAL_MULTIPLY, false, false},
    [OPERATOR_DIVIDE] = {"/", IR_DIVIDE, IR_REAL_DIVIDE, false, false},
    [OPERATOR_MOD] = {.sign = "mod", .on_integers = IR_REMAINDER},
    [OPERATOR_NEGATE] = {"-", IR_NEGATE, IR_REAL_NEGATE, false, false},
};

static bool is_equality(Operator op)
{
    return op == OPERATOR_EQUAL || op == OPERATOR_NOT_EQUAL;
}

static Node *check_logic(Scope *scope, const Expr *expr)
{
    Operator op = expr->operation.op;
    const Type *boolean = basic_type(TYPE_BOOLEAN);
    Purpose purpose = {"an operand of `%s`", name_of(scope->types->names, operators[op].sign),
                       NULL};
    if (op == OPERATOR_NOT)
        return operation_node(scope, IR_NOT, expr->span, boolean,
                              check_against(scope, expr->operation.right, boolean, purpose), NULL);

    Node *node = new_node(scope, NODE_IF, expr->span, boolean);
    add_child(scope, node, check_against(scope, expr->operation.left, boolean, purpose));
    Node *right = check_against(scope, expr->operation.right, boolean, purpose);
    Node *decided = constant_node(scope, expr->span, TYPE_BOOLEAN, op == OPERATOR_OR);
    add_child(scope, node, op == OPERATOR_AND ? right : decided);
    return add_child(scope, node, op == OPERATOR_AND ? decided : right);
}

static Node *check_negation(Scope *scope, const Expr *expr)
{
    Node *operand = check_value(scope, expr->operation.right);
    TypeKind kind = form_of(scope, operand)->kind;
    if (kind == TYPE_NEVER || kind == TYPE_ERROR)
        return operand;
    if (kind != TYPE_INTEGER && kind != TYPE_REAL) {
        error_at(scope, operand->span, "`-` needs an Integer or a Real, but this is `%s`",
                 show(scope, operand->type));
        return error_node(scope, expr->span);
    }
    if (operand->kind == NODE_CONSTANT)
        return constant_node(scope, expr->span, kind,
                             kind == TYPE_REAL ? operand->bits ^ (uint64_t)1 << 63
                                               : -operand->bits);
    return operation_node(scope, kind == TYPE_REAL ? IR_REAL_NEGATE : IR_NEGATE, expr->span,
                          basic_type(kind), operand, NULL);
}

static Node *apply(Scope *scope, const Expr *expr, TypeKind kind, Node *left, Node *right)
{
    const OperatorInfo *info = &operators[expr->operation.op];
    Node *node =
        operation_node(scope, kind == TYPE_REAL ? info->on_reals : info->on_integers, expr->span,
                       basic_type(info->is_comparison ? TYPE_BOOLEAN : kind), left, right);
    node->operation.is_reversed = info->is_reversed;
    node->place = expr->operation.op_span.start;
    return node;
}

static Node *apply_to_strings(Scope *scope, const Expr *expr, Node *left, Node *right)
{
    Operator op = expr->operation.op;
    Span span = expr->span;
    if (op == OPERATOR_ADD)
        return operation_node(scope, IR_CONCATENATE, span, basic_type(TYPE_STRING), left, right);
    if (is_equality(op)) {
        const Type *boolean = basic_type(TYPE_BOOLEAN);
        Node *equal = operation_node(scope, IR_STRING_EQUAL, span, boolean, left, right);
        return op == OPERATOR_EQUAL ? equal
                                    : operation_node(scope, IR_NOT, span, boolean, equal, NULL);
    }
    Node *order =
        operation_node(scope, IR_STRING_COMPARE, span, basic_type(TYPE_INTEGER), left, right);
    return apply(scope, expr, TYPE_INTEGER, order, constant_node(scope, span, TYPE_INTEGER, 0));
}

static bool is_reference(const Scope *scope, const Type *form)
{
    return form->kind == TYPE_NIL || is_object_like(scope->types, form);
}

static bool have_identity(const Scope *scope, const Type *left, const Type *right)
{
    if (is_reference(scope, left) && is_reference(scope, right))
        return true;
    if (left->kind == TYPE_EMPTY_ARRAY || right->kind == TYPE_EMPTY_ARRAY)
        return left->kind == right->kind || left->kind == TYPE_ARRAY || right->kind == TYPE_ARRAY;
    return left->kind == TYPE_ARRAY && is_equal(scope->types, left, right);
}

static const char *operands_wanted(Operator op)
{
    if (is_equality(op))
        return "two Integers, Reals, Booleans, Strings, objects, or arrays of one type";
    if (op == OPERATOR_MOD)
        return "two Integers";
    return op == OPERATOR_ADD || operators[op].is_comparison
               ? "two Integers, two Reals or two Strings"
               : "two Integers or two Reals";
}

static void report_operands(Scope *scope, const Expr *expr, const Node *left, const Node *right)
{
    Operator op = expr->operation.op;
    Diagnostic *error =
        error_at(scope, expr->operation.op_span, "`%s` cannot be applied to `%s` and `%s`",
                 operators[op].sign, show(scope, left->type), show(scope, right->type));
    add_note(error, "it needs %s", operands_wanted(op));

    unsigned kinds = 1U << form_of(scope, left)->kind | 1U << form_of(scope, right)->kind;
    unsigned numbers = 1U << TYPE_INTEGER | 1U << TYPE_REAL;
    if (kinds == numbers)
        add_help(error, "nothing is converted for you: use `.toReal()`, or write `1.0` for `1`");
    else if (op == OPERATOR_ADD && kinds & 1U << TYPE_STRING &&
             kinds & (numbers | 1U << TYPE_BOOLEAN))
        add_help(error,
                 "convert it with `.toString()`; `print` and `println` also take several values");
    else if (kinds & 1U << TYPE_ROUTINE && kinds != 1U << TYPE_ROUTINE)
        add_help(error, "one side is a routine; to use its result, call it with `(...)`");
    else if (is_equality(op) && kinds & 1U << TYPE_VARIABLE)
        add_help(error, "a type parameter with no bound may be any type; give it one, or pass a "
                        "routine that compares");
}

static Node *check_binary(Scope *scope, const Expr *expr)
{
    Operator op = expr->operation.op;
    Node *left = check_value(scope, expr->operation.left);
    Node *right = check_value(scope, expr->operation.right);
    const Type *first = form_of(scope, left), *second = form_of(scope, right);
    if (first->kind == TYPE_ERROR || second->kind == TYPE_ERROR)
        return error_node(scope, expr->span);

    /* `fail(...)` stands for whatever the other side is. */
    if (first->kind == TYPE_NEVER)
        first = second->kind == TYPE_NEVER ? basic_type(TYPE_INTEGER) : second;
    if (second->kind == TYPE_NEVER)
        second = first;

    TypeKind kind = first->kind == second->kind ? first->kind : TYPE_ERROR;
    if (kind == TYPE_INTEGER || (kind == TYPE_REAL && op != OPERATOR_MOD))
        return apply(scope, expr, kind, left, right);
    if (kind == TYPE_STRING && (op == OPERATOR_ADD || operators[op].is_comparison))
        return apply_to_strings(scope, expr, left, right);
    if (is_equality(op) && (kind == TYPE_BOOLEAN || have_identity(scope, first, second)))
        return apply(scope, expr, TYPE_INTEGER, left, right);
    report_operands(scope, expr, left, right);
    return error_node(scope, expr->span);
}

Node *check_operation(Scope *scope, const Expr *expr)
{
    Operator op = expr->operation.op;
    if (op == OPERATOR_AND || op == OPERATOR_OR || op == OPERATOR_NOT)
        return check_logic(scope, expr);
    return op == OPERATOR_NEGATE ? check_negation(scope, expr) : check_binary(scope, expr);
}
