/* `toil upgrade` */
#include "lib/base/file.h"
#include "lib/compat/report.h"
#include "pkg/manifest_edit.h"
#include "pkg/package_command.h"
#include "pkg/rehearsal.h"
#include "registry/version_rules.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    Invocation *invocation;
    const Request *request; /* as it was read */
    bool crosses_major;
    Rehearsal before, after; /* the first has no project if the old versions cannot be had */
    bool needs_rehearsal;    /* something may have broken */
} Upgrade;

static bool is_wanted(const Invocation *invocation, const char *name)
{
    return invocation->operands.count == 0 || strings_contain(invocation->operands, name);
}

static bool names_are_known(Invocation *invocation, const Request *request)
{
    EACH (name, invocation->operands)
        if (!manifest_dependency(request->manifest, *name) && !lock_find(request->lock, *name))
            report_unknown_dependency(invocation, request, *name);
    return invocation->diagnostics->error_count == 0;
}

static const Resolution *resolve_newest(const Upgrade *upgrade, const Lock *current)
{
    const Invocation *invocation = upgrade->invocation;
    Request request = *upgrade->request;
    request.lists_all = true;
    request.renews_all = invocation->operands.count == 0;
    request.renewed = invocation->operands;
    EACH (dependency, upgrade->request->manifest->dependencies) {
        const LockedPackage *locked = lock_find(current, dependency->name);
        if (upgrade->crosses_major && locked && dependency->range.text &&
            is_wanted(invocation, dependency->name))
            request_set_range(&request, dependency->name, ">=", &locked->version);
    }
    return resolve(&request, invocation->diagnostics);
}

/* A registry has checked its versions already, but a git tag says whatever its author typed. */
static void judge_numbering(const Upgrade *upgrade, const LockChange *change, Verdict verdict)
{
    const Version *old = &change->before->version, *new = &change->after->version;
    if (version_compare(old, new) > 0 || verdict <= verdict_allowed(old, new))
        return;
    Diagnostics *diagnostics = upgrade->invocation->diagnostics;
    const char *message = arena_printf(
        diagnostics->arena, "%s %s, which is a %s change, but its version does not say so",
        describe_lock_change(diagnostics->arena, change),
        verdict == VERDICT_MAJOR ? "breaks its interfaces" : "adds to its interfaces",
        verdict_name(verdict));
    if (verdict == VERDICT_MAJOR && !upgrade->crosses_major)
        add_help(
            report_failure(diagnostics, NULL, "%s", message),
            "nothing has been changed; `toil upgrade --major %s` takes it if this project uses "
            "nothing that broke",
            change->name);
    else if (!change->after->revision)
        report_warning(diagnostics, (Span){0}, "%s", message);
}

static void show_change(Upgrade *upgrade, const LockChange *change)
{
    Arena *arena = upgrade->invocation->arena;
    const char *title = describe_lock_change(arena, change);
    if (!change->before || !change->after) {
        print_line("%s: %s", title, change->after ? "new" : "no longer needed");
        return;
    }
    Comparison comparison;
    if (change->after->kind == FROM_PATH || !upgrade->before.project ||
        !project_package(upgrade->before.project, change->name) ||
        !rehearsal_compare(&upgrade->before, &upgrade->after, change->name, &comparison)) {
        print_line("%s: the interfaces cannot be compared", title);
        upgrade->needs_rehearsal = true;
        return;
    }
    print_line("%s: %s", title, verdict_name(comparison.verdict));
    Buffer text = {0};
    comparison_render(&comparison, REPORT_BRIEF, VERDICT_PATCH, 2, &text);
    fputs(buffer_text(&text), stdout);
    fflush(stdout);
    buffer_free(&text);
    upgrade->needs_rehearsal |= comparison.verdict == VERDICT_MAJOR;
    judge_numbering(upgrade, change, comparison.verdict);
}

static bool survives(Upgrade *upgrade)
{
    const char *name = upgrade->request->manifest->name;
    show_progress("Checking", "%s against the new versions", name);
    if (rehearsal_build(&upgrade->after, GOAL_CHECK))
        return true;
    descriptor_write(STDERR_FILENO, bytes_of(upgrade->after.messages));
    Diagnostic *error =
        report_failure(upgrade->invocation->diagnostics, NULL,
                       "the upgrade would break %s, so nothing has been changed", name);
    if (upgrade->before.project && !rehearsal_build(&upgrade->before, GOAL_CHECK))
        add_note(error, "%s does not build with its present versions either", name);
    add_help(error, "`toil outdated` tells which versions it can take; `toil add NAME` takes the "
                    "newest regardless, so that you can mend these places");
    return false;
}

