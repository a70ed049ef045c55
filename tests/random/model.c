/* The generator's types: substitution and the relations. */
#include "tests/random/model.h"

#include <string.h>

const Type integer_type = {.form = TYPE_INTEGER}, real_type = {.form = TYPE_REAL},
           boolean_type = {.form = TYPE_BOOLEAN}, string_type = {.form = TYPE_STRING},
           my_type = {.form = TYPE_VARIABLE, .name = "MyType"};

const Type *make_type(Arena *arena, Type model)
{
    return arena_copy(arena, &model, sizeof model);
}

const Type *wrap_type(Arena *arena, Form form, const Type *inner)
{
    return make_type(arena, (Type){.form = form, .inner = inner});
}

const Type *with_form(Arena *arena, const Type *type, Form form)
{
    return make_type(arena, (Type){.form = form, .family = type->family, .inner = type->inner});
}

const Type *substitute(Arena *arena, const Type *type, const Type *variable, const Type *value)
{
    if (!mentions(type, variable))
        return type;
    if (type == variable)
        return value;
    Type result = *type;
    result.inner = substitute(arena, type->inner, variable, value);
    result.parameters = (Types){0};
    EACH (parameter, type->parameters)
        PUSH(arena, &result.parameters, substitute(arena, *parameter, variable, value));
    return make_type(arena, result);
}

const Type *instantiate(Arena *arena, const Type *routine, const Type *argument)
{
    Type result = *substitute(arena, routine, routine->variable, argument);
    result.variable = NULL;
    return make_type(arena, result);
}

const Type *seen_from(Arena *arena, const Type *named, const Type *type)
{
    return substitute(arena, type, named->family->variable, named->inner);
}

const Type *find_argument(const Type *pattern, const Type *variable, const Type *type)
{
    if (!type || !mentions(pattern, variable))
        return NULL;
    if (pattern == variable)
        return type;
    return pattern->form == type->form ? find_argument(pattern->inner, variable, type->inner)
                                       : NULL;
}

bool mentions(const Type *type, const Type *variable)
{
    if (!type || type->form == TYPE_VARIABLE)
        return type && type == variable;
    EACH (parameter, type->parameters)
        if (mentions(*parameter, variable))
            return true;
    return mentions(type->inner, variable);
}

static bool has_sign(const Type *type, bool is_positive)
{
    if (!mentions(type, &my_type))
        return true;
    if (type->form != TYPE_ROUTINE)
        return type == &my_type && is_positive;
    EACH (parameter, type->parameters)
        if (!has_sign(*parameter, !is_positive))
            return false;
    return has_sign(type->inner, is_positive);
}

bool is_covariant(const Type *type)
{
    return has_sign(type, true);
}

bool is_scalar(const Type *type)
{
    return type->form <= TYPE_STRING;
}

bool is_matchable(const Type *type)
{
    if (type->form == TYPE_NAMED)
        return type->family->revelation != OPAQUE;
    return type->form == TYPE_VARIABLE && type->inner && !type->is_subtype_bound;
}

const Type *holder_of(const Type *type)
{
    while (type && (type->form == TYPE_HASH || type->form == TYPE_VARIABLE))
        type = type->inner;
    return type && is_matchable(type) ? type : NULL;
}

const Member *find_member(const Family *family, const char *name)
{
    EACH (member, family->members)
        if (strcmp(member->name, name) == 0)
            return member;
    return NULL;
}

bool are_equal(const Type *left, const Type *right)
{
    if (left == right)
        return true;
    if (!left || !right || left->form != right->form || left->form == TYPE_VARIABLE ||
        left->family != right->family || left->variable != right->variable ||
        left->parameters.count != right->parameters.count)
        return false;
    for (uint32_t i = 0; i < left->parameters.count; i++)
        if (!are_equal(left->parameters.items[i], right->parameters.items[i]))
            return false;
    return are_equal(left->inner, right->inner);
}

bool matches(Arena *arena, const Type *type, const Type *bound)
{
    if (!is_matchable(type))
        return false;
    if (are_equal(type, bound))
        return true;
    if (type->form == TYPE_VARIABLE)
        return matches(arena, type->inner, bound);
    EACH (parent, type->family->parents)
        if (matches(arena, seen_from(arena, type, *parent), bound))
            return true;
    return false;
}

static bool is_subroutine(Arena *arena, const Type *type, const Type *wanted)
{
    if (type->form != TYPE_ROUTINE || type->variable != wanted->variable ||
        type->parameters.count != wanted->parameters.count || !type->inner != !wanted->inner)
        return false;
    for (uint32_t i = 0; i < type->parameters.count; i++)
        if (!is_subtype(arena, wanted->parameters.items[i], type->parameters.items[i]))
            return false;
    return !type->inner || is_subtype(arena, type->inner, wanted->inner);
}

bool is_subtype(Arena *arena, const Type *type, const Type *wanted)
{
    if (are_equal(type, wanted))
        return true;
    if (type->is_subtype_bound)
        return is_subtype(arena, type->inner, wanted);
    if (wanted->form == TYPE_ROUTINE)
        return is_subroutine(arena, type, wanted);
    const Type *exact = type->form == TYPE_HASH ? type->inner : type;
    if (wanted->form == TYPE_HASH)
        return matches(arena, exact, wanted->inner);
    return wanted->form == TYPE_NAMED && wanted->family->is_fixed && matches(arena, exact, wanted);
}

bool is_loom_subtype(Arena *arena, const Type *type, const Type *wanted)
{
    return wanted->form == TYPE_HASH
               ? matches(arena, type->form == TYPE_HASH ? type->inner : type, wanted->inner)
               : are_equal(type, wanted);
}

bool is_within_bound(Arena *arena, const Type *type, const Type *variable)
{
    return !variable->inner ||
           (variable->is_subtype_bound ? is_subtype : matches)(arena, type, variable->inner);
}
