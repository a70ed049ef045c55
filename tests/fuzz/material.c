/* The stuff of the seeds: sources and JSON files from the project's tests, examples and library. */
#include "lib/base/file.h"
#include "lib/format/container.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/workbench.h"

#include <string.h>

/* Longer sources, and the cases that run into limits, slow the fuzzer more than they teach it. */
enum { LONGEST_SAMPLE = 6000 };

static bool is_interface(const SampleUnit *unit)
{
    return ends_with(unit->file, ".toili");
}

/* Interfaces come first, in an order in which they compile. */
static void finish_sample(Material *material, Sample *found)
{
    Workbench bench = {.arena = material->arena};
    Sample sample = {0};
    for (bool has_grown = true; has_grown;) {
        has_grown = false;
        EACH (unit, found->units) {
            if (!is_interface(unit) || unit->output.data)
                continue;
            unit->output = workbench_compile(&bench, unit->file, unit->text.data);
            has_grown |= unit->output.data != NULL;
            if (unit->output.data)
                PUSH(material->arena, &sample.units, *unit);
        }
    }
    EACH (unit, found->units) {
        if (unit->output.data)
            continue;
        unit->output = workbench_compile(&bench, unit->file, unit->text.data);
        PUSH(material->arena, &sample.units, *unit);
    }
    sample.signatures = bench.signatures;
    if (sample.units.count)
        PUSH(material->arena, &material->samples, sample);
    *found = (Sample){0};
}

/* The unit as each format holds it, if it is among the fixtures. */
static Pieces stored_forms(Arena *arena, const char *path)
{
    Pieces forms = {0};
    for (int version = 1; version <= FORMAT_VERSION && starts_with(path, "tests/fixtures/units/");
         version++) {
        Bytes file;
        if (file_read(arena,
                      arena_printf(arena, "tests/fixtures/format-%d/units/%s.%s", version,
                                   path_stem(arena, path),
                                   ends_with(path, ".toili") ? "tsig" : "tobj"),
                      &file))
            PUSH(arena, &forms, file);
    }
    return forms;
}

static void add_file(Material *material, Sample *sample, const char *path, Bytes text)
{
    if (text.length > LONGEST_SAMPLE || starts_with(path_base(path), "limits."))
        return;
    if (ends_with(path, ".toil") || ends_with(path, ".toili"))
        PUSH(material->arena, &sample->units,
             (SampleUnit){.file = path_base(path),
                          .text = text,
                          .stored = stored_forms(material->arena, path)});
    else if (ends_with(path, ".json") || ends_with(path, ".lock"))
        PUSH(material->arena, &material->json, text);
}

static const char *next_line(Arena *arena, const char **text)
{
    size_t length = strcspn(*text, "\n");
    const char *line = arena_substring(arena, *text, length);
    *text += length + ((*text)[length] == '\n');
    return line;
}

/* The files that a scenario writes. A command ends a sample once that has a unit with code. */
static void add_scenario(Material *material, const char *text)
{
    Arena *arena = material->arena;
    Sample sample = {0};
    while (*text) {
        const char *line = next_line(arena, &text);
        if (line[0] == '$' && sample.units.count &&
            !is_interface(&sample.units.items[sample.units.count - 1]))
            finish_sample(material, &sample);
        if (!starts_with(line, "file "))
            continue;
        Buffer contents = {0};
        while (*text == '|')
            buffer_printf(&contents, "%s\n", next_line(arena, &text) + 1);
        add_file(material, &sample, line + strlen("file "), buffer_finish(&contents, arena));
    }
    finish_sample(material, &sample);
}

/* Each case of the compatibility rule is two versions of one interface. */
static void add_verdicts(Material *material, const char *text)
{
    Arena *arena = material->arena;
    Sample sample = {0};
    while (*text) {
        const char *line = next_line(arena, &text);
        if (!starts_with(line, "== ") && strcmp(line, "--") != 0)
            continue;
        Buffer body = {0};
        while (*text && !strchr("\n>!", *text) && !starts_with(text, "--\n"))
            buffer_printf(&body, "%s\n", next_line(arena, &text));
        add_file(material, &sample, "Lib.toili",
                 bytes_of(arena_printf(arena, "interface Lib;\n%send\n", buffer_text(&body))));
        buffer_free(&body);
        if (line[0] == '-')
            finish_sample(material, &sample);
    }
}

static void add_folder(Material *material, const char *folder)
{
    Arena *arena = material->arena;
    bool is_one_case = file_exists(path_join(arena, folder, "Main.toil"));
    Sample sample = {0};
    Strings names = {0};
    folder_list(arena, folder, &names);
    EACH (name, names) {
        const char *path = path_join(arena, folder, *name);
        Bytes text;
        if (folder_exists(path)) {
            if (strcmp(*name, "build") != 0)
                add_folder(material, path);
        } else if (!file_read(arena, path, &text)) {
            continue;
        } else if (ends_with(path, ".test")) {
            add_scenario(material, text.data);
        } else if (ends_with(path, "verdicts.txt")) {
            add_verdicts(material, text.data);
        } else {
            add_file(material, &sample, path, text);
        }
        if (!is_one_case)
            finish_sample(material, &sample);
    }
    finish_sample(material, &sample);
}

Material gather_material(Arena *arena, const char *scratch)
{
    static const char *const folders[] = {"interfaces",     "examples",    "tests/compat",
                                          "tests/fixtures", "tests/cases", "tests/scenarios"};
    Material material = {.arena = arena, .scratch = scratch};
    for (size_t i = 0; i < COUNT_OF(folders); i++)
        add_folder(&material, folders[i]);
    return material;
}
