/* From a command line to a build. */
#include "pkg/build/options.h"

#include "lib/base/process.h"

#include <limits.h>
#include <stdlib.h>

bool read_count_option(Invocation *invocation, const char *name, unsigned *count)
{
    const char *text = option_value(invocation, name);
    *count = 0;
    if (!text)
        return true;
    char *end;
    long number = strtol(text, &end, 10);
    if (*end || number < 1 || number > INT_MAX) {
        usage_error(invocation, "`--%s` takes a whole number, 1 or more, not `%s`", name, text);
        return false;
    }
    *count = (unsigned)number;
    return true;
}

bool read_build_options(Invocation *invocation, BuildGoal goal, BuildOptions *options)
{
    *options = (BuildOptions){.goal = goal,
                              .release = has_option(invocation, "release"),
                              .loom = has_option(invocation, "loom"),
                              .progress = has_option(invocation, "verbose") ? PROGRESS_FILES
                                                                            : PROGRESS_PACKAGES,
                              .style = invocation->style};
    return read_count_option(invocation, "jobs", &options->jobs);
}

int build_current_package(Invocation *invocation, BuildGoal goal)
{
    int64_t start = monotonic_milliseconds();
    BuildOptions options;
    if (!read_build_options(invocation, goal, &options))
        return STATUS_USAGE;
    const Project *project = open_current_project(invocation);
    BuildResult result;
    if (!project ||
        !build_project(invocation->arena, project, &options, &result, invocation->diagnostics))
        return STATUS_FAILURE;

    show_diagnostics(invocation);
    uint32_t count = result.compiled_count;
    const char *work = "everything is up to date";
    if (count || result.linked_count)
        work = arena_printf(invocation->arena, "compiled %u file%s", count, count == 1 ? "" : "s");
    show_progress("Finished", "in %.2f s: %s", (double)(monotonic_milliseconds() - start) / 1000,
                  work);
    return STATUS_SUCCESS;
}
