/* Reading numbers, characters and strings. */
#include "toilc/syntax/literal.h"

#include "lib/base/utf8.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { NOT_A_DIGIT = 99, LONGEST_CODE_POINT = 6 };

static unsigned digit_value(char character)
{
    if (character >= '0' && character <= '9')
        return (unsigned)(character - '0');
    char letter = (char)(character | 0x20);
    return letter >= 'a' && letter <= 'f' ? (unsigned)(letter - 'a' + 10) : NOT_A_DIGIT;
}

/* digits = digit {["_"] digit}. Returns where they end, which is `at` if there are none. */
static const char *skip_digits(const char *at, unsigned base)
{
    while (digit_value(*at) < base)
        at += at[1] == '_' && digit_value(at[2]) < base ? 2 : 1;
    return at;
}

/* ["." digits] [("e" | "E") ["+" | "-"] digits] */
static const char *skip_fraction(const char *at)
{
    if (at[0] == '.' && digit_value(at[1]) < 10)
        at = skip_digits(at + 1, 10);
    if ((at[0] | 0x20) != 'e')
        return at;
    const char *exponent = at + 1 + (at[1] == '+' || at[1] == '-');
    return digit_value(*exponent) < 10 ? skip_digits(exponent, 10) : at;
}

static void read_integer(Expr *literal, Bytes digits, unsigned base, Diagnostics *diagnostics)
{
    uint64_t value = 0;
    bool overflows = false;
    for (size_t i = 0; i < digits.length; i++)
        if (digits.data[i] != '_')
            overflows |= __builtin_mul_overflow(value, base, &value) ||
                         __builtin_add_overflow(value, digit_value(digits.data[i]), &value);
    literal->kind = EXPR_INTEGER;
    literal->integer = (int64_t)value;
    if (!overflows && (base == 16 || value <= INT64_MAX))
        return;

    literal->kind = EXPR_ERROR;
    Diagnostic *error = report_error(diagnostics, literal->span,
                                     "this number is too large: it is out of an Integer's range");
    if (base == 16)
        add_note(error, "an Integer has 64 bits, which is 16 hex digits");
    else if (!overflows && value == (uint64_t)INT64_MAX + 1)
        add_help(error, "the least Integer is written in hex: `0x8000000000000000`");
    else
        add_note(error, "the greatest Integer is 9223372036854775807; a Real ends in `.0`");
}

static void read_real(Expr *literal, Bytes text, Diagnostics *diagnostics)
{
    Buffer digits = {0};
    for (size_t i = 0; i < text.length; i++)
        if (text.data[i] != '_')
            buffer_put_char(&digits, text.data[i]);
    literal->kind = EXPR_REAL;
    literal->real = strtod(buffer_text(&digits), NULL);
    buffer_free(&digits);
    if (isinf(literal->real))
        add_note(report_error(diagnostics, literal->span,
                              "this number is too large: it is out of a Real's range"),
                 "the greatest Real is about 1.8e308");
}

void read_number_literal(Expr *literal, Diagnostics *diagnostics)
{
    Bytes text = span_text(literal->span);
    const char *end = text.data + text.length;
    unsigned base = text.data[0] == '0' && (text.data[1] | 0x20) == 'x' ? 16 : 10;
    const char *digits = base == 16 ? text.data + 2 : text.data;
    const char *whole_end = skip_digits(digits, base);
    if (whole_end == end && digits < end) {
        read_integer(literal, (Bytes){digits, (size_t)(end - digits)}, base, diagnostics);
        return;
    }
    const char *rest = base == 10 ? skip_fraction(whole_end) : whole_end;
    if (rest == end && base == 10) {
        read_real(literal, text, diagnostics);
        return;
    }
    literal->kind = EXPR_ERROR;
    add_help(report_error(diagnostics, literal->span, "malformed number"), "%s",
             *rest == '_' ? "a `_` may stand only between two digits"
                          : "numbers look like `42`, `1_000`, `0xFF`, `1.5` and `2e-3`, and a name "
                            "cannot start with a digit");
}

/* The inside of a pair of quotes, as it is being decoded. */
typedef struct {
    const Source *source;
    const char *at, *end;
    Diagnostics *diagnostics;
    Buffer bytes;
} Quoted;

