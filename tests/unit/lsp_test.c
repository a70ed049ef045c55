/* The language server, driven through its protocol, on a package in a temporary folder. */
#include "lib/base/file.h"
#include "pkg/lsp/framing.h"
#include "pkg/lsp/protocol.h"
#include "pkg/lsp/server.h"
#include "tests/unit/unit.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SHAPES "app/interfaces/Shapes.toili"
#define MODULE "app/modules/Squares.toil"
#define MAIN "app/programs/Main.toil"

static const char *const files[][2] = {
    {"app/toil.json", "{\"name\": \"app\", \"version\": \"1.0.0\", \"dependencies\": {\"geo\": "
                      "{\"path\": \"../geo\"}}}"},
    {"geo/toil.json", "{\"name\": \"geo\", \"version\": \"1.0.0\", \"exports\": [\"Units\"]}"},
    {"geo/interfaces/Units.toili", "interface Units;\nconst metre: Integer;\nend\n"},
    {"geo/interfaces/Secret.toili", "interface Secret;\nend\n"},
    {SHAPES, "--- Plane figures.\n"
             "interface Shapes;\n"
             "type Shape <# ObjectType\n"
             "  --- How much it covers.\n"
             "  area: func(): Integer;\n"
             "end;\n"
             "--- Makes a square.\n"
             "function square(side: Integer): Shape;\n"
             "end\n"},
    {MODULE, "module implements Shapes;\n"
             "type Shape = ObjectType area: func(): Integer end;\n"
             "class Square(side: Integer)\n"
             "  methods function area(): Integer = side * side;\n"
             "end;\n"
             "function square(side: Integer): Shape = new Square(side);\n"
             "const unit = square(1);\n"
             "end\n"},
    {MAIN, "program Main;\n"
           "import Shapes, geo.Units;\n"
           "const tile = Shapes::square(Units::metre);\n"
           "begin\n"
           "  println(\"é😀\", tile.area());\n"
           "end\n"},
};

static Arena arena;
static const char *root;
static Server *server;
static json_t *received; /* the messages that the last one sent caused */

static const char *uri(const char *file)
{
    return uri_of_path(&arena, path_join(&arena, root, file));
}

static void send_bytes(Bytes bytes)
{
    Buffer output = {0};
    server_receive(server, bytes);
    while (server_step(server, &output))
        continue;
    json_array_clear(received);
    for (Bytes rest = buffer_bytes(&output), body; frame_read(rest, &body) == FRAME_WHOLE;) {
        json_array_append_new(received, json_loadb(body.data, body.length, 0, NULL));
        rest = (Bytes){body.data + body.length,
                       rest.length - (size_t)(body.data + body.length - rest.data)};
    }
    buffer_free(&output);
}

static void send_text(const char *body)
{
    send_bytes(bytes_of(arena_printf(&arena, "Content-Length: %zu\r\n\r\n%s", strlen(body), body)));
}

static void send_message(json_t *message)
{
    Buffer bytes = {0};
    frame_write(&bytes, message);
    send_bytes(buffer_finish(&bytes, &arena));
}

static const char *dump(const json_t *value)
{
    char *text = json_dumps(value, JSON_COMPACT | JSON_ENCODE_ANY);
    const char *copy = arena_string(&arena, text ? text : "");
    free(text);
    return copy;
}

static void expect_in(const char *text, const char *part)
{
    if (!strstr(text, part))
        fprintf(stderr, "expected `%s` in: %s\n", part, text);
    CU_ASSERT_PTR_NOT_NULL(strstr(text, part));
}

static void expect_equal(const char *text, const char *expected)
{
    if (strcmp(text, expected) != 0)
        fprintf(stderr, "expected `%s`, but got: %s\n", expected, text);
    CU_ASSERT_STRING_EQUAL(text, expected);
}

static void open_document(const char *file, const char *text)
{
    send_message(json_pack("{ss,s{s{ss,si,ss}}}", "method", "textDocument/didOpen", "params",
                           "textDocument", "uri", uri(file), "version", 1, "text", text));
}

static json_t *position(int line, int column)
{
    return json_pack("{si,si}", "line", line, "character", column);
}

static void edit(const char *file, int line, int from, int to, const char *text)
{
    send_message(json_pack("{ss,s{s{ss,si},s[{s{so,so},ss}]}}", "method", "textDocument/didChange",
                           "params", "textDocument", "uri", uri(file), "version", 2,
                           "contentChanges", "range", "start", position(line, from), "end",
                           position(line, to), "text", text));
}

