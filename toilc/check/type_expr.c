/* From types as they are written to types. */
#include "toilc/check/checker.h"

/* A name's bounds may be unknown as yet, so the obligation is on the whole application. */
static void check_arguments(const Obligation *obligation)
{
    Scope *scope = obligation->scope;
    TypeDef *def = obligation->type->named.def;
    Types arguments = obligation->type->named.arguments;
    type_def_force(scope->types, def);
    for (uint32_t i = 0; i < def->parameters.count; i++) {
        Parameter parameter = def->parameters.items[i];
        parameter.type = type_open(scope->types, parameter.type, arguments.items);
        require_satisfies(scope, obligation->span, arguments.items[i], parameter, def->name);
    }
}

static void report_not_a_type(Scope *scope, Identifier name, Found found)
{
    const char *text = name.name->text;
    const Symbol *symbol = found.symbol;
    const Type *type = symbol && symbol->kind == SYMBOL_IMPORT ? symbol->entity.type : NULL;
    if (type && type->kind == TYPE_ROUTINE)
        type = type->routine.result;
    if ((symbol && symbol->entity.kind == ENTITY_CLASS) ||
        (type && !scope->checker->unfinished_types &&
         type_expand(scope->types, type)->kind == TYPE_CLASS)) {
        Diagnostic *error = error_at(scope, name.span, "`%s` is a class, not a type", text);
        add_note(error, "classes are values that make objects; an object's type lists its methods");
        add_help(error, "declare `type %sType = ObjectType ... end` with the methods you need%s",
                 text,
                 scope->method || scope->my_type ? ", or write `MyType` for the receiver's own type"
                                                 : "");
        return;
    }
    Diagnostic *error = error_at(scope, name.span, "`%s` is a %s, not a type", text,
                                 symbol ? "value" : "member of the class");
    if (symbol)
        note_declaration(error, name.name, &symbol->entity.origin);
}

static const Type *resolve_named(Scope *scope, const TypeExpr *expr)
{
    Identifier name = expr->named.name.name;
    Found found = resolve_name(scope, &expr->named.name, true);
    Types arguments = {0};
    EACH (argument, expr->named.arguments)
        PUSH(scope->arena, &arguments, resolve_type(scope, *argument));

    Symbol *symbol = found.symbol;
    if (!symbol || !is_type_symbol(symbol)) {
        if (symbol || found.self)
            report_not_a_type(scope, name, found);
        return basic_type(TYPE_ERROR);
    }
    symbol->is_used = true;
    TypeDef *def = symbol->entity.def;
    uint32_t arity = def ? def->arity : symbol->kind == SYMBOL_ARRAY;
    if (arguments.count != arity) {
        Diagnostic *error =
            error_at(scope, expr->span, "`%s` takes %u type argument%s, but has %u here",
                     name.name->text, arity, plural(arity), arguments.count);
        if (symbol->kind == SYMBOL_ARRAY)
            add_help(error, "give the type of the elements, as in `Array(Integer)`");
        else
            note_declaration(error, name.name, &symbol->entity.origin);
        return basic_type(TYPE_ERROR);
    }
    if (!def)
        return arguments.count ? array_type(scope->types, arguments.items[0]) : symbol->entity.type;

    const Type *type = named_type(scope->types, def, arguments);
    if (arity)
        require((Obligation){check_arguments, scope, expr->span, .type = type});
    return type;
}

static const Type *resolve_my_type(Scope *scope, Span span)
{
    if (scope->my_type)
        return scope->my_type;
    Diagnostic *error = error_at(scope, span, "`MyType` has no meaning here");
    add_note(error, "it belongs inside an `ObjectType`, a `ClassType`, a class or an `override`; "
                    "a class's parameters and parents are outside it");
    return basic_type(TYPE_ERROR);
}

static const Type *resolve_form(Scope *scope, const TypeExpr *expr)
{
    switch (expr->kind) {
    case TYPE_EXPR_NAME:
        return resolve_named(scope, expr);
    case TYPE_EXPR_MY_TYPE:
        return resolve_my_type(scope, expr->span);
    case TYPE_EXPR_HASH:
        return hash_type(scope->types, require_matchable(scope, expr->operand->span,
                                                         resolve_type(scope, expr->operand)));
    case TYPE_EXPR_ROUTINE: {
        OpenHeader header =
            resolve_header(scope, expr->routine.parameters, expr->routine.result, NULL);
        return close_header(&header);
    }
    case TYPE_EXPR_OBJECT:
    case TYPE_EXPR_CLASS:
        return resolve_members_type(scope, expr);
    case TYPE_EXPR_ERROR:
        break;
    }
    return basic_type(TYPE_ERROR);
}

