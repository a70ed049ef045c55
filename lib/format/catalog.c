/* Catalogs: signatures opened on demand, and one TypeDef for each name among them. */
#include "lib/format/shelf.h"

#include <string.h>

Catalog *catalog_new(TypeStore *store, SignatureFinder finder, Diagnostics *diagnostics)
{
    Catalog *catalog = NEW(store->arena, Catalog);
    *catalog = (Catalog){.store = store, .finder = finder, .diagnostics = diagnostics};
    return catalog;
}

static Shelf *shelf_of(Catalog *catalog, const Name *id)
{
    Shelf *shelf = map_get(&catalog->shelves, id);
    if (!shelf) {
        shelf = NEW(catalog->store->arena, Shelf);
        *shelf = (Shelf){.catalog = catalog, .id = id, .status = CATALOG_MISSING};
        map_put(catalog->store->arena, &catalog->shelves, id, shelf);
    }
    return shelf;
}

static bool open_index(NameTable *names, SignatureFile file, Container *container,
                       SignatureIndex *index, Diagnostics *diagnostics)
{
    if (file.error) {
        report_failure(diagnostics, file.path, "cannot read this signature: %s",
                       strerror(file.error));
        return false;
    }
    Bytes section;
    if (!container_open(names->arena, FILE_SIGNATURE, file.path, file.contents, container,
                        diagnostics) ||
        !container_section(names->arena, container, SIGNATURE_INDEX, &section, diagnostics))
        return false;
    Reader reader = reader_over(names, section);
    index_read(&reader, index);
    return reader_finish(&reader) || container_damaged(container, reader.problem, diagnostics);
}

const Name *signature_file_id(NameTable *names, SignatureFile file, Diagnostics *diagnostics)
{
    Container container;
    SignatureIndex index;
    return open_index(names, file, &container, &index, diagnostics) ? index.id : NULL;
}

Shelf *catalog_open(Catalog *catalog, const Name *id)
{
    Shelf *shelf = shelf_of(catalog, id);
    if (shelf->was_sought)
        return shelf;
    shelf->was_sought = true;

    TypeStore *store = catalog->store;
    SignatureFile file = {0};
    if (!catalog->finder.find(catalog->finder.context, store->arena,
                              interface_package(store->names, id)->text, interface_short_name(id),
                              &file))
        return shelf;
    PUSH(store->arena, &catalog->paths, file.path);
    shelf->status = CATALOG_UNREADABLE;
    shelf->section = SIGNATURE_CONTENTS;
    if (!open_index(store->names, file, &shelf->container, &shelf->index, catalog->diagnostics))
        return shelf;
    if (shelf->index.id == id) {
        shelf->status = CATALOG_FOUND;
        return shelf;
    }
    Diagnostic *diagnostic = report_failure(catalog->diagnostics, file.path,
                                            "this is the signature of `%s`, not of `%s`",
                                            shelf->index.id->text, id->text);
    if (strcmp(interface_short_name(id), interface_short_name(shelf->index.id)) == 0)
        add_help(diagnostic, "compile its interface with `--package %s`",
                 interface_package(store->names, id)->text);
    return shelf;
}

void catalog_supply(Catalog *catalog, const Container *container, uint32_t section,
                    const SignatureIndex *index)
{
    Shelf *shelf = shelf_of(catalog, index->id);
    shelf->was_sought = true;
    shelf->status = CATALOG_FOUND;
    shelf->container = *container;
    shelf->section = section;
    shelf->index = *index;
}

static void report_unresolved(const CatalogType *type, CatalogStatus status)
{
    const Shelf *shelf = type->shelf;
    Diagnostics *diagnostics = shelf->catalog->diagnostics;
    const char *interface = interface_short_name(shelf->id), *name = type->def.name->text;
    if (status == CATALOG_MISSING) {
        add_help(report_failure(diagnostics, NULL,
                                "cannot find the signature of `%s`, which declares the type `%s`",
                                shelf->id->text, name),
                 "an imported interface mentions that type: give the folder of `%s.tsig` with `-I`",
                 interface);
        return;
    }
    const Item *item = signature_item(shelf->signature, type->def.name);
    Diagnostic *diagnostic =
        item && item->kind == ITEM_TYPE
            ? report_failure(diagnostics, shelf->container.path,
                             "`%s::%s` has %u parameter%s here, but another signature gives it %u",
                             interface, name, item->def->arity, item->def->arity == 1 ? "" : "s",
                             type->def.arity)
            : report_failure(diagnostics, shelf->container.path,
                             "`%s` has no type `%s`, but another signature mentions it", interface,
                             name);
    add_help(diagnostic, "compile the interfaces that import `%s` again", interface);
}

