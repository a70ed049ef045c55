/* A pool of forked workers, which claim tasks in shared memory and send output down pipes. */
#include "lib/base/workers.h"

#include "lib/base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/futex.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

/* A task that worker n has claimed is in state RUNNING + n. Claiming and signing are thus one
 * atomic step, and whenever a worker dies its task can be found. */
enum { UNCLAIMED, SUCCEEDED, FAILED, CRASHED, RUNNING };

enum { MOST_WORKERS = 256 };

typedef struct {
    atomic_uint state;
    atomic_bool is_awaited;
} Slot;

typedef struct {
    uint64_t index, length;
} OutputHeader;

typedef struct {
    pid_t process;
    Buffer received;
} Worker;

struct Workers {
    Arena *arena;
    Task *task;
    void *context;
    uint32_t count;
    Slot *slots;
    TaskResult *results;
    Worker *workers;
    struct pollfd *pipes; /* one a worker; -1 once it has ended */
};

unsigned processor_count(void)
{
    cpu_set_t allowed;
    long count = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                     ? CPU_COUNT(&allowed)
                     : sysconf(_SC_NPROCESSORS_ONLN);
    return count > 0 ? (unsigned)count : 1;
}

static void settle(Slot *slot, unsigned state)
{
    slot->state = state;
    if (slot->is_awaited)
        syscall(SYS_futex, &slot->state, FUTEX_WAKE, INT_MAX, NULL, NULL, 0);
}

bool workers_await(Workers *workers, uint32_t index)
{
    /* A worker may be killed between settling its task and waking us, so we look now and then. */
    static const struct timespec patience = {.tv_nsec = 100000000};
    Slot *slot = &workers->slots[index];
    for (unsigned state; (state = slot->state) >= RUNNING;) {
        slot->is_awaited = true;
        syscall(SYS_futex, &slot->state, FUTEX_WAIT, state, &patience, NULL, 0);
    }
    return slot->state == SUCCEEDED;
}

static bool claim(Slot *slot, unsigned worker)
{
    unsigned expected = UNCLAIMED;
    return slot->state == UNCLAIMED &&
           atomic_compare_exchange_strong(&slot->state, &expected, RUNNING + worker);
}

static _Noreturn void work(Workers *pool, unsigned worker, int channel)
{
    Buffer output = {0}, message = {0};
    for (uint32_t index = 0; index < pool->count; index++) {
        if (!claim(&pool->slots[index], worker))
            continue;
        output.length = message.length = 0;
        bool succeeded = pool->task(pool, pool->context, index, &output);
        if (output.length) {
            buffer_append(&message, &(OutputHeader){index, output.length}, sizeof(OutputHeader));
            buffer_append(&message, output.data, output.length);
            if (!descriptor_write(channel, buffer_bytes(&message)))
                break;
        }
        settle(&pool->slots[index], succeeded ? SUCCEEDED : FAILED);
    }
    fflush(NULL);
    _exit(0);
}

static bool start_worker(Workers *pool, unsigned worker)
{
    int ends[2];
    pool->pipes[worker] = (struct pollfd){.fd = -1, .events = POLLIN};
    if (pipe2(ends, O_CLOEXEC) != 0)
        return false;
    fflush(NULL);
    pid_t parent = getpid(), child = fork();
    if (child == 0) {
        /* A worker that outlived its parent would keep the parent's locks, and go on writing. */
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        if (getppid() != parent)
            _exit(1);
        close(ends[0]);
        work(pool, worker, ends[1]);
    }
    close(ends[1]);
    if (child < 0) {
        close(ends[0]);
        return false;
    }
    pool->workers[worker].process = child;
    pool->pipes[worker].fd = ends[0];
    return true;
}

/* Takes each output that has arrived whole. */
static void take_outputs(Workers *pool, Buffer *received)
{
    size_t taken = 0;
    OutputHeader header;
    while (received->length - taken >= sizeof header) {
        memcpy(&header, received->data + taken, sizeof header);
        if (header.length > received->length - taken - sizeof header)
            break;
        taken += sizeof header;
        pool->results[header.index].output = (Bytes){
            arena_substring(pool->arena, received->data + taken, header.length), header.length};
        taken += header.length;
    }
    if (taken) {
        received->length -= taken;
        memmove(received->data, received->data + taken, received->length);
    }
}

/* Tells whether the worker died in a task. */
static bool bury_worker(Workers *pool, unsigned worker)
{
    close(pool->pipes[worker].fd);
    pool->pipes[worker].fd = -1;
    buffer_free(&pool->workers[worker].received);
    while (waitpid(pool->workers[worker].process, NULL, 0) < 0 && errno == EINTR)
        continue;
    for (uint32_t index = 0; index < pool->count; index++) {
        if (pool->slots[index].state == RUNNING + worker) {
            settle(&pool->slots[index], CRASHED);
            return true;
        }
    }
    return false;
}

static void run_on_workers(Workers *pool, unsigned jobs)
{
    pool->workers = NEW_ARRAY(pool->arena, Worker, jobs);
    pool->pipes = NEW_ARRAY(pool->arena, struct pollfd, jobs);
    unsigned living = 0;
    for (unsigned worker = 0; worker < jobs; worker++)
        living += start_worker(pool, worker);
    while (living) {
        if (poll(pool->pipes, jobs, -1) <= 0)
            continue;
        for (unsigned worker = 0; worker < jobs; worker++) {
            Buffer *received = &pool->workers[worker].received;
            if (!pool->pipes[worker].revents)
                continue;
            if (descriptor_read(pool->pipes[worker].fd, received) > 0)
                take_outputs(pool, received);
            else if (!bury_worker(pool, worker) || !start_worker(pool, worker))
                living--;
        }
    }
}

/* Does whatever no worker did: everything, if there was no call for one or none could start. */
static void run_here(Workers *pool)
{
    for (uint32_t index = 0; index < pool->count; index++) {
        if (pool->slots[index].state != UNCLAIMED)
            continue;
        Buffer output = {0};
        bool succeeded = pool->task(pool, pool->context, index, &output);
        pool->slots[index].state = succeeded ? SUCCEEDED : FAILED;
        pool->results[index].output = buffer_finish(&output, pool->arena);
    }
}

const TaskResult *workers_run(Arena *arena, uint32_t count, unsigned jobs, Task *task,
                              void *context)
{
    Workers pool = {.arena = arena, .task = task, .context = context, .count = count};
    pool.results = NEW_ARRAY(arena, TaskResult, count);
    for (uint32_t index = 0; index < count; index++)
        pool.results[index].output = bytes_of("");
    size_t size = ((size_t)count + 1) * sizeof(Slot);
    pool.slots = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (pool.slots == MAP_FAILED)
        out_of_memory();

    jobs = jobs ? jobs : processor_count();
    jobs = jobs < count ? jobs : count;
    if (jobs > 1)
        run_on_workers(&pool, jobs < MOST_WORKERS ? jobs : MOST_WORKERS);
    run_here(&pool);

    for (uint32_t index = 0; index < count; index++) {
        pool.results[index].succeeded = pool.slots[index].state == SUCCEEDED;
        pool.results[index].crashed = pool.slots[index].state == CRASHED;
    }
    munmap(pool.slots, size);
    return pool.results;
}
