/* `toil search` */
#include "pkg/package_command.h"

#include <string.h>

/* How well a package answers the search, best first. */
typedef enum { MATCH_WHOLE_NAME, MATCH_NAME, MATCH_ELSEWHERE, MATCH_NONE } Match;

typedef struct {
    const IndexEntry *entry;
    Match match;
} Result;

static Match match_word(const IndexEntry *entry, const char *word)
{
    if (strcasestr(entry->name, word))
        return strlen(entry->name) == strlen(word) ? MATCH_WHOLE_NAME : MATCH_NAME;
    EACH (interface, entry->exports)
        if (strcasestr(*interface, word))
            return MATCH_ELSEWHERE;
    return entry->description && strcasestr(entry->description, word) ? MATCH_ELSEWHERE
                                                                      : MATCH_NONE;
}

static Match match_all(const IndexEntry *entry, Strings words)
{
    Match worst = MATCH_WHOLE_NAME;
    EACH (word, words)
        if (match_word(entry, *word) > worst)
            worst = match_word(entry, *word);
    return worst;
}

static const char *title_of(Arena *arena, const IndexEntry *entry)
{
    return arena_printf(arena, "%s %s", entry->name, entry->version.text);
}

static bool search(Invocation *invocation, Registry *registry)
{
    Arena *arena = invocation->arena;
    VECTOR(Result) results = {0};
    size_t width = 0;
    Strings names = registry_packages(registry);
    EACH (name, names) {
        const Listing *newest = newest_listing(registry_versions(registry, *name));
        const IndexEntry *entry = newest ? registry_entry(registry, *name, &newest->version) : NULL;
        Match match = entry ? match_all(entry, invocation->operands) : MATCH_NONE;
        if (match == MATCH_NONE)
            continue;
        PUSH(arena, &results, (Result){entry, match});
        if (strlen(title_of(arena, entry)) > width)
            width = strlen(title_of(arena, entry));
    }
    for (Match match = MATCH_WHOLE_NAME; match < MATCH_NONE; match++) {
        EACH (result, results) {
            const IndexEntry *entry = result->entry;
            if (result->match == match && entry->description)
                print_line("%-*s  %s", (int)width, title_of(arena, entry), entry->description);
            else if (result->match == match)
                print_line("%s", title_of(arena, entry));
        }
    }
    if (results.count == 0)
        show_progress("Found", "no such package in %s", registry->url);
    return invocation->diagnostics->error_count == 0;
}

static int run(Invocation *invocation)
{
    return with_registry(invocation, NULL, search);
}

const Command command_search = {
    .name = "search",
    .operands = "TEXT...",
    .summary = "find packages in the registry",
    .description = "Lists, with its newest version, each package that has every TEXT in its name, "
                   "its description or the name of an exported interface. Case does not matter.",
    .examples = "toil search list\n",
    .options = (const Option[]){OPTION_REGISTRY, OPTION_OFFLINE, {0}},
    .least_operands = 1,
    .most_operands = UINT32_MAX,
    .run = run,
};
