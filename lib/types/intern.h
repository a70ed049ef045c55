/* What the constructors of types share. */
#ifndef TOIL_TYPES_INTERN_H
#define TOIL_TYPES_INTERN_H

#include "lib/types/type.h"

/* The one type that is built as `draft` is. The draft has its kind and its part of the union, whose
 * arrays are copied, and `seed` hashes all in that which is not a type. */
const Type *intern_type(TypeStore *store, Type draft, uint64_t seed);

#endif
