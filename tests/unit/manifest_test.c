/* Reading manifests, locks and index entries, and editing manifests. */
#include "pkg/lock.h"
#include "pkg/manifest_edit.h"
#include "registry/entry.h"
#include "tests/unit/unit.h"

#include <stdio.h>
#include <string.h>

/* Tests write ' for ", and % for the two required members. */
static Bytes json_of(Arena *arena, const char *text)
{
    Buffer out = {0};
    for (; *text; text++) {
        if (*text == '%')
            buffer_put(&out, "\"name\": \"a\", \"version\": \"1.0.0\"");
        else
            buffer_put_char(&out, *text == '\'' ? '"' : *text);
    }
    return buffer_finish(&out, arena);
}

static void expect_message(Diagnostics *diagnostics, const char *expected)
{
    Buffer text = {0};
    diagnostics_render(diagnostics, RENDER_PLAIN, &text);
    bool is_right = strstr(buffer_text(&text), expected) && !strstr(buffer_text(&text), "s3cret") &&
                    diagnostics->error_count == 1;
    CU_ASSERT(is_right);
    if (!is_right)
        printf("expected \"%s\" alone in:\n%s", expected, buffer_text(&text));
    buffer_free(&text);
    arena_free(diagnostics->arena);
}

static void each_fault_is_named_and_placed(void)
{
    static const char *const cases[][2] = {
        {"", "1:1: error: the file is empty"},
        {"[]", "1:1: error: expected an object, not a list"},
        {"{%", "ends before its JSON is complete"},
        {"{%,\n}", "2:1: error: JSON allows no comma after the last item"},
        {"{%\n 'license': 'x'}", "2:2: error: a comma or colon is missing"},
        {"{%,\n // why\n}", "2:2: error: JSON has no comments"},
        {"{%,\n \xE2\x80\x9Clicense': 'x'}", "2:2: error: this is a curly quote"},
        {"{%,\n 'license': 'caf\xE9'}", "2:17: error: this text is not UTF-8"},
        {"```json\n{%}\n```", "1:1: error: this is a Markdown fence"},
        {"{%,\n<<<<<<< HEAD\n}", "unresolved merge conflict"},
        {"{%,\n 'name': 'b'}", "2:2: error: the key \"name\" is given twice"},
        {"{%, 'license': 'a\\u0000'}", "NUL character"},
        {"{'name': 'a'}", "the key `version` is missing"},
        {"{'name': 'a', 'verison': '1.0.0'}", "did you mean `version`?"},
        {"{%, 'description': '\xC3\xA9',\n\xC2\xA0'dependancies': {}}", "2:2: error: unknown key"},
        {"{'name': 'my-app', 'version': '1.0.0'}", "try `my_app`"},
        {"{'name': 'std', 'version': '1.0.0'}", "reserved for the standard library"},
        {"{'name': 'Class', 'version': '1.0.0'}", "it is a keyword"},
        {"{'name': 'a', 'version': '1.0'}", "1:26: error: `1.0` is not a version: it needs three"},
        {"{'name': 'a', 'version': 1.0}", "`version` must be a string, not a number"},
        {"{%, 'exports': ['A', 'B.toili']}", "1:52: error: `B.toili` is not the name of"},
        {"{%, 'link': ['-fplugin=x']}", "not the name of a C library"},
        {"{%, 'discipline': 'lome'}", "must be \"loom\""},
        {"{%, 'dependencies': {'../b': '1'}}", "`../b` cannot name a package"},
        {"{%, 'dependencies': {'b': 'latest'}}", "`latest` is not a version range"},
        {"{%, 'dependencies': {'b': {}}}", "`b` needs a `version`"},
        {"{%, 'dependencies': {'b': {'paht': 'b'}}}", "did you mean `path`?"},
        {"{%, 'dependencies': {'b': {'git': 'b', 'path': 'b'}}}", "both `git` and `path`"},
        {"{%, 'dependencies': {'b': {'path': 'b', 'rev': 'x'}}}", "`rev` goes only with `git`"},
        {"{%, 'dependencies': {'b': {'git': '--upload-pack=true'}}}", "taken for an option"},
        {"{%, 'dependencies': {'b': 'https://u:s3cret@example.org/b'}}", "{\"git\": URL}"},
        {"{%, 'registry': 'https://u:s3cret@example.org/b' x}", "invalid JSON"},
    };
    for (size_t index = 0; index < COUNT_OF(cases); index++) {
        Arena arena = {0};
        Diagnostics diagnostics = {.arena = &arena};
        CU_ASSERT_PTR_NULL(
            manifest_parse(&arena, "toil.json", json_of(&arena, cases[index][0]), &diagnostics));
        expect_message(&diagnostics, cases[index][1]);
    }
}

