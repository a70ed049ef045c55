/* `reuses`: a random body that sends to one object, given to objects of another family. */
#include "tests/random/generator.h"

static bool has_scalar_signature(const Member *member)
{
    if (member->is_field || member->visibility != VISIBLE)
        return false;
    EACH (parameter, member->type->parameters)
        if (!is_scalar(*parameter))
            return false;
    return !member->type->inner || is_scalar(member->type->inner);
}

static const Type *signature_for(Generator *generator, const Type *receiver, const Type *result)
{
    Type routine = {.form = TYPE_ROUTINE, .inner = result};
    PUSH(generator->arena, &routine.parameters, receiver);
    PUSH(generator->arena, &routine.parameters, &integer_type);
    return make_type(generator->arena, routine);
}

static void write_reuse_header(Generator *generator, Entry routine)
{
    put(generator,
        routine.type->inner ? "function %s(it: %t, n: Integer): %t"
                            : "procedure %s(it: %t, n: Integer)",
        routine.name, routine.type->parameters.items[0], routine.type->inner);
}

/* The body knows the receiver only through its methods, and no family, so that nothing else in it
 * changes with the receiver's type. */
void write_reusable(Generator *generator, const char *home)
{
    const Type *receiver = choose_manifest(generator);
    if (!receiver)
        return;
    const Type *result = chance(generator, 80) ? choose_scalar(generator) : NULL;
    Reusable source = {.entry = {.name = fresh_name(generator, "source"),
                                 .home = home,
                                 .type = signature_for(generator, receiver, result),
                                 .level = LEVEL_FUELLED},
                       .unit = generator->unit};
    put(generator, home ? "\nreusable " : "\n");
    write_reuse_header(generator, source.entry);
    Place outside = generator->place;
    generator->place = (Place){.room = 3};
    declare(generator, (Entry){.name = "n", .type = &integer_type});
    EACH (member, receiver->family->members) {
        if (!has_scalar_signature(member) || source.sent.count == 3)
            continue;
        PUSH(generator->arena, &source.sent, *member);
        declare(generator, (Entry){.name = arena_printf(generator->arena, "it.%s", member->name),
                                   .type = member->type,
                                   .level = LEVEL_FUELLED});
    }
    Entries scope = generator->place.scope;
    write_body(generator, result, LEVEL_FUELLED, &scope.items[scope.count - 1]);
    put(generator, ";");
    generator->place = outside;
    PUSH(generator->arena, &generator->reusables, source);
}

/* The `with` clause, or NULL if the receiver lacks a counterpart for some method. */
static const char *choose_renaming(Generator *generator, const Reusable *source,
                                   const Type *receiver)
{
    const char *clause = "";
    EACH (sent, source->sent) {
        const Member *counterpart = NULL;
        EACH (member, receiver->family->members)
            if (has_scalar_signature(member) && are_equal(member->type, sent->type))
                counterpart = member;
        if (!counterpart)
            return NULL;
        if (counterpart->name != sent->name)
            clause = arena_printf(generator->arena, "%s%s %s = %s", clause, *clause ? "," : " with",
                                  sent->name, counterpart->name);
    }
    return clause;
}

void write_reuse(Generator *generator)
{
    for (int attempt = 0; attempt < 8 && generator->reusables.count; attempt++) {
        const Reusable *source =
            &generator->reusables.items[below(generator, generator->reusables.count)];
        const Type *receiver = choose_matchable(generator);
        bool is_visible = source->entry.home ? generator->imports >> source->unit & 1
                                             : source->unit == generator->unit;
        if (!is_visible || !receiver ||
            are_equal(receiver, source->entry.type->parameters.items[0]))
            continue;
        const char *renaming = choose_renaming(generator, source, receiver);
        if (!renaming)
            continue;
        if (chance(generator, 50))
            receiver = wrap_type(generator->arena, TYPE_HASH, receiver);
        const Type *result = source->entry.type->inner;
        Entry reuse = declare_fresh(generator, "reuse", signature_for(generator, receiver, result));
        put(generator, "\n");
        write_reuse_header(generator, reuse);
        put(generator, " reuses %n%s;", &source->entry, renaming);
        return;
    }
}
