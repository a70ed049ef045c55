/* Explaining text that is not Toil: other languages' signs, and what word processors leave. */
#include "lib/base/utf8.h"
#include "toilc/syntax/scanner.h"

#include <string.h>

typedef struct {
    const char *text;
    TokenKind meant;
    const char *help;
} ForeignSign;

static const char compare_help[] = "compare with `=`; assignment is `:=`";
static const char differ_help[] = "write `!=`";
static const char bits_help[] = "join conditions with `and` and `or`; there are no bit operators";
static const char power_help[] = "there is no power operator: multiply, or call a function";

/* A sign comes before any that is a prefix of it. */
static const ForeignSign signs[] = {
    {"===", TOKEN_EQUAL, compare_help},
    {"==", TOKEN_EQUAL, compare_help},
    {"!==", TOKEN_NOT_EQUAL, differ_help},
    {"<>", TOKEN_NOT_EQUAL, differ_help},
    {"~=", TOKEN_NOT_EQUAL, differ_help},
    {"=<", TOKEN_LESS_EQUAL, "write `<=`"},
    {"&&", TOKEN_AND, "write `and`"},
    {"||", TOKEN_OR, "write `or`"},
    {"!", TOKEN_NOT, "write `not`"},
    {"%", TOKEN_MOD, "write `mod` for the remainder"},
    {"&", TOKEN_STRAY, bits_help},
    {"|", TOKEN_STRAY, bits_help},
    {"<<", TOKEN_STRAY, "there are no shift operators: multiply by a power of two"},
    {"**", TOKEN_STRAY, power_help},
    {"^", TOKEN_STRAY, power_help},
    {"?", TOKEN_STRAY, "choose between values with `if condition then a else b end`"},
    {"\u2260", TOKEN_NOT_EQUAL, differ_help},
    {"\u2264", TOKEN_LESS_EQUAL, "write `<=`"},
    {"\u2265", TOKEN_GREATER_EQUAL, "write `>=`"},
    {"\u00D7", TOKEN_STAR, "write `*`"},
    {"\u2217", TOKEN_STAR, "write `*`"},
    {"\u00F7", TOKEN_SLASH, "write `/`"},
    {"\u2212", TOKEN_MINUS, "this is a typographic minus sign: write the ASCII `-`"},
    {"\u2013", TOKEN_STRAY, "this is a typographic dash: write `-`, or `--` for a comment"},
    {"\u2014", TOKEN_STRAY, "this is a typographic dash: write `-`, or `--` for a comment"},
    {"\u2190", TOKEN_ASSIGN, "assign with `:=`"},
    {"\u2192", TOKEN_ARROW, "write a function's type as `func(Integer): String`"},
};

PRINTF_LIKE(4, 5)
static Diagnostic *complain(Scanner *scanner, const char *start, const char *end,
                            const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    Diagnostic *error =
        report_verror(scanner->diagnostics, scanner_span(scanner, start, end), format, arguments);
    va_end(arguments);
    scanner->is_cut_short |= scanner->diagnostics->error_count > SYNTAX_ERROR_LIMIT;
    return error;
}

static bool can_precede_type(TokenKind kind)
{
    return kind == TOKEN_COLON || kind == TOKEN_EQUAL || kind == TOKEN_SUBTYPE ||
           kind == TOKEN_MATCHES || kind == TOKEN_HASH || kind == TOKEN_INCLUDE;
}

bool skip_foreign_comment(Scanner *scanner)
{
    const char *start = scanner->at;
    bool is_block = (start[0] == '/' || start[0] == '(') && start[1] == '*';
    bool is_hash = start[0] == '#' && (start[1] == ' ' || start[1] == '!') &&
                   scanner->parentheses <= 0 && !can_precede_type(scanner->previous);
    if (!is_block && !is_hash && (start[0] != '/' || start[1] != '/'))
        return false;

    int length = is_hash ? 1 : 2;
    Diagnostic *error = complain(scanner, start, start + length,
                                 "`%.*s` does not start a comment in Toil", length, start);
    add_help(error, is_block ? "start each line of a comment with `--`"
                             : "a comment starts with `--`, and runs to the end of the line");
    const char *close = is_block ? memmem(start + 1, (size_t)(scanner->end - start - 1),
                                          start[0] == '/' ? "*/" : "*)", 2)
                                 : NULL;
    if (!close) {
        scan_to_line_end(scanner);
        return true;
    }
    scanner->next.starts_line |= memchr(start, '\n', (size_t)(close - start)) != NULL;
    scanner->at = close + 2;
    return true;
}

/* As UTF-8 has them, or as Windows-1252 does. */
static bool is_curly_quote(Character character)
{
    uint32_t code = character.code;
    if (!character.is_valid)
        return code == 0x84 || (code >= 0x91 && code <= 0x94);
    return (code >= 0x2018 && code <= 0x201F) || code == 0xAB || code == 0xBB;
}

static bool is_single_curly_quote(uint32_t code)
{
    return code == 0x91 || code == 0x92 || (code >= 0x2018 && code <= 0x201B);
}

