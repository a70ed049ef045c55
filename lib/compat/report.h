/* A comparison of releases, for people and as data. The text is safe to show on a terminal. */
#ifndef TOIL_COMPAT_REPORT_H
#define TOIL_COMPAT_REPORT_H

#include "lib/compat/release.h"

typedef enum {
    REPORT_BRIEF, /* a line for each change */
    REPORT_FULL,  /* with old and new, the reason, advice and the witness */
} ReportDetail;

/* The changes from verdict `least` up, each line indented by `indent` spaces. The verdict of the
 * whole is left to the caller. */
void comparison_render(const Comparison *comparison, ReportDetail detail, Verdict least,
                       unsigned indent, Buffer *out);

/* One line: {"verdict": ..., "changes": [...]}. */
void comparison_render_json(const Comparison *comparison, Buffer *out);

#endif
