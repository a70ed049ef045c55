/* Documentation as static HTML, from signatures alone. The same input gives the same bytes, links
 * are relative, and nothing is loaded from elsewhere. Both writers report what goes wrong. */
#ifndef TOIL_REGISTRY_SITE_SITE_H
#define TOIL_REGISTRY_SITE_SITE_H

#include "registry/index.h"

typedef struct {
    const char *name, *version;
    const char *description, *license, *url; /* each may be NULL */
    Strings exports;
} PackageSummary;

typedef VECTOR(PackageSummary) PackageSummaries;

/* Some packages, and then the standard library:
 *
 *     index.html                  the first one's overview
 *     PACKAGE/index.html          another's
 *     PACKAGE/Interface.html */
bool write_package_site(Arena *arena, PackageSummaries packages, SignatureFinder finder,
                        const char *folder, Diagnostics *diagnostics);

/* Every release in a registry, and the standard library. A damaged release stops no other.
 *
 *     index.html                  the packages
 *     PACKAGE/index.html          its versions, and what each changed
 *     PACKAGE/VERSION/index.html  a release's overview, with its interfaces beside it */
bool write_registry_site(const Registry *registry, const char *folder);

#endif
