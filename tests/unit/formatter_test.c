/* The formatter, on every Toil file in the project and on scrambled copies of each. */
#include "lib/base/file.h"
#include "tests/unit/unit.h"
#include "toilc/format/format.h"
#include "toilc/syntax/lexer.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    Arena *arena;
    uint64_t state;
    bool moves_lines; /* otherwise it changes only spaces and the case of keywords */
} Scrambler;

static unsigned pick(Scrambler *scrambler, unsigned count)
{
    scrambler->state = scrambler->state * 6364136223846793005U + 1442695040888963407U;
    return (unsigned)(scrambler->state >> 33) % count;
}

static void put_scrambled_gap(Scrambler *scrambler, Bytes gap, const Token *token, Buffer *out)
{
    /* Whether these start a line is part of the meaning. */
    bool is_fixed = token->kind == TOKEN_LEFT_PAREN || token->kind == TOKEN_LEFT_BRACKET ||
                    token[-1].kind == TOKEN_END;
    if (memchr(gap.data, '-', gap.length) || (token->starts_line && token->kind == TOKEN_ELSE)) {
        buffer_append(out, gap.data, gap.length);
        return;
    }
    if (scrambler->moves_lines && !is_fixed) {
        for (unsigned breaks = pick(scrambler, token->starts_line ? 3 : 12); breaks < 2; breaks++)
            buffer_put_char(out, '\n');
    } else {
        buffer_append(out, gap.data, gap.length);
    }
    buffer_printf(out, "%*s", (int)pick(scrambler, 4) + 1, pick(scrambler, 2) ? "\t" : " ");
}

static const Source *scramble(Scrambler *scrambler, const Source *source)
{
    Tokens tokens =
        tokenize((Span){source, 0, source->length}, &(Diagnostics){.arena = scrambler->arena});
    Buffer out = {0};
    for (const Token *token = tokens.items; token < tokens.items + tokens.count; token++) {
        put_scrambled_gap(scrambler, span_text((Span){source, token[-1].end, token->start}), token,
                          &out);
        bool is_shouted = is_keyword(token->kind) && pick(scrambler, 2);
        for (const char *at = source->text + token->start; at < source->text + token->end; at++)
            buffer_put_char(&out, (char)(is_shouted ? toupper(*at) : *at));
    }
    tokens_free(&tokens);
    return source_new(scrambler->arena, source->path, buffer_finish(&out, scrambler->arena));
}

/* The text of all its comments, without white space. */
static Bytes list_comments(Arena *arena, const Source *source)
{
    Tokens tokens = tokenize((Span){source, 0, source->length}, &(Diagnostics){.arena = arena});
    Buffer out = {0};
    for (const Token *token = tokens.items; token < tokens.items + tokens.count; token++) {
        for (const char *at = source->text + token[-1].end; at < source->text + token->start; at++)
            if (!isspace((unsigned char)*at))
                buffer_put_char(&out, *at);
    }
    tokens_free(&tokens);
    return buffer_finish(&out, arena);
}

/* Returns no text if the source has a syntax error. */
static Bytes format(Arena *arena, const Source *source)
{
    Diagnostics diagnostics = {.arena = arena};
    Bytes formatted = {0};
    if (!format_source(arena, source, &formatted, &diagnostics))
        CU_ASSERT_PTR_NOT_NULL(diagnostics.list.items[0]->span.source);
    return formatted;
}

static void expect(bool holds, const char *what, const Source *source)
{
    if (!holds)
        fprintf(stderr, "%s: %s:\n%s\n", source->path, what, source->text);
    CU_ASSERT(holds);
}

static void check_file(const char *path)
{
    Arena arena = {0};
    Bytes contents;
    CU_ASSERT_FATAL(file_read(&arena, path, &contents));
    const Source *source = source_new(&arena, path, contents);
    Bytes formatted = format(&arena, source);
    for (unsigned round = 0; formatted.data && round < 4; round++) {
        Scrambler scrambler = {&arena, contents.length + round, round > 0};
        const Source *scrambled = scramble(&scrambler, source);
        Bytes result = format(&arena, scrambled);
        expect(result.data, "not formatted", scrambled);
        const Source *again = source_new(&arena, path, result);
        expect(round || bytes_equal(result, formatted), "spacing mattered", again);
        expect(bytes_equal(format(&arena, again), result), "not idempotent", again);
        expect(bytes_equal(list_comments(&arena, again), list_comments(&arena, source)),
               "comments changed", again);
    }
    arena_free(&arena);
}

static unsigned check_folder(const char *folder)
{
    Arena arena = {0};
    Strings names = {0};
    unsigned count = 0;
    folder_list(&arena, folder, &names);
    EACH (name, names) {
        const char *path = path_join(&arena, folder, *name);
        if (ends_with(path, ".toil") || ends_with(path, ".toili")) {
            check_file(path);
            count++;
        } else if (**name != '.' && !starts_with(*name, "build") && folder_exists(path)) {
            count += check_folder(path);
        }
    }
    arena_free(&arena);
    return count;
}

static void any_layout_formats_soundly(void)
{
    CU_ASSERT(check_folder(".") > 30);
}

UNIT_TESTS(TEST(any_layout_formats_soundly));
