/* The command-line options that the building commands share. */
#ifndef TOIL_PKG_BUILD_OPTIONS_H
#define TOIL_PKG_BUILD_OPTIONS_H

#include "pkg/build/build.h"
#include "pkg/command.h"

// clang-format off
#define OPTION_RELEASE {"release", 'r', NULL, "optimise the whole program, with the C compiler in $CC"}
#define OPTION_JOBS {"jobs", 'j', "N", "do N things at a time; by default, one for each processor"}
#define OPTION_VERBOSE {"verbose", 'v', NULL, "name each file that is compiled"}
// clang-format on

/* These return false after a usage error. */
bool read_build_options(Invocation *invocation, BuildGoal goal, BuildOptions *options);
/* A positive whole number, or 0 if the option was not given. */
bool read_count_option(Invocation *invocation, const char *name, unsigned *count);

/* Builds the package around the current folder, says how that went, and returns a status. */
int build_current_package(Invocation *invocation, BuildGoal goal);

#endif
