/* Tokens: the words and signs of a source. */
#ifndef TOIL_SYNTAX_TOKEN_H
#define TOIL_SYNTAX_TOKEN_H

#include "lib/base/source.h"

// clang-format off
#define KEYWORDS(X)                                                                                \
    X(AND, "and") X(AS, "as") X(BEGIN, "begin") X(BREAK, "break") X(BY, "by") X(CLASS, "class")    \
    X(CLASS_TYPE, "ClassType") X(CONST, "const") X(CONTINUE, "continue") X(DO, "do")               \
    X(ELSE, "else") X(ELSIF, "elsif") X(END, "end") X(EXTERNAL, "external") X(FALSE, "false")      \
    X(FOR, "for") X(FUNC, "func") X(FUNCTION, "function") X(HIDDEN, "hidden") X(IF, "if")          \
    X(IMPLEMENTS, "implements") X(IMPORT, "import") X(IN, "in") X(INCLUDE, "include")              \
    X(INHERIT, "inherit") X(INHERITS, "inherits") X(INTERFACE, "interface") X(IS, "is")            \
    X(METHODS, "methods") X(MOD, "mod") X(MODIFYING, "modifying") X(MODULE, "module")              \
    X(MUTABLE, "mutable") X(MY_TYPE, "MyType") X(NEW, "new") X(NIL, "nil") X(NOT, "not")           \
    X(OBJECT_TYPE, "ObjectType") X(OR, "or") X(OVERRIDE, "override") X(PRIVATE, "private")         \
    X(PROC, "proc") X(PROCEDURE, "procedure") X(PROGRAM, "program") X(RETURN, "return")            \
    X(REUSABLE, "reusable") X(REUSES, "reuses") X(SELF, "self") X(SUPER, "super") X(THEN, "then")  \
    X(TO, "to") X(TRUE, "true") X(TYPE, "type") X(VAR, "var") X(VISIBLE, "visible")                \
    X(WHILE, "while") X(WITH, "with") X(WRITEONLY, "writeonly")

#define SIGNS(X)                                                                                   \
    X(LEFT_PAREN, "(") X(RIGHT_PAREN, ")") X(LEFT_BRACKET, "[") X(RIGHT_BRACKET, "]")              \
    X(COMMA, ",") X(SEMICOLON, ";") X(COLON, ":") X(DOUBLE_COLON, "::") X(DOT, ".") X(HASH, "#")   \
    X(ASSIGN, ":=") X(MATCHES, "<#") X(SUBTYPE, "<:") X(EQUAL, "=") X(NOT_EQUAL, "!=")             \
    X(LESS, "<") X(LESS_EQUAL, "<=") X(GREATER, ">") X(GREATER_EQUAL, ">=") X(PLUS, "+")           \
    X(MINUS, "-") X(STAR, "*") X(SLASH, "/")

/* Signs of other languages, whose Toil form depends on where they stand. */
#define FOREIGN_SIGNS(X)                                                                           \
    X(LEFT_BRACE, "{") X(RIGHT_BRACE, "}") X(ARROW, "->") X(UPDATE, "+=") X(RANGE, "..")

typedef enum {
    TOKEN_END_OF_FILE,
    TOKEN_STRAY, /* characters that mean nothing in Toil */
    TOKEN_NAME,
    TOKEN_NUMBER,
    TOKEN_CHARACTER,
    TOKEN_STRING,
#define X(name, spelling) TOKEN_##name,
    KEYWORDS(X) SIGNS(X) FOREIGN_SIGNS(X)
#undef X
    TOKEN_KIND_COUNT,
    FIRST_KEYWORD = TOKEN_AND,
    LAST_KEYWORD = TOKEN_WRITEONLY,
} TokenKind;
// clang-format on

typedef struct {
    uint8_t kind; /* a TokenKind */
    bool starts_line : 1;
    bool has_doc : 1;   /* a `---` line stands between it and the token before */
    bool is_faulty : 1; /* it has been reported, and `kind` is what was probably meant */
    uint16_t indent;    /* of its line */
    uint32_t start, end;
} Token;

/* The usual spelling of a keyword or sign. */
const char *token_spelling(TokenKind kind);

static inline bool is_keyword(TokenKind kind)
{
    return kind >= FIRST_KEYWORD && kind <= LAST_KEYWORD;
}

static inline Span token_span(const Source *source, const Token *token)
{
    return (Span){source, token->start, token->end};
}

/* Whether nothing, not even a space, parts it from the token before. */
static inline bool is_attached(const Token *token)
{
    return token[-1].end == token->start;
}

bool token_is_word(const Source *source, const Token *token, const char *word);
bool can_start_expression(TokenKind kind);
bool can_end_expression(TokenKind kind);

/* Whether it starts a type, and cannot start an expression. */
bool starts_only_type(TokenKind kind);

/* Whether it is the second word of `end class`, `end ObjectType` or `end ClassType`. */
bool is_closing_keyword(const Token *token);

/* Whether it starts a construct that an `end` closes. */
bool opens_block(const Token *token);

#endif
