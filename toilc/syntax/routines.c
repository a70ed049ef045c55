/* Parsing routines: their parameters, results and bodies. */
#include "toilc/syntax/grammar.h"
#include "toilc/syntax/habits.h"

/* "<#" type | "<:" type | ":" "type", if one follows the parameter's name */
bool parse_bound(Parser *parser, ParameterDecl *parameter)
{
    if (at(parser, TOKEN_COLON) && parser->token[1].kind == TOKEN_TYPE) {
        advance(parser);
        advance(parser);
        parameter->kind = PARAMETER_ANY;
        return true;
    }
    if (!at(parser, TOKEN_MATCHES) && !at(parser, TOKEN_SUBTYPE))
        return false;
    parameter->kind =
        advance(parser)->kind == TOKEN_MATCHES ? PARAMETER_MATCHING : PARAMETER_SUBTYPE;
    parameter->type = parse_type(parser, "as the bound");
    return true;
}

static void add_parameters(Parser *parser, Identifiers names, ParameterDecl shape,
                           ParameterDecls *parameters)
{
    EACH (name, names) {
        shape.name = *name;
        PUSH(parser->arena, parameters, shape);
    }
}

/* `Integer count`, as in Java, or `count Integer`, as in Go. */
static void parse_parameter_without_colon(Parser *parser, ParameterDecls *parameters)
{
    const Token *first = parser->token;
    bool is_type_first = looks_like_type_and_name(parser->source, first);
    Identifier one = take_identifier(parser), other = take_identifier(parser);
    Identifier name = is_type_first ? other : one;
    add_help(syntax_error(parser, span_from(parser, first),
                          "a parameter is written as a name, `:` and a type"),
             "write `%s: %s`", name.name->text,
             toil_type_for(is_type_first ? one.name->text : other.name->text));
    PUSH(parser->arena, parameters,
         (ParameterDecl){PARAMETER_VALUE, name, error_type_expr(parser)});
}

/* param = typeparam | names ":" type
 * typeparam = Name ("<#" type | "<:" type) | names ":" "type" */
static void parse_parameter(Parser *parser, ParameterDecls *parameters)
{
    if (at(parser, TOKEN_VAR))
        add_note(
            syntax_error(parser, span_of(parser, advance(parser)), "Toil has no `var` parameters"),
            "a parameter cannot be assigned: return the new value, or pass an object");
    const Token *first = parser->token;
    if (first->kind == TOKEN_NAME && first[1].kind == TOKEN_NAME && first[2].kind != TOKEN_COLON) {
        parse_parameter_without_colon(parser, parameters);
        return;
    }
    Identifiers names = parse_names(parser, "the name of a parameter");
    ParameterDecl shape = {.kind = PARAMETER_VALUE};
    if (parse_bound(parser, &shape)) {
        if (shape.type && names.count > 1)
            add_help(syntax_error(parser, names.items[0].span,
                                  "a bound belongs to one type parameter, so `%s` has no type",
                                  names.items[0].name->text),
                     "give it `: type`, or a bound of its own");
    } else {
        if (at(parser, TOKEN_TYPE))
            note_lost_names(parser, first);
        shape.type = parse_annotation(parser, "the parameter's name", "for the parameter");
    }
    add_parameters(parser, names, shape, parameters);
    if (at(parser, TOKEN_EQUAL) || at(parser, TOKEN_ASSIGN)) {
        if (parser->token[1].kind == TOKEN_NUMBER || parser->token[2].kind == TOKEN_RIGHT_PAREN) {
            syntax_error(parser, span_of(parser, advance(parser)),
                         "a parameter cannot have a default value");
            parse_expression(parser, "after `=`");
        }
    }
}

/* params = "(" [param {sep param}] ")" */
ParameterDecls parse_parameters(Parser *parser)
{
    ParameterDecls parameters = {0};
    if (!at(parser, TOKEN_LEFT_PAREN)) {
        bool was_confused = parser->is_confused;
        Diagnostic *error = syntax_expected(parser, "`(` to start the parameters");
        if (at(parser, TOKEN_LESS) || at(parser, TOKEN_LEFT_BRACKET))
            add_help(error, "type parameters go with the others: `(T: type; item: T)`");
        else
            add_help(error, "with no parameters, write `()`");
        if (at(parser, TOKEN_COLON) || at(parser, TOKEN_SEMICOLON) || at(parser, TOKEN_BEGIN))
            parser->is_confused = was_confused;
        if (!parser->is_confused || !skip_on_line_to(parser, TOKEN_LEFT_PAREN))
            return parameters;
    }
    List list = {advance(parser), "a parameter", true};
    for (bool more = list_starts(parser, &list); more; more = list_goes_on(parser, &list))
        parse_parameter(parser, &parameters);
    return parameters;
}

