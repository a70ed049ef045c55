/* Splicing members into and out of a manifest's text. */
#include "pkg/manifest_edit.h"

#include <string.h>

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

/* Spans count in the decoded text, so the byte-order mark and line ends have to be put back. */
static Bytes splice(Arena *arena, const Manifest *manifest, uint32_t start, uint32_t end,
                    const char *replacement)
{
    Bytes original = manifest->contents;
    const char *text = source_new(arena, manifest->path, original)->text;
    text = arena_printf(arena, "%.*s%s%s", (int)start, text, replacement, text + end);
    bool has_returns = memchr(original.data, '\r', original.length) != NULL;
    Buffer out = {0};
    if (memmem(original.data, original.length, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) ==
        original.data)
        buffer_put(&out, BYTE_ORDER_MARK);
    for (; *text; text++) {
        if (*text == '\n' && has_returns)
            buffer_put_char(&out, '\r');
        buffer_put_char(&out, *text);
    }
    return buffer_finish(&out, arena);
}

/* The newline and indentation before a member, or a space if it does not start its line. */
static const char *space_before(Arena *arena, const Json *member)
{
    const char *text = member->key_span.source->text;
    uint32_t end = member->key_span.start, start = end;
    while (start > 0 && (text[start - 1] == ' ' || text[start - 1] == '\t'))
        start--;
    bool starts_line = start > 0 && text[start - 1] == '\n';
    return starts_line ? arena_substring(arena, text + start - 1, end - start + 1) : " ";
}

static const Json *last_member(const Json *object)
{
    return &object->children.items[object->children.count - 1];
}

static Bytes append_member(Arena *arena, const Manifest *manifest, const Json *object,
                           const char *member)
{
    const Json *last = last_member(object);
    return splice(arena, manifest, last->span.end, last->span.end,
                  arena_printf(arena, ",%s%s", space_before(arena, last), member));
}

/* An object of one member, laid out like the manifest and one level into it. */
static const char *nested_object(Arena *arena, const Manifest *manifest, const char *member)
{
    const char *space = space_before(arena, last_member(manifest->json));
    if (*space != '\n')
        return arena_printf(arena, "{%s}", member);
    return arena_printf(arena, "{%s%s%s%s}", space, space + 1, member, space);
}

Bytes manifest_with_dependency(Arena *arena, const Manifest *manifest, const Dependency *dependency)
{
    const char *value = json_finish_line(arena, dependency_to_json(arena, dependency));
    const char *member = arena_printf(arena, "\"%s\": %s", dependency->name, value);
    const Json *table = json_member(manifest->json, "dependencies");
    if (!table)
        return append_member(
            arena, manifest, manifest->json,
            arena_printf(arena, "\"dependencies\": %s", nested_object(arena, manifest, member)));
    if (table->children.count == 0)
        return splice(arena, manifest, table->span.start, table->span.end,
                      nested_object(arena, manifest, member));
    const Json *old = json_member(table, dependency->name);
    return old ? splice(arena, manifest, old->span.start, old->span.end, value)
               : append_member(arena, manifest, table, member);
}

Bytes manifest_with_range(Arena *arena, const Manifest *manifest, const char *name,
                          const char *range)
{
    const char *value = json_finish_line(arena, json_string(range));
    const Json *entry = json_member(json_member(manifest->json, "dependencies"), name);
    const Json *old = entry->type == JSON_OBJECT ? json_member(entry, "version") : entry;
    return old ? splice(arena, manifest, old->span.start, old->span.end, value)
               : append_member(arena, manifest, entry,
                               arena_printf(arena, "\"version\": %s", value));
}

Bytes manifest_without_dependency(Arena *arena, const Manifest *manifest, const char *name)
{
    const Json *table = json_member(manifest->json, "dependencies");
    const Json *member = json_member(table, name);
    if (table->children.count == 1)
        return splice(arena, manifest, table->span.start, table->span.end, "{}");
    if (member == last_member(table))
        return splice(arena, manifest, member[-1].span.end, member->span.end, "");
    return splice(arena, manifest, member->key_span.start, member[1].key_span.start, "");
}
