/* What each operation takes and gives, for code that treats them all alike. */
#ifndef TOIL_IR_SHAPE_H
#define TOIL_IR_SHAPE_H

#include "lib/ir/ir.h"

enum { IR_KIND_COUNT = IR_STRING + 1 };

typedef enum { IR_GIVES_NOTHING, IR_GIVES_VALUE, IR_MAY_GIVE_VALUE } IrGives;

/* What an instruction's `index` or `member` counts. */
typedef enum {
    IR_INDEX_UNUSED,
    IR_INDEX_BITS, /* the two together are `bits` */
    IR_INDEX_KIND,
    IR_INDEX_STRING,
    IR_INDEX_IMPORT,
    IR_INDEX_GLOBAL,
    IR_INDEX_FUNCTION,
    IR_INDEX_CLASS,
    IR_INDEX_BLOCK,
    IR_INDEX_FIELD,  /* of classes[index] */
    IR_INDEX_PARENT, /* of classes[index] */
} IrIndex;

typedef struct {
    const char *name;
    IrGives result;
    uint32_t operands; /* the least, if it takes more */
    bool takes_more;
    bool has_name;
    bool ends_block;
    IrIndex index, member;
} IrShape;

const IrShape *ir_shape(IrOp op);

#endif
