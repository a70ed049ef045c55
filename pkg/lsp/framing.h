/* Messages on a stream: a `Content-Length` header, a blank line, and that many bytes of JSON. */
#ifndef TOIL_LSP_FRAMING_H
#define TOIL_LSP_FRAMING_H

#include "lib/base/buffer.h"

#include <jansson.h>

typedef enum {
    FRAME_WHOLE,
    FRAME_PARTIAL,
    FRAME_BROKEN, /* so there is no telling where the next one starts */
} FrameStatus;

/* The body of the message at the start of `input`. */
FrameStatus frame_read(Bytes input, Bytes *body);

/* Frees the message. */
void frame_write(Buffer *output, json_t *message);

#endif
