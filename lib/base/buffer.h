/* Byte strings: borrowed ones, and ones under construction. */
#ifndef TOIL_BASE_BUFFER_H
#define TOIL_BASE_BUFFER_H

#include "lib/base/arena.h"

typedef struct {
    const char *data;
    size_t length;
} Bytes;

/* A zeroed Buffer is empty. It owns heap memory until buffer_finish or buffer_free. */
typedef struct {
    char *data;
    size_t length, capacity;
} Buffer;

void buffer_append(Buffer *buffer, const void *data, size_t length);
void buffer_put(Buffer *buffer, const char *text);
void buffer_printf(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);
void buffer_vprintf(Buffer *buffer, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

/* The slow half of buffer_reserve. */
void buffer_grow(Buffer *buffer, size_t length);

/* Makes room for `length` more bytes and a NUL, and returns where they go. */
static inline char *buffer_reserve(Buffer *buffer, size_t length)
{
    if (length >= buffer->capacity - buffer->length)
        buffer_grow(buffer, length);
    return buffer->data + buffer->length;
}

static inline void buffer_put_char(Buffer *buffer, char character)
{
    *buffer_reserve(buffer, 1) = character;
    buffer->length++;
}

/* The contents, followed by a NUL; valid until the buffer next changes. */
const char *buffer_text(Buffer *buffer);
Bytes buffer_bytes(Buffer *buffer);

/* Moves the contents, followed by a NUL, into an arena, and frees the buffer. */
Bytes buffer_finish(Buffer *buffer, Arena *arena);
void buffer_free(Buffer *buffer);

Bytes bytes_of(const char *text);
bool bytes_equal(Bytes left, Bytes right);
bool starts_with(const char *text, const char *prefix);
bool ends_with(const char *text, const char *suffix);

#endif
