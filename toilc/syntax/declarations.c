/* Parsing the declarations of modules, programs and routines, and those of interfaces. */
#include "toilc/syntax/grammar.h"

Decl *new_declaration(Parser *parser, DeclKind kind, const Token *first, Identifier name)
{
    Decl *decl = NEW(parser->arena, Decl);
    decl->kind = kind;
    decl->name = name;
    decl->doc = doc_above(parser, first);
    decl->span = span_from(parser, first);
    return decl;
}

static void add_declaration(Parser *parser, Decls *decls, Decl *decl)
{
    if (decl)
        PUSH(parser->arena, decls, decl);
}

/* Whether a section has another entry. If a `begin` is missing, a statement may come instead. */
bool at_binding(const Parser *parser)
{
    const Token *token = parser->token;
    if (token->kind != TOKEN_NAME)
        return false;
    TokenKind next = token[1].kind;
    if (token[-1].kind == TOKEN_VAR || token[-1].kind == TOKEN_CONST)
        return true;
    if (next == TOKEN_ASSIGN)
        return !parser->trusts_layout;
    return next != TOKEN_LEFT_PAREN && next != TOKEN_DOT && next != TOKEN_LEFT_BRACKET &&
           next != TOKEN_DOUBLE_COLON && next != TOKEN_UPDATE;
}

static Expr *parse_initialiser(Parser *parser, Identifiers names)
{
    const Token *sign = advance(parser);
    if (sign->kind == TOKEN_ASSIGN && !sign->is_faulty)
        add_help(syntax_error(parser, span_of(parser, sign),
                              "a declaration gives its value with `=`, not `:=`"),
                 "`:=` assigns to a variable that has been declared");
    else if (names.count > 1)
        add_help(syntax_error(parser, span_of(parser, sign),
                              "several names cannot share an initial value"),
                 "declare each by itself: `%s = ...; %s = ...`", names.items[0].name->text,
                 names.items[1].name->text);
    Expr *value = parse_expression(parser, "as the initial value");
    while (names.count > 1 && accept_token(parser, TOKEN_COMMA))
        parse_expression(parser, "after `,`");
    return names.count > 1 ? error_expr(parser) : value;
}

/* binding = names ":" type | Name ":" type "=" expr | Name "=" expr [":" type] */
void parse_binding(Parser *parser, DeclKind kind, Decls *decls)
{
    const Token *first = parser->token;
    Identifiers names = parse_names(parser, "a name to declare");
    TypeExpr *type = NULL;
    Expr *value = NULL;
    if (accept_token(parser, TOKEN_COLON))
        type = parse_type(parser, "after `:`");
    if (at(parser, TOKEN_EQUAL) || at(parser, TOKEN_ASSIGN)) {
        value = parse_initialiser(parser, names);
        if (!type && accept_token(parser, TOKEN_COLON))
            type = parse_type(parser, "after `:`");
    }
    if (!type && !value) {
        syntax_expected(parser, "`:` and a type, or `=` and a value, after the name");
        type = error_type_expr(parser);
    }
    if (!value && parser->is_confused)
        value = error_expr(parser);
    EACH (name, names) {
        Decl *decl = new_declaration(parser, kind, first, *name);
        decl->binding.type = type;
        decl->binding.value = value;
        PUSH(parser->arena, decls, decl);
    }
}

/* Starts the next entry of a section, if there is one. Rubbish on a line does not end a section. */
static bool has_next_entry(Parser *parser)
{
    const Token *token = parser->token;
    bool is_rubbish = !token->starts_line && !is_keyword(token->kind) &&
                      token->kind != TOKEN_NAME && token->kind != TOKEN_LEFT_BRACE &&
                      token->kind != TOKEN_RIGHT_BRACE;
    if (is_rubbish)
        syntax_unexpected(parser, token[-1].kind == TOKEN_SEMICOLON || is_keyword(token[-1].kind)
                                      ? "a name to declare"
                                      : "the end of the declaration");
    start_item(parser);
    return at(parser, TOKEN_NAME);
}

