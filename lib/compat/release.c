/* Comparing two releases: their exported items, and all else that those let clients see. */
#include "lib/compat/release.h"

#include "lib/compat/causes.h"
#include "lib/format/digest.h"
#include "lib/format/fingerprint.h"
#include "lib/types/declaration.h"

#include <stdlib.h>
#include <string.h>

/* A part of an old item that has yet to be searched for what it leaks. */
typedef struct {
    const Type *type;
    ItemName through;
} Exposure;

/* An item that a reusable body names. */
typedef struct {
    ItemName item, through;
} Mention;

typedef struct {
    Comparison *comparison;
    Arena *arena;
    TypeStore *store;
    Diagnostics *diagnostics;
    Map old_exports, new_exports; /* sets of ids */
    Map old_signatures;           /* detached, by id */
    Map missing;                  /* the ids that have been reported so */
    Map seen;                     /* Types, TypeDefs and Items */
    VECTOR(Exposure) exposures;
    VECTOR(Mention) mentions;
    bool
        gave_up; /* on one item, so there is no verdict, and no use in spending as long on others */
} Comparer;

bool release_exports(const Surface *release, const Name *id)
{
    const char *name = interface_short_name(id);
    size_t length = strlen(release->package);
    return name == id->text + length + 1 && strncmp(id->text, release->package, length) == 0 &&
           strings_contain(release->exports, name);
}

static void report_missing(Comparer *comparer, const char *side, const Name *id)
{
    if (map_add(comparer->arena, &comparer->missing, id))
        report_failure(comparer->diagnostics, NULL, "the %s side has no signature for `%s`", side,
                       id->text);
}

static const Signature *old_signature(Comparer *comparer, const Name *id)
{
    const Signature *signature = map_get(&comparer->old_signatures, id);
    if (signature)
        return signature;
    if (catalog_load_detached(comparer->comparison->new_world, comparer->comparison->old_world, id,
                              &signature) == CATALOG_MISSING)
        report_missing(comparer, "old", id);
    map_put(comparer->arena, &comparer->old_signatures, id, signature);
    return signature;
}

static Change *add_change(Comparer *comparer, ItemName item, ItemChange detail)
{
    Change *change = NEW(comparer->arena, Change);
    *change = (Change){.item = item, .verdict = change_verdict(detail.kind), .detail = detail};
    PUSH(comparer->arena, &comparer->comparison->changes, change);
    return change;
}

static Change *compare_pair(Comparer *comparer, const Item *old, const Item *new, ItemName name)
{
    if (comparer->gave_up || (old && new &&fingerprint_equal(old->fingerprint, new->fingerprint)))
        return NULL;
    ItemChange detail = compare_items(comparer->store, old, new, FOR_ANY_CLIENT);
    if (detail.kind == CHANGE_NONE)
        return NULL;
    comparer->gave_up = detail.kind == CHANGE_UNDECIDED;
    if (comparer->gave_up)
        add_note(report_failure(comparer->diagnostics, NULL, "`%s` %s",
                                item_name_text(comparer->store->names, name, NULL),
                                change_summary(detail.kind)),
                 "a comparison may take %d steps, %d deep", COMPARISON_STEP_LIMIT,
                 COMPARISON_DEPTH_LIMIT);
    Change *change = add_change(comparer, name, detail);
    change->old = old;
    change->new = new;
    return change;
}

/* What leaks. A manifest type is compared as part of each item that mentions it. An abstract one is
 * only named there, and so are the items that a reusable body uses: a client's object may hold
 * assumptions about any of those, so each is compared as if it were exported. */

static void expose(Comparer *comparer, const Type *type, ItemName through)
{
    if (type && type->kind > TYPE_STRING && map_add(comparer->arena, &comparer->seen, type))
        PUSH(comparer->arena, &comparer->exposures, (Exposure){type, through});
}

static void expose_def(Comparer *comparer, const TypeDef *def, ItemName through)
{
    EACH (parameter, def->parameters)
        expose(comparer, parameter->type, through);
    expose(comparer, def->body, through);
}

static void expose_item(Comparer *comparer, const Item *item, ItemName through)
{
    if (item->kind == ITEM_TYPE)
        expose_def(comparer, item->def, through);
    else
        expose(comparer, item->type, through);
    if (item->reusable)
        EACH (mention, item->reusable->mentions)
            PUSH(comparer->arena, &comparer->mentions, (Mention){*mention, through});
}

static void compare_leaked(Comparer *comparer, ItemName name, ItemName through)
{
    if (map_get(&comparer->old_exports, name.interface))
        return;
    const Signature *old = old_signature(comparer, name.interface), *new;
    const Item *item = old ? signature_item(old, name.name) : NULL;
    if (!item || !map_add(comparer->arena, &comparer->seen, item))
        return;
    catalog_load(comparer->comparison->new_world, name.interface, &new);
    Change *change =
        compare_pair(comparer, item, new ? signature_item(new, name.name) : NULL, name);
    if (change)
        change->through = through;
    expose_item(comparer, item, through);
}

