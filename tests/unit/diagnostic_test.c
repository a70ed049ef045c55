/* Source decoding, positions, suggestions and the rendering of diagnostics. */
#include "lib/base/diagnostic.h"
#include "lib/base/suggest.h"
#include "tests/unit/unit.h"

#include <jansson.h>
#include <string.h>

#define LITERAL(text) ((Bytes){text, sizeof(text) - 1})

static Span span_of_word(const Source *source, const char *word)
{
    uint32_t start = (uint32_t)(strstr(source->text, word) - source->text);
    return (Span){source, start, start + (uint32_t)strlen(word)};
}

static const char *render(const Diagnostics *diagnostics, RenderStyle style)
{
    Buffer out = {0};
    diagnostics_render(diagnostics, style, &out);
    return buffer_finish(&out, diagnostics->arena).data;
}

static const char *render_error_at(Arena *arena, const char *text, const char *word)
{
    Diagnostics diagnostics = {.arena = arena};
    report_error(&diagnostics, span_of_word(source_new(arena, "A.toil", bytes_of(text)), word),
                 "no");
    return render(&diagnostics, RENDER_PLAIN);
}

static void files_as_people_save_them_decode_alike(void)
{
    const Bytes files[] = {
        LITERAL("ab\n\xF0\x9F\x98\x80\n"),
        LITERAL("\xEF\xBB\xBF\x61\x62\r\n\xF0\x9F\x98\x80\r"),
        LITERAL("\xFF\xFE\x61\0b\0\r\0\n\0\x3D\xD8\x00\xDE\n\0"),
        LITERAL("\xFE\xFF\0a\0b\0\n\xD8\x3D\xDE\x00\0\n"),
        LITERAL("a\0b\0\n\0\x3D\xD8\x00\xDE\n\0"),
        LITERAL("\xFF\xFE\0\0a\0\0\0b\0\0\0\n\0\0\0\x00\xF6\x01\0\n\0\0\0"),
    };
    Arena arena = {0};
    for (size_t i = 0; i < COUNT_OF(files); i++)
        CU_ASSERT_STRING_EQUAL(source_new(&arena, "A.toil", files[i])->text, files[0].data);
    arena_free(&arena);
}

static void columns_count_code_points(void)
{
    Arena arena = {0};
    const Source *source = source_new(&arena, "A.toil", bytes_of("one\né😀\xFFx\n"));
    uint32_t offset = span_of_word(source, "x").start;
    Position position = source_position(source, offset);
    CU_ASSERT(position.line == 2 && position.column == 4);
    CU_ASSERT_EQUAL(source_offset(source, position), offset);
    CU_ASSERT_EQUAL(source_offset(source, (Position){1, 99}), 3);
    CU_ASSERT_EQUAL(source_offset(source, (Position){99, 1}), source->length);
    arena_free(&arena);
}

static void markers_allow_for_tabs_and_wide_characters(void)
{
    Arena arena = {0};
    CU_ASSERT_STRING_EQUAL(render_error_at(&arena, "\t世界 bad\x1B[2J", "bad"),
                           "A.toil:1:5: error: no\n"
                           "   1 |     世界 bad\\x1B[2J\n"
                           "     |          ^^^\n\n");
    arena_free(&arena);
}

static void long_lines_are_windowed(void)
{
    Arena arena = {0};
    const char *text =
        render_error_at(&arena, arena_printf(&arena, "%05000d bad %05000d", 0, 0), "bad");
    CU_ASSERT(strlen(text) < 400);
    const char *quoted = strstr(text, "| ..."), *marker = strstr(quoted + 1, "| ");
    CU_ASSERT_EQUAL(strstr(quoted, "bad") - quoted, strstr(marker, "^^^") - marker);
    arena_free(&arena);
}