static const json_t *ask(const char *feature, const char *file, int line, int column)
{
    send_message(json_pack("{si,ss+,s{s{ss},so}}", "id", 1, "method", "textDocument/", feature,
                           "params", "textDocument", "uri", uri(file), "position",
                           position(line, column)));
    return json_object_get(json_array_get(received, 0), "result");
}

static const char *diagnostics_of(const char *file)
{
    for (size_t i = 0; i < json_array_size(received); i++) {
        const json_t *parameters = json_object_get(json_array_get(received, i), "params");
        const char *concerned = json_string_value(json_object_get(parameters, "uri"));
        if (concerned && strcmp(concerned, uri(file)) == 0)
            return dump(json_object_get(parameters, "diagnostics"));
    }
    return "none published";
}

/* Locations as `File:line:column `, or completions as `label `. */
static const char *summary(const json_t *list)
{
    Buffer out = {0};
    for (size_t i = 0; i < json_array_size(list); i++) {
        const char *text;
        int line, column;
        if (json_unpack(json_array_get(list, i), "{ss,s{s{si,si}}}", "uri", &text, "range", "start",
                        "line", &line, "character", &column) == 0)
            buffer_printf(&out, "%s:%d:%d ", path_base(text), line, column);
        else if (json_unpack(json_array_get(list, i), "{ss}", "label", &text) == 0)
            buffer_printf(&out, "%s ", text);
    }
    return buffer_finish(&out, &arena).data;
}

static void start(void)
{
    CU_ASSERT_FATAL(folder_make_temporary(&arena, NULL, &root));
    root = path_join(&arena, path_absolute(&arena, root), "mes données");
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        const char *path = path_join(&arena, root, files[i][0]);
        CU_ASSERT(folder_make(path_folder(&arena, path)) &&
                  file_write(path, bytes_of(files[i][1])));
    }
    server = server_new();
    received = json_array();
    send_text("{\"id\": 0, \"method\": \"initialize\", \"params\": {}}");
    expect_in(dump(received), "\"hoverProvider\":true");
    open_document(MAIN, files[COUNT_OF(files) - 1][1]);
    expect_equal(diagnostics_of(MAIN), "[]");
}

static void finish(void)
{
    CU_ASSERT(!file_exists(path_join(&arena, root, "app/toil.lock")));
    json_decref(received);
    server_free(server);
    remove_tree(path_folder(&arena, root));
    arena_free(&arena);
}

static void diagnostics_follow_edits_in_utf16(void)
{
    start();
    edit(MAIN, 4, 22, 26, "aera");
    expect_in(diagnostics_of(MAIN), "\"start\":{\"line\":4,\"character\":22}");
    expect_in(diagnostics_of(MAIN), "`area`");
    edit(MAIN, 4, 22, 26, "area");
    expect_equal(diagnostics_of(MAIN), "[]");
    edit(MAIN, 1, 24, 24, ", geo.Secret");
    expect_in(diagnostics_of(MAIN), "does not export `Secret`");
    finish();
}

static void clients_see_an_unsaved_interface(void)
{
    start();
    open_document(SHAPES, files[4][1]);
    edit(SHAPES, 7, 9, 15, "circle");
    expect_in(diagnostics_of(MAIN), "square");
    edit(SHAPES, 7, 9, 15, "square");
    expect_equal(diagnostics_of(MAIN), "[]");
    edit(SHAPES, 7, 0, 0, "((");
    expect_in(diagnostics_of(SHAPES), "expected");
    expect_equal(diagnostics_of(MAIN), "[]");
    finish();
}

static void changes_on_disk_are_seen(void)
{
    start();
    file_write(path_join(&arena, root, "geo/interfaces/Units.toili"),
               bytes_of("interface Units; const metre: Real; end"));
    edit(MAIN, 0, 0, 0, " ");
    expect_in(diagnostics_of(MAIN), "Real");
    file_write(path_join(&arena, root, "app/toil.json"), bytes_of("{"));
    edit(MAIN, 0, 0, 0, " ");
    expect_in(dump(received), "window/showMessage");
    finish();
}

