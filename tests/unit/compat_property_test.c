/* The guarantee of `toil compat`, tried on random interfaces and random edits.
 * COMPAT_SEEDS sets how many interfaces, and COMPAT_FIRST_SEED where they start. */
#include "lib/base/file.h"
#include "lib/base/process.h"
#include "lib/format/dump.h"
#include "pkg/compat/witness.h"
#include "tests/support/inhabit.h"
#include "tests/support/sketch.h"
#include "tests/support/workbench.h"
#include "tests/unit/unit.h"
#include "toild/toild.h"

#include <stdio.h>
#include <stdlib.h>

enum { USUAL_SEEDS = 12, EDITS_PER_SEED = 10, TRIES_PER_SEED = 200, TIMEOUT_SECONDS = 60 };

typedef struct {
    Workbench bench;
    const Sketch *sketch;
    const char *text;
} Edition;

typedef struct {
    Arena *arena;
    const char *folder;
    uint64_t seed;
    Edition old, new;
    const char *client, *expected_output;
    unsigned *verdict_counts;
} Experiment;

static bool holds(const Experiment *experiment, bool condition, const char *claim,
                  const char *details)
{
    CU_ASSERT(condition);
    if (!condition)
        fprintf(stderr,
                "With COMPAT_FIRST_SEED=%llu it is not so that %s:\n%s\n-- old\n%s-- new\n%s",
                (unsigned long long)experiment->seed, claim, details, experiment->old.text,
                experiment->new.text ? experiment->new.text : "");
    return condition;
}

static bool compile_edition(Arena *arena, Edition *edition, const Sketch *sketch)
{
    *edition = (Edition){{.arena = arena}, sketch, sketch_text(arena, sketch)};
    if (!workbench_compile(&edition->bench, "Lib.toili", edition->text).data)
        return false;
    Diagnostics diagnostics = {.arena = arena};
    Catalog *catalog = workbench_catalog(&edition->bench, &diagnostics);
    return can_inhabit(catalog_store(catalog), workbench_load(catalog, "Lib"));
}

static const char *derive(Edition *edition, const char *(*author)(TypeStore *, const Signature *))
{
    Diagnostics diagnostics = {.arena = edition->bench.arena};
    Catalog *catalog = workbench_catalog(&edition->bench, &diagnostics);
    return author(catalog_store(catalog), workbench_load(catalog, "Lib"));
}

static bool compile_object(Experiment *experiment, Edition *edition, const char *name,
                           const char *text)
{
    Arena *arena = experiment->arena;
    Bytes object = workbench_compile(&edition->bench, arena_printf(arena, "%s.toil", name), text);
    return holds(experiment, object.data != NULL, "the generated unit compiles",
                 edition->bench.errors) &&
           file_write(arena_printf(arena, "%s/%s.tobj", experiment->folder, name), object);
}

/* Links the client's object, as it is, with a module for this edition. NULL if anything fails. */
static const char *run_with(Experiment *experiment, Edition *edition)
{
    Arena *arena = experiment->arena;
    if (!compile_object(experiment, edition, "Lib", derive(edition, module_for)))
        return NULL;
    LinkOptions options = {.finder = workbench_finder(&edition->bench),
                           .output = path_join(arena, experiment->folder, "client"),
                           .jobs = 1};
    PUSH(arena, &options.objects, path_join(arena, experiment->folder, "Client.tobj"));
    PUSH(arena, &options.objects, path_join(arena, experiment->folder, "Lib.tobj"));
    Diagnostics diagnostics = {.arena = arena};
    bool is_linked = toild_link(&options, &diagnostics);
    if (!holds(experiment, is_linked, "the old client links", rendered(&diagnostics)))
        return NULL;

    Buffer output = {0};
    Process process = {.output = &output, .errors = &output, .timeout_seconds = TIMEOUT_SECONDS};
    PUSH(arena, &process.arguments, options.output);
    int status = process_run(&process);
    const char *text = buffer_finish(&output, arena).data;
    return holds(experiment, status == 0, "the client runs to its end", text) ? text : NULL;
}

static bool compare(Experiment *experiment, const Workbench *new, Comparison *comparison)
{
    Diagnostics diagnostics = {.arena = experiment->arena};
    Surface before = workbench_surface(&experiment->old.bench, "Lib"),
            after = workbench_surface(new, "Lib");
    bool has_verdict =
        compare_releases(experiment->arena, &before, &after, comparison, &diagnostics);
    return holds(experiment, has_verdict, "there is a verdict", rendered(&diagnostics));
}

/* Equal fingerprints would pass at once, so this asks the rule itself about every item. */
static void check_against_itself(Experiment *experiment)
{
    Diagnostics diagnostics = {.arena = experiment->arena};
    Catalog *catalog = workbench_catalog(&experiment->old.bench, &diagnostics);
    const Signature *loaded = workbench_load(catalog, "Lib"), *detached;
    CU_ASSERT_FATAL(catalog_load_detached(catalog, catalog, loaded->id, &detached) ==
                    CATALOG_FOUND);
    EACH (item, detached->items) {
        ItemChange change = compare_items(catalog_store(catalog), *item,
                                          signature_item(loaded, (*item)->name), FOR_ANY_CLIENT);
        holds(experiment, change.kind == CHANGE_NONE, "an item equals its reloaded self",
              (*item)->name->text);
    }

    Buffer dump = {0};
    Workbench again = {.arena = experiment->arena};
    Comparison comparison;
    CU_ASSERT(dump_file(experiment->arena, "Lib.tsig",
                        experiment->old.bench.signatures.items[0].contents, &dump, &diagnostics));
    bool compiles = workbench_compile(&again, "Lib.toili", buffer_text(&dump)).data != NULL;
    if (holds(experiment, compiles, "its dump compiles", again.errors) &&
        compare(experiment, &again, &comparison))
        holds(experiment, comparison.verdict == VERDICT_PATCH, "its dump is a patch",
              buffer_text(&dump));
    buffer_free(&dump);
}