static void remarks_and_failures_have_their_forms(void)
{
    Arena arena = {0};
    Diagnostics diagnostics = {.arena = &arena};
    Diagnostic *error = report_failure(&diagnostics, "toil.json", "bad\a");
    add_note_at(error, span_of_word(source_new(&arena, "A.toil", bytes_of("\n x")), "x"), "here");
    add_help(error, "mend it");
    report_failure(&diagnostics, NULL, "worse");
    CU_ASSERT_STRING_EQUAL(render(&diagnostics, RENDER_PLAIN), "toil.json: error: bad\\x07\n"
                                                               "note: here\n"
                                                               "   --> A.toil:2:2\n"
                                                               "   2 |  x\n"
                                                               "     |  ^\n"
                                                               "help: mend it\n"
                                                               "error: worse\n");
    CU_ASSERT_PTR_NOT_NULL(strchr(render(&diagnostics, RENDER_COLOUR), '\033'));
    arena_free(&arena);
}

static void json_is_valid_whatever_the_message(void)
{
    Arena arena = {0};
    Diagnostics diagnostics = {.arena = &arena};
    const Source *source = source_new(&arena, "A.toil", bytes_of("\né bad"));
    add_help(report_warning(&diagnostics, span_of_word(source, "bad"), "\"\xFF\""), "mend it");
    json_t *entry = json_loads(render(&diagnostics, RENDER_JSON), 0, NULL);
    const char *severity = "", *message = "", *help = "";
    int line = 0, column = 0;
    json_unpack(entry, "{ss,ss,si,si,s[{ss}]}", "severity", &severity, "message", &message, "line",
                &line, "column", &column, "remarks", "message", &help);
    CU_ASSERT_STRING_EQUAL(severity, "warning");
    CU_ASSERT_STRING_EQUAL(message, "\"\\xFF\"");
    CU_ASSERT_STRING_EQUAL(help, "mend it");
    CU_ASSERT(line == 2 && column == 3);
    json_decref(entry);
    arena_free(&arena);
}

static void sorting_orders_and_drops_repeats(void)
{
    Arena arena = {0};
    Diagnostics diagnostics = {.arena = &arena};
    const Source *source = source_new(&arena, "A.toil", bytes_of("a b"));
    report_error(&diagnostics, span_of_word(source, "b"), "second");
    report_error(&diagnostics, span_of_word(source, "b"), "third");
    report_error(&diagnostics, span_of_word(source, "a"), "first");
    report_error(&diagnostics, span_of_word(source, "b"), "second");
    diagnostics_sort(&diagnostics, 0);
    CU_ASSERT_FATAL(diagnostics.list.count == 3 && diagnostics.error_count == 3);
    CU_ASSERT_STRING_EQUAL(diagnostics.list.items[0]->message, "first");
    CU_ASSERT_STRING_EQUAL(diagnostics.list.items[2]->message, "third");
    arena_free(&arena);
}

static const char *suggest(const char *word)
{
    static const char *const candidates[] = {"length", "print", "println", "Integer", "x", "size"};
    Suggestion suggestion = {.word = word};
    for (size_t i = 0; i < COUNT_OF(candidates); i++)
        suggestion_offer(&suggestion, candidates[i]);
    return suggestion.best ? suggestion.best : "nothing";
}

static void only_close_words_are_suggested(void)
{
    CU_ASSERT_STRING_EQUAL(suggest("lenght"), "length");
    CU_ASSERT_STRING_EQUAL(suggest("printLn"), "println");
    CU_ASSERT_STRING_EQUAL(suggest("INTEGER"), "Integer");
    CU_ASSERT_STRING_EQUAL(suggest("X"), "x");
    CU_ASSERT_STRING_EQUAL(suggest("y"), "nothing");
    CU_ASSERT_STRING_EQUAL(suggest("width"), "nothing");
}

UNIT_TESTS(TEST(files_as_people_save_them_decode_alike), TEST(columns_count_code_points),
           TEST(markers_allow_for_tabs_and_wide_characters), TEST(long_lines_are_windowed),
           TEST(remarks_and_failures_have_their_forms), TEST(json_is_valid_whatever_the_message),
           TEST(sorting_orders_and_drops_repeats), TEST(only_close_words_are_suggested));
