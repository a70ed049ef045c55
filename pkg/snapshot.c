/* Opening packages from git history and archives, and choosing the registry. */
#include "pkg/snapshot.h"

#include "lib/base/file.h"
#include "lib/base/process.h"
#include "pkg/archive.h"
#include "pkg/command.h"
#include "pkg/resolve/resolve.h"
#include "registry/url.h"
#include "registry/worktree.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { STATUS_WIDTH = 70 };

static void show_status(const char *text)
{
    Buffer line = {0};
    buffer_put(&line, "\r\033[K");
    put_printable(&line, (Bytes){text, strnlen(text, STATUS_WIDTH)});
    descriptor_write(STDERR_FILENO, buffer_bytes(&line));
    buffer_free(&line);
}

Cache *open_cache(Arena *arena, const ProjectOptions *options)
{
    Cache *cache = NEW(arena, Cache);
    *cache = (Cache){.arena = arena,
                     .home = toil_home(arena),
                     .offline = options->offline,
                     .announce = show_progress,
                     .show_status = shows_progress() && isatty(STDERR_FILENO) ? show_status : NULL};
    return cache;
}

const char *chosen_registry_url(Arena *arena, const Manifest *manifest, const char *folder,
                                const ProjectOptions *options)
{
    const char *url = options->registry ? options->registry : getenv("TOIL_REGISTRY");
    if (url && *url)
        return url_resolve(arena, ".", url);
    return manifest && manifest->registry ? url_resolve(arena, folder, manifest->registry) : NULL;
}

Registry *open_chosen_registry(Cache *cache, const Manifest *manifest,
                               const ProjectOptions *options, Diagnostics *diagnostics)
{
    const char *folder = manifest ? path_folder(cache->arena, manifest->path) : NULL;
    return registry_open(cache, chosen_registry_url(cache->arena, manifest, folder, options),
                         diagnostics);
}

bool has_revision(Arena *arena, const char *folder, const char *revision)
{
    Repository repository;
    bool is_known = !repository_discover(arena, folder, &repository) &&
                    repository_resolve(&repository, revision);
    repository_close(&repository);
    return is_known;
}

static bool is_better_release(const Version *version, const Version *other)
{
    if (!version->prerelease != !other->prerelease)
        return !version->prerelease;
    return version_compare(version, other) > 0;
}

const char *newest_release_tag(Arena *arena, const char *folder)
{
    Repository repository;
    repository_discover(arena, folder, &repository);
    GitRefs tags = repository_refs(&repository, TAG_PREFIX);
    repository_close(&repository);
    const char *newest = NULL;
    Version best = {0}, version;
    EACH (tag, tags) {
        const char *name = tag->name + strlen(TAG_PREFIX);
        if (version_of_tag(arena, name, &version) &&
            (!newest || is_better_release(&version, &best))) {
            newest = name;
            best = version;
        }
    }
    return newest;
}

const char *stage_tree(Cache *cache, const FileTree *tree, Diagnostics *diagnostics)
{
    const char *folder = cache_stage(cache);
    const char *problem = folder ? tree_write(cache->arena, tree, folder) : cache_problem(cache);
    if (problem)
        report_failure(diagnostics, NULL, "%s", problem);
    return problem ? NULL : folder;
}

static const Resolution *resolve_copy(Cache *cache, const char *folder, const char *original,
                                      const ProjectOptions *options, Diagnostics *diagnostics)
{
    Request request;
    if (!request_read(cache, folder, options, &request, diagnostics))
        return NULL;
    request.original = path_absolute(cache->arena, original);
    request.options.locked = false; /* that is about the user's lock, and this one is a copy */
    return resolve(&request, diagnostics);
}

static const Project *open_copy(Cache *cache, const FileTree *tree, const char *original,
                                const char *prefix, const ProjectOptions *options,
                                Diagnostics *diagnostics)
{
    const char *folder = stage_tree(cache, tree, diagnostics);
    if (!folder)
        return NULL;
    Alias alias = {path_absolute(cache->arena, folder), prefix};
    uint32_t first = diagnostics->list.count;
    const Resolution *resolution = resolve_copy(cache, folder, original, options, diagnostics);
    alias_diagnostics(alias, diagnostics, first);
    if (!resolution)
        return NULL;
    Project *project = arena_copy(cache->arena, resolution->project, sizeof *project);
    project->alias = alias;
    return project;
}

static const char *read_revision(const Repository *repository, const char *inner,
                                 const char *revision, FileTree *tree)
{
    const char *commit = repository_resolve(repository, revision);
    if (!commit)
        return "git knows no such revision";
    Bytes manifest;
    if (!repository_read_file(repository, commit,
                              path_join(repository->arena, inner, MANIFEST_FILE), &manifest))
        return "it had no " MANIFEST_FILE " then";
    return repository_read_tree(repository, commit, inner, tree);
}

const Project *open_revision(Cache *cache, const char *folder, const char *revision,
                             const ProjectOptions *options, Diagnostics *diagnostics)
{
    Repository repository;
    FileTree tree = {0};
    const char *problem = repository_discover(cache->arena, folder, &repository);
    const char *inner = problem ? "" : worktree_place(&repository, folder);
    if (!problem)
        problem = read_revision(&repository, inner, revision, &tree);
    repository_close(&repository);
    /* As `git show` names a file. */
    const char *prefix = arena_printf(cache->arena, "%s:%s%s", revision, inner, *inner ? "/" : "");
    if (!problem)
        return open_copy(cache, &tree, folder, prefix, options, diagnostics);
    report_failure(diagnostics, NULL, "cannot read the package at `%s`: %s", revision, problem);
    return NULL;
}

const Project *open_archive(Cache *cache, const char *path, const ProjectOptions *options,
                            Diagnostics *diagnostics)
{
    Bytes contents;
    FileTree tree;
    if (!file_read(cache->arena, path, &contents)) {
        report_failure(diagnostics, path, "cannot read this archive: %s", strerror(errno));
        return NULL;
    }
    if (!archive_decode(cache->arena, path, contents, &tree, diagnostics))
        return NULL;
    return open_copy(cache, &tree, path_folder(cache->arena, path),
                     arena_printf(cache->arena, "%s:", path), options, diagnostics);
}
