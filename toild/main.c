/* The `toild` command. */
#include "lib/base/file.h"
#include "lib/base/process.h"
#include "lib/base/usage.h"
#include "lib/base/version.h"
#include "toild/toild.h"

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { KEEP_GOING = -1, MOST_JOBS = 1024 };
enum { OPTION_CHECK = 256, OPTION_JSON, OPTION_VERSION, OPTION_CACHE, OPTION_NO_CACHE };

static const char usage[] =
    "Usage: toild [-I DIR]... [-O] [-o EXE] [-l LIB]... OBJ...\n"
    "       toild --check [-I DIR]... OBJ...\n"
    "\n"
    "Checks each object's assumptions against the signatures, and writes a native executable.\n"
    "It needs no sources, and adds the standard library's objects itself.\n"
    "\n"
    "  -I DIR       look for Name.tsig and package/Name.tsig here, before the current folder\n"
    "  -o EXE       the executable to write; by default the program's name\n"
    "  -O           optimise the whole program, and compile it with $CC (also --release)\n"
    "  -l LIB       link the C library libLIB, for `external` routines\n"
    "  -j N         compile on N processes; by default one for each processor\n"
    "  --check      only check the objects against the signatures; no modules are needed\n"
    "  --cache DIR  keep native objects here; by default in $TOIL_HOME\n"
    "  --no-cache   keep none\n"
    "  --json       write diagnostics as JSON, one a line\n"
    "  --version    print the version\n"
    "  -h, --help   print this\n"
    "\n"
    "Examples:\n"
    "  toild -o main Main.tobj Sets.tobj\n"
    "  CC='ccache gcc' toild -O -I sigs -l z -o main *.tobj\n"
    "  toild --check -I new-sigs Client.tobj\n";

typedef struct {
    LinkOptions link;
    Strings folders;
    RenderStyle style;
} Request;

static int misuse(const char *problem, const char *word)
{
    return report_misuse("toild", problem, word);
}

static int set_jobs(Request *request, const char *text)
{
    char *end;
    unsigned long jobs = strtoul(text, &end, 10);
    if (*end || jobs < 1 || jobs > MOST_JOBS)
        return misuse("-j needs a number from 1 to 1024, not", text);
    request->link.jobs = (unsigned)jobs;
    return KEEP_GOING;
}

static int apply_option(Arena *arena, Request *request, int option, const char *word)
{
    switch (option) {
    case 'I':
        PUSH(arena, &request->folders, optarg);
        break;
    case 'l':
        PUSH(arena, &request->link.libraries, optarg);
        break;
    case 'o':
        request->link.output = optarg;
        break;
    case 'O':
        request->link.optimise = true;
        break;
    case 'j':
        return set_jobs(request, optarg);
    case OPTION_CHECK:
        request->link.check_only = true;
        break;
    case OPTION_CACHE:
    case OPTION_NO_CACHE:
        request->link.cache_folder = optarg;
        break;
    case OPTION_JSON:
        request->style = RENDER_JSON;
        break;
    case OPTION_VERSION:
        return print_text("toild " TOIL_VERSION "\n");
    case 'h':
        return print_text(usage);
    default:
        return report_bad_option("toild", option, word);
    }
    return KEEP_GOING;
}

static bool is_same_file(const char *left, const char *right)
{
    struct stat first;
    struct stat second;
    return stat(left, &first) == 0 && stat(right, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static int read_request(Arena *arena, int count, char **arguments, Request *request)
{
    static const struct option options[] = {{"check", no_argument, NULL, OPTION_CHECK},
                                            {"release", no_argument, NULL, 'O'},
                                            {"cache", required_argument, NULL, OPTION_CACHE},
                                            {"no-cache", no_argument, NULL, OPTION_NO_CACHE},
                                            {"json", no_argument, NULL, OPTION_JSON},
                                            {"version", no_argument, NULL, OPTION_VERSION},
                                            {"help", no_argument, NULL, 'h'},
                                            {0}};
    for (int option;
         (option = getopt_long(count, arguments, ":I:l:o:Oj:h", options, NULL)) != -1;) {
        int status = apply_option(arena, request, option, arguments[optind - 1]);
        if (status != KEEP_GOING)
            return status;
    }
    for (int i = optind; i < count; i++) {
        if (request->link.output && is_same_file(request->link.output, arguments[i]))
            return misuse("the executable would replace the object", arguments[i]);
        PUSH(arena, &request->link.objects, arguments[i]);
    }
    return request->link.objects.count ? KEEP_GOING : misuse("no object files were given", "");
}

static int run(Arena *arena, Request *request)
{
    PUSH(arena, &request->folders, ".");
    request->link.finder = finder_for_folders(arena, request->folders);
    Diagnostics diagnostics = {.arena = arena};
    bool is_linked = toild_link(&request->link, &diagnostics);
    Buffer text = {0};
    diagnostics_render(&diagnostics, request->style, &text);
    (void)fputs(buffer_text(&text), stderr);
    buffer_free(&text);
    return !is_linked;
}

int main(int count, char **arguments)
{
    process_grow_stack();
    process_keep_heap();
    Arena arena = {0};
    Request request = {.link.cache_folder = path_join(&arena, toil_home(&arena), "native"),
                       .style = render_style_for_terminal()};
    int status = read_request(&arena, count, arguments, &request);
    if (status == KEEP_GOING)
        status = run(&arena, &request);
    arena_free(&arena);
    return status;
}
