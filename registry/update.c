/* Writing commits to an index, and pushing them until they land. */
#include "registry/update.h"

#include "registry/mirror.h"
#include "registry/transfer.h"

#include <errno.h>
#include <git2.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define DEFAULT_BRANCH BRANCH_PREFIX "main"

enum { ATTEMPT_LIMIT = 50, CONTENTION_LIMIT = 10, PAUSE_MICROSECONDS = 5000 };

static bool write_file(git_repository *git, git_index *files, const TreeFile *file)
{
    git_index_entry entry = {.mode = GIT_FILEMODE_BLOB, .path = file->path};
    return git_blob_create_from_buffer(&entry.id, git, file->contents.data,
                                       file->contents.length) == 0 &&
           git_index_add(files, &entry) == 0;
}

static bool write_tree(Arena *arena, git_repository *git, const git_commit *parent,
                       const IndexChange *change, git_oid *id)
{
    git_index *files = NULL;
    git_tree *before = NULL;
    bool is_good = git_index_new(&files) == 0;
    if (is_good && parent) {
        is_good = git_commit_tree(&before, parent) == 0 && git_index_read_tree(files, before) == 0;
    } else if (is_good) {
        Bytes marker = json_finish_file(arena, json_pack("{si}", "format", INDEX_FORMAT));
        is_good = write_file(git, files, &(TreeFile){REGISTRY_FILE, marker});
    }
    EACH (file, change->written)
        is_good = is_good && write_file(git, files, file);
    EACH (path, change->removed)
        is_good = is_good && git_index_remove(files, *path, 0) == 0;
    is_good = is_good && git_index_write_tree_to(id, files, git) == 0;
    git_tree_free(before);
    git_index_free(files);
    return is_good;
}

/* The user's git identity, if there is one. */
static bool find_author(git_repository *git, git_signature **author)
{
    const char *name = getenv("GIT_AUTHOR_NAME"), *email = getenv("GIT_AUTHOR_EMAIL");
    return (name && email && git_signature_now(author, name, email) == 0) ||
           git_signature_default(author, git) == 0 ||
           git_signature_now(author, "toil", "toil@localhost") == 0;
}

/* Points the branch at a new commit on top of `branch.commit`, which may be NULL. */
static const char *commit_change(Arena *arena, const char *folder, GitRef branch,
                                 const IndexChange *change)
{
    Repository repository;
    const char *problem = repository_open(arena, folder, &repository);
    if (problem)
        return problem;
    git_repository *git = repository.git;
    git_commit *parent = NULL;
    git_tree *tree = NULL;
    git_signature *author = NULL;
    git_oid id;
    bool has_parent = branch.commit != NULL;
    if ((has_parent &&
         (git_oid_fromstr(&id, branch.commit) != 0 || git_commit_lookup(&parent, git, &id) != 0)) ||
        !write_tree(arena, git, parent, change, &id) || git_tree_lookup(&tree, git, &id) != 0 ||
        !find_author(git, &author) ||
        git_commit_create_v(&id, git, branch.name, author, author, NULL,
                            arena_printf(arena, "%s\n", change->message), tree, has_parent,
                            parent) != 0)
        problem = last_git_problem(arena);
    git_signature_free(author);
    git_tree_free(tree);
    git_commit_free(parent);
    repository_close(&repository);
    return problem;
}

const char *registry_create(Arena *arena, const char *folder)
{
    if (!make_bare_repository(arena, folder))
        return strerror(errno);
    return commit_change(arena, folder, (GitRef){DEFAULT_BRANCH, NULL},
                         &(IndexChange){.message = "Start the registry"});
}

static const char *push_change(const Registry *registry, const IndexChange *change)
{
    const Mirror *mirror = registry->mirror;
    const GitRef *known = registry_branch(mirror->refs);
    GitRef branch = {known ? known->name : DEFAULT_BRANCH, registry->commit};
    const char *staged = mirror_stage(mirror);
    if (!staged)
        return cache_problem(mirror->cache);
    const char *problem = commit_change(registry->arena, staged, branch, change);
    return problem ? problem : push_reference(mirror->cache, staged, mirror->url, branch.name);
}

/* Whether another commit has landed, to which the registry is then moved. */
static bool catch_up(Registry *registry)
{
    if (mirror_refresh(registry->mirror))
        return false;
    const GitRef *branch = registry_branch(registry->mirror->refs);
    if (!branch || (registry->commit && strcmp(branch->commit, registry->commit) == 0))
        return false;
    registry->commit = branch->commit;
    return true;
}

bool registry_update(Registry *registry, ChangePlanner *plan, void *context)
{
    const char *problem = NULL;
    for (unsigned attempt = 1; attempt <= ATTEMPT_LIMIT; attempt++) {
        IndexChange change = {0};
        if (!registry_open_at(registry->repository, registry->commit, registry->url,
                              registry->diagnostics) ||
            !plan(context, registry, &change))
            return false;
        if (!change.message || !(problem = push_change(registry, &change)))
            return true;
        /* Rivals pause for different times, so that they do not meet again. */
        usleep(PAUSE_MICROSECONDS * (1 + (unsigned)getpid() % (attempt + 3)));
        /* A server says this while a rival's push has the branch locked but has not yet landed. */
        bool is_contended = attempt < CONTENTION_LIMIT && strstr(problem, "failed to update ref");
        if (!catch_up(registry) && !is_contended)
            break;
    }
    report_failure(registry->diagnostics, NULL, "cannot push to the registry `%s`: %s",
                   registry->url, problem);
    return false;
}
