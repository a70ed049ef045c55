/* Parsing expressions. */
#include "toilc/syntax/grammar.h"
#include "toilc/syntax/literal.h"

typedef enum {
    LEVEL_NONE,
    LEVEL_OR,
    LEVEL_AND,
    LEVEL_NOT,
    LEVEL_COMPARISON,
    LEVEL_SUM,
    LEVEL_PRODUCT,
    LEVEL_NEGATION,
} Level;

static const struct {
    Level level;
    Operator op;
} binary_operators[TOKEN_KIND_COUNT] = {
    [TOKEN_OR] = {LEVEL_OR, OPERATOR_OR},
    [TOKEN_AND] = {LEVEL_AND, OPERATOR_AND},
    [TOKEN_EQUAL] = {LEVEL_COMPARISON, OPERATOR_EQUAL},
    [TOKEN_NOT_EQUAL] = {LEVEL_COMPARISON, OPERATOR_NOT_EQUAL},
    [TOKEN_LESS] = {LEVEL_COMPARISON, OPERATOR_LESS},
    [TOKEN_LESS_EQUAL] = {LEVEL_COMPARISON, OPERATOR_LESS_EQUAL},
    [TOKEN_GREATER] = {LEVEL_COMPARISON, OPERATOR_GREATER},
    [TOKEN_GREATER_EQUAL] = {LEVEL_COMPARISON, OPERATOR_GREATER_EQUAL},
    [TOKEN_PLUS] = {LEVEL_SUM, OPERATOR_ADD},
    [TOKEN_MINUS] = {LEVEL_SUM, OPERATOR_SUBTRACT},
    [TOKEN_STAR] = {LEVEL_PRODUCT, OPERATOR_MULTIPLY},
    [TOKEN_SLASH] = {LEVEL_PRODUCT, OPERATOR_DIVIDE},
    [TOKEN_MOD] = {LEVEL_PRODUCT, OPERATOR_MOD},
};

static const char anonymous_routine_help[] =
    "write a routine as a value like this: `function(n: Integer): Integer = n + 1`";

/* A node for the text from `first` to the last token read. */
static Expr *new_expr(Parser *parser, ExprKind kind, const Token *first)
{
    Expr *expr = NEW(parser->arena, Expr);
    expr->kind = kind;
    expr->span = span_from(parser, first);
    return expr;
}

Expr *error_expr(Parser *parser)
{
    return new_expr(parser, EXPR_ERROR, parser->token);
}

static Expr *parse_literal(Parser *parser)
{
    const Token *token = advance(parser);
    Expr *literal = new_expr(parser, EXPR_ERROR, token);
    uint32_t errors = parser->diagnostics.error_count;
    if (token->kind == TOKEN_NUMBER)
        read_number_literal(literal, &parser->diagnostics);
    else if (!token->is_faulty)
        read_quoted(parser->arena, literal, &parser->diagnostics);
    parser->faults += parser->diagnostics.error_count - errors;
    if (parser->diagnostics.error_count > parser->error_limit)
        syntax_stop(parser);
    return literal;
}

/* Whether a body follows the `func(...)` or `proc(...)` at the next token: then it is no type. */
static bool at_routine_with_short_keyword(const Parser *parser)
{
    const Token *token = parser->token;
    if (token->kind != TOKEN_FUNC && token->kind != TOKEN_PROC)
        return false;
    int depth = 0;
    for (token++; !token->starts_line && depth >= 0; token++) {
        TokenKind kind = token->kind;
        depth += (kind == TOKEN_LEFT_PAREN) - (kind == TOKEN_RIGHT_PAREN);
        if (depth == 0 && kind == TOKEN_COMMA)
            return false;
        if (depth == 0 && (kind == TOKEN_EQUAL || kind == TOKEN_BEGIN || kind == TOKEN_LEFT_BRACE))
            return true;
    }
    return depth == 0 && token->kind == TOKEN_BEGIN;
}

