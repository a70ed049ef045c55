/* `toil add` */
#include "lib/base/file.h"
#include "pkg/manifest_edit.h"
#include "pkg/package_command.h"
#include "registry/url.h"

#include <string.h>

/* A path is typed from the current folder, but is written from the manifest's. */
static const char *as_written(Arena *arena, const Request *request, SourceKind kind,
                              const char *location)
{
    bool is_relative = kind == FROM_GIT ? url_is_relative(location) : location[0] != '/';
    return is_relative ? path_relative(arena, request->folder, location) : location;
}

static const char *location_problem(SourceKind kind, const char *location)
{
    json_t *string = json_string(location);
    bool is_text = string != NULL;
    json_decref(string);
    if (!is_text || !*location)
        return *location ? "it is not UTF-8" : "it is empty";
    return kind == FROM_GIT ? url_problem(location) : NULL;
}

static bool read_source(Invocation *invocation, const Request *request, Dependency *dependency)
{
    for (SourceKind kind = FROM_GIT; kind <= FROM_ARCHIVE; kind++) {
        const char *location = option_value(invocation, source_kind_name(kind));
        const char *problem = location ? location_problem(kind, location) : NULL;
        if (problem) {
            report_failure(invocation->diagnostics, NULL, "cannot use `--%s %s`: %s",
                           source_kind_name(kind), url_public(invocation->arena, location),
                           problem);
            return false;
        }
        if (location)
            *dependency =
                (Dependency){.name = dependency->name,
                             .kind = kind,
                             .location = as_written(invocation->arena, request, kind, location),
                             .revision = option_value(invocation, "rev")};
    }
    return true;
}

/* With no source given, a dependency that is already there keeps its own. */
static bool read_dependency(Invocation *invocation, const Request *request, Dependency *dependency)
{
    Arena *arena = invocation->arena;
    const char *operand = invocation->operands.items[0];
    const char *name = arena_substring(arena, operand, strcspn(operand, "@"));
    const char *range = operand[strlen(name)] ? operand + strlen(name) + 1 : NULL;
    const char *problem = manifest_name_problem(name);
    if (problem) {
        Diagnostic *error =
            report_failure(invocation->diagnostics, NULL, "`%s` cannot name a package: %s",
                           strchr(operand, '/') ? url_public(arena, operand) : name, problem);
        if (strchr(operand, '/'))
            add_help(error, "give the package's name, and then --git, --path or --archive");
        return false;
    }
    const Dependency *old = manifest_dependency(request->manifest, name);
    *dependency = old ? *old : (Dependency){.name = name};
    dependency->range = (Range){0};
    if (!read_source(invocation, request, dependency))
        return false;
    dependency->span = (Span){0};
    if (range && (problem = range_parse(arena, range, &dependency->range)))
        report_failure(invocation->diagnostics, NULL, "`%s` is not a version range: %s", range,
                       problem);
    return !problem;
}

static bool is_newest(const Resolution *resolution, const char *name)
{
    const Candidate *newest = newest_candidate(resolution, name);
    return !newest ||
           version_compare(&lock_find(resolution->lock, name)->version, &newest->version) >= 0;
}

/* The newest version is worth moving other packages for, but they are only looked at if need be. */
static const Resolution *resolve_newest(Invocation *invocation, Request *request,
                                        Dependency *dependency)
{
    const char *name = dependency->name;
    const Resolution *resolution = resolve(request, invocation->diagnostics);
    if (resolution && !is_newest(resolution, name)) {
        request->lists_all = true;
        resolution = resolve(request, invocation->diagnostics);
    }
    if (!resolution)
        return NULL;
    const char *version = lock_find(resolution->lock, name)->version.text;
    if (!is_newest(resolution, name))
        add_help(report_warning(invocation->diagnostics, (Span){0},
                                "the newest version of %s does not fit with the other dependencies",
                                name),
                 "`toil add %s@%s` tells why", name,
                 newest_candidate(resolution, name)->version.text);
    dependency->range.text =
        arena_printf(invocation->arena, "^%.*s", (int)strcspn(version, "+"), version);
    return resolution;
}

static bool add(Invocation *invocation, Request *request)
{
    Arena *arena = invocation->arena;
    const Manifest *manifest = request->manifest;
    Dependency dependency;
    if (!read_dependency(invocation, request, &dependency))
        return false;
    request_set_dependency(request, dependency);
    if (!dependency.range.text)
        PUSH(arena, &request->renewed, dependency.name);
    bool has_versions =
        dependency.kind == FROM_REGISTRY || (dependency.kind == FROM_GIT && !dependency.revision);
    const Resolution *resolution = has_versions && !dependency.range.text
                                       ? resolve_newest(invocation, request, &dependency)
                                       : resolve(request, invocation->diagnostics);
    if (!resolution)
        return false;
    Bytes edited = manifest_with_dependency(arena, manifest, &dependency);
    if (!manifest_parse(arena, manifest->path, edited, invocation->diagnostics) ||
        !resolution_save(request, resolution, &edited, invocation->diagnostics))
        return false;

    if (dependency.kind == FROM_GIT &&
        strcmp(dependency.location, url_public(arena, dependency.location)) != 0)
        add_help(report_warning(invocation->diagnostics, (Span){0},
                                "the credentials in the URL were used, but have not been saved"),
                 "give them to a git credential helper, for later fetches");
    show_lock_changes(request, resolution);
    show_progress("Saved", "\"%s\": %s in " MANIFEST_FILE, dependency.name,
                  json_finish_line(arena, dependency_to_json(arena, &dependency)));
    return true;
}

static int run(Invocation *invocation)
{
    if (has_option(invocation, "git") + has_option(invocation, "path") +
            has_option(invocation, "archive") >
        1)
        return usage_error(invocation, "give only one of --git, --path and --archive");
    if (has_option(invocation, "rev") && !has_option(invocation, "git"))
        return usage_error(invocation, "--rev goes only with --git");
    return with_package_to_edit(invocation, add);
}

const Command command_add = {
    .name = "add",
    .operands = "NAME[@RANGE]",
    .summary = "add a dependency",
    .description =
        "Fetches a package, and records it in toil.json and toil.lock. It comes from the registry "
        "unless an option says otherwise. With no RANGE, the newest version that fits is taken, "
        "and written as ^X.Y.Z. If it cannot be used, nothing is changed.",
    .examples = "toil add lists\n"
                "toil add lists@~1.2\n"
                "toil add geo --git https://example.org/geo.git\n"
                "toil add local --path ../local\n",
    .options =
        (const Option[]){{"git", 0, "URL", "a git repository, whose vX.Y.Z tags are its versions"},
                         {"rev", 0, "REVISION", "with --git, a branch or commit instead of a tag"},
                         {"path", 0, "DIR", "a folder, used in place"},
                         {"archive", 0, "FILE", "an archive made by `toil pack`"},
                         {0}},
    .opens_project = true,
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
