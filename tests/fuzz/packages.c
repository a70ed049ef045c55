/* The targets `manifest`, `lock`, `entry` and `range`. What is accepted must also survive being
 * written and read again. Nothing that an input names is opened or fetched. */
#include "pkg/lock.h"
#include "pkg/manifest_edit.h"
#include "registry/entry.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/workbench.h"

#include <string.h>

/* Between them, these use every key. */
static const char *const full_files[] = {
    "{\"name\": \"shapes\", \"version\": \"1.2.0-rc.1+b\", \"description\": \"Shapes\",\n"
    " \"license\": \"MIT\", \"repository\": \"https://example.org/shapes.git\",\n"
    " \"registry\": \"https://me:secret@example.org/index.git\", \"discipline\": \"loom\",\n"
    " \"exports\": [\"Shapes\"], \"link\": [\"m\"], \"dependencies\": {\"lists\": \"^1.0.0\",\n"
    "  \"geo\": {\"git\": \"https://example.org/geo.git\", \"version\": \">=2.1, <3\"},\n"
    "  \"tip\": {\"git\": \"git@example.org:tip.git\", \"rev\": \"main\"},\n"
    "  \"local\": {\"path\": \"../local\"}, \"closed\": {\"archive\": \"closed.tar.gz\"}}}\n",
    "{\"format\": 1, \"packages\": {\"local\": {\"version\": \"0.1.0\", \"source\": \"path\"}}}\n",
};

static Pieces json_seeds(const Material *material)
{
    Pieces seeds = material->json;
    seeds.capacity = 0;
    for (size_t i = 0; i < COUNT_OF(full_files); i++)
        PUSH(material->arena, &seeds, bytes_of(full_files[i]));
    return seeds;
}

static const Manifest *promise_manifest(Arena *arena, Bytes edited)
{
    Diagnostics diagnostics = {.arena = arena};
    const Manifest *manifest = manifest_parse(arena, MANIFEST_FILE, edited, &diagnostics);
    promise(manifest, "an edited manifest can be read", rendered(&diagnostics));
    return manifest;
}

static void run_manifest(const Material *material, Arena *arena, Bytes input)
{
    (void)material;
    Diagnostics diagnostics = {.arena = arena};
    const Manifest *manifest = manifest_parse(arena, MANIFEST_FILE, input, &diagnostics);
    promise_reported(&diagnostics, !manifest);
    if (!manifest)
        return;
    Dependency added = {.name = strcmp(manifest->name, "added") == 0 ? "other" : "added",
                        .kind = FROM_PATH,
                        .location = "../added"};
    const Manifest *edited =
        promise_manifest(arena, manifest_with_dependency(arena, manifest, &added));
    promise(manifest_dependency(edited, added.name), "an added dependency is there", NULL);
    EACH (dependency, manifest->dependencies) {
        const char *name = dependency->name;
        if (dependency->range.text)
            promise_manifest(arena, manifest_with_range(arena, manifest, name, "^2"));
        edited = promise_manifest(arena, manifest_without_dependency(arena, manifest, name));
        promise(!manifest_dependency(edited, name) &&
                    edited->dependencies.count + 1 == manifest->dependencies.count,
                "removing a dependency removes just that", name);
    }
}

static void run_lock(const Material *material, Arena *arena, Bytes input)
{
    (void)material;
    Diagnostics diagnostics = {.arena = arena};
    const Lock *lock = lock_parse(arena, LOCK_FILE, input, &diagnostics);
    promise_reported(&diagnostics, !lock);
    if (!lock)
        return;
    Bytes written = lock_encode(arena, lock);
    const Lock *again = lock_parse(arena, LOCK_FILE, written, &diagnostics);
    promise(again && bytes_equal(written, lock_encode(arena, again)),
            "a lock reads back as it was written", rendered(&diagnostics));
    LockChanges changes = lock_changes(arena, &(Lock){0}, lock);
    EACH (change, changes)
        describe_lock_change(arena, change);
}

static void run_entry(const Material *material, Arena *arena, Bytes input)
{
    (void)material;
    Diagnostics diagnostics = {.arena = arena};
    const IndexEntry *entry = entry_parse(arena, "1.0.0.json", input, &diagnostics);
    promise_reported(&diagnostics, !entry);
    if (!entry)
        return;
    Bytes written = entry_encode(arena, entry);
    const IndexEntry *again = entry_parse(arena, "1.0.0.json", written, &diagnostics);
    promise(again && bytes_equal(written, entry_encode(arena, again)),
            "an entry reads back as it was written", rendered(&diagnostics));
}

/* An input is a range, a version and another version, on a line each. */
static Pieces range_seeds(const Material *material)
{
    static const char *const seeds[] = {
        "^1.2.3\n1.4.0\n2.0.0",
        "~0.2\n0.2.9+build.5\n0.2.9",
        ">=1.0.0-alpha.1, <2\n1.0.0-alpha.beta\n1.0.0-alpha.11",
        "1.*\n18446744073709551615.0.0\n0.0.1",
        "*\n0.0.0\n0.0.0-0",
        "=1.2, <=1.2.x, >0\n1.2.0\n1.2.0-rc",
    };
    Pieces pieces = {0};
    for (size_t i = 0; i < COUNT_OF(seeds); i++)
        PUSH(material->arena, &pieces, bytes_of(seeds[i]));
    return pieces;
}

static void promise_range_holds(Arena *arena, const char *sign, const Version *bound,
                                const Version *version, bool is_expected)
{
    Range range = {0};
    const char *text = arena_printf(arena, "%s%s", sign, bound->text);
    promise(range_parse(arena, text, &range) || range_contains(&range, version) == is_expected,
            "ranges agree with the order of versions", text);
}

static void run_range(const Material *material, Arena *arena, Bytes input)
{
    (void)material;
    char *rest = arena_substring(arena, input.data, input.length);
    Range range = {0};
    bool is_range = !range_parse(arena, arena_string(arena, strsep(&rest, "\n")), &range);
    Version versions[2];
    for (size_t i = 0; i < COUNT_OF(versions); i++) {
        if (!rest || version_parse(arena, arena_string(arena, strsep(&rest, "\n")), &versions[i]))
            return;
        if (is_range)
            range_contains(&range, &versions[i]);
        promise_range_holds(arena, "^", &versions[i], &versions[i], true);
        promise_range_holds(arena, "~", &versions[i], &versions[i], true);
    }
    int order = version_compare(&versions[0], &versions[1]);
    int reverse = version_compare(&versions[1], &versions[0]);
    promise((order < 0) == (reverse > 0) && (order > 0) == (reverse < 0), "versions are ordered",
            NULL);
    promise_range_holds(arena, "=", &versions[0], &versions[1], order == 0);
    if (!versions[1].prerelease)
        promise_range_holds(arena, ">", &versions[0], &versions[1], order < 0);
}

const Target manifest_target = {"manifest", json_seeds, run_manifest};
const Target lock_target = {"lock", json_seeds, run_lock};
const Target entry_target = {"entry", json_seeds, run_entry};
const Target range_target = {"range", range_seeds, run_range};
