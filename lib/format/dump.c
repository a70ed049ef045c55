/* Signatures and objects as text. */
#include "lib/format/dump.h"

#include "lib/format/container.h"
#include "lib/format/digest.h"
#include "lib/format/object.h"
#include "lib/types/declaration.h"

#include <string.h>

/* `include` can make a type whose text is exponentially longer than its source. */
enum { DUMP_SIZE_LIMIT = 32 * 1024 * 1024, INDENT = 2 };

typedef struct {
    TypeStore *store;
    const Name *home;
    Map aliases, alias_taken;
    VECTOR(SignatureImport) imports;
    Map copies_seen;
    VECTOR(TypeDef *) copies; /* the manifest types that have been mentioned */
    Buffer text;
} Dumper;

static void add_import(Dumper *dumper, SignatureImport import)
{
    Arena *arena = dumper->store->arena;
    if (!map_get(&dumper->aliases, import.id))
        map_put(arena, &dumper->aliases, import.id, import.alias);
    map_add(arena, &dumper->alias_taken, import.alias);
    PUSH(arena, &dumper->imports, import);
}

/* Through `include`, an interface can mention one that it does not import. */
static const Name *alias_for(Dumper *dumper, const Name *id)
{
    const Name *alias = map_get(&dumper->aliases, id);
    if (alias)
        return alias;
    NameTable *names = dumper->store->names;
    alias = name_of(names, interface_short_name(id));
    for (uint32_t i = 2; map_get(&dumper->alias_taken, alias); i++)
        alias = name_of(names, arena_printf(names->arena, "%s%u", interface_short_name(id), i));
    add_import(dumper, (SignatureImport){id, alias});
    return alias;
}

static void put_def_name(void *context, const TypeDef *def, Buffer *out)
{
    Dumper *dumper = context;
    if (def->origin.interface != dumper->home)
        buffer_printf(out, "%s::", alias_for(dumper, def->origin.interface)->text);
    buffer_put(out, def->name->text);
    if (def->kind == DEF_MANIFEST && map_add(dumper->store->arena, &dumper->copies_seen, def))
        PUSH(dumper->store->arena, &dumper->copies, (TypeDef *)def);
}

static TypeStyle style_of(Dumper *dumper, unsigned indent)
{
    size_t used = dumper->text.length;
    return (TypeStyle){.limit = used < DUMP_SIZE_LIMIT ? DUMP_SIZE_LIMIT - used : 1,
                       .multiline = true,
                       .indent = indent,
                       .put_name = put_def_name,
                       .context = dumper};
}

static void put_doc(Buffer *out, const char *doc)
{
    while (doc && *doc) {
        size_t length = strcspn(doc, "\n");
        buffer_put(out, length ? "--- " : "---");
        buffer_append(out, doc, length);
        buffer_put_char(out, '\n');
        doc += length + (doc[length] != '\0');
    }
}

/* Signatures */

static void put_items(Dumper *dumper, const Signature *signature)
{
    Buffer *out = &dumper->text;
    EACH (each, signature->items) {
        const Item *item = *each;
        buffer_put(out, item->kind == ITEM_ROUTINE || !item->origin.doc ? "\n"
                        : item->kind == ITEM_TYPE                       ? "\ntype\n"
                                                                        : "\nconst\n");
        put_doc(out, item->origin.doc);
        TypeStyle style = style_of(dumper, 0);
        if (item->reusable) {
            buffer_append(out, item->reusable->text.data, item->reusable->text.length);
        } else if (item->kind == ITEM_ROUTINE || !item->origin.doc) {
            item_print(dumper->store, item, &style, out);
        } else if (item->kind == ITEM_TYPE) {
            type_def_print(dumper->store, item->def, &style, out);
        } else {
            buffer_printf(out, "%s: ", item->name->text);
            type_print(dumper->store, item->type, &style, out);
        }
        buffer_put(out, out->data[out->length - 1] == ';' ? "\n" : ";\n");
    }
}

static void put_import(Dumper *dumper, const SignatureImport *import)
{
    NameTable *names = dumper->store->names;
    const char *name = interface_short_name(import->id);
    bool is_sibling =
        interface_package(names, import->id) == interface_package(names, dumper->home);
    buffer_printf(&dumper->text, "import %s", is_sibling ? name : import->id->text);
    if (strcmp(import->alias->text, name) != 0)
        buffer_printf(&dumper->text, " as %s", import->alias->text);
    buffer_put(&dumper->text, ";\n");
}

static bool find_only(void *context, Arena *arena, const char *package, const char *name,
                      SignatureFile *file)
{
    (void)arena, (void)package, (void)name;
    if (context)
        *file = *(const SignatureFile *)context;
    return context != NULL;
}