/* The manifest, with each range that has been left behind moved up. NULL if none has. */
static const Bytes *raise_ranges(const Upgrade *upgrade, const Lock *lock)
{
    Invocation *invocation = upgrade->invocation;
    const Manifest *original = upgrade->request->manifest, *manifest = original;
    EACH (dependency, original->dependencies) {
        const Version *version = &lock_find(lock, dependency->name)->version;
        if (!manifest || range_contains(&dependency->range, version))
            continue;
        char sign = dependency->range.text[0];
        const char *range =
            arena_printf(invocation->arena, "%c%.*s", sign == '=' || sign == '~' ? sign : '^',
                         (int)strcspn(version->text, "+"), version->text);
        manifest = manifest_parse(
            invocation->arena, manifest->path,
            manifest_with_range(invocation->arena, manifest, dependency->name, range),
            invocation->diagnostics);
    }
    return manifest && manifest != original ? &manifest->contents : NULL;
}

static void mention_newer(const Upgrade *upgrade, const Resolution *resolution)
{
    EACH (dependency, upgrade->request->manifest->dependencies) {
        const char *name = dependency->name;
        const Version *taken = &lock_find(resolution->lock, name)->version;
        const Candidate *newest = newest_candidate(resolution, name);
        if (!is_wanted(upgrade->invocation, name) || !newest ||
            version_compare(&newest->version, taken) <= 0)
            continue;
        if (!upgrade->crosses_major && !range_contains(&dependency->range, &newest->version))
            show_progress("Available", "%s %s, outside %s; `toil upgrade --major` tries it", name,
                          newest->version.text, dependency->range.text);
        else
            show_progress("Held", "%s at %s, since %s does not fit with the other dependencies",
                          name, taken->text, newest->version.text);
    }
}

static bool upgrade_package(Invocation *invocation, Request *request)
{
    Arena *arena = invocation->arena;
    if (!names_are_known(invocation, request))
        return false;
    /* If the old versions cannot be had, the new ones may be the cure. */
    const Resolution *old = resolve_as_locked(*request, &(Diagnostics){.arena = arena});
    const Lock *current = old && request->lock->packages.count == 0 ? old->lock : request->lock;
    Upgrade upgrade = {.invocation = invocation,
                       .request = request,
                       .crosses_major = has_option(invocation, "major"),
                       .before = {.cache = request->cache, .project = old ? old->project : NULL},
                       .after = {.cache = request->cache, .style = invocation->style}};
    const Resolution *new = resolve_newest(&upgrade, current);
    if (!new)
        return false;
    upgrade.after.project = new->project;

    LockChanges changes = lock_changes(arena, current, new->lock);
    upgrade.needs_rehearsal = upgrade.crosses_major && changes.count > 0;
    EACH (change, changes)
        show_change(&upgrade, change);
    if (invocation->diagnostics->error_count > 0 ||
        (upgrade.needs_rehearsal && !survives(&upgrade)))
        return false;
    bool is_dry = has_option(invocation, "dry-run");
    if (!is_dry &&
        !resolution_save(request, new, raise_ranges(&upgrade, new->lock), invocation->diagnostics))
        return false;
    const char *plural = changes.count == 1 ? "" : "s";
    if (changes.count == 0)
        show_progress("Nothing", "to upgrade");
    else if (is_dry)
        show_progress("Ready", "to upgrade %u package%s; this dry run has changed nothing",
                      changes.count, plural);
    else
        show_progress("Upgraded", "%u package%s", changes.count, plural);
    mention_newer(&upgrade, new);
    return true;
}

static int run(Invocation *invocation)
{
    return with_package_to_edit(invocation, upgrade_package);
}

const Command command_upgrade = {
    .name = "upgrade",
    .operands = "[NAME...]",
    .summary = "take newer versions of the dependencies",
    .description =
        "Moves every dependency, or those named, to the newest version in its range, and prints "
        "what changed in its interfaces. It compares the signatures itself, and refuses a breaking "
        "change whose version calls it minor.\n\n"
        "With --major it goes beyond the ranges, and rewrites them, if this project uses nothing "
        "that broke. Otherwise it shows each file and line that would break, and changes nothing.",
    .examples = "toil upgrade\n"
                "toil upgrade shapes --major\n",
    .options = (const Option[]){{"major", 0, NULL, "cross major versions, if nothing here breaks"},
                                {"dry-run", 0, NULL, "make every check, and change nothing"},
                                {0}},
    .opens_project = true,
    .most_operands = UINT32_MAX,
    .run = run,
};
