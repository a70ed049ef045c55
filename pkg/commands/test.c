/* `toil test` */
#include "lib/base/file.h"
#include "pkg/build/options.h"
#include "pkg/build/tests.h"

static int run(Invocation *invocation)
{
    Arena *arena = invocation->arena;
    BuildOptions options;
    Tests tests = {.shows_output = has_option(invocation, "verbose")};
    if (!read_build_options(invocation, GOAL_TESTS, &options) ||
        !read_count_option(invocation, "timeout", &tests.timeout))
        return STATUS_USAGE;
    if (invocation->operands.count)
        options.only = path_base(invocation->operands.items[0]);
    if (options.only && !options.only[0])
        options.only = NULL;
    if (options.progress != PROGRESS_FILES)
        options.progress = PROGRESS_NONE;
    const Project *project = open_current_project(invocation);
    BuildResult result;
    if (!project || !build_project(arena, project, &options, &result, invocation->diagnostics))
        return STATUS_FAILURE;
    show_diagnostics(invocation);

    tests.executables = result.executables;
    tests.folder = project->root->folder;
    if (tests.executables.count == 0)
        show_progress("Nothing", "to test: there are no programs in tests/");
    return run_tests(arena, &tests, options.jobs) ? STATUS_SUCCESS : STATUS_FAILURE;
}

const Command command_test = {
    .name = "test",
    .operands = "[FILTER]",
    .summary = "build and run the package's tests",
    .description =
        "Each program in tests/ is a test, named after its file, which passes by exiting with 0. "
        "It may import any of the package's interfaces, exported or not. With FILTER, only the "
        "tests whose names hold that text are run.\n\n"
        "Tests run in parallel, in the package's folder, with no input. The output of those that "
        "fail is shown.",
    .examples = "toil test\n"
                "toil test Parser\n"
                "toil test --release --timeout 60\n",
    .options = (const Option[]){OPTION_RELEASE,
                                OPTION_JOBS,
                                {"timeout", 0, "SECONDS", "fail a test that runs for longer"},
                                {"verbose", 'v', NULL, "show the output of passing tests too"},
                                {0}},
    .opens_project = true,
    .most_operands = 1,
    .run = run,
};
