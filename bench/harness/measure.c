/* Running commands, and measuring them. */
#include "bench/harness/harness.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

void die(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("error: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    exit(1);
}

const char *read_text(Arena *arena, const char *path)
{
    Bytes contents;
    if (!file_read(arena, path, &contents))
        die("cannot read %s: %s", path, strerror(errno));
    return contents.data;
}

void write_text(Arena *arena, const char *folder, const char *name, const char *text)
{
    const char *path = path_join(arena, folder, name);
    Bytes old;
    if (file_read(arena, path, &old) && bytes_equal(old, bytes_of(text)))
        return;
    if (!folder_make(path_folder(arena, path)) || !file_write_in_place(path, bytes_of(text)))
        die("cannot write %s: %s", path, strerror(errno));
}

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static double seconds_of(struct timeval time)
{
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

static void add_run(Score *score, double wall, const struct rusage *usage)
{
    if (score->runs++ == 0 || wall < score->wall) {
        score->wall = wall;
        score->cpu = seconds_of(usage->ru_utime) + seconds_of(usage->ru_stime);
        score->megabytes = (double)usage->ru_maxrss / 1024;
    }
    score->spent += wall;
}

/* A command with a deadline leads a process group, so that all of it can be stopped. */
static _Noreturn void become(const char *const *command, const char *folder, int log,
                             unsigned seconds)
{
    dup2(log, STDOUT_FILENO);
    dup2(log, STDERR_FILENO);
    if (seconds) {
        setpgid(0, 0);
        alarm(seconds);
    }
    if (chdir(folder) == 0)
        execvp(command[0], (char *const *)command);
    perror(command[0]);
    _exit(127);
}

const char *run_within(const Bench *bench, unsigned seconds, const char *folder,
                       const char *const *command, Score *score)
{
    const char *path = path_join(bench->arena, bench->work, "output");
    int log = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    double start = now();
    pid_t child = log < 0 ? -1 : fork();
    if (child == 0)
        become(command, folder, log, seconds);
    int status;
    struct rusage usage;
    if (child < 0 || wait4(child, &status, 0, &usage) < 0)
        die("cannot run %s: %s", command[0], strerror(errno));
    double wall = now() - start;
    close(log);

    if (seconds && WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM) {
        kill(-child, SIGKILL);
        return NULL;
    }
    const char *output = read_text(bench->arena, path);
    if (status != 0)
        die("%s failed in %s:\n%.4000s", command[0], folder, output);
    if (score)
        add_run(score, wall, &usage);
    return output;
}

const char *run(const Bench *bench, const char *folder, const char *const *command, Score *score)
{
    return run_within(bench, 0, folder, command, score);
}

bool wants_run(const Score *score, unsigned runs, double seconds)
{
    return score->runs < runs && score->spent < seconds;
}
