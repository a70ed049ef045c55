/* Parsing names and types. */
#include "toilc/syntax/grammar.h"

static TypeExpr *new_type(Parser *parser, TypeExprKind kind)
{
    TypeExpr *type = NEW(parser->arena, TypeExpr);
    type->kind = kind;
    return type;
}

TypeExpr *error_type_expr(Parser *parser)
{
    TypeExpr *type = new_type(parser, TYPE_EXPR_ERROR);
    type->span = span_from(parser, parser->token);
    return type;
}

/* The name after `.` or `::`. If it is missing it is the empty name, which editors complete. */
Identifier parse_selected_name(Parser *parser, const char *what)
{
    if (at(parser, TOKEN_NAME) && !is_left_unfinished(parser))
        return take_identifier(parser);
    Span gap = span_from(parser, parser->token);
    syntax_expected(parser, "%s", what);
    return (Identifier){name_of(parser->names, ""), gap};
}

/* qname = [Name "::"] Name */
QualifiedName parse_qualified_name(Parser *parser)
{
    QualifiedName name = {.name = take_identifier(parser)};
    if (accept_token(parser, TOKEN_DOUBLE_COLON)) {
        name.qualifier = name.name;
        name.name = parse_selected_name(parser, "the name of an item after `::`");
    }
    return name;
}

/* names = Name {"," Name} */
Identifiers parse_names(Parser *parser, const char *what)
{
    Identifiers names = {0};
    do {
        Identifier name = expect_name(parser, what);
        if (!name.name)
            break;
        PUSH(parser->arena, &names, name);
    } while (accept_token(parser, TOKEN_COMMA));
    return names;
}

static bool at_type_arguments(Parser *parser, const Token *name)
{
    if (at_on_line(parser, TOKEN_LEFT_PAREN))
        return true;
    if (!is_attached(parser->token) || (!at(parser, TOKEN_LESS) && !at(parser, TOKEN_LEFT_BRACKET)))
        return false;
    const char *text = syntax_excerpt(parser, span_from(parser, name), "Name");
    bool is_array = parser->token[1].kind == TOKEN_RIGHT_BRACKET;
    Diagnostic *error = syntax_error(parser, span_of(parser, parser->token),
                                     is_array ? "this is not how Toil writes an array type"
                                              : "type arguments go between parentheses");
    add_help(error, is_array ? "write `Array(%s)`" : "write `%s(...)`", text);
    return true;
}

/* qname ["(" type {"," type} ")"] */
static TypeExpr *parse_named_type(Parser *parser)
{
    const Token *first = parser->token;
    TypeExpr *type = new_type(parser, TYPE_EXPR_NAME);
    QualifiedName *name = &type->named.name;
    *name = parse_qualified_name(parser);
    if (!name->qualifier.name && at(parser, TOKEN_DOT) && parser->token[1].kind == TOKEN_NAME) {
        Span dot = span_of(parser, advance(parser));
        *name = (QualifiedName){name->name, take_identifier(parser)};
        add_help(syntax_error(parser, dot, "an interface's types are reached with `::`"),
                 "write `%s::%s`", name->qualifier.name->text, name->name.name->text);
    }
    if (!at_type_arguments(parser, first))
        return type;

    List list = {advance(parser), "a type argument", false};
    uint32_t faults = parser->faults;
    if (list.open->kind == TOKEN_LEFT_BRACKET && accept_token(parser, TOKEN_RIGHT_BRACKET))
        return error_type_expr(parser);
    do
        PUSH(parser->arena, &type->named.arguments, parse_type(parser, "as an argument"));
    while (list_goes_on(parser, &list));
    return parser->faults == faults ? type : error_type_expr(parser);
}

