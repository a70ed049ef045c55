/* Parsing JSON with jansson, and finding each value in the text, which jansson does not do. */
#include "registry/json.h"

#include "lib/base/suggest.h"
#include "lib/base/version.h"
#include "registry/json_plain.h"
#include "registry/tree.h"
#include "registry/url.h"

#include <stdlib.h>
#include <string.h>

#define SPACES " \t\r\n"

Diagnostic *json_error(JsonReader *reader, Span span, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    Diagnostic *error = report_verror(reader->diagnostics, span, format, arguments);
    va_end(arguments);
    reader->failed = true;
    return error;
}

/* The offset after the string that starts at `offset`, or of the end of its line. */
static uint32_t string_end(const char *text, uint32_t offset)
{
    for (offset++; text[offset] && text[offset] != '"' && text[offset] != '\n'; offset++)
        if (text[offset] == '\\' && text[offset + 1])
            offset++;
    return offset + (text[offset] == '"');
}

/* Turns the spaces that come with pasted text into plain ones, outside strings. No offset moves. */
static char *with_plain_spaces(Arena *arena, const Source *source)
{
    static const char *const spaces[] = {"\xC2\xA0",     "\xE2\x80\x87", "\xE2\x80\x89",
                                         "\xE2\x80\x8B", "\xE2\x80\xAF", "\xEF\xBB\xBF"};
    char *text = arena_copy(arena, source->text, (size_t)source->length + 1);
    for (uint32_t offset = 0; offset < source->length;) {
        for (size_t index = 0; (text[offset] & 0x80) && index < COUNT_OF(spaces); index++)
            if (starts_with(text + offset, spaces[index]))
                memset(text + offset, ' ', strlen(spaces[index]));
        offset = text[offset] == '"' ? string_end(text, offset) : offset + 1;
    }
    return text;
}

typedef struct {
    Arena *arena;
    const Source *source;
    const char *text;
    uint32_t offset;
} Locator;

/* The next string, bracket, number or word of a text that is known to be valid. */
static Span next_token(Locator *locator)
{
    const char *text = locator->text;
    uint32_t start = locator->offset + (uint32_t)strspn(text + locator->offset, SPACES ",:");
    if (text[start] == '"')
        locator->offset = string_end(text, start);
    else if (strchr("{}[]", text[start]))
        locator->offset = start + 1;
    else
        locator->offset = start + (uint32_t)strcspn(text + start, SPACES ",]}");
    return (Span){locator->source, start, locator->offset};
}

/* Walks the value and its text in step, which works since jansson keeps members in order. */
static Json locate(Locator *locator, json_t *value)
{
    Arena *arena = locator->arena;
    Json located = {.type = json_typeof(value),
                    .span = next_token(locator),
                    .integer = json_integer_value(value)};
    if (json_is_string(value))
        located.string = arena_string(arena, json_string_value(value));
    for (size_t index = 0; index < json_array_size(value); index++)
        PUSH(arena, &located.children, locate(locator, json_array_get(value, index)));
    for (void *at = json_object_iter(value); at; at = json_object_iter_next(value, at)) {
        Span key_span = next_token(locator);
        Json member = locate(locator, json_object_iter_value(at));
        member.key = arena_string(arena, json_object_iter_key(at));
        member.key_span = key_span;
        PUSH(arena, &located.children, member);
    }
    if (json_is_array(value) || json_is_object(value))
        located.span.end = next_token(locator).end;
    return located;
}

/* The token at which jansson stopped, having read up to `position`. */
static Span token_before(const Source *source, const char *text, uint32_t position)
{
    Span token = {source, 0, 0};
    while (token.end < position) {
        uint32_t start = token.end + (uint32_t)strspn(text + token.end, SPACES);
        if (start >= position)
            break;
        uint32_t length = (uint32_t)strcspn(text + start, SPACES "{}[],:\"");
        token.start = start;
        token.end = text[start] == '"' ? string_end(text, start) : start + (length ? length : 1);
    }
    return token;
}

