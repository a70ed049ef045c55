/* Linking programs and tests, or checking that they would link. */
#include "pkg/build/plan.h"

#include "lib/base/file.h"
#include "pkg/command.h"
#include "toild/link/program.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    Record *record;
    Fingerprint key;
    LinkOptions options;
} Link;

typedef struct {
    Build *build;
    VECTOR(Link) links;
    uint32_t first; /* the link that task 0 stands for */
    unsigned jobs;  /* for each link */
} Links;

const char *executable_name(Arena *arena, const BuildUnit *program)
{
    const UnitHeader *header = &program->header;
    if (program->role == ROLE_PROGRAM && header->kind == UNIT_PROGRAM && header->names.count)
        return header->names.items[0]->text;
    return path_stem(arena, program->path);
}

const char *executable_folder(Role role, bool release)
{
    if (role == ROLE_TEST)
        return release ? "tests/release" : "tests/dev";
    return release ? "release" : "dev";
}

static const Name *executable_output(Build *build, const BuildUnit *program, bool release)
{
    return name_of(&build->names, path_join(build->arena, executable_folder(program->role, release),
                                            executable_name(build->arena, program)));
}

/* A link check makes no file, but its record needs a name. */
static const Name *check_output(Build *build, const char *subject)
{
    return name_of(&build->names, arena_printf(build->arena, "check:%s", subject));
}

static void keep_product(Build *build, const Name *output)
{
    const Record *record = map_get(&build->ledger, output);
    if (record)
        PUSH(build->arena, &build->products, record);
}

void keep_products(Build *build)
{
    keep_product(build, check_output(build, ""));
    EACH (unit, build->units) {
        if ((*unit)->role < ROLE_PROGRAM)
            continue;
        keep_product(build, executable_output(build, *unit, false));
        keep_product(build, executable_output(build, *unit, true));
        keep_product(build, check_output(build, (*unit)->output->text));
    }
}

static const char *native_cache(const Build *build)
{
    const char *shared = build->options->native_cache;
    return shared ? shared : path_join(build->arena, build->folder, "native");
}

static void put_setting(Buffer *key, const char *name)
{
    const char *value = getenv(name);
    key_put_text(key, value ? value : "");
}

/* What the linker may take from the environment, where its own switches all start with TOIL_. */
static void put_link_settings(Arena *arena, Buffer *key, const LinkOptions *options)
{
    Strings switches = {0};
    for (char **setting = environ; *setting; setting++)
        if (starts_with(*setting, "TOIL_") && !starts_with(*setting, "TOIL_HOME=") &&
            !starts_with(*setting, "TOIL_REGISTRY="))
            PUSH(arena, &switches, *setting);
    strings_sort(&switches);
    EACH (setting, switches)
        key_put_text(key, *setting);
    if (options->libraries.count)
        put_setting(key, "LIBRARY_PATH");
    if (options->optimise)
        put_setting(key, "CC");
}

static Link plan_link(Build *build, BuildUnits units)
{
    Arena *arena = build->arena;
    Link link = {.options = {.optimise = build->options->release}};
    Buffer key = {0};
    Map packages = {0};
    EACH (each, units) {
        const BuildUnit *unit = *each;
        key_put_digest(&key, unit->result);
        map_add(arena, &packages, unit->package);
        if (unit->role != ROLE_INTERFACE)
            PUSH(arena, &link.options.objects, output_path(build, arena, unit->output));
    }
    /* As C linkers like it, a library comes before those that it may need. */
    for (uint32_t i = build->packages.count; i-- > 0;)
        if (map_get(&packages, build->packages.items[i]))
            EACH (library, build->packages.items[i]->package->libraries)
                if (!strings_contain(link.options.libraries, *library))
                    PUSH(arena, &link.options.libraries, *library);
    EACH (library, link.options.libraries)
        key_put_text(&key, *library);
    put_link_settings(arena, &key, &link.options);
    link.key = key_finish(&key);
    return link;
}

static Fingerprint link_stamp(const Link *link)
{
    return link->options.output ? file_stamp(link->options.output) : (Fingerprint){0};
}

