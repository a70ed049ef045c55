/* What the parts of the benchmark share. Tables go to standard output, progress to standard error,
 * and whatever fails ends the run. */
#ifndef TOIL_BENCH_HARNESS_H
#define TOIL_BENCH_HARNESS_H

#include "lib/base/file.h"

typedef struct {
    Arena *arena;
    const char *sources; /* the `bench` folder */
    const char *work;    /* an empty folder */
} Bench;

/* A command line, with the NULL that ends it. */
#define COMMAND(...) ((const char *const[]){__VA_ARGS__, NULL})

/* The costs of a command and all that it started. A zeroed Score has no runs yet. */
typedef struct {
    double wall, cpu; /* in seconds, of the run with the least wall time */
    double megabytes; /* the resident peak of the largest process, in that run */
    unsigned runs;
    double spent;
} Score;

/* measure.c */
_Noreturn void die(const char *format, ...) PRINTF_LIKE(1, 2);
const char *read_text(Arena *arena, const char *path);
/* Makes the folders that it needs, and leaves alone a file that already holds the text. */
void write_text(Arena *arena, const char *folder, const char *name, const char *text);
/* Runs a command in a folder, adds the run to the score if there is one, and returns what it wrote
 * to both streams. */
const char *run(const Bench *bench, const char *folder, const char *const *command, Score *score);
/* The same, but returns NULL if the command is still running after that long. */
const char *run_within(const Bench *bench, unsigned seconds, const char *folder,
                       const char *const *command, Score *score);
/* Whether a command has had fewer than `runs` runs, and less than `seconds` in all. */
bool wants_run(const Score *score, unsigned runs, double seconds);

/* table.c: Markdown */
void table_start(const char *title, const char *const *headings);
void table_cell(const char *format, ...) PRINTF_LIKE(1, 2);
/* Wall time, with CPU time in brackets; empty if it never ran. */
void table_time(const Score *score);
/* A cell with the ratio, and one with its target and whether that is met. */
void table_at_most(double ratio, double target);
void table_at_least(double ratio, double target);
void table_end_row(void);

/* programs.c */
void bench_programs(const Bench *bench, Strings names);

/* builds.c */
void bench_builds(const Bench *bench);
void bench_release(const Bench *bench);
void bench_scale(const Bench *bench);

/* limits.c */
void bench_limits(const Bench *bench);

#endif
