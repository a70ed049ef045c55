/* Incremental equals clean. A project is changed at random, and its builds are killed, starved of
 * disk, raced and damaged. After each round the next build must match one from nothing: in status,
 * messages, signatures, objects, executables and what those print.
 *
 * INCREMENTAL_ROUNDS and INCREMENTAL_SEED choose a longer or a different run. */
#include "lib/base/file.h"
#include "lib/base/map.h"
#include "lib/base/process.h"
#include "lib/format/digest.h"
#include "tests/unit/unit.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The first few parts are in the dependency `lib`, and the rest in `app`. */
enum { PARTS = 7, LIBRARY_PARTS = 2, DEFAULT_ROUNDS = 60 };

typedef enum {
    FAULT_NONE,
    FAULT_BAD_INTERFACE,
    FAULT_BAD_MODULE,
    FAULT_NO_INTERFACE,
    FAULT_NO_MODULE,
    FAULT_LOST_ITEM,
    FAULT_CYCLE,
    FAULT_TWO_MODULES,
    FAULT_NOT_EXPORTED,
    FAULT_COUNT,
} Fault;

/* An interface and its module. Each number is one digit, so most edits keep a file's size. */
typedef struct {
    unsigned name, file, comment, factor, constant;
    unsigned base;   /* the earlier part that its interface imports */
    unsigned helper; /* the one that its module imports */
    bool is_real, has_extra, has_warning, needs_subtyping;
} Part;

typedef struct {
    Arena *arena;
    uint64_t random;
    const char *toil, *folder;
    Part parts[PARTS];
    unsigned program, faulty;
    Fault fault;
    bool loom, release;
    int64_t build_time; /* of the last clean build, in milliseconds */
    Strings written;
} World;

static unsigned below(World *world, unsigned limit)
{
    world->random = hash_combine(world->random, 0x5851F42D4C957F2DU) + 1;
    return limit ? (unsigned)(world->random >> 33) % limit : 0;
}

static bool has_fault(const World *world, unsigned part, Fault fault)
{
    return world->fault == fault && world->faulty == part;
}

static const char *part_name(World *world, unsigned part)
{
    return arena_printf(world->arena, "Part%u_%u", part, world->parts[part].name);
}

static const char *import_line(World *world, unsigned from, unsigned part, const char *alias)
{
    bool crosses = from >= LIBRARY_PARTS && part < LIBRARY_PARTS;
    return arena_printf(world->arena, "import %s%s as %s;\n", crosses ? "lib." : "",
                        part_name(world, part), alias);
}

static const char *interface_text(World *world, unsigned index)
{
    const Part *part = &world->parts[index];
    Buffer out = {0};
    for (unsigned line = 0; line < part->comment % 3; line++)
        buffer_printf(&out, "--- Remark %u.\n", part->comment);
    buffer_printf(&out, "interface %s;\n%s", part_name(world, index),
                  index ? import_line(world, index, part->base, "Base") : "");
    buffer_printf(&out, "type\n  Amount = %s;\n  Inherited = %sAmount;\n",
                  part->is_real ? "Real" : "Integer", index ? "Base::" : "");
    buffer_printf(&out, "  Thing <# ObjectType %s show: func(): String; end;\n",
                  part->has_extra ? "extra: func(): Integer;" : "");
    buffer_printf(&out, "function amount(): Amount;\nfunction inherited(): Inherited;\n"
                        "function make(): Thing;\n");
    buffer_printf(&out, "reusable function scale(n: Integer): Integer = n * %u + 1 / n;\n",
                  part->factor);
    if (!has_fault(world, index, FAULT_LOST_ITEM))
        buffer_put(&out, "function describe(): String;\n");
    buffer_put(&out,
               has_fault(world, index, FAULT_BAD_INTERFACE) ? "const x: Nope\nend\n" : "end\n");
    return buffer_finish(&out, world->arena).data;
}