static bool dump_signature(Dumper *dumper, SignatureFile file, Diagnostics *diagnostics)
{
    TypeStore *store = dumper->store;
    const Signature *signature;
    dumper->home = signature_file_id(store->names, file, diagnostics);
    Catalog *catalog = catalog_new(store, (SignatureFinder){find_only, &file}, diagnostics);
    if (!dumper->home || catalog_load(catalog, dumper->home, &signature) != CATALOG_FOUND)
        return false;

    EACH (import, signature->imports)
        add_import(dumper, *import);
    const char *name = interface_short_name(signature->id);
    map_add(store->arena, &dumper->alias_taken, name_of(store->names, name));
    put_items(dumper, signature);
    Bytes items = buffer_finish(&dumper->text, store->arena);

    Buffer *out = &dumper->text;
    *out = (Buffer){0};
    buffer_printf(out, "-- package %s%s\n\n", interface_package(store->names, signature->id)->text,
                  signature->loom ? ", checked with --loom" : "");
    put_doc(out, signature->doc);
    buffer_printf(out, "interface %s;\n", name);
    EACH (import, dumper->imports)
        put_import(dumper, import);
    buffer_append(out, items.data, items.length);
    buffer_put(out, "\nend\n");
    return true;
}

/* Objects */

static void put_ids(Buffer *out, const char *heading, Names ids)
{
    for (uint32_t i = 0; i < ids.count; i++)
        buffer_printf(out, "%s%s%s", i ? ", " : heading, ids.items[i]->text,
                      i + 1 == ids.count ? "\n" : "");
}

static void put_stored_item(Dumper *dumper, const Item *item, const char *remark)
{
    Buffer *out = &dumper->text;
    TypeStyle style = style_of(dumper, INDENT);
    if (item->kind == ITEM_TYPE)
        map_add(dumper->store->arena, &dumper->copies_seen, item->def);
    buffer_put(out, "  ");
    item_print(dumper->store, item, &style, out);
    buffer_printf(out, "; -- %.12s%s\n", fingerprint_hex(dumper->store->arena, item->fingerprint),
                  remark);
}

static void put_assumptions(Dumper *dumper, Assumptions assumptions)
{
    Buffer *out = &dumper->text;
    EACH (assumption, assumptions)
        if (assumption->item->kind == ITEM_TYPE)
            map_add(dumper->store->arena, &dumper->copies_seen, assumption->item->def);
    EACH (assumption, assumptions) {
        if (dumper->home != assumption->item->origin.interface) {
            dumper->home = assumption->item->origin.interface;
            buffer_printf(out, "\nassumes of %s\n", dumper->home->text);
        }
        put_stored_item(dumper, assumption->item, assumption->is_reused ? ", reused" : "");
    }
    dumper->home = NULL;
    for (uint32_t i = 0; i < dumper->copies.count; i++) {
        TypeDef *def = dumper->copies.items[i];
        TypeStyle style = style_of(dumper, INDENT);
        buffer_printf(out, "%s  type %s::", i ? "" : "\nwhere\n",
                      alias_for(dumper, def->origin.interface)->text);
        type_def_print(dumper->store, def, &style, out);
        buffer_put(out, ";\n");
    }
}

static bool dump_object(Dumper *dumper, const char *path, Bytes contents, Diagnostics *diagnostics)
{
    TypeStore *store = dumper->store;
    const Object *object = object_open(store->names, path, contents, diagnostics);
    const IrUnit *code = object ? object_code(store->names, object, diagnostics) : NULL;
    Catalog *nothing = catalog_new(store, (SignatureFinder){find_only, NULL}, diagnostics);
    Assumptions assumptions;
    if (!code || !object_assumptions(object, nothing, &assumptions))
        return false;

    Buffer *out = &dumper->text;
    buffer_printf(out, "%s %s, of package %s, from %s\n", object->is_program ? "program" : "module",
                  object->name->text, object->package->text, object->file->text);
    put_ids(out, "implements ", object->provides);
    put_ids(out, "imports ", object->imports);
    put_assumptions(dumper, assumptions);

    Catalog *world = object_world(object, nothing);
    EACH (id, object->provides) {
        const Signature *signature;
        if (catalog_load(world, *id, &signature) != CATALOG_FOUND)
            return false;
        dumper->home = *id;
        buffer_printf(out, "\nprovides %s\n", (*id)->text);
        EACH (item, signature->items)
            put_stored_item(dumper, *item, "");
    }
    buffer_put(out, "\ncode\n");
    ir_print(code, out);
    return true;
}

bool dump_file(Arena *arena, const char *path, Bytes contents, Buffer *out,
               Diagnostics *diagnostics)
{
    NameTable names = {.arena = arena};
    Dumper dumper = {.store = type_store_new(arena, &names)};
    bool is_object = container_is(FILE_OBJECT, contents) ||
                     (!container_is(FILE_SIGNATURE, contents) && ends_with(path, ".tobj"));
    bool succeeded = is_object
                         ? dump_object(&dumper, path, contents, diagnostics)
                         : dump_signature(&dumper, (SignatureFile){path, contents, 0}, diagnostics);
    if (succeeded && dumper.text.length > DUMP_SIZE_LIMIT) {
        report_failure(diagnostics, path,
                       "its types are too large to show: their text passes the limit of %d MiB",
                       DUMP_SIZE_LIMIT >> 20);
        succeeded = false;
    }
    if (succeeded)
        put_printable_lines(out, buffer_bytes(&dumper.text));
    buffer_free(&dumper.text);
    return succeeded;
}
