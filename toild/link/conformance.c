/* Checking an object against the signatures that are there now. */
#include "toild/link/conformance.h"

#include "lib/format/digest.h"
#include "lib/types/declaration.h"

enum {
    DECLARATION_WIDTH = 240,
    USES_SOUGHT = 20, /* for this many errors, since each search decodes the object's code */
};

const char *object_title(Arena *arena, const Object *object)
{
    bool is_loose = object->is_program ||
                    bytes_equal(bytes_of(object->package->text), bytes_of(DEFAULT_PACKAGE));
    return arena_printf(arena, "the %s `%s%s%s`", object->is_program ? "program" : "module",
                        is_loose ? "" : object->package->text, is_loose ? "" : ".",
                        object->name->text);
}

static bool is_unchanged(const Item *old, const Item *new)
{
    return new &&fingerprint_equal(old->fingerprint, new->fingerprint);
}

/* Assumptions */

static void add_missing_interface(Arena *arena, Breaches *breaches, uint32_t first,
                                  const Object *object, const Name *id)
{
    for (uint32_t i = first; i < breaches->count; i++)
        if (breaches->items[i].item.interface == id)
            return;
    PUSH(arena, breaches, (Breach){object, {id, NULL}, .change = {.kind = CHANGE_REMOVED}});
}

bool find_breaches(const Object *object, Catalog *catalog, Breaches *breaches)
{
    TypeStore *store = catalog_store(catalog);
    uint32_t first = breaches->count;
    bool is_readable = true;
    EACH (id, object->imports) {
        CatalogStatus status = catalog_status(catalog, *id);
        is_readable &= status != CATALOG_UNREADABLE;
        if (status == CATALOG_MISSING)
            add_missing_interface(store->arena, breaches, first, object, *id);
    }
    if (object_assumptions_agree(object, catalog))
        return is_readable;

    type_store_renew_budget(store, 0);
    Assumptions assumptions;
    if (!object_assumptions(object, catalog, &assumptions))
        return false;
    EACH (assumption, assumptions) {
        const Item *old = assumption->item;
        const Signature *signature;
        CatalogStatus status = catalog_load(catalog, old->origin.interface, &signature);
        is_readable &= status != CATALOG_UNREADABLE;
        if (status == CATALOG_MISSING)
            add_missing_interface(store->arena, breaches, first, object, old->origin.interface);
        if (status != CATALOG_FOUND)
            continue;
        const Item *new = signature_item(signature, old->name);
        if (is_unchanged(old, new))
            continue;
        ItemChange change =
            compare_items(store, old, new, assumption->is_reused ? FOR_ANY_CLIENT : FOR_CALLER);
        if (change_verdict(change.kind) == VERDICT_MAJOR)
            PUSH(store->arena, breaches,
                 (Breach){object, {old->origin.interface, old->name}, old, new, change});
    }
    return is_readable;
}

/* The methods whose loss or change decided a comparison. */
static Map deciding_members(TypeStore *store, const Mismatch *mismatch)
{
    Map members = {0};
    for (const Mismatch *step = mismatch; step; step = step->cause) {
        if (step->member)
            map_add(store->arena, &members, step->member);
        if (step->kind != MISMATCH_MISSING_MEMBER)
            continue;
        Names lost = members_lost(store, step->right, step->left);
        EACH (name, lost)
            map_add(store->arena, &members, *name);
    }
    return members;
}

static bool note_use(Diagnostic *diagnostic, const Breach *breach, const Map *members,
                     const IrUnit *code, const IrFunction *function)
{
    EACH (block, function->blocks) {
        EACH (instruction, block->instructions) {
            const IrImport *import =
                instruction->op == IR_IMPORT ? &code->imports.items[instruction->index] : NULL;
            if (import && import->interface == breach->item.interface &&
                import->name == breach->item.name) {
                add_note(diagnostic, "it uses `%s` at %s:%u", import->name->text,
                         function->file->text, instruction->line);
                return true;
            }
            if (instruction->op == IR_LOOKUP && map_get(members, instruction->name)) {
                add_note(diagnostic, "it sends a method named `%s` at %s:%u",
                         instruction->name->text, function->file->text, instruction->line);
                return true;
            }
        }
    }
    return false;
}

/* There is no source to quote, but the code knows its lines. */
static void note_first_use(Diagnostic *diagnostic, const Breach *breach, TypeStore *store)
{
    const IrUnit *code =
        object_code(store->names, breach->object, &(Diagnostics){.arena = store->arena});
    if (!code)
        return;
    Map members = breach->assumed->kind == ITEM_TYPE
                      ? deciding_members(store, breach->change.mismatch)
                      : (Map){0};
    EACH (function, code->functions)
        if (note_use(diagnostic, breach, &members, code, function))
            return;
}

