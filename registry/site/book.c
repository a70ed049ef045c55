/* A release's overview, the navigation around its pages, and the site of a project. */
#include "registry/site/book.h"

#include "registry/site/chapter.h"
#include "registry/site/picture.h"
#include "registry/url.h"

#include <string.h>

void put_package_heading(Page *page, const PackageSummary *package)
{
    Buffer *out = &page->body;
    html(out, "<h1>%s", package->name);
    if (package->version)
        html(out, " <small>%s</small>", package->version);
    html(out, "</h1>\n<div class=\"lead\">\n");
    html_prose(out, package->description);
    html(out, "</div>\n<dl class=\"facts\">\n");
    if (package->license)
        html(out, "<dt>Licence</dt><dd>%s</dd>\n", package->license);
    if (package->url) {
        html(out, "<dt>Source</dt><dd>");
        html_address(out, url_public(page->arena, package->url));
        html(out, "</dd>\n");
    }
    html(out, "</dl>\n");
}

void put_listed(Page *page, const char *path, const char *name, const char *remark,
                const char *phrase)
{
    html(&page->body, "<dt>");
    page_link(page, &page->body, path, name);
    if (remark)
        html(&page->body, " <small>%s</small>", remark);
    html(&page->body, "</dt><dd>");
    html_phrase(&page->body, first_sentence(page->arena, phrase));
    html(&page->body, "</dd>\n");
}

static void put_status(Page *page, const Book *book)
{
    if (!book->is_yanked && !book->newest)
        return;
    html(&page->body, "<p class=\"notice\">");
    if (book->is_yanked)
        html(&page->body, "This version has been yanked. ");
    if (book->newest)
        html(&page->body, "The current version is <a href=\"%s%s/%s/index.html\">%s</a>.",
             page->top, book->package.name, book->newest, book->newest);
    html(&page->body, "</p>\n");
}

static Page start_book_page(Site *site, const Edition *edition, const Book *book, const char *path)
{
    Page page = page_start(site, edition->arena, path);
    if (book->history)
        page_link(&page, &page.trail, book->history, book->package.name);
    if (strcmp(book->overview, "index.html") != 0)
        page_link(&page, &page.trail, book->overview,
                  book->history ? book->package.version : book->package.name);
    put_status(&page, book);
    return page;
}

static void put_sidebar_link(Page *page, const char *path, const char *text)
{
    html(&page->sidebar, "<li>");
    page_link(page, &page->sidebar, path, text);
    html(&page->sidebar, "</li>\n");
}

static void finish_book_page(Page *page, const Edition *edition, const Book *book,
                             const char *title)
{
    html(&page->sidebar, "<h2>Interfaces</h2>\n<ul>\n");
    EACH (chapter, book->chapters)
        if ((*chapter)->is_exported)
            put_sidebar_link(page, (*chapter)->path, (*chapter)->name);
    html(&page->sidebar, "</ul>\n<h2>Packages</h2>\n<ul>\n");
    EACH (other, edition->books)
        put_sidebar_link(page, (*other)->overview, (*other)->package.name);
    html(&page->sidebar, "</ul>\n");
    page_finish(page, title);
}

static void put_interfaces(Page *page, const Book *book)
{
    html(&page->body, "<h2>Interfaces</h2>\n");
    if (book->chapters.count == 0)
        html(&page->body, "<p>There are none to show.</p>\n");
    html(&page->body, "<dl class=\"listing\">\n");
    EACH (each, book->chapters) {
        const Chapter *chapter = *each;
        put_listed(page, chapter->path, chapter->name, chapter->is_exported ? NULL : "excerpt",
                   chapter->signature->doc);
    }
    html(&page->body, "</dl>\n");
}

static void put_companions(Page *page, const Edition *edition)
{
    html(&page->body, "<h2>Packages that it uses</h2>\n<dl class=\"listing\">\n");
    for (uint32_t index = 1; index < edition->books.count; index++) {
        const Book *book = edition->books.items[index];
        put_listed(page, book->overview, book->package.name, book->package.version,
                   book->package.description);
    }
    html(&page->body, "</dl>\n");
}

static void write_book(Site *site, const Edition *edition, const Book *book, bool is_searched)
{
    const PackageSummary *package = &book->package;
    const char *title = package->name;
    if (package->version)
        title = arena_printf(edition->arena, "%s %s", title, package->version);

    Page page = start_book_page(site, edition, book, book->overview);
    page.is_searched = is_searched && !book->history;
    page_index(&page, (SearchEntry){"", package->name, "package", NULL, package->description});
    put_package_heading(&page, package);
    put_interfaces(&page, book);
    put_import_picture(&page, book);
    if (book == edition->books.items[0] && edition->books.count > 1 && !book->history)
        put_companions(&page, edition);
    finish_book_page(&page, edition, book, title);

    EACH (chapter, book->chapters) {
        page = start_book_page(site, edition, book, (*chapter)->path);
        page.is_searched = is_searched;
        page_link(&page, &page.trail, (*chapter)->path, (*chapter)->name);
        put_chapter(&page, edition, *chapter);
        finish_book_page(&page, edition, book,
                         arena_printf(edition->arena, "%s · %s", (*chapter)->name, title));
    }
}

void write_edition(Site *site, const Edition *edition, bool is_searched)
{
    EACH (book, edition->books)
        if (!(*book)->is_elsewhere)
            write_book(site, edition, *book, is_searched);
}

bool write_package_site(Arena *arena, PackageSummaries packages, SignatureFinder finder,
                        const char *folder, Diagnostics *diagnostics)
{
    Edition *edition = edition_new(arena, finder, diagnostics);
    EACH (package, packages)
        edition_add(edition, *package, package->name);
    edition_add(edition, standard_library(arena), STANDARD_PACKAGE);
    Book *first = edition->books.items[0];
    first->overview = "index.html";
    Site site;
    if (!edition_read(edition) ||
        !site_open(&site, arena, first->package.name, folder, diagnostics))
        return false;
    write_edition(&site, edition, true);
    return site_close(&site, true);
}