/* ptype = Name ("<#" type | "<:" type | ":" "type") | [Name ":"] type */
static ParameterDecl parse_parameter_type(Parser *parser)
{
    ParameterDecl parameter = {.kind = PARAMETER_VALUE};
    TokenKind second = parser->token[1].kind;
    if (at(parser, TOKEN_NAME) &&
        (second == TOKEN_COLON || second == TOKEN_MATCHES || second == TOKEN_SUBTYPE)) {
        parameter.name = take_identifier(parser);
        if (parse_bound(parser, &parameter))
            return parameter;
        advance(parser);
    }
    parameter.type = parse_type(parser, "for a parameter");
    return parameter;
}

/* ptypes [":" type], where ptypes = "(" [ptype {sep ptype}] ")" */
static TypeExpr *parse_routine_type(Parser *parser, const Token *keyword, bool is_function)
{
    TypeExpr *type = new_type(parser, TYPE_EXPR_ROUTINE);
    if (!at(parser, TOKEN_LEFT_PAREN)) {
        add_help(syntax_expected(parser, "`(` after `%s`", token_spelling(keyword->kind)),
                 "even with no parameters, write `func(): Result` or `proc()`");
        return error_type_expr(parser);
    }
    uint32_t faults = parser->faults;
    List list = {advance(parser), "a parameter's type", true};
    for (bool more = list_starts(parser, &list); more; more = list_goes_on(parser, &list))
        PUSH(parser->arena, &type->routine.parameters, parse_parameter_type(parser));
    bool is_garbled = parser->faults != faults;
    type->routine.result = parse_result(parser, keyword, is_function);
    return is_garbled ? error_type_expr(parser) : type;
}

/* A member written as a method's header is: `function area(): Real`, or `area(): Real`. */
static void parse_member_as_header(Parser *parser, MemberDecl member, TypeExpr *owner)
{
    const Token *first = parser->token;
    if (!at(parser, TOKEN_NAME))
        advance(parser);
    member.name = take_identifier(parser);
    const Token *open = parser->token;
    Diagnostic *error = syntax_error(parser, span_from(parser, first),
                                     "a type lists each method as a name, `:` and a type");
    parser->is_confused = true;
    member.type = new_type(parser, TYPE_EXPR_ROUTINE);
    Header *header = &member.type->routine;
    header->parameters = parse_parameters(parser);
    if (accept_token(parser, TOKEN_COLON) || accept_token(parser, TOKEN_ARROW))
        header->result = parse_type(parser, "for the result");
    member.type->span = span_from(parser, open);
    add_help(error, "write `%s: %s%s`", member.name.name->text, header->result ? "func" : "proc",
             syntax_excerpt(parser, member.type->span, header->result ? "(...): ..." : "(...)"));
    PUSH(parser->arena, &owner->object.members, member);
}

static bool at_named_routine(const Parser *parser)
{
    return (at(parser, TOKEN_FUNCTION) || at(parser, TOKEN_PROCEDURE)) &&
           parser->token[1].kind == TOKEN_NAME;
}

/* member = ["mutable" | "writeonly"] names ":" type */
static void parse_member(Parser *parser, MemberRole role, TypeExpr *owner)
{
    MemberDecl member = {.role = role, .doc = doc_above(parser, parser->token)};
    if (at(parser, TOKEN_MUTABLE) || at(parser, TOKEN_WRITEONLY)) {
        const Token *mode = advance(parser);
        if (role == ROLE_VARIABLE)
            syntax_error(parser, span_of(parser, mode), "only a method can be `%s`",
                         token_spelling(mode->kind));
        else
            member.mode = mode->kind == TOKEN_MUTABLE ? MODE_MUTABLE : MODE_WRITEONLY;
    }
    if (at_named_routine(parser) ||
        (at(parser, TOKEN_NAME) && parser->token[1].kind == TOKEN_LEFT_PAREN)) {
        parse_member_as_header(parser, member, owner);
        return;
    }
    Identifiers names = parse_names(parser, "the name of a member");
    member.type = parse_annotation(parser, "the member's name", "for the member");
    EACH (name, names) {
        member.name = *name;
        PUSH(parser->arena, &owner->object.members, member);
    }
}

