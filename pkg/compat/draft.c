/* A client program in the writing. */
#include "pkg/compat/draft.h"

#include "lib/format/digest.h"
#include "lib/types/members.h"
#include "lib/types/print.h"

#include <string.h>

/* A type cut off at this length spoils the program, which is then never shown. */
enum { TYPE_TEXT_LIMIT = 1024 * 1024, INDENT = 2 };

static NameTable *names_of(const Draft *draft)
{
    return draft->comparison->store->names;
}

static const Name *unused_name(Draft *draft, const char *wish)
{
    const Name *name = name_of(names_of(draft), wish);
    for (uint32_t i = 2; !map_add(draft->arena, &draft->taken, name); i++)
        name = name_of(names_of(draft), arena_printf(draft->arena, "%s%u", wish, i));
    return name;
}

bool draft_may_import(const Draft *draft, const Name *id)
{
    const Surface *old = &draft->comparison->old;
    const char *package = interface_package(names_of(draft), id)->text;
    if (strcmp(package, old->package) == 0)
        return release_exports(old, id) || draft->reach == REACH_EVERYTHING;
    return strcmp(package, STANDARD_PACKAGE) == 0 || draft->reach != REACH_EXPORTS;
}

const char *draft_item(Draft *draft, ItemName item)
{
    const Name *alias = map_get(&draft->local_names, item.interface);
    if (!alias) {
        alias = unused_name(draft, interface_short_name(item.interface));
        map_put(draft->arena, &draft->local_names, item.interface, alias);
        PUSH(draft->arena, &draft->imports, (SignatureImport){item.interface, alias});
    }
    return item.name ? arena_printf(draft->arena, "%s::%s", alias->text, item.name->text) : NULL;
}

static const Item *item_in(Catalog *world, ItemName name)
{
    const Signature *signature;
    return catalog_load(world, name.interface, &signature) == CATALOG_FOUND
               ? signature_item(signature, name.name)
               : NULL;
}

static bool is_same_in_both(const Comparison *comparison, ItemName name)
{
    const Item *old = item_in(comparison->old_world, name);
    const Item *new = item_in(comparison->new_world, name);
    return old && new &&fingerprint_equal(old->fingerprint, new->fingerprint);
}

static void put_def_name(void *context, const TypeDef *def, Buffer *out)
{
    Draft *draft = context;
    ItemName name = {def->origin.interface, def->name};
    const Name *local = map_get(&draft->local_names, def);
    bool is_manifest = type_def_force(draft->comparison->store, (TypeDef *)def) == DEF_MANIFEST;
    if (!local && draft_may_import(draft, name.interface) &&
        (!is_manifest || is_same_in_both(draft->comparison, name))) {
        buffer_put(out, draft_item(draft, name));
        return;
    }
    if (!local) {
        local = unused_name(draft, arena_printf(draft->arena, "Old%s", def->name->text));
        map_put(draft->arena, &draft->local_names, def, local);
        PUSH(draft->arena, &draft->copies, (TypeDef *)def);
        draft->is_approximate |= !is_manifest;
    }
    buffer_put(out, local->text);
}

static TypeStyle style_of(Draft *draft)
{
    return (TypeStyle){.limit = TYPE_TEXT_LIMIT, .put_name = put_def_name, .context = draft};
}

const char *draft_type(Draft *draft, const Type *type)
{
    Buffer text = {0};
    TypeStyle style = style_of(draft);
    type_print(draft->comparison->store, type, &style, &text);
    return buffer_finish(&text, draft->arena).data;
}

const char *draft_header(Draft *draft, const Type *routine)
{
    Buffer text = {0};
    TypeStyle style = style_of(draft);
    header_print(draft->comparison->store, routine, &style, &text);
    return buffer_finish(&text, draft->arena).data;
}

/* Writing one copy may call for more. */
static void put_copies(Draft *draft, Buffer *out)
{
    TypeStore *store = draft->comparison->store;
    TypeStyle style = style_of(draft);
    for (uint32_t i = 0; i < draft->copies.count; i++) {
        const TypeDef *original = draft->copies.items[i];
        TypeDef copy = {.kind = DEF_MANIFEST,
                        .name = map_get(&draft->local_names, original),
                        .parameters = original->parameters,
                        .body = original->body,
                        .is_forced = true};
        if (original->kind != DEF_MANIFEST)
            copy.body = hash_type(
                store, copy.body ? copy.body : members_type(store, TYPE_OBJECT, (Members){0}));
        buffer_printf(out, "%s%*s", i ? "" : "\ntype\n", INDENT, "");
        type_def_print(store, &copy, &style, out);
        buffer_put(out, ";\n");
    }
}

bool draft_can_write(const Draft *draft, const Type *type)
{
    Arena scratch = {0};
    Draft trial = {&scratch, draft->comparison, .reach = draft->reach};
    Buffer copies = {0};
    draft_type(&trial, type);
    put_copies(&trial, &copies);
    buffer_free(&copies);
    arena_free(&scratch);
    return !trial.is_approximate;
}

const char *draft_value(Draft *draft, const char *name, const char *type)
{
    name = unused_name(draft, name)->text;
    PUSH(draft->arena, &draft->parameters, arena_printf(draft->arena, "%s: %s", name, type));
    return name;
}

const Type *draft_type_parameter(Draft *draft, Parameter parameter)
{
    /* Under its own name it could be hidden by a parameter of some routine type that mentions it.
     */
    const char *wish = parameter.name ? parameter.name->text : "Type";
    parameter.name = unused_name(draft, arena_printf(draft->arena, "Some%s", wish));
    const char *sign = parameter.kind == PARAMETER_MATCHING ? " <# " : " <: ";
    PUSH(draft->arena, &draft->parameters,
         arena_printf(draft->arena, "%s%s%s", parameter.name->text,
                      parameter.type ? sign : ": type",
                      parameter.type ? draft_type(draft, parameter.type) : ""));
    return new_variable(draft->comparison->store, parameter);
}

static void put_import(const SignatureImport *import, Buffer *out)
{
    const char *name = interface_short_name(import->id);
    buffer_printf(out, "import %s",
                  starts_with(import->id->text, DEFAULT_PACKAGE ".") ? name : import->id->text);
    if (strcmp(import->alias->text, name) != 0)
        buffer_printf(out, " as %s", import->alias->text);
    buffer_put(out, ";\n");
}

const char *draft_finish(Draft *draft, const char *program, const char *local,
                         const char *statement)
{
    Buffer copies = {0}, out = {0};
    put_copies(draft, &copies);
    buffer_printf(&out, "program %s;\n", program);
    EACH (import, draft->imports)
        put_import(import, &out);
    buffer_put(&out, buffer_text(&copies));
    buffer_free(&copies);

    if (statement) {
        buffer_printf(&out, "\nprocedure %s(", unused_name(draft, "witness")->text);
        EACH (parameter, draft->parameters)
            buffer_printf(&out, "%s%s", parameter == draft->parameters.items ? "" : "; ",
                          *parameter);
        buffer_put(&out, ")\n");
        if (local)
            buffer_printf(&out, "  %s\n", local);
        buffer_printf(&out, "begin\n  %s;\nend\n", statement);
    } else if (local) {
        buffer_printf(&out, "\n%s\n", local);
    }
    buffer_put(&out, "\nbegin\nend\n");
    return buffer_finish(&out, draft->arena).data;
}
