/* An interface's items as a person would declare them. */
#ifndef TOIL_TYPES_DECLARATION_H
#define TOIL_TYPES_DECLARATION_H

#include "lib/types/print.h"
#include "lib/types/signature.h"

/* `type T <# ...`, `const c: ...` or a routine's header, without documentation or a body. */
void item_print(TypeStore *store, const Item *item, const TypeStyle *style, Buffer *out);

/* On one line of about `limit` characters at most, as its own interface would have it. */
const char *item_text(TypeStore *store, const Item *item, size_t limit);

/* `Sets::newSet`, or `geo.Sets::newSet` if `home` is not NULL and is another package. */
const char *item_name_text(NameTable *names, ItemName item, const Name *home);

#endif