/* {binding} */
void parse_bindings(Parser *parser, DeclKind kind, Decls *decls)
{
    while (has_next_entry(parser) && at_binding(parser)) {
        parse_binding(parser, kind, decls);
        if (!accept_token(parser, TOKEN_SEMICOLON) && at(parser, TOKEN_COMMA))
            syntax_error(parser, span_of(parser, advance(parser)),
                         "declarations are parted by `;` or by nothing, and not by `,`");
    }
}

/* "=" type | "<#" type | ":" "type" */
static void parse_revelation(Parser *parser, Decl *decl)
{
    const Token *sign = parser->token;
    decl->type.kind = DEF_MANIFEST;
    if (sign->kind == TOKEN_COLON && sign[1].kind == TOKEN_TYPE) {
        advance(parser);
        advance(parser);
        decl->type.kind = DEF_OPAQUE;
        return;
    }
    if (sign->kind == TOKEN_SUBTYPE)
        add_help(syntax_error(parser, span_of(parser, sign), "a type is not revealed with `<:`"),
                 "write `<#` for a type that matches its bound");
    else if (sign->kind == TOKEN_COLON || sign->kind == TOKEN_ASSIGN || sign->kind == TOKEN_IS)
        syntax_error(parser, span_of(parser, sign), "a type is defined with `=`");
    else if (sign->kind != TOKEN_EQUAL && sign->kind != TOKEN_MATCHES) {
        syntax_expected(parser, "`=` and a type after the type's name");
        decl->type.body = starts_only_type(sign->kind) ? parse_type(parser, "after the name")
                                                       : error_type_expr(parser);
        return;
    }
    if (sign->kind == TOKEN_MATCHES || sign->kind == TOKEN_SUBTYPE)
        decl->type.kind = DEF_PARTIAL;
    advance(parser);
    decl->type.body =
        parse_type(parser, decl->type.kind == DEF_PARTIAL ? "as the bound" : "after `=`");
}

/* Name [tparams] ("=" type | "<#" type | ":" "type") */
static Decl *parse_type_declaration(Parser *parser, bool in_interface)
{
    const Token *first = parser->token;
    Decl *decl = new_declaration(parser, DECL_TYPE, first, take_identifier(parser));
    if (at(parser, TOKEN_LEFT_PAREN) || at_on_line(parser, TOKEN_LESS) ||
        at_on_line(parser, TOKEN_LEFT_BRACKET))
        decl->type.parameters = parse_type_parameters(parser);
    const Token *sign = parser->token;
    parse_revelation(parser, decl);
    decl->span = span_from(parser, first);
    if (decl->type.kind != DEF_MANIFEST && !in_interface) {
        if (sign->kind != TOKEN_SUBTYPE)
            add_help(syntax_error(parser, span_of(parser, sign),
                                  "only an interface can declare %s type",
                                  decl->type.kind == DEF_PARTIAL ? "a partial" : "an opaque"),
                     "define it here in full: `%s = ...`", decl->name.name->text);
        decl->type.kind = DEF_MANIFEST;
        decl->type.body = error_type_expr(parser);
    }
    accept_token(parser, TOKEN_SEMICOLON);
    return decl;
}

/* {Name ...}, after "type" */
void parse_type_section(Parser *parser, bool in_interface, Decls *decls)
{
    while (has_next_entry(parser))
        PUSH(parser->arena, decls, parse_type_declaration(parser, in_interface));
}

static bool at_routine(const Parser *parser)
{
    return at(parser, TOKEN_FUNCTION) || at(parser, TOKEN_PROCEDURE) || at_routine_name(parser);
}

/* decl = "type" {Name [tparams] "=" type} | "const" {binding} | "var" {binding} | header body
 *      | "class" Name [params] classbody
 * Tells whether there was one. */
