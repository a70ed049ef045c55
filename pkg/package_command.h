/* What the commands that manage packages share. */
#ifndef TOIL_PKG_PACKAGE_COMMAND_H
#define TOIL_PKG_PACKAGE_COMMAND_H

#include "pkg/command.h"
#include "pkg/resolve/resolve.h"
#include "registry/index.h"

// clang-format off
#define OPTION_REGISTRY {"registry", 0, "URL", "the registry to use"}
#define OPTION_OFFLINE {"offline", 0, NULL, "fail rather than use the network"}
// clang-format on

/* Does a command's work, and tells whether it succeeded. */
typedef bool PackageAction(Invocation *invocation, Request *request);
typedef bool RegistryAction(Invocation *invocation, Registry *registry);

/* These run an action on the package around the current folder, and return a status. The second
 * first waits for any other command that is editing its manifest. */
int with_package(Invocation *invocation, PackageAction *action);
int with_package_to_edit(Invocation *invocation, PackageAction *action);
/* The same for the registry at `url` or, if that is NULL, the one that the options, the environment
 * or such a package chooses. */
int with_registry(Invocation *invocation, const char *url, RegistryAction *action);

/* Resolves, saves the lock, and shows how it changed. Returns NULL after reporting why not. */
const Resolution *resolve_and_save(Invocation *invocation, const Request *request);
/* A line of progress for each difference between the request's lock and the resolution's. */
void show_lock_changes(const Request *request, const Resolution *resolution);

/* The newest version on offer that is not yanked, nor a pre-release; NULL if there is none. */
const Candidate *newest_candidate(const Resolution *resolution, const char *name);

void report_unknown_dependency(Invocation *invocation, const Request *request, const char *name);

/* A line on standard output, made printable. */
void print_line(const char *format, ...) PRINTF_LIKE(1, 2);

#endif