static void note_reasons(Diagnostic *diagnostic, TypeStore *store, const ItemChange *change,
                         const char *prefix)
{
    Strings notes = change_explain(store, change, prefix);
    EACH (note, notes)
        add_note(diagnostic, "%s", *note);
}

static Diagnostic *report_no_signature(const Object *object, const Name *id, const char *verb,
                                       TypeStore *store, Diagnostics *diagnostics)
{
    const char *name = item_name_text(store->names, (ItemName){id, NULL}, object->package);
    Diagnostic *diagnostic =
        report_failure(diagnostics, object->path, "cannot find the signature of `%s`, which %s %s",
                       name, object_title(store->arena, object), verb);
    add_help(diagnostic, "give the folder that holds `%s.tsig` with `-I`",
             interface_short_name(id));
    return diagnostic;
}

Diagnostic *report_breach(const Breach *breach, Catalog *catalog, Diagnostics *diagnostics)
{
    TypeStore *store = catalog_store(catalog);
    const Object *object = breach->object;
    if (!breach->assumed)
        return report_no_signature(object, breach->item.interface, "uses", store, diagnostics);

    Diagnostic *diagnostic = report_failure(
        diagnostics, object->path, "%s uses `%s`, which %s", object_title(store->arena, object),
        item_name_text(store->names, breach->item, object->package),
        change_summary(breach->change.kind));
    const char *path = catalog_path_of(catalog, breach->item.interface);
    add_note(diagnostic, "it assumed `%s`", item_text(store, breach->assumed, DECLARATION_WIDTH));
    if (breach->current)
        add_note(diagnostic, "%s now has `%s`", path,
                 item_text(store, breach->current, DECLARATION_WIDTH));
    else
        add_note(diagnostic, "%s now has no `%s`", path, breach->item.name->text);
    note_reasons(diagnostic, store, &breach->change, "old ");
    if (diagnostics->error_count <= USES_SOUGHT)
        note_first_use(diagnostic, breach, store);
    add_help(diagnostic, "compile %s against this version, or link with the one that it knew",
             object->file->text);
    return diagnostic;
}

/* Provisions */

static void report_shortfall(const Object *module, const Item *promised, const Item *given,
                             const ItemChange *change, Catalog *catalog, Diagnostics *diagnostics)
{
    TypeStore *store = catalog_store(catalog);
    ItemName name = {promised->origin.interface, promised->name};
    Diagnostic *diagnostic = report_failure(
        diagnostics, module->path, "%s does not provide `%s`%s", object_title(store->arena, module),
        item_name_text(store->names, name, module->package),
        given ? " as its signature declares it" : ", which its signature declares");
    add_note(diagnostic, "%s declares `%s`", catalog_path_of(catalog, name.interface),
             item_text(store, promised, DECLARATION_WIDTH));
    if (change->kind == CHANGE_BODY)
        add_note(diagnostic, "the module was compiled with another body for it");
    else if (given)
        add_note(diagnostic, "the module was compiled to provide `%s`",
                 item_text(store, given, DECLARATION_WIDTH));
    note_reasons(diagnostic, store, change, "declared ");
    add_help(diagnostic, "compile %s against this signature, or give the one that it knew",
             module->file->text);
}

/* Clients have been checked against the signature, so that is the old version here, and the module
 * the new. What the module was compiled against is the truth about its abstract types, so in this
 * comparison those are read as it had them, and never as the signature claims. */
static void check_provision(const Object *module, const Name *id, Catalog *catalog, Catalog *world,
                            Diagnostics *diagnostics)
{
    const Signature *promised, *given;
    if (catalog_load_detached(world, catalog, id, &promised) != CATALOG_FOUND ||
        catalog_load(world, id, &given) != CATALOG_FOUND)
        return;
    EACH (old, promised->items) {
        const Item *new = signature_item(given, (*old)->name);
        if (is_unchanged(*old, new))
            continue;
        ItemChange change = compare_items(catalog_store(catalog), *old, new, FOR_ANY_CLIENT);
        if (change_verdict(change.kind) == VERDICT_MAJOR)
            report_shortfall(module, *old, new, &change, catalog, diagnostics);
    }
}

void check_provisions(const Object *module, Catalog *catalog, Diagnostics *diagnostics)
{
    type_store_renew_budget(catalog_store(catalog), 0);
    Catalog *world = NULL;
    for (uint32_t i = 0; i < module->provides.count; i++) {
        const Name *id = module->provides.items[i];
        if (catalog_status(catalog, id) == CATALOG_MISSING) {
            report_no_signature(module, id, "implements", catalog_store(catalog), diagnostics);
        } else if (!object_provision_agrees(module, i, catalog)) {
            world = world ? world : object_world(module, catalog);
            check_provision(module, id, catalog, world, diagnostics);
        }
    }
}
