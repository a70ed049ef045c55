/* The targets `signature` and `object`. An input names one of the samples' compiled units and a
 * format, and gives the sections of a file to take its place: inflated, and with the checksum left
 * to the target. */
#include "lib/base/file.h"
#include "lib/format/signature_file.h"
#include "tests/fuzz/fuzz.h"
#include "toilc/compile.h"

#include <stdlib.h>

/* Of a sample's units, how many are compiled against a fuzzed signature. */
enum { MOST_CLIENTS = 3 };

typedef struct {
    const Sample *sample;
    const SampleUnit *unit;
    Bytes file;
} Replacement;

static void add_seed(Arena *arena, Pieces *seeds, FileKind kind, Bytes file, const char *unit)
{
    Container container;
    if (!container_open(arena, kind, "seed", file, &container, NULL))
        return;
    Pieces pieces = {0};
    PUSH(arena, &pieces, bytes_of(arena_printf(arena, "%s %u", unit, container.version)));
    Bytes section;
    for (uint32_t i = 0; container_section(arena, &container, i, &section, NULL); i++)
        PUSH(arena, &pieces, section);
    PUSH(arena, seeds, join_pieces(arena, pieces));
    if (seeds->count % 16 == 1)
        PUSH(arena, seeds, file);
}

/* A unit among the fixtures is also a seed in each format that has been released. */
static Pieces seeds_of_kind(const Material *material, FileKind kind)
{
    Arena *arena = material->arena;
    Pieces seeds = {0};
    EACH (sample, material->samples) {
        EACH (unit, sample->units) {
            const char *choice = arena_printf(arena, "%td %td", sample - material->samples.items,
                                              unit - sample->units.items);
            add_seed(arena, &seeds, kind, unit->output, choice);
            EACH (file, unit->stored)
                add_seed(arena, &seeds, kind, *file, choice);
        }
    }
    return seeds;
}

static Pieces signature_seeds(const Material *material)
{
    return seeds_of_kind(material, FILE_SIGNATURE);
}

static Pieces object_seeds(const Material *material)
{
    return seeds_of_kind(material, FILE_OBJECT);
}

/* An input of one piece is instead a whole file, which tries the container and inflation. */
static Replacement read_replacement(const Material *material, Arena *arena, FileKind kind,
                                    Bytes input)
{
    Pieces pieces = split_pieces(arena, input);
    char *choice = arena_substring(arena, pieces.items[0].data, pieces.items[0].length);
    Replacement result = {
        .sample = &material->samples.items[strtoul(choice, &choice, 10) % material->samples.count]};
    result.unit =
        &result.sample->units.items[strtoul(choice, &choice, 10) % result.sample->units.count];
    if (pieces.count == 1) {
        char *file = arena_copy(arena, input.data, input.length);
        container_seal(file, input.length);
        result.file = (Bytes){file, input.length};
        return result;
    }
    Sections sections = {0};
    for (uint32_t i = 1; i < pieces.count; i++)
        PUSH(arena, &sections, section_plain(pieces.items[i]));
    result.file = container_encode(arena, kind, sections);
    unsigned long version = strtoul(choice, NULL, 10);
    if (version)
        ((char *)result.file.data)[CONTAINER_VERSION_AT] = (char)version;
    return result;
}

/* The same signature with other fingerprints, since equal ones would spare every comparison. */
static Bytes disguised(Arena *arena, Bytes signature)
{
    Sections sections = {0};
    if (!container_peek(arena, FILE_SIGNATURE, signature, &sections) || !sections.count)
        return signature;
    NameTable names = {.arena = arena};
    Reader reader = reader_over(&names, sections.items[SIGNATURE_INDEX].stored);
    SignatureIndex index = {0};
    index_read(&reader, &index);
    if (!reader_finish(&reader))
        return signature;
    index.whole.bytes[0]++;
    EACH (entry, index.entries)
        entry->fingerprint.bytes[0]++;
    Writer writer = {.arena = arena};
    index_write(&writer, &index);
    sections.items[SIGNATURE_INDEX] = section_plain(writer_finish(&writer));
    return container_encode(arena, FILE_SIGNATURE, sections);
}

static bool try_linking(Arena *arena, Bytes object, ReleaseFiles signatures)
{
    Diagnostics diagnostics = {.arena = arena};
    bool links = try_link_check(arena, object, signatures, &diagnostics);
    promise_reported(&diagnostics, !links);
    return links;
}

static void try_client(Arena *arena, const SampleUnit *client, ReleaseFiles signatures)
{
    Diagnostics diagnostics = {.arena = arena};
    CompileOptions options = {.finder = finder_for_files(arena, signatures)};
    Compilation compilation = compile_source(arena, source_new(arena, client->file, client->text),
                                             &options, &diagnostics);
    promise_reported(&diagnostics, !compilation.succeeded);
    if (container_is(FILE_OBJECT, client->output))
        try_linking(arena, client->output, signatures);
}

static void run_signature(const Material *material, Arena *arena, Bytes input)
{
    Replacement fuzzed = read_replacement(material, arena, FILE_SIGNATURE, input);
    if (!try_dump(arena, "Fuzzed.tsig", fuzzed.file))
        return;
    const char *name = path_stem(arena, fuzzed.unit->file);
    ReleaseFiles old = fuzzed.sample->signatures;
    ReleaseFiles new = with_signature(arena, old, name, disguised(arena, fuzzed.file));
    Verdict verdict;
    try_comparison(arena, name, old, new, &verdict);
    try_comparison(arena, name, new, old, &verdict);
    EACH (client, fuzzed.sample->units)
        if (client > fuzzed.unit && client - fuzzed.unit <= MOST_CLIENTS)
            try_client(arena, client, new);
}

static void run_object(const Material *material, Arena *arena, Bytes input)
{
    Replacement fuzzed = read_replacement(material, arena, FILE_OBJECT, input);
    try_dump(arena, "Fuzzed.tobj", fuzzed.file);
    ReleaseFiles signatures = {0};
    EACH (file, fuzzed.sample->signatures)
        signatures =
            with_signature(arena, signatures, file->name, disguised(arena, file->contents));
    if (!try_linking(arena, fuzzed.file, signatures))
        return;
    Pieces objects = {0};
    PUSH(arena, &objects, fuzzed.file);
    EACH (unit, fuzzed.sample->units)
        if (unit != fuzzed.unit && container_is(FILE_OBJECT, unit->output))
            PUSH(arena, &objects, unit->output);
    try_emitting(material, arena, objects, fuzzed.sample->signatures);
}

const Target signature_target = {"signature", signature_seeds, run_signature};
const Target object_target = {"object", object_seeds, run_object};
