/* The speed of compiled programs: those of bench/programs, each beside its twins. */
#include "bench/harness/harness.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { RELEASE, DEFAULT, GO, CPP, JAVA, OCAML, CONTENDERS };
enum { RUNS = 5 };
#define SECONDS_EACH 1.5

static const struct {
    const char *name, *source;
    const char *const *build;
    const char *const *start;
} contenders[CONTENDERS] = {
    [RELEASE] = {"--release", "Main.toil", COMMAND("toil", "build", "--release"),
                 COMMAND("build/release/Main")},
    [DEFAULT] = {"default mode", "Main.toil", COMMAND("toil", "build"), COMMAND("build/dev/Main")},
    [GO] = {"Go", "main.go", COMMAND("go", "build", "-o", "in-go", "main.go"), COMMAND("./in-go")},
    [CPP] = {"C++", "main.cpp", COMMAND("g++", "-std=c++17", "-O2", "-o", "in-cpp", "main.cpp"),
             COMMAND("./in-cpp")},
    [JAVA] = {"Java", "Main.java", COMMAND("javac", "Main.java"),
              COMMAND("java", "-cp", ".", "Main")},
    [OCAML] = {"OCaml", "main.ml", COMMAND("ocamlopt", "-o", "in-ocaml", "main.ml"),
               COMMAND("./in-ocaml")},
};

typedef struct {
    const char *name;
    Score scores[CONTENDERS];
} Program;

typedef VECTOR(Program) Programs;

static const char *place_in_package(const char *file)
{
    if (ends_with(file, ".toili"))
        return "interfaces";
    if (ends_with(file, ".toil"))
        return strcmp(file, "Main.toil") == 0 ? "programs" : "modules";
    return ".";
}

/* Copies a program's files, laying the Toil out as a package, and returns their names. */
static Strings stage(const Bench *bench, const char *name, const char *folder)
{
    Arena *arena = bench->arena;
    const char *origin = arena_printf(arena, "%s/programs/%s", bench->sources, name);
    Strings files = {0};
    folder_list(arena, origin, &files);
    Arena scratch = {0};
    EACH (file, files)
        write_text(&scratch, folder, path_join(&scratch, place_in_package(*file), *file),
                   read_text(&scratch, path_join(&scratch, origin, *file)));
    write_text(&scratch, folder, "toil.json", "{\"name\": \"measured\", \"version\": \"1.0.0\"}");
    arena_free(&scratch);
    return files;
}

static Program measure(const Bench *bench, const char *name)
{
    fprintf(stderr, "Measuring %s\n", name);
    const char *folder = path_join(bench->arena, bench->work, name);
    Strings files = stage(bench, name, folder);
    for (int i = 0; i < CONTENDERS; i++)
        if (i <= CPP || strings_contain(files, contenders[i].source))
            run(bench, folder, contenders[i].build, NULL);

    Program program = {.name = name};
    const char *expected = NULL;
    for (int round = 0; round < RUNS; round++)
        for (int i = 0; i < CONTENDERS; i++) {
            if (!strings_contain(files, contenders[i].source) ||
                !wants_run(&program.scores[i], RUNS, SECONDS_EACH))
                continue;
            const char *output = run(bench, folder, contenders[i].start, &program.scores[i]);
            if (expected && strcmp(output, expected) != 0)
                die("%s printed\n%swith %s, but\n%swith %s", name, expected, contenders[0].name,
                    output, contenders[i].name);
            expected = output;
        }
    return program;
}

typedef double Ratio(const Score *scores);

static double against_go(const Score *scores)
{
    return scores[RELEASE].wall / scores[GO].wall;
}

static double against_cpp(const Score *scores)
{
    return scores[RELEASE].wall / scores[CPP].wall;
}

static double memory_against_go(const Score *scores)
{
    return scores[RELEASE].megabytes / scores[GO].megabytes;
}

static double default_against_release(const Score *scores)
{
    return scores[DEFAULT].wall / scores[RELEASE].wall;
}

static const struct {
    const char *title;
    Ratio *of;
    double target;
} ratios[] = {{"`--release` against Go", against_go, 0.9},
              {"`--release` against C++", against_cpp, 1.5},
              {"peak memory against Go", memory_against_go, 2},
              {"default mode against `--release`", default_against_release, 5}};

static void print_summary(Programs programs)
{
    table_start("Programs: geometric means", COMMAND("", "Ratio", "Target"));
    for (size_t i = 0; i < COUNT_OF(ratios); i++) {
        double logarithms = 0;
        EACH (program, programs)
            logarithms += log(ratios[i].of(program->scores));
        table_cell("%s", ratios[i].title);
        table_at_most(exp(logarithms / programs.count), ratios[i].target);
        table_end_row();
    }
    const Program *worst = NULL;
    EACH (program, programs)
        if (!worst || against_go(program->scores) > against_go(worst->scores))
            worst = program;
    if (worst) {
        table_cell("the worst against Go, %s", worst->name);
        table_at_most(against_go(worst->scores), 1.5);
        table_end_row();
    }
}

static void print_details(Programs programs)
{
    table_start("Programs: ratios", COMMAND("Program", ratios[0].title, ratios[1].title,
                                            ratios[2].title, ratios[3].title));
    EACH (program, programs) {
        table_cell("%s", program->name);
        for (size_t i = 0; i < COUNT_OF(ratios); i++)
            table_cell("%.2f", ratios[i].of(program->scores));
        table_end_row();
    }
    table_start("Programs: seconds, and peak memory",
                COMMAND("Program", "`--release`", "Default", "Go", "C++", "Java", "OCaml",
                        "MB, `--release`", "MB, Go"));
    EACH (program, programs) {
        table_cell("%s", program->name);
        for (int i = 0; i < CONTENDERS; i++)
            table_time(&program->scores[i]);
        table_cell("%.1f", program->scores[RELEASE].megabytes);
        table_cell("%.1f", program->scores[GO].megabytes);
        table_end_row();
    }
}

void bench_programs(const Bench *bench, Strings names)
{
    Programs programs = {0};
    EACH (name, names)
        PUSH(bench->arena, &programs, measure(bench, *name));
    print_summary(programs);
    print_details(programs);
}
