/* Checking the working tree that is to be published, and tagging its commit. */
#include "pkg/release_tag.h"

#include "pkg/command.h"
#include "registry/mirror.h"
#include "registry/transfer.h"
#include "registry/url.h"
#include "registry/worktree.h"

#include <string.h>

enum { SHOWN_FILE_LIMIT = 10 };

static Diagnostic *refuse(const ReleaseTag *tag, const char *reason)
{
    return report_failure(tag->diagnostics, NULL, "cannot publish %s: %s",
                          tag->request->manifest->name, reason);
}

/* Building writes these, and that alone should not stand in the way. */
static bool is_our_own(const WorktreeChange *change)
{
    return change->is_untracked &&
           (strcmp(change->path, LOCK_FILE) == 0 || strcmp(change->path, "build/") == 0);
}

static bool is_clean(const ReleaseTag *tag)
{
    WorktreeChanges changes = {0};
    const char *problem = worktree_changes(&tag->repository, &changes);
    Diagnostic *error = problem ? refuse(tag, problem) : NULL;
    uint32_t count = 0;
    EACH (change, changes) {
        if (is_our_own(change))
            continue;
        if (!error)
            error = refuse(tag, "the working tree is not clean: it has uncommitted changes");
        if (++count <= SHOWN_FILE_LIMIT)
            add_note(error, "%s %s", change->path,
                     change->is_untracked ? "is not tracked" : "has changed");
    }
    if (count > SHOWN_FILE_LIMIT)
        add_note(error, "and %u more", count - SHOWN_FILE_LIMIT);
    if (count > 0)
        add_help(error, "what is published is a commit: commit, ignore or remove these");
    return !error;
}

static bool find_commit(ReleaseTag *tag)
{
    const char *folder = tag->request->folder;
    const char *problem = repository_discover(tag->request->cache->arena, folder, &tag->repository);
    if (!problem && *worktree_place(&tag->repository, folder))
        problem = "it is not at the top of its git repository";
    if (!problem && !(tag->commit = repository_resolve(&tag->repository, "HEAD")))
        problem = "its git repository has no commit yet";
    if (problem)
        add_help(refuse(tag, problem),
                 "a package is published from a commit of a git repository of its own");
    return !problem;
}

static bool find_urls(ReleaseTag *tag)
{
    Arena *arena = tag->repository.arena;
    const char *declared = tag->request->manifest->repository;
    const char *url = declared ? declared : worktree_origin(&tag->repository, false);
    if (!url) {
        add_help(refuse(tag, "there is nowhere for clients to fetch it from"),
                 "run `git remote add origin URL`, or put \"repository\": URL in " MANIFEST_FILE);
        return false;
    }
    const char *push_url = worktree_origin(&tag->repository, true);
    tag->url = url_resolve(arena, tag->request->folder, url);
    tag->push_url = push_url ? url_resolve(arena, tag->request->folder, push_url) : tag->url;
    const char *problem = url_problem(tag->push_url);
    if (problem)
        refuse(tag, arena_printf(arena, "the URL of `origin` cannot be used: %s", problem));
    return !problem;
}

bool release_tag_open(const Request *request, ReleaseTag *tag, Diagnostics *diagnostics)
{
    *tag = (ReleaseTag){
        .request = request,
        .diagnostics = diagnostics,
        .name = arena_printf(request->cache->arena, "v%s", request->manifest->version.text)};
    return find_commit(tag) && is_clean(tag) && find_urls(tag);
}

static const char *reference_of(const ReleaseTag *tag)
{
    return arena_printf(tag->repository.arena, TAG_PREFIX "%s", tag->name);
}

static bool is_absent_or_right(const ReleaseTag *tag, const char *commit, const char *place)
{
    if (!commit || strcmp(commit, tag->commit) == 0)
        return true;
    add_help(
        refuse(tag, arena_printf(tag->repository.arena,
                                 "the tag %s already exists %s, on commit %.*s and not on this "
                                 "one, %.*s",
                                 tag->name, place, SHORT_HASH_DIGITS, commit, SHORT_HASH_DIGITS,
                                 tag->commit)),
        "a tag is never moved: check it out to publish it, or give this commit a new version");
    return false;
}

/* A push can move a tag without being forced, so the remote's tags are looked at first. */
static bool look_at_remote(const ReleaseTag *tag, const char *url, bool *has_tag)
{
    Arena *arena = tag->repository.arena;
    Mirror *mirror = mirror_of(tag->request->cache, url);
    if (mirror_refresh(mirror)) {
        refuse(tag, arena_printf(arena, "cannot fetch `%s`: %s", mirror->shown, mirror->failure));
        return false;
    }
    const char *commit = ref_commit(mirror->refs, reference_of(tag));
    *has_tag = commit != NULL;
    return is_absent_or_right(tag, commit, arena_printf(arena, "in `%s`", mirror->shown));
}

bool release_tag_check(const ReleaseTag *tag)
{
    return is_absent_or_right(tag, repository_resolve(&tag->repository, reference_of(tag)),
                              "here") &&
           look_at_remote(tag, tag->url, &(bool){false});
}

static bool push_to(const ReleaseTag *tag, const char *url)
{
    Arena *arena = tag->repository.arena;
    bool has_tag;
    if (!look_at_remote(tag, url, &has_tag))
        return false;
    if (has_tag)
        return true;
    show_progress("Pushing", "the tag %s to %s", tag->name, url_public(arena, url));
    const char *problem =
        push_reference(tag->request->cache, tag->request->folder, url, reference_of(tag));
    if (problem)
        refuse(tag, arena_printf(arena, "cannot push the tag %s to `%s`: %s", tag->name,
                                 url_public(arena, url), problem));
    return !problem;
}

/* The two URLs usually name one repository, and then the second push finds the tag there. */
bool release_tag_push(const ReleaseTag *tag)
{
    const char *name = reference_of(tag);
    bool is_new = !repository_resolve(&tag->repository, name);
    const char *problem = is_new ? worktree_tag(&tag->repository, name, tag->commit) : NULL;
    if (problem) {
        refuse(tag, problem);
        return false;
    }
    if (!push_to(tag, tag->push_url)) {
        if (is_new)
            worktree_untag(&tag->repository, name);
        return false;
    }
    return strcmp(tag->url, tag->push_url) == 0 || push_to(tag, tag->url);
}
