/* The benchmark's harness: measures Toil beside its peers, and prints tables in Markdown. */
#include "bench/harness/harness.h"
#include "bench/harness/project.h"
#include "lib/base/workers.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char usage[] =
    "usage, from the project's root, with the `toil` to be measured first in PATH:\n"
    "  harness PART...                            builds, release, scale, limits, programs,\n"
    "                                             or the name of one in bench/programs\n"
    "  harness generate LANGUAGE MODULES FOLDER   write the project in toil, go or ocaml\n";

typedef struct {
    const char *name;
    void (*measure)(const Bench *bench);
} Part;

static const Part parts[] = {{"builds", bench_builds},
                             {"release", bench_release},
                             {"scale", bench_scale},
                             {"limits", bench_limits}};

static const Part *find_part(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (strcmp(name, parts[i].name) == 0)
            return &parts[i];
    return NULL;
}

static void print_line(const char *text)
{
    printf("- %.*s\n", (int)strcspn(text, "\n"), text);
}

static void print_setting(const Bench *bench)
{
    const char *model = strstr(read_text(bench->arena, "/proc/cpuinfo"), "model name");
    model = model ? model + strcspn(model, ":") + 2 : "an unknown processor";
    double bytes = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    printf("\n### Hardware and tools\n\n- %u cores of %.*s, with %.0f GB of memory\n",
           processor_count(), (int)strcspn(model, "\n"), model, bytes / (1 << 30));
    print_line(run(bench, ".", COMMAND("toil", "--version"), NULL));
    print_line(run(bench, ".", COMMAND("g++", "--version"), NULL));
    print_line(run(bench, ".", COMMAND("go", "version"), NULL));
    print_line(run(bench, ".", COMMAND("java", "--version"), NULL));
    print_line(arena_printf(bench->arena, "OCaml %s",
                            run(bench, ".", COMMAND("ocamlopt", "-version"), NULL)));
    print_line(
        arena_printf(bench->arena, "dune %s", run(bench, ".", COMMAND("dune", "--version"), NULL)));
}

/* No cache outlives the run, or comes from before it. */
static void make_work_folder(Bench *bench)
{
    if (!folder_make_temporary(bench->arena, NULL, &bench->work))
        die("cannot make a temporary folder");
    setenv("GOCACHE", path_join(bench->arena, bench->work, "go-cache"), true);
    setenv("TOIL_HOME", path_join(bench->arena, bench->work, "toil-home"), true);
    setenv("DUNE_CACHE", "disabled", true);
    setenv("CCACHE_DISABLE", "1", true);
}

static int measure(Bench *bench, char **names, int count)
{
    Arena *arena = bench->arena;
    Strings programs = {0}, chosen = {0};
    folder_list(arena, path_join(arena, bench->sources, "programs"), &programs);
    for (int i = 0; i < count; i++) {
        if (!find_part(names[i]) && !strings_contain(programs, names[i]) &&
            strcmp(names[i], "programs") != 0) {
            fprintf(stderr, "error: there is no benchmark `%s`\n%s", names[i], usage);
            return 2;
        }
        EACH (program, programs)
            if (strcmp(names[i], "programs") == 0 || strcmp(names[i], *program) == 0)
                PUSH(arena, &chosen, *program);
    }
    make_work_folder(bench);
    print_setting(bench);
    for (int i = 0; i < count; i++) {
        const Part *part = find_part(names[i]);
        if (part)
            part->measure(bench);
    }
    if (chosen.count)
        bench_programs(bench, chosen);
    remove_tree(bench->work);
    return 0;
}

int main(int count, char **arguments)
{
    Arena arena = {0};
    Bench bench = {.arena = &arena, .sources = path_absolute(&arena, "bench")};
    int status = 0;
    if (count == 5 && strcmp(arguments[1], "generate") == 0) {
        Project project = {
            .template = arena_printf(&arena, "%s/project/%s.template", bench.sources, arguments[2]),
            .modules = (unsigned)strtoul(arguments[3], NULL, 10),
            .folder = arguments[4]};
        printf("%zu lines\n", project_write(&project));
    } else if (count > 1) {
        status = measure(&bench, arguments + 1, count - 1);
    } else {
        fputs(usage, stderr);
        status = 2;
    }
    arena_free(&arena);
    return status;
}
