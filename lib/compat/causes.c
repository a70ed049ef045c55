/* Telling a change once, however many items it reaches. */
#include "lib/compat/causes.h"

#include "lib/compat/written.h"

/* How far to look, through aliases or down a reason, before telling a change by itself. */
enum { SEARCH_LIMIT = 100 };

typedef struct {
    TypeStore *store;
    Arena *arena;
    Spelling spelling;
    Map by_item;   /* from item_key to its Change */
    Map culprits;  /* from a Mismatch to the Change that culprit_of finds for it */
    Map folded;    /* from a Change to the one that tells of it */
    Changes added; /* for manifest types that are not exported */
} Gatherer;

static const Name *item_key(Gatherer *gatherer, ItemName item)
{
    return name_of(gatherer->store->names,
                   arena_printf(gatherer->arena, "%s::%s", item.interface->text, item.name->text));
}

static void fold(Gatherer *gatherer, const Change *change, Change *into)
{
    map_put(gatherer->arena, &gatherer->folded, change, into);
    PUSH(gatherer->arena, &into->affected, change->item);
    EACH (item, change->affected)
        PUSH(gatherer->arena, &into->affected, *item);
    if (change->verdict > into->verdict)
        into->verdict = change->verdict;
    if (!into->example || change->verdict > into->example->verdict)
        into->example = change;
}

/* Types that are named */

/* A step compares names as they were written, so the type that changed may lie behind aliases. */
static bool find_changed_type(Gatherer *gatherer, const Mismatch *step, TypeDef **old,
                              TypeDef **new)
{
    const Type *left = step->left, *right = step->right;
    for (uint32_t i = 0; i < SEARCH_LIMIT && detached_version(left, right); i++) {
        *old = detached_version(left, right);
        *new = *old == left->named.def ? right->named.def : left->named.def;
        if (!defs_written_alike(&gatherer->spelling, *old, *new))
            return true;
        if ((*old)->kind != DEF_MANIFEST)
            break;
        left = type_open(gatherer->store, left->named.def->body, left->named.arguments.items);
        right = type_open(gatherer->store, right->named.def->body, right->named.arguments.items);
    }
    return false;
}

static const Item *item_for(Gatherer *gatherer, TypeDef *def)
{
    Item *item = NEW(gatherer->arena, Item);
    *item = (Item){.kind = ITEM_TYPE, .name = def->name, .origin = def->origin, .def = def};
    return item;
}

/* A type that is not exported has no verdict of its own, but takes that of the items it affects. */
static Change *change_for(Gatherer *gatherer, TypeDef *old, TypeDef *new, const Change *user)
{
    ItemName name = {old->origin.interface, old->name};
    const Name *key = item_key(gatherer, name);
    Change *change = map_get(&gatherer->by_item, key);
    if (change)
        return change;
    change = NEW(gatherer->arena, Change);
    *change = (Change){.item = name,
                       .old = item_for(gatherer, old),
                       .new = item_for(gatherer, new),
                       .through = user->through.name ? user->through : user->item};
    type_def_force(gatherer->store, new);
    change->detail = compare_items(gatherer->store, change->old, change->new, FOR_ANY_CLIENT);
    map_put(gatherer->arena, &gatherer->by_item, key, change);
    PUSH(gatherer->arena, &gatherer->added, change);
    return change;
}

/* The change to the first type, on the way to the reason for `change`, that is written otherwise.
 * Many items' reasons end in the same steps, so the answer is kept for each step. */
static Change *culprit_of(Gatherer *gatherer, const Change *change)
{
    const Mismatch *step = change->detail.mismatch;
    Change *culprit = NULL;
    for (; step && !culprit; step = step->cause) {
        TypeDef *old, *new;
        culprit = map_get(&gatherer->culprits, step);
        if (!culprit && find_changed_type(gatherer, step, &old, &new))
            culprit = change_for(gatherer, old, new, change);
    }
    for (const Mismatch *passed = change->detail.mismatch; passed != step; passed = passed->cause)
        map_put(gatherer->arena, &gatherer->culprits, passed, culprit);
    return culprit;
}

static Change *change_if_lost(Gatherer *gatherer, const Type *type)
{
    const TypeDef *def = type->kind == TYPE_NAMED ? type->named.def : NULL;
    if (!def || def->kind != DEF_PENDING)
        return NULL;
    return map_get(&gatherer->by_item,
                   item_key(gatherer, (ItemName){def->origin.interface, def->name}));
}

