/* Signatures: what an interface declares, with its names resolved and its types checked. */
#ifndef TOIL_TYPES_SIGNATURE_H
#define TOIL_TYPES_SIGNATURE_H

#include "lib/types/type.h"

/* Equal fingerprints mean equal things. Unequal ones decide nothing. */
typedef struct {
    uint8_t bytes[16];
} Fingerprint;

typedef struct {
    const Name *interface; /* an id */
    const Name *name;
} ItemName;

typedef VECTOR(ItemName) ItemNames;

/* The body of a `reusable` routine. */
typedef struct {
    Bytes text;              /* the whole declaration, from `reusable` on */
    Position position;       /* where that text starts in the interface */
    Fingerprint fingerprint; /* ignores layout, comments and the names of parameters and locals */
    ItemNames mentions;      /* the items that the body names, in any order */
} Reusable;

typedef enum { ITEM_TYPE, ITEM_CONSTANT, ITEM_ROUTINE } ItemKind;

typedef struct {
    ItemKind kind; /* the last two differ only in how they are shown */
    const Name *name;
    Origin origin;            /* says which interface it is in */
    TypeDef *def;             /* ITEM_TYPE */
    const Type *type;         /* the others */
    const Reusable *reusable; /* or NULL */
    Fingerprint fingerprint;  /* set when it is read from a file */
} Item;

typedef VECTOR(const Item *) Items;

typedef struct {
    const Name *id;
    const Name *alias; /* the qualifier that the interface uses for it */
} SignatureImport;

typedef struct {
    const Name *id;
    const char *doc;
    bool loom; /* it was checked under LOOM's rules */
    VECTOR(SignatureImport) imports;
    Items items; /* as written */
    Map by_name;
} Signature;

static inline const Item *signature_item(const Signature *signature, const Name *name)
{
    return map_get(&signature->by_name, name);
}

#endif
