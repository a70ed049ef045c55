/* The target `source`: some units, each formatted, and compiled against the interfaces before it.
 */
#include "tests/fuzz/fuzz.h"
#include "tests/support/workbench.h"
#include "toilc/compile.h"
#include "toilc/format/format.h"
#include "toilc/syntax/parser.h"

static Pieces source_seeds(const Material *material)
{
    Pieces seeds = {0};
    EACH (sample, material->samples) {
        Pieces texts = {0};
        EACH (unit, sample->units)
            PUSH(material->arena, &texts, unit->text);
        PUSH(material->arena, &seeds, join_pieces(material->arena, texts));
    }
    return seeds;
}

/* NULL unless the text starts as an interface does. */
static const char *interface_name(Arena *arena, Bytes text)
{
    const Unit *header =
        parse_unit_header(&(NameTable){.arena = arena}, source_new(arena, "Header", text));
    bool is_named = header->names.count && header->names.items[0].name;
    return header->kind == UNIT_INTERFACE && is_named ? header->names.items[0].name->text : NULL;
}

static void try_formatting(Arena *arena, const Source *source, const Unit *unit)
{
    Diagnostics diagnostics = {.arena = arena};
    Bytes formatted;
    promise(unit->is_damaged || format_source(arena, source, &formatted, &diagnostics),
            "what parses can be formatted", source->text);
}

static Bytes try_compiling(Arena *arena, const Source *source, ReleaseFiles signatures)
{
    /* The length chooses among the options, which costs the input no byte. */
    CompileOptions options = {.finder = finder_for_files(arena, signatures),
                              .loom = source->length % 16 == 0,
                              .index = source->length % 4 == 1};
    Diagnostics diagnostics = {.arena = arena};
    Compilation compilation = compile_source(arena, source, &options, &diagnostics);
    promise_reported(&diagnostics, !compilation.succeeded);
    try_formatting(arena, source, compilation.unit);
    return compilation.output;
}

static bool has_signature(ReleaseFiles signatures, const char *name)
{
    EACH (file, signatures)
        if (bytes_equal(bytes_of(file->name), bytes_of(name)))
            return true;
    return false;
}

static void run_source(const Material *material, Arena *arena, Bytes input)
{
    (void)material;
    ReleaseFiles signatures = {0};
    bool has_stale_signatures = false;
    Pieces texts = split_pieces(arena, input);
    EACH (text, texts) {
        const char *name = interface_name(arena, *text);
        const char *path = name ? arena_printf(arena, "%s.toili", name) : "Main.toil";
        Bytes output = try_compiling(arena, source_new(arena, path, *text), signatures);
        if (!output.data)
            continue;
        promise(try_dump(arena, path, output), "what the compiler writes can be read", path);
        if (!name) {
            Diagnostics diagnostics = {.arena = arena};
            bool links = try_link_check(arena, output, signatures, &diagnostics);
            promise(links || has_stale_signatures, "an object links with the signatures it saw",
                    rendered(&diagnostics));
            continue;
        }
        ReleaseFiles newer = with_signature(arena, signatures, name, output);
        if (has_signature(signatures, name)) {
            Verdict verdict;
            try_comparison(arena, name, signatures, newer, &verdict);
            has_stale_signatures = true;
        }
        signatures = newer;
    }
}

const Target source_target = {"source", source_seeds, run_source};
