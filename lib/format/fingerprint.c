/* Fingerprints, as a Merkle graph. Definitions that reach each other are hashed together, sorted by
 * name, with each reference among them standing as a place in that order. */
#include "lib/format/fingerprint.h"

#include "lib/base/graph.h"
#include "lib/types/members.h"

#include <sodium.h>
#include <stdlib.h>

enum { TAG_DEFINITION = 0x100, TAG_ABSTRACT, TAG_IN_GROUP, TAG_GROUP, TAG_VALUE, TAG_ABSENT };

typedef struct {
    const TypeDef *def;
    uint32_t serial; /* in order of discovery */
    uint32_t place;  /* in its group */
    bool is_known;
    Fingerprint fingerprint;
} Definition;

typedef struct {
    Fingerprint fingerprint;
    const void *group; /* the unfinished group that it refers to and holds for, or NULL */
} Digest;

struct Fingerprinter {
    Arena *arena;
    Graph graph;     /* of Types and manifest TypeDefs */
    Map definitions; /* TypeDef to Definition */
    Map digests;     /* Type to Digest */
    const void *group;
};

typedef struct {
    crypto_generichash_blake2b_state state;
    bool refers_to_group;
} Hasher;

static void start(Hasher *hasher)
{
    crypto_generichash_blake2b_init(&hasher->state, NULL, 0, sizeof(Fingerprint));
    hasher->refers_to_group = false;
}

static void add_bytes(Hasher *hasher, const void *data, size_t length)
{
    crypto_generichash_blake2b_update(&hasher->state, data, length);
}

static void add_number(Hasher *hasher, uint32_t number)
{
    uint8_t bytes[] = {(uint8_t)number, (uint8_t)(number >> 8), (uint8_t)(number >> 16),
                       (uint8_t)(number >> 24)};
    add_bytes(hasher, bytes, sizeof bytes);
}

static void add_name(Hasher *hasher, const Name *name)
{
    add_number(hasher, name ? name->length : 0);
    if (name)
        add_bytes(hasher, name->text, name->length);
}

static void add_fingerprint(Hasher *hasher, Fingerprint fingerprint)
{
    add_bytes(hasher, fingerprint.bytes, sizeof fingerprint.bytes);
}

static Fingerprint finish(Hasher *hasher)
{
    Fingerprint fingerprint;
    crypto_generichash_blake2b_final(&hasher->state, fingerprint.bytes, sizeof fingerprint.bytes);
    return fingerprint;
}

static void add_reference(Fingerprinter *fingerprinter, Hasher *hasher, const TypeDef *def)
{
    const Definition *definition = map_get(&fingerprinter->definitions, def);
    if (!definition) {
        add_number(hasher, TAG_ABSTRACT);
        add_name(hasher, def->origin.interface);
        add_name(hasher, def->name);
    } else if (definition->is_known) {
        add_number(hasher, TAG_DEFINITION);
        add_fingerprint(hasher, definition->fingerprint);
    } else {
        add_number(hasher, TAG_IN_GROUP);
        add_number(hasher, definition->place);
        hasher->refers_to_group = true;
    }
}

static const Digest *digest_type(Fingerprinter *fingerprinter, const Type *type);

static void add_type(Fingerprinter *fingerprinter, Hasher *hasher, const Type *type)
{
    add_number(hasher, type ? type->kind : TAG_ABSENT);
    if (!type || type->kind <= TYPE_STRING)
        return;
    const Digest *digest = digest_type(fingerprinter, type);
    add_fingerprint(hasher, digest->fingerprint);
    hasher->refers_to_group |= digest->group != NULL;
}

static void add_shape(Fingerprinter *fingerprinter, Hasher *hasher, const Type *type)
{
    add_number(hasher, type_part_count(type));
    if (type->kind == TYPE_ROUTINE) {
        EACH (parameter, type->routine.parameters)
            add_number(hasher, parameter->kind);
    } else if (is_halved(type)) {
        add_number(hasher, 0); /* the length of no member's name */
    } else if (has_members(type)) {
        EACH_MEMBER (member, type) {
            add_name(hasher, member->name);
            add_number(hasher, member->mode << 8 | member->role);
        }
    } else if (type->kind == TYPE_NAMED) {
        add_reference(fingerprinter, hasher, type->named.def);
    } else if (type->kind == TYPE_BOUND) {
        add_number(hasher, type->bound.depth);
        add_number(hasher, type->bound.index);
    }
}

static const Digest *digest_type(Fingerprinter *fingerprinter, const Type *type)
{
    Digest *digest = map_get(&fingerprinter->digests, type);
    if (digest && (!digest->group || digest->group == fingerprinter->group))
        return digest;

    Hasher hasher;
    start(&hasher);
    add_shape(fingerprinter, &hasher, type);
    for (uint32_t i = 0, count = type_part_count(type); i < count; i++)
        add_type(fingerprinter, &hasher, type_part(type, i));
    digest = NEW(fingerprinter->arena, Digest);
    *digest = (Digest){finish(&hasher), hasher.refers_to_group ? fingerprinter->group : NULL};
    map_put(fingerprinter->arena, &fingerprinter->digests, type, digest);
    return digest;
}

static void add_definition(Fingerprinter *fingerprinter, Hasher *hasher, const TypeDef *def)
{
    add_number(hasher, def->kind);
    add_name(hasher, def->origin.interface);
    add_name(hasher, def->name);
    add_number(hasher, def->parameters.count);
    EACH (parameter, def->parameters) {
        add_number(hasher, parameter->kind);
        add_type(fingerprinter, hasher, parameter->type);
    }
    add_type(fingerprinter, hasher, def->kind == DEF_OPAQUE ? NULL : def->body);
}

