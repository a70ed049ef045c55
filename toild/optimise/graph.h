/* A routine's code in static single assignment form.
 *
 * Objects, class values, closures and cells are all records here, so one set of passes deals with
 * them. Checks are nodes of their own, and what they guard follows them and is never moved above.
 *
 * Blocks are listed so that only a loop's closing jump goes backwards. The first has no
 * predecessors, and a branch's targets have just the one, so a phi's inputs all come by jumps. */
#ifndef TOIL_OPTIMISE_GRAPH_H
#define TOIL_OPTIMISE_GRAPH_H

#include "toild/optimise/world.h"

/* Inputs are a, b, c in order, and a name in backticks is a member of the node. */
typedef enum {
    /* With no effect. */
    OP_CONSTANT,  /* `bits` */
    OP_TEXT,      /* the string `name` */
    OP_LAYER,     /* `layer`, as the runtime would have made it */
    OP_PARAMETER, /* number `index` */
    OP_PHI,
    OP_GET,     /* variable `index`; only until promote_variables, like OP_SET */
    OP_NARROW,  /* a, of which the node's fact is known here */
    OP_COMPUTE, /* the IR's `operation`, whose checks have been made */
    OP_IS,      /* whether a, which is not zero, is one of `breed` */
    OP_RECORD,  /* a new one of `breed`, whose slots hold the inputs */
    OP_ARRAY,   /* [a, ...] of `elements` */
    OP_LOAD,    /* `slot` of a */
    OP_PEEK,    /* the same, or zero if a is */
    OP_LOAD_GLOBAL,
    OP_LOAD_ELEMENT,
    OP_LOAD_FIELD, /* field `member` of `class`, of object a in a layer b that is not known */
    OP_LOOKUP,     /* the table that a has now */
    OP_CLONE,
    OP_DEEP_CLONE,

    /* With one. */
    OP_SET,   /* variable `index` := a */
    OP_CHECK, /* stops the program if `check` fails */
    OP_STORE,
    OP_STORE_GLOBAL,
    OP_STORE_ELEMENT,
    OP_STORE_FIELD,
    OP_NEW_ARRAY, /* of a `elements` */
    OP_PRINT,     /* a, which is of the kind `elements` */
    OP_OVERRIDE,  /* method `name` of a := b */
    OP_CLASS,     /* as IR_CLASS, for parents whose shapes are not known */
    OP_EXTERNAL,  /* calls the C function that `function` names */
    OP_CALL,      /* `routine` */
    OP_CALL_CLOSURE,
    OP_NEW,
    OP_SEND,         /* `name`, which a cannot have had overridden, to a */
    OP_SEND_MUTABLE, /* `name` to a, as it is in the table that is the last input */
    OP_SEND_PARENT,  /* send `member` of `class` to a, in the layer that is the last input */

    /* Each block ends with one of these. */
    OP_JUMP,
    OP_BRANCH,
    OP_RETURN, /* a, which is zero for a procedure */
    OP_FAIL,   /* with the cause a, or with none after a call that never returns */
} Op;

typedef enum {
    CHECK_OBJECT, /* a, to which `name` is sent, is not zero; and so for the next three */
    CHECK_ROUTINE,
    CHECK_CLASS,
    CHECK_DIVISOR,
    CHECK_INDEX,    /* array a has an index b */
    CHECK_BYTE,     /* string a has */
    CHECK_TRUNCATE, /* the Real a fits in an Integer */
} Check;

typedef struct Node Node;
typedef struct Block Block;
typedef VECTOR(Node *) Nodes;
typedef VECTOR(Block *) Blocks;

struct Node {
    Op op;
    IrKind kind;
    uint32_t id, count;
    Node **inputs;
    const Name *file;
    uint32_t line, member;
    const Name *name;
    union {
        uint64_t bits;
        uint32_t index;
        struct {
            IrOp operation;
            IrKind elements;
        };
        Check check;
        Layer *layer;
        Breed *breed;
        Slot *slot;
        Global *global;
        Class *class;
        Function *function;
        Routine *routine;
        const Breeds *receivers; /* of a send, OP_CALL_CLOSURE or OP_NEW, if all are known */
    };
    Fact fact;
    Block *block;
    Node *replacement; /* which tidy_graph puts in its place */
    Block *checked_in; /* where it was last found not to be zero */
};

struct Block {
    uint32_t index, loop_depth;
    Nodes nodes; /* the phis come first */
    Blocks predecessors;
    Block *successors[2]; /* a branch takes the first if its input is not zero */
    uint32_t edge;        /* which predecessor this is of the block that it jumps to */
    Block *dominator, *far_dominator;
    uint32_t depth;
};

struct Graph {
    Arena arena;
    Blocks blocks;
    uint32_t node_count;
    uint32_t size; /* roughly the number of machine instructions, after tidy_graph */
};

/* For a Node's initialiser. */
#define INPUTS(...)                                                                                \
    .inputs = (Node *[]){__VA_ARGS__}, .count = sizeof((Node *[]){__VA_ARGS__}) / sizeof(Node *)

/* EACH_NODE (node, graph) runs its statement with each `Node *node` in turn. */
// NOLINTBEGIN(bugprone-macro-parentheses): `node` is a name being declared.
#define EACH_NODE(node, graph)                                                                     \
    EACH (node##_block, (graph)->blocks)                                                           \
        EACH (node##_entry, (*node##_block)->nodes)                                                \
            for (Node *node = *node##_entry; node; node = NULL)
// NOLINTEND(bugprone-macro-parentheses)

Graph *graph_new(void);
void graph_free(Graph *graph);

Block *block_new(Graph *graph);
/* A copy of the model and of its inputs, which belongs to the block but is not yet in its list. */
Node *node_new(Graph *graph, Block *block, Node model);
Node *node_append(Graph *graph, Block *block, Node model);
/* Puts it before the block's terminator. */
Node *node_insert_last(Graph *graph, Block *block, Node model);
/* With room for an input from each predecessor, and not yet in the block's list. */
Node *phi_new(Graph *graph, Block *block, IrKind kind);
void block_prepend(Graph *graph, Block *block, Nodes nodes);
/* Leaves it for tidy_graph to drop. `replacement` may be NULL if nothing uses it. */
void node_replace(Node *node, Node *replacement);
Node *replacement_of(Node *node);

void add_edge(Graph *graph, Block *from, unsigned successor, Block *to);
/* Sets the block's dominator from the predecessors that it has so far. */
void find_dominator(Block *block);
Block *common_dominator(Block *left, Block *right);
bool dominates(const Block *upper, const Block *lower);
bool is_loop_header(const Block *block);
Node *last_node(const Block *block);

bool has_effect(const Node *node);
/* Whether it is the same word wherever it is evaluated, and costs nothing. */
bool is_constant_node(const Node *node);
bool is_zero_node(const Node *node);
bool is_allocation(const Node *node);
/* Whether what it does depends on the breed of its first input. */
bool is_dispatch(const Node *node);
/* Whether it only asks if its input is zero, as a comparison with nil does. */
bool is_zero_test(const Node *node);

/* Applies replacements, drops needless phis and unused values, and measures loops and size. */
void tidy_graph(Graph *graph);
uint32_t node_size(const Node *node);
/* Turns OP_GET and OP_SET into phis. The graph then needs tidying. */
void promote_variables(Graph *graph, uint32_t variable_count);

/* What is wrong with a tidy graph, or NULL. */
const char *verify_graph(const Routine *routine);
void dump_routine(const Routine *routine, Buffer *out);

#endif