/* arg = expr | type */
static Expr *parse_argument(Parser *parser)
{
    const Token *first = parser->token;
    if (!starts_only_type(first->kind) || at_routine_with_short_keyword(parser))
        return parse_expression(parser, "as an argument");
    TypeExpr *type = parse_type(parser, "as an argument");
    Expr *argument = new_expr(parser, EXPR_TYPE, first);
    argument->type = type;
    return argument;
}

/* "(" [arg {"," arg}] ")" */
static Expr *parse_call(Parser *parser, const Token *first, Expr *callee)
{
    Exprs arguments = {0};
    List list = {advance(parser), "an argument", false};
    for (bool more = list_starts(parser, &list); more; more = list_goes_on(parser, &list))
        PUSH(parser->arena, &arguments, parse_argument(parser));

    Expr *call = new_expr(parser, EXPR_CALL, first);
    call->call.callee = callee;
    call->call.arguments = arguments;
    add_level(parser);
    return call;
}

/* "[" [expr {"," expr}] "]" */
static Expr *parse_array(Parser *parser)
{
    Exprs elements = {0};
    List list = {advance(parser), "an element", false};
    for (bool more = list_starts(parser, &list); more; more = list_goes_on(parser, &list))
        PUSH(parser->arena, &elements, parse_expression(parser, "as an element"));
    Expr *array = new_expr(parser, EXPR_ARRAY, list.open);
    array->elements = elements;
    return array;
}

/* "(" expr ")" */
static Expr *parse_parenthesised(Parser *parser)
{
    const Token *open = advance(parser);
    Expr *inner = parse_expression(parser, "after `(`");
    const Token *after = parser->token;
    expect_closing_bracket(parser, open, "`)` after the expression");
    bool has_skipped_text = parser->token > after + 1;
    return has_skipped_text ? error_expr(parser) : inner;
}

/* "class" classbody */
static Expr *parse_class(Parser *parser)
{
    Opener opener = opener_at(advance(parser));
    if (at_on_line(parser, TOKEN_LEFT_PAREN)) {
        add_help(syntax_error(parser, span_of(parser, parser->token),
                              "a class in an expression has no parameters"),
                 "declare `class Name(...)`, or return the class from a function");
        parse_parameters(parser);
        parse_class_body(parser, opener);
        return error_expr(parser);
    }
    ClassBody *body = parse_class_body(parser, opener);
    Expr *class = new_expr(parser, EXPR_CLASS, opener.keyword);
    class->class = body;
    return class;
}

static Expr *parse_name(Parser *parser)
{
    const Token *first = parser->token;
    QualifiedName name = parse_qualified_name(parser);
    Expr *expr = new_expr(parser, EXPR_NAME, first);
    expr->name = name;
    return expr;
}

/* "new" (qname | "(" expr ")" | "class" classbody) {"(" [arg {"," arg}] ")"} */
static Expr *parse_new(Parser *parser)
{
    const Token *keyword = advance(parser), *first = parser->token;
    Expr *operand = at(parser, TOKEN_NAME)         ? parse_name(parser)
                    : at(parser, TOKEN_LEFT_PAREN) ? parse_parenthesised(parser)
                    : at(parser, TOKEN_CLASS)      ? parse_class(parser)
                                                   : NULL;
    if (!operand) {
        Diagnostic *error = syntax_expected(parser, "a class after `new`");
        if (at(parser, TOKEN_MY_TYPE))
            add_help(error, "`MyType` is a type, not a class; `self.clone()` makes such an object");
        return error_expr(parser);
    }
    if (at(parser, TOKEN_LESS) && is_attached(parser->token) && is_attached(parser->token + 1)) {
        add_help(syntax_expected(parser, "`(` before the class's arguments"),
                 "types are passed like other arguments: `new List(Integer)`");
        return error_expr(parser);
    }
    while (at_on_line(parser, TOKEN_LEFT_PAREN))
        operand = parse_call(parser, first, operand);
    Expr *expr = new_expr(parser, EXPR_NEW, keyword);
    expr->operand = operand;
    add_level(parser);
    return expr;
}

