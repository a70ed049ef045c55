/* What the kinds of test have in common. docs/testing.md says how to write each. */
#ifndef TOIL_TESTS_RUNNER_H
#define TOIL_TESTS_RUNNER_H

#include "lib/base/process.h"

/* Its folders are absolute. */
typedef struct {
    const char *root, *build;
    const char *shared;  /* scratch space that lasts for the whole run */
    unsigned time_limit; /* for each test, in seconds */
} Settings;

/* One test under way. */
typedef struct {
    Arena *arena;
    const Settings *settings;
    const char *path;
    const char *scratch; /* an empty folder of its own */
    Buffer *report;      /* says why it did not pass */
} Trial;

typedef enum { OUTCOME_PASSED, OUTCOME_FAILED, OUTCOME_SKIPPED } Outcome;

Outcome run_case(const Trial *trial, bool release);
/* Whether the case is meant to compile, and so is worth running in both modes. */
bool case_runs(Arena *arena, const char *path);
bool case_has_marks(Arena *arena, const char *path);
Outcome run_scenario(const Trial *trial);
Outcome run_page(const Trial *trial);

/* Runs a program with no input, a private HOME and the time limit, and then kills whatever it left
 * running. */
int trial_run(const Trial *trial, Process process);

Outcome trial_fail(const Trial *trial, const char *format, ...) PRINTF_LIKE(2, 3);
/* Adds a program's output to the report, leaving out the middle if it is long. */
void trial_quote(const Trial *trial, const char *title, Bytes output);
const char *describe_status(const Trial *trial, int status);

/* A sanitizer's report fails a test whatever the status, since it may come from a worker. */
bool has_sanitizer_report(Bytes output);

/* Takes the first line off `text`, without its newline. False when there is none. */
bool take_line(Bytes *text, Bytes *line);
/* Where `wanted` first stands in `text`, or NULL. */
const char *find_text(Bytes text, const char *wanted);

#endif
