/* The compatibility rule. docs/compatibility.md gives its reasons. */
#include "lib/types/compatibility.h"

#include "lib/types/members.h"
#include "lib/types/print.h"

#include <string.h>

enum { MEMBERS_NAMED = 8 };

static ItemChange failure(ChangeKind kind, const Mismatch *mismatch)
{
    bool is_undecided = mismatch && mismatch->kind == MISMATCH_LIMIT;
    return (ItemChange){.kind = is_undecided ? CHANGE_UNDECIDED : kind, .mismatch = mismatch};
}

/* Values */

static bool is_same_body(const Reusable *old, const Reusable *new)
{
    if (memcmp(&old->fingerprint, &new->fingerprint, sizeof old->fingerprint) != 0 ||
        old->mentions.count != new->mentions.count)
        return false;
    /* The same text means something else if an import does. Files keep these sorted. */
    for (uint32_t i = 0; i < old->mentions.count; i++)
        if (old->mentions.items[i].interface != new->mentions.items[i].interface ||
            old->mentions.items[i].name != new->mentions.items[i].name)
            return false;
    return true;
}

static ItemChange compare_values(TypeStore *store, const Item *old, const Item *new,
                                 Clientele clientele)
{
    const Mismatch *unequal = type_compare(store, RELATION_EQUAL, new->type, old->type);
    if (unequal) {
        const Mismatch *mismatch = type_compare(store, RELATION_SUBTYPE, new->type, old->type);
        if (mismatch)
            return failure(CHANGE_NOT_SUBTYPE, mismatch);
    }
    if (old->reusable && clientele == FOR_ANY_CLIENT) {
        if (!new->reusable)
            return failure(CHANGE_NOT_REUSABLE, NULL);
        /* Which types a `reuses` replaces in the body depends on those of the header. */
        if (unequal)
            return failure(CHANGE_REUSABLE_TYPE, unequal);
        if (!is_same_body(old->reusable, new->reusable))
            return failure(CHANGE_BODY, NULL);
    }
    if (unequal)
        return (ItemChange){.kind = CHANGE_SUBTYPE, .mismatch = unequal};
    return (ItemChange){.kind =
                            new->reusable && !old->reusable ? CHANGE_NOW_REUSABLE : CHANGE_NONE};
}

/* Types */

static Parameter opened(TypeStore *store, Parameter parameter, Types variables)
{
    parameter.type = type_open(store, parameter.type, variables.items);
    return parameter;
}

static ItemChange compare_parameter(TypeStore *store, Parameter old, Parameter new)
{
    if (old.kind != new.kind)
        return (ItemChange){.kind = new.kind == PARAMETER_ANY ? CHANGE_LOOSER_PARAMETERS
                                                              : CHANGE_TIGHTER_PARAMETER};
    if (!old.type || is_equal(store, old.type, new.type))
        return (ItemChange){.kind = CHANGE_NONE};
    const Mismatch *mismatch = type_satisfies(store, old.type, new, false);
    return mismatch ? failure(CHANGE_TIGHTER_PARAMETER, mismatch)
                    : (ItemChange){.kind = CHANGE_LOOSER_PARAMETERS};
}

/* Makes a variable for each old parameter: clients' arguments are known to satisfy just those. */
static ItemChange compare_parameters(TypeStore *store, const TypeDef *old, const TypeDef *new,
                                     Types *variables)
{
    EACH (parameter, old->parameters)
        PUSH(store->arena, variables, new_variable(store, opened(store, *parameter, *variables)));
    ItemChange result = {.kind = CHANGE_NONE};
    for (uint32_t i = 0; i < variables->count; i++) {
        ItemChange change = compare_parameter(store, variables->items[i]->variable.parameter,
                                              opened(store, new->parameters.items[i], *variables));
        change.index = i;
        if (change_verdict(change.kind) == VERDICT_MAJOR)
            return change;
        if (change.kind != CHANGE_NONE)
            result = change;
    }
    return result;
}

static ItemChange compare_definitions(TypeStore *store, TypeDef *old, TypeDef *new, Types variables)
{
    const Type *now = named_type(store, new, variables);
    if (old->kind == DEF_MANIFEST) {
        if (new->kind != DEF_MANIFEST)
            return failure(CHANGE_NOW_ABSTRACT, NULL);
        const Mismatch *unequal =
            type_compare(store, RELATION_EQUAL, now, named_type(store, old, variables));
        return failure(unequal ? CHANGE_DEFINITION : CHANGE_NONE, unequal);
    }

    const Mismatch *unequal = NULL;
    if (old->kind == DEF_PARTIAL) {
        if (new->kind == DEF_OPAQUE)
            return failure(CHANGE_REVEALS_LESS, NULL);
        const Type *bound = type_open(store, old->body, variables.items);
        const Mismatch *mismatch = type_compare(store, RELATION_MATCH, now, bound);
        if (mismatch)
            return failure(CHANGE_REVEALS_LESS, mismatch);
        unequal = type_compare(store, RELATION_EQUAL, type_open(store, new->body, variables.items),
                               bound);
    }
    ChangeKind kind = new->kind == DEF_MANIFEST           ? CHANGE_NOW_MANIFEST
                      : new->kind != old->kind || unequal ? CHANGE_REVEALS_MORE
                                                          : CHANGE_NONE;
    return (ItemChange){.kind = kind, .mismatch = unequal};
}

