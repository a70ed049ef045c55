/* A user's own git repository, from which a package is published. */
#ifndef TOIL_REGISTRY_WORKTREE_H
#define TOIL_REGISTRY_WORKTREE_H

#include "registry/git.h"

/* Where a folder lies in the working tree: "" for its top. */
const char *worktree_place(const Repository *repository, const char *folder);

typedef struct {
    const char *path;
    bool is_untracked;
} WorktreeChange;

typedef VECTOR(WorktreeChange) WorktreeChanges;

/* What differs from HEAD and is not ignored. Returns NULL, or why that cannot be told. */
const char *worktree_changes(const Repository *repository, WorktreeChanges *changes);

/* The address that `origin` is fetched from, or pushed to; NULL if there is no such remote. */
const char *worktree_origin(const Repository *repository, bool for_pushing);

/* Makes a tag, never moving one. Returns NULL, or why not. */
const char *worktree_tag(const Repository *repository, const char *name, const char *commit);
void worktree_untag(const Repository *repository, const char *name);

#endif