Expr *parse_condition(Parser *parser, const Token *keyword)
{
    const Token *first = parser->token;
    Expr *condition =
        parse_expression(parser, keyword->kind == TOKEN_WHILE ? "as the condition of `while`"
                                                              : "as the condition of `if`");
    if (!at_on_line(parser, TOKEN_ASSIGN))
        return condition;
    add_help(syntax_error(parser, span_of(parser, advance(parser)),
                          "`:=` assigns, so it cannot be part of a condition"),
             "compare with `=`");
    parse_expression(parser, "after `:=`");
    return new_expr(parser, EXPR_ERROR, first);
}

/* `else if` is sound Toil, but opens a second `if`: that is the likely cause of a missing `end`. */
void expect_end_of_if(Parser *parser, const Opener *opener, const Token *last_else)
{
    if (!last_else || last_else[1].kind != TOKEN_IF || last_else[1].starts_line) {
        expect_end(parser, opener);
    } else if (!accept_end(parser, opener)) {
        Diagnostic *error =
            syntax_error(parser, (Span){parser->source, last_else->start, last_else[1].end},
                         "`else if` starts a second `if`, so the `if` on line %u is missing its "
                         "`end`",
                         source_line(parser->source, opener->keyword->start));
        add_help(error, "write `elsif` to go on with the same `if`");
    }
}

/* "if" expr "then" expr {"elsif" expr "then" expr} "else" expr "end" */
static Expr *parse_if(Parser *parser)
{
    Opener opener = opener_at(parser->token);
    Expr *choice = new_expr(parser, EXPR_IF, opener.keyword);
    do {
        ExprArm arm = {.condition = parse_condition(parser, advance(parser))};
        if (!expect_token(parser, TOKEN_THEN, "after the condition") &&
            skip_on_line_to(parser, TOKEN_THEN))
            advance(parser);
        arm.value = parse_expression(parser, "after `then`");
        PUSH(parser->arena, &choice->choice.arms, arm);
    } while (at(parser, TOKEN_ELSIF));

    if (!at(parser, TOKEN_ELSE)) {
        add_note(syntax_expected(parser, "`else` in this `if` expression"),
                 "an `if` that gives a value needs one for every case");
        skip_on_line_to(parser, TOKEN_ELSE);
    }
    const Token *last_else = at(parser, TOKEN_ELSE) ? advance(parser) : NULL;
    choice->choice.otherwise =
        last_else ? parse_expression(parser, "after `else`") : error_expr(parser);
    expect_end_of_if(parser, &opener, last_else);
    choice->span = span_from(parser, opener.keyword);
    return choice;
}

static Expr *parse_routine(Parser *parser)
{
    const Token *first = parser->token;
    Routine *routine = parse_anonymous_routine(parser);
    Expr *expr = new_expr(parser, EXPR_ROUTINE, first);
    expr->routine = routine;
    return expr;
}

static Expr *parse_foreign_primary(Parser *parser, const char *where)
{
    const Token *first = parser->token;
    Span span = span_of(parser, first);
    if (first->kind == TOKEN_LEFT_BRACE && first[-1].kind != TOKEN_IF && !first[1].starts_line) {
        add_help(syntax_error(parser, span, "Toil does not use braces"),
                 "write an array as `[1, 2, 3]`");
        return parse_array(parser);
    }
    if (first->kind == TOKEN_FUNC || first->kind == TOKEN_PROC) {
        add_help(syntax_error(parser, span, "`%s` starts a type, not a routine",
                              token_spelling(first->kind)),
                 "write `%s`", first->kind == TOKEN_FUNC ? "function" : "procedure");
        return parse_routine(parser);
    }
    if (starts_only_type(first->kind)) {
        add_note(syntax_error(parser, span, "expected an expression %s, but found a type", where),
                 "a type can be an argument, or be named in a `type` section, but is not a value");
        parse_type(parser, where);
        return new_expr(parser, EXPR_ERROR, first);
    }
    Diagnostic *error = syntax_expected(parser, "an expression %s", where);
    if (first->kind == TOKEN_DOT && first[1].kind == TOKEN_NUMBER)
        add_help(error, "a Real has a digit before its point: `0.5`");
    else if (first->kind == TOKEN_RIGHT_PAREN && first[1].kind == TOKEN_ARROW)
        add_help(error, anonymous_routine_help);
    return error_expr(parser);
}

