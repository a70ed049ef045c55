/* Trying a drafted client on both releases. The compiler decides, so a draft may be a guess. */
#ifndef TOIL_PKG_COMPAT_TRIAL_H
#define TOIL_PKG_COMPAT_TRIAL_H

#include "pkg/compat/draft.h"

/* The search for one change's witness. */
typedef struct {
    const Comparison *comparison;
    Reach reach;
    const char *program; /* its name */
    const char *text;    /* of the witness, once there is one */
    const char *error;   /* the first that it gives against the new release */
} Trial;

Draft trial_draft(const Trial *trial);

/* Finishes the draft as draft_finish does, and tells whether it is a witness. */
bool trial_try(Trial *trial, Draft *draft, const char *local, const char *statement);

#endif
