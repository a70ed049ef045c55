/* Parsing statements. */
#include "toilc/syntax/grammar.h"

static Stmt *new_statement(Parser *parser, StmtKind kind)
{
    Stmt *stmt = NEW(parser->arena, Stmt);
    stmt->kind = kind;
    return stmt;
}

bool at_statement(const Parser *parser)
{
    TokenKind kind = parser->token->kind;
    return kind == TOKEN_NAME || kind == TOKEN_SELF || kind == TOKEN_SUPER || kind == TOKEN_IF ||
           kind == TOKEN_WHILE || kind == TOKEN_FOR || kind == TOKEN_RETURN ||
           kind == TOKEN_OVERRIDE || kind == TOKEN_NEW || kind == TOKEN_LEFT_PAREN;
}

/* The `then` or `do` that ends a statement's head, or what other languages put there. */
static void expect_head_end(Parser *parser, TokenKind keyword, const char *where)
{
    if (!at(parser, keyword) && !at(parser, TOKEN_LEFT_BRACE) && !at(parser, TOKEN_BEGIN)) {
        syntax_expected(parser, "`%s` %s", token_spelling(keyword), where);
        if (!skip_on_line_to(parser, keyword) && !skip_on_line_to(parser, TOKEN_LEFT_BRACE) &&
            (at(parser, TOKEN_THEN) || at(parser, TOKEN_DO) || at(parser, TOKEN_COLON))) {
            advance(parser);
            parser->is_confused = false;
        }
    }
    if (accept_token(parser, keyword))
        parser->is_confused = false;
}

/* The statements of one arm or loop. Tells whether they came in braces, or between `begin` and
 * `end`, so that the statement needs no `end` after them. */
static bool parse_arm(Parser *parser, Opener *opener, Block *block)
{
    const char *form = opener->keyword->kind == TOKEN_IF      ? "if ... then ... else ... end"
                       : opener->keyword->kind == TOKEN_WHILE ? "while ... do ... end"
                                                              : "for ... do ... end";
    opener->may_lack_end |= parser->token[-1].kind == TOKEN_COLON;
    bool is_enclosed = accept_brace(parser, opener, form);
    Opener enclosure = *opener;
    if (!is_enclosed && at(parser, TOKEN_BEGIN) &&
        parser->token->indent >= opener->keyword->indent) {
        if (!opener->is_braced)
            add_help(syntax_error(parser, span_of(parser, parser->token),
                                  "only a routine or a unit has a `begin`"),
                     "the statement is a block already: write `%s`", form);
        opener->is_braced = is_enclosed = true;
        enclosure.end_indent = advance(parser)->indent;
    }
    *block = parse_block(parser, is_enclosed ? &enclosure : opener);
    if (is_enclosed)
        expect_end(parser, &enclosure);
    return is_enclosed;
}

/* After an enclosed arm, an `end` is the statement's only if it lines up with it. */
static void accept_spare_end(Parser *parser, const Opener *opener)
{
    const Token *token = parser->token + at(parser, TOKEN_SEMICOLON);
    if (token->kind == TOKEN_END && token->indent == opener->keyword->indent &&
        opener->keyword->starts_line && token->indent > 0)
        parser->token = token + 1;
}

static bool at_arm(Parser *parser, const Opener *opener, TokenKind keyword)
{
    const Token *token = parser->token;
    if (parser->trusts_layout && token->kind == TOKEN_END && token[1].kind == keyword &&
        token[1].indent == opener->keyword->indent && opener->keyword->starts_line) {
        add_help(syntax_error(parser, span_of(parser, advance(parser)),
                              "this `end` closes the `if` before its `%s`",
                              token_spelling(keyword)),
                 "remove it: one `end` closes the whole `if`");
    }
    return at(parser, keyword) && !is_outside(parser, opener);
}

