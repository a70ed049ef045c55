/* Reading plain JSON straight into located values. */
#include "registry/json_plain.h"

#include <string.h>

enum { CHILD_LIMIT = 64, DEPTH_LIMIT = 8, DIGIT_LIMIT = 9 };

typedef struct {
    Arena *arena;
    const Source *source;
    uint32_t offset;
} Scanner;

static bool scan_value(Scanner *scanner, Json *value, unsigned depth);

/* Moves past white space, and gives the character there. */
static char peek(Scanner *scanner)
{
    for (;; scanner->offset++) {
        char next = scanner->source->text[scanner->offset];
        if (next != ' ' && next != '\n' && next != '\t')
            return next;
    }
}

static bool accept(Scanner *scanner, char wanted)
{
    bool is_there = peek(scanner) == wanted;
    scanner->offset += is_there;
    return is_there;
}

static bool scan_string(Scanner *scanner, const char **string, Span *span)
{
    if (!accept(scanner, '"'))
        return false;
    const char *text = scanner->source->text;
    uint32_t start = scanner->offset, end = start;
    while (text[end] >= ' ' && text[end] <= '~' && text[end] != '"' && text[end] != '\\')
        end++;
    if (text[end] != '"')
        return false;
    scanner->offset = end + 1;
    *string = arena_substring(scanner->arena, text + start, end - start);
    *span = (Span){scanner->source, start - 1, end + 1};
    return true;
}

/* A fraction or an exponent is left unread, for the caller to stumble on. */
static bool scan_integer(Scanner *scanner, Json *value)
{
    const char *digits = scanner->source->text + scanner->offset;
    uint32_t count = 0;
    for (; count < DIGIT_LIMIT && digits[count] >= '0' && digits[count] <= '9'; count++)
        value->integer = value->integer * 10 + (digits[count] - '0');
    scanner->offset += count;
    return count == 1 || (count > 1 && digits[0] != '0');
}

static bool scan_key(Scanner *scanner, Json *member, const Json *first)
{
    if (!scan_string(scanner, &member->key, &member->key_span))
        return false;
    for (const Json *other = first; other < member; other++)
        if (other->key[0] == member->key[0] && strcmp(other->key, member->key) == 0)
            return false;
    return accept(scanner, ':');
}

static bool scan_children(Scanner *scanner, Json *parent, char closer, unsigned depth)
{
    Json children[CHILD_LIMIT];
    uint32_t count = 0;
    for (; !accept(scanner, closer); count++) {
        if (count == CHILD_LIMIT || depth == DEPTH_LIMIT || (count > 0 && !accept(scanner, ',')))
            return false;
        children[count] = (Json){0};
        if ((closer == '}' && !scan_key(scanner, &children[count], children)) ||
            !scan_value(scanner, &children[count], depth + 1))
            return false;
    }
    if (count > 0)
        parent->children.items = arena_copy(scanner->arena, children, count * sizeof *children);
    parent->children.count = parent->children.capacity = count;
    return true;
}

static bool scan_value(Scanner *scanner, Json *value, unsigned depth)
{
    char first = peek(scanner);
    if (first == '"') {
        value->type = JSON_STRING;
        return scan_string(scanner, &value->string, &value->span);
    }
    uint32_t start = scanner->offset;
    bool is_plain;
    if (first == '{' || first == '[') {
        scanner->offset++;
        value->type = first == '{' ? JSON_OBJECT : JSON_ARRAY;
        is_plain = scan_children(scanner, value, first == '{' ? '}' : ']', depth);
    } else {
        value->type = JSON_INTEGER;
        is_plain = scan_integer(scanner, value);
    }
    value->span = (Span){scanner->source, start, scanner->offset};
    return is_plain;
}

bool json_read_plain(Arena *arena, const Source *source, Json *root)
{
    Scanner scanner = {arena, source, 0};
    *root = (Json){0};
    return scan_value(&scanner, root, 0) && !peek(&scanner) && scanner.offset == source->length;
}
