/* Lowering: a typed tree in, intermediate code out. It reports no errors. */
#ifndef TOIL_LOWER_LOWER_H
#define TOIL_LOWER_LOWER_H

#include "toilc/check/typed.h"

const IrUnit *lower_unit(TypeStore *types, const TypedUnit *unit);

#endif
