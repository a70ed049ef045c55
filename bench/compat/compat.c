/* Times `toil compat` on packages of growing size, from their sources, and `toild --check` on
 * growing numbers of objects. Each time is the least of several runs of the whole command. */
#include "lib/base/file.h"
#include "lib/base/process.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>

enum { RUNS = 5, ITEMS_PER_GROUP = 5, ITEMS_PER_MODULE = 20, FAN_OUT = 3 };

typedef enum { EDIT_NOTHING, EDIT_SHARED_TYPE, EDIT_EVERYTHING, EDIT_COUNT } Edit;

typedef struct {
    Arena *arena;
    const char *folder, *tools;
} Bench;

static _Noreturn void give_up(const char *what)
{
    fprintf(stderr, "the benchmark failed: %s\n", what);
    exit(1);
}

static void save(const Bench *bench, const char *name, Buffer *text)
{
    const char *path = path_join(bench->arena, bench->folder, name);
    if (!folder_make(path_folder(bench->arena, path)) ||
        !file_write_in_place(path, buffer_bytes(text)))
        give_up(path);
    buffer_free(text);
}

static double elapsed_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static double children_ms(void)
{
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    return (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) * 1e3 +
           (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e3;
}

static void run(const Bench *bench, Strings arguments, const char *last_line)
{
    Buffer output = {0};
    Process process = {arguments, .folder = bench->folder, .output = &output, .errors = &output};
    if (process_run(&process) != 0 || !ends_with(buffer_text(&output), last_line))
        give_up(buffer_text(&output));
    buffer_free(&output);
}

static void time_command(const Bench *bench, Strings arguments, const char *last_line)
{
    double least_wall = 0, least_processor = 0;
    for (int i = 0; i < RUNS; i++) {
        double wall = elapsed_ms(), processor = children_ms();
        run(bench, arguments, last_line);
        wall = elapsed_ms() - wall;
        processor = children_ms() - processor;
        least_wall = !i || wall < least_wall ? wall : least_wall;
        least_processor = !i || processor < least_processor ? processor : least_processor;
    }
    printf("%8.1f ms %8.1f ms of processor\n", least_wall, least_processor);
}

static Strings command(const Bench *bench, const char *tool, const char *first)
{
    Strings arguments = {0};
    PUSH(bench->arena, &arguments, path_join(bench->arena, bench->tools, tool));
    PUSH(bench->arena, &arguments, first);
    return arguments;
}

/* Comparing */

/* Each group's types name the last group's, so every item reaches all that come before it. */
static void put_group(Buffer *text, unsigned group, Edit edit)
{
    bool is_edited = edit == EDIT_EVERYTHING;
    buffer_printf(text, "type Record%u = ObjectType id: func(): Integer; at: func(): Point end;\n",
                  group);
    buffer_printf(text,
                  "  Table%u <# ObjectType add: proc(Record%u); merge: proc(MyType); "
                  "before: func(): Table%u%s end;\n",
                  group, group, group ? group - 1 : 0, is_edited ? "; clear: proc()" : "");
    buffer_printf(text, "function new%u(origin: %sPoint): Table%u;\n", group, is_edited ? "#" : "",
                  group);
    buffer_printf(text, "function find%u(table: %sTable%u; id: Integer): Record%u;\n", group,
                  is_edited ? "#" : "", group, group);
    buffer_printf(text, "procedure sort%u(T <# %s; items: Array(T));\n", group,
                  is_edited ? "Object" : "Point");
}

static void save_package(const Bench *bench, const char *name, unsigned items, Edit edit)
{
    Buffer text = {0};
    buffer_put(&text, "{\"name\": \"big\", \"version\": \"1.0.0\"}\n");
    save(bench, arena_printf(bench->arena, "%s/toil.json", name), &text);
    text = (Buffer){0};
    buffer_printf(&text, "interface Big;\ntype Point = ObjectType x, y%s: func(): Real end;\n",
                  edit == EDIT_SHARED_TYPE ? ", z" : "");
    for (unsigned group = 0; group < items / ITEMS_PER_GROUP; group++)
        put_group(&text, group, edit);
    buffer_put(&text, "end\n");
    save(bench, arena_printf(bench->arena, "%s/interfaces/Big.toili", name), &text);
}

static void time_comparison(const Bench *bench, unsigned items)
{
    static const char *const titles[] = {"no change", "a type that most items use",
                                         "four items in five"};
    static const char *const verdicts[] = {"patch\n", "major\n", "minor\n"};
    save_package(bench, "old", items, EDIT_NOTHING);
    Strings arguments = command(bench, "toil", "compat");
    PUSH(bench->arena, &arguments, "old");
    PUSH(bench->arena, &arguments, "new");
    for (int edit = 0; edit < EDIT_COUNT; edit++) {
        save_package(bench, "new", items, (Edit)edit);
        printf("toil compat, %6u items, %-28s", items, titles[edit]);
        time_command(bench, arguments, verdicts[edit]);
    }
}

/* Checking a link */

static void save_module(const Bench *bench, unsigned number)
{
    Buffer interface = {0}, module = {0};
    buffer_printf(&interface, "interface M%u;\n", number);
    buffer_printf(&module, "module implements M%u;\n", number);
    for (unsigned i = 1; i <= FAN_OUT && i <= number; i++)
        buffer_printf(&module, "import M%u;\n", number - i);
    for (unsigned item = 0; item < ITEMS_PER_MODULE; item++) {
        buffer_printf(&interface, "function f%u(n: Integer): Integer;\n", item);
        buffer_printf(&module, "function f%u(n: Integer): Integer = n * %u", item, number);
        if (item % FAN_OUT < number)
            buffer_printf(&module, " + M%u::f%u(n - 1)", number - 1 - item % FAN_OUT, item);
        buffer_put(&module, ";\n");
    }
    buffer_put(&interface, "end\n");
    buffer_put(&module, "end\n");
    save(bench, arena_printf(bench->arena, "M%u.toili", number), &interface);
    save(bench, arena_printf(bench->arena, "M%u.toil", number), &module);
}

static void time_link_check(const Bench *bench, unsigned modules)
{
    Strings compile = command(bench, "toilc", "-d."), check = command(bench, "toild", "--check");
    for (unsigned number = 0; number < modules; number++) {
        save_module(bench, number);
        PUSH(bench->arena, &compile, arena_printf(bench->arena, "M%u.toili", number));
        PUSH(bench->arena, &compile, arena_printf(bench->arena, "M%u.toil", number));
        PUSH(bench->arena, &check, arena_printf(bench->arena, "M%u.tobj", number));
    }
    run(bench, compile, "");
    printf("toild --check, %4u modules%-28s", modules, "");
    time_command(bench, check, "");
}

int main(void)
{
    Arena arena = {0};
    Bench bench = {&arena, .tools = path_join(&arena, support_folder(&arena), "../../bin")};
    if (!folder_make_temporary(&arena, NULL, &bench.folder))
        give_up("there is no temporary folder");
    for (unsigned items = 2500; items <= 40000; items *= 4)
        time_comparison(&bench, items);
    time_link_check(&bench, 400);
    time_link_check(&bench, 4000);
    remove_tree(bench.folder);
    arena_free(&arena);
    return 0;
}
