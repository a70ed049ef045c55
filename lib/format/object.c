/* Object files. */
#include "lib/format/object.h"

#include "lib/format/code.h"
#include "lib/format/digest.h"
#include "lib/format/shelf.h"

#include <stdlib.h>

/* The contents of each provided interface follow these. */
enum { OBJECT_INDEX, OBJECT_ASSUMPTIONS, OBJECT_CODE, OBJECT_FIRST_PROVIDED };

typedef VECTOR(SignatureIndex) Indexes;

typedef struct ObjectSections {
    Container container;
    Indexes assumed; /* in the order of the table of assumptions; `whole` means nothing here */
    Indexes provided;
} ObjectSections;

/* Writing */

static int compare_assumptions(const void *left, const void *right)
{
    const Item *first = ((const Assumption *)left)->item;
    const Item *second = ((const Assumption *)right)->item;
    int order = name_compare(first->origin.interface, second->origin.interface);
    return order ? order : name_compare(first->name, second->name);
}

static bool is_provided(const CompiledUnit *unit, const Item *item)
{
    EACH (signature, unit->provides)
        if ((*signature)->id == item->origin.interface)
            return true;
    return false;
}

/* Sorted, without repeats, and without the items of a module's own interfaces. */
static Assumptions gather_assumptions(Arena *arena, TypeStore *store, const CompiledUnit *unit)
{
    Assumptions all = {0};
    EACH (assumption, unit->assumptions)
        PUSH(arena, &all, *assumption);
    /* A signature may name a type that has become manifest since. No fingerprint there covers its
     * definition, so a unit that looked into it depends on it directly. */
    EACH (def, store->forced) {
        const CatalogType *type = catalog_type_of(*def);
        const Item *item =
            type && type->is_referred_to ? catalog_item_of(type->shelf->catalog, *def) : NULL;
        if (item && (*def)->kind == DEF_MANIFEST)
            PUSH(arena, &all, (Assumption){item, false});
    }
    if (all.count)
        qsort(all.items, all.count, sizeof(Assumption), compare_assumptions);

    Assumptions kept = {0};
    EACH (assumption, all) {
        if (kept.count && compare_assumptions(&kept.items[kept.count - 1], assumption) == 0)
            kept.items[kept.count - 1].is_reused |= assumption->is_reused;
        else if (!is_provided(unit, assumption->item))
            PUSH(arena, &kept, *assumption);
    }
    return kept;
}

static Indexes index_assumptions(Arena *arena, Assumptions assumptions)
{
    Indexes indexes = {0};
    EACH (assumption, assumptions) {
        const Item *item = assumption->item;
        if (!indexes.count || indexes.items[indexes.count - 1].id != item->origin.interface)
            PUSH(arena, &indexes, (SignatureIndex){.id = item->origin.interface});
        IndexEntry entry = {item->name, item->fingerprint,
                            .is_placed = assumption->is_reused && item->reusable};
        if (entry.is_placed)
            entry.placement = fingerprint_placement(item->reusable);
        PUSH(arena, &indexes.items[indexes.count - 1].entries, entry);
    }
    return indexes;
}

static Section encode_index(Arena *arena, const CompiledUnit *unit, Assumptions assumptions)
{
    Writer writer = {.arena = arena};
    write_name(&writer, unit->package);
    write_name(&writer, unit->name);
    write_name(&writer, unit->file);
    write_number(&writer, unit->imports.count);
    EACH (id, unit->imports)
        write_name(&writer, *id);

    Indexes assumed = index_assumptions(arena, assumptions);
    write_number(&writer, assumed.count);
    EACH (index, assumed)
        index_write(&writer, index);
    write_number(&writer, unit->provides.count);
    EACH (signature, unit->provides) {
        SignatureIndex index = signature_index(arena, *signature);
        index_write(&writer, &index);
    }
    return section_plain(writer_finish(&writer));
}

Bytes object_encode(TypeStore *store, const CompiledUnit *unit)
{
    Arena scratch = {0};
    Assumptions assumptions = gather_assumptions(&scratch, store, unit);
    Sections sections = {0};
    PUSH(&scratch, &sections, encode_index(&scratch, unit, assumptions));

    Items items = {0};
    EACH (assumption, assumptions)
        PUSH(&scratch, &items, assumption->item);
    Writer writer = {.arena = &scratch};
    table_write(&writer, items, TABLE_BARE, NULL);
    PUSH(&scratch, &sections, section_compressed(&scratch, writer_finish(&writer)));

    writer = (Writer){.arena = &scratch};
    code_write(&writer, unit->code);
    PUSH(&scratch, &sections, section_compressed(&scratch, writer_finish(&writer)));

    EACH (signature, unit->provides) {
        writer = (Writer){.arena = &scratch};
        signature_contents_write(&writer, *signature, TABLE_BARE, NULL);
        PUSH(&scratch, &sections, section_compressed(&scratch, writer_finish(&writer)));
    }
    Bytes file = container_encode(store->arena, FILE_OBJECT, sections);
    arena_free(&scratch);
    return file;
}

/* Reading */

static void read_indexes(Reader *reader, Indexes *indexes)
{
    READ_VECTOR(reader, indexes);
    EACH (index, *indexes)
        index_read(reader, index);
}

