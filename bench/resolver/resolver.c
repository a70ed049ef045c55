/* Times the resolver on registries of 1,000 packages with 50 versions each. Each is a real git
 * index that is already in the cache; the time covers opening it, reading entries and choosing
 * versions, but not downloading the chosen packages. */
#include "lib/base/file.h"
#include "lib/base/map.h"
#include "lib/base/process.h"
#include "pkg/resolve/sources.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { PACKAGES = 1000, VERSIONS = 50, MINORS = 10, FAN_OUT = 4, RUNS = 5 };

typedef enum {
    SHAPE_PLAIN,   /* the newest versions fit together */
    SHAPE_LAGGING, /* one package in twenty has stayed with old majors of its dependencies */
} Shape;

/* Package p depends on p + 1 and on a few later ones, at the major version of its own. */
static void put_dependencies(Buffer *out, Shape shape, unsigned package, unsigned version)
{
    unsigned major = version / MINORS + 1, target = package;
    for (unsigned edge = 0; edge < FAN_OUT; edge++) {
        uint64_t random = hash_combine(hash_combine(package, edge), 1);
        target += edge == 0 ? 1 : 1 + (unsigned)(random % 40);
        if (target >= PACKAGES)
            break;
        buffer_printf(out, "%s\"p%u\": ", edge > 0 ? ", " : "", target);
        if (shape != SHAPE_LAGGING)
            buffer_printf(out, "\"^%u.%u\"", major, version % MINORS / 2);
        else if (package % 20 == 0 && major > 2)
            buffer_printf(out, "\"^2.%u\"", version % MINORS);
        else
            buffer_printf(out, "\">=%u, <=%u\"", major > 1 ? major - 1 : 1, major);
    }
}

static void put_file(Buffer *stream, const char *path, Bytes contents)
{
    buffer_printf(stream, "M 100644 inline %s\ndata %zu\n%s\n", path, contents.length,
                  contents.data);
}

static bool make_index(Arena *arena, const char *folder, Shape shape)
{
    Buffer stream = {0};
    buffer_put(&stream,
               "commit refs/heads/main\ncommitter toil <toil@localhost> 0 +0000\ndata 0\n");
    put_file(&stream, REGISTRY_FILE, bytes_of("{\"format\": 1}"));
    for (unsigned package = 0; package < PACKAGES; package++) {
        for (unsigned version = 0; version < VERSIONS; version++) {
            const char *number =
                arena_printf(arena, "%u.%u.0", version / MINORS + 1, version % MINORS);
            Buffer entry = {0};
            buffer_printf(
                &entry,
                "{\"format\": 1, \"name\": \"p%u\", \"version\": \"%s\", \"url\": \"%s\", "
                "\"commit\": \"%040u\", \"sha256\": \"%064u\", \"exports\": [], "
                "\"signatures\": {}, \"dependencies\": {",
                package, number, folder, version, version);
            put_dependencies(&entry, shape, package, version);
            buffer_put(&entry, "}}");
            put_file(&stream, arena_printf(arena, PACKAGES_FOLDER "/p%u/%s.json", package, number),
                     buffer_finish(&entry, arena));
        }
    }
    Bytes input = buffer_finish(&stream, arena);
    const char *words[] = {"git", "-C", folder, "fast-import", "--quiet"};
    return make_bare_repository(arena, folder) &&
           process_run(&(Process){.arguments = {words, COUNT_OF(words), 0}, .input = &input}) == 0;
}

static double seconds_to_resolve(const char *index, const char *wanted, const char **outcome)
{
    Arena arena = {0};
    Diagnostics diagnostics = {.arena = &arena};
    Cache cache = {.arena = &arena, .home = toil_home(&arena), .offline = true};
    const char *manifest = arena_printf(
        &arena, "{\"name\": \"app\", \"version\": \"1.0.0\", \"dependencies\": {%s}}", wanted);
    Request request = {.cache = &cache,
                       .options = {.registry = index},
                       .folder = index,
                       .manifest =
                           manifest_parse(&arena, MANIFEST_FILE, bytes_of(manifest), &diagnostics),
                       .lock = NEW(&arena, Lock)};
    Sources sources = {&arena, &cache, &request, .diagnostics = &diagnostics};
    Provider provider = provider_of(&sources);

    clock_t start = clock();
    sources.registry = registry_open(&cache, index, &diagnostics);
    cache.offline = false; /* or only downloaded packages would be on offer */
    Solution solution = solve(&arena, &start_suppliers(&sources)->offer, &provider);
    double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;

    *outcome = solution.outcome == SOLVE_CONFLICT ? "explained" : "FAILED";
    if (solution.outcome == SOLVED && solution.choices.count == PACKAGES + 1)
        *outcome = "solved";
    cache_close(&cache);
    arena_free(&arena);
    return seconds;
}

static void measure(const char *title, const char *index, const char *wanted)
{
    const char *outcome;
    double best = seconds_to_resolve(index, wanted, &outcome);
    for (unsigned run = 1; run < RUNS; run++) {
        double seconds = seconds_to_resolve(index, wanted, &outcome);
        best = seconds < best ? seconds : best;
    }
    printf("%-46s %-9s %.3f s\n", title, outcome, best);
    fflush(stdout);
}

static const char *cached_index(Arena *arena, const char *scratch, Shape shape)
{
    const char *index = arena_printf(arena, "%s/index%d.git", scratch, (int)shape);
    Cache cache = {.arena = arena, .home = toil_home(arena)};
    bool is_ready = make_index(arena, index, shape) && !mirror_update(mirror_of(&cache, index));
    cache_close(&cache);
    return is_ready ? index : NULL;
}

int main(void)
{
    Arena arena = {0};
    const char *scratch;
    if (!folder_make_temporary(&arena, NULL, &scratch))
        return EXIT_FAILURE;
    setenv("TOIL_HOME", scratch, true);
    const char *plain = cached_index(&arena, scratch, SHAPE_PLAIN);
    const char *lagging = cached_index(&arena, scratch, SHAPE_LAGGING);
    if (plain && lagging) {
        printf("%d packages of %d versions; CPU time, the best of %d runs\n", PACKAGES, VERSIONS,
               RUNS);
        measure("the newest versions fit together", plain, "\"p0\": \"*\"");
        measure("one package in twenty lags behind", lagging, "\"p0\": \"*\"");
        measure("the deepest package is held at its oldest", plain,
                "\"p0\": \"*\", \"p999\": \"^1\"");
        measure("no solution, because of the deepest package", plain,
                "\"p0\": \"^5\", \"p999\": \"^1\"");
    }
    remove_tree(scratch);
    arena_free(&arena);
    return plain && lagging ? EXIT_SUCCESS : EXIT_FAILURE;
}
