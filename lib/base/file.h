/* Files, folders and paths. A function that fails returns false and leaves the reason in errno. */
#ifndef TOIL_BASE_FILE_H
#define TOIL_BASE_FILE_H

#include "lib/base/buffer.h"
#include "lib/base/vector.h"

#include <sys/types.h>

enum { FILE_SIZE_LIMIT = 512 * 1024 * 1024 };

/* The contents are followed by a NUL. */
bool file_read(Arena *arena, const char *path, Bytes *contents);
/* Writes beside the file and renames, so that it is whole, or as it was. It keeps its mode, and
 * a link to it stays a link. */
bool file_write(const char *path, Bytes contents);
/* Cheaper, for a file that nothing trusts until it is known to be whole. */
bool file_write_in_place(const char *path, Bytes contents);
bool file_exists(const char *path);

/* Appends what one read gives. Returns its length, 0 at the end, or -1. */
ssize_t descriptor_read(int descriptor, Buffer *into);
bool descriptor_write(int descriptor, Bytes contents);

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
/* The same, but fails with EWOULDBLOCK rather than wait. */
int file_try_lock(const char *path);
/* Waits for a lock on a folder itself, which leaves no file behind. */
int folder_lock(const char *path);
void file_unlock(int descriptor);

/* An absolute `name`, or any in the folder "." or "", is returned as it is. */
const char *path_join(Arena *arena, const char *folder, const char *name);
const char *path_folder(Arena *arena, const char *path);
const char *path_base(const char *path);
const char *path_stem(Arena *arena, const char *path);
/* With links, "." and ".." resolved. The file need not exist. */
const char *path_absolute(Arena *arena, const char *path);
/* The way from one folder to `path`; absolute if they share nothing but the root. */
const char *path_relative(Arena *arena, const char *from, const char *path);

#endif
