/* Respelling a program, token by token. */
#include "tests/random/spelling.h"

#include "lib/base/buffer.h"
#include "tests/random/generate.h"

#include <ctype.h>
#include <string.h>

static const char keywords[] =
    " and as begin break by class ClassType const continue do else elsif end external false for "
    "func function hidden if implements import in include inherit inherits interface is methods "
    "mod modifying module mutable MyType new nil not ObjectType or override private proc procedure "
    "program return reusable reuses self super then to true type var visible while with writeonly ";

typedef struct {
    Buffer text;
    uint64_t random;
    uint32_t recased, dropped, commented; /* in how many of 100 cases */
} Speller;

static bool decides(Speller *speller, uint32_t percent)
{
    return random_below(&speller->random, 100) < percent;
}

static size_t token_length(const char *token)
{
    size_t length = 0;
    if (*token == '"' || *token == '\'') {
        for (length = 1; token[length] && token[length] != *token; length++)
            length += token[length] == '\\' && token[length + 1];
        return length + (token[length] != '\0');
    }
    while (isalnum((unsigned char)token[length]) || token[length] == '_')
        length++;
    return length ? length : 1;
}

static bool is_keyword(const char *token, size_t length)
{
    for (const char *space = keywords; space[1]; space = strchr(space + 1, ' '))
        if (strncmp(space + 1, token, length) == 0 && space[length + 1] == ' ')
            return true;
    return false;
}

static void put_recased(Speller *speller, const char *word, size_t length)
{
    size_t capitals = decides(speller, 50) ? length : decides(speller, 50);
    for (size_t i = 0; i < length; i++)
        buffer_put_char(&speller->text,
                        (char)(i < capitals ? toupper : tolower)((unsigned char)word[i]));
}

static void put_line_end(Speller *speller, const char *next_line)
{
    if (!*next_line && decides(speller, 50))
        buffer_put(&speller->text, ";");
    if (decides(speller, speller->commented))
        buffer_put(&speller->text, " -- end \"*/ ( \\");
    buffer_put(&speller->text, "\n");
    if ((starts_with(next_line, "type ") || starts_with(next_line, "function ")) &&
        decides(speller, 5 * speller->commented))
        buffer_put(&speller->text, "--- What this is for.\n");
}

const char *respell(Arena *arena, const char *text, uint32_t seed)
{
    if (seed == 0)
        return text;
    Speller speller = {.random = seed};
    speller.recased = 20 * random_below(&speller.random, 3);
    speller.dropped = 50 * random_below(&speller.random, 3);
    speller.commented = 5 * random_below(&speller.random, 3);
    for (size_t length; *text; text += length) {
        length = token_length(text);
        if (*text == '\n')
            put_line_end(&speller, text + 1);
        else if (isalpha((unsigned char)*text) && decides(&speller, speller.recased) &&
                 is_keyword(text, length))
            put_recased(&speller, text, length);
        else if (!starts_with(text, ";\n") || !decides(&speller, speller.dropped))
            buffer_append(&speller.text, text, length);
    }
    return buffer_finish(&speller.text, arena).data;
}