/* "if" expr "then" stmts {"elsif" expr "then" stmts} ["else" stmts] "end" */
static Stmt *parse_if(Parser *parser)
{
    Stmt *stmt = new_statement(parser, STMT_IF);
    Opener opener = opener_at(parser->token);
    bool is_enclosed;
    parser->open_ifs++;
    do {
        StmtArm arm = {.condition = parse_condition(parser, advance(parser))};
        expect_head_end(parser, TOKEN_THEN, "after the condition of `if`");
        is_enclosed = parse_arm(parser, &opener, &arm.body);
        PUSH(parser->arena, &stmt->choice.arms, arm);
        if (is_enclosed && at(parser, TOKEN_ELSE) && parser->token[1].kind == TOKEN_IF)
            advance(parser);
    } while (at_arm(parser, &opener, TOKEN_ELSIF) ||
             (at(parser, TOKEN_IF) && parser->token[-1].kind == TOKEN_ELSE));
    parser->open_ifs--;

    const Token *last_else = at_arm(parser, &opener, TOKEN_ELSE) ? advance(parser) : NULL;
    if (last_else) {
        stmt->choice.has_else = true;
        is_enclosed = parse_arm(parser, &opener, &stmt->choice.otherwise);
    }
    if (is_enclosed)
        accept_spare_end(parser, &opener);
    else
        expect_end_of_if(parser, &opener, last_else);
    return stmt;
}

/* "do" stmts "end" */
static Block parse_loop_body(Parser *parser, const Token *keyword, const char *where)
{
    Opener opener = opener_at(keyword);
    Block body;
    expect_head_end(parser, TOKEN_DO, where);
    if (parse_arm(parser, &opener, &body))
        accept_spare_end(parser, &opener);
    else
        expect_end(parser, &opener);
    return body;
}

/* "while" expr "do" stmts "end" */
static Stmt *parse_while(Parser *parser)
{
    Stmt *stmt = new_statement(parser, STMT_WHILE);
    const Token *keyword = advance(parser);
    stmt->loop.condition = parse_condition(parser, keyword);
    stmt->loop.body = parse_loop_body(parser, keyword, "after the condition of `while`");
    return stmt;
}

/* ":=" expr "to" expr ["by" expr] | "in" expr. Tells whether it was one of them. */
static bool parse_iteration(Parser *parser, Stmt *stmt)
{
    const Token *sign = parser->token;
    if (sign->kind != TOKEN_IN && sign->kind != TOKEN_ASSIGN && sign->kind != TOKEN_EQUAL)
        return false;
    if (sign->kind == TOKEN_EQUAL && !sign->is_faulty)
        syntax_error(parser, span_of(parser, sign), "a `for` counter starts with `:=`, not `=`");
    advance(parser);
    stmt->iteration.first = parse_expression(
        parser, sign->kind == TOKEN_IN ? "after `in`" : "as the counter's first value");
    if (at(parser, TOKEN_RANGE) || (sign->kind == TOKEN_IN && at(parser, TOKEN_TO))) {
        add_help(syntax_error(parser, span_of(parser, advance(parser)), "Toil has no ranges"),
                 "count with `for i := first to last do`");
    } else if (sign->kind == TOKEN_IN) {
        return true;
    } else if (!expect_token(parser, TOKEN_TO, "after the counter's first value")) {
        return false;
    }
    stmt->kind = STMT_FOR_RANGE;
    stmt->iteration.last = parse_expression(parser, "as the counter's last value");
    if (accept_token(parser, TOKEN_BY))
        stmt->iteration.step = parse_expression(parser, "after `by`");
    return true;
}

/* Skips the head of a `for` that is not Toil's, and guesses its variable. */
static Identifier skip_foreign_iteration(Parser *parser, Identifier variable)
{
    for (; !parser->token->starts_line && !at(parser, TOKEN_DO) && !at(parser, TOKEN_LEFT_BRACE);
         advance(parser)) {
        TokenKind next = parser->token[1].kind;
        if (!variable.name && at(parser, TOKEN_NAME) && next != TOKEN_NAME)
            variable = take_identifier(parser);
        if (parser->token->starts_line || at(parser, TOKEN_DO))
            break;
    }
    return variable.name
               ? variable
               : (Identifier){name_of(parser->names, ""), span_from(parser, parser->token)};
}

/* "for" Name (":=" expr "to" expr ["by" expr] | "in" expr) "do" stmts "end" */
static Stmt *parse_for(Parser *parser)
{
    Stmt *stmt = new_statement(parser, STMT_FOR_IN);
    const Token *keyword = advance(parser);
    if (at(parser, TOKEN_NAME))
        stmt->iteration.variable = take_identifier(parser);
    bool has_variable = stmt->iteration.variable.name != NULL;
    if (!has_variable || !parse_iteration(parser, stmt)) {
        add_help(syntax_expected(parser, has_variable ? "`:=` or `in` after the loop's variable"
                                                      : "the loop's variable after `for`"),
                 "write `for i := 0 to last do ... end`, or `for item in items do ... end`");
        stmt->iteration.variable = skip_foreign_iteration(parser, stmt->iteration.variable);
        stmt->iteration.first = error_expr(parser);
    }
    stmt->iteration.body = parse_loop_body(parser, keyword, "before the body of `for`");
    return stmt;
}

