/* What the operands of `toil compat` name. */
#include "pkg/compat/operand.h"

#include "lib/base/file.h"
#include "pkg/compat/loose.h"
#include "pkg/compat/side.h"
#include "pkg/manifest.h"
#include "pkg/snapshot.h"

#include <string.h>

typedef enum {
    SIDE_INTERFACE,
    SIDE_SIGNATURE,
    SIDE_FOLDER,
    SIDE_ARCHIVE,
    SIDE_REVISION,
    SIDE_PUBLISHED,
    SIDE_UNKNOWN,
} SideKind;

typedef struct {
    const char *role, *text;
    SideKind kind;
    Surface *surface;
    bool is_open;
} Side;

typedef struct {
    Arena *arena;
    Cache *cache;
    const Operands *operands;
    const char *package_folder; /* of the package around the current folder, or NULL */
    Diagnostics *diagnostics;
} Opener;

static bool is_file(const Side *side)
{
    return side->kind == SIDE_INTERFACE || side->kind == SIDE_SIGNATURE;
}

static SideKind classify(const Opener *opener, const char *text)
{
    const char *at = strchr(text, '@');
    Version version;
    if (folder_exists(text) && file_exists(path_join(opener->arena, text, MANIFEST_FILE)))
        return SIDE_FOLDER;
    if (ends_with(text, ".toili"))
        return SIDE_INTERFACE;
    if (ends_with(text, ".tsig"))
        return SIDE_SIGNATURE;
    if (ends_with(text, ".tar.gz") || ends_with(text, ".tgz"))
        return SIDE_ARCHIVE;
    if (opener->package_folder && has_revision(opener->arena, opener->package_folder, text))
        return SIDE_REVISION;
    if ((at || opener->package_folder) &&
        !version_parse(opener->arena, at ? at + 1 : text, &version))
        return SIDE_PUBLISHED;
    return SIDE_UNKNOWN;
}

static void report_unknown(const Opener *opener, const char *text)
{
    Diagnostic *diagnostic;
    if (folder_exists(text))
        diagnostic = report_failure(opener->diagnostics, text,
                                    "this folder is not a package: it has no `" MANIFEST_FILE "`");
    else if (file_exists(text))
        diagnostic = report_failure(opener->diagnostics, text,
                                    "this is not a kind of file that can be compared");
    else
        diagnostic = report_failure(
            opener->diagnostics, NULL, "there is no file%s `%s`",
            opener->package_folder ? ", folder or git revision" : " or folder", text);
    add_help(diagnostic, "a side is a `.toili`, a `.tsig`, a package's folder or `.tar.gz`, "
                         "NAME@VERSION or, inside a package, a git revision or a version");
}

static bool open_project(const Opener *opener, const Project *project, Side *side)
{
    return project && release_of_project(opener->arena, project, opener->operands->style,
                                         side->surface, opener->diagnostics);
}

static bool open_at_revision(const Opener *opener, const char *revision, Side *side)
{
    return open_project(opener,
                        open_revision(opener->cache, opener->package_folder, revision,
                                      &opener->operands->project_options, opener->diagnostics),
                        side);
}

/* A package's own version that was tagged but never published is taken from its tag. */
static bool open_published(const Opener *opener, Side *side)
{
    Arena *arena = opener->arena;
    const Manifest *manifest =
        opener->package_folder ? manifest_read(arena, opener->package_folder, opener->diagnostics)
                               : NULL;
    const char *at = strchr(side->text, '@');
    if (!manifest && (opener->package_folder || !at))
        return false;
    const char *name =
        at ? arena_substring(arena, side->text, (size_t)(at - side->text)) : manifest->name;
    const char *problem = manifest_name_problem(name);
    if (problem) {
        report_failure(opener->diagnostics, NULL, "`%s` cannot name a package: %s", name, problem);
        return false;
    }
    Version version;
    version_parse(arena, at ? at + 1 : side->text, &version);
    const Registry *registry = open_chosen_registry(
        opener->cache, manifest, &opener->operands->project_options, opener->diagnostics);
    if (!registry)
        return false;

    const char *tag = arena_printf(arena, "v%s", version.text);
    if (!at && !find_listing(registry_versions(registry, name), &version) &&
        has_revision(arena, opener->package_folder, tag))
        return open_at_revision(opener, tag, side);
    const IndexEntry *entry = registry_entry(registry, name, &version);
    if (entry)
        *side->surface = registry_surface(registry, entry);
    return entry != NULL;
}

