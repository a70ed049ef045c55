/* Frauds: a value is taken for one of a related type, and then used as hard as both types allow.
 * Some are honest. The rest must be refused, since a rule that let one by would let it go wrong. */
#include "tests/random/generator.h"

typedef struct {
    const Type *actual, *claimed;
} Claim;

/* A type and its parent, in either order, each perhaps under `#`. */
static Claim choose_relatives(Generator *generator)
{
    const Type *child = NULL;
    for (int attempt = 0; attempt < 20 && !(child && child->family->parents.count); attempt++) {
        const Type *other = choose_matchable(generator);
        child = other ? other : child;
    }
    if (!child)
        return (Claim){&integer_type, &string_type};
    Types parents = child->family->parents;
    const Type *parent = parents.count ? seen_from(generator->arena, child,
                                                   parents.items[below(generator, parents.count)])
                                       : child;
    Claim claim = chance(generator, 80) ? (Claim){child, parent} : (Claim){parent, child};
    if (chance(generator, 20))
        claim.actual = wrap_type(generator->arena, TYPE_HASH, claim.actual);
    if (chance(generator, 50))
        claim.claimed = wrap_type(generator->arena, TYPE_HASH, claim.claimed);
    return claim;
}

/* Two types of one name, from interfaces of one name in two packages; or else relatives. */
static Claim choose_namesakes(Generator *generator)
{
    Claim claim = choose_relatives(generator);
    EACH (left, generator->families)
        EACH (right, generator->families)
            if (left != right && (*left)->name == (*right)->name &&
                chance(generator, (*left)->revelation == MANIFEST ? 5 : 40))
                claim =
                    (Claim){choose_instance(generator, *left), choose_instance(generator, *right)};
    return claim;
}

static const Type *taking(Arena *arena, const Type *parameter)
{
    Type routine = {.form = TYPE_ROUTINE};
    PUSH(arena, &routine.parameters, parameter);
    return make_type(arena, routine);
}

/* Puts both types in the same place inside a larger one. */
static Claim enclose(Generator *generator, Claim claim)
{
    Arena *arena = generator->arena;
    uint32_t roll = below(generator, 10);
    if (roll < 3)
        return (Claim){taking(arena, claim.actual), taking(arena, claim.claimed)};
    const Type *named = roll < 6 ? choose_matchable(generator) : NULL;
    Type actual = {.form = roll == 9 ? TYPE_ROUTINE : TYPE_ARRAY};
    if (named && named->inner && !named->family->variable->inner)
        actual = *named;
    Type claimed = actual;
    actual.inner = claim.actual;
    claimed.inner = claim.claimed;
    return (Claim){make_type(arena, actual), make_type(arena, claimed)};
}

void write_fraud(Generator *generator)
{
    Claim claim = choose_namesakes(generator);
    for (int depth = 0; depth < 2 && chance(generator, 45); depth++)
        claim = enclose(generator, claim);
    generator->place.scope = (Entries){0};
    generator->place.room = 1;
    generator->is_wary = true;
    generator->is_reckless = chance(generator, 50);
    put(generator, "\nbegin%{\nS::refuel();");
    write_alias(generator, claim.actual, claim.claimed);
    put(generator, "%}");
}
