/* What the checker's files share. Each group of functions is under the name of its file.
 *
 * The checker has no "current" anything: all that a piece of code means by its names is in its
 * Scope. That is what lets it work on demand. A declaration's type is found when it is first
 * needed, and the bodies of routines and classes wait in a queue until every such type is known. */
#ifndef TOIL_CHECK_CHECKER_H
#define TOIL_CHECK_CHECKER_H

#include "lib/types/members.h"
#include "lib/types/print.h"
#include "lib/types/send.h"
#include "toilc/check/check.h"

/* How deeply expressions, and declarations that wait for each other's types, may nest in all. */
enum { CHECK_DEPTH_LIMIT = 10000 };

enum { ERROR_LIMIT = 1000, TYPE_LIST_LIMIT = 100000, PARENT_LIMIT = 1000 };

typedef struct Scope Scope;
typedef struct ClassInfo ClassInfo;
typedef struct Reusing Reusing;

typedef enum {
    BUILTIN_PRINT,
    BUILTIN_PRINTLN,
    BUILTIN_FAIL,
    BUILTIN_ASSERT,
    BUILTIN_NEW_ARRAY,
} Builtin;

typedef enum {
    SYMBOL_TYPE,     /* `type`: a type parameter or a predeclared type */
    SYMBOL_TYPE_DEF, /* `def` */
    SYMBOL_ARRAY,
    SYMBOL_VARIABLE, /* `variable` */
    SYMBOL_ROUTINE,  /* `function` */
    SYMBOL_IMPORT,   /* a value, `item` */
    SYMBOL_BUILTIN,  /* `builtin` */
} SymbolKind;

typedef struct {
    SymbolKind kind;
    Entity entity;         /* a declared value's type is NULL until symbol_type finds it */
    uint32_t visible_from; /* the offset at which a statement's name comes into scope */
    bool is_used, is_resolving, is_top_level;
    const Decl *decl;  /* or NULL */
    Scope *scope;      /* in which the declaration is read */
    const Item *item;  /* the interface's item that it stands for, or NULL */
    Node *initialiser; /* once checked */
    ClassInfo *class;  /* if it is declared as one */
    union {
        Variable *variable;
        Function *function;
        Builtin builtin;
    };
} Symbol;

typedef VECTOR(Symbol *) Symbols;

typedef struct {
    const Name *id, *alias;
    Span span;                  /* nowhere, if it comes from a signature */
    const Signature *signature; /* NULL if it could not be read, which has been reported */
    bool is_loaded, is_used;
    bool is_own;         /* the module implements it */
    const Name *also_id; /* of another that the module's interfaces call by the same alias */
} Import;

typedef struct {
    VECTOR(Import *) list; /* in the order in which they are initialised */
    Map by_alias;
    bool is_incomplete; /* after an error */
} Imports;

/* What `self` is in a method, an initialiser or an `override`. */
typedef struct {
    Variable *object;
    Variable *layer;
    ClassInfo *class;            /* NULL in an `override` */
    const ClassInfo *written_in; /* says which bare names are members; differs after `reuses` */
    bool is_initialiser;
} Self;

struct Scope {
    Checker *checker;
    TypeStore *types;
    Arena *arena;
    Scope *outer;

    /* What this scope adds. */
    Map by_name;
    Symbols symbols;
    const Self *members;        /* the object whose members are bare names */
    const Signature *signature; /* the interface whose items are */

    /* What it takes from the outer one, unless it says otherwise. */
    Imports *imports;
    Function *function;
    const Type *my_type;
    const Self *self;
    const Self *method; /* of the innermost class: whose parents `super` means */
    bool is_in_loop;
    Reusing *reusing;
    bool loom;
    bool is_header;       /* value parameters and members do not hide types */
    bool is_under_member; /* of an `ObjectType` or `ClassType` */
    const Name *bounded;  /* the type parameter whose bound this is, for advice */
    bool *failed;         /* if set, errors are recorded here and not reported */
};

