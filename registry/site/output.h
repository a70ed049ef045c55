/* The folder that a site is written to, which may hold other things too. Each file of ours starts
 * with a stamp, and `.toil-pages` lists them. Only a stamped file is ever replaced, only one that
 * is also listed is removed, and no link inside the folder is followed. */
#ifndef TOIL_REGISTRY_SITE_OUTPUT_H
#define TOIL_REGISTRY_SITE_OUTPUT_H

#include "lib/base/diagnostic.h"
#include "lib/base/map.h"
#include "lib/base/name.h"

#define OUTPUT_STAMP "Written by toil, which will replace it."

typedef struct {
    Arena *arena;
    const char *folder;
    Diagnostics *diagnostics;
    NameTable names;
    Map is_written;
    Strings written, earlier;
    int lock;
    bool failed; /* and so nothing more is written */
} Output;

/* Makes the folder, and waits for any other writer. Returns NULL after reporting why not. */
Output *output_open(Arena *arena, const char *folder, Diagnostics *diagnostics);
/* `path` is relative, and the contents have the stamp on their first line. */
void output_write(Output *output, const char *path, Bytes contents);
/* Removes the stale files if the site is complete. Tells whether it is, and was all written. */
bool output_close(Output *output, bool is_complete);

#endif
