/* Documentation: the `---` lines above a declaration. */
#include "lib/base/utf8.h"
#include "toilc/syntax/grammar.h"

#include <string.h>

static const char *skip_spaces(const char *at, const char *end)
{
    while (at < end) {
        Character character = utf8_decode(at, end);
        if (*at != ' ' && *at != '\t' && !is_unusual_space(character.code))
            break;
        at += character.length;
    }
    return at;
}

/* A byte of a legacy encoding is read as Latin-1, so that documentation is always UTF-8. */
static void put_doc_line(Buffer *doc, const char *at, const char *end)
{
    at += strlen("---");
    at += at < end && *at == ' ';
    while (end > at && (end[-1] == ' ' || end[-1] == '\t'))
        end--;
    while (at < end) {
        Character character = utf8_decode(at, end);
        utf8_put(doc, character.code ? character.code : ' ');
        at += character.length;
    }
}

/* The last run of `---` lines between the token and the one before. */
static const char *read_doc(Parser *parser, const Token *token)
{
    const char *text = parser->source->text;
    const char *at = text + token[-1].end, *end = text + token->start;
    Buffer doc = {0};
    bool is_in_run = false;
    for (const char *line_end; (line_end = memchr(at, '\n', (size_t)(end - at)));
         at = line_end + 1) {
        bool starts_line = at == text || at[-1] == '\n';
        at = skip_spaces(at, line_end);
        bool is_doc = starts_line && is_doc_comment(at);
        if (is_doc) {
            if (is_in_run)
                buffer_put_char(&doc, '\n');
            else
                doc.length = 0;
            put_doc_line(&doc, at, line_end);
        }
        is_in_run = is_doc;
    }
    return buffer_finish(&doc, parser->arena).data;
}

/* What stands above the keyword of a section documents its first entry. */
static bool shares_doc_with_next(const Token *token)
{
    TokenKind kind = token->kind;
    if (kind == TOKEN_TYPE)
        return token[-1].kind != TOKEN_COLON;
    return kind == TOKEN_CONST || kind == TOKEN_VAR || kind == TOKEN_METHODS ||
           kind == TOKEN_VISIBLE || kind == TOKEN_HIDDEN || kind == TOKEN_PRIVATE;
}

const char *doc_above(Parser *parser, const Token *token)
{
    while (!token->has_doc && shares_doc_with_next(token - 1))
        token--;
    return token->has_doc ? read_doc(parser, token) : NULL;
}
