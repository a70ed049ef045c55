/* The default driver: one cached native object for each unit, and a link by libtcc. */
#include "lib/base/file.h"
#include "lib/base/map.h"
#include "lib/base/workers.h"
#include "toild/emit/quick/missing.h"
#include "toild/emit/quick/tcc.h"
#include "toild/emit/quick/unit.h"
#include "toild/emit/text.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
    const Driver *driver;
    const Program *program;
    bool is_checking;
    Strings paths; /* of the units' native objects */
    Summary *summaries;
    Indices missing;
} QuickBuild;

/* All that decides a native object but the runtime's headers. This tool's size and time stand for
 * its code generator, since reading it would take longer than a link does. */
typedef struct {
    Fingerprint object;
    int64_t tool_size, tool_seconds, tool_nanoseconds, is_checking;
} Key;

static void find_cached(QuickBuild *build)
{
    Arena *arena = build->driver->arena;
    struct stat tool = {0};
    stat("/proc/self/exe", &tool);
    for (uint32_t i = 0; i < build->program->units.count; i++) {
        Key key = {build->program->units.items[i]->digest, tool.st_size, tool.st_mtim.tv_sec,
                   tool.st_mtim.tv_nsec, build->is_checking};
        const char *stem = cache_stem(build->driver, (Bytes){(const char *)&key, sizeof key});
        const char *path = arena_printf(arena, "%s.o", stem);
        PUSH(arena, &build->paths, path);
        if (switch_is_on("TOIL_KEEP_C") || !cache_claim(path) ||
            !summary_read(build->program->names, path, &build->summaries[i]))
            PUSH(arena, &build->missing, i);
    }
}

static void keep_source(const QuickBuild *build, const Object *object, Bytes source)
{
    Buffer path = {0};
    put(&path, "%s.", build->driver->options->output);
    put_start_symbol(&path, object);
    buffer_put(&path, ".c");
    file_write(buffer_text(&path), source);
    buffer_free(&path);
}

static bool compile_code(const QuickBuild *build, uint32_t index, const IrUnit *code,
                         Diagnostics *diagnostics, Arena *scratch)
{
    const Object *object = build->program->units.items[index];
    const char *path = build->paths.items[index];
    Buffer source = {0};
    Buffer native = {0};
    Buffer messages = {0};
    Summary summary;
    emit_unit(scratch, object, code, build->is_checking, &source, &summary);
    if (switch_is_on("TOIL_KEEP_C"))
        keep_source(build, object, buffer_bytes(&source));

    bool is_done = tcc_make_object(build->driver, buffer_text(&source), &native, &messages);
    if (is_done) {
        summary_append(&native, &summary);
        is_done = file_write(path, buffer_bytes(&native));
        if (!is_done)
            report_failure(diagnostics, path, "cannot write: %s", strerror(errno));
    } else {
        report_tool_failure(diagnostics,
                            arena_printf(scratch, "tcc cannot compile %s", object->path),
                            buffer_text(&messages));
    }
    buffer_free(&source);
    buffer_free(&native);
    buffer_free(&messages);
    return is_done;
}

static bool compile_unit(const QuickBuild *build, uint32_t index, Diagnostics *diagnostics)
{
    Arena scratch = {0};
    NameTable names = {.arena = &scratch};
    const IrUnit *code = object_code(&names, build->program->units.items[index], diagnostics);
    bool is_done = code && check_externals(code, diagnostics) &&
                   compile_code(build, index, code, diagnostics, &scratch);
    arena_free(&scratch);
    return is_done;
}

static bool compile_task(Workers *workers, void *context, uint32_t index, Buffer *output)
{
    (void)workers;
    (void)output;
    const QuickBuild *build = context;
    Arena scratch = {0};
    bool is_done =
        compile_unit(build, build->missing.items[index], &(Diagnostics){.arena = &scratch});
    arena_free(&scratch);
    return is_done;
}

