/* `clone` and `deepClone`. */
#include "runtime/internal.h"

#include <gc/gc.h>
#include <stdlib.h>
#include <string.h>

enum { OBJECT_DEPTH = 1, ARRAY_DEPTH = 2 };

typedef struct {
    const ToilWord *original;
    ToilWord *copy;
    uint32_t depth;
} Work;

typedef struct {
    ToilMap copies; /* from an original to its copy, and the depth to which that goes */
    Work *work;
    size_t work_count, work_capacity;
} Copier;

ToilWord toil_clone(ToilWord object)
{
    const ToilShape *shape = toil_shape_of(object);
    ToilWord *copy = toil_take(shape->word_count, shape->is_atomic);
    memcpy(copy, (const void *)object, shape->word_count * sizeof(ToilWord));
    return toil_made(copy, TOIL_OBJECT);
}

static ToilWord clone_array(ToilWord array)
{
    size_t length = (size_t)toil_array_length(array);
    ToilArray *copy = toil_array_allocate(length, toil_array_is_atomic(array));
    memcpy(copy->items, toil_array_items(array), length * sizeof(ToilWord));
    return (ToilWord)copy;
}

static void add_work(Copier *copier, Work work)
{
    if (copier->work_count == copier->work_capacity) {
        copier->work_capacity = 2 * copier->work_capacity + 16;
        Work *grown = reallocarray(copier->work, copier->work_capacity, sizeof(Work));
        if (!grown)
            toil_stop_memory();
        copier->work = grown;
    }
    copier->work[copier->work_count++] = work;
}

/* An array that is met again at a greater depth keeps its copy, and is gone through again. */
static ToilWord copy_of(Copier *copier, ToilWord original, uint32_t depth)
{
    if (!original)
        return 0;
    ToilEntry *entry = toil_map_entry(&copier->copies, original);
    if (!entry->value)
        entry->value = depth == OBJECT_DEPTH ? toil_clone(original) : clone_array(original);
    if (depth > entry->extra && depth != ARRAY_DEPTH) {
        entry->extra = depth;
        add_work(copier, (Work){(const ToilWord *)original, (ToilWord *)entry->value, depth});
    }
    return entry->value;
}

static void copy_parts(Copier *copier, Work work)
{
    if (work.depth == OBJECT_DEPTH) {
        const ToilShape *shape = toil_shape_of((ToilWord)work.original);
        for (uint32_t i = 1; i < shape->word_count; i++)
            if (shape->depths[i])
                work.copy[i] = copy_of(copier, work.original[i], shape->depths[i]);
    } else {
        for (size_t i = 1; i <= work.original[0]; i++)
            work.copy[i] = copy_of(copier, work.original[i], work.depth - ARRAY_DEPTH);
    }
}

/* The collector sees neither the map nor the work, but everything in them hangs from the two roots:
 * a copy is stored in its owner before anything more is allocated. */
ToilWord toil_deep_clone(ToilWord object)
{
    Copier copier = {0};
    ToilWord copy = copy_of(&copier, object, OBJECT_DEPTH);
    while (copier.work_count)
        copy_parts(&copier, copier.work[--copier.work_count]);
    GC_reachable_here(object);
    free(copier.work);
    free(copier.copies.entries);
    return copy;
}
