/* A module against its interfaces.
 *
 * Inside a module its abstract types are fully known, wherever they are mentioned. So while it is
 * checked, each of the interfaces' TypeDefs is made a name for the module's definition. */
#include "toilc/check/checker.h"

void open_own_interfaces(Checker *checker)
{
    Scope *top = checker->top;
    EACH (name, checker->unit->names) {
        const Signature *signature = load_interface(top, (Identifier){0}, *name, true);
        if (!signature) {
            checker->imports.is_incomplete = true;
        } else if (is_own_interface(checker, signature->id)) {
            error_at(top, name->span, "`%s` is listed twice", name->name->text);
        } else {
            PUSH(checker->arena, &checker->provides, signature);
            map_put(checker->arena, &checker->types->qualifiers, signature->id,
                    name_of(checker->types->names, ""));
            index_entity(top, name->span,
                         (Entity){ENTITY_INTERFACE,
                                  name->name,
                                  {signature->id, .doc = signature->doc},
                                  NULL,
                                  NULL},
                         false);
        }
    }
    EACH (signature, checker->provides)
        import_from_signature(top, *signature);
    EACH (signature, checker->provides)
        import_own(top, *signature);
}

static const char *interface_of(const Item *item)
{
    return interface_short_name(item->origin.interface);
}

/* Where to report a fault in what a name stands for: an interface's own item has no text here. */
static Span place_of(const Checker *checker, const Symbol *symbol)
{
    return symbol->item ? checker->unit->header_span : symbol->entity.origin.span;
}

static void adopt(Checker *checker, Symbol *symbol)
{
    map_put(checker->arena, &checker->top->by_name, symbol->entity.name, symbol);
    PUSH(checker->arena, &checker->top->symbols, symbol);
}

static void check_same_manifest(const Obligation *obligation)
{
    Scope *scope = obligation->scope;
    if (obligation->type && is_equal(scope->types, obligation->type, obligation->other))
        return;
    error_at(scope, obligation->span,
             "two of this module's interfaces give the name `%s` different meanings",
             obligation->name->text);
}

/* A TypeDef's parameters as variables, with their bounds. */
static Types open_parameters(Checker *checker, const TypeDef *def)
{
    Types variables = {NEW_ARRAY(checker->arena, const Type *, def->arity), def->arity, def->arity};
    for (uint32_t i = 0; i < def->arity; i++) {
        Parameter parameter = def->parameters.items[i];
        parameter.type = type_open(checker->types, parameter.type, variables.items);
        variables.items[i] = new_variable(checker->types, parameter);
    }
    return variables;
}

static void adopt_manifest(Checker *checker, const Item *item)
{
    const Symbol *earlier = map_get(&checker->top->by_name, item->name);
    if (!earlier) {
        adopt(checker, item_symbol(checker, item));
    } else if (!earlier->item) {
        Diagnostic *error = error_at(checker->top, earlier->entity.origin.span,
                                     "`%s` is already defined by the interface `%s`",
                                     item->name->text, interface_of(item));
        add_help(
            error,
            "a manifest type is in scope in its module, so leave this one out; to give the module "
            "more than clients see, reveal it with `<#`");
    } else {
        Obligation same = {check_same_manifest, checker->top, checker->unit->header_span,
                           .name = item->name};
        if (earlier->entity.def && earlier->entity.def->arity == item->def->arity) {
            Types variables = open_parameters(checker, item->def);
            same.type = named_type(checker->types, item->def, variables);
            same.other = named_type(checker->types, earlier->entity.def, variables);
        }
        require(same);
    }
}

static void adopt_reusable(Checker *checker, const Signature *signature, const Item *item,
                           Symbols *symbols)
{
    const Symbol *earlier = map_get(&checker->top->by_name, item->name);
    if (earlier) {
        error_at(checker->top, place_of(checker, earlier),
                 "`%s` is `reusable`, so it already has its body in the interface `%s`",
                 item->name->text, interface_of(item));
        return;
    }
    const Decl *decl = reusable_decl(checker->top, item, checker->unit->header_span);
    if (!decl)
        return;
    Symbol *symbol = declare_value(checker->top, decl);
    symbol->scope = interface_scope(checker, signature);
    symbol->item = item;
    PUSH(checker->arena, symbols, symbol);
}

static void report_missing_definition(Checker *checker, const Item *item)
{
    Buffer text = {0};
    TypeStyle style = {.limit = 100};
    if (item->kind == ITEM_TYPE) {
        buffer_put(&text, "type ");
        type_def_print(checker->types, item->def, &style, &text);
    } else if (item->kind == ITEM_ROUTINE && item->type->kind == TYPE_ROUTINE) {
        buffer_printf(&text, "%s %s", item->type->routine.result ? "function" : "procedure",
                      item->name->text);
        header_print(checker->types, item->type, &style, &text);
    } else {
        buffer_printf(&text, "const %s: ", item->name->text);
        type_print(checker->types, item->type, &style, &text);
    }
    Diagnostic *error = error_at(checker->top, checker->unit->header_span,
                                 "this module does not define `%s`", item->name->text);
    add_note(error, "the interface `%s` declares `%s`", interface_of(item), buffer_text(&text));
    buffer_free(&text);
}

