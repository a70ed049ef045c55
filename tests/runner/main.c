/* The test runner: finds unit tests, cases and scenarios, and runs them in parallel. */
#include "tests/runner/runner.h"

#include "lib/base/file.h"
#include "lib/base/workers.h"

#include <errno.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char usage[] =
    "usage: runner [OPTION]... [PATH]...\n"
    "Runs the unit tests, cases, scenarios and manual pages in each PATH, or all of them.\n"
    "  -j, --jobs N        run N tests at a time\n"
    "  -k, --keep          keep the folders of the tests that fail\n"
    "  -t, --time-limit S  give each test S seconds (120)\n"
    "  -v, --verbose       name each test, with the time that it took\n"
    "      --no-release    run cases in the default mode alone\n"
    "      --no-skips      fail a scenario that needs a program which is not installed\n";

typedef enum { TEST_UNIT, TEST_CASE, TEST_RELEASE_CASE, TEST_SCENARIO, TEST_PAGE } TestKind;

typedef struct {
    TestKind kind;
    const char *path;
} Test;

typedef struct {
    Arena *arena;
    Settings settings;
    VECTOR(Test) tests;
    unsigned jobs;
    bool keep, verbose, no_release, no_skips;
} Run;

static void find_tests(Run *run, const char *path)
{
    Arena *arena = run->arena;
    Strings names;
    if (ends_with(path, "_test.c") || (ends_with(path, "_test") && file_exists(path))) {
        PUSH(arena, &run->tests, (Test){TEST_UNIT, path});
    } else if (ends_with(path, ".test")) {
        PUSH(arena, &run->tests, (Test){TEST_SCENARIO, path});
    } else if (ends_with(path, ".md") && file_exists(path)) {
        PUSH(arena, &run->tests, (Test){TEST_PAGE, path});
    } else if (ends_with(path, ".toil") || file_exists(path_join(arena, path, "Main.toil"))) {
        PUSH(arena, &run->tests, (Test){TEST_CASE, path});
        if (!run->no_release && case_runs(arena, path))
            PUSH(arena, &run->tests, (Test){TEST_RELEASE_CASE, path});
    } else if (folder_list(arena, path, &names)) {
        EACH (name, names)
            find_tests(run, path_join(arena, path, *name));
    }
}

static Outcome run_unit_test(const Trial *trial)
{
    Arena *arena = trial->arena;
    Buffer output = {0};
    Process process = {.folder = trial->settings->root, .output = &output, .errors = &output};
    PUSH(arena, &process.arguments,
         arena_printf(arena, "%s/tests/%s", trial->settings->build, path_stem(arena, trial->path)));
    int status = trial_run(trial, process);
    bool passed = status == 0 && !has_sanitizer_report(buffer_bytes(&output));
    if (!passed) {
        trial_fail(trial, "%s %s", process.arguments.items[0], describe_status(trial, status));
        trial_quote(trial, "output", buffer_bytes(&output));
    }
    buffer_free(&output);
    return passed ? OUTCOME_PASSED : OUTCOME_FAILED;
}

static Outcome run_trial(const Trial *trial, TestKind kind)
{
    if (!folder_make(trial->scratch))
        return trial_fail(trial, "cannot make %s: %s", trial->scratch, strerror(errno));
    switch (kind) {
    case TEST_UNIT:
        return run_unit_test(trial);
    case TEST_CASE:
    case TEST_RELEASE_CASE:
        return run_case(trial, kind == TEST_RELEASE_CASE);
    case TEST_SCENARIO:
        return run_scenario(trial);
    case TEST_PAGE:
        return run_page(trial);
    }
    return OUTCOME_FAILED;
}

/* It reports at once, and leaves output only to say that it was skipped. */
static bool run_test(Workers *workers, void *context, uint32_t index, Buffer *output)
{
    static const char *const labels[] = {
        [OUTCOME_PASSED] = "ok", [OUTCOME_FAILED] = "FAIL", [OUTCOME_SKIPPED] = "skip"};
    (void)workers;
    const Run *run = context;
    const Test *test = &run->tests.items[index];
    Arena arena = {0};
    Buffer report = {0};
    Trial trial = {&arena, &run->settings, test->path,
                   arena_printf(&arena, "%s/%u", run->settings.shared, index), &report};
    int64_t start = monotonic_milliseconds();
    Outcome outcome = run_trial(&trial, test->kind);
    if (outcome == OUTCOME_SKIPPED && run->no_skips)
        outcome = OUTCOME_FAILED;
    if (outcome == OUTCOME_SKIPPED)
        buffer_put(output, labels[outcome]);
    if (outcome == OUTCOME_FAILED && run->keep)
        trial_fail(&trial, "its files are in %s", trial.scratch);
    else
        remove_tree(trial.scratch);
    if (outcome != OUTCOME_PASSED || run->verbose) {
        const char *text =
            arena_printf(&arena, "%s %s%s (%.2f s)\n%s", labels[outcome], test->path,
                         test->kind == TEST_RELEASE_CASE ? " --release" : "",
                         (double)(monotonic_milliseconds() - start) / 1000, buffer_text(&report));
        descriptor_write(STDOUT_FILENO, bytes_of(text));
    }
    buffer_free(&report);
    arena_free(&arena);
    return outcome != OUTCOME_FAILED;
}

