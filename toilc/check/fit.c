/* Where a value meets the type that is expected of it, or, with none, the join of its parts. */
#include "toilc/check/checker.h"

#include "lib/types/join.h"

#include <string.h>

/* Whether a child of an open node is one of its values, and not a condition. */
static bool is_part(const Node *node, uint32_t index)
{
    return node->kind == NODE_ARRAY || index % 2 || index + 1 == node->children.count;
}

static void report_no_join(Scope *scope, const Node *node, Types parts, Join join)
{
    const char *what =
        node->kind == NODE_ARRAY ? "elements of this array" : "branches of this `if`";
    const Type *other = parts.items[0];
    for (uint32_t i = 1; i < parts.count && other == parts.items[0]; i++)
        if (!type_join(scope->types, subtyping(scope), (Types){parts.items, i + 1, 0}).type ||
            i + 1 == parts.count || i == 100)
            other = parts.items[i];

    Diagnostic *error = error_at(scope, node->span, "the %s have no common type: `%s` and `%s`",
                                 what, show(scope, parts.items[0]), show(scope, other));
    if (join.reached_limit)
        add_note(error, "the search for one passed its limit of %d steps", COMPARISON_STEP_LIMIT);
    if (is_object_like(scope->types, other) || type_expand(scope->types, other)->kind == TYPE_ARRAY)
        add_help(error, "declare the type that you mean, and each part will be checked against it");
}

static const Type *join_parts(Scope *scope, Node *node, bool is_final)
{
    Types parts = {0};
    for (uint32_t i = 0; i < node->children.count; i++) {
        Node *child = node->children.items[i];
        if (!is_part(node, i))
            continue;
        const Type *type = is_final ? settle(scope, child)->type : natural_type(scope, child);
        if (!type || type->kind == TYPE_ERROR)
            return type;
        PUSH(scope->arena, &parts, type);
    }
    if (!parts.count)
        return basic_type(TYPE_EMPTY_ARRAY);
    Join join = type_join(scope->types, subtyping(scope), parts);
    if (!join.type && is_final)
        report_no_join(scope, node, parts, join);
    if (!join.type || node->kind == NODE_IF)
        return join.type;
    if (join.type->kind != TYPE_NIL && join.type->kind != TYPE_EMPTY_ARRAY)
        return array_type(scope->types, join.type);
    if (is_final)
        add_help(error_at(scope, node->span, "an array of nothing but `%s` has no type of its own",
                          show(scope, join.type)),
                 "declare its type, or use `newArray(T, length)`");
    return NULL;
}

const Type *natural_type(Scope *scope, Node *node)
{
    return node->is_open ? join_parts(scope, node, false) : node->type;
}

Node *settle(Scope *scope, Node *node)
{
    if (node->is_open) {
        const Type *type = join_parts(scope, node, true);
        node->type = type ? type : basic_type(TYPE_ERROR);
        node->is_open = false;
    }
    return node;
}

/* The method that stands between a type and one that it matches. */
static const Name *binary_method(const Mismatch *mismatch)
{
    for (; mismatch; mismatch = mismatch->cause)
        if (mismatch->kind == MISMATCH_MEMBER_TYPE)
            return mismatch->member;
    return NULL;
}

static void advise_on_matching(Scope *scope, Diagnostic *error, const Type *actual,
                               const Type *expected, const Mismatch *mismatch)
{
    const Type *form = type_expand(scope->types, actual);
    const Type *exact = form->kind == TYPE_HASH ? form->element : actual;
    if (type_compare(scope->types, matching(scope), exact, expected))
        return;
    const char *wanted = show(scope, expected);
    const Name *method = binary_method(mismatch);
    if (method)
        add_note(error, "it matches `%s`, but is not a subtype, because of the binary method `%s`",
                 wanted, method->text);
    add_help(error, "to accept any type that matches, use `#%s`, or a type parameter `T <# %s`",
             wanted, wanted);
}

