/* The `toilc` command. */
#include "lib/base/file.h"
#include "lib/base/process.h"
#include "lib/base/usage.h"
#include "lib/base/version.h"
#include "lib/format/dump.h"
#include "toilc/batch.h"

#include <errno.h>
#include <getopt.h>
#include <stdio.h>
#include <string.h>

enum { KEEP_GOING = -1 };
enum { OPTION_PACKAGE = 256, OPTION_LOOM, OPTION_CHECK, OPTION_DUMP, OPTION_JSON, OPTION_VERSION };

static const char usage[] =
    "Usage: toilc [-I DIR]... [-d DIR | -o FILE] [--package NAME] [--loom] [--check] [-MF FILE] "
    "FILE...\n"
    "       toilc --dump FILE.tsig|FILE.tobj\n"
    "\n"
    "Compiles interfaces (.toili) to signatures (.tsig), and modules and programs (.toil) to\n"
    "objects (.tobj). A unit is checked against its imports' signatures alone.\n"
    "\n"
    "  -I DIR          look for Name.tsig and package/Name.tsig here, before the current folder\n"
    "  -d DIR          write into this folder, and look for signatures there too\n"
    "  -o FILE         write the one result to this file\n"
    "  --package NAME  the package that the files belong to\n"
    "  --loom          hold the files to LOOM's rules: matching, and no subtyping\n"
    "  --check         report errors, but write nothing\n"
    "  -MF FILE        write the signatures that were read as a rule for make or Ninja\n"
    "  --dump          show a signature as an interface, or an object's assumptions and code\n"
    "  --json          write diagnostics as JSON, one a line\n"
    "  --version       print the version\n"
    "  -h, --help      print this\n"
    "\n"
    "Examples:\n"
    "  toilc Sets.toili Sets.toil Main.toil\n"
    "  toilc --package geo -d sigs/geo -I sigs interfaces/Points.toili\n"
    "  toilc --dump Sets.tsig\n";

typedef struct {
    Batch batch;
    bool dump;
} Request;

static int misuse(const char *problem, const char *word)
{
    return report_misuse("toilc", problem, word);
}

static bool is_package_name(const char *text)
{
    static const char letters[] = "0123456789_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    return *text && !text[strspn(text, letters)] && !strchr("0123456789", *text);
}

static int apply_option(Arena *arena, Request *request, int option, char **arguments)
{
    Batch *batch = &request->batch;
    switch (option) {
    case 'I':
        PUSH(arena, &batch->folders, optarg);
        break;
    case 'd':
        batch->output_folder = optarg;
        break;
    case 'o':
        batch->output = optarg;
        break;
    case 'M': /* getopt sees -MF as -M with a value */
        if (optarg[0] != 'F')
            return misuse("unknown option", arguments[optind - 1]);
        if (!optarg[1] && !arguments[optind])
            return misuse("a value must follow", "-MF");
        batch->dependency_file = optarg[1] ? optarg + 1 : arguments[optind++];
        break;
    case OPTION_PACKAGE:
        batch->package = optarg;
        return is_package_name(optarg)
                   ? KEEP_GOING
                   : misuse("a package's name is letters, digits and `_`, not", optarg);
    case OPTION_LOOM:
        batch->loom = true;
        break;
    case OPTION_CHECK:
        batch->check_only = true;
        break;
    case OPTION_DUMP:
        request->dump = true;
        break;
    case OPTION_JSON:
        batch->style = RENDER_JSON;
        break;
    case OPTION_VERSION:
        return print_text("toilc " TOIL_VERSION "\n");
    case 'h':
        return print_text(usage);
    default:
        return report_bad_option("toilc", option, arguments[optind - 1]);
    }
    return KEEP_GOING;
}

static int read_request(Arena *arena, int count, char **arguments, Request *request)
{
    static const struct option options[] = {{"package", required_argument, NULL, OPTION_PACKAGE},
                                            {"loom", no_argument, NULL, OPTION_LOOM},
                                            {"check", no_argument, NULL, OPTION_CHECK},
                                            {"dump", no_argument, NULL, OPTION_DUMP},
                                            {"json", no_argument, NULL, OPTION_JSON},
                                            {"version", no_argument, NULL, OPTION_VERSION},
                                            {"help", no_argument, NULL, 'h'},
                                            {0}};
    for (int option; (option = getopt_long(count, arguments, ":I:d:o:M:h", options, NULL)) != -1;) {
        int status = apply_option(arena, request, option, arguments);
        if (status != KEEP_GOING)
            return status;
    }
    Batch *batch = &request->batch;
    for (int i = optind; i < count; i++)
        PUSH(arena, &batch->files, arguments[i]);
    if (!batch->files.count)
        return misuse("no files were given", "");
    if (batch->output && (batch->output_folder || batch->files.count > 1))
        return misuse("-o goes with one file, and not with -d", "");
    const char *outputs[] = {batch->output, batch->dependency_file};
    for (size_t i = 0; i < COUNT_OF(outputs); i++)
        if (outputs[i] && (ends_with(outputs[i], ".toil") || ends_with(outputs[i], ".toili")))
            return misuse("an output would be written over the source", outputs[i]);

    if (batch->output_folder)
        PUSH(arena, &batch->folders, batch->output_folder);
    PUSH(arena, &batch->folders, ".");
    return KEEP_GOING;
}

static bool dump_files(Arena *arena, const Batch *batch, Buffer *messages)
{
    Diagnostics diagnostics = {.arena = arena};
    EACH (path, batch->files) {
        Buffer text = {0};
        Bytes contents;
        if (!file_read(arena, *path, &contents))
            report_failure(&diagnostics, *path, "cannot read this file: %s", strerror(errno));
        else if (dump_file(arena, *path, contents, &text, &diagnostics) &&
                 print_text(buffer_text(&text)))
            report_failure(&diagnostics, NULL, "cannot write to standard output: %s",
                           strerror(errno));
        buffer_free(&text);
    }
    diagnostics_render(&diagnostics, batch->style, messages);
    return !diagnostics.error_count;
}

int main(int count, char **arguments)
{
    process_grow_stack();
    process_keep_heap();
    Arena arena = {0};
    Request request = {.batch.style = render_style_for_terminal()};
    int status = read_request(&arena, count, arguments, &request);
    if (status == KEEP_GOING) {
        Buffer messages = {0};
        status = request.dump ? !dump_files(&arena, &request.batch, &messages)
                              : !compile_batch(&request.batch, &messages);
        (void)fputs(buffer_text(&messages), stderr);
        buffer_free(&messages);
    }
    arena_free(&arena);
    return status;
}
