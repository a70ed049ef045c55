/* Running other programs, never through a shell, and what this process knows of itself. */
#ifndef TOIL_BASE_PROCESS_H
#define TOIL_BASE_PROCESS_H

#include "lib/base/buffer.h"
#include "lib/base/vector.h"

typedef struct {
    Strings arguments;   /* the first is looked up in PATH */
    Strings environment; /* NAME=value, on top of this process's own */
    const char *folder;  /* NULL for the current one */
    const Bytes *input;  /* NULL to inherit the stream, as for the next two */
    Buffer *output;
    Buffer *errors;           /* may be the same as `output` */
    unsigned timeout_seconds; /* 0 for none */
} Process;

enum { PROCESS_NOT_STARTED = -1 /* see errno */, PROCESS_TIMED_OUT = -2 };

/* The exit status, 128 plus the signal that ended it, or one of the above. */
int process_run(const Process *process);

/* Turns this process into another program. It returns only if it cannot, with errno set. */
void process_replace(Strings arguments);

int64_t monotonic_milliseconds(void);

/* Raises the stack's limit to what the stated limits on nesting need. Every `main` calls it. */
void process_grow_stack(void);

/* For a process that compiles unit after unit: keeps the memory that one frees for the next, which
 * would otherwise fault it all in again. */
void process_keep_heap(void);

/* PREFIX/lib/toil, for a program in PREFIX/bin: holds the runtime, and the standard library in
 * `std`. */
const char *support_folder(Arena *arena);

/* $TOIL_HOME, or its default under the XDG folders. */
const char *toil_home(Arena *arena);

#endif
