/* Scenarios: transcripts of files and commands. Each becomes one shell script, which saves every
 * step's output and status, and stops at the first wrong status. The output is judged afterwards.
 */
#include "tests/runner/scenario.h"

#include "lib/base/file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Tells whether the line makes sense where it stands. */
static bool read_line(Arena *arena, Scenario *scenario, const char *line, unsigned number)
{
    Step *last = scenario->steps.count ? &scenario->steps.items[scenario->steps.count - 1] : NULL;
    if (line[strspn(line, " \t")] == '\0' || line[0] == '#')
        return true;
    if (starts_with(line, "needs ")) {
        PUSH(arena, &scenario->needs, line + strlen("needs "));
        return true;
    }
    if (starts_with(line, "file ")) {
        PUSH(arena, &scenario->steps, (Step){.line = number, .file = line + strlen("file ")});
        return true;
    }
    if (line[1] != ' ' && line[1] != '\0')
        return false;
    const char *text = line[1] ? line + 2 : "";
    char *end;
    if (line[0] == '$') {
        PUSH(arena, &scenario->steps, (Step){.line = number, .command = text});
    } else if (last && last->file && line[0] == '|') {
        PUSH(arena, &last->contents, text);
    } else if (last && last->command && line[0] == '?') {
        last->status = strtol(text, &end, 10);
        return end != text && *end == '\0';
    } else if (last && last->command && strchr(">=!", line[0])) {
        PUSH(arena, &last->expectations, (Expectation){line[0], number, text});
    } else {
        return false;
    }
    return true;
}

static void put_shell_word(Buffer *script, const char *text)
{
    buffer_put_char(script, '\'');
    for (; *text; text++) {
        if (*text == '\'')
            buffer_put(script, "'\\'");
        buffer_put_char(script, *text);
    }
    buffer_put_char(script, '\'');
}

static void put_file_step(Arena *arena, Buffer *script, const Step *step)
{
    if (strchr(step->file, '/')) {
        buffer_put(script, "mkdir -p -- ");
        put_shell_word(script, path_folder(arena, step->file));
        buffer_put(script, " && ");
    }
    buffer_put(script, step->contents.count ? "printf '%s\\n'" : "true");
    EACH (line, step->contents) {
        buffer_put_char(script, ' ');
        put_shell_word(script, *line);
    }
    buffer_put(script, " >");
    put_shell_word(script, step->file);
}

static const char *record_path(const Trial *trial, const Step *step, const char *kind)
{
    return arena_printf(trial->arena, "%s/%u.%s", trial->scratch, step->line, kind);
}

static Bytes make_script(const Trial *trial, const Scenario *scenario)
{
    Buffer script = {0};
    buffer_put(&script, "exec >/dev/null 2>&1\n");
    EACH (step, scenario->steps) {
        buffer_put(&script, "{ ");
        if (step->file) {
            put_file_step(trial->arena, &script, step);
        } else {
            buffer_put(&script, "command eval ");
            put_shell_word(&script, step->command);
        }
        buffer_put(&script, "; } >");
        put_shell_word(&script, record_path(trial, step, "output"));
        buffer_put(&script, " 2>&1\nstep_status=$?\necho $step_status >");
        put_shell_word(&script, record_path(trial, step, "status"));
        buffer_printf(&script, "\n[ $step_status = %ld ] || exit\n", step->status);
    }
    return buffer_finish(&script, trial->arena);
}

/* Where the first match at or after `from` ends, or NULL. */
static const char *find_line(Bytes output, const char *from, const char *text)
{
    for (Bytes line; take_line(&output, &line);)
        if (line.data >= from && bytes_equal(line, bytes_of(text)))
            return output.data;
    return NULL;
}

static const Expectation *first_unmet(const Step *step, Bytes output)
{
    const char *from = output.data, *end = output.data + output.length;
    EACH (expectation, step->expectations) {
        const char *text = expectation->text;
        if (expectation->sign == '!') {
            if (find_text(output, text))
                return expectation;
        } else if (expectation->sign == '=') {
            from = find_line(output, from, text);
        } else {
            from = find_text((Bytes){from, (size_t)(end - from)}, text);
            from = from ? from + strlen(text) : NULL;
        }
        if (!from)
            return expectation;
    }
    return NULL;
}

static bool check_step(const Trial *trial, const Step *step, int shell_status)
{
    Bytes output = bytes_of(""), recorded;
    file_read(trial->arena, record_path(trial, step, "output"), &output);
    bool finished = file_read(trial->arena, record_path(trial, step, "status"), &recorded);
    int status = finished ? (int)strtol(recorded.data, NULL, 10) : shell_status;
    const Expectation *unmet = first_unmet(step, output);
    if (finished && status == step->status && !unmet && !has_sanitizer_report(output))
        return true;

    trial_fail(trial, "%s:%u: %s %s", trial->path, step->line, step->file ? "file" : "$",
               step->file ? step->file : step->command);
    if (!finished)
        trial_fail(trial, "the shell %s", describe_status(trial, status));
    else if (status != step->status)
        trial_fail(trial, "it %s; expected %ld", describe_status(trial, status), step->status);
    else if (unmet)
        trial_fail(trial, "line %u is not met: %c %s", unmet->line, unmet->sign, unmet->text);
    trial_quote(trial, "output", output);
    return false;
}

static bool is_in_path(Arena *arena, const char *program)
{
    const char *path = getenv("PATH");
    char *rest = arena_string(arena, path ? path : "");
    for (const char *folder; (folder = strtok_r(rest, ":", &rest));)
        if (access(path_join(arena, folder, program), X_OK) == 0)
            return true;
    return false;
}

Outcome play_scenario(const Trial *trial, const Scenario *scenario)
{
    Arena *arena = trial->arena;
    const char *script = path_join(arena, trial->scratch, "script");
    Process shell = {.folder = path_join(arena, trial->scratch, "work")};
    if (!folder_make(shell.folder) || !file_write(script, make_script(trial, scenario)))
        return trial_fail(trial, "cannot write %s: %s", script, strerror(errno));
    PUSH(arena, &shell.arguments, "sh");
    PUSH(arena, &shell.arguments, script);
    int status = trial_run(trial, shell);
    EACH (step, scenario->steps)
        if (!check_step(trial, step, status))
            return OUTCOME_FAILED;
    return OUTCOME_PASSED;
}

Outcome run_scenario(const Trial *trial)
{
    Arena *arena = trial->arena;
    Scenario scenario = {0};
    Bytes text, line;
    if (!file_read(arena, trial->path, &text))
        return trial_fail(trial, "cannot read it: %s", strerror(errno));
    for (unsigned number = 1; take_line(&text, &line); number++)
        if (!read_line(arena, &scenario, arena_substring(arena, line.data, line.length), number))
            return trial_fail(trial, "%s:%u: this line makes no sense here", trial->path, number);
    if (!scenario.steps.count)
        return trial_fail(trial, "it has no steps");
    EACH (program, scenario.needs) {
        if (!is_in_path(arena, *program)) {
            trial_fail(trial, "it needs %s", *program);
            return OUTCOME_SKIPPED;
        }
    }
    return play_scenario(trial, &scenario);
}
