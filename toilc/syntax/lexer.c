/* The lexer. It finds where literals end, and leaves their contents to literal.c. */
#include "lib/base/utf8.h"
#include "toilc/syntax/scanner.h"

#include <stdlib.h>
#include <string.h>

enum { TAB_WIDTH = 4, LONGEST_KEYWORD = 10, END_OF_DOS_TEXT = 0x1A };

bool is_unusual_space(uint32_t code)
{
    return code == 0xA0 || code == 0x1680 || (code >= 0x2000 && code <= 0x200B) || code == 0x2028 ||
           code == 0x2029 || code == 0x202F || code == 0x205F || code == 0x2060 || code == 0x3000 ||
           code == 0xFEFF;
}

static unsigned keyword_slot(const char *word, size_t length)
{
    unsigned first = word[0] | 0x20U, last = word[length - 1] | 0x20U;
    return (first * 31 + last * 7 + (unsigned)length * 53) % KEYWORD_SLOTS;
}

static void enter_keywords(Scanner *scanner)
{
    for (int kind = FIRST_KEYWORD; kind <= LAST_KEYWORD; kind++) {
        const char *word = token_spelling(kind);
        unsigned slot = keyword_slot(word, strlen(word));
        while (scanner->keywords[slot])
            slot = (slot + 1) % KEYWORD_SLOTS;
        scanner->keywords[slot] = (uint8_t)kind;
    }
}

static TokenKind classify_word(const Scanner *scanner, const char *word, size_t length)
{
    if (length > LONGEST_KEYWORD)
        return TOKEN_NAME;
    for (unsigned slot = keyword_slot(word, length); scanner->keywords[slot];
         slot = (slot + 1) % KEYWORD_SLOTS) {
        const char *keyword = token_spelling(scanner->keywords[slot]);
        size_t same = 0;
        while (same < length && (word[same] | 0x20) == (keyword[same] | 0x20))
            same++;
        if (same == length && !keyword[length])
            return scanner->keywords[slot];
    }
    return TOKEN_NAME;
}

void scan_to_line_end(Scanner *scanner)
{
    const char *line_end = memchr(scanner->at, '\n', (size_t)(scanner->end - scanner->at));
    scanner->at = line_end ? line_end : scanner->end;
}

static void add_indent(Token *token, unsigned width)
{
    if (token->starts_line && token->indent < UINT16_MAX - width)
        token->indent += width;
}

/* Skips one piece of the rarer sorts of blank text, if there is one. */
static bool skip_unusual_blank(Scanner *scanner)
{
    Character character = utf8_decode(scanner->at, scanner->end);
    uint32_t code = character.code;
    if (code == '\f' || code == '\v' || code == END_OF_DOS_TEXT || is_unusual_space(code)) {
        add_indent(&scanner->next, code >= 0x80 && character_width(code));
        scanner->at += character.length;
        return true;
    }
    return skip_foreign_comment(scanner);
}

static void skip_blank(Scanner *scanner)
{
    Token *next = &scanner->next;
    while (scanner->at < scanner->end && !scanner->is_cut_short) {
        const char *at = scanner->at;
        if (*at == ' ') {
            add_indent(next, 1);
            scanner->at++;
        } else if (*at == '\n') {
            next->starts_line = true;
            next->indent = 0;
            scanner->at++;
        } else if (*at == '\t') {
            add_indent(next, TAB_WIDTH - next->indent % TAB_WIDTH);
            scanner->at++;
        } else if (at[0] == '-' && at[1] == '-') {
            next->has_doc |= next->starts_line && is_doc_comment(at);
            scan_to_line_end(scanner);
        } else {
            bool is_plain = *at > '/' || (*at > '#' && *at != '/' && at[1] != '*');
            if (is_plain || !skip_unusual_blank(scanner))
                return;
        }
    }
}

