/* The whole program, as the optimiser sees it: every unit's functions, classes and globals, and the
 * routines, shapes and layers that it derives from them.
 *
 * Each has a `hash` that depends only on names in the source. Symbols are made from those, so that
 * an edit in one place leaves the C for the others as it was. */
#ifndef TOIL_OPTIMISE_WORLD_H
#define TOIL_OPTIMISE_WORLD_H

#include "lib/base/map.h"
#include "toild/emit/external.h"
#include "toild/link/program.h"

typedef struct Unit Unit;
typedef struct Graph Graph;
typedef struct Shape Shape;
typedef struct Layer Layer;
typedef struct Routine Routine;

typedef struct Slot Slot;

typedef VECTOR(Routine *) Routines;
typedef VECTOR(Slot *) Slots;

typedef struct {
    const IrFunction *ir;
    Unit *unit;
    uint64_t hash;
    bool is_method;
} Function;

typedef struct {
    uint32_t parent;
    const Name *name;
} SendToParent;

/* A class expression. One that stands in a method captures that method's layer, and has a variant
 * for each layer that it is known to get, so that it can reach the outer fields at constant
 * offsets. */
typedef struct Class {
    const IrClass *ir;
    Unit *unit;
    uint64_t hash;
    struct Class *general; /* itself, unless it is a variant */
    Layer **layers;        /* a variant's: for each capture, a layer or NULL */
    uint32_t nesting;      /* of variants within its layers */
    VECTOR(SendToParent) sends;
    Map *send_indices; /* for each parent, by name */
    bool is_dynamic;   /* the runtime may have to lay it out */
} Class;

typedef enum { BREED_OBJECT, BREED_CLASS, BREED_CLOSURE, BREED_CELL } BreedSort;

/* Records that are alike: the objects of one shape, its class values, or one routine's closures. */
typedef struct {
    BreedSort sort;
    Shape *shape;
    Routine *code;
    Slots slots; /* the words after the first, or a cell's only one */
    uint64_t hash;
    bool is_value; /* the program never asks whether two of them are the same one */
} Breed;

typedef VECTOR(Breed *) Breeds;

/* What is known of a value. A zeroed one knows nothing. */
typedef struct {
    Breed *breed;    /* it is zero, or one of these */
    bool is_present; /* it is not zero */
} Fact;

/* A word of a record. Every access to a given word in memory is through the same slot. */
struct Slot {
    uint32_t word;
    IrKind kind;
    uint64_t hash;
    bool is_immutable; /* it is set when the record is made, and never again */
    bool is_exposed;   /* code that finds offsets at run time may touch it */
    Fact contents;
    Breed *embedded; /* whose slots have taken its place... */
    Slots parts;     /* ...as these */
};

typedef struct {
    const IrGlobal *ir;
    Unit *unit;
    uint64_t hash;
    const struct Node *constant; /* once it is known */
    Fact fact;
} Global;

/* A method's code, and where in an ancestry it runs. */
typedef struct {
    const Name *name;
    Function *function;
    Layer *layer;
    bool is_replaceable; /* it is mutable, and something overrides its name */
    bool is_in_table;    /* some send looks for it there */
} Method;

/* A class expression in an ancestry. Shapes share it when it is the same in all that it can see. */
struct Layer {
    Class *class;
    Slot **slots;           /* of the class's fields */
    Method *parent_methods; /* of the class's sends; with no function if the parent has none */
    uint64_t hash;
    uint32_t nesting;
    bool is_exposed; /* to code that does not know which layer it is */
};

typedef struct {
    Layer *layer;
    uint32_t first_capture;
} Step;

/* A class expression whose parents' shapes are known. It is laid out as the runtime would. */
struct Shape {
    Class *class;
    Shape **parents;
    uint64_t hash;
    Breed objects, classes;
    uint32_t field_count; /* in all its layers, which is at least the number of its slots */
    VECTOR(Step) steps;   /* in the order in which their initialisers run */
    VECTOR(Method) methods;
    Map method_indices;
    uint32_t *depths;    /* of each slot, for deepClone */
    bool is_overridable; /* its objects may have tables of their own */
    bool is_parent;      /* of a class that the runtime lays out */
    Routine *maker, *constructor;
};

typedef enum {
    ROUTINE_DIRECT,      /* a function: parameters, captures */
    ROUTINE_CLOSURE,     /* a function: parameters, the closure that holds the captures */
    ROUTINE_MAKER,       /* `new`, given the captures of a class */
    ROUTINE_CONSTRUCTOR, /* `new`, given the class */
    ROUTINE_SPECIALISED, /* a copy of another, for arguments of known breeds */
} RoutineForm;