/* A question about types that must wait until the types around it are complete. */
typedef struct Obligation {
    void (*check)(const struct Obligation *obligation);
    Scope *scope;
    Span span;
    const Type *type, *other;
    Parameter parameter;
    const Name *name;
} Obligation;

typedef struct {
    void (*run)(void *data);
    void *data;
} Job;

/* An interface's abstract type, as it was before its module's definition took its place. */
typedef struct {
    const Item *item;
    DefKind kind;
    const Type *bound;
    Symbol *definition; /* NULL if there is no usable one */
} Revelation;

struct Checker {
    Arena *arena;
    TypeStore *types;
    Catalog *catalog;
    Diagnostics *diagnostics;
    const CompileOptions *options;
    const Unit *unit;
    const Name *package;
    const Name *interface; /* the unit's id, if it is one */
    Scope *predeclared, *top;
    Imports imports;

    VECTOR(Job) jobs;
    VECTOR(Obligation) obligations;
    uint32_t unfinished_types;
    struct TypeGraph *graph; /* of the list of types being declared */
    uint32_t depth;
    uint32_t reuse_count;
    uint32_t last_error;    /* the count of errors at which it stops */
    uint32_t names_offered; /* as near misses */
    bool has_stopped;       /* at a limit: all that is left is taken as an error, in silence */
    Node *first_error;

    Map item_symbols, interface_scopes, reusable_decls;
    Assumptions assumptions;
    Map assumed; /* from an item to its index in `assumptions` */
    VECTOR(const Signature *) provides;
    VECTOR(Revelation) revelations;
    Symbols locals;
    VECTOR(const ClassInfo *) classes; /* for advice */
    UnitIndex *index;                  /* or NULL */
};

/* scope.c */

/* What a bare name was found to be: a symbol, a member or parent of `self`, or neither. */
typedef struct {
    Symbol *symbol;
    const Self *self;
    bool is_uncertain; /* it may be a member of a parent that had an error */
} Found;

Scope *inner_scope(Scope *outer);
Origin origin_at(const Scope *scope, Span span, const char *doc);
Symbol *new_symbol(Scope *scope, SymbolKind kind, EntityKind entity, Identifier name,
                   const char *doc);
/* Reports a name that the scope already has. */
void declare(Scope *scope, Symbol *symbol);
Symbol *declare_variable(Scope *scope, EntityKind entity, Identifier name, const Type *type);
Variable *new_local(Scope *scope, const char *name, const Type *type);
Found look_up(Scope *scope, Identifier name, bool as_type);
/* Looks up a name that may be qualified, and reports one that is unknown. */
Found resolve_name(Scope *scope, const QualifiedName *name, bool as_type);
bool is_type_symbol(const Symbol *symbol);
void defer(Scope *scope, void (*run)(void *data), void *data);
void run_jobs(Checker *checker, uint32_t first);

/* report.c. Diagnostics that these return may be NULL. */

Diagnostic *error_at(const Scope *scope, Span span, const char *format, ...) PRINTF_LIKE(3, 4);
const char *show(const Scope *scope, const Type *type);
const char *show_parameters(const Scope *scope, const Type *routine);
/* The name in backticks, or `otherwise` if it is NULL. */
const char *quoted_or(const Scope *scope, const Name *name, const char *otherwise);
void explain(const Scope *scope, Diagnostic *diagnostic, const Mismatch *mismatch);
void note_declaration(Diagnostic *diagnostic, const Name *name, const Origin *origin);
/* Returns the diagnostic only if it had no advice to give. */
Diagnostic *report_unknown_name(Scope *scope, Identifier name, bool as_type);
void report_duplicate(const Scope *scope, Identifier name, const Origin *earlier);
void suggest_member(Diagnostic *diagnostic, const Type *type, const Name *name);
const char *plural(uint32_t count);
/* Reports that a limit was passed, and ends the check. */
Diagnostic *stop_at(const Scope *scope, Span span, const char *format, ...) PRINTF_LIKE(3, 4);
/* Whether the check has ended. It ends here if the unit has spent its budget. */
bool must_stop(const Scope *scope, Span span);
/* Counts a level of nesting, which the caller gives back, or reports that there are too many. */
bool enter_level(Scope *scope, Span span);

