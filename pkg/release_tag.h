/* The git side of publishing: the commit to publish, its tag, and where clients will fetch it.
 * Functions return false after reporting what is wrong. */
#ifndef TOIL_PKG_RELEASE_TAG_H
#define TOIL_PKG_RELEASE_TAG_H

#include "pkg/resolve/resolve.h"
#include "registry/git.h"

typedef struct {
    const Request *request;
    Diagnostics *diagnostics;
    Repository repository; /* for the caller to close */
    const char *commit;
    const char *name;     /* such as v1.0.0 */
    const char *url;      /* that clients fetch from */
    const char *push_url; /* that the author pushes to */
} ReleaseTag;

/* Finds the commit and the URL, and checks that the working tree is clean. */
bool release_tag_open(const Request *request, ReleaseTag *tag, Diagnostics *diagnostics);
/* Checks that the tag is, here and at the remote, either absent or on the commit. */
bool release_tag_check(const ReleaseTag *tag);
/* Makes and pushes the tag where it is absent. */
bool release_tag_push(const ReleaseTag *tag);

#endif