/* "include" type */
static void parse_include(Parser *parser, TypeExpr *owner, bool is_late)
{
    Span keyword = span_of(parser, advance(parser));
    if (is_late)
        syntax_error(parser, keyword, "`include` must come before the members");
    PUSH(parser->arena, &owner->object.includes, parse_type(parser, "after `include`"));
    while (at(parser, TOKEN_COMMA)) {
        add_help(syntax_error(parser, span_of(parser, advance(parser)), "`include` takes one type"),
                 "repeat the keyword: `include A include B`");
        PUSH(parser->arena, &owner->object.includes, parse_type(parser, "to include"));
    }
}

/* "var" | "methods" ["visible" | "hidden"] */
static MemberRole parse_section_keyword(Parser *parser, const TypeExpr *owner)
{
    const Token *keyword = advance(parser);
    MemberRole role = keyword->kind == TOKEN_VAR           ? ROLE_VARIABLE
                      : accept_token(parser, TOKEN_HIDDEN) ? ROLE_HIDDEN
                                                           : ROLE_VISIBLE;
    if (role == ROLE_VISIBLE)
        accept_token(parser, TOKEN_VISIBLE);
    if (owner->kind == TYPE_EXPR_OBJECT) {
        add_note(syntax_error(parser, span_from(parser, keyword),
                              "an `ObjectType` has no `%s` section", token_spelling(keyword->kind)),
                 "it lists only visible methods; a `ClassType` describes the rest of a class");
        return ROLE_VISIBLE;
    }
    if (at(parser, TOKEN_PRIVATE))
        add_help(syntax_error(parser, span_of(parser, advance(parser)),
                              "a `ClassType` cannot list `private` members"),
                 "leave them out: they are in no type");
    return role;
}

/* Whether the text goes on with what follows a type, so that the type's `end` must be missing. */
static bool is_past_members(const Parser *parser, const TypeExpr *owner)
{
    const Token *token = parser->token;
    if (token->kind == TOKEN_NAME)
        return token[1].kind == TOKEN_MATCHES ||
               (token[1].kind == TOKEN_EQUAL && starts_only_type(token[2].kind));
    if (at_named_routine(parser) || (token->kind == TOKEN_VAR && owner->kind == TYPE_EXPR_OBJECT))
        return !parser->trusts_layout;
    return token->kind == TOKEN_BEGIN || token->kind == TOKEN_CLASS || token->kind == TOKEN_CONST ||
           token->kind == TOKEN_TYPE || token->kind == TOKEN_RIGHT_PAREN;
}

/* "ObjectType" {"include" type} {member} "end"
 * "ClassType" {"include" type}
 *     {"var" {names ":" type} | "methods" ["visible" | "hidden"] {member}} "end" */
static TypeExpr *parse_members(Parser *parser, TypeExprKind kind, Opener opener)
{
    TypeExpr *type = new_type(parser, kind);
    uint16_t item_indent = parser->item_indent;
    accept_brace(parser, &opener,
                 kind == TYPE_EXPR_CLASS ? "ClassType ... end" : "ObjectType ... end");
    open_contents(parser, &opener);
    MemberRole role = ROLE_VISIBLE;
    bool has_section = false;
    while (has_next_item(parser, &opener) && !is_past_members(parser, type)) {
        if (at(parser, TOKEN_VAR) || at(parser, TOKEN_METHODS)) {
            role = parse_section_keyword(parser, type);
            has_section = true;
            continue;
        }
        if (at(parser, TOKEN_INCLUDE)) {
            parse_include(parser, type, has_section || type->object.members.count);
        } else if (at(parser, TOKEN_NAME) || at(parser, TOKEN_MUTABLE) ||
                   at(parser, TOKEN_WRITEONLY) || at_named_routine(parser)) {
            if (kind == TYPE_EXPR_CLASS && !has_section && !type->object.members.count)
                syntax_error(parser, span_of(parser, parser->token),
                             "expected `var` or `methods` before the members of a `ClassType`");
            parse_member(parser, role, type);
        } else {
            syntax_unexpected(parser, "a member, such as `size: func(): Integer`, or `end`");
        }
        if (!accept_token(parser, TOKEN_SEMICOLON) && at(parser, TOKEN_COMMA))
            syntax_error(parser, span_of(parser, advance(parser)),
                         "members are parted by `;` or by nothing, and not by `,`");
    }
    expect_end(parser, &opener);
    parser->item_indent = item_indent;
    return type;
}

