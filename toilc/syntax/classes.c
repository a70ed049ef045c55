/* Parsing classes. */
#include "toilc/syntax/grammar.h"

/* Whether the head of a class goes on with a name that does not seem to start a member. */
static bool at_bare_name(const Parser *parser)
{
    TokenKind next = parser->token[1].kind;
    return at_on_line(parser, TOKEN_NAME) && next != TOKEN_COLON && next != TOKEN_EQUAL;
}

/* ("inherit" | "inherits") parent {"," parent} ["modifying" names]
 * parent = expr ["as" Name] */
static void parse_inheritance(Parser *parser, ClassBody *body)
{
    if (at(parser, TOKEN_COLON) || at(parser, TOKEN_LESS) || at(parser, TOKEN_SUBTYPE))
        syntax_error(parser, span_of(parser, parser->token),
                     "a class names its parents after `inherit`");
    else if (at_bare_name(parser))
        syntax_error(parser, span_of(parser, parser->token),
                     "expected `inherit` before the class's parent");
    else if (!at(parser, TOKEN_INHERIT) && !at(parser, TOKEN_INHERITS))
        return;
    do {
        if (!at(parser, TOKEN_NAME))
            advance(parser);
        ParentDecl parent = {.expr = parse_expression(parser, "for the class to inherit from")};
        if (accept_token(parser, TOKEN_AS))
            parent.alias = expect_name(parser, "a name for the parent after `as`");
        PUSH(parser->arena, &body->parents, parent);
    } while (at(parser, TOKEN_COMMA));
    accept_token(parser, TOKEN_SEMICOLON);
    bool lacks_keyword = at_bare_name(parser);
    if (lacks_keyword)
        syntax_error(parser, span_of(parser, parser->token),
                     "expected `modifying` before the names of inherited members");
    if (lacks_keyword || accept_token(parser, TOKEN_MODIFYING)) {
        body->modifying = parse_names(parser, "the name of an inherited member");
        accept_token(parser, TOKEN_SEMICOLON);
    }
}

static bool at_visibility(const Parser *parser)
{
    return at(parser, TOKEN_VISIBLE) || at(parser, TOKEN_HIDDEN) || at(parser, TOKEN_PRIVATE);
}

/* ["visible" | "hidden" | "private"] */
static Visibility parse_visibility(Parser *parser)
{
    if (!at_visibility(parser))
        return VISIBILITY_VISIBLE;
    TokenKind kind = advance(parser)->kind;
    return kind == TOKEN_HIDDEN    ? VISIBILITY_HIDDEN
           : kind == TOKEN_PRIVATE ? VISIBILITY_PRIVATE
                                   : VISIBILITY_VISIBLE;
}

static void parse_variables(Parser *parser, Visibility visibility, ClassBody *body)
{
    uint32_t first = body->members.count;
    parse_bindings(parser, DECL_VARIABLE, &body->members);
    for (uint32_t i = first; i < body->members.count; i++)
        body->members.items[i]->visibility =
            visibility == VISIBILITY_PRIVATE ? VISIBILITY_PRIVATE : VISIBILITY_VISIBLE;
}

/* "var" ["private"] {binding} */
static void parse_variable_section(Parser *parser, Visibility visibility, ClassBody *body)
{
    const Token *keyword = advance(parser);
    if (keyword->kind == TOKEN_CONST)
        add_help(syntax_error(parser, span_of(parser, keyword), "a class has no `const` section"),
                 "write `var`, or declare the constant outside the class");
    if (at_visibility(parser) && !at(parser, TOKEN_PRIVATE))
        add_note(syntax_error(parser, span_of(parser, parser->token),
                              "an instance variable cannot be `%s`",
                              token_spelling(parser->token->kind)),
                 "only the class and its subclasses see one; `var private` hides it from those");
    parse_variables(parser, at_visibility(parser) ? parse_visibility(parser) : visibility, body);
}

/* ["mutable"] header body */
static void parse_method(Parser *parser, Visibility visibility, ClassBody *body)
{
    const Token *first = parser->token;
    bool is_mutable = accept_token(parser, TOKEN_MUTABLE);
    if (!at(parser, TOKEN_FUNCTION) && !at(parser, TOKEN_PROCEDURE) && !at_routine_name(parser)) {
        syntax_expected(parser, "`function` or `procedure` after `mutable`");
        return;
    }
    Decl *method = parse_routine_declaration(parser, first, true);
    if (!method)
        return;
    method->visibility = visibility;
    method->is_mutable = is_mutable;
    PUSH(parser->arena, &body->members, method);
}

static bool at_method(const Parser *parser)
{
    return at(parser, TOKEN_FUNCTION) || at(parser, TOKEN_PROCEDURE) || at(parser, TOKEN_MUTABLE) ||
           at_routine_name(parser);
}

/* `private` or the like before a member, as Java has it. */
static void parse_member_with_modifier(Parser *parser, ClassBody *body)
{
    const Token *word = parser->token;
    Visibility visibility = parse_visibility(parser);
    add_help(syntax_error(parser, span_of(parser, word),
                          "`%s` belongs to a section of the class, not to one member",
                          token_spelling(word->kind)),
             "write `%s %s` above the members that it covers",
             at_method(parser) || at(parser, TOKEN_METHODS) ? "methods" : "var",
             token_spelling(word->kind));
    if (at_method(parser))
        parse_method(parser, visibility, body);
    else if (at(parser, TOKEN_VAR))
        parse_variable_section(parser, visibility, body);
    else
        parse_variables(parser, visibility, body);
}

