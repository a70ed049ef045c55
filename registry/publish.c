/* The changes that publishing and yanking make to an index. */
#include "registry/publish.h"

#include "registry/update.h"
#include "registry/version_rules.h"

#include <string.h>

typedef struct {
    IndexEntry entry;
    const Surface *release;
    ReleaseFiles files;
} Publication;

typedef struct {
    const char *name;
    const Version *version;
    bool is_yanked;
} Yank;

bool registry_has_room(const Registry *registry, const char *name, const Version *version)
{
    Strings names = registry_packages(registry);
    EACH (other, names) {
        if (strcasecmp(*other, name) == 0 && strcmp(*other, name) != 0) {
            report_failure(registry->diagnostics, NULL,
                           "the name `%s` differs only in case from `%s`, which is published", name,
                           *other);
            return false;
        }
    }
    const Listing *taken = find_listing(registry_versions(registry, name), version);
    if (taken)
        add_help(report_failure(registry->diagnostics, NULL, "%s %s is already published%s", name,
                                taken->version.text, taken->is_yanked ? ", though yanked" : ""),
                 "a published version never changes: give this one a new number");
    return !taken;
}

static bool plan_publication(void *context, const Registry *registry, IndexChange *change)
{
    Arena *arena = registry->arena;
    const Publication *publication = context;
    IndexEntry entry = publication->entry;
    if (!registry_has_room(registry, entry.name, &entry.version) ||
        !check_version_rules(registry, publication->release, &entry.version, AGAINST_ALL))
        return false;
    EACH (file, publication->files) {
        const char *hash = sha256_hex(arena, file->contents);
        PUSH(arena, &entry.signatures,
             (StoredSignature){arena_printf(arena, "%s.%s", file->package, file->name), hash});
        PUSH(arena, &change->written,
             (TreeFile){stored_signature_path(arena, hash), file->contents});
    }
    const char *path = entry_path(arena, entry.name, &entry.version, ENTRY_SUFFIX);
    Bytes contents = entry_encode(arena, &entry);
    PUSH(arena, &change->written, (TreeFile){path, contents});
    change->message = arena_printf(arena, "Publish %s %s", entry.name, entry.version.text);
    /* It can never be changed, so it had better be one that clients can read. */
    return entry_parse(arena, path, contents, registry->diagnostics) != NULL;
}

bool registry_publish(Registry *registry, IndexEntry entry, const Surface *release)
{
    Publication publication = {.entry = entry, .release = release};
    publication.entry.exports = release->exports;
    return release_files(registry->arena, release, &publication.files, registry->diagnostics) &&
           registry_update(registry, plan_publication, &publication);
}

static bool plan_yank(void *context, const Registry *registry, IndexChange *change)
{
    Arena *arena = registry->arena;
    const Yank *yank = context;
    const Listing *listing = find_listing(registry_versions(registry, yank->name), yank->version);
    if (!listing) {
        report_failure(registry->diagnostics, NULL, "%s %s is not published in the registry `%s`",
                       yank->name, yank->version->text, registry->url);
        return false;
    }
    if (listing->is_yanked == yank->is_yanked)
        return true;
    const char *path = entry_path(arena, yank->name, &listing->version, YANKED_SUFFIX);
    if (yank->is_yanked)
        PUSH(arena, &change->written, (TreeFile){path, bytes_of("")});
    else
        PUSH(arena, &change->removed, path);
    change->message = arena_printf(arena, "%s %s %s", yank->is_yanked ? "Yank" : "Restore",
                                   yank->name, listing->version.text);
    return true;
}

bool registry_yank(Registry *registry, const char *name, const Version *version, bool is_yanked)
{
    return registry_update(registry, plan_yank, &(Yank){name, version, is_yanked});
}
