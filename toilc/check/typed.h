/* The typed tree: what a module or program means, with every name resolved and every type known. */
#ifndef TOIL_CHECK_TYPED_H
#define TOIL_CHECK_TYPED_H

#include "lib/ir/ir.h"
#include "lib/types/signature.h"

typedef struct Node Node;
typedef struct Function Function;
typedef struct Class Class;
typedef VECTOR(Node *) Nodes;

/* A variable, constant or parameter, or a value that the checker needed to name. */
typedef struct {
    const Name *name;
    const Type *type;
    const Function *owner; /* NULL for a global */
    bool is_assigned;      /* by a statement, apart from its initialiser */
} Variable;

typedef VECTOR(Variable *) Variables;

/* Type parameters are gone. A method's first parameter is `self`. */
struct Function {
    const Name *name;
    Span span; /* of its body, which after `reuses` may be in another file */
    Variables parameters;
    const Type *result; /* NULL for a procedure */
    Node *body;         /* NULL if it is external */
    const Name *external;
    const Class *class; /* of a method or initialiser, which also has... */
    Variable *layer;    /* ...the word that says where in the object its class is */
};

typedef VECTOR(Function *) Functions;

typedef struct {
    const Name *name;
    const Type *type; /* NULL for the slot of a private `mutable` method */
    IrFieldRole role;
} Field;

/* A method that is not private. */
typedef struct {
    const Name *name;
    const Function *function;
    bool is_mutable;
} TableEntry;

struct Class {
    const Name *name;
    const Type *type; /* a TYPE_CLASS */
    Types parents;    /* likewise */
    VECTOR(Field) fields;
    Functions methods; /* as written, the private ones too */
    VECTOR(TableEntry) entries;
    Function *initialiser; /* or NULL */
};

typedef enum {
    /* Expressions. Children are listed after the colon. */
    NODE_ERROR,
    NODE_CONSTANT,       /* `bits` */
    NODE_TEXT,           /* `text` */
    NODE_VARIABLE,       /* `variable` */
    NODE_IMPORT,         /* `item` */
    NODE_NAMED_ROUTINE,  /* `function` */
    NODE_ROUTINE,        /* `function`, which is written here */
    NODE_CLASS,          /* `class`: the parents */
    NODE_OPERATION,      /* `operation`: its operands */
    NODE_ARRAY,          /* the elements */
    NODE_CALL,           /* the routine, and the value arguments */
    NODE_METHOD,         /* `member.name`: the receiver */
    NODE_FIELD,          /* field `member.index` of `member.class`: self, layer */
    NODE_PARENT_METHOD,  /* `member.name` in parent `member.index` of `member.class`: self, layer */
    NODE_PRIVATE_METHOD, /* `member.function`, unless field `member.index` overrides: self, layer */
    NODE_IF,             /* also a statement: each condition and its arm, and then any `else` */
    NODE_FAIL,           /* the message */

    /* Statements. */
    NODE_BLOCK,
    NODE_DECLARATIONS, /* a list whose names see each other: a DECLARE or ROUTINE for each */
    NODE_DECLARE,      /* `variable`: its initialiser, if it has one */
    NODE_ASSIGN,       /* a VARIABLE, FIELD or IR_LOAD_ELEMENT, and the value */
    NODE_PRINT,
    NODE_ASSERT,    /* fails with `text`: the condition, and any message to add */
    NODE_WHILE,     /* condition, body */
    NODE_FOR_RANGE, /* `variable`: first, last, step, body */
    NODE_FOR_ARRAY, /* `variable`: array, body */
    NODE_RETURN,    /* any result */
    NODE_BREAK,
    NODE_CONTINUE,
    NODE_OVERRIDE, /* `member.name`: the object, which is not nil, and a ROUTINE that takes it */
} NodeKind;

struct Node {
    NodeKind kind;
    /* An `if` or array literal whose type waits for the context; none is left in a finished tree.
     */
    bool is_open;
    const Type *type; /* NULL for a statement or a call of a procedure */
    Span span;
    uint32_t place; /* the offset whose line a run-time error names */
    Nodes children;
    union {
        uint64_t bits;
        Bytes text;
        Variable *variable;
        const Item *item;
        Function *function;
        Class *class;
        struct {
            IrOp op;
            bool is_reversed; /* it takes its two operands in the other order, once evaluated */
        } operation;
        struct {
            const Name *name;
            const Class *class;
            const Function *function;
            uint32_t index; /* may be IR_NONE for a private method */
        } member;
    };
};

typedef struct {
    const Item *item;
    const Function *function; /* one or the other */
    const Variable *variable;
} Export;

typedef struct {
    Function *entry; /* its body starts with the unit's declarations */
    VECTOR(Export) exports;
} TypedUnit;

#endif