const Type *resolve_type(Scope *scope, const TypeExpr *expr)
{
    if (!enter_level(scope, expr->span))
        return basic_type(TYPE_ERROR);
    const Type *type = scope->reusing ? reused_type(scope, expr) : NULL;
    if (!type)
        type = resolve_form(scope, expr);
    scope->checker->depth--;
    return type;
}

static TypeExpr *reread_as_type(Scope *scope, const Expr *expr)
{
    if (expr->kind == EXPR_TYPE)
        return expr->type;

    TypeExpr *type = NEW(scope->arena, TypeExpr);
    type->span = expr->span;
    const Expr *head = expr->kind == EXPR_CALL ? expr->call.callee : expr;
    if (head->kind != EXPR_NAME || (head != expr && !expr->call.arguments.count)) {
        if (expr->kind != EXPR_ERROR)
            add_note(error_at(scope, expr->span, "a type is needed here, but this is a value"),
                     "give all of a call's type arguments, or leave them all out");
        return type;
    }
    type->kind = TYPE_EXPR_NAME;
    type->named.name = head->name;
    if (head != expr)
        EACH (argument, expr->call.arguments)
            PUSH(scope->arena, &type->named.arguments, reread_as_type(scope, *argument));
    return type;
}

const Type *resolve_type_argument(Scope *scope, const Expr *argument)
{
    return resolve_type(scope, reread_as_type(scope, argument));
}

static const Type *declare_type_parameter(Scope *scope, const ParameterDecl *decl,
                                          Parameter parameter)
{
    Symbol *symbol = new_symbol(scope, SYMBOL_TYPE, ENTITY_TYPE_PARAMETER, decl->name, NULL);
    symbol->entity.type = new_variable(scope->types, parameter);
    declare(scope, symbol);
    if (scope->reusing)
        reused_parameter(scope, decl, symbol->entity.type);
    return symbol->entity.type;
}

OpenHeader resolve_header(Scope *outer, ParameterDecls decls, const TypeExpr *result,
                          Function *function)
{
    Scope *scope = inner_scope(outer);
    OpenHeader header = {.scope = scope};
    scope->is_header = true;
    if (function) {
        scope->function = function;
        scope->is_in_loop = false;
    }
    const Type *type = NULL;
    for (uint32_t i = 0; i < decls.count; i++) {
        const ParameterDecl *decl = &decls.items[i];
        scope->bounded = decl->kind != PARAMETER_VALUE ? decl->name.name : outer->bounded;
        if (i == 0 || decl->type != decls.items[i - 1].type)
            type = decl->type ? resolve_type(scope, decl->type) : NULL;
        scope->bounded = outer->bounded;

        Parameter parameter = {decl->kind, decl->name.name, type};
        const Type *variable = NULL;
        if (decl->kind != PARAMETER_VALUE) {
            if (decl->type)
                parameter.type = require_bound(scope, decl->type->span, type, decl->kind);
            variable = declare_type_parameter(scope, decl, parameter);
        } else if (decl->name.name) {
            Symbol *symbol = declare_variable(scope, ENTITY_PARAMETER, decl->name, type);
            if (function)
                PUSH(scope->arena, &function->parameters, symbol->variable);
        }
        PUSH(scope->arena, &header.parameters, parameter);
        PUSH(scope->arena, &header.variables, variable);
    }
    header.result = result ? resolve_type(scope, result) : NULL;
    if (function)
        function->result = header.result;
    return header;
}

static bool is_generic(const OpenHeader *header)
{
    EACH (variable, header->variables)
        if (*variable)
            return true;
    return false;
}

Parameters close_parameters(const OpenHeader *header)
{
    if (!is_generic(header))
        return header->parameters;
    Parameters closed = {0};
    EACH (parameter, header->parameters)
        PUSH(header->scope->arena, &closed,
             (Parameter){parameter->kind, parameter->name,
                         type_close(header->scope->types, parameter->type, header->variables)});
    return closed;
}

const Type *close_header(const OpenHeader *header)
{
    TypeStore *types = header->scope->types;
    const Type *result =
        is_generic(header) ? type_close(types, header->result, header->variables) : header->result;
    return routine_type(types, close_parameters(header), result);
}
