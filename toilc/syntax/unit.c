/* Parsing whole units: interfaces, modules and programs. */
#include "toilc/syntax/grammar.h"

static bool at_header(const Parser *parser)
{
    return at(parser, TOKEN_INTERFACE) || at(parser, TOKEN_MODULE) || at(parser, TOKEN_PROGRAM);
}

/* "implements" names */
static Identifiers parse_implemented(Parser *parser)
{
    if (!at(parser, TOKEN_IMPLEMENTS)) {
        add_help(syntax_expected(parser, "`implements` after `module`"),
                 "a module has no name of its own: write `module implements Interface`");
        skip_on_line_to(parser, TOKEN_IMPLEMENTS);
    }
    accept_token(parser, TOKEN_IMPLEMENTS);
    return parse_names(parser, "the name of an interface to implement");
}

/* "interface" Name | "module" "implements" names | "program" Name */
static void parse_header(Parser *parser, Unit *unit)
{
    const Token *first = parser->token;
    if (!at_header(parser)) {
        unit->kind = ends_with(parser->source->path, ".toili") ? UNIT_INTERFACE : UNIT_PROGRAM;
        unit->header_span = span_of(parser, first);
        add_help(
            syntax_error(parser, unit->header_span, "%s",
                         at(parser, TOKEN_END_OF_FILE)
                             ? "this file is empty: expected `program`, `module` or `interface`"
                             : "expected `program`, `module` or `interface` to start the file"),
            unit->kind == UNIT_INTERFACE ? "an interface looks like `interface Name; ... end`"
                                         : "a program looks like `program Name; begin ... end`");
        parser->last_unexpected = first;
        return;
    }
    unit->doc = doc_above(parser, advance(parser));
    if (first->kind == TOKEN_MODULE) {
        unit->kind = UNIT_MODULE;
        unit->names = parse_implemented(parser);
    } else {
        unit->kind = first->kind == TOKEN_INTERFACE ? UNIT_INTERFACE : UNIT_PROGRAM;
        Identifier name = expect_name(parser, unit->kind == UNIT_INTERFACE ? "the interface's name"
                                                                           : "the program's name");
        if (name.name)
            PUSH(parser->arena, &unit->names, name);
    }
    unit->header_span = span_from(parser, first);
    accept_token(parser, TOKEN_SEMICOLON);
}

/* import = "import" path {"," path}
 * path = [Name "."] Name ["as" Name] */
static void parse_import(Parser *parser, Unit *unit)
{
    do {
        advance(parser);
        ImportDecl import = {.name = expect_name(parser, "the name of an interface to import")};
        if (import.name.name && accept_token(parser, TOKEN_DOT)) {
            import.package = import.name;
            import.name = expect_name(parser, "the name of an interface after the package's");
        }
        if (!import.name.name)
            return;
        if (at_on_line(parser, TOKEN_DOT) || at_on_line(parser, TOKEN_DOUBLE_COLON)) {
            add_help(syntax_expected(parser, "`,`, `as` or the end of the import"),
                     "import a whole interface, `Sets` or `package.Sets`, and use `Sets::item`");
            return;
        }
        if (accept_token(parser, TOKEN_AS))
            import.alias = expect_name(parser, "a name for the interface after `as`");
        PUSH(parser->arena, &unit->imports, import);
    } while (at(parser, TOKEN_COMMA));
    accept_token(parser, TOKEN_SEMICOLON);
}

Unit *parse_header_and_imports(Parser *parser)
{
    Unit *unit = parser->unit;
    parse_header(parser, unit);
    for (start_item(parser); at(parser, TOKEN_IMPORT); start_item(parser))
        parse_import(parser, unit);
    unit->span = (Span){parser->source, 0, parser->source->length};
    return unit;
}

static bool at_last_end(const Parser *parser)
{
    const Token *next = parser->token + 1;
    return next[next->kind == TOKEN_SEMICOLON].kind == TOKEN_END_OF_FILE;
}

static bool has_begin_ahead(const Parser *parser)
{
    for (const Token *token = parser->token; token < parser->last; token++)
        if (token->kind == TOKEN_BEGIN)
            return true;
    return false;
}

static void parse_sectionless(Parser *parser, Unit *unit)
{
    const Token *first = parser->token;
    bool is_type = first[1].kind == TOKEN_EQUAL && starts_only_type(first[2].kind);
    add_help(syntax_error(parser, span_of(parser, first), "this declaration is in no section"),
             "put %s before it", is_type ? "`type`" : "`const` or `var`");
    Decls decls = {0};
    if (is_type)
        parse_type_section(parser, unit->kind == UNIT_INTERFACE, &unit->decls);
    else
        parse_bindings(parser, DECL_VARIABLE, &decls);
    EACH (decl, decls)
        map_add(parser->arena, &unit->lost_names, (*decl)->name.name);
}