/* tparams = "(" (typeparam | Name) {sep (typeparam | Name)} ")" */
ParameterDecls parse_type_parameters(Parser *parser)
{
    ParameterDecls parameters = {0};
    if (!at(parser, TOKEN_LEFT_PAREN))
        add_help(syntax_error(parser, span_of(parser, parser->token),
                              "type parameters go between parentheses"),
                 "write `%s(T)`",
                 syntax_excerpt(parser, span_of(parser, parser->token - 1), "Box"));
    List list = {advance(parser), "a type parameter", true};
    do {
        ParameterDecl parameter = {PARAMETER_ANY, expect_name(parser, "a type parameter's name"),
                                   NULL};
        if (!parse_bound(parser, &parameter) && at(parser, TOKEN_COLON)) {
            add_help(syntax_error(parser, span_of(parser, advance(parser)),
                                  "the parameters of a type are types"),
                     "write `T`, `T: type`, `T <# Bound` or `T <: Bound`");
            parse_type(parser, "after `:`");
        }
        if (parameter.name.name)
            PUSH(parser->arena, &parameters, parameter);
    } while (list_goes_on(parser, &list));
    return parameters;
}

/* ":" type, which a function has and a procedure has not */
TypeExpr *parse_result(Parser *parser, const Token *keyword, bool is_function)
{
    bool is_type = keyword->kind == TOKEN_FUNC || keyword->kind == TOKEN_PROC;
    const Token *sign = parser->token;
    bool is_arrow = sign->kind == TOKEN_ARROW && parser->source->text[sign->start] != '=';
    if (sign->kind != TOKEN_COLON && !is_arrow) {
        if (!is_function)
            return NULL;
        bool was_confused = parser->is_confused;
        if (!keyword->is_faulty)
            add_help(syntax_expected(parser, "`:` and the function's result type"),
                     "if it has no result, write `%s`", is_type ? "proc" : "procedure");
        if (!sign->starts_line && (starts_only_type(sign->kind) ||
                                   (sign->kind == TOKEN_NAME && sign[1].kind != TOKEN_COLON)))
            parse_type(parser, "for the result");
        parser->is_confused = was_confused;
        return error_type_expr(parser);
    }
    if (!is_function && !keyword->is_faulty && keyword->kind != TOKEN_NAME)
        add_help(syntax_error(parser, span_of(parser, sign), "a procedure has no result type"),
                 "to return a value, write `%s`", is_type ? "func" : "function");
    else if (is_arrow && !sign->is_faulty)
        add_help(syntax_error(parser, span_of(parser, sign), "a result type follows `:`, not `->`"),
                 "write `%s(...): Result`", is_type ? "func" : "function name");
    advance(parser);
    return parse_type(parser, "for the result");
}

/* "reuses" qname ["." Name] ["with" Name "=" Name {"," Name "=" Name}] */
static bool parse_reuse(Parser *parser, Reuse *reuse)
{
    if (!at(parser, TOKEN_NAME)) {
        expect_name(parser, "the name of a routine after `reuses`");
        return false;
    }
    reuse->source = parse_qualified_name(parser);
    if (accept_token(parser, TOKEN_DOT))
        reuse->method = parse_selected_name(parser, "the name of a method after `.`");
    if (!accept_token(parser, TOKEN_WITH))
        return true;
    do {
        Renaming renaming = {.from = expect_name(parser, "a member to rename, as in `old = new`")};
        if (!renaming.from.name || !expect_token(parser, TOKEN_EQUAL, "after the old name"))
            return false;
        renaming.to = expect_name(parser, "the member's new name after `=`");
        if (!renaming.to.name)
            return false;
        PUSH(parser->arena, &reuse->renamings, renaming);
    } while (accept_token(parser, TOKEN_COMMA));
    return true;
}

/* "external" String */
static bool parse_external(Parser *parser, Bytes *name)
{
    if (!at(parser, TOKEN_STRING)) {
        syntax_expected(parser, "the C function's name, in quotes, after `external`");
        return false;
    }
    const Expr *literal = parse_postfix(parser, "after `external`");
    if (literal->kind == EXPR_STRING)
        *name = literal->string;
    else if (literal->kind != EXPR_ERROR)
        syntax_error(parser, literal->span, "expected only a string after `external`");
    return literal->kind == EXPR_STRING;
}

