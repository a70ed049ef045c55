/* Lists of declarations, and the types of the values that they declare. */
#include "toilc/check/checker.h"

static void track_use(Scope *scope, Symbol *symbol)
{
    if (!symbol->is_top_level && !scope->reusing && !scope->failed)
        PUSH(scope->arena, &scope->checker->locals, symbol);
}

Symbol *declare_value(Scope *scope, const Decl *decl)
{
    EntityKind entity = decl->kind == DECL_CLASS      ? ENTITY_CLASS
                        : decl->kind == DECL_ROUTINE  ? ENTITY_ROUTINE
                        : decl->kind == DECL_VARIABLE ? ENTITY_VARIABLE
                                                      : ENTITY_CONSTANT;
    if (decl->kind == DECL_CONSTANT && decl->binding.value &&
        decl->binding.value->kind == EXPR_CLASS)
        entity = ENTITY_CLASS;

    Symbol *symbol;
    if (decl->kind == DECL_ROUTINE || (decl->kind == DECL_CLASS && decl->class.has_parameters)) {
        symbol = new_symbol(scope, SYMBOL_ROUTINE, entity, decl->name, decl->doc);
        symbol->function = new_function(scope, decl->name.name, decl->span);
        declare(scope, symbol);
    } else {
        symbol = declare_variable(scope, entity, decl->name, NULL);
        symbol->entity.origin.doc = decl->doc;
    }
    symbol->decl = decl;
    track_use(scope, symbol);
    return symbol;
}

Symbols declare_list(Scope *scope, Decls decls)
{
    Symbols symbols = {0};
    EACH (decl, decls)
        PUSH(scope->arena, &symbols,
             (*decl)->kind == DECL_TYPE ? declare_type(scope, *decl) : declare_value(scope, *decl));
    return symbols;
}

/* A class that is the whole of an initialiser takes the name being declared. */
static Node *check_initialiser(Symbol *symbol)
{
    const Expr *value = symbol->decl->binding.value;
    if (value->kind != EXPR_CLASS)
        return check_open_value(symbol->scope, value);
    return check_class(symbol->scope, value->class, symbol->entity.name, &symbol->class);
}

const Type *inferred_type(Scope *scope, const Name *name, const Node *value)
{
    if (value->type->kind != TYPE_NIL && value->type->kind != TYPE_EMPTY_ARRAY)
        return value->type;
    Diagnostic *error = error_at(scope, value->span, "`%s` cannot take its type from `%s`",
                                 name->text, show(scope, value->type));
    add_help(error, "declare its type, as in `var %s: %s`", name->text,
             value->type->kind == TYPE_NIL ? "Object = nil" : "Array(Integer) = []");
    return basic_type(TYPE_ERROR);
}

/* `class C(params) ... end` is a function whose result is the class. */
static const Type *check_class_function(Symbol *symbol)
{
    const Decl *decl = symbol->decl;
    Function *function = symbol->function;
    OpenHeader header = resolve_header(symbol->scope, decl->class.parameters, NULL, function);
    Scope *scope = inner_scope(header.scope);
    scope->is_header = false;
    index_scope(scope, decl->span);

    Node *class = check_class(scope, decl->class.body, decl->name.name, &symbol->class);
    function->result = header.result = class->type;
    function->body = add_child(scope, new_node(scope, NODE_RETURN, decl->span, NULL), class);
    return close_header(&header);
}

static const Type *find_type(Symbol *symbol)
{
    const Decl *decl = symbol->decl;
    Scope *scope = symbol->scope;
    switch (decl->kind) {
    case DECL_ROUTINE:
        return check_routine(scope,
                             (PendingRoutine){decl->routine, symbol->function, .outside = scope,
                                              .name = decl->name.name, .symbol = symbol});
    case DECL_CLASS:
        if (decl->class.has_parameters)
            return check_class_function(symbol);
        symbol->initialiser = check_class(scope, decl->class.body, decl->name.name, &symbol->class);
        return symbol->initialiser->type;
    case DECL_CONSTANT:
    case DECL_VARIABLE:
        if (decl->binding.type)
            return resolve_type(scope, decl->binding.type);
        symbol->initialiser = settle(scope, check_initialiser(symbol));
        return inferred_type(scope, decl->name.name, symbol->initialiser);
    case DECL_TYPE:
        break;
    }
    return basic_type(TYPE_ERROR);
}

static void report_circular_type(const Symbol *symbol, Span use)
{
    const char *name = symbol->entity.name->text;
    Diagnostic *error = error_at(symbol->scope, symbol->entity.origin.span,
                                 "the type of `%s` depends on itself", name);
    add_note_at(error, use, "it is needed here, before it is known");
    if (symbol->decl->kind == DECL_CLASS)
        add_note(error, "a class's type comes from its parents, so they cannot depend on it");
    else
        add_help(error, "declare it, as in `%s: T = ...`", name);
}

const Type *symbol_type(Symbol *symbol, Span use)
{
    if (symbol->entity.type)
        return symbol->entity.type;
    if (symbol->is_resolving) {
        report_circular_type(symbol, use);
        return basic_type(TYPE_ERROR);
    }
    if (!enter_level(symbol->scope, use))
        return basic_type(TYPE_ERROR);
    symbol->is_resolving = true;
    symbol->entity.type = find_type(symbol);
    symbol->is_resolving = false;
    symbol->scope->checker->depth--;
    if (symbol->kind == SYMBOL_VARIABLE)
        symbol->variable->type = symbol->entity.type;
    return symbol->entity.type;
}

static Node *check_value_declaration(Symbol *symbol)
{
    Scope *scope = symbol->scope;
    const Decl *decl = symbol->decl;
    const Type *type = symbol_type(symbol, decl->name.span);
    if (symbol->kind == SYMBOL_ROUTINE) {
        Node *node = new_node(scope, NODE_ROUTINE, decl->span, type);
        node->function = symbol->function;
        return node;
    }
    if (decl->kind != DECL_CLASS && decl->binding.type && decl->binding.value)
        symbol->initialiser = fit(scope, check_initialiser(symbol), type,
                                  (Purpose){"the value of `%s`", decl->name.name, NULL});

    bool is_specification = symbol->is_top_level && scope->checker->interface;
    if (decl->kind == DECL_CONSTANT && !decl->binding.value && !is_specification) {
        Diagnostic *error = error_at(scope, decl->name.span, "the constant `%s` needs a value",
                                     decl->name.name->text);
        add_help(error, "add `= ...`, or declare it with `var` to start at its type's default");
    }
    return declare_node(scope, decl->span, symbol->variable, symbol->initialiser);
}

Node *check_values(Scope *scope, Symbols symbols, Span span)
{
    Node *list = new_node(scope, NODE_DECLARATIONS, span, NULL);
    EACH (symbol, symbols)
        if (!is_type_symbol(*symbol))
            add_child(scope, list, check_value_declaration(*symbol));
    return list;
}

Node *check_binding_statement(Scope *scope, const Decl *decl, uint32_t visible_from)
{
    Symbol *symbol = declare_value(scope, decl);
    symbol->visible_from = visible_from;
    return check_value_declaration(symbol);
}
