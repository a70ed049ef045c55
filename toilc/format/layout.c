/* Laying out a tree. A construct that was written on one line stays so if it fits; any other has
 * each of its parts on a line of its own. */
#include "toilc/format/layout.h"

#include "toilc/format/printer.h"

#include <string.h>

typedef void Layout(Printer *printer, const void *node);

/* A declaration, or a member of a type. */
typedef struct {
    Layout *lay_out;
    const void *node;
    uint32_t end;
    bool needs_section; /* it stands under `type`, `const`, `var` or `methods` */
} Entry;

typedef VECTOR(Entry) Entries;

static void lay_out_expression(Printer *printer, const Expr *expr);
static void lay_out_type(Printer *printer, const TypeExpr *type);
static void lay_out_statements(Printer *printer, Stmts stmts, uint32_t indent);
static void lay_out_declarations(Printer *printer, Decls decls, bool in_class, Break first,
                                 uint32_t indent);

/* ---- Choosing between one line and several ---- */

static bool is_on_one_line(Printer *printer, uint32_t end)
{
    upcoming(printer);
    uint32_t start = printer->token->start;
    return !memchr(printer->source->text + start, '\n', end - start);
}

/* Lays out the text up to `end` on one line, if it was written so and can stay so. */
static bool try_flat(Printer *printer, uint32_t end, Layout *lay_out, const void *node)
{
    if (printer->is_flat) {
        lay_out(printer, node);
        return true;
    }
    if (!is_on_one_line(printer, end))
        return false;
    bool is_pinned = is_line_pinned(printer);
    if (!is_pinned && token_from(printer, end) - printer->token > LINE_WIDTH)
        return false;

    Printer before = *printer;
    size_t length = printer->out->length;
    printer->is_flat = true;
    lay_out(printer, node);
    printer->is_flat = false;
    if (is_pinned || printer->column < LINE_WIDTH)
        return true;
    *printer = before;
    printer->out->length = length;
    return false;
}

static bool fits_flat(const Printer *printer, uint32_t end, Layout *lay_out, const void *node)
{
    Printer trial = *printer;
    size_t length = printer->out->length;
    bool fits = try_flat(&trial, end, lay_out, node);
    printer->out->length = length;
    return fits;
}

/* Lays out a construct, which may lie inside an expression, from its first token. */
static void lay_out_construct(Printer *printer, Span span, Layout *lay_out, const void *node)
{
    copy_to(printer, span.start);
    uint32_t hang = printer->hang, outer_brackets = printer->outer_brackets;
    printer->outer_brackets = printer->brackets.count;
    if (!try_flat(printer, span.end, lay_out, node))
        lay_out(printer, node);
    printer->outer_brackets = outer_brackets;
    printer->hang = hang;
}

/* Copies a construct's first token, and returns the indentation of the line that it is on. The rest
 * of its head hangs deeper than its contents will, so that the two are told apart. */
static uint32_t open_construct(Printer *printer)
{
    copy_token(printer);
    printer->hang = printer->line_indent + 2 * INDENT;
    return printer->line_indent;
}

static void close_construct(Printer *printer, uint32_t indent)
{
    break_line(printer, BREAK_CLOSING, indent);
    copy_token(printer);
    if (is_closing_keyword(printer->token))
        copy_token(printer);
}

static void open_item(Printer *printer, Break kind, uint32_t indent)
{
    break_line(printer, kind, indent);
    printer->hang = indent + INDENT;
}

static void close_item(Printer *printer, uint32_t end)
{
    copy_to(printer, end);
    printer->semicolon = SEMICOLON_ENDING;
}

/* ---- Sections ---- */

typedef struct {
    Entries all;
    uint32_t first, count, indent;
    uint32_t end; /* of its last entry, in the source */
} Section;

static bool starts_section(TokenKind kind)
{
    return kind == TOKEN_TYPE || kind == TOKEN_CONST || kind == TOKEN_VAR || kind == TOKEN_METHODS;
}

static bool is_visibility(TokenKind kind)
{
    return kind == TOKEN_VISIBLE || kind == TOKEN_HIDDEN || kind == TOKEN_PRIVATE;
}

static void lay_out_entry(Printer *printer, const Entry *entry)
{
    entry->lay_out(printer, entry->node);
    close_item(printer, entry->end);
}

