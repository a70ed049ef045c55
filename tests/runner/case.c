/* Cases: Toil programs whose comments say what `toil run` must make of them. */
#include "tests/runner/runner.h"

#include "lib/base/file.h"
#include "lib/base/source.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { STATUS_COMPILE_ERROR = 1, STATUS_RUN_TIME_ERROR = 70 };

typedef enum { MARK_FLAGS, MARK_PRINTS, MARK_FAILS, MARK_ERROR, MARK_WARNING } MarkKind;

static const char *const mark_labels[] = {
    [MARK_FLAGS] = "-- flags:", [MARK_PRINTS] = "-- prints:",   [MARK_FAILS] = "-- fails:",
    [MARK_ERROR] = "-- error:", [MARK_WARNING] = "-- warning:",
};

/* What a comment expects, or what the toolchain said, at one line. */
typedef struct {
    MarkKind kind;
    const char *place; /* "File.toil:12" */
    const char *text;
} Mark;

typedef VECTOR(Mark) Marks;

static bool read_mark(const char *line, Mark *mark)
{
    for (const char *dashes = line; (dashes = strstr(dashes, "-- ")); dashes++) {
        for (MarkKind kind = 0; kind < COUNT_OF(mark_labels); kind++) {
            if (starts_with(dashes, mark_labels[kind])) {
                const char *text = dashes + strlen(mark_labels[kind]);
                *mark = (Mark){.kind = kind, .text = text + (text[0] == ' ')};
                return true;
            }
        }
    }
    return false;
}

static void read_file_marks(Arena *arena, const char *path, Marks *marks)
{
    Bytes contents, line;
    if (!file_read(arena, path, &contents))
        return;
    const Source *source = source_new(arena, path, contents);
    Bytes rest = {source->text, source->length};
    for (unsigned number = 1; take_line(&rest, &line); number++) {
        Mark mark;
        if (read_mark(arena_substring(arena, line.data, line.length), &mark)) {
            mark.place = arena_printf(arena, "%s:%u", path_base(path), number);
            PUSH(arena, marks, mark);
        }
    }
}

static Marks read_marks(Arena *arena, const char *path)
{
    Marks marks = {0};
    Strings names;
    if (!folder_list(arena, path, &names))
        read_file_marks(arena, path, &marks);
    EACH (name, names)
        if (strstr(*name, ".toil"))
            read_file_marks(arena, path_join(arena, path, *name), &marks);
    return marks;
}

/* With a NULL place, anywhere. */
static bool has_mark(Marks marks, MarkKind kind, const char *place, const char *word)
{
    EACH (mark, marks)
        if (mark->kind == kind && (!place || strcmp(mark->place, place) == 0) &&
            strstr(mark->text, word))
            return true;
    return false;
}

bool case_has_marks(Arena *arena, const char *path)
{
    return read_marks(arena, path).count > 0;
}

bool case_runs(Arena *arena, const char *path)
{
    return !has_mark(read_marks(arena, path), MARK_ERROR, NULL, "");
}

/* "folder/File.toil:12:5: error: text", or with no column, "File.toil:12: run-time error: text" */
static bool read_message_start(Arena *arena, const char *line, Mark *message)
{
    const char *colon = strchr(line, ':');
    if (!colon || !isdigit((unsigned char)colon[1]))
        return false;
    char *rest;
    unsigned long number = strtoul(colon + 1, &rest, 10);
    if (rest[0] == ':' && isdigit((unsigned char)rest[1]))
        rest += 1 + strspn(rest + 1, "0123456789");
    if (starts_with(rest, ": error"))
        message->kind = MARK_ERROR;
    else if (starts_with(rest, ": warning"))
        message->kind = MARK_WARNING;
    else if (starts_with(rest, ": run-time error: "))
        message->kind = MARK_FAILS;
    else
        return false;
    const char *file = path_base(arena_substring(arena, line, (size_t)(colon - line)));
    message->place = arena_printf(arena, "%s:%lu", file, number);
    message->text = rest + 2 + strcspn(rest + 2, ":");
    return true;
}

static bool is_quoted_source(const char *line)
{
    line += strspn(line, " ");
    size_t digits = strspn(line, "0123456789");
    return digits && starts_with(line + digits, " |");
}

/* A diagnostic's text takes in its notes, but not the source that it quotes, which holds the mark.
 */
