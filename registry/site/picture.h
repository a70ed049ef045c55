/* The picture of a release's imports, as inline SVG. */
#ifndef TOIL_REGISTRY_SITE_PICTURE_H
#define TOIL_REGISTRY_SITE_PICTURE_H

#include "registry/site/edition.h"
#include "registry/site/page.h"

/* A section with the book's interfaces and those that they import; nothing if it has none. */
void put_import_picture(Page *page, const Book *book);

#endif