static Expr *parse_word(Parser *parser, ExprKind kind)
{
    const Token *word = advance(parser);
    Expr *expr = new_expr(parser, kind, word);
    expr->boolean = word->kind == TOKEN_TRUE;
    return expr;
}

/* primary = literal | "true" | "false" | "nil" | "self" | "super" | qname | "(" expr ")"
 *         | "[" [expr {"," expr}] "]" | routine | "class" classbody | "new" ... | "if" ... */
static Expr *parse_primary(Parser *parser, const char *where)
{
    switch (parser->token->kind) {
    case TOKEN_NAME:
        return parse_name(parser);
    case TOKEN_NUMBER:
    case TOKEN_CHARACTER:
    case TOKEN_STRING:
        return parse_literal(parser);
    case TOKEN_TRUE:
    case TOKEN_FALSE:
        return parse_word(parser, EXPR_BOOLEAN);
    case TOKEN_NIL:
        return parse_word(parser, EXPR_NIL);
    case TOKEN_SELF:
        return parse_word(parser, EXPR_SELF);
    case TOKEN_SUPER:
        return parse_word(parser, EXPR_SUPER);
    case TOKEN_LEFT_PAREN:
        return parse_parenthesised(parser);
    case TOKEN_LEFT_BRACKET:
        return parse_array(parser);
    case TOKEN_FUNCTION:
    case TOKEN_PROCEDURE:
        return parse_routine(parser);
    case TOKEN_CLASS:
        return parse_class(parser);
    case TOKEN_NEW:
        return parse_new(parser);
    case TOKEN_IF:
        return parse_if(parser);
    default:
        return parse_foreign_primary(parser, where);
    }
}

/* "." Name */
static Expr *parse_member(Parser *parser, const Token *first, Expr *receiver)
{
    const Token *dot = advance(parser);
    if (receiver->kind == EXPR_INTEGER && is_attached(dot) && !at(parser, TOKEN_NAME)) {
        add_help(
            syntax_error(parser, span_from(parser, first), "a Real has a digit after its point"),
            "write `%s0`", syntax_excerpt(parser, span_from(parser, first), "1."));
        return new_expr(parser, EXPR_ERROR, first);
    }
    Identifier name = parse_selected_name(parser, "the name of a method after `.`");
    Expr *member = new_expr(parser, EXPR_MEMBER, first);
    member->member.receiver = receiver;
    member->member.name = name;
    add_level(parser);
    return member;
}

/* "[" expr "]" */
static Expr *parse_index(Parser *parser, const Token *first, Expr *subject)
{
    const Token *open = advance(parser);
    Expr *index = parse_expression(parser, "as the index");
    expect_closing_bracket(parser, open, "`]` after the index");
    Expr *expr = new_expr(parser, EXPR_INDEX, first);
    expr->index.subject = subject;
    expr->index.index = index;
    add_level(parser);
    return expr;
}

/* `->` as C++ sends with it, or either arrow as others start a routine's body. */
static Expr *parse_arrow(Parser *parser, const Token *first, Expr *left)
{
    const Token *arrow = parser->token;
    bool is_send = arrow[1].kind == TOKEN_NAME && is_attached(arrow) && is_attached(arrow + 1) &&
                   parser->source->text[arrow->start] == '-';
    Span span = span_of(parser, arrow);
    if (!arrow->is_faulty)
        add_help(syntax_error(parser, span, "Toil has no `%s` operator",
                              syntax_excerpt(parser, span, "->")),
                 is_send ? "send a message with `.`: `object.method()`" : anonymous_routine_help);
    if (is_send)
        return parse_member(parser, first, left);
    advance(parser);
    parse_expression(parser, "after the arrow");
    return new_expr(parser, EXPR_ERROR, first);
}

