/* The generator's tools: chance, names, and templates with holes. */
#include "tests/random/generator.h"

#include <stdlib.h>
#include <string.h>

/* SplitMix64. */
uint32_t random_below(uint64_t *state, uint32_t limit)
{
    uint64_t bits = *state += 0x9E3779B97F4A7C15;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
    return (uint32_t)(((bits ^ bits >> 31) >> 32) * limit >> 32);
}

uint32_t below(Generator *generator, uint32_t limit)
{
    return random_below(&generator->random, limit);
}

bool chance(Generator *generator, uint32_t percent)
{
    return below(generator, 100) < percent;
}

bool dares(Generator *generator)
{
    return below(generator, 1000) < generator->hazard;
}

bool lies(Generator *generator)
{
    return ++generator->temptations == generator->lie.temptation;
}

/* Each program does without some forms and favours others. One feature can switch an optimisation
 * off for a whole program, so programs that all used everything would test less. */
static uint32_t weigh(const Generator *generator, const Production *production, size_t index)
{
    static const uint32_t factors[] = {0, 1, 1, 1, 3};
    uint64_t state = generator->taste + index * 1000 + production->weight;
    return production->weight * factors[random_below(&state, COUNT_OF(factors))];
}

bool produce(Generator *generator, const Production *productions, size_t count, const Type *type)
{
    uint32_t total = 0;
    for (size_t i = 0; i < count; i++)
        total += weigh(generator, &productions[i], i);
    for (int attempt = 0; attempt < 6 && total; attempt++) {
        uint32_t left = below(generator, total);
        size_t i = 0;
        for (; left >= weigh(generator, &productions[i], i); i++)
            left -= weigh(generator, &productions[i], i);
        if (productions[i].write(generator, type))
            return true;
    }
    return false;
}

const char *fresh_name(Generator *generator, const char *prefix)
{
    return arena_printf(generator->arena, "%s%u", prefix, ++generator->name_count);
}

void declare(Generator *generator, Entry entry)
{
    PUSH(generator->arena, &generator->place.scope, entry);
}

Entry declare_fresh(Generator *generator, const char *prefix, const Type *type)
{
    Entry entry = {.name = fresh_name(generator, prefix), .type = type, .level = LEVEL_FUELLED};
    declare(generator, entry);
    return entry;
}

static void put_qualifier(Generator *generator, const char *home)
{
    if (home && home != generator->homes[0] && home != generator->homes[1])
        put(generator, "%s::", home);
    else if (home == generator->homes[0] && generator->own_qualifier && chance(generator, 20))
        put(generator, "%s::", generator->own_qualifier);
}

static void put_name(Generator *generator, const Entry *entry)
{
    put_qualifier(generator, entry->home);
    if (entry->owner && entry->owner == generator->place.self &&
        (entry->needs_self || chance(generator, 40)))
        put(generator, "self.");
    put(generator, "%s", entry->name);
}

static void put_variable(Generator *generator, const Type *variable)
{
    if (!variable->inner)
        put(generator, "%t: type", variable);
    else
        put(generator, variable->is_subtype_bound ? "%t <: %t" : "%t <# %t", variable,
            variable->inner);
}

static void put_routine_type(Generator *generator, const Type *type)
{
    put(generator, type->inner ? "func(" : "proc(");
    if (type->variable)
        put(generator, "%v, ", type->variable);
    for (uint32_t i = 0; i < type->parameters.count; i++) {
        put(generator, i == 0 ? "" : chance(generator, 90) ? ", " : "; ");
        put(generator, chance(generator, 10) ? "x%u: " : "", i);
        put(generator, "%t", type->parameters.items[i]);
    }
    put(generator, type->inner ? "): %t" : ")", type->inner);
}

static void put_type(Generator *generator, const Type *type)
{
    static const char *const scalars[] = {"Integer", "Real", "Boolean", "String"};
    switch (type->form) {
    case TYPE_INTEGER:
    case TYPE_REAL:
    case TYPE_BOOLEAN:
    case TYPE_STRING:
        put(generator, scalars[type->form]);
        break;
    case TYPE_ARRAY:
        put(generator, "Array(%t)", type->inner);
        break;
    case TYPE_ROUTINE:
        put_routine_type(generator, type);
        break;
    case TYPE_NAMED:
    case TYPE_CLASS:
        put_qualifier(generator, type->family->home);
        put(generator, type->form == TYPE_CLASS ? "%sClass" : "%s", type->family->name);
        put(generator, type->inner ? "(%t)" : "", type->inner);
        break;
    case TYPE_HASH:
        put(generator, "#%t", type->inner);
        break;
    case TYPE_VARIABLE:
        put(generator, "%s", type->name);
        break;
    }
}

static void fill_hole(Generator *generator, char letter, va_list *arguments)
{
    static const char letters[] = "IRBS";
    static const Type *const scalars[] = {&integer_type, &real_type, &boolean_type, &string_type};
    if (letter == 's')
        buffer_put(&generator->text, va_arg(*arguments, const char *));
    else if (letter == 'u')
        buffer_printf(&generator->text, "%u", va_arg(*arguments, uint32_t));
    else if (letter == 't')
        put_type(generator, va_arg(*arguments, const Type *));
    else if (letter == 'v')
        put_variable(generator, va_arg(*arguments, const Type *));
    else if (letter == 'n')
        put_name(generator, va_arg(*arguments, const Entry *));
    else if (letter == 'e')
        write_exact(generator, va_arg(*arguments, const Type *));
    else if (letter == 'f')
        write_fitting(generator, va_arg(*arguments, const Type *));
    else if (letter == 'b')
        write_block(generator);
    else if (letter == '{' || letter == '}')
        generator->indent += letter == '{' ? 2 : -2;
    else
        write_exact(generator, scalars[strchr(letters, letter) - letters]);
}

void put(Generator *generator, const char *template, ...)
{
    va_list arguments;
    va_start(arguments, template);
    for (const char *next = template; *next; next++) {
        if (*next == '%')
            fill_hole(generator, *++next, &arguments);
        else if (*next == '\n')
            buffer_printf(&generator->text, "\n%*s", (int)generator->indent, "");
        else
            buffer_put_char(&generator->text, *next);
    }
    va_end(arguments);
}

void put_separator(Generator *generator, uint32_t index)
{
    put(generator, index ? ", " : "");
}

void finish_file(Generator *generator, const char *name, const char *extension)
{
    put(generator, "\nend\n");
    PUSH(generator->arena, &generator->program.files,
         (File){arena_printf(generator->arena, "%s.%s", name, extension),
                buffer_finish(&generator->text, generator->arena).data, generator->package,
                generator->is_loom});
}
