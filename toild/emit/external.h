/* Calling the C functions that `external` names. */
#ifndef TOIL_EMIT_EXTERNAL_H
#define TOIL_EMIT_EXTERNAL_H

#include "lib/base/diagnostic.h"
#include "lib/ir/ir.h"

/* Where a C function is bound, for when it turns out to be missing. */
typedef struct {
    const Name *symbol, *file;
    uint32_t line;
} Binding;

typedef VECTOR(Binding) Bindings;

/* Reports each external name that is not a C identifier. None of the rest may be given one. */
bool check_externals(const IrUnit *unit, Diagnostics *diagnostics);
Binding binding_of(const IrFunction *function);
void collect_bindings(Arena *arena, const IrUnit *unit, Bindings *bindings);

/* Whether it is one of the runtime's own, which take raw words. */
bool is_native(const IrFunction *function);

/* Declares the function under the C name `alias`, so that it can be bound again at another type. */
void put_external_declaration(Buffer *out, const IrFunction *function, const char *alias);

/* A call of `callee` as an expression. Reals are given and returned as doubles, and the rest as
 * words. `may_raise` is whether a native needs to know where it was bound. */
void put_external_call(Buffer *out, const IrFunction *function, const char *callee,
                       const char *const *arguments, bool may_raise);

/* Whether what a failed native link printed says that the symbol is not defined. */
bool is_called_missing(Arena *arena, const char *messages, const Name *symbol);
/* Turns what a failed native link printed into errors about functions and libraries. */
void explain_link_failure(const char *messages, Bindings bindings, Strings libraries,
                          Diagnostics *diagnostics);
void report_missing_library(const char *library, Diagnostics *diagnostics);

#endif
