/* The pages of a release: its overview, and one for each interface. */
#ifndef TOIL_REGISTRY_SITE_BOOK_H
#define TOIL_REGISTRY_SITE_BOOK_H

#include "registry/site/edition.h"
#include "registry/site/page.h"

/* Writes every book of an edition that has been read, but those that are elsewhere. */
void write_edition(Site *site, const Edition *edition, bool is_searched);

/* A heading with the package's name, and what is known of it. */
void put_package_heading(Page *page, const PackageSummary *package);

/* A row of a `<dl class="listing">`: a link, with a remark after it and a phrase beside it. */
void put_listed(Page *page, const char *path, const char *name, const char *remark,
                const char *phrase);

#endif
