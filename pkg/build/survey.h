/* Reading and hashing many files at once, which is nearly all that a build with no work does. */
#ifndef TOIL_PKG_BUILD_SURVEY_H
#define TOIL_PKG_BUILD_SURVEY_H

#include "lib/format/digest.h"

typedef struct {
    const char *path;
    bool keeps_contents;
    int error; /* an errno; if it is 0 the rest is filled in */
    Fingerprint digest;
    Bytes contents;
} SurveyedFile;

typedef VECTOR(SurveyedFile) Survey;

/* Uses up to `jobs` threads (0 for one per processor), all of which have ended when it returns, so
 * the caller may go on to fork. */
void survey_files(Arena *arena, Survey files, unsigned jobs);

#endif
