/* Declared types. Those of one list may refer to each other in any order. */
#include "toilc/check/checker.h"

static void resolve_def(void *context, TypeDef *def)
{
    const Symbol *symbol = context;
    const Decl *decl = symbol->decl;
    Checker *checker = symbol->scope->checker;
    type_graph_enter(checker->graph, def);

    OpenHeader header = resolve_header(symbol->scope, decl->type.parameters, NULL, NULL);
    Scope *scope = header.scope;
    scope->is_header = symbol->scope->is_header;
    const Type *body = decl->type.body ? resolve_type(scope, decl->type.body) : NULL;
    if (body && decl->type.kind == DEF_PARTIAL)
        body = require_bound(scope, decl->type.body->span, body, PARAMETER_MATCHING);

    def->parameters = close_parameters(&header);
    def->body = type_close(scope->types, body, header.variables);
    def->kind = decl->type.kind;
    type_graph_leave(checker->graph);
}

const Symbol *def_symbol(const TypeDef *def)
{
    return def->resolve == resolve_def ? def->context : NULL;
}

Symbol *declare_type(Scope *scope, const Decl *decl)
{
    Symbol *symbol = new_symbol(scope, SYMBOL_TYPE_DEF, ENTITY_TYPE, decl->name, decl->doc);
    TypeDef *def = NEW(scope->arena, TypeDef);
    *def = (TypeDef){.name = decl->name.name,
                     .origin = symbol->entity.origin,
                     .arity = decl->type.parameters.count,
                     .resolve = resolve_def,
                     .context = symbol};
    symbol->decl = decl;
    symbol->entity.def = def;
    declare(scope, symbol);
    return symbol;
}

/* Also one that was refused its name as a repeat, since an editor may yet ask about it. */
void resolve_type_defs(Scope *scope, Symbols symbols)
{
    Checker *checker = scope->checker;
    begin_types(checker);
    uint32_t count = 0;
    EACH (symbol, symbols) {
        TypeDef *def = (*symbol)->entity.def;
        if (!def || !def_symbol(def))
            continue;
        /* The search for cycles recurses along them. */
        if (++count > TYPE_LIST_LIMIT)
            stop_at(scope, def->origin.span, "the types of this list pass the limit of %d",
                    TYPE_LIST_LIMIT);
        if (!checker->graph)
            checker->graph = type_graph_new(scope);
        type_def_force(scope->types, def);
    }
    if (checker->graph)
        type_graph_check(checker->graph);
    checker->graph = NULL;
    end_types(checker);
}