static void a_repeated_declaration_can_be_asked_about(void)
{
    start();
    open_document(MAIN, "program Main;\n"
                        "type T = Integer; T = Array(Real);\n"
                        "procedure p() const U = 1; type U(X) = proc(X); begin end\n"
                        "begin end\n");
    expect_in(dump(ask("hover", MAIN, 1, 18)), "type T = Array(Real)");
    expect_in(dump(ask("hover", MAIN, 2, 32)), "type U(X) = proc(X)");
    finish();
}

static void hover_shows_type_and_documentation(void)
{
    start();
    expect_in(dump(ask("hover", MAIN, 2, 22)),
              "function square(side: Integer): Shapes::Shape\\n```\\n\\nMakes a square.");
    expect_in(dump(ask("hover", MAIN, 4, 23)), "How much it covers.");
    expect_in(dump(ask("hover", MAIN, 4, 18)), "const tile: Shapes::Shape");
    expect_in(dump(ask("hover", MAIN, 1, 8)), "Plane figures.");
    expect_in(dump(ask("hover", MODULE, 6, 14)), "Makes a square.");
    CU_ASSERT(json_is_null(ask("hover", MAIN, 3, 1)));
    finish();
}

static void definitions_lead_between_units(void)
{
    start();
    expect_equal(summary(ask("definition", MAIN, 4, 18)), "Main.toil:2:6 ");
    expect_equal(summary(ask("definition", MAIN, 2, 22)), "Shapes.toili:7:9 ");
    expect_equal(summary(ask("definition", MAIN, 4, 23)), "Shapes.toili:4:2 ");
    expect_equal(summary(ask("definition", MAIN, 2, 36)), "Units.toili:1:6 ");
    expect_equal(summary(ask("definition", MAIN, 1, 8)), "Shapes.toili:1:10 ");
    expect_equal(summary(ask("definition", SHAPES, 7, 10)), "Squares.toil:5:9 ");
    expect_equal(summary(ask("definition", SHAPES, 1, 11)), "Squares.toil:0:18 ");
    expect_equal(summary(ask("definition", MODULE, 5, 10)), "Shapes.toili:7:9 ");
    expect_equal(summary(ask("definition", MODULE, 0, 20)), "Shapes.toili:1:10 ");
    expect_equal(summary(ask("declaration", MODULE, 6, 14)), "Shapes.toili:7:9 ");
    expect_equal(summary(ask("implementation", MAIN, 2, 22)), "Squares.toil:5:9 ");
    expect_equal(summary(ask("implementation", MAIN, 4, 23)), "Squares.toil:3:19 ");
    finish();
}

static void references_span_the_package(void)
{
    start();
    expect_equal(summary(ask("references", MAIN, 2, 7)), "Main.toil:2:6 Main.toil:4:17 ");
    expect_equal(summary(ask("references", MAIN, 2, 22)),
                 "Main.toil:2:21 Shapes.toili:7:9 Squares.toil:5:9 Squares.toil:6:13 ");
    expect_equal(summary(ask("references", MODULE, 6, 14)),
                 "Squares.toil:5:9 Squares.toil:6:13 Shapes.toili:7:9 Main.toil:2:21 ");
    expect_equal(summary(ask("references", SHAPES, 4, 3)), "Shapes.toili:4:2 Main.toil:4:22 ");
    expect_equal(summary(ask("references", MAIN, 1, 8)),
                 "Main.toil:1:7 Main.toil:2:13 Shapes.toili:1:10 Squares.toil:0:18 ");
    finish();
}

/* Types a new first statement, and asks for completions at its end. */
static const char *complete(const char *typed)
{
    open_document(MAIN, files[COUNT_OF(files) - 1][1]);
    edit(MAIN, 4, 0, 0, arena_printf(&arena, "%s\n", typed));
    return summary(ask("completion", MAIN, 4, (int)strlen(typed)));
}

static void unfinished_code_is_completed(void)
{
    static const char *const sends[] = {
        "  tile.",
        "  tile.ar",
        "  println(1, tile.",
        "  if tile.",
        "  var n = tile.",
        "  var n = (1 + tile.",
        "  while 1 < tile.",
        "  for i := 1 to tile.",
        "  var a = [tile.",
        "  Shapes::square(2).",
        "  for x in tile.",
        "  missing(tile.",
    };
    start();
    for (size_t i = 0; i < COUNT_OF(sends); i++)
        expect_equal(arena_printf(&arena, "%s%s", sends[i], complete(sends[i])),
                     arena_printf(&arena, "%sarea clone deepClone ", sends[i]));
    expect_equal(complete("  Shapes::"), "Shape square ");
    expect_equal(complete("  var s: Shapes::"), "Shape square ");
    expect_in(complete("  1.to"), "toString ");
    expect_in(complete("  ti"), "tile ");
    expect_in(complete("  wh"), " while ");
    expect_equal(complete("  -- tile."), "");
    expect_equal(complete("  println(\"tile."), "");
    expect_equal(summary(ask("completion", MAIN, 1, 19)), "Units ");
    expect_in(summary(ask("completion", MAIN, 1, 7)), "Shapes ");
    finish();
}

