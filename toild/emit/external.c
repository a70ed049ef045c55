/* Calling the C functions that `external` names. */
#include "toild/emit/external.h"

#include "toild/emit/driver.h"
#include "toild/emit/text.h"

#include <string.h>

static bool is_identifier(const Name *name)
{
    static const char allowed[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_0123456789";
    return name->length > 0 && strspn(name->text, allowed) == name->length &&
           strspn(name->text, "0123456789") == 0;
}

bool check_externals(const IrUnit *unit, Diagnostics *diagnostics)
{
    bool are_valid = true;
    EACH (function, unit->functions) {
        if (!function->external || is_identifier(function->external))
            continue;
        Diagnostic *error =
            report_failure(diagnostics, function->file->text,
                           "`%s` at line %u is bound to `%s`, which is not a C name",
                           function->name->text, function->line, function->external->text);
        add_help(error, "a C name is letters, digits and `_`, and does not start with a digit");
        are_valid = false;
    }
    return are_valid;
}

Binding binding_of(const IrFunction *function)
{
    return (Binding){function->external, function->file, function->line};
}

void collect_bindings(Arena *arena, const IrUnit *unit, Bindings *bindings)
{
    EACH (function, unit->functions)
        if (function->external)
            PUSH(arena, bindings, binding_of(function));
}

bool is_native(const IrFunction *function)
{
    return starts_with(function->external->text, "toil_");
}

static const char *c_type(const IrFunction *function, IrKind kind)
{
    switch (kind) {
    case IR_INTEGER:
        return "I";
    case IR_BOOLEAN:
        return "_Bool";
    case IR_REAL:
        return "double";
    case IR_STRING:
        return is_native(function) ? "W" : "const char*";
    case IR_WORD:
        break;
    }
    return "W";
}

void put_external_declaration(Buffer *out, const IrFunction *function, const char *alias)
{
    put(out, "extern %s %s(", function->has_result ? c_type(function, function->result) : "void",
        alias);
    for (uint32_t i = 0; i < function->parameter_count; i++)
        put(out, "%s%s", i ? "," : "", c_type(function, function->registers.items[i]));
    put(out, "%s)__asm__(\"%s\");\n", function->parameter_count ? "" : "void",
        function->external->text);
}

static void put_native_place(Buffer *out, const IrFunction *function)
{
    buffer_put(out, "toil_native_place=");
    put_name_literal(out, function->file);
    put(out, "\":%u\",", function->line);
}

void put_external_call(Buffer *out, const IrFunction *function, const char *callee,
                       const char *const *arguments, bool may_raise)
{
    bool converts_strings = !is_native(function);
    IrKind result = function->has_result ? function->result : IR_WORD;
    buffer_put_char(out, '(');
    if (may_raise && is_native(function))
        put_native_place(out, function);
    if (result == IR_STRING && converts_strings)
        buffer_put(out, "toil_string_from_c");
    else if (function->has_result && result != IR_REAL)
        buffer_put(out, "(W)");

    put(out, "(%s(", callee);
    for (uint32_t i = 0; i < function->parameter_count; i++) {
        bool is_converted = converts_strings && function->registers.items[i] == IR_STRING;
        put(out, is_converted ? "%stoil_string_to_c(%s)" : "%s%s", i ? "," : "", arguments[i]);
    }
    /* Only the low byte of a returned bool is defined, and tcc reads more. */
    buffer_put(out, result == IR_BOOLEAN ? ")&1))" : ")))");
}

void report_missing_library(const char *library, Diagnostics *diagnostics)
{
    Diagnostic *error =
        report_failure(diagnostics, NULL, "cannot find the C library `%s`", library);
    add_help(error, "install the package that holds `lib%s.so`, or name its folder in LIBRARY_PATH",
             library);
}

/* Whether the messages hold the text, as tcc, GNU ld, lld or mold would write it. */
static bool mentions(Arena *arena, const char *messages, const char *const *patterns,
                     const char *text)
{
    for (; patterns[0]; patterns += 2)
        if (strstr(messages, arena_printf(arena, "%s%s%s", patterns[0], text, patterns[1])))
            return true;
    return false;
}

bool is_called_missing(Arena *arena, const char *messages, const Name *symbol)
{
    static const char *const no_symbol[] = {
        "symbol '", "'", "reference to `", "'", "symbol: ", "\n", NULL};
    return mentions(arena, messages, no_symbol, symbol->text);
}

void explain_link_failure(const char *messages, Bindings bindings, Strings libraries,
                          Diagnostics *diagnostics)
{
    static const char *const no_library[] = {"find -l",    ":",  "find -l", "\n",
                                             "library -l", "\n", NULL};
    uint32_t errors_before = diagnostics->error_count;
    EACH (library, libraries)
        if (mentions(diagnostics->arena, messages, no_library, *library))
            report_missing_library(*library, diagnostics);
    EACH (binding, bindings) {
        if (!is_called_missing(diagnostics->arena, messages, binding->symbol))
            continue;
        Diagnostic *error =
            report_failure(diagnostics, binding->file->text,
                           "the C function `%s`, which line %u declares `external`, is missing",
                           binding->symbol->text, binding->line);
        add_help(error, "check its spelling, and link the C library that defines it: "
                        "with `-l NAME` for toild, or under \"link\" in toil.json");
    }
    if (diagnostics->error_count == errors_before)
        report_tool_failure(diagnostics, "the native link failed", messages);
}
