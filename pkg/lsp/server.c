/* The life of a session, and the dispatch of its messages. */
#include "pkg/lsp/server.h"

#include "lib/base/version.h"
#include "pkg/lsp/features.h"
#include "pkg/lsp/framing.h"

#include <stdlib.h>
#include <string.h>

/* The protocol's error codes, and its numbers for a warning and for edits sent as ranges. */
enum {
    PARSE_ERROR = -32700,
    INVALID_REQUEST = -32600,
    METHOD_NOT_FOUND = -32601,
    INVALID_PARAMETERS = -32602,
    NOT_INITIALISED = -32002,
    MESSAGE_WARNING = 2,
    SYNC_INCREMENTAL = 2,
};

/* A document this long may take longer to check than a key takes to type. */
enum { LARGE_DOCUMENT = 256 * 1024 };

typedef enum { PHASE_NEW, PHASE_SERVING, PHASE_SHUT_DOWN } Phase;

struct Server {
    Workspace workspace;
    Buffer input;
    size_t consumed;
    Phase phase;
    int status;
};

/* One message being handled. */
typedef struct {
    Server *server;
    Arena arena;
    json_t *id, *parameters;
    const char *uri; /* of the document that it concerns, or NULL */
    Buffer *output;
} Call;

static const struct {
    const char *method, *capability;
    bool has_position;
    json_t *(*answer)(const Request *request);
} features[] = {
    {"textDocument/hover", "hoverProvider", true, answer_hover},
    {"textDocument/definition", "definitionProvider", true, answer_definition},
    {"textDocument/declaration", "declarationProvider", true, answer_declaration},
    {"textDocument/implementation", "implementationProvider", true, answer_implementation},
    {"textDocument/references", "referencesProvider", true, answer_references},
    {"textDocument/documentHighlight", "documentHighlightProvider", true, answer_highlights},
    {"textDocument/completion", NULL, true, answer_completion},
    {"textDocument/documentSymbol", "documentSymbolProvider", false, answer_symbols},
    {"textDocument/formatting", "documentFormattingProvider", false, answer_formatting},
};

Server *server_new(void)
{
    Server *server = calloc(1, sizeof *server);
    if (!server)
        out_of_memory();
    server->status = SERVER_RUNNING;
    return server;
}

void server_free(Server *server)
{
    workspace_free(&server->workspace);
    buffer_free(&server->input);
    free(server);
}

int server_status(const Server *server)
{
    return server->status;
}

void server_hang_up(Server *server)
{
    if (server->status == SERVER_RUNNING)
        server->status = server->phase == PHASE_SHUT_DOWN ? 0 : 1;
}

static void reply(Call *call, json_t *result)
{
    frame_write(call->output, json_pack("{sO,so}", "id", call->id, "result", result));
}

static void refuse(Call *call, int code, const char *message)
{
    frame_write(call->output, json_pack("{sO?,s{si,so}}", "id", call->id, "error", "code", code,
                                        "message", text_json(message)));
}

static void notify(Call *call, const char *method, json_t *parameters)
{
    frame_write(call->output, json_pack("{ss,so}", "method", method, "params", parameters));
}

static json_t *introduction(void)
{
    json_t *capabilities =
        json_pack("{ss,s{sb,si,sb},s{s[ss]}}", "positionEncoding", "utf-16", "textDocumentSync",
                  "openClose", true, "change", SYNC_INCREMENTAL, "save", true, "completionProvider",
                  "triggerCharacters", ".", ":");
    for (size_t i = 0; i < COUNT_OF(features); i++)
        if (features[i].capability)
            json_object_set_new(capabilities, features[i].capability, json_true());
    return json_pack("{so,s{ss,ss}}", "capabilities", capabilities, "serverInfo", "name", "toil",
                     "version", TOIL_VERSION);
}

static const Source *requested_source(Call *call)
{
    Workspace *workspace = &call->server->workspace;
    const Document *document = call->uri ? find_document(workspace, call->uri) : NULL;
    if (document)
        return document->source;
    const char *path = call->uri ? path_of_uri(&call->arena, call->uri) : NULL;
    bool is_source = path && (ends_with(path, ".toil") || ends_with(path, ".toili"));
    return is_source ? read_source(workspace, &call->arena, path) : NULL;
}

