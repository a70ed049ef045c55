/* Finding the interfaces and types that need pages. */
#include "registry/site/edition.h"

#include "lib/base/file.h"
#include "lib/base/process.h"
#include "lib/base/version.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

Edition *edition_new(Arena *arena, SignatureFinder finder, Diagnostics *diagnostics)
{
    Edition *edition = NEW(arena, Edition);
    *edition = (Edition){arena, {.arena = arena}, .diagnostics = diagnostics};
    edition->store = type_store_new(arena, &edition->names);
    edition->catalog = catalog_new(edition->store, finder, diagnostics);
    return edition;
}

static const Name *id_in(Edition *edition, const Book *book, const char *interface)
{
    NameTable *names = &edition->names;
    return interface_id(names, name_of(names, book->package.name), name_of(names, interface));
}

Book *edition_add(Edition *edition, PackageSummary package, const char *folder)
{
    Arena *arena = edition->arena;
    Book *book = NEW(arena, Book);
    *book = (Book){package, folder, .overview = path_join(arena, folder, "index.html")};
    PUSH(arena, &edition->books, book);
    map_put(arena, &edition->books_by_name, name_of(&edition->names, package.name), book);
    EACH (interface, package.exports)
        map_add(arena, &edition->exported_ids, id_in(edition, book, *interface));
    return book;
}

const char *chapter_path(Arena *arena, const char *folder, const char *interface)
{
    /* In any case of letters, since some file systems ignore it. */
    bool is_taken = strcasecmp(interface, "index") == 0;
    return arena_printf(arena, "%s/%s%s.html", folder, interface, is_taken ? "-interface" : "");
}

const Chapter *edition_chapter(const Edition *edition, const Name *id)
{
    return id ? map_get(&edition->chapters_by_id, id) : NULL;
}

/* A copy of a manifest type may be of an older release, which had types that are now gone. */
static const Item *declaration_in(const Signature *signature, const TypeDef *def)
{
    const Item *item = signature_item(signature, def->name);
    return item && item->kind == ITEM_TYPE ? item : NULL;
}

const Chapter *chapter_declaring(const Edition *edition, const TypeDef *def)
{
    const Chapter *chapter = edition_chapter(edition, def->origin.interface);
    return chapter && declaration_in(chapter->signature, def) ? chapter : NULL;
}

static const Chapter *open_chapter(Edition *edition, const Name *id)
{
    if (!id || edition_chapter(edition, id))
        return edition_chapter(edition, id);
    Book *book = map_get(&edition->books_by_name, interface_package(&edition->names, id));
    const Signature *signature;
    if (!book || catalog_load(edition->catalog, id, &signature) != CATALOG_FOUND)
        return NULL;
    const char *name = interface_short_name(id);
    Chapter *chapter = NEW(edition->arena, Chapter);
    *chapter = (Chapter){signature, book, name, chapter_path(edition->arena, book->folder, name),
                         .is_exported = map_get(&edition->exported_ids, id) != NULL};
    PUSH(edition->arena, &book->chapters, chapter);
    map_put(edition->arena, &edition->chapters_by_id, id, chapter);
    return chapter;
}

/* The types that are still to be searched for names. */
typedef struct {
    Edition *edition;
    Types waiting;
    Map seen;
} Walk;

static void meet(Walk *walk, const Type *type)
{
    if (type && map_add(walk->edition->arena, &walk->seen, type))
        PUSH(walk->edition->arena, &walk->waiting, type);
}

static void show(Walk *walk, const Item *item)
{
    if (!item || !map_add(walk->edition->arena, &walk->edition->shown, item))
        return;
    meet(walk, item->kind == ITEM_TYPE ? item->def->body : item->type);
    if (item->kind == ITEM_TYPE)
        EACH (parameter, item->def->parameters)
            meet(walk, parameter->type);
}

static void follow_names(Walk *walk)
{
    while (walk->waiting.count > 0) {
        const Type *type = walk->waiting.items[--walk->waiting.count];
        for (uint32_t index = 0; index < type_part_count(type); index++)
            meet(walk, type_part(type, index));
        const TypeDef *def = type->kind == TYPE_NAMED ? type->named.def : NULL;
        const Chapter *chapter = def ? open_chapter(walk->edition, def->origin.interface) : NULL;
        if (chapter)
            show(walk, declaration_in(chapter->signature, def));
    }
}

static void show_export(Walk *walk, const Name *id)
{
    Edition *edition = walk->edition;
    const Chapter *chapter = open_chapter(edition, id);
    if (!chapter) {
        if (catalog_status(edition->catalog, id) == CATALOG_MISSING)
            report_failure(edition->diagnostics, NULL, "cannot find the signature of `%s`",
                           id->text);
        return;
    }
    EACH (item, chapter->signature->items)
        show(walk, *item);
    EACH (import, chapter->signature->imports)
        if (map_get(&edition->exported_ids, import->id))
            open_chapter(edition, import->id);
}

static int compare_chapters(const void *left, const void *right)
{
    return strcmp((*(Chapter *const *)left)->name, (*(Chapter *const *)right)->name);
}

static void fill_chapter(Edition *edition, Chapter *chapter)
{
    EACH (item, chapter->signature->items)
        if (map_get(&edition->shown, *item))
            PUSH(edition->arena, &chapter->items, *item);
    Map seen = {0};
    EACH (import, chapter->signature->imports) {
        Chapter *target = map_get(&edition->chapters_by_id, import->id);
        if (!target || !map_add(edition->arena, &seen, target))
            continue;
        PUSH(edition->arena, &chapter->imports, target);
        if (target->book == chapter->book)
            PUSH(edition->arena, &target->importers, chapter);
    }
}

bool edition_read(Edition *edition)
{
    uint32_t errors = edition->diagnostics->error_count;
    Walk walk = {.edition = edition};
    EACH (book, edition->books)
        if (!(*book)->is_elsewhere)
            EACH (interface, (*book)->package.exports)
                show_export(&walk, id_in(edition, *book, *interface));
    follow_names(&walk);
    EACH (each, edition->books) {
        Book *book = *each;
        if (book->chapters.count > 1)
            qsort(book->chapters.items, book->chapters.count, sizeof(Chapter *), compare_chapters);
        EACH (chapter, book->chapters)
            fill_chapter(edition, *chapter);
    }
    return edition->diagnostics->error_count == errors;
}

PackageSummary standard_library(Arena *arena)
{
    PackageSummary package = {STANDARD_PACKAGE, TOIL_VERSION,
                              .description = "The standard library."};
    Strings files = {0};
    folder_list(arena, path_join(arena, support_folder(arena), STANDARD_PACKAGE), &files);
    EACH (file, files)
        if (ends_with(*file, ".tsig"))
            PUSH(arena, &package.exports, path_stem(arena, *file));
    return package;
}
