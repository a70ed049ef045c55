/* A client program in the writing: one procedure, never called, whose parameters stand for whatever
 * values and types its one statement needs. All types here are the old release's own. */
#ifndef TOIL_PKG_COMPAT_DRAFT_H
#define TOIL_PKG_COMPAT_DRAFT_H

#include "lib/compat/release.h"

/* Which interfaces the program may import, besides the exported and the standard ones. */
typedef enum { REACH_EXPORTS, REACH_DEPENDENCIES, REACH_EVERYTHING } Reach;

/* Start one with its first three fields. */
typedef struct {
    Arena *arena;
    const Comparison *comparison;
    Reach reach;

    VECTOR(SignatureImport) imports;
    VECTOR(TypeDef *) copies;
    Map local_names; /* from an interface's id, or a TypeDef, to what the program calls it */
    Map taken;
    Strings parameters;
    bool is_approximate;
} Draft;

bool draft_may_import(const Draft *draft, const Name *id);

/* `Sets::newSet`, which it imports. With no name, it only imports the interface. */
const char *draft_item(Draft *draft, ItemName item);

/* A type as the old release had it, whatever the new one says: the program gets its own copy of
 * each manifest type that has changed. A partial type that it cannot name becomes its bound's hash.
 */
const char *draft_type(Draft *draft, const Type *type);
/* The same, for what follows a routine's name. */
const char *draft_header(Draft *draft, const Type *routine);
/* Whether draft_type would be exact. */
bool draft_can_write(const Draft *draft, const Type *type);

/* These add a parameter to the procedure, and return it. A bound has been opened. */
const char *draft_value(Draft *draft, const char *name, const char *type);
const Type *draft_type_parameter(Draft *draft, Parameter parameter);

/* `local` is a declaration for the procedure, and either it or `statement` may be NULL. */
const char *draft_finish(Draft *draft, const char *program, const char *local,
                         const char *statement);

#endif
