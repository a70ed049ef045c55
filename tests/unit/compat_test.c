/* The cases in tests/compat/verdicts.txt: verdicts, reports and witnesses. */
#include "lib/base/file.h"
#include "lib/base/process.h"
#include "lib/compat/report.h"
#include "pkg/compat/witness.h"
#include "tests/support/workbench.h"
#include "tests/unit/unit.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    Arena *arena;
    const char *title;
    Strings bodies[2]; /* the lines of the old one and of the new */
    Strings expectations;
    Workbench sides[2];
} Case;

static bool expect(const Case *test, bool condition, const char *what, const char *details)
{
    CU_ASSERT(condition);
    if (!condition)
        fprintf(stderr, "%s\nexpected %s\n%s\n", test->title, what, details);
    return condition;
}

static bool compile_side(Case *test, int side)
{
    Buffer text = {0};
    buffer_put(&text, "interface Lib;\n");
    EACH (line, test->bodies[side])
        buffer_printf(&text, "%s\n", *line);
    buffer_put(&text, "end\n");
    test->sides[side].arena = test->arena;
    Bytes signature = workbench_compile(&test->sides[side], "Lib.toili", buffer_text(&text));
    buffer_free(&text);
    return expect(test, signature.data != NULL, "an interface that compiles",
                  test->sides[side].errors);
}

static void check_witness(Case *test, const Change *change, const char *report)
{
    const char *path = change->witness.path;
    Bytes text = {0};
    if (starts_with(test->title, "unwitnessed"))
        expect(test, !path && change->witness.absence, "a reason for having no witness", report);
    else if (expect(test, path && file_read(test->arena, path, &text), "a witness", report))
        expect(test,
               workbench_compile(&test->sides[0], path, text.data).data &&
                   !workbench_compile(&test->sides[1], path, text.data).data,
               "a witness that only the old side compiles", text.data);
}

static void run_case(Case *test, const char *folder)
{
    if (!compile_side(test, 0) || !compile_side(test, 1))
        return;
    Surface old = workbench_surface(&test->sides[0], "Lib"),
            new = workbench_surface(&test->sides[1], "Lib");
    Diagnostics diagnostics = {.arena = test->arena};
    Comparison comparison;
    bool succeeded = compare_releases(test->arena, &old, &new, &comparison, &diagnostics) &&
                     write_witnesses(&comparison, REACH_EXPORTS, folder, &diagnostics);
    if (!expect(test, succeeded, "a verdict", rendered(&diagnostics)))
        return;

    Buffer text = {0};
    comparison_render(&comparison, REPORT_FULL, VERDICT_PATCH, 0, &text);
    const char *report = buffer_finish(&text, test->arena).data;
    const char *title = starts_with(test->title, "unwitnessed") ? "major" : test->title;
    expect(test, starts_with(title, verdict_name(comparison.verdict)), "another verdict", report);
    EACH (line, test->expectations)
        expect(test, (strstr(report, *line + 2) != NULL) == (**line == '>'), *line, report);
    EACH (change, comparison.changes)
        if ((*change)->verdict == VERDICT_MAJOR)
            check_witness(test, *change, report);
}

static void every_case_has_its_verdict(void)
{
    Arena arena = {0};
    Bytes contents;
    const char *folder;
    CU_ASSERT_FATAL(file_read(&arena, "tests/compat/verdicts.txt", &contents));
    CU_ASSERT_FATAL(folder_make_temporary(&arena, NULL, &folder));

    VECTOR(Case) cases = {0};
    int side = 0;
    char *rest = arena_string(&arena, contents.data);
    for (const char *line; (line = strsep(&rest, "\n"));) {
        Case *test = cases.count ? &cases.items[cases.count - 1] : NULL;
        if (starts_with(line, "== ")) {
            PUSH(&arena, &cases, (Case){.arena = &arena, .title = line + 3});
            side = 0;
        } else if (strcmp(line, "--") == 0) {
            side = 1;
        } else if (test && line[0] && line[0] != '#') {
            Strings *lines = strchr(">!", line[0]) ? &test->expectations : &test->bodies[side];
            PUSH(&arena, lines, line);
        }
    }
    CU_ASSERT(cases.count > 0);
    EACH (test, cases)
        run_case(test, folder);
    remove_tree(folder);
    arena_free(&arena);
}

/* Each type names the next, so the first can be compared only after all the others. */
static Surface chain_ending_in(Workbench *bench, const char *last)
{
    Buffer text = {0};
    buffer_put(&text, "interface Lib; const first: T0; type\n");
    for (int i = 0; i < COMPARISON_DEPTH_LIMIT; i++)
        buffer_printf(&text, "T%d = ObjectType next: func(): T%d end;\n", i, i + 1);
    buffer_printf(&text, "T%d = %s; end", COMPARISON_DEPTH_LIMIT, last);
    CU_ASSERT_PTR_NOT_NULL(workbench_compile(bench, "Lib.toili", buffer_text(&text)).data);
    buffer_free(&text);
    return workbench_surface(bench, "Lib");
}

static void a_change_at_the_end_of_a_long_chain_is_told_once(void)
{
    process_grow_stack();
    Arena arena = {0};
    Surface old = chain_ending_in(&(Workbench){.arena = &arena}, "Integer");
    Surface new = chain_ending_in(&(Workbench){.arena = &arena}, "Real");
    Comparison comparison;
    CU_ASSERT_FATAL(
        compare_releases(&arena, &old, &new, &comparison, &(Diagnostics){.arena = &arena}));
    CU_ASSERT(comparison.verdict == VERDICT_MAJOR && comparison.changes.count == 1);
    CU_ASSERT(comparison.changes.items[0]->affected.count == COMPARISON_DEPTH_LIMIT + 1);
    arena_free(&arena);
}

UNIT_TESTS(TEST(every_case_has_its_verdict),
           TEST(a_change_at_the_end_of_a_long_chain_is_told_once));
