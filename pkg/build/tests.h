/* Running a package's tests, once they are built. */
#ifndef TOIL_PKG_BUILD_TESTS_H
#define TOIL_PKG_BUILD_TESTS_H

#include "lib/base/vector.h"

typedef struct {
    Strings executables;
    const char *folder;
    unsigned timeout;
    bool shows_output;
} Tests;

/* Reports on each, and then on all, to standard output. Tells whether all passed. */
bool run_tests(Arena *arena, Tests *tests, unsigned jobs);

#endif