static void search(Comparer *comparer, Exposure exposure)
{
    const Type *type = exposure.type;
    for (uint32_t i = 0, count = type_part_count(type); i < count; i++)
        expose(comparer, type_part(type, i), exposure.through);
    TypeDef *def = type->kind == TYPE_NAMED ? type->named.def : NULL;
    if (!def || !map_add(comparer->arena, &comparer->seen, def))
        return;
    if (def->is_detached) {
        expose_def(comparer, def, exposure.through);
        return;
    }
    /* If the new side mentions it but lacks its signature, that is an error, and not a removal. */
    type_def_force(comparer->store, def);
    compare_leaked(comparer, (ItemName){def->origin.interface, def->name}, exposure.through);
}

static void compare_leaks(Comparer *comparer)
{
    uint32_t searched = 0, compared = 0;
    while (searched < comparer->exposures.count || compared < comparer->mentions.count) {
        if (searched < comparer->exposures.count) {
            search(comparer, comparer->exposures.items[searched++]);
        } else {
            Mention mention = comparer->mentions.items[compared++];
            compare_leaked(comparer, mention.item, mention.through);
        }
    }
}

/* Exported interfaces */

static const Name *fingerprint_key(Comparer *comparer, const Item *item)
{
    return name_intern(comparer->store->names, (const char *)item->fingerprint.bytes,
                       sizeof item->fingerprint);
}

static void compare_interface(Comparer *comparer, const Signature *old, const Signature *new)
{
    Map added = {0};
    EACH (item, new->items)
        if (!signature_item(old, (*item)->name)) {
            compare_pair(comparer, NULL, *item, (ItemName){new->id, (*item)->name});
            map_put(comparer->arena, &added, fingerprint_key(comparer, *item), (*item)->name);
        }
    EACH (item, old->items) {
        ItemName name = {old->id, (*item)->name};
        Change *change = compare_pair(comparer, *item, signature_item(new, name.name), name);
        if (change && !change->new)
            change->successor = map_get(&added, fingerprint_key(comparer, *item));
        expose_item(comparer, *item, name);
    }
}

static Names exported_ids(Comparer *comparer, const Surface *release, Map *set)
{
    NameTable *names = comparer->store->names;
    Names ids = {0};
    EACH (name, release->exports) {
        const Name *id =
            interface_id(names, name_of(names, release->package), name_of(names, *name));
        if (map_add(comparer->arena, set, id))
            PUSH(comparer->arena, &ids, id);
    }
    return ids;
}

static void compare_exports(Comparer *comparer)
{
    Comparison *comparison = comparer->comparison;
    Names old_ids = exported_ids(comparer, &comparison->old, &comparer->old_exports);
    Names new_ids = exported_ids(comparer, &comparison->new, &comparer->new_exports);
    const Signature *new;
    EACH (id, new_ids) {
        if (catalog_load(comparison->new_world, *id, &new) == CATALOG_MISSING)
            report_missing(comparer, "new", *id);
        if (!map_get(&comparer->old_exports, *id))
            add_change(comparer, (ItemName){*id, NULL}, (ItemChange){.kind = CHANGE_ADDED});
    }
    EACH (id, old_ids) {
        const Signature *old = old_signature(comparer, *id);
        if (!map_get(&comparer->new_exports, *id))
            add_change(comparer, (ItemName){*id, NULL}, (ItemChange){.kind = CHANGE_REMOVED});
        else if (old && catalog_load(comparison->new_world, *id, &new) == CATALOG_FOUND)
            compare_interface(comparer, old, new);
    }
}

static int compare_changes(const void *left, const void *right)
{
    const Change *first = *(Change *const *)left, *second = *(Change *const *)right;
    if (first->verdict != second->verdict)
        return first->verdict > second->verdict ? -1 : 1;
    return item_name_compare(&first->item, &second->item);
}

bool compare_releases(Arena *arena, const Surface *old, const Surface *new, Comparison *comparison,
                      Diagnostics *diagnostics)
{
    uint32_t errors_before = diagnostics->error_count;
    NameTable *names = NEW(arena, NameTable);
    names->arena = arena;
    TypeStore *store = type_store_new(arena, names);
    *comparison = (Comparison){.old = *old,
                               .new = *new,
                               .store = store,
                               .old_world = catalog_new(store, old->finder, diagnostics),
                               .new_world = catalog_new(store, new->finder, diagnostics)};
    Comparer comparer = {comparison, arena, store, .diagnostics = diagnostics};
    compare_exports(&comparer);
    compare_leaks(&comparer);

    EACH (change, comparison->changes)
        if ((*change)->verdict > comparison->verdict)
            comparison->verdict = (*change)->verdict;
    comparison->changes = gather_by_cause(store, comparison->changes);
    if (comparison->changes.count)
        qsort(comparison->changes.items, comparison->changes.count, sizeof(Change *),
              compare_changes);
    return diagnostics->error_count == errors_before;
}
