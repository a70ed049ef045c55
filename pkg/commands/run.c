/* `toil run` */
#include "lib/base/file.h"
#include "lib/base/process.h"
#include "lib/base/suggest.h"
#include "pkg/build/cache.h"
#include "pkg/build/options.h"
#include "pkg/manifest.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>

/* Returns only if the program cannot be started. */
static int start(Invocation *invocation, const char *executable)
{
    Strings arguments = {0};
    PUSH(invocation->arena, &arguments, executable);
    EACH (argument, invocation->passed)
        PUSH(invocation->arena, &arguments, *argument);
    show_diagnostics(invocation);
    process_replace(arguments);
    report_failure(invocation->diagnostics, executable, "cannot run this: %s", strerror(errno));
    return STATUS_FAILURE;
}

static Strings program_files(Arena *arena, const char *package)
{
    Strings names, stems = {0};
    folder_list(arena, path_join(arena, package, "programs"), &names);
    EACH (name, names)
        if ((*name)[0] != '.' && ends_with(*name, ".toil"))
            PUSH(arena, &stems, path_stem(arena, *name));
    return stems;
}

/* The only program, or else `Main`. NULL after reporting that there is no such. */
static const char *default_program(Invocation *invocation, const Package *package)
{
    Arena *arena = invocation->arena;
    Strings programs = program_files(arena, package->folder);
    if (programs.count == 1)
        return programs.items[0];
    if (strings_contain(programs, "Main"))
        return "Main";
    if (programs.count == 0) {
        add_help(report_failure(invocation->diagnostics, NULL, "package `%s` has no program to run",
                                package->name),
                 "write one in `programs/`, or run its tests with `toil test`");
        return NULL;
    }
    Diagnostic *error =
        report_failure(invocation->diagnostics, NULL,
                       "package `%s` has several programs, and none is `Main`", package->name);
    EACH (program, programs)
        add_help(error, "`toil run %s`", *program);
    return NULL;
}

static int run_in_package(Invocation *invocation, const char *folder, BuildOptions options)
{
    Arena *arena = invocation->arena;
    ProjectOptions opening = project_options(invocation);
    const Project *project = project_open(arena, folder, &opening, invocation->diagnostics);
    if (!project)
        return STATUS_FAILURE;
    if (!options.only)
        options.only = default_program(invocation, project->root);
    BuildResult result;
    if (!options.only || !build_project(arena, project, &options, &result, invocation->diagnostics))
        return STATUS_FAILURE;
    if (result.executables.count > 1)
        return usage_error(invocation, "`%s` is the name of one program and the file of another",
                           options.only);
    return start(invocation, result.executables.items[0]);
}

static int run_loose(Invocation *invocation, const char *path, BuildOptions options)
{
    Arena *arena = invocation->arena;
    RunCache cache;
    if (!open_run_cache(arena, path, &cache)) {
        const char *reason = strerror(errno);
        report_failure(invocation->diagnostics, NULL,
                       "there is nowhere to build: neither `%s` nor a temporary folder can be "
                       "written: %s",
                       toil_home(arena), reason);
        return STATUS_FAILURE;
    }
    options.folder = cache.folder;
    options.native_cache = cache.native_cache;
    BuildResult result;
    bool built = build_file(arena, path, &options, &result, invocation->diagnostics);
    const char *executable = built ? result.executables.items[0] : NULL;
    if (!cache.native_cache) {
        /* An open file can still be run when its folder has gone, so nothing is left behind. */
        if (built)
            executable =
                arena_printf(arena, "/proc/self/fd/%d", open(executable, O_RDONLY | O_CLOEXEC));
        remove_tree(cache.folder);
    }
    return built ? start(invocation, executable) : STATUS_FAILURE;
}

static int report_missing_file(Invocation *invocation, const char *path)
{
    Arena *arena = invocation->arena;
    Diagnostic *error =
        report_failure(invocation->diagnostics, path, "cannot read this file: %s", strerror(errno));
    const char *folder = path_folder(arena, path);
    Suggestion suggestion = {.word = path_base(path)};
    Strings names;
    folder_list(arena, folder, &names);
    EACH (name, names)
        if (ends_with(*name, ".toil") && strcmp(*name, suggestion.word) != 0)
            suggestion_offer(&suggestion, *name);
    const char *in_programs = path_join(arena, "programs", path);
    if (file_exists(in_programs))
        add_help(error, "did you mean `%s`?", in_programs);
    else if (suggestion.best)
        add_help(error, "did you mean `%s`?", path_join(arena, folder, suggestion.best));
    return STATUS_FAILURE;
}

/* A file among a package's programs or tests is built with that package. */
static int run_file(Invocation *invocation, const char *path, BuildOptions options)
{
    Arena *arena = invocation->arena;
    if (!file_exists(path))
        return report_missing_file(invocation, path);
    if (!ends_with(path, ".toil")) {
        report_failure(invocation->diagnostics, path, "%s",
                       ends_with(path, ".toili")
                           ? "this is an interface, and only a program can be run"
                           : "only a file whose name ends in `.toil` can be run");
        return STATUS_FAILURE;
    }
    const char *folder = path_absolute(arena, path_folder(arena, path));
    const char *package = path_folder(arena, folder);
    bool is_test = strcmp(path_base(folder), "tests") == 0;
    if ((!is_test && strcmp(path_base(folder), "programs") != 0) ||
        !file_exists(path_join(arena, package, MANIFEST_FILE)))
        return run_loose(invocation, path, options);
    options.goal = is_test ? GOAL_TESTS : GOAL_PROGRAMS;
    options.only = path_base(path);
    return run_in_package(invocation, package, options);
}

static int run(Invocation *invocation)
{
    Arena *arena = invocation->arena;
    BuildOptions options;
    if (!read_build_options(invocation, GOAL_PROGRAMS, &options))
        return STATUS_USAGE;
    if (options.progress != PROGRESS_FILES)
        options.progress = PROGRESS_NONE;
    const char *target = invocation->operands.count ? invocation->operands.items[0] : NULL;
    if (target && strpbrk(target, "./"))
        return run_file(invocation, target, options);
    if (target && !project_find(arena, "."))
        return run_file(invocation, arena_printf(arena, "%s.toil", target), options);
    const char *folder = current_package_folder(invocation);
    options.only = target;
    return folder ? run_in_package(invocation, folder, options) : STATUS_FAILURE;
}

const Command command_run = {
    .name = "run",
    .operands = "[FILE.toil | PROGRAM] [-- ARG...]",
    .summary = "build a program and run it",
    .description =
        "In a package, runs the named program, or else the only one, or else Main. A file in a "
        "package's programs/ or tests/ is built with that package.\n\n"
        "Any other FILE.toil needs no manifest. It is built with those interfaces and modules "
        "beside it that it needs, in a cache under $TOIL_HOME, and nothing is written beside it."
        "\n\nThe program gets what follows --, and its exit status is that of the command.",
    .examples = "toil run Hello.toil\n"
                "toil run\n"
                "toil run --release Server -- --port 8080\n",
    .options =
        (const Option[]){OPTION_RELEASE,
                         {"loom", 0, NULL, "hold the program and its modules to LOOM's rules"},
                         OPTION_JOBS,
                         OPTION_VERBOSE,
                         {0}},
    .opens_project = true,
    .passes_arguments = true,
    .most_operands = 1,
    .run = run,
};
