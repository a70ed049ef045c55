/* Running tests in parallel, and reporting on them in order. */
#include "pkg/build/tests.h"

#include "lib/base/diagnostic.h"
#include "lib/base/file.h"
#include "lib/base/process.h"
#include "lib/base/workers.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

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

bool run_tests(Arena *arena, Tests *tests, unsigned jobs)
{
    uint32_t count = tests->executables.count, passed = 0;
    const TaskResult *results = workers_run(arena, count, jobs, run_test, tests);
    for (uint32_t i = 0; i < count; i++)
        passed += results[i].succeeded;
    printf("%u passed, %u failed\n", passed, count - passed);
    fflush(stdout);
    return passed == count;
}
