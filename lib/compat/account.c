/* A change in words. */
#include "lib/compat/account.h"

#include "lib/compat/written.h"
#include "lib/types/declaration.h"
#include "lib/types/members.h"

#include <string.h>

enum { SHORT_DECLARATION = 110, LONGEST_DECLARATION = 600 };

const char *compared_name(const Comparison *comparison, ItemName item)
{
    NameTable *names = comparison->store->names;
    bool is_renamed = strcmp(comparison->old.package, comparison->new.package) != 0;
    return item_name_text(names, item, name_of(names, is_renamed ? "" : comparison->new.package));
}

/* A manifest type that is not exported may change where clients only receive it, or only give it.
 */
static bool is_safe_in_use(const Change *change)
{
    return change->verdict < change_verdict(change->detail.kind);
}

const char *change_headline(const Comparison *comparison, const Change *change)
{
    if (change->item.name)
        return is_safe_in_use(change) ? "has changed" : change_summary(change->detail.kind);
    if (change->detail.kind == CHANGE_ADDED)
        return "is a newly exported interface";
    return catalog_status(comparison->new_world, change->item.interface) == CATALOG_FOUND
               ? "is no longer exported"
               : "was removed, with all its items";
}

/* Old and new */

/* With only the members that `other` does not share. */
static const char *abridged_text(TypeStore *store, const Item *item, const Item *other)
{
    const Type *whole = listed_members(item);
    Members own =
        members_written_otherwise(&(Spelling){.arena = store->arena}, whole, listed_members(other));
    if (own.count == whole->members.count)
        return item_text(store, item, LONGEST_DECLARATION);

    Item abridged = *item;
    abridged.type = members_type(store, whole->kind, own);
    if (item->def) {
        abridged.def = arena_copy(store->arena, item->def, sizeof *item->def);
        abridged.def->body = abridged.type;
    }
    const char *text = item_text(store, &abridged, LONGEST_DECLARATION);
    if (ends_with(text, " Object"))
        return arena_printf(store->arena, "%sType ... end", text);
    if (!ends_with(text, " end"))
        return text;
    return arena_printf(store->arena, "%.*s%s ... end", (int)(strlen(text) - strlen(" end")), text,
                        own.count ? ";" : "");
}

static const char *declaration_text(TypeStore *store, const Item *item, bool with_body)
{
    if (!item)
        return NULL;
    return with_body && item->reusable ? item->reusable->text.data
                                       : item_text(store, item, LONGEST_DECLARATION);
}

static void write_declarations(TypeStore *store, const Change *change, Account *account)
{
    account->old = declaration_text(store, change->old, change->detail.kind == CHANGE_BODY);
    account->new = declaration_text(store, change->new, change->detail.kind == CHANGE_BODY);
    if (listed_members(change->old) && listed_members(change->new) &&
        (strlen(account->old) > SHORT_DECLARATION || strlen(account->new) > SHORT_DECLARATION)) {
        account->old = abridged_text(store, change->old, change->new);
        account->new = abridged_text(store, change->new, change->old);
    }
}

/* Effects */

/* The step at which two class types were found to differ, if that decided the change. */
static const Mismatch *class_difference(TypeStore *store, const Change *change)
{
    for (const Mismatch *step = change->detail.mismatch; step; step = step->cause)
        if (step->member && type_expand(store, step->left)->kind == TYPE_CLASS)
            return step;
    return NULL;
}

/* Whether a manifest type's new definition would have matched the old one as a bound. */
static bool has_only_grown(TypeStore *store, const Change *change)
{
    const Mismatch *unequal = change->detail.mismatch;
    return change->detail.kind == CHANGE_DEFINITION &&
           type_expand(store, unequal->right)->kind == TYPE_OBJECT &&
           !type_compare(store, RELATION_MATCH, unequal->left, unequal->right);
}