static void check_witnesses(Experiment *experiment, const Comparison *comparison)
{
    Diagnostics diagnostics = {.arena = experiment->arena};
    CU_ASSERT(write_witnesses(comparison, REACH_EXPORTS, experiment->folder, &diagnostics));
    CU_ASSERT(comparison->changes.items[0]->verdict == VERDICT_MAJOR);
    EACH (change, comparison->changes) {
        const char *path = (*change)->witness.path;
        Bytes text;
        if ((*change)->verdict != VERDICT_MAJOR ||
            !holds(experiment, path && file_read(experiment->arena, path, &text),
                   "a break has a witness", (*change)->item.name->text))
            continue;
        bool before = workbench_compile(&experiment->old.bench, path, text.data).data != NULL;
        bool after = workbench_compile(&experiment->new.bench, path, text.data).data != NULL;
        holds(experiment, before && !after, "the witness compiles before and fails after",
              text.data);
    }
}

static void check_edit(Experiment *experiment, const Comparison *comparison)
{
    experiment->verdict_counts[comparison->verdict]++;
    if (comparison->verdict == VERDICT_MAJOR) {
        check_witnesses(experiment, comparison);
        return;
    }
    const char *output = run_with(experiment, &experiment->new);
    if (output)
        holds(experiment, bytes_equal(bytes_of(output), bytes_of(experiment->expected_output)),
              "the old client prints the same", output);
    bool compiles =
        workbench_compile(&experiment->new.bench, "Client.toil", experiment->client).data != NULL;
    holds(experiment, compiles, "the client's source still compiles", experiment->new.bench.errors);
}

/* Most random edits change nothing, only add, or break something, so each turn waits for its kind.
 */
static bool is_wanted(const Comparison *comparison, int turn)
{
    if (turn == 0 || turn % 2)
        return comparison->verdict == (turn ? VERDICT_MAJOR : VERDICT_PATCH);
    ChangeKind kind = comparison->verdict == VERDICT_MINOR
                          ? comparison->changes.items[0]->detail.kind
                          : CHANGE_NONE;
    return turn == 2                    ? kind != CHANGE_NONE
           : turn == EDITS_PER_SEED - 2 ? kind == CHANGE_SUBTYPE
                                        : kind > CHANGE_ADDED;
}

static void try_seed(Experiment *experiment)
{
    Arena *arena = experiment->arena;
    uint64_t seed = experiment->seed;
    while (!compile_edition(arena, &experiment->old, sketch_new(arena, &seed)))
        continue;
    check_against_itself(experiment);
    experiment->client = derive(&experiment->old, client_for);
    if (!compile_object(experiment, &experiment->old, "Client", experiment->client))
        return;
    experiment->expected_output = run_with(experiment, &experiment->old);

    for (int done = 0, tries = 0;
         done < EDITS_PER_SEED && tries < TRIES_PER_SEED && experiment->expected_output; tries++) {
        const Sketch *edited = sketch_edit(arena, experiment->old.sketch, &seed);
        if (random_below(&seed, 3) == 0)
            edited = sketch_edit(arena, edited, &seed);
        Comparison comparison;
        if (compile_edition(arena, &experiment->new, edited) &&
            compare(experiment, &experiment->new.bench, &comparison) &&
            is_wanted(&comparison, done)) {
            check_edit(experiment, &comparison);
            done++;
        }
    }
}

static uint64_t setting(const char *name, uint64_t usual)
{
    const char *text = getenv(name);
    return text ? strtoull(text, NULL, 10) : usual;
}

static void verdicts_keep_their_promises(void)
{
    unsigned counts[VERDICT_MAJOR + 1] = {0};
    uint64_t first = setting("COMPAT_FIRST_SEED", 1), count = setting("COMPAT_SEEDS", USUAL_SEEDS);
    process_grow_stack();
    for (uint64_t seed = first; seed < first + count; seed++) {
        Arena arena = {0};
        Experiment experiment = {.arena = &arena, .seed = seed, .verdict_counts = counts};
        CU_ASSERT_FATAL(folder_make_temporary(&arena, NULL, &experiment.folder));
        try_seed(&experiment);
        remove_tree(experiment.folder);
        arena_free(&arena);
    }
    printf("%u patch, %u minor and %u major edits\n", counts[VERDICT_PATCH], counts[VERDICT_MINOR],
           counts[VERDICT_MAJOR]);
    if (count >= USUAL_SEEDS)
        CU_ASSERT(counts[VERDICT_PATCH] && counts[VERDICT_MINOR] && counts[VERDICT_MAJOR]);
}

UNIT_TESTS(TEST(verdicts_keep_their_promises));
