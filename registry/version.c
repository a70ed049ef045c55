/* Reading and ordering versions. */
#include "registry/version.h"

#include <inttypes.h>
#include <string.h>

#define DIGITS "0123456789"
#define LABEL_CHARACTERS DIGITS "-ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"

enum { DIGIT_LIMIT = 18 }; /* so that a part can be raised without overflow */

static const char *scan_number(const char **cursor, uint64_t *number)
{
    size_t length = strspn(*cursor, DIGITS);
    if (length == 0)
        return **cursor == 'v' ? "it must not start with `v`" : "a number is missing";
    if (length > 1 && **cursor == '0')
        return "a number must not start with 0";
    if (length > DIGIT_LIMIT)
        return "a number is too large";
    for (*number = 0; length > 0; length--)
        *number = *number * 10 + (uint64_t)(*(*cursor)++ - '0');
    return NULL;
}

/* labels = ("-" | "+") label {"." label} */
static const char *scan_labels(const char **cursor)
{
    bool is_prerelease = **cursor == '-';
    do {
        const char *label = ++*cursor;
        size_t length = strspn(label, LABEL_CHARACTERS);
        if (length == 0)
            return "letters or digits must follow each `-`, `+` and `.`";
        if (is_prerelease && length > 1 && *label == '0' && strspn(label, DIGITS) == length)
            return "a number must not start with 0";
        *cursor += length;
    } while (**cursor == '.');
    return NULL;
}

const char *version_scan(Arena *arena, const char **cursor, Version *version, unsigned *count)
{
    const char *start = *cursor;
    *version = (Version){0};
    *count = 1;
    const char *problem = scan_number(cursor, &version->parts[MAJOR]);
    while (!problem && *count < VERSION_PARTS && **cursor == '.' && strspn(*cursor + 1, DIGITS)) {
        ++*cursor;
        problem = scan_number(cursor, &version->parts[(*count)++]);
    }
    if (!problem && *count == VERSION_PARTS && **cursor == '-') {
        const char *labels = *cursor + 1;
        problem = scan_labels(cursor);
        version->prerelease = arena_substring(arena, labels, (size_t)(*cursor - labels));
    }
    if (!problem && *count == VERSION_PARTS && **cursor == '+')
        problem = scan_labels(cursor);
    if (!problem && *cursor - start > VERSION_LENGTH_LIMIT)
        problem = "it is too long";
    version->text = arena_substring(arena, start, (size_t)(*cursor - start));
    return problem;
}

const char *version_parse(Arena *arena, const char *text, Version *version)
{
    unsigned count;
    const char *problem = version_scan(arena, &text, version, &count);
    if (problem)
        return problem;
    if (count < VERSION_PARTS)
        return "it needs three numbers, as in 1.0.0";
    return *text ? arena_printf(arena, "`%s` cannot follow `%s`", text, version->text) : NULL;
}

bool version_of_tag(Arena *arena, const char *tag, Version *version)
{
    return tag[0] == 'v' && !version_parse(arena, tag + 1, version);
}

static int order_of(uint64_t left, uint64_t right)
{
    return (left > right) - (left < right);
}

/* Numbers come before words, and a longer number, having no leading zero, is the greater. */
static int compare_label(const char *left, size_t left_length, const char *right,
                         size_t right_length)
{
    bool left_is_number = strspn(left, DIGITS) == left_length;
    bool right_is_number = strspn(right, DIGITS) == right_length;
    if (left_is_number != right_is_number)
        return left_is_number ? -1 : 1;
    int by_length = order_of(left_length, right_length);
    if (left_is_number && by_length != 0)
        return by_length;
    int by_text = memcmp(left, right, by_length < 0 ? left_length : right_length);
    return by_text != 0 ? by_text : by_length;
}

static int compare_prereleases(const char *left, const char *right)
{
    if (!left || !right)
        return order_of(!left, !right);
    while (*left && *right) {
        size_t left_length = strcspn(left, "."), right_length = strcspn(right, ".");
        int order = compare_label(left, left_length, right, right_length);
        if (order != 0)
            return order;
        left += left_length + (left[left_length] == '.');
        right += right_length + (right[right_length] == '.');
    }
    return order_of(*left != '\0', *right != '\0');
}

int version_compare_parts(const Version *left, const Version *right, unsigned count)
{
    for (unsigned part = 0; part < count && part < VERSION_PARTS; part++)
        if (left->parts[part] != right->parts[part])
            return order_of(left->parts[part], right->parts[part]);
    return 0;
}

int version_compare(const Version *left, const Version *right)
{
    int order = version_compare_parts(left, right, VERSION_PARTS);
    return order != 0 ? order : compare_prereleases(left->prerelease, right->prerelease);
}

unsigned version_breaking_part(const Version *version)
{
    if (version->parts[MAJOR] != 0)
        return MAJOR;
    return version->parts[MINOR] != 0 ? MINOR : PATCH;
}

bool version_same_series(const Version *left, const Version *right)
{
    return version_compare_parts(left, right, version_breaking_part(left) + 1) == 0;
}

Version version_raise(Arena *arena, const Version *version, unsigned part)
{
    Version raised = {0};
    for (unsigned index = 0; index <= part && index < VERSION_PARTS; index++)
        raised.parts[index] = version->parts[index] + (index == part);
    raised.text = arena_printf(arena, "%" PRIu64 ".%" PRIu64 ".%" PRIu64, raised.parts[MAJOR],
                               raised.parts[MINOR], raised.parts[PATCH]);
    return raised;
}
