/* Opening and closing binders. */
#include "lib/types/type.h"

/* Below this height a type is too small for shared parts to matter. */
enum { MEMO_HEIGHT = 4 };

typedef struct Rewritten {
    uint32_t depth;
    const Type *result;
    const struct Rewritten *next;
} Rewritten;

typedef struct {
    TypeStore *store;
    const Type *const *arguments; /* when opening */
    Types variables;              /* when closing */
    Arena scratch;
    Map done; /* types are graphs, whose trees may be exponentially larger */
} Substitution;

static const Type *close_variable(Substitution *substitution, const Type *variable, uint32_t depth)
{
    for (uint32_t i = 0; i < substitution->variables.count; i++, substitution->store->steps++)
        if (substitution->variables.items[i] == variable)
            return bound_type(substitution->store, depth, i);
    return variable;
}

/* `depth` counts the binders that have been entered. */
static const Type *rewrite(Substitution *substitution, const Type *type, uint32_t depth)
{
    if (!type || (substitution->arguments ? type->dangling <= depth : !type->has_variables))
        return type;
    if (type->kind == TYPE_BOUND && substitution->arguments)
        return substitution->arguments[type->bound.index];
    if (type->kind == TYPE_VARIABLE)
        return close_variable(substitution, type, depth);

    const Rewritten *earlier = map_get(&substitution->done, type);
    for (const Rewritten *entry = earlier; entry; entry = entry->next)
        if (entry->depth == depth)
            return entry->result;

    Arena *scratch = &substitution->scratch;
    uint32_t count = type_part_count(type);
    const Type **parts = NEW_ARRAY(scratch, const Type *, count);
    for (uint32_t i = 0; i < count; i++)
        parts[i] = rewrite(substitution, type_part(type, i), depth + type_is_binder(type));
    Rewritten entry = {depth, type_with_parts(substitution->store, scratch, type, parts), earlier};
    if (type->height >= MEMO_HEIGHT)
        map_put(scratch, &substitution->done, type, arena_copy(scratch, &entry, sizeof entry));
    return entry.result;
}

static const Type *substitute(Substitution *substitution, const Type *type, uint32_t depth)
{
    const Type *result = rewrite(substitution, type, depth);
    arena_free(&substitution->scratch);
    return result;
}

const Type *type_open(TypeStore *store, const Type *part, const Type *const *arguments)
{
    if (!part || !part->dangling)
        return part;
    return substitute(&(Substitution){.store = store, .arguments = arguments}, part, 0);
}

const Type *type_close(TypeStore *store, const Type *type, Types variables)
{
    if (!type || !type->has_variables || !variables.count)
        return type;
    return substitute(&(Substitution){.store = store, .variables = variables}, type, 0);
}

const Type *type_close_members(TypeStore *store, const Type *type, const Type *variable)
{
    /* From one binder further out, the type's own is at depth 0. */
    Substitution substitution = {.store = store, .variables = {&variable, 1, 1}};
    return substitute(&substitution, type, UINT32_MAX);
}

const Type *member_type(TypeStore *store, const Member *member, const Type *self)
{
    return type_open(store, member->type, &self);
}

const Type *routine_part(TypeStore *store, const Type *routine, const Type *part,
                         const Type *const *arguments)
{
    return routine->routine.is_generic ? type_open(store, part, arguments) : part;
}
