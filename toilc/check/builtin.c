/* What is predeclared: the basic types, their methods, and the built-in routines. */
#include "toilc/check/checker.h"

#include <string.h>

typedef struct {
    TypeKind receiver;
    const char *name;
    IrOp op;
    TypeKind result;
    const char *doc;
} BuiltinMethod;

static const BuiltinMethod methods[] = {
    {TYPE_ARRAY, "length", IR_ARRAY_LENGTH, TYPE_INTEGER, "The number of elements."},
    {TYPE_EMPTY_ARRAY, "length", IR_ARRAY_LENGTH, TYPE_INTEGER, "The number of elements."},
    {TYPE_STRING, "length", IR_STRING_LENGTH, TYPE_INTEGER, "The length in bytes."},
    {TYPE_INTEGER, "toString", IR_TO_STRING, TYPE_STRING, "In decimal."},
    {TYPE_INTEGER, "toReal", IR_TO_REAL, TYPE_REAL, "The nearest Real."},
    {TYPE_REAL, "toString", IR_TO_STRING, TYPE_STRING,
     "The shortest text that reads back the same."},
    {TYPE_REAL, "truncate", IR_TRUNCATE, TYPE_INTEGER,
     "Rounds towards zero; it must fit an Integer."},
    {TYPE_BOOLEAN, "toString", IR_TO_STRING, TYPE_STRING, "\"true\" or \"false\"."},
};

static Symbol *predeclare(Scope *scope, SymbolKind kind, const char *name, const char *doc)
{
    Symbol *symbol = NEW(scope->arena, Symbol);
    symbol->kind = kind;
    symbol->entity =
        (Entity){ENTITY_BUILTIN, name_of(scope->types->names, name), .origin.doc = doc};
    symbol->scope = scope;
    declare(scope, symbol);
    return symbol;
}

Scope *predeclared_scope(Checker *checker)
{
    static const struct {
        const char *name;
        TypeKind kind;
        const char *doc;
    } types[] = {
        {"Integer", TYPE_INTEGER, "A 64-bit integer, which wraps."},
        {"Real", TYPE_REAL, "An IEEE double."},
        {"Boolean", TYPE_BOOLEAN, "`true` or `false`."},
        {"String", TYPE_STRING, "Immutable bytes, UTF-8 by convention."},
    };
    static const char *const routines[][2] = {
        [BUILTIN_PRINT] = {"print",
                           "Writes Integers, Reals, Booleans and Strings, with no separator."},
        [BUILTIN_PRINTLN] = {"println", "Like `print`, and then ends the line."},
        [BUILTIN_FAIL] = {"fail",
                          "`fail(message)` stops with a run-time error, and stands for any type."},
        [BUILTIN_ASSERT] = {"assert",
                            "`assert(condition[, message])` stops if the condition is false."},
        [BUILTIN_NEW_ARRAY] = {"newArray", "`newArray(T, length)` is an array of T's default."},
    };
    Scope *scope = NEW(checker->arena, Scope);
    *scope = (Scope){.checker = checker, .types = checker->types, .arena = checker->arena};
    for (size_t i = 0; i < COUNT_OF(types); i++)
        predeclare(scope, SYMBOL_TYPE, types[i].name, types[i].doc)->entity.type =
            basic_type(types[i].kind);
    predeclare(scope, SYMBOL_TYPE, "Object", "The object type with no members.")->entity.type =
        members_type(scope->types, TYPE_OBJECT, (Members){0});
    predeclare(scope, SYMBOL_ARRAY, "Array", "`Array(T)`: mutable elements, and a fixed length.");
    for (size_t i = 0; i < COUNT_OF(routines); i++)
        predeclare(scope, SYMBOL_BUILTIN, routines[i][0], routines[i][1])->builtin = (Builtin)i;
    return scope;
}

static Entity method_entity(Scope *scope, const BuiltinMethod *method)
{
    return (Entity){
        ENTITY_METHOD, name_of(scope->types->names, method->name), .origin.doc = method->doc,
        .type = routine_type(scope->types, (Parameters){0}, basic_type(method->result))};
}

void list_builtin_methods(Scope *scope, const Type *type, Entities *entities)
{
    TypeKind kind = type_expand(scope->types, type)->kind;
    for (size_t i = 0; i < COUNT_OF(methods); i++)
        if (methods[i].receiver == kind)
            PUSH(scope->arena, entities, method_entity(scope, &methods[i]));
}

