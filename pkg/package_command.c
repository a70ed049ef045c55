/* Setting up for, and cleaning up after, the commands that manage packages. */
#include "pkg/package_command.h"

#include "lib/base/file.h"
#include "lib/base/suggest.h"
#include "pkg/snapshot.h"

#include <stdio.h>
#include <string.h>

static int act_on_package(Invocation *invocation, PackageAction *action, bool edits)
{
    const char *folder = current_package_folder(invocation);
    if (!folder)
        return STATUS_FAILURE;
    int lock = edits ? folder_lock(folder) : -1;
    ProjectOptions options = project_options(invocation);
    Cache *cache = open_cache(invocation->arena, &options);
    Request request;
    bool succeeded = request_read(cache, folder, &options, &request, invocation->diagnostics) &&
                     action(invocation, &request);
    cache_close(cache);
    file_unlock(lock);
    return succeeded ? STATUS_SUCCESS : STATUS_FAILURE;
}

int with_package(Invocation *invocation, PackageAction *action)
{
    return act_on_package(invocation, action, false);
}

int with_package_to_edit(Invocation *invocation, PackageAction *action)
{
    return act_on_package(invocation, action, true);
}

int with_registry(Invocation *invocation, const char *url, RegistryAction *action)
{
    Arena *arena = invocation->arena;
    ProjectOptions options = project_options(invocation);
    if (url)
        options.registry = url;
    const char *folder =
        chosen_registry_url(arena, NULL, NULL, &options) ? NULL : project_find(arena, ".");
    const Manifest *manifest =
        folder ? manifest_read(arena, folder, invocation->diagnostics) : NULL;
    if (folder && !manifest)
        return STATUS_FAILURE;
    Cache *cache = open_cache(arena, &options);
    Registry *registry = open_chosen_registry(cache, manifest, &options, invocation->diagnostics);
    bool succeeded = registry && action(invocation, registry);
    cache_close(cache);
    return succeeded ? STATUS_SUCCESS : STATUS_FAILURE;
}

void show_lock_changes(const Request *request, const Resolution *resolution)
{
    Arena *arena = request->cache->arena;
    LockChanges changes = lock_changes(arena, request->lock, resolution->lock);
    EACH (change, changes) {
        const char *verb = change->before ? "Changed" : "Added";
        show_progress(change->after ? verb : "Removed", "%s", describe_lock_change(arena, change));
    }
}

const Resolution *resolve_and_save(Invocation *invocation, const Request *request)
{
    const Resolution *resolution = resolve(request, invocation->diagnostics);
    if (!resolution || !resolution_save(request, resolution, NULL, invocation->diagnostics))
        return NULL;
    show_lock_changes(request, resolution);
    return resolution;
}

const Candidate *newest_candidate(const Resolution *resolution, const char *name)
{
    const Candidate *newest = NULL;
    EACH (offer, resolution->offers)
        if (strcmp((*offer)->name, name) == 0)
            EACH (candidate, (*offer)->candidates)
                if (!candidate->defect && !candidate->version.prerelease)
                    newest = candidate;
    return newest;
}

void report_unknown_dependency(Invocation *invocation, const Request *request, const char *name)
{
    Diagnostic *error = report_failure(invocation->diagnostics, request->manifest->path,
                                       "there is no dependency named `%s`", name);
    Suggestion suggestion = {.word = name};
    EACH (dependency, request->manifest->dependencies)
        suggestion_offer(&suggestion, dependency->name);
    if (lock_find(request->lock, name))
        add_help(error, "another package needs it; `toil tree` shows which");
    else if (suggestion.best)
        add_help(error, "did you mean `%s`?", suggestion.best);
}

void print_line(const char *format, ...)
{
    Buffer text = {0}, line = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&text, format, arguments);
    va_end(arguments);
    put_printable(&line, buffer_bytes(&text));
    puts(buffer_text(&line));
    fflush(stdout); /* so that it keeps its place among the lines of progress */
    buffer_free(&text);
    buffer_free(&line);
}