static bool at_constructor(const Parser *parser, const Opener *opener)
{
    return opener->name && at_routine_name(parser) &&
           bytes_equal(span_text(span_of(parser, parser->token)),
                       span_text(span_of(parser, opener->name)));
}

static void skip_constructor(Parser *parser)
{
    add_help(syntax_error(parser, span_of(parser, parser->token), "a class has no constructor"),
             "give the class parameters: `class Point(x: Integer) var x = x: Integer end`");
    parser->is_confused = true;
    parse_routine_declaration(parser, parser->token, true);
}

/* Whether the text goes on with what follows a class, so that its `end` must be missing. */
static bool is_past_class(const Parser *parser)
{
    return at(parser, TOKEN_BEGIN) || at(parser, TOKEN_RIGHT_PAREN) ||
           (!parser->trusts_layout &&
            (at(parser, TOKEN_CLASS) || at(parser, TOKEN_TYPE) || at(parser, TOKEN_CONST)));
}

static void parse_misplaced_member(Parser *parser, ClassBody *body)
{
    Span span = span_of(parser, parser->token);
    if (at_visibility(parser)) {
        parse_member_with_modifier(parser, body);
    } else if (at_binding(parser)) {
        syntax_error(parser, span, "expected `var` before the class's instance variables");
        parse_variables(parser, VISIBILITY_VISIBLE, body);
    } else if (at(parser, TOKEN_OVERRIDE)) {
        add_help(syntax_error(parser, span, "a method is not marked `override`"),
                 "list it after the parents: `inherit Parent modifying name`");
        advance(parser);
    } else if (at(parser, TOKEN_INHERIT) || at(parser, TOKEN_INHERITS)) {
        add_help(syntax_error(parser, span, "a class has one `inherit`, before its members"),
                 "list several parents with commas: `inherit A, B`");
        parse_inheritance(parser, body);
    } else if (at(parser, TOKEN_CLASS) || at(parser, TOKEN_TYPE)) {
        add_help(syntax_error(parser, span, "a class holds only variables and methods"),
                 "declare this outside the class");
        const Token *first = parser->token;
        parse_declaration(parser, &(Decls){0});
        note_lost_names(parser, first);
    } else if (at(parser, TOKEN_IMPLEMENTS)) {
        add_note(syntax_unexpected(parser, "`var`, `methods` or `end` in the class"),
                 "a class names no types: its objects have every type that their methods fit");
    } else {
        syntax_unexpected(parser, "`var`, `methods`, a method or `end` in the class");
    }
}

/* classbody = [inheritance] { "var" ["private"] {binding}
 *                           | "methods" [visibility] {["mutable"] header body} } "end" */
ClassBody *parse_class_body(Parser *parser, Opener opener)
{
    ClassBody *body = NEW(parser->arena, ClassBody);
    uint32_t outer = descend(parser);
    uint16_t item_indent = parser->item_indent;
    parse_inheritance(parser, body);
    open_contents(parser, &opener);
    bool in_methods = false;
    Visibility visibility = VISIBILITY_VISIBLE;
    while (has_next_item(parser, &opener) && !is_past_class(parser)) {
        if (accept_token(parser, TOKEN_METHODS)) {
            visibility = parse_visibility(parser);
            in_methods = true;
        } else if (at(parser, TOKEN_VAR) || at(parser, TOKEN_CONST)) {
            parse_variable_section(parser, VISIBILITY_VISIBLE, body);
            in_methods = false;
            visibility = VISIBILITY_VISIBLE;
        } else if (at_constructor(parser, &opener)) {
            skip_constructor(parser);
        } else if (at_method(parser)) {
            if (!in_methods)
                syntax_error(parser, span_of(parser, parser->token),
                             "expected `methods` before the class's methods");
            in_methods = true;
            parse_method(parser, visibility, body);
        } else if (opener.is_braced || !accept_brace(parser, &opener, "class Name ... end")) {
            parse_misplaced_member(parser, body);
        }
    }
    expect_end(parser, &opener);
    body->span = span_from(parser, opener.keyword);
    parser->item_indent = item_indent;
    ascend(parser, outer);
    return body;
}

/* "class" Name [params] classbody. Returns NULL if it has no name. */
Decl *parse_class_declaration(Parser *parser)
{
    Opener opener = opener_at(advance(parser));
    if (at(parser, TOKEN_NAME))
        opener.name = parser->token;
    Decl *decl = new_declaration(parser, DECL_CLASS, opener.keyword,
                                 expect_name(parser, "the class's name"));
    if (at(parser, TOKEN_LESS) && is_attached(parser->token)) {
        add_help(syntax_error(parser, span_of(parser, parser->token),
                              "type parameters go between parentheses, with the others"),
                 "write `class Box(T: type)`");
        parser->is_confused = true;
        decl->class.parameters = parse_type_parameters(parser);
        decl->class.has_parameters = true;
    }
    if (at(parser, TOKEN_LEFT_PAREN)) {
        ParameterDecls parameters = parse_parameters(parser);
        EACH (parameter, parameters)
            PUSH(parser->arena, &decl->class.parameters, *parameter);
        decl->class.has_parameters = true;
    }
    accept_token(parser, TOKEN_SEMICOLON);
    decl->class.body = parse_class_body(parser, opener);
    decl->span = span_from(parser, opener.keyword);
    accept_token(parser, TOKEN_SEMICOLON);
    return decl->name.name ? decl : NULL;
}