/* Whether the next token, going by indentation, starts a sibling of the routine. */
static bool at_sibling(const Parser *parser, const Opener *opener)
{
    const Token *token = parser->token;
    if (!parser->trusts_layout || !token->starts_line || token->indent > opener->keyword->indent)
        return false;
    return token->indent < opener->keyword->indent || token->kind == TOKEN_FUNCTION ||
           token->kind == TOKEN_PROCEDURE || token->kind == TOKEN_CLASS;
}

/* ["is"] {decl} "begin" stmts "end" */
static bool parse_block_body(Parser *parser, Routine *routine, Opener opener)
{
    accept_token(parser, TOKEN_IS);
    const Token *after_header = parser->token;
    do
        start_item(parser);
    while (!at_sibling(parser, &opener) && parse_declaration(parser, &routine->block.decls));

    if (at(parser, TOKEN_BEGIN) && !at_sibling(parser, &opener)) {
        parser->is_confused = false;
        if (parser->token->indent > opener.end_indent)
            opener.end_indent = parser->token->indent;
        advance(parser);
    } else if (at(parser, TOKEN_COLON) && parser->token[1].starts_line) {
        add_help(syntax_error(parser, span_of(parser, advance(parser)),
                              "a routine's statements do not follow a `:`"),
                 "write `begin ... end`");
        opener.may_lack_end = true;
    } else if (!accept_brace(parser, &opener, "begin ... end")) {
        bool has_statements = at_statement(parser) && !at_sibling(parser, &opener);
        bool has_end = at(parser, TOKEN_END) && parser->token->indent == opener.keyword->indent;
        if (!has_statements && !has_end && parser->token == after_header) {
            add_help(syntax_expected(parser, "the routine's body"),
                     "write `begin ... end`, or `=` and an expression");
            return false;
        }
        syntax_expected(parser, "`begin` before the routine's statements");
        if (!has_statements && !has_end)
            return false;
    }
    routine->block.stmts = parse_block(parser, &opener).stmts;
    expect_end(parser, &opener);
    return true;
}

static bool at_expression_body(Parser *parser)
{
    const Token *sign = parser->token;
    if (parser->in_function && !sign->starts_line && can_start_expression(sign->kind) &&
        sign->kind != TOKEN_FUNCTION && sign->kind != TOKEN_PROCEDURE &&
        sign->kind != TOKEN_CLASS) {
        syntax_error(parser, span_of(parser, sign), "expected `=` before the function's value");
        return true;
    }
    if (sign->kind == TOKEN_ASSIGN || sign->kind == TOKEN_ARROW)
        syntax_error(parser, span_of(parser, sign), "a routine's value follows `=`");
    else if (sign->kind != TOKEN_EQUAL)
        return false;
    advance(parser);
    if (at(parser, TOKEN_RETURN))
        add_help(syntax_error(parser, span_of(parser, advance(parser)),
                              "`return` is a statement, but `=` takes an expression"),
                 "leave out `return`");
    if (!at(parser, TOKEN_BEGIN) && !at(parser, TOKEN_LEFT_BRACE))
        return true;
    syntax_error(parser, span_of(parser, sign), "a body with `begin` has no `=` before it");
    return false;
}

/* body = ["is"] {decl} "begin" stmts "end" | "=" expr | "external" String | "reuses" ... */
static BodyKind parse_body_of_kind(Parser *parser, Routine *routine, Opener opener)
{
    if (at_expression_body(parser)) {
        routine->expression = parse_expression(parser, "as the routine's body");
        if (routine->header.result || !at_on_line(parser, TOKEN_ASSIGN))
            return BODY_EXPRESSION;
        add_help(syntax_error(parser, span_of(parser, advance(parser)),
                              "a procedure written with `=` can only make a call"),
                 "put an assignment between `begin` and `end`");
        parse_expression(parser, "after `:=`");
        return BODY_NONE;
    }
    if (accept_token(parser, TOKEN_EXTERNAL))
        return parse_external(parser, &routine->external) ? BODY_EXTERNAL : BODY_NONE;
    if (!at(parser, TOKEN_REUSES))
        return parse_block_body(parser, routine, opener) ? BODY_BLOCK : BODY_NONE;

    Span keyword = span_of(parser, advance(parser));
    if (!opener.name)
        syntax_error(parser, keyword, "only a named routine can use `reuses`");
    return parse_reuse(parser, &routine->reuses) && opener.name ? BODY_REUSES : BODY_NONE;
}

