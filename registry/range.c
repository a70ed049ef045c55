/* Reading ranges, and testing versions against them. */
#include "registry/range.h"

#include "lib/base/buffer.h"

#include <string.h>

#define NO_BREAK_SPACE "\xC2\xA0"

enum { BOUND_LIMIT = 32 };

static void skip_spaces(const char **cursor)
{
    while (**cursor == ' ' || **cursor == '\t' || starts_with(*cursor, NO_BREAK_SPACE))
        *cursor += starts_with(*cursor, NO_BREAK_SPACE) ? strlen(NO_BREAK_SPACE) : 1;
}

static bool is_wildcard(char character)
{
    return character == '*' || character == 'x' || character == 'X';
}

static bool scan_operator(const char **cursor, BoundKind *kind)
{
    static const struct {
        const char *text;
        BoundKind kind;
    } operators[] = {
        {">=", BOUND_AT_LEAST}, {"<=", BOUND_AT_MOST}, {">", BOUND_ABOVE}, {"<", BOUND_BELOW},
        {"=", BOUND_EQUAL},     {"^", BOUND_CARET},    {"~", BOUND_TILDE},
    };
    for (size_t index = 0; index < COUNT_OF(operators); index++) {
        if (starts_with(*cursor, operators[index].text)) {
            *cursor += strlen(operators[index].text);
            *kind = operators[index].kind;
            return true;
        }
    }
    return false;
}

/* bound = wildcard | [operator] version {"." wildcard} */
static const char *scan_bound(Arena *arena, const char **cursor, VersionBound *bound)
{
    *bound = (VersionBound){.kind = BOUND_CARET};
    bool has_operator = scan_operator(cursor, &bound->kind);
    skip_spaces(cursor);
    bool has_wildcard = !has_operator && is_wildcard(**cursor);
    if (has_wildcard) {
        ++*cursor;
    } else {
        const char *problem = version_scan(arena, cursor, &bound->version, &bound->count);
        if (problem)
            return problem;
    }
    for (unsigned parts = bound->count + has_wildcard;
         parts < VERSION_PARTS && **cursor == '.' && is_wildcard((*cursor)[1]); parts++) {
        *cursor += 2;
        has_wildcard = true;
    }
    if (has_wildcard && !has_operator)
        bound->kind = BOUND_EQUAL;
    return NULL;
}

/* range = bound {"," bound} */
const char *range_parse(Arena *arena, const char *text, Range *range)
{
    *range = (Range){.text = text};
    for (const char *cursor = text; range->bounds.count < BOUND_LIMIT; cursor++) {
        VersionBound bound;
        skip_spaces(&cursor);
        const char *problem = scan_bound(arena, &cursor, &bound);
        if (problem)
            return problem;
        PUSH(arena, &range->bounds, bound);
        skip_spaces(&cursor);
        if (*cursor == '\0')
            return NULL;
        if (*cursor == '|')
            return "a range cannot have alternatives";
        if (*cursor != ',')
            return arena_printf(arena, "expected a comma or the end before `%s`", cursor);
    }
    return "it has too many bounds";
}

/* How many leading parts `^` or `~` holds fixed. */
static unsigned fixed_parts(const VersionBound *bound)
{
    unsigned last = bound->kind == BOUND_TILDE ? MINOR : version_breaking_part(&bound->version);
    return last < bound->count ? last + 1 : bound->count;
}

static bool bound_holds(const VersionBound *bound, const Version *version)
{
    int order = bound->count == VERSION_PARTS
                    ? version_compare(version, &bound->version)
                    : version_compare_parts(version, &bound->version, bound->count);
    switch (bound->kind) {
    case BOUND_CARET:
    case BOUND_TILDE:
        return order >= 0 &&
               version_compare_parts(version, &bound->version, fixed_parts(bound)) == 0;
    case BOUND_EQUAL:
        return order == 0;
    case BOUND_ABOVE:
        return order > 0;
    case BOUND_AT_LEAST:
        return order >= 0;
    case BOUND_BELOW:
        return order < 0;
    case BOUND_AT_MOST:
        return order <= 0;
    }
    return false;
}

bool range_contains(const Range *range, const Version *version)
{
    bool is_invited = !version->prerelease || range->bounds.count == 0;
    EACH (bound, range->bounds) {
        if (!bound_holds(bound, version))
            return false;
        if (bound->version.prerelease &&
            version_compare_parts(version, &bound->version, VERSION_PARTS) == 0)
            is_invited = true;
    }
    return is_invited;
}