/* The usual slips, which jansson describes only by what it expected. */
static const char *likely_slip(const char *text, Span token)
{
    const char *found = text + token.start;
    uint32_t before = token.start;
    while (before > 0 && strchr(SPACES, text[before - 1]))
        before--;
    const char *previous = before > 0 ? &text[before - 1] : " ";
    if (starts_with(found, "\xE2\x80\x9C") || starts_with(found, "\xE2\x80\x9D") ||
        starts_with(found, "\xE2\x80\x9E"))
        return "this is a curly quote, but JSON needs a straight one: \"";
    if (starts_with(found, "```"))
        return "this is a Markdown fence, which was pasted along with the JSON";
    if (*found == '\'')
        return "JSON strings need double quotes";
    if (*found == '/' || *found == '#' || starts_with(found, "--"))
        return "JSON has no comments";
    if ((*found == '}' || *found == ']') && *previous == ',')
        return "JSON allows no comma after the last item";
    if (*found == '"' && strchr("\"]}", *previous))
        return "a comma or colon is missing before this";
    return NULL;
}

static void report_syntax(JsonReader *reader, const Source *source, const char *text,
                          const json_error_t *error)
{
    uint32_t position = error->position < 0 ? 0 : (uint32_t)error->position;
    position = position < source->length ? position : source->length;
    Span token = token_before(source, text, position);
    enum json_error_code code = json_error_code(error);
    if (code == json_error_invalid_utf8) {
        add_help(json_error(reader, (Span){source, position, position}, "this text is not UTF-8"),
                 "the file seems to be in a legacy encoding; save it as UTF-8");
    } else if (code == json_error_premature_end_of_input) {
        json_error(reader, (Span){source, token.end, token.end},
                   token.end ? "the file ends before its JSON is complete" : "the file is empty");
    } else if (code == json_error_duplicate_key) {
        json_error(reader, token, "the key %.*s is given twice", (int)(token.end - token.start),
                   source->text + token.start);
    } else if (code == json_error_null_character || code == json_error_null_byte_in_key) {
        json_error(reader, token, "a string must not hold the NUL character");
    } else if (starts_with(text + token.start, "<<<<<<<")) {
        json_error(reader, token, "the file holds an unresolved merge conflict");
    } else if (likely_slip(text, token)) {
        json_error(reader, token, "%s", likely_slip(text, token));
    } else {
        /* What follows "near" is the user's text, which might be a password. */
        const char *near = strstr(error->text, " near ");
        json_error(reader, token, "invalid JSON: %.*s",
                   (int)(near ? (size_t)(near - error->text) : strlen(error->text)), error->text);
    }
}

/* From the text that messages quote. */
static void hide_credentials(Arena *arena, Source *source)
{
    char *shown = arena_copy(arena, source->text, (size_t)source->length + 1);
    url_mask_credentials(shown, source->length);
    source->text = shown;
}

static bool read_with_jansson(JsonReader *reader, Source *source, Json *root)
{
    const char *text = with_plain_spaces(reader->arena, source);
    hide_credentials(reader->arena, source);
    uint32_t first_nul = (uint32_t)strlen(text);
    if (first_nul < source->length) {
        json_error(reader, (Span){source, first_nul, first_nul + 1}, "the file holds a NUL byte");
        return false;
    }
    json_error_t error;
    json_t *value =
        json_loadb(text, source->length, JSON_REJECT_DUPLICATES | JSON_DECODE_ANY, &error);
    if (!value) {
        report_syntax(reader, source, text, &error);
        return false;
    }
    *root = locate(&(Locator){reader->arena, source, text, 0}, value);
    json_decref(value);
    return true;
}

const Json *json_read(JsonReader *reader, const char *path, Bytes contents)
{
    Arena *arena = reader->arena;
    if (contents.length > JSON_SIZE_LIMIT) {
        report_failure(reader->diagnostics, path, "the file is larger than the limit of %d MB",
                       JSON_SIZE_LIMIT >> 20);
        reader->failed = true;
        return NULL;
    }
    Source *source = arena_copy(arena, source_new(arena, path, contents), sizeof(Source));
    Json *root = NEW(arena, Json);
    if (json_read_plain(arena, source, root))
        hide_credentials(arena, source);
    else if (!read_with_jansson(reader, source, root))
        return NULL;
    return json_expect(reader, root, JSON_OBJECT) ? root : NULL;
}

const Json *json_member(const Json *object, const char *key)
{
    EACH (member, object->children)
        if (member->key && strcmp(member->key, key) == 0)
            return member;
    return NULL;
}

static const char *type_name(json_type type)
{
    switch (type) {
    case JSON_OBJECT:
        return "an object";
    case JSON_ARRAY:
        return "a list";
    case JSON_STRING:
        return "a string";
    case JSON_INTEGER:
        return "a whole number";
    case JSON_REAL:
        return "a number";
    case JSON_TRUE:
        return "true";
    case JSON_FALSE:
        return "false";
    case JSON_NULL:
        break;
    }
    return "null";
}