static TokenKind scan_word(Scanner *scanner)
{
    const char *start = scanner->at, *at = start;
    while (is_name_character(*at))
        at++;
    if ((unsigned char)*at >= 0x80 && is_foreign_letter(scanner, at))
        return scan_foreign(scanner);
    scanner->at = at;
    return classify_word(scanner, start, (size_t)(at - start));
}

/* Takes any letters that follow too, so that `12abc` is one bad number. */
static TokenKind scan_number(Scanner *scanner)
{
    const char *at = scanner->at;
    bool is_hex = at[0] == '0' && (at[1] | 0x20) == 'x', has_point = false;
    for (;; at++) {
        if (is_name_character(*at))
            continue;
        if (is_hex || !*at || !is_digit(at[1]))
            break;
        if (*at == '.' && !has_point)
            has_point = true;
        else if ((*at != '+' && *at != '-') || (at[-1] | 0x20) != 'e')
            break;
    }
    scanner->at = at;
    return TOKEN_NUMBER;
}

static TokenKind scan_quoted(Scanner *scanner, TokenKind kind)
{
    const char *start = scanner->at, *at = start + 1;
    while (at < scanner->end && *at != *start && *at != '\n')
        at += at[0] == '\\' && at + 1 < scanner->end && at[1] != '\n' ? 2 : 1;
    if (at == scanner->end || *at != *start)
        return scan_foreign(scanner);
    scanner->at = at + 1;
    return kind;
}

static TokenKind take(Scanner *scanner, int length, TokenKind kind)
{
    scanner->at += length;
    return kind;
}

/* `+`, `-`, `*` or `/`, unless it starts `+=` or the like. */
static TokenKind scan_arithmetic(Scanner *scanner, TokenKind kind)
{
    const char *at = scanner->at;
    if (at[1] == '=' || (at[0] == '+' && at[1] == '+'))
        return take(scanner, 2, TOKEN_UPDATE);
    if (at[0] == '-' && at[1] == '>')
        return take(scanner, 2, TOKEN_ARROW);
    return at[0] == '*' && at[1] == '*' ? scan_foreign(scanner) : take(scanner, 1, kind);
}

static TokenKind scan_less(Scanner *scanner)
{
    switch (scanner->at[1]) {
    case '=':
        return take(scanner, 2, TOKEN_LESS_EQUAL);
    case '#':
        return take(scanner, 2, TOKEN_MATCHES);
    case ':':
        return take(scanner, 2, TOKEN_SUBTYPE);
    case '>':
    case '<':
        return scan_foreign(scanner);
    default:
        return take(scanner, 1, TOKEN_LESS);
    }
}

static TokenKind scan_sign(Scanner *scanner)
{
    static const uint8_t single[256] = {
        ['('] = TOKEN_LEFT_PAREN,    [')'] = TOKEN_RIGHT_PAREN, ['['] = TOKEN_LEFT_BRACKET,
        [']'] = TOKEN_RIGHT_BRACKET, ['{'] = TOKEN_LEFT_BRACE,  ['}'] = TOKEN_RIGHT_BRACE,
        [','] = TOKEN_COMMA,         [';'] = TOKEN_SEMICOLON,   ['#'] = TOKEN_HASH,
        ['+'] = TOKEN_PLUS,          ['-'] = TOKEN_MINUS,       ['*'] = TOKEN_STAR,
        ['/'] = TOKEN_SLASH,
    };
    const char *at = scanner->at;
    TokenKind kind = single[(unsigned char)*at];
    if (kind)
        return kind >= TOKEN_PLUS && kind <= TOKEN_SLASH ? scan_arithmetic(scanner, kind)
                                                         : take(scanner, 1, kind);
    switch (*at) {
    case '"':
        return scan_quoted(scanner, TOKEN_STRING);
    case '\'':
        return scan_quoted(scanner, TOKEN_CHARACTER);
    case '.':
        return at[1] == '.' ? take(scanner, 2, TOKEN_RANGE) : take(scanner, 1, TOKEN_DOT);
    case ':':
        if (at[1] == '=' || at[1] == ':')
            return take(scanner, 2, at[1] == '=' ? TOKEN_ASSIGN : TOKEN_DOUBLE_COLON);
        return take(scanner, 1, TOKEN_COLON);
    case '<':
        return scan_less(scanner);
    case '>':
        return at[1] == '=' ? take(scanner, 2, TOKEN_GREATER_EQUAL)
                            : take(scanner, 1, TOKEN_GREATER);
    case '=':
        if (at[1] == '>')
            return take(scanner, 2, TOKEN_ARROW);
        return at[1] == '=' || at[1] == '<' ? scan_foreign(scanner) : take(scanner, 1, TOKEN_EQUAL);
    case '!':
        return at[1] == '=' && at[2] != '=' ? take(scanner, 2, TOKEN_NOT_EQUAL)
                                            : scan_foreign(scanner);
    default:
        return scan_foreign(scanner);
    }
}