bool is_foreign_letter(const Scanner *scanner, const char *at)
{
    if (at >= scanner->end)
        return false;
    Character character = utf8_decode(at, scanner->end);
    uint32_t code = character.code;
    if (!character.is_valid)
        return !is_curly_quote(character) && !is_unusual_space(code);
    bool is_symbol = code < 0xC0 || code == 0xD7 || code == 0xF7 ||
                     (code >= 0x2000 && code < 0x3040) || (code >= 0xFE00 && code < 0xFF21) ||
                     (code >= 0xFFF0 && code < 0x20000);
    return !is_symbol && !is_unusual_space(code);
}

/* A name that holds more than ASCII is reported where it first appears, and is a name after all. */
static TokenKind scan_foreign_name(Scanner *scanner)
{
    const char *start = scanner->at, *first = NULL;
    while (is_name_character(*scanner->at) || is_foreign_letter(scanner, scanner->at)) {
        if (!first && !is_name_character(*scanner->at))
            first = scanner->at;
        scanner->at += utf8_decode(scanner->at, scanner->end).length;
    }
    Arena *arena = scanner->diagnostics->arena;
    const char *name = arena_substring(arena, start, (size_t)(scanner->at - start));
    if (!first || strings_contain(scanner->reported_names, name))
        return TOKEN_NAME;
    PUSH(arena, &scanner->reported_names, name);

    Character letter = utf8_decode(first, scanner->end);
    const char *end = first + letter.length;
    Diagnostic *error =
        letter.is_valid
            ? complain(scanner, first, end,
                       "a name cannot hold the accented or non-ASCII letter `%.*s` (U+%04X)",
                       letter.length, first, letter.code)
            : complain(scanner, first, end,
                       "the byte 0x%02X is not UTF-8: it may be an accented letter in a legacy "
                       "encoding",
                       letter.code);
    add_help(error, "names are made of ASCII letters, digits and `_`");
    return TOKEN_NAME;
}

static TokenKind scan_curly_quoted(Scanner *scanner, Character opener)
{
    const char *start = scanner->at;
    bool is_single = is_single_curly_quote(opener.code);
    Diagnostic *error = complain(scanner, start, start + opener.length,
                                 "this is a curly quote, as a word processor writes them");
    add_help(error, is_single ? "use straight ASCII quotes: `'a'` for a character, `\"text\"` for "
                                "a string"
                              : "put a string between straight ASCII quotes: `\"text\"`");
    scanner->at += opener.length;
    while (scanner->at < scanner->end && *scanner->at != '\n') {
        Character character = utf8_decode(scanner->at, scanner->end);
        scanner->at += character.length;
        if (character.code == (is_single ? '\'' : '"') ||
            (is_curly_quote(character) && is_single_curly_quote(character.code) == is_single))
            break;
    }
    return TOKEN_STRING;
}

static TokenKind scan_unclosed(Scanner *scanner)
{
    const char *start = scanner->at;
    scan_to_line_end(scanner);
    Diagnostic *error = complain(scanner, start, scanner->at,
                                 "unterminated %s: there is no closing `%c` on its line",
                                 *start == '"' ? "string" : "character literal", *start);
    for (const char *at = start; at < scanner->at;) {
        Character character = utf8_decode(at, scanner->at);
        if (is_curly_quote(character)) {
            add_note_at(error, scanner_span(scanner, at, at + character.length),
                        "this is a curly quote, which closes nothing");
            return TOKEN_STRING;
        }
        at += character.length;
    }
    if (*start == '"')
        add_help(error, "for a line break inside a string, write `\\n`");
    return TOKEN_STRING;
}

static TokenKind scan_stray(Scanner *scanner, Character character)
{
    const char *start = scanner->at;
    scanner->at += character.length;
    if (!character.code) {
        add_note(complain(scanner, start, scanner->at, "there is a NUL byte here"),
                 "this may be a binary file, and not Toil source");
        scanner->is_cut_short = true;
    } else if (is_control_character(character.code) || !character_width(character.code)) {
        complain(scanner, start, scanner->at, "unexpected invisible control character U+%04X",
                 character.code);
    } else if (character.code >= 0x80) {
        add_note(complain(scanner, start, scanner->at, "unexpected character `%.*s` (U+%04X)",
                          character.length, start, character.code),
                 "outside strings and comments, Toil is written in ASCII");
    } else {
        complain(scanner, start, scanner->at, "unexpected character `%c`", *start);
    }
    while (scanner->at < scanner->end && *scanner->at == *start && character.length == 1)
        scanner->at++;
    return TOKEN_STRAY;
}

TokenKind scan_foreign(Scanner *scanner)
{
    const char *start = scanner->at;
    if (start[0] == '%' && start[1] == '=') {
        scanner->at += 2;
        return TOKEN_UPDATE;
    }
    scanner->next.is_faulty = true;
    for (const ForeignSign *sign = signs; sign < signs + COUNT_OF(signs); sign++) {
        if (starts_with(start, sign->text)) {
            scanner->at += strlen(sign->text);
            add_help(complain(scanner, start, scanner->at, "Toil has no `%s` operator", sign->text),
                     "%s", sign->help);
            return sign->meant;
        }
    }
    Character character = utf8_decode(start, scanner->end);
    if (*start == '"' || *start == '\'')
        return scan_unclosed(scanner);
    if (is_curly_quote(character))
        return scan_curly_quoted(scanner, character);
    if (is_name_character(*start) || is_foreign_letter(scanner, start))
        return scan_foreign_name(scanner);
    return scan_stray(scanner, character);
}
