/* Calls and sends. */
#include "tests/random/generator.h"

bool may_call(const Generator *generator, Level level)
{
    return generator->place.level == LEVEL_FUELLED || level < generator->place.level;
}

const Type *write_arguments(Generator *generator, const Type *routine, const Type *argument)
{
    bool is_inferred = routine->variable && chance(generator, 50);
    put(generator, "(");
    if (routine->variable) {
        argument = argument ? argument : choose_argument(generator, routine->variable);
        routine = instantiate(generator->arena, routine, argument);
        put(generator, is_inferred ? "" : "%t, ", argument);
    }
    for (uint32_t i = 0; i < routine->parameters.count; i++) {
        put_separator(generator, i);
        put(generator, is_inferred && i == 0 ? "%e" : "%f", routine->parameters.items[i]);
    }
    put(generator, ")");
    return routine->inner;
}

static const Type *argument_for(const Type *routine, const Type *result)
{
    return find_argument(routine->inner, routine->variable, result);
}

static bool can_yield(Generator *generator, const Type *routine, const Type *result)
{
    if (!result)
        return true;
    const Type *argument = argument_for(routine, result);
    if (!argument)
        return are_equal(routine->inner, result);
    return is_within_bound(generator->arena, argument, routine->variable) &&
           are_equal(instantiate(generator->arena, routine, argument)->inner, result);
}

static bool is_callee(Generator *generator, const Entry *entry, const Type *result)
{
    return entry->type->form == TYPE_ROUTINE && may_call(generator, entry->level) &&
           can_yield(generator, entry->type, result);
}

bool write_call(Generator *generator, const Type **result)
{
    const Entry *callee = choose_entry(generator, is_callee, *result);
    if (!callee)
        return false;
    const Type *routine = callee->type;
    if (!routine->variable && may_call(generator, LEVEL_FUELLED) && chance(generator, 25))
        put(generator, "%e", routine);
    else
        put(generator, "%n", callee);
    *result = write_arguments(generator, routine, argument_for(routine, *result));
    return true;
}

const Type *type_of_send(Generator *generator, const Type *receiver, const Member *member)
{
    while (receiver->is_subtype_bound)
        receiver = receiver->inner;
    if (member->is_field || member->visibility != VISIBLE)
        return NULL;
    const Type *type = seen_from(generator->arena, holder_of(receiver), member->type);
    if (receiver->form == TYPE_HASH && !is_covariant(type) && !generator->is_reckless &&
        !lies(generator))
        return NULL;
    return substitute(generator->arena, type, &my_type, receiver);
}

static bool is_object(Generator *generator, const Entry *entry, const Type *type)
{
    (void)generator, (void)type;
    return holder_of(entry->type);
}

const Type *choose_receiver(Generator *generator)
{
    const Entry *entry = chance(generator, 80) ? choose_entry(generator, is_object, NULL) : NULL;
    return entry ? entry->type : choose_matchable(generator);
}

/* Where the member does not depend on MyType, the receiver may be a join of two relatives. */
static void write_receiver(Generator *generator, const Type *receiver, const Member *member)
{
    if (receiver->form != TYPE_HASH || generator->is_loom || mentions(member->type, &my_type) ||
        member->type->variable || !member->type->inner || !is_scalar(member->type->inner) ||
        chance(generator, 60)) {
        put(generator, "%e.%s", receiver, member->name);
        return;
    }
    const Type *left = choose_subtype(generator, receiver);
    const Type *right = choose_subtype(generator, receiver);
    put(generator, chance(generator, 50) ? "(if %B then %e else %e end).%s" : "[%e, %e][1].%s",
        left, right, member->name);
}

typedef bool SendTest(Generator *generator, const Member *member, const Type *type,
                      const Type *wanted);

/* Writes `receiver.method` and returns its type, or returns NULL. */
static const Type *write_selection(Generator *generator, SendTest *test, const Type *wanted)
{
    const Type *receiver = choose_receiver(generator);
    if (!receiver)
        return NULL;
    if (is_matchable(receiver) && chance(generator, 10))
        receiver = wrap_type(generator->arena, TYPE_HASH, receiver);
    Members members = holder_of(receiver)->family->members;
    uint32_t first = below(generator, members.count);
    for (uint32_t i = 0; i < members.count; i++) {
        const Member *member = &members.items[(first + i) % members.count];
        const Type *type = type_of_send(generator, receiver, member);
        if (type && test(generator, member, type, wanted)) {
            write_receiver(generator, receiver, member);
            return type;
        }
    }
    return NULL;
}

static bool is_sendable(Generator *generator, const Member *member, const Type *type,
                        const Type *wanted)
{
    return may_call(generator, member->level) && can_yield(generator, type, wanted);
}

bool write_send(Generator *generator, const Type **result)
{
    const Type *routine = generator->place.level > LEVEL_LEAF
                              ? write_selection(generator, is_sendable, *result)
                              : NULL;
    if (routine)
        *result = write_arguments(generator, routine, argument_for(routine, *result));
    return routine;
}

static bool has_type(Generator *generator, const Member *member, const Type *type,
                     const Type *wanted)
{
    (void)generator, (void)member;
    return !wanted || are_equal(type, wanted);
}

bool write_bound_method(Generator *generator, const Type **type)
{
    const Type *found =
        generator->place.level > LEVEL_LEAF ? write_selection(generator, has_type, *type) : NULL;
    *type = found ? found : *type;
    return found;
}