static const char *effect_of(TypeStore *store, const Change *change)
{
    static const char *const effects[] = {
        [CHANGE_NONE] = "nothing differs",
        [CHANGE_ADDED] = "clients qualify every name that they import, so a new one cannot clash",
        [CHANGE_SUBTYPE] = "it can be used wherever the old one could",
        [CHANGE_REVEALS_MORE] =
            "all that clients knew of it holds, and they never make one themselves",
        [CHANGE_NOW_MANIFEST] =
            "all that clients knew of it holds; from now on, though, it cannot change",
        [CHANGE_LOOSER_PARAMETERS] = "every argument that met the old bounds meets the new ones",
        [CHANGE_NOW_REUSABLE] =
            "it is called as before; from now on, though, its body cannot change",
        [CHANGE_REMOVED] = "clients that name it",
        [CHANGE_OTHER_KIND] = "clients that name it",
        [CHANGE_ARITY] = "clients that name it with the old number of arguments",
        [CHANGE_TIGHTER_PARAMETER] = "clients whose argument meets only the old bound",
        [CHANGE_DEFINITION] = "clients that make their own values of it, or rely on its definition",
        [CHANGE_NOW_ABSTRACT] =
            "clients that make their own values of it, or rely on its definition",
        [CHANGE_REVEALS_LESS] = "clients that rely on what the old bound revealed",
        [CHANGE_NOT_SUBTYPE] = "clients that use it at its old type",
        [CHANGE_NOT_REUSABLE] = "clients that reuse it",
        [CHANGE_BODY] = "clients that reuse it, since the old body is compiled into them",
        [CHANGE_REUSABLE_TYPE] = "clients that reuse it, though not those that only call it",
        [CHANGE_UNDECIDED] = "it is not known what",
    };
    if (is_safe_in_use(change))
        return "it is not exported, and each item that mentions it can be used as before";
    if (!change->item.name && change->detail.kind == CHANGE_REMOVED)
        return "clients that import it";
    if (change->through.name && change->verdict == VERDICT_MAJOR)
        return "clients that rely on what it was, since exported items let them see that";
    const Mismatch *in_class =
        change->verdict == VERDICT_MAJOR ? class_difference(store, change) : NULL;
    if (in_class && in_class->kind == MISMATCH_EXTRA_MEMBER)
        return "subclasses, which were compiled for the old members, and may clash with a new one";
    return effects[change->detail.kind];
}

/* Advice */

static const char *advise_on_removal(TypeStore *store, const Change *change)
{
    const Item *old = change->old;
    if (!old)
        return "keep exporting it beside whatever replaces it";
    if (change->successor)
        return arena_printf(store->arena,
                            "if `%s` is its new name, keep `%s` too, and call one "
                            "from the other",
                            change->successor->text, old->name->text);
    if (old->kind != ITEM_TYPE)
        return "keep it, and say in its documentation what to use instead";
    return old->def->kind == DEF_MANIFEST
               ? "keep the name: an abbreviation that is not used costs nothing"
               : arena_printf(store->arena, "if it has a new name, keep the old one as `%s = ...`",
                              old->name->text);
}

static const char *advise_on_class(const Mismatch *difference)
{
    return difference->kind == MISMATCH_EXTRA_MEMBER
               ? "an exported class's type cannot grow: make the new member `private`, or export a "
                 "subclass under a new name. If clients need not inherit, export a function that "
                 "makes objects of a type revealed with `<#`, which is free to grow"
               : "an exported class's type cannot change: keep this class, and export the other "
                 "under a new name";
}

static const char *advise(TypeStore *store, const Change *change)
{
    const char *name = change->item.name ? change->item.name->text : "";
    const Mismatch *in_class = class_difference(store, change);
    if (in_class)
        return advise_on_class(in_class);
    if (has_only_grown(store, change))
        return arena_printf(
            store->arena,
            "had it been revealed as `%s <# ...`, it would have been free to grow. "
            "As it is, leave it, and `include` it in a new type with the new methods",
            name);
    ChangeKind kind = change->detail.kind;
    if (change->through.name)
        return "keep it as it was, and declare its new form under a new name";
    if (kind == CHANGE_REMOVED)
        return advise_on_removal(store, change);
    if (kind == CHANGE_REVEALS_LESS)
        return "keep what the old bound had: a partial type is free to gain methods, and to give "
               "those that it has subtypes of their types";
    if (kind == CHANGE_NOW_ABSTRACT)
        return "what has been revealed cannot be hidden again: declare a new abstract type beside "
               "it";
    if (kind == CHANGE_BODY)
        return "a reusable body is part of the interface: give the new one a new name";
    if (kind == CHANGE_NOT_REUSABLE)
        return "keep its body in the interface";
    return arena_printf(store->arena,
                        "keep `%s` as it was, and declare its new form under a new name", name);
}

Account change_account(const Comparison *comparison, const Change *change)
{
    TypeStore *store = comparison->store;
    Account account = {.item = compared_name(comparison, change->item),
                       .summary = change_headline(comparison, change),
                       .effect = effect_of(store, change)};
    write_declarations(store, change, &account);
    if (change->verdict == VERDICT_MAJOR) {
        map_put(store->arena, &store->qualifiers, change->item.interface,
                name_of(store->names, ""));
        account.reasons = change_explain(store, &change->detail, "old ");
        map_put(store->arena, &store->qualifiers, change->item.interface, NULL);
        account.advice = advise(store, change);
    }
    return account;
}