static void answer_feature(Call *call, const char *method)
{
    size_t i = 0;
    while (i < COUNT_OF(features) && strcmp(method, features[i].method) != 0)
        i++;
    if (i == COUNT_OF(features)) {
        refuse(call, METHOD_NOT_FOUND, arena_printf(&call->arena, "no method `%s`", method));
        return;
    }
    Request request = {.source = requested_source(call), .parameters = call->parameters};
    const json_t *position = json_object_get(call->parameters, "position");
    if (!request.source) {
        refuse(call, INVALID_PARAMETERS, "`textDocument` is neither open nor a Toil file");
    } else if (features[i].has_position &&
               !read_position(request.source, position, &request.offset)) {
        refuse(call, INVALID_PARAMETERS, "`position` is missing or malformed");
    } else {
        request.setting = setting_of(&call->server->workspace, &call->arena, request.source->path);
        reply(call, features[i].answer(&request));
    }
}

static void handle_request(Call *call, const char *method)
{
    Server *server = call->server;
    bool initialises = strcmp(method, "initialize") == 0;
    if (server->phase == PHASE_NEW && initialises) {
        server->phase = PHASE_SERVING;
        reply(call, introduction());
    } else if (server->phase == PHASE_NEW) {
        refuse(call, NOT_INITIALISED, "the first request must be `initialize`");
    } else if (server->phase == PHASE_SHUT_DOWN || initialises) {
        refuse(call, INVALID_REQUEST,
               initialises ? "the server is initialised already" : "the server has shut down");
    } else if (strcmp(method, "shutdown") == 0) {
        server->phase = PHASE_SHUT_DOWN;
        reply(call, json_null());
    } else {
        answer_feature(call, method);
    }
}

static void mark_all_unchecked(Workspace *workspace)
{
    for (Document *document = workspace->documents; document; document = document->next)
        document->is_unchecked = true;
}

static void note_change(Call *call, Document *document)
{
    const json_t *described = json_object_get(call->parameters, "textDocument");
    document->version = json_integer_value(json_object_get(described, "version"));
    document->is_unchecked = true;
    if (ends_with(document->source->path, ".toili"))
        mark_all_unchecked(&call->server->workspace);
}

static Bytes text_field(const json_t *object)
{
    const json_t *text = json_object_get(object, "text");
    return (Bytes){json_string_value(text), json_string_length(text)};
}

/* A change without a range is the whole text. */
static void apply_change(Workspace *workspace, const Document *document, const json_t *change)
{
    const Source *source = document->source;
    const json_t *range = json_object_get(change, "range");
    Bytes inserted = text_field(change);
    uint32_t start = 0, end = source->length;
    if (!inserted.data ||
        (json_is_object(range) &&
         (!read_position(source, json_object_get(range, "start"), &start) ||
          !read_position(source, json_object_get(range, "end"), &end) || end < start)))
        return;
    Buffer text = {0};
    buffer_append(&text, source->text, start);
    buffer_append(&text, inserted.data, inserted.length);
    buffer_append(&text, source->text + end, source->length - end);
    set_document(workspace, document->uri, buffer_bytes(&text));
    buffer_free(&text);
}

static void publish(Call *call, const Document *document, json_t *diagnostics)
{
    notify(call, "textDocument/publishDiagnostics",
           json_pack("{so,sI,so}", "uri", text_json(document->uri), "version",
                     (json_int_t)document->version, "diagnostics", diagnostics));
}