/* The module's symbol for an item, or NULL after reporting that it has none of the right kind. */
static Symbol *find_definition(Checker *checker, const Item *item)
{
    Symbol *symbol = map_get(&checker->top->by_name, item->name);
    bool is_type = item->kind == ITEM_TYPE;
    if (!symbol) {
        if (!checker->unit->is_damaged)
            report_missing_definition(checker, item);
    } else if (is_type_symbol(symbol) != is_type) {
        error_at(checker->top, place_of(checker, symbol),
                 "`%s` is a %s here, but a %s in the interface `%s`", item->name->text,
                 is_type ? "value" : "type", is_type ? "type" : "value", interface_of(item));
    } else if (is_type && symbol->entity.def->arity != item->def->arity) {
        error_at(checker->top, place_of(checker, symbol),
                 "`%s` has %u parameter%s here, but %u in the interface `%s`", item->name->text,
                 symbol->entity.def->arity, plural(symbol->entity.def->arity), item->def->arity,
                 interface_of(item));
    } else if (symbol->entity.kind == ENTITY_VARIABLE) {
        error_at(checker->top, place_of(checker, symbol),
                 "`%s` is a `var`, which cannot implement the `const` of the interface `%s`",
                 item->name->text, interface_of(item));
    } else {
        return symbol;
    }
    return NULL;
}

static void reveal(Checker *checker, const Revelation *revelation)
{
    TypeDef *def = revelation->item->def;
    Types parameters = {0};
    for (uint32_t i = 0; i < def->arity; i++)
        PUSH(checker->arena, &parameters, bound_type(checker->types, 0, i));
    def->kind = DEF_MANIFEST;
    def->body = revelation->definition
                    ? named_type(checker->types, revelation->definition->entity.def, parameters)
                    : basic_type(TYPE_ERROR);
    if (!map_get(&checker->top->by_name, def->name))
        adopt(checker, item_symbol(checker, revelation->item));
}

void join_interfaces(Checker *checker, Symbols *symbols)
{
    EACH (signature, checker->provides) {
        EACH (item, (*signature)->items) {
            if ((*item)->reusable)
                adopt_reusable(checker, *signature, *item, symbols);
            else if ((*item)->def && (*item)->def->kind == DEF_MANIFEST)
                adopt_manifest(checker, *item);
        }
    }
    EACH (signature, checker->provides) {
        EACH (item, (*signature)->items) {
            const TypeDef *def = (*item)->def;
            if (def && def->kind != DEF_MANIFEST)
                PUSH(checker->arena, &checker->revelations,
                     (Revelation){*item, def->kind, def->body, find_definition(checker, *item)});
        }
    }
    EACH (revelation, checker->revelations)
        reveal(checker, revelation);
}

void conceal_definitions(Checker *checker)
{
    EACH (revelation, checker->revelations) {
        revelation->item->def->kind = revelation->kind;
        revelation->item->def->body = revelation->bound;
    }
    checker->types->expansions = (Map){0};
    checker->types->prover = NULL;
}

static void check_type_definition(Checker *checker, const Revelation *revelation)
{
    Scope *top = checker->top;
    const Item *item = revelation->item;
    TypeDef *def = revelation->definition->entity.def;
    Span span = place_of(checker, revelation->definition);
    Types variables = open_parameters(checker, item->def);
    for (uint32_t i = 0; i < def->parameters.count; i++) {
        Parameter parameter = def->parameters.items[i];
        parameter.type = type_open(checker->types, parameter.type, variables.items);
        const Mismatch *mismatch =
            type_satisfies(checker->types, variables.items[i], parameter, top->loom);
        if (mismatch) {
            explain(
                top,
                error_at(top, span,
                         "parameter %u of `%s` has a tighter bound here than in the interface `%s`",
                         i + 1, item->name->text, interface_of(item)),
                mismatch);
            return;
        }
    }
    if (revelation->kind != DEF_PARTIAL)
        return;
    const Type *bound = type_open(checker->types, revelation->bound, variables.items);
    const Mismatch *mismatch = type_compare(checker->types, matching(top),
                                            named_type(checker->types, def, variables), bound);
    if (!mismatch)
        return;
    Diagnostic *error = error_at(top, span, "`%s` does not match its bound in the interface `%s`",
                                 item->name->text, interface_of(item));
    add_note(error, "the bound is `%s`", show(top, bound));
    explain(top, error, mismatch);
}

static void check_value_definition(Checker *checker, const Item *item, TypedUnit *unit)
{
    Scope *top = checker->top;
    Symbol *symbol = find_definition(checker, item);
    if (!symbol)
        return;
    Span span = place_of(checker, symbol);
    const Type *type = symbol_type(symbol, span);
    const Mismatch *mismatch = type_compare(checker->types, subtyping(top), type, item->type);
    if (mismatch)
        explain(top,
                error_at(top, span, "`%s` is `%s` here, but the interface `%s` declares it as `%s`",
                         item->name->text, show(top, type), interface_of(item),
                         show(top, item->type)),
                mismatch);
    bool is_routine = symbol->kind == SYMBOL_ROUTINE;
    PUSH(
        checker->arena, &unit->exports,
        (Export){item, is_routine ? symbol->function : NULL, is_routine ? NULL : symbol->variable});
}

void check_conformance(Checker *checker, TypedUnit *unit)
{
    EACH (revelation, checker->revelations)
        if (revelation->definition)
            check_type_definition(checker, revelation);
    EACH (signature, checker->provides)
        EACH (item, (*signature)->items)
            if ((*item)->kind != ITEM_TYPE)
                check_value_definition(checker, *item, unit);
}
