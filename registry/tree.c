/* Checking, hashing, reading and writing trees of files. */
#include "registry/tree.h"

#include "lib/base/file.h"

#include <ctype.h>
#include <errno.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const char *component_problem(const char *start, size_t length)
{
    if (length == 2 && starts_with(start, ".."))
        return "leads out of the package with `..`";
    if (length == 0 || (length == 1 && *start == '.'))
        return "has an empty or `.` part";
    if (length == strlen(".git") && strncasecmp(start, ".git", length) == 0)
        return "is in a `.git` folder";
    return NULL;
}

static const char *path_problem(const char *path)
{
    if (*path == '/')
        return "is absolute";
    for (const char *cursor = path; *cursor; cursor++)
        if (*cursor == '\\' || iscntrl((unsigned char)*cursor))
            return "holds a backslash or a control character";
    for (unsigned depth = 1; depth <= TREE_DEPTH_LIMIT; depth++) {
        size_t length = strcspn(path, "/");
        const char *problem = component_problem(path, length);
        if (problem || path[length] == '\0')
            return problem;
        path += length + 1;
    }
    return "is nested too deeply";
}

const char *tree_admit(Arena *arena, FileTree *tree, const char *path, uint64_t size)
{
    if (strlen(path) > TREE_PATH_LIMIT)
        return arena_printf(arena, "the path `%.40s...` is too long: the limit is %d bytes", path,
                            TREE_PATH_LIMIT);
    const char *problem = path_problem(path);
    if (problem)
        return arena_printf(arena, "the path `%s` %s", path, problem);
    if (++tree->entry_count > TREE_ENTRY_LIMIT)
        return arena_printf(arena, "it has too many files: the limit is %d", TREE_ENTRY_LIMIT);
    if (size > TREE_SIZE_LIMIT - tree->size)
        return arena_printf(arena, "it is too large: `%s` takes it past the limit of %d MB", path,
                            TREE_SIZE_LIMIT >> 20);
    tree->size += size;
    return NULL;
}

const char *tree_add(Arena *arena, FileTree *tree, const char *path, Bytes contents)
{
    const char *problem = tree_admit(arena, tree, path, contents.length);
    if (!problem)
        PUSH(arena, &tree->files, (TreeFile){path, contents});
    return problem;
}

static int compare_files(const void *left, const void *right)
{
    return strcmp(((const TreeFile *)left)->path, ((const TreeFile *)right)->path);
}

const TreeFile *tree_find(const FileTree *tree, const char *path)
{
    if (tree->files.count == 0)
        return NULL;
    return bsearch(&(TreeFile){.path = path}, tree->files.items, tree->files.count,
                   sizeof(TreeFile), compare_files);
}

static bool lies_under_a_file(const FileTree *tree, const char *path)
{
    char folder[TREE_PATH_LIMIT + 1];
    for (const char *slash = path; (slash = strchr(slash + 1, '/'));) {
        memcpy(folder, path, (size_t)(slash - path));
        folder[slash - path] = '\0';
        if (tree_find(tree, folder))
            return true;
    }
    return false;
}

const char *tree_finish(Arena *arena, FileTree *tree)
{
    if (tree->files.count > 0)
        qsort(tree->files.items, tree->files.count, sizeof(TreeFile), compare_files);
    EACH (file, tree->files) {
        if (file > tree->files.items && compare_files(file - 1, file) == 0)
            return arena_printf(arena, "the path `%s` is duplicated", file->path);
        if (lies_under_a_file(tree, file->path))
            return arena_printf(arena, "the path `%s` uses a file as a folder", file->path);
    }
    return NULL;
}

static const char *finish_hash(Arena *arena, crypto_hash_sha256_state *state)
{
    unsigned char digest[crypto_hash_sha256_BYTES];
    crypto_hash_sha256_final(state, digest);
    return sodium_bin2hex(arena_allocate(arena, HASH_DIGITS + 1), HASH_DIGITS + 1, digest,
                          sizeof digest);
}

static void hash_bytes(crypto_hash_sha256_state *state, Bytes bytes)
{
    crypto_hash_sha256_update(state, (const unsigned char *)bytes.data, bytes.length);
}

const char *sha256_hex(Arena *arena, Bytes contents)
{
    crypto_hash_sha256_state state;
    crypto_hash_sha256_init(&state);
    hash_bytes(&state, contents);
    return finish_hash(arena, &state);
}

/* What is hashed is the output of `sha256sum` for the files, so that anyone can check it. */
const char *tree_hash(Arena *arena, const FileTree *tree)
{
    crypto_hash_sha256_state state;
    crypto_hash_sha256_init(&state);
    EACH (file, tree->files)
        hash_bytes(&state, bytes_of(arena_printf(arena, "%s  %s\n",
                                                 sha256_hex(arena, file->contents), file->path)));
    return finish_hash(arena, &state);
}

const char *tree_write(Arena *arena, const FileTree *tree, const char *folder)
{
    EACH (file, tree->files) {
        const char *path = path_join(arena, folder, file->path);
        if (!folder_make(path_folder(arena, path)) || !file_write_in_place(path, file->contents))
            return arena_printf(arena, "cannot write `%s`: %s", path, strerror(errno));
    }
    return NULL;
}

static const char *unreadable(Arena *arena, const char *path)
{
    return arena_printf(arena, "cannot read `%s`: %s", path, strerror(errno));
}

const char *tree_add_from_disk(Arena *arena, FileTree *tree, const char *folder, const char *name)
{
    const char *path = *name ? path_join(arena, folder, name) : folder;
    struct stat status;
    if (lstat(path, &status) != 0)
        return unreadable(arena, path);
    bool is_file = S_ISREG(status.st_mode);
    if (!is_file && !S_ISDIR(status.st_mode))
        return arena_printf(arena, "`%s` is %s, and a package may hold only files and folders",
                            name, S_ISLNK(status.st_mode) ? "a symbolic link" : "a special file");
    const char *problem =
        *name ? tree_admit(arena, tree, name, is_file ? (uint64_t)status.st_size : 0) : NULL;
    if (problem)
        return problem;

    if (is_file) {
        TreeFile file = {.path = name};
        if (!file_read(arena, path, &file.contents))
            return unreadable(arena, path);
        PUSH(arena, &tree->files, file);
        return NULL;
    }
    Strings entries = {0};
    if (!folder_list(arena, path, &entries))
        return unreadable(arena, path);
    for (uint32_t index = 0; index < entries.count && !problem; index++)
        problem =
            tree_add_from_disk(arena, tree, folder, path_join(arena, name, entries.items[index]));
    return problem;
}
