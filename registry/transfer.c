/* Starting transfers in child processes, and watching them for progress and silence. */
#include "registry/transfer.h"

#include "lib/base/file.h"
#include "lib/base/process.h"
#include "registry/git.h"
#include "registry/remote.h"
#include "registry/url.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    PARALLEL_TRANSFERS = 8,
    DEFAULT_TIMEOUT_SECONDS = 20,
    TICK_MILLISECONDS = 100,
    COMPLAINT_LIMIT = 4096,
};

typedef struct {
    Transfer *transfer; /* NULL while the slot is free */
    pid_t process;
    int output;
    int64_t last_heard;
    Buffer line, complaints;
} Child;

typedef struct {
    const Cache *cache;
    Child children[PARALLEL_TRANSFERS];
    uint32_t finished;
    long timeout_seconds;
    Buffer progress;
} Watch;

static void end_own_group(int signal_number)
{
    (void)signal_number;
    kill(0, SIGKILL);
}

/* The child leads a session of its own, so that whatever it starts ends with it, as it does with
 * its parent, and nothing waits for an answer from the terminal. */
static _Noreturn void become_child(Arena *arena, const Transfer *transfer, int output, pid_t parent)
{
    setsid();
    signal(SIGTERM, end_own_group);
    signal(SIGPIPE, SIG_IGN);
    /* A push on disk is left to finish, or it might leave the branch locked for ever. */
    if (!transfer->pushed || !url_is_local(transfer->url))
        prctl(PR_SET_PDEATHSIG, SIGTERM);
    if (getppid() != parent || dup2(output, STDOUT_FILENO) < 0 || dup2(output, STDERR_FILENO) < 0)
        _exit(EXIT_FAILURE);
    _exit(perform_transfer(arena, transfer) ? EXIT_SUCCESS : EXIT_FAILURE);
}

static void start_child(Watch *watch, Child *child, Transfer *transfer)
{
    int ends[2] = {-1, -1};
    pid_t parent = getpid();
    pid_t process = pipe2(ends, O_CLOEXEC) == 0 ? fork() : -1;
    if (process == 0)
        become_child(watch->cache->arena, transfer, ends[1], parent);
    if (process > 0) {
        *child = (Child){.transfer = transfer,
                         .process = process,
                         .output = ends[0],
                         .last_heard = monotonic_milliseconds()};
    } else {
        transfer->failure =
            arena_printf(watch->cache->arena, "cannot start a process: %s", strerror(errno));
        watch->finished++;
    }
    for (int end = process > 0; end < 2 && ends[end] >= 0; end++)
        close(ends[end]);
}

static void end_line(Watch *watch, Child *child, bool is_progress)
{
    Buffer *line = &child->line;
    while (line->length > 0 && line->data[line->length - 1] == ' ')
        line->length--;
    const char *text = buffer_text(line);
    if (is_progress || strstr(text, ", done.") || starts_with(text, "Total ")) {
        watch->progress.length = 0;
        buffer_put(&watch->progress, text);
    } else if (*text && child->complaints.length < COMPLAINT_LIMIT) {
        buffer_printf(&child->complaints, "%s%s", child->complaints.length ? "; " : "", text);
    }
    line->length = 0;
}

/* As with git itself, a line that ends in a carriage return is progress. False at the end. */
static bool listen_to(Watch *watch, Child *child)
{
    char heard[COMPLAINT_LIMIT];
    ssize_t length = read(child->output, heard, sizeof heard);
    for (ssize_t index = 0; index < length; index++) {
        if (heard[index] == '\r' || heard[index] == '\n')
            end_line(watch, child, heard[index] == '\r');
        else if (child->line.length < COMPLAINT_LIMIT)
            buffer_put_char(&child->line, heard[index]);
    }
    child->last_heard = monotonic_milliseconds();
    return length > 0 || (length < 0 && errno == EINTR);
}

static void finish_child(Watch *watch, Child *child, bool is_silent)
{
    Arena *arena = watch->cache->arena;
    if (is_silent)
        kill(-child->process, SIGKILL);
    int status = 0;
    while (waitpid(child->process, &status, 0) < 0 && errno == EINTR)
        continue;
    close(child->output);
    char *complaints = arena_string(arena, buffer_text(&child->complaints));
    url_mask_credentials(complaints, strlen(complaints));
    if (is_silent)
        child->transfer->failure = arena_printf(
            arena, "timed out: the remote was silent for %ld s (TOIL_TIMEOUT sets the limit)",
            watch->timeout_seconds);
    else if (status != 0)
        child->transfer->failure = *complaints ? complaints : "the transfer was cut short";
    buffer_free(&child->line);
    buffer_free(&child->complaints);
    *child = (Child){0};
    watch->finished++;
}

static void attend_to_children(Watch *watch)
{
    struct pollfd outputs[PARALLEL_TRANSFERS];
    for (size_t slot = 0; slot < PARALLEL_TRANSFERS; slot++) {
        const Child *child = &watch->children[slot];
        outputs[slot] = (struct pollfd){child->transfer ? child->output : -1, POLLIN, 0};
    }
    poll(outputs, PARALLEL_TRANSFERS, TICK_MILLISECONDS);
    for (size_t slot = 0; slot < PARALLEL_TRANSFERS; slot++) {
        Child *child = &watch->children[slot];
        if (!child->transfer)
            continue;
        if (outputs[slot].revents && !listen_to(watch, child))
            finish_child(watch, child, false);
        else if ((monotonic_milliseconds() - child->last_heard) / 1000 >= watch->timeout_seconds)
            finish_child(watch, child, true);
    }
}

static long timeout_setting(void)
{
    const char *setting = getenv("TOIL_TIMEOUT");
    long seconds = setting ? strtol(setting, NULL, 10) : 0;
    return seconds > 0 ? seconds : DEFAULT_TIMEOUT_SECONDS;
}

void transfers_run(const Cache *cache, Transfer *transfers, uint32_t count)
{
    start_git(); /* once, rather than in each child */
    Watch watch = {.cache = cache, .timeout_seconds = timeout_setting()};
    int64_t last_shown = monotonic_milliseconds();
    for (uint32_t started = 0; watch.finished < count;) {
        for (size_t slot = 0; slot < PARALLEL_TRANSFERS && started < count; slot++)
            if (!watch.children[slot].transfer)
                start_child(&watch, &watch.children[slot], &transfers[started++]);
        attend_to_children(&watch);
        if (cache->show_status && monotonic_milliseconds() - last_shown >= TICK_MILLISECONDS) {
            cache->show_status(arena_printf(cache->arena, "%u/%u %s", watch.finished, count,
                                            buffer_text(&watch.progress)));
            last_shown = monotonic_milliseconds();
        }
    }
    if (cache->show_status)
        cache->show_status("");
    buffer_free(&watch.progress);
}

const char *push_reference(const Cache *cache, const char *folder, const char *url,
                           const char *name)
{
    /* On disk, libgit2 checks a branch and then overwrites it, so pushes must take turns. */
    int lock = url_is_local(url) ? folder_lock(url_local_path(cache->arena, url)) : -1;
    Transfer transfer = {.folder = folder, .url = url, .pushed = name};
    transfers_run(cache, &transfer, 1);
    if (lock >= 0)
        file_unlock(lock);
    return transfer.failure;
}
