/* Signature files. */
#include "lib/format/signature_file.h"

#include "lib/format/catalog.h"
#include "lib/format/digest.h"

#include <stdlib.h>

static int compare_entries(const void *left, const void *right)
{
    return name_compare(((const IndexEntry *)left)->name, ((const IndexEntry *)right)->name);
}

static void write_imports(Writer *writer, const Signature *signature)
{
    write_number(writer, signature->loom);
    write_number(writer, signature->imports.count);
    EACH (import, signature->imports) {
        write_name(writer, import->id);
        write_name(writer, import->alias);
    }
}

SignatureIndex signature_index(Arena *arena, const Signature *signature)
{
    SignatureIndex index = {.id = signature->id};
    EACH (each, signature->items) {
        const Item *item = *each;
        IndexEntry entry = {item->name, item->fingerprint, .is_placed = item->reusable != NULL};
        if (item->reusable)
            entry.placement = fingerprint_placement(item->reusable);
        PUSH(arena, &index.entries, entry);
    }
    if (index.entries.count)
        qsort(index.entries.items, index.entries.count, sizeof(IndexEntry), compare_entries);

    Writer writer = {.arena = arena};
    write_imports(&writer, signature);
    index_write(&writer, &index);
    index.whole = fingerprint_of(buffer_bytes(&writer.out));
    buffer_free(&writer.out);
    return index;
}

void index_write(Writer *writer, const SignatureIndex *index)
{
    write_name(writer, index->id);
    write_fingerprint(writer, index->whole);
    write_number(writer, index->entries.count);
    EACH (entry, index->entries) {
        write_name(writer, entry->name);
        write_fingerprint(writer, entry->fingerprint);
        write_number(writer, entry->is_placed);
        if (entry->is_placed)
            write_fingerprint(writer, entry->placement);
    }
}

void index_read(Reader *reader, SignatureIndex *index)
{
    index->id = read_interface_id(reader);
    index->whole = read_fingerprint(reader);
    READ_VECTOR(reader, &index->entries);
    EACH (entry, index->entries) {
        entry->name = read_identifier(reader);
        entry->fingerprint = read_fingerprint(reader);
        entry->is_placed = read_flag(reader);
        if (entry->is_placed)
            entry->placement = read_fingerprint(reader);
        if (entry != index->entries.items && compare_entries(entry - 1, entry) >= 0)
            reader_fail(reader, "its items are repeated or out of order");
    }
}

const IndexEntry *index_find(const SignatureIndex *index, const Name *name)
{
    if (!index->entries.count)
        return NULL;
    return bsearch(&(IndexEntry){.name = name}, index->entries.items, index->entries.count,
                   sizeof(IndexEntry), compare_entries);
}

void signature_contents_write(Writer *writer, const Signature *signature, TableDetail detail,
                              Fingerprinter *fingerprinter)
{
    write_bytes(writer, bytes_of(signature->doc && detail == TABLE_FULL ? signature->doc : ""));
    write_imports(writer, signature);
    table_write(writer, signature->items, detail, fingerprinter);
}

/* Gives the scope's TypeDef the definition that was read, and the item that TypeDef. */
static void attach(const TableScope *scope, Item *item)
{
    const TypeDef *read = item->def;
    TypeDef *def = scope->find(scope->context, read->origin.interface, read->name, read->arity,
                               read->kind != DEF_MANIFEST);
    def->kind = read->kind;
    def->origin = read->origin;
    def->parameters = read->parameters;
    def->body = read->body;
    item->def = def;
}

const Signature *signature_contents_read(Reader *reader, const SignatureIndex *index,
                                         TableDetail detail, const TableScope *scope)
{
    Arena *arena = scope->store->arena;
    Signature *signature = NEW(arena, Signature);
    signature->id = index->id;
    Bytes doc = read_bytes(reader);
    signature->doc = doc.length ? arena_substring(arena, doc.data, doc.length) : NULL;
    signature->loom = read_flag(reader);
    READ_VECTOR(reader, &signature->imports);
    EACH (import, signature->imports) {
        import->id = read_interface_id(reader);
        import->alias = read_identifier(reader);
    }

    NewItems items = {0};
    if (!table_read(reader, detail, scope, &items))
        return NULL;
    EACH (each, items) {
        Item *item = *each;
        const IndexEntry *entry = index_find(index, item->name);
        if (!entry || item->origin.interface != index->id || signature_item(signature, item->name))
            break;
        item->fingerprint = entry->fingerprint;
        PUSH(arena, &signature->items, item);
        map_put(arena, &signature->by_name, item->name, item);
    }
    if (signature->items.count != items.count || items.count != index->entries.count) {
        reader_fail(reader, "its items are not those of its index");
        return NULL;
    }
    EACH (item, items)
        if ((*item)->kind == ITEM_TYPE && !scope->is_detached)
            attach(scope, *item);
    return signature;
}

Bytes signature_encode(TypeStore *store, const Signature *signature)
{
    Arena scratch = {0};
    Fingerprinter *fingerprinter = fingerprinter_new(&scratch);
    Signature marked = *signature;
    marked.items = (Items){0};
    EACH (item, signature->items) {
        Item *copy = arena_copy(&scratch, *item, sizeof **item);
        copy->fingerprint = fingerprint_item(fingerprinter, copy);
        PUSH(&scratch, &marked.items, copy);
    }

    Writer index_writer = {.arena = &scratch}, contents_writer = {.arena = &scratch};
    SignatureIndex index = signature_index(&scratch, &marked);
    index_write(&index_writer, &index);
    signature_contents_write(&contents_writer, &marked, TABLE_FULL, fingerprinter);
    Section sections[] = {
        [SIGNATURE_INDEX] = section_plain(writer_finish(&index_writer)),
        [SIGNATURE_CONTENTS] = section_compressed(&scratch, writer_finish(&contents_writer)),
    };
    Bytes file =
        container_encode(store->arena, FILE_SIGNATURE, (Sections){sections, COUNT_OF(sections), 0});
    arena_free(&scratch);
    return file;
}
