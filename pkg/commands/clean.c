/* `toil clean` */
#include "lib/base/file.h"
#include "pkg/build/build.h"
#include "pkg/command.h"

static int run(Invocation *invocation)
{
    Arena *arena = invocation->arena;
    const char *package = current_package_folder(invocation);
    if (!package)
        return STATUS_FAILURE;
    const char *folder = path_join(arena, path_relative(arena, ".", package), "build");
    if (!folder_exists(folder))
        return STATUS_SUCCESS;
    if (!build_remove(arena, folder, invocation->diagnostics))
        return STATUS_FAILURE;
    show_progress("Removed", "%s", folder);
    return STATUS_SUCCESS;
}

const Command command_clean = {
    .name = "clean",
    .summary = "remove the package's build folder",
    .description = "Removes build/, once any build that is using it has finished. The lock file "
                   "and the fetched packages stay.",
    .examples = "toil clean\n",
    .run = run,
};