/* postfix = primary {"." Name | "(" [arg {"," arg}] ")" | "[" expr "]"} */
Expr *parse_postfix(Parser *parser, const char *where)
{
    const Token *first = parser->token;
    Expr *expr = parse_primary(parser, where);
    while (parser->token != first) {
        if (at(parser, TOKEN_DOT))
            expr = parse_member(parser, first, expr);
        else if (at_on_line(parser, TOKEN_LEFT_PAREN))
            expr = parse_call(parser, first, expr);
        else if (at_on_line(parser, TOKEN_LEFT_BRACKET))
            expr = parse_index(parser, first, expr);
        else if (at_on_line(parser, TOKEN_ARROW))
            expr = parse_arrow(parser, first, expr);
        else
            break;
    }
    return expr;
}

static Expr *parse_level(Parser *parser, Level level, const char *where);

static Expr *new_operation(Parser *parser, const Token *first, const Token *sign, Operator op,
                           Expr *left, Expr *right)
{
    Expr *expr = new_expr(parser, left ? EXPR_BINARY : EXPR_UNARY, first);
    expr->operation.op = op;
    expr->operation.op_span = span_of(parser, sign);
    expr->operation.left = left;
    expr->operation.right = right;
    return expr;
}

/* "not" operand | "-" operand | postfix */
static Expr *parse_operand(Parser *parser, Level level, const char *where)
{
    const Token *sign = parser->token;
    if (sign->kind == TOKEN_MINUS) {
        advance(parser);
        Expr *operand = parse_level(parser, LEVEL_NEGATION, "after `-`");
        return new_operation(parser, sign, sign, OPERATOR_NEGATE, NULL, operand);
    }
    if (sign->kind != TOKEN_NOT)
        return parse_postfix(parser, where);
    if (level > LEVEL_NOT && !sign->is_faulty)
        add_help(syntax_error(parser, span_of(parser, sign),
                              "`not` binds more loosely than the operator before it"),
                 "put it in parentheses: `(not ...)`");
    advance(parser);
    Expr *operand = parse_level(parser, level > LEVEL_NOT ? level : LEVEL_NOT, "after `not`");
    return new_operation(parser, sign, sign, OPERATOR_NOT, NULL, operand);
}

static void refuse_chain(Parser *parser, const Expr *comparison)
{
    const Token *sign = parser->token;
    add_help(syntax_error(parser, span_of(parser, sign), "comparisons do not chain"),
             "join them with `and`: `%s and %s %s ...`",
             syntax_excerpt(parser, comparison->span, "a < b"),
             syntax_excerpt(parser, comparison->operation.right->span, "b"),
             token_spelling(sign->kind));
}

/* From loosest to tightest: or; and; not; = != < <= > >= (do not chain); + -; * / mod; unary - */
static Expr *parse_operators(Parser *parser, Level level, const Token *first, Expr *left)
{
    const Expr *comparison = NULL;
    for (Level next; (next = binary_operators[parser->token->kind].level) >= level;) {
        bool is_chained = comparison && next == LEVEL_COMPARISON;
        if (is_chained && left == comparison)
            refuse_chain(parser, comparison);
        const Token *sign = advance(parser);
        Expr *right = parse_level(parser, next + 1, "after the operator");
        left = is_chained ? new_expr(parser, EXPR_ERROR, first)
                          : new_operation(parser, first, sign, binary_operators[sign->kind].op,
                                          left, right);
        if (!is_chained)
            comparison = next == LEVEL_COMPARISON ? left : NULL;
        add_level(parser);
    }
    /* With an operator that Toil lacks, what came before it is only part of what was meant. */
    return at_on_line(parser, TOKEN_STRAY) ? new_expr(parser, EXPR_ERROR, first) : left;
}

/* An expression whose operators are all of `level` or tighter. */
static Expr *parse_level(Parser *parser, Level level, const char *where)
{
    if (is_left_unfinished(parser)) {
        syntax_expected(parser, "an expression %s", where);
        return error_expr(parser);
    }
    const Token *first = parser->token;
    uint32_t outer = descend(parser);
    Expr *expr = parse_operators(parser, level, first, parse_operand(parser, level, where));
    ascend(parser, outer);
    return expr;
}

Expr *parse_expression(Parser *parser, const char *where)
{
    return parse_level(parser, LEVEL_OR, where);
}

Expr *parse_operators_after(Parser *parser, const Token *first, Expr *left)
{
    return parse_operators(parser, LEVEL_OR, first, left);
}
