/* The site of a registry: an edition for each release, and the list of packages. */
#include "registry/site/book.h"
#include "registry/site/history.h"

#include <string.h>

static void read_history(Histories *histories, const char *name)
{
    const Registry *registry = histories->registry;
    Arena *arena = registry->arena;
    History *history = NEW(arena, History);
    *history = (History){name, .path = arena_printf(arena, "%s/index.html", name)};
    Listings listings = registry_versions(registry, name), sound = {0};
    EACH (listing, listings) {
        const IndexEntry *entry = registry_entry(registry, name, &listing->version);
        if (!entry)
            continue;
        const char *folder = arena_printf(arena, "%s/%s", name, entry->version.text);
        PUSH(arena, &history->releases, (Release){entry, folder, listing->is_yanked, false});
        PUSH(arena, &sound, *listing);
    }
    if (sound.count == 0)
        return;
    const Listing *newest = newest_listing(sound);
    history->current = &history->releases.items[newest ? newest - sound.items : sound.count - 1];
    PUSH(arena, &histories->list, history);
    map_put(arena, &histories->by_name, name_of(&histories->names, name), history);
}

static bool stores(const IndexEntry *entry, const StoredSignature *wanted)
{
    EACH (stored, entry->signatures)
        if (strcmp(stored->hash, wanted->hash) == 0)
            return true;
    return false;
}

/* An entry records the signatures of its dependencies, but not their versions. This is the newest
 * release that has all the same ones, if possible one that is not yanked. */
static const Release *release_used_by(Arena *arena, const IndexEntry *client,
                                      const History *history)
{
    const char *prefix = arena_printf(arena, "%s.", history->name);
    const Dependency *wanted = NULL;
    EACH (dependency, client->dependencies)
        if (strcmp(dependency->name, history->name) == 0)
            wanted = dependency;
    const Release *best = NULL;
    EACH (release, history->releases) {
        bool fits = !wanted || range_contains(&wanted->range, &release->entry->version);
        EACH (stored, client->signatures)
            fits = fits && (!starts_with(stored->id, prefix) || stores(release->entry, stored));
        if (fits && (!best || best->is_yanked || !release->is_yanked))
            best = release;
    }
    return best;
}

/* Of a dependency that is not in the registry, the client's own folder has an excerpt. */
static void add_dependency(Edition *edition, Histories *histories, const Release *client,
                           const char *name)
{
    const History *history = find_history(histories, name);
    const Release *used = history ? release_used_by(edition->arena, client->entry, history) : NULL;
    if (used) {
        edition_add(edition, summary_of(used->entry), used->folder)->is_elsewhere = true;
        return;
    }
    const char *description =
        arena_printf(edition->arena, "As %s %s used it. That release is not in this registry.",
                     client->entry->name, client->entry->version.text);
    edition_add(edition, (PackageSummary){name, .description = description},
                arena_printf(edition->arena, "%s/%s", client->folder, name));
}

static void write_release(Site *site, Histories *histories, const History *history,
                          Release *release, PackageSummary standard)
{
    Arena scratch = {0};
    const Registry *registry = registry_in(&scratch, histories->registry);
    const IndexEntry *entry = release->entry;
    Edition *edition =
        edition_new(&scratch, registry_finder(registry, entry), registry->diagnostics);
    Book *book = edition_add(edition, summary_of(entry), release->folder);
    book->history = history->path;
    book->is_yanked = release->is_yanked;
    if (release != history->current && history->current->has_pages && !history->current->is_yanked)
        book->newest = history->current->entry->version.text;
    edition_add(edition, standard, STANDARD_PACKAGE)->is_elsewhere = true;
    EACH (stored, entry->signatures) {
        const Name *package = name_intern(&edition->names, stored->id, strcspn(stored->id, "."));
        if (!map_get(&edition->books_by_name, package))
            add_dependency(edition, histories, release, package->text);
    }
    release->has_pages = edition_read(edition);
    if (release->has_pages)
        write_edition(site, edition, release == history->current);
    arena_free(&scratch);
}

static void write_front_page(Site *site, const Histories *histories, PackageSummary standard)
{
    Page page = page_start(site, histories->registry->arena, "index.html");
    uint32_t count = histories->list.count;
    html(&page.body,
         "<h1>Packages</h1>\n<div class=\"lead\"><p>This registry has %u package%s.</p></div>\n"
         "<dl class=\"listing\">\n",
         count, count == 1 ? "" : "s");
    EACH (history, histories->list) {
        const Release *current = (*history)->current;
        put_listed(&page, (*history)->path, (*history)->name,
                   current->is_yanked ? "yanked" : current->entry->version.text,
                   current->entry->description);
    }
    html(&page.body, "</dl>\n");
    html(&page.sidebar, "<h2>Standard library</h2>\n<ul>\n<li>");
    page_link(&page, &page.sidebar, STANDARD_PACKAGE "/index.html", "Overview");
    EACH (name, standard.exports) {
        html(&page.sidebar, "</li>\n<li>");
        page_link(&page, &page.sidebar, chapter_path(page.arena, STANDARD_PACKAGE, *name), *name);
    }
    html(&page.sidebar, "</li>\n</ul>\n");
    page_finish(&page, site->title);
}

static void write_package(Site *site, Histories *histories, History *history,
                          PackageSummary standard)
{
    /* The current release goes first, since the others link to it. */
    Release *current = &history->releases.items[history->current - history->releases.items];
    write_release(site, histories, history, current, standard);
    EACH (release, history->releases)
        if (release != current)
            write_release(site, histories, history, release, standard);
    write_history(site, histories, history);
}

bool write_registry_site(const Registry *registry, const char *folder)
{
    Arena *arena = registry->arena;
    Diagnostics *diagnostics = registry->diagnostics;
    uint32_t errors = diagnostics->error_count;
    Histories histories = {registry, .names = {.arena = arena}};
    Strings names = registry_packages(registry);
    EACH (name, names)
        read_history(&histories, *name);

    PackageSummary standard = standard_library(arena);
    Edition *library = edition_new(arena, finder_for_folders(arena, (Strings){0}), diagnostics);
    edition_add(library, standard, STANDARD_PACKAGE);
    Site site;
    if (!edition_read(library) || !site_open(&site, arena, "Toil packages", folder, diagnostics))
        return false;
    EACH (history, histories.list)
        write_package(&site, &histories, *history, standard);
    write_edition(&site, library, true);
    write_front_page(&site, &histories, standard);
    return site_close(&site, diagnostics->error_count == errors);
}
