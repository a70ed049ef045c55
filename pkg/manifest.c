/* Reading and checking a manifest. */
#include "pkg/manifest.h"

#include "lib/base/file.h"
#include "toilc/syntax/token.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>

static bool spells_keyword(const char *name)
{
    for (TokenKind kind = FIRST_KEYWORD; kind <= LAST_KEYWORD; kind++)
        if (strcasecmp(name, token_spelling(kind)) == 0)
            return true;
    return false;
}

const char *manifest_name_problem(const char *name)
{
    return spells_keyword(name) ? "it is a keyword" : package_name_problem(name);
}

static void refuse_keyword(JsonReader *reader, const char *name, Span span)
{
    if (spells_keyword(name))
        json_error(reader, span, "`%s` cannot name a package: it is a keyword", name);
}

/* A library's name follows `-l` on the C compiler's command line, so it must be nothing else. */
static bool is_library_name(const char *name)
{
    const char *cursor = name;
    while (isalnum((unsigned char)*cursor) || (cursor > name && *cursor && strchr("_+.-", *cursor)))
        cursor++;
    return cursor > name && *cursor == '\0';
}

static Strings read_names(JsonReader *reader, const Json *root, const char *key,
                          bool (*is_valid)(const char *), const char *what)
{
    Strings names = {0};
    const Json *list = json_optional(reader, root, key, JSON_ARRAY);
    if (!list)
        return names;
    EACH (item, list->children) {
        if (!json_expect(reader, item, JSON_STRING))
            continue;
        if (!is_valid(item->string))
            json_error(reader, item->span, "`%s` is not the name of %s", item->string, what);
        PUSH(reader->arena, &names, item->string);
    }
    return names;
}

static bool read_discipline(JsonReader *reader, const Json *root)
{
    const Json *discipline = json_optional(reader, root, "discipline", JSON_STRING);
    if (!discipline || strcmp(discipline->string, "toil") == 0)
        return false;
    if (strcmp(discipline->string, "loom") != 0)
        json_error(reader, discipline->span, "`discipline` must be \"loom\" or \"toil\"");
    return true;
}

static void read_identity(JsonReader *reader, const Json *root, Manifest *manifest)
{
    static const char *const keys[] = {"name",         "version", "description", "license",
                                       "repository",   "exports", "registry",    "discipline",
                                       "dependencies", "link",    NULL};
    /* A key that is missing because it is misspelt is one error, not two. */
    bool is_spelt_right = json_check_keys(reader, root, keys);
    if (is_spelt_right || json_member(root, "name"))
        manifest->name = read_package_name(reader, root, "name");
    if (is_spelt_right || json_member(root, "version"))
        manifest->version = read_version(reader, root, "version");
    if (manifest->name)
        refuse_keyword(reader, manifest->name, json_member(root, "name")->span);
}

const Manifest *manifest_parse(Arena *arena, const char *path, Bytes contents,
                               Diagnostics *diagnostics)
{
    JsonReader reader = {.arena = arena, .diagnostics = diagnostics};
    uint32_t first_diagnostic = diagnostics->list.count;
    const Json *root = json_read(&reader, path, contents);
    if (!root)
        return NULL;

    Manifest *manifest = NEW(arena, Manifest);
    *manifest = (Manifest){.path = path, .contents = contents, .json = root};
    read_identity(&reader, root, manifest);
    manifest->description = json_optional_string(&reader, root, "description");
    manifest->license = json_optional_string(&reader, root, "license");
    if (json_member(root, "repository"))
        manifest->repository = read_url(&reader, root, "repository");
    if (json_member(root, "registry"))
        manifest->registry = read_url(&reader, root, "registry");
    manifest->loom = read_discipline(&reader, root);
    manifest->exports_all = !json_member(root, "exports");
    manifest->exports = read_names(&reader, root, "exports", is_identifier, "an interface");
    manifest->libraries = read_names(&reader, root, "link", is_library_name, "a C library");
    manifest->dependencies = read_dependencies(&reader, root);
    EACH (dependency, manifest->dependencies)
        refuse_keyword(&reader, dependency->name, dependency->span);
    diagnostics_sort(diagnostics, first_diagnostic);
    return reader.failed ? NULL : manifest;
}

const Manifest *manifest_read(Arena *arena, const char *folder, Diagnostics *diagnostics)
{
    const char *path = path_relative(arena, ".", path_join(arena, folder, MANIFEST_FILE));
    Bytes contents;
    if (file_read(arena, path, &contents))
        return manifest_parse(arena, path, contents, diagnostics);
    report_failure(diagnostics, path, "cannot read the manifest: %s", strerror(errno));
    return NULL;
}

const Dependency *manifest_dependency(const Manifest *manifest, const char *name)
{
    EACH (dependency, manifest->dependencies)
        if (strcmp(dependency->name, name) == 0)
            return dependency;
    return NULL;
}
