/* Getting at a package other than the working tree: at a git revision, in an archive, or as it was
 * published. Open a cache with `open_cache`, and close it with `cache_close` when done: that
 * removes the copies made here. */
#ifndef TOIL_PKG_SNAPSHOT_H
#define TOIL_PKG_SNAPSHOT_H

#include "pkg/project.h"
#include "registry/index.h"

/* Whether `folder` is in a git repository that knows this revision. */
bool has_revision(Arena *arena, const char *folder, const char *revision);
/* The `vX.Y.Z` tag of the highest version, pre-releases last, or NULL. */
const char *newest_release_tag(Arena *arena, const char *folder);

/* Writes a tree to a scratch folder, and returns that, or NULL after reporting why not. */
const char *stage_tree(Cache *cache, const FileTree *tree, Diagnostics *diagnostics);

/* These copy a package to a scratch folder and open it there. Relative paths in its manifest that
 * lead out of it start from where it came from. Messages call its files `REVISION:FILE` and
 * `ARCHIVE:FILE`. They return NULL after reporting why not. */
const Project *open_revision(Cache *cache, const char *folder, const char *revision,
                             const ProjectOptions *options, Diagnostics *diagnostics);
const Project *open_archive(Cache *cache, const char *path, const ProjectOptions *options,
                            Diagnostics *diagnostics);

/* The address of the registry that the next function opens, for a manifest that belongs in
 * `folder`; NULL for the local one. */
const char *chosen_registry_url(Arena *arena, const struct Manifest *manifest, const char *folder,
                                const ProjectOptions *options);
/* Opens the registry that --registry, $TOIL_REGISTRY or the manifest chooses. `manifest` may be
 * NULL. For a published version's signatures, go on to registry_entry and registry_surface. */
Registry *open_chosen_registry(Cache *cache, const struct Manifest *manifest,
                               const ProjectOptions *options, Diagnostics *diagnostics);

/* A cache that shows its progress, and is offline if the options say so. */
Cache *open_cache(Arena *arena, const ProjectOptions *options);

#endif
