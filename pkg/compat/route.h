/* Routes: how a client gets from an exported item to a part of its type, by sends and calls. */
#ifndef TOIL_PKG_COMPAT_ROUTE_H
#define TOIL_PKG_COMPAT_ROUTE_H

#include "pkg/compat/draft.h"

typedef enum {
    STEP_ITEM, /* the item, or, if it is a type, a value of it */
    STEP_SEND,
    STEP_CALL,
    STEP_NEW,
    STEP_ELEMENT,
    /* These are statements, so nothing follows them. */
    STEP_OVERRIDE,
    STEP_SUBCLASS, /* that declares a method */
} StepKind;

typedef struct Route {
    const struct Route *before; /* NULL for STEP_ITEM */
    StepKind kind;
    const Name *member;
    const Item *item; /* one of the old release's own */
    uint32_t length;
} Route;

const Route *route_from(Arena *arena, const Item *item);
const Route *route_then(Arena *arena, const Route *before, StepKind kind, const Name *member);

/* Goes on from `start`, whose type a comparison began with, to where that comparison failed. */
const Route *route_to_mismatch(TypeStore *store, const Route *start, const Mismatch *mismatch);

/* The shortest routes to values of abstract types. Start one as `(Atlas){.comparison = ...}`. */
typedef struct {
    const Comparison *comparison;
    bool is_drawn;
    Map routes; /* by TypeDef */
} Atlas;

/* NULL if clients cannot get a value of this type of the old release. */
const Route *atlas_route(Atlas *atlas, const TypeDef *def);

typedef struct {
    const char *text; /* NULL if the route cannot be taken */
    const Type *type; /* NULL if the text is a statement */
} Phrase;

Phrase route_write(Draft *draft, Atlas *atlas, const Route *route);

/* A type item by its name, applied to new parameters of the draft. */
Phrase write_type_item(Draft *draft, const Item *item);

#endif
