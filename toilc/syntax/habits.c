/* Correcting words by their neighbours, before a text with errors is parsed again. */
#include "toilc/syntax/habits.h"

#include "lib/base/suggest.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_WORD = 40, LONGEST_CONDITION = 100 };

/* A token of this kind is dropped. */
#define TOKEN_NONE TOKEN_END_OF_FILE

typedef struct {
    const Source *source;
    Diagnostics *diagnostics;
    Strings imports;
    uint32_t open_repeats;
    const char *misused[TOKEN_KIND_COUNT]; /* how each keyword was spelt when used as a name */
} Corrector;

/* Where a word must stand to be taken for another language's keyword. */
typedef enum {
    BEFORE_NAME,      /* it starts a statement or declaration, and a word follows */
    BEFORE_ROUTINE,   /* likewise, and then `(` */
    BEFORE_CONDITION, /* it starts a line that holds a `then` or ends in `{` or `:` */
    BETWEEN_OPERANDS,
    ALONE,
} Place;

static const struct {
    const char *word;
    Place place;
    TokenKind meant;
    const char *help; /* NULL to give the spelling of `meant` */
} foreign_words[] = {
    {"elif", BEFORE_CONDITION, TOKEN_ELSIF, NULL},
    {"elseif", BEFORE_CONDITION, TOKEN_ELSIF, NULL},
    {"endif", ALONE, TOKEN_END, NULL},
    {"endwhile", ALONE, TOKEN_END, NULL},
    {"endfor", ALONE, TOKEN_END, NULL},
    {"fi", ALONE, TOKEN_END, NULL},
    {"od", ALONE, TOKEN_END, NULL},
    {"done", ALONE, TOKEN_END, NULL},
    {"let", BEFORE_NAME, TOKEN_VAR, "write `var`, or `const` if it is never assigned"},
    {"val", BEFORE_NAME, TOKEN_CONST, NULL},
    {"final", BEFORE_NAME, TOKEN_CONST, NULL},
    {"foreach", BEFORE_NAME, TOKEN_FOR, NULL},
    {"uses", BEFORE_NAME, TOKEN_IMPORT, NULL},
    {"using", BEFORE_NAME, TOKEN_IMPORT, NULL},
    {"extends", BEFORE_NAME, TOKEN_INHERIT, NULL},
    {"public", BEFORE_NAME, TOKEN_NONE, "leave it out: methods are visible unless hidden"},
    {"protected", BEFORE_NAME, TOKEN_NONE, "list such methods under `methods hidden`"},
    {"static", BEFORE_NAME, TOKEN_NONE, "leave it out, and declare this outside any class"},
    {"def", BEFORE_ROUTINE, TOKEN_FUNCTION, "write `function`, or `procedure` if it has no result"},
    {"fun", BEFORE_ROUTINE, TOKEN_FUNCTION, "write `function`, or `procedure` if it has no result"},
    {"fn", BEFORE_ROUTINE, TOKEN_FUNCTION, "write `function`, or `procedure` if it has no result"},
    {"method", BEFORE_ROUTINE, TOKEN_FUNCTION, "write `function` or `procedure`, under `methods`"},
    {"void", BEFORE_ROUTINE, TOKEN_PROCEDURE, NULL},
    {"extends", BETWEEN_OPERANDS, TOKEN_INHERIT, NULL},
    {"div", BETWEEN_OPERANDS, TOKEN_SLASH, "write `/`, which truncates when it divides Integers"},
    {"xor", BETWEEN_OPERANDS, TOKEN_NOT_EQUAL, "compare two Booleans with `!=`"},
    {"downto", BETWEEN_OPERANDS, TOKEN_TO, "count down with `for i := 10 to 1 by -1 do`"},
    {"step", BETWEEN_OPERANDS, TOKEN_BY, NULL},
};

