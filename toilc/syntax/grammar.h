/* The parser's state and steps, shared by the files that each parse a part of the grammar. */
#ifndef TOIL_SYNTAX_GRAMMAR_H
#define TOIL_SYNTAX_GRAMMAR_H

#include "toilc/syntax/lexer.h"
#include "toilc/syntax/parser.h"

typedef struct {
    NameTable *names;
    Arena *arena;
    const Source *source;
    const Token *token, *last; /* the next to be read, and the end of the file */

    Diagnostics diagnostics;
    uint32_t error_limit;
    uint32_t faults;  /* counts what is wrong, whether or not it was worth a report */
    bool is_confused; /* errors are held back, until a line or a keyword shows where we are */
    bool has_stopped;
    bool is_only_too_deep; /* it stopped at the limit on nesting, which was its first fault */
    const Token *last_unexpected;
    Unit *unit;

    /* Whether to believe indentation about where constructs end. It means nothing in Toil, so it
     * serves only to choose among readings of a text that is known to be wrong. */
    bool trusts_layout;
    uint32_t surplus_ends;
    uint16_t item_indent; /* of the statement, declaration or member being read */

    uint32_t depth;   /* of the node being read */
    uint32_t deepest; /* of any node under it, so far */
    uint32_t open_ifs;
    bool in_function;
} Parser;

/* ---- Tokens ---- */

static inline bool at(const Parser *parser, TokenKind kind)
{
    return parser->token->kind == kind;
}

/* Whether the next token is of this kind, and continues the line. */
static inline bool at_on_line(const Parser *parser, TokenKind kind)
{
    return parser->token->kind == kind && !parser->token->starts_line;
}

static inline const Token *advance(Parser *parser)
{
    const Token *token = parser->token;
    parser->faults += token->is_faulty;
    parser->token += token != parser->last;
    return token;
}

static inline bool accept_token(Parser *parser, TokenKind kind)
{
    return at(parser, kind) && advance(parser);
}

static inline Span span_of(const Parser *parser, const Token *token)
{
    return token_span(parser->source, token);
}

/* From `first` to the last token read. */
static inline Span span_from(const Parser *parser, const Token *first)
{
    uint32_t end = parser->token[-1].end;
    return (Span){parser->source, first->start < end ? first->start : end, end};
}

static inline Identifier take_identifier(Parser *parser)
{
    Span span = span_of(parser, advance(parser));
    const char *text = parser->source->text + span.start;
    return (Identifier){name_intern(parser->names, text, span.end - span.start), span};
}

/* ---- Errors and recovery: recovery.c ---- */

/* For a mistake that is understood, after which parsing goes on as if it had not been made. */
Diagnostic *syntax_error(Parser *parser, Span span, const char *format, ...) PRINTF_LIKE(3, 4);

/* These two say "expected ...", and leave the parser confused. The first is for what should have
 * continued a construct; the second for a token that starts nothing, which it skips. */
Diagnostic *syntax_expected(Parser *parser, const char *format, ...) PRINTF_LIKE(2, 3);
Diagnostic *syntax_unexpected(Parser *parser, const char *expected);

/* Passes over the text before `next`, which has not been understood. */
void skip_to(Parser *parser, const Token *next);

/* Notes that the tree lacks whatever the tokens from `first` to the last read may have declared. */
void note_lost_names(Parser *parser, const Token *first);

/* Skips the rest of the text. */
void syntax_stop(Parser *parser);

/* Source text short enough to put in a message, or else `fallback`. */
const char *syntax_excerpt(Parser *parser, Span span, const char *fallback);

/* `where` completes "expected `then` ...". */
bool expect_token(Parser *parser, TokenKind kind, const char *where);

/* `what` completes "expected ...". The name is NULL if there was none. */
Identifier expect_name(Parser *parser, const char *what);

/* Skips to a token of this kind, if the line has one. */
bool skip_on_line_to(Parser *parser, TokenKind kind);

/* Steps through a list in brackets: `for (bool more = list_starts(); more; more = list_goes_on())`.
 * Between them they read the separators and the closing bracket. */
typedef struct {
    const Token *open;
    const char *item; /* "an argument" */
    bool allows_semicolons;
} List;

bool list_starts(Parser *parser, const List *list);
bool list_goes_on(Parser *parser, const List *list);
void expect_closing_bracket(Parser *parser, const Token *open, const char *expected);