static void lay_out_section(Printer *printer, const void *node)
{
    const Section *section = node;
    bool is_methods = upcoming(printer) == TOKEN_METHODS;
    copy_token(printer);
    if (is_visibility(upcoming(printer)))
        copy_token(printer);
    bool shares_line = section->count == 1 && !is_methods && !is_broken_before_upcoming(printer);
    for (uint32_t i = 0; i < section->count; i++) {
        if (!shares_line)
            open_item(printer, i ? BREAK_NEXT : BREAK_FIRST, section->indent + INDENT);
        lay_out_entry(printer, &section->all.items[section->first + i]);
    }
}

/* The section whose keyword is next, and whose entries, if it has any, start at `first`. */
static Section find_section(const Printer *printer, Entries entries, uint32_t first,
                            uint32_t indent)
{
    Section section = {.all = entries, .first = first, .indent = indent};
    const Token *next = printer->token + 1;
    next += is_visibility(next->kind);
    for (uint32_t i = first;
         i < entries.count && entries.items[i].needs_section && !starts_section(next->kind); i++) {
        section.count++;
        section.end = entries.items[i].end;
        next = token_from(printer, section.end);
    }
    return section;
}

static void lay_out_entries(Printer *printer, Entries entries, Break first, uint32_t indent)
{
    uint32_t done = 0;
    for (Break kind = first;; kind = BREAK_NEXT) {
        if (starts_section(upcoming(printer))) {
            Section section = find_section(printer, entries, done, indent);
            done += section.count;
            open_item(printer, kind, indent);
            if (!section.count || !try_flat(printer, section.end, lay_out_section, &section))
                lay_out_section(printer, &section);
        } else if (done < entries.count) {
            open_item(printer, kind, indent);
            lay_out_entry(printer, &entries.items[done++]);
        } else {
            return;
        }
    }
}

/* ---- Types ---- */

static void lay_out_parameters(Printer *printer, ParameterDecls parameters)
{
    EACH (parameter, parameters)
        lay_out_type(printer, parameter->type);
}

static void lay_out_member(Printer *printer, const void *member)
{
    lay_out_type(printer, ((const MemberDecl *)member)->type);
}

static void lay_out_members(Printer *printer, const void *node)
{
    const TypeExpr *type = node;
    uint32_t indent = open_construct(printer);
    Break first = BREAK_FIRST;
    EACH (include, type->object.includes) {
        bool has_own_line = is_broken_before_upcoming(printer);
        if (has_own_line) {
            open_item(printer, first, indent + INDENT);
            first = BREAK_NEXT;
        }
        uint32_t end = (*include)->span.end;
        lay_out_type(printer, *include);
        copy_to(printer, end);
        printer->semicolon = has_own_line ? SEMICOLON_ENDING : SEMICOLON_PARTING;
    }
    Entries entries = {0};
    EACH (member, type->object.members)
        if (!entries.count || entries.items[entries.count - 1].end != member->type->span.end)
            PUSH(printer->arena, &entries,
                 (Entry){lay_out_member, member, member->type->span.end, true});
    lay_out_entries(printer, entries, first, indent + INDENT);
    close_construct(printer, indent);
}

/* Like lay_out_expression, this finds the constructs inside, and lets the tokens between flow. A
 * type that several names share is met again after it has been copied. */
static void lay_out_type(Printer *printer, const TypeExpr *type)
{
    if (!type || type->span.start < printer->previous->end)
        return;
    switch (type->kind) {
    case TYPE_EXPR_ERROR:
    case TYPE_EXPR_MY_TYPE:
        break;
    case TYPE_EXPR_NAME:
        EACH (argument, type->named.arguments)
            lay_out_type(printer, *argument);
        break;
    case TYPE_EXPR_HASH:
        lay_out_type(printer, type->operand);
        break;
    case TYPE_EXPR_ROUTINE:
        lay_out_parameters(printer, type->routine.parameters);
        lay_out_type(printer, type->routine.result);
        break;
    case TYPE_EXPR_OBJECT:
    case TYPE_EXPR_CLASS:
        lay_out_construct(printer, type->span, lay_out_members, type);
        break;
    }
}

/* ---- Routines, classes and other declarations ---- */

static void lay_out_expression_body(Printer *printer, const void *node)
{
    const Routine *routine = node;
    lay_out_expression(printer, routine->expression);
    copy_to(printer, routine->span.end);
}

