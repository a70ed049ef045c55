/* `override`: new bodies for the mutable methods of one object. */
#include "tests/random/generator.h"

static void write_replacement(Generator *generator, const Type *holder, const Member *method)
{
    Place outside = generator->place;
    generator->place.room--;
    rebind_self(generator, holder, false);
    const Type *type = own_type(generator, holder, method);
    Entries values = {0};
    while (chance(generator, values.count ? 25 : 50)) {
        Entry value = {.name = fresh_name(generator, "w"), .level = LEVEL_FUELLED};
        bool keeps_old = method->visibility == VISIBLE && chance(generator, 30);
        value.type = keeps_old ? type : choose_type(generator);
        put(generator, values.count ? ", " : " with ");
        if (keeps_old)
            put(generator, "%s = self.%s", value.name, method->name);
        else
            put(generator, "%s = %e", value.name, value.type);
        PUSH(generator->arena, &values, value);
    }
    EACH (value, values)
        declare(generator, *value);
    put(generator, " := ");
    write_routine(generator, "", type, method->level);
    put(generator, ";");
    generator->place = outside;
}

/* Overrides through a type that has the method as `writeonly`, and `show` besides. */
static void write_blind_override(Generator *generator, const Type *receiver, const Member *method)
{
    const Type *type = seen_from(generator->arena, holder_of(receiver), method->type);
    const char *view = fresh_name(generator, "view");
    put(generator, "\nconst %s: #ObjectType writeonly %s: %t end = %e;", view, method->name, type,
        receiver);
    put(generator, "\noverride %s.%s := ", view, method->name);
    Place outside = generator->place;
    rebind_self(generator, NULL, false);
    generator->place.scope.count--;
    generator->place.variables.count--;
    generator->place.room--;
    write_routine(generator, "", type, method->level);
    generator->place = outside;
    put(generator, ";");
}

/* Whether this is the type of `self` in a method, which reaches the hidden methods too. */
static bool is_own_object(const Generator *generator, const Type *type)
{
    EACH (entry, generator->place.scope)
        if (entry->owner == type && type == generator->place.self && !entry->needs_self)
            return true;
    return false;
}

bool write_override(Generator *generator, const Type *type)
{
    type = generator->place.room > 0 ? choose_receiver(generator) : NULL;
    const Type *holder = holder_of(type);
    if (!holder || mentions(holder, generator->place.self))
        return false;
    const Member *method = NULL;
    bool is_own = is_own_object(generator, type);
    EACH (member, holder->family->members)
        if (!member->is_field && (is_own || member->visibility == VISIBLE) &&
            (member->is_mutable || lies(generator)) && (!method || chance(generator, 50)))
            method = member;
    if (!method)
        return false;
    if (method->visibility == HIDDEN) {
        put(generator, "\noverride self.%s", method->name);
        write_replacement(generator, holder, method);
    } else if (!mentions(method->type, &my_type) && chance(generator, 25)) {
        write_blind_override(generator, type, method);
    } else {
        put(generator, "\noverride %e.%s", type, method->name);
        write_replacement(generator, holder, method);
    }
    return true;
}
