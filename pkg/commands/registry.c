/* `toil registry` */
#include "lib/base/file.h"
#include "lib/base/suggest.h"
#include "pkg/package_command.h"
#include "pkg/snapshot.h"
#include "registry/site/site.h"
#include "registry/update.h"
#include "registry/url.h"
#include "registry/verify.h"

#include <errno.h>
#include <string.h>

/* What follows the subcommand's name, or NULL. */
static const char *operand_of(const Invocation *invocation)
{
    return invocation->operands.count > 1 ? invocation->operands.items[1] : NULL;
}

static int run_init(Invocation *invocation)
{
    Arena *arena = invocation->arena;
    const char *folder = operand_of(invocation);
    if (!folder || !*folder)
        return usage_error(invocation, "`toil registry init` needs DIR");
    Strings names = {0};
    bool is_vacant = folder_list(arena, folder, &names) ? names.count == 0 : errno == ENOENT;
    const char *problem = is_vacant ? registry_create(arena, folder)
                                    : "it already exists, and is not an empty folder";
    if (problem) {
        report_failure(invocation->diagnostics, NULL, "cannot make a registry in `%s`: %s", folder,
                       problem);
        return STATUS_FAILURE;
    }
    show_progress("Created", "an empty registry; to use it, set TOIL_REGISTRY=%s",
                  path_absolute(arena, folder));
    return STATUS_SUCCESS;
}

/* Leaves `commit` alone if the option is absent, or all zeros as a hook's is for a new branch. */
static bool read_commit_option(Invocation *invocation, const Repository *repository,
                               const char *name, const char **commit)
{
    const char *revision = option_value(invocation, name);
    if (!revision || strspn(revision, "0") == COMMIT_DIGITS)
        return true;
    *commit = repository_resolve(repository, revision);
    if (!*commit)
        report_failure(invocation->diagnostics, NULL, "the registry has no commit `%s`", revision);
    return *commit != NULL;
}

static bool verify_at(Invocation *invocation, const Repository *repository, const char *commit,
                      const char *url)
{
    const char *since = NULL;
    if (!read_commit_option(invocation, repository, "rev", &commit) ||
        !read_commit_option(invocation, repository, "since", &since))
        return false;
    const Registry *registry = registry_open_at(repository, commit, url, invocation->diagnostics);
    if (!registry)
        return false;
    ProjectOptions options = project_options(invocation);
    Cache *cache = open_cache(invocation->arena, &options);
    uint32_t count = registry_verify(registry, cache, since);
    cache_close(cache);
    if (invocation->diagnostics->error_count > 0)
        return false;
    show_progress("Verified", "%u version%s%s", count, count == 1 ? "" : "s",
                  options.offline ? ", without looking at the packages' repositories" : "");
    return true;
}

static bool verify_fetched(Invocation *invocation, Registry *registry)
{
    return verify_at(invocation, registry->repository, registry->commit, registry->url);
}

/* NULL in an empty repository. */
static const char *index_commit(const Repository *repository)
{
    const char *commit = repository_resolve(repository, "HEAD");
    const GitRef *branch = registry_branch(repository_refs(repository, BRANCH_PREFIX));
    return commit || !branch ? commit : branch->commit;
}

static bool verify_in_place(Invocation *invocation, const char *folder)
{
    Repository repository;
    const char *problem = repository_open(invocation->arena, folder, &repository);
    if (problem) {
        report_failure(invocation->diagnostics, NULL, "cannot open the registry `%s`: %s", folder,
                       problem);
        return false;
    }
    admit_incoming_objects(&repository);
    bool is_sound = verify_at(invocation, &repository, index_commit(&repository), folder);
    repository_close(&repository);
    return is_sound;
}

/* Whether a folder is a registry's repository, or a clone of it. */
static bool is_registry(Arena *arena, const char *folder)
{
    Repository repository;
    if (repository_open(arena, folder, &repository))
        return false;
    const char *commit = index_commit(&repository);
    Bytes contents;
    bool has_index = commit && repository_read_file(&repository, commit, REGISTRY_FILE, &contents);
    repository_close(&repository);
    return has_index;
}

