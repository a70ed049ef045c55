/* What the parts of the generator share. Text is written as it is chosen, left to right. */
#ifndef TOIL_RANDOM_GENERATOR_H
#define TOIL_RANDOM_GENERATOR_H

#include "lib/base/buffer.h"
#include "tests/random/generate.h"
#include "tests/random/model.h"

/* A name in scope. */
typedef struct {
    const char *name;
    const char *home; /* the interface that exports it */
    const Type *type;
    Level level;       /* of a call */
    const Type *owner; /* the MyType of the class that it is a member of */
    bool is_assignable, is_optional;
    bool needs_self;  /* as in an initialiser */
    bool is_shadowed; /* or may be, inside another class */
} Entry;

typedef VECTOR(Entry) Entries;

/* Where the text is going. A construct copies this, changes it, and puts the copy back. */
typedef struct {
    Entries scope;
    Types variables; /* there is a value of each in scope */
    const Type *self, *result;
    Level level;
    /* Types are chosen from this many families. An initialiser makes objects only of families
     * before its own, so `new` always ends. */
    uint32_t family_limit;
    uint32_t loops;
    int room; /* for nesting */
    bool may_return;
    bool is_declaring; /* a type that may be in a cycle, whose arguments must be plain */
} Place;

/* A function that others may reuse: its first parameter is the receiver of these methods. */
typedef struct {
    Entry entry;
    uint32_t unit;
    Members sent;
} Reusable;

typedef struct {
    Arena *arena;
    uint64_t random;
    uint64_t taste;      /* decides which forms this program does without */
    uint32_t hazard;     /* in how many of 1,000 cases a guard is left out */
    bool is_small;       /* it runs little of its code, so that what reaches each place is simple */
    bool is_frugal;      /* its objects are values: small, immutable and seldom compared */
    bool is_wary;        /* routines observe all their parameters */
    bool is_reckless;    /* binary methods are sent to hash types */
    uint32_t links_left; /* to add to its lineage */
    bool has_loom;       /* some units follow LOOM's rules, so all keep their types fit for those */
    bool uses_library;
    Lie lie;
    uint32_t temptations, name_count;
    Program program;

    Buffer text;
    uint32_t indent;
    const char *homes[2]; /* whose names need no qualifier */
    const char
        *own_qualifier; /* which a module may put before its first interface's names anyway */
    const char *package;
    bool is_loom;
    uint32_t unit, imports; /* a set of units, with this one */
    VECTOR(Family *) families;
    VECTOR(Reusable) reusables;
    Place place;
} Generator;

/* write.c */

/* Writes a template, generating its holes in order:
 *   %s text   %u a number   %t a type   %v a type parameter with its bound   %n an Entry's name
 *   %e an expression of exactly a type   %f one that fits it   %I %R %B %S one of a scalar type
 *   %b an indented block of statements   %{ %} indent more and less */
void put(Generator *generator, const char *template, ...);
void put_separator(Generator *generator, uint32_t index);
void finish_file(Generator *generator, const char *name, const char *extension);
const char *fresh_name(Generator *generator, const char *prefix);
void declare(Generator *generator, Entry entry);
/* Declares a constant with a new name, and returns it. */
Entry declare_fresh(Generator *generator, const char *prefix, const Type *type);

uint32_t below(Generator *generator, uint32_t limit);
bool chance(Generator *generator, uint32_t percent);
#define ONE_OF(generator, array) ((array)[below(generator, COUNT_OF(array))])
/* Whether to leave out a guard, and so risk a run-time error. */
bool dares(Generator *generator);
/* Whether to break a rule of typing here. */
bool lies(Generator *generator);

/* One way to write something. It writes nothing and returns false if it does not apply. */
typedef struct {
    bool (*write)(Generator *generator, const Type *type);
    uint32_t weight;
} Production;

bool produce(Generator *generator, const Production *productions, size_t count, const Type *type);

/* choose.c */

const Type *choose_scalar(Generator *generator);
const Type *choose_type(Generator *generator);
/* NULL if there is none, as for the next. */
const Type *choose_matchable(Generator *generator);
const Type *choose_manifest(Generator *generator);
const Type *choose_instance(Generator *generator, const Family *family);
const Type *choose_argument(Generator *generator, const Type *variable);
/* Subtyping, by the rules of the unit that is being written. */
bool fits(const Generator *generator, const Type *type, const Type *wanted);
const Type *choose_subtype(Generator *generator, const Type *type);
const Type *choose_near_miss(Generator *generator, const Type *type);
const Type *choose_signature(Generator *generator, bool may_be_generic);
const Type *choose_variable(Generator *generator);
const Type *copy_variable(Generator *generator, const Type *variable);
Level choose_level(Generator *generator);
typedef bool EntryTest(Generator *generator, const Entry *entry, const Type *type);
/* One that passes the test, more often a near one; or NULL. */
const Entry *choose_entry(Generator *generator, EntryTest *test, const Type *type);

