/* The contents of an interface's page. */
#ifndef TOIL_REGISTRY_SITE_CHAPTER_H
#define TOIL_REGISTRY_SITE_CHAPTER_H

#include "registry/site/edition.h"
#include "registry/site/page.h"

/* Adds to the page's body and sidebar, and to the search index. */
void put_chapter(Page *page, const Edition *edition, const Chapter *chapter);

#endif