const char *toil_type_for(const char *word)
{
    static const char *const types[][2] = {
        {"int", "Integer"}, {"long", "Integer"}, {"char", "Integer"},    {"double", "Real"},
        {"float", "Real"},  {"bool", "Boolean"}, {"boolean", "Boolean"}, {"string", "String"},
    };
    for (size_t i = 0; i < COUNT_OF(types); i++)
        if (strcmp(word, types[i][0]) == 0)
            return types[i][1];
    return word;
}

typedef struct {
    char text[LONGEST_WORD + 1];
} Word;

static Word word_of(const Source *source, const Token *token)
{
    Word word = {{0}};
    size_t length = token->end - token->start;
    memcpy(word.text, source->text + token->start, length < LONGEST_WORD ? length : LONGEST_WORD);
    return word;
}

bool looks_like_type_and_name(const Source *source, const Token *first)
{
    Word word = word_of(source, first);
    return isupper((unsigned char)toil_type_for(word.text)[0]) &&
           !isupper((unsigned char)source->text[first[1].start]);
}

static bool follows_on_line(const Token *token, TokenKind kind)
{
    return token[1].kind == kind && !token[1].starts_line;
}

static bool ends_line(const Token *token)
{
    return token[1].starts_line || token[1].kind == TOKEN_SEMICOLON;
}

/* Whether an expression or a type must come after a token of this kind. */
static bool wants_operand(TokenKind kind)
{
    if (is_keyword(kind))
        return kind == TOKEN_AND || kind == TOKEN_OR || kind == TOKEN_NOT || kind == TOKEN_MOD ||
               kind == TOKEN_IF || kind == TOKEN_ELSIF || kind == TOKEN_WHILE || kind == TOKEN_TO ||
               kind == TOKEN_BY || kind == TOKEN_IN || kind == TOKEN_NEW;
    return kind > LAST_KEYWORD && kind <= TOKEN_SLASH && kind != TOKEN_RIGHT_PAREN &&
           kind != TOKEN_RIGHT_BRACKET && kind != TOKEN_SEMICOLON;
}

static bool starts_item(const Token *token)
{
    TokenKind before = token[-1].kind;
    if (token->starts_line)
        return !wants_operand(before);
    return before == TOKEN_SEMICOLON || before == TOKEN_BEGIN || before == TOKEN_METHODS ||
           before == TOKEN_PRIVATE || before == TOKEN_LEFT_BRACE || before == TOKEN_RIGHT_BRACE;
}

static bool starts_condition(const Token *token)
{
    if (ends_line(token) || !can_start_expression(token[1].kind))
        return false;
    const Token *first = token++;
    for (; !token[1].starts_line && token->kind != TOKEN_IF && token - first < LONGEST_CONDITION;
         token++)
        if (token->kind == TOKEN_THEN)
            return true;
    return token->kind == TOKEN_THEN || token->kind == TOKEN_LEFT_BRACE ||
           token->kind == TOKEN_COLON;
}

static bool stands_in(const Token *token, Place place)
{
    switch (place) {
    case BEFORE_NAME:
        return starts_item(token) && !token[1].starts_line &&
               (token[1].kind == TOKEN_NAME || token[1].kind == TOKEN_CLASS ||
                token[1].kind == TOKEN_FUNCTION || token[1].kind == TOKEN_PROCEDURE ||
                token[1].kind == TOKEN_VAR);
    case BEFORE_ROUTINE:
        return starts_item(token) && follows_on_line(token, TOKEN_NAME) &&
               token[2].kind == TOKEN_LEFT_PAREN;
    case BEFORE_CONDITION:
        return !wants_operand(token[-1].kind) && starts_condition(token);
    case BETWEEN_OPERANDS:
        return !token->starts_line && can_end_expression(token[-1].kind) && !token[1].starts_line &&
               can_start_expression(token[1].kind);
    case ALONE:
        return ends_line(token) && starts_item(token) && token->indent < token[-1].indent;
    }
    return false;
}

