/* Putting one program, or one mutant, through the tools. */
#ifndef TOIL_RANDOM_TRIAL_H
#define TOIL_RANDOM_TRIAL_H

#include "tests/random/edit.h"

typedef struct {
    Arena *arena;
    const char *tools;  /* the folder that holds toilc and toild */
    const char *folder; /* where the program goes; its mutants go in `mutant` there */
    bool uses_cc;       /* whether to include the builds that need the C compiler, which are slow */
    const char *only;   /* a build to compare with the default one, or NULL for all */

    /* The first failure: the step that it was in, and what happened. */
    const char *step, *evidence;
} Trial;

typedef enum { PROGRAM_FAILED, PROGRAM_ENDED, PROGRAM_STOPPED /* by a run-time error */ } Ending;

typedef enum {
    MUTANT_FAILED,
    MUTANT_REFUSED_BY_COMPILER,
    MUTANT_REFUSED_BY_LINKER,
    MUTANT_RAN,
    MUTANT_RAN_ON, /* until it was stopped: a mutant need not end */
    FATE_COUNT
} Fate;

bool write_program(Arena *arena, const char *folder, Program program);
Ending try_program(Trial *trial, Program program);
/* After try_program, whose results it uses. */
Fate try_mutant(Trial *trial, Mutant mutant);

#endif
