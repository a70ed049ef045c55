/* A whole program whose parts have been checked against each other. */
#ifndef TOIL_LINK_PROGRAM_H
#define TOIL_LINK_PROGRAM_H

#include "lib/format/object.h"
#include "toild/toild.h"

typedef struct {
    NameTable *names;
    /* The modules that the program needs, in the order in which they start, and then itself. */
    VECTOR(const Object *) units;
} Program;

/* Reads and checks the objects. With `check_only`, the program is left empty. */
bool link_program(NameTable *names, const LinkOptions *options, Program *program,
                  Diagnostics *diagnostics);

/* An interface that only names manifest types leaves a module nothing to define. */
bool needs_module(const Signature *signature);

#endif