/* Loading a signature fills in its types. One that only old items name may well be gone, and is no
 * error in itself. */
static void resolve(void *context, TypeDef *def)
{
    CatalogType *type = context;
    const Signature *signature;
    CatalogStatus status = catalog_load(type->shelf->catalog, type->shelf->id, &signature);
    if (def->kind != DEF_PENDING || status == CATALOG_UNREADABLE || !type->is_referred_to)
        return;
    report_unresolved(type, status);
    type->is_referred_to = false;
}

static CatalogType *find_type(Catalog *catalog, const Name *interface, const Name *name,
                              uint32_t arity)
{
    Shelf *shelf = shelf_of(catalog, interface);
    CatalogType *first = map_get(&shelf->types, name);
    for (CatalogType *type = first; type; type = type->other_arity)
        if (type->def.arity == arity)
            return type;

    CatalogType *type = NEW(catalog->store->arena, CatalogType);
    *type = (CatalogType){.shelf = shelf, .other_arity = first};
    type->def = (TypeDef){.name = name,
                          .origin = {.interface = interface},
                          .arity = arity,
                          .resolve = resolve,
                          .context = type};
    map_put(catalog->store->arena, &shelf->types, name, type);
    return type;
}

static TypeDef *find_for_signature(void *context, const Name *interface, const Name *name,
                                   uint32_t arity, bool is_abstract)
{
    CatalogType *type = find_type(context, interface, name, arity);
    type->is_referred_to |= is_abstract;
    return &type->def;
}

static TypeDef *find_for_old_item(void *context, const Name *interface, const Name *name,
                                  uint32_t arity, bool is_abstract)
{
    (void)is_abstract;
    return &find_type(context, interface, name, arity)->def;
}

TableScope catalog_detached_scope(Catalog *catalog)
{
    return (TableScope){catalog->store, find_for_old_item, catalog, .is_detached = true};
}

static const Signature *read_contents(Shelf *shelf, const TableScope *scope)
{
    if (shelf->status != CATALOG_FOUND)
        return NULL;
    Arena scratch = {0};
    Bytes contents;
    Diagnostics *diagnostics = shelf->catalog->diagnostics;
    const Signature *signature = NULL;
    if (container_section(&scratch, &shelf->container, shelf->section, &contents, diagnostics)) {
        Reader reader = reader_over(scope->store->names, contents);
        TableDetail detail = shelf->container.kind == FILE_SIGNATURE ? TABLE_FULL : TABLE_BARE;
        signature = signature_contents_read(&reader, &shelf->index, detail, scope);
        if (!signature)
            container_damaged(&shelf->container, reader.problem, diagnostics);
    }
    if (!signature)
        shelf->status = CATALOG_UNREADABLE;
    arena_free(&scratch);
    return signature;
}

CatalogStatus catalog_load(Catalog *catalog, const Name *id, const Signature **signature)
{
    Shelf *shelf = catalog_open(catalog, id);
    if (!shelf->signature)
        shelf->signature = read_contents(shelf, &(TableScope){catalog->store, find_for_signature,
                                                              catalog, .is_detached = false});
    *signature = shelf->signature;
    return shelf->status;
}

CatalogStatus catalog_load_detached(Catalog *world, Catalog *source, const Name *id,
                                    const Signature **signature)
{
    Shelf *shelf = catalog_open(source, id);
    TableScope scope = catalog_detached_scope(world);
    *signature = read_contents(shelf, &scope);
    return shelf->status;
}

const CatalogType *catalog_type_of(const TypeDef *def)
{
    return def->resolve == resolve ? def->context : NULL;
}

const Item *catalog_item_of(Catalog *catalog, const TypeDef *def)
{
    const Shelf *shelf =
        def->origin.interface ? map_get(&catalog->shelves, def->origin.interface) : NULL;
    const Item *item =
        shelf && shelf->signature ? signature_item(shelf->signature, def->name) : NULL;
    return item && item->def == def ? item : NULL;
}

TypeStore *catalog_store(const Catalog *catalog)
{
    return catalog->store;
}

CatalogStatus catalog_status(Catalog *catalog, const Name *id)
{
    return catalog_open(catalog, id)->status;
}

const char *catalog_path_of(Catalog *catalog, const Name *id)
{
    return catalog_open(catalog, id)->container.path;
}

Strings catalog_paths(const Catalog *catalog)
{
    return catalog->paths;
}
