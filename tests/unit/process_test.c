/* Running other programs. */
#include "lib/base/process.h"
#include "tests/unit/unit.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>

static Arena arena;
static Buffer output, errors;

static Process shell(const char *script)
{
    Process process = {.output = &output, .errors = &errors};
    PUSH(&arena, &process.arguments, "sh");
    PUSH(&arena, &process.arguments, "-c");
    PUSH(&arena, &process.arguments, script);
    output.length = errors.length = 0;
    return process;
}

static void gives_status_and_streams(void)
{
    Process process = shell("echo $GREETING; pwd >&2; exit 3");
    PUSH(&arena, &process.environment, "GREETING=hello");
    process.folder = "/";
    CU_ASSERT_EQUAL(process_run(&process), 3);
    CU_ASSERT_STRING_EQUAL(buffer_text(&output), "hello\n");
    CU_ASSERT_STRING_EQUAL(buffer_text(&errors), "/\n");

    process = shell("echo a; echo b >&2; echo c; kill -TERM $$");
    process.errors = &output;
    CU_ASSERT_EQUAL(process_run(&process), 128 + SIGTERM);
    CU_ASSERT_STRING_EQUAL(buffer_text(&output), "a\nb\nc\n");
}

static void carries_more_than_a_pipe_holds(void)
{
    Bytes input = {arena_allocate(&arena, 1 << 20), 1 << 20};
    Process process = shell("cat");
    process.input = &input;
    CU_ASSERT(process_run(&process) == 0 && bytes_equal(buffer_bytes(&output), input));
    process = shell("true");
    process.input = &input;
    CU_ASSERT_EQUAL(process_run(&process), 0);
}

static void tells_why_it_did_not_finish(void)
{
    Process process = shell("echo started; exec sleep 60");
    process.timeout_seconds = 1;
    CU_ASSERT_EQUAL(process_run(&process), PROCESS_TIMED_OUT);
    process.arguments.items[0] = "no such program";
    CU_ASSERT(process_run(&process) == PROCESS_NOT_STARTED && errno == ENOENT);
}

static void children_get_the_original_stack(void)
{
    struct rlimit limit;
    getrlimit(RLIMIT_STACK, &limit);
    limit.rlim_cur = 4 << 20;
    CU_ASSERT(setrlimit(RLIMIT_STACK, &limit) == 0);
    process_grow_stack();
    CU_ASSERT(getrlimit(RLIMIT_STACK, &limit) == 0 && limit.rlim_cur > 4 << 20);
    Process process = shell("ulimit -s");
    CU_ASSERT_EQUAL(process_run(&process), 0);
    CU_ASSERT_STRING_EQUAL(buffer_text(&output), "4096\n");
}

static void finds_the_toil_home(void)
{
    setenv("HOME", "/no-such/ada", 1);
    setenv("TOIL_HOME", "", 1);
    unsetenv("XDG_DATA_HOME");
    CU_ASSERT_STRING_EQUAL(toil_home(&arena), "/no-such/ada/.local/share/toil");
    setenv("XDG_DATA_HOME", "/no-such/data", 1);
    CU_ASSERT_STRING_EQUAL(toil_home(&arena), "/no-such/data/toil");
    setenv("TOIL_HOME", "/no-such/chosen", 1);
    CU_ASSERT_STRING_EQUAL(toil_home(&arena), "/no-such/chosen");
}

UNIT_TESTS(TEST(gives_status_and_streams), TEST(carries_more_than_a_pipe_holds),
           TEST(tells_why_it_did_not_finish), TEST(children_get_the_original_stack),
           TEST(finds_the_toil_home));