/* A source does not say what package it is in, so it is taken to be in the other side's. */
static const char *package_for(const Opener *opener, const Side *side, const Side *other)
{
    if (other->is_open)
        return other->surface->package;
    const char *folder = package_of_interface(opener->arena, side->text);
    const Manifest *manifest =
        folder ? manifest_read(opener->arena, folder, &(Diagnostics){.arena = opener->arena})
               : NULL;
    return manifest ? manifest->name : DEFAULT_PACKAGE;
}

static LooseFile loose_file(const Opener *opener, const Side *side)
{
    const Operands *operands = opener->operands;
    return (LooseFile){side->text, operands->folders, &operands->project_options, operands->style};
}

/* Nor does a signature that was compiled without `--package`. */
static bool adopt_package(const Opener *opener, Side *side, const Side *other)
{
    const char *package = other->surface->package;
    if (side->kind != SIDE_SIGNATURE || strcmp(side->surface->package, DEFAULT_PACKAGE) != 0 ||
        strcmp(package, DEFAULT_PACKAGE) == 0)
        return true;
    LooseFile file = loose_file(opener, side);
    return release_of_interface(opener->arena, &file, package, side->surface, opener->diagnostics);
}

static bool open_side(const Opener *opener, Side *side, const Side *other)
{
    Arena *arena = opener->arena;
    const ProjectOptions *options = &opener->operands->project_options;
    LooseFile file = loose_file(opener, side);
    switch (side->kind) {
    case SIDE_INTERFACE:
        return release_of_interface(arena, &file, package_for(opener, side, other), side->surface,
                                    opener->diagnostics);
    case SIDE_SIGNATURE:
        return release_of_signature(arena, &file, side->surface, opener->diagnostics);
    case SIDE_FOLDER:
        return open_project(opener, project_open(arena, side->text, options, opener->diagnostics),
                            side);
    case SIDE_ARCHIVE:
        return open_project(
            opener, open_archive(opener->cache, side->text, options, opener->diagnostics), side);
    case SIDE_REVISION:
        return open_at_revision(opener, side->text, side);
    case SIDE_PUBLISHED:
        return open_published(opener, side);
    case SIDE_UNKNOWN:
        report_unknown(opener, side->text);
        break;
    }
    return false;
}

static void narrow(Side *package, const Side *file)
{
    Strings one = file->surface->exports;
    package->surface->exports =
        strings_contain(package->surface->exports, one.items[0]) ? one : (Strings){0};
}

bool open_sides(Cache *cache, const Operands *operands, Sides *sides, Diagnostics *diagnostics)
{
    Opener opener = {cache->arena, cache, operands, project_find(cache->arena, "."), diagnostics};
    Side old = {"old", operands->old, classify(&opener, operands->old), .surface = &sides->old};
    Side new = {"new", operands->new, classify(&opener, operands->new), .surface = &sides->new};
    Side *order[] = {&old, &new};
    if (old.kind == SIDE_INTERFACE &&
        (new.kind != SIDE_INTERFACE || package_of_interface(opener.arena, new.text))) {
        order[0] = &new;
        order[1] = &old;
    }
    for (int i = 0; i < 2; i++) {
        Side *side = order[i];
        side->is_open = open_side(&opener, side, order[1 - i]);
        if (!side->is_open && side->kind != SIDE_UNKNOWN)
            report_failure(diagnostics, NULL,
                           "there is no verdict, since the %s side, `%s`, has errors", side->role,
                           side->text);
    }
    if (!old.is_open || !new.is_open || !adopt_package(&opener, &old, &new) ||
        !adopt_package(&opener, &new, &old))
        return false;
    sides->are_files = is_file(&old) && is_file(&new);
    if (is_file(&old) != is_file(&new))
        narrow(is_file(&old) ? &new : &old, is_file(&old) ? &old : &new);
    return true;
}
