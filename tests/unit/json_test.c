/* The short cut for plain JSON agrees with jansson, and declines all that jansson refuses. */
#include "registry/json_plain.h"
#include "tests/unit/unit.h"

#include <string.h>

#define NO_BREAK_SPACE "\xC2\xA0"

static const char sample[] =
    "{\"a\": 10, \"b\": [\"x\", 0, {}],\n\t\"c\": {\"a\": [], \"\": \"\"}}\n";

static bool same_text(const char *left, const char *right)
{
    return left && right ? strcmp(left, right) == 0 : left == right;
}

static bool same_span(Span left, Span right)
{
    return left.start == right.start && left.end == right.end;
}

static bool same_json(const Json *left, const Json *right)
{
    bool is_same = left->type == right->type && left->integer == right->integer &&
                   same_text(left->key, right->key) && same_text(left->string, right->string) &&
                   same_span(left->span, right->span) &&
                   same_span(left->key_span, right->key_span) &&
                   left->children.count == right->children.count;
    for (uint32_t index = 0; is_same && index < left->children.count; index++)
        is_same = same_json(&left->children.items[index], &right->children.items[index]);
    return is_same;
}

/* Tells whether the short cut took the text. A no-break space at the end sends it the long way. */
static bool check_agreement(const char *text)
{
    Arena arena = {0};
    Diagnostics diagnostics = {.arena = &arena};
    Json plain;
    bool is_plain = json_read_plain(&arena, source_new(&arena, "a", bytes_of(text)), &plain);
    if (is_plain) {
        const Json *full = json_read(&(JsonReader){&arena, &diagnostics, false}, "a",
                                     bytes_of(arena_printf(&arena, "%s" NO_BREAK_SPACE, text)));
        CU_ASSERT(full && same_json(&plain, full));
    }
    arena_free(&arena);
    return is_plain;
}

static void agrees_after_any_one_edit(void)
{
    CU_ASSERT(check_agreement(sample));
    Arena arena = {0};
    for (int at = 0; sample[at]; at++) {
        check_agreement(arena_printf(&arena, "%.*s", at, sample));
        check_agreement(arena_printf(&arena, "%.*s%s", at, sample, sample + at + 1));
        for (int byte = 1; byte <= UINT8_MAX; byte++) {
            check_agreement(arena_printf(&arena, "%.*s%c%s", at, sample, byte, sample + at));
            check_agreement(arena_printf(&arena, "%.*s%c%s", at, sample, byte, sample + at + 1));
        }
    }
    arena_free(&arena);
}

static void declines_what_is_beyond_its_limits(void)
{
    CU_ASSERT(check_agreement("{\"a\": 999999999}"));
    CU_ASSERT_FALSE(check_agreement("{\"a\": 99999999999999999999}"));
    CU_ASSERT_FALSE(check_agreement("{\"a\": [[[[[[[[[0]]]]]]]]]}"));
    Buffer text = {0};
    buffer_put(&text, "{\"a\": [0");
    for (int count = 0; count < 100; count++)
        buffer_put(&text, ", 0");
    buffer_put(&text, "]}");
    CU_ASSERT_FALSE(check_agreement(buffer_text(&text)));
    buffer_free(&text);
}

UNIT_TESTS(TEST(agrees_after_any_one_edit), TEST(declines_what_is_beyond_its_limits));