static int compare_optional(const Name *left, const Name *right)
{
    return left && right ? name_compare(left, right) : !right - !left;
}

int item_name_compare(const void *left, const void *right)
{
    const ItemName *first = left, *second = right;
    int order = compare_optional(first->interface, second->interface);
    return order ? order : compare_optional(first->name, second->name);
}

static int compare_definitions(const void *left, const void *right)
{
    const Definition *first = *(Definition *const *)left, *second = *(Definition *const *)right;
    int order = item_name_compare(&(ItemName){first->def->origin.interface, first->def->name},
                                  &(ItemName){second->def->origin.interface, second->def->name});
    return order ? order : (first->serial > second->serial) - (first->serial < second->serial);
}

static void hash_group(Graph *graph, GraphNodes nodes)
{
    Fingerprinter *fingerprinter = graph->context;
    VECTOR(Definition *) group = {0};
    EACH (node, nodes) {
        Definition *definition = map_get(&fingerprinter->definitions, *node);
        if (definition)
            PUSH(fingerprinter->arena, &group, definition);
    }
    if (!group.count)
        return;
    qsort(group.items, group.count, sizeof(Definition *), compare_definitions);
    for (uint32_t i = 0; i < group.count; i++)
        group.items[i]->place = i;

    Hasher hasher;
    start(&hasher);
    fingerprinter->group = group.items;
    EACH (definition, group)
        add_definition(fingerprinter, &hasher, (*definition)->def);
    fingerprinter->group = NULL;
    Fingerprint whole = finish(&hasher);

    EACH (definition, group) {
        start(&hasher);
        add_number(&hasher, TAG_GROUP);
        add_fingerprint(&hasher, whole);
        add_number(&hasher, (*definition)->place);
        (*definition)->fingerprint = finish(&hasher);
        (*definition)->is_known = true;
    }
}

static Definition *definition_of(Fingerprinter *fingerprinter, const TypeDef *def)
{
    Definition *definition = map_get(&fingerprinter->definitions, def);
    if (!definition) {
        definition = NEW(fingerprinter->arena, Definition);
        *definition = (Definition){.def = def, .serial = fingerprinter->definitions.count};
        map_put(fingerprinter->arena, &fingerprinter->definitions, def, definition);
    }
    return definition;
}

static void add_edge(Graph *graph, const Type *type)
{
    if (type && type->kind > TYPE_STRING)
        graph_edge(graph, type);
}

static void list_edges(Graph *graph, const void *node)
{
    Fingerprinter *fingerprinter = graph->context;
    if (map_get(&fingerprinter->definitions, node)) {
        const TypeDef *def = node;
        EACH (parameter, def->parameters)
            add_edge(graph, parameter->type);
        add_edge(graph, def->body);
        return;
    }
    const Type *type = node;
    for (uint32_t i = 0, count = type_part_count(type); i < count; i++)
        add_edge(graph, type_part(type, i));
    if (type->kind == TYPE_NAMED && type->named.def->kind == DEF_MANIFEST)
        graph_edge(graph, definition_of(fingerprinter, type->named.def)->def);
}

Fingerprinter *fingerprinter_new(Arena *arena)
{
    Fingerprinter *fingerprinter = NEW(arena, Fingerprinter);
    fingerprinter->arena = arena;
    fingerprinter->graph = (Graph){
        .arena = arena, .context = fingerprinter, .edges = list_edges, .component = hash_group};
    return fingerprinter;
}

Fingerprint fingerprint_def(Fingerprinter *fingerprinter, const TypeDef *def)
{
    const Definition *definition = definition_of(fingerprinter, def);
    graph_explore(&fingerprinter->graph, def);
    return definition->fingerprint;
}

static void explore(Fingerprinter *fingerprinter, const Type *type)
{
    if (type)
        graph_explore(&fingerprinter->graph, type);
}

Fingerprint fingerprint_item(Fingerprinter *fingerprinter, const Item *item)
{
    if (item->kind == ITEM_TYPE && item->def->kind == DEF_MANIFEST)
        return fingerprint_def(fingerprinter, item->def);

    Hasher hasher;
    start(&hasher);
    if (item->kind == ITEM_TYPE) {
        EACH (parameter, item->def->parameters)
            explore(fingerprinter, parameter->type);
        explore(fingerprinter, item->def->body);
        add_definition(fingerprinter, &hasher, item->def);
        return finish(&hasher);
    }
    explore(fingerprinter, item->type);
    add_number(&hasher, TAG_VALUE);
    add_type(fingerprinter, &hasher, item->type);
    if (item->reusable) {
        add_fingerprint(&hasher, item->reusable->fingerprint);
        ItemNames mentions = item_names_sorted(fingerprinter->arena, item->reusable->mentions);
        EACH (mention, mentions) {
            add_name(&hasher, mention->interface);
            add_name(&hasher, mention->name);
        }
    }
    return finish(&hasher);
}

Fingerprint fingerprint_placement(const Reusable *reusable)
{
    Hasher hasher;
    start(&hasher);
    add_number(&hasher, reusable->position.line);
    add_bytes(&hasher, reusable->text.data, reusable->text.length);
    return finish(&hasher);
}

ItemNames item_names_sorted(Arena *arena, ItemNames names)
{
    ItemNames sorted = {.items = arena_copy(arena, names.items, names.count * sizeof(ItemName))};
    qsort(sorted.items, names.count, sizeof(ItemName), item_name_compare);
    for (uint32_t i = 0; i < names.count; i++)
        if (!i || item_name_compare(&sorted.items[sorted.count - 1], &sorted.items[i]) != 0)
            sorted.items[sorted.count++] = sorted.items[i];
    return sorted;
}
