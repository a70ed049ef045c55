/* What the files that turn a unit into C for tcc share.
 *
 * In that C, `rN` is a register, `gN` a global, `iN` an import, `sN` a string, `cN` a class, `fN` a
 * file's name, `kN` a constant Real and `S[N]` a selector. */
#ifndef TOIL_EMIT_QUICK_EMITTER_H
#define TOIL_EMIT_QUICK_EMITTER_H

#include "lib/base/map.h"
#include "toild/emit/quick/summary.h"
#include "toild/emit/text.h"

/* tcc cannot compile a call with very many arguments, so past this they go in an array. */
enum { MOST_ARGUMENTS = 100 };

/* The ways into a function, which differ in how its captures and parameters arrive. */
typedef enum {
    ENTRY_DIRECT,      /* parameters, captures; methods are entered so */
    ENTRY_CLOSURE,     /* parameters, the closure */
    ENTRY_INITIALISER, /* self, the class's captures, the layer */
    ENTRY_CONSTRUCTOR, /* as ENTRY_DIRECT, but returns an object of the class that it would return
                        */
} Entry;

enum { ENTRY_COUNT = ENTRY_CONSTRUCTOR + 1 };

typedef struct {
    const char *symbols[ENTRY_COUNT]; /* NULL for an entry that is not needed */
    Entry body;                       /* the entry that holds the code, which the others call */
    bool is_method;
    const struct ClassPlan *final_class; /* for a method, its class, if that can have no heir */
} FunctionPlan;

typedef struct {
    uint32_t parent;
    const Name *name;
} ParentSend;

typedef struct ClassPlan {
    VECTOR(ParentSend) sends;
    Map *send_indices;        /* for each parent, by name */
    struct ClassPlan *parent; /* if it has just one, which is known */
    bool escapes;             /* to where anything might inherit from it */
    bool is_made, has_heir;
    const uint32_t *field_words; /* where each field is in every object, or NULL if that varies */
    Map final_methods;           /* by name, the functions that a send to `self` is sure to run */
} ClassPlan;

typedef struct {
    Arena *arena;
    const IrUnit *unit;
    bool is_checking;
    Summary *summary;
    Map selector_indices, file_indices;
    FunctionPlan *functions;
    ClassPlan *classes;
    const uint64_t **global_values; /* for each constant that is set to a literal, or else NULL */
    Strings *global_exports;        /* the symbols that each global is exported as */
    bool has_cast[MOST_ARGUMENTS + 1]; /* whether `FN`, code of N arguments, has been declared */
    uint32_t real_count;
    Buffer declarations, code;
} UnitEmitter;

uint32_t selector_index(UnitEmitter *emitter, const Name *name);
uint32_t file_index(UnitEmitter *emitter, const Name *file);
/* Where a send's method is in the sender's layer, in words. */
uint32_t parent_send_word(UnitEmitter *emitter, const IrInstruction *send);

/* Finds what is known of each class, once it is known which functions are used as values. */
void plan_classes(UnitEmitter *emitter);

/* Whether it does little but return a new class, as `class C(...)` does. */
bool is_class_function(const IrFunction *function);
void emit_function(UnitEmitter *unit, uint32_t index, Entry entry);
/* With no `;` or body. */
void put_function_header(Buffer *out, const UnitEmitter *emitter, uint32_t index, Entry entry);

/* tcc keeps every variable in memory, so a value that is used once is not stored, but waits to
 * become part of the expression that uses it. */
typedef enum {
    FORM_WORD,
    FORM_CONDITION, /* an int that is 0 or 1 */
    FORM_REAL,
    FORM_UNION,  /* a V, which can be read as either */
    FORM_ADDRESS /* of the value */
} Form;

typedef struct {
    const char *text;
    Form form;
    bool is_simple;      /* cheap enough to repeat */
    bool reads_memory;   /* ...that a store or a call may change */
    bool reads_variable; /* a register that is assigned more than once */
} Expression;

typedef struct {
    uint32_t definitions, uses, block;
    uint32_t tested_in; /* the run in which it was found not to be zero */
    bool leaves_block, is_declared, is_never_zero;
    const IrInstruction *definition;
    Expression waiting; /* its text is NULL if there is none */
} RegisterState;

/* An open `if(...){`, and what is to happen when its condition is false. */
typedef struct {
    const char *failure; /* a call that does not return, or NULL... */
    uint32_t block;      /* ...to go to this block */
    uint32_t line;
} Brace;

