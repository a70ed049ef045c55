/* Running tasks in parallel on forked workers. Processes, since libtcc has global state. */
#ifndef TOIL_BASE_WORKERS_H
#define TOIL_BASE_WORKERS_H

#include "lib/base/buffer.h"

typedef struct Workers Workers;

typedef struct {
    bool succeeded;
    bool crashed;
    Bytes output;
} TaskResult;

/* Does task number `index`. Only files and `output` are sure to outlive it. */
typedef bool Task(Workers *workers, void *context, uint32_t index, Buffer *output);

/* Starts the tasks in order, `jobs` at a time (0 for one per processor), and returns their results.
 * One task or one job runs in this process. */
const TaskResult *workers_run(Arena *arena, uint32_t count, unsigned jobs, Task *task,
                              void *context);

/* From within a task: waits for an earlier one, and tells whether it succeeded. */
bool workers_await(Workers *workers, uint32_t index);

unsigned processor_count(void);

#endif
