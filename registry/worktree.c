/* The status, remote and tags of a working tree. */
#include "registry/worktree.h"

#include "lib/base/file.h"

#include <git2.h>
#include <string.h>

const char *worktree_place(const Repository *repository, const char *folder)
{
    const char *top = git_repository_workdir(repository->git);
    const char *place = top ? path_relative(repository->arena, top, folder) : ".";
    return strcmp(place, ".") == 0 ? "" : place;
}

const char *worktree_changes(const Repository *repository, WorktreeChanges *changes)
{
    git_status_options options = {.version = GIT_STATUS_OPTIONS_VERSION,
                                  .flags = GIT_STATUS_OPT_INCLUDE_UNTRACKED};
    git_status_list *list;
    if (git_status_list_new(&list, repository->git, &options) != 0)
        return last_git_problem(repository->arena);
    for (size_t index = 0; index < git_status_list_entrycount(list); index++) {
        const git_status_entry *entry = git_status_byindex(list, index);
        const git_diff_delta *delta =
            entry->head_to_index ? entry->head_to_index : entry->index_to_workdir;
        PUSH(repository->arena, changes,
             (WorktreeChange){arena_string(repository->arena, delta->new_file.path),
                              entry->status == GIT_STATUS_WT_NEW});
    }
    git_status_list_free(list);
    return NULL;
}

/* As configured, not as `insteadOf` rewrites it: that is how this user gets there, not clients. */
const char *worktree_origin(const Repository *repository, bool for_pushing)
{
    git_config *config;
    if (git_repository_config_snapshot(&config, repository->git) != 0)
        return NULL;
    const char *url;
    bool is_set =
        (for_pushing && git_config_get_string(&url, config, "remote.origin.pushurl") == 0) ||
        git_config_get_string(&url, config, "remote.origin.url") == 0;
    url = is_set ? arena_string(repository->arena, url) : NULL;
    git_config_free(config);
    return url;
}

const char *worktree_tag(const Repository *repository, const char *name, const char *commit)
{
    git_oid id;
    git_reference *tag = NULL;
    bool is_made = git_oid_fromstr(&id, commit) == 0 &&
                   git_reference_create(&tag, repository->git, name, &id, false, NULL) == 0;
    git_reference_free(tag);
    return is_made ? NULL : last_git_problem(repository->arena);
}

void worktree_untag(const Repository *repository, const char *name)
{
    git_reference_remove(repository->git, name);
}