/* Adds the link to those to be done, unless the ledger shows that it has been. */
static void consider(Links *links, Link link, const Name *output)
{
    Build *build = links->build;
    link.record = map_get(&build->ledger, output);
    if (!link.record) {
        link.record = NEW(build->arena, Record);
        link.record->output = output;
        PUSH(build->arena, &build->products, link.record);
    }
    if (!fingerprint_equal(link.record->key, link.key) ||
        !fingerprint_equal(link.record->result, link_stamp(&link)))
        PUSH(build->arena, &links->links, link);
}

static void consider_program(Links *links, BuildUnit *program)
{
    Build *build = links->build;
    Link link = plan_link(build, units_of_program(build, program));
    if (build->options->goal == GOAL_CHECK) {
        consider(links, link, check_output(build, program->output->text));
        return;
    }
    const Name *output = executable_output(build, program, build->options->release);
    link.options.output = output_path(build, build->arena, output);
    link.options.cache_folder = native_cache(build);
    PUSH(build->arena, &build->result->executables, link.options.output);
    consider(links, link, output);
}

/* What we compile fits the signatures by construction. A binary package may not. */
static void consider_binary_packages(Links *links)
{
    Build *build = links->build;
    BuildUnits units = {0};
    bool has_binary = false;
    EACH (unit, build->units) {
        bool is_binary = (*unit)->package->package->is_binary;
        has_binary |= is_binary;
        if (is_binary || (*unit)->role == ROLE_INTERFACE)
            PUSH(build->arena, &units, *unit);
    }
    if (has_binary) {
        Link link = plan_link(build, units);
        link.options.check_only = true;
        if (link.options.objects.count)
            consider(links, link, check_output(build, ""));
    }
}

static bool make_folder_for(const char *output, Diagnostics *diagnostics)
{
    const char *folder = path_folder(diagnostics->arena, output);
    if (folder_make(folder))
        return true;
    report_failure(diagnostics, folder, "cannot make this folder: %s", strerror(errno));
    return false;
}

static bool do_link(Workers *workers, void *context, uint32_t index, Buffer *output)
{
    (void)workers;
    const Links *links = context;
    Arena arena = {0};
    Diagnostics diagnostics = {.arena = &arena};
    Reader reader = {.build = links->build, .arena = &arena};
    LinkOptions options = links->links.items[links->first + index].options;
    options.finder = reader_finder(&reader);
    options.jobs = links->jobs;
    bool succeeded;
    if (options.output)
        succeeded =
            make_folder_for(options.output, &diagnostics) && toild_link(&options, &diagnostics);
    else
        succeeded =
            link_program(&(NameTable){.arena = &arena}, &options, &(Program){0}, &diagnostics);
    diagnostics_render(&diagnostics, links->build->options->style, output);
    arena_free(&arena);
    return succeeded;
}

static void take_link_result(Build *build, const Link *link, const TaskResult *result, Map *shown)
{
    const char *output = link->options.output;
    if (map_add(build->arena, shown,
                name_intern(&build->names, result->output.data, result->output.length)))
        show_messages(build, result->output);
    if (result->crashed)
        report_failure(build->diagnostics, output, "the linker died");
    build->has_failed |= !result->succeeded;
    if (!result->succeeded)
        return;
    link->record->key = link->key;
    link->record->result = link_stamp(link);
    build->is_ledger_stale = true;
    build->result->linked_count += output != NULL;
    if (output && build->options->progress != PROGRESS_NONE)
        show_progress("Linked", "%s", path_relative(build->arena, ".", output));
}

static void run_links(Links *links, uint32_t first, uint32_t count, Map *shown)
{
    Build *build = links->build;
    links->first = first;
    links->jobs = count == 1 ? build->options->jobs : 1;
    const TaskResult *results =
        workers_run(build->arena, count, build->options->jobs, do_link, links);
    for (uint32_t i = 0; i < count; i++)
        take_link_result(build, &links->links.items[first + i], &results[i], shown);
}

void link_programs(Build *build)
{
    Links links = {.build = build};
    if (build->options->goal == GOAL_CHECK)
        consider_binary_packages(&links);
    EACH (unit, build->units)
        if ((*unit)->role >= ROLE_PROGRAM && (*unit)->is_wanted)
            consider_program(&links, *unit);
    if (!links.links.count)
        return;

    /* The first goes alone, and leaves in the cache what the others share with it. */
    Map shown = {0};
    run_links(&links, 0, 1, &shown);
    run_links(&links, 1, links.links.count - 1, &shown);
}
