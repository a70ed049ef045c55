/* The builds that a program must agree in, and what a mutant may and may not do. */
#include "tests/random/trial.h"

#include "lib/base/file.h"
#include "lib/base/process.h"
#include "tests/random/spelling.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum { STATUS_ERROR = 70, PATIENCE = 300, PATIENCE_WITH_MUTANTS = 3, MOST_EVIDENCE = 1500 };
enum { TOOL_MEMORY = 2000 << 20 };

/* Settings and arguments are lists that `|` divides. A build with no `link` runs the last one's
 * executable again. */
typedef struct {
    const char *name, *link, *settings;
    bool uses_cc;
} Build;

/* `optimised` has the optimiser's C compiled by tcc, which takes a twentieth of the time. The
 * sanitizers see the most at -O0, and older ones crash at random without -no-pie. UBSan's traps
 * compile in a quarter less time than its messages, and ASan says where one was. */
static const Build builds[] = {
    {"default", "", "", false},
    {"default, collecting", NULL, "TOIL_GC_STRESS=1", false},
    {"checking", "", "TOIL_CHECK=1", false},
    {"optimised", "-O",
     "TOIL_VERIFY=1|CC=tcc|TOIL_CFLAGS=-U__TINYC__ -D__builtin_unreachable=abort", false},
    {"release", "-O", "", true},
    {"release, collecting", NULL, "TOIL_GC_STRESS=1", true},
    {"sanitized", "-O",
     "TOIL_CFLAGS=-O0 -no-pie -fsanitize=address,undefined,float-cast-overflow "
     "-fsanitize-undefined-trap-on-error|ASAN_OPTIONS=handle_sigill=1",
     true}};

typedef struct {
    int status;
    const char *errors;
    Bytes output;
} Result;

static void add_list(Arena *arena, Strings *words, const char *list)
{
    while (*list) {
        size_t length = strcspn(list, "|");
        PUSH(arena, words, arena_substring(arena, list, length));
        list += length + (list[length] != '\0');
    }
}

static Result run(const Trial *trial, Process process, const char *settings)
{
    Buffer output = {0}, errors = {0};
    process.output = &output;
    process.errors = &errors;
    add_list(trial->arena, &process.environment, settings);
    int status = process_run(&process);
    if (status == PROCESS_NOT_STARTED)
        buffer_printf(&errors, "cannot run %s: %s", process.arguments.items[0], strerror(errno));
    return (Result){status, buffer_finish(&errors, trial->arena).data,
                    buffer_finish(&output, trial->arena)};
}

/* A runaway tool must not take the machine with it. A sanitized one maps terabytes from the start,
 * as this program then has too, so the limit is on top of what this one has mapped. */
static Result run_tool(const Trial *trial, Process process, const char *settings)
{
    Bytes usage = bytes_of("");
    struct rlimit before;
    if (getrlimit(RLIMIT_AS, &before) != 0 || !file_read(trial->arena, "/proc/self/statm", &usage))
        return run(trial, process, settings);
    rlim_t limit = strtoull(usage.data, NULL, 10) * (rlim_t)getpagesize() + TOOL_MEMORY;
    setrlimit(RLIMIT_AS,
              &(struct rlimit){limit < before.rlim_cur ? limit : before.rlim_cur, before.rlim_max});
    Result result = run(trial, process, settings);
    setrlimit(RLIMIT_AS, &before);
    return result;
}

static Process tool(const Trial *trial, const char *folder, const char *name, const char *arguments)
{
    Process process = {.folder = folder, .timeout_seconds = PATIENCE};
    PUSH(trial->arena, &process.arguments, path_join(trial->arena, trial->tools, name));
    add_list(trial->arena, &process.arguments, arguments);
    return process;
}

static const char *path_of(Arena *arena, const File *file)
{
    return file->package ? path_join(arena, file->package, file->name) : file->name;
}

static Process compiler_for(const Trial *trial, const char *folder, Mutant mutant, const File *file)
{
    Process process = tool(trial, folder, "toilc", mutant.first ? "-I|.|-I|.." : "");
    if (file->package)
        add_list(trial->arena, &process.arguments,
                 arena_printf(trial->arena, "--package|%s|-d|%s", file->package, file->package));
    if (file->is_loom)
        PUSH(trial->arena, &process.arguments, "--loom");
    return process;
}

/* Neighbours that take the same flags are compiled together. */
static Result compile(const Trial *trial, const char *folder, Mutant mutant)
{
    if (!write_program(trial->arena, folder, mutant.program))
        return (Result){.status = PROCESS_NOT_STARTED, .errors = strerror(errno)};
    Result result = {.errors = ""};
    const File *files = mutant.program.files.items, *end = files + mutant.end;
    for (const File *file = files + mutant.first; file < end && result.status == 0;) {
        const File *first = file;
        Process process = compiler_for(trial, folder, mutant, first);
        for (; file < end && file->package == first->package && file->is_loom == first->is_loom;
             file++)
            PUSH(trial->arena, &process.arguments, path_of(trial->arena, file));
        result = run_tool(trial, process, "");
    }
    return result;
}