/* Tests must not depend on who runs them, or on the `make` that started them. */
static void set_environment(Arena *arena, const Settings *settings)
{
    static const char *const dropped[] = {
        "CC",        "CFLAGS",         "LDFLAGS",        "MAKEFLAGS",     "MAKELEVEL",
        "MFLAGS",    "NO_COLOR",       "TOIL_REGISTRY",  "XDG_DATA_HOME", "XDG_CONFIG_HOME",
        "GIT_DIR",   "GIT_INDEX_FILE", "XDG_CACHE_HOME", "GIT_WORK_TREE", "XDG_STATE_HOME",
        "NO_INSTALL"};
    for (size_t i = 0; i < COUNT_OF(dropped); i++)
        unsetenv(dropped[i]);
    const char *path = getenv("PATH");
    setenv("PATH", arena_printf(arena, "%s/bin:%s", settings->build, path ? path : "/usr/bin"), 1);
    setenv("ROOT", settings->root, 1);
    setenv("BUILD", settings->build, 1);
    setenv("GIT_CONFIG_NOSYSTEM", "1", 1);
    setenv("GIT_TERMINAL_PROMPT", "0", 1);
    /* By default a sanitizer exits with 1, which many tests expect. */
    setenv("ASAN_OPTIONS", "exitcode=99", 0);
    setenv("UBSAN_OPTIONS", "exitcode=99:halt_on_error=1:print_stacktrace=1:print_summary=1", 0);
}

static bool read_number(const char *text, unsigned *number)
{
    char *end;
    *number = (unsigned)strtoul(text, &end, 10);
    return end != text && *end == '\0';
}

static bool read_options(Run *run, int argc, char **argv)
{
    static const struct option options[] = {{"jobs", required_argument, NULL, 'j'},
                                            {"time-limit", required_argument, NULL, 't'},
                                            {"keep", no_argument, NULL, 'k'},
                                            {"verbose", no_argument, NULL, 'v'},
                                            {"no-release", no_argument, NULL, 'R'},
                                            {"no-skips", no_argument, NULL, 'S'},
                                            {0}};
    for (int letter; (letter = getopt_long(argc, argv, "j:t:kv", options, NULL)) != -1;) {
        if (letter == '?' || (letter == 'j' && !read_number(optarg, &run->jobs)) ||
            (letter == 't' && !read_number(optarg, &run->settings.time_limit)))
            return false;
        run->keep |= letter == 'k';
        run->verbose |= letter == 'v';
        run->no_release |= letter == 'R';
        run->no_skips |= letter == 'S';
    }
    return true;
}

static const char *find_root(Arena *arena, const char *build)
{
    for (const char *folder = build; folder[1]; folder = path_folder(arena, folder))
        if (folder_exists(path_join(arena, folder, "tests/runner")))
            return folder;
    return path_absolute(arena, ".");
}

static bool choose_tests(Run *run, int count, char **paths)
{
    /* The slowest kind comes first, so that the jobs finish together. */
    static const char *const everything[] = {"tests/scenarios", "docs", "README.md", "tests/unit",
                                             "tests/cases"};
    const char *root = path_relative(run->arena, ".", run->settings.root);
    for (size_t i = 0; count == 0 && i < COUNT_OF(everything); i++)
        find_tests(run, path_join(run->arena, root, everything[i]));
    for (int i = 0; i < count; i++) {
        uint32_t before = run->tests.count;
        if (access(paths[i], F_OK) == 0)
            find_tests(run, paths[i]);
        if (run->tests.count == before) {
            fprintf(stderr, "runner: there are no tests at %s\n", paths[i]);
            return false;
        }
    }
    return true;
}

static bool run_tests(Run *run)
{
    if (!folder_make_temporary(run->arena, NULL, &run->settings.shared)) {
        perror("runner: cannot make a temporary folder");
        return false;
    }
    chmod(run->settings.shared, 0755); /* some tests go on as an ordinary user */
    set_environment(run->arena, &run->settings);
    const TaskResult *results = workers_run(run->arena, run->tests.count, run->jobs, run_test, run);
    unsigned failed = 0, skipped = 0;
    for (uint32_t i = 0; i < run->tests.count; i++) {
        if (results[i].crashed)
            printf("FAIL %s: the runner's worker died\n", run->tests.items[i].path);
        failed += !results[i].succeeded;
        skipped += results[i].succeeded && results[i].output.length;
    }
    if (!failed || !run->keep)
        remove_tree(run->settings.shared);
    if (skipped)
        printf("%u skipped\n", skipped);
    printf("%u passed, %u failed\n", run->tests.count - failed - skipped, failed);
    return run->tests.count && !failed;
}

int main(int argc, char **argv)
{
    Arena arena = {0};
    Run run = {.arena = &arena, .settings.time_limit = 120};
    if (!read_options(&run, argc, argv)) {
        fputs(usage, stderr);
        return 2;
    }
    const char *program = path_absolute(&arena, "/proc/self/exe");
    run.settings.build = path_folder(&arena, path_folder(&arena, program));
    run.settings.root = find_root(&arena, run.settings.build);
    bool passed = choose_tests(&run, argc - optind, argv + optind) && run_tests(&run);
    arena_free(&arena);
    return !passed;
}