/* What stands among a unit's declarations, and is not one. Tells whether more may follow. */
static bool skip_non_declaration(Parser *parser, Unit *unit, Opener *opener)
{
    Span span = span_of(parser, parser->token);
    if (at(parser, TOKEN_IMPORT)) {
        syntax_error(parser, span, "imports must come before the declarations");
        parse_import(parser, unit);
    } else if (at(parser, TOKEN_END) || at(parser, TOKEN_RIGHT_BRACE)) {
        if (at_last_end(parser))
            return false;
        skip_surplus_end(parser);
    } else if (at(parser, TOKEN_LEFT_BRACE) && !unit->decls.count && parser->token[1].starts_line) {
        accept_brace(parser, opener, "begin ... end");
    } else if (at(parser, TOKEN_SEMICOLON)) {
        has_next_item(parser, opener);
    } else if (at(parser, TOKEN_NAME) && at_binding(parser) && !parser->token[1].starts_line &&
               (parser->token[1].kind == TOKEN_COLON || parser->token[1].kind == TOKEN_EQUAL)) {
        parse_sectionless(parser, unit);
    } else if (unit->kind != UNIT_INTERFACE && at_statement(parser) && !parser->is_confused &&
               !has_begin_ahead(parser)) {
        return false;
    } else {
        bool is_statement = at_statement(parser), is_brace = at(parser, TOKEN_LEFT_BRACE);
        Diagnostic *error = syntax_unexpected(
            parser, unit->kind == UNIT_INTERFACE
                        ? "`type`, `const`, `function`, `procedure` or `end` in the interface"
                        : "a declaration or `begin`");
        if (is_statement && unit->kind != UNIT_INTERFACE)
            add_note(error, "a declaration starts with `type`, `const`, `var`, `function`, "
                            "`procedure` or `class`; statements come after `begin`");
        if (is_brace && skip_on_line_to(parser, TOKEN_RIGHT_BRACE)) {
            add_help(error, "a comment starts with `--`");
            advance(parser);
        }
    }
    return true;
}

/* {spec} or {decl} */
static void parse_items(Parser *parser, Unit *unit, Opener *opener)
{
    bool is_interface = unit->kind == UNIT_INTERFACE;
    for (start_item(parser); !at(parser, TOKEN_END_OF_FILE); start_item(parser)) {
        if (at(parser, TOKEN_BEGIN) && !is_interface)
            return;
        if (!(is_interface ? parse_specification : parse_declaration)(parser, &unit->decls) &&
            !skip_non_declaration(parser, unit, opener))
            return;
    }
}

/* "begin" stmts, which a module may leave out */
static void parse_main_part(Parser *parser, Unit *unit, Opener *opener, bool has_header)
{
    if (at(parser, TOKEN_BEGIN)) {
        parser->is_confused = false;
        *opener = opener_at(advance(parser));
    } else if (at_statement(parser)) {
        if (has_header && !opener->is_braced)
            syntax_error(parser, span_of(parser, parser->token),
                         "expected `begin` before the statements");
    } else {
        if (unit->kind == UNIT_PROGRAM && has_header && !opener->is_braced) {
            Span span = at(parser, TOKEN_END_OF_FILE) ? span_from(parser, parser->token)
                                                      : span_of(parser, parser->token);
            add_note(syntax_error(parser, span, "expected `begin` and the program's statements"),
                     "a program ends with `begin ... end`, which is what it runs");
            parser->is_confused = true;
        }
        return;
    }
    unit->body = parse_block(parser, opener);
}

static void refuse_trailing_text(Parser *parser, const Token *end)
{
    const Token *first = parser->token;
    Diagnostic *error =
        syntax_unexpected(parser, "the end of the file after the unit's last `end`");
    if (first->kind == TOKEN_DOT)
        add_help(error, "no `.` follows the last `end`");
    else if (first->kind == TOKEN_INTERFACE || first->kind == TOKEN_MODULE ||
             first->kind == TOKEN_PROGRAM)
        add_help(error, "each interface, module and program has a file of its own");
    else if (end->kind == TOKEN_END)
        add_note_at(error, span_of(parser, end), "the unit ends here");

    /* A reading that leaves much of the text out is a poor one. */
    while (!at(parser, TOKEN_END_OF_FILE))
        parser->faults += advance(parser)->starts_line;
}

/* unit = "interface" Name {import} {spec} "end"
 *      | "module" "implements" names {import} {decl} ["begin" stmts] "end"
 *      | "program" Name {import} {decl} "begin" stmts "end" */
Unit *parse_whole_unit(Parser *parser)
{
    bool has_header = at_header(parser);
    Opener opener = opener_at(parser->token);
    Unit *unit = parse_header_and_imports(parser);
    parse_items(parser, unit, &opener);
    if (unit->kind != UNIT_INTERFACE)
        parse_main_part(parser, unit, &opener, has_header);

    const Token *end = parser->token;
    if (has_header || opener.keyword->kind == TOKEN_BEGIN)
        expect_end(parser, &opener);
    else
        accept_token(parser, TOKEN_END);
    accept_token(parser, TOKEN_SEMICOLON);
    if (!at(parser, TOKEN_END_OF_FILE))
        refuse_trailing_text(parser, end);
    return unit;
}
