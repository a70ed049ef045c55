/* `toil build` */
#include "pkg/build/options.h"

static int run(Invocation *invocation)
{
    return build_current_package(invocation, GOAL_PROGRAMS);
}

const Command command_build = {
    .name = "build",
    .summary = "compile the package, and link its programs",
    .description =
        "Fetches any missing dependencies, compiles what has changed, and links each program in "
        "programs/ as build/dev/Name, or with --release as build/release/Name.\n\n"
        "Contents decide what has changed, never times. Editing a module recompiles that module "
        "alone, and editing an interface only the units that use what was edited.",
    .examples = "toil build\n"
                "toil build --release -j 4\n"
                "CC=\"ccache gcc\" toil build --release\n",
    .options = (const Option[]){OPTION_RELEASE, OPTION_JOBS, OPTION_VERBOSE, {0}},
    .opens_project = true,
    .run = run,
};
