/* Calls, with their type arguments written or left out. */
#include "toilc/check/checker.h"

typedef struct {
    Scope *scope;
    const Expr *expr;
    const Name *name; /* of the callee, or NULL */
    const Type *routine;
    const Type **types; /* the type arguments, at their parameters' places */
    Node *node;
} Call;

static bool looks_like_type(Scope *scope, const Expr *expr)
{
    const Expr *head = expr->kind == EXPR_CALL ? expr->call.callee : expr;
    if (head->kind != EXPR_NAME)
        return expr->kind == EXPR_TYPE;
    if (!head->name.qualifier.name) {
        const Symbol *symbol = look_up(scope, head->name.name, false).symbol;
        return symbol && is_type_symbol(symbol);
    }
    const Import *import = find_import(scope, head->name.qualifier.name);
    const Item *item = import && import->signature
                           ? signature_item(import->signature, head->name.name.name)
                           : NULL;
    return item && item->kind == ITEM_TYPE;
}

Node *abandon_call(Scope *scope, const Expr *call)
{
    EACH (argument, call->call.arguments) {
        if (looks_like_type(scope, *argument))
            resolve_type_argument(scope, *argument);
        else
            check_open_value(scope, *argument);
    }
    return error_node(scope, call->span);
}

static Parameter parameter_at(const Call *call, uint32_t index)
{
    Parameter parameter = call->routine->routine.parameters.items[index];
    parameter.type = routine_part(call->scope->types, call->routine, parameter.type, call->types);
    return parameter;
}

static void pass_value(Call *call, uint32_t index, Node *value)
{
    Parameter parameter = parameter_at(call, index);
    Purpose purpose = {"this argument", NULL, NULL};
    if (parameter.name)
        purpose = (Purpose){call->name ? "the argument `%s` of `%s`" : "the argument `%s`",
                            parameter.name, call->name};
    else if (call->name)
        purpose = (Purpose){"this argument of `%s`", call->name, NULL};
    add_child(call->scope, call->node, fit(call->scope, value, parameter.type, purpose));
}

static void pass_all(Call *call)
{
    Scope *scope = call->scope;
    for (uint32_t i = 0; i < call->expr->call.arguments.count; i++) {
        const Expr *argument = call->expr->call.arguments.items[i];
        if (call->routine->routine.parameters.items[i].kind == PARAMETER_VALUE) {
            pass_value(call, i, check_open_value(scope, argument));
        } else {
            call->types[i] = resolve_type_argument(scope, argument);
            require_satisfies(scope, argument->span, call->types[i], parameter_at(call, i),
                              call->name);
        }
    }
}

static void report_undetermined(const Call *call, Parameter parameter, Nodes values)
{
    EACH (value, values)
        if ((*value)->type && (*value)->type->has_error)
            return;
    Diagnostic *error = error_at(call->scope, call->expr->span,
                                 "no argument of this call determines its type parameter `%s`",
                                 parameter.name ? parameter.name->text : "T");
    add_help(error, "write the type arguments out: the parameters are `%s`",
             show_parameters(call->scope, call->routine));
}

static void pass_values_only(Call *call)
{
    Scope *scope = call->scope;
    Nodes values = {0};
    EACH (argument, call->expr->call.arguments)
        PUSH(scope->arena, &values, check_open_value(scope, *argument));

    call->types = infer_type_arguments(scope, call->routine, values);
    Parameters parameters = call->routine->routine.parameters;
    for (uint32_t i = 0, passed = 0; i < parameters.count; i++) {
        if (parameters.items[i].kind == PARAMETER_VALUE) {
            if (passed < values.count)
                pass_value(call, i, values.items[passed++]);
        } else if (call->types[i]) {
            require_satisfies(scope, call->expr->span, call->types[i], parameter_at(call, i),
                              call->name);
        } else {
            report_undetermined(call, parameters.items[i], values);
            call->types[i] = basic_type(TYPE_ERROR);
        }
    }
}

static void report_count(const Call *call, uint32_t value_count)
{
    Scope *scope = call->scope;
    uint32_t count = call->routine->routine.parameters.count;
    const char *or_fewer =
        value_count == count
            ? ""
            : arena_printf(scope->arena, " (or %u, without the types)", value_count);
    Diagnostic *error =
        error_at(scope, call->expr->span, "%s takes %u argument%s%s, but is given %u",
                 quoted_or(scope, call->name, "this routine"), count, plural(count), or_fewer,
                 call->expr->call.arguments.count);
    if (count)
        add_note(error, "its parameters are `%s`", show_parameters(scope, call->routine));
}

static void report_not_callable(Scope *scope, const Node *callee, const Name *name)
{
    if (form_of(scope, callee)->kind == TYPE_CLASS) {
        Diagnostic *error =
            error_at(scope, callee->span, "this class has no parameters, so it cannot be called");
        add_help(error, "make an object with `new %s`, with no parentheses",
                 name ? name->text : "C");
        return;
    }
    Diagnostic *error =
        error_at(scope, callee->span, "only a routine can be called, but this is `%s`",
                 show(scope, callee->type));
    if (form_of(scope, callee)->kind == TYPE_ARRAY)
        add_help(error, "an element is written `a[i]`");
}

static Node *call_routine(Scope *scope, const Expr *expr, Node *callee)
{
    Call call = {scope, expr, written_name(expr->call.callee), form_of(scope, callee), NULL, NULL};
    if (call.routine->kind != TYPE_ROUTINE) {
        if (call.routine->kind != TYPE_ERROR)
            report_not_callable(scope, callee, call.name);
        return abandon_call(scope, expr);
    }
    Parameters parameters = call.routine->routine.parameters;
    uint32_t given = expr->call.arguments.count, value_count = 0;
    EACH (parameter, parameters)
        value_count += parameter->kind == PARAMETER_VALUE;
    if (given != parameters.count && given != value_count) {
        report_count(&call, value_count);
        return abandon_call(scope, expr);
    }

    call.node = add_child(scope, new_node(scope, NODE_CALL, expr->span, NULL), callee);
    call.node->place = callee->place;
    if (given < parameters.count) {
        pass_values_only(&call);
    } else {
        call.types = NEW_ARRAY(scope->arena, const Type *, given);
        pass_all(&call);
    }
    call.node->type =
        routine_part(scope->types, call.routine, call.routine->routine.result, call.types);
    return call.node;
}

Node *check_call(Scope *scope, const Expr *expr)
{
    const Expr *callee = expr->call.callee;
    if (callee->kind == EXPR_NAME && !callee->name.qualifier.name) {
        const Symbol *symbol = look_up(scope, callee->name.name, false).symbol;
        if (symbol && symbol->kind == SYMBOL_BUILTIN) {
            index_symbol(scope, callee->span, symbol, false);
            return check_builtin_call(scope, symbol->builtin, expr);
        }
    }
    if (callee->kind != EXPR_MEMBER)
        return call_routine(scope, expr, check_value(scope, callee));

    Node *method = check_member(scope, callee);
    if (method->kind != NODE_OPERATION)
        return call_routine(scope, expr, method);
    if (expr->call.arguments.count) {
        error_at(scope, expr->span, "`%s` takes no arguments", callee->member.name.name->text);
        return abandon_call(scope, expr);
    }
    method->span = expr->span;
    return method;
}