static void parse_body(Parser *parser, Routine *routine, Opener opener)
{
    uint32_t faults = parser->faults, open_ifs = parser->open_ifs, outer = descend(parser);
    uint16_t item_indent = parser->item_indent;
    bool in_function = parser->in_function;
    parser->open_ifs = 0;
    parser->in_function = routine->header.result != NULL;

    const Token *first = parser->token;
    routine->body = parse_body_of_kind(parser, routine, opener);
    routine->body_span = span_from(parser, first);
    routine->is_damaged |= parser->faults != faults;

    parser->in_function = in_function;
    parser->item_indent = item_indent;
    parser->open_ifs = open_ifs;
    ascend(parser, outer);
}

/* params [":" type] */
static Routine *parse_header(Parser *parser, const Token *keyword)
{
    uint32_t faults = parser->faults;
    Routine *routine = NEW(parser->arena, Routine);
    routine->header.parameters = parse_parameters(parser);
    routine->header.result = parse_result(
        parser, keyword, keyword->kind == TOKEN_FUNCTION || keyword->kind == TOKEN_FUNC);
    routine->is_damaged = parser->faults != faults || keyword->is_faulty;
    routine->span = span_from(parser, keyword);
    if (parser->is_confused)
        skip_on_line_to(parser, TOKEN_EQUAL);
    accept_token(parser, TOKEN_SEMICOLON);
    return routine;
}

/* routine = ("function" params ":" type | "procedure" params) body */
Routine *parse_anonymous_routine(Parser *parser)
{
    const Token *keyword = advance(parser);
    if (at_on_line(parser, TOKEN_NAME))
        add_help(syntax_error(parser, span_of(parser, advance(parser)),
                              "a routine in an expression has no name"),
                 "remove the name, or declare the routine before `begin`");
    Routine *routine = parse_header(parser, keyword);
    parse_body(parser, routine, opener_at(keyword));
    routine->span = span_from(parser, keyword);
    return routine;
}

static bool at_body(const Parser *parser)
{
    return at(parser, TOKEN_BEGIN) || at(parser, TOKEN_IS) || at(parser, TOKEN_EQUAL) ||
           at(parser, TOKEN_EXTERNAL) || at(parser, TOKEN_REUSES) || at(parser, TOKEN_LEFT_BRACE);
}

/* Whether a name is followed by what can only be parameters, so that a routine lacks its keyword.
 */
bool at_routine_name(const Parser *parser)
{
    const Token *token = parser->token;
    if (token->kind != TOKEN_NAME || token[1].kind != TOKEN_LEFT_PAREN)
        return false;
    if (token[2].kind == TOKEN_RIGHT_PAREN)
        return token[3].kind == TOKEN_COLON || token[3].kind == TOKEN_BEGIN ||
               token[3].kind == TOKEN_LEFT_BRACE;
    return token[2].kind == TOKEN_NAME &&
           (token[3].kind == TOKEN_COLON || token[3].kind == TOKEN_MATCHES ||
            token[3].kind == TOKEN_NAME);
}

/* header [body], where header = "function" Name params ":" type | "procedure" Name params
 * `first` is its first token, which may be a modifier. Returns NULL if it has no name. */
Decl *parse_routine_declaration(Parser *parser, const Token *first, bool has_body)
{
    Opener opener = opener_at(parser->token);
    if (at(parser, TOKEN_NAME))
        syntax_error(parser, span_of(parser, parser->token),
                     "expected `function` or `procedure` before a routine's name");
    else
        advance(parser);
    const Token *name_token = parser->token;
    Identifier name = expect_name(parser, "the routine's name");
    opener.name = name.name ? name_token : opener.keyword;
    Decl *decl = new_declaration(parser, DECL_ROUTINE, first, name);
    Routine *routine = decl->routine = parse_header(parser, opener.keyword);
    if (has_body) {
        parse_body(parser, routine, opener);
        routine->span = span_from(parser, opener.keyword);
        accept_token(parser, TOKEN_SEMICOLON);
    } else if (at_body(parser)) {
        add_help(syntax_error(parser, span_of(parser, parser->token),
                              "a routine in an interface has no body"),
                 "put the body in the module, or mark the routine `reusable`");
        Routine unwanted = {.header = routine->header};
        parse_body(parser, &unwanted, opener);
        accept_token(parser, TOKEN_SEMICOLON);
    }
    decl->span = (Span){parser->source, first->start, routine->span.end};
    return name.name ? decl : NULL;
}
