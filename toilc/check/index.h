/* What the checker learnt about each name in a unit, for editors. */
#ifndef TOIL_CHECK_INDEX_H
#define TOIL_CHECK_INDEX_H

#include "lib/types/signature.h"

typedef enum {
    ENTITY_INTERFACE,
    ENTITY_TYPE,
    ENTITY_TYPE_PARAMETER,
    ENTITY_CONSTANT,
    ENTITY_VARIABLE,
    ENTITY_PARAMETER,
    ENTITY_ROUTINE,
    ENTITY_CLASS,
    ENTITY_METHOD,
    ENTITY_INSTANCE_VARIABLE,
    ENTITY_BUILTIN,
} EntityKind;

/* Something that a name stands for. Two are the same if their origins are the same place. */
typedef struct {
    EntityKind kind;
    const Name *name;
    Origin origin;    /* of an interface: its id alone; of a built-in: its documentation alone */
    const Type *type; /* of a value, or a type parameter's variable; may be NULL */
    TypeDef *def;     /* of a declared type */
} Entity;

typedef VECTOR(Entity) Entities;

typedef struct {
    Span span;
    Entity entity;
    bool is_declaration;
    const Item *implements; /* for a module's definition of an item of its interface */
} Occurrence;

typedef VECTOR(Occurrence) Occurrences;

typedef struct {
    TypeStore *types;
    Occurrences occurrences; /* in the order of the text */
    struct IndexPlaces *places;
} UnitIndex;

/* The occurrences that start within a span. */
Occurrences index_within(const UnitIndex *index, Span span);

/* What could be written at an offset in the unit's source: after `.` the receiver's members, after
 * `::` the interface's items, and elsewhere the names in scope. */
Entities index_candidates(const UnitIndex *index, uint32_t offset);

#endif
