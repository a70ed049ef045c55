/* The checker: a syntax tree in, a signature or a typed tree out. */
#ifndef TOIL_CHECK_CHECK_H
#define TOIL_CHECK_CHECK_H

#include "lib/format/object.h"
#include "toilc/check/typed.h"
#include "toilc/compile.h"

typedef struct Checker Checker;

/* The results mean something only if no error was reported; the index always does. */
typedef struct {
    const Signature *signature; /* of an interface */
    TypedUnit code;             /* of a module or program */
    const UnitIndex *index;
    Checker *checker;
} CheckedUnit;

CheckedUnit check_unit(TypeStore *types, Catalog *catalog, const Unit *unit,
                       const CompileOptions *options, Diagnostics *diagnostics);

/* What a module or program imports, assumes and provides. Call it last, since whatever looks into a
 * type adds to the assumptions, and since it hides the module's definitions again. */
CompiledUnit finish_unit(const CheckedUnit *checked, const IrUnit *code);

#endif
