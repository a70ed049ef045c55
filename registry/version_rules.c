/* Checking a release's version against its signatures. */
#include "registry/version_rules.h"

#include "lib/compat/report.h"

#include <string.h>

enum { SHOWN_CHANGE_LIMIT = 20 };

typedef struct {
    const Version *other; /* NULL while no rule has been broken */
    Verdict verdict;
    Buffer changes;
} Breach;

Verdict verdict_allowed(const Version *older, const Version *newer)
{
    if (older->prerelease || !version_same_series(older, newer))
        return VERDICT_MAJOR;
    return older->parts[MAJOR] == 0 || older->parts[MINOR] != newer->parts[MINOR] ? VERDICT_MINOR
                                                                                  : VERDICT_PATCH;
}

/* Keeps the gravest breach, and of equal ones the latest. False if it cannot compare them. */
static bool compare_with(const Registry *registry, const Surface *release, const Version *version,
                         const Version *other, Breach *breach)
{
    bool is_earlier = version_compare(other, version) < 0;
    Verdict allowed =
        is_earlier ? verdict_allowed(other, version) : verdict_allowed(version, other);
    if (allowed == VERDICT_MAJOR)
        return true;
    const IndexEntry *entry = registry_entry(registry, release->package, other);
    if (!entry)
        return false;
    Surface published = registry_surface(registry, entry);
    Arena scratch = {0};
    Comparison comparison;
    bool is_compared =
        compare_releases(&scratch, is_earlier ? &published : release,
                         is_earlier ? release : &published, &comparison, registry->diagnostics);
    if (is_compared && comparison.verdict > allowed &&
        (!breach->other || (is_earlier && comparison.verdict >= breach->verdict))) {
        breach->other = other;
        breach->verdict = comparison.verdict;
        breach->changes.length = 0;
        comparison_render(&comparison, REPORT_BRIEF, comparison.verdict, 0, &breach->changes);
    }
    arena_free(&scratch);
    return is_compared;
}

static const Version *newest_in_series(Listings listings, const Version *version)
{
    const Version *newest = NULL;
    EACH (listing, listings)
        if (!listing->version.prerelease && version_same_series(version, &listing->version))
            newest = &listing->version;
    return newest;
}

/* The lowest free version that allows the change. */
static Version right_version(Arena *arena, Listings listings, const Breach *breach)
{
    Version right = *newest_in_series(listings, breach->other);
    if (breach->verdict == VERDICT_MINOR)
        return version_raise(arena, &right, MINOR);
    do
        right = version_raise(arena, &right, version_breaking_part(&right));
    while (newest_in_series(listings, &right));
    return right;
}

static void add_changes(Diagnostic *error, const char *lines)
{
    uint32_t count = 0;
    for (size_t length; *lines; lines += length + (lines[length] == '\n')) {
        length = strcspn(lines, "\n");
        if (length > 0 && ++count <= SHOWN_CHANGE_LIMIT)
            add_note(error, "%.*s", (int)length, lines);
    }
    if (count > SHOWN_CHANGE_LIMIT)
        add_note(error, "and %u more", count - SHOWN_CHANGE_LIMIT);
}

static void report_breach(const Registry *registry, const char *name, const Version *version,
                          Listings listings, Breach *breach)
{
    const char *verb = breach->verdict == VERDICT_MAJOR ? "breaks clients of" : "adds to";
    Diagnostic *error;
    if (version_compare(breach->other, version) < 0) {
        error = report_failure(
            registry->diagnostics, NULL,
            "%s %s %s %s, which is a %s change: the version must be %s or higher", name,
            version->text, verb, breach->other->text, verdict_name(breach->verdict),
            right_version(registry->arena, listings, breach).text);
    } else {
        error = report_failure(registry->diagnostics, NULL,
                               "%s %s cannot come before %s, which is published and %s it", name,
                               version->text, breach->other->text, verb);
    }
    add_changes(error, buffer_text(&breach->changes));
}

bool check_version_rules(const Registry *registry, const Surface *release, const Version *version,
                         RuleScope scope)
{
    Listings listings = registry_versions(registry, release->package);
    Breach breach = {0};
    bool is_readable = true;
    EACH (listing, listings) {
        int order = version_compare(&listing->version, version);
        if (is_readable && (order < 0 || (order > 0 && scope == AGAINST_ALL)))
            is_readable = compare_with(registry, release, version, &listing->version, &breach);
    }
    if (is_readable && breach.other)
        report_breach(registry, release->package, version, listings, &breach);
    buffer_free(&breach.changes);
    return is_readable && !breach.other;
}