bool json_expect(JsonReader *reader, const Json *value, json_type type)
{
    if (value->type == type)
        return true;
    if (value->key)
        json_error(reader, value->span, "`%s` must be %s, not %s", value->key, type_name(type),
                   type_name(value->type));
    else
        json_error(reader, value->span, "expected %s, not %s", type_name(type),
                   type_name(value->type));
    return false;
}

const Json *json_optional(JsonReader *reader, const Json *object, const char *key, json_type type)
{
    const Json *member = json_member(object, key);
    return member && json_expect(reader, member, type) ? member : NULL;
}

const Json *json_required(JsonReader *reader, const Json *object, const char *key, json_type type)
{
    Span brace = {object->span.source, object->span.start, object->span.start + 1};
    if (!json_member(object, key))
        json_error(reader, brace, "the key `%s` is missing", key);
    return json_optional(reader, object, key, type);
}

const char *json_optional_string(JsonReader *reader, const Json *object, const char *key)
{
    const Json *member = json_member(object, key);
    bool is_given = member && member->type != JSON_NULL;
    return is_given && json_expect(reader, member, JSON_STRING) ? member->string : NULL;
}

const char *json_required_hex(JsonReader *reader, const Json *object, const char *key,
                              size_t digits)
{
    const Json *member = json_required(reader, object, key, JSON_STRING);
    if (!member)
        return NULL;
    if (strspn(member->string, HEX_DIGITS) == digits && !member->string[digits])
        return member->string;
    json_error(reader, member->span, "`%s` must be a hash of %zu hexadecimal digits", key, digits);
    return NULL;
}

static void report_unknown_key(JsonReader *reader, const Json *member, const char *const *known)
{
    Suggestion suggestion = {.word = member->key};
    Buffer list = {0};
    for (const char *const *key = known; *key; key++) {
        suggestion_offer(&suggestion, *key);
        buffer_printf(&list, "%s`%s`", key == known ? "" : ", ", *key);
    }
    Diagnostic *error = json_error(reader, member->key_span, "unknown key `%s`", member->key);
    if (suggestion.best)
        add_help(error, "did you mean `%s`?", suggestion.best);
    else
        add_help(error, "the keys here are %s", buffer_text(&list));
    buffer_free(&list);
}

bool json_check_keys(JsonReader *reader, const Json *object, const char *const *known)
{
    bool all_known = true;
    EACH (member, object->children) {
        const char *const *key = known;
        while (*key && strcmp(*key, member->key) != 0)
            key++;
        if (!*key) {
            report_unknown_key(reader, member, known);
            all_known = false;
        }
    }
    return all_known;
}

bool json_check_count(JsonReader *reader, const Json *member, uint32_t limit)
{
    if (member->children.count > limit)
        json_error(reader, member->key_span, "there are too many %s: the limit is %u", member->key,
                   limit);
    return member->children.count <= limit;
}

bool json_check_format(JsonReader *reader, const Json *object, int newest, const char *what)
{
    const Json *format = json_required(reader, object, "format", JSON_INTEGER);
    if (!format)
        return false;
    if (format->integer > newest)
        add_help(json_error(reader, format->span, "this %s was written by a newer version of Toil",
                            what),
                 "Toil " TOIL_VERSION " reads formats up to %d; install a later release", newest);
    else if (format->integer < 1)
        json_error(reader, format->span, "there is no such format of %s", what);
    return format->integer >= 1 && format->integer <= newest;
}

void json_put_string(json_t *object, const char *key, const char *text)
{
    if (text)
        json_object_set_new(object, key, json_string(text));
}

static const char *finish(Arena *arena, json_t *value, size_t flags, const char *ending)
{
    char *text = json_dumps(value, flags | JSON_ENCODE_ANY);
    json_decref(value);
    if (!text)
        out_of_memory();
    const char *copy = arena_printf(arena, "%s%s", text, ending);
    free(text);
    return copy;
}

Bytes json_finish_file(Arena *arena, json_t *value)
{
    return bytes_of(finish(arena, value, JSON_INDENT(2), "\n"));
}

const char *json_finish_line(Arena *arena, json_t *value)
{
    return finish(arena, value, 0, "");
}
