/* What generated code sees of the runtime. docs/code-generation.md draws these layouts.
 *
 *   object   its table, then its fields
 *   closure  its code, then its captures
 *   class    its shape, then its parents' captures from left to right, then its own
 *   cell     the value
 *
 * Code takes words and returns a word, and after its parameters takes an environment: a closure
 * itself, or a method's layer. That is why a closure can replace a method. */
#ifndef TOIL_RUNTIME_PROGRAM_H
#define TOIL_RUNTIME_PROGRAM_H

#include "runtime/toil.h"

typedef void (*ToilCode)(void);

/* A table is an array of these, and a selector is an offset into it in bytes. The environment of
 * the first is the object's shape. No table changes once an object points to it. */
typedef struct {
    ToilCode code;
    ToilWord environment;
} ToilMethod;

/* In the descriptions below, a `name` is an index in the class's `selectors`. */
typedef struct {
    ToilCode code;
    uint32_t name;
} ToilMethodInfo;

typedef struct {
    uint32_t parent, name;
} ToilParentSend;

typedef struct {
    const char *shared_name; /* NULL for a field that is the layer's own */
    uint32_t capture;        /* one more than the capture that it copies, or 0 */
    uint32_t depth;          /* for deepClone: two for each array, and one for an object */
} ToilFieldInfo;

/* A class expression. Its layer, in a given ancestry, is the offset in bytes of each of its fields,
 * and then a ToilMethod for each of its sends to a parent. */
typedef struct {
    uint32_t parent_count, capture_count, field_count, method_count, parent_send_count;
    const ToilFieldInfo *fields;
    const ToilMethodInfo *methods; /* not the inherited ones */
    const ToilParentSend *parent_sends;
    const ToilWord *selectors;
    ToilWord (*initialise)(ToilWord self, const ToilWord *captures, ToilWord layer);
    struct ToilShape *recent; /* the shape that it had last */
    ToilWord only_layer;      /* set by toil_new_bare */
} ToilClass;

/* What objects of one class expression, with parents of the same shapes, have in common. */
typedef struct ToilShape {
    ToilWord (*construct)(ToilWord class_value);
    uint32_t capture_count; /* with the parents' */
    ToilClass *expression;
    struct ToilShape *const *parents;

    /* The rest is filled in when the first object is made, unless the optimiser has done so. */
    const ToilMethod *table;
    uint32_t table_size, word_count;
    bool is_atomic;
    const uint32_t *depths; /* of each word of an object */
    const struct ToilRecipe *recipe;
} ToilShape;

/* `operands` are the parents and then the captures. */
ToilWord toil_class(const char *file, int line, ToilClass *expression, const ToilWord *operands);
ToilWord toil_new(const char *file, int line, ToilWord class_value);
/* The two in one step, with no class value left on the heap. */
ToilWord toil_class_new(const char *file, int line, ToilClass *expression,
                        const ToilWord *operands);
/* An object of a class with no parents, whose fields are in order, all zero and not initialised. */
ToilWord toil_new_bare(ToilClass *expression);
/* The same, with that many fields, which are given. */
ToilWord toil_new_1(ToilClass *expression, ToilWord a);
ToilWord toil_new_2(ToilClass *expression, ToilWord a, ToilWord b);
ToilWord toil_new_3(ToilClass *expression, ToilWord a, ToilWord b, ToilWord c);
ToilWord toil_new_4(ToilClass *expression, ToilWord a, ToilWord b, ToilWord c, ToilWord d);
void toil_override(ToilWord object, ToilWord selector, ToilWord closure);
ToilWord toil_clone(ToilWord object);
ToilWord toil_deep_clone(ToilWord object);

/* These take a receiver, that many arguments, and a selector to send or a ToilMethod to run. They
 * are linked under the names of gcc's thunks for indirect jumps, which gdb's `step` goes through.
 */
#define TOIL_THUNK(name) __asm__("__x86_indirect_thunk_" name)
ToilWord toil_send_0(ToilWord self, ToilWord selector) TOIL_THUNK("rax");
ToilWord toil_send_1(ToilWord self, ToilWord a, ToilWord selector) TOIL_THUNK("rbx");
ToilWord toil_send_2(ToilWord self, ToilWord a, ToilWord b, ToilWord selector) TOIL_THUNK("rcx");
ToilWord toil_send_3(ToilWord self, ToilWord a, ToilWord b, ToilWord c, ToilWord selector)
    TOIL_THUNK("rdx");
ToilWord toil_run_0(ToilWord self, ToilWord entry) TOIL_THUNK("rsi");
ToilWord toil_run_1(ToilWord self, ToilWord a, ToilWord entry) TOIL_THUNK("rdi");
ToilWord toil_run_2(ToilWord self, ToilWord a, ToilWord b, ToilWord entry) TOIL_THUNK("r8");
ToilWord toil_run_3(ToilWord self, ToilWord a, ToilWord b, ToilWord c, ToilWord entry)
    TOIL_THUNK("r9");