PRINTF_LIKE(4, 5)
static Diagnostic *correct(Corrector *corrector, Token *token, TokenKind meant, const char *format,
                           ...)
{
    va_list arguments;
    va_start(arguments, format);
    Diagnostic *error = report_verror(corrector->diagnostics, token_span(corrector->source, token),
                                      format, arguments);
    va_end(arguments);
    token->kind = (uint8_t)meant;
    token->is_faulty = true;
    return error;
}

static bool correct_foreign_word(Corrector *corrector, Token *token, const char *word)
{
    for (size_t i = 0; i < COUNT_OF(foreign_words); i++) {
        if (strcmp(word, foreign_words[i].word) != 0 || !stands_in(token, foreign_words[i].place))
            continue;
        Diagnostic *error = correct(corrector, token, foreign_words[i].meant,
                                    "`%s` is not a keyword of Toil", word);
        if (foreign_words[i].help)
            add_help(error, "%s", foreign_words[i].help);
        else
            add_help(error, "write `%s`", token_spelling(token->kind));
        return true;
    }
    return false;
}

/* `repeat ... until e` becomes a block of its own, and its condition something to skip. */
static bool correct_repeat(Corrector *corrector, Token *token, const char *word)
{
    if (!starts_item(token))
        return false;
    if (strcmp(word, "repeat") == 0 && token[1].starts_line && token[1].indent > token->indent) {
        add_help(correct(corrector, token, TOKEN_DO, "Toil has no `repeat` loop"),
                 "write `while true do ... if done then break end end`");
        corrector->open_repeats++;
        return true;
    }
    if (strcmp(word, "until") != 0 || !corrector->open_repeats || ends_line(token))
        return false;
    corrector->open_repeats--;
    token->kind = TOKEN_END;
    token[1].kind = TOKEN_STRAY;
    token[1].is_faulty = true;
    return true;
}

/* `int count = 0` and `int size()`. */
static bool correct_type_before_name(Corrector *corrector, Token *token, const char *word)
{
    TokenKind after = token[2].kind;
    if (!starts_item(token) || !follows_on_line(token, TOKEN_NAME) ||
        !looks_like_type_and_name(corrector->source, token) ||
        (after != TOKEN_EQUAL && after != TOKEN_ASSIGN && after != TOKEN_LEFT_PAREN &&
         !ends_line(token + 1)))
        return false;
    bool is_routine = after == TOKEN_LEFT_PAREN;
    Word name = word_of(corrector->source, token + 1);
    add_help(correct(corrector, token, is_routine ? TOKEN_FUNCTION : TOKEN_VAR,
                     "in Toil a type comes after the name that is declared"),
             is_routine ? "write `function %s(...): %s`" : "write `var %s: %s`", name.text,
             toil_type_for(word));
    token[1].is_faulty = true;
    token[2].is_faulty |= after == TOKEN_ASSIGN;
    return true;
}

static void correct_spelling(Corrector *corrector, Token *token, const char *word)
{
    static const uint8_t leading[] = {TOKEN_PROGRAM,  TOKEN_INTERFACE, TOKEN_MODULE, TOKEN_IMPORT,
                                      TOKEN_FUNCTION, TOKEN_PROCEDURE, TOKEN_CLASS,  TOKEN_CONST,
                                      TOKEN_RETURN,   TOKEN_WHILE,     TOKEN_ELSIF,  TOKEN_INCLUDE,
                                      TOKEN_INHERIT,  TOKEN_OVERRIDE,  TOKEN_NONE};
    static const uint8_t joining[] = {TOKEN_INHERIT, TOKEN_MODIFYING, TOKEN_REUSES, TOKEN_NONE};
    static const uint8_t lone[] = {TOKEN_BEGIN, TOKEN_METHODS, TOKEN_ELSE, TOKEN_NONE};
    TokenKind next = token[1].kind;
    bool precedes_operand =
        !token[1].starts_line && (next == TOKEN_NAME || next == TOKEN_NUMBER ||
                                  next == TOKEN_STRING || next == TOKEN_IMPLEMENTS);
    const uint8_t *candidates = NULL;
    if (starts_item(token))
        candidates = precedes_operand ? leading : token[1].starts_line ? lone : NULL;
    else if (precedes_operand && can_end_expression(token[-1].kind))
        candidates = joining;
    if (!candidates || token[-1].kind == TOKEN_THEN || token[-1].kind == TOKEN_ELSE)
        return;

    Suggestion suggestion = {.word = word};
    TokenKind meant = TOKEN_NONE;
    for (; *candidates != TOKEN_NONE; candidates++) {
        suggestion_offer(&suggestion, token_spelling(*candidates));
        if (suggestion.best == token_spelling(*candidates))
            meant = *candidates;
    }
    if (meant != TOKEN_NONE)
        add_help(correct(corrector, token, meant, "`%s` is not a keyword", word),
                 "did you mean `%s`?", suggestion.best);
}

