/* An interface's items and their members, each with its documentation. */
#include "registry/site/chapter.h"

#include "lib/types/members.h"
#include "lib/types/print.h"
#include "registry/site/code.h"

#include <string.h>

static const struct {
    const char *word, *meaning;
} revelations[] = {
    [DEF_MANIFEST] = {"manifest",
                      "Its whole definition is shown, so you can make your own values of it."},
    [DEF_PARTIAL] = {"partial", "It has the methods shown, and may have more. You can send those, "
                                "but values come only from its module."},
    [DEF_OPAQUE] = {"opaque", "Only its name is known. You can keep values and pass them on, but "
                              "only its module makes them or looks inside."},
};

static void put_members(const CodeWriter *writer, const Item *item, const Type *type)
{
    static const char *const headings[] = {[ROLE_VISIBLE] = "Visible methods",
                                           [ROLE_HIDDEN] = "Hidden methods, for subclasses",
                                           [ROLE_VARIABLE] = "Instance variables, for subclasses"};
    Page *page = writer->page;
    const char *owner = item->name->text;
    const char *qualifier =
        arena_printf(page->arena, "%s::%s.", writer->chapter->signature->id->text, owner);
    Members members = members_as_written(page->arena, type);
    html(&page->body, "<div class=\"members\">\n");
    EACH (member, members) {
        if (type->kind == TYPE_CLASS &&
            (member == members.items || member->role != member[-1].role))
            html(&page->body, "<h3>%s</h3>\n", headings[member->role]);
        const char *anchor = arena_printf(page->arena, "%s.%s", owner, member->name->text);
        const char *doc = member->origin ? member->origin->doc : NULL;
        html(&page->body, "<div class=\"member\" id=\"%s\"><code class=\"declaration\">", anchor);
        put_member_declaration(writer, member, anchor);
        html(&page->body, "</code>\n");
        html_prose(&page->body, doc);
        html(&page->body, "</div>\n");
        const char *kind = member->role == ROLE_VARIABLE ? "variable" : "method";
        page_index(page, (SearchEntry){qualifier, member->name->text, kind, anchor, doc});
    }
    html(&page->body, "</div>\n");
}

static const char *kind_of(Arena *arena, const Item *item)
{
    if (item->kind == ITEM_TYPE)
        return arena_printf(arena, "%s type", revelations[item->def->kind].word);
    if (item->kind == ITEM_CONSTANT)
        return item->type->kind == TYPE_CLASS ? "class" : "constant";
    return item->type->routine.result ? "function" : "procedure";
}

static void put_item(const CodeWriter *writer, const Item *item)
{
    Page *page = writer->page;
    Buffer *out = &page->body;
    const char *name = item->name->text;
    const char *qualifier = arena_printf(page->arena, "%s::", writer->chapter->signature->id->text);
    page_index(page,
               (SearchEntry){qualifier, name, kind_of(page->arena, item), name, item->origin.doc});
    html(&page->sidebar, "<li><a href=\"#%s\">%s</a></li>\n", name, name);

    html(out,
         "<section class=\"item\" id=\"%s\">\n<div class=\"head\"><code class=\"declaration\">",
         name);
    const Type *listed = put_declaration(writer, item);
    html(out, "</code>");
    if (item->kind == ITEM_TYPE) {
        const char *word = revelations[item->def->kind].word;
        html(out, " <a class=\"badge %s\" href=\"#about-%s\" title=\"%s\">%s</a>", word, word,
             revelations[item->def->kind].meaning, word);
    }
    html(out, "</div>\n");
    html_prose(out, item->origin.doc);
    if (listed)
        put_members(writer, item, listed);
    if (item->reusable) {
        html(out, "<details><summary>The body, for <code>reuses</code></summary><pre><code>");
        put_source(out, item->reusable->text);
        html(out, "</code></pre></details>\n");
    }
    html(out, "</section>\n");
}

static void put_items(const CodeWriter *writer, ItemKind kind, const char *heading)
{
    Page *page = writer->page;
    bool is_started = false;
    EACH (item, writer->chapter->items) {
        if ((*item)->kind != kind)
            continue;
        if (!is_started) {
            html(&page->body, "<h2>%s</h2>\n", heading);
            html(&page->sidebar, "<h2>%s</h2>\n<ul>\n", heading);
        }
        is_started = true;
        put_item(writer, *item);
    }
    if (is_started)
        html(&page->sidebar, "</ul>\n");
}

/* Explains the kinds of type that the page has. */
static void put_legend(Buffer *out, Items items)
{
    unsigned kinds = 0;
    EACH (item, items)
        kinds |= (*item)->kind == ITEM_TYPE ? 1U << (*item)->def->kind : 0;
    if (!kinds)
        return;
    html(out, "<dl class=\"legend\">\n");
    for (unsigned kind = DEF_MANIFEST; kind <= DEF_OPAQUE; kind++) {
        const char *word = revelations[kind].word;
        if (kinds & 1U << kind)
            html(out, "<dt id=\"about-%s\"><span class=\"badge %s\">%s</span></dt><dd>%s</dd>\n",
                 word, word, word, revelations[kind].meaning);
    }
    html(out, "</dl>\n");
}

static void put_neighbours(Page *page, const Chapter *chapter, const char *label,
                           const Chapter *const *others, uint32_t count)
{
    if (count == 0)
        return;
    html(&page->body, "<dt>%s</dt><dd>", label);
    for (uint32_t index = 0; index < count; index++) {
        const Chapter *other = others[index];
        html(&page->body, "%s", index > 0 ? ", " : "");
        page_link(page, &page->body, other->path,
                  other->book == chapter->book ? other->name : other->signature->id->text);
    }
    html(&page->body, "</dd>\n");
}

void put_chapter(Page *page, const Edition *edition, const Chapter *chapter)
{
    Buffer *out = &page->body;
    const Signature *signature = chapter->signature;
    const char *package = chapter->book->package.name;
    page_index(page, (SearchEntry){arena_printf(page->arena, "%s.", package), chapter->name,
                                   "interface", NULL, signature->doc});
    html(out, "<h1>%s</h1>\n<div class=\"lead\">\n", chapter->name);
    html_prose(out, signature->doc);
    html(out, "</div>\n<dl class=\"facts\">\n");
    if (chapter->is_exported)
        html(out, "<dt>Use</dt><dd><code>import %s;</code></dd>\n",
             strcmp(package, STANDARD_PACKAGE) == 0 ? chapter->name : signature->id->text);
    put_neighbours(page, chapter, "Imports", chapter->imports.items, chapter->imports.count);
    put_neighbours(page, chapter, "Imported by", chapter->importers.items,
                   chapter->importers.count);
    html(out, "</dl>\n");
    if (!chapter->is_exported)
        html(out, "<p class=\"notice\">This is an excerpt: the types that you can meet through "
                  "exported interfaces.</p>\n");

    CodeWriter writer = {page, edition, chapter};
    put_items(&writer, ITEM_TYPE, "Types");
    put_items(&writer, ITEM_CONSTANT, "Constants");
    put_items(&writer, ITEM_ROUTINE, "Routines");
    put_legend(out, chapter->items);
}
