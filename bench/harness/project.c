/* Writing the generated project from a template. */
#include "bench/harness/project.h"

#include "bench/harness/harness.h"
#include "lib/base/map.h"

#include <ctype.h>
#include <string.h>

enum { IMPORTS = 3, METHODS = 14, PUBLIC_METHODS = 5 };

static const char *const kinds[] = {"loop",    "branches", "array",  "text",
                                    "closure", "reals",    "search", "client"};
static const char *const verbs[METHODS] = {"adjust", "audit",  "balance", "collect", "estimate",
                                           "filter", "gather", "index",   "measure", "merge",
                                           "rank",   "record", "settle",  "verify"};
static const char *const nouns[] = {"Account", "Batch",  "Cargo",  "Device", "Entry",  "Fare",
                                    "Grant",   "Holder", "Item",   "Job",    "Ledger", "Meter",
                                    "Note",    "Order",  "Parcel", "Quota",  "Route",  "Stock"};
static const char *const fields[] = {"count", "level", "limit"};

typedef struct {
    const Project *project;
    Arena arena;   /* holds the template */
    Arena scratch; /* for one file */
    Strings lines;
    unsigned module, method;
    const char *path;
    Buffer text;
    size_t lines_written;
} Writer;

/* A choice depends only on where it is made, so every language makes the same ones. */
static unsigned choose(unsigned module, unsigned method, unsigned purpose, size_t count)
{
    uint64_t mixed = hash_combine(hash_combine(hash_combine(module + 1, method), purpose), 1);
    return (unsigned)((mixed >> 16) % count);
}

static unsigned pick(const Writer *writer, unsigned purpose, size_t count)
{
    return choose(writer->module, writer->method, purpose, count);
}

static const char *module_name(Writer *writer, unsigned module)
{
    return arena_printf(&writer->scratch, "%s%u", nouns[module % COUNT_OF(nouns)], module);
}

/* One import comes from each third of the earlier modules, so they differ. */
static const char *import_name(Writer *writer, unsigned which)
{
    unsigned third = writer->module / IMPORTS;
    return module_name(writer, which * third + choose(writer->module, METHODS, which + 'i', third));
}

/* Some names are shared by many classes, and some by few. */
static const char *method_name(Writer *writer)
{
    return arena_printf(&writer->scratch, "%s%s%s", verbs[writer->method],
                        nouns[pick(writer, 'n', COUNT_OF(nouns))],
                        pick(writer, 's', 2) ? nouns[pick(writer, 'o', COUNT_OF(nouns))] : "");
}

static const char *meaning(Writer *writer, const char *word)
{
    static const char *const ordinals[IMPORTS] = {"first", "second", "third"};
    for (unsigned i = 0; i < IMPORTS; i++)
        if (strcasecmp(word, ordinals[i]) == 0)
            return import_name(writer, i);
    if (strcasecmp(word, "supplier") == 0)
        return import_name(writer, pick(writer, 'u', IMPORTS));
    if (strcasecmp(word, "module") == 0)
        return module_name(writer, writer->module);
    if (strcasecmp(word, "method") == 0)
        return method_name(writer);
    if (strcmp(word, "field") == 0 || strcmp(word, "other") == 0)
        return fields[(pick(writer, 'f', COUNT_OF(fields)) + (*word == 'o')) % COUNT_OF(fields)];
    if (strcmp(word, "edit") == 0)
        return arena_printf(&writer->scratch, "%u", 100 + writer->project->edits);
    if (strlen(word) != 1)
        die("%s: `$%s` means nothing", writer->project->template, word);
    return arena_printf(&writer->scratch, "%u", 5 + pick(writer, (unsigned)*word, 60));
}

static void expand(Writer *writer, const char *line, Buffer *out)
{
    while (*line) {
        if (*line++ != '$') {
            buffer_put_char(out, line[-1]);
            continue;
        }
        size_t length = 0;
        while (isalpha((unsigned char)line[length]))
            length++;
        const char *text = meaning(writer, arena_substring(&writer->scratch, line, length));
        buffer_put_char(out, (char)(isupper((unsigned char)*line) ? toupper : tolower)(*text));
        buffer_put(out, text + 1);
        line += length;
    }
}