static void lay_out_routine(Printer *printer, const void *node)
{
    const Routine *routine = node;
    uint32_t indent = open_construct(printer);
    bool is_named = upcoming(printer) == TOKEN_NAME;
    lay_out_parameters(printer, routine->header.parameters);
    lay_out_type(printer, routine->header.result);
    copy_to(printer, routine->body == BODY_NONE ? routine->span.end : routine->body_span.start);
    printer->hang = indent + INDENT;

    if (routine->body == BODY_EXPRESSION) {
        bool was_broken = is_broken_before_upcoming(printer);
        copy_token(printer);
        if (!was_broken && try_flat(printer, routine->span.end, lay_out_expression_body, routine))
            return;
        if (was_broken || routine->expression->kind == EXPR_IF ||
            is_on_one_line(printer, routine->span.end))
            break_line(printer, BREAK_FIRST, indent + INDENT);
        lay_out_expression_body(printer, routine);
    } else if (routine->body == BODY_BLOCK) {
        if (upcoming(printer) == TOKEN_IS)
            copy_token(printer);
        bool has_declarations = upcoming(printer) != TOKEN_BEGIN;
        lay_out_declarations(printer, routine->block.decls, false, BREAK_FIRST, indent + INDENT);
        if (is_named || has_declarations)
            break_line(printer, has_declarations ? BREAK_NEXT : BREAK_FIRST, indent);
        copy_token(printer);
        lay_out_statements(printer, routine->block.stmts, indent + INDENT);
        close_construct(printer, indent);
    } else {
        copy_to(printer, routine->span.end);
    }
}

static void lay_out_class_body(Printer *printer, const ClassBody *body, uint32_t indent)
{
    EACH (parent, body->parents)
        lay_out_expression(printer, parent->expr);
    while (printer->brackets.count > printer->outer_brackets ||
           (!starts_section(upcoming(printer)) && upcoming(printer) != TOKEN_END))
        copy_token(printer);
    lay_out_declarations(printer, body->members, true, BREAK_FIRST, indent + INDENT);
    close_construct(printer, indent);
}

static void lay_out_class_expression(Printer *printer, const void *body)
{
    lay_out_class_body(printer, body, open_construct(printer));
}

static void lay_out_class_declaration(Printer *printer, const void *node)
{
    const Decl *decl = node;
    uint32_t indent = open_construct(printer);
    copy_token(printer);
    lay_out_parameters(printer, decl->class.parameters);
    lay_out_class_body(printer, decl->class.body, indent);
}

static void lay_out_declaration(Printer *printer, const void *node)
{
    const Decl *decl = node;
    switch (decl->kind) {
    case DECL_TYPE:
        lay_out_parameters(printer, decl->type.parameters);
        lay_out_type(printer, decl->type.body);
        break;
    case DECL_CONSTANT:
    case DECL_VARIABLE: {
        const TypeExpr *type = decl->binding.type;
        const Expr *value = decl->binding.value;
        bool is_type_first = type && (!value || type->span.start < value->span.start);
        lay_out_type(printer, is_type_first ? type : NULL);
        lay_out_expression(printer, value);
        lay_out_type(printer, is_type_first ? NULL : type);
        break;
    }
    case DECL_ROUTINE:
        lay_out_construct(printer, decl->routine->span, lay_out_routine, decl->routine);
        break;
    case DECL_CLASS:
        lay_out_construct(printer, decl->span, lay_out_class_declaration, decl);
        break;
    }
}

static void lay_out_declarations(Printer *printer, Decls decls, bool in_class, Break first,
                                 uint32_t indent)
{
    Entries entries = {0};
    EACH (item, decls) {
        const Decl *decl = *item;
        bool stands_alone = !in_class && (decl->kind == DECL_ROUTINE || decl->kind == DECL_CLASS);
        if (!entries.count || entries.items[entries.count - 1].end != decl->span.end)
            PUSH(printer->arena, &entries,
                 (Entry){lay_out_declaration, decl, decl->span.end, !stands_alone});
    }
    lay_out_entries(printer, entries, first, indent);
}

/* ---- Expressions ---- */

/* Whether a value of an `if` expression can stay beside its `then` or `else`. */
static bool fits_beside(const Printer *printer, const Expr *value)
{
    const Token *first = token_from(printer, value->span.start);
    return value->kind != EXPR_IF && !first->starts_line &&
           last_on_line(first)->end >= value->span.end;
}

