/* Deciding which source each dependency means, so that all who mean the same one share an offer. */
#include "lib/base/file.h"
#include "pkg/resolve/sources.h"
#include "registry/url.h"

#include <string.h>

bool is_renewed(const Sources *sources, const char *name)
{
    return sources->request->renews_all || strings_contain(sources->request->renewed, name);
}

const char *home_folder(const Request *request)
{
    return request->original ? request->original : request->folder;
}

static bool is_within(const char *folder, const char *path)
{
    return starts_with(path, folder) && (path[strlen(folder)] == '/' || !path[strlen(folder)]);
}

/* What a relative path means in a manifest in `folder`. */
static const char *locate(const Sources *sources, const char *folder, const char *location)
{
    Arena *arena = sources->arena;
    const Request *request = sources->request;
    const char *path = path_absolute(arena, path_join(arena, folder, location));
    if (!request->original || !is_within(request->folder, folder) ||
        (is_within(request->folder, path) && (file_exists(path) || folder_exists(path))))
        return path;
    const char *original =
        arena_printf(arena, "%s%s", request->original, folder + strlen(request->folder));
    return path_absolute(arena, path_join(arena, original, location));
}

static const char *repository_address(const Sources *sources, const char *folder, const char *url)
{
    return url_is_relative(url) ? locate(sources, folder, url) : url;
}

static bool is_same_repository(Arena *arena, const char *left, const char *right)
{
    return strcmp(url_identity(arena, left), url_identity(arena, right)) == 0;
}

static const LockedPackage *find_locked(const Sources *sources, const Supplier *supplier)
{
    const Dependency *dependency = &supplier->dependency;
    const LockedPackage *locked = lock_find(sources->request->lock, dependency->name);
    if (!locked || locked->kind != dependency->kind || !locked->commit)
        return NULL;
    if (locked->kind == FROM_REGISTRY)
        return locked;
    const char *url = url_resolve(sources->arena, home_folder(sources->request), locked->url);
    bool is_same_revision = strcmp(locked->revision ? locked->revision : "",
                                   dependency->revision ? dependency->revision : "") == 0;
    return is_same_revision && is_same_repository(sources->arena, url, supplier->address) ? locked
                                                                                          : NULL;
}

/* The supplier with this identity, which is new if it has no place yet. */
static Supplier *intern(Sources *sources, const Dependency *dependency, const char *identity)
{
    const char *text = dependency->name; /* which is enough in the registry, the usual case */
    if (dependency->kind != FROM_REGISTRY)
        text = arena_printf(sources->arena, "%s\n%d\n%s\n%s", text, (int)dependency->kind, identity,
                            dependency->revision ? dependency->revision : "");
    const Name *key = name_of(&sources->keys, text);
    Supplier *supplier = map_get(&sources->suppliers, key);
    if (!supplier) {
        supplier = NEW(sources->arena, Supplier);
        *supplier = (Supplier){.offer = {.name = dependency->name}, .dependency = *dependency};
        map_put(sources->arena, &sources->suppliers, key, supplier);
    }
    return supplier;
}

static Supplier *remote_supplier(Sources *sources, const Dependency *dependency, const char *url)
{
    Arena *arena = sources->arena;
    Supplier *supplier = intern(sources, dependency, url ? url_identity(arena, url) : "");
    if (supplier->offer.place)
        return supplier;
    supplier->address = url;
    supplier->offer.place =
        url ? arena_printf(arena, "`%s`", url_public(arena, url)) : "the registry";
    if (dependency->revision)
        supplier->offer.place =
            arena_printf(arena, "%s at %s", supplier->offer.place, dependency->revision);
    supplier->locked = find_locked(sources, supplier);
    return supplier;
}

/* A folder or an archive holds just one version. */
static Supplier *offer_alone(Sources *sources, Supplier *supplier, const char *path,
                             Contents contents)
{
    const Manifest *manifest = contents.manifest;
    const char *shown = path_relative(sources->arena, ".", path);
    if (strcmp(manifest->name, supplier->offer.name) != 0) {
        add_help(report_error(sources->diagnostics, supplier->dependency.span,
                              "`%s` holds the package `%s`, not `%s`", shown, manifest->name,
                              supplier->offer.name),
                 "a dependency goes by the name in its own manifest");
        return NULL;
    }
    supplier->address = contents.folder;
    supplier->offer.place = arena_printf(sources->arena, "`%s`", shown);
    supplier->offer.is_listed = true;
    add_candidate(sources, supplier, manifest->version, contents);
    return supplier;
}

static Supplier *folder_supplier(Sources *sources, const Dependency *dependency, const char *folder,
                                 const char *boundary)
{
    Supplier *supplier = intern(sources, dependency, folder);
    if (supplier->offer.place)
        return supplier;
    if (!file_exists(path_join(sources->arena, folder, MANIFEST_FILE))) {
        report_error(
            sources->diagnostics, dependency->span, "cannot find `%s`: %s `%s`", dependency->name,
            folder_exists(folder) ? "there is no " MANIFEST_FILE " in" : "there is no folder",
            dependency->location);
        return NULL;
    }
    Contents contents = {.folder = folder, .boundary = boundary};
    contents.manifest = manifest_read(sources->arena, folder, sources->diagnostics);
    return contents.manifest ? offer_alone(sources, supplier, folder, contents) : NULL;
}

