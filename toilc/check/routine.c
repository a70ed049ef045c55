/* Routines: their headers at once, and their bodies later. */
#include "toilc/check/checker.h"

#include <string.h>

Function *new_function(const Scope *scope, const Name *name, Span span)
{
    Function *function = NEW(scope->arena, Function);
    function->name = name ? name : name_of(scope->types->names, "(anonymous)");
    function->span = span;
    return function;
}

static Node *check_expression_body(Scope *scope, const Expr *expr)
{
    const Function *function = scope->function;
    if (!function->result)
        return check_call_statement(scope, expr);
    Node *value = check_against(scope, expr, function->result,
                                (Purpose){"the result of `%s`", function->name, NULL});
    return add_child(scope, new_node(scope, NODE_RETURN, expr->span, NULL), value);
}

static Node *check_block_body(Scope *scope, const Routine *routine)
{
    const Function *function = scope->function;
    Span span = routine->body_span;
    Node *body = new_node(scope, NODE_BLOCK, span, NULL);
    if (routine->block.decls.count) {
        Symbols symbols = declare_list(scope, routine->block.decls);
        resolve_type_defs(scope, symbols);
        add_child(scope, body, check_values(scope, symbols, span));
    }
    add_child(scope, body, check_block(scope, &(Block){routine->block.stmts, span}));

    if (function->result && !routine->is_damaged && can_finish(body)) {
        Span header = {span.source, routine->span.start, routine->header.result->span.end};
        Diagnostic *error = error_at(scope, header, "the function `%s` can end without a `return`",
                                     function->name->text);
        add_note_at(error, (Span){span.source, span.end - (uint32_t)strlen("end"), span.end},
                    "a path reaches this `end`");
        add_help(error, "end every path with `return` or `fail(...)`");
    }
    return body;
}

void check_body(Scope *parameters, const Routine *routine)
{
    Scope *scope = inner_scope(parameters);
    scope->is_header = false;
    scope->function->span = routine->span;
    index_scope(scope, routine->span);
    scope->function->body = routine->body == BODY_BLOCK
                                ? check_block_body(scope, routine)
                                : check_expression_body(scope, routine->expression);
}

static bool is_c_identifier(Bytes text)
{
    static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789";
    for (size_t i = 0; i < text.length; i++)
        if (!text.data[i] || !strchr(letters, text.data[i]))
            return false;
    return text.length && !(text.data[0] >= '0' && text.data[0] <= '9');
}

static void check_external(const PendingRoutine *routine)
{
    Scope *scope = routine->outside;
    Span span = routine->syntax->body_span;
    Bytes name = routine->syntax->external;
    if (!routine->symbol || !routine->symbol->is_top_level || scope->checker->interface)
        error_at(scope, span, "only a top-level routine of a module or program can be `external`");
    else if (!is_c_identifier(name))
        error_at(scope, span, "an `external` name must be the name of a C function");
    routine->function->external = name_intern(scope->types->names, name.data, name.length);
}

static void check_pending(void *data)
{
    const PendingRoutine *routine = data;
    switch (routine->syntax->body) {
    case BODY_BLOCK:
    case BODY_EXPRESSION:
        check_body(routine->header.scope, routine->syntax);
        break;
    case BODY_EXTERNAL:
        check_external(routine);
        break;
    case BODY_REUSES:
        check_reuse(routine);
        break;
    case BODY_NONE:
        break;
    }
}

const Type *check_routine(Scope *scope, PendingRoutine routine)
{
    const Header *header = &routine.syntax->header;
    routine.header = resolve_header(scope, header->parameters, header->result, routine.function);
    defer(scope, check_pending, arena_copy(scope->arena, &routine, sizeof routine));
    return close_header(&routine.header);
}

Node *check_routine_literal(Scope *scope, const Routine *routine, Function *function)
{
    const Type *type = check_routine(scope, (PendingRoutine){routine, function, .outside = scope});
    Node *node = new_node(scope, NODE_ROUTINE, routine->span, type);
    node->function = function;
    return node;
}
