/* Reading commits, references and trees with libgit2. */
#include "registry/git.h"

#include "lib/base/file.h"

#include <git2.h>
#include <stdlib.h>
#include <string.h>

enum { OPEN_PACK_LIMIT = 128 }; /* a project may have more mirrors than a process has descriptors */

static void stop_git(void)
{
    git_libgit2_shutdown();
}

void start_git(void)
{
    static bool is_started; /* libgit2's own state is the process's too */
    if (is_started)
        return;
    is_started = true;
    git_libgit2_init();
    /* An index's folder of packages is read for every look-up, and by default is too big to keep.
     */
    git_libgit2_opts(GIT_OPT_SET_CACHE_OBJECT_LIMIT, GIT_OBJECT_TREE, (size_t)TREE_SIZE_LIMIT);
    git_libgit2_opts(GIT_OPT_SET_MWINDOW_FILE_LIMIT, (size_t)OPEN_PACK_LIMIT);
    /* Objects are hashed when they are fetched, zlib checks them, and files are hashed again. */
    git_libgit2_opts(GIT_OPT_ENABLE_STRICT_HASH_VERIFICATION, 0);
    atexit(stop_git);
}

const char *last_git_problem(Arena *arena)
{
    const git_error *error = git_error_last();
    if (!error || !error->message)
        return "git gave no reason";
    if (strstr(error->message, "objectformat"))
        return "it is a SHA-256 repository, and only SHA-1 repositories are supported";
    return arena_string(arena, error->message);
}

static const char *open_with(Arena *arena, const char *folder, unsigned flags,
                             Repository *repository)
{
    start_git();
    *repository = (Repository){.arena = arena};
    int status = git_repository_open_ext(&repository->git, folder, flags, NULL);
    /* libgit2 1.5 reports another user's repository as a setting that it did not find. */
    if (status == GIT_EOWNER ||
        (status == GIT_ENOTFOUND && strstr(last_git_problem(arena), "safe.directory")))
        return "the repository belongs to another user; if you trust it, say so with "
               "`git config --global --add safe.directory FOLDER`";
    if (status == GIT_ENOTFOUND)
        return "there is no git repository there";
    return status == 0 ? NULL : last_git_problem(arena);
}

const char *repository_open(Arena *arena, const char *folder, Repository *repository)
{
    return open_with(arena, folder, GIT_REPOSITORY_OPEN_NO_SEARCH, repository);
}

const char *repository_discover(Arena *arena, const char *folder, Repository *repository)
{
    return open_with(arena, folder, 0, repository);
}

void repository_close(Repository *repository)
{
    git_repository_free(repository->git);
    repository->git = NULL;
}

/* Releases `object`, and names the commit that it leads to. */
static const char *peel_to_commit(const Repository *repository, git_object *object)
{
    git_object *commit = NULL;
    const char *name = NULL;
    if (git_object_peel(&commit, object, GIT_OBJECT_COMMIT) == 0)
        name = arena_string(repository->arena, git_oid_tostr_s(git_object_id(commit)));
    git_object_free(commit);
    git_object_free(object);
    return name;
}

const char *repository_resolve(const Repository *repository, const char *revision)
{
    git_object *object;
    if (!repository->git || git_revparse_single(&object, repository->git, revision) != 0)
        return NULL;
    return peel_to_commit(repository, object);
}

GitRefs repository_refs(const Repository *repository, const char *prefix)
{
    GitRefs refs = {0};
    git_strarray listed;
    if (!repository->git || git_reference_list(&listed, repository->git) != 0)
        return refs;
    Strings names = {0};
    for (size_t index = 0; index < listed.count; index++)
        if (starts_with(listed.strings[index], prefix))
            PUSH(repository->arena, &names, arena_string(repository->arena, listed.strings[index]));
    git_strarray_dispose(&listed);

    strings_sort(&names);
    EACH (name, names) {
        const char *commit = repository_resolve(repository, *name);
        if (commit)
            PUSH(repository->arena, &refs, (GitRef){*name, commit});
    }
    return refs;
}

const char *ref_commit(GitRefs refs, const char *name)
{
    EACH (ref, refs)
        if (strcmp(ref->name, name) == 0)
            return ref->commit;
    return NULL;
}

