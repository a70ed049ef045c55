/* The cache's unpacked packages, each in a folder named by the hash of its tree. */
#ifndef TOIL_PKG_STORE_H
#define TOIL_PKG_STORE_H

#include "registry/cache.h"
#include "registry/tree.h"

/* The package's folder, or NULL if it is absent or its files are not what they were. They are
 * hashed again only if one has been touched. */
const char *store_find(Cache *cache, const char *name, const char *hash);
/* Stores or repairs a package, and gives its folder. Returns NULL, or why it cannot. */
const char *store_add(Cache *cache, const char *name, const char *hash, const FileTree *tree,
                      const char **folder);

/* The hash of the tree that an archive with these bytes held when it was last read, or NULL. */
const char *store_recall_archive(Cache *cache, Bytes archive);
void store_remember_archive(Cache *cache, Bytes archive, const char *hash);

#endif
