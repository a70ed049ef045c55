/* Checking an object against the signatures that are there now. */
#ifndef TOIL_LINK_CONFORMANCE_H
#define TOIL_LINK_CONFORMANCE_H

#include "lib/format/object.h"
#include "lib/types/compatibility.h"

/* Something that an object relies on, and that does not hold. */
typedef struct {
    const Object *object;
    ItemName item;       /* its name is NULL if an imported interface has no signature */
    const Item *assumed; /* NULL along with that name */
    const Item *current; /* NULL if it is gone */
    ItemChange change;
} Breach;

typedef VECTOR(Breach) Breaches;

/* Appends the assumptions that would break against the catalog's signatures, which shares the
 * object's name table. Returns false only if a file is unreadable, which the catalog reports. */
bool find_breaches(const Object *object, Catalog *catalog, Breaches *breaches);

/* Names the client, the item, what was assumed, what is there now, and where the code uses it. */
Diagnostic *report_breach(const Breach *breach, Catalog *catalog, Diagnostics *diagnostics);

/* Reports where a module gives less than the signatures of its interfaces promise. */
void check_provisions(const Object *module, Catalog *catalog, Diagnostics *diagnostics);

/* "the program `Main`" or "the module `Sets`". */
const char *object_title(Arena *arena, const Object *object);

#endif