/* Finds the file or folder at `path`, or the root if that is "". */
static bool find_object(const Repository *repository, const char *commit, const char *path,
                        git_oid *id)
{
    git_commit *found;
    if (!commit || git_oid_fromstr(id, commit) != 0 ||
        git_commit_lookup(&found, repository->git, id) != 0)
        return false;
    *id = *git_commit_tree_id(found);
    git_commit_free(found);
    if (*path == '\0')
        return true;

    git_tree *root = NULL;
    git_tree_entry *entry = NULL;
    bool exists = git_tree_lookup(&root, repository->git, id) == 0 &&
                  git_tree_entry_bypath(&entry, root, path) == 0;
    if (exists)
        *id = *git_tree_entry_id(entry);
    git_tree_entry_free(entry);
    git_tree_free(root);
    return exists;
}

/* From the header alone, so that a huge blob is refused without being inflated. */
static bool measure_blob(const Repository *repository, const git_oid *id, size_t *size)
{
    git_odb *database = NULL;
    git_object_t type;
    bool is_known = git_repository_odb(&database, repository->git) == 0 &&
                    git_odb_read_header(size, &type, database, id) == 0;
    git_odb_free(database);
    return is_known;
}

static bool read_blob(const Repository *repository, const git_oid *id, Bytes *contents)
{
    git_blob *blob;
    if (git_blob_lookup(&blob, repository->git, id) != 0)
        return false;
    size_t length = (size_t)git_blob_rawsize(blob);
    char *copy = arena_allocate(repository->arena, length + 1);
    *contents = (Bytes){memcpy(copy, git_blob_rawcontent(blob), length), length};
    git_blob_free(blob);
    return true;
}

bool repository_read_file(const Repository *repository, const char *commit, const char *path,
                          Bytes *contents)
{
    git_oid id;
    size_t size;
    return find_object(repository, commit, path, &id) && measure_blob(repository, &id, &size) &&
           size <= TREE_SIZE_LIMIT && read_blob(repository, &id, contents);
}

Strings repository_list(const Repository *repository, const char *commit, const char *folder)
{
    Strings names = {0};
    git_oid id;
    git_tree *tree;
    if (!find_object(repository, commit, folder, &id) ||
        git_tree_lookup(&tree, repository->git, &id) != 0)
        return names;
    for (size_t index = 0; index < git_tree_entrycount(tree); index++) {
        const char *name = git_tree_entry_name(git_tree_entry_byindex(tree, index));
        PUSH(repository->arena, &names, arena_string(repository->arena, name));
    }
    git_tree_free(tree);
    strings_sort(&names);
    return names;
}

static const char *add_folder(const Repository *repository, const git_oid *id, const char *prefix,
                              FileTree *tree);

static const char *add_entry(const Repository *repository, const git_tree_entry *entry,
                             const char *prefix, FileTree *tree)
{
    Arena *arena = repository->arena;
    const git_oid *id = git_tree_entry_id(entry);
    TreeFile file = {.path = arena_printf(arena, "%s%s", prefix, git_tree_entry_name(entry))};
    git_filemode_t mode = git_tree_entry_filemode(entry);
    if (mode == GIT_FILEMODE_LINK || mode == GIT_FILEMODE_COMMIT)
        return arena_printf(arena, "`%s` is a %s, and a package may hold only files and folders",
                            file.path, mode == GIT_FILEMODE_LINK ? "symbolic link" : "submodule");

    size_t size = 0;
    if (mode != GIT_FILEMODE_TREE && !measure_blob(repository, id, &size))
        return last_git_problem(arena);
    const char *problem = tree_admit(arena, tree, file.path, size);
    if (problem)
        return problem;
    if (mode == GIT_FILEMODE_TREE)
        return add_folder(repository, id, arena_printf(arena, "%s/", file.path), tree);
    if (!read_blob(repository, id, &file.contents))
        return last_git_problem(arena);
    PUSH(arena, &tree->files, file);
    return NULL;
}

static const char *add_folder(const Repository *repository, const git_oid *id, const char *prefix,
                              FileTree *tree)
{
    git_tree *folder;
    if (git_tree_lookup(&folder, repository->git, id) != 0)
        return last_git_problem(repository->arena);
    const char *problem = NULL;
    for (size_t index = 0; index < git_tree_entrycount(folder) && !problem; index++)
        problem = add_entry(repository, git_tree_entry_byindex(folder, index), prefix, tree);
    git_tree_free(folder);
    return problem;
}

const char *repository_read_tree(const Repository *repository, const char *commit,
                                 const char *folder, FileTree *tree)
{
    *tree = (FileTree){0};
    git_oid id;
    if (!find_object(repository, commit, folder, &id))
        return last_git_problem(repository->arena);
    const char *problem = add_folder(repository, &id, "", tree);
    return problem ? problem : tree_finish(repository->arena, tree);
}
