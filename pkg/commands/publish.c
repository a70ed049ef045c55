/* `toil publish` */
#include "registry/publish.h"
#include "lib/base/file.h"
#include "pkg/build/build.h"
#include "pkg/build/tests.h"
#include "pkg/compat/side.h"
#include "pkg/package_command.h"
#include "pkg/release_tag.h"
#include "pkg/snapshot.h"
#include "registry/url.h"
#include "registry/version_rules.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    Invocation *invocation;
    const Request *request;
    ReleaseTag tag;
    Registry *registry;
    IndexEntry entry;
    Surface release;
} Publishing;

static bool refuse(const Publishing *publishing, const char *reason)
{
    report_failure(publishing->invocation->diagnostics, NULL, "cannot publish %s: %s",
                   publishing->request->manifest->name, reason);
    return false;
}

/* The version is judged before the tests are run, since it is the quicker and the likelier fault.
 */
static bool build_and_test(Publishing *publishing, const Project *project)
{
    Invocation *invocation = publishing->invocation;
    Arena *arena = invocation->arena;
    BuildOptions options = {.goal = GOAL_CHECK, .style = invocation->style};
    BuildResult result;
    if (!build_project(arena, project, &options, &result, invocation->diagnostics))
        return refuse(publishing, "its commit does not build");
    if (!release_of_package(arena, project->root, result.signatures, &publishing->release,
                            invocation->diagnostics) ||
        !check_version_rules(publishing->registry, &publishing->release, &publishing->entry.version,
                             AGAINST_ALL))
        return false;

    Buffer messages = {0}; /* or every warning would be shown again */
    options.goal = GOAL_TESTS;
    options.messages = &messages;
    bool is_built = build_project(arena, project, &options, &result, invocation->diagnostics);
    Bytes text = buffer_finish(&messages, arena);
    if (!is_built) {
        descriptor_write(STDERR_FILENO, text);
        return refuse(publishing, "its tests do not build");
    }
    Tests tests = {.executables = result.executables, .folder = project->root->folder};
    return tests.executables.count == 0 || run_tests(arena, &tests, 0) ||
           refuse(publishing, "its tests fail");
}

/* From within the copy, so that messages name files as the author knows them. */
static bool try_copy(Publishing *publishing, const char *folder)
{
    Diagnostics *diagnostics = publishing->invocation->diagnostics;
    const Request *own = publishing->request;
    Request copy;
    ProjectOptions options = {.registry = chosen_registry_url(own->cache->arena, own->manifest,
                                                              own->folder, &own->options)};
    const char *before = path_absolute(own->cache->arena, ".");
    if (chdir(folder) != 0)
        return refuse(publishing, strerror(errno));
    const Resolution *resolution = NULL;
    if (request_read(own->cache, folder, &options, &copy, diagnostics)) {
        copy.is_sealed = true;
        resolution = resolve(&copy, diagnostics);
    }
    bool is_fit = resolution ? build_and_test(publishing, resolution->project)
                             : refuse(publishing, "a client could not get its dependencies");
    return (chdir(before) == 0 || refuse(publishing, strerror(errno))) && is_fit;
}

static bool try_commit(Publishing *publishing)
{
    const Request *request = publishing->request;
    const Manifest *manifest = request->manifest;
    const ReleaseTag *tag = &publishing->tag;
    FileTree tree;
    const char *problem = repository_read_tree(&tag->repository, tag->commit, "", &tree);
    if (problem || !tree_find(&tree, MANIFEST_FILE))
        return refuse(publishing, problem ? problem : "its " MANIFEST_FILE " is not committed");
    publishing->entry = (IndexEntry){.name = manifest->name,
                                     .version = manifest->version,
                                     .description = manifest->description,
                                     .license = manifest->license,
                                     .url = tag->url,
                                     .commit = tag->commit,
                                     .hash = tree_hash(request->cache->arena, &tree),
                                     .dependencies = manifest->dependencies};
    show_progress("Checking", "%s %s at commit %.*s", manifest->name, manifest->version.text,
                  SHORT_HASH_DIGITS, tag->commit);
    const char *folder = stage_tree(request->cache, &tree, publishing->invocation->diagnostics);
    return folder && try_copy(publishing, folder);
}

static bool publish_tag(Publishing *publishing)
{
    Invocation *invocation = publishing->invocation;
    const Request *request = publishing->request;
    const char *name = request->manifest->name;
    const Version *version = &request->manifest->version;
    Registry *registry = publishing->registry = open_chosen_registry(
        request->cache, request->manifest, &request->options, invocation->diagnostics);
    if (!registry || !registry_has_room(registry, name, version) ||
        !release_tag_check(&publishing->tag) || !try_commit(publishing))
        return false;
    if (url_is_local(publishing->tag.url) && !url_is_local(registry->url))
        report_warning(invocation->diagnostics, (Span){0},
                       "clients will fetch %s from `%s`, which is a folder on this machine", name,
                       publishing->tag.url);
    if (has_option(invocation, "dry-run")) {
        show_progress("Ready", "to publish %s %s to %s; this dry run has changed nothing", name,
                      version->text, registry->url);
        return true;
    }
    if (!release_tag_push(&publishing->tag) ||
        !registry_publish(registry, publishing->entry, &publishing->release))
        return false;
    show_progress("Published", "%s %s to %s", name, version->text, registry->url);
    return true;
}

static bool publish(Invocation *invocation, Request *request)
{
    Publishing publishing = {.invocation = invocation, .request = request};
    bool is_published = release_tag_open(request, &publishing.tag, invocation->diagnostics) &&
                        publish_tag(&publishing);
    repository_close(&publishing.tag.repository);
    return is_published;
}

static int run(Invocation *invocation)
{
    return with_package(invocation, publish);
}

const Command command_publish = {
    .name = "publish",
    .summary = "add this version to the registry",
    .description =
        "Takes the commit of a clean working tree, builds and tests a copy of it, and compares its "
        "interfaces with every published version of the same major version. If the version is "
        "lower than the changes demand, it is refused and the right one is named.\n\n"
        "Otherwise the tag vX.Y.Z is made and pushed if need be, and the registry records it, with "
        "the manifest's \"repository\" or else the URL of origin. A published version never "
        "changes.",
    .examples = "toil publish --dry-run\n"
                "toil publish --registry https://example.org/index.git\n",
    .options = (const Option[]){{"dry-run", 0, NULL, "make every check, and change nothing"},
                                OPTION_REGISTRY,
                                {0}},
    .run = run,
};