/* Either every value is beside its keyword, or each has lines of its own. */
static void lay_out_choice(Printer *printer, const void *node)
{
    const Expr *choice = node;
    bool is_open = is_on_one_line(printer, choice->span.end); /* and so too long */
    EACH (arm, choice->choice.arms)
        is_open = is_open || !fits_beside(printer, arm->value);
    is_open = is_open || !fits_beside(printer, choice->choice.otherwise);
    uint32_t indent = open_construct(printer);
    bool starts_line = printer->column == indent + strlen("if");
    for (uint32_t i = 0; i <= choice->choice.arms.count; i++) {
        const ExprArm *arm = i < choice->choice.arms.count ? &choice->choice.arms.items[i] : NULL;
        if (arm) {
            lay_out_expression(printer, arm->condition);
            copy_through(printer, TOKEN_THEN);
        }
        indent += i == 0 && !is_open && !starts_line ? INDENT : 0;
        printer->hang = indent + INDENT;
        if (is_open || is_broken_before_upcoming(printer))
            open_item(printer, BREAK_FIRST, indent + INDENT);
        lay_out_expression(printer, arm ? arm->value : choice->choice.otherwise);
        while (upcoming(printer) != TOKEN_ELSIF && upcoming(printer) != TOKEN_ELSE &&
               upcoming(printer) != TOKEN_END)
            copy_token(printer);
        if (arm || is_open || is_broken_before_upcoming(printer))
            break_line(printer, BREAK_CLOSING, indent);
        open_construct(printer);
    }
}

/* One that does not fit where it stands starts a line, so that its `else` is under its `if`. */
static void lay_out_if_expression(Printer *printer, const Expr *choice)
{
    copy_to(printer, choice->span.start);
    if (!printer->is_flat && !printer->next_break && !is_broken_before_upcoming(printer) &&
        may_break(printer) && !fits_flat(printer, choice->span.end, lay_out_choice, choice))
        break_line(printer, BREAK_FIRST, printer->hang);
    lay_out_construct(printer, choice->span, lay_out_choice, choice);
}

static void lay_out_expressions(Printer *printer, Exprs exprs)
{
    EACH (expr, exprs)
        lay_out_expression(printer, *expr);
}

static void lay_out_expression(Printer *printer, const Expr *expr)
{
    if (!expr)
        return;
    switch (expr->kind) {
    case EXPR_ERROR:
    case EXPR_INTEGER:
    case EXPR_REAL:
    case EXPR_STRING:
    case EXPR_BOOLEAN:
    case EXPR_NIL:
    case EXPR_SELF:
    case EXPR_SUPER:
    case EXPR_NAME:
        break;
    case EXPR_TYPE:
        lay_out_type(printer, expr->type);
        break;
    case EXPR_ARRAY:
        lay_out_expressions(printer, expr->elements);
        break;
    case EXPR_ROUTINE:
        lay_out_construct(printer, expr->span, lay_out_routine, expr->routine);
        break;
    case EXPR_CLASS:
        lay_out_construct(printer, expr->span, lay_out_class_expression, expr->class);
        break;
    case EXPR_NEW:
        lay_out_expression(printer, expr->operand);
        break;
    case EXPR_IF:
        lay_out_if_expression(printer, expr);
        break;
    case EXPR_UNARY:
    case EXPR_BINARY:
        lay_out_expression(printer, expr->operation.left);
        lay_out_expression(printer, expr->operation.right);
        break;
    case EXPR_MEMBER:
        lay_out_expression(printer, expr->member.receiver);
        break;
    case EXPR_CALL:
        lay_out_expression(printer, expr->call.callee);
        lay_out_expressions(printer, expr->call.arguments);
        break;
    case EXPR_INDEX:
        lay_out_expression(printer, expr->index.subject);
        lay_out_expression(printer, expr->index.index);
        break;
    }
}

/* ---- Statements ---- */

static void lay_out_if(Printer *printer, const void *node)
{
    const Stmt *stmt = node;
    uint32_t indent = open_construct(printer);
    EACH (arm, stmt->choice.arms) {
        lay_out_expression(printer, arm->condition);
        copy_through(printer, TOKEN_THEN);
        lay_out_statements(printer, arm->body.stmts, indent + INDENT);
        break_line(printer, BREAK_CLOSING, indent);
        open_construct(printer);
    }
    if (stmt->choice.has_else) {
        lay_out_statements(printer, stmt->choice.otherwise.stmts, indent + INDENT);
        close_construct(printer, indent);
    }
}

