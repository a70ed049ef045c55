/* Folding arithmetic. The C compiler does far more; this finds the constants that it cannot, which
 * are those in globals, and the branches that would otherwise count against inlining. */
#include "toild/optimise/builder.h"

static bool fold_integers(IrOp operation, uint64_t left, uint64_t right, uint64_t *result)
{
    bool can_divide = (int64_t)right > 0;
    if (operation == IR_ADD || operation == IR_SUBTRACT)
        *result = operation == IR_ADD ? left + right : left - right;
    else if (operation == IR_MULTIPLY)
        *result = left * right;
    else if (operation == IR_DIVIDE && can_divide)
        *result = (uint64_t)((int64_t)left / (int64_t)right);
    else if (operation == IR_REMAINDER && can_divide)
        *result = (uint64_t)((int64_t)left % (int64_t)right);
    else if (operation == IR_NEGATE || operation == IR_NOT)
        *result = operation == IR_NEGATE ? -left : left == 0;
    else if (operation == IR_EQUAL || operation == IR_NOT_EQUAL)
        *result = (left == right) == (operation == IR_EQUAL);
    else if (operation == IR_LESS)
        *result = (int64_t)left < (int64_t)right;
    else if (operation == IR_LESS_EQUAL)
        *result = (int64_t)left <= (int64_t)right;
    else if (operation == IR_BELOW)
        *result = left < right;
    else
        return false;
    return true;
}

typedef union {
    uint64_t bits;
    double real;
} Real;

static bool fold_reals(IrOp operation, Real left, Real right, Real *result)
{
    if (operation == IR_REAL_ADD)
        result->real = left.real + right.real;
    else if (operation == IR_REAL_SUBTRACT)
        result->real = left.real - right.real;
    else if (operation == IR_REAL_MULTIPLY)
        result->real = left.real * right.real;
    else if (operation == IR_REAL_DIVIDE && right.real != 0)
        result->real = left.real / right.real;
    else if (operation == IR_REAL_NEGATE)
        result->real = -left.real;
    else if (operation == IR_TO_REAL)
        result->real = (double)(int64_t)left.bits;
    else
        return false;
    return true;
}

Node *build_computation(Builder *builder, Node model)
{
    if (model.count == 0)
        return append_as_is(builder, model);
    const Node *left = model.inputs[0];
    const Node *right = model.inputs[model.count - 1];
    Real result;
    if (left->op == OP_CONSTANT && right->op == OP_CONSTANT &&
        (fold_integers(model.operation, left->bits, right->bits, &result.bits) ||
         fold_reals(model.operation, (Real){left->bits}, (Real){right->bits}, &result)))
        return append_as_is(builder,
                            (Node){.op = OP_CONSTANT, .kind = model.kind, .bits = result.bits});
    if (is_zero_test(&model) && is_present(builder, is_zero_node(left) ? right : left))
        return build_constant(builder, model.operation == IR_NOT_EQUAL);
    if (model.operation == IR_STRING_LENGTH && left->op == OP_TEXT)
        return build_constant(builder, left->name->length);
    return append_as_is(builder, model);
}
