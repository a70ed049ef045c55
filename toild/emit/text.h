/* Writing C: users' text made harmless, `#line`, and the operators that both modes spell alike. */
#ifndef TOIL_EMIT_TEXT_H
#define TOIL_EMIT_TEXT_H

#include "lib/ir/ir.h"

/* Includes the runtime's header, and names the types W (a word), I (a signed one) and V (a word or
 * a Real). */
void put_prelude(Buffer *out);

/* Like buffer_printf, but knows only %s and %u, and is several times faster. */
void put(Buffer *out, const char *format, ...) PRINTF_LIKE(2, 3);
void put_formatted(Buffer *out, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

void put_literal(Buffer *out, Bytes text);
/* A literal for a name that a run-time error may show. */
void put_name_literal(Buffer *out, const Name *name);
const char *name_literal(Arena *arena, const Name *name);
/* The definition of a static string called `symbol`, laid out as a ToilString. */
void put_string_definition(Buffer *out, const char *symbol, Bytes text);

/* Part of an identifier, different for each name. */
void put_mangled(Buffer *out, const Name *name);
/* The start of a function's identifier, to be read in a stack trace: `Queue$add` for `Queue.add`.
 */
void put_readable(Buffer *out, const Name *name);

/* Where the C compiler takes the end of some text to be. A zeroed one is nowhere. */
typedef struct {
    const Name *file;
    uint32_t line;
} LinePosition;

/* Makes what is written next count as that line. Line 0 stands for whichever is current. */
void move_to_line(Buffer *out, LinePosition *position, const Name *file, uint32_t line);

typedef enum { TAKES_WORDS, TAKES_SIGNED, TAKES_REALS } OperandType;

typedef struct {
    const char *before, *between; /* `between` is NULL if there is one operand */
    OperandType operands;
    bool gives_real, gives_truth;
} Operator;

/* NULL unless the operation is a C operator that cannot fail. */
const Operator *operator_for(IrOp op);

/* `case ANY_OPERATOR:` stands for those, so that a switch over operations needs no `default`. */
#define ANY_OPERATOR                                                                               \
    IR_ADD:                                                                                        \
    case IR_SUBTRACT:                                                                              \
    case IR_MULTIPLY:                                                                              \
    case IR_NEGATE:                                                                                \
    case IR_EQUAL:                                                                                 \
    case IR_NOT_EQUAL:                                                                             \
    case IR_LESS:                                                                                  \
    case IR_LESS_EQUAL:                                                                            \
    case IR_BELOW:                                                                                 \
    case IR_NOT:                                                                                   \
    case IR_REAL_ADD:                                                                              \
    case IR_REAL_SUBTRACT:                                                                         \
    case IR_REAL_MULTIPLY:                                                                         \
    case IR_REAL_DIVIDE:                                                                           \
    case IR_REAL_NEGATE:                                                                           \
    case IR_REAL_EQUAL:                                                                            \
    case IR_REAL_NOT_EQUAL:                                                                        \
    case IR_REAL_LESS:                                                                             \
    case IR_REAL_LESS_EQUAL:                                                                       \
    case IR_TO_REAL

/* C for whether a Real, given twice, truncates to an Integer. */
#define TRUNCATION_FITS "(%s>=-9223372036854775808.0&&%s<9223372036854775808.0)"

/* The end of the names of the runtime's functions for a kind, such as `toil_print_integer`. */
const char *kind_name(IrKind kind);
bool kind_is_scalar(IrKind kind);
/* As in ToilFieldInfo. */
uint32_t field_depth(const IrField *field);
/* An initialiser for a ToilFieldInfo. */
void put_field_info(Buffer *out, const IrField *field);

#endif
