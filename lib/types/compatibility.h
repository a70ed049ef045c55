/* The compatibility rule: whether what was written against one version of an item is safe with
 * another. The linker, `toil compat`, `upgrade` and `publish` all decide by this one function. */
#ifndef TOIL_TYPES_COMPATIBILITY_H
#define TOIL_TYPES_COMPATIBILITY_H

#include "lib/types/relation.h"
#include "lib/types/signature.h"

typedef enum { VERDICT_PATCH, VERDICT_MINOR, VERDICT_MAJOR } Verdict;

typedef enum {
    CHANGE_NONE,

    /* Minor */
    CHANGE_ADDED,
    CHANGE_SUBTYPE,           /* a value's type is a subtype of what it was */
    CHANGE_REVEALS_MORE,      /* an abstract type has a bound, or a narrower one */
    CHANGE_NOW_MANIFEST,      /* an abstract type is revealed in full */
    CHANGE_LOOSER_PARAMETERS, /* of a type */
    CHANGE_NOW_REUSABLE,

    /* Major */
    CHANGE_REMOVED,
    CHANGE_OTHER_KIND, /* a type has become a value, or a value a type */
    CHANGE_ARITY,
    CHANGE_TIGHTER_PARAMETER, /* the type's parameter at `index` */
    CHANGE_DEFINITION,        /* a manifest type is not what it was */
    CHANGE_NOW_ABSTRACT,
    CHANGE_REVEALS_LESS, /* a partial type does not match its old bound */
    CHANGE_NOT_SUBTYPE,
    CHANGE_NOT_REUSABLE,
    CHANGE_BODY,          /* of a reusable routine */
    CHANGE_REUSABLE_TYPE, /* callers are safe, but not those who reuse the body */
    CHANGE_UNDECIDED,     /* the comparison reached its limit */
} ChangeKind;

typedef struct {
    ChangeKind kind;
    /* With the new on the left. For a major change, the comparison that failed, if there was one;
     * for a minor one, why the two are not equal. */
    const Mismatch *mismatch;
    uint32_t index;
    Types variables; /* what stood for a type's old parameters */
} ItemChange;

typedef enum {
    FOR_ANY_CLIENT,
    FOR_CALLER, /* one that does not reuse the item's body */
} Clientele;

/* Either item may be NULL. The old one is detached: wherever it names an abstract type, that is the
 * type which has the name in the new item's world. */
ItemChange compare_items(TypeStore *store, const Item *old, const Item *new, Clientele clientele);

Verdict change_verdict(ChangeKind kind);
const char *verdict_name(Verdict verdict);

/* What happened, to follow the item's name: "no longer matches its old bound". */
const char *change_summary(ChangeKind kind);

/* The members and steps that decided a major change, as the notes of a diagnostic. Where two
 * versions of a type meet, `prefix`, such as "old ", marks the detached one. */
Strings change_explain(TypeStore *store, const ItemChange *change, const char *prefix);

/* The detached one, if these are two versions of one named type; otherwise NULL. */
TypeDef *detached_version(const Type *left, const Type *right);

/* The members of `from` that `to` lacks, if both are, or are bounded by, object or class types. */
Names members_lost(TypeStore *store, const Type *from, const Type *to);

#endif
