/* Statements, apart from loops and `override`. */
#include "toilc/check/checker.h"

static bool has_break(const Node *node)
{
    if (node->kind != NODE_BLOCK && node->kind != NODE_IF)
        return node->kind == NODE_BREAK;
    EACH (child, node->children)
        if (has_break(*child))
            return true;
    return false;
}

bool can_finish(const Node *node)
{
    Nodes children = node->children;
    if (node->kind == NODE_BLOCK) {
        EACH (child, children)
            if (!can_finish(*child))
                return false;
        return true;
    }
    if (node->kind == NODE_IF) {
        for (uint32_t i = 1; i < children.count; i += 2)
            if (can_finish(children.items[i]))
                return true;
        return children.count % 2 == 0 || can_finish(children.items[children.count - 1]);
    }
    if (node->kind == NODE_WHILE)
        return children.items[0]->kind != NODE_CONSTANT || !children.items[0]->bits ||
               has_break(children.items[1]);
    /* What had an error may have been meant not to finish. */
    return node->kind != NODE_RETURN && node->kind != NODE_FAIL && node->kind != NODE_ERROR;
}

Node *check_call_statement(Scope *scope, const Expr *expr)
{
    Node *node = check_expr(scope, expr);
    if (expr->kind == EXPR_CALL || node->kind == NODE_ERROR)
        return node;

    Diagnostic *error =
        error_at(scope, expr->span, "this is not a call, so it cannot be a statement");
    if (node->type && form_of(scope, node)->kind == TYPE_ROUTINE)
        add_help(error, "it names a routine; to call it, add `()`");
    else if (scope->function->result)
        add_help(error, "to give it as the result, write `return` before it");
    return error_node(scope, expr->span);
}

/* Why the target cannot be assigned, or NULL if it can. `symbol` is what a bare name stands for. */
static const char *assignment_problem(const Expr *expr, const Node *target, const Symbol *symbol)
{
    if (target->kind == NODE_FIELD || target->kind == NODE_ERROR)
        return NULL;
    if (expr->kind == EXPR_INDEX)
        return target->operation.op == IR_LOAD_ELEMENT ? NULL : "a String cannot be changed";
    if (target->kind == NODE_METHOD || target->kind == NODE_PRIVATE_METHOD)
        return "it is a method; a `mutable` one is replaced with `override`";
    if (target->kind == NODE_NAMED_ROUTINE)
        return "it is a routine";
    if (expr->kind != EXPR_NAME)
        return "only a variable or an array's element can be";
    if (!symbol)
        return "an interface's items are constant";
    if (symbol->entity.kind == ENTITY_VARIABLE)
        return NULL;
    if (symbol->entity.kind == ENTITY_PARAMETER)
        return "it is a parameter; copy it into a `var` to change it";
    return symbol->decl ? "it is a constant; declare it with `var` to change it"
                        : "it is a constant, like every loop variable and `with` value";
}

static Node *check_assignment(Scope *scope, const Stmt *stmt)
{
    const Expr *expr = stmt->assign.target;
    const Name *name = written_name(expr);
    bool is_bare = expr->kind == EXPR_NAME && !expr->name.qualifier.name;
    Found found = is_bare ? look_up(scope, expr->name.name, false) : (Found){0};
    Symbol *symbol = found.symbol;
    if (is_bare && !symbol && !found.self && !found.is_uncertain) {
        add_help(report_unknown_name(scope, expr->name.name, false),
                 "a new variable is declared with `var %s = ...`", name->text);
        check_open_value(scope, stmt->assign.value);
        return error_node(scope, stmt->span);
    }

    /* Assigning to a variable is not a use of it. */
    bool was_used = symbol && symbol->is_used;
    Node *target = check_value(scope, expr);
    if (symbol)
        symbol->is_used = was_used;

    const char *problem = assignment_problem(expr, target, symbol);
    if (problem) {
        error_at(scope, expr->span, "%s cannot be assigned: %s", quoted_or(scope, name, "this"),
                 problem);
        target = error_node(scope, expr->span);
    }
    if (target->kind == NODE_VARIABLE)
        target->variable->is_assigned = true;
    Purpose purpose = {name ? "a value assigned to `%s`" : "an element of this array", name, NULL};
    Node *node = add_child(scope, new_node(scope, NODE_ASSIGN, stmt->span, NULL), target);
    return add_child(scope, node, check_against(scope, stmt->assign.value, target->type, purpose));
}

