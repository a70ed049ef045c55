/* Reading git repositories on this machine. Commits are named by 40 hexadecimal digits, and results
 * live in the repository's arena. A function that gives a `problem` returns NULL if it succeeds. */
#ifndef TOIL_REGISTRY_GIT_H
#define TOIL_REGISTRY_GIT_H

#include "registry/tree.h"

enum { COMMIT_DIGITS = 40, SHORT_HASH_DIGITS = 10 };

#define TAG_PREFIX "refs/tags/"
#define BRANCH_PREFIX "refs/heads/"

typedef struct {
    Arena *arena;
    struct git_repository *git;
} Repository;

typedef struct {
    const char *name; /* in full, such as refs/tags/v1.0.0 */
    const char *commit;
} GitRef;

typedef VECTOR(GitRef) GitRefs;

/* Starts libgit2, which takes too long to do in a command that has no need of it. */
void start_git(void);
/* What libgit2 says went wrong last. */
const char *last_git_problem(Arena *arena);

/* These give a problem. The second looks in the folders above too. */
const char *repository_open(Arena *arena, const char *folder, Repository *repository);
const char *repository_discover(Arena *arena, const char *folder, Repository *repository);
/* Does nothing to a zeroed Repository. */
void repository_close(Repository *repository);

/* The commit that a revision names, or NULL. */
const char *repository_resolve(const Repository *repository, const char *revision);
/* The references that start with `prefix` and lead to commits, sorted. */
GitRefs repository_refs(const Repository *repository, const char *prefix);
/* The commit of the reference with that name, or NULL. */
const char *ref_commit(GitRefs refs, const char *name);

/* Contents are the raw blobs, whatever git would do to line endings, and are followed by a NUL. */
bool repository_read_file(const Repository *repository, const char *commit, const char *path,
                          Bytes *contents);
/* The names in a folder; none if it is not there. */
Strings repository_list(const Repository *repository, const char *commit, const char *folder);
/* Reads all under `folder`, which may be "", refusing links and submodules. Gives a problem. */
const char *repository_read_tree(const Repository *repository, const char *commit,
                                 const char *folder, FileTree *tree);

#endif