/* What callers may rely on. The sets are of the first 64 parameters. */
typedef struct {
    bool is_known;
    Fact returned;
    uint64_t dispatched; /* sent to or called, here or in a callee, without knowing its breed */
    uint64_t escaping;   /* may outlive the call */
    bool has_loop, can_return;
    bool returns_record; /* that it has just made */
    bool makes_class;    /* and returns it, or needs to be told its parents' shapes */
} Behaviour;

/* What becomes one C function. */
struct Routine {
    RoutineForm form;
    const Name *name, *file;
    uint32_t line;
    Unit *unit;
    uint64_t hash;
    Function *function;
    Layer **layers; /* for each parameter and capture of the function: one that is not passed */
    Shape *shape;
    Breed *const *breeds; /* of a specialised routine's parameters, or NULL for each unknown */
    Routines copies;      /* that were specialised from it in this round */

    VECTOR(IrKind) parameters;
    IrKind result;
    Breed *closures;
    Graph *graph; /* NULL until it is needed */
    Behaviour behaviour;

    uint32_t round;      /* in which it was last improved */
    uint32_t first_size; /* before anything was inlined into it */
    bool is_being_improved, is_recursive;

    /* What the last flow analysis found. */
    bool is_reached, is_hot, is_called_indirectly;
    uint32_t number; /* among those reached */
};

struct Unit {
    const IrUnit *ir;
    uint64_t hash;
    Function *functions;
    Class *classes;
    Global *globals;
};

/* How far the passes have got, which decides what a routine's improvement may do. */
typedef enum {
    PHASE_SHAPES,  /* class expressions may still become shapes */
    PHASE_INLINE,  /* no more do, so flow analysis may say what reaches each send */
    PHASE_GUARDED, /* a send with a few targets becomes tests and direct calls */
} Phase;

typedef struct {
    Routine *caller; /* NULL if it is not known */
    Routine *callee;
    bool is_in_loop;
    bool is_last; /* the program stops soon after */
} Call;

typedef struct {
    Arena *arena;
    NameTable *names;
    VECTOR(Unit *) units; /* in the order in which they start */
    Bindings bindings;    /* after the last pass, of the C functions that can be called */
    Map overridden, interned;
    Breed cells;
    Routines routines;
    VECTOR(Shape *) shapes;
    VECTOR(Layer *) layers;
    VECTOR(Slot *) slots;

    Phase phase;
    uint32_t round, depth;
    bool is_large;     /* so the C compiler's time matters as much as the program's */
    bool is_verifying; /* after every step, and not just every pass */
    const char *fault; /* what is wrong with the program's code, or with the optimiser */

    /* What the last flow analysis found. */
    Routines reached;
    VECTOR(Call) calls;
    VECTOR(Class *) dynamic_classes;
} World;

/* Decodes every unit. The world is to be freed even if this fails. */
bool world_merge(World *world, const Program *program, Diagnostics *diagnostics);
void world_free(World *world);

/* Sets one of the two. */
void resolve_import(World *world, const IrImport *import, Function **function, Global **global);
bool is_overridden(const World *world, const Name *method);
uint32_t parent_send_index(const Class *class, uint32_t parent, const Name *name);
uint64_t hash_name(uint64_t hash, const Name *name);

/* Things are interned by a list of pointers. The box is NULL at first, for the caller to fill. */
void **world_intern(World *world, const void *const *key, size_t count);

/* `layers` is NULL if all are passed. */
Routine *routine_for(World *world, Function *function, RoutineForm form, Layer *const *layers);
/* With no layer, for one that is passed. */
Routine *method_routine(World *world, Function *function, Layer *layer);
Routine *entry_routine(World *world, const Unit *unit);
Routine *routine_new(World *world, Routine model);
Breed *closures_of(World *world, Routine *code);
Slot *slot_new(World *world, Slot model);

/* The variant for the layers among its captures. */
Class *class_variant(World *world, Class *class, Layer *const *layers);
/* NULL if it would be too large to be worth laying out here. */
Shape *shape_for(World *world, Class *class, Shape *const *parents);
/* NULL if there is none of that name. */
Method *shape_method(const Shape *shape, const Name *name);
Routine *shape_maker(World *world, Shape *shape);
Routine *shape_constructor(World *world, Shape *shape);

/* Whether a record holds the slot, and at which index. */
bool find_slot(const Breed *breed, const Slot *slot, uint32_t *index);
bool is_immutable(const Breed *breed);

#endif
