/* The `soak` command: tries many random programs and their mutants, and counts what happened. */
#include "lib/base/file.h"
#include "lib/base/process.h"
#include "lib/base/workers.h"
#include "tests/random/trial.h"

#include <errno.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char usage[] =
    "usage: soak [OPTION]...\n"
    "Builds random programs in every way and compares the runs, then tries mutants of each.\n"
    "  --seed N       start at this seed (1)\n"
    "  --count N      try this many programs (100)\n"
    "  --mutants N    and this many mutants of each (12)\n"
    "  --cc-every N   use the C compiler only for seeds that N divides, or for none if it is 0 "
    "(1)\n"
    "  --jobs N       try N programs at a time (one for each processor)\n"
    "  --folder DIR   work here, and keep here what fails (soak-failures)\n"
    "  --tools DIR    test the toilc and toild in this folder\n"
    "  --reduce       shrink each program that fails, into `reduced` in its folder\n"
    "  --write        only write the programs\n";

typedef struct {
    uint32_t seed, count, mutants, cc_every, jobs;
    const char *folder, *tools;
    bool reduces, only_writes;
} Options;

typedef struct {
    uint64_t programs, with_cc, stopped, lines, fates[FATE_COUNT];
} Tally;

/* Each attempt has an arena of its own, since there are thousands. */
static bool fails_alike(void *context, Program program)
{
    const Trial *failed = context;
    Arena arena = {0};
    Trial trial = *failed;
    trial.arena = &arena;
    trial.only = failed->step;
    bool is_alike = try_program(&trial, program) == PROGRAM_FAILED && trial.step == failed->step &&
                    strncmp(trial.evidence, failed->evidence, strcspn(trial.evidence, "\n")) == 0;
    arena_free(&arena);
    return is_alike;
}

static void keep_reduced(Trial trial, Program program)
{
    trial.folder = path_join(trial.arena, trial.folder, "reduced");
    fails_alike(&trial, reduce(trial.arena, program, fails_alike, &trial));
}

static void try_seed(const Options *options, Trial *trial, uint64_t seed, Tally *tally)
{
    Program program = generate_program(trial->arena, seed, (Lie){0});
    EACH (file, program.files)
        for (const char *at = file->text; (at = strchr(at, '\n')); at++)
            tally->lines++;
    tally->programs = 1;
    tally->with_cc = trial->uses_cc;
    tally->stopped = try_program(trial, program) == PROGRAM_STOPPED;
    if (trial->step && options->reduces)
        keep_reduced(*trial, program);
    for (uint32_t i = 0; i < options->mutants && !trial->step; i++)
        tally->fates[try_mutant(trial, mutate(trial->arena, program, seed, i))]++;
}

static bool do_task(Workers *workers, void *context, uint32_t index, Buffer *output)
{
    (void)workers;
    const Options *options = context;
    uint64_t seed = (uint64_t)options->seed + index;
    Arena arena = {0};
    Trial trial = {.arena = &arena,
                   .tools = options->tools,
                   .folder = arena_printf(&arena, "%s/%lu", options->folder, seed),
                   .uses_cc = options->cc_every && seed % options->cc_every == 0};
    remove_tree(trial.folder);
    bool succeeded;
    if (options->only_writes) {
        succeeded = write_program(&arena, trial.folder, generate_program(&arena, seed, (Lie){0}));
    } else {
        Tally tally = {0};
        try_seed(options, &trial, seed, &tally);
        buffer_append(output, &tally, sizeof tally);
        succeeded = !trial.step && remove_tree(trial.folder);
    }
    if (trial.step)
        printf("seed %lu failed in %s, and is kept in %s: %s\n", seed, trial.step, trial.folder,
               trial.evidence);
    else if (!succeeded)
        printf("seed %lu: cannot write in %s: %s\n", seed, trial.folder, strerror(errno));
    else if ((index + 1) % 500 == 0)
        printf("%u of %u\n", index + 1, options->count);
    fflush(stdout);
    arena_free(&arena);
    return succeeded;
}

static void add_tally(Tally *total, Bytes bytes)
{
    Tally tally = {0};
    if (bytes.length == sizeof tally)
        memcpy(&tally, bytes.data, sizeof tally);
    total->programs += tally.programs;
    total->with_cc += tally.with_cc;
    total->stopped += tally.stopped;
    total->lines += tally.lines;
    for (size_t i = 0; i < FATE_COUNT; i++)
        total->fates[i] += tally.fates[i];
}

static int report(const Options *options, const TaskResult *results)
{
    Tally total = {0};
    uint32_t failures = 0;
    for (uint32_t i = 0; i < options->count; i++) {
        add_tally(&total, results[i].output);
        failures += !results[i].succeeded;
        if (results[i].crashed)
            printf("seed %lu crashed the generator\n", (uint64_t)options->seed + i);
    }
    if (options->only_writes)
        return failures > 0;
    printf("programs: %lu, of %lu lines; %lu also built by the C compiler; %lu ended in a "
           "run-time error\n",
           total.programs, total.lines, total.with_cc, total.stopped);
    printf("mutants: %lu refused by the compiler, %lu by the linker; %lu ran soundly, and %lu more "
           "until stopped\n",
           total.fates[MUTANT_REFUSED_BY_COMPILER], total.fates[MUTANT_REFUSED_BY_LINKER],
           total.fates[MUTANT_RAN], total.fates[MUTANT_RAN_ON]);
    printf("%u failed\n", failures);
    return failures > 0;
}

static bool read_number(const char *text, uint32_t *number)
{
    char *end;
    unsigned long value = strtoul(text, &end, 10);
    *number = (uint32_t)value;
    return *text && !*end && value <= UINT32_MAX;
}

static bool read_options(int count, char **arguments, Options *options)
{
    static const struct option known[] = {
        {"seed", required_argument, NULL, 0},    {"count", required_argument, NULL, 1},
        {"mutants", required_argument, NULL, 2}, {"cc-every", required_argument, NULL, 3},
        {"jobs", required_argument, NULL, 4},    {"folder", required_argument, NULL, 'f'},
        {"tools", required_argument, NULL, 't'}, {"reduce", no_argument, NULL, 'r'},
        {"write", no_argument, NULL, 'w'},       {0}};
    uint32_t *numbers[] = {&options->seed, &options->count, &options->mutants, &options->cc_every,
                           &options->jobs};
    for (int option; (option = getopt_long(count, arguments, "", known, NULL)) != -1;) {
        if (option == 'f')
            options->folder = optarg;
        else if (option == 't')
            options->tools = optarg;
        else if (option == 'r')
            options->reduces = true;
        else if (option == 'w')
            options->only_writes = true;
        else if (option >= (int)COUNT_OF(numbers) || !read_number(optarg, numbers[option]))
            return false;
    }
    return optind == count;
}

int main(int count, char **arguments)
{
    Options options = {
        .seed = 1, .count = 100, .mutants = 12, .cc_every = 1, .folder = "soak-failures"};
    if (!read_options(count, arguments, &options)) {
        fputs(usage, stderr);
        return 2;
    }
    Arena arena = {0};
    options.tools = path_absolute(
        &arena,
        options.tools ? options.tools : path_join(&arena, support_folder(&arena), "../../bin"));
    int status =
        report(&options, workers_run(&arena, options.count, options.jobs, do_task, &options));
    rmdir(options.folder);
    arena_free(&arena);
    return status;
}
