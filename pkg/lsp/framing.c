/* Finding messages in a stream, and putting them into one. */
#include "pkg/lsp/framing.h"

#include "pkg/lsp/server.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { HEADER_SIZE_LIMIT = 8192 };

static bool read_length(const char *at, const char *end, size_t *length)
{
    while (at < end && *at == ' ')
        at++;
    const char *digits = at;
    for (*length = 0; at < end && isdigit((unsigned char)*at) && *length <= MESSAGE_SIZE_LIMIT;
         at++)
        *length = *length * 10 + (size_t)(*at - '0');
    return at > digits && *length <= MESSAGE_SIZE_LIMIT && isspace((unsigned char)*at);
}

FrameStatus frame_read(Bytes input, Bytes *body)
{
    static const char field[] = "Content-Length:";
    size_t searched = input.length < HEADER_SIZE_LIMIT ? input.length : HEADER_SIZE_LIMIT;
    const char *line = input.data, *end = input.data + searched;
    bool has_field = false, has_length = false;
    size_t length = 0;
    for (const char *line_end; (line_end = memchr(line, '\n', (size_t)(end - line)));
         line = line_end + 1) {
        if (line_end - line > (*line == '\r')) {
            has_field = true;
            if (line_end - line >= (ptrdiff_t)strlen(field) &&
                strncasecmp(line, field, strlen(field)) == 0)
                has_length = read_length(line + strlen(field), line_end, &length);
        } else if (has_length) {
            *body = (Bytes){line_end + 1, length};
            return (size_t)(body->data - input.data) + length <= input.length ? FRAME_WHOLE
                                                                              : FRAME_PARTIAL;
        } else if (has_field) {
            return FRAME_BROKEN;
        }
    }
    return searched < HEADER_SIZE_LIMIT ? FRAME_PARTIAL : FRAME_BROKEN;
}

void frame_write(Buffer *output, json_t *message)
{
    json_object_set_new(message, "jsonrpc", json_string("2.0"));
    char *text = json_dumps(message, JSON_COMPACT);
    if (!text)
        out_of_memory();
    buffer_printf(output, "Content-Length: %zu\r\n\r\n", strlen(text));
    buffer_put(output, text);
    free(text);
    json_decref(message);
}
