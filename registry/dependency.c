/* Reading and writing dependencies. */
#include "registry/dependency.h"

#include "lib/base/name.h"
#include "registry/url.h"

#include <ctype.h>
#include <string.h>

bool is_identifier(const char *text)
{
    const char *cursor = text;
    while (isalnum((unsigned char)*cursor) || *cursor == '_')
        cursor++;
    return cursor > text && *cursor == '\0' && !isdigit((unsigned char)*text);
}

const char *package_name_problem(const char *name)
{
    if (!is_identifier(name))
        return "a name is ASCII letters, digits and `_`, and does not start with a digit";
    if (strlen(name) > PACKAGE_NAME_LIMIT)
        return "it is too long";
    if (strcmp(name, STANDARD_PACKAGE) == 0)
        return "it is reserved for the standard library";
    return NULL;
}

const char *source_kind_name(SourceKind kind)
{
    switch (kind) {
    case FROM_GIT:
        return "git";
    case FROM_PATH:
        return "path";
    case FROM_ARCHIVE:
        return "archive";
    case FROM_REGISTRY:
        break;
    }
    return "registry";
}

static bool check_name(JsonReader *reader, const char *name, Span span)
{
    const char *problem = package_name_problem(name);
    if (!problem)
        return true;
    Diagnostic *error = json_error(reader, span, "`%s` cannot name a package: %s",
                                   url_public(reader->arena, name), problem);
    char *repaired = arena_string(reader->arena, name);
    for (char *cursor = repaired; (cursor = strpbrk(cursor, "- "));)
        *cursor = '_';
    if (!package_name_problem(repaired))
        add_help(error, "try `%s`, which can be written in an import", repaired);
    return false;
}

const char *read_package_name(JsonReader *reader, const Json *object, const char *key)
{
    const Json *name = json_required(reader, object, key, JSON_STRING);
    return name && check_name(reader, name->string, name->span) ? name->string : NULL;
}

Version read_version(JsonReader *reader, const Json *object, const char *key)
{
    Version version = {0};
    const Json *text = json_required(reader, object, key, JSON_STRING);
    const char *problem = text ? version_parse(reader->arena, text->string, &version) : NULL;
    if (problem)
        json_error(reader, text->span, "`%s` is not a version: %s", text->string, problem);
    return version;
}

const char *read_url(JsonReader *reader, const Json *object, const char *key)
{
    const Json *url = json_required(reader, object, key, JSON_STRING);
    if (!url)
        return NULL;
    const char *problem = url_problem(url->string);
    if (problem)
        json_error(reader, url->span, "this is not the URL of a git repository: %s", problem);
    return problem ? NULL : url->string;
}

static Range read_range(JsonReader *reader, const Json *text)
{
    Range range;
    const char *problem = range_parse(reader->arena, text->string, &range);
    if (!problem)
        return range;
    Diagnostic *error = json_error(reader, text->span, "`%s` is not a version range: %s",
                                   url_public(reader->arena, text->string), problem);
    if (strchr(text->string, '/'))
        add_help(error, "write a repository as {\"git\": URL}, and a folder as {\"path\": DIR}");
    else
        add_help(error, "ranges look like `^1.2`, `~1.2.3`, `=1.2.3`, `1.*` or `>=1.2, <1.5`");
    return range;
}

static void read_source(JsonReader *reader, const Json *object, Dependency *dependency)
{
    for (SourceKind kind = FROM_GIT; kind <= FROM_ARCHIVE; kind++) {
        const Json *place = json_optional(reader, object, source_kind_name(kind), JSON_STRING);
        if (!place)
            continue;
        if (dependency->kind != FROM_REGISTRY)
            json_error(reader, place->key_span, "`%s` cannot come from both `%s` and `%s`",
                       dependency->name, source_kind_name(dependency->kind), place->key);
        else if (kind != FROM_GIT && place->string[0] == '\0')
            json_error(reader, place->span, "`%s` must not be empty", place->key);
        dependency->kind = kind;
        dependency->location = kind == FROM_GIT ? read_url(reader, object, "git") : place->string;
    }
}

static void read_details(JsonReader *reader, const Json *object, Dependency *dependency)
{
    static const char *const keys[] = {"version", "git", "rev", "path", "archive", NULL};
    if (!json_check_keys(reader, object, keys))
        return;
    read_source(reader, object, dependency);
    const Json *range = json_optional(reader, object, "version", JSON_STRING);
    if (range)
        dependency->range = read_range(reader, range);
    const Json *revision = json_optional(reader, object, "rev", JSON_STRING);
    if (revision && dependency->kind != FROM_GIT)
        json_error(reader, revision->key_span, "`rev` goes only with `git`");
    else if (revision && (revision->string[0] == '\0' || revision->string[0] == '-'))
        json_error(reader, revision->span, "`rev` must name a branch, tag or commit");
    else if (revision)
        dependency->revision = revision->string;
    if (object->children.count == 0)
        json_error(reader, object->span, "`%s` needs a `version`, `git`, `path` or `archive`",
                   dependency->name);
}

Dependencies read_dependencies(JsonReader *reader, const Json *object)
{
    Dependencies dependencies = {0};
    const Json *table = json_optional(reader, object, "dependencies", JSON_OBJECT);
    if (!table || !json_check_count(reader, table, DEPENDENCY_LIMIT))
        return dependencies;
    EACH (member, table->children) {
        Dependency dependency = {.name = member->key, .span = member->key_span};
        check_name(reader, member->key, member->key_span);
        if (member->type == JSON_OBJECT)
            read_details(reader, member, &dependency);
        else if (json_expect(reader, member, JSON_STRING))
            dependency.range = read_range(reader, member);
        PUSH(reader->arena, &dependencies, dependency);
    }
    return dependencies;
}

json_t *dependency_to_json(Arena *arena, const Dependency *dependency)
{
    if (dependency->kind == FROM_REGISTRY)
        return json_string(dependency->range.text ? dependency->range.text : "*");
    json_t *object = json_object();
    json_put_string(object, source_kind_name(dependency->kind),
                    url_public(arena, dependency->location));
    json_put_string(object, "rev", dependency->revision);
    json_put_string(object, "version", dependency->range.text);
    return object;
}
