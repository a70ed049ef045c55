/* `toil fmt`: lays sources out in the one style. */
#include "lib/base/file.h"
#include "pkg/command.h"
#include "toilc/format/format.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
    Invocation *invocation;
    bool only_checks;
    bool stays_in_package; /* it leaves packages in folders below alone */
    uint32_t unformatted;
    bool has_failed;
} Run;

static void fail_on(Run *run, const char *path, const char *action)
{
    report_failure(run->invocation->diagnostics, path, "cannot %s: %s", action, strerror(errno));
    run->has_failed = true;
}

static void list_unformatted(Run *run, const char *path)
{
    Buffer line = {0};
    put_printable(&line, bytes_of(path));
    puts(buffer_text(&line));
    buffer_free(&line);
    run->unformatted++;
}

static void format_file(Run *run, const char *path)
{
    Arena *arena = run->invocation->arena;
    bool is_piped = strcmp(path, "-") == 0;
    const char *name = is_piped ? "<stdin>" : path;
    Bytes contents, formatted;
    if (!file_read(arena, is_piped ? "/dev/stdin" : path, &contents)) {
        fail_on(run, name, "read this file");
    } else if (!format_source(arena, source_new(arena, name, contents), &formatted,
                              run->invocation->diagnostics)) {
        run->has_failed = true;
    } else if (run->only_checks) {
        if (!bytes_equal(contents, formatted))
            list_unformatted(run, name);
    } else if (is_piped) {
        fwrite(formatted.data, 1, formatted.length, stdout);
    } else if (!bytes_equal(contents, formatted)) {
        if (file_write(path, formatted))
            show_progress("Formatted", "%s", path);
        else
            fail_on(run, path, "write this file");
    }
}

static bool is_source_name(const char *path)
{
    return ends_with(path, ".toil") || ends_with(path, ".toili");
}

/* Passes over links, hidden entries and what a build has made. */
static void format_folder(Run *run, const char *folder)
{
    Arena *arena = run->invocation->arena;
    Strings names = {0};
    if (!folder_list(arena, folder, &names)) {
        fail_on(run, folder, "read this folder");
        return;
    }
    bool is_package = strings_contain(names, "toil.json");
    EACH (name, names) {
        const char *path = strcmp(folder, ".") == 0 ? *name : path_join(arena, folder, *name);
        struct stat status;
        if (**name == '.' || (is_package && strcmp(*name, "build") == 0) ||
            lstat(path, &status) != 0)
            continue;
        if (S_ISREG(status.st_mode) && is_source_name(path))
            format_file(run, path);
        else if (S_ISDIR(status.st_mode) &&
                 !(run->stays_in_package && file_exists(path_join(arena, path, "toil.json"))))
            format_folder(run, path);
    }
}

static int run_fmt(Invocation *invocation)
{
    Run run = {.invocation = invocation, .only_checks = has_option(invocation, "check")};
    if (!invocation->operands.count) {
        const char *package = project_find(invocation->arena, ".");
        run.stays_in_package = package != NULL;
        format_folder(&run, package ? package : ".");
    }
    EACH (path, invocation->operands) {
        if (folder_exists(*path)) {
            format_folder(&run, *path);
        } else if (is_source_name(*path) || !file_exists(*path) || strcmp(*path, "-") == 0) {
            format_file(&run, *path);
        } else {
            report_failure(invocation->diagnostics, *path,
                           "this is not a `.toil` or `.toili` file");
            run.has_failed = true;
        }
    }
    fflush(stdout);
    if (run.unformatted)
        add_help(report_failure(invocation->diagnostics, NULL, "%u file%s not formatted",
                                run.unformatted, run.unformatted == 1 ? " is" : "s are"),
                 "run `toil fmt` without `--check`");
    return run.has_failed || run.unformatted ? STATUS_FAILURE : STATUS_SUCCESS;
}

static const Option options[] = {
    {"check", 0, NULL, "change nothing; list the files that would change, and fail if any would"},
    {0},
};

const Command command_fmt = {
    .name = "fmt",
    .operands = "[PATH...]",
    .summary = "lay sources out in the standard style",
    .description =
        "Formats the files named, and the .toil and .toili files under the folders named. With no "
        "path it formats the current package, or outside one the current folder. The path - reads "
        "standard input and writes standard output. Only white space, optional semicolons and the "
        "case of keywords change. A file with a syntax error is reported and left as it is.",
    .examples = "toil fmt\n"
                "toil fmt --check\n"
                "toil fmt modules/Sets.toil interfaces\n",
    .options = options,
    .most_operands = UINT32_MAX,
    .run = run_fmt,
};
