/* Loops of every form, none of more than a few passes. */
#include "tests/random/generator.h"

static void write_counting(Generator *generator)
{
    static const char *const ranges[] = {
        "1 to 3",
        "0 to %I mod 4",
        "S::wrap(%I, 4) to 0 by -1",
        "(-3) to 4 by S::wrap(%I, 3) + 2",
        "%I mod 3 to %I mod 3 by %I mod 2 * 2 + 1",
        "9223372036854775805 to 9223372036854775807",
        "0x8000000000000002 to 0x8000000000000000 by S::blur(-1)",
        "0x8000000000000000 to 9223372036854775807 by 9223372036854775807",
        "9223372036854775807 to 0x8000000000000000 by 0x8000000000000000"};
    const char *counter = fresh_name(generator, "i");
    put(generator, "\nfor %s := ", counter);
    put(generator, dares(generator) ? "0 to 2 by %I mod 2" : ONE_OF(generator, ranges));
    declare(generator, (Entry){.name = counter, .type = &integer_type});
    put(generator, " do%b\nend;");
}

static void write_while(Generator *generator)
{
    const char *left = fresh_name(generator, "n");
    put(generator, "\nvar %s = %u;", left, 1 + below(generator, 4));
    declare(generator, (Entry){.name = left, .type = &integer_type});
    if (chance(generator, 30))
        put(generator, "\nwhile true do%{\nif %s <= 0 then break end;", left);
    else
        put(generator, chance(generator, 50) ? "\nwhile %s > 0 do%{" : "\nwhile %s > 0 and %B do%{",
            left);
    put(generator, "\n%s := %s - 1;%}%b\nend;", left, left);
}

static void write_each(Generator *generator, const Type *element)
{
    const char *name = fresh_name(generator, "e");
    put(generator, chance(generator, 70) ? "\nfor %s in %e do" : "\nfor %s in S::items(%e) do",
        name, wrap_type(generator->arena, TYPE_ARRAY, element));
    declare(generator, (Entry){.name = name, .type = element, .level = LEVEL_FUELLED});
    put(generator, "%b\nend;");
}

/* The kind of loop whose index checks an optimiser would like to drop. */
static void write_indexing(Generator *generator, const Type *element)
{
    const Type *type = wrap_type(generator->arena, TYPE_ARRAY, element);
    Entry array = {.name = fresh_name(generator, "a"), .type = type};
    const char *index = fresh_name(generator, "i");
    array.is_assignable = dares(generator);
    put(generator, "\nvar %n = %e;", &array, type);
    if (chance(generator, 70))
        put(generator, "\nfor %s := 0 to %n.length() - %u do", index, &array, !dares(generator));
    else
        put(generator, "\nfor %s := %n.length() - 1 to 0 by -1 do", index, &array);
    declare(generator, array);
    declare(generator, (Entry){.name = index, .type = &integer_type});
    declare(generator, (Entry){.name = arena_printf(generator->arena, "%s[%s]", array.name, index),
                               .type = element,
                               .level = LEVEL_FUELLED,
                               .is_assignable = true});
    put(generator, "%b\nend;");
    generator->place.scope.count -= 2;
    write_observation(generator, array);
}

bool write_loop(Generator *generator, const Type *type)
{
    if (generator->place.room < 2 || generator->place.loops >= 2)
        return false;
    Place outside = generator->place;
    generator->place.loops++;
    uint32_t form = below(generator, 5);
    if (form < 2)
        write_counting(generator);
    else if (form == 2)
        write_while(generator);
    else
        (form == 3 ? write_each : write_indexing)(generator, type);
    generator->place = outside;
    return true;
}

bool write_accumulation(Generator *generator, const Type *type)
{
    if (generator->place.room < 2 || generator->place.loops >= 2)
        return false;
    Entry carried[2];
    for (size_t i = 0; i < COUNT_OF(carried); i++) {
        carried[i] = (Entry){.name = fresh_name(generator, "v"),
                             .type = type,
                             .level = LEVEL_FUELLED,
                             .is_assignable = true,
                             .is_optional = holder_of(type) && chance(generator, 20)};
        put(generator, carried[i].is_optional ? "\nvar %n: %t;" : "\nvar %n: %t = %e;", &carried[i],
            type, type);
        declare(generator, carried[i]);
    }
    Place outside = generator->place;
    generator->place.loops++;
    generator->place.room--;
    put(generator, "\nfor %s := 1 to 3 do%{", declare_fresh(generator, "i", &integer_type).name);
    for (uint32_t count = 1 + below(generator, 3); count > 0; count--) {
        const Entry *target = &ONE_OF(generator, carried);
        put(generator, chance(generator, 70) ? "\n%n := %e;" : "\nif %B then %n := %e end;", target,
            type);
        if (chance(generator, 50))
            write_observation(generator, ONE_OF(generator, carried));
        write_statements(generator, below(generator, 2));
    }
    put(generator, "%}\nend;");
    generator->place = outside;
    for (size_t i = 0; i < COUNT_OF(carried); i++)
        write_observation(generator, carried[i]);
    if (holder_of(type) && chance(generator, 30))
        put(generator, "\nprintln(%n = %n);", &carried[0], &carried[1]);
    return true;
}
