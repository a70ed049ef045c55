/* `toil check` */
#include "pkg/build/options.h"

static int run(Invocation *invocation)
{
    return build_current_package(invocation, GOAL_CHECK);
}

const Command command_check = {
    .name = "check",
    .summary = "report errors and warnings, without making native code",
    .description = "Compiles every interface, module, program and test, and checks that each "
                   "program and test has the modules that it needs. A later build reuses the work.",
    .examples = "toil check\n"
                "toil check --json\n",
    .options = (const Option[]){OPTION_JOBS, OPTION_VERBOSE, {0}},
    .opens_project = true,
    .run = run,
};
