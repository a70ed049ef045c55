/* A site under construction: the frame that all its pages share, and its search index. */
#ifndef TOIL_REGISTRY_SITE_PAGE_H
#define TOIL_REGISTRY_SITE_PAGE_H

#include "registry/site/html.h"
#include "registry/site/output.h"

typedef struct {
    const char *title;
    Output *output;
    Buffer index;
} Site;

/* False after reporting why not. Closing is as for output_close. */
bool site_open(Site *site, Arena *arena, const char *title, const char *folder,
               Diagnostics *diagnostics);
bool site_close(Site *site, bool is_complete);

typedef struct {
    Site *site;
    Arena *arena;
    const char *path;
    const char *top; /* the way up to the top of the site, such as "../" */
    bool is_searched;
    Buffer trail; /* the links that follow the site's name in the header */
    Buffer body, sidebar;
} Page;

Page page_start(Site *site, Arena *arena, const char *path);
/* Writes the page, and frees its buffers. */
void page_finish(Page *page, const char *title);

/* A link to another page, whose path is from the top of the site. */
void page_link(const Page *page, Buffer *out, const char *path, const char *text);

typedef struct {
    const char *qualifier; /* what goes before the name, such as `std.Maps::Map.` */
    const char *name, *kind;
    const char *anchor, *doc; /* each may be NULL */
} SearchEntry;

/* Lets something on the page be found, if the page is searched. */
void page_index(const Page *page, SearchEntry entry);

#endif
