/* `toil fetch` */
#include "pkg/package_command.h"

static bool fetch(Invocation *invocation, Request *request)
{
    const Resolution *resolution = resolve_and_save(invocation, request);
    if (!resolution)
        return false;
    uint32_t count = resolution->lock->packages.count;
    show_progress("Ready", "to build offline, with %u %s", count,
                  count == 1 ? "dependency" : "dependencies");
    return true;
}

static int run(Invocation *invocation)
{
    return with_package_to_edit(invocation, fetch);
}

const Command command_fetch = {
    .name = "fetch",
    .summary = "download the dependencies, and write toil.lock",
    .description =
        "Chooses a version of every dependency, keeping those in toil.lock where it can, "
        "and puts their files in the cache. After it, building needs no network. Every "
        "command that builds does the same when it has to.",
    .examples = "toil fetch\n"
                "toil fetch --locked\n",
    .opens_project = true,
    .run = run,
};
