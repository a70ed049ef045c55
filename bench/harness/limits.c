/* Builds of single programs that are very large in one way, each at two sizes. */
#include "bench/harness/harness.h"

#include <stdio.h>
#include <stdlib.h>

enum { GROWTH = 4, RUNS = 3, SECONDS_EACH = 1, DEADLINE = 30 };

/* Each writes the declarations and statements of a program that prints `size`. */
typedef void Shape(Buffer *out, unsigned size);

static void many_lines(Buffer *out, unsigned size)
{
    enum { LINES_EACH = 10 };
    for (unsigned i = 0; i < size / LINES_EACH; i++)
        buffer_printf(out,
                      "function step%u(n: Integer): Integer\n"
                      "begin\n"
                      "  var left = n;\n"
                      "  while left > %u do\n"
                      "    left := left / 2;\n"
                      "  end;\n"
                      "  return if left < 0 then left else n + %d end;\n"
                      "end;\n\n",
                      i, i + 1, LINES_EACH);
    buffer_put(out, "begin\nvar total = 0;\n");
    for (unsigned i = 0; i < size / LINES_EACH; i++)
        buffer_printf(out, "total := step%u(total);\n", i);
    buffer_put(out, "println(total);\n");
}

static void many_methods(Buffer *out, unsigned size)
{
    buffer_put(out, "type Wide = ObjectType\n");
    for (unsigned i = 0; i < size; i++)
        buffer_printf(out, "  m%u: func(MyType): Integer;\n", i);
    buffer_put(out, "end;\nclass Maker\nvar count: Integer;\nmethods\n");
    for (unsigned i = 0; i < size; i++)
        buffer_printf(out,
                      "  function m%u(other: MyType): Integer\n"
                      "  begin count := count + 1; return count; end;\n",
                      i);
    buffer_put(out, "end;\nbegin\nconst wide: Wide = new Maker;\n");
    for (unsigned i = 1; i < size; i++)
        buffer_printf(out, "wide.m%u(wide);\n", i);
    buffer_put(out, "println(wide.m0(wide));\n");
}

/* Two rings of types, which the assignment compares all the way round. */
static void recursive_types(Buffer *out, unsigned size)
{
    buffer_put(out, "type\n");
    for (unsigned i = 0; i < size; i++) {
        unsigned next = (i + 1) % size, far = (i * 7 + 3) % size;
        buffer_printf(out,
                      "  A%u = ObjectType next: func(): A%u; far: func(): A%u; a%u: proc(); "
                      "extra: proc(); end;\n"
                      "  B%u = ObjectType next: func(): B%u; far: func(): B%u; a%u: proc(); end;\n",
                      i, next, far, i, i, next, far, i);
    }
    buffer_printf(out, "var a: A0;\nbegin\nconst b: B0 = a;\nif b = nil then println(%u); end;\n",
                  size);
}

static void subclass_chain(Buffer *out, unsigned size)
{
    buffer_put(out, "class C0 methods function depth(): Integer = 0; end;\n");
    for (unsigned i = 1; i <= size; i++)
        buffer_printf(out,
                      "class C%u inherit C%u modifying depth;\n"
                      "  var v%u: Integer = 1;\n"
                      "  methods\n"
                      "    function m%u(): Integer = v%u;\n"
                      "    function depth(): Integer = super.depth() + m%u();\n"
                      "end;\n",
                      i, i - 1, i, i, i, i);
    buffer_printf(out, "begin\nprintln((new C%u).depth());\n", size);
}

/* Each class has a type that includes the one before, and is compared with both. */
static void typed_chain(Buffer *out, unsigned size)
{
    buffer_put(out, "type T0 = ObjectType end;\nclass C0 end;\n");
    for (unsigned i = 1; i <= size; i++)
        buffer_printf(out,
                      "type T%u = ObjectType include T%u; m%u: func(): Integer; end;\n"
                      "class C%u inherit C%u methods function m%u(): Integer = %u; end;\n"
                      "function make%u(): T%u = new C%u;\n"
                      "function narrow%u(wide: T%u): T%u = wide;\n",
                      i, i - 1, i, i, i - 1, i, i, i, i, i, i, i, i - 1);
    buffer_printf(out, "begin\nprintln(make%u().m%u());\n", size, size);
}