static void lay_out_loop(Printer *printer, const void *node)
{
    const Stmt *stmt = node;
    bool is_while = stmt->kind == STMT_WHILE;
    uint32_t indent = open_construct(printer);
    lay_out_expression(printer, is_while ? stmt->loop.condition : stmt->iteration.first);
    if (!is_while) {
        lay_out_expression(printer, stmt->iteration.last);
        lay_out_expression(printer, stmt->iteration.step);
    }
    copy_through(printer, TOKEN_DO);
    lay_out_statements(printer, is_while ? stmt->loop.body.stmts : stmt->iteration.body.stmts,
                       indent + INDENT);
    close_construct(printer, indent);
}

static void lay_out_statement(Printer *printer, const Stmt *stmt)
{
    switch (stmt->kind) {
    case STMT_BINDING:
        lay_out_declaration(printer, stmt->bindings.items[0]);
        break;
    case STMT_ASSIGN:
        lay_out_expression(printer, stmt->assign.target);
        lay_out_expression(printer, stmt->assign.value);
        break;
    case STMT_EXPRESSION:
    case STMT_RETURN:
        lay_out_expression(printer, stmt->expr);
        break;
    case STMT_IF:
        lay_out_construct(printer, stmt->span, lay_out_if, stmt);
        break;
    case STMT_WHILE:
    case STMT_FOR_RANGE:
    case STMT_FOR_IN:
        lay_out_construct(printer, stmt->span, lay_out_loop, stmt);
        break;
    case STMT_BREAK:
    case STMT_CONTINUE:
        break;
    case STMT_OVERRIDE:
        lay_out_expression(printer, stmt->override.target);
        EACH (with, stmt->override.with)
            lay_out_expression(printer, with->value);
        lay_out_construct(printer, stmt->override.routine->span, lay_out_routine,
                          stmt->override.routine);
        break;
    }
}

/* In `end (f)()` only the tree shows that a statement starts at the bracket. Parting the two could
 * not be proved harmless from the tokens, so they stay together. */
static bool runs_on(Printer *printer)
{
    return is_open_bracket(upcoming(printer)) && !printer->token->starts_line &&
           printer->token[-1].kind != TOKEN_SEMICOLON;
}

static void lay_out_statements(Printer *printer, Stmts stmts, uint32_t indent)
{
    EACH (stmt, stmts) {
        if (stmt != stmts.items && runs_on(printer))
            printer->semicolon = SEMICOLON_NONE;
        else
            open_item(printer, stmt == stmts.items ? BREAK_FIRST : BREAK_NEXT, indent);
        lay_out_statement(printer, *stmt);
        close_item(printer, (*stmt)->span.end);
    }
}

/* ---- Units ---- */

static void lay_out_imports(Printer *printer)
{
    while (upcoming(printer) == TOKEN_IMPORT) {
        open_item(printer, BREAK_NEXT, 0);
        const Token *last = printer->token;
        while (last[1].kind == TOKEN_NAME || last[1].kind == TOKEN_DOT ||
               last[1].kind == TOKEN_COMMA || last[1].kind == TOKEN_AS)
            last++;
        close_item(printer, last->end);
    }
}

Bytes lay_out_unit(Arena *arena, const Source *source, const Unit *unit)
{
    Buffer out = {0};
    Tokens tokens = tokenize((Span){source, 0, source->length}, &(Diagnostics){.arena = arena});
    Printer printer = {.arena = arena,
                       .source = source,
                       .tokens = tokens,
                       .out = &out,
                       .token = tokens.items,
                       .previous = tokens.items - 1};
    open_item(&printer, BREAK_NEXT, 0);
    close_item(&printer, unit->header_span.end);
    lay_out_imports(&printer);
    lay_out_declarations(&printer, unit->decls, false, BREAK_NEXT, 0);
    break_line(&printer, BREAK_NEXT, 0);
    if (upcoming(&printer) == TOKEN_BEGIN) {
        copy_token(&printer);
        lay_out_statements(&printer, unit->body.stmts, INDENT);
        break_line(&printer, BREAK_CLOSING, 0);
    }
    copy_token(&printer);
    copy_rest(&printer);
    tokens_free(&tokens);
    return buffer_finish(&out, arena);
}