static Token scan_token(Scanner *scanner)
{
    skip_blank(scanner);
    const char *start = scanner->at;
    TokenKind kind = start >= scanner->end || scanner->is_cut_short ? TOKEN_END_OF_FILE
                     : is_digit(*start)                             ? scan_number(scanner)
                     : is_name_character(*start)                    ? scan_word(scanner)
                                                                    : scan_sign(scanner);
    Token token = scanner->next;
    token.kind = (uint8_t)kind;
    token.start = (uint32_t)(start - scanner->source->text);
    token.end = (uint32_t)(scanner->at - scanner->source->text);

    scanner->next = (Token){.indent = token.indent};
    scanner->previous = kind;
    scanner->parentheses += (kind == TOKEN_LEFT_PAREN) - (kind == TOKEN_RIGHT_PAREN);
    return token;
}

static bool ends_header(TokenKind kind)
{
    return is_keyword(kind) && kind != TOKEN_INTERFACE && kind != TOKEN_MODULE &&
           kind != TOKEN_IMPLEMENTS && kind != TOKEN_PROGRAM && kind != TOKEN_IMPORT &&
           kind != TOKEN_AS;
}

static Token *resize(Token *tokens, size_t capacity)
{
    Token *resized = realloc(tokens, (capacity + TOKEN_MARGIN) * sizeof *tokens);
    if (!resized)
        out_of_memory();
    return resized;
}

static Tokens scan_all(Span span, bool only_header, Diagnostics *diagnostics)
{
    Scanner scanner = {.source = span.source,
                       .diagnostics = diagnostics,
                       .at = span.source->text + span.start,
                       .end = span.source->text + span.end,
                       .next = {.starts_line = true}};
    enter_keywords(&scanner);

    size_t count = 0, capacity = 64 + (only_header ? 0 : (span.end - span.start) / 4);
    Token *all = resize(NULL, capacity);
    while (count < TOKEN_MARGIN)
        all[count++] = (Token){.start = span.start, .end = span.start};
    Token token;
    do {
        if (count == capacity)
            all = resize(all, capacity *= 2);
        token = scan_token(&scanner);
        if (token.kind == TOKEN_END_OF_FILE || (only_header && ends_header(token.kind)))
            token = (Token){.starts_line = true, .start = token.start, .end = token.start};
        all[count++] = token;
    } while (token.kind != TOKEN_END_OF_FILE);
    for (size_t i = 0; i < TOKEN_MARGIN; i++)
        all[count + i] = token;
    return (Tokens){all + TOKEN_MARGIN, (uint32_t)(count - TOKEN_MARGIN), scanner.is_cut_short};
}

Tokens tokenize(Span span, Diagnostics *diagnostics)
{
    return scan_all(span, false, diagnostics);
}

Tokens tokenize_header(const Source *source, Diagnostics *diagnostics)
{
    return scan_all((Span){source, 0, source->length}, true, diagnostics);
}

void tokens_free(Tokens *tokens)
{
    if (tokens->items)
        free(tokens->items - TOKEN_MARGIN);
    *tokens = (Tokens){0};
}
