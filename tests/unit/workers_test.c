/* The pool of workers. */
#include "lib/base/workers.h"
#include "tests/unit/unit.h"

#include <signal.h>
#include <string.h>

enum { COUNT = 600 };

static size_t output_length(uint32_t index)
{
    return index % 100 == 1 ? 300000 : index % 7;
}

/* A chain, which fails from half way on. */
static bool follow_chain(Workers *workers, void *context, uint32_t index, Buffer *output)
{
    (void)context;
    memset(buffer_reserve(output, output_length(index)), (char)index, output_length(index));
    output->length = output_length(index);
    return index != COUNT / 2 && (index == 0 || workers_await(workers, index - 1));
}

static void results_do_not_depend_on_the_jobs(void)
{
    for (unsigned jobs = 0; jobs <= 4; jobs++) {
        Arena arena = {0};
        const TaskResult *results = workers_run(&arena, COUNT, jobs, follow_chain, NULL);
        for (uint32_t i = 0; i < COUNT; i++) {
            Bytes output = results[i].output;
            CU_ASSERT(results[i].succeeded == (i < COUNT / 2) && !results[i].crashed);
            CU_ASSERT_FATAL(output.length == output_length(i));
            CU_ASSERT(!output.length || output.data[output.length - 1] == (char)i);
        }
        workers_run(&arena, 0, jobs, follow_chain, NULL);
        arena_free(&arena);
    }
}

/* Of every three tasks, the first is killed, the second waits for it, and the third is fine. */
static bool die_or_wait(Workers *workers, void *context, uint32_t index, Buffer *output)
{
    (void)context;
    buffer_put(output, "said");
    if (index % 3 == 0)
        raise(SIGKILL);
    return index % 3 == 2 || workers_await(workers, index - 1);
}

static void a_killed_worker_fails_only_its_task(void)
{
    Arena arena = {0};
    const TaskResult *results = workers_run(&arena, 30, 2, die_or_wait, NULL);
    for (uint32_t i = 0; i < 30; i++) {
        CU_ASSERT_EQUAL(results[i].crashed, i % 3 == 0);
        CU_ASSERT_EQUAL(results[i].succeeded, i % 3 == 2);
        CU_ASSERT_STRING_EQUAL(results[i].output.data, i % 3 == 0 ? "" : "said");
    }
    arena_free(&arena);
}

UNIT_TESTS(TEST(results_do_not_depend_on_the_jobs), TEST(a_killed_worker_fails_only_its_task));
