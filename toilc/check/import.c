/* Imports, qualified names, and the assumptions that using them makes. */
#include "toilc/check/checker.h"

#include "lib/base/suggest.h"

#include <string.h>

bool is_own_interface(const Checker *checker, const Name *id)
{
    EACH (signature, checker->provides)
        if ((*signature)->id == id)
            return true;
    return false;
}

void assume(Checker *checker, const Item *item, bool is_reused)
{
    uint32_t index;
    if (map_get_index(&checker->assumed, item, &index)) {
        checker->assumptions.items[index].is_reused |= is_reused;
        return;
    }
    map_put_index(checker->arena, &checker->assumed, item, checker->assumptions.count);
    PUSH(checker->arena, &checker->assumptions, (Assumption){item, is_reused});
}

/* Finding interfaces */

static bool may_import(Scope *scope, Span span, const Name *package, const Name *name)
{
    const CompileOptions *options = scope->checker->options;
    const char *refusal = options->refuse_import
                              ? options->refuse_import(options->context, package->text, name->text)
                              : NULL;
    if (refusal)
        error_at(scope, span, "%s", refusal);
    return !refusal;
}

static void report_missing(Scope *scope, Identifier package, Identifier name, bool is_own)
{
    const char *text = name.name->text;
    Diagnostic *error =
        package.name
            ? error_at(scope, name.span, "cannot find the interface `%s` in the package `%s`", text,
                       package.name->text)
            : error_at(scope, name.span, "cannot find the interface `%s`", text);
    add_note(error, "it comes from `%s.toili`, which must be compiled first, to `%s.tsig`", text,
             text);
    add_help(error, "if that is in another folder, give the folder with `-I`");
    if (!package.name && !is_own)
        add_help(error, "an interface of a dependency is written `import package.%s`", text);
}

const Signature *load_interface(Scope *scope, Identifier package, Identifier name, bool is_own)
{
    Checker *checker = scope->checker;
    NameTable *names = scope->types->names;
    const Name *places[] = {package.name ? package.name : checker->package,
                            package.name || is_own ? NULL : name_of(names, STANDARD_PACKAGE)};
    for (size_t i = 0; i < COUNT_OF(places) && places[i]; i++) {
        const Name *id = interface_id(names, places[i], name.name);
        if (id == checker->interface) {
            error_at(scope, name.span, "an interface cannot import itself: imports have no cycles");
            return NULL;
        }
        if (i == 0 && !is_own && !may_import(scope, name.span, places[i], name.name))
            return NULL;
        const Signature *signature;
        CatalogStatus status = catalog_load(checker->catalog, id, &signature);
        if (status == CATALOG_UNREADABLE)
            error_at(scope, name.span, "the signature of `%s` cannot be used", name.name->text);
        if (status != CATALOG_MISSING)
            return signature;
    }
    report_missing(scope, package, name, is_own);
    return NULL;
}

Import *find_import(const Scope *scope, const Name *alias)
{
    return map_get(&scope->imports->by_alias, alias);
}

static Import *add_import(Scope *scope, Import draft)
{
    Import *import = arena_copy(scope->arena, &draft, sizeof draft);
    import->is_own = is_own_interface(scope->checker, import->id);
    PUSH(scope->arena, &scope->imports->list, import);
    if (!find_import(scope, import->alias))
        map_put(scope->arena, &scope->imports->by_alias, import->alias, import);
    if (import->id && !map_get(&scope->types->qualifiers, import->id))
        map_put(scope->arena, &scope->types->qualifiers, import->id, import->alias);
    return import;
}

void import_from_signature(Scope *scope, const Signature *signature)
{
    EACH (entry, signature->imports) {
        Import *earlier = find_import(scope, entry->alias);
        if (earlier && earlier->id == entry->id)
            continue;
        if (earlier)
            earlier->also_id = entry->id;
        add_import(scope, (Import){entry->id, entry->alias, .is_used = true});
    }
}

void import_own(Scope *scope, const Signature *signature)
{
    const Name *alias = name_of(scope->types->names, interface_short_name(signature->id));
    add_import(scope, (Import){signature->id, alias, .signature = signature, .is_loaded = true,
                               .is_used = true});
}

static void check_for_cycle(Scope *scope, const Signature *signature, Span span)
{
    EACH (entry, signature->imports)
        if (entry->id == scope->checker->interface)
            error_at(scope, span, "`%s` imports this interface in turn: imports have no cycles",
                     interface_short_name(signature->id));
}

static void check_import(Scope *scope, const ImportDecl *decl)
{
    const Signature *signature = load_interface(scope, decl->package, decl->name, false);
    Identifier alias = decl->alias.name ? decl->alias : decl->name;
    const Name *id = signature ? signature->id : NULL;
    if (signature) {
        check_for_cycle(scope, signature, decl->name.span);
        index_entity(
            scope, decl->name.span,
            (Entity){ENTITY_INTERFACE, decl->name.name, {id, .doc = signature->doc}, NULL, NULL},
            false);
    }
    const Import *earlier = find_import(scope, alias.name);
    if (!earlier) {
        add_import(scope, (Import){id, alias.name, decl->name.span, signature, .is_loaded = true});
    } else if (id && earlier->id && earlier->id != id) {
        Diagnostic *error = error_at(scope, alias.span, "`%s` already names the import `%s`",
                                     alias.name->text, earlier->id->text);
        add_help(error, "give this one another name with `as`");
    } else if (earlier->span.source) {
        report_warning(scope->checker->diagnostics, decl->name.span, "`%s` is imported twice",
                       alias.name->text);
    }
}