/* expression.c, scalar.c */

void write_exact(Generator *generator, const Type *type);
void write_fitting(Generator *generator, const Type *type);
/* An object or class, from its family's maker. */
void write_made(Generator *generator, const Type *type);
bool write_literal(Generator *generator, const Type *type);
bool write_operation(Generator *generator, const Type *type);

/* call.c */

bool may_call(const Generator *generator, Level level);
/* Writes the arguments, and returns the result's type. A generic routine is called at `argument`,
 * or at any type if that is NULL. */
const Type *write_arguments(Generator *generator, const Type *routine, const Type *argument);
/* Each writes a call whose result has the type `*result`, or else, if that is NULL, any call, and
 * sets it. */
bool write_call(Generator *generator, const Type **result);
bool write_send(Generator *generator, const Type **result);
bool write_bound_method(Generator *generator, const Type **type);
/* The type of `receiver.member`, or NULL if that is not allowed. */
const Type *type_of_send(Generator *generator, const Type *receiver, const Member *member);
const Type *choose_receiver(Generator *generator);

/* statement.c, loop.c */

void write_statements(Generator *generator, uint32_t count);
void write_block(Generator *generator);
void write_observation(Generator *generator, Entry entry);
/* Calls `callee`, whose text is its name, and observes the result. */
void write_observed_call(Generator *generator, Entry callee);
void write_every_send(Generator *generator, Entry object);
/* Gives a value a second name at another type, writes through that, and reads through both. */
void write_alias(Generator *generator, const Type *actual, const Type *claimed);
bool write_loop(Generator *generator, const Type *type);
/* A loop that carries values of the type from pass to pass, in two variables. */
bool write_accumulation(Generator *generator, const Type *type);

/* routine.c */

/* Writes and declares the parameters, and returns the type as the body sees it. */
const Type *write_parameters(Generator *generator, const Type *type);
const Type *write_header(Generator *generator, const char *name, const Type *type);
/* `parent` is NULL, or a method of the same type for the body to call once. */
void write_body(Generator *generator, const Type *result, Level level, const Entry *parent);
void write_routine(Generator *generator, const char *name, const Type *type, Level level);
/* A constant or variable, which it declares. */
Entry write_binding(Generator *generator, const Type *type);

/* class.c, override.c, family.c */

bool allows_mutable(const Generator *generator);
Member choose_field(Generator *generator);
Member choose_method(Generator *generator, Visibility visibility);
/* A member's type where `self` is an object of the holder. */
const Type *own_type(Generator *generator, const Type *holder, const Member *member);
/* Gives `self` a new type, and hides what cannot be named from there. */
void rebind_self(Generator *generator, const Type *bound, bool is_class);
bool write_class_expression(Generator *generator, const Type *type);
void write_maker(Generator *generator, const Family *family);
/* Declares another class, or a mixin, of some family. The entry has no name if there is none. */
Entry write_class_declaration(Generator *generator);
bool write_override(Generator *generator, const Type *type);
/* The type of a class declaration with parameters, or of a function that makes an abstract value.
 */
const Type *choose_maker_type(Generator *generator, const Family *family, bool is_mixin);
/* From how many families a maker may choose objects to make. If each link of a chain made an object
 * of the last, their number would double at each. */
uint32_t limit_for_maker(const Family *family);
void plan_families(Generator *generator, uint32_t count);
void write_family(Generator *generator, const Family *family);

/* The steps in planning a manifest family, in order. add_parent does nothing if the parent
 * disagrees with another about a member. */
Family *add_family(Generator *generator, Revelation revelation);
void begin_family(Generator *generator, Family *family);
void add_parent(Generator *generator, Family *family, const Type *parent);
void refine_inherited(Generator *generator, Family *family);
void finish_manifest(Generator *generator, Family *family, uint32_t fields, uint32_t methods);

/* lineage.c */

void plan_links(Generator *generator, bool is_last_unit);
/* Sends to objects of several links through one ancestor's type, and checks each answer. */
void write_roll_call(Generator *generator);

/* reuse.c, support.c, idiom.c, fraud.c */

void write_reusable(Generator *generator, const char *home);
void write_reuse(Generator *generator);
void write_support(Generator *generator);
void write_idiom(Generator *generator);
void write_fraud(Generator *generator);

#endif