/* node.c */

Node *new_node(const Scope *scope, NodeKind kind, Span span, const Type *type);
Node *add_child(const Scope *scope, Node *parent, Node *child);
Node *error_node(const Scope *scope, Span span);
Node *constant_node(const Scope *scope, Span span, TypeKind kind, uint64_t bits);
Node *variable_node(const Scope *scope, Span span, Variable *variable);
Node *declare_node(const Scope *scope, Span span, Variable *variable, Node *value);
/* `second` may be NULL. */
Node *operation_node(const Scope *scope, IrOp op, Span span, const Type *type, Node *first,
                     Node *second);
/* The form of a settled node's type, with names expanded. */
const Type *form_of(const Scope *scope, const Node *node);

/* type_expr.c */

/* A list of parameters as its body sees it: the type parameters are variables. */
typedef struct {
    Scope *scope;
    Parameters parameters;
    Types variables; /* NULL at each value parameter */
    const Type *result;
} OpenHeader;

const Type *resolve_type(Scope *scope, const TypeExpr *expr);
/* Rereads an argument as a type. */
const Type *resolve_type_argument(Scope *scope, const Expr *argument);
/* Value parameters become those of `function`, unless that is NULL. */
OpenHeader resolve_header(Scope *outer, ParameterDecls decls, const TypeExpr *result,
                          Function *function);
Parameters close_parameters(const OpenHeader *header);
const Type *close_header(const OpenHeader *header);

/* obligation.c */

/* Between these two, types are incomplete and no comparison is made. */
void begin_types(Checker *checker);
void end_types(Checker *checker);
void require(Obligation obligation);
/* These return the type, or an error type if they can tell at once that it will not do. */
const Type *require_bound(Scope *scope, Span span, const Type *type, ParameterKind kind);
const Type *require_matchable(Scope *scope, Span span, const Type *type);
/* `owner` is the routine or type that has the parameter, and may be NULL. */
void require_satisfies(Scope *scope, Span span, const Type *argument, Parameter parameter,
                       const Name *owner);
Relation subtyping(const Scope *scope);
Relation matching(const Scope *scope);

/* object_type.c */

/* A MyType whose bound is still being built, until complete_my_type. */
const Type *begin_my_type(Scope *scope, const char *description);
void complete_my_type(Scope *scope, const Type *my_type, const Type *members);
const Type *resolve_members_type(Scope *outer, const TypeExpr *expr);
bool check_member_name(Scope *scope, Identifier name);

/* type_def.c */

Symbol *declare_type(Scope *scope, const Decl *decl);
/* Resolves the types that a scope declares, and checks their cycles. */
void resolve_type_defs(Scope *scope, Symbols symbols);
/* The symbol that declares a type in this unit's text, or NULL. */
const Symbol *def_symbol(const TypeDef *def);

/* type_cycle.c */

struct TypeGraph *type_graph_new(Scope *scope);
void type_graph_enter(struct TypeGraph *graph, TypeDef *def);
void type_graph_leave(struct TypeGraph *graph);
/* Notes that the definition being resolved includes a type, whose members it now has as its own. */
void type_graph_include(Scope *scope, const Type *included, Span span, bool is_under_member);
void type_graph_check(struct TypeGraph *graph);

/* declaration.c */

Symbol *declare_value(Scope *scope, const Decl *decl);
Symbols declare_list(Scope *scope, Decls decls);
/* The list's NODE_DECLARATIONS, once its types are resolved. */
Node *check_values(Scope *scope, Symbols symbols, Span span);
/* A value's type, found now if need be. `use` is blamed if that needs itself. */
const Type *symbol_type(Symbol *symbol, Span use);
/* The type that a name with no declared one takes from its value. */
const Type *inferred_type(Scope *scope, const Name *name, const Node *value);
Node *check_binding_statement(Scope *scope, const Decl *decl, uint32_t visible_from);

/* routine.c */