/* Small blocks come from free lists, one for each even number of words, linked by the first word.
 * The other words of a block that is not atomic are zero. */
enum { TOIL_LIST_COUNT = 17, TOIL_SMALL_WORDS = 2 * (TOIL_LIST_COUNT - 1) };
extern void *toil_free_lists[2][TOIL_LIST_COUNT];
void *toil_refill(bool is_atomic, size_t list) __attribute__((returns_nonnull));

ToilWord toil_new_cell(ToilWord value);
ToilWord *toil_new_closure(ToilCode code, size_t capture_count);
ToilWord toil_new_array(const char *file, int line, ToilWord length, bool is_atomic);

ToilWord toil_concatenate(size_t count, const ToilWord *strings);
ToilWord toil_concatenate_two(ToilWord left, ToilWord right);
ToilWord toil_strings_equal(ToilWord left, ToilWord right) __attribute__((pure));
ToilWord toil_strings_compare(ToilWord left, ToilWord right) __attribute__((pure));
ToilWord toil_integer_to_string(ToilWord integer);
ToilWord toil_boolean_to_string(ToilWord boolean);
ToilWord toil_real_to_string(ToilWord real);
const char *toil_string_to_c(ToilWord string);

void toil_print_integer(ToilWord integer);
void toil_print_boolean(ToilWord boolean);
void toil_print_real(ToilWord real);
void toil_print_string(ToilWord string);

void toil_stop(const char *file, int line, ToilWord cause) TOIL_STOPS;
void toil_stop_nil(const char *file, int line, const char *method) TOIL_STOPS;
/* `sequence` is an array or a string. */
void toil_stop_index(const char *file, int line, ToilWord sequence, ToilWord index) TOIL_STOPS;
void toil_stop_division(const char *file, int line) TOIL_STOPS;
void toil_stop_truncate(const char *file, int line, double real) TOIL_STOPS;
void toil_stop_unset_routine(const char *file, int line) TOIL_STOPS;
void toil_stop_unset_class(const char *file, int line) TOIL_STOPS;

/* `File.toil:LINE` of the native that was called last, for toil_raise. */
extern const char *toil_native_place;

/* Runs a program on a stack of its own, and exits. `trace` writes the call stack after a run-time
 * error, given the innermost frame pointer and instruction, and may be NULL. */
typedef void ToilTracer(const void *frame, const void *instruction);
ToilTracer toil_trace;
void toil_main(int count, char **arguments, void (*program)(void), ToilTracer *trace)
    __attribute__((noreturn));

/* A checking build notes what each word was made as, and tests every use against that. */
typedef enum {
    TOIL_NOTHING,
    TOIL_OBJECT,
    TOIL_ARRAY,
    TOIL_STRING,
    TOIL_CLOSURE,
    TOIL_CLASS,
    TOIL_CELL,
    TOIL_CODE /* plus the number of parameters */
} ToilSort;

void toil_check_start(void);
void toil_check_note(ToilWord word, unsigned sort);
/* The copy that stands for a static string, or a static closure with no captures. */
ToilWord toil_check_static(ToilWord value, ToilSort sort);
void toil_check_number(const char *file, int line, ToilWord word);
void toil_check_boolean(const char *file, int line, ToilWord word);
/* The zero word passes, except as a cell. */
void toil_check_sort(const char *file, int line, ToilWord word, ToilSort sort);
void toil_check_call(const char *file, int line, ToilWord closure, unsigned argument_count);
void toil_check_message(const char *file, int line, ToilWord object, ToilWord selector,
                        const char *name);
void toil_check_method(const char *file, int line, ToilWord method, unsigned argument_count);
void toil_check_layer(const char *file, int line, ToilWord object, ToilWord layer,
                      const ToilClass *expression);

#ifndef __TINYC__

/* The divisor is not zero. Dividing the least Integer by -1 would trap, so that case is set aside.
 */
TOIL_ALWAYS_INLINE ToilWord toil_divide(ToilWord left, ToilWord right)
{
    return right == -1UL ? -left : (ToilWord)((int64_t)left / (int64_t)right);
}

TOIL_ALWAYS_INLINE ToilWord toil_remainder(ToilWord left, ToilWord right)
{
    return right == -1UL ? 0 : (ToilWord)((int64_t)left % (int64_t)right);
}

/* The caller sets every word. */
TOIL_ALWAYS_INLINE void *toil_take(size_t word_count, bool is_atomic)
{
    if (word_count > TOIL_SMALL_WORDS)
        return is_atomic ? toil_allocate_atomic(8 * word_count) : toil_allocate(8 * word_count);
    size_t list = (word_count + 1) / 2;
    void *block = toil_free_lists[is_atomic][list];
    if (__builtin_expect(!block, 0))
        block = toil_refill(is_atomic, list);
    toil_free_lists[is_atomic][list] = (void *)*(ToilWord *)block;
    return block;
}

#endif
#endif
