/* Versions, ranges, what a version number promises, and repositories' addresses. */
#include "registry/range.h"
#include "registry/url.h"
#include "registry/version_rules.h"
#include "tests/unit/unit.h"

#include <string.h>

static Version version_of(Arena *arena, const char *text)
{
    Version version;
    CU_ASSERT_PTR_NULL(version_parse(arena, text, &version));
    return version;
}

static void versions_are_ordered(void)
{
    static const char *const ascending[] = {"0.0.9",
                                            "0.1.0",
                                            "0.10.0",
                                            "1.0.0-0",
                                            "1.0.0-9",
                                            "1.0.0-10",
                                            "1.0.0-99999999999999999999999",
                                            "1.0.0-A",
                                            "1.0.0-a",
                                            "1.0.0-a.2",
                                            "1.0.0-a.10",
                                            "1.0.0-a.b",
                                            "1.0.0-ab",
                                            "1.0.0",
                                            "1.0.1+build.007",
                                            "2.0.0",
                                            "10.0.0"};
    Arena arena = {0};
    for (size_t left = 0; left < COUNT_OF(ascending); left++) {
        for (size_t right = 0; right < COUNT_OF(ascending); right++) {
            Version first = version_of(&arena, ascending[left]);
            Version second = version_of(&arena, ascending[right]);
            int order = version_compare(&first, &second);
            CU_ASSERT((order < 0) == (left < right) && (order > 0) == (left > right));
        }
    }
    Version plain = version_of(&arena, "1.0.0"), built = version_of(&arena, "1.0.0+7");
    CU_ASSERT_EQUAL(version_compare(&plain, &built), 0);
    arena_free(&arena);
}

static void malformed_text_is_refused(void)
{
    static const char *const versions[] = {
        "",       "1",      "1.2",      "1.2.3.4",   "v1.2.3",
        "01.2.3", "1.2.3-", "1.2.3-01", "1.2.3+",    "1.2.3-a..b",
        "1.2.x",  "1.2.3 ", "-1.2.3",   "1.2.3-a/b", "1.2.99999999999999999999"};
    static const char *const ranges[] = {"",      "^",     "1.2 1.3", "1 || 2", "1,",  ">=*",
                                         "1.*.3", "^v1.2", "1.2-rc",  "latest", "=>1", "1 - 2"};
    Arena arena = {0};
    for (size_t index = 0; index < COUNT_OF(versions); index++)
        CU_ASSERT_PTR_NOT_NULL(version_parse(&arena, versions[index], &(Version){0}));
    for (size_t index = 0; index < COUNT_OF(ranges); index++)
        CU_ASSERT_PTR_NOT_NULL(range_parse(&arena, ranges[index], &(Range){0}));
    arena_free(&arena);
}

static void ranges_have_cargos_meaning(void)
{
    static const struct {
        const char *range, *below, *least, *great, *above;
    } cases[] = {
        {"1.2.3", "1.2.2", "1.2.3", "1.99.0", "2.0.0"},
        {"^1.2", "1.1.9", "1.2.0", "1.99.0", "2.0.0-rc.1"},
        {"^0.2.3", "0.2.2", "0.2.3", "0.2.99", "0.3.0"},
        {"^0.0.3", "0.0.2", "0.0.3", "0.0.3+b", "0.0.4"},
        {"^0.0", "0.0.0-a", "0.0.0", "0.0.99", "0.1.0"},
        {"^0", "0.0.0-a", "0.0.0", "0.99.0", "1.0.0"},
        {"~1.2.3", "1.2.2", "1.2.3", "1.2.99", "1.3.0"},
        {"~1", "0.9.0", "1.0.0", "1.99.0", "2.0.0"},
        {"1.*", "0.9.0", "1.0.0", "1.99.0", "2.0.0"},
        {"1.2.x", "1.1.9", "1.2.0", "1.2.99", "1.3.0"},
        {"*", "0.0.0-a", "0.0.0", "99.0.0", "100.0.0-rc"},
        {"=1.2", "1.1.9", "1.2.0", "1.2.99", "1.3.0"},
        {">1.2, <=2", "1.2.99", "1.3.0", "2.99.0", "3.0.0"},
        {" >= 1.2 ,\xC2\xA0< 1.5 ", "1.1.9", "1.2.0", "1.4.99", "1.5.0"},
        {"^1.0.0-rc.2", "1.0.0-rc.1", "1.0.0-rc.10", "1.5.0", "1.5.1-rc.3"},
    };
    Arena arena = {0};
    for (size_t index = 0; index < COUNT_OF(cases); index++) {
        Range range;
        CU_ASSERT_PTR_NULL(range_parse(&arena, cases[index].range, &range));
        const char *probes[] = {cases[index].below, cases[index].least, cases[index].great,
                                cases[index].above};
        for (size_t probe = 0; probe < COUNT_OF(probes); probe++) {
            Version version = version_of(&arena, probes[probe]);
            CU_ASSERT_EQUAL(range_contains(&range, &version), probe == 1 || probe == 2);
        }
    }
    arena_free(&arena);
}