/* Comes before each statement, declaration or member, and ends any confusion that it can. */
void start_item(Parser *parser);

/* Whether, going by indentation, the construct was left unfinished on the line before. */
bool is_left_unfinished(const Parser *parser);

/* ---- Blocks: blocks.c ---- */

/* A construct that `end` closes. */
typedef struct {
    const Token *keyword;
    const Token *name;   /* optional */
    uint16_t end_indent; /* the deepest at which its `end` is expected */
    bool is_flat;        /* its contents are not indented */
    bool is_braced;
    bool may_lack_end; /* it was opened with `:`, as in Python, which has been reported */
} Opener;

Opener opener_at(const Token *keyword);

/* Comes before its contents. */
void open_contents(Parser *parser, Opener *opener);

/* Reports and reads a `{`, if there is one. `form` shows how Toil writes the construct. */
bool accept_brace(Parser *parser, Opener *opener, const char *form);

/* Tells whether the construct has another item. Skips what can only be a slip. */
bool has_next_item(Parser *parser, const Opener *opener);

/* Whether, going by indentation, the next token is outside the construct. */
bool is_outside(const Parser *parser, const Opener *opener);

bool accept_end(Parser *parser, const Opener *opener);
void expect_end(Parser *parser, const Opener *opener);
void skip_surplus_end(Parser *parser);

/* ---- Nesting ---- */

void refuse_nesting(Parser *parser);

/* Accounts for a node that is put on top of those read since `descend`, as an operator's is. */
static inline void add_level(Parser *parser)
{
    if (++parser->deepest > NESTING_LIMIT)
        refuse_nesting(parser);
}

/* These two surround the reading of each node that may hold others. */
static inline uint32_t descend(Parser *parser)
{
    uint32_t outer = parser->deepest;
    parser->deepest = parser->depth++;
    add_level(parser);
    return outer;
}

static inline void ascend(Parser *parser, uint32_t outer)
{
    parser->depth--;
    if (parser->deepest < outer)
        parser->deepest = outer;
}

/* ---- The grammar ---- */

/* docs.c: the documentation of what starts at `token`. */
const char *doc_above(Parser *parser, const Token *token);

/* types.c. Here and below, `where` completes "expected a type ...". */
TypeExpr *parse_type(Parser *parser, const char *where);
/* ":" type. `after` completes "expected `:` and a type after ...". */
TypeExpr *parse_annotation(Parser *parser, const char *after, const char *where);
TypeExpr *error_type_expr(Parser *parser);
QualifiedName parse_qualified_name(Parser *parser);
Identifier parse_selected_name(Parser *parser, const char *what);
Identifiers parse_names(Parser *parser, const char *what);

/* routines.c */
ParameterDecls parse_parameters(Parser *parser);
ParameterDecls parse_type_parameters(Parser *parser);
bool parse_bound(Parser *parser, ParameterDecl *parameter);
TypeExpr *parse_result(Parser *parser, const Token *keyword, bool is_function);
Routine *parse_anonymous_routine(Parser *parser);
bool at_routine_name(const Parser *parser);
Decl *parse_routine_declaration(Parser *parser, const Token *first, bool has_body);

/* declarations.c */
Decl *new_declaration(Parser *parser, DeclKind kind, const Token *first, Identifier name);
bool at_binding(const Parser *parser);
void parse_binding(Parser *parser, DeclKind kind, Decls *decls);
void parse_bindings(Parser *parser, DeclKind kind, Decls *decls);
void parse_type_section(Parser *parser, bool in_interface, Decls *decls);
bool parse_declaration(Parser *parser, Decls *decls);
bool parse_specification(Parser *parser, Decls *decls);

/* classes.c */
Decl *parse_class_declaration(Parser *parser);
ClassBody *parse_class_body(Parser *parser, Opener opener);

/* statements.c */
bool at_statement(const Parser *parser);
Block parse_block(Parser *parser, Opener *opener);

/* expressions.c */
Expr *parse_expression(Parser *parser, const char *where);
Expr *parse_condition(Parser *parser, const Token *keyword);
Expr *parse_postfix(Parser *parser, const char *where);
Expr *parse_operators_after(Parser *parser, const Token *first, Expr *left);
Expr *error_expr(Parser *parser);
void expect_end_of_if(Parser *parser, const Opener *opener, const Token *last_else);

/* unit.c */
Unit *parse_whole_unit(Parser *parser);
Unit *parse_header_and_imports(Parser *parser);

#endif
