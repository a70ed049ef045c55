/* What the fuzz targets share: the form of their inputs, and the promises that they hold us to. */
#include "tests/fuzz/fuzz.h"

#include "lib/base/utf8.h"
#include "lib/compat/report.h"
#include "lib/format/dump.h"
#include "toild/link/conformance.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SEPARATOR "\n====\n"

const Target *const fuzz_targets[] = {&source_target,   &signature_target, &object_target,
                                      &manifest_target, &lock_target,      &entry_target,
                                      &range_target,    &editor_target,    NULL};

Bytes join_pieces(Arena *arena, Pieces pieces)
{
    Buffer input = {0};
    EACH (piece, pieces) {
        if (piece != pieces.items)
            buffer_put(&input, SEPARATOR);
        buffer_append(&input, piece->data, piece->length);
    }
    return buffer_finish(&input, arena);
}

/* Each is a copy, so that a sanitizer sees a read past its end. */
Pieces split_pieces(Arena *arena, Bytes input)
{
    Pieces pieces = {0};
    for (;;) {
        const char *end = memmem(input.data, input.length, SEPARATOR, strlen(SEPARATOR));
        size_t length = end ? (size_t)(end - input.data) : input.length;
        PUSH(arena, &pieces, (Bytes){arena_copy(arena, input.data, length), length});
        if (!end)
            return pieces;
        input = (Bytes){end + strlen(SEPARATOR), input.length - length - strlen(SEPARATOR)};
    }
}

void promise(bool holds, const char *claim, const char *detail)
{
    if (holds)
        return;
    Buffer shown = {0};
    put_printable_lines(&shown, bytes_of(detail ? detail : ""));
    fprintf(stderr, "broken promise: %s\n%s\n", claim, buffer_text(&shown));
    abort();
}

static bool is_printable(Bytes text)
{
    for (size_t at = 0; at < text.length;) {
        char byte = text.data[at];
        if ((byte >= ' ' && byte <= '~') || byte == '\n' || byte == '\t') {
            at++;
            continue;
        }
        Character character = utf8_decode(text.data + at, text.data + text.length);
        if (!character.is_valid || is_control_character(character.code))
            return false;
        at += character.length;
    }
    return true;
}

void promise_printable(Buffer *text)
{
    promise(is_printable(buffer_bytes(text)), "output is safe for a terminal", buffer_text(text));
    buffer_free(text);
}

void promise_reported(const Diagnostics *diagnostics, bool has_failed)
{
    Buffer text = {0};
    diagnostics_render(diagnostics, RENDER_PLAIN, &text);
    promise(has_failed == (diagnostics->error_count > 0), "a failure, and only that, is an error",
            buffer_text(&text));
    diagnostics_render(diagnostics, RENDER_JSON, &text);
    promise_printable(&text);
}

bool try_dump(Arena *arena, const char *path, Bytes contents)
{
    Diagnostics diagnostics = {.arena = arena};
    Buffer text = {0};
    bool is_dumped = dump_file(arena, path, contents, &text, &diagnostics);
    promise_printable(&text);
    promise_reported(&diagnostics, !is_dumped);
    return is_dumped;
}

bool try_comparison(Arena *arena, const char *name, ReleaseFiles old, ReleaseFiles new,
                    Verdict *verdict)
{
    Strings exports = {0};
    PUSH(arena, &exports, name);
    Surface before = {DEFAULT_PACKAGE, exports, finder_for_files(arena, old)};
    Surface after = {DEFAULT_PACKAGE, exports, finder_for_files(arena, new)};
    Diagnostics diagnostics = {.arena = arena};
    Comparison comparison;
    bool is_compared = compare_releases(arena, &before, &after, &comparison, &diagnostics);
    promise_reported(&diagnostics, !is_compared);
    if (!is_compared)
        return false;
    Buffer report = {0};
    comparison_render(&comparison, REPORT_FULL, VERDICT_PATCH, 0, &report);
    comparison_render_json(&comparison, &report);
    promise_printable(&report);
    *verdict = comparison.verdict;
    return true;
}

bool try_link_check(Arena *arena, Bytes object, ReleaseFiles signatures, Diagnostics *diagnostics)
{
    NameTable *names = NEW(arena, NameTable);
    names->arena = arena;
    const Object *opened = object_open(names, "Fuzzed.tobj", object, diagnostics);
    if (!opened)
        return false;
    Catalog *catalog =
        catalog_new(type_store_new(arena, names), finder_for_files(arena, signatures), diagnostics);
    object_is_current(opened, catalog);
    Breaches breaches = {0};
    find_breaches(opened, catalog, &breaches);
    EACH (breach, breaches)
        report_breach(breach, catalog, diagnostics);
    check_provisions(opened, catalog, diagnostics);
    return object_code(names, opened, diagnostics) && !diagnostics->error_count;
}

ReleaseFiles with_signature(Arena *arena, ReleaseFiles signatures, const char *name, Bytes contents)
{
    signatures.capacity = 0;
    PUSH(arena, &signatures, (ReleaseFile){DEFAULT_PACKAGE, name, contents});
    return signatures;
}
