/* Looking into types: through names, and through bounds. */
#include "lib/types/type.h"

DefKind type_def_force(TypeStore *store, TypeDef *def)
{
    if (!def->is_forced) {
        def->is_forced = true;
        PUSH(store->arena, &store->forced, def);
    }
    if (def->kind == DEF_PENDING && def->resolve && !def->is_resolving) {
        def->is_resolving = true;
        def->resolve(def->context, def);
        def->is_resolving = false;
    }
    return def->kind == DEF_PENDING ? DEF_OPAQUE : def->kind;
}

static bool is_manifest(TypeStore *store, const Type *type)
{
    return type->kind == TYPE_NAMED && type_def_force(store, type->named.def) == DEF_MANIFEST;
}

static const Type *open_body(TypeStore *store, const Type *named)
{
    return type_open(store, named->named.def->body, named->named.arguments.items);
}

/* Short chains are followed even when the budget is spent, so that a task can end in good order. */
static bool is_too_long(const TypeStore *store, uint32_t steps)
{
    enum { SHORT_CHAIN = 100 };
    return steps > SHORT_CHAIN && (steps > CHAIN_LIMIT || type_store_is_spent(store));
}

const Type *type_expand(TypeStore *store, const Type *type)
{
    const Type *current = type;
    uint32_t steps = 0;
    while (is_manifest(store, current)) {
        const Type *known = map_get(&store->expansions, current);
        if (known == current || is_too_long(store, ++steps)) {
            map_put(store->arena, &store->expansions, type, type);
            store->steps += steps;
            return store->unexpanded = type;
        }
        current = known ? known : open_body(store, current);
    }
    store->steps += steps;
    if (steps > 1 || (steps && type->named.arguments.count))
        map_put(store->arena, &store->expansions, type, current);
    /* So that a chain of plain aliases is walked once, wherever it is entered. */
    for (const Type *alias = type; steps-- > 2 && !alias->named.arguments.count;) {
        alias = alias->named.def->body;
        if (!is_manifest(store, alias) || map_get(&store->expansions, alias))
            break;
        map_put(store->arena, &store->expansions, alias, current);
    }
    return current;
}

Parameter type_bound(TypeStore *store, const Type *type)
{
    type = type_expand(store, type);
    if (type->kind == TYPE_VARIABLE)
        return type->variable.parameter;
    if (type->kind == TYPE_NAMED && type->named.def->kind == DEF_PARTIAL)
        return (Parameter){PARAMETER_MATCHING, type->named.def->name, open_body(store, type)};
    return (Parameter){.kind = PARAMETER_ANY};
}

/* Follows `<#` bounds as far as they go. */
static const Type *widest_match(TypeStore *store, const Type *type)
{
    for (uint32_t steps = 0; !is_too_long(store, steps); steps++) {
        Parameter bound = type_bound(store, type);
        if (bound.kind != PARAMETER_MATCHING)
            break;
        type = bound.type;
        store->hops++;
    }
    return type_expand(store, type);
}

const Type *type_object_view(TypeStore *store, const Type *type)
{
    type = widest_match(store, type);
    return type->kind == TYPE_OBJECT ? type : NULL;
}

bool is_matchable(TypeStore *store, const Type *type)
{
    type = widest_match(store, type);
    return type->kind == TYPE_OBJECT || type->kind == TYPE_ERROR;
}

bool is_object_like(TypeStore *store, const Type *type)
{
    return is_matchable(store, type) || type_expand(store, type)->kind == TYPE_HASH ||
           type_bound(store, type).kind == PARAMETER_SUBTYPE;
}

bool type_is_unknown(TypeStore *store, const Type *type)
{
    type = type_expand(store, type);
    return widest_match(store, type->kind == TYPE_HASH ? type->element : type)->kind == TYPE_ERROR;
}
