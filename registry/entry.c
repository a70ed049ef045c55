/* Reading and writing the entries of an index. Unknown keys are left for later releases to use. */
#include "registry/entry.h"

#include "registry/git.h"
#include "registry/url.h"

#include <string.h>

static bool is_interface_id(Arena *arena, const char *id)
{
    const char *dot = strchr(id, '.');
    return dot && is_identifier(dot + 1) &&
           !package_name_problem(arena_substring(arena, id, (size_t)(dot - id)));
}

static void read_signatures(JsonReader *reader, const Json *root, IndexEntry *entry)
{
    const Json *signatures = json_required(reader, root, "signatures", JSON_OBJECT);
    const Json *exports = json_required(reader, root, "exports", JSON_ARRAY);
    if (!signatures || !exports || !entry->name ||
        !json_check_count(reader, signatures, TREE_ENTRY_LIMIT) ||
        !json_check_count(reader, exports, TREE_ENTRY_LIMIT))
        return;
    EACH (member, signatures->children) {
        if (!is_interface_id(reader->arena, member->key))
            json_error(reader, member->key_span, "`%s` does not name an interface", member->key);
        const char *hash = json_required_hex(reader, signatures, member->key, HASH_DIGITS);
        PUSH(reader->arena, &entry->signatures, (StoredSignature){member->key, hash});
    }
    EACH (item, exports->children) {
        if (!json_expect(reader, item, JSON_STRING))
            continue;
        if (!json_member(signatures,
                         arena_printf(reader->arena, "%s.%s", entry->name, item->string)))
            json_error(reader, item->span, "`%s` is exported but has no signature", item->string);
        PUSH(reader->arena, &entry->exports, item->string);
    }
}

const IndexEntry *entry_parse(Arena *arena, const char *path, Bytes contents,
                              Diagnostics *diagnostics)
{
    JsonReader reader = {.arena = arena, .diagnostics = diagnostics};
    const Json *root = json_read(&reader, path, contents);
    if (!root || !json_check_format(&reader, root, INDEX_FORMAT, "index entry"))
        return NULL;
    IndexEntry *entry = NEW(arena, IndexEntry);
    entry->name = read_package_name(&reader, root, "name");
    entry->version = read_version(&reader, root, "version");
    entry->description = json_optional_string(&reader, root, "description");
    entry->license = json_optional_string(&reader, root, "license");
    entry->url = read_url(&reader, root, "url");
    if (entry->url && url_is_relative(entry->url))
        json_error(&reader, json_member(root, "url")->span, "`url` must not be a relative path");
    entry->commit = json_required_hex(&reader, root, "commit", COMMIT_DIGITS);
    entry->hash = json_required_hex(&reader, root, "sha256", HASH_DIGITS);
    entry->dependencies = read_dependencies(&reader, root);
    read_signatures(&reader, root, entry);
    return reader.failed ? NULL : entry;
}

Bytes entry_encode(Arena *arena, const IndexEntry *entry)
{
    json_t *root = json_pack("{si}", "format", INDEX_FORMAT);
    json_put_string(root, "name", entry->name);
    json_put_string(root, "version", entry->version.text);
    json_put_string(root, "description", entry->description);
    json_put_string(root, "license", entry->license);
    json_put_string(root, "url", url_public(arena, entry->url));
    json_put_string(root, "commit", entry->commit);
    json_put_string(root, "sha256", entry->hash);

    json_t *dependencies = json_object(), *exports = json_array(), *signatures = json_object();
    EACH (dependency, entry->dependencies)
        json_object_set_new(dependencies, dependency->name, dependency_to_json(arena, dependency));
    EACH (name, entry->exports)
        json_array_append_new(exports, json_string(*name));
    EACH (signature, entry->signatures)
        json_put_string(signatures, signature->id, signature->hash);
    json_object_set_new(root, "dependencies", dependencies);
    json_object_set_new(root, "exports", exports);
    json_object_set_new(root, "signatures", signatures);
    return json_finish_file(arena, root);
}
