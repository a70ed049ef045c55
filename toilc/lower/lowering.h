/* What the files of lowering share. Each group of functions is under the name of its file. */
#ifndef TOIL_LOWER_LOWERING_H
#define TOIL_LOWER_LOWERING_H

#include "toilc/lower/lower.h"

/* What the whole unit does with a variable. */
typedef struct {
    Variable *ready; /* if it may be used before its initialiser has run: a flag that says so */
    bool is_captured;
    uint32_t global; /* its index, or IR_NONE until it has one */
} Storage;

/* A function or class, and the variables of the functions around it that it needs. */
typedef struct Frame {
    const Function *function; /* one or the other */
    const Class *class;
    uint32_t index; /* among the unit's functions or classes */
    VECTOR(const Variable *) captures;
    Map capture_indices;
    VECTOR(struct Frame *) users; /* which must supply its captures */
    Map captured_fields;          /* of a class: where its methods find a capture */
} Frame;

typedef struct {
    Arena *arena;
    TypeStore *types;
    IrUnit *unit;
    VECTOR(Frame *) frames;
    Map frame_of, storage_of, string_indices, import_indices;
} Lowering;

typedef uint32_t Label;

typedef struct {
    Label next, exit;
} Loop;

/* One function under construction. After a jump, and until a label that something jumps to, code
 * cannot be reached and is dropped. */
typedef struct {
    Lowering *lowering;
    Arena *arena;
    const Frame *frame; /* NULL for a function that lowering invents */
    IrFunction function;
    Map registers; /* of variables */
    VECTOR(uint32_t) labels;
    bool is_reachable;
    uint32_t line;
    const Loop *loop;
} Builder;

/* repertoire.c */

/* Gives each class its repertoire, once they have been lowered. */
void list_repertoires(Lowering *lowering);

/* capture.c */

/* Finds every function and class that the entry leads to, and what each captures. */
void find_frames(Lowering *lowering, const Function *entry);
Frame *frame_of(const Lowering *lowering, const void *function_or_class);
Storage *storage_of(Lowering *lowering, const Variable *variable);
bool lives_in_cell(Lowering *lowering, const Variable *variable);

/* early.c */

/* Gives a `ready` flag to each name of a NODE_DECLARATIONS that may be used too early. */
void find_early_uses(Lowering *lowering, const Node *list);

/* builder.c */

IrKind kind_of(const Lowering *lowering, const Type *type);
Builder begin_function(Lowering *lowering, const Name *name, Span span, const Type *result);
void finish_function(Builder *builder, uint32_t index);
uint32_t reserve_function(Lowering *lowering);
IrRegister new_register(Builder *builder, IrKind kind);
/* Later instructions take their line from this node. */
void set_place(Builder *builder, const Node *node);

#define OPERANDS(...)                                                                              \
    ((IrRegisters){(IrRegister[]){__VA_ARGS__}, COUNT_OF(((IrRegister[]){__VA_ARGS__})), 0})

/* These copy the operands, and set the result and line. */
void emit_into(Builder *builder, IrRegister result, IrInstruction instruction);
void emit(Builder *builder, IrInstruction instruction);
IrRegister emit_value(Builder *builder, IrKind kind, IrInstruction instruction);
IrRegister emit_binary(Builder *builder, IrKind kind, IrOp op, IrRegister left, IrRegister right);
IrRegister emit_constant(Builder *builder, IrKind kind, uint64_t bits);
IrRegister emit_text(Builder *builder, Bytes text);
void emit_move(Builder *builder, IrRegister to, IrRegister from);
/* Stops the program with this cause unless the word is other than zero. */
void emit_check(Builder *builder, IrRegister word, const char *cause);

Label new_label(Builder *builder);
void place_label(Builder *builder, Label label);
void emit_jump(Builder *builder, Label label);
void emit_branch(Builder *builder, IrRegister condition, Label yes, Label no);

/* variable.c */

uint32_t global_index(Lowering *lowering, const Variable *variable);
/* The kind of the word that stands for a variable: its value, or its cell. */
IrKind slot_kind(Lowering *lowering, const Variable *variable);
void bind_variable(Builder *builder, const Variable *variable, IrRegister slot);
/* Starts a variable's life with a value. It may keep a register that nothing else uses. */
void define_variable(Builder *builder, const Variable *variable, IrRegister value,
                     bool is_unshared);
IrRegister load_variable(Builder *builder, const Variable *variable);
void store_variable(Builder *builder, const Variable *variable, IrRegister value);
void push_captures(Builder *builder, const Frame *frame, IrRegisters *operands);

/* expression.c, call.c, statement.c */

IrRegister lower_value(Builder *builder, const Node *node);
/* Evaluates the children from `first` on, in order. */
IrRegisters lower_children(Builder *builder, const Node *node, uint32_t first);
void lower_condition(Builder *builder, const Node *node, Label yes, Label no);
/* `result` is IR_NONE for the statement. */
void lower_if(Builder *builder, const Node *node, IrRegister result);
void lower_call(Builder *builder, const Node *node, IrRegister result);
IrRegister lower_bound_method(Builder *builder, const Node *node);
void lower_statement(Builder *builder, const Node *node);

#endif