/* "return" [expr] */
static Stmt *parse_return(Parser *parser)
{
    Stmt *stmt = new_statement(parser, STMT_RETURN);
    advance(parser);
    const Token *next = parser->token;
    bool has_value =
        next->starts_line
            ? parser->in_function && can_start_expression(next->kind) && !is_left_unfinished(parser)
            : can_start_expression(next->kind) || starts_only_type(next->kind) ||
                  next->kind == TOKEN_STRAY;
    if (has_value)
        stmt->expr = parse_expression(parser, "after `return`");
    return stmt;
}

/* "override" postfix ["with" Name "=" expr {"," Name "=" expr}] ":=" routine */
static Stmt *parse_override(Parser *parser)
{
    Stmt *stmt = new_statement(parser, STMT_OVERRIDE);
    advance(parser);
    stmt->override.target = parse_postfix(parser, "after `override`, such as `object.method`");
    for (TokenKind lead = TOKEN_WITH; accept_token(parser, lead); lead = TOKEN_COMMA) {
        WithValue with = {.name = expect_name(parser, "a name for the value, as in `with z = e`")};
        if (!with.name.name || !expect_token(parser, TOKEN_EQUAL, "after the name in `with`"))
            return NULL;
        with.value = parse_expression(parser, "as the value in `with`");
        PUSH(parser->arena, &stmt->override.with, with);
    }
    if (expect_token(parser, TOKEN_ASSIGN, "before the new method") ||
        accept_token(parser, TOKEN_EQUAL)) {
        if (at(parser, TOKEN_FUNCTION) || at(parser, TOKEN_PROCEDURE)) {
            stmt->override.routine = parse_anonymous_routine(parser);
            return stmt;
        }
        add_note(syntax_expected(parser, "`function` or `procedure` after the `:=` of `override`"),
                 "the new method is written in place, since `self` means the object inside it");
    }
    return NULL;
}

static Stmt *parse_assignment(Parser *parser, Expr *target)
{
    Stmt *stmt = new_statement(parser, STMT_ASSIGN);
    stmt->assign.target = target;
    stmt->assign.value = parse_expression(parser, "to assign");
    return stmt;
}

/* `x += e`, `x++` and the like. */
static Stmt *parse_update(Parser *parser, Expr *target)
{
    Span sign = span_of(parser, advance(parser));
    const char *spelling = span_text(sign).data, *name = syntax_excerpt(parser, target->span, "x");
    Diagnostic *error = syntax_error(parser, sign, "Toil has no `%.2s` operator", spelling);
    const char *amount = "1";
    if (spelling[1] == '=')
        amount = syntax_excerpt(parser, parse_expression(parser, "to assign")->span, "...");
    add_help(error, "write `%s := %s %.*s %s`", name, name, spelling[0] == '%' ? 3 : 1,
             spelling[0] == '%' ? "mod" : spelling, amount);
    return NULL;
}

static bool is_unfinished(const Expr *expr)
{
    return (expr->kind == EXPR_MEMBER && !expr->member.name.name->length) ||
           (expr->kind == EXPR_NAME && !expr->name.name.name->length);
}

static bool at_statement_end(const Parser *parser)
{
    return parser->token->starts_line || at(parser, TOKEN_SEMICOLON) || at(parser, TOKEN_END) ||
           at(parser, TOKEN_ELSE) || at(parser, TOKEN_ELSIF) || at(parser, TOKEN_RIGHT_BRACE);
}

/* An expression that is no call, with more after it on the line, was meant as something else. */
static Stmt *refuse_fragment(Parser *parser, const Token *first)
{
    const char *text = syntax_excerpt(parser, span_from(parser, first), "...");
    Diagnostic *error = syntax_expected(parser, "`:=` or `(` after `%s`", text);
    if (first->kind != TOKEN_NAME || first + 1 != parser->token)
        return NULL;
    if (at(parser, TOKEN_COLON)) {
        add_help(error, "to declare a variable, write `var %s: ...`", text);
        Stmt *stmt = new_statement(parser, STMT_BINDING);
        parser->token = parser->has_stopped ? parser->token : first;
        parse_binding(parser, DECL_VARIABLE, &stmt->bindings);
        return stmt;
    }
    if (can_start_expression(parser->token->kind))
        add_help(error, "a call puts its arguments in parentheses: `%s(...)`", text);
    return NULL;
}

