/* Starting a program on a large stack whose overflow is caught, and ending it. */
#include "runtime/internal.h"

#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <ucontext.h>
#include <unistd.h>

enum {
    STACK_SIZE = 512 << 20,
    GUARD_SIZE = 4 << 20, /* larger than any frame, so that none steps over it */
    SIGNAL_STACK_SIZE = 256 << 10,
    OUTPUT_BUFFER_SIZE = 64 << 10,
};

int toil_argument_count;
char **toil_arguments;
char *toil_stack_limit, *toil_stack_base;
static void (*toil_program)(void);

/* Any other fault is external code's, and takes its usual course when the instruction is retried.
 */
static void on_fault(int number, siginfo_t *fault, void *context)
{
    const char *address = fault->si_addr;
    if (address < toil_stack_limit - GUARD_SIZE || address >= toil_stack_limit) {
        (void)signal(number, SIG_DFL);
        return;
    }
    const mcontext_t *machine = &((const ucontext_t *)context)->uc_mcontext;
#if defined(__x86_64__)
    toil_stop_stack((const void *)machine->gregs[REG_RBP], (const void *)machine->gregs[REG_RIP]);
#elif defined(__aarch64__)
    toil_stop_stack((const void *)machine->regs[29], (const void *)machine->pc);
#else
    (void)machine;
    toil_stop_stack(NULL, NULL);
#endif
}

static char *map_memory(size_t size)
{
    char *memory = mmap(NULL, size, PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
    if (memory == MAP_FAILED)
        toil_stop_memory();
    return memory;
}

static void *run_program(void *heap_limit)
{
    stack_t spare = {.ss_sp = map_memory(SIGNAL_STACK_SIZE), .ss_size = SIGNAL_STACK_SIZE};
    sigaltstack(&spare, NULL);
    struct sigaction action = {.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    sigaction(SIGSEGV, &action, NULL);

    toil_stack_base = __builtin_frame_address(0);
    toil_memory_start(*(const size_t *)heap_limit);
    toil_program();
    toil_exit(0);
}

static size_t size_setting(const char *variable, size_t otherwise)
{
    const char *text = getenv(variable);
    size_t megabytes = text ? strtoul(text, NULL, 10) : 0;
    return megabytes && megabytes < SIZE_MAX >> 21 ? megabytes << 20 : otherwise;
}

static size_t lower_to(size_t size, size_t limit)
{
    return limit && limit < size ? limit : size;
}

/* Or 0 if there is none. */
static size_t container_limit(void)
{
    char text[32] = {0};
    int file = open("/sys/fs/cgroup/memory.max", O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return 0;
    bool is_read = read(file, text, sizeof text - 1) > 0;
    close(file);
    return is_read ? strtoul(text, NULL, 10) : 0;
}

/* Stopping short of this gives an error, where the kernel would kill without a word. */
static size_t available_memory(void)
{
    static const int resources[] = {RLIMIT_AS, RLIMIT_DATA};
    size_t size = (size_t)sysconf(_SC_PHYS_PAGES) * (size_t)sysconf(_SC_PAGESIZE);
    for (size_t i = 0; i < sizeof resources / sizeof *resources; i++) {
        struct rlimit limit;
        if (getrlimit(resources[i], &limit) == 0)
            size = lower_to(size, limit.rlim_cur);
    }
    return lower_to(size, container_limit());
}

/* A thread is the one way to choose a stack that debuggers and sanitizers all understand. */
void toil_main(int count, char **arguments, void (*program)(void), ToilTracer *trace)
{
    toil_argument_count = count;
    toil_arguments = arguments;
    toil_program = program;
    toil_tracer = trace;
    (void)setvbuf(stdout, map_memory(OUTPUT_BUFFER_SIZE), isatty(STDOUT_FILENO) ? _IOLBF : _IOFBF,
                  OUTPUT_BUFFER_SIZE);

    size_t quarter = ((available_memory() / 4 >> 20) + 1) << 20;
    size_t heap_limit = size_setting("TOIL_HEAP_MB", 3 * quarter);
    size_t size = size_setting("TOIL_STACK_MB", lower_to(STACK_SIZE, quarter));
    char *guard = map_memory(GUARD_SIZE + size);
    toil_stack_limit = guard + GUARD_SIZE;

    pthread_attr_t attributes;
    pthread_t thread;
    if (mprotect(guard, GUARD_SIZE, PROT_NONE) != 0 || pthread_attr_init(&attributes) != 0 ||
        pthread_attr_setstack(&attributes, toil_stack_limit, size) != 0 ||
        pthread_create(&thread, &attributes, run_program, &heap_limit) != 0)
        toil_stop_memory();
    pthread_join(thread, NULL);
    toil_exit(0);
}

void toil_exit(int64_t status)
{
    toil_output_flush();
    exit((int)status);
}
