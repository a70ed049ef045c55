/* Choosing types, and names from the scope. */
#include "tests/random/generator.h"

static const Type *choose_nested(Generator *generator, int room);

const Type *choose_scalar(Generator *generator)
{
    static const Type *const scalars[] = {&integer_type, &integer_type, &integer_type, &real_type,
                                          &real_type,    &boolean_type, &string_type};
    return ONE_OF(generator, scalars);
}

Level choose_level(Generator *generator)
{
    static const Level levels[] = {LEVEL_LEAF, LEVEL_CALM, LEVEL_FUELLED, LEVEL_FUELLED};
    return ONE_OF(generator, levels);
}

const Entry *choose_entry(Generator *generator, EntryTest *test, const Type *type)
{
    const Entry *chosen = NULL;
    uint32_t seen = 0;
    EACH (entry, generator->place.scope)
        if (test(generator, entry, type) &&
            (below(generator, ++seen) == 0 || chance(generator, 20)))
            chosen = entry;
    return chosen;
}

static const Type *choose_variable_in_scope(Generator *generator)
{
    Types variables = generator->place.variables;
    return variables.count ? variables.items[below(generator, variables.count)] : NULL;
}

const Type *choose_instance(Generator *generator, const Family *family)
{
    const Type *argument = family->variable ? choose_argument(generator, family->variable) : NULL;
    return make_type(generator->arena,
                     (Type){.form = TYPE_NAMED, .family = family, .inner = argument});
}

static const Type *choose_named(Generator *generator)
{
    if (generator->place.family_limit == 0)
        return NULL;
    const Family *family =
        generator->families.items[below(generator, generator->place.family_limit)];
    return generator->imports >> family->unit & 1 ? choose_instance(generator, family) : NULL;
}

const Type *choose_matchable(Generator *generator)
{
    for (int attempt = 0; attempt < 4; attempt++) {
        const Type *type =
            chance(generator, 25) ? choose_variable_in_scope(generator) : choose_named(generator);
        if (type && is_matchable(type))
            return type;
    }
    return NULL;
}

const Type *choose_manifest(Generator *generator)
{
    for (int attempt = 0; attempt < 4; attempt++) {
        const Type *type = choose_named(generator);
        if (type && type->family->revelation == MANIFEST)
            return type;
    }
    return NULL;
}

const Type *choose_argument(Generator *generator, const Type *variable)
{
    const Type *type = chance(generator, 40) ? choose_variable_in_scope(generator) : NULL;
    if (type && type != &my_type && is_within_bound(generator->arena, type, variable))
        return type;
    if (!variable->inner)
        return generator->place.is_declaring || chance(generator, 65) ? choose_scalar(generator)
                                                                      : choose_nested(generator, 1);
    for (int attempt = 0; attempt < 3 && !generator->place.is_declaring; attempt++) {
        generator->place.is_declaring = true; /* so that its own argument is plain */
        type = choose_named(generator);
        generator->place.is_declaring = false;
        if (type && is_within_bound(generator->arena, type, variable))
            return type;
    }
    if (!generator->place.is_declaring && lies(generator))
        return choose_near_miss(generator, variable->inner);
    return variable->inner;
}

static const Type *choose_routine(Generator *generator, Type routine, int room)
{
    for (uint32_t count = below(generator, 3); count > 0; count--)
        PUSH(generator->arena, &routine.parameters, choose_nested(generator, room));
    routine.form = TYPE_ROUTINE;
    routine.inner = chance(generator, 80) ? choose_nested(generator, room) : NULL;
    return make_type(generator->arena, routine);
}

static const Type *choose_compound(Generator *generator, int room)
{
    uint32_t roll = below(generator, 100);
    if (roll < 25)
        return choose_variable_in_scope(generator);
    if (roll < 55)
        return choose_named(generator);
    if (roll < 70) {
        const Type *type = choose_matchable(generator);
        return type ? wrap_type(generator->arena, TYPE_HASH, type) : NULL;
    }
    if (roll < 75 && generator->taste % 2) {
        const Type *type = choose_manifest(generator);
        return type ? with_form(generator->arena, type, TYPE_CLASS) : NULL;
    }
    if (room == 0)
        return NULL;
    return roll < 88 ? wrap_type(generator->arena, TYPE_ARRAY, choose_nested(generator, room - 1))
                     : choose_routine(generator, (Type){0}, room - 1);
}

static const Type *choose_nested(Generator *generator, int room)
{
    const Type *type = chance(generator, 60) ? choose_compound(generator, room) : NULL;
    return type ? type : choose_scalar(generator);
}

static bool is_plain_value(Generator *generator, const Entry *entry, const Type *type)
{
    (void)generator, (void)type;
    return !entry->type->variable &&
           (entry->level != LEVEL_MAKER || entry->type->form != TYPE_ROUTINE);
}

