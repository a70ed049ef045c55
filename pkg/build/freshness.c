/* Sorting out, before any worker starts, the units that are certainly up to date. */
#include "pkg/build/plan.h"

#include "lib/base/file.h"

/* What each import leads to, since that can change while the source does not. */
static void put_imports(Build *build, Buffer *key, const BuildUnit *unit)
{
    key_put_number(key, unit->header.imports.count);
    EACH (import, unit->header.imports) {
        const Name *id = import_id(build, unit->package, import);
        bool is_there =
            map_get(&build->interfaces, id) && !import_refusal(build, unit->package, id);
        key_put_text(key, id->text);
        key_put_text(key, import->alias->text);
        buffer_put_char(key, is_there ? '+' : '-');
    }
}

/* The toolchain, and so the standard library, is the key of the whole ledger. The package and the
 * file's name are in the name of the record. */
static Fingerprint unit_key(Build *build, const BuildUnit *unit)
{
    Buffer key = {0};
    key_put_digest(&key, unit->digest);
    buffer_put_char(&key, unit->package->loom ? '+' : '-');
    put_imports(build, &key, unit);
    key_put_number(&key, unit->interfaces.count);
    EACH (interface, unit->interfaces)
        put_imports(build, &key, *interface); /* which are in the module's scope too */
    return key_finish(&key);
}

Fingerprint unit_view(const Build *build, const BuildUnit *unit)
{
    Buffer key = {0};
    key_put_number(&key, build->options->style);
    key_put_text(&key, unit->path);
    return key_finish(&key);
}

static bool has_recorded_output(Build *build, BuildUnit *unit, Arena *scratch)
{
    const Record *record = unit->record;
    if (!record || !fingerprint_equal(record->key, unit->key))
        return false;
    if (record->warnings.length && !fingerprint_equal(record->view, unit_view(build, unit)))
        return false;
    bool is_interface = unit->role == ROLE_INTERFACE;
    Bytes output;
    if (!file_read(is_interface ? build->arena : scratch, output_path(build, scratch, unit->output),
                   &output) ||
        !fingerprint_equal(fingerprint_of(output), record->result))
        return false;
    unit->result = record->result;
    if (is_interface)
        unit->signature = output;
    return true;
}

static bool is_settled(const BuildUnit *interface)
{
    return interface->task == NO_TASK && interface->signature.data;
}

static bool has_settled_inputs(const Build *build, const BuildUnit *unit)
{
    EACH (edge, unit->imports)
        if (!is_settled(edge->to))
            return false;
    EACH (reading, unit->record->readings) {
        const BuildUnit *interface = map_get(&build->interfaces, reading->id);
        if ((interface && !is_settled(interface)) ||
            !fingerprint_equal(reading->digest, interface ? interface->result : (Fingerprint){0}))
            return false;
    }
    return true;
}

BuildUnits units_in_doubt(Build *build)
{
    BuildUnits doubtful = {0};
    EACH (each, build->schedule) {
        BuildUnit *unit = *each;
        if (unit->is_rejected)
            continue;
        if (unit->package->package->is_binary && unit->role == ROLE_MODULE) {
            unit->result = unit->digest;
            continue;
        }
        Arena scratch = {0};
        unit->key = unit_key(build, unit);
        unit->has_output = has_recorded_output(build, unit, &scratch);
        arena_free(&scratch);
        if (unit->has_output && has_settled_inputs(build, unit)) {
            if (unit->package->package->is_local)
                unit->messages = unit->record->warnings;
        } else {
            unit->signature = (Bytes){0};
            unit->task = doubtful.count;
            PUSH(build->arena, &doubtful, unit);
        }
    }
    return doubtful;
}