static ItemChange compare_types(TypeStore *store, TypeDef *old, TypeDef *new)
{
    if (old->arity != new->arity)
        return failure(CHANGE_ARITY, NULL);
    Types variables = {0};
    ItemChange change = compare_parameters(store, old, new, &variables);
    if (change_verdict(change.kind) != VERDICT_MAJOR) {
        ItemChange in_body = compare_definitions(store, old, new, variables);
        if (in_body.kind != CHANGE_NONE)
            change = in_body;
    }
    change.variables = variables;
    return change;
}

ItemChange compare_items(TypeStore *store, const Item *old, const Item *new, Clientele clientele)
{
    if (!old || !new)
        return (ItemChange){.kind = old ? CHANGE_REMOVED : new ? CHANGE_ADDED : CHANGE_NONE};
    if ((old->kind == ITEM_TYPE) != (new->kind == ITEM_TYPE))
        return failure(CHANGE_OTHER_KIND, NULL);
    return old->kind == ITEM_TYPE ? compare_types(store, old->def, new->def)
                                  : compare_values(store, old, new, clientele);
}

/* In words */

Verdict change_verdict(ChangeKind kind)
{
    return kind == CHANGE_NONE     ? VERDICT_PATCH
           : kind < CHANGE_REMOVED ? VERDICT_MINOR
                                   : VERDICT_MAJOR;
}

const char *verdict_name(Verdict verdict)
{
    static const char *const names[] = {"patch", "minor", "major"};
    return names[verdict];
}

const char *change_summary(ChangeKind kind)
{
    static const char *const summaries[] = {
        [CHANGE_NONE] = "is unchanged",
        [CHANGE_ADDED] = "was added",
        [CHANGE_SUBTYPE] = "now has a subtype of its old type",
        [CHANGE_REVEALS_MORE] = "reveals more",
        [CHANGE_NOW_MANIFEST] = "is now manifest",
        [CHANGE_LOOSER_PARAMETERS] = "has looser bounds on its parameters",
        [CHANGE_NOW_REUSABLE] = "is now reusable",
        [CHANGE_REMOVED] = "was removed",
        [CHANGE_OTHER_KIND] = "has changed between a type and a value",
        [CHANGE_ARITY] = "has a different number of parameters",
        [CHANGE_TIGHTER_PARAMETER] = "has a parameter whose bound is neither equal nor looser",
        [CHANGE_DEFINITION] = "is manifest, and its definition has changed",
        [CHANGE_NOW_ABSTRACT] = "is no longer manifest",
        [CHANGE_REVEALS_LESS] = "no longer matches its old bound",
        [CHANGE_NOT_SUBTYPE] = "has a type that is not a subtype of its old one",
        [CHANGE_NOT_REUSABLE] = "is no longer reusable",
        [CHANGE_BODY] = "is reusable, and its body has changed",
        [CHANGE_REUSABLE_TYPE] = "is reusable, and its type has changed",
        [CHANGE_UNDECIDED] = "is too complex to compare with its old version",
    };
    return summaries[kind];
}

static const Type *member_list(TypeStore *store, const Type *type)
{
    type = type_expand(store, type);
    return type->kind == TYPE_CLASS ? type : type_object_view(store, type);
}

Names members_lost(TypeStore *store, const Type *from, const Type *to)
{
    from = member_list(store, from);
    to = member_list(store, to);
    return from && to ? names_not_in(store, from, to) : (Names){0};
}

/* A comparison may stop at the first member that is missing, but the reader wants them all. */
static void explain_others(TypeStore *store, const Type *from, const Type *to, const Name *named,
                           Strings *notes)
{
    Names lost = members_lost(store, from, to);
    Buffer list = {0};
    uint32_t count = 0;
    EACH (name, lost)
        if (*name != named && count++ < MEMBERS_NAMED)
            buffer_printf(&list, "%s`%s`", count > 1 ? ", " : "", (*name)->text);
    if (count > MEMBERS_NAMED)
        buffer_printf(&list, " and %u more", count - MEMBERS_NAMED);
    if (count)
        PUSH(store->arena, notes,
             arena_printf(store->arena, "`%s` also lacks %s", type_text(store, to),
                          buffer_text(&list)));
    buffer_free(&list);
}

TypeDef *detached_version(const Type *left, const Type *right)
{
    if (left->kind != TYPE_NAMED || right->kind != TYPE_NAMED)
        return NULL;
    TypeDef *first = left->named.def, *second = right->named.def;
    if (first->name != second->name || first->origin.interface != second->origin.interface ||
        first->is_detached == second->is_detached)
        return NULL;
    return first->is_detached ? first : second;
}

static void mark_versions(TypeStore *store, const Mismatch *mismatch, const char *prefix)
{
    for (const Mismatch *step = mismatch; step; step = step->cause) {
        const TypeDef *def = detached_version(step->left, step->right);
        if (def)
            map_put(store->arena, &store->prefixes, def, prefix);
    }
}

Strings change_explain(TypeStore *store, const ItemChange *change, const char *prefix)
{
    Strings notes = {0};
    if (change_verdict(change->kind) != VERDICT_MAJOR || !change->mismatch)
        return notes;
    mark_versions(store, change->mismatch, prefix);
    notes = mismatch_explain(store, change->mismatch);
    const Mismatch *last = change->mismatch;
    while (last->cause)
        last = last->cause;
    if (last->kind == MISMATCH_MISSING_MEMBER && !last->others.count)
        explain_others(store, last->right, last->left, last->member, &notes);
    if (last->kind == MISMATCH_EXTRA_MEMBER ||
        (last->kind == MISMATCH_MISSING_MEMBER && last->relation == RELATION_EQUAL))
        explain_others(store, last->left, last->right, last->member, &notes);
    mark_versions(store, change->mismatch, NULL);
    return notes;
}