/* Copies of one archive are one source. */
static Supplier *archive_supplier(Sources *sources, const Dependency *dependency, const char *path)
{
    Contents contents = {0};
    if (!unpack_archive(sources, dependency, path, &contents))
        return NULL;
    Supplier *supplier = intern(sources, dependency, contents.hash);
    return supplier->offer.place ? supplier : offer_alone(sources, supplier, path, contents);
}

static Supplier *supplier_as_written(Sources *sources, const Dependency *dependency,
                                     const Contents *owner)
{
    const char *location = dependency->location;
    switch (dependency->kind) {
    case FROM_GIT:
        return remote_supplier(sources, dependency,
                               repository_address(sources, owner->folder, location));
    case FROM_PATH:
        return folder_supplier(sources, dependency, locate(sources, owner->folder, location),
                               owner->boundary);
    case FROM_ARCHIVE:
        return archive_supplier(sources, dependency, locate(sources, owner->folder, location));
    case FROM_REGISTRY:
        break;
    }
    return remote_supplier(sources, dependency, NULL);
}

static bool is_on_disk(const Dependency *dependency)
{
    return dependency->kind == FROM_PATH || dependency->kind == FROM_ARCHIVE;
}

/* Whether a package that was fetched points at something on its author's machine. */
static bool leads_outside(const Sources *sources, const Dependency *dependency,
                          const Contents *owner)
{
    if (dependency->kind == FROM_GIT)
        return (owner->boundary || owner->commit) && url_is_relative(dependency->location);
    if (!is_on_disk(dependency) || !owner->boundary)
        return false;
    const char *path = path_join(sources->arena, owner->folder, dependency->location);
    return !is_within(owner->boundary, path_absolute(sources->arena, path));
}

/* The root's own source for a name also serves those who ask the registry for it, who ask for a
 * version from a repository that the root pins, or whose own source cannot be reached. */
static Supplier *stand_in(const Sources *sources, const Dependency *dependency, bool is_outside)
{
    EACH (requirement, sources->root->offer.candidates.items[0].requirements) {
        Supplier *supplier = supplier_of(requirement->offer);
        if (strcmp(supplier->offer.name, dependency->name) != 0)
            continue;
        if (is_outside || dependency->kind == FROM_REGISTRY ||
            (dependency->kind == FROM_GIT && !dependency->revision &&
             supplier->dependency.revision &&
             is_same_repository(sources->arena, supplier->address, dependency->location)))
            return supplier;
    }
    return NULL;
}

/* Whoever names the root means the root, which makes a cycle. */
static bool means_root(const Sources *sources, const Dependency *dependency, const Contents *owner)
{
    if (strcmp(dependency->name, sources->root->offer.name) != 0)
        return false;
    return dependency->kind != FROM_PATH || owner->boundary ||
           strcmp(locate(sources, owner->folder, dependency->location),
                  home_folder(sources->request)) == 0;
}

static bool require(Sources *sources, Candidate *candidate, Dependency dependency)
{
    const Contents *owner = candidate->contents;
    if (means_root(sources, &dependency, owner)) {
        PUSH(sources->arena, &candidate->requirements,
             (Requirement){.offer = &sources->root->offer, .span = dependency.span});
        return true;
    }
    bool is_outside = leads_outside(sources, &dependency, owner);
    Supplier *supplier = stand_in(sources, &dependency, is_outside);
    if (!supplier && is_outside && is_on_disk(&dependency) && dependency.range.text) {
        /* As in Cargo, a path with a version is for its author, and the version for the rest. */
        dependency.kind = FROM_REGISTRY;
    } else if (!supplier && is_outside) {
        candidate->defect = arena_printf(
            sources->arena, "takes %s from the path `%s`, which is outside the package",
            dependency.name, dependency.location);
        return true;
    }
    if (!supplier && !(supplier = supplier_as_written(sources, &dependency, owner)))
        return false;
    if (!dependency.range.text && !supplier->dependency.revision &&
        !is_on_disk(&supplier->dependency))
        range_parse(sources->arena, "*", &dependency.range);
    PUSH(sources->arena, &candidate->requirements,
         (Requirement){&supplier->offer, dependency.range, dependency.span});
    return true;
}

bool require_all(Sources *sources, Supplier *owner, Candidate *candidate, Dependencies dependencies)
{
    EACH (dependency, dependencies)
        if ((is_on_disk(dependency) && !unpack_candidate(sources, owner, candidate)) ||
            !require(sources, candidate, *dependency))
            return false;
    return true;
}

Supplier *start_suppliers(Sources *sources)
{
    const Request *request = sources->request;
    sources->keys = (NameTable){.arena = sources->arena};
    sources->suppliers = (Map){0};
    sources->root = NEW(sources->arena, Supplier);
    sources->root->dependency = (Dependency){.name = request->manifest->name, .kind = FROM_PATH};
    sources->root->offer.name = request->manifest->name;
    return offer_alone(sources, sources->root, request->folder,
                       (Contents){.folder = request->folder,
                                  .boundary = request->is_sealed ? request->folder : NULL,
                                  .manifest = request->manifest});
}
