/* Turning the solver's proof of a conflict into sentences. */
#include "lib/base/map.h"
#include "pkg/resolve/facts.h"

#include <string.h>

enum { RUN_LIMIT = 4, LISTED_VERSION_LIMIT = 5, REASON_LIMIT = 12 };

typedef struct {
    Arena *arena;
    const Node *root;
    Solution *solution;
    Map visited;
    const Incompatibility *last_concluded;
} Explainer;

static const char *version_at(const Offer *offer, uint32_t index)
{
    return offer->candidates.items[index].version.text;
}

/* Such as "1.0.0 to 1.4.0 or 2.0.0": those for which the term's bit is `wanted`. NULL for all of
 * several. */
static const char *describe_versions(Arena *arena, Term term, bool wanted, const char *conjunction)
{
    const Offer *offer = term.node->offer;
    uint32_t count = offer->candidates.count, runs = 0, members = 0;
    Buffer text = {0};
    for (uint32_t first = 0; first < count; first++) {
        if (set_has(term.set, first) != wanted)
            continue;
        uint32_t last = first;
        while (last + 1 < count && set_has(term.set, last + 1) == wanted)
            last++;
        if (++runs <= RUN_LIMIT) {
            buffer_printf(&text, "%s%s", runs > 1 ? conjunction : "", version_at(offer, first));
            if (last > first)
                buffer_printf(&text, " to %s", version_at(offer, last));
        }
        members += last - first + 1;
        first = last;
    }
    if (runs > RUN_LIMIT)
        buffer_printf(&text, "%scertain later ones", conjunction);
    const char *described = buffer_finish(&text, arena).data;
    return members == count && count > 1 ? NULL : described;
}

static const char *with_place(const Explainer *explainer, const char *text, const Offer *offer,
                              bool is_ambiguous)
{
    return is_ambiguous ? arena_printf(explainer->arena, "%s from %s", text, offer->place) : text;
}

/* The versions that a term is about, whether it asks for them or rules them out. */
static const char *describe_term(const Explainer *explainer, Term term, bool says_every)
{
    const Offer *offer = term.node->offer;
    if (term.node == explainer->root)
        return offer->name;
    const char *versions =
        describe_versions(explainer->arena, term, is_positive(term), says_every ? " and " : " or ");
    const char *each = says_every && versions && strstr(versions, " and ") ? "each of " : "";
    const char *text = versions
                           ? arena_printf(explainer->arena, "%s%s %s", each, offer->name, versions)
                           : arena_printf(explainer->arena, "%s%s",
                                          says_every ? "every version of " : "", offer->name);
    return with_place(explainer, text, offer, term.node->is_ambiguous);
}

static const char *describe_no_match(Arena *arena, const Offer *offer)
{
    uint32_t count = offer->candidates.count;
    if (count == 0)
        return offer->absence ? offer->absence : "which has no versions";
    if (count == 1)
        return arena_printf(arena, "but %s has only version %s", offer->place,
                            version_at(offer, 0));
    Buffer text = {0};
    buffer_printf(&text, "which matches no version in %s (it has ", offer->place);
    if (count > LISTED_VERSION_LIMIT)
        buffer_printf(&text, "%s to %s", version_at(offer, 0), version_at(offer, count - 1));
    for (uint32_t index = 0; count <= LISTED_VERSION_LIMIT && index < count; index++)
        buffer_printf(&text, "%s%s", index > 0 ? ", " : "", version_at(offer, index));
    buffer_put_char(&text, ')');
    return buffer_finish(&text, arena).data;
}

static const char *describe_requirement(Explainer *explainer, const Incompatibility *fact)
{
    Arena *arena = explainer->arena;
    const Requirement *requirement = fact->requirement;
    const Offer *offer = requirement->offer;
    if (fact->subject.node == explainer->root && map_add(arena, &explainer->visited, requirement))
        PUSH(arena, &explainer->solution->culprits, *requirement);

    const char *range = requirement->range.text;
    const char *wanted = range ? arena_printf(arena, "%s %s", offer->name, range) : offer->name;
    if (fact->terms.count > 1)
        wanted = with_place(explainer, wanted, offer, fact->terms.items[1].node->is_ambiguous);
    else
        wanted = arena_printf(arena, "%s, %s", wanted, describe_no_match(arena, offer));
    return arena_printf(arena, "%s depends on %s", describe_term(explainer, fact->subject, true),
                        wanted);
}