static void add_arrow_help(Diagnostic *error)
{
    add_help(error, "write a routine's type as `func(Integer): String` or `proc(Integer)`");
}

static TypeExpr *parse_foreign_type(Parser *parser, const char *where)
{
    const Token *first = parser->token;
    if (first->kind == TOKEN_LEFT_BRACE && first[2].kind == TOKEN_COLON)
        return parse_members(parser, TYPE_EXPR_OBJECT, opener_at(first));
    bool is_function = first->kind == TOKEN_FUNCTION;
    if ((is_function || first->kind == TOKEN_PROCEDURE) && first[1].kind == TOKEN_LEFT_PAREN) {
        syntax_error(parser, span_of(parser, advance(parser)),
                     "the type of a %s is written with `%s`", token_spelling(first->kind),
                     is_function ? "func" : "proc");
        return parse_routine_type(parser, first, is_function);
    }
    Diagnostic *error = syntax_expected(parser, "a type %s", where);
    if (first->starts_line)
        return error_type_expr(parser);
    if (first->kind == TOKEN_LEFT_BRACKET)
        add_help(error, "write an array's type as `Array(Integer)`");
    else if (first->kind == TOKEN_LEFT_PAREN)
        add_arrow_help(error);
    else if (first->kind == TOKEN_CLASS)
        add_help(error, "a class is a value; its type is written `ClassType ... end`");
    return error_type_expr(parser);
}

/* type = qname ["(" type {"," type} ")"] | "MyType" | "#" type | "func" ptypes ":" type
 *      | "proc" ptypes | "ObjectType" ... "end" | "ClassType" ... "end" */
static TypeExpr *parse_bare_type(Parser *parser, const char *where)
{
    if (at(parser, TOKEN_NAME) && !is_left_unfinished(parser))
        return parse_named_type(parser);
    if (!starts_only_type(parser->token->kind))
        return parse_foreign_type(parser, where);

    const Token *first = advance(parser);
    if (first->kind == TOKEN_MY_TYPE)
        return new_type(parser, TYPE_EXPR_MY_TYPE);
    if (first->kind == TOKEN_FUNC || first->kind == TOKEN_PROC)
        return parse_routine_type(parser, first, first->kind == TOKEN_FUNC);
    if (first->kind != TOKEN_HASH)
        return parse_members(parser,
                             first->kind == TOKEN_OBJECT_TYPE ? TYPE_EXPR_OBJECT : TYPE_EXPR_CLASS,
                             opener_at(first));
    TypeExpr *type = new_type(parser, TYPE_EXPR_HASH);
    type->operand = parse_type(parser, "after `#`");
    return type;
}

TypeExpr *parse_type(Parser *parser, const char *where)
{
    const Token *first = parser->token;
    uint32_t outer = descend(parser);
    TypeExpr *type = parse_bare_type(parser, where);
    if (at_on_line(parser, TOKEN_ARROW) && parser->source->text[parser->token->start] != '=') {
        const Token *arrow = advance(parser);
        if (!arrow->is_faulty)
            add_arrow_help(syntax_error(parser, span_of(parser, arrow), "Toil has no `->` types"));
        parse_type(parser, "after `->`");
        type = error_type_expr(parser);
    }
    ascend(parser, outer);
    type->span = span_from(parser, first);
    return type;
}

TypeExpr *parse_annotation(Parser *parser, const char *after, const char *where)
{
    if (accept_token(parser, TOKEN_COLON))
        return parse_type(parser, where);
    syntax_expected(parser, "`:` and a type after %s", after);
    if (!parser->token->starts_line && starts_only_type(parser->token->kind))
        return parse_type(parser, where);
    return error_type_expr(parser);
}
