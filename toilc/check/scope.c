/* Scopes: declaring names and looking them up. */
#include "toilc/check/checker.h"

Scope *inner_scope(Scope *outer)
{
    Scope *scope = arena_copy(outer->arena, outer, sizeof *outer);
    scope->outer = outer;
    scope->by_name = (Map){0};
    scope->symbols = (Symbols){0};
    scope->members = NULL;
    scope->signature = NULL;
    return scope;
}

Origin origin_at(const Scope *scope, Span span, const char *doc)
{
    Origin origin = {.interface = scope->checker->interface, .span = span, .doc = doc};
    if (scope->checker->index && span.source)
        origin.position = source_position(span.source, span.start);
    return origin;
}

Symbol *new_symbol(Scope *scope, SymbolKind kind, EntityKind entity, Identifier name,
                   const char *doc)
{
    Symbol *symbol = NEW(scope->arena, Symbol);
    symbol->kind = kind;
    symbol->entity = (Entity){entity, name.name, origin_at(scope, name.span, doc), NULL, NULL};
    symbol->scope = scope;
    symbol->is_top_level = scope == scope->checker->top;
    index_symbol(scope, name.span, symbol, true);
    return symbol;
}

void declare(Scope *scope, Symbol *symbol)
{
    const Entity *entity = &symbol->entity;
    const Symbol *earlier = map_get(&scope->by_name, entity->name);
    if (earlier) {
        report_duplicate(scope, (Identifier){entity->name, entity->origin.span},
                         &earlier->entity.origin);
        return;
    }
    map_put(scope->arena, &scope->by_name, entity->name, symbol);
    PUSH(scope->arena, &scope->symbols, symbol);
}

static Variable *new_named_local(Scope *scope, const Name *name, const Type *type)
{
    Variable *variable = NEW(scope->arena, Variable);
    *variable = (Variable){.name = name, .type = type, .owner = scope->function};
    return variable;
}

Variable *new_local(Scope *scope, const char *name, const Type *type)
{
    return new_named_local(scope, name_of(scope->types->names, name), type);
}

Symbol *declare_variable(Scope *scope, EntityKind entity, Identifier name, const Type *type)
{
    Symbol *symbol = new_symbol(scope, SYMBOL_VARIABLE, entity, name, NULL);
    symbol->entity.type = type;
    symbol->variable = new_named_local(scope, name.name, type);
    if (symbol->is_top_level)
        symbol->variable->owner = NULL;
    declare(scope, symbol);
    return symbol;
}

bool is_type_symbol(const Symbol *symbol)
{
    return symbol->kind == SYMBOL_TYPE || symbol->kind == SYMBOL_TYPE_DEF ||
           symbol->kind == SYMBOL_ARRAY;
}

static bool names_part_of(const Scope *scope, const ClassInfo *class, const Name *name)
{
    return class_member(class, name) || is_clone_name(scope, name) ||
           parent_named(class, name) != IR_NONE;
}

Found look_up(Scope *scope, Identifier name, bool as_type)
{
    bool skips_values = as_type && scope->is_header;
    Found found = {0};
    for (; scope; scope = scope->outer) {
        Symbol *symbol = map_get(&scope->by_name, name.name);
        if (symbol && symbol->visible_from <= name.span.start &&
            !(skips_values && symbol->entity.kind == ENTITY_PARAMETER))
            return (Found){.symbol = symbol};

        const Item *item = scope->signature ? signature_item(scope->signature, name.name) : NULL;
        if (item)
            return (Found){.symbol = item_symbol(scope->checker, item)};

        if (scope->members && !skips_values) {
            if (names_part_of(scope, scope->members->written_in, name.name))
                return (Found){.self = scope->members};
            found.is_uncertain |= scope->members->written_in->has_bad_parent;
        }
    }
    return found;
}

Found resolve_name(Scope *scope, const QualifiedName *name, bool as_type)
{
    Found found = {0};
    if (name->qualifier.name) {
        found.symbol = resolve_qualified(scope, name);
    } else {
        found = look_up(scope, name->name, as_type);
        if (!found.symbol && !found.self && !found.is_uncertain)
            report_unknown_name(scope, name->name, as_type);
    }
    if (!found.symbol)
        return found;
    if (found.symbol->item)
        assume(scope->checker, found.symbol->item, false);
    index_symbol(scope, name->name.span, found.symbol, false);
    return check_reusable_name(scope, found.symbol, name->name.span) ? found : (Found){0};
}

void defer(Scope *scope, void (*run)(void *data), void *data)
{
    PUSH(scope->arena, &scope->checker->jobs, (Job){run, data});
}

/* Runs the jobs from `first` on, and those that they add. */
void run_jobs(Checker *checker, uint32_t first)
{
    for (uint32_t i = first; i < checker->jobs.count && !checker->has_stopped; i++)
        checker->jobs.items[i].run(checker->jobs.items[i].data);
    checker->jobs.count = first;
}
