/* Bringing units up to date on the workers, and taking in what they report. */
#include "pkg/build/plan.h"

#include "lib/base/file.h"
#include "lib/format/object.h"
#include "pkg/command.h"
#include "toilc/compile.h"
#include "toilc/syntax/parser.h"

#include <errno.h>
#include <string.h>

/* A worker's report is one of these bytes, and then what the comment says. */
typedef enum {
    REPORT_CURRENT,   /* the record */
    REPORT_COMPILED,  /* the record */
    REPORT_FAILED,    /* the messages */
    REPORT_BLOCKED,   /* the messages about its syntax, which no import has a say in */
    REPORT_UNWRITTEN, /* the reason */
} ReportKind;

typedef struct {
    Build *build;
    BuildUnits units;
} Batch;

/* One unit in a worker's hands. */
typedef struct {
    Build *build;
    BuildUnit *unit;
    Arena *arena;
    Reader reader;
    Buffer *report;
} Job;

static bool await_imports(Job *job)
{
    EACH (edge, job->unit->imports)
        await_signature(&job->reader, edge->to);
    EACH (interface, job->unit->interfaces)
        await_signature(&job->reader, *interface);
    return !job->reader.is_blocked;
}

static bool readings_are_unchanged(Job *job)
{
    Reader reader = job->reader;
    EACH (reading, job->unit->record->readings) {
        BuildUnit *interface = map_get(&job->build->interfaces, reading->id);
        if ((interface && !await_signature(&reader, interface)) ||
            !fingerprint_equal(reading->digest, interface ? interface->result : (Fingerprint){0}))
            return false;
    }
    return true;
}

/* Some signature has changed, but perhaps in nothing that this unit uses. */
static bool assumptions_still_hold(Job *job, Readings *readings)
{
    Arena *arena = job->arena;
    const char *path = output_path(job->build, arena, job->unit->output);
    Bytes contents;
    if (job->unit->role == ROLE_INTERFACE || !file_read(arena, path, &contents))
        return false;
    NameTable names = {.arena = arena};
    Diagnostics unheard = {.arena = arena};
    Reader reader = job->reader;
    const Object *object = object_open(&names, path, contents, &unheard);
    Catalog *catalog = catalog_new(type_store_new(arena, &names), reader_finder(&reader), &unheard);
    bool holds = object && object_is_current(object, catalog);
    *readings = reader.readings;
    return holds && !reader.is_blocked && !unheard.error_count;
}

static bool report_record(Job *job, ReportKind kind, const Record *record)
{
    buffer_put_char(job->report, (char)kind);
    record_encode(job->report, record);
    return true;
}

static bool report_messages(Job *job, ReportKind kind, Diagnostics *diagnostics)
{
    buffer_put_char(job->report, (char)kind);
    diagnostics_render(diagnostics, job->build->options->style, job->report);
    return false;
}

static bool report_blocked(Job *job)
{
    NameTable names = {.arena = job->arena};
    Diagnostics diagnostics = {.arena = job->arena};
    parse_unit(&names, source_new(job->arena, job->unit->path, job->unit->contents), &diagnostics);
    return report_messages(job, REPORT_BLOCKED, &diagnostics);
}

/* An output that comes out the same is left alone, for the sake of tools that watch times. */
static bool write_output(Job *job, Bytes output)
{
    const char *path = output_path(job->build, job->arena, job->unit->output);
    Bytes old;
    if (file_read(job->arena, path, &old) && bytes_equal(old, output))
        return true;
    if (remove_tree(path) && file_write_in_place(path, output))
        return true;
    int reason = errno;
    remove_tree(path);
    errno = reason;
    return false;
}

static bool deliver(Job *job, Bytes output, const Diagnostics *warnings)
{
    BuildUnit *unit = job->unit;
    if (!write_output(job, output)) {
        const char *reason = strerror(errno);
        buffer_put_char(job->report, REPORT_UNWRITTEN);
        buffer_put(job->report, reason);
        return false;
    }
    Record record = {.output = unit->output,
                     .source = unit->digest,
                     .header = unit->header,
                     .key = unit->key,
                     .readings = job->reader.readings,
                     .result = fingerprint_of(output)};
    if (warnings && warnings->list.count) {
        Buffer text = {0};
        diagnostics_render(warnings, job->build->options->style, &text);
        record.warnings = buffer_finish(&text, job->arena);
        record.view = unit_view(job->build, unit);
    }
    if (unit->role == ROLE_INTERFACE) {
        unit->signature =
            (Bytes){arena_substring(job->build->arena, output.data, output.length), output.length};
        unit->result = record.result;
    }
    return report_record(job, REPORT_COMPILED, &record);
}

