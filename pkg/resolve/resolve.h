/* From a manifest and its lock to a project on disk. Nothing in the project's folder is written
 * until resolution_save. */
#ifndef TOIL_PKG_RESOLVE_RESOLVE_H
#define TOIL_PKG_RESOLVE_RESOLVE_H

#include "pkg/lock.h"
#include "pkg/manifest.h"
#include "pkg/project.h"
#include "pkg/resolve/solver.h"
#include "registry/cache.h"

typedef struct {
    Cache *cache;
    ProjectOptions options;
    const char *folder; /* absolute */
    const Manifest *manifest;
    const Lock *lock;

    /* Look at every source, even where the lock would do. */
    bool lists_all;
    /* These get their newest version, whatever the lock says. */
    bool renews_all;
    Strings renewed;
    /* This one gets this version, if it can. */
    const char *wished_name;
    const Version *wished_version;

    /* An archive that has been replaced is taken as the lock knew it, if the cache still has that.
     */
    bool recalls_archives;

    /* For a copy of a package: where paths that lead out of it start from. */
    const char *original;
    /* Read the root as its clients will, to whom nothing outside its folder exists. */
    bool is_sealed;
} Request;

typedef struct {
    const Project *project;
    const Lock *lock;
    VECTOR(const Offer *) offers; /* of the project's packages, in their order */
} Resolution;

/* Starts a request from the manifest and lock in `folder`. False after reporting why not. */
bool request_read(Cache *cache, const char *folder, const ProjectOptions *options, Request *request,
                  Diagnostics *diagnostics);

/* Gives the request a copy of its manifest, in which this dependency is added or replaced. */
void request_set_dependency(Request *request, Dependency dependency);

/* Chooses versions and fetches what is missing. Returns NULL after reporting why it cannot. */
const Resolution *resolve(const Request *request, Diagnostics *diagnostics);

/* Writes the lock, if it has changed, and the manifest unless that is NULL: both or neither. */
bool resolution_save(const Request *request, const Resolution *resolution, const Bytes *manifest,
                     Diagnostics *diagnostics);

/* The package of that name, or NULL. */
const Package *project_package(const Project *project, const char *name);

#endif
