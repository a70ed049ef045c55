/* Reading and writing UTF-8. */
#ifndef TOIL_BASE_UTF8_H
#define TOIL_BASE_UTF8_H

#include "lib/base/buffer.h"

enum { LAST_CODE_POINT = 0x10FFFF };

/* A byte that starts no valid sequence is a character by itself, whose `code` is that byte. */
typedef struct {
    uint32_t code;
    uint8_t length;
    bool is_valid;
} Character;

/* The character at `text`, which comes before `end`. */
Character utf8_decode(const char *text, const char *end);
void utf8_put(Buffer *out, uint32_t code);

/* Appends text with each byte that is not UTF-8 spelt out, as `\xE9`. */
void put_valid_utf8(Buffer *out, Bytes text);

bool is_surrogate(uint32_t code);

/* Whether it commands a terminal, or reorders or breaks the text around it. */
bool is_control_character(uint32_t code);

/* The cells that a terminal gives it: 0, 1 or 2. */
unsigned character_width(uint32_t code);

#endif
