/* Times `toil lsp` from an edit to its diagnostics, and watches its memory over many edits. */
#include "lib/base/file.h"
#include "pkg/lsp/framing.h"
#include "pkg/lsp/protocol.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { CLASSES = 80, EDITS = 1000, WARM_UP = 100 };

typedef struct {
    pid_t process;
    int to, from;
} Peer;

static _Noreturn void die(const char *reason)
{
    fprintf(stderr, "error: %s\n", reason);
    exit(1);
}

static const char *interface_text(Arena *arena)
{
    Buffer text = {0};
    buffer_put(&text, "interface Shapes;\n");
    for (int i = 0; i < CLASSES; i++)
        buffer_printf(&text,
                      "type Shape%d <# ObjectType area: func(): Integer; same: func(MyType): "
                      "Boolean end;\nfunction make%d(side: Integer): Shape%d;\n",
                      i, i, i);
    buffer_put(&text, "end\n");
    return buffer_finish(&text, arena).data;
}

/* 25 lines for each class, after two that hold the place to be edited. */
static const char *module_text(Arena *arena)
{
    Buffer text = {0};
    buffer_put(&text, "module implements Shapes;\nconst edited = 1;\n");
    for (int i = 0; i < CLASSES; i++)
        buffer_printf(&text,
                      "type Shape%1$d = ObjectType\n"
                      "  area: func(): Integer;\n"
                      "  same: func(MyType): Boolean;\n"
                      "  grow: proc(Integer);\n"
                      "end;\n"
                      "class Square%1$d(side: Integer)\n"
                      "  var side = side: Integer;\n"
                      "  methods\n"
                      "    function area(): Integer = side * side + edited;\n"
                      "    function same(other: MyType): Boolean = area() = other.area();\n"
                      "    procedure grow(steps: Integer)\n"
                      "    begin\n"
                      "      for step := 1 to steps do\n"
                      "        if step mod 2 = 0 and not same(self.clone()) then\n"
                      "          side := side + step;\n"
                      "        else\n"
                      "          println(\"side \", side.toString(), \" area \", area());\n"
                      "        end;\n"
                      "      end;\n"
                      "    end;\n"
                      "end;\n"
                      "function make%1$d(side: Integer): Shape%1$d\n"
                      "begin\n"
                      "  return new Square%1$d(side);\n"
                      "end;\n",
                      i);
    buffer_put(&text, "end\n");
    return buffer_finish(&text, arena).data;
}

static Peer start_server(const char *toil)
{
    int to[2], from[2];
    if (pipe(to) != 0 || pipe(from) != 0)
        die("cannot make pipes");
    pid_t process = fork();
    if (process < 0)
        die("cannot start the server");
    if (!process) {
        dup2(to[0], STDIN_FILENO);
        dup2(from[1], STDOUT_FILENO);
        close(to[1]);
        execl(toil, toil, "lsp", (char *)NULL);
        _exit(1);
    }
    close(to[0]);
    close(from[1]);
    return (Peer){process, to[1], from[0]};
}

/* Sends a message, waits for the one that it causes, and counts the diagnostics in that. */
static size_t exchange(Peer peer, json_t *message)
{
    Buffer bytes = {0};
    frame_write(&bytes, message);
    if (!descriptor_write(peer.to, buffer_bytes(&bytes)))
        die("the server is gone");
    Bytes body;
    for (bytes.length = 0; frame_read(buffer_bytes(&bytes), &body) != FRAME_WHOLE;)
        if (descriptor_read(peer.from, &bytes) <= 0)
            die("the server did not answer");
    json_t *answer = json_loadb(body.data, body.length, 0, NULL);
    size_t count =
        json_array_size(json_object_get(json_object_get(answer, "params"), "diagnostics"));
    json_decref(answer);
    buffer_free(&bytes);
    return count;
}

static double milliseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static double peak_megabytes(Arena *arena, Peer peer)
{
    Bytes status;
    const char *field = NULL;
    if (file_read(arena, arena_printf(arena, "/proc/%d/status", (int)peer.process), &status))
        field = strstr(status.data, "VmHWM:");
    if (!field)
        die("cannot read the server's memory use");
    return strtod(field + strlen("VmHWM:"), NULL) / 1024;
}

/* Each round of edits is sound, then a syntax error, then a type error. */
static double time_edit(Peer peer, const char *uri, int number)
{
    static const char *const lines[] = {"const edited = 2;", "const edited = (2;",
                                        "const edited = 2 + true;"};
    json_t *message =
        json_pack("{ss,s{s{ss,si},s[{s{s{si,si},s{si,si}},ss}]}}", "method",
                  "textDocument/didChange", "params", "textDocument", "uri", uri, "version",
                  number + 2, "contentChanges", "range", "start", "line", 1, "character", 0, "end",
                  "line", 1, "character", 99, "text", lines[number % 3]);
    double start = milliseconds();
    if (exchange(peer, message) != (number % 3 != 0))
        die("an edit got the wrong diagnostics");
    return milliseconds() - start;
}

static int compare_times(const void *left, const void *right)
{
    double one = *(const double *)left, other = *(const double *)right;
    return (one > other) - (one < other);
}

int main(int argc, char **argv)
{
    Arena arena = {0};
    const char *folder;
    if (argc != 2)
        die("give the path of `toil`");
    if (!folder_make_temporary(&arena, NULL, &folder) ||
        !file_write(path_join(&arena, folder, "Shapes.toili"), bytes_of(interface_text(&arena))))
        die("cannot write the interface");
    const char *uri = uri_of_path(&arena, path_join(&arena, folder, "Shapes.toil"));
    Peer peer = start_server(argv[1]);
    exchange(peer, json_pack("{si,ss}", "id", 1, "method", "initialize"));

    double start = milliseconds(), times[EDITS], warm = 0;
    if (exchange(peer, json_pack("{ss,s{s{ss,ss}}}", "method", "textDocument/didOpen", "params",
                                 "textDocument", "uri", uri, "text", module_text(&arena))))
        die("the module has errors");
    printf("opening a module of %d lines: %.1f ms\n", CLASSES * 25 + 3, milliseconds() - start);
    for (int i = 0; i < EDITS; i++) {
        times[i] = time_edit(peer, uri, i);
        if (i + 1 == WARM_UP)
            warm = peak_megabytes(&arena, peer);
    }
    qsort(times, EDITS, sizeof *times, compare_times);
    printf("edit to diagnostics: median %.1f ms, 99th percentile %.1f ms\n", times[EDITS / 2],
           times[EDITS * 99 / 100]);
    printf("peak memory: %.1f MiB after %d edits, %.1f MiB after %d\n", warm, WARM_UP,
           peak_megabytes(&arena, peer), EDITS);

    exchange(peer, json_pack("{si,ss}", "id", 2, "method", "shutdown"));
    close(peer.to);
    waitpid(peer.process, NULL, 0);
    remove_tree(folder);
    arena_free(&arena);
    return 0;
}
