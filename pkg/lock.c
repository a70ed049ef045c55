/* Reading, writing and comparing locks. */
#include "pkg/lock.h"

#include "lib/base/file.h"
#include "registry/git.h"
#include "registry/url.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static int compare_names(const void *left, const void *right)
{
    return strcmp(((const LockedPackage *)left)->name, ((const LockedPackage *)right)->name);
}

void lock_sort(Lock *lock)
{
    if (lock->packages.count > 1)
        qsort(lock->packages.items, lock->packages.count, sizeof(LockedPackage), compare_names);
}

const LockedPackage *lock_find(const Lock *lock, const char *name)
{
    if (lock->packages.count == 0)
        return NULL;
    return bsearch(&(LockedPackage){.name = name}, lock->packages.items, lock->packages.count,
                   sizeof(LockedPackage), compare_names);
}

static SourceKind read_kind(JsonReader *reader, const Json *object)
{
    const Json *source = json_required(reader, object, "source", JSON_STRING);
    for (SourceKind kind = FROM_REGISTRY; source && kind <= FROM_ARCHIVE; kind++)
        if (strcmp(source->string, source_kind_name(kind)) == 0)
            return kind;
    if (source)
        json_error(reader, source->span, "`source` must be registry, git, path or archive");
    return FROM_PATH;
}

static LockedPackage read_package(JsonReader *reader, const Json *object)
{
    LockedPackage package = {.name = object->key};
    if (package_name_problem(package.name))
        json_error(reader, object->key_span, "`%s` cannot name a package", package.name);
    package.version = read_version(reader, object, "version");
    package.kind = read_kind(reader, object);
    if (package.kind == FROM_REGISTRY || package.kind == FROM_GIT) {
        package.url = read_url(reader, object, "url");
        package.revision = json_optional_string(reader, object, "rev");
        package.commit = json_required_hex(reader, object, "commit", COMMIT_DIGITS);
    }
    if (package.kind == FROM_ARCHIVE)
        package.file = json_optional_string(reader, object, "file");
    if (package.kind != FROM_PATH)
        package.hash = json_required_hex(reader, object, "sha256", HASH_DIGITS);
    return package;
}

static const Lock *advise_on_damage(Diagnostics *diagnostics)
{
    add_help(diagnostics->list.items[diagnostics->list.count - 1],
             "restore " LOCK_FILE " from version control, or delete it to choose versions afresh");
    return NULL;
}

const Lock *lock_parse(Arena *arena, const char *path, Bytes contents, Diagnostics *diagnostics)
{
    JsonReader reader = {.arena = arena, .diagnostics = diagnostics};
    const Json *root = json_read(&reader, path, contents);
    if (!root || !json_required(&reader, root, "format", JSON_INTEGER))
        return advise_on_damage(diagnostics);
    if (!json_check_format(&reader, root, LOCK_FORMAT, "lock"))
        return NULL;
    const Json *packages = json_required(&reader, root, "packages", JSON_OBJECT);
    if (!packages)
        return advise_on_damage(diagnostics);
    Lock *lock = NEW(arena, Lock);
    EACH (member, packages->children)
        if (json_expect(&reader, member, JSON_OBJECT))
            PUSH(arena, &lock->packages, read_package(&reader, member));
    lock_sort(lock);
    return reader.failed ? advise_on_damage(diagnostics) : lock;
}

const Lock *lock_read(Arena *arena, const char *folder, Diagnostics *diagnostics)
{
    const char *path = path_relative(arena, ".", path_join(arena, folder, LOCK_FILE));
    Bytes contents;
    if (file_read(arena, path, &contents))
        return lock_parse(arena, path, contents, diagnostics);
    if (errno == ENOENT)
        return NEW(arena, Lock);
    report_failure(diagnostics, path, "cannot read the lock: %s", strerror(errno));
    return NULL;
}

static json_t *package_to_json(Arena *arena, const LockedPackage *package)
{
    json_t *object = json_object();
    json_put_string(object, "version", package->version.text);
    json_put_string(object, "source", source_kind_name(package->kind));
    json_put_string(object, "url", package->url ? url_public(arena, package->url) : NULL);
    json_put_string(object, "file", package->file);
    json_put_string(object, "rev", package->revision);
    json_put_string(object, "commit", package->commit);
    json_put_string(object, "sha256", package->hash);
    return object;
}

Bytes lock_encode(Arena *arena, const Lock *lock)
{
    json_t *packages = json_object();
    EACH (package, lock->packages)
        json_object_set_new(packages, package->name, package_to_json(arena, package));
    return json_finish_file(arena,
                            json_pack("{siso}", "format", LOCK_FORMAT, "packages", packages));
}

static bool is_same_text(const char *left, const char *right)
{
    return left && right ? strcmp(left, right) == 0 : left == right;
}

static bool is_same_package(const LockedPackage *left, const LockedPackage *right)
{
    return left->kind == right->kind && is_same_text(left->version.text, right->version.text) &&
           is_same_text(left->url, right->url) && is_same_text(left->file, right->file) &&
           is_same_text(left->revision, right->revision) &&
           is_same_text(left->commit, right->commit) && is_same_text(left->hash, right->hash);
}

LockChanges lock_changes(Arena *arena, const Lock *before, const Lock *after)
{
    LockChanges changes = {0};
    EACH (package, after->packages) {
        const LockedPackage *old = lock_find(before, package->name);
        if (!old || !is_same_package(old, package))
            PUSH(arena, &changes, (LockChange){package->name, old, package});
    }
    EACH (package, before->packages)
        if (!lock_find(after, package->name))
            PUSH(arena, &changes, (LockChange){package->name, package, NULL});
    return changes;
}

/* The version, with what tells it from `other` if that has the same one. */
static const char *describe_side(Arena *arena, const LockedPackage *side,
                                 const LockedPackage *other)
{
    const char *version = side->version.text;
    if (other && other->kind != side->kind)
        return arena_printf(arena, "%s (%s)", version, source_kind_name(side->kind));
    if (side->hash && (side->revision || (other && is_same_text(other->version.text, version))))
        return arena_printf(arena, "%s (%.*s)", version, SHORT_HASH_DIGITS,
                            side->commit ? side->commit : side->hash);
    return version;
}

const char *describe_lock_change(Arena *arena, const LockChange *change)
{
    const LockedPackage *before = change->before, *after = change->after;
    return arena_printf(
        arena, "%s %s%s%s", change->name, before ? describe_side(arena, before, after) : "",
        before && after ? " -> " : "", after ? describe_side(arena, after, before) : "");
}
