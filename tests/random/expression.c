/* Expressions of a given type. Each can be followed by `.`, `(` or `[`, or is a number. */
#include "tests/random/generator.h"

static bool is_certain(Generator *generator, const Entry *entry, const Type *type)
{
    (void)generator;
    return !entry->is_optional && are_equal(entry->type, type);
}

static bool write_name(Generator *generator, const Type *type)
{
    const Entry *entry = choose_entry(generator, is_certain, type);
    if (entry)
        put(generator, "%n", entry);
    return entry;
}

static bool is_optional(Generator *generator, const Entry *entry, const Type *type)
{
    (void)generator;
    return entry->is_optional && are_equal(entry->type, type);
}

static bool write_optional(Generator *generator, const Type *type)
{
    const Entry *entry = choose_entry(generator, is_optional, type);
    if (entry && dares(generator))
        put(generator, "%n", entry);
    else if (entry)
        put(generator, "(if %n != nil then %n else %e end)", entry, entry, type);
    return entry;
}

void write_made(Generator *generator, const Type *type)
{
    const Family *family = type->family;
    bool is_object = type->form == TYPE_NAMED && family->revelation == MANIFEST;
    put(generator, is_object ? "new %n" : "%n",
        &(Entry){.name = family->maker, .home = family->home});
    if (family->maker_type->form == TYPE_ROUTINE)
        write_arguments(generator, family->maker_type, type->inner);
}

static void write_array(Generator *generator, const Type *element)
{
    if (is_scalar(element) && chance(generator, 25))
        put(generator, "newArray(%t, %u)", element, below(generator, 5));
    else if (generator->place.room > 0 && chance(generator, 30))
        put(generator, "S::filled(%t, %I, %f)", element, element);
    else
        put(generator, chance(generator, 50) ? "[%e]" : "[%e, %e]", element, element);
}

/* This always applies, and with no room it writes as little as it can. */
static bool write_construction(Generator *generator, const Type *type)
{
    switch (type->form) {
    case TYPE_INTEGER:
    case TYPE_REAL:
    case TYPE_BOOLEAN:
    case TYPE_STRING:
        return write_literal(generator, type);
    case TYPE_ARRAY:
        write_array(generator, type->inner);
        break;
    case TYPE_ROUTINE:
        put(generator, "(");
        write_routine(generator, "", type, LEVEL_FUELLED);
        put(generator, ")");
        break;
    case TYPE_NAMED:
    case TYPE_CLASS:
        write_made(generator, type);
        break;
    case TYPE_HASH:
        put(generator, "S::same(%t, %e)", type, choose_subtype(generator, type));
        break;
    case TYPE_VARIABLE:
        return write_name(generator, type);
    }
    return true;
}

static bool write_new(Generator *generator, const Type *type)
{
    if (type->form != TYPE_NAMED || type->family->revelation != MANIFEST)
        return false;
    if (chance(generator, 50))
        return write_construction(generator, type);
    put(generator, "new (%e)", with_form(generator->arena, type, TYPE_CLASS));
    return true;
}

static bool write_choice(Generator *generator, const Type *type)
{
    put(generator,
        chance(generator, 85) ? "(if %B then %e else %e end)"
                              : "(if %B then %e elsif %B then %e else %e end)",
        type, type, type);
    return true;
}

static bool is_array_of(Generator *generator, const Entry *entry, const Type *type)
{
    (void)generator;
    return entry->type->form == TYPE_ARRAY && are_equal(entry->type->inner, type);
}

static bool write_element(Generator *generator, const Type *type)
{
    const Entry *array = choose_entry(generator, is_array_of, type);
    if (!array)
        return false;
    uint32_t index = below(generator, 3);
    if (dares(generator))
        put(generator, "%n[%I]", array);
    else if (chance(generator, 50))
        put(generator, "S::at(%n, %I, %e)", array, type);
    else
        put(generator, "(if %n.length() > %u then %n[%u] else %e end)", array, index, array, index,
            type);
    return true;
}

static bool write_through_generic(Generator *generator, const Type *type)
{
    if (is_scalar(type) && chance(generator, 25))
        put(generator, "S::default(%t)", type);
    else if (chance(generator, 50))
        put(generator, "S::same(%e)", type);
    else
        put(generator, "S::boxed(%t, %f).get()", type, type);
    return true;
}

/* Deep copies are rationed, since each may double the heap. */
static bool write_copy(Generator *generator, const Type *type)
{
    if (!holder_of(type) || type->is_subtype_bound || generator->place.level < LEVEL_CALM)
        return false;
    put(generator,
        chance(generator, 60) ? "%e.clone()" : "(if S::mayCopy() then %e.deepClone() else %e end)",
        type, type);
    return true;
}

static bool write_digest(Generator *generator, const Type *type)
{
    const Type *receiver = type->form == TYPE_INTEGER ? choose_type(generator) : type;
    if (type->form != TYPE_INTEGER || (!holder_of(receiver) && receiver->form != TYPE_ARRAY))
        return false;
    put(generator, holder_of(receiver) ? "%e.show()" : "%e.length()", receiver);
    return true;
}

static bool write_call_for(Generator *generator, const Type *type)
{
    return write_call(generator, &type);
}

static bool write_send_for(Generator *generator, const Type *type)
{
    return write_send(generator, &type) ||
           (type->form == TYPE_ROUTINE && write_bound_method(generator, &type));
}

void write_exact(Generator *generator, const Type *type)
{
    static const Production productions[] = {{write_name, 30},
                                             {write_optional, 14},
                                             {write_construction, 8},
                                             {write_operation, 32},
                                             {write_new, 7},
                                             {write_choice, 4},
                                             {write_element, 12},
                                             {write_through_generic, 2},
                                             {write_copy, 4},
                                             {write_digest, 6},
                                             {write_call_for, 18},
                                             {write_send_for, 18},
                                             {write_class_expression, 4}};
    bool has_room = generator->place.room-- > 0;
    if (!(has_room && produce(generator, productions, COUNT_OF(productions), type)) &&
        !(chance(generator, is_scalar(type) ? 70 : 90) && write_name(generator, type)))
        write_construction(generator, type);
    generator->place.room++;
}

static bool is_fitting(Generator *generator, const Entry *entry, const Type *type)
{
    return !entry->is_optional && fits(generator, entry->type, type);
}

void write_fitting(Generator *generator, const Type *type)
{
    const Entry *entry = !is_scalar(type) && chance(generator, 30)
                             ? choose_entry(generator, is_fitting, type)
                             : NULL;
    if (!is_scalar(type) && lies(generator)) {
        write_exact(generator, choose_near_miss(generator, type));
    } else if (entry) {
        put(generator, "%n", entry);
    } else if (generator->place.room > 0 && chance(generator, 10)) {
        generator->place.room--;
        if (type->form == TYPE_ARRAY)
            put(generator, chance(generator, 25) ? "[]" : "[%f, %f, %f]", type->inner, type->inner,
                type->inner);
        else if (dares(generator))
            put(generator, "if %B then %f else fail(%S) end", type);
        else
            put(generator, "if %B then %f else %f end", type, type);
        generator->place.room++;
    } else if (holder_of(type) && dares(generator) && chance(generator, 20)) {
        put(generator, "nil");
    } else {
        write_exact(generator, chance(generator, 50) ? choose_subtype(generator, type) : type);
    }
}
