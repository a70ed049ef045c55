/* The compiler as a library: one source and some signatures in, a signature or an object out. */
#ifndef TOIL_TOILC_COMPILE_H
#define TOIL_TOILC_COMPILE_H

#include "lib/format/catalog.h"
#include "toilc/check/index.h"
#include "toilc/syntax/tree.h"

typedef struct {
    const char *package; /* NULL for DEFAULT_PACKAGE */
    SignatureFinder finder;
    /* Why this unit may not import `package`.`name`, or NULL if it may. Optional. It is not asked
     * about the interfaces that imported signatures lead to. */
    const char *(*refuse_import)(void *context, const char *package, const char *name);
    void *context;
    bool loom;
    bool check_only; /* a module or program gives no output; an interface still does */
    bool index;
    bool ignores_file_name; /* an interface that nothing will import may be in any `.toili` */
} CompileOptions;

typedef struct {
    bool succeeded;
    const Unit *unit;
    Bytes output;           /* of a `.tsig` or `.tobj` file */
    Strings signatures;     /* the paths of those that were read */
    const UnitIndex *index; /* if asked for, and even after errors */
} Compilation;

/* All that it makes lives in `arena`, and no state outlives that. The source's path decides what it
 * must hold: `Name.toili` the interface `Name`, and any other a module or program. */
Compilation compile_source(Arena *arena, const Source *source, const CompileOptions *options,
                           Diagnostics *diagnostics);

#endif