static void outline_and_formatting(void)
{
    start();
    const char *symbols = dump(ask("documentSymbol", MODULE, 0, 0));
    expect_in(symbols, "\"name\":\"Square\",\"kind\":5");
    expect_in(symbols, "\"children\":[{\"name\":\"area\",\"kind\":6");
    expect_equal(dump(ask("formatting", MAIN, 0, 0)), "[]");
    open_document("Loose.toil", "program Loose begin println( 1 ) end");
    expect_in(dump(ask("formatting", "Loose.toil", 0, 0)), "begin\\n  println(1);\\nend\\n");
    open_document("Loose.toil", "program Loose procedure half( begin println( 1 ) end");
    expect_equal(dump(ask("formatting", "Loose.toil", 0, 0)), "[]");
    expect_in(dump(ask("documentSymbol", "Loose.toil", 0, 0)), "half");
    finish();
}

static void loose_files_see_their_neighbours(void)
{
    start();
    open_document("Near.toili", "interface Near; import Far; const n: Far::T; end");
    expect_in(diagnostics_of("Near.toili"), "Far");
    open_document("Far.toili", "interface Far; type T = Integer; end");
    expect_equal(diagnostics_of("Near.toili"), "[]");
    edit("Far.toili", 0, 15, 15, "import Near; ");
    expect_in(diagnostics_of("Far.toili"), "cycle");
    finish();
}

static void the_standard_library_has_sources(void)
{
    start();
    open_document("Loose.toil", "program Loose; import Math; begin println(Math::sqrt(2.0)) end");
    expect_equal(diagnostics_of("Loose.toil"), "[]");
    expect_in(summary(ask("definition", "Loose.toil", 0, 50)), "Math.toili:");
    expect_in(summary(ask("completion", "Loose.toil", 0, 22)), "Lists ");
    finish();
}

static void bad_messages_get_errors(void)
{
    start();
    send_text("{\"id\": 1, ");
    expect_in(dump(received), "-32700");
    send_text("[1]");
    expect_in(dump(received), "-32600");
    send_text("{\"id\": \"a\", \"method\": \"nothing\"}");
    expect_in(dump(received), "\"id\":\"a\",\"error\":{\"code\":-32601");
    send_text("{\"id\": 1, \"method\": \"textDocument/hover\", \"params\": 3}");
    expect_in(dump(received), "-32602");
    send_text("{\"method\": \"textDocument/didChange\"}");
    expect_equal(dump(received), "[]");
    CU_ASSERT(json_is_null(ask("hover", MAIN, 999, 999)));

    const char *last =
        "content-length: 30\r\nContent-Type: any\r\n\r\n{\"id\": 2, \"method\":\"shutdown\"}";
    for (; *last; last++)
        send_bytes((Bytes){last, 1});
    expect_in(dump(received), "\"id\":2,\"result\":null");
    CU_ASSERT_EQUAL(server_status(server), SERVER_RUNNING);
    send_text("{\"method\": \"exit\"}");
    CU_ASSERT_EQUAL(server_status(server), 0);

    server_free(server);
    server = server_new();
    send_text("{\"id\": 1, \"method\": \"shutdown\"}");
    expect_in(dump(received), "-32002");
    send_bytes(bytes_of("Content-Length: 99999999999999999999\r\n\r\n"));
    CU_ASSERT_EQUAL(server_status(server), 1);
    finish();
}

UNIT_TESTS(TEST(diagnostics_follow_edits_in_utf16), TEST(clients_see_an_unsaved_interface),
           TEST(changes_on_disk_are_seen), TEST(hover_shows_type_and_documentation),
           TEST(a_repeated_declaration_can_be_asked_about), TEST(definitions_lead_between_units),
           TEST(references_span_the_package), TEST(unfinished_code_is_completed),
           TEST(outline_and_formatting), TEST(loose_files_see_their_neighbours),
           TEST(the_standard_library_has_sources), TEST(bad_messages_get_errors));