static int run_verify(Invocation *invocation)
{
    const char *url = operand_of(invocation);
    ProjectOptions options = project_options(invocation);
    if (!url && !chosen_registry_url(invocation->arena, NULL, NULL, &options) &&
        is_registry(invocation->arena, "."))
        url = ".";
    if (!url || !url_is_local(url))
        return with_registry(invocation, url, verify_fetched);
    return verify_in_place(invocation, url_local_path(invocation->arena, url)) ? STATUS_SUCCESS
                                                                               : STATUS_FAILURE;
}

static bool is_repository(Arena *arena, const char *folder)
{
    Repository repository;
    if (repository_open(arena, folder, &repository))
        return false;
    repository_close(&repository);
    return true;
}

typedef struct {
    const char *url, *folder;
} SitePlaces;

/* A lone operand is the registry, unless that is named elsewhere and this is no repository. */
static SitePlaces site_places(const Invocation *invocation)
{
    Arena *arena = invocation->arena;
    const char *operand = operand_of(invocation), *output = option_value(invocation, "output");
    if (output || invocation->operands.count > 2)
        return (SitePlaces){operand, output ? output : invocation->operands.items[2]};
    ProjectOptions options = project_options(invocation);
    if (operand && url_is_local(operand) && chosen_registry_url(arena, NULL, NULL, &options) &&
        !is_repository(arena, url_local_path(arena, operand)))
        return (SitePlaces){NULL, operand};
    return (SitePlaces){operand, "site"};
}

static bool write_site(Invocation *invocation, Registry *registry)
{
    const char *folder = site_places(invocation).folder;
    if (!write_registry_site(registry, folder))
        return false;
    show_progress("Wrote", "%s", path_join(invocation->arena, folder, "index.html"));
    return true;
}

static int run_site(Invocation *invocation)
{
    SitePlaces places = site_places(invocation);
    if (!*places.folder)
        return usage_error(invocation, "`toil registry site` needs the name of a folder to write");
    return with_registry(invocation, places.url, write_site);
}

static const struct {
    const char *name;
    int (*run)(Invocation *invocation);
} subcommands[] = {
    {"init", run_init},
    {"verify", run_verify},
    {"site", run_site},
};

static int run(Invocation *invocation)
{
    Suggestion suggestion = {.word = invocation->operands.items[0]};
    for (size_t index = 0; index < COUNT_OF(subcommands); index++) {
        if (strcmp(subcommands[index].name, suggestion.word) == 0) {
            bool takes_folder =
                subcommands[index].run == run_site && !has_option(invocation, "output");
            if (invocation->operands.count > 2 && !takes_folder)
                return usage_error(invocation, "`toil registry %s` did not expect `%s`",
                                   suggestion.word, invocation->operands.items[2]);
            return subcommands[index].run(invocation);
        }
        suggestion_offer(&suggestion, subcommands[index].name);
    }
    if (suggestion.best)
        return usage_error(invocation, "`toil registry` has no command `%s`; did you mean `%s`?",
                           suggestion.word, suggestion.best);
    return usage_error(invocation, "`toil registry` has no command `%s`", suggestion.word);
}

const Command command_registry = {
    .name = "registry",
    .operands = "init DIR | verify [REGISTRY] | site [REGISTRY] [DIR]",
    .summary = "make or check a registry, or write its web pages",
    .description =
        "A registry is a git repository, which any git host can serve. `init` makes an empty bare "
        "one.\n\n"
        "`verify` checks that nothing published has changed, that every hash is right, and that "
        "every version is as high as its signatures demand. It can run in CI, or as a pre-receive "
        "hook with --rev and --since. If no registry is named, it checks the current folder if "
        "that is one.\n\n"
        "`site` writes static HTML: each package's versions, with their dependencies and what "
        "changed in their interfaces, and the documentation of every release. It reads only the "
        "index, and fetches no package.",
    .examples = "toil registry init /srv/git/index.git\n"
                "toil registry verify https://example.org/index.git\n"
                "toil registry site /srv/git/index.git -o /srv/www/packages\n",
    .options =
        (const Option[]){{"rev", 0, "COMMIT", "verify this commit of the index"},
                         {"since", 0, "COMMIT", "verify only what has changed since this commit"},
                         {"output", 'o', "DIR", "where `site` writes; by default, site"},
                         OPTION_REGISTRY,
                         OPTION_OFFLINE,
                         {0}},
    .least_operands = 1,
    .most_operands = 3,
    .run = run,
};
