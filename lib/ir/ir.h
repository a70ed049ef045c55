/* The intermediate code that an object file holds.
 *
 * Types are erased and every value is one untagged 64-bit word, whose default is zero: 0, 0.0,
 * false, "", the empty array, nil, an unset routine or class. A function is a graph of blocks of
 * instructions over numbered registers. A register may be assigned many times, and is assigned on
 * every path before it is read. Nothing here says how closures, classes or objects are laid out. */
#ifndef TOIL_IR_IR_H
#define TOIL_IR_IR_H

#include "lib/base/buffer.h"
#include "lib/base/name.h"

#define IR_NONE UINT32_MAX

typedef uint32_t IrRegister;
typedef VECTOR(IrRegister) IrRegisters;

/* What the source said of a value. Moving between kinds keeps the bits, so generic code, which sees
 * only IR_WORD, agrees with its callers. */
typedef enum { IR_WORD, IR_INTEGER, IR_BOOLEAN, IR_REAL, IR_STRING } IrKind;

/* Operands are a, b, c in order; `...` is any further ones. A `!` marks what can stop the program
 * with a run-time error at the instruction's line. */
typedef enum {
    IR_CONSTANT,     /* the word `bits` */
    IR_TEXT,         /* strings[index] */
    IR_MOVE,         /* a */
    IR_IMPORT,       /* the value of imports[index] */
    IR_LOAD_GLOBAL,  /* globals[index] */
    IR_STORE_GLOBAL, /* globals[index] := a */

    /* Variables that routines or classes capture and that may change. */
    IR_NEW_CELL,   /* a cell holding a */
    IR_LOAD_CELL,  /* what cell a holds */
    IR_STORE_CELL, /* cell a := b */

    /* Integers wrap. IR_EQUAL also compares Booleans, and objects and arrays by identity. */
    IR_ADD,
    IR_SUBTRACT,
    IR_MULTIPLY,
    IR_DIVIDE,    /* ! */
    IR_REMAINDER, /* ! */
    IR_NEGATE,
    IR_EQUAL,
    IR_NOT_EQUAL,
    IR_LESS,
    IR_LESS_EQUAL,
    IR_BELOW, /* a < b, both unsigned */
    IR_NOT,

    IR_REAL_ADD,
    IR_REAL_SUBTRACT,
    IR_REAL_MULTIPLY,
    IR_REAL_DIVIDE,
    IR_REAL_NEGATE,
    IR_REAL_EQUAL,
    IR_REAL_NOT_EQUAL,
    IR_REAL_LESS,
    IR_REAL_LESS_EQUAL,
    IR_TO_REAL,
    IR_TRUNCATE, /* ! */

    IR_CONCATENATE,    /* a + b + ... */
    IR_STRING_EQUAL,   /* a Boolean */
    IR_STRING_COMPARE, /* an Integer below, at or above zero */
    IR_STRING_LENGTH,
    IR_STRING_BYTE, /* ! a[b] */
    IR_TO_STRING,   /* a, whose IrKind is `index` */
    IR_PRINT,       /* a, whose IrKind is `index` */

    IR_NEW_ARRAY, /* ! a defaults, whose IrKind is `index` */
    IR_ARRAY_OF,  /* [a, ...], whose IrKind is `index` */
    IR_ARRAY_LENGTH,
    IR_LOAD_ELEMENT,  /* ! a[b] */
    IR_STORE_ELEMENT, /* ! a[b] := c */

    IR_CALL,         /* functions[index], given its parameters and then its captures */
    IR_CLOSURE,      /* functions[index] as a routine value, given its captures */
    IR_CALL_CLOSURE, /* ! a(...) */

    /* An object is made of one layer for each class expression in its ancestry, and one expression
     * may give it several, as when a mixin is applied twice. A method is told which layer it runs
     * in, and presents that word to reach variables and parents. */
    IR_CLASS,       /* ! classes[index], given its parents (none unset) and then its captures */
    IR_NEW,         /* ! an object of class a, initialised */
    IR_LOAD_FIELD,  /* classes[index].fields[member] of object a, in layer b */
    IR_STORE_FIELD, /* the same := c */
    IR_LOOKUP,      /* ! the method `name` that object a has now, as a word for IR_SEND */
    IR_SEND,        /* runs method a, which was looked up as `name` in b, on b with ... */
    IR_SEND_PARENT, /* runs `name` as parent number `member` of classes[index] has it, on object a
                       in layer b with ... */
    IR_OVERRIDE,    /* replaces method `name` of object a, which is not nil, with closure b, whose
                       first parameter is the receiver */
    IR_CLONE,       /* ! */
    IR_DEEP_CLONE,  /* ! */

    /* Each block ends with one of these, and has no other. */
    IR_JUMP,   /* to blocks[index] */
    IR_BRANCH, /* to blocks[index] if the word a is not zero, or else to blocks[member] */
    IR_RETURN, /* with a, in a function that has a result */
    IR_FAIL,   /* ! with the String a as the cause */
} IrOp;