Node *builtin_method(Scope *scope, Node *receiver, Identifier name, Span span)
{
    TypeKind kind = form_of(scope, receiver)->kind;
    Buffer known = {0};
    for (const BuiltinMethod *method = methods; method < methods + COUNT_OF(methods); method++) {
        if (method->receiver != kind || strcmp(method->name, name.name->text) != 0)
            continue;
        if (scope->checker->index)
            index_entity(scope, name.span, method_entity(scope, method), false);
        Node *node =
            operation_node(scope, method->op, span, basic_type(method->result), receiver, NULL);
        node->place = name.span.start;
        return node;
    }
    for (size_t i = 0; i < COUNT_OF(methods); i++)
        if (methods[i].receiver == kind)
            buffer_printf(&known, "%s`%s()`", known.length ? " and " : "", methods[i].name);
    if (!known.length)
        return NULL;

    Diagnostic *error = error_at(scope, name.span, "`%s` has no method `%s`",
                                 show(scope, receiver->type), name.name->text);
    add_note(error, "it is not an object, and has only %s", buffer_text(&known));
    if (kind == TYPE_STRING)
        add_help(error, "the standard library's `Text` has more; compare Strings with `=`");
    buffer_free(&known);
    return error_node(scope, span);
}

static Node *check_print(Scope *scope, const Expr *call, bool ends_line)
{
    Node *node = new_node(scope, NODE_PRINT, call->span, NULL);
    EACH (argument, call->call.arguments) {
        Node *value = check_value(scope, *argument);
        TypeKind kind = form_of(scope, value)->kind;
        add_child(scope, node, value);
        if ((kind >= TYPE_INTEGER && kind <= TYPE_STRING) || kind == TYPE_NEVER ||
            kind == TYPE_ERROR)
            continue;
        Diagnostic *error =
            error_at(scope, value->span, "`%s` cannot be printed", show(scope, value->type));
        add_note(error, "`print` and `println` take Integers, Reals, Booleans and Strings");
        if (kind == TYPE_ROUTINE)
            add_help(error, "this is the routine itself; to print its result, call it with `()`");
    }
    if (!ends_line)
        return node;
    Node *newline = new_node(scope, NODE_TEXT, call->span, basic_type(TYPE_STRING));
    newline->text = bytes_of("\n");
    return add_child(scope, node, newline);
}

static Node *check_message(Scope *scope, const Expr *message)
{
    return check_against(scope, message, basic_type(TYPE_STRING),
                         (Purpose){.phrase = "the message"});
}

static Node *check_assert(Scope *scope, const Expr *call)
{
    Exprs arguments = call->call.arguments;
    Node *node = new_node(scope, NODE_ASSERT, call->span, NULL);
    node->text = bytes_of(arguments.count == 2 ? "assertion failed: " : "assertion failed");
    add_child(scope, node, check_condition(scope, arguments.items[0]));
    return arguments.count == 2 ? add_child(scope, node, check_message(scope, arguments.items[1]))
                                : node;
}

static Node *check_new_array(Scope *scope, const Expr *call)
{
    const Type *element = resolve_type_argument(scope, call->call.arguments.items[0]);
    Node *length = check_against(scope, call->call.arguments.items[1], basic_type(TYPE_INTEGER),
                                 (Purpose){.phrase = "an array's length"});
    return operation_node(scope, IR_NEW_ARRAY, call->span, array_type(scope->types, element),
                          length, NULL);
}

Node *check_builtin_call(Scope *scope, Builtin builtin, const Expr *call)
{
    uint32_t count = call->call.arguments.count;
    switch (builtin) {
    case BUILTIN_PRINT:
    case BUILTIN_PRINTLN:
        return check_print(scope, call, builtin == BUILTIN_PRINTLN);
    case BUILTIN_FAIL:
        if (count == 1)
            return add_child(scope, new_node(scope, NODE_FAIL, call->span, basic_type(TYPE_NEVER)),
                             check_message(scope, call->call.arguments.items[0]));
        error_at(scope, call->span, "`fail` takes one argument, the message");
        break;
    case BUILTIN_ASSERT:
        if (count == 1 || count == 2)
            return check_assert(scope, call);
        error_at(scope, call->span,
                 "`assert` takes one or two arguments: a condition, and perhaps a message");
        break;
    case BUILTIN_NEW_ARRAY:
        if (count == 2)
            return check_new_array(scope, call);
        error_at(scope, call->span,
                 "`newArray` takes two arguments: the elements' type, and the length");
        break;
    }
    return abandon_call(scope, call);
}
