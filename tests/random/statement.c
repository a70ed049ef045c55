/* Statements. Each starts its own line. */
#include "tests/random/generator.h"

void write_observation(Generator *generator, Entry entry)
{
    const Type *type = entry.type;
    if (is_scalar(type)) {
        put(generator, "\nprintln(\"%s \", %n);", entry.name, &entry);
    } else if (holder_of(type)) {
        put(generator, entry.is_optional ? "\nif %n != nil then " : "\n", &entry);
        put(generator, "println(%n.show() + %n.%s())%s;", &entry, &entry,
            holder_of(type)->family->badge, entry.is_optional ? " end" : "");
    } else if (type->form == TYPE_ARRAY) {
        Entry element = {
            .name = fresh_name(generator, "e"), .type = type->inner, .level = LEVEL_FUELLED};
        put(generator, "\nfor %s in %n do%{", element.name, &entry);
        write_observation(generator, element);
        put(generator, "%}\nend;");
    } else if (type->form == TYPE_CLASS) {
        put(generator, "\nprintln(new (%n).show());", &entry);
    } else if (type->form == TYPE_ROUTINE && may_call(generator, entry.level)) {
        write_observed_call(generator, entry);
    }
}

void write_observed_call(Generator *generator, Entry callee)
{
    const char *name = fresh_name(generator, "r");
    put(generator, callee.type->inner ? "\nconst %s = " : "\n", name);
    put(generator, "%n", &callee);
    Entry result = {.name = name, .level = LEVEL_FUELLED};
    result.type = write_arguments(generator, callee.type, NULL);
    put(generator, ";");
    if (result.type)
        write_observation(generator, result);
}

void write_every_send(Generator *generator, Entry object)
{
    EACH (member, holder_of(object.type)->family->members) {
        Entry method = {.name = arena_printf(generator->arena, "%s.%s", object.name, member->name),
                        .type = type_of_send(generator, object.type, member)};
        if (method.type && member->level != LEVEL_MAKER && may_call(generator, member->level) &&
            (member->stamp ? chance(generator, 10) : generator->is_wary || chance(generator, 70)))
            write_observed_call(generator, method);
    }
}

static bool is_local(Generator *generator, const Entry *entry, const Type *type)
{
    (void)generator, (void)type;
    return entry->type->form != TYPE_ROUTINE || entry->is_assignable;
}

static bool write_any_observation(Generator *generator, const Type *type)
{
    const Entry *entry = choose_entry(generator, is_local, type);
    if (entry)
        write_observation(generator, *entry);
    return entry;
}

static bool write_declaration(Generator *generator, const Type *type)
{
    write_binding(generator, type);
    return true;
}

/* The start of the statement is taken back if no call is found, and the name if it has no value. */
static bool write_named(Generator *generator, bool (*write)(Generator *, const Type **))
{
    Buffer before = generator->text;
    generator->text = (Buffer){0};
    const Type *type = NULL;
    bool is_written = write(generator, &type);
    const char *call = buffer_finish(&generator->text, generator->arena).data;
    generator->text = before;
    if (!is_written)
        return false;
    if (!type || (write != write_bound_method && chance(generator, 10))) {
        put(generator, "\n%s;", call);
        return true;
    }
    Entry result = declare_fresh(generator, "c", type);
    put(generator, "\nconst %s = %s;", result.name, call);
    if (chance(generator, 60))
        write_observation(generator, result);
    return true;
}

static bool write_any_call(Generator *generator, const Type *type)
{
    (void)type;
    return write_named(generator, write_call);
}

static bool write_any_send(Generator *generator, const Type *type)
{
    (void)type;
    return write_named(generator, chance(generator, 85) ? write_send : write_bound_method);
}

static bool is_assignable(Generator *generator, const Entry *entry, const Type *type)
{
    (void)generator, (void)type;
    return entry->is_assignable;
}

static bool write_assignment(Generator *generator, const Type *type)
{
    const Entry *target = choose_entry(generator, is_assignable, type);
    if (!target)
        return false;
    if (target->is_optional && chance(generator, 20))
        put(generator, "\n%n := nil;", target);
    else if (target->type->form <= TYPE_REAL && chance(generator, 50))
        put(generator, "\n%n := %n + %e;", target, target, target->type);
    else
        put(generator, "\n%n := %f;", target, target->type);
    return true;
}

static bool is_array(Generator *generator, const Entry *entry, const Type *type)
{
    (void)generator, (void)type;
    return entry->type->form == TYPE_ARRAY;
}

static bool write_store(Generator *generator, const Type *type)
{
    const Entry *array = choose_entry(generator, is_array, type);
    if (array && dares(generator))
        put(generator, "\n%n[%I] := %f;", array, array->type->inner);
    else if (array)
        put(generator, "\nif %n.length() > 0 then %n[S::wrap(%I, %n.length())] := %f end;", array,
            array, array, array->type->inner);
    return array;
}

