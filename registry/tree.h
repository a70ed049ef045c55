/* A package's files in memory. Whatever comes from a commit or an archive passes through one, so
 * that every path is checked before any is written. Functions that can fail return NULL, or what is
 * wrong. */
#ifndef TOIL_REGISTRY_TREE_H
#define TOIL_REGISTRY_TREE_H

#include "lib/base/buffer.h"
#include "lib/base/vector.h"

#define HEX_DIGITS "0123456789abcdef"

enum {
    TREE_ENTRY_LIMIT = 20000, /* files and folders */
    TREE_SIZE_LIMIT = 128 << 20,
    TREE_PATH_LIMIT = 1024,
    TREE_DEPTH_LIMIT = 32,
    HASH_DIGITS = 64,
};

typedef struct {
    const char *path;
    Bytes contents;
} TreeFile;

/* A zeroed FileTree is empty. */
typedef struct {
    VECTOR(TreeFile) files; /* sorted, once it is finished */
    uint32_t entry_count;
    uint64_t size;
} FileTree;

/* Checks a file's or folder's path and counts it against the limits. Call it before reading the
 * contents, and then push the file. */
const char *tree_admit(Arena *arena, FileTree *tree, const char *path, uint64_t size);
const char *tree_add(Arena *arena, FileTree *tree, const char *path, Bytes contents);
/* Sorts the files, and refuses a path that is used twice. */
const char *tree_finish(Arena *arena, FileTree *tree);

const TreeFile *tree_find(const FileTree *tree, const char *path);
/* The SHA-256 of the paths and contents alone, in hexadecimal. */
const char *tree_hash(Arena *arena, const FileTree *tree);
const char *sha256_hex(Arena *arena, Bytes contents);

const char *tree_write(Arena *arena, const FileTree *tree, const char *folder);
/* Adds the file `name` in `folder`, or all below it; the whole folder if `name` is "". */
const char *tree_add_from_disk(Arena *arena, FileTree *tree, const char *folder, const char *name);

#endif
