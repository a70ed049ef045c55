/* Getting a chosen version's files into the cache, and checking them against what was promised. */
#include "lib/base/file.h"
#include "pkg/archive.h"
#include "pkg/resolve/sources.h"
#include "pkg/store.h"
#include "registry/url.h"

#include <errno.h>
#include <string.h>

static Mirror *mirror_with_pin(Sources *sources, const char *url, const Version *tagged,
                               const char *commit)
{
    Mirror *mirror = mirror_of(sources->cache, url);
    if (tagged)
        mirror_pin(mirror, arena_printf(sources->arena, "v%s", tagged->text), commit);
    return mirror;
}

Mirror *pinned_mirror(Sources *sources, const Supplier *supplier, const Candidate *candidate)
{
    const Contents *contents = candidate->contents;
    return mirror_with_pin(sources, contents->url,
                           supplier->dependency.revision ? NULL : &candidate->version,
                           contents->commit);
}

Mirror *locked_mirror(Sources *sources, const LockedPackage *locked, const char *url)
{
    return mirror_with_pin(sources, url, locked->revision ? NULL : &locked->version,
                           locked->commit);
}

Diagnostic *report_fetch_failure(Sources *sources, const Supplier *supplier, const Mirror *mirror,
                                 const char *problem)
{
    const char *name = supplier->offer.name;
    Diagnostic *error = report_error(sources->diagnostics, supplier->dependency.span,
                                     "cannot fetch %s from `%s`: %s", name, mirror->shown, problem);
    if (mirror->has_broken_pin && supplier->dependency.kind == FROM_REGISTRY)
        add_help(error, "a published version must never change: ask its author to restore the tag");
    else if (mirror->has_broken_pin)
        add_help(
            error,
            "a release should never change; if you trust the new commit, delete %s from " LOCK_FILE,
            name);
    return error;
}

bool is_at_hand(Sources *sources, const Supplier *supplier, const Candidate *candidate)
{
    const Contents *contents = candidate->contents;
    return contents->folder ||
           (contents->hash && store_find(sources->cache, supplier->offer.name, contents->hash)) ||
           mirror_has_commit(mirror_of(sources->cache, contents->url), contents->commit);
}

/* One locked package is missing, so others probably are: get them all at once, rather than as each
 * manifest reveals the next. A failure is reported only if that package turns out to be needed. */
static void prefetch_locked(Sources *sources)
{
    sources->has_prefetched = true;
    Mirrors missing = {0};
    EACH (locked, sources->request->lock->packages) {
        if (!locked->commit || store_find(sources->cache, locked->name, locked->hash))
            continue;
        const char *url = url_resolve(sources->arena, home_folder(sources->request), locked->url);
        Mirror *mirror = locked_mirror(sources, locked, url);
        if (!mirror_has_commit(mirror, locked->commit))
            PUSH(sources->arena, &missing, mirror);
    }
    mirrors_update(missing);
}

static Diagnostic *report_wrong_hash(Sources *sources, Span span, const char *what,
                                     const char *voucher, const char *expected, const char *actual)
{
    Diagnostic *error = report_error(
        sources->diagnostics, span,
        "%s has the wrong hash: its files are not those that %s records", what, voucher);
    add_note(error, "expected SHA-256 %s", expected);
    add_note(error, "   found SHA-256 %s", actual);
    return error;
}

static bool store(Sources *sources, const char *name, const FileTree *tree, Contents *contents)
{
    const char *problem = store_add(sources->cache, name, contents->hash, tree, &contents->folder);
    if (problem)
        report_failure(sources->diagnostics, NULL, "cannot store %s: %s", name, problem);
    return !problem;
}

static bool fetch_tree(Sources *sources, const Supplier *supplier, const Candidate *candidate)
{
    Contents *contents = candidate->contents;
    Mirror *mirror = pinned_mirror(sources, supplier, candidate);
    if (!sources->has_prefetched && sources->trusts_lock && supplier->locked)
        prefetch_locked(sources);
    FileTree tree;
    const char *problem = mirror_read_tree(mirror, contents->commit, &tree);
    if (problem) {
        add_note(report_fetch_failure(sources, supplier, mirror, problem),
                 "this is version %s, at commit %.*s", candidate->version.text, SHORT_HASH_DIGITS,
                 contents->commit);
        return false;
    }
    const char *name = supplier->offer.name, *hash = tree_hash(sources->arena, &tree);
    if (contents->hash && strcmp(contents->hash, hash) != 0) {
        report_wrong_hash(sources, supplier->dependency.span,
                          arena_printf(sources->arena, "%s %s", name, candidate->version.text),
                          contents->voucher, contents->hash, hash);
        return false;
    }
    contents->hash = hash;
    return store(sources, name, &tree, contents);
}

