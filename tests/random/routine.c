/* Routines: headers, local declarations and bodies. */
#include "tests/random/generator.h"

const Type *write_parameters(Generator *generator, const Type *type)
{
    put(generator, "(");
    if (type->variable) {
        const Type *variable = copy_variable(generator, type->variable);
        type = instantiate(generator->arena, type, variable);
        PUSH(generator->arena, &generator->place.variables, variable);
        put(generator, "%v, ", variable);
    }
    for (uint32_t i = 0; i < type->parameters.count; i++) {
        Entry parameter = declare_fresh(generator, "p", type->parameters.items[i]);
        bool is_last = i + 1 == type->parameters.count;
        if (!is_last && are_equal(parameter.type, type->parameters.items[i + 1]) &&
            chance(generator, 50))
            put(generator, "%s, ", parameter.name);
        else
            put(generator, "%s: %t%s", parameter.name, parameter.type,
                is_last                 ? ""
                : chance(generator, 85) ? ", "
                                        : "; ");
    }
    put(generator, ")");
    return type;
}

const Type *write_header(Generator *generator, const char *name, const Type *type)
{
    put(generator, type->inner ? "function %s" : "procedure %s", name);
    type = write_parameters(generator, type);
    put(generator, type->inner ? ": %t" : "", type->inner);
    return type;
}

Entry write_binding(Generator *generator, const Type *type)
{
    Entry entry = {.name = fresh_name(generator, "v"), .type = type, .level = LEVEL_FUELLED};
    entry.is_optional = holder_of(type) && chance(generator, 20);
    entry.is_assignable = entry.is_optional || chance(generator, 70);
    bool has_default = is_scalar(type) || type->form == TYPE_ARRAY || dares(generator);
    put(generator, entry.is_assignable ? "\nvar %s" : "\nconst %s", entry.name);
    if (entry.is_optional || (entry.is_assignable && has_default && chance(generator, 15)))
        put(generator, ": %t;", type);
    else if (chance(generator, 40))
        put(generator, " = %e;", type);
    else
        put(generator, chance(generator, 75) ? ": %t = %f;" : " = %f: %t;", type, type);
    declare(generator, entry);
    return entry;
}

static void write_local_routine(Generator *generator)
{
    Entry entry = {.name = fresh_name(generator, "local")};
    entry.type = choose_signature(generator, true);
    entry.level = choose_level(generator);
    declare(generator, entry);
    put(generator, "\n");
    write_routine(generator, entry.name, entry.type, entry.level);
    put(generator, ";");
}

/* These run before the routine has paid. */
static void write_declarations(Generator *generator)
{
    Level level = generator->place.level;
    generator->place.level = level < LEVEL_CALM ? level : LEVEL_CALM;
    generator->place.room--;
    put(generator, chance(generator, 70) ? " is%{" : "%{");
    for (uint32_t count = 1 + below(generator, 3); count > 0; count--) {
        uint32_t form = below(generator, 7);
        if (form < 3)
            write_binding(generator, choose_type(generator));
        else if (form < 6)
            write_local_routine(generator);
        else
            write_class_declaration(generator);
    }
    put(generator, "%}");
    generator->place.room++;
    generator->place.level = level;
}

/* What a fuelled routine returns when the fuel is spent. */
static void write_last_resort(Generator *generator, const Type *result)
{
    Place outside = generator->place;
    generator->place.level = LEVEL_LEAF;
    generator->place.room = outside.room < 0 ? outside.room : 0;
    put(generator, result ? " %e" : "", result);
    generator->place = outside;
}

static void write_parent_call(Generator *generator, const Entry *parent)
{
    const char *name = fresh_name(generator, "c");
    put(generator, parent->type->inner ? "\nconst %s = " : "\n", name);
    put(generator, "%n", parent);
    const Type *result = write_arguments(generator, parent->type, NULL);
    put(generator, ";");
    if (result)
        declare(generator, (Entry){.name = name, .type = result, .level = LEVEL_FUELLED});
}

static bool is_field(Generator *generator, const Entry *entry, const Type *type)
{
    (void)generator, (void)type;
    return entry->owner && entry->type->form != TYPE_ROUTINE;
}

/* `show` does not look into the objects and arrays that a field holds. */
static void write_field_observation(Generator *generator)
{
    const Entry *field = choose_entry(generator, is_field, NULL);
    if (field)
        write_observation(generator, *field);
}

/* These are what goes wrong if a caller was allowed to pass too little. */
static void write_parameter_observations(Generator *generator)
{
    Entries scope = generator->place.scope;
    EACH (entry, scope) {
        const Type *type = entry->type->form == TYPE_ARRAY ? entry->type->inner : entry->type;
        if (entry->name[0] == 'p' && holder_of(type) &&
            (generator->is_wary || type == generator->place.self))
            write_observation(generator, *entry);
    }
}

static void write_last_return(Generator *generator, const Type *result)
{
    static const char *const forms[] = {"\nwhile true do return %f end;",
                                        "\nif %B then return %f else return %f end;",
                                        "\nif S::blur(1) = 1 then return %f end;\nfail(%S);"};
    bool is_plain = generator->place.room < 1 || chance(generator, 88);
    put(generator, is_plain ? "\nreturn %f;" : ONE_OF(generator, forms), result, result);
}

static void write_long_body(Generator *generator, const Type *result, const Entry *parent)
{
    if (generator->place.room > 1 && chance(generator, 20))
        write_declarations(generator);
    put(generator, "\nbegin%{");
    if (generator->place.level == LEVEL_FUELLED) {
        put(generator, "\nif S::spent() then return");
        write_last_resort(generator, result);
        put(generator, " end;");
    }
    write_parameter_observations(generator);
    if (parent)
        write_parent_call(generator, parent);
    int room = generator->place.room;
    write_statements(generator, room < 0 ? 0 : 1 + below(generator, (uint32_t)room + 1));
    if (room > 0 && generator->place.self && chance(generator, 50))
        write_field_observation(generator);
    if (result)
        write_last_return(generator, result);
    put(generator, "%}\nend");
}

static bool takes_self(const Generator *generator)
{
    const Place *place = &generator->place;
    const Entry *last = place->scope.count ? &place->scope.items[place->scope.count - 1] : NULL;
    return last && last->name[0] == 'p' && last->type == place->self;
}

void write_body(Generator *generator, const Type *result, Level level, const Entry *parent)
{
    Place *place = &generator->place;
    place->level = level;
    place->result = result;
    place->may_return = true;
    place->loops = 0;
    if (!result && !parent && !generator->is_wary && !takes_self(generator) &&
        chance(generator, 10)) {
        place->level = level < LEVEL_CALM ? level : LEVEL_CALM;
        put(generator, " = print(%I, \" \")");
    } else if (!result || parent || takes_self(generator) ||
               (place->room >= 0 && chance(generator, 60))) {
        write_long_body(generator, result, parent);
    } else if (level == LEVEL_FUELLED) {
        put(generator, " = if S::spent() then");
        write_last_resort(generator, result);
        put(generator, " else %f end", result);
    } else {
        put(generator, " = %f", result);
    }
}

void write_routine(Generator *generator, const char *name, const Type *type, Level level)
{
    Place outside = generator->place;
    type = write_header(generator, name, type);
    if (outside.room < 0)
        level = LEVEL_LEAF;
    else if (level == LEVEL_FUELLED && chance(generator, 30))
        level = LEVEL_CALM;
    generator->place.room += outside.room == 0 && chance(generator, 40);
    write_body(generator, type->inner, level, NULL);
    generator->place = outside;
}
