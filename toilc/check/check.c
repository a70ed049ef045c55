/* Checking a unit, from its imports to its warnings. */
#include "toilc/check/checker.h"

#include "lib/base/file.h"

static const Name *unit_name(const Checker *checker)
{
    Identifiers names = checker->unit->names;
    return names.count ? names.items[0].name : name_of(checker->types->names, "");
}

static void open_top_scope(Checker *checker)
{
    const Unit *unit = checker->unit;
    if (unit->kind == UNIT_INTERFACE) {
        checker->interface =
            interface_id(checker->types->names, checker->package, unit_name(checker));
        map_put(checker->arena, &checker->types->qualifiers, checker->interface,
                name_of(checker->types->names, ""));
    }
    /* A signature needs the positions that come with an index. */
    if (checker->options->index || checker->interface)
        checker->index = index_new(checker);

    checker->predeclared = predeclared_scope(checker);
    Scope *top = checker->top = inner_scope(checker->predeclared);
    top->imports = &checker->imports;
    top->function = new_function(top, unit_name(checker), unit->span);
    top->loom = checker->options->loom;
    if (checker->interface && unit->names.count)
        index_entity(top, unit->names.items[0].span,
                     (Entity){ENTITY_INTERFACE, unit_name(checker),
                              .origin = {checker->interface, .doc = unit->doc}},
                     true);
}

static void warn_of_unused(Checker *checker)
{
    EACH (entry, checker->imports.list) {
        const Import *import = *entry;
        if (!import->is_used)
            report_warning(checker->diagnostics, import->span, "the import `%s` is never used",
                           import->alias->text);
    }
    EACH (entry, checker->locals) {
        const Entity *local = &(*entry)->entity;
        if ((*entry)->is_used || local->name->text[0] == '_')
            continue;
        Diagnostic *warning = report_warning(checker->diagnostics, local->origin.span,
                                             "`%s` is never used", local->name->text);
        add_help(warning, "remove it, or start its name with `_` to say that this is meant");
    }
}

static void check_contents(Checker *checker, TypedUnit *code)
{
    const Unit *unit = checker->unit;
    Scope *top = checker->top;
    if (unit->kind == UNIT_MODULE)
        open_own_interfaces(checker);
    check_imports(top, unit);

    Symbols symbols = declare_list(top, unit->decls);
    begin_types(checker);
    join_interfaces(checker, &symbols);
    resolve_type_defs(top, symbols);
    end_types(checker);

    code->entry = top->function;
    Node *body = code->entry->body = new_node(top, NODE_BLOCK, unit->span, NULL);
    add_child(top, body, check_values(top, symbols, unit->span));
    add_child(top, body, check_block(top, &unit->body));
    run_jobs(checker, 0);
    check_conformance(checker, code);
}

CheckedUnit check_unit(TypeStore *types, Catalog *catalog, const Unit *unit,
                       const CompileOptions *options, Diagnostics *diagnostics)
{
    Checker *checker = NEW(types->arena, Checker);
    *checker = (Checker){
        types->arena,
        types,
        catalog,
        diagnostics,
        options,
        unit,
        .package = name_of(types->names, options->package ? options->package : DEFAULT_PACKAGE)};
    uint32_t errors_before = diagnostics->error_count;
    checker->last_error = errors_before + ERROR_LIMIT;
    type_store_renew_budget(types, unit->span.source->length);
    open_top_scope(checker);
    CheckedUnit checked = {.index = checker->index, .checker = checker};
    check_contents(checker, &checked.code);
    /* Later passes look into types too, and must not find the budget nearly spent. */
    if (!must_stop(checker->top, unit->header_span))
        type_store_renew_budget(types, unit->span.source->length);
    index_finish(checker);

    if (diagnostics->error_count > errors_before || unit->is_damaged)
        return checked;
    /* An error node stands for what was reported. Code must never be made from one. */
    if (checker->first_error) {
        report_error(diagnostics, checker->first_error->span,
                     "internal error: this was refused without a reason");
        return checked;
    }
    warn_of_unused(checker);
    if (checker->interface)
        checked.signature = make_signature(checker);
    return checked;
}

CompiledUnit finish_unit(const CheckedUnit *checked, const IrUnit *code)
{
    Checker *checker = checked->checker;
    conceal_definitions(checker);
    EACH (def, checker->types->forced) {
        const Item *item = catalog_item_of(checker->catalog, *def);
        if (item && (*def)->kind != DEF_MANIFEST)
            assume(checker, item, false);
    }
    CompiledUnit unit = {
        .package = checker->package,
        .name = unit_name(checker),
        .file = name_of(checker->types->names, path_base(checker->unit->span.source->path)),
        .is_program = checker->unit->kind == UNIT_PROGRAM,
        .assumptions = checker->assumptions,
        .code = code,
    };
    Map seen = {0};
    EACH (import, checker->imports.list)
        if (!(*import)->is_own && map_add(checker->arena, &seen, (*import)->id))
            PUSH(checker->arena, &unit.imports, (*import)->id);
    EACH (signature, checker->provides)
        PUSH(checker->arena, &unit.provides, *signature);
    return unit;
}