static const char *module_text(World *world, unsigned index)
{
    const Part *part = &world->parts[index];
    Buffer out = {0};
    buffer_printf(&out, "module implements %s;\n%s", part_name(world, index),
                  index ? import_line(world, index, part->helper, "Helper") : "");
    if (has_fault(world, index, FAULT_CYCLE))
        buffer_put(&out, import_line(world, index, (index + 1) % PARTS, "Later"));
    buffer_printf(&out,
                  "type Thing = ObjectType extra: func(): Integer; show: func(): String; end;\n"
                  "class Made methods\n  function extra(): Integer = 1;\n"
                  "  function show(): String = \"thing %u\";\nend;\n"
                  "function make(): Thing = new Made;\nfunction amount(): Amount = %u%s;\n"
                  "function inherited(): Inherited = %samount();\n",
                  part->constant, part->constant, part->is_real ? ".5" : "", index ? "Base::" : "");
    if (index)
        buffer_put(&out,
                   "function again(n: Integer): Integer reuses Helper::scale;\n"
                   "function describe(): String = Helper::describe() + Helper::make().show()\n"
                   "  + Helper::inherited().toString() + again(2).toString();\n");
    else
        buffer_put(&out, "function describe(): String = \"first\";\n");
    buffer_printf(&out, "begin\n%s%s%s  println(\"start %u\");\nend\n",
                  part->has_warning ? "  var unused: Integer;\n" : "",
                  part->needs_subtyping ? "  var any: Object = make();\n  assert(any != nil);\n"
                                        : "",
                  has_fault(world, index, FAULT_BAD_MODULE) ? "  nope();\n" : "", index);
    return buffer_finish(&out, world->arena).data;
}

static const char *program_text(World *world)
{
    Buffer out = {0};
    buffer_printf(&out, "program Main%u;\n", world->program);
    for (unsigned i = 0; i < PARTS; i++)
        buffer_put(&out, import_line(world, PARTS, i, arena_printf(world->arena, "P%u", i)));
    buffer_put(&out, "begin\n");
    for (unsigned i = 0; i < PARTS; i++)
        buffer_printf(&out, "  println(P%u::describe(), P%u::inherited(), P%u::scale(3));\n", i, i,
                      i);
    buffer_put(&out, "end\n");
    return buffer_finish(&out, world->arena).data;
}

/* Every source has the same old time, so times can tell a build nothing. */
static void put_file(World *world, const char *name, const char *text)
{
    static const struct timespec long_ago[] = {{.tv_sec = 1000000000}, {.tv_sec = 1000000000}};
    const char *path = path_join(world->arena, world->folder, name);
    CU_ASSERT(folder_make(path_folder(world->arena, path)) &&
              file_write_in_place(path, bytes_of(text)) &&
              utimensat(AT_FDCWD, path, long_ago, 0) == 0);
    PUSH(world->arena, &world->written, path);
}

static void write_part(World *world, unsigned index)
{
    Arena *arena = world->arena;
    const char *package = index < LIBRARY_PARTS ? "lib" : "app";
    if (!has_fault(world, index, FAULT_NO_INTERFACE))
        put_file(world,
                 arena_printf(arena, "%s/interfaces/%s.toili", package, part_name(world, index)),
                 interface_text(world, index));
    if (!has_fault(world, index, FAULT_NO_MODULE))
        put_file(world,
                 arena_printf(arena, "%s/modules/m %u.toil", package, world->parts[index].file),
                 module_text(world, index));
    if (has_fault(world, index, FAULT_TWO_MODULES))
        put_file(world, arena_printf(arena, "%s/modules/copy.toil", package),
                 module_text(world, index));
}

