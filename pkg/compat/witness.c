/* Finding witnesses. For each change it tries the clients that a person might write first, such as
 * one that sends the lost method, and ends with one that restates the item's whole old type. That
 * asks the compiler just what the rule asked, so it cannot miss when the type can be written. */
#include "pkg/compat/witness.h"

#include "lib/base/file.h"
#include "lib/compat/account.h"
#include "pkg/compat/reuser.h"
#include "pkg/compat/route.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>

enum { PROGRAM_NAME_LIMIT = 100 };

typedef struct {
    Trial trial;
    TypeStore *store;
    Arena *arena;
    Atlas atlas;
    Map program_names;
} Seeker;

/* The comparison's old items are detached, but a client of the old release sees that release's own.
 */
static const Item *old_item(Seeker *seeker, ItemName name)
{
    const Signature *signature;
    if (!name.name || catalog_load(seeker->trial.comparison->old_world, name.interface,
                                   &signature) != CATALOG_FOUND)
        return NULL;
    return signature_item(signature, name.name);
}

static bool try_binding(Seeker *seeker, Draft *draft, const char *type, const char *value)
{
    return trial_try(&seeker->trial, draft, NULL,
                     arena_printf(seeker->arena, "const _result%s%s = %s", type ? ": " : "",
                                  type ? type : "", value));
}

/* Takes a route, and relies on the type that it led to. */
static bool try_route(Seeker *seeker, const Route *route)
{
    Draft draft = trial_draft(&seeker->trial);
    Phrase phrase = route_write(&draft, &seeker->atlas, route);
    if (!phrase.text || !phrase.type)
        return phrase.text && trial_try(&seeker->trial, &draft, NULL, phrase.text);
    if (!draft_can_write(&draft, phrase.type)) {
        if (try_binding(seeker, &draft, NULL, phrase.text))
            return true;
        draft = trial_draft(&seeker->trial);
        phrase = route_write(&draft, &seeker->atlas, route);
    }
    return try_binding(seeker, &draft, draft_type(&draft, phrase.type), phrase.text);
}

/* Tries each route from `last` back to `first`, and not that. Each try costs the route's length, so
 * of a long one only the two ends are tried. */
static bool try_routes(Seeker *seeker, const Route *first, const Route *last)
{
    enum { LONGEST_TRIED = 8, SHORTEST_TRIED = 4 };
    uint32_t start = first ? first->length : 0;
    for (uint32_t tried = 0; last != first; last = last->before, tried++)
        if ((tried < LONGEST_TRIED || last->length <= start + SHORTEST_TRIED) &&
            try_route(seeker, last))
            return true;
    return false;
}

/* Gives a value of the old definition where the type's name is expected. Within an array, only an
 * equal type will do. */
static bool try_own_value(Seeker *seeker, const Item *item, bool in_array)
{
    Draft draft = trial_draft(&seeker->trial);
    Phrase theirs = write_type_item(&draft, item);
    const char *open = in_array ? "Array(" : "", *close = in_array ? ")" : "";
    const char *ours =
        arena_printf(seeker->arena, "%s%s%s", open, draft_type(&draft, theirs.type), close);
    return try_binding(seeker, &draft,
                       arena_printf(seeker->arena, "%s%s%s", open, theirs.text, close),
                       draft_value(&draft, "mine", ours));
}

/* Passes a value of a partial type where its old bound must be matched. */
static bool try_bound(Seeker *seeker, const Route *route)
{
    Draft draft = trial_draft(&seeker->trial);
    Phrase value = route_write(&draft, &seeker->atlas, route);
    const Type *bound = value.type ? type_bound(seeker->store, value.type).type : NULL;
    return bound &&
           trial_try(&seeker->trial, &draft,
                     arena_printf(seeker->arena,
                                  "procedure accept(Matching <# %s; it: Matching) begin end",
                                  draft_type(&draft, bound)),
                     arena_printf(seeker->arena, "accept(%s)", value.text));
}

static bool try_value(Seeker *seeker, const Item *item, const ItemChange *detail)
{
    const Route *start = route_from(seeker->arena, item);
    const Route *end = detail->mismatch ? route_to_mismatch(seeker->store, start, detail->mismatch)
                                        : route_then(seeker->arena, start, STEP_CALL, NULL);
    bool breaks_callers = detail->kind != CHANGE_BODY && detail->kind != CHANGE_NOT_REUSABLE &&
                          detail->kind != CHANGE_REUSABLE_TYPE;
    return (breaks_callers && try_routes(seeker, NULL, end)) ||
           (item->reusable && try_reusing(&seeker->trial, item));
}