static void correct_name(Corrector *corrector, Token *token)
{
    Word word = word_of(corrector->source, token);
    TokenKind before = token[-1].kind;
    if (before == TOKEN_IMPORT || before == TOKEN_AS ||
        (token[-2].kind == TOKEN_NAME && (before == TOKEN_COMMA || before == TOKEN_DOT) &&
         corrector->imports.count &&
         token_is_word(corrector->source, token - 2,
                       corrector->imports.items[corrector->imports.count - 1]))) {
        if (corrector->imports.count < SYNTAX_ERROR_LIMIT)
            PUSH(corrector->diagnostics->arena, &corrector->imports,
                 arena_string(corrector->diagnostics->arena, word.text));
    } else if (token[1].kind == TOKEN_COLON && token[2].kind == TOKEN_NAME &&
               is_attached(token + 2) && strings_contain(corrector->imports, word.text)) {
        add_help(correct(corrector, token + 1, TOKEN_DOUBLE_COLON,
                         "an interface's items are reached with `::`"),
                 "write `%s::%s`", word.text, word_of(corrector->source, token + 2).text);
    } else if (!correct_foreign_word(corrector, token, word.text) &&
               !correct_repeat(corrector, token, word.text) &&
               !correct_type_before_name(corrector, token, word.text)) {
        correct_spelling(corrector, token, word.text);
    }
}

/* Whether the keyword stands where only a name could, as it does where a name is declared. */
static bool is_placed_as_name(const Token *token)
{
    TokenKind before = token[-1].kind, after = token[1].starts_line ? TOKEN_NONE : token[1].kind;
    if ((before == TOKEN_DOT || before == TOKEN_DOUBLE_COLON) && is_attached(token))
        return true;
    if (!token->starts_line && (before == TOKEN_FUNCTION || before == TOKEN_PROCEDURE))
        return after == TOKEN_LEFT_PAREN;
    if (!token->starts_line && (before == TOKEN_PROGRAM || before == TOKEN_INTERFACE))
        return ends_line(token);
    if (!token->starts_line && before == TOKEN_CLASS && token[-2].kind != TOKEN_END)
        return after == TOKEN_LEFT_PAREN && token->kind != TOKEN_INHERIT &&
               token->kind != TOKEN_INHERITS;
    if (before == TOKEN_FOR)
        return after == TOKEN_IN || after == TOKEN_ASSIGN;
    if (before == TOKEN_VAR || before == TOKEN_CONST || before == TOKEN_TYPE)
        return after == TOKEN_EQUAL || after == TOKEN_COMMA || after == TOKEN_COLON ||
               after == TOKEN_MATCHES || after == TOKEN_ASSIGN;
    if (token->kind == TOKEN_END)
        return (after == TOKEN_COLON &&
                (starts_item(token) ? token->indent >= token[-1].indent : wants_operand(before)));
    if (can_end_expression(token->kind) || is_closing_keyword(token) || token->kind == TOKEN_ELSE ||
        token->kind == TOKEN_VAR || token->kind == TOKEN_CONST || before == TOKEN_EQUAL ||
        before == TOKEN_COLON)
        return false;
    return after == TOKEN_COLON || after == TOKEN_MATCHES ||
           (after == TOKEN_EQUAL && starts_item(token)) ||
           (after == TOKEN_COMMA && before == TOKEN_LEFT_PAREN);
}

