/* The speed of builds, on the generated project. */
#include "bench/harness/harness.h"
#include "bench/harness/project.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { MODULES = 400, MANY_MODULES = 4000 };
enum { CLEAN, EDITED, UNCHANGED, SITUATIONS };
enum { RUNS = 7, SECONDS_EACH = 5 };

static const char *const situations[SITUATIONS] = {"clean", "one body edited", "nothing changed"};

typedef struct {
    const char *name, *language;
    const char *const *build;
    const char *executable;
} Tool;

static const Tool toil = {"toil", "toil", COMMAND("toil", "build"), "build/dev/Main"};
static const Tool toil_release = {"toil-release", "toil", COMMAND("toil", "build", "--release"),
                                  "build/release/Main"};
static const Tool go_debug = {
    "go-debug", "go", COMMAND("go", "build", "-gcflags=all=-N -l", "-o", "main", "."), "./main"};
static const Tool go = {"go", "go", COMMAND("go", "build", "-o", "main", "."), "./main"};
static const Tool dune = {"dune", "ocaml", COMMAND("dune", "build", "--root", ".", "./main.exe"),
                          "_build/default/main.exe"};

typedef struct {
    const Tool *tool;
    Project project;
    size_t lines;
    Score scores[SITUATIONS];
} Trial;

/* Go's cache goes by folder as well as content, so a new folder makes a clean build for all. */
static void write_afresh(const Bench *bench, Trial *trial)
{
    if (!folder_make_temporary(bench->arena, bench->work, &trial->project.folder))
        die("cannot make a folder in %s", bench->work);
    trial->lines = project_write(&trial->project);
    sync();
}

static Trial new_trial(const Bench *bench, const Tool *tool, unsigned modules)
{
    const char *template =
        arena_printf(bench->arena, "%s/project/%s.template", bench->sources, tool->language);
    Trial trial = {.tool = tool, .project = {.template = template, .modules = 1}};
    /* A project of one module leaves the standard library compiled, and the tools in memory. */
    write_afresh(bench, &trial);
    run(bench, trial.project.folder, tool->build, NULL);
    trial.project.modules = modules;
    return trial;
}

static void run_once(const Bench *bench, Trial *trial, int situation)
{
    if (situation == CLEAN)
        write_afresh(bench, trial);
    else if (situation == EDITED)
        project_edit(&trial->project);
    run(bench, trial->project.folder, trial->tool->build, &trial->scores[situation]);
}

static const char *output_of(const Bench *bench, const Trial *trial)
{
    return run(bench, trial->project.folder, COMMAND(trial->tool->executable), NULL);
}

/* The tools take turns. Whatever was built from the same project must print the same. */
static void measure(const Bench *bench, Trial *trials, size_t count, int situation)
{
    for (int round = 0; round < RUNS; round++)
        for (Trial *trial = trials; trial < trials + count; trial++) {
            if (!wants_run(&trial->scores[situation], RUNS, SECONDS_EACH))
                continue;
            if (round == 0)
                fprintf(stderr, "Measuring %s, %u modules, %s\n", trial->tool->name,
                        trial->project.modules, situations[situation]);
            run_once(bench, trial, situation);
            if (round == 0 && trial->project.modules == trials->project.modules &&
                trial->project.edits == trials->project.edits &&
                strcmp(output_of(bench, trial), output_of(bench, trials)) != 0)
                die("the programs in %s and %s print different things", trials->project.folder,
                    trial->project.folder);
        }
}

void bench_builds(const Bench *bench)
{
    static const double targets[SITUATIONS] = {25, 5, 8};
    Trial trials[] = {new_trial(bench, &toil, MODULES), new_trial(bench, &go_debug, MODULES),
                      new_trial(bench, &dune, MODULES)};
    for (int i = 0; i < SITUATIONS; i++)
        measure(bench, trials, COUNT_OF(trials), i);

    table_start("Builds in the default mode",
                COMMAND("Build", "Toil", "Go, `-N -l`", "dune", "Times faster than dune",
                        "Times faster than Go", "Target"));
    for (int i = 0; i < SITUATIONS; i++) {
        table_cell("%s", situations[i]);
        for (size_t j = 0; j < COUNT_OF(trials); j++)
            table_time(&trials[j].scores[i]);
        table_cell("%.0f", trials[2].scores[i].wall / trials[0].scores[i].wall);
        table_at_least(trials[1].scores[i].wall / trials[0].scores[i].wall, targets[i]);
        table_end_row();
    }
    printf("\n%d modules: %zu lines of Toil, %zu of Go, %zu of OCaml.\n", MODULES, trials[0].lines,
           trials[1].lines, trials[2].lines);
}

static unsigned count_native_objects(const Bench *bench, const Trial *trial)
{
    Strings names = {0};
    folder_list(bench->arena, path_join(bench->arena, trial->project.folder, "build/native"),
                &names);
    unsigned count = 0;
    EACH (name, names)
        count += ends_with(*name, ".o");
    return count;
}

void bench_release(const Bench *bench)
{
    Trial trials[] = {new_trial(bench, &toil_release, MODULES), new_trial(bench, &go, MODULES)};
    measure(bench, trials, COUNT_OF(trials), CLEAN);
    unsigned chunks = count_native_objects(bench, trials);
    for (size_t i = 0; i < COUNT_OF(trials); i++)
        run_once(bench, &trials[i], EDITED);

    table_start("Optimised builds", COMMAND("Build", "`--release`", "Go", "Ratio", "Target"));
    for (int i = CLEAN; i <= EDITED; i++) {
        double ratio = trials[0].scores[i].wall / trials[1].scores[i].wall;
        table_cell("%s", situations[i]);
        table_time(&trials[0].scores[i]);
        table_time(&trials[1].scores[i]);
        if (i == CLEAN)
            table_at_most(ratio, 1.5);
        else
            table_cell("%.2f |", ratio);
        table_end_row();
    }
    printf("\nThe edit recompiled %u of %u chunks. The clean build's largest process took %.0f "
           "MB.\n",
           count_native_objects(bench, trials) - chunks, chunks, trials[0].scores[CLEAN].megabytes);
}

void bench_scale(const Bench *bench)
{
    Trial trials[] = {new_trial(bench, &toil, MODULES), new_trial(bench, &toil, MANY_MODULES)};
    for (int i = 0; i < SITUATIONS; i++)
        measure(bench, trials, COUNT_OF(trials), i);

    const Score *few = trials[0].scores, *many = trials[1].scores;
    table_start("Ten times the modules", COMMAND("", "400", "4,000", "Ratio", "Target"));
    for (int i = 0; i < SITUATIONS; i++) {
        table_cell("%s", situations[i]);
        table_time(&few[i]);
        table_time(&many[i]);
        table_at_most(many[i].wall / few[i].wall, 12);
        table_end_row();
    }
    table_cell("largest process, MB");
    table_cell("%.0f (%s 200)", few->megabytes, few->megabytes < 200 ? "under" : "**over**");
    table_cell("%.0f", many->megabytes);
    table_at_most(many->megabytes / few->megabytes, 12);
    table_end_row();
}
