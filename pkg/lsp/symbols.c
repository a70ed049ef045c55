/* A document's outline. It needs only the parser, so it is there whatever the checker thinks. */
#include "pkg/lsp/features.h"
#include "toilc/syntax/parser.h"

/* The protocol's SymbolKind. */
typedef enum {
    SYMBOL_CLASS = 5,
    SYMBOL_METHOD = 6,
    SYMBOL_FIELD = 8,
    SYMBOL_TYPE = 11,
    SYMBOL_FUNCTION = 12,
    SYMBOL_VARIABLE = 13,
    SYMBOL_CONSTANT = 14,
} SymbolKind;

static json_t *declarations_json(Decls decls, bool are_members);

static json_t *symbol_json(Identifier name, SymbolKind kind, Span span, json_t *children)
{
    if (span.end < name.span.end) /* clients insist that the whole holds the name */
        span.end = name.span.end;
    return json_pack("{so,si,so,so,so*}", "name", text_json(name.name->text), "kind", kind, "range",
                     range_json(span), "selectionRange", range_json(name.span), "children",
                     children);
}

static json_t *type_members_json(const TypeExpr *type)
{
    if (!type || (type->kind != TYPE_EXPR_OBJECT && type->kind != TYPE_EXPR_CLASS))
        return NULL;
    json_t *symbols = json_array();
    EACH (member, type->object.members) {
        Span span = {type->span.source, member->name.span.start, member->type->span.end};
        SymbolKind kind = member->role == ROLE_VARIABLE ? SYMBOL_FIELD : SYMBOL_METHOD;
        json_array_append_new(symbols, symbol_json(member->name, kind, span, NULL));
    }
    return symbols;
}

static json_t *declaration_json(const Decl *decl, bool is_member)
{
    const ClassBody *class = class_body_of(decl);
    json_t *children = class ? declarations_json(class->members, true) : NULL;
    SymbolKind kind = SYMBOL_CLASS;
    switch (decl->kind) {
    case DECL_TYPE:
        kind = SYMBOL_TYPE;
        children = type_members_json(decl->type.body);
        break;
    case DECL_CONSTANT:
        kind = class && decl->binding.value->kind == EXPR_CLASS ? SYMBOL_CLASS : SYMBOL_CONSTANT;
        break;
    case DECL_VARIABLE:
        kind = is_member ? SYMBOL_FIELD : SYMBOL_VARIABLE;
        break;
    case DECL_ROUTINE:
        kind = is_member ? SYMBOL_METHOD : SYMBOL_FUNCTION;
        if (decl->routine->body == BODY_BLOCK && decl->routine->block.decls.count)
            children = declarations_json(decl->routine->block.decls, false);
        break;
    case DECL_CLASS:
        break;
    }
    return symbol_json(decl->name, kind, decl->span, children);
}

static json_t *declarations_json(Decls decls, bool are_members)
{
    json_t *symbols = json_array();
    EACH (decl, decls)
        json_array_append_new(symbols, declaration_json(*decl, are_members));
    return symbols;
}

json_t *answer_symbols(const Request *request)
{
    Arena *arena = request->setting.arena;
    const Unit *unit =
        parse_unit(&(NameTable){.arena = arena}, request->source, &(Diagnostics){.arena = arena});
    return declarations_json(unit->decls, false);
}