bool parse_declaration(Parser *parser, Decls *decls)
{
    const Token *first = parser->token;
    if (first->kind == TOKEN_REUSABLE) {
        add_note(syntax_error(parser, span_of(parser, advance(parser)),
                              "only a routine of an interface can be `reusable`"),
                 "within its own unit, any top-level routine can be reused");
    } else if (first->kind == TOKEN_PRIVATE) {
        add_note(syntax_error(parser, span_of(parser, advance(parser)),
                              "only the members of a class can be `private`"),
                 "whatever a module's interface does not list is private already");
    } else if (accept_token(parser, TOKEN_TYPE)) {
        parse_type_section(parser, false, decls);
    } else if (first->kind == TOKEN_CONST || first->kind == TOKEN_VAR) {
        parse_bindings(parser, advance(parser)->kind == TOKEN_VAR ? DECL_VARIABLE : DECL_CONSTANT,
                       decls);
    } else if (first->kind == TOKEN_CLASS) {
        add_declaration(parser, decls, parse_class_declaration(parser));
    } else if (at_routine(parser)) {
        add_declaration(parser, decls, parse_routine_declaration(parser, first, true));
    } else {
        return false;
    }
    return true;
}

/* {names ":" type} */
static void parse_constant_specifications(Parser *parser, Decls *decls)
{
    uint32_t first = decls->count;
    parse_bindings(parser, DECL_CONSTANT, decls);
    for (uint32_t i = first; i < decls->count; i++) {
        Decl *decl = decls->items[i];
        const Expr *value = decl->binding.value;
        if (value && value->kind != EXPR_ERROR)
            add_help(syntax_error(parser, value->span,
                                  "a constant in an interface has a type, but no value"),
                     "write `%s: Type` here, and give the value in the module",
                     decl->name.name->text);
        decl->binding.value = NULL;
        if (!decl->binding.type)
            decl->binding.type = error_type_expr(parser);
    }
}

static void parse_class_in_interface(Parser *parser, Decls *decls)
{
    add_help(
        syntax_error(parser, span_of(parser, parser->token), "an interface cannot define a class"),
        "declare `const Name: ClassType ... end` here, and define the class in the module");
    Decl *decl = parse_class_declaration(parser);
    if (!decl)
        return;
    decl->kind = DECL_CONSTANT;
    decl->binding.type = error_type_expr(parser);
    decl->binding.value = NULL;
    PUSH(parser->arena, decls, decl);
}

/* spec = "type" {Name [tparams] ("=" type | "<#" type | ":" "type")} | "const" {names ":" type}
 *      | header | "reusable" header body
 * Tells whether there was one. */
bool parse_specification(Parser *parser, Decls *decls)
{
    const Token *first = parser->token;
    if (accept_token(parser, TOKEN_TYPE)) {
        parse_type_section(parser, true, decls);
    } else if (first->kind == TOKEN_CONST || first->kind == TOKEN_VAR) {
        if (first->kind == TOKEN_VAR)
            add_help(
                syntax_error(parser, span_of(parser, first), "an interface cannot declare a `var`"),
                "declare a `const`, or routines that read and change the variable");
        advance(parser);
        parse_constant_specifications(parser, decls);
    } else if (first->kind == TOKEN_CLASS) {
        parse_class_in_interface(parser, decls);
    } else if (at_routine(parser)) {
        add_declaration(parser, decls, parse_routine_declaration(parser, first, false));
    } else if (!accept_token(parser, TOKEN_REUSABLE)) {
        return false;
    } else if (at_routine(parser)) {
        Decl *decl = parse_routine_declaration(parser, first, true);
        if (decl)
            decl->is_reusable = true;
        add_declaration(parser, decls, decl);
    } else {
        syntax_expected(parser, "`function` or `procedure` after `reusable`");
    }
    return true;
}
