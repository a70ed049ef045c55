/* Files, folders and paths. A function that fails returns false and leaves the reason in errno. */
#ifndef TOIL_BASE_FILE_H
#define TOIL_BASE_FILE_H

#include "lib/base/buffer.h"
#include "lib/base/vector.h"

/* The contents are followed by a NUL. */
bool file_read(Arena *arena, const char *path, Bytes *contents);
/* Writes beside the file and renames, so that it is whole, or as it was. */
bool file_write(const char *path, Bytes contents);
bool file_exists(const char *path);

bool folder_exists(const char *path);
/* Makes the folder and any missing parents. */
bool folder_make(const char *path);
/* Makes a new folder in `parent`, or in the system's temporary folder if that is NULL. */
bool folder_make_temporary(Arena *arena, const char *parent, const char **path);
/* The names of the entries, sorted. */
bool folder_list(Arena *arena, const char *path, Strings *names);
/* Removes a file or a whole folder, following no links. It is no failure if it is not there. */
bool remove_tree(const char *path);

/* Waits for an exclusive lock on a file, which it makes if need be. The lock ends with the process,
 * however that ends. Returns a descriptor, or -1. */
int file_lock(const char *path);
void file_unlock(int descriptor);

/* An absolute `name` is returned as it is. */
const char *path_join(Arena *arena, const char *folder, const char *name);
const char *path_folder(Arena *arena, const char *path);
const char *path_base(const char *path);
const char *path_stem(Arena *arena, const char *path);
const char *path_absolute(Arena *arena, const char *path);

#endif