typedef struct {
    uint32_t entrances; /* the edges that lead to it */
    uint32_t braces;    /* the open ones that lead to it */
    bool follows;       /* one edge is from the block before */
} BlockState;

typedef struct {
    UnitEmitter *unit;
    const IrFunction *function;
    const FunctionPlan *plan;
    Entry entry;
    Arena arena;
    RegisterState *registers;
    IrRegisters memory_readers, variable_readers; /* which may be waiting */
    Expression operands;                          /* what those taken so far read */
    VECTOR(Brace) braces;
    BlockState *blocks;
    uint32_t run; /* counts, from 1, the runs of blocks that can be entered only at the top */
    uint32_t union_count, array_size, file, line, next_block;
    bool has_address;
    LinePosition position;
    Buffer variables, body, scratch;
} FunctionEmitter;

void count_registers(FunctionEmitter *emitter);
/* Whether the register's one use is by the instruction, as its first operand. */
bool feeds(const FunctionEmitter *emitter, IrRegister from, const IrInstruction *instruction);
/* The register's value, if it is always the same word. */
bool is_constant(const FunctionEmitter *emitter, IrRegister from, uint64_t *bits);

const char *format(FunctionEmitter *emitter, const char *text, ...) PRINTF_LIKE(2, 3);
void statement(FunctionEmitter *emitter, const char *text, ...) PRINTF_LIKE(2, 3);

/* Goes on if the condition holds, and otherwise runs `failure`, which does not return. The failure
 * is written later, out of the way, so that passing the check takes no jump. */
void write_guard(FunctionEmitter *emitter, const char *condition, const char *failure);
void write_failures(FunctionEmitter *emitter);
void count_entrances(FunctionEmitter *emitter);
void start_block(FunctionEmitter *emitter, uint32_t index);
void write_branch(FunctionEmitter *emitter, const IrInstruction *branch);
/* Whether the register must be tested for zero, which it will then have been. */
bool needs_zero_test(FunctionEmitter *emitter, IrRegister index);

/* An instruction takes each operand once, by one of these. Only atoms may be written twice. */
Expression take(FunctionEmitter *emitter, IrRegister from);
const char *take_word(FunctionEmitter *emitter, IrRegister from);
const char *take_condition(FunctionEmitter *emitter, IrRegister from);
const char *take_real(FunctionEmitter *emitter, IrRegister from);
const char *take_atom(FunctionEmitter *emitter, IrRegister from);
const char *take_real_atom(FunctionEmitter *emitter, IrRegister from);
/* The value, which is left to be taken. */
const char *peek_word(FunctionEmitter *emitter, IrRegister from);

/* Gives a register, or IR_NONE, a value that has no effect... */
void define(FunctionEmitter *emitter, IrRegister to, Expression value);
/* ...or the word that a call returns. */
void define_by_call(FunctionEmitter *emitter, IrRegister to, const char *call);
void store_operand(FunctionEmitter *emitter, const char *address, IrRegister from);
/* Evaluates what is waiting on memory, which is about to change. */
void settle_memory(FunctionEmitter *emitter);

/* Writes the instruction, and tells how many it covered, since some pairs are written as one. The
 * block's terminator follows every other. */
uint32_t emit_instruction(FunctionEmitter *emitter, const IrInstruction *instruction);
uint32_t emit_call(FunctionEmitter *emitter, const IrInstruction *call);
/* Whether the class's objects are a few of its captures and no more, so that one call makes them.
 */
bool is_record(const IrClass *class);
const char *record_text(FunctionEmitter *emitter, uint32_t index, const char *const *captures);
/* The call of `code`, which is a function's name, or else an expression for its address. */
const char *call_text(FunctionEmitter *emitter, const char *code, bool is_address,
                      Strings arguments);
/* Fills the array `A`. */
void spread_words(FunctionEmitter *emitter, Strings words);
/* The first two arguments of the runtime's functions that can fail. */
const char *place(FunctionEmitter *emitter);

/* In a checking build, these test that the atom is a value of that ToilSort... */
void check_sort(FunctionEmitter *emitter, const char *atom, const char *sort);
/* ...that the register holds a number or a Boolean, if the kind is one... */
void check_scalar(FunctionEmitter *emitter, IrRegister index, IrKind kind);
/* ...and the same of each operand that the instruction uses as one. */
void check_scalar_operands(FunctionEmitter *emitter, const IrInstruction *instruction);
/* The word for the string or closure that is defined as `symbol`. */
const char *static_value(FunctionEmitter *emitter, const char *symbol, const char *sort);

#endif