/* postfix ":=" expr | postfix */
static Stmt *parse_simple_statement(Parser *parser)
{
    const Token *first = parser->token;
    Expr *expr = parse_postfix(parser, "as a statement");
    if (accept_token(parser, TOKEN_ASSIGN))
        return parse_assignment(parser, expr);
    if (at_on_line(parser, TOKEN_UPDATE))
        return parse_update(parser, expr);

    const char *after = parser->source->text + parser->token[-1].end;
    bool is_arrow = at(parser, TOKEN_LESS) && parser->source->text[parser->token->end] == '-';
    if (expr->kind != EXPR_CALL && (is_arrow || at(parser, TOKEN_EQUAL))) {
        const Token *sign = advance(parser);
        if (is_arrow)
            advance(parser);
        if (!sign->is_faulty)
            add_help(syntax_error(parser, span_from(parser, sign), "%s",
                                  is_arrow ? "Toil has no `<-` operator"
                                           : "`=` compares, and does not assign"),
                     "assign with `:=`: `%s := ...`", syntax_excerpt(parser, expr->span, "x"));
        return parse_assignment(parser, expr);
    }
    if (expr->kind == EXPR_NAME && starts_with(after, "--")) {
        const char *name = syntax_excerpt(parser, expr->span, "x");
        add_help(syntax_error(parser, (Span){parser->source, expr->span.end, expr->span.end + 2},
                              "`--` starts a comment, and does not subtract"),
                 "write `%s := %s - 1`", name, name);
        return NULL;
    }
    expr = parse_operators_after(parser, first, expr);
    if (expr->kind != EXPR_CALL && !is_unfinished(expr) &&
        (parser->is_confused || !at_statement_end(parser)))
        return refuse_fragment(parser, first);
    Stmt *stmt = new_statement(parser, STMT_EXPRESSION);
    stmt->expr = expr;
    return stmt;
}

/* ("var" | "const") binding */
static Stmt *parse_local(Parser *parser)
{
    Stmt *stmt = new_statement(parser, STMT_BINDING);
    DeclKind kind = advance(parser)->kind == TOKEN_VAR ? DECL_VARIABLE : DECL_CONSTANT;
    parse_binding(parser, kind, &stmt->bindings);
    while (at_on_line(parser, TOKEN_COMMA)) {
        add_help(syntax_error(parser, span_of(parser, advance(parser)),
                              "among statements, each declaration has its own keyword"),
                 "write `; %s`", kind == DECL_VARIABLE ? "var" : "const");
        parse_binding(parser, kind, &stmt->bindings);
    }
    return stmt->bindings.count ? stmt : NULL;
}

static bool at_declaration(const Parser *parser)
{
    if (at(parser, TOKEN_FUNCTION) || at(parser, TOKEN_PROCEDURE) || at(parser, TOKEN_CLASS))
        return parser->token[1].kind == TOKEN_NAME;
    return at(parser, TOKEN_TYPE);
}

/* Keeps the names that it declares, as constants of no known type. */
static Stmt *parse_misplaced_declaration(Parser *parser)
{
    add_help(syntax_error(parser, span_of(parser, parser->token),
                          "a `%s` declaration cannot stand among statements",
                          token_spelling(parser->token->kind)),
             "move it before `begin`");
    Stmt *stmt = new_statement(parser, STMT_BINDING);
    Decls decls = {0};
    if (accept_token(parser, TOKEN_TYPE))
        parser->is_confused = true;
    else
        parse_declaration(parser, &decls);
    EACH (decl, decls) {
        (*decl)->kind = DECL_CONSTANT;
        (*decl)->binding.type = NULL;
        (*decl)->binding.value = error_expr(parser);
    }
    stmt->bindings = decls;
    return decls.count ? stmt : NULL;
}

/* A block that no statement owns is read to its end, so that the others still pair up. */
static void skip_stray_block(Parser *parser)
{
    Opener opener = opener_at(parser->token);
    TokenKind kind = opener.keyword->kind;
    opener.is_braced = kind == TOKEN_LEFT_BRACE;
    Diagnostic *error = syntax_unexpected(parser, "a statement");
    if (kind == TOKEN_LEFT_BRACE)
        add_help(error, "Toil does not use braces; a comment starts with `--`");
    else if (kind == TOKEN_DO)
        add_help(error, "a loop starts with `while` or `for`");
    else if (kind == TOKEN_BEGIN)
        add_note(error, "only a routine or a unit has a `begin`");
    if (opener.is_braced && skip_on_line_to(parser, TOKEN_RIGHT_BRACE)) {
        advance(parser);
        return;
    }
    parser->open_ifs++;
    do
        parse_block(parser, &opener);
    while (accept_token(parser, TOKEN_ELSE) || accept_token(parser, TOKEN_ELSIF));
    parser->open_ifs--;
    accept_end(parser, &opener);
}

