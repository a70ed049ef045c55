/* A package's versions, newest first, each compared with the one before it. */
#include "registry/site/history.h"

#include "lib/compat/account.h"
#include "registry/site/book.h"
#include "registry/site/code.h"
#include "registry/url.h"

const History *find_history(Histories *histories, const char *name)
{
    return map_get(&histories->by_name, name_of(&histories->names, name));
}

const Registry *registry_in(Arena *arena, const Registry *registry)
{
    Repository *repository = arena_copy(arena, registry->repository, sizeof *repository);
    Registry *copy = arena_copy(arena, registry, sizeof *copy);
    copy->repository = repository;
    copy->arena = repository->arena = arena;
    return copy;
}

PackageSummary summary_of(const IndexEntry *entry)
{
    return (PackageSummary){entry->name,    entry->version.text, entry->description,
                            entry->license, entry->url,          entry->exports};
}

static void put_dependency(Page *page, Histories *histories, const Dependency *dependency)
{
    const History *history =
        dependency->kind == FROM_REGISTRY ? find_history(histories, dependency->name) : NULL;
    if (history)
        page_link(page, &page->body, history->path, dependency->name);
    else
        html(&page->body, "%s", dependency->name);
    if (dependency->range.text || dependency->revision)
        html(&page->body, " <code>%s</code>",
             dependency->revision ? dependency->revision : dependency->range.text);
    if (dependency->location) {
        html(&page->body, " from ");
        html_address(&page->body, url_public(page->arena, dependency->location));
    }
}

static void put_facts(Page *page, Histories *histories, const Release *release)
{
    const IndexEntry *entry = release->entry;
    html(&page->body, "<dl class=\"facts\">\n<dt>Interfaces</dt><dd>");
    EACH (name, entry->exports) {
        html(&page->body, "%s", name == entry->exports.items ? "" : ", ");
        if (release->has_pages)
            page_link(page, &page->body, chapter_path(page->arena, release->folder, *name), *name);
        else
            html(&page->body, "%s", *name);
    }
    html(&page->body, "%s</dd>\n<dt>Depends on</dt><dd>", entry->exports.count ? "" : "none");
    EACH (dependency, entry->dependencies) {
        html(&page->body, "%s", dependency == entry->dependencies.items ? "" : ", ");
        put_dependency(page, histories, dependency);
    }
    html(&page->body, "%s</dd>\n</dl>\n", entry->dependencies.count ? "" : "nothing");
}

static void put_side(Buffer *out, const char *side, const char *declaration)
{
    if (!declaration)
        return;
    html(out, "<pre class=\"%s\"><code>", side);
    put_source(out, bytes_of(declaration));
    html(out, "</code></pre>\n");
}

static void put_remark(Buffer *out, const char *label, const char *phrase)
{
    if (!phrase)
        return;
    html(out, "<dt>%s</dt><dd>", label);
    html_phrase(out, phrase);
    html(out, "</dd>\n");
}

static void put_change(Buffer *out, const Comparison *comparison, const Change *change)
{
    Account account = change_account(comparison, change);
    const char *verdict = verdict_name(change->verdict);
    html(out, "<details class=\"change\"><summary><span class=\"badge %s\">%s</span> ", verdict,
         verdict);
    html(out, "<code>%s</code> ", account.item);
    html_phrase(out, account.summary);
    html(out, "</summary>\n");
    put_side(out, "old", account.old);
    put_side(out, "new", account.new);
    html(out, "<dl class=\"facts\">\n");
    put_remark(out, change->verdict == VERDICT_MAJOR ? "Breaks" : "Safe", account.effect);
    EACH (reason, account.reasons)
        put_remark(out, reason == account.reasons.items ? "Why" : "", *reason);
    EACH (item, change->affected) {
        html(out, item == change->affected.items ? "<dt>Affects</dt><dd>" : ", ");
        html(out, "<code>%s</code>", compared_name(comparison, *item));
    }
    html(out, change->affected.count > 0 ? "</dd>\n</dl></details>\n" : "</dl></details>\n");
}

static void put_comparison(Page *page, const Registry *registry, const Release *old,
                           const Release *new)
{
    Arena scratch = {0};
    registry = registry_in(&scratch, registry);
    Surface before = registry_surface(registry, old->entry);
    Surface after = registry_surface(registry, new->entry);
    const char *version = old->entry->version.text;
    Comparison comparison;
    if (!old->has_pages || !new->has_pages ||
        !compare_releases(&scratch, &before, &after, &comparison, registry->diagnostics)) {
        html(&page->body, "<p>It could not be compared with %s.</p>\n", version);
    } else {
        const char *verdict = verdict_name(comparison.verdict);
        html(&page->body, "<p>A <b class=\"%s\">%s</b> change from %s%s</p>\n", verdict, verdict,
             version, comparison.changes.count ? ":" : ": the interfaces are equal.");
        EACH (change, comparison.changes)
            put_change(&page->body, &comparison, *change);
    }
    arena_free(&scratch);
}

static void put_release(Page *page, Histories *histories, const History *history,
                        const Release *release)
{
    Buffer *out = &page->body;
    const char *version = release->entry->version.text;
    html(&page->sidebar, "<li><a href=\"#v%s\">%s</a>", version, version);
    html(&page->sidebar, " <small>%s</small></li>\n", release->is_yanked ? "yanked" : "");
    html(out, "<section class=\"release\" id=\"v%s\">\n<h2>", version);
    if (release->has_pages)
        html(out, "<a href=\"%s/index.html\">%s</a>", version, version);
    else
        html(out, "%s", version);
    if (release->is_yanked)
        html(out, " <span class=\"badge yanked\">yanked</span>");
    else if (release == history->current)
        html(out, " <span class=\"badge\">current</span>");
    html(out, "</h2>\n");
    put_facts(page, histories, release);
    if (release == history->releases.items)
        html(out, "<p>The first release.</p>\n");
    else
        put_comparison(page, histories->registry, release - 1, release);
    html(out, "</section>\n");
}

void write_history(Site *site, Histories *histories, const History *history)
{
    Arena scratch = {0};
    Page page = page_start(site, &scratch, history->path);
    PackageSummary package = summary_of(history->current->entry);
    page_link(&page, &page.trail, history->path, history->name);
    page_index(&page, (SearchEntry){"", history->name, "package", NULL, package.description});
    put_package_heading(&page, &package);
    if (!history->current->is_yanked)
        html(&page.body, "<pre><code>toil add %s</code></pre>\n", history->name);
    html(&page.sidebar, "<h2>Versions</h2>\n<ul>\n");
    for (uint32_t index = history->releases.count; index-- > 0;)
        put_release(&page, histories, history, &history->releases.items[index]);
    html(&page.sidebar, "</ul>\n");
    page_finish(&page, arena_printf(&scratch, "%s · versions", history->name));
    arena_free(&scratch);
}
