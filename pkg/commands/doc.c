/* `toil doc` */
#include "lib/base/file.h"
#include "pkg/build/options.h"
#include "pkg/compat/side.h"
#include "pkg/manifest.h"
#include "registry/site/site.h"

/* Compiles the interfaces, and describes each package, the root first. */
static bool describe_project(Invocation *invocation, PackageSummaries *packages,
                             SignatureFinder *finder)
{
    Arena *arena = invocation->arena;
    BuildOptions options;
    BuildResult result;
    const Project *project = open_current_project(invocation);
    if (!project || !read_build_options(invocation, GOAL_SIGNATURES, &options) ||
        !build_project(arena, project, &options, &result, invocation->diagnostics))
        return false;
    for (uint32_t index = project->packages.count; index-- > 0;) {
        const Package *package = project->packages.items[index];
        Surface surface;
        if (!release_of_package(arena, package, result.signatures, &surface,
                                invocation->diagnostics))
            return false;
        *finder = surface.finder;
        PUSH(arena, packages,
             (PackageSummary){package->name, package->version, package->manifest->description,
                              package->manifest->license, package->manifest->repository,
                              surface.exports});
    }
    return true;
}

static int run(Invocation *invocation)
{
    Arena *arena = invocation->arena;
    const char *root = project_find(arena, ".");
    const char *folder = option_value(invocation, "output");
    if (folder && !*folder)
        return usage_error(invocation, "`--output` needs the name of a folder");
    if (!folder)
        folder = path_join(arena, root ? root : ".", "build/doc");

    PackageSummaries packages = {0};
    SignatureFinder finder = finder_for_folders(arena, (Strings){0});
    bool is_standard = !root || has_option(invocation, "std");
    if ((!is_standard && !describe_project(invocation, &packages, &finder)) ||
        !write_package_site(arena, packages, finder, folder, invocation->diagnostics))
        return STATUS_FAILURE;
    show_diagnostics(invocation);
    show_progress("Documented", "%s in %s",
                  packages.items ? packages.items[0].name : "the standard library",
                  path_join(arena, folder, "index.html"));
    return STATUS_SUCCESS;
}

const Command command_doc = {
    .name = "doc",
    .summary = "write the documentation as web pages",
    .description =
        "Writes static HTML for the package's exported interfaces, its dependencies' and the "
        "standard library's, with linked types, search and a picture of the imports. Open "
        "build/doc/index.html; it needs no server and no network. Outside a package it documents "
        "the standard library.\n\n"
        "The pages come from signatures alone, so modules need not compile, and binary packages "
        "are documented too. No file is replaced or removed but those that an earlier run wrote.",
    .examples = "toil doc\n"
                "toil doc -o public\n"
                "toil doc --std -o ~/toil-library\n",
    .options = (const Option[]){{"output", 'o', "DIR", "where to write; by default, build/doc"},
                                {"std", 0, NULL, "document the standard library alone"},
                                {0}},
    .opens_project = true,
    .run = run,
};