static Stmt *parse_other_statement(Parser *parser)
{
    TokenKind kind = parser->token->kind;
    if (at_declaration(parser))
        return parse_misplaced_declaration(parser);
    if (can_start_expression(kind) && kind != TOKEN_MINUS && kind != TOKEN_NOT)
        return parse_simple_statement(parser);
    if (kind == TOKEN_BEGIN || kind == TOKEN_DO || kind == TOKEN_THEN || kind == TOKEN_LEFT_BRACE) {
        skip_stray_block(parser);
    } else if (kind == TOKEN_ELSE || kind == TOKEN_ELSIF) {
        syntax_error(parser, span_of(parser, advance(parser)),
                     "this `%s` belongs to no `if`: there is none open, or it has had its `else`",
                     token_spelling(kind));
        parser->is_confused = true;
        if (skip_on_line_to(parser, TOKEN_THEN))
            advance(parser);
    } else {
        Diagnostic *error = syntax_unexpected(parser, "a statement or `end`");
        if (kind == TOKEN_UPDATE)
            add_help(error, "to add one, write `x := x + 1`");
    }
    return NULL;
}

/* stmt = ("var" | "const") binding | postfix ":=" expr | postfix | "if" ... | "while" ...
 *      | "for" ... | "return" [expr] | "break" | "continue" | "override" ...
 * Returns NULL if nothing of it is worth keeping. */
static Stmt *parse_statement(Parser *parser)
{
    switch (parser->token->kind) {
    case TOKEN_VAR:
    case TOKEN_CONST:
        return parse_local(parser);
    case TOKEN_IF:
        return parse_if(parser);
    case TOKEN_WHILE:
        return parse_while(parser);
    case TOKEN_FOR:
        return parse_for(parser);
    case TOKEN_RETURN:
        return parse_return(parser);
    case TOKEN_BREAK:
    case TOKEN_CONTINUE:
        return new_statement(parser,
                             advance(parser)->kind == TOKEN_BREAK ? STMT_BREAK : STMT_CONTINUE);
    case TOKEN_OVERRIDE:
        return parse_override(parser);
    default:
        return parse_other_statement(parser);
    }
}

/* Whether the text goes on with what follows statements. Unless it is an arm of an `if`, an `end`
 * must be missing. */
static bool is_past_statements(const Parser *parser)
{
    if (at(parser, TOKEN_ELSE) || at(parser, TOKEN_ELSIF))
        return parser->open_ifs > 0;
    if (at(parser, TOKEN_METHODS) || at(parser, TOKEN_MUTABLE))
        return true;
    return !parser->trusts_layout && (at(parser, TOKEN_BEGIN) || at_declaration(parser));
}

/* stmts = {stmt}, where `return`, `break` and `continue` end the list */
Block parse_block(Parser *parser, Opener *opener)
{
    Block block = {.span = {parser->source, parser->token[-1].end, 0}};
    uint16_t item_indent = parser->item_indent;
    const Token *jump = NULL;
    open_contents(parser, opener);
    while (has_next_item(parser, opener) && !is_past_statements(parser)) {
        const Token *first = parser->token;
        if (jump && (at_statement(parser) || at(parser, TOKEN_VAR) || at(parser, TOKEN_CONST)))
            add_note_at(syntax_error(parser, span_of(parser, first),
                                     "this statement is unreachable: `%s` must be the last in its "
                                     "list",
                                     token_spelling(jump->kind)),
                        span_of(parser, jump), "the list ends here");
        uint32_t outer = descend(parser);
        Stmt *stmt = parse_statement(parser);
        ascend(parser, outer);
        jump = NULL;
        if (stmt) {
            stmt->span = span_from(parser, first);
            PUSH(parser->arena, &block.stmts, stmt);
            if (stmt->kind == STMT_RETURN || stmt->kind == STMT_BREAK ||
                stmt->kind == STMT_CONTINUE)
                jump = first;
        }
        accept_token(parser, TOKEN_SEMICOLON);
    }
    block.span.end = parser->token->start;
    parser->item_indent = item_indent;
    return block;
}
