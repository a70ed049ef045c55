/* Running a test's programs in isolation, and reporting on them. */
#include "tests/runner/runner.h"

#include "lib/base/diagnostic.h"
#include "lib/base/file.h"

#include <ctype.h>
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

static const char git_settings[] = "[user]\nname = Test\nemail = test@example.org\n"
                                   "[init]\ndefaultBranch = main\n";

/* /proc/PID/stat reads "pid (name) state parent ...", and the name may hold anything. */
static bool is_our_child(Arena *arena, const char *process)
{
    Bytes status;
    if (!isdigit((unsigned char)process[0]) ||
        !file_read(arena, arena_printf(arena, "/proc/%s/stat", process), &status))
        return false;
    const char *name_end = strrchr(status.data, ')');
    return name_end && strtol(name_end + strlen(") S"), NULL, 10) == getpid();
}

/* This process adopts its orphaned descendants, so even a daemon ends up as its child. */
static void kill_descendants(Arena *arena)
{
    Strings processes;
    for (pid_t ended; (ended = waitpid(-1, NULL, WNOHANG)) >= 0;) {
        if (ended > 0)
            continue;
        if (!folder_list(arena, "/proc", &processes))
            return;
        EACH (process, processes)
            if (is_our_child(arena, *process))
                kill((pid_t)strtol(*process, NULL, 10), SIGKILL);
        usleep(1000);
    }
}

int trial_run(const Trial *trial, Process process)
{
    static const Bytes no_input = {"", 0};
    Arena *arena = trial->arena;
    const char *home = path_join(arena, trial->scratch, "home");
    const char *temporary = path_join(arena, trial->scratch, "tmp");
    if (!folder_make(home) || !folder_make(temporary) ||
        !file_write_in_place(path_join(arena, home, ".gitconfig"), bytes_of(git_settings)))
        return PROCESS_NOT_STARTED;

    Strings environment = {0};
    PUSH(arena, &environment, arena_printf(arena, "HOME=%s", home));
    PUSH(arena, &environment, arena_printf(arena, "TOIL_HOME=%s/toil", home));
    PUSH(arena, &environment, arena_printf(arena, "TMPDIR=%s", temporary));
    EACH (setting, process.environment)
        PUSH(arena, &environment, *setting);
    process.environment = environment;
    process.input = &no_input;
    process.timeout_seconds = trial->settings->time_limit;

    prctl(PR_SET_CHILD_SUBREAPER, 1);
    int status = process_run(&process);
    int reason = errno;
    kill_descendants(arena);
    errno = reason;
    return status;
}

Outcome trial_fail(const Trial *trial, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    buffer_put(trial->report, "  ");
    buffer_vprintf(trial->report, format, arguments);
    buffer_put_char(trial->report, '\n');
    va_end(arguments);
    return OUTCOME_FAILED;
}

void trial_quote(const Trial *trial, const char *title, Bytes output)
{
    enum { FIRST_LINES = 40, LAST_LINES = 20, LONGEST_LINE = 400 };
    Bytes line;
    size_t count = 0;
    for (Bytes rest = output; take_line(&rest, &line);)
        count++;
    if (count)
        buffer_printf(trial->report, "  %s:\n", title);
    for (size_t number = 0; take_line(&output, &line); number++) {
        if (number < FIRST_LINES || number + LAST_LINES >= count) {
            buffer_put(trial->report, "    ");
            line.length = line.length < LONGEST_LINE ? line.length : LONGEST_LINE;
            put_printable(trial->report, line);
            buffer_put_char(trial->report, '\n');
        } else if (number == FIRST_LINES) {
            buffer_printf(trial->report, "    [%zu lines]\n", count - FIRST_LINES - LAST_LINES);
        }
    }
}

const char *describe_status(const Trial *trial, int status)
{
    if (status == PROCESS_NOT_STARTED)
        return arena_printf(trial->arena, "could not be started: %s", strerror(errno));
    if (status == PROCESS_TIMED_OUT)
        return arena_printf(trial->arena, "took more than %u s", trial->settings->time_limit);
    if (status > 128 && status < 128 + NSIG)
        return arena_printf(trial->arena, "exited with %d (%s)", status, strsignal(status - 128));
    return arena_printf(trial->arena, "exited with %d", status);
}

bool has_sanitizer_report(Bytes output)
{
    return find_text(output, "SUMMARY: AddressSanitizer") ||
           find_text(output, "SUMMARY: UndefinedBehaviorSanitizer");
}

bool take_line(Bytes *text, Bytes *line)
{
    if (!text->length)
        return false;
    const char *newline = memchr(text->data, '\n', text->length);
    *line = (Bytes){text->data, newline ? (size_t)(newline - text->data) : text->length};
    size_t taken = line->length + (newline != NULL);
    *text = (Bytes){text->data + taken, text->length - taken};
    return true;
}

const char *find_text(Bytes text, const char *wanted)
{
    return text.data ? memmem(text.data, text.length, wanted, strlen(wanted)) : NULL;
}