/* A routine whose header is known and whose body is still to be checked. */
typedef struct {
    const Routine *syntax;
    Function *function;
    OpenHeader header;
    Scope *outside;   /* around the routine; for a method, around the class's members */
    const Name *name; /* NULL for a literal */
    Symbol *symbol;   /* of a named routine that is no method */
    const Self *self; /* of a method */
} PendingRoutine;

Function *new_function(const Scope *scope, const Name *name, Span span);
/* Resolves the header in `scope`, queues the body, and gives the routine's type. */
const Type *check_routine(Scope *scope, PendingRoutine routine);
Node *check_routine_literal(Scope *scope, const Routine *routine, Function *function);
/* Checks a block or expression body, given a scope that holds the parameters. */
void check_body(Scope *parameters, const Routine *routine);

/* class.c */

typedef struct {
    const Decl *decl;
    Member member; /* its type is under MyType's binder */
    Function *function;
    uint32_t field; /* or IR_NONE */
} OwnMember;

struct ClassInfo {
    Class *class;
    const ClassBody *syntax;
    Scope *scope; /* has its MyType */
    VECTOR(OwnMember *) own;
    Map own_by_name;
    Map inherited_fields; /* from a name to its index, for those that are used */
    bool has_bad_parent;
};

Node *check_class(Scope *scope, const ClassBody *body, const Name *name, ClassInfo **info);
/* The scope of one method's members, which also gives it `self`. */
Scope *method_scope(ClassInfo *class, Function *function, bool is_initialiser);
/* A member of any visibility, declared or inherited. */
const Member *class_member(const ClassInfo *class, const Name *name);
/* The index of the parent with that `as` name, or IR_NONE. */
uint32_t parent_named(const ClassInfo *class, const Name *name);

/* inheritance.c */

/* The class's type: its own members that are not private, and those that it inherits. */
const Type *merge_inherited(ClassInfo *class);
/* Once the class's MyType is complete. */
void check_inheritance(ClassInfo *class);

/* member.c */

bool is_clone_name(const Scope *scope, const Name *name);
/* A built-in method comes back already applied, as a NODE_OPERATION. */
Node *check_member(Scope *scope, const Expr *expr);
Node *self_member(Scope *scope, const Self *self, Identifier name, Span span);
Node *send_to(Scope *scope, Node *object, Identifier name, Span span);
Node *field_node(Scope *scope, const Self *self, uint32_t field, Span span);
void report_no_member(Scope *scope, const Node *receiver, const Type *view, Identifier name);

/* expression.c */

/* The result may be open, or have no value. */
Node *check_expr(Scope *scope, const Expr *expr);
/* It has a value, and may be open. */
Node *check_open_value(Scope *scope, const Expr *expr);
/* It has a value and a type. */
Node *check_value(Scope *scope, const Expr *expr);
Node *symbol_node(Scope *scope, Symbol *symbol, Span span);
/* The last name in `x`, `I::x` or `o.x`; NULL for any other expression. */
const Name *written_name(const Expr *expr);

/* fit.c */

/* What a value is for, such as "the result of `f`": a phrase, and up to two names for its %s. */
typedef struct {
    const char *phrase;
    const Name *name, *owner;
} Purpose;

/* Gives an open node the expected type, or checks that a node's own is a subtype of it. */
Node *fit(Scope *scope, Node *node, const Type *expected, Purpose purpose);
Node *check_against(Scope *scope, const Expr *expr, const Type *expected, Purpose purpose);
Node *check_condition(Scope *scope, const Expr *expr);
/* Gives an open node the join of its parts. */
Node *settle(Scope *scope, Node *node);
/* The type that settling would give, or NULL, without doing so. */
const Type *natural_type(Scope *scope, Node *node);

/* operator.c, call.c, infer.c, builtin.c */