static Diagnostic *complain(Quoted *quoted, const char *start, const char *message)
{
    const char *text = quoted->source->text;
    Span span = {quoted->source, (uint32_t)(start - text), (uint32_t)(quoted->at - text)};
    return report_error(quoted->diagnostics, span, "%s", message);
}

/* "\u{" hex digits "}", read from after the `u` */
static bool read_code_point(Quoted *quoted, const char *start)
{
    uint32_t code = 0, count = 0;
    bool is_braced = *quoted->at == '{';
    quoted->at += is_braced;
    for (; digit_value(*quoted->at) < 16; count++)
        code = code << 4 | digit_value(*quoted->at++);
    if (!is_braced || !count || *quoted->at != '}') {
        add_help(complain(quoted, start, "malformed `\\u` escape"),
                 "put the code point in hex between braces: `\\u{1F600}`");
        return false;
    }
    quoted->at++;
    if (count > LONGEST_CODE_POINT || code > LAST_CODE_POINT || is_surrogate(code)) {
        add_note(complain(quoted, start, "this escape is not a Unicode code point"),
                 "they go up to 10FFFF, and leave out the surrogates D800 to DFFF");
        return false;
    }
    utf8_put(&quoted->bytes, code);
    return true;
}

static bool read_escape(Quoted *quoted)
{
    static const char letters[] = "nrt0\\\"'", meanings[] = "\n\r\t\0\\\"'";
    const char *start = quoted->at++;
    char letter = *quoted->at;
    quoted->at += utf8_decode(quoted->at, quoted->end).length;
    if (letter == 'u')
        return read_code_point(quoted, start);
    const char *known = letter ? strchr(letters, letter) : NULL;
    if (known) {
        buffer_put_char(&quoted->bytes, meanings[known - letters]);
        return true;
    }
    const char *message = arena_printf(quoted->diagnostics->arena, "unknown escape `%.*s`",
                                       (int)(quoted->at - start), start);
    add_help(complain(quoted, start, message),
             "the escapes are `\\n \\r \\t \\0 \\\\ \\\" \\'` and `\\u{1F600}`");
    return false;
}

static bool decode(Quoted *quoted)
{
    while (quoted->at < quoted->end) {
        const char *start = quoted->at;
        if (*start == '\\') {
            if (!read_escape(quoted))
                return false;
            continue;
        }
        Character character = utf8_decode(start, quoted->end);
        quoted->at += character.length;
        if (!character.is_valid) {
            add_help(complain(quoted, start,
                              "this text is not UTF-8: the file seems to be in a legacy encoding, "
                              "such as Latin-1 or Windows-1252"),
                     "save the file as UTF-8, or write the character as an escape like `\\u{E9}`");
            return false;
        }
        buffer_append(&quoted->bytes, start, character.length);
    }
    return true;
}

/* Makes an Integer of the string that stood between single quotes. */
static void read_character(Expr *literal, Diagnostics *diagnostics)
{
    Bytes text = literal->string;
    Character first = {0};
    if (text.length)
        first = utf8_decode(text.data, text.data + text.length);
    if (text.length && first.length == text.length) {
        literal->kind = EXPR_INTEGER;
        literal->integer = first.code;
        return;
    }
    Bytes written = span_text(literal->span);
    bool is_short = written.length < 40;
    add_help(report_error(diagnostics, literal->span, "single quotes hold exactly one character"),
             "a string takes double quotes: `\"%.*s\"`", is_short ? (int)written.length - 2 : 4,
             is_short ? written.data + 1 : "text");
}

void read_quoted(Arena *arena, Expr *literal, Diagnostics *diagnostics)
{
    Bytes text = span_text(literal->span);
    Quoted quoted = {.source = literal->span.source,
                     .at = text.data + 1,
                     .end = text.data + text.length - 1,
                     .diagnostics = diagnostics};
    literal->kind = decode(&quoted) ? EXPR_STRING : EXPR_ERROR;
    literal->string = buffer_finish(&quoted.bytes, arena);
    if (literal->kind == EXPR_STRING && text.data[0] == '\'')
        read_character(literal, diagnostics);
}