static void write_project(World *world)
{
    Arena *arena = world->arena;
    Strings old = world->written;
    world->written = (Strings){0};
    for (unsigned i = 0; i < PARTS; i++)
        write_part(world, i);
    put_file(world, "app/programs/Main.toil", program_text(world));
    put_file(world, "app/toil.json",
             arena_printf(arena,
                          "{\"name\": \"app\", \"version\": \"1.0.0\", %s"
                          "\"dependencies\": {\"lib\": {\"path\": \"../lib\"}}}",
                          world->loom ? "\"discipline\": \"loom\", " : ""));
    put_file(world, "lib/toil.json",
             arena_printf(arena, "{\"name\": \"lib\", \"version\": \"1.0.0\"%s}",
                          world->fault == FAULT_NOT_EXPORTED ? ", \"exports\": []" : ""));
    EACH (path, old)
        if (!strings_contain(world->written, *path))
            CU_ASSERT(remove_tree(*path));
}

static void change_project(World *world)
{
    unsigned index = below(world, PARTS), digit = below(world, 10);
    Part *part = &world->parts[index], *other = &world->parts[below(world, PARTS)];
    unsigned *digits[] = {&part->name, &part->comment, &part->factor, &part->constant,
                          &world->program};
    bool *switches[] = {&part->is_real, &part->has_extra, &part->has_warning};
    unsigned *imports[] = {&part->base, &part->helper};
    unsigned kind = below(world, 13), file = part->file;
    if (kind < 5) {
        *digits[kind] = digit;
    } else if (kind < 8) {
        *switches[kind - 5] ^= true;
    } else if (kind < 10) {
        *imports[kind - 8] = below(world, index);
    } else if (kind == 10) {
        part->file = other->file; /* two modules swap files */
        other->file = file;
    } else if (kind == 11) {
        part->file += PARTS;
    } else {
        world->faulty = index;
        world->fault = (Fault)below(world, FAULT_COUNT);
    }
}

/* Runs a script in the application's folder, with `toil` as $0 and the flags as $1. */
static int shell(World *world, const char *script, Buffer *output)
{
    Arena *arena = world->arena;
    Process process = {.folder = path_join(arena, world->folder, "app"),
                       .output = output,
                       .errors = output,
                       .timeout_seconds = 60};
    const char *words[] = {"sh", "-c", script, world->toil, world->release ? "-qr" : "-q"};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        PUSH(arena, &process.arguments, words[i]);
    return process_run(&process);
}

static void list_files(Arena *arena, const char *path, Strings *files)
{
    Strings names;
    if (!folder_list(arena, path, &names) && file_exists(path))
        PUSH(arena, files, path);
    EACH (name, names)
        list_files(arena, path_join(arena, path, *name), files);
}

static void damage_a_result(World *world)
{
    Strings files = {0};
    Bytes contents;
    list_files(world->arena, path_join(world->arena, world->folder, "app/build"), &files);
    const char *path = files.count ? files.items[below(world, files.count)] : "";
    if (!file_read(world->arena, path, &contents))
        return;
    unsigned kept = below(world, (unsigned)contents.length);
    CU_ASSERT(below(world, 2) ? remove_tree(path) : truncate(path, kept) == 0);
}

static void disturb(World *world)
{
    Arena *arena = world->arena;
    Buffer output = {0};
    unsigned kind = below(world, 8);
    const char *script = NULL;
    if (kind == 0)
        script = arena_printf(arena, "timeout -s KILL %.4f \"$0\" build $1; true",
                              (1 + below(world, (unsigned)world->build_time * 10)) / 10000.0);
    else if (kind == 1)
        script = arena_printf(arena, "ulimit -f %u; \"$0\" build $1; [ $? -le 1 ]",
                              (1U << below(world, 8)) - 1);
    else if (kind == 2)
        script = "\"$0\" build $1 & \"$0\" build $1; status=$?; wait $!; [ $? = $status ]";
    else if (kind == 3)
        damage_a_result(world);
    if (script && shell(world, script, &output) != 0) {
        printf("\n%s\n%s", script, buffer_text(&output));
        CU_FAIL("a disturbed build ended badly");
    }
    buffer_free(&output);
}