Node *check_operation(Scope *scope, const Expr *expr);
Node *check_call(Scope *scope, const Expr *expr);
/* Checks arguments whose parameters are unknown, for their own errors. */
Node *abandon_call(Scope *scope, const Expr *call);
/* An entry for each parameter: a type argument, or NULL for a value or one that nothing decides. */
const Type **infer_type_arguments(Scope *scope, const Type *routine, Nodes values);
Scope *predeclared_scope(Checker *checker);
Node *check_builtin_call(Scope *scope, Builtin builtin, const Expr *call);
/* NULL if the receiver is not of a predeclared type. */
Node *builtin_method(Scope *scope, Node *receiver, Identifier name, Span span);
void list_builtin_methods(Scope *scope, const Type *type, Entities *entities);

/* statement.c, loop.c, override.c */

Node *check_block(Scope *outer, const Block *block);
Node *check_call_statement(Scope *scope, const Expr *expr);
bool can_finish(const Node *statement);
Node *check_while(Scope *scope, const Stmt *stmt);
Node *check_for_range(Scope *scope, const Stmt *stmt);
Node *check_for_in(Scope *scope, const Stmt *stmt);
Node *check_override(Scope *scope, const Stmt *stmt);

/* reuse.c */

void check_reuse(const PendingRoutine *target);
/* Where errors in a reused body are reported, and what was reused. */
Span reuse_site(const Reusing *reusing, const Name **source);
/* The member that `name` stands for on a receiver of this type, or on `self` if that is NULL. */
Identifier reused_member(Scope *scope, const void *send, const Type *receiver, Identifier name);
/* Pairs a type parameter that a reused body declares with what it was at the source. */
void reused_parameter(Scope *scope, const ParameterDecl *decl, const Type *variable);
/* What a type that is written in a reused body stands for, or NULL if it is itself. */
const Type *reused_type(Scope *scope, const TypeExpr *expr);
/* The new routine, if `symbol` is the one being reused; or NULL. */
Node *reused_routine(Scope *scope, const Symbol *symbol, Span span);
/* Reports a use of the source class's parameter. */
bool check_reusable_name(Scope *scope, const Symbol *symbol, Span span);
bool is_reused_self(const Scope *scope, const Self *self);

/* import.c */

/* Finds an interface as `import` would, and reports why not. */
const Signature *load_interface(Scope *scope, Identifier package, Identifier name, bool is_own);
void import_from_signature(Scope *scope, const Signature *signature);
/* Lets a module qualify its own interface's names. */
void import_own(Scope *scope, const Signature *signature);
void check_imports(Scope *scope, const Unit *unit);
Import *find_import(const Scope *scope, const Name *alias);
const Signature *import_signature(Scope *scope, Import *import, Span use);
Symbol *resolve_qualified(Scope *scope, const QualifiedName *name);
Symbol *item_symbol(Checker *checker, const Item *item);
bool is_own_interface(const Checker *checker, const Name *id);
void assume(Checker *checker, const Item *item, bool is_reused);

/* reusable.c */

/* The scope that an interface's own text had, rebuilt from its signature. */
Scope *interface_scope(Checker *checker, const Signature *signature);
/* NULL after reporting that the signature's text is no declaration. */
const Decl *reusable_decl(Scope *scope, const Item *item, Span use);
const Reusable *keep_reusable(Checker *checker, const Decl *decl);

/* interface.c, module.c */

const Signature *make_signature(Checker *checker);
void open_own_interfaces(Checker *checker);
/* Adds what the interfaces give to what the module declared, and reveals their abstract types. */
void join_interfaces(Checker *checker, Symbols *symbols);
void check_conformance(Checker *checker, TypedUnit *unit);
void conceal_definitions(Checker *checker);

/* index.c. These do nothing unless there is an index. */

UnitIndex *index_new(Checker *checker);
void index_symbol(Scope *scope, Span span, const Symbol *symbol, bool is_declaration);
void index_entity(Scope *scope, Span span, Entity entity, bool is_declaration);
Entity member_entity(const Member *member, const Type *type);
void index_scope(Scope *scope, Span span);
/* After a `.` or `::`, one of `receiver`, `self` and `signature` says what may come. */
void index_selection(Scope *scope, Span span, const Type *receiver, const Self *self,
                     const Signature *signature);
void index_finish(Checker *checker);
Entity item_entity(const Item *item);

#endif