static const char *refuse_import(void *context, const char *package, const char *name)
{
    Job *job = context;
    const Name *id = name_of(&job->build->names, arena_printf(job->arena, "%s.%s", package, name));
    return import_refusal(job->build, job->unit->package, id);
}

static bool compile(Job *job)
{
    const BuildUnit *unit = job->unit;
    CompileOptions options = {.package = unit->package->name->text,
                              .finder = reader_finder(&job->reader),
                              .refuse_import = refuse_import,
                              .context = job,
                              .loom = unit->package->loom};
    Diagnostics diagnostics = {.arena = job->arena};
    const Source *source = source_new(job->arena, unit->path, unit->contents);
    Compilation compilation = compile_source(job->arena, source, &options, &diagnostics);
    if (job->reader.is_blocked)
        return report_blocked(job);
    if (compilation.succeeded)
        return deliver(job, compilation.output, &diagnostics);
    advise_on_imports(job->build, unit, &diagnostics);
    return report_messages(job, REPORT_FAILED, &diagnostics);
}

static bool update(Job *job)
{
    const BuildUnit *unit = job->unit;
    if (unit->package->package->is_binary)
        return deliver(job, unit->contents, NULL);
    if (!await_imports(job))
        return report_blocked(job);
    if (unit->has_output) {
        Record record = *unit->record;
        if (readings_are_unchanged(job) || assumptions_still_hold(job, &record.readings))
            return report_record(job, REPORT_CURRENT, &record);
    }
    return compile(job);
}

static bool update_unit(Workers *workers, void *context, uint32_t index, Buffer *output)
{
    const Batch *batch = context;
    Arena arena = {0};
    Job job = {batch->build, batch->units.items[index], &arena, {0}, output};
    job.reader =
        (Reader){.build = job.build, .workers = workers, .unit = job.unit, .arena = &arena};
    bool succeeded = update(&job);
    arena_free(&arena);
    return succeeded;
}

static void take_record(Build *build, BuildUnit *unit, Bytes encoded)
{
    unit->record = record_decode(&build->names, encoded);
    unit->result = unit->record->result;
    if (unit->package->package->is_local)
        unit->messages = unit->record->warnings;
    build->is_ledger_stale = true;
}

static void report_crash(Build *build, BuildUnit *unit)
{
    Diagnostics problems = {.arena = build->arena};
    add_note(report_failure(&problems, unit->path, "the compiler died while compiling this file"),
             "unless it was killed or ran out of memory, this is a bug in Toil");
    reject_unit(build, unit, &problems);
}

static void take_reports(Build *build, BuildUnits units, const TaskResult *results)
{
    bool has_write_error = false;
    for (uint32_t i = 0; i < units.count; i++) {
        BuildUnit *unit = units.items[i];
        build->has_failed |= !results[i].succeeded;
        if (results[i].crashed || !results[i].output.length) {
            report_crash(build, unit);
            continue;
        }
        Bytes body = {results[i].output.data + 1, results[i].output.length - 1};
        switch ((ReportKind)results[i].output.data[0]) {
        case REPORT_COMPILED:
            build->result->compiled_count++;
            if (build->options->progress == PROGRESS_FILES)
                show_progress("Compiled", "%s", unit->path);
            take_record(build, unit, body);
            break;
        case REPORT_CURRENT:
            take_record(build, unit, body);
            break;
        case REPORT_FAILED:
        case REPORT_BLOCKED:
            unit->messages = body;
            break;
        case REPORT_UNWRITTEN:
            if (!has_write_error) /* a full disk is one fault, not hundreds */
                report_failure(build->diagnostics, output_path(build, build->arena, unit->output),
                               "cannot write this file: %s", body.data);
            has_write_error = true;
            break;
        }
    }
}

static void announce_packages(const Build *build)
{
    EACH (package, build->packages) {
        bool has_work = false;
        EACH (unit, (*package)->units)
            has_work |= (*unit)->task != NO_TASK && !(*unit)->has_output;
        if (has_work && !(*package)->package->is_binary)
            show_progress("Compiling", "%s %s", (*package)->name->text,
                          (*package)->package->version);
    }
}

void compile_units(Build *build)
{
    Batch batch = {build, units_in_doubt(build)};
    if (build->options->progress != PROGRESS_NONE)
        announce_packages(build);
    take_reports(
        build, batch.units,
        workers_run(build->arena, batch.units.count, build->options->jobs, update_unit, &batch));
}
