/* `toil test` */
#include "lib/base/file.h"
#include "lib/base/process.h"
#include "lib/base/workers.h"
#include "pkg/build/options.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    Strings executables;
    const char *folder;
    unsigned timeout;
    bool shows_output;
} Tests;

static void put_failure(Buffer *out, int status, unsigned timeout)
{
    if (status == PROCESS_NOT_STARTED)
        buffer_printf(out, " (cannot be run: %s)", strerror(errno));
    else if (status == PROCESS_TIMED_OUT)
        buffer_printf(out, " (still running after %u s)", timeout);
    else
        buffer_printf(out, " (exit status %d)", status);
}

static void put_indented(Buffer *out, Bytes text)
{
    for (size_t start = 0; start < text.length;) {
        const char *newline = memchr(text.data + start, '\n', text.length - start);
        size_t end = newline ? (size_t)(newline - text.data) : text.length;
        buffer_put(out, "    ");
        put_printable(out, (Bytes){text.data + start, end - start});
        buffer_put_char(out, '\n');
        start = end + 1;
    }
}

static bool run_test(Workers *workers, void *context, uint32_t index, Buffer *unused)
{
    (void)unused;
    const Tests *tests = context;
    Buffer output = {0}, report = {0};
    Process process = {.arguments = {&tests->executables.items[index], 1, 1},
                       .folder = tests->folder,
                       .input = &(Bytes){"", 0},
                       .output = &output,
                       .errors = &output,
                       .timeout_seconds = tests->timeout};
    int status = process_run(&process);

    buffer_put(&report, status == 0 ? "ok   " : "FAIL ");
    put_printable(&report, bytes_of(path_base(tests->executables.items[index])));
    if (status != 0)
        put_failure(&report, status, tests->timeout);
    buffer_put_char(&report, '\n');
    if (status != 0 || tests->shows_output)
        put_indented(&report, buffer_bytes(&output));
    if (index > 0)
        workers_await(workers, index - 1); /* so the reports come in order */
    fputs(buffer_text(&report), stdout);
    fflush(stdout);
    buffer_free(&output);
    buffer_free(&report);
    return status == 0;
}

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
    uint32_t count = tests.executables.count, passed = 0;
    if (count == 0)
        show_progress("Nothing", "to test: there are no programs in tests/");
    const TaskResult *results = workers_run(arena, count, options.jobs, run_test, &tests);
    for (uint32_t i = 0; i < count; i++)
        passed += results[i].succeeded;
    printf("%u passed, %u failed\n", passed, count - passed);
    return passed == count ? STATUS_SUCCESS : STATUS_FAILURE;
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
