/* A build from start to finish. */
#include "pkg/build/plan.h"

#include "lib/base/file.h"
#include "lib/base/process.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

void show_messages(Build *build, Bytes messages)
{
    if (build->options->messages)
        buffer_append(build->options->messages, messages.data, messages.length);
    else
        descriptor_write(STDERR_FILENO, messages);
}

static const char *ledger_path(const Build *build)
{
    return path_join(build->arena, build->folder, "ledger");
}

/* A unit that failed keeps its old record, which is as true as ever. */
static void save_ledger(Build *build)
{
    Records records = build->products;
    EACH (unit, build->units)
        if ((*unit)->record)
            PUSH(build->arena, &records, (*unit)->record);
    if (!ledger_write(ledger_path(build), records, build->toolchain) && !build->has_failed) {
        const char *reason = strerror(errno);
        report_failure(build->diagnostics, ledger_path(build), "cannot write this file: %s",
                       reason);
        build->has_failed = true;
    }
}

static bool carry_out(Build *build)
{
    check_exports(build);
    order_units(build);
    keep_products(build);
    if (!prepare_folder(build))
        return false;
    compile_units(build);
    if (!build->has_failed && build->options->goal != GOAL_SIGNATURES)
        check_modules(build);
    EACH (unit, build->units)
        show_messages(build, (*unit)->messages);
    if (!build->has_failed)
        link_programs(build);
    if (build->is_ledger_stale)
        save_ledger(build);

    build->result->signatures = path_join(build->arena, build->folder, "signatures");
    EACH (unit, build->root->units)
        if ((*unit)->role == ROLE_MODULE && (*unit)->is_wanted)
            PUSH(build->arena, &build->result->root_objects,
                 output_path(build, build->arena, (*unit)->output));
    return !build->has_failed;
}

/* Builds a project, or else the lone program at `path`. */
static bool build_either(Arena *arena, const Project *project, const char *path,
                         const BuildOptions *options, BuildResult *result, Diagnostics *diagnostics)
{
    const char *folder = options->folder;
    if (!folder && project)
        folder = path_join(arena, project->root->folder, "build");
    *result = (BuildResult){0};
    Build build = {.arena = arena,
                   .names = {.arena = arena},
                   .options = options,
                   .result = result,
                   .diagnostics = diagnostics,
                   .folder = path_absolute(arena, folder),
                   .standard = path_join(arena, support_folder(arena), STANDARD_PACKAGE),
                   .is_loose = !project,
                   .toolchain = toolchain_identity(arena)};
    int lock = lock_build_folder(build.folder, diagnostics);
    if (lock < 0)
        return false;
    build.ledger = ledger_read(&build.names, ledger_path(&build), build.toolchain);
    if (project)
        add_project_units(&build, project);
    else
        add_loose_units(&build, path);
    bool succeeded = carry_out(&build);
    file_unlock(lock);
    return succeeded;
}

bool build_project(Arena *arena, const Project *project, const BuildOptions *options,
                   BuildResult *result, Diagnostics *diagnostics)
{
    return build_either(arena, project, NULL, options, result, diagnostics);
}

bool build_file(Arena *arena, const char *path, const BuildOptions *options, BuildResult *result,
                Diagnostics *diagnostics)
{
    return build_either(arena, NULL, path, options, result, diagnostics);
}