/* Starts the file that `pattern` names, or with NULL only finishes the current one. */
static void switch_file(Writer *writer, const char *pattern)
{
    if (writer->path)
        write_text(&writer->scratch, writer->project->folder, writer->path,
                   buffer_text(&writer->text));
    buffer_free(&writer->text);
    arena_free(&writer->scratch);
    writer->path = NULL;
    if (pattern) {
        expand(writer, pattern, &writer->text);
        writer->path = buffer_finish(&writer->text, &writer->scratch).data;
    }
}

static void write_section(Writer *writer, const char *name);

static void write_line(Writer *writer, const char *line)
{
    if (starts_with(line, "%file ")) {
        switch_file(writer, line + strlen("%file "));
    } else if (strcmp(line, "%body") == 0) {
        bool is_early = writer->method < COUNT_OF(kinds); /* every module has every kind */
        unsigned kind = is_early ? writer->module + writer->method : pick(writer, 'k', 1000);
        write_section(writer, kinds[kind % COUNT_OF(kinds)]);
    } else if (*line != '?' || writer->module >= IMPORTS) {
        expand(writer, line + (*line == '?'), &writer->text);
        buffer_put_char(&writer->text, '\n');
        writer->lines_written++;
    }
}

/* Does the `%each` at `start`, and returns the last line that it covers. */
static uint32_t write_each(Writer *writer, uint32_t start)
{
    const char **lines = writer->lines.items;
    const char *what = lines[start] + strlen("%each ");
    uint32_t last = start + 1;
    while (!*lines[last])
        last++;
    last += strcmp(lines[last + 1], "%body") == 0;

    bool is_modules = strcmp(what, "module") == 0;
    unsigned *counter = is_modules ? &writer->module : &writer->method;
    unsigned end = strcmp(what, "public") == 0 ? PUBLIC_METHODS : METHODS;
    if (is_modules)
        end = writer->project->modules;
    for (*counter = strcmp(what, "private") == 0 ? PUBLIC_METHODS : 0; *counter < end; ++*counter)
        for (uint32_t i = start + 1; i <= last; i++)
            write_line(writer, lines[i]);
    *counter = 0;
    return last;
}

static bool is_heading(const Writer *writer, uint32_t index)
{
    return index >= writer->lines.count || starts_with(writer->lines.items[index], "%% ");
}

static void write_section(Writer *writer, const char *name)
{
    const char **lines = writer->lines.items;
    uint32_t i = 0;
    while (!is_heading(writer, i) || strcmp(lines[i] + strlen("%% "), name) != 0)
        if (++i == writer->lines.count)
            die("%s: there is no section `%s`", writer->project->template, name);
    for (i++; !is_heading(writer, i); i++) {
        if (starts_with(lines[i], "%each "))
            i = write_each(writer, i);
        else if (*lines[i] || !is_heading(writer, i + 1))
            write_line(writer, lines[i]);
    }
}

static size_t write_modules(const Project *project, unsigned first, unsigned end)
{
    Writer writer = {.project = project};
    const char *text = read_text(&writer.arena, project->template);
    while (*text) {
        size_t length = strcspn(text, "\n");
        PUSH(&writer.arena, &writer.lines, arena_substring(&writer.arena, text, length));
        text += length + (text[length] == '\n');
    }
    if (first == 0)
        write_section(&writer, "project");
    for (writer.module = first; writer.module < end; writer.module++)
        write_section(&writer, "module");
    switch_file(&writer, NULL);
    arena_free(&writer.arena);
    return writer.lines_written;
}

size_t project_write(const Project *project)
{
    return write_modules(project, 0, project->modules);
}

void project_edit(Project *project)
{
    project->edits++;
    write_modules(project, project->modules / 2, project->modules / 2 + 1);
}