/* A type that is already in use gives values a chance to meet. */
const Type *choose_type(Generator *generator)
{
    const Place *place = &generator->place;
    bool is_free = place->family_limit == generator->families.count && !place->is_declaring;
    const Entry *entry =
        is_free && chance(generator, 35) ? choose_entry(generator, is_plain_value, NULL) : NULL;
    return entry ? entry->type : choose_nested(generator, 2);
}

const Type *copy_variable(Generator *generator, const Type *variable)
{
    Type copy = *variable;
    copy.name = fresh_name(generator, "T");
    return make_type(generator->arena, copy);
}

/* Its bound mentions no other variable, so substitution can leave it alone. */
const Type *choose_variable(Generator *generator)
{
    Place outside = generator->place;
    generator->place.variables = (Types){0};
    generator->place.is_declaring = true;
    Type variable = {.form = TYPE_VARIABLE};
    variable.inner = chance(generator, 50) ? choose_manifest(generator) : NULL;
    variable.is_subtype_bound = variable.inner && !generator->has_loom && chance(generator, 35);
    if (variable.is_subtype_bound && chance(generator, 50))
        variable.inner = wrap_type(generator->arena, TYPE_HASH, variable.inner);
    generator->place = outside;
    return copy_variable(generator, &variable);
}

const Type *choose_signature(Generator *generator, bool may_be_generic)
{
    if (!may_be_generic || chance(generator, 70))
        return choose_routine(generator, (Type){0}, 2);
    Place outside = generator->place;
    Type routine = {.variable = choose_variable(generator)};
    if (chance(generator, 25))
        PUSH(generator->arena, &routine.parameters,
             wrap_type(generator->arena, TYPE_ARRAY, routine.variable));
    PUSH(generator->arena, &routine.parameters, routine.variable);
    PUSH(generator->arena, &generator->place.variables, routine.variable);
    routine = *choose_routine(generator, routine, 2);
    if (chance(generator, 50))
        routine.inner = routine.variable;
    generator->place = outside;
    return make_type(generator->arena, routine);
}

static const Type *choose_subroutine(Generator *generator, const Type *type)
{
    Type routine = {.form = TYPE_ROUTINE};
    EACH (parameter, type->parameters)
        PUSH(generator->arena, &routine.parameters,
             is_matchable(*parameter) && chance(generator, 30)
                 ? wrap_type(generator->arena, TYPE_HASH, *parameter)
                 : *parameter);
    routine.inner = type->inner ? choose_subtype(generator, type->inner) : NULL;
    return make_type(generator->arena, routine);
}

bool fits(const Generator *generator, const Type *type, const Type *wanted)
{
    return (generator->is_loom ? is_loom_subtype : is_subtype)(generator->arena, type, wanted);
}

const Type *choose_subtype(Generator *generator, const Type *type)
{
    if (type->form == TYPE_ROUTINE && !type->variable && !generator->is_loom)
        return choose_subroutine(generator, type);
    /* With no room, a subtype will not do: making one may need a value of this type. */
    for (int attempt = 0; attempt < 4 && holder_of(type) && generator->place.room >= 0; attempt++) {
        const Type *other =
            chance(generator, 20) ? choose_variable_in_scope(generator) : choose_named(generator);
        if (other && is_matchable(other) && chance(generator, 10))
            other = wrap_type(generator->arena, TYPE_HASH, other);
        if (other && fits(generator, other, type))
            return other;
    }
    return type->form == TYPE_HASH ? type->inner : type;
}

/* A type that a careless rule would let stand for this one. */
const Type *choose_near_miss(Generator *generator, const Type *type)
{
    Arena *arena = generator->arena;
    Type miss = *type;
    if (type->form == TYPE_VARIABLE)
        return type->inner ? type->inner : choose_scalar(generator);
    if (type->parameters.count && !type->variable) {
        miss.parameters.items = arena_copy(arena, type->parameters.items,
                                           type->parameters.count * sizeof *miss.parameters.items);
        const Type **parameter = &miss.parameters.items[below(generator, miss.parameters.count)];
        *parameter = choose_subtype(generator, *parameter);
        return make_type(arena, miss);
    }
    if (type->inner && !type->variable && type->form != TYPE_HASH && chance(generator, 70)) {
        miss.inner =
            (chance(generator, 50) ? choose_subtype : choose_near_miss)(generator, type->inner);
        return make_type(arena, miss);
    }
    const Type *holder = holder_of(type);
    if (!holder)
        return choose_type(generator);
    if (holder->family->parents.count && chance(generator, 30))
        return seen_from(arena, holder, holder->family->parents.items[0]);
    const Type *hash = wrap_type(arena, TYPE_HASH, holder);
    return chance(generator, 50) ? hash : choose_subtype(generator, hash);
}
