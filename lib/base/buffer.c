/* Byte strings. */
#include "lib/base/buffer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void buffer_grow(Buffer *buffer, size_t length)
{
    if (length > SIZE_MAX / 4 - buffer->length)
        out_of_memory();
    buffer->capacity = (buffer->length + length) * 2 + 128;
    char *grown = realloc(buffer->data, buffer->capacity);
    if (!grown)
        out_of_memory();
    buffer->data = grown;
}

void buffer_append(Buffer *buffer, const void *data, size_t length)
{
    if (length)
        memcpy(buffer_reserve(buffer, length), data, length);
    buffer->length += length;
}

void buffer_put(Buffer *buffer, const char *text)
{
    buffer_append(buffer, text, strlen(text));
}

void buffer_vprintf(Buffer *buffer, const char *format, va_list arguments)
{
    char *end = buffer_reserve(buffer, 0);
    size_t room = buffer->capacity - buffer->length;
    va_list first_try;
    va_copy(first_try, arguments);
    int length = vsnprintf(end, room, format, first_try);
    va_end(first_try);
    if (length < 0)
        out_of_memory();
    if ((size_t)length >= room)
        vsnprintf(buffer_reserve(buffer, (size_t)length), (size_t)length + 1, format, arguments);
    buffer->length += (size_t)length;
}

void buffer_printf(Buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(buffer, format, arguments);
    va_end(arguments);
}

const char *buffer_text(Buffer *buffer)
{
    *buffer_reserve(buffer, 0) = '\0';
    return buffer->data;
}

Bytes buffer_bytes(Buffer *buffer)
{
    return (Bytes){buffer_text(buffer), buffer->length};
}

Bytes buffer_finish(Buffer *buffer, Arena *arena)
{
    Bytes bytes = {arena_substring(arena, buffer->data, buffer->length), buffer->length};
    buffer_free(buffer);
    return bytes;
}

void buffer_free(Buffer *buffer)
{
    free(buffer->data);
    *buffer = (Buffer){0};
}

Bytes bytes_of(const char *text)
{
    return (Bytes){text, strlen(text)};
}

bool bytes_equal(Bytes left, Bytes right)
{
    return left.length == right.length &&
           (left.length == 0 || memcmp(left.data, right.data, left.length) == 0);
}

bool starts_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

bool ends_with(const char *text, const char *suffix)
{
    size_t length = strlen(text), wanted = strlen(suffix);
    return length >= wanted && strcmp(text + length - wanted, suffix) == 0;
}
