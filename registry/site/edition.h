/* What is documented, and where. A book is one release of a package, a chapter is one of its
 * interfaces, and an edition is the books that one program would use together. */
#ifndef TOIL_REGISTRY_SITE_EDITION_H
#define TOIL_REGISTRY_SITE_EDITION_H

#include "registry/site/site.h"

typedef struct Chapter {
    const Signature *signature;
    const struct Book *book;
    const char *name, *path;
    /* If it is not, the chapter has only the types that exported interfaces lead to. */
    bool is_exported;
    Items items; /* as written */
    VECTOR(const struct Chapter *) imports, importers;
} Chapter;

/* Paths are from the top of the site. */
typedef struct Book {
    PackageSummary package;
    const char *folder, *overview;
    const char *history; /* the page of all its versions, or NULL */
    const char *newest;  /* the version to prefer to this one, or NULL */
    bool is_yanked;
    bool is_elsewhere;          /* another edition writes its pages */
    VECTOR(Chapter *) chapters; /* by name */
} Book;

typedef struct {
    Arena *arena;
    NameTable names;
    TypeStore *store;
    Catalog *catalog;
    Diagnostics *diagnostics;
    VECTOR(Book *) books;
    Map books_by_name, exported_ids, chapters_by_id;
    Map shown; /* the items that the exports lead to */
} Edition;

Edition *edition_new(Arena *arena, SignatureFinder finder, Diagnostics *diagnostics);
Book *edition_add(Edition *edition, PackageSummary package, const char *folder);
/* Reads the chapters, once every book has been added. False after reporting a bad signature. */
bool edition_read(Edition *edition);

/* These return NULL for what has no page. */
const Chapter *edition_chapter(const Edition *edition, const Name *id);
const Chapter *chapter_declaring(const Edition *edition, const TypeDef *def);

const char *chapter_path(Arena *arena, const char *folder, const char *interface);

PackageSummary standard_library(Arena *arena);

#endif
