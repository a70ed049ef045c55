/* A release as a set of signature files, for keeping and for comparing later. */
#include "lib/compat/release.h"

#include "lib/format/catalog.h"

typedef struct {
    NameTable names;
    Map files; /* from an id to its ReleaseFile */
    SignatureFinder standard;
} FileSet;

static const Name *id_of(NameTable *names, const char *package, const char *name)
{
    return interface_id(names, name_of(names, package), name_of(names, name));
}

bool release_files(Arena *arena, const Surface *release, ReleaseFiles *files,
                   Diagnostics *diagnostics)
{
    NameTable names = {.arena = arena};
    Catalog *catalog = catalog_new(type_store_new(arena, &names), release->finder, diagnostics);
    Names ids = {0};
    Map seen = {0};
    EACH (name, release->exports)
        if (map_add(arena, &seen, id_of(&names, release->package, *name)))
            PUSH(arena, &ids, id_of(&names, release->package, *name));

    *files = (ReleaseFiles){0};
    for (uint32_t i = 0; i < ids.count; i++) {
        const Name *id = ids.items[i];
        const char *package = interface_package(&names, id)->text, *name = interface_short_name(id);
        const Signature *signature;
        SignatureFile file = {0};
        if (!release->finder.find(release->finder.context, arena, package, name, &file)) {
            report_failure(diagnostics, NULL, "cannot find the signature of `%s`", id->text);
            return false;
        }
        if (catalog_load(catalog, id, &signature) != CATALOG_FOUND)
            return false;
        PUSH(arena, files, (ReleaseFile){package, name, file.contents});
        EACH (import, signature->imports)
            if (!starts_with(import->id->text, STANDARD_PACKAGE ".") &&
                map_add(arena, &seen, import->id))
                PUSH(arena, &ids, import->id);
    }
    return true;
}

static bool find_among_files(void *context, Arena *arena, const char *package, const char *name,
                             SignatureFile *file)
{
    FileSet *set = context;
    const ReleaseFile *found = map_get(&set->files, id_of(&set->names, package, name));
    if (!found)
        return set->standard.find(set->standard.context, arena, package, name, file);
    *file = (SignatureFile){.path = arena_printf(arena, "%s/%s.tsig", package, name),
                            .contents = found->contents};
    return true;
}

SignatureFinder finder_for_files(Arena *arena, ReleaseFiles files)
{
    FileSet *set = NEW(arena, FileSet);
    *set = (FileSet){{.arena = arena}, .standard = finder_for_folders(arena, (Strings){0})};
    EACH (file, files)
        map_put(arena, &set->files, id_of(&set->names, file->package, file->name),
                arena_copy(arena, file, sizeof *file));
    return (SignatureFinder){find_among_files, set};
}