/* A worker cannot report, so a unit that fails in one is compiled again here. */
static bool compile_missing(QuickBuild *build)
{
    const Driver *driver = build->driver;
    const TaskResult *results = workers_run(driver->arena, build->missing.count,
                                            driver->options->jobs, compile_task, build);
    for (uint32_t i = 0; i < build->missing.count; i++) {
        uint32_t unit = build->missing.items[i];
        if (results[i].crashed) {
            report_failure(driver->diagnostics, build->program->units.items[unit]->path,
                           "the process that was compiling this to native code died");
            return false;
        }
        if (!results[i].succeeded && !compile_unit(build, unit, driver->diagnostics))
            return false;
        if (!summary_read(build->program->names, build->paths.items[unit],
                          &build->summaries[unit])) {
            report_failure(driver->diagnostics, build->paths.items[unit],
                           "this native object was damaged or removed as soon as it was written");
            return false;
        }
    }
    return true;
}

/* Writes every unit's selectors, one unit after another. */
static void put_selectors(const QuickBuild *build, Buffer *out)
{
    Arena scratch = {0};
    Map numbers = {0};
    Indices uses = {0};
    NameGroups groups = {0};
    for (uint32_t i = 0; i < build->program->units.count; i++) {
        EACH (name, build->summaries[i].selectors) {
            uint32_t number = numbers.count;
            if (!map_get_index(&numbers, *name, &number))
                map_put_index(&scratch, &numbers, *name, number);
            PUSH(&scratch, &uses, number);
        }
        uint32_t first = groups.count;
        EACH (group, build->summaries[i].repertoires) {
            group->base += group->base == IR_NONE ? 0 : first;
            EACH (name, group->names)
                map_get_index(&numbers, build->summaries[i].selectors.items[*name], name);
            PUSH(&scratch, &groups, *group);
        }
    }
    const uint32_t *places = colour_selectors(&scratch, numbers.count, groups);
    EACH (number, uses)
        put(out, "%u,", build->is_checking ? *number + 1 : places[*number]);
    arena_free(&scratch);
}

static void put_main(const QuickBuild *build, Buffer *out)
{
    put_prelude(out);
    buffer_put(out, "static const uint32_t selectors[]={");
    put_selectors(build, out);
    put(out, "0};\nstatic void start(void){%s\n", build->is_checking ? "toil_check_start();" : "");
    uint32_t first = 0;
    for (uint32_t i = 0; i < build->program->units.count; i++) {
        buffer_put(out, "void ");
        put_start_symbol(out, build->program->units.items[i]);
        buffer_put(out, "(const uint32_t*);");
        put_start_symbol(out, build->program->units.items[i]);
        put(out, "(selectors+%u);\n", first);
        first += build->summaries[i].selectors.count;
    }
    buffer_put(out, "}\nint main(int count,char**arguments){"
                    "toil_main(count,arguments,start,toil_trace);}\n");
}

static bool link_objects(const QuickBuild *build)
{
    const Driver *driver = build->driver;
    Buffer source = {0};
    Buffer executable = {0};
    Buffer messages = {0};
    put_main(build, &source);
    bool is_linked =
        tcc_make_executable(driver, buffer_text(&source), build->paths, &executable, &messages);
    Bindings bindings = {0};
    for (uint32_t i = 0; !is_linked && i < build->program->units.count; i++)
        EACH (binding, build->summaries[i].bindings)
            PUSH(driver->arena, &bindings, *binding);
    if (put_stand_ins(&source, build->program, buffer_text(&messages), &bindings)) {
        buffer_free(&messages);
        is_linked =
            tcc_make_executable(driver, buffer_text(&source), build->paths, &executable, &messages);
    }
    if (!is_linked)
        explain_link_failure(buffer_text(&messages), bindings, driver->options->libraries,
                             driver->diagnostics);
    is_linked = is_linked && write_executable(driver, buffer_bytes(&executable));
    buffer_free(&source);
    buffer_free(&executable);
    buffer_free(&messages);
    return is_linked;
}

bool build_quickly(const Driver *driver, const Program *program)
{
    QuickBuild build = {.driver = driver,
                        .program = program,
                        .is_checking = switch_is_on("TOIL_CHECK"),
                        .summaries = NEW_ARRAY(driver->arena, Summary, program->units.count)};
    find_cached(&build);
    return compile_missing(&build) && link_objects(&build);
}