/* Builds, and describes all that can be seen of the result. */
static const char *observe(World *world, bool *built)
{
    Arena *arena = world->arena;
    Buffer seen = {0};
    int64_t start = monotonic_milliseconds();
    int status = shell(world, "exec \"$0\" build $1", &seen);
    world->build_time = monotonic_milliseconds() - start;
    CU_ASSERT(status == 0 || status == 1);
    buffer_printf(&seen, "status %d\n", status);
    *built = status == 0;
    if (*built) {
        Strings files = {0};
        Bytes contents;
        list_files(arena, path_join(arena, world->folder, "app/build/signatures"), &files);
        list_files(arena, path_join(arena, world->folder, "app/build/objects"), &files);
        EACH (file, files)
            if (file_read(arena, *file, &contents))
                buffer_printf(&seen, "%s %s\n", *file,
                              fingerprint_hex(arena, fingerprint_of(contents)));
        const char *script = arena_printf(arena, "cd build/%s && ls -A && ./Main%u",
                                          world->release ? "release" : "dev", world->program);
        CU_ASSERT_EQUAL(shell(world, script, &seen), 0);
    }
    return buffer_finish(&seen, arena).data;
}

/* Tells whether the two builds agree. */
static bool play_round(World *world, bool *built)
{
    world->fault = below(world, 3) ? FAULT_NONE : world->fault;
    world->loom = below(world, 8) == 0;
    world->release = below(world, 30) == 0;
    world->parts[PARTS - 1].needs_subtyping ^= below(world, 8) == 0;
    for (unsigned changes = below(world, 4); changes > 0; changes--)
        change_project(world);
    write_project(world);
    disturb(world);

    const char *build = path_join(world->arena, world->folder, "app/build");
    const char *aside = path_join(world->arena, world->folder, "aside");
    const char *incremental = observe(world, built);
    CU_ASSERT(rename(build, aside) == 0);
    const char *clean = observe(world, built);
    CU_ASSERT(remove_tree(build) && rename(aside, build) == 0);

    bool should_build = world->fault == FAULT_NONE && !world->loom;
    if (strcmp(incremental, clean) == 0 && (*built || !should_build))
        return true;
    printf("\nincremental:\n%s\nclean:\n%s\n", incremental, clean);
    return false;
}

static unsigned setting(const char *name, unsigned otherwise)
{
    const char *text = getenv(name);
    return text ? (unsigned)strtoul(text, NULL, 10) : otherwise;
}

static void incremental_equals_clean(void)
{
    Arena arena = {0};
    unsigned seed = setting("INCREMENTAL_SEED", 1);
    unsigned rounds = setting("INCREMENTAL_ROUNDS", DEFAULT_ROUNDS), built_count = 0;
    const char *scratch;
    CU_ASSERT_FATAL(folder_make_temporary(&arena, NULL, &scratch));
    World world = {
        .arena = &arena,
        .random = seed,
        .toil = path_absolute(&arena, path_join(&arena, support_folder(&arena), "../../bin/toil")),
        .folder = path_join(&arena, scratch, "mes projets/d\u00e9j\u00e0 vu")};
    for (unsigned i = 0; i < PARTS; i++)
        world.parts[i] = (Part){.file = i, .base = below(&world, i), .helper = below(&world, i)};
    for (unsigned round = 1; round <= rounds; round++) {
        bool built;
        if (!play_round(&world, &built)) {
            printf("seed %u, round %u; the project is in %s\n", seed, round, world.folder);
            CU_FAIL_FATAL("the builds differ, or a sound project did not build");
        }
        built_count += built;
    }
    printf("%u rounds agreed: %u built, %u were rejected\n", rounds, built_count,
           rounds - built_count);
    CU_ASSERT(built_count > rounds / 3);
    CU_ASSERT(remove_tree(scratch));
    arena_free(&arena);
}

UNIT_TESTS(TEST(incremental_equals_clean));
