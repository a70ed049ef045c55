/* The syntax tree: what was written, with no name resolved.
 *
 * A tree is complete even where the text is not. What could not be parsed is an ERROR node, or is
 * left out of its list; only the fields marked as optional are NULL. */
#ifndef TOIL_SYNTAX_TREE_H
#define TOIL_SYNTAX_TREE_H

#include "lib/base/map.h"
#include "lib/base/name.h"
#include "lib/base/source.h"
#include "lib/types/type.h"

typedef struct Expr Expr;
typedef struct Stmt Stmt;
typedef struct Decl Decl;
typedef struct TypeExpr TypeExpr;
typedef VECTOR(Expr *) Exprs;
typedef VECTOR(Stmt *) Stmts;
typedef VECTOR(Decl *) Decls;
typedef VECTOR(TypeExpr *) TypeExprs;

/* `name` is NULL where an identifier is optional and absent. It is the empty name where one is
 * missing after `.` or `::`, which has been reported. */
typedef struct {
    const Name *name;
    Span span;
} Identifier;

typedef VECTOR(Identifier) Identifiers;

typedef struct {
    Identifier qualifier; /* optional */
    Identifier name;
} QualifiedName;

/* Wherever `a, b: T` declares several names, each has a node of its own, and they share T's. */
typedef struct {
    ParameterKind kind;
    Identifier name; /* optional for a value parameter of a routine type */
    TypeExpr *type;  /* NULL for PARAMETER_ANY */
} ParameterDecl;

typedef VECTOR(ParameterDecl) ParameterDecls;

typedef struct {
    ParameterDecls parameters;
    TypeExpr *result; /* NULL for a procedure */
} Header;

typedef struct {
    Identifier name;
    MemberMode mode;
    MemberRole role;
    TypeExpr *type;
    const char *doc; /* the `---` lines above it without their dashes, or NULL */
} MemberDecl;

typedef enum {
    TYPE_EXPR_ERROR,
    TYPE_EXPR_NAME,
    TYPE_EXPR_MY_TYPE,
    TYPE_EXPR_HASH,
    TYPE_EXPR_ROUTINE,
    TYPE_EXPR_OBJECT,
    TYPE_EXPR_CLASS,
} TypeExprKind;

struct TypeExpr {
    TypeExprKind kind;
    Span span;
    union {
        struct {
            QualifiedName name;
            TypeExprs arguments;
        } named;
        TypeExpr *operand;
        Header routine;
        struct {
            TypeExprs includes;
            VECTOR(MemberDecl) members;
        } object; /* and class */
    };
};

typedef struct {
    Identifier from, to;
} Renaming;

typedef struct {
    QualifiedName source;
    Identifier method; /* optional */
    VECTOR(Renaming) renamings;
} Reuse;

typedef enum {
    BODY_NONE, /* in an interface, or after a syntax error */
    BODY_BLOCK,
    BODY_EXPRESSION,
    BODY_EXTERNAL,
    BODY_REUSES,
} BodyKind;

typedef struct {
    Span span;
    Header header;
    BodyKind body;
    Span body_span;  /* a block's runs to its `end`, inclusive */
    bool is_damaged; /* its body has a syntax error, so parts may be missing */
    union {
        struct {
            Decls decls;
            Stmts stmts;
        } block;
        Expr *expression;
        Bytes external;
        Reuse reuses;
    };
} Routine;

typedef enum { VISIBILITY_VISIBLE, VISIBILITY_HIDDEN, VISIBILITY_PRIVATE } Visibility;

typedef struct {
    Expr *expr;
    Identifier alias; /* optional */
} ParentDecl;

typedef struct {
    Span span;
    VECTOR(ParentDecl) parents;
    Identifiers modifying;
    Decls members; /* DECL_VARIABLE and DECL_ROUTINE, as written */
} ClassBody;

typedef enum { DECL_TYPE, DECL_CONSTANT, DECL_VARIABLE, DECL_ROUTINE, DECL_CLASS } DeclKind;

struct Decl {
    DeclKind kind;
    Span span; /* a reusable routine's starts at `reusable` */
    Identifier name;
    const char *doc;
    Visibility visibility; /* of a class's member */
    bool is_mutable;       /* of a method */
    bool is_reusable;
    union {
        struct {
            DefKind kind;
            ParameterDecls parameters;
            TypeExpr *body; /* NULL for DEF_OPAQUE */
        } type;
        struct {
            TypeExpr *type; /* optional */
            Expr *value;    /* optional, but one of the two is there */
        } binding;
        Routine *routine;
        struct {
            bool has_parameters; /* `class C() ...` has, though none */
            ParameterDecls parameters;
            ClassBody *body;
        } class;
    };
};

