/* Building a project against versions that it has not yet taken. */
#include "pkg/rehearsal.h"

#include "pkg/compat/side.h"

static bool build(Rehearsal *rehearsal, const Project *project, BuildGoal goal)
{
    Arena *arena = rehearsal->cache->arena;
    if (!rehearsal->folder && !(rehearsal->folder = cache_stage(rehearsal->cache))) {
        rehearsal->messages = arena_printf(arena, "error: %s\n", cache_problem(rehearsal->cache));
        return false;
    }
    Buffer messages = {0};
    Diagnostics diagnostics = {.arena = arena};
    BuildOptions options = {.goal = goal,
                            .folder = rehearsal->folder,
                            .style = rehearsal->style,
                            .messages = &messages};
    BuildResult result;
    bool is_built = build_project(arena, project, &options, &result, &diagnostics);
    diagnostics_render(&diagnostics, rehearsal->style, &messages);
    rehearsal->messages = buffer_finish(&messages, arena).data;
    rehearsal->signatures = result.signatures;
    return is_built;
}

bool rehearsal_build(Rehearsal *rehearsal, BuildGoal goal)
{
    return build(rehearsal, rehearsal->project, goal);
}

static void add_with_dependencies(Arena *arena, Project *part, Map *added, const Package *package)
{
    if (!map_add(arena, added, package))
        return;
    EACH (dependency, package->dependencies)
        add_with_dependencies(arena, part, added, *dependency);
    PUSH(arena, &part->packages, package);
}

/* The project's own interfaces are left out: they may be just what the new version breaks. */
static bool build_interfaces(Rehearsal *rehearsal, const char *name)
{
    Project part = {.root = project_package(rehearsal->project, name)};
    add_with_dependencies(rehearsal->cache->arena, &part, &(Map){0}, part.root);
    return build(rehearsal, &part, GOAL_SIGNATURES);
}

static bool release_in(Rehearsal *rehearsal, const char *name, Surface *release,
                       Diagnostics *diagnostics)
{
    return build_interfaces(rehearsal, name) &&
           release_of_package(rehearsal->cache->arena, project_package(rehearsal->project, name),
                              rehearsal->signatures, release, diagnostics);
}

bool rehearsal_compare(Rehearsal *before, Rehearsal *after, const char *name,
                       Comparison *comparison)
{
    Arena *arena = after->cache->arena;
    Diagnostics *diagnostics = NEW(arena, Diagnostics); /* the comparison keeps hold of it */
    diagnostics->arena = arena;
    Surface old, new;
    after->messages = "";
    if (release_in(after, name, &new, diagnostics) && release_in(before, name, &old, diagnostics) &&
        compare_releases(arena, &old, &new, comparison, diagnostics))
        return true;
    Buffer messages = {0};
    buffer_put(&messages, after->messages);
    diagnostics_render(diagnostics, after->style, &messages);
    after->messages = buffer_finish(&messages, arena).data;
    return false;
}

void request_set_range(Request *request, const char *name, const char *sign, const Version *version)
{
    Arena *arena = request->cache->arena;
    const Dependency *old = manifest_dependency(request->manifest, name);
    if (!old)
        return;
    Dependency dependency = *old;
    range_parse(arena, arena_printf(arena, "%s%s", sign, version->text), &dependency.range);
    request_set_dependency(request, dependency);
}

const Resolution *resolve_as_locked(Request request, Diagnostics *diagnostics)
{
    EACH (locked, request.lock->packages)
        if (locked->kind != FROM_PATH && !locked->revision)
            request_set_range(&request, locked->name, "=", &locked->version);
    request.recalls_archives = true;
    request.options.locked = false;
    return resolve(&request, diagnostics);
}
