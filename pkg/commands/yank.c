/* `toil yank` */
#include "pkg/package_command.h"
#include "registry/publish.h"

#include <string.h>

static const char *current_package_name(Invocation *invocation)
{
    const char *folder = current_package_folder(invocation);
    const Manifest *manifest =
        folder ? manifest_read(invocation->arena, folder, invocation->diagnostics) : NULL;
    return manifest ? manifest->name : NULL;
}

static bool yank(Invocation *invocation, Registry *registry)
{
    Arena *arena = invocation->arena;
    const char *operand = invocation->operands.items[0], *at = strchr(operand, '@');
    const char *text = at ? at + 1 : operand;
    text += *text == 'v'; /* as in its tag */
    const char *name = at ? arena_substring(arena, operand, (size_t)(at - operand))
                          : current_package_name(invocation);
    Version version;
    const char *problem = version_parse(arena, text, &version);
    if (problem)
        report_failure(invocation->diagnostics, NULL, "`%s` is not a version: %s", text, problem);
    bool undoes = has_option(invocation, "undo");
    if (!name || problem || !registry_yank(registry, name, &version, !undoes))
        return false;
    if (undoes)
        show_progress("Restored", "%s %s", name, text);
    else
        show_progress("Yanked", "%s %s; projects that have locked it can still use it", name, text);
    return true;
}

static int run(Invocation *invocation)
{
    return with_registry(invocation, NULL, yank);
}

const Command command_yank = {
    .name = "yank",
    .operands = "[NAME@]VERSION",
    .summary = "hide a published version from new users",
    .description = "Marks a version of this package, or of NAME, so that it is no longer chosen. "
                   "Nothing is deleted: a project whose toil.lock holds it goes on working, and "
                   "the number cannot be used again.",
    .examples = "toil yank 1.0.1\n"
                "toil yank --undo shapes@1.0.1\n",
    .options = (const Option[]){{"undo", 0, NULL, "offer the version again"}, OPTION_REGISTRY, {0}},
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