static void a_step_allows_so_much(void)
{
    static const struct {
        const char *older, *newer;
        Verdict allowed;
    } cases[] = {
        {"1.0.0", "1.0.1", VERDICT_PATCH},      {"1.0.5", "1.1.0", VERDICT_MINOR},
        {"1.9.0", "2.0.0", VERDICT_MAJOR},      {"0.1.0", "0.1.1", VERDICT_MINOR},
        {"0.1.5", "0.2.0", VERDICT_MAJOR},      {"0.0.1", "0.0.2", VERDICT_MAJOR},
        {"0.9.0", "1.0.0", VERDICT_MAJOR},      {"1.0.0", "1.1.0-rc.1", VERDICT_MINOR},
        {"2.0.0-rc.1", "2.0.0", VERDICT_MAJOR},
    };
    Arena arena = {0};
    for (size_t index = 0; index < COUNT_OF(cases); index++) {
        Version older = version_of(&arena, cases[index].older);
        Version newer = version_of(&arena, cases[index].newer);
        CU_ASSERT_EQUAL(verdict_allowed(&older, &newer), cases[index].allowed);
    }
    arena_free(&arena);
}

static void addresses_lose_their_secrets(void)
{
    static const char *const cases[][2] = {
        {"https://ada:s3@cret@example.org/a.git", "https://example.org/a.git"},
        {"https://token@example.org/a@b", "https://example.org/a@b"},
        {"ssh://git:s3cret@example.org/a.git", "ssh://git@example.org/a.git"},
        {"ssh://git@example.org/a.git", "ssh://git@example.org/a.git"},
        {"git@example.org:a.git", "git@example.org:a.git"},
    };
    Arena arena = {0};
    for (size_t index = 0; index < COUNT_OF(cases); index++) {
        CU_ASSERT_PTR_NULL(url_problem(cases[index][0]));
        CU_ASSERT_STRING_EQUAL(url_public(&arena, cases[index][0]), cases[index][1]);
    }
    CU_ASSERT_STRING_EQUAL(url_identity(&arena, "https://t@example.org/a.git/"),
                           url_identity(&arena, "https://example.org/a"));
    CU_ASSERT_STRING_EQUAL(url_identity(&arena, "file:///srv/a%20b"), "/srv/a b");
    char text[] = "at \"http://a:b@example.org\" and \"http://example.org\", \"x@y\"";
    url_mask_credentials(text, strlen(text));
    CU_ASSERT_STRING_EQUAL(text,
                           "at \"http://***@example.org\" and \"http://example.org\", \"x@y\"");
    arena_free(&arena);
}

static void addresses_that_could_run_something_are_refused(void)
{
    static const char *const urls[] = {"",
                                       "--upload-pack=true",
                                       "ext::true",
                                       "ftp://example.org/a",
                                       "ssh://-oProxyCommand=true/a",
                                       "a\nb",
                                       "git@-x:a"};
    for (size_t index = 0; index < COUNT_OF(urls); index++)
        CU_ASSERT_PTR_NOT_NULL(url_problem(urls[index]));
}

UNIT_TESTS(TEST(versions_are_ordered), TEST(malformed_text_is_refused),
           TEST(ranges_have_cargos_meaning), TEST(a_step_allows_so_much),
           TEST(addresses_lose_their_secrets),
           TEST(addresses_that_could_run_something_are_refused));
