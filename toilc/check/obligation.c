/* Questions about written types, such as whether an argument is within its bound.
 *
 * They arise in the middle of a recursive type, which cannot be compared with anything until it is
 * whole. So they wait until no type is unfinished. */
#include "toilc/check/checker.h"

Relation subtyping(const Scope *scope)
{
    return scope->loom ? RELATION_LOOM_SUBTYPE : RELATION_SUBTYPE;
}

Relation matching(const Scope *scope)
{
    return scope->loom ? RELATION_LOOM_MATCH : RELATION_MATCH;
}

void begin_types(Checker *checker)
{
    checker->unfinished_types++;
}

void end_types(Checker *checker)
{
    if (--checker->unfinished_types)
        return;
    EACH (obligation, checker->obligations)
        obligation->check(obligation);
    checker->obligations.count = 0;
}

void require(Obligation obligation)
{
    Checker *checker = obligation.scope->checker;
    if (checker->unfinished_types)
        PUSH(checker->arena, &checker->obligations, obligation);
    else
        obligation.check(&obligation);
}

/* `kind` is that of the bound, or PARAMETER_VALUE for the operand of `#`. */
static bool is_fit_bound(Scope *scope, Span span, const Type *type, ParameterKind kind)
{
    bool is_hash = type_expand(scope->types, type)->kind == TYPE_HASH;
    if (is_matchable(scope->types, type) || (is_hash && kind == PARAMETER_SUBTYPE))
        return true;

    const char *place = kind == PARAMETER_VALUE      ? "follow `#`"
                        : kind == PARAMETER_MATCHING ? "be the bound of `<#`"
                                                     : "be the bound of `<:`";
    Diagnostic *error = error_at(scope, span, "`%s` cannot %s", show(scope, type), place);
    add_note(error,
             "that needs a matchable type%s: an object type, `MyType`, or a type with a `<#` bound",
             kind == PARAMETER_SUBTYPE ? " or its hash type" : "");
    if (is_hash)
        add_help(error, "leave out the `#`");
    return false;
}

static void check_bound(const Obligation *obligation)
{
    is_fit_bound(obligation->scope, obligation->span, obligation->type, obligation->parameter.kind);
}

const Type *require_bound(Scope *scope, Span span, const Type *type, ParameterKind kind)
{
    if (scope->checker->unfinished_types &&
        (type->kind == TYPE_NAMED || type->kind == TYPE_VARIABLE)) {
        require((Obligation){check_bound, scope, span, type, .parameter.kind = kind});
        return type;
    }
    return is_fit_bound(scope, span, type, kind) ? type : basic_type(TYPE_ERROR);
}

const Type *require_matchable(Scope *scope, Span span, const Type *type)
{
    return require_bound(scope, span, type, PARAMETER_VALUE);
}

static void check_satisfies(const Obligation *obligation)
{
    Scope *scope = obligation->scope;
    Parameter parameter = obligation->parameter;
    const Mismatch *mismatch =
        type_satisfies(scope->types, obligation->type, parameter, scope->loom);
    if (!mismatch || type_is_unknown(scope->types, parameter.type))
        return;

    const char *owner =
        obligation->name ? arena_printf(scope->arena, " of `%s`", obligation->name->text) : "";
    Diagnostic *error =
        error_at(scope, obligation->span, "the type parameter `%s`%s must %s `%s`, but `%s` %s not",
                 parameter.name ? parameter.name->text : "T", owner,
                 parameter.kind == PARAMETER_MATCHING ? "match" : "be a subtype of",
                 show(scope, parameter.type), show(scope, obligation->type),
                 parameter.kind == PARAMETER_MATCHING ? "does" : "is");
    explain(scope, error, mismatch);
    if (parameter.kind == PARAMETER_SUBTYPE && is_matchable(scope->types, parameter.type) &&
        !type_compare(scope->types, matching(scope), obligation->type, parameter.type))
        add_help(error, "it does match the bound, so `<#` in place of `<:` would accept it");
}

void require_satisfies(Scope *scope, Span span, const Type *argument, Parameter parameter,
                       const Name *owner)
{
    if (parameter.type)
        require((Obligation){check_satisfies, scope, span, argument, NULL, parameter, owner});
}