static Node *check_if_statement(Scope *scope, const Stmt *stmt)
{
    Node *node = new_node(scope, NODE_IF, stmt->span, NULL);
    EACH (arm, stmt->choice.arms) {
        add_child(scope, node, check_condition(scope, arm->condition));
        add_child(scope, node, check_block(scope, &arm->body));
    }
    if (stmt->choice.has_else)
        add_child(scope, node, check_block(scope, &stmt->choice.otherwise));
    return node;
}

static Node *check_return(Scope *scope, const Stmt *stmt)
{
    const Function *function = scope->function;
    Node *node = new_node(scope, NODE_RETURN, stmt->span, NULL);
    if (function->result && stmt->expr)
        return add_child(scope, node,
                         check_against(scope, stmt->expr, function->result,
                                       (Purpose){"the result of `%s`", function->name, NULL}));
    if (function->result) {
        error_at(scope, stmt->span,
                 "`%s` is a function, so its `return` needs a value of type `%s`",
                 function->name->text, show(scope, function->result));
    } else if (stmt->expr && check_expr(scope, stmt->expr)->kind != NODE_ERROR) {
        bool is_entry = function == scope->checker->top->function;
        Diagnostic *error = error_at(scope, stmt->expr->span, "%s cannot `return` a value",
                                     is_entry ? "a unit's `begin` part" : "a procedure");
        if (!is_entry)
            add_help(error, "to give a result, declare it as `function name(...): T`");
    }
    return node;
}

static Node *check_jump(Scope *scope, const Stmt *stmt)
{
    bool is_break = stmt->kind == STMT_BREAK;
    if (!scope->is_in_loop)
        error_at(scope, stmt->span, "`%s` must be inside a loop of the same routine",
                 is_break ? "break" : "continue");
    return new_node(scope, is_break ? NODE_BREAK : NODE_CONTINUE, stmt->span, NULL);
}

static Node *check_bindings(Scope *scope, const Stmt *stmt)
{
    Node *node = new_node(scope, NODE_BLOCK, stmt->span, NULL);
    EACH (decl, stmt->bindings)
        add_child(scope, node, check_binding_statement(scope, *decl, stmt->span.end));
    return node;
}

static Node *check_statement(Scope *scope, const Stmt *stmt)
{
    switch (stmt->kind) {
    case STMT_BINDING:
        return check_bindings(scope, stmt);
    case STMT_ASSIGN:
        return check_assignment(scope, stmt);
    case STMT_EXPRESSION:
        return check_call_statement(scope, stmt->expr);
    case STMT_IF:
        return check_if_statement(scope, stmt);
    case STMT_WHILE:
        return check_while(scope, stmt);
    case STMT_FOR_RANGE:
        return check_for_range(scope, stmt);
    case STMT_FOR_IN:
        return check_for_in(scope, stmt);
    case STMT_RETURN:
        return check_return(scope, stmt);
    case STMT_BREAK:
    case STMT_CONTINUE:
        return check_jump(scope, stmt);
    case STMT_OVERRIDE:
        break;
    }
    return check_override(scope, stmt);
}

Node *check_block(Scope *outer, const Block *block)
{
    Scope *scope = inner_scope(outer);
    index_scope(scope, block->span);
    Node *node = new_node(scope, NODE_BLOCK, block->span, NULL);
    EACH (stmt, block->stmts)
        add_child(scope, node, check_statement(scope, *stmt));
    return node;
}
