/* Writing C: users' text made harmless, `#line`, and the operators that both modes spell alike. */
#include "toild/emit/text.h"

#include "lib/base/diagnostic.h"

#include <string.h>

enum { MOST_BLANK_LINES = 6 };

/* With quotes, tcc would look for the header in the current folder first. */
void put_prelude(Buffer *out)
{
    buffer_put(out, "#define TOIL_GENERATED\n"
                    "#include <runtime/program.h>\n"
                    "typedef ToilWord W;\n"
                    "typedef int64_t I;\n"
                    "typedef union { W w; double r; } V;\n");
}

static void put_number(Buffer *out, unsigned number)
{
    char digits[10];
    size_t start = sizeof digits;
    do
        digits[--start] = (char)('0' + number % 10);
    while (number /= 10);
    buffer_append(out, digits + start, sizeof digits - start);
}

/* The text between marks is only a few characters, which are quicker to copy than to measure. */
void put_formatted(Buffer *out, const char *format, va_list arguments)
{
    for (; *format; format++) {
        if (*format != '%')
            buffer_put_char(out, *format);
        else if (*++format == 's')
            buffer_put(out, va_arg(arguments, const char *));
        else if (*format == 'u')
            put_number(out, va_arg(arguments, unsigned));
        else
            buffer_put_char(out, '%');
    }
}

void put(Buffer *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    put_formatted(out, format, arguments);
    va_end(arguments);
}

/* A question mark could start a trigraph. */
void put_literal(Buffer *out, Bytes text)
{
    buffer_put_char(out, '"');
    for (size_t i = 0; i < text.length; i++) {
        unsigned char byte = (unsigned char)text.data[i];
        if (byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\' && byte != '?')
            buffer_put_char(out, (char)byte);
        else
            put(out, "\\%u%u%u", byte / 64U, byte / 8U % 8, byte % 8U);
    }
    buffer_put_char(out, '"');
}

void put_name_literal(Buffer *out, const Name *name)
{
    Buffer printable = {0};
    put_printable(&printable, (Bytes){name->text, name->length});
    put_literal(out, buffer_bytes(&printable));
    buffer_free(&printable);
}

const char *name_literal(Arena *arena, const Name *name)
{
    Buffer text = {0};
    put_name_literal(&text, name);
    return buffer_finish(&text, arena).data;
}

void put_string_definition(Buffer *out, const char *symbol, Bytes text)
{
    unsigned length = (unsigned)text.length;
    put(out, "static const struct{I length;char bytes[%u];}%s={%u,", length + 1, symbol, length);
    put_literal(out, text);
    buffer_put(out, "};\n");
}

static bool is_alphanumeric(char character)
{
    return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z') ||
           (character >= '0' && character <= '9');
}

void put_mangled(Buffer *out, const Name *name)
{
    for (uint32_t i = 0; i < name->length; i++)
        if (is_alphanumeric(name->text[i]))
            buffer_put_char(out, name->text[i]);
        else
            put(out, "_%u_", (unsigned char)name->text[i]);
}

void put_readable(Buffer *out, const Name *name)
{
    size_t start = out->length;
    for (uint32_t i = 0; i < name->length; i++)
        if (out->length == start && name->text[i] >= '0' && name->text[i] <= '9')
            put(out, "_%u", (unsigned)(name->text[i] - '0'));
        else if (is_alphanumeric(name->text[i]) || name->text[i] == '_')
            buffer_put_char(out, name->text[i]);
        else if (name->text[i] == '.')
            buffer_put_char(out, '$');
}

void move_to_line(Buffer *out, LinePosition *position, const Name *file, uint32_t line)
{
    if (line == 0 || line > INT32_MAX)
        return;
    if (file != position->file) {
        put(out, "\n#line %u ", line);
        put_name_literal(out, file);
        buffer_put_char(out, '\n');
    } else if (line < position->line || line - position->line > MOST_BLANK_LINES) {
        put(out, "\n#line %u\n", line);
    } else {
        for (uint32_t i = position->line; i < line; i++)
            buffer_put_char(out, '\n');
    }
    *position = (LinePosition){file, line};
}

const Operator *operator_for(IrOp op)
{
    static const Operator operators[IR_OP_COUNT] = {
        [IR_ADD] = {"", "+", .operands = TAKES_WORDS},
        [IR_SUBTRACT] = {"", "-", .operands = TAKES_WORDS},
        [IR_MULTIPLY] = {"", "*", .operands = TAKES_WORDS},
        [IR_NEGATE] = {"-", NULL, .operands = TAKES_WORDS},
        [IR_EQUAL] = {"", "==", TAKES_WORDS, .gives_truth = true},
        [IR_NOT_EQUAL] = {"", "!=", TAKES_WORDS, .gives_truth = true},
        [IR_LESS] = {"", "<", TAKES_SIGNED, .gives_truth = true},
        [IR_LESS_EQUAL] = {"", "<=", TAKES_SIGNED, .gives_truth = true},
        [IR_BELOW] = {"", "<", TAKES_WORDS, .gives_truth = true},
        [IR_NOT] = {"!", NULL, TAKES_WORDS, .gives_truth = true},
        [IR_REAL_ADD] = {"", "+", TAKES_REALS, .gives_real = true},
        [IR_REAL_SUBTRACT] = {"", "-", TAKES_REALS, .gives_real = true},
        [IR_REAL_MULTIPLY] = {"", "*", TAKES_REALS, .gives_real = true},
        [IR_REAL_DIVIDE] = {"", "/", TAKES_REALS, .gives_real = true},
        [IR_REAL_NEGATE] = {"-", NULL, TAKES_REALS, .gives_real = true},
        [IR_REAL_EQUAL] = {"", "==", TAKES_REALS, .gives_truth = true},
        [IR_REAL_NOT_EQUAL] = {"", "!=", TAKES_REALS, .gives_truth = true},
        [IR_REAL_LESS] = {"", "<", TAKES_REALS, .gives_truth = true},
        [IR_REAL_LESS_EQUAL] = {"", "<=", TAKES_REALS, .gives_truth = true},
        [IR_TO_REAL] = {"(double)", NULL, TAKES_SIGNED, .gives_real = true},
    };
    return operators[op].before ? &operators[op] : NULL;
}

const char *kind_name(IrKind kind)
{
    switch (kind) {
    case IR_WORD:
    case IR_INTEGER:
        return "integer";
    case IR_BOOLEAN:
        return "boolean";
    case IR_REAL:
        return "real";
    case IR_STRING:
        break;
    }
    return "string";
}

bool kind_is_scalar(IrKind kind)
{
    return kind == IR_INTEGER || kind == IR_BOOLEAN || kind == IR_REAL;
}

uint32_t field_depth(const IrField *field)
{
    bool is_declared = field->role == IR_FIELD_SHARED || field->role == IR_FIELD_PRIVATE;
    return is_declared ? 2 * field->deep_arrays + field->deep_object : 0;
}

void put_field_info(Buffer *out, const IrField *field)
{
    buffer_put_char(out, '{');
    if (field->role == IR_FIELD_SHARED || field->role == IR_FIELD_INHERITED)
        put_literal(out, (Bytes){field->name->text, field->name->length});
    else
        buffer_put_char(out, '0');
    put(out, ",%u,%u}", field->role == IR_FIELD_CAPTURED ? field->capture + 1 : 0,
        field_depth(field));
}