/* Neither name is declared, so that what is stored and passed is some other value. */
void write_alias(Generator *generator, const Type *actual, const Type *claimed)
{
    Entry original = {.name = fresh_name(generator, "v"), .type = actual, .level = LEVEL_FUELLED};
    Entry alias = {.name = fresh_name(generator, "v"), .type = claimed, .level = LEVEL_FUELLED};
    put(generator, "\nconst %n = %e;", &original, actual);
    put(generator, "\nconst %n: %t = %n;", &alias, claimed, &original);
    if (claimed->form == TYPE_ARRAY)
        put(generator, "\nif %n.length() > 0 then %n[0] := %e end;", &alias, &alias,
            claimed->inner);
    else if (holder_of(claimed))
        write_every_send(generator, alias);
    if (holder_of(actual) && generator->is_wary)
        write_every_send(generator, original);
    write_observation(generator, alias);
    write_observation(generator, original);
}

static bool write_any_alias(Generator *generator, const Type *type)
{
    if (is_scalar(type) || generator->place.room < 2)
        return false;
    write_alias(generator, choose_subtype(generator, type), type);
    return true;
}

static bool is_object(Generator *generator, const Entry *entry, const Type *type)
{
    (void)generator, (void)type;
    return holder_of(entry->type) && !entry->is_optional && !entry->owner && !entry->home;
}

/* A copy that is needed only on one path, after the original has changed. */
static bool write_snapshot(Generator *generator, const Type *type)
{
    const Entry *found = choose_entry(generator, is_object, type);
    if (!found || generator->place.room < 2)
        return false;
    Entry object = *found, copy = {.name = fresh_name(generator, "c"), .type = found->type};
    put(generator, "\nconst %n = %n.clone();", &copy, &object);
    write_every_send(generator, object);
    put(generator, "\nif S::blur(1) = 1 then%{");
    write_observation(generator, copy);
    put(generator, "%}\nend;");
    return true;
}

static bool write_if(Generator *generator, const Type *type)
{
    static const char *const forms[] = {"\nif %B then%b\nend;", "\nif %B then%b\nelse%b\nend;",
                                        "\nif %B then%b\nelsif %B then%b\nelse%b\nend;"};
    (void)type;
    if (generator->place.room < 2)
        return false;
    put(generator, ONE_OF(generator, forms));
    return true;
}

static bool write_exit(Generator *generator, const Type *type)
{
    (void)type;
    const Place *place = &generator->place;
    if (dares(generator))
        put(generator, chance(generator, 50) ? "\nassert(%B);" : "\nassert(%B, %S);");
    else if (place->loops > 0 && chance(generator, 75))
        put(generator, "\nif %B then %s end;", chance(generator, 50) ? "break" : "continue");
    else if (place->may_return)
        put(generator, place->result ? "\nif %B then return %f end;" : "\nif %B then return end;",
            place->result);
    else
        return false;
    return true;
}

void write_statements(Generator *generator, uint32_t count)
{
    static const Production productions[] = {{write_any_observation, 8},
                                             {write_declaration, 14},
                                             {write_any_call, 10},
                                             {write_any_send, 14},
                                             {write_assignment, 22},
                                             {write_store, 7},
                                             {write_if, 6},
                                             {write_exit, 5},
                                             {write_loop, 9},
                                             {write_override, 6},
                                             {write_accumulation, 3},
                                             {write_any_alias, 3},
                                             {write_snapshot, 4}};
    for (uint32_t i = 0; i < count; i++)
        produce(generator, productions, COUNT_OF(productions), choose_type(generator));
}

static bool is_plain_binding(Generator *generator, const Entry *entry, const Type *type)
{
    (void)generator, (void)type;
    return entry->name[0] == 'v' && !entry->owner && !entry->home;
}

/* Hides an outer name behind a constant of any type, whose initialiser still sees the old one. */
static void write_shadow(Generator *generator)
{
    const Entry *hidden = choose_entry(generator, is_plain_binding, NULL);
    if (!hidden)
        return;
    Entry entry = {.name = hidden->name, .type = choose_type(generator), .level = LEVEL_FUELLED};
    put(generator, "\nconst %s = %e;", entry.name, entry.type);
    Entries outside = generator->place.scope;
    generator->place.scope = (Entries){0};
    EACH (other, outside)
        declare(generator, other->name == entry.name ? entry : *other);
    write_observation(generator, entry);
}

void write_block(Generator *generator)
{
    Place outside = generator->place;
    generator->place.room--;
    put(generator, "%{");
    if (chance(generator, 10))
        write_shadow(generator);
    write_statements(generator, 1 + below(generator, 3));
    put(generator, "%}");
    generator->place = outside;
}