/* A git dependency's version is its tag, whatever its manifest says. */
static bool check_identity(Sources *sources, const Supplier *supplier, const Candidate *candidate)
{
    const Manifest *manifest = candidate->contents->manifest;
    bool is_tagged = supplier->dependency.kind == FROM_GIT && !supplier->dependency.revision;
    if (strcmp(manifest->name, supplier->offer.name) == 0 &&
        (is_tagged || version_compare(&manifest->version, &candidate->version) == 0))
        return true;
    report_error(sources->diagnostics, supplier->dependency.span,
                 "the commit recorded for %s %s holds %s %s", supplier->offer.name,
                 candidate->version.text, manifest->name, manifest->version.text);
    return false;
}

static bool open_contents(Sources *sources, Contents *contents)
{
    contents->boundary = contents->folder = path_absolute(sources->arena, contents->folder);
    contents->manifest = manifest_read(sources->arena, contents->folder, sources->diagnostics);
    return contents->manifest != NULL;
}

bool unpack_candidate(Sources *sources, const Supplier *supplier, Candidate *candidate)
{
    Contents *contents = candidate->contents;
    if (contents->folder)
        return true;
    if (contents->hash)
        contents->folder = store_find(sources->cache, supplier->offer.name, contents->hash);
    if (!contents->folder && !fetch_tree(sources, supplier, candidate))
        return false;
    return open_contents(sources, contents) && check_identity(sources, supplier, candidate);
}

static bool agrees_with_lock(Sources *sources, const Dependency *dependency, const char *hash)
{
    const LockedPackage *locked = lock_find(sources->request->lock, dependency->name);
    if (!locked || !locked->file || strcmp(locked->file, dependency->location) != 0 ||
        strcmp(locked->hash, hash) == 0 || is_renewed(sources, dependency->name))
        return true;
    const char *what = arena_printf(sources->arena, "the archive `%s`", dependency->location);
    add_help(report_wrong_hash(sources, dependency->span, what, LOCK_FILE, locked->hash, hash),
             "if you replaced it on purpose, run `toil upgrade %s`", dependency->name);
    return false;
}

static bool store_archive(Sources *sources, const Dependency *dependency, const char *path,
                          Contents *contents)
{
    Arena *arena = sources->arena;
    Bytes archive;
    if (!file_read(arena, path, &archive)) {
        report_error(sources->diagnostics, dependency->span, "cannot read the archive `%s`: %s",
                     dependency->location, strerror(errno));
        return false;
    }
    contents->hash = store_recall_archive(sources->cache, archive);
    if (contents->hash)
        contents->folder = store_find(sources->cache, dependency->name, contents->hash);
    if (contents->folder)
        return agrees_with_lock(sources, dependency, contents->hash);

    FileTree tree;
    if (!archive_decode(arena, path_relative(arena, ".", path), archive, &tree,
                        sources->diagnostics))
        return false;
    contents->hash = tree_hash(arena, &tree);
    if (!agrees_with_lock(sources, dependency, contents->hash) ||
        !store(sources, dependency->name, &tree, contents))
        return false;
    store_remember_archive(sources->cache, archive, contents->hash);
    return true;
}

bool unpack_archive(Sources *sources, const Dependency *dependency, const char *path,
                    Contents *contents)
{
    const LockedPackage *locked = lock_find(sources->request->lock, dependency->name);
    if (sources->request->recalls_archives && locked && locked->kind == FROM_ARCHIVE) {
        contents->hash = locked->hash;
        contents->folder = store_find(sources->cache, locked->name, locked->hash);
    }
    return (contents->folder || store_archive(sources, dependency, path, contents)) &&
           open_contents(sources, contents);
}