static void advise(Scope *scope, Diagnostic *error, const Node *node, const Type *expected,
                   const Mismatch *mismatch)
{
    const Type *actual = form_of(scope, node), *wanted = type_expand(scope->types, expected);
    if (actual->kind == TYPE_ROUTINE && wanted->kind != TYPE_ROUTINE && actual->routine.result)
        add_help(error, "this is the routine itself; to use its result, call it with `(%s)`",
                 actual->routine.parameters.count ? "..." : "");
    else if (actual->kind == TYPE_CLASS && is_object_like(scope->types, wanted))
        add_help(error, "this is a class; make an object of it with `new`");
    else if (actual->kind == TYPE_INTEGER && wanted->kind == TYPE_REAL)
        add_help(error, "%s",
                 node->kind == NODE_CONSTANT ? "write a Real with a point, as in `1.0`"
                                             : "convert it with `.toReal()`");
    else if (actual->kind == TYPE_REAL && wanted->kind == TYPE_INTEGER)
        add_help(error, "convert it with `.truncate()`");
    else if (actual->kind >= TYPE_INTEGER && actual->kind <= TYPE_BOOLEAN &&
             wanted->kind == TYPE_STRING)
        add_help(error, "convert it with `.toString()`");
    else if (wanted->kind == TYPE_BOOLEAN &&
             (actual->kind == TYPE_INTEGER || is_object_like(scope->types, actual)))
        add_help(error, "compare it, as in `x != %s`", actual->kind == TYPE_INTEGER ? "0" : "nil");
    else if (wanted == scope->my_type && scope->self && !scope->self->class)
        add_help(error, "in an `override`, a `MyType` comes from its own `self`, as in "
                        "`with saved = self.clone()`");
    else if (wanted == scope->my_type && node->kind == NODE_OPERATION &&
             node->operation.op == IR_NEW)
        add_help(error,
                 "in a subclass this object would be of the wrong type; start from `self.clone()`");
    else if (wanted->kind == TYPE_OBJECT)
        advise_on_matching(scope, error, node->type, expected, mismatch);
}

static const char *purpose_text(Scope *scope, Purpose purpose)
{
    const Name *names[] = {purpose.name, purpose.owner};
    Buffer text = {0};
    const char *rest = purpose.phrase;
    for (size_t i = 0; i < COUNT_OF(names) && names[i]; i++) {
        const char *hole = strstr(rest, "%s");
        if (!hole)
            break;
        buffer_printf(&text, "%.*s%s", (int)(hole - rest), rest, names[i]->text);
        rest = hole + strlen("%s");
    }
    buffer_put(&text, rest);
    return buffer_finish(&text, scope->arena).data;
}

Node *fit(Scope *scope, Node *node, const Type *expected, Purpose purpose)
{
    const Type *form = node->is_open ? type_expand(scope->types, expected) : NULL;
    if (form && (node->kind == NODE_IF || form->kind == TYPE_ARRAY || form->kind == TYPE_ERROR)) {
        bool is_array = node->kind == NODE_ARRAY && form->kind == TYPE_ARRAY;
        for (uint32_t i = 0; i < node->children.count; i++)
            if (is_part(node, i))
                fit(scope, node->children.items[i], is_array ? form->element : expected,
                    is_array ? (Purpose){.phrase = "each element of this array"} : purpose);
        node->type = expected;
        node->is_open = false;
        return node;
    }

    const Mismatch *mismatch =
        type_compare(scope->types, subtyping(scope), settle(scope, node)->type, expected);
    if (!mismatch || type_is_unknown(scope->types, expected) || expected->has_error ||
        node->type->has_error)
        return node;
    Diagnostic *error =
        error_at(scope, node->span, "%s must be `%s`, but this is `%s`",
                 purpose_text(scope, purpose), show(scope, expected), show(scope, node->type));
    explain(scope, error, mismatch);
    if (error && mismatch->kind != MISMATCH_LIMIT)
        advise(scope, error, node, expected, mismatch);
    return node;
}

Node *check_against(Scope *scope, const Expr *expr, const Type *expected, Purpose purpose)
{
    return fit(scope, check_open_value(scope, expr), expected, purpose);
}

Node *check_condition(Scope *scope, const Expr *expr)
{
    return check_against(scope, expr, basic_type(TYPE_BOOLEAN), (Purpose){.phrase = "a condition"});
}
