/* Running other programs, and what this process knows of itself. */
#include "lib/base/process.h"

#include "lib/base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <malloc.h>
#include <poll.h>
#include <pwd.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* Linux keeps 128 MB free below the stack of a running process, so it can grow this far. */
enum { STACK_SIZE = 96 * 1024 * 1024 };

/* The limit belongs to the whole process, and so does the memory of it. Zero if it is unchanged. */
static struct rlimit original_stack;

void process_grow_stack(void)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_STACK, &limit) != 0 || limit.rlim_cur >= STACK_SIZE)
        return;
    original_stack = limit;
    limit.rlim_cur = limit.rlim_max < STACK_SIZE ? limit.rlim_max : STACK_SIZE;
    setrlimit(RLIMIT_STACK, &limit);
}

void process_keep_heap(void)
{
    mallopt(M_MMAP_THRESHOLD, 2 << 20); /* above the largest block of an arena, or of tcc */
    mallopt(M_TRIM_THRESHOLD, 16 << 20);
}

void process_replace(Strings arguments)
{
    Arena arena = {0};
    char **list = NEW_ARRAY(&arena, char *, arguments.count + 1);
    for (uint32_t i = 0; i < arguments.count; i++)
        list[i] = arena_string(&arena, arguments.items[i]);
    if (original_stack.rlim_cur)
        setrlimit(RLIMIT_STACK, &original_stack);
    execvp(arguments.count ? list[0] : "", list);
    int reason = errno;
    arena_free(&arena);
    errno = reason;
}

int64_t monotonic_milliseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

/* The child's standard streams, and a pipe that carries errno if it cannot be started. */
enum { INPUT, OUTPUT, ERRORS, FAILURE, CHANNEL_COUNT };

/* An end that is not in use is -1. */
typedef struct {
    int ours[CHANNEL_COUNT], theirs[CHANNEL_COUNT];
} Channels;

static bool open_pipe(Channels *channels, int channel)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return false;
    channels->ours[channel] = ends[0];
    channels->theirs[channel] = ends[1];
    return true;
}

/* Input waits in a file in memory, so that writing it can neither block nor raise SIGPIPE. */
static bool open_input(Channels *channels, Bytes input)
{
    int file = channels->theirs[INPUT] = memfd_create("input", MFD_CLOEXEC);
    return file >= 0 && descriptor_write(file, input) && lseek(file, 0, SEEK_SET) == 0;
}

static bool open_channels(Channels *channels, const Process *process)
{
    for (int i = 0; i < CHANNEL_COUNT; i++)
        channels->ours[i] = channels->theirs[i] = -1;
    bool own_errors = process->errors && process->errors != process->output;
    return (!process->input || open_input(channels, *process->input)) &&
           (!process->output || open_pipe(channels, OUTPUT)) &&
           (!own_errors || open_pipe(channels, ERRORS)) && open_pipe(channels, FAILURE);
}

static void close_ends(const int ends[CHANNEL_COUNT])
{
    int reason = errno;
    for (int i = 0; i < CHANNEL_COUNT; i++)
        if (ends[i] >= 0)
            close(ends[i]);
    errno = reason;
}

static _Noreturn void become_child(const Process *process, const Channels *channels)
{
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    for (int stream = INPUT; stream <= ERRORS; stream++)
        if (channels->theirs[stream] >= 0 && dup2(channels->theirs[stream], stream) == stream)
            fcntl(stream, F_SETFD, 0);
    if (process->errors && process->errors == process->output)
        dup2(STDOUT_FILENO, STDERR_FILENO);
    Arena arena = {0};
    EACH (setting, process->environment)
        putenv(arena_string(&arena, *setting));
    if (!process->folder || chdir(process->folder) == 0)
        process_replace(process->arguments);
    int reason = errno;
    descriptor_write(channels->theirs[FAILURE], (Bytes){(const char *)&reason, sizeof reason});
    _exit(127);
}

/* A deadline of 0 is none. The result is a timeout for poll. */
static int time_left(int64_t deadline)
{
    if (!deadline)
        return -1;
    int64_t left = deadline - monotonic_milliseconds();
    return left < 0 ? 0 : left > INT_MAX ? INT_MAX : (int)left;
}

static void collect_output(const Process *process, const Channels *channels, int64_t deadline)
{
    struct pollfd streams[] = {{channels->ours[OUTPUT], POLLIN, 0},
                               {channels->ours[ERRORS], POLLIN, 0}};
    Buffer *buffers[] = {process->output, process->errors};
    while ((streams[0].fd >= 0 || streams[1].fd >= 0) && time_left(deadline) != 0) {
        if (poll(streams, COUNT_OF(streams), time_left(deadline)) <= 0)
            continue;
        for (size_t i = 0; i < COUNT_OF(streams); i++)
            if (streams[i].revents && descriptor_read(streams[i].fd, buffers[i]) <= 0)
                streams[i].fd = -1;
    }
}

static int await_exit(pid_t child, int64_t deadline)
{
    for (int pause = 1;; pause += pause < 20) {
        int status;
        pid_t ended = waitpid(child, &status, deadline ? WNOHANG : 0);
        if (ended == child)
            return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
        if (ended < 0 && errno != EINTR)
            return PROCESS_NOT_STARTED;
        if (time_left(deadline) == 0) {
            kill(child, SIGKILL);
            await_exit(child, 0);
            return PROCESS_TIMED_OUT;
        }
        poll(NULL, 0, pause);
    }
}

static int follow_child(const Process *process, const Channels *channels, pid_t child)
{
    int reason;
    if (read(channels->ours[FAILURE], &reason, sizeof reason) == sizeof reason) {
        await_exit(child, 0);
        errno = reason;
        return PROCESS_NOT_STARTED;
    }
    int64_t deadline = 0;
    if (process->timeout_seconds)
        deadline = monotonic_milliseconds() + (int64_t)process->timeout_seconds * 1000;
    collect_output(process, channels, deadline);
    return await_exit(child, deadline);
}

int process_run(const Process *process)
{
    fflush(NULL);
    Channels channels;
    pid_t child = open_channels(&channels, process) ? fork() : -1;
    if (child == 0)
        become_child(process, &channels);
    close_ends(channels.theirs);
    int status = child < 0 ? PROCESS_NOT_STARTED : follow_child(process, &channels, child);
    close_ends(channels.ours);
    return status;
}

const char *support_folder(Arena *arena)
{
    const char *program = path_absolute(arena, "/proc/self/exe");
    return path_join(arena, path_folder(arena, path_folder(arena, program)), "lib/toil");
}

static const char *setting(const char *name)
{
    const char *value = getenv(name);
    return value && value[0] ? value : NULL;
}

const char *toil_home(Arena *arena)
{
    const char *chosen = setting("TOIL_HOME");
    if (chosen)
        return path_absolute(arena, chosen);
    /* Data, not cache: it also holds the local registry, which cannot be fetched again. */
    const char *data = setting("XDG_DATA_HOME");
    if (data && data[0] == '/')
        return path_join(arena, data, "toil");
    const char *home = setting("HOME");
    if (!home) {
        const struct passwd *user = getpwuid(getuid());
        home = user ? user->pw_dir : "/";
    }
    return path_join(arena, home, ".local/share/toil");
}
