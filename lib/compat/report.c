/* A comparison of releases, for people and as data. */
#include "lib/compat/report.h"

#include "lib/compat/account.h"
#include "lib/compat/written.h"
#include "lib/types/members.h"

#include <jansson.h>
#include <string.h>

enum { LABEL_WIDTH = 9, MARGIN = 2, AFFECTED_NAMED = 6 };

/* Text */

/* Later lines of the text go under its first. */
static void put_field(Buffer *out, unsigned indent, const char *label, const char *text)
{
    while (text) {
        size_t length = strcspn(text, "\n");
        buffer_printf(out, "%*s%-*s", (int)(indent + MARGIN), "", LABEL_WIDTH, label);
        put_printable(out, (Bytes){text, length});
        buffer_put_char(out, '\n');
        text = text[length] ? text + length + 1 : NULL;
        label = "";
    }
}

static const char *affected_text(const Comparison *comparison, ItemNames affected)
{
    if (!affected.count)
        return NULL;
    Buffer text = {0};
    for (uint32_t i = 0; i < affected.count && i < AFFECTED_NAMED; i++)
        buffer_printf(&text, "%s%s", i ? ", " : "", compared_name(comparison, affected.items[i]));
    if (affected.count > AFFECTED_NAMED)
        buffer_printf(&text, " and %u more", affected.count - AFFECTED_NAMED);
    return buffer_finish(&text, comparison->store->arena).data;
}

static void put_details(const Comparison *comparison, const Change *change, unsigned indent,
                        Buffer *out)
{
    Account account = change_account(comparison, change);
    put_field(out, indent, "old:", account.old);
    put_field(out, indent, "new:", account.new);
    put_field(out, indent, change->verdict == VERDICT_MAJOR ? "breaks:" : "safe:", account.effect);
    EACH (reason, account.reasons)
        put_field(out, indent, reason == account.reasons.items ? "why:" : "", *reason);
    put_field(out, indent, "affects:", affected_text(comparison, change->affected));
    put_field(out, indent, "help:", account.advice);
    put_field(out, indent, "witness:", change->witness.path);
    put_field(out, indent, "", change->witness.error);
    put_field(out, indent, "witness:", change->witness.absence);
    buffer_put_char(out, '\n');
}

/* Such as " (gains `size`)", since a brief report has no old and new to look at. */
static void put_members_only_in(const Item *item, const Item *other, const char *verb, Buffer *out)
{
    const Type *own = listed_members(item), *others = listed_members(other);
    if (!own || !others)
        return;
    uint32_t count = 0;
    EACH_MEMBER (member, own) {
        if (find_member(others, member->name) || ++count > AFFECTED_NAMED)
            continue;
        buffer_printf(out, "%s%s`", count == 1 ? " (" : ", ", count == 1 ? verb : "");
        put_printable(out, bytes_of(member->name->text));
        buffer_put_char(out, '`');
    }
    if (count > 0)
        buffer_put(out, count > AFFECTED_NAMED ? " and more)" : ")");
}

void comparison_render(const Comparison *comparison, ReportDetail detail, Verdict least,
                       unsigned indent, Buffer *out)
{
    EACH (each, comparison->changes) {
        const Change *change = *each;
        if (change->verdict < least)
            continue;
        buffer_printf(out, "%*s%s: ", (int)indent, "", verdict_name(change->verdict));
        put_printable(out, bytes_of(compared_name(comparison, change->item)));
        if (change->through.name)
            buffer_printf(out, ", which clients meet through %s,",
                          compared_name(comparison, change->through));
        buffer_printf(out, " %s", change_headline(comparison, change));
        if (detail == REPORT_BRIEF) {
            put_members_only_in(change->old, change->new, "loses ", out);
            put_members_only_in(change->new, change->old, "gains ", out);
        }
        buffer_put_char(out, '\n');
        if (detail == REPORT_FULL)
            put_details(comparison, change, indent, out);
    }
}

/* Data */

static json_t *text_or_null(const char *text)
{
    if (!text)
        return json_null();
    json_t *string = json_string(text);
    if (string)
        return string;
    /* JSON has no way to hold bytes that are not UTF-8. */
    Buffer printable = {0};
    put_printable_lines(&printable, bytes_of(text));
    string = json_string(buffer_text(&printable));
    buffer_free(&printable);
    return string;
}

static const char *kind_name(ChangeKind kind)
{
    static const char *const names[] = {
        [CHANGE_NONE] = "none",
        [CHANGE_ADDED] = "added",
        [CHANGE_SUBTYPE] = "subtype",
        [CHANGE_REVEALS_MORE] = "reveals-more",
        [CHANGE_NOW_MANIFEST] = "now-manifest",
        [CHANGE_LOOSER_PARAMETERS] = "looser-parameters",
        [CHANGE_NOW_REUSABLE] = "now-reusable",
        [CHANGE_REMOVED] = "removed",
        [CHANGE_OTHER_KIND] = "other-kind",
        [CHANGE_ARITY] = "arity",
        [CHANGE_TIGHTER_PARAMETER] = "tighter-parameter",
        [CHANGE_DEFINITION] = "definition",
        [CHANGE_NOW_ABSTRACT] = "now-abstract",
        [CHANGE_REVEALS_LESS] = "reveals-less",
        [CHANGE_NOT_SUBTYPE] = "not-subtype",
        [CHANGE_NOT_REUSABLE] = "not-reusable",
        [CHANGE_BODY] = "body",
        [CHANGE_REUSABLE_TYPE] = "reusable-type",
        [CHANGE_UNDECIDED] = "undecided",
    };
    return names[kind];
}

static void set_text(json_t *object, const char *key, const char *text)
{
    json_object_set_new(object, key, text_or_null(text));
}

static json_t *change_json(const Comparison *comparison, const Change *change)
{
    Account account = change_account(comparison, change);
    json_t *object = json_object(), *reasons = json_array(), *affected = json_array();
    EACH (reason, account.reasons)
        json_array_append_new(reasons, text_or_null(*reason));
    EACH (item, change->affected)
        json_array_append_new(affected, text_or_null(compared_name(comparison, *item)));

    set_text(object, "verdict", verdict_name(change->verdict));
    set_text(object, "item", account.item);
    set_text(object, "interface", change->item.interface->text);
    set_text(object, "name", change->item.name ? change->item.name->text : NULL);
    set_text(object, "kind", kind_name(change->detail.kind));
    set_text(object, "summary", account.summary);
    set_text(object, "old", account.old);
    set_text(object, "new", account.new);
    set_text(object, "effect", account.effect);
    json_object_set_new(object, "reasons", reasons);
    set_text(object, "through",
             change->through.name ? compared_name(comparison, change->through) : NULL);
    json_object_set_new(object, "affects", affected);
    set_text(object, "advice", account.advice);
    set_text(object, "witness", change->witness.path);
    set_text(object, "witness_error", change->witness.error);
    set_text(object, "no_witness", change->witness.absence);
    return object;
}

void comparison_render_json(const Comparison *comparison, Buffer *out)
{
    /* A change at a time, since there may be many thousands. */
    buffer_printf(out, "{\"verdict\": \"%s\", \"changes\": [", verdict_name(comparison->verdict));
    EACH (change, comparison->changes) {
        json_t *object = change_json(comparison, *change);
        buffer_put(out, change == comparison->changes.items ? "" : ", ");
        put_printable_json(out, object, 0);
        json_decref(object);
    }
    buffer_put(out, "]}\n");
}
