/* Allocation, and the collector's settings. */
#include "runtime/internal.h"

#define GC_THREADS
#define GC_NO_THREAD_REDIRECTS
#include <gc/gc.h>
#include <gc/gc_inline.h>
#include <gc/gc_mark.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum {
    /* libgc collects after allocating twice the live data over this, so a large heap doubles... */
    FREE_SPACE_DIVISOR = 2,
    /* ...but a small one grows by this multiple, within these bounds, and so stays in the cache. */
    SMALL_HEAP_GROWTH = 3,
    LEAST_GROWTH = 1 << 20,
    MOST_SMALL_GROWTH = 4 << 20,
    LARGE_PAGE = 2 << 20,
    LARGE_HEAP = 8 << 20,
    PARALLEL_HEAP = 16 << 20, /* from which marking is worth sharing among processors */
};

/* The linker's names for the bounds of the executable's zero-initialised variables. */
extern char zeroed_start[] __asm__("_edata");
extern char zeroed_end[] __asm__("_end");

void *toil_free_lists[2][TOIL_LIST_COUNT];
void (*toil_observer)(ToilWord word, unsigned sort);
static bool collects_always, has_collected;

/* The collector does not follow the links of atomic blocks, and need not mark the others. */
static void before_collection(void)
{
    memset(toil_free_lists, 0, sizeof toil_free_lists);
    has_collected = true;
}

/* A large heap is walked at random, so it gains much from large pages. The range may have holes,
 * and the kernel may refuse: it is only advice. */
static void after_growth(GC_word heap_size)
{
    uintptr_t start = (uintptr_t)GC_least_plausible_heap_addr & ~(uintptr_t)(LARGE_PAGE - 1);
    if (heap_size >= LARGE_HEAP)
        madvise((void *)start, (uintptr_t)GC_greatest_plausible_heap_addr - start, MADV_HUGEPAGE);
}

void toil_memory_start(size_t heap_limit)
{
    const char *stress = getenv("TOIL_GC_STRESS");
    collects_always = stress && *stress && strcmp(stress, "0") != 0;

#if GC_VERSION_MAJOR == 8 && GC_VERSION_MINOR < 2
    GC_stackbottom = toil_stack_base;
#else
    GC_set_stackbottom(NULL, &(struct GC_stack_base){.mem_base = toil_stack_base});
#endif
    GC_set_all_interior_pointers(0);
    GC_set_no_dls(1);
    GC_set_dont_precollect(1);
    GC_set_warn_proc(GC_ignore_warn_proc);
    GC_set_free_space_divisor(FREE_SPACE_DIVISOR);
    GC_set_min_bytes_allocd(LEAST_GROWTH);
    GC_init();
    GC_add_roots(zeroed_start, zeroed_end);
    GC_set_start_callback(before_collection);
    GC_set_on_heap_resize(after_growth);

    GC_set_max_heap_size(heap_limit);
    GC_set_max_retries(1);
}

/* libgc holds its lock while it calls back, so this waits for the first allocation afterwards. */
static void pace_collector(void)
{
    if (!has_collected)
        return;
    has_collected = false;
    size_t live = GC_get_memory_use();
    size_t growth =
        live < MOST_SMALL_GROWTH / SMALL_HEAP_GROWTH ? SMALL_HEAP_GROWTH * live : MOST_SMALL_GROWTH;
    GC_set_min_bytes_allocd(growth > LEAST_GROWTH ? growth : LEAST_GROWTH);
    if (live > PARALLEL_HEAP)
        GC_start_mark_threads();
}

static void *allocate_singly(size_t size, bool is_atomic)
{
    if (collects_always)
        GC_gcollect();
    else
        pace_collector();
    void *block = is_atomic ? GC_malloc_atomic(size) : GC_malloc(size);
    if (!block)
        toil_stop_memory();
    return block;
}

void *toil_refill(bool is_atomic, size_t list)
{
    void *blocks = NULL;
    if (!collects_always) {
        pace_collector();
        GC_generic_malloc_many(16 * list, is_atomic ? GC_I_PTRFREE : GC_I_NORMAL, &blocks);
    }
    if (!blocks) {
        blocks = allocate_singly(16 * list, is_atomic);
        *(ToilWord *)blocks = 0;
    }
    return blocks;
}

void *toil_allocate(size_t size)
{
    if (size - 1 >= sizeof(ToilWord) * TOIL_SMALL_WORDS)
        return allocate_singly(size, false);
    ToilWord *block = toil_take((size + 7) / 8, false);
    block[0] = 0;
    return block;
}

void *toil_allocate_atomic(size_t size)
{
    if (size - 1 >= sizeof(ToilWord) * TOIL_SMALL_WORDS)
        return allocate_singly(size, true);
    return toil_take((size + 7) / 8, true);
}

void *toil_allocate_plain(size_t count, size_t size)
{
    void *memory = calloc(count ? count : 1, size);
    if (!memory)
        toil_stop_memory();
    return memory;
}

ToilWord toil_new_cell(ToilWord value)
{
    ToilWord *cell = toil_take(1, false);
    *cell = value;
    return toil_made(cell, TOIL_CELL);
}

ToilWord *toil_new_closure(ToilCode code, size_t capture_count)
{
    ToilWord *closure = toil_take(1 + capture_count, false);
    closure[0] = (ToilWord)code;
    return (ToilWord *)toil_made(closure, TOIL_CLOSURE);
}

ToilArray *toil_array_allocate(size_t length, bool is_atomic)
{
    if (length > SIZE_MAX / 32)
        toil_stop_memory();
    ToilArray *array = toil_take(1 + length, is_atomic);
    array->length = (int64_t)length;
    if (is_atomic)
        memset(array->items, 0, length * sizeof(ToilWord));
    return (ToilArray *)toil_made(array, TOIL_ARRAY);
}

bool toil_array_is_atomic(ToilWord array)
{
    return array && GC_get_kind_and_size((const void *)array, NULL) == GC_I_PTRFREE;
}

ToilWord toil_new_array(const char *file, int line, ToilWord length, bool is_atomic)
{
    if ((int64_t)length < 0)
        toil_stop_because(file, line, "negative array length %ld", (int64_t)length);
    return (ToilWord)toil_array_allocate(length, is_atomic);
}
