/* What a native sees of the runtime.
 *
 * A native is a C function whose name starts with `toil_`, bound by `external "toil_name"`. It
 * takes and returns an Integer as int64_t, a Real as double, a Boolean as bool, and anything else,
 * Strings too, as a raw ToilWord. The collector sees words on the stack, in zero-initialised static
 * variables and in memory from toil_allocate, but not in memory from malloc. Only on the stack does
 * a pointer into the middle of a block keep it alive.
 *
 * Generated code includes this file, so it includes nothing unless the runtime is being built. */
#ifndef TOIL_RUNTIME_TOIL_H
#define TOIL_RUNTIME_TOIL_H

#ifdef TOIL_GENERATED
typedef long int64_t;
typedef unsigned long uint64_t;
typedef unsigned long size_t;
typedef unsigned uint32_t;
#define bool _Bool
#define true 1
#define false 0
#else
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#endif

#define TOIL_STOPS __attribute__((noreturn, cold))
#define TOIL_ALWAYS_INLINE static inline __attribute__((always_inline))

typedef uint64_t ToilWord;

/* The zero word is also an empty string, and an empty array. */
typedef struct {
    int64_t length;
    char bytes[]; /* followed by a NUL */
} ToilString;

typedef struct {
    int64_t length;
    ToilWord items[];
} ToilArray;

typedef union {
    ToilWord word;
    double real;
} ToilValue;

/* No allocation returns if memory has run out. This memory is zeroed, and scanned for pointers...
 */
void *toil_allocate(size_t size);
/* ...and this is neither. */
void *toil_allocate_atomic(size_t size);

ToilWord toil_string_from(const char *bytes, size_t length);
/* From NUL-terminated text, or NULL for "". */
ToilWord toil_string_from_c(const char *text);
/* A string whose bytes the caller fills in before any Toil code sees it. */
ToilString *toil_string_allocate(size_t length);

/* An array of defaults. One that is atomic must hold only Integers, Reals or Booleans. */
ToilArray *toil_array_allocate(size_t length, bool is_atomic);
bool toil_array_is_atomic(ToilWord array);

/* These write at most TOIL_NUMBER_SIZE bytes, as `print` would, and return how many. */
enum { TOIL_NUMBER_SIZE = 32 };
size_t toil_format_integer(int64_t integer, char *text);
size_t toil_format_real(double real, char *text);

/* As `main` received them: the first is the program's name. */
extern int toil_argument_count;
extern char **toil_arguments;

/* Standard output goes through C's `stdout`, so that it stays in order with that of C libraries.
 * A failure to write is a run-time error. */
void toil_output_write(const char *bytes, size_t length);
void toil_output_flush(void);

/* Flushes the output first. */
void toil_exit(int64_t status) __attribute__((noreturn));
/* A run-time error, at the `external` declaration of the running native. */
void toil_raise(const char *format, ...) TOIL_STOPS __attribute__((format(printf, 1, 2)));

#ifndef __TINYC__
// NOLINTBEGIN(performance-no-int-to-ptr): every value is a word.

TOIL_ALWAYS_INLINE int64_t toil_string_length(ToilWord string)
{
    return string ? ((const ToilString *)string)->length : 0;
}

TOIL_ALWAYS_INLINE const char *toil_string_bytes(ToilWord string)
{
    return string ? ((const ToilString *)string)->bytes : "";
}

TOIL_ALWAYS_INLINE int64_t toil_array_length(ToilWord array)
{
    return array ? ((const ToilArray *)array)->length : 0;
}

/* The array is not empty. */
TOIL_ALWAYS_INLINE ToilWord *toil_array_items(ToilWord array)
{
    return ((ToilArray *)array)->items;
}

TOIL_ALWAYS_INLINE double toil_real_of(ToilWord word)
{
    return (ToilValue){.word = word}.real;
}

TOIL_ALWAYS_INLINE ToilWord toil_word_of(double real)
{
    return (ToilValue){.real = real}.word;
}

// NOLINTEND(performance-no-int-to-ptr)
#endif
#endif
