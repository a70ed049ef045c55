/* Object files: a unit's code, what it assumed of other interfaces, and what it provides. */
#ifndef TOIL_FORMAT_OBJECT_H
#define TOIL_FORMAT_OBJECT_H

#include "lib/format/catalog.h"
#include "lib/ir/ir.h"

typedef struct {
    const Item *item; /* one that the catalog loaded */
    bool is_reused;   /* the unit compiled the item's `reusable` body into itself */
} Assumption;

typedef VECTOR(Assumption) Assumptions;

/* What the compiler knows of a module or program. */
typedef struct {
    const Name *package;
    const Name *name; /* a program's, or a module's first interface's */
    const Name *file; /* with no folder */
    bool is_program;
    Names imports;                      /* ids, in the order in which they are initialised */
    VECTOR(const Signature *) provides; /* empty for a program */
    /* The items that it named, and the abstract types that it looked into. */
    Assumptions assumptions;
    const IrUnit *code;
} CompiledUnit;

/* The contents of a `.tobj` file. It forces no other interface's abstract type. */
Bytes object_encode(TypeStore *store, const CompiledUnit *unit);

/* An object file, opened as far as a link needs when every fingerprint agrees. */
typedef struct {
    const char *path;
    Fingerprint digest; /* of the whole file */
    const Name *package, *name, *file;
    bool is_program;
    Names imports, provides; /* ids */
    struct ObjectSections *sections;
} Object;

/* Each of these reports what is wrong with the file, and returns NULL. */
const Object *object_open(NameTable *names, const char *path, Bytes contents,
                          Diagnostics *diagnostics);
/* The code, verified, in the arena of `names`, which need not be the table that opened it. */
const IrUnit *object_code(NameTable *names, const Object *object, Diagnostics *diagnostics);

/* Whether compiling the same source against `catalog` would give the same code: all that the object
 * assumed and provides has the fingerprint that it had, and no reused body has moved. The catalog
 * shares the object's name table. */
bool object_is_current(const Object *object, Catalog *catalog);

/* Whether every assumption has the fingerprint that it had. This decodes no types. */
bool object_assumptions_agree(const Object *object, Catalog *catalog);
/* The same for all the items of `provides.items[index]`. */
bool object_provision_agrees(const Object *object, uint32_t index, Catalog *catalog);

/* The assumptions, by interface and name, detached into `world` as by catalog_load_detached. */
bool object_assumptions(const Object *object, Catalog *world, Assumptions *assumptions);

/* A catalog like `catalog`, but in which a module's interfaces are as it was compiled against them,
 * less their documentation and source text. */
Catalog *object_world(const Object *object, Catalog *catalog);

#endif
