/* The frame of a page, and the files that all pages share. */
#include "registry/site/page.h"

#include "lib/base/file.h"
#include "lib/base/process.h"
#include "registry/json.h"

#include <errno.h>
#include <string.h>

#define SCRIPT_STAMP "/* " OUTPUT_STAMP " */\n"

static void copy_asset(Output *output, const char *name)
{
    Arena *arena = output->arena;
    const char *path = arena_printf(arena, "%s/site/%s", support_folder(arena), name);
    Bytes contents;
    if (file_read(arena, path, &contents)) {
        output_write(output, name, bytes_of(arena_printf(arena, SCRIPT_STAMP "%s", contents.data)));
        return;
    }
    report_failure(output->diagnostics, path, "cannot read this part of the installation: %s",
                   strerror(errno));
    output->failed = true;
}

bool site_open(Site *site, Arena *arena, const char *title, const char *folder,
               Diagnostics *diagnostics)
{
    *site = (Site){title, .output = output_open(arena, folder, diagnostics)};
    if (!site->output)
        return false;
    copy_asset(site->output, "style.css");
    copy_asset(site->output, "site.js");
    /* It is a script because a page on disk may load one, but may not fetch data. */
    buffer_put(&site->index, SCRIPT_STAMP "window.searchIndex = [\n");
    return true;
}

bool site_close(Site *site, bool is_complete)
{
    buffer_put(&site->index, "];\n");
    output_write(site->output, "search-index.js", buffer_bytes(&site->index));
    buffer_free(&site->index);
    return output_close(site->output, is_complete);
}

Page page_start(Site *site, Arena *arena, const char *path)
{
    const char *top = "";
    for (const char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/'))
        top = arena_printf(arena, "%s../", top);
    return (Page){site, arena, path, top, .is_searched = true};
}

void page_link(const Page *page, Buffer *out, const char *path, const char *text)
{
    html(out, "<a href=\"%s%s\"", page->top, path);
    if (strcmp(path, page->path) == 0)
        html(out, " aria-current=\"page\"");
    html(out, ">%s</a>", text);
}

static void move_markup(Buffer *out, Buffer *markup)
{
    buffer_put(out, buffer_text(markup));
    buffer_free(markup);
}

/* The frame's ids have hyphens, which no item's can. */
void page_finish(Page *page, const char *title)
{
    Buffer out = {0};
    html(&out,
         "<!DOCTYPE html><!-- " OUTPUT_STAMP " -->\n"
         "<html lang=\"en\" data-top=\"%s\">\n<head>\n<meta charset=\"utf-8\">\n"
         "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
         "<title>%s</title>\n<link rel=\"stylesheet\" href=\"%sstyle.css\">\n"
         "<script defer src=\"%ssite.js\"></script>\n</head>\n<body>\n"
         "<header>\n<nav class=\"trail\" aria-label=\"Location\">",
         page->top, title, page->top, page->top);
    page_link(page, &out, "index.html", page->site->title);
    move_markup(&out, &page->trail);
    html(&out, "</nav>\n<a class=\"to-contents\" href=\"#page-contents\">Contents</a>\n"
               "<div class=\"search\" role=\"search\" hidden>\n"
               "<input id=\"search-box\" type=\"search\" placeholder=\"Search\" "
               "aria-label=\"Search\" autocomplete=\"off\" autocapitalize=\"off\" "
               "spellcheck=\"false\" role=\"combobox\" aria-controls=\"search-results\" "
               "aria-expanded=\"false\"><kbd>/</kbd>\n"
               "<div id=\"search-results\" role=\"listbox\" hidden></div>\n</div>\n"
               "</header>\n<div class=\"columns\">\n<main>\n");
    move_markup(&out, &page->body);
    html(&out, "</main>\n<nav id=\"page-contents\" aria-label=\"Contents\">\n");
    move_markup(&out, &page->sidebar);
    html(&out, "</nav>\n</div>\n</body>\n</html>\n");
    output_write(page->site->output, page->path, buffer_bytes(&out));
    buffer_free(&out);
}

void page_index(const Page *page, SearchEntry entry)
{
    if (!page->is_searched)
        return;
    const char *link =
        entry.anchor ? arena_printf(page->arena, "%s#%s", page->path, entry.anchor) : page->path;
    const char *fields[] = {entry.qualifier, entry.name, entry.kind, link, entry.doc};
    json_t *row = json_array();
    for (size_t index = 0; index < COUNT_OF(fields); index++) {
        Buffer text = {0};
        put_printable_lines(&text, bytes_of(fields[index] ? fields[index] : ""));
        json_array_append_new(row, json_string(buffer_text(&text)));
        buffer_free(&text);
    }
    /* With no `<`, the file is harmless even to a browser that takes it for a page. */
    for (const char *at = json_finish_line(page->arena, row); *at; at++) {
        if (*at == '<')
            buffer_put(&page->site->index, "\\u003c");
        else
            buffer_put_char(&page->site->index, *at);
    }
    buffer_put(&page->site->index, ",\n");
}