static const char *describe_derived(const Explainer *explainer, const Incompatibility *derived)
{
    Arena *arena = explainer->arena;
    const char *first = NULL, *others = NULL, *needed = NULL;
    EACH (term, derived->terms) {
        if (term->node == explainer->root)
            continue;
        const char *text = describe_term(explainer, *term, false);
        if (!is_positive(*term))
            needed = needed ? arena_printf(arena, "%s, or %s", needed, text) : text;
        else if (first)
            others = others ? arena_printf(arena, "%s and %s", others, text) : text;
        else
            first = text;
    }
    const char *root = explainer->root->offer->name;
    if (!first && !needed)
        return arena_printf(arena, "the dependencies of %s cannot be met", root);
    const char *with = others ? arena_printf(arena, " with %s", others) : "";
    if (needed)
        return arena_printf(arena, "%s%s needs %s", first ? first : root, with, needed);
    return arena_printf(arena, "%s cannot be used%s", first, with);
}

static const char *describe(Explainer *explainer, const Incompatibility *fact)
{
    Arena *arena = explainer->arena;
    switch (fact->cause) {
    case CAUSE_ROOT:
        return arena_printf(arena, "%s is being built", explainer->root->offer->name);
    case CAUSE_REQUIREMENT:
        return describe_requirement(explainer, fact);
    case CAUSE_DEFECT:
        return arena_printf(arena, "%s %s", describe_term(explainer, fact->subject, true),
                            fact->defect);
    case CAUSE_NAMESAKES:
        return arena_printf(arena, "a program holds only one package named %s",
                            fact->subject.node->offer->name);
    case CAUSE_DERIVED:
        break;
    }
    return describe_derived(explainer, fact);
}

static bool depends_on(const Incompatibility *fact, const Incompatibility *other)
{
    return fact->cause == CAUSE_REQUIREMENT && other->cause != CAUSE_DERIVED &&
           fact->requirement->offer == other->subject.node->offer;
}

/* A premise that the previous sentence concluded need not be said again. */
static void conclude(Explainer *explainer, const Incompatibility *derived)
{
    const Incompatibility *first = derived->premises[0], *second = derived->premises[1];
    if (second == explainer->last_concluded ||
        (first != explainer->last_concluded && depends_on(second, first))) {
        first = derived->premises[1];
        second = derived->premises[0];
    }
    const char *opening = "and because";
    if (first != explainer->last_concluded)
        opening = arena_printf(explainer->arena, "because %s, and", describe(explainer, first));
    const char *premise = describe(explainer, second);
    PUSH(explainer->arena, &explainer->solution->reasons,
         arena_printf(explainer->arena, "%s %s, %s", opening, premise,
                      describe_derived(explainer, derived)));
    explainer->last_concluded = derived;
}

/* Premises before conclusions, with a stack of its own since a proof can be very deep. */
static void conclude_all(Explainer *explainer, const Incompatibility *failure)
{
    VECTOR(const Incompatibility *) pending = {0};
    PUSH(explainer->arena, &pending, failure);
    while (pending.count > 0) {
        const Incompatibility *top = pending.items[pending.count - 1], *next = NULL;
        for (size_t side = 0; side < COUNT_OF(top->premises) && !next; side++)
            if (top->premises[side]->cause == CAUSE_DERIVED &&
                map_add(explainer->arena, &explainer->visited, top->premises[side]))
                next = top->premises[side];
        if (next)
            PUSH(explainer->arena, &pending, next);
        else
            conclude(explainer, pending.items[--pending.count]);
    }
}

void explain_conflict(Arena *arena, const Node *root, const Incompatibility *failure,
                      Solution *solution)
{
    Explainer explainer = {.arena = arena, .root = root, .solution = solution};
    Strings *reasons = &solution->reasons;
    if (failure->cause == CAUSE_DERIVED)
        conclude_all(&explainer, failure);
    else
        PUSH(arena, reasons, describe(&explainer, failure));

    if (reasons->count <= REASON_LIMIT)
        return;
    const uint32_t head = REASON_LIMIT / 2, tail = REASON_LIMIT - head - 1;
    reasons->items[head] =
        arena_printf(arena, "(%u more steps are left out)", reasons->count - head - tail);
    for (uint32_t index = 0; index < tail; index++)
        reasons->items[head + 1 + index] = reasons->items[reasons->count - tail + index];
    reasons->count = REASON_LIMIT;
}