typedef enum {
    OPERATOR_OR,
    OPERATOR_AND,
    OPERATOR_NOT,
    OPERATOR_EQUAL,
    OPERATOR_NOT_EQUAL,
    OPERATOR_LESS,
    OPERATOR_LESS_EQUAL,
    OPERATOR_GREATER,
    OPERATOR_GREATER_EQUAL,
    OPERATOR_ADD,
    OPERATOR_SUBTRACT,
    OPERATOR_MULTIPLY,
    OPERATOR_DIVIDE,
    OPERATOR_MOD,
    OPERATOR_NEGATE,
} Operator;

typedef struct {
    Expr *condition, *value;
} ExprArm;

typedef enum {
    EXPR_ERROR,
    EXPR_INTEGER, /* and character literals */
    EXPR_REAL,
    EXPR_STRING,
    EXPR_BOOLEAN,
    EXPR_NIL,
    EXPR_SELF,
    EXPR_SUPER,
    EXPR_NAME,
    EXPR_TYPE, /* an argument that can only be a type; `T` and `Box(T)` parse as a name and a call
                */
    EXPR_ARRAY,
    EXPR_ROUTINE,
    EXPR_CLASS,
    EXPR_NEW, /* in `new C(a)`, the operand is the call `C(a)` */
    EXPR_IF,
    EXPR_UNARY,
    EXPR_BINARY,
    EXPR_MEMBER,
    EXPR_CALL,
    EXPR_INDEX,
} ExprKind;

/* Parentheses leave no node. */
struct Expr {
    ExprKind kind;
    Span span;
    union {
        int64_t integer;
        double real;
        Bytes string; /* with its escapes decoded */
        bool boolean;
        QualifiedName name;
        TypeExpr *type;
        Exprs elements;
        Routine *routine;
        ClassBody *class;
        Expr *operand; /* EXPR_NEW */
        struct {
            VECTOR(ExprArm) arms;
            Expr *otherwise;
        } choice;
        struct {
            Operator op;
            Span op_span;
            Expr *left, *right; /* a unary operator has no `left` */
        } operation;
        struct {
            Expr *receiver;
            Identifier name;
        } member;
        struct {
            Expr *callee;
            Exprs arguments;
        } call;
        struct {
            Expr *subject, *index;
        } index;
    };
};

/* A list of statements, and all the text in which its names are in scope. */
typedef struct {
    Stmts stmts;
    Span span;
} Block;

typedef struct {
    Expr *condition;
    Block body;
} StmtArm;

typedef struct {
    Identifier name;
    Expr *value;
} WithValue;

typedef enum {
    STMT_BINDING,
    STMT_ASSIGN,
    STMT_EXPRESSION, /* the checker, which can give better advice, insists that it is a call */
    STMT_IF,
    STMT_WHILE,
    STMT_FOR_RANGE,
    STMT_FOR_IN,
    STMT_RETURN,
    STMT_BREAK,
    STMT_CONTINUE,
    STMT_OVERRIDE,
} StmtKind;

struct Stmt {
    StmtKind kind;
    Span span;
    union {
        Decls bindings; /* several for `var a, b: T` */
        struct {
            Expr *target, *value;
        } assign;
        Expr *expr; /* STMT_EXPRESSION; optional for STMT_RETURN */
        struct {
            VECTOR(StmtArm) arms;
            bool has_else;
            Block otherwise;
        } choice;
        StmtArm loop; /* STMT_WHILE */
        struct {
            Identifier variable;
            Expr *first;       /* what STMT_FOR_IN goes through */
            Expr *last, *step; /* STMT_FOR_RANGE; the step is optional */
            Block body;
        } iteration;
        struct {
            Expr *target;
            VECTOR(WithValue) with;
            Routine *routine;
        } override;
    };
};

typedef struct {
    Identifier package; /* optional */
    Identifier name;
    Identifier alias; /* optional */
} ImportDecl;

typedef enum { UNIT_INTERFACE, UNIT_MODULE, UNIT_PROGRAM } UnitKind;

typedef struct {
    UnitKind kind;
    Span span, header_span;
    const char *doc;
    Identifiers names; /* its own, or those that a module implements; none after a syntax error */
    VECTOR(ImportDecl) imports;
    Decls decls;
    Block body;
    bool is_damaged;            /* it has a syntax error somewhere */
    VECTOR(Span) damaged_lines; /* those on which the parser lost its way */
    Map lost_names;             /* those in text that it skipped, which may have declared them */
} Unit;

#endif
