/* The editors' grammars keep up with the lexer. */
#include "lib/base/file.h"
#include "tests/unit/unit.h"
#include "toilc/syntax/token.h"

#include <jansson.h>
#include <string.h>

#define TEXTMATE_GRAMMAR "editors/vscode/syntaxes/toil.tmLanguage.json"

static bool lists(const char *text, const char *word, const char *separators)
{
    for (const char *at = text + 1; (at = strstr(at, word)); at++)
        if (strchr(separators, at[-1]) && strchr(separators, at[strlen(word)]))
            return true;
    return false;
}

static void every_keyword_is_highlighted(void)
{
    Arena arena = {0};
    Bytes vim, textmate;
    CU_ASSERT_FATAL(file_read(&arena, "editors/vim/syntax/toil.vim", &vim));
    CU_ASSERT_FATAL(file_read(&arena, TEXTMATE_GRAMMAR, &textmate));
    for (int kind = FIRST_KEYWORD; kind <= LAST_KEYWORD; kind++) {
        CU_ASSERT(lists(strstr(vim.data, "case ignore"), token_spelling(kind), " \n"));
        CU_ASSERT(lists(textmate.data, token_spelling(kind), "(|)"));
    }
    arena_free(&arena);
}

static void the_extension_is_valid_json(void)
{
    static const char *const paths[] = {TEXTMATE_GRAMMAR, "editors/vscode/package.json",
                                        "editors/vscode/language-configuration.json"};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        json_t *value = json_load_file(paths[i], JSON_REJECT_DUPLICATES, NULL);
        CU_ASSERT(json_is_object(value));
        json_decref(value);
    }
}

UNIT_TESTS(TEST(every_keyword_is_highlighted), TEST(the_extension_is_valid_json));
