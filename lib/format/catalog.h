/* The signatures that one compilation or link can see, read as they are needed.
 *
 * A signature file holds a copy of every manifest type that it mentions, but names other
 * interfaces' abstract types. The catalog keeps one TypeDef for each such name, pending until it is
 * forced, and then whatever its own interface now says: that is how an old abstract type is read as
 * the new type of its name. */
#ifndef TOIL_FORMAT_CATALOG_H
#define TOIL_FORMAT_CATALOG_H

#include "lib/base/diagnostic.h"
#include "lib/types/signature.h"

typedef struct {
    const char *path; /* for messages */
    Bytes contents;
    int error; /* the errno of a file that is there but cannot be read; otherwise 0 */
} SignatureFile;

/* Where signatures come from: folders, a build in memory, a registry. */
typedef struct {
    /* Whether there is a signature for `package`.`name`. Its file lives in `arena` or longer. */
    bool (*find)(void *context, Arena *arena, const char *package, const char *name,
                 SignatureFile *file);
    void *context;
} SignatureFinder;

/* Looks in each folder for `package/Name.tsig` and then for a `Name.tsig` of that package, and last
 * in the standard library. */
SignatureFinder finder_for_folders(Arena *arena, Strings folders);

typedef struct Catalog Catalog;

/* Unreadable files, and forced types that cannot be found, are reported to `diagnostics`, once. */
Catalog *catalog_new(TypeStore *store, SignatureFinder finder, Diagnostics *diagnostics);

TypeStore *catalog_store(const Catalog *catalog);

typedef enum {
    CATALOG_FOUND,
    CATALOG_MISSING /* not reported */,
    CATALOG_UNREADABLE
} CatalogStatus;

CatalogStatus catalog_load(Catalog *catalog, const Name *id, const Signature **signature);

/* The item that declares one of the catalog's own TypeDefs, once that is forced; NULL for any
 * other, such as a copy of a manifest type. */
const Item *catalog_item_of(Catalog *catalog, const TypeDef *def);

/* The paths of the files read so far, in that order. */
Strings catalog_paths(const Catalog *catalog);

/* Reads the signature that `source` has for `id` as an old version of what `world` holds. Its
 * items' own TypeDefs are private, but wherever a type names an abstract type, even one of the same
 * interface, that is the one in `world`. The two catalogs share a store, and may be the same. */
CatalogStatus catalog_load_detached(Catalog *world, Catalog *source, const Name *id,
                                    const Signature **signature);

/* Whether there is a signature for `id`. This checks the file, but decodes no types. */
CatalogStatus catalog_status(Catalog *catalog, const Name *id);

/* Where the signature for `id` was found, or NULL if it was not. */
const char *catalog_path_of(Catalog *catalog, const Name *id);

/* The id of the interface in a `.tsig` file, or NULL after reporting what is wrong with it. */
const Name *signature_file_id(NameTable *names, SignatureFile file, Diagnostics *diagnostics);

/* The contents of a `.tsig` file. It forces no other interface's abstract type. */
Bytes signature_encode(TypeStore *store, const Signature *signature);

#endif