static Result link_files(const Trial *trial, const char *folder, Mutant mutant, const Build *build)
{
    Process process = tool(trial, folder, "toild", "--no-cache|-j|1|-o|Main");
    add_list(trial->arena, &process.arguments, mutant.first ? "-I|.|-I|.." : "");
    add_list(trial->arena, &process.arguments, build->link);
    for (uint32_t i = 0; i < mutant.program.files.count; i++) {
        const char *name = path_of(trial->arena, &mutant.program.files.items[i]);
        if (ends_with(name, ".toil"))
            PUSH(trial->arena, &process.arguments,
                 arena_printf(trial->arena, "%s%.*s.tobj",
                              i < mutant.first || i >= mutant.end ? "../" : "",
                              (int)(strlen(name) - strlen(".toil")), name));
    }
    return run_tool(trial, process, build->settings);
}

static Result execute(const Trial *trial, const char *folder, const char *settings,
                      unsigned seconds)
{
    const char *path = "./Main";
    return run(trial,
               (Process){.arguments = {&path, 1, 1}, .folder = folder, .timeout_seconds = seconds},
               settings);
}

/* Warnings are many, so the evidence starts at the first error if there is one. */
static void fail(Trial *trial, const char *step, const char *what, Result result)
{
    const char *error = strstr(result.errors, "error");
    while (error && error > result.errors && error[-1] != '\n')
        error--;
    trial->step = step;
    trial->evidence = arena_printf(trial->arena, "%s (status %d)\n%.*s", what, result.status,
                                   MOST_EVIDENCE, error ? error : result.errors);
}

bool write_program(Arena *arena, const char *folder, Program program)
{
    bool is_written = folder_make(folder);
    EACH (file, program.files) {
        if (file->package)
            is_written = is_written && folder_make(path_join(arena, folder, file->package));
        const char *text = arena_printf(arena, "%s%s", file->is_loom ? "-- flags: --loom\n" : "",
                                        respell(arena, file->text, program.spelling));
        is_written =
            is_written &&
            file_write_in_place(path_join(arena, folder, path_of(arena, file)), bytes_of(text));
    }
    return is_written;
}

/* A run-time error's first line must agree. The calls listed after it need not. */
static bool agree(Result left, Result right)
{
    size_t length = strcspn(left.errors, "\n");
    return left.status == right.status && bytes_equal(left.output, right.output) &&
           strncmp(left.errors, right.errors, length + 1) == 0;
}

static void keep_outputs(const Trial *trial, Result expected, Result actual)
{
    file_write(path_join(trial->arena, trial->folder, "expected"), expected.output);
    file_write(path_join(trial->arena, trial->folder, "actual"), actual.output);
}

static bool is_wanted(const Trial *trial, const Build *build)
{
    return trial->only ? build == builds || starts_with(trial->only, build->name)
                       : trial->uses_cc || !build->uses_cc;
}

Ending try_program(Trial *trial, Program program)
{
    Mutant whole = {program, 0, program.files.count};
    Result result = compile(trial, trial->folder, whole), expected = {.errors = ""};
    trial->step = NULL;
    if (result.status != 0)
        fail(trial, "compiling", "toilc failed", result);
    for (const Build *build = builds; build < builds + COUNT_OF(builds) && !trial->step; build++) {
        if (!is_wanted(trial, build))
            continue;
        if (build->link && (result = link_files(trial, trial->folder, whole, build)).status != 0) {
            fail(trial, build->name, "toild failed", result);
            break;
        }
        result = execute(trial, trial->folder, build->settings, PATIENCE);
        expected = build == builds ? result : expected;
        if (result.status != 0 && result.status != STATUS_ERROR) {
            fail(trial, build->name, "the program crashed or did not end", result);
        } else if (strstr(result.errors, WRONG_ANSWER)) {
            fail(trial, build->name, "the program computed a wrong value", result);
        } else if (!agree(expected, result)) {
            keep_outputs(trial, expected, result);
            fail(trial, build->name, "the run differs from the default build's", result);
        }
    }
    return trial->step ? PROGRAM_FAILED : expected.status ? PROGRAM_STOPPED : PROGRAM_ENDED;
}

/* A sanitizer's report has status 1 too, and so has a failure past the link check. */
static bool is_refusal(Result result)
{
    return result.status == 1 && strstr(result.errors, "error: ") &&
           !strstr(result.errors, "Sanitizer") && !strstr(result.errors, "runtime error") &&
           !strstr(result.errors, "internal error") && !strstr(result.errors, "out of memory");
}

Fate try_mutant(Trial *trial, Mutant mutant)
{
    static const Build check = {.link = "--check", .settings = ""},
                       checking = {.link = "", .settings = "TOIL_CHECK=1"};
    const char *folder = path_join(trial->arena, trial->folder, "mutant");
    remove_tree(folder);
    Result result = compile(trial, folder, mutant);
    if (is_refusal(result))
        return MUTANT_REFUSED_BY_COMPILER;
    const char *what = "toilc crashed";
    if (result.status == 0) {
        result = link_files(trial, folder, mutant, &checking);
        if (is_refusal(result) && mutant.end < mutant.program.files.count &&
            is_refusal(link_files(trial, folder, mutant, &check)))
            return MUTANT_REFUSED_BY_LINKER;
        what = "toild failed";
    }
    if (result.status == 0) {
        result = execute(trial, folder, "TOIL_HEAP_MB=64|TOIL_STACK_MB=8", PATIENCE_WITH_MUTANTS);
        if (result.status == 0 || result.status == STATUS_ERROR)
            return MUTANT_RAN;
        if (result.status == PROCESS_TIMED_OUT)
            return MUTANT_RAN_ON;
        what = "it was accepted, and went wrong";
    }
    fail(trial, "a mutant", what, result);
    return MUTANT_FAILED;
}
