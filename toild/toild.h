/* The linker as a library: objects and signatures in, a native executable out. */
#ifndef TOIL_TOILD_TOILD_H
#define TOIL_TOILD_TOILD_H

#include "lib/format/catalog.h"

typedef struct {
    Strings objects; /* paths; the standard library's are added as they are needed */
    SignatureFinder finder;
    bool check_only; /* objects against signatures, and no more */
    bool optimise;
    const char *output;       /* NULL for the program's name, in the current folder */
    Strings libraries;        /* C libraries, as for -l */
    const char *cache_folder; /* for native objects, which are kept by content; NULL for none */
    unsigned jobs;            /* 0 for one per processor */
} LinkOptions;

/* The output is written whole or not at all. */
bool toild_link(const LinkOptions *options, Diagnostics *diagnostics);

#endif