/* `start` leads to a value of the type. */
static bool try_type(Seeker *seeker, const Item *item, const Route *start, const ItemChange *detail)
{
    bool in_body = detail->kind == CHANGE_DEFINITION || detail->kind == CHANGE_REVEALS_LESS;
    if (in_body &&
        try_routes(seeker, start, route_to_mismatch(seeker->store, start, detail->mismatch)))
        return true;
    if (item->def->kind != DEF_MANIFEST || start->item != item)
        return try_route(seeker, start) || try_bound(seeker, start);
    return try_own_value(seeker, item, false) || try_route(seeker, start) ||
           try_own_value(seeker, item, true);
}

static bool try_item(Seeker *seeker, const Item *item, const ItemChange *detail)
{
    Draft draft = trial_draft(&seeker->trial);
    if (draft_may_import(&draft, item->origin.interface))
        return item->kind == ITEM_TYPE
                   ? try_type(seeker, item, route_from(seeker->arena, item), detail)
                   : try_value(seeker, item, detail);
    const Route *route = item->kind == ITEM_TYPE ? atlas_route(&seeker->atlas, item->def) : NULL;
    return route && try_type(seeker, item, route, detail);
}

static bool try_change(Seeker *seeker, const Change *change)
{
    if (!change->item.name) {
        Draft draft = trial_draft(&seeker->trial);
        draft_item(&draft, change->item);
        return trial_try(&seeker->trial, &draft, NULL, NULL);
    }
    const Item *item = old_item(seeker, change->item);
    if ((item && try_item(seeker, item, &change->detail)) ||
        (change->example && try_change(seeker, change->example)))
        return true;
    const Item *through = old_item(seeker, change->through);
    return through && try_item(seeker, through, &(ItemChange){.kind = CHANGE_NOT_SUBTYPE});
}

static const char *explain_absence(const Change *change)
{
    ChangeKind kind = change->detail.kind;
    if (change->through.name)
        return "none: clients cannot name it, and no source was found that stops compiling. But "
               "objects that looked into it no longer link";
    if (kind == CHANGE_BODY || kind == CHANGE_REUSABLE_TYPE)
        return "none: no `reuses` was found that stops compiling. But objects that reused the old "
               "body no longer link";
    if (kind == CHANGE_TIGHTER_PARAMETER)
        return "none can exist: a type variable with the old bound meets the new one. But the "
               "bounds "
               "are of different kinds, so objects that use the type no longer link";
    return "none was found: the difference lies in a type that clients cannot write. But objects "
           "that use this item no longer link";
}

/* Names differ by more than case, since some file systems ignore that. */
static const char *program_name(Seeker *seeker, ItemName item)
{
    const char *wish = arena_printf(seeker->arena, "%.*s_%.*s", PROGRAM_NAME_LIMIT,
                                    interface_short_name(item.interface), PROGRAM_NAME_LIMIT,
                                    item.name ? item.name->text : "import");
    const char *name = wish;
    for (uint32_t serial = 2;; serial++) {
        char *folded = arena_string(seeker->arena, name);
        for (char *character = folded; *character; character++)
            *character = (char)tolower((unsigned char)*character);
        if (map_add(seeker->arena, &seeker->program_names, name_of(seeker->store->names, folded)))
            return name;
        name = arena_printf(seeker->arena, "%s_%u", wish, serial);
    }
}

static bool write_witness(Seeker *seeker, Change *change, const char *folder,
                          Diagnostics *diagnostics)
{
    const Trial *trial = &seeker->trial;
    const char *path =
        path_join(seeker->arena, folder, arena_printf(seeker->arena, "%s.toil", trial->program));
    const char *text =
        arena_printf(seeker->arena,
                     "-- This compiles against the old version, but not against the new one:\n"
                     "-- %s %s.\n%s",
                     compared_name(trial->comparison, change->item),
                     change_headline(trial->comparison, change), trial->text);
    if (!file_write(path, bytes_of(text))) {
        report_failure(diagnostics, path, "cannot write this witness: %s", strerror(errno));
        return false;
    }
    change->witness = (Witness){.path = path, .error = trial->error};
    return true;
}

bool write_witnesses(const Comparison *comparison, Reach reach, const char *folder,
                     Diagnostics *diagnostics)
{
    TypeStore *store = comparison->store;
    Seeker seeker = {.store = store, .arena = store->arena, .atlas = {.comparison = comparison}};
    if (!folder_make(folder)) {
        report_failure(diagnostics, folder, "cannot make this folder: %s", strerror(errno));
        return false;
    }
    EACH (each, comparison->changes) {
        Change *change = *each;
        if (change->verdict != VERDICT_MAJOR)
            continue;
        seeker.trial =
            (Trial){comparison, REACH_EXPORTS, .program = program_name(&seeker, change->item)};
        if (!try_change(&seeker, change) && reach != REACH_EXPORTS) {
            seeker.trial.reach = reach;
            try_change(&seeker, change);
        }
        if (!seeker.trial.text)
            change->witness.absence = explain_absence(change);
        else if (!write_witness(&seeker, change, folder, diagnostics))
            return false;
    }
    return true;
}
