/* The inside of a catalog, for the rest of lib/format. */
#ifndef TOIL_FORMAT_SHELF_H
#define TOIL_FORMAT_SHELF_H

#include "lib/format/catalog.h"
#include "lib/format/signature_file.h"

/* All that a catalog knows of one interface. */
typedef struct {
    Catalog *catalog;
    const Name *id;
    bool was_sought;
    CatalogStatus status;
    Container container; /* a signature file, or an object file that provides the interface */
    uint32_t section;    /* where the contents are in that */
    SignatureIndex index;
    const Signature *signature; /* once it is loaded */
    Map types;                  /* from a name to its CatalogType */
} Shelf;

/* The catalog's own TypeDefs have one of these as their context. */
typedef struct CatalogType {
    TypeDef def;
    Shelf *shelf;
    bool is_referred_to; /* a loaded signature names it as an abstract type */
    struct CatalogType *other_arity;
} CatalogType;

struct Catalog {
    TypeStore *store;
    SignatureFinder finder;
    Diagnostics *diagnostics;
    Map shelves;
    Strings paths;
};

/* Finds and opens an interface's signature, as far as its index. */
Shelf *catalog_open(Catalog *catalog, const Name *id);

/* Makes a section of an object file stand for an interface's signature. */
void catalog_supply(Catalog *catalog, const Container *container, uint32_t section,
                    const SignatureIndex *index);

/* For reading items that are old versions of the catalog's. */
TableScope catalog_detached_scope(Catalog *catalog);

/* NULL if `def` is not one of a catalog's own. */
const CatalogType *catalog_type_of(const TypeDef *def);

#endif
