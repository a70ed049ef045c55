/* The two ways from a checked program to an executable, and what they share. */
#ifndef TOIL_EMIT_DRIVER_H
#define TOIL_EMIT_DRIVER_H

#include "toild/link/program.h"

typedef struct {
    Arena *arena;
    const LinkOptions *options;
    Diagnostics *diagnostics;
    const char *support; /* holds libtoil.a and runtime/ */
    const char *folder;  /* the cache, or a temporary folder; as getcwd would name it */
    bool is_temporary;
    Fingerprint headers;  /* of the runtime's, on which every native object depends */
    Bytes inline_natives; /* the text of that header */
} Driver;

/* Finds the runtime and readies the cache. Close it even if this fails. */
bool driver_open(Driver *driver, Arena *arena, const LinkOptions *options,
                 Diagnostics *diagnostics);
void driver_close(Driver *driver);

/* Where the native object that `key` describes is kept, less the suffix. */
const char *cache_stem(const Driver *driver, Bytes key);
/* Whether the file exists. If it does, it will not be pruned for an hour at least. */
bool cache_claim(const char *path);

bool write_executable(const Driver *driver, Bytes contents);
/* An error, with what another tool said as its notes. */
void report_tool_failure(Diagnostics *diagnostics, const char *message, const char *output);

/* Compiles each unit by itself with libtcc. */
bool build_quickly(const Driver *driver, const Program *program);
/* Optimises the whole program, and compiles it with the system's C compiler. */
bool build_optimised(const Driver *driver, const Program *program);

/* Whether an environment variable is set, to something other than 0. */
bool switch_is_on(const char *variable);

#endif
