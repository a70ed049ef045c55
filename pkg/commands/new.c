/* `toil new` */
#include "lib/base/file.h"
#include "pkg/command.h"
#include "pkg/manifest.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>

typedef enum { FOR_BOTH, FOR_APPLICATION, FOR_LIBRARY } Audience;

/* In paths and texts, `$` stands for the package's name and `@` for its interface's. */
typedef struct {
    Audience audience;
    const char *path, *text;
} Template;

static const Template templates[] = {
    {FOR_BOTH, ".gitignore", "/build/\n"},
    {FOR_BOTH, "interfaces/@.toili",
     "--- Greetings, to be replaced by something of your own.\n"
     "interface @;\n"
     "\n"
     "--- A friendly line for `name`.\n"
     "function greeting(name: String): String;\n"
     "end\n"},
    {FOR_BOTH, "modules/@.toil",
     "module implements @;\n"
     "\n"
     "function greeting(name: String): String = \"Hello, \" + name + \"!\";\n"
     "end\n"},
    {FOR_APPLICATION, "programs/Main.toil",
     "program Main;\n"
     "import @;\n"
     "begin\n"
     "  println(@::greeting(\"world\"));\n"
     "end\n"},
    {FOR_BOTH, "tests/@Test.toil",
     "program @Test;\n"
     "import @;\n"
     "begin\n"
     "  assert(@::greeting(\"Ada\") = \"Hello, Ada!\");\n"
     "end\n"},
    {FOR_BOTH, MANIFEST_FILE,
     "{\n"
     "  \"name\": \"$\",\n"
     "  \"version\": \"0.1.0\"\n"
     "}\n"},
};

static const char *fill_in(Arena *arena, const char *text, const char *package,
                           const char *interface)
{
    Buffer out = {0};
    for (; *text; text++) {
        if (*text == '$' || *text == '@')
            buffer_put(&out, *text == '$' ? package : interface);
        else
            buffer_put_char(&out, *text);
    }
    return buffer_finish(&out, arena).data;
}

/* A library is named as its clients will import it: `big_numbers` gives `BigNumbers`. */
static const char *library_interface(Arena *arena, const char *package)
{
    char *name = arena_allocate(arena, strlen(package) + 1), *end = name;
    for (const char *letter = package; *letter; letter++) {
        bool starts_word = letter == package || letter[-1] == '_';
        if (*letter != '_')
            *end++ = (char)(starts_word ? toupper((unsigned char)*letter) : *letter);
    }
    /* What could not name a package, such as a keyword, could not name an interface either. */
    char *lower = arena_string(arena, name);
    for (char *letter = lower; *letter; letter++)
        *letter = (char)tolower((unsigned char)*letter);
    return manifest_name_problem(lower) ? "Greetings" : name;
}

static bool write_package(Invocation *invocation, const char *folder, const char *package)
{
    Arena *arena = invocation->arena;
    bool is_library = has_option(invocation, "lib");
    const char *interface = is_library ? library_interface(arena, package) : "Greetings";
    for (size_t i = 0; i < COUNT_OF(templates); i++) {
        const Template *template = &templates[i];
        if (template->audience == (is_library ? FOR_APPLICATION : FOR_LIBRARY))
            continue;
        const char *path =
            path_join(arena, folder, fill_in(arena, template->path, package, interface));
        if (!folder_make(path_folder(arena, path)) ||
            !file_write(path, bytes_of(fill_in(arena, template->text, package, interface)))) {
            report_failure(invocation->diagnostics, path, "cannot write this file: %s",
                           strerror(errno));
            return false;
        }
    }
    return true;
}

/* A folder with nothing in it but a git repository counts as empty. */
static bool is_vacant(Arena *arena, const char *folder)
{
    Strings names;
    if (!folder_list(arena, folder, &names))
        return errno == ENOENT;
    return names.count == 0 || (names.count == 1 && strcmp(names.items[0], ".git") == 0);
}

static void remove_package(Arena *arena, const char *folder, bool folder_was_there)
{
    for (size_t i = 0; i < COUNT_OF(templates); i++) {
        const char *path = templates[i].path;
        remove_tree(path_join(arena, folder, arena_substring(arena, path, strcspn(path, "/"))));
    }
    if (!folder_was_there)
        rmdir(folder);
}

static void report_bad_name(Invocation *invocation, const char *name, const char *problem)
{
    Diagnostic *error = report_failure(invocation->diagnostics, NULL,
                                       "`%s` cannot be the name of a package: %s", name, problem);
    char *mended = arena_string(invocation->arena, name);
    for (char *letter = mended; *letter; letter++)
        *letter = (char)(strchr(". ", *letter) ? '_' : tolower((unsigned char)*letter));
    if (!manifest_name_problem(mended))
        add_help(error, "try `%s`", mended);
}

static int run(Invocation *invocation)
{
    Arena *arena = invocation->arena;
    const char *folder = invocation->operands.items[0];
    if (!folder[0])
        return usage_error(invocation, "the name is empty");
    /* A package's name is written in imports, so it cannot have the hyphens that folders often do.
     */
    char *name = arena_string(arena, path_base(path_absolute(arena, folder)));
    for (char *hyphen; (hyphen = strchr(name, '-'));)
        *hyphen = '_';
    const char *problem = manifest_name_problem(name);
    if (problem) {
        report_bad_name(invocation, name, problem);
        return STATUS_FAILURE;
    }
    if (!is_vacant(arena, folder)) {
        report_failure(invocation->diagnostics, NULL,
                       "`%s` already exists, and is not an empty folder", folder);
        return STATUS_FAILURE;
    }
    bool folder_was_there = folder_exists(folder);
    if (!write_package(invocation, folder, name)) {
        remove_package(arena, folder, folder_was_there);
        return STATUS_FAILURE;
    }
    bool is_library = has_option(invocation, "lib");
    show_progress("Created", "%s `%s`; in %s, try `toil %s`",
                  is_library ? "library" : "application", name, folder,
                  is_library ? "test" : "run");
    return STATUS_SUCCESS;
}

const Command command_new = {
    .name = "new",
    .operands = "NAME",
    .summary = "make a package",
    .description = "Makes the folder NAME, with a manifest, an interface, its module, a test and a "
                   "program. NAME may be a path, or . for the current folder if that is empty; its "
                   "last part names the package.",
    .examples = "toil new hello\n"
                "toil new shapes --lib\n",
    .options = (const Option[]){{"lib", 0, NULL, "make a library, which has no program"}, {0}},
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
