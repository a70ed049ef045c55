/* The generator's own picture of Toil's types, which shares nothing with the checker's.
 *
 * Its relations follow only the `include`s that it wrote, so they hold less often than the
 * language's, and a program that they allow must compile. */
#ifndef TOIL_RANDOM_MODEL_H
#define TOIL_RANDOM_MODEL_H

#include "lib/base/vector.h"

typedef struct Type Type;
typedef struct Family Family;
typedef VECTOR(const Type *) Types;

typedef enum {
    TYPE_INTEGER,
    TYPE_REAL,
    TYPE_BOOLEAN,
    TYPE_STRING,
    TYPE_ARRAY,    /* of `inner` */
    TYPE_ROUTINE,  /* returns `inner`, or is a procedure */
    TYPE_NAMED,    /* a family's type, at the argument `inner` if it takes one */
    TYPE_CLASS,    /* the type of the classes that make those */
    TYPE_HASH,     /* of `inner` */
    TYPE_VARIABLE, /* bounded by `inner`, if at all; each class's MyType is one */
} Form;

struct Type {
    Form form;
    const Type *inner;
    const Family *family;
    const char *name;      /* of a variable */
    bool is_subtype_bound; /* `<:` and not `<#` */
    const Type *variable;  /* of a generic routine */
    Types parameters;
};

/* What makes every program end. Code calls only routines of a lower level than its own, except
 * that fuelled code calls anything, and pays on entry from a supply that runs out. */
typedef enum { LEVEL_MAKER, LEVEL_LEAF, LEVEL_CALM, LEVEL_FUELLED } Level;

typedef enum { VISIBLE, HIDDEN, PRIVATE } Visibility;

typedef struct {
    const char *name;
    const Type *type;
    Level level;
    Visibility visibility;
    bool is_field, is_mutable;
    bool is_optional; /* it may be nil, which no other value is */
    /* Unless this is 0, the member is an Integer variable that holds it, or a method that returns
     * it plus whatever the member `addend` gives. */
    uint32_t stamp;
    const char *addend;
} Member;

typedef VECTOR(Member) Members;

typedef enum { MANIFEST, PARTIAL, OPAQUE } Revelation;

/* A named type and, if it is manifest, the class type that goes with it. */
struct Family {
    const char *name, *home; /* the interface that declares it */
    uint32_t index, unit;
    Revelation revelation;
    const Type *variable;
    Types parents;     /* what it includes, or its bound */
    Members members;   /* with the inherited ones, in terms of `variable` and `my_type` */
    bool is_fixed;     /* no visible method takes MyType, so what matches it is a subtype */
    const char *badge; /* a method that only its relatives have, which shows up an impostor */
    bool is_link; /* of a lineage: its maker inherits the very makers of the links that it includes
                   */
    uint32_t ancestors; /* counted once for each path */
    const Type *definition;
    const char *maker; /* a class, or for an abstract type a function */
    const Type *maker_type;
};

extern const Type integer_type, real_type, boolean_type, string_type, my_type;

const Type *make_type(Arena *arena, Type model);
const Type *wrap_type(Arena *arena, Form form, const Type *inner);
/* Turns an object type into its class type, or back. */
const Type *with_form(Arena *arena, const Type *type, Form form);

const Type *substitute(Arena *arena, const Type *type, const Type *variable, const Type *value);
/* A generic routine's type at an argument. */
const Type *instantiate(Arena *arena, const Type *routine, const Type *argument);
/* A type from a family's declaration, at the argument of `named`. */
const Type *seen_from(Arena *arena, const Type *named, const Type *type);
/* What stands in `type` where `variable` first does in `pattern`, or NULL. */
const Type *find_argument(const Type *pattern, const Type *variable, const Type *type);

bool mentions(const Type *type, const Type *variable);
/* Whether MyType is only given out, never taken. */
bool is_covariant(const Type *type);
bool is_scalar(const Type *type);
bool is_matchable(const Type *type);
/* The named type whose members a value has, or NULL if it is not object-like. */
const Type *holder_of(const Type *type);
const Member *find_member(const Family *family, const char *name);

bool are_equal(const Type *left, const Type *right);
bool matches(Arena *arena, const Type *type, const Type *bound);
bool is_subtype(Arena *arena, const Type *type, const Type *wanted);
bool is_loom_subtype(Arena *arena, const Type *type, const Type *wanted);
bool is_within_bound(Arena *arena, const Type *type, const Type *variable);

#endif
