/* Types, and the store that makes them.
 *
 * Types are immutable and interned, so building the same one twice gives the same address. Names
 * are kept, not expanded: every cycle passes through a TypeDef, and a type is no larger than its
 * text. Different addresses may still be equal types; relation.h decides that.
 *
 * Binding is locally nameless. There are three binders: an object or class type binds MyType in its
 * members; a generic routine type binds its type parameters in its parameters and result; and a
 * TypeDef with parameters binds them in its bounds and body. Under its binder a variable is a
 * TYPE_BOUND. To look at such a part, open it, putting real types in the variables' places. Every
 * function here and in the other headers takes closed types, with no dangling TYPE_BOUND, unless it
 * says otherwise, so substitution never captures and never shifts. */
#ifndef TOIL_TYPES_TYPE_H
#define TOIL_TYPES_TYPE_H

#include "lib/base/map.h"
#include "lib/base/name.h"
#include "lib/base/source.h"

typedef struct Type Type;
typedef struct TypeDef TypeDef;
typedef struct TypeStore TypeStore;
typedef VECTOR(const Type *) Types;

typedef enum {
    /* These four are types of expressions, and never reach a signature. */
    TYPE_ERROR,       /* of what was already reported: it is related to every type */
    TYPE_NEVER,       /* of `fail(...)` */
    TYPE_NIL,         /* of `nil` */
    TYPE_EMPTY_ARRAY, /* of `[]` */

    TYPE_INTEGER,
    TYPE_REAL,
    TYPE_BOOLEAN,
    TYPE_STRING,
    TYPE_ARRAY,
    TYPE_HASH,
    TYPE_ROUTINE,
    TYPE_OBJECT,
    TYPE_CLASS,
    TYPE_NAMED,
    TYPE_VARIABLE,
    TYPE_BOUND,
} TypeKind;

typedef enum {
    PARAMETER_VALUE,    /* x: type */
    PARAMETER_ANY,      /* T: type, with no bound */
    PARAMETER_MATCHING, /* T <# type */
    PARAMETER_SUBTYPE,  /* T <: type */
} ParameterKind;

typedef struct {
    ParameterKind kind;
    const Name *name; /* for printing alone; a value parameter may have none */
    const Type *type; /* a value's type, or a type's bound; NULL for PARAMETER_ANY */
} Parameter;

typedef VECTOR(Parameter) Parameters;

/* Where something was declared, and its documentation. No relation depends on it. */
typedef struct {
    const Name *interface; /* the id of the interface that holds it; NULL in a module or program */
    Position position;
    Span span;       /* nowhere, if it was read from a signature */
    const char *doc; /* or NULL */
} Origin;

typedef enum { MODE_PLAIN, MODE_MUTABLE, MODE_WRITEONLY } MemberMode;

/* An object type has only visible methods. */
typedef enum { ROLE_VISIBLE, ROLE_HIDDEN, ROLE_VARIABLE } MemberRole;

typedef struct {
    const Name *name;
    const Type *type;
    MemberMode mode;
    MemberRole role;
    int64_t order;        /* rises with its place as written, for printing */
    const Origin *origin; /* or NULL */
} Member;

typedef VECTOR(Member) Members;

struct Type {
    TypeKind kind;
    uint32_t dangling;  /* how many binders it needs around it to be closed */
    uint32_t height;    /* of the tree, names unexpanded */
    bool has_variables; /* a TYPE_VARIABLE stands in it, names unexpanded */
    bool has_error;
    uint64_t fresh_levels; /* see fresh_variable */
    union {
        const Type *element; /* TYPE_ARRAY; the operand of TYPE_HASH */
        struct {
            Parameters parameters;
            const Type *result; /* NULL for a `proc` */
            bool is_generic;    /* only then is it a binder */
        } routine;
        struct {
            uint32_t count;
            uint32_t bit;                   /* of a name, that says which half it belongs in */
            const Type *halves[2];          /* or NULL, and then... */
            const Member *listed;           /* ...these are all, sorted by name */
            bool uses_my_type, has_modes;   /* some member's type dangles; some mode is not plain */
            int64_t order_start, order_end; /* a range that holds every member's order */
        } members;                          /* TYPE_OBJECT, TYPE_CLASS: see members.h */
        struct {
            TypeDef *def;
            Types arguments;
        } named;
        struct {
            Parameter parameter; /* its name and bound */
            uint32_t identity;
        } variable;
        struct {
            uint32_t depth; /* how many binders lie between here and its own */
            uint32_t index; /* its place among all the binder's parameters; 0 for MyType */
        } bound;
    };
};

typedef enum {
    DEF_PENDING,  /* not known yet: type_def_force asks `resolve` */
    DEF_MANIFEST, /* T = body */
    DEF_PARTIAL,  /* T <# body */
    DEF_OPAQUE,   /* T: type */
} DefKind;

/* A declared type. Abstract ones are equal only if they are the same TypeDef. */
struct TypeDef {
    DefKind kind;
    const Name *name;
    Origin origin;
    uint32_t arity;
    Parameters parameters;
    const Type *body;
    /* Fills in a pending definition. One that it leaves pending is taken as opaque, which is safe.
     */
    void (*resolve)(void *context, TypeDef *def);
    void *context;
    bool is_resolving;
    bool is_detached; /* it is another version of the type that now has its name */
    bool is_forced;   /* something has depended on what it is */
};

