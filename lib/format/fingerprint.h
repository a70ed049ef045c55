/* Fingerprints of types and items.
 *
 * A type's covers its shape and every manifest type that it reaches, and only the names of abstract
 * ones. It ignores documentation, positions, the order of members and the names of parameters. The
 * cost is linear in the graph of types, however much of it the items share. */
#ifndef TOIL_FORMAT_FINGERPRINT_H
#define TOIL_FORMAT_FINGERPRINT_H

#include "lib/types/signature.h"

typedef struct Fingerprinter Fingerprinter;

Fingerprinter *fingerprinter_new(Arena *arena);

Fingerprint fingerprint_item(Fingerprinter *fingerprinter, const Item *item);
/* Of a manifest type. Copies of one definition have the same. */
Fingerprint fingerprint_def(Fingerprinter *fingerprinter, const TypeDef *def);

/* Of a reusable body's exact text and place, on which the line numbers in code depend. */
Fingerprint fingerprint_placement(const Reusable *reusable);

/* By interface and then name, either of which may be NULL; for qsort. */
int item_name_compare(const void *left, const void *right);

/* Sorted by interface and name, without repeats. */
ItemNames item_names_sorted(Arena *arena, ItemNames names);

#endif