static void read_object_index(Reader *reader, Object *object)
{
    Arena *arena = reader->table->arena;
    object->package = read_package(reader);
    object->name = read_identifier(reader);
    object->file = read_name(reader);
    READ_VECTOR(reader, &object->imports);
    EACH (id, object->imports)
        *id = read_interface_id(reader);
    read_indexes(reader, &object->sections->assumed);
    read_indexes(reader, &object->sections->provided);

    Map seen = {0};
    EACH (index, object->sections->provided) {
        PUSH(arena, &object->provides, index->id);
        if (object->sections->provided.count > 1 && !map_add(arena, &seen, index->id))
            reader_fail(reader, "it implements an interface twice");
    }
    object->is_program = !object->provides.count;
}

const Object *object_open(NameTable *names, const char *path, Bytes contents,
                          Diagnostics *diagnostics)
{
    Arena *arena = names->arena;
    Object *object = NEW(arena, Object);
    object->path = path;
    object->sections = NEW(arena, ObjectSections);
    Container *container = &object->sections->container;
    Bytes index;
    if (!container_open(arena, FILE_OBJECT, path, contents, container, diagnostics) ||
        !container_section(arena, container, OBJECT_INDEX, &index, diagnostics))
        return NULL;
    object->digest = container->checksum;

    Reader reader = reader_over(names, index);
    read_object_index(&reader, object);
    if (container->sections.count != OBJECT_FIRST_PROVIDED + object->provides.count)
        reader_fail(&reader, "it has the wrong number of sections");
    if (reader_finish(&reader))
        return object;
    container_damaged(container, reader.problem, diagnostics);
    return NULL;
}

const IrUnit *object_code(NameTable *names, const Object *object, Diagnostics *diagnostics)
{
    const Container *container = &object->sections->container;
    Bytes contents;
    if (!container_section(names->arena, container, OBJECT_CODE, &contents, diagnostics))
        return NULL;
    Reader reader = reader_over(names, contents);
    const IrUnit *unit = code_read(&reader, container->version);
    const char *problem = reader_finish(&reader) ? ir_verify(names->arena, unit) : reader.problem;
    if (!problem)
        return unit;
    container_damaged(container, problem, diagnostics);
    return NULL;
}

static bool entries_agree(const SignatureIndex *assumed, Catalog *catalog, bool and_placements)
{
    const Shelf *shelf = catalog_open(catalog, assumed->id);
    if (shelf->status != CATALOG_FOUND)
        return false;
    EACH (entry, assumed->entries) {
        const IndexEntry *current = index_find(&shelf->index, entry->name);
        if (!current || !fingerprint_equal(entry->fingerprint, current->fingerprint) ||
            (and_placements && entry->is_placed &&
             !fingerprint_equal(entry->placement, current->placement)))
            return false;
    }
    return true;
}

bool object_assumptions_agree(const Object *object, Catalog *catalog)
{
    EACH (assumed, object->sections->assumed)
        if (!entries_agree(assumed, catalog, false))
            return false;
    return true;
}

bool object_provision_agrees(const Object *object, uint32_t index, Catalog *catalog)
{
    const SignatureIndex *provided = &object->sections->provided.items[index];
    const Shelf *shelf = catalog_open(catalog, provided->id);
    return shelf->status == CATALOG_FOUND && fingerprint_equal(provided->whole, shelf->index.whole);
}

bool object_is_current(const Object *object, Catalog *catalog)
{
    EACH (id, object->imports)
        if (catalog_open(catalog, *id)->status != CATALOG_FOUND)
            return false;
    EACH (assumed, object->sections->assumed)
        if (!entries_agree(assumed, catalog, true))
            return false;
    for (uint32_t i = 0; i < object->provides.count; i++)
        if (!object_provision_agrees(object, i, catalog))
            return false;
    return true;
}

/* Pairs the table's items with the index's entries, which come in the same order. */
static bool pair_assumptions(Arena *arena, Indexes indexes, NewItems items, Assumptions *result)
{
    *result = (Assumptions){0};
    EACH (index, indexes) {
        EACH (entry, index->entries) {
            Item *item = result->count < items.count ? items.items[result->count] : NULL;
            if (!item || item->name != entry->name || item->origin.interface != index->id)
                return false;
            item->fingerprint = entry->fingerprint;
            PUSH(arena, result, (Assumption){item, entry->is_placed});
        }
    }
    return result->count == items.count;
}

bool object_assumptions(const Object *object, Catalog *world, Assumptions *assumptions)
{
    const Container *container = &object->sections->container;
    Arena *arena = world->store->arena;
    Bytes contents;
    if (!container_section(arena, container, OBJECT_ASSUMPTIONS, &contents, world->diagnostics))
        return false;
    Reader reader = reader_over(world->store->names, contents);
    TableScope scope = catalog_detached_scope(world);
    NewItems items = {0};
    if (!table_read(&reader, TABLE_BARE, &scope, &items))
        return container_damaged(container, reader.problem, world->diagnostics);
    return pair_assumptions(arena, object->sections->assumed, items, assumptions) ||
           container_damaged(container, "its assumptions are not those of its index",
                             world->diagnostics);
}

Catalog *object_world(const Object *object, Catalog *catalog)
{
    Catalog *world = catalog_new(catalog->store, catalog->finder, catalog->diagnostics);
    const ObjectSections *sections = object->sections;
    for (uint32_t i = 0; i < sections->provided.count; i++)
        catalog_supply(world, &sections->container, OBJECT_FIRST_PROVIDED + i,
                       &sections->provided.items[i]);
    return world;
}
