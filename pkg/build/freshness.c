/* Sorting out, before any worker starts, the units that are certainly up to date. */
#include "pkg/build/plan.h"

#include "pkg/build/survey.h"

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

static bool is_prebuilt(const BuildUnit *unit)
{
    return unit->package->package->is_binary && unit->role == ROLE_MODULE;
}

static bool has_current_record(Build *build, const BuildUnit *unit)
{
    const Record *record = unit->record;
    return record && fingerprint_equal(record->key, unit->key) &&
           (!record->warnings.length || fingerprint_equal(record->view, unit_view(build, unit)));
}

/* Finds the units whose output is there, and is what the ledger says that their inputs give. */
static void find_outputs(Build *build)
{
    BuildUnits recorded = {0};
    Survey outputs = {0};
    EACH (each, build->schedule) {
        BuildUnit *unit = *each;
        if (unit->is_rejected || is_prebuilt(unit))
            continue;
        unit->key = unit_key(build, unit);
        if (!has_current_record(build, unit))
            continue;
        PUSH(build->arena, &recorded, unit);
        PUSH(build->arena, &outputs,
             (SurveyedFile){.path = output_path(build, build->arena, unit->output),
                            .keeps_contents = unit->role == ROLE_INTERFACE});
    }
    survey_files(build->arena, outputs, build->options->jobs);
    for (uint32_t i = 0; i < recorded.count && i < outputs.count; i++) {
        BuildUnit *unit = recorded.items[i];
        const SurveyedFile *output = &outputs.items[i];
        unit->has_output =
            !output->error && fingerprint_equal(output->digest, unit->record->result);
        if (unit->has_output) {
            unit->result = output->digest;
            unit->signature = output->contents;
        }
    }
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
    find_outputs(build);
    EACH (each, build->schedule) {
        BuildUnit *unit = *each;
        if (unit->is_rejected)
            continue;
        if (is_prebuilt(unit)) {
            unit->result = unit->digest;
            continue;
        }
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
