/* One unit as C for tcc. It knows nothing of other units, so its native object can be kept. */
#ifndef TOIL_EMIT_QUICK_UNIT_H
#define TOIL_EMIT_QUICK_UNIT_H

#include "lib/format/object.h"
#include "toild/emit/quick/summary.h"

/* The unit's one public function, `void NAME(const uint32_t *selectors)`, which runs its entry. */
void put_start_symbol(Buffer *out, const Object *object);

void emit_unit(Arena *arena, const Object *object, const IrUnit *unit, bool is_checking,
               Buffer *out, Summary *summary);

#endif