enum { IR_OP_COUNT = IR_FAIL + 1 };

typedef struct {
    IrOp op;
    uint32_t line;     /* in the function's file */
    IrRegister result; /* IR_NONE if there is none, or if a call's is ignored */
    IrRegisters operands;
    union {
        uint64_t bits;
        struct {
            uint32_t index, member;
        };
    };
    const Name *name;
} IrInstruction;

typedef struct {
    VECTOR(IrInstruction) instructions;
} IrBlock;

/* The first registers are the parameters, and the next are the captures. Neither is assigned.
 *
 * A method's first parameter is `self`, and its one capture is its layer. */
typedef struct {
    const Name *name; /* for stack traces, such as `Queue.add`; not unique */
    const Name *file; /* with no folder */
    uint32_t line;
    uint32_t parameter_count, capture_count;
    bool has_result;
    IrKind result;
    VECTOR(IrKind) registers;
    VECTOR(IrBlock) blocks; /* the first is the entry; none if the function is external */
    const Name *external;   /* the C function to call, or NULL */
} IrFunction;

typedef enum {
    IR_FIELD_SHARED,    /* declared here; one variable for every layer that names it */
    IR_FIELD_INHERITED, /* a shared variable that an ancestor declares */
    IR_FIELD_PRIVATE,   /* this layer's own */
    IR_FIELD_CAPTURED,  /* this layer's copy of a capture: set before any initialiser runs, and
                           never changed */
} IrFieldRole;

typedef struct {
    const Name *name;
    IrFieldRole role;
    IrKind kind;
    uint32_t capture; /* which, for IR_FIELD_CAPTURED */
    /* How far deepClone goes: through this many arrays, and then into an object or not. */
    uint32_t deep_arrays;
    bool deep_object;
} IrField;

typedef struct {
    const Name *name;
    uint32_t function;
    bool is_mutable;
} IrMethod;

/* The names of all the methods that a class has, the inherited and hidden ones too. Its parents are
 * values, but class types are invariant, so these are known. */
typedef struct {
    uint32_t base; /* an earlier repertoire, all of whose names it has; or IR_NONE */
    Names names;   /* the rest */
} IrRepertoire;

/* A class expression. Private methods are plain functions, and `clone` and `deepClone` are
 * instructions. */
typedef struct {
    const Name *name;
    uint32_t parent_count, capture_count;
    VECTOR(IrField) fields;
    VECTOR(IrMethod) methods; /* those that it defines */
    /* A method, or IR_NONE, whose further parameters are the class's captures. IR_NEW runs it after
     * the parents' initialisers, which it runs from left to right. */
    uint32_t initialiser;
    uint32_t repertoire;
} IrClass;

typedef struct {
    const Name *name;
    IrKind kind;
    bool is_constant; /* stored once, by the unit's entry, and not loaded before that */
} IrGlobal;

/* A routine or constant of another unit, which has been initialised by the time it is read. */
typedef struct {
    const Name *interface; /* an id */
    const Name *name;
} IrImport;

/* Importers cannot tell a function, which has no captures, from a constant that holds a routine. */
typedef struct {
    const Name *interface;
    const Name *name;
    bool is_function;
    uint32_t index; /* in functions or globals */
} IrExport;

typedef struct {
    VECTOR(Bytes) strings;
    VECTOR(IrImport) imports;
    VECTOR(IrExport) exports;
    VECTOR(IrGlobal) globals;
    VECTOR(IrFunction) functions;
    VECTOR(IrClass) classes;
    VECTOR(IrRepertoire) repertoires;
    uint32_t entry; /* the function that initialises the globals and runs the `begin` part */
} IrUnit;

/* What is wrong with a unit's indices, operand counts or blocks, or NULL if nothing is. */
const char *ir_verify(Arena *arena, const IrUnit *unit);

void ir_print(const IrUnit *unit, Buffer *out);

#endif
