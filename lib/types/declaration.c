/* An interface's items as a person would declare them. */
#include "lib/types/declaration.h"

void item_print(TypeStore *store, const Item *item, const TypeStyle *style, Buffer *out)
{
    switch (item->kind) {
    case ITEM_TYPE:
        buffer_put(out, "type ");
        type_def_print(store, item->def, style, out);
        break;
    case ITEM_CONSTANT:
        buffer_printf(out, "const %s: ", item->name->text);
        type_print(store, item->type, style, out);
        break;
    case ITEM_ROUTINE:
        buffer_printf(out, "%s%s %s", item->reusable ? "reusable " : "",
                      item->type->routine.result ? "function" : "procedure", item->name->text);
        header_print(store, item->type, style, out);
        break;
    }
}

const char *item_text(TypeStore *store, const Item *item, size_t limit)
{
    Buffer text = {0};
    item_print(store, item, &(TypeStyle){.home = item->origin.interface, .limit = limit}, &text);
    return buffer_finish(&text, store->arena).data;
}

const char *item_name_text(NameTable *names, ItemName item, const Name *home)
{
    bool is_foreign = home && interface_package(names, item.interface) != home;
    const char *interface =
        is_foreign ? item.interface->text : interface_short_name(item.interface);
    return item.name ? arena_printf(names->arena, "%s::%s", interface, item.name->text) : interface;
}