static void generic_chain(Buffer *out, unsigned size)
{
    buffer_put(out, "class C0(T: type) end;\n");
    for (unsigned i = 1; i <= size; i++)
        buffer_printf(out,
                      "class C%u(T: type) inherit C%u(T) methods function m%u(x: T): T = x; end;\n",
                      i, i - 1, i);
    buffer_printf(out, "begin\nprintln((new C%u(Integer)).m1(%u));\n", size, size);
}

static void many_arms(Buffer *out, unsigned size)
{
    buffer_put(out, "function pick(n: Integer): Integer\nbegin\nif n = 0 then return 0;\n");
    for (unsigned i = 1; i < size; i++)
        buffer_printf(out, "elsif n = %u then return n mod %u;\n", i, i % 7 + 2);
    buffer_printf(out,
                  "end;\nreturn 1;\nend;\nbegin\nvar total = 0;\n"
                  "for i := 1 to %u do if pick(i) >= 0 then total := total + 1; end; end;\n"
                  "println(total);\n",
                  size);
}

/* Written out, the last type of each family would have 3 to the power of `size` members. */
static void exponential_types(Buffer *out, unsigned size)
{
    buffer_put(out, "type\n  A0(T) = ObjectType get, more: func(): T; end;\n"
                    "  B0(T) = ObjectType get: func(): T; end;\n");
    for (unsigned i = 1; i <= size; i++)
        for (const char *family = "AB"; *family; family++)
            buffer_printf(out,
                          "  %c%u(T) = ObjectType left, right: func(): %c%u(T); "
                          "each: proc(proc(%c%u(T))); end;\n",
                          *family, i, *family, i - 1, *family, i - 1);
    buffer_printf(out,
                  "var a: A%u(Integer);\nbegin\nconst b: B%u(Integer) = a;\n"
                  "if b = nil then println(%u); end;\n",
                  size, size, size);
}

static const struct {
    const char *title;
    Shape *write;
    unsigned size;
} shapes[] = {
    {"lines in one file", many_lines, 100000},
    {"methods in one type", many_methods, 5000},
    {"mutually recursive types, twice over", recursive_types, 1000},
    {"subclasses in a chain", subclass_chain, 1000},
    {"subclasses in a chain", subclass_chain, 4000},
    {"subclasses, each with a type that includes the last", typed_chain, 1000},
    {"generic subclasses in a chain", generic_chain, 1000},
    {"`elsif` arms", many_arms, 10000},
    {"levels of a type that triples at each", exponential_types, 200},
};

/* The score has no runs if the build passed the deadline. */
static Score measure(const Bench *bench, Shape *write, unsigned size, bool release)
{
    Arena *arena = bench->arena;
    const char *folder = path_join(arena, bench->work, "limits");
    Arena scratch = {0};
    Buffer text = {0};
    buffer_put(&text, "program Main;\n");
    write(&text, size);
    buffer_put(&text, "end\n");
    write_text(&scratch, folder, "programs/Main.toil", buffer_text(&text));
    write_text(&scratch, folder, "toil.json", "{\"name\": \"large\", \"version\": \"1.0.0\"}");
    buffer_free(&text);
    arena_free(&scratch);

    Score score = {0};
    while (wants_run(&score, RUNS, SECONDS_EACH)) {
        remove_tree(path_join(arena, folder, "build"));
        if (!run_within(bench, DEADLINE, folder,
                        COMMAND("toil", "build", release ? "--release" : NULL), &score))
            return score;
    }
    const char *output =
        run(bench, folder, COMMAND(release ? "build/release/Main" : "build/dev/Main"), NULL);
    if (strtoul(output, NULL, 10) != size)
        die("the program in %s printed %s, not %u", folder, output, size);
    return score;
}

void bench_limits(const Bench *bench)
{
    table_start("Large inputs", COMMAND("Input", "Mode", "A quarter of the size", "Full size",
                                        "Ratio (4 is linear)", "MB"));
    for (size_t i = 0; i < COUNT_OF(shapes); i++)
        for (int release = 0; release <= 1; release++) {
            Score small = measure(bench, shapes[i].write, shapes[i].size / GROWTH, release);
            Score large =
                small.runs ? measure(bench, shapes[i].write, shapes[i].size, release) : small;
            table_cell("%u %s", shapes[i].size, shapes[i].title);
            table_cell("%s", release ? "`--release`" : "default");
            table_time(&small);
            if (large.runs) {
                table_time(&large);
                table_cell("%.1f", large.wall / small.wall);
                table_cell("%.0f", large.megabytes);
            } else {
                table_cell("**over %d** | |", DEADLINE);
            }
            table_end_row();
        }
}
