/* A session at the shell, as a scenario file or a page of the manual describes it. */
#ifndef TOIL_TESTS_SCENARIO_H
#define TOIL_TESTS_SCENARIO_H

#include "tests/runner/runner.h"

typedef struct {
    char sign; /* '>', '=' or '!' */
    unsigned line;
    const char *text;
} Expectation;

typedef struct {
    unsigned line;    /* no two steps share one */
    const char *file; /* the path to write, or NULL if this is a command */
    Strings contents;
    const char *command;
    long status;
    VECTOR(Expectation) expectations;
} Step;

typedef struct {
    VECTOR(Step) steps;
    Strings needs; /* programs without which it is skipped */
} Scenario;

/* Runs the steps in an empty folder, and judges each. */
Outcome play_scenario(const Trial *trial, const Scenario *scenario);

#endif
