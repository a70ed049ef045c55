/* The target `editor`: the messages of one session with the language server. Every document is
 * moved into the scratch folder first, so that the server is led to no file outside it. */
#include "lib/base/file.h"
#include "pkg/lsp/framing.h"
#include "pkg/lsp/protocol.h"
#include "pkg/lsp/server.h"
#include "tests/fuzz/fuzz.h"

#include <stdlib.h>
#include <string.h>

/* Each request checks its document again, so sessions are seeded from the short samples. */
enum { LONGEST_DOCUMENT = 1500, REQUESTS_PER_SEED = 3, READ_SIZE = 61 };

static const char *const features[] = {"hover",      "definition",        "declaration",
                                       "references", "implementation",    "completion",
                                       "formatting", "documentHighlight", "documentSymbol"};

/* Frees the message. */
static Bytes message_text(Arena *arena, json_t *message)
{
    char *text = json_dumps(message, JSON_COMPACT | JSON_ENCODE_ANY);
    Bytes copy = bytes_of(arena_string(arena, text ? text : ""));
    free(text);
    json_decref(message);
    return copy;
}

static json_t *position_in(const Source *source, uint32_t choice)
{
    Position position = source_position(source, choice * 7919 % (source->length + 1));
    return json_pack("{si,si}", "line", (int)position.line - 1, "character",
                     (int)position.column - 1);
}

static Bytes session_seed(Arena *arena, const Sample *sample, uint32_t choice)
{
    Pieces messages = {0};
    const char *uri = "";
    const Source *source = source_new(arena, uri, bytes_of(""));
    EACH (unit, sample->units) {
        uri = arena_printf(arena, "file:///%s%s", choice % 4 ? "" : "interfaces/", unit->file);
        source = source_new(arena, unit->file, unit->text);
        PUSH(arena, &messages,
             message_text(arena, json_pack("{ss,s{s{ss,si,so}}}", "method", "textDocument/didOpen",
                                           "params", "textDocument", "uri", uri, "version", 1,
                                           "text", text_json(source->text))));
    }
    for (uint32_t i = choice; i < choice + REQUESTS_PER_SEED; i++)
        PUSH(arena, &messages,
             message_text(arena,
                          json_pack("{si,ss+,s{s{ss},so}}", "id", 1, "method", "textDocument/",
                                    features[i % COUNT_OF(features)], "params", "textDocument",
                                    "uri", uri, "position", position_in(source, i))));
    PUSH(arena, &messages,
         message_text(arena,
                      json_pack("{ss,s{s{ss},s[{s{so,so},ss}]}}", "method",
                                "textDocument/didChange", "params", "textDocument", "uri", uri,
                                "contentChanges", "range", "start", position_in(source, choice),
                                "end", position_in(source, choice), "text", ".")));
    return join_pieces(arena, messages);
}

static Pieces editor_seeds(const Material *material)
{
    Arena *arena = material->arena;
    const char *manifest = "{\"name\": \"scratch\", \"version\": \"1.0.0\"}";
    promise(file_write(path_join(arena, material->scratch, "toil.json"), bytes_of(manifest)),
            "the scratch folder is writable", material->scratch);
    Pieces seeds = {0};
    PUSH(arena, &seeds, bytes_of("Content-Length: 28\r\n\r\n{\"id\":2,\"method\":\"shutdown\"}"));
    EACH (sample, material->samples) {
        size_t length = 0;
        EACH (unit, sample->units)
            length += unit->text.length;
        if (length <= LONGEST_DOCUMENT)
            PUSH(arena, &seeds, session_seed(arena, sample, seeds.count));
    }
    return seeds;
}

static const char *confined_uri(const Material *material, Arena *arena, const char *uri)
{
    const char *path = path_of_uri(arena, uri);
    if (!path || strstr(path, "..") || !is_name_character(path[strlen(path) - 1]))
        return "untitled:1";
    return uri_of_path(arena, arena_printf(arena, "%s%s", material->scratch, path));
}

/* What is not JSON to us is not JSON to the server, and so names no file. */
static Bytes confined(const Material *material, Arena *arena, Bytes body)
{
    json_t *message = json_loadb(body.data, body.length, JSON_ALLOW_NUL | JSON_DECODE_ANY, NULL);
    if (!message)
        return body;
    json_t *document = json_object_get(json_object_get(message, "params"), "textDocument");
    const char *uri = json_string_value(json_object_get(document, "uri"));
    if (uri)
        json_object_set_new(document, "uri", json_string(confined_uri(material, arena, uri)));
    return message_text(arena, message);
}

static void promise_messages(Bytes output)
{
    while (output.length) {
        Bytes body;
        promise(frame_read(output, &body) == FRAME_WHOLE, "replies are framed", output.data);
        json_t *message = json_loadb(body.data, body.length, JSON_ALLOW_NUL, NULL);
        promise(json_object_get(message, "result") || json_object_get(message, "error") ||
                    json_object_get(message, "params"),
                "a reply is a result, an error or a notification", output.data);
        json_decref(message);
        size_t used = (size_t)(body.data + body.length - output.data);
        output = (Bytes){output.data + used, output.length - used};
    }
}

static void put_framed(Buffer *stream, Bytes body)
{
    buffer_printf(stream, "Content-Length: %zu\r\n\r\n", body.length);
    buffer_append(stream, body.data, body.length);
}

static void run_editor(const Material *material, Arena *arena, Bytes input)
{
    Buffer stream = {0}, output = {0};
    put_framed(&stream, bytes_of("{\"id\": 0, \"method\": \"initialize\"}"));
    Pieces messages = split_pieces(arena, input);
    EACH (message, messages) {
        Bytes body;
        bool is_framed = frame_read(*message, &body) == FRAME_WHOLE;
        put_framed(&stream, confined(material, arena, is_framed ? body : *message));
    }

    Server *server = server_new();
    for (size_t at = 0; at < stream.length; at += READ_SIZE) {
        size_t left = stream.length - at;
        server_receive(server, (Bytes){stream.data + at, left < READ_SIZE ? left : READ_SIZE});
        while (server_step(server, &output))
            continue;
    }
    promise_messages(buffer_bytes(&output));
    server_free(server);
    buffer_free(&stream);
    buffer_free(&output);
}

const Target editor_target = {"editor", editor_seeds, run_editor};