struct TypeStore {
    Arena *arena;
    NameTable *names;
    const Name *my_type, *clone, *deep_clone;
    VECTOR(TypeDef *) forced; /* in the order in which they were first forced */
    struct {
        struct TypeSlot *slots;
        uint32_t count, capacity;
    } interned;
    uint32_t variable_count;
    Map expansions;   /* from a name to what it stands for */
    Map counterparts; /* from a class type to an object type, or the reverse: see members.h */
    Map qualifiers;   /* from an interface's id to the Name that messages call it by, maybe empty */
    Map prefixes; /* from a TypeDef to the text that tells it from another of its name, if any */
    struct Prover *prover;
    uint64_t steps; /* a count of the work done on its types */
    uint64_t
        hops; /* to a bound, or to a member by name: too cheap to count against one comparison */
    struct {
        uint64_t steps, bytes; /* the most that those two together and the arena's size may reach */
    } budget;
    const Type *unexpanded; /* the latest name whose expansion was given up */
};

TypeStore *type_store_new(Arena *arena, NameTable *names);

/* Work that is within every other limit can still be repeated without end, so each task, such as
 * checking a unit, has a budget. A new store has one; a task that is not its first asks for
 * another. It grows with the input, and once it is spent every comparison fails with
 * MISMATCH_LIMIT. */
enum { STEP_BUDGET = 100000000, MEMORY_BUDGET = 1 << 30, BUDGET_PER_BYTE = 64 };
void type_store_renew_budget(TypeStore *store, size_t input_size);
bool type_store_is_spent(const TypeStore *store);

/* The checker refuses cycles of names and of bounds, but signatures of different versions can form
 * one between them, and a name can take exponentially many steps to expand. A type that has not
 * shown its form after this many is taken as opaque, which is always safe. */
enum { CHAIN_LIMIT = 200000 };

/* The constructors copy their vectors. Parts that lie under the new type's binder may dangle. */
const Type *basic_type(TypeKind kind); /* TYPE_ERROR to TYPE_STRING */
const Type *array_type(TypeStore *store, const Type *element);
const Type *hash_type(TypeStore *store, const Type *operand);
const Type *routine_type(TypeStore *store, Parameters parameters, const Type *result);
const Type *named_type(TypeStore *store, TypeDef *def, Types arguments);
const Type *bound_type(TypeStore *store, uint32_t depth, uint32_t index);

/* A variable that is different from every other. */
const Type *new_variable(TypeStore *store, Parameter parameter);

/* A variable that is different from all in the types whose `fresh_levels` make up `taken`, for use
 * within a comparison of those. It is the first such variable, not a new one, so goals that differ
 * only by renaming soon repeat exactly. `index` tells apart those of one binder. Returns NULL when
 * all 64 levels are taken. */
const Type *fresh_variable(TypeStore *store, uint64_t taken, uint32_t index, Parameter parameter);
bool is_fresh_variable(const Type *type, uint32_t index);

/* Opens a part of a binder: `arguments[index]` replaces each of the binder's variables. */
const Type *type_open(TypeStore *store, const Type *part, const Type *const *arguments);
/* The reverse. Entries of `variables` may be NULL. Both pass a NULL type through. */
const Type *type_close(TypeStore *store, const Type *type, Types variables);

/* Makes `variable` an object or class type's own MyType. */
const Type *type_close_members(TypeStore *store, const Type *type, const Type *variable);

/* A member's type, with MyType read as `self`. */
const Type *member_type(TypeStore *store, const Member *member, const Type *self);
/* A parameter's type or bound, or the result, of `routine`, given its type arguments so far. */
const Type *routine_part(TypeStore *store, const Type *routine, const Type *part,
                         const Type *const *arguments);

/* Makes a definition known, if it is pending, and records that it was needed. */
DefKind type_def_force(TypeStore *store, TypeDef *def);

/* Replaces manifest names at the top of a type, so a TYPE_NAMED result is abstract. */
const Type *type_expand(TypeStore *store, const Type *type);

/* The bound of a variable or abstract type; PARAMETER_ANY for an unbounded or any other type. */
Parameter type_bound(TypeStore *store, const Type *type);

/* The object type that a matchable type is or is bounded by; NULL if it is not matchable. */
const Type *type_object_view(TypeStore *store, const Type *type);
bool is_matchable(TypeStore *store, const Type *type);
bool is_object_like(TypeStore *store, const Type *type);
/* Whether it is TYPE_ERROR, or would take its members from that. */
bool type_is_unknown(TypeStore *store, const Type *type);

static inline bool has_members(const Type *type)
{
    return type->kind == TYPE_OBJECT || type->kind == TYPE_CLASS;
}

static inline bool is_halved(const Type *type)
{
    return has_members(type) && type->members.halves[0];
}

static inline bool lists_members(const Type *type)
{
    return has_members(type) && !is_halved(type);
}

/* The parts directly inside a type, in a fixed order, for walks that treat all kinds alike. They
 * may dangle, and an absent bound or result is NULL. Those of a type in halves are the halves. */
uint32_t type_part_count(const Type *type);
const Type *type_part(const Type *type, uint32_t index);
/* The same type with other parts. */
const Type *type_with_parts(TypeStore *store, Arena *scratch, const Type *type, const Type **parts);
bool type_is_binder(const Type *type);

#endif