static Marks read_messages(Arena *arena, Bytes errors)
{
    Marks messages = {0};
    for (Bytes next; take_line(&errors, &next);) {
        const char *line = arena_substring(arena, next.data, next.length);
        Mark message, *last = messages.count ? &messages.items[messages.count - 1] : NULL;
        if (is_quoted_source(line))
            continue;
        if (read_message_start(arena, line, &message))
            PUSH(arena, &messages, message);
        else if (last && last->kind != MARK_FAILS)
            last->text = arena_printf(arena, "%s\n%s", last->text, line);
    }
    return messages;
}

static void check_messages(const Trial *trial, Marks marks, Marks messages)
{
    EACH (mark, marks)
        if (mark->kind != MARK_FLAGS && mark->kind != MARK_PRINTS &&
            !has_mark(messages, mark->kind, mark->place, mark->text))
            trial_fail(trial, "%s: nothing answers `%s %s`", mark->place, mark_labels[mark->kind],
                       mark->text);
    EACH (message, messages)
        if (message->kind == MARK_ERROR && !has_mark(marks, MARK_ERROR, message->place, ""))
            trial_fail(trial, "%s: an error that was not expected", message->place);
}

static void check_output(const Trial *trial, Marks marks, Bytes output)
{
    Bytes rest = output, line;
    EACH (mark, marks) {
        if (mark->kind != MARK_PRINTS)
            continue;
        if (!take_line(&rest, &line)) {
            trial_fail(trial, "%s: expected `%s`, but the output ended", mark->place, mark->text);
            return;
        }
        if (!bytes_equal(line, bytes_of(mark->text))) {
            trial_fail(trial, "%s: expected `%s`", mark->place, mark->text);
            trial_quote(trial, "but it printed", line.length ? line : bytes_of("[an empty line]"));
            return;
        }
    }
    if (rest.length)
        trial_quote(trial, "it printed more than was expected", rest);
    else if (output.length && output.data[output.length - 1] != '\n')
        trial_fail(trial, "the output does not end with a newline");
}

static Process case_command(const Trial *trial, Marks marks, bool release)
{
    Arena *arena = trial->arena;
    bool is_folder = folder_exists(trial->path);
    Process process = {.folder = is_folder ? trial->path : path_folder(arena, trial->path)};
    /* One cache for all the cases, as one user has. */
    PUSH(arena, &process.environment,
         arena_printf(arena, "TOIL_HOME=%s/toil", trial->settings->shared));
    PUSH(arena, &process.arguments, path_join(arena, trial->settings->build, "bin/toil"));
    PUSH(arena, &process.arguments, "run");
    if (release)
        PUSH(arena, &process.arguments, "--release");
    EACH (mark, marks) {
        if (mark->kind != MARK_FLAGS)
            continue;
        char *rest = arena_string(arena, mark->text);
        for (const char *word; (word = strtok_r(rest, " \t", &rest));)
            PUSH(arena, &process.arguments, word);
    }
    PUSH(arena, &process.arguments, is_folder ? "Main.toil" : path_base(trial->path));
    return process;
}

Outcome run_case(const Trial *trial, bool release)
{
    Marks marks = read_marks(trial->arena, trial->path);
    Buffer output = {0}, errors = {0};
    Process process = case_command(trial, marks, release);
    process.output = &output;
    process.errors = &errors;
    int status = trial_run(trial, process);

    int expected = 0;
    if (has_mark(marks, MARK_ERROR, NULL, ""))
        expected = STATUS_COMPILE_ERROR;
    else if (has_mark(marks, MARK_FAILS, NULL, ""))
        expected = STATUS_RUN_TIME_ERROR;
    if (status != expected)
        trial_fail(trial, "it %s; expected %d", describe_status(trial, status), expected);
    if (has_sanitizer_report(buffer_bytes(&errors)))
        trial_fail(trial, "a sanitizer found a fault");
    check_output(trial, marks, buffer_bytes(&output));
    check_messages(trial, marks, read_messages(trial->arena, buffer_bytes(&errors)));

    bool failed = trial->report->length > 0;
    if (failed)
        trial_quote(trial, "standard error", buffer_bytes(&errors));
    buffer_free(&output);
    buffer_free(&errors);
    return failed ? OUTCOME_FAILED : OUTCOME_PASSED;
}