/* An abstract type that is renamed, or gains a parameter, makes every user be written otherwise. */
static Change *lost_type_of(Gatherer *gatherer, const Change *change)
{
    const Mismatch *step = change->verdict == VERDICT_MAJOR ? change->detail.mismatch : NULL;
    Change *lost = NULL;
    for (uint32_t i = 0; step && !lost && i < SEARCH_LIMIT; i++, step = step->cause) {
        lost = change_if_lost(gatherer, step->left);
        lost = lost ? lost : change_if_lost(gatherer, step->right);
    }
    return lost;
}

static void fold_users(Gatherer *gatherer, Changes changes)
{
    EACH (each, changes) {
        const Change *change = *each;
        bool is_as_written = items_written_alike(&gatherer->spelling, change->old, change->new) &&
                             !change->old->reusable;
        Change *culprit = is_as_written ? culprit_of(gatherer, change) : NULL;
        culprit = culprit ? culprit : lost_type_of(gatherer, change);
        if (culprit && culprit != change && !map_get(&gatherer->folded, culprit) &&
            (culprit->through.name || culprit->verdict >= change->verdict))
            fold(gatherer, change, culprit);
    }
}

/* Types that are included */

static bool position_precedes(Position left, Position right)
{
    return left.line != right.line ? left.line < right.line : left.column < right.column;
}

static bool put_origins(Buffer *key, Members members, const Origin **last)
{
    EACH (member, members) {
        if (!member->origin)
            return false;
        *last = member->origin;
        buffer_printf(key, "%s:%u:%u ", member->origin->interface->text,
                      member->origin->position.line, member->origin->position.column);
    }
    buffer_put_char(key, '|');
    return true;
}

/* `include` copies members with their origins. So types that differ in members of the same origins,
 * and in nothing else, share one change. The type that declares them is the last that starts before
 * them. */
static const Name *difference_key(Gatherer *gatherer, const Change *change, bool *may_declare)
{
    const Type *old = listed_members(change->old), *new = listed_members(change->new);
    if (!old || !new || !change->old->def || !change->new->def ||
        change->old->def->kind != change->new->def->kind ||
        !parameters_written_alike(&gatherer->spelling, change->old->def->parameters,
                                  change->new->def->parameters))
        return NULL;
    Buffer key = {0};
    const Origin *was = NULL, *is = NULL;
    const Name *name = NULL;
    if (put_origins(&key, members_written_otherwise(&gatherer->spelling, old, new), &was) &&
        put_origins(&key, members_written_otherwise(&gatherer->spelling, new, old), &is) &&
        (was || is)) {
        const Origin *member = is ? is : was;
        const Origin *type = is ? &change->new->origin : &change->old->origin;
        *may_declare = type->interface == member->interface &&
                       !position_precedes(member->position, type->position);
        name = name_intern(gatherer->store->names, key.data, key.length);
    }
    buffer_free(&key);
    return name;
}

static void fold_includers(Gatherer *gatherer, Changes changes)
{
    const Name **keys = NEW_ARRAY(gatherer->arena, const Name *, changes.count);
    Map declarers = {0};
    for (uint32_t i = 0; i < changes.count; i++) {
        Change *change = changes.items[i];
        bool may_declare = false;
        keys[i] = difference_key(gatherer, change, &may_declare);
        const Change *best = keys[i] ? map_get(&declarers, keys[i]) : NULL;
        if (may_declare &&
            (!best || position_precedes(best->new->origin.position, change->new->origin.position)))
            map_put(gatherer->arena, &declarers, keys[i], change);
    }
    for (uint32_t i = 0; i < changes.count; i++) {
        Change *declarer = keys[i] ? map_get(&declarers, keys[i]) : NULL;
        if (declarer && declarer != changes.items[i] &&
            declarer->verdict >= changes.items[i]->verdict)
            fold(gatherer, changes.items[i], declarer);
    }
}

static Changes unfolded(Gatherer *gatherer, Changes changes)
{
    Changes left = {0};
    EACH (change, changes)
        if (!map_get(&gatherer->folded, *change))
            PUSH(gatherer->arena, &left, *change);
    return left;
}

Changes gather_by_cause(TypeStore *store, Changes changes)
{
    Gatherer gatherer = {store, store->arena, .spelling = {.arena = store->arena}};
    EACH (change, changes)
        if ((*change)->item.name)
            map_put(store->arena, &gatherer.by_item, item_key(&gatherer, (*change)->item), *change);
    fold_users(&gatherer, changes);
    EACH (change, gatherer.added)
        PUSH(store->arena, &changes, *change);
    changes = unfolded(&gatherer, changes);
    fold_includers(&gatherer, changes);
    return unfolded(&gatherer, changes);
}