/* One that is unknown or malformed is ignored, since there is no way to answer it. */
static void handle_notification(Call *call, const char *method)
{
    Workspace *workspace = &call->server->workspace;
    Document *document = call->uri ? find_document(workspace, call->uri) : NULL;
    Bytes text = text_field(json_object_get(call->parameters, "textDocument"));
    if (strcmp(method, "textDocument/didOpen") == 0 && call->uri && text.data) {
        note_change(call, set_document(workspace, call->uri, text));
    } else if (strcmp(method, "textDocument/didChange") == 0 && document) {
        const json_t *changes = json_object_get(call->parameters, "contentChanges");
        for (size_t i = 0; i < json_array_size(changes); i++)
            apply_change(workspace, document, json_array_get(changes, i));
        note_change(call, document);
    } else if (strcmp(method, "textDocument/didClose") == 0 && document) {
        publish(call, document, json_array());
        note_change(call, document);
        close_document(workspace, document);
    } else if (strcmp(method, "textDocument/didSave") == 0 ||
               strcmp(method, "workspace/didChangeWatchedFiles") == 0) {
        forget_projects(workspace);
        mark_all_unchecked(workspace);
    }
}

static void handle_message(Call *call, json_t *message)
{
    const char *method = json_string_value(json_object_get(message, "method"));
    json_t *id = json_object_get(message, "id");
    call->id = json_is_number(id) || json_is_string(id) ? id : NULL;
    call->parameters = json_object_get(message, "params");
    call->uri = json_string_value(
        json_object_get(json_object_get(call->parameters, "textDocument"), "uri"));
    if (!method) {
        if (!json_object_get(message, "result") && !json_object_get(message, "error"))
            refuse(call, INVALID_REQUEST, "a message is an object with a `method`");
    } else if (strcmp(method, "exit") == 0) {
        server_hang_up(call->server);
    } else if (call->id) {
        handle_request(call, method);
    } else if (call->server->phase == PHASE_SERVING) {
        handle_notification(call, method);
    }
}

static void check_document(Call *call, Document *document)
{
    Arena arena = {0};
    Request request = {.source = document->source};
    request.setting = setting_of(&call->server->workspace, &arena, document->source->path);
    publish(call, document, answer_diagnostics(&request));
    document->is_unchecked = false;
    arena_free(&arena);
}

/* The one being edited comes first. A large one waits while more edits are queued behind it. */
static void check_documents(Call *call, bool has_more_input)
{
    Workspace *workspace = &call->server->workspace;
    for (int round = 0; round < 2; round++)
        for (Document *document = workspace->documents; document; document = document->next)
            if (document->is_unchecked &&
                (round || (call->uri && !strcmp(call->uri, document->uri))) &&
                !(has_more_input && document->source->length > LARGE_DOCUMENT))
                check_document(call, document);
    if (workspace->notice.length) {
        notify(call, "window/showMessage",
               json_pack("{si,so}", "type", MESSAGE_WARNING, "message",
                         text_json(buffer_text(&workspace->notice))));
        buffer_free(&workspace->notice);
    }
}

static Bytes unread_input(Server *server)
{
    return (Bytes){buffer_text(&server->input) + server->consumed,
                   server->input.length - server->consumed};
}

void server_receive(Server *server, Bytes input)
{
    if (server->consumed) {
        Bytes unread = unread_input(server);
        memmove(server->input.data, unread.data, unread.length);
        server->input.length = unread.length;
        server->consumed = 0;
    }
    buffer_append(&server->input, input.data, input.length);
}

bool server_step(Server *server, Buffer *output)
{
    Bytes body, next;
    FrameStatus frame = frame_read(unread_input(server), &body);
    if (server->status != SERVER_RUNNING || frame == FRAME_PARTIAL)
        return false;
    Call call = {.server = server, .output = output};
    if (frame == FRAME_BROKEN) {
        refuse(&call, PARSE_ERROR, "a message needs a `Content-Length` header of at most 256 MiB");
        server->status = 1;
        return true;
    }
    server->consumed = (size_t)(body.data + body.length - server->input.data);
    json_error_t error;
    json_t *message = json_loadb(body.data, body.length, JSON_ALLOW_NUL | JSON_DECODE_ANY, &error);
    if (message)
        handle_message(&call, message);
    else
        refuse(&call, PARSE_ERROR, error.text);
    check_documents(&call, frame_read(unread_input(server), &next) == FRAME_WHOLE);
    json_decref(message);
    arena_free(&call.arena);
    return true;
}
