/* `toil remove` */
#include "pkg/manifest_edit.h"
#include "pkg/package_command.h"

static bool remove_dependencies(Invocation *invocation, Request *request)
{
    Arena *arena = invocation->arena;
    EACH (name, invocation->operands) {
        const Manifest *manifest = request->manifest;
        if (!manifest_dependency(manifest, *name)) {
            report_unknown_dependency(invocation, request, *name);
            return false;
        }
        request->manifest = manifest_parse(arena, manifest->path,
                                           manifest_without_dependency(arena, manifest, *name),
                                           invocation->diagnostics);
        if (!request->manifest)
            return false;
    }
    const Resolution *resolution = resolve(request, invocation->diagnostics);
    if (!resolution || !resolution_save(request, resolution, &request->manifest->contents,
                                        invocation->diagnostics))
        return false;
    show_lock_changes(request, resolution);
    EACH (name, invocation->operands) {
        if (lock_find(resolution->lock, *name))
            show_progress("Removed", "%s from " MANIFEST_FILE "; another package still needs it",
                          *name);
        else if (!lock_find(request->lock, *name))
            show_progress("Removed", "%s", *name);
    }
    return true;
}

static int run(Invocation *invocation)
{
    return with_package_to_edit(invocation, remove_dependencies);
}

const Command command_remove = {
    .name = "remove",
    .operands = "NAME...",
    .summary = "remove a dependency",
    .description = "Takes dependencies out of toil.json, and out of toil.lock with all that only "
                   "they needed.",
    .examples = "toil remove lists\n",
    .opens_project = true,
    .least_operands = 1,
    .most_operands = UINT32_MAX,
    .run = run,
};
