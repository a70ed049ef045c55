/* Package archives: a `.tar.gz` that holds a package's files in one top folder. */
#ifndef TOIL_PKG_ARCHIVE_H
#define TOIL_PKG_ARCHIVE_H

#include "lib/base/diagnostic.h"
#include "registry/tree.h"

/* The same tree always gives the same bytes. Returns false after reporting why not. */
bool archive_encode(Arena *arena, const FileTree *tree, const char *top_folder, Bytes *contents,
                    Diagnostics *diagnostics);

/* Reads the package's files, and checks them against the hash that `archive_encode` recorded, if
 * that made it. Returns false after reporting what is wrong with the file at `path`. */
bool archive_decode(Arena *arena, const char *path, Bytes contents, FileTree *tree,
                    Diagnostics *diagnostics);

#endif
