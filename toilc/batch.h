/* Compiling the files of one command line. */
#ifndef TOIL_TOILC_BATCH_H
#define TOIL_TOILC_BATCH_H

#include "toilc/compile.h"

typedef struct {
    Strings files;
    Strings folders;             /* to search for signatures */
    const char *output_folder;   /* NULL for the current one */
    const char *output;          /* of the only file, or NULL */
    const char *dependency_file; /* for make, or NULL */
    const char *package;
    bool loom;
    bool check_only; /* nothing is written */
    RenderStyle style;
} Batch;

/* Interfaces go first, each after those that it imports, so the files may come in any order. The
 * diagnostics are rendered into `messages`. */
bool compile_batch(const Batch *batch, Buffer *messages);

#endif
