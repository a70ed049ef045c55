/* `toil outdated` */
#include "pkg/package_command.h"
#include "pkg/rehearsal.h"
#include "registry/version_rules.h"

#include <string.h>

#define ERROR_MARK ": error: "

/* With more newer versions than this, only the newest of each series is tried. */
enum { VERSION_LIMIT = 12 };

typedef struct {
    Invocation *invocation;
    const Request *request;
    const Resolution *current;
    Rehearsal before, after;
    Rehearsal whole; /* keeps the project's objects from one version's check to the next */
} Survey;

/* Such as "programs/Main.toil:5:3 and 2 more". */
static const char *places_of_errors(Arena *arena, const char *messages)
{
    const char *first = NULL;
    uint32_t count = 0;
    for (size_t length; *messages; messages += length + (messages[length] == '\n')) {
        length = strcspn(messages, "\n");
        const char *mark = memmem(messages, length, ERROR_MARK, strlen(ERROR_MARK));
        if (mark && *messages != ' ' && count++ == 0)
            first = arena_substring(arena, messages, (size_t)(mark - messages));
    }
    if (count <= 1)
        return first ? first : "the build";
    return arena_printf(arena, "%s and %u more", first, count - 1);
}

static const char *describe_obstacle(const Survey *survey, const char *name, const Version *version)
{
    const Project *project = survey->current->project;
    EACH (package, project->packages) {
        const Dependency *dependency = manifest_dependency((*package)->manifest, name);
        if (*package != project->root && dependency && !range_contains(&dependency->range, version))
            return arena_printf(survey->invocation->arena, "held back: %s %s needs %s",
                                (*package)->name, (*package)->version, dependency->range.text);
    }
    return "held back: it cannot be fetched, or does not fit with the other dependencies";
}

static const Project *project_with(const Survey *survey, const char *name, const Version *version)
{
    Request request = *survey->request;
    request.lock = survey->current->lock;
    request.options.locked = false;
    request.lists_all = true;
    request.wished_name = name;
    request.wished_version = version;
    request_set_range(&request, name, "=", version);
    const Resolution *resolution = resolve(&request, &(Diagnostics){.arena = request.cache->arena});
    const LockedPackage *taken = resolution ? lock_find(resolution->lock, name) : NULL;
    return taken && version_compare(&taken->version, version) == 0 ? resolution->project : NULL;
}

static const char *judge_for_project(Survey *survey, const Project *project, bool needs_major)
{
    Arena *arena = survey->invocation->arena;
    survey->whole.project = project;
    if (rehearsal_build(&survey->whole, GOAL_CHECK))
        return needs_major ? "safe, with `toil upgrade --major`" : "safe";
    const char *places = places_of_errors(arena, survey->whole.messages);
    survey->whole.project = survey->current->project;
    if (!rehearsal_build(&survey->whole, GOAL_CHECK))
        return "unknown, since this project does not build as it is";
    EACH (each, project->packages)
        if (!(*each)->is_local && starts_with(places, arena_printf(arena, "%s/", (*each)->folder)))
            return arena_printf(arena, "breaks %s %s, at %s", (*each)->name, (*each)->version,
                                places + strlen((*each)->folder) + 1);
    return arena_printf(arena, "breaks %s", places);
}

static void show_version(Survey *survey, const LockedPackage *locked, const Version *version)
{
    const char *name = locked->name, *level = "", *judgement;
    const Project *project = survey->after.project = project_with(survey, name, version);
    if (project) {
        const Dependency *own = manifest_dependency(survey->request->manifest, name);
        bool needs_major = own && !range_contains(&own->range, version);
        Comparison comparison;
        if (rehearsal_compare(&survey->before, &survey->after, name, &comparison)) {
            level = verdict_name(comparison.verdict);
            needs_major |= comparison.verdict == VERDICT_MAJOR &&
                           verdict_allowed(&locked->version, version) != VERDICT_MAJOR;
        }
        judgement = judge_for_project(survey, project, needs_major);
    } else {
        judgement = describe_obstacle(survey, name, version);
    }
    print_line("%s %s -> %-8s %-6s %s", name, locked->version.text, version->text, level,
               judgement);
}

/* Tells whether there were any. */
static bool show_newer(Survey *survey, const Offer *offer)
{
    const LockedPackage *locked = lock_find(survey->current->lock, offer->name);
    if (!locked || !locked->commit || locked->revision)
        return false;
    VECTOR(const Version *) newer = {0};
    EACH (candidate, offer->candidates)
        if (!candidate->defect && version_compare(&candidate->version, &locked->version) > 0 &&
            (!candidate->version.prerelease || locked->version.prerelease))
            PUSH(survey->invocation->arena, &newer, &candidate->version);
    for (uint32_t index = 0; index < newer.count; index++)
        if (newer.count <= VERSION_LIMIT || index + 1 == newer.count ||
            !version_same_series(newer.items[index], newer.items[index + 1]))
            show_version(survey, locked, newer.items[index]);
    return newer.count > 0;
}

static bool survey_versions(Invocation *invocation, Request *request)
{
    request->lists_all = true;
    const Resolution *current = resolve(request, invocation->diagnostics);
    if (!current)
        return false;
    Rehearsal rehearsal = {.cache = request->cache, .project = current->project};
    Survey survey = {invocation, request, current, rehearsal, rehearsal, rehearsal};
    bool has_newer = false;
    EACH (offer, current->offers)
        has_newer |= show_newer(&survey, *offer);
    if (!has_newer)
        print_line("every dependency is up to date");
    return true;
}

static int run(Invocation *invocation)
{
    return with_package(invocation, survey_versions);
}

const Command command_outdated = {
    .name = "outdated",
    .summary = "list newer versions, and whether each is safe",
    .description =
        "For each newer version of each dependency, tells whether its interfaces changed "
        "by a patch, minor or major step, and checks this project against it: it is "
        "safe, or the first place that it breaks is named. Nothing is changed.",
    .examples = "toil outdated\n",
    .opens_project = true,
    .run = run,
};
