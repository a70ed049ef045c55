/* The checking build, which catches what the type system promises can never happen. */
#include "runtime/internal.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { UNSOUND_STATUS = 71 };

/* A block that is collected keeps its entry until its address is used again. */
static ToilMap sorts;
static ToilMap copies; /* of static values */

static TOIL_STOPS __attribute__((format(printf, 3, 4))) void unsound(const char *file, int line,
                                                                     const char *format, ...)
{
    (void)fflush(stdout);
    (void)fprintf(stderr, "%s:%d: soundness error: ", file, line);
    va_list arguments;
    va_start(arguments, format);
    (void)vfprintf(stderr, format, arguments);
    va_end(arguments);
    (void)fputc('\n', stderr);
    toil_trace(__builtin_frame_address(0), NULL);
    _exit(UNSOUND_STATUS);
}

void toil_check_start(void)
{
    toil_observer = toil_check_note;
}

void toil_check_note(ToilWord word, unsigned sort)
{
    toil_map_entry(&sorts, word)->value = sort;
}

/* The executable lies at about four million, among everyday Integers. The memory of a thread other
 * than the first is mapped, as the collector's is, at a random place above 2^40. */
ToilWord toil_check_static(ToilWord value, ToilSort sort)
{
    ToilEntry *copy = toil_map_entry(&copies, value);
    if (!copy->value) {
        size_t size = sort == TOIL_STRING
                          ? sizeof(ToilString) + (size_t)toil_string_length(value) + 1
                          : sizeof(ToilCode);
        copy->value = toil_made(memcpy(toil_allocate_plain(1, size), (void *)value, size), sort);
    }
    return copy->value;
}

static ToilWord sort_of(ToilWord word)
{
    return toil_map_value(&sorts, word);
}

static const char *describe(ToilWord sort)
{
    static const char *const descriptions[] = {"a number",  "an object", "an array", "a string",
                                               "a routine", "a class",   "a cell"};
    return descriptions[sort < TOIL_CODE ? sort : TOIL_NOTHING];
}

void toil_check_sort(const char *file, int line, ToilWord word, ToilSort sort)
{
    if ((word || sort == TOIL_CELL) && sort_of(word) != sort)
        unsound(file, line, "misused value: %s was used as %s", describe(sort_of(word)),
                describe(sort));
}

/* Code has a low address, as data may where memory is short, and those prove nothing. */
static bool is_reference(ToilWord word)
{
    return word >> 40 && sort_of(word) != TOIL_NOTHING;
}

void toil_check_number(const char *file, int line, ToilWord word)
{
    if (is_reference(word))
        unsound(file, line, "misused value: %s was used as a number", describe(sort_of(word)));
}

void toil_check_boolean(const char *file, int line, ToilWord word)
{
    if (word > 1)
        unsound(file, line, "misused value: %s was used as a Boolean",
                describe(is_reference(word) ? sort_of(word) : TOIL_NOTHING));
}

static void check_code(const char *file, int line, ToilWord code, unsigned argument_count)
{
    if (!code)
        unsound(file, line, "unknown message to a parent");
    if (sort_of(code) != TOIL_CODE + argument_count)
        unsound(file, line, "misused value: a routine of %lu parameters was given %u arguments",
                sort_of(code) - TOIL_CODE, argument_count);
}

void toil_check_call(const char *file, int line, ToilWord closure, unsigned argument_count)
{
    toil_check_sort(file, line, closure, TOIL_CLOSURE);
    if (closure)
        check_code(file, line, *(const ToilWord *)closure, argument_count);
}

void toil_check_method(const char *file, int line, ToilWord method, unsigned argument_count)
{
    check_code(file, line, (ToilWord)((const ToilMethod *)method)->code, argument_count);
}

/* In a checking build no two names share a selector. */
void toil_check_message(const char *file, int line, ToilWord object, ToilWord selector,
                        const char *name)
{
    toil_check_sort(file, line, object, TOIL_OBJECT);
    if (!object)
        return;
    const ToilShape *shape = toil_shape_of(object);
    size_t index = selector / sizeof(ToilMethod);
    if (index >= shape->table_size || !shape->table[index].code)
        unsound(file, line, "unknown message `%s`", name);
}

void toil_check_layer(const char *file, int line, ToilWord object, ToilWord layer,
                      const ToilClass *expression)
{
    toil_check_sort(file, line, object, TOIL_OBJECT);
    const ToilRecipe *recipe = object ? toil_shape_of(object)->recipe : NULL;
    for (uint32_t i = 0; recipe && i < recipe->step_count; i++)
        if ((ToilWord)recipe->steps[i].layer == layer && recipe->steps[i].expression == expression)
            return;
    unsound(file, line, "misused value: an object was used as one of another class");
}
