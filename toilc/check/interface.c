/* From a checked interface to its signature. */
#include "toilc/check/checker.h"

static const Item *make_item(Checker *checker, const Symbol *symbol)
{
    const Decl *decl = symbol->decl;
    Item *item = NEW(checker->arena, Item);
    *item = (Item){.kind = decl->kind == DECL_TYPE      ? ITEM_TYPE
                           : decl->kind == DECL_ROUTINE ? ITEM_ROUTINE
                                                        : ITEM_CONSTANT,
                   .name = symbol->entity.name,
                   .origin = symbol->entity.origin,
                   .def = symbol->entity.def,
                   .type = symbol->entity.type};
    if (decl->is_reusable)
        item->reusable = keep_reusable(checker, decl);
    return item;
}

const Signature *make_signature(Checker *checker)
{
    Arena *arena = checker->arena;
    Signature *signature = NEW(arena, Signature);
    signature->id = checker->interface;
    signature->doc = checker->unit->doc;
    signature->loom = checker->options->loom;
    EACH (import, checker->imports.list)
        PUSH(arena, &signature->imports, (SignatureImport){(*import)->id, (*import)->alias});
    EACH (symbol, checker->top->symbols) {
        const Item *item = make_item(checker, *symbol);
        PUSH(arena, &signature->items, item);
        map_put(arena, &signature->by_name, item->name, item);
    }
    return signature;
}