void check_imports(Scope *scope, const Unit *unit)
{
    EACH (decl, unit->imports)
        if (decl->name.name && decl->name.name->length)
            check_import(scope, decl);
}

const Signature *import_signature(Scope *scope, Import *import, Span use)
{
    if (!import->is_loaded && !scope->failed) {
        import->is_loaded = true;
        if (catalog_load(scope->checker->catalog, import->id, &import->signature) ==
            CATALOG_MISSING)
            error_at(scope, use, "cannot find the signature of `%s`", import->id->text);
    } else if (!import->is_loaded) {
        catalog_load(scope->checker->catalog, import->id, &import->signature);
    }
    return import->signature;
}

/* Items */

Entity item_entity(const Item *item)
{
    static const EntityKind kinds[] = {[ITEM_TYPE] = ENTITY_TYPE,
                                       [ITEM_CONSTANT] = ENTITY_CONSTANT,
                                       [ITEM_ROUTINE] = ENTITY_ROUTINE};
    return (Entity){kinds[item->kind], item->name, item->origin, item->type, item->def};
}

/* The module's own definition of a value that one of its interfaces declares, or NULL. */
static Symbol *own_definition(const Checker *checker, const Item *item)
{
    if (item->kind == ITEM_TYPE || !is_own_interface(checker, item->origin.interface))
        return NULL;
    Symbol *symbol = map_get(&checker->top->by_name, item->name);
    return symbol && !is_type_symbol(symbol) ? symbol : NULL;
}

/* An item as its interface declares it, even in the module that defines it. */
Symbol *item_symbol(Checker *checker, const Item *item)
{
    Symbol *symbol = map_get(&checker->item_symbols, item);
    if (symbol)
        return symbol;
    const Symbol *definition = own_definition(checker, item);
    symbol = NEW(checker->arena, Symbol);
    if (definition)
        *symbol = *definition;
    else
        *symbol = (Symbol){item->kind == ITEM_TYPE ? SYMBOL_TYPE_DEF : SYMBOL_IMPORT,
                           .scope = checker->top};
    symbol->entity = item_entity(item);
    symbol->item = item;
    map_put(checker->arena, &checker->item_symbols, item, symbol);
    return symbol;
}

static void report_not_imported(Scope *scope, Identifier qualifier)
{
    const char *text = qualifier.name->text;
    const Name *interface = scope->checker->interface;
    if (interface && !scope->reusing && strcmp(interface_short_name(interface), text) == 0) {
        error_at(scope, qualifier.span,
                 "an interface does not qualify its own names: leave out `%s::`", text);
        return;
    }
    Diagnostic *error = error_at(scope, qualifier.span, "`%s` is not imported", text);
    Suggestion suggestion = {.word = text};
    EACH (import, scope->imports->list) {
        if ((*import)->id && strcmp(interface_short_name((*import)->id), text) == 0) {
            add_help(error, "here that interface is called `%s`", (*import)->alias->text);
            return;
        }
        suggestion_offer(&suggestion, (*import)->alias->text);
    }
    if (suggestion.best)
        add_help(error, "did you mean `%s`?", suggestion.best);
    add_help(error, "%s `import %s;` after the unit's header",
             suggestion.best ? "otherwise add" : "add", text);
}

static void report_no_item(Scope *scope, const Signature *signature, Identifier name)
{
    Diagnostic *error = error_at(scope, name.span, "the interface `%s` declares no `%s`",
                                 interface_short_name(signature->id), name.name->text);
    Suggestion suggestion = {.word = name.name->text};
    EACH (item, signature->items)
        suggestion_offer(&suggestion, (*item)->name->text);
    if (suggestion.best)
        add_help(error, "did you mean `%s`?", suggestion.best);
    else if (starts_with(signature->id->text, STANDARD_PACKAGE "."))
        add_note(error,
                 "this is the standard library's `%s`, which a bare import finds if your package "
                 "has no compiled one",
                 interface_short_name(signature->id));
    else
        add_note(error, "a module's other names are private to it");
}

Symbol *resolve_qualified(Scope *scope, const QualifiedName *name)
{
    Identifier qualifier = name->qualifier;
    Import *import = find_import(scope, qualifier.name);
    if (!import) {
        /* An interface of the module that could not be read may have imported it. */
        if (!scope->imports->is_incomplete)
            report_not_imported(scope, qualifier);
        return NULL;
    }
    import->is_used = true;
    if (import->also_id) {
        Diagnostic *error =
            error_at(scope, qualifier.span,
                     "this module's interfaces call both `%s` and `%s` by the name `%s`",
                     import->id->text, import->also_id->text, qualifier.name->text);
        add_help(error, "import the one that you mean under another name, with `as`");
        return NULL;
    }
    const Signature *signature = import_signature(scope, import, qualifier.span);
    if (!signature)
        return NULL;
    index_entity(
        scope, qualifier.span,
        (Entity){
            ENTITY_INTERFACE, qualifier.name, {signature->id, .doc = signature->doc}, NULL, NULL},
        false);
    index_selection(scope, name->name.span, NULL, NULL, signature);

    const Item *item = signature_item(signature, name->name.name);
    if (!item) {
        if (name->name.name->length)
            report_no_item(scope, signature, name->name);
        return NULL;
    }
    Symbol *definition =
        scope->imports == &scope->checker->imports ? own_definition(scope->checker, item) : NULL;
    return definition ? definition : item_symbol(scope->checker, item);
}
