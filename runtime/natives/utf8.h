/* Decoding UTF-8, for the natives that need it. */
#ifndef TOIL_RUNTIME_NATIVES_UTF8_H
#define TOIL_RUNTIME_NATIVES_UTF8_H

#include "runtime/toil.h"

typedef struct {
    int32_t code_point; /* -1 if the bytes are not valid */
    int32_t width;      /* which is then 1 */
} ToilCharacter;

/* `at` is within the text. */
ToilCharacter toil_utf8_character(ToilWord text, int64_t at);

#endif
