/* Formatting a source, and proving that its meaning is as it was. */
#include "toilc/format/format.h"

#include "toilc/format/layout.h"
#include "toilc/format/wrap.h"
#include "toilc/syntax/parser.h"

/* Joining a line can make it too long to stay whole, which the next round then sees. */
enum { MOST_ROUNDS = 4 };

static Bytes canonical_form(NameTable *names, const Source *source)
{
    Buffer form = {0};
    put_canonical_tokens(names, (Span){source, 0, source->length}, NULL, NULL, &form);
    return buffer_finish(&form, names->arena);
}

static Bytes text_of(const Source *source)
{
    return (Bytes){source->text, source->length};
}

static const Unit *parse_quietly(NameTable *names, const Source *source)
{
    return parse_unit(names, source, &(Diagnostics){.arena = names->arena});
}

/* Returns NULL if the result does not parse, or does not settle. */
static const Source *lay_out_until_settled(NameTable *names, const Source *source, const Unit *unit)
{
    for (int round = 0; round < MOST_ROUNDS && !unit->is_damaged; round++) {
        Bytes text = lay_out_unit(names->arena, source, unit);
        if (bytes_equal(text, text_of(source)))
            return source;
        source = source_new(names->arena, source->path, text);
        unit = parse_quietly(names, source);
    }
    return NULL;
}

/* Each break that the layout keeps makes the text longer, by the indentation after it. */
static const Source *lay_out_and_wrap(NameTable *names, const Source *source, const Unit *unit)
{
    const Source *settled = lay_out_until_settled(names, source, unit);
    while (settled) {
        Bytes text = wrap_long_lines(names->arena, settled);
        if (bytes_equal(text, text_of(settled)))
            break;
        const Source *wrapped = source_new(names->arena, source->path, text);
        wrapped = lay_out_until_settled(names, wrapped, parse_quietly(names, wrapped));
        if (wrapped && wrapped->length <= settled->length)
            break;
        settled = wrapped;
    }
    return settled;
}

bool format_source(Arena *arena, const Source *source, Bytes *formatted, Diagnostics *diagnostics)
{
    Arena scratch = {0};
    NameTable names = {.arena = &scratch};
    const Unit *unit = parse_unit(&names, source, diagnostics);
    const Source *result = lay_out_and_wrap(&names, source, unit);
    bool is_sound = result && (result == source || bytes_equal(canonical_form(&names, source),
                                                               canonical_form(&names, result)));
    if (is_sound)
        *formatted = (Bytes){arena_substring(arena, result->text, result->length), result->length};
    else if (!unit->is_damaged)
        add_note(report_failure(diagnostics, source->path,
                                "cannot format this file without changing its meaning"),
                 "that is a fault in the formatter; the file is left as it was");
    arena_free(&scratch);
    return is_sound;
}