static const Manifest *manifest_of(Arena *arena, Bytes contents)
{
    return manifest_parse(arena, "toil.json", contents, &(Diagnostics){.arena = arena});
}

static void files_are_read_as_people_save_them(void)
{
    Arena arena = {0};
    Bytes plain = json_of(&arena, "{\r\n\t%, 'license': null,\r'exports': ['A']}");
    Buffer wide = {0};
    buffer_put(&wide, "\xFF\xFE");
    for (size_t index = 0; index < plain.length; index++)
        buffer_append(&wide, (char[]){plain.data[index], 0}, 2);
    Bytes forms[] = {plain, buffer_finish(&wide, &arena),
                     json_of(&arena, "\xEF\xBB\xBF{%,\xC2\xA0'exports':\xE2\x80\xAF['A']}")};
    for (size_t index = 0; index < COUNT_OF(forms); index++) {
        const Manifest *manifest = manifest_of(&arena, forms[index]);
        CU_ASSERT(manifest && !manifest->exports_all && strings_contain(manifest->exports, "A"));
    }
    arena_free(&arena);
}

static void edits_keep_order_and_layout(void)
{
    /* A manifest, that with `m` added, and that with `m` removed again if it is not the first. */
    static const char *const cases[][3] = {
        {"{%}", "{%, 'dependencies': {'m': '^1'}}", "{%, 'dependencies': {}}"},
        {"{\n\t%,\n\t'dependencies': {}\n}", "{\n\t%,\n\t'dependencies': {\n\t\t'm': '^1'\n\t}\n}"},
        {"\xEF\xBB\xBF{'dependencies': {\r\n   'z': '1',\r\n   'b': '2'\r\n}, %}",
         "\xEF\xBB\xBF{'dependencies': {\r\n   'z': '1',\r\n   'b': '2',\r\n   'm': '^1'\r\n}, %}"},
        {"{%, 'dependencies': {\n  'm': {'path': 'm'},\n  'b': '2'\n}}",
         "{%, 'dependencies': {\n  'm': '^1',\n  'b': '2'\n}}",
         "{%, 'dependencies': {\n  'b': '2'\n}}"},
    };
    Arena arena = {0};
    for (size_t index = 0; index < COUNT_OF(cases); index++) {
        const char *const *texts = cases[index];
        Bytes added =
            manifest_with_dependency(&arena, manifest_of(&arena, json_of(&arena, texts[0])),
                                     &(Dependency){.name = "m", .range.text = "^1"});
        CU_ASSERT_STRING_EQUAL(added.data, json_of(&arena, texts[1]).data);
        Bytes removed = manifest_without_dependency(&arena, manifest_of(&arena, added), "m");
        CU_ASSERT_STRING_EQUAL(removed.data, json_of(&arena, texts[2] ? texts[2] : texts[0]).data);
    }
    const Manifest *git = manifest_of(
        &arena, json_of(&arena, "{%, 'dependencies': {'m': {'version':'1','git':'g'}}}"));
    CU_ASSERT_STRING_EQUAL(
        manifest_with_range(&arena, git, "m", "^2").data,
        json_of(&arena, "{%, 'dependencies': {'m': {'version':'^2','git':'g'}}}").data);
    arena_free(&arena);
}

static void locks_are_checked(void)
{
    static const char *const cases[][2] = {
        {"{'format': 2, 'pins': []}", "this lock was written by a newer version of Toil"},
        {"{'format': 1}", "delete it to choose versions afresh"},
        {"{'format': 1, 'packages': {'../a': {'version': '1.0.0', 'source': 'path'}}}",
         "cannot name a package"},
        {"{'format': 1, 'packages': {'a': {'version': '1.0.0', 'source': 'archive', 'sha256': "
         "'../x'}}}",
         "must be a hash of 64 hexadecimal digits"},
    };
    for (size_t index = 0; index < COUNT_OF(cases); index++) {
        Arena arena = {0};
        Diagnostics diagnostics = {.arena = &arena};
        CU_ASSERT_PTR_NULL(
            lock_parse(&arena, "toil.lock", json_of(&arena, cases[index][0]), &diagnostics));
        expect_message(&diagnostics, cases[index][1]);
    }
}

static void a_newer_entry_says_so(void)
{
    Arena arena = {0};
    Diagnostics diagnostics = {.arena = &arena};
    CU_ASSERT_PTR_NULL(entry_parse(&arena, "e", json_of(&arena, "{'format': 2}"), &diagnostics));
    expect_message(&diagnostics, "this index entry was written by a newer version of Toil");
}

UNIT_TESTS(TEST(each_fault_is_named_and_placed), TEST(files_are_read_as_people_save_them),
           TEST(edits_keep_order_and_layout), TEST(locks_are_checked), TEST(a_newer_entry_says_so));