/* Whether a keyword that has been declared as a name is being used as one. */
static bool is_used_as_name(const Token *token, const char *word)
{
    TokenKind before = token[-1].kind, after = token[1].starts_line ? TOKEN_NONE : token[1].kind;
    if (strcmp(word, token_spelling(token->kind)) != 0 || after == TOKEN_ASSIGN ||
        (after == TOKEN_DOT && token->kind != TOKEN_END))
        return true;
    bool can_lead = can_start_expression(token->kind) || starts_only_type(token->kind);
    if (wants_operand(before) || (before == TOKEN_RETURN && !token->starts_line))
        return can_lead ? !can_start_expression(after) && after != TOKEN_NONE
                        : before != TOKEN_COLON;
    return !can_lead && after == TOKEN_LEFT_PAREN && is_attached(token + 1);
}

/* `end if`, `end Name` and the like. */
static bool is_label_of_end(const Token *token)
{
    TokenKind kind = token->kind;
    return token[-1].kind == TOKEN_END && !token->starts_line && ends_line(token) &&
           (kind == TOKEN_NAME || kind == TOKEN_IF || kind == TOKEN_WHILE || kind == TOKEN_FOR ||
            kind == TOKEN_FUNCTION || kind == TOKEN_PROCEDURE || kind == TOKEN_MODULE ||
            kind == TOKEN_PROGRAM || kind == TOKEN_INTERFACE);
}

static void correct_keyword(Corrector *corrector, Token *token)
{
    Word word = word_of(corrector->source, token);
    TokenKind kind = token->kind;
    const char **misused = &corrector->misused[kind];
    bool is_known = *misused && strcmp(*misused, word.text) == 0;
    if (is_known && (is_placed_as_name(token) || is_used_as_name(token, word.text))) {
        token->kind = TOKEN_NAME;
    } else if (is_placed_as_name(token)) {
        *misused = arena_string(corrector->diagnostics->arena, word.text);
        Diagnostic *error = correct(corrector, token, TOKEN_NAME,
                                    "`%s` is a keyword, so it cannot be used as a name", word.text);
        if (strcmp(word.text, token_spelling(kind)) != 0)
            add_note(error, "keywords are reserved in any case: this is `%s`",
                     token_spelling(kind));
        add_help(error, "choose another name");
    } else if ((kind == TOKEN_FUNC || kind == TOKEN_PROC) && stands_in(token, BEFORE_ROUTINE)) {
        Diagnostic *error =
            correct(corrector, token, kind == TOKEN_FUNC ? TOKEN_FUNCTION : TOKEN_PROCEDURE,
                    "`%s` starts a type, not a declaration", word.text);
        add_help(error, "write `%s`", token_spelling(token->kind));
    }
}

void correct_habits(const Source *source, Tokens *tokens, Diagnostics *diagnostics)
{
    Corrector corrector = {.source = source, .diagnostics = diagnostics};
    Token *kept = tokens->items, *end = tokens->items + tokens->count + TOKEN_MARGIN;
    for (Token *token = tokens->items; token < end; token++) {
        bool is_word = token->kind == TOKEN_NAME || is_keyword(token->kind);
        if (is_word && !token->is_faulty && diagnostics->error_count <= SYNTAX_ERROR_LIMIT) {
            if (is_label_of_end(token))
                add_help(correct(&corrector, token, TOKEN_NONE,
                                 "this `end` does not name what it closes"),
                         "write just `end`");
            else
                (token->kind == TOKEN_NAME ? correct_name : correct_keyword)(&corrector, token);
        }
        if (is_word && token->kind == TOKEN_NONE) {
            token[1].starts_line |= token->starts_line;
            tokens->count--;
            *token = token[-1]; /* so that the next one sees its true neighbour */
        } else {
            *kept++ = *token;
        }
    }
}
