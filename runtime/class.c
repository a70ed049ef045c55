/* Class values, the shapes that they share, and making objects of them. */
#include "runtime/internal.h"

#include <string.h>

enum { STACK_CLASS_WORDS = 32 };

typedef struct KnownShape {
    ToilShape shape;
    struct KnownShape *next; /* with the same hash */
    ToilShape *parents[];
} KnownShape;

static ToilMap known_shapes;

static ToilShape *shape_of_class(ToilWord class_value)
{
    return (ToilShape *)*(const ToilWord *)class_value;
}

static ToilWord construct(ToilWord class_value)
{
    ToilShape *shape = shape_of_class(class_value);
    if (!shape->table)
        toil_lay_out(shape);

    ToilWord *object = toil_take(shape->word_count, false);
    object[0] = (ToilWord)shape->table;
    toil_made(object, TOIL_OBJECT);

    const ToilWord *captures = (const ToilWord *)class_value + 1;
    const ToilRecipe *recipe = shape->recipe;
    for (uint32_t i = 0; i < recipe->copy_count; i++)
        object[recipe->copies[i].word] = captures[recipe->copies[i].capture];
    for (uint32_t i = 0; i < recipe->step_count; i++) {
        const ToilStep *step = &recipe->steps[i];
        if (step->expression->initialise)
            step->expression->initialise((ToilWord)object, captures + step->first_capture,
                                         (ToilWord)step->layer);
    }
    return (ToilWord)object;
}

static bool has_parents(const ToilShape *shape, uint32_t count, const ToilWord *parents)
{
    for (uint32_t i = 0; i < count; i++)
        if (shape->parents[i] != shape_of_class(parents[i]))
            return false;
    return true;
}

static __attribute__((noinline)) ToilShape *
intern_shape(ToilClass *expression, uint32_t parent_count, const ToilWord *parents)
{
    ToilWord hash = (ToilWord)expression;
    for (uint32_t i = 0; i < parent_count; i++)
        hash = toil_hash_word(hash) + (ToilWord)shape_of_class(parents[i]);
    ToilEntry *entry = toil_map_entry(&known_shapes, hash | 1);
    for (KnownShape *known = (KnownShape *)entry->value; known; known = known->next)
        if (known->shape.expression == expression &&
            has_parents(&known->shape, parent_count, parents))
            return &known->shape;

    KnownShape *known = toil_allocate_plain(1, sizeof *known + parent_count * sizeof(ToilShape *));
    uint64_t capture_count = expression->capture_count;
    for (uint32_t i = 0; i < parent_count; i++) {
        known->parents[i] = shape_of_class(parents[i]);
        capture_count += known->parents[i]->capture_count;
    }
    if (capture_count > INT32_MAX)
        toil_stop_memory();
    known->shape = (ToilShape){.construct = construct,
                               .capture_count = (uint32_t)capture_count,
                               .expression = expression,
                               .parents = known->parents};
    known->next = (KnownShape *)entry->value;
    entry->value = (ToilWord)known;
    return &known->shape;
}

static inline ToilShape *find_shape(const char *file, int line, ToilClass *expression,
                                    const ToilWord *parents)
{
    for (uint32_t i = 0; i < expression->parent_count; i++)
        if (!parents[i])
            toil_stop_unset_class(file, line);
    if (!expression->recent || !has_parents(expression->recent, expression->parent_count, parents))
        expression->recent = intern_shape(expression, expression->parent_count, parents);
    return expression->recent;
}

static inline void fill_class(ToilWord *next, const ToilShape *shape, const ToilWord *operands)
{
    const ToilClass *expression = shape->expression;
    *next++ = (ToilWord)shape;
    for (uint32_t i = 0; i < expression->parent_count; i++)
        for (uint32_t j = 1; j <= shape->parents[i]->capture_count; j++)
            *next++ = ((const ToilWord *)operands[i])[j];
    for (uint32_t i = 0; i < expression->capture_count; i++)
        *next++ = operands[expression->parent_count + i];
}

ToilWord toil_class(const char *file, int line, ToilClass *expression, const ToilWord *operands)
{
    const ToilShape *shape = find_shape(file, line, expression, operands);
    ToilWord *class_value = toil_take(1 + (size_t)shape->capture_count, false);
    fill_class(class_value, shape, operands);
    return toil_made(class_value, TOIL_CLASS);
}

ToilWord toil_new(const char *file, int line, ToilWord class_value)
{
    if (!class_value)
        toil_stop_unset_class(file, line);
    return shape_of_class(class_value)->construct(class_value);
}

ToilWord toil_class_new(const char *file, int line, ToilClass *expression, const ToilWord *operands)
{
    const ToilShape *shape = find_shape(file, line, expression, operands);
    if (shape->capture_count >= STACK_CLASS_WORDS)
        return construct(toil_class(file, line, expression, operands));
    ToilWord class_value[STACK_CLASS_WORDS];
    fill_class(class_value, shape, operands);
    return construct((ToilWord)class_value);
}

static __attribute__((noinline)) void prepare_bare(ToilClass *expression)
{
    ToilShape *shape = expression->recent = intern_shape(expression, 0, NULL);
    if (!shape->table)
        toil_lay_out(shape);
    expression->only_layer = (ToilWord)shape->recipe->steps[0].layer;
}

ToilWord toil_new_bare(ToilClass *expression)
{
    if (!expression->only_layer)
        prepare_bare(expression);
    ToilWord *object = toil_take(1 + (size_t)expression->field_count, false);
    object[0] = (ToilWord)expression->recent->table;
    return toil_made(object, TOIL_OBJECT);
}

static __attribute__((noinline)) ToilWord new_slowly(ToilClass *expression, ToilWord a, ToilWord b,
                                                     ToilWord c, ToilWord d)
{
    ToilWord *object = (ToilWord *)toil_new_bare(expression);
    memcpy(object + 1, (ToilWord[]){a, b, c, d}, expression->field_count * sizeof(ToilWord));
    return (ToilWord)object;
}

/* The usual way calls nothing, and so needs no frame. */
TOIL_ALWAYS_INLINE ToilWord new_filled(ToilClass *expression, size_t count, ToilWord a, ToilWord b,
                                       ToilWord c, ToilWord d)
{
    void **list = &toil_free_lists[false][(count + 2) / 2];
    ToilWord *object = *list;
    if (__builtin_expect(!object || !expression->only_layer || toil_observer, 0))
        return new_slowly(expression, a, b, c, d);
    *list = (void *)object[0];
    object[0] = (ToilWord)expression->recent->table;
    object[1] = a;
    if (count > 1)
        object[2] = b;
    if (count > 2)
        object[3] = c;
    if (count > 3)
        object[4] = d;
    return (ToilWord)object;
}

ToilWord toil_new_1(ToilClass *expression, ToilWord a)
{
    return new_filled(expression, 1, a, 0, 0, 0);
}

ToilWord toil_new_2(ToilClass *expression, ToilWord a, ToilWord b)
{
    return new_filled(expression, 2, a, b, 0, 0);
}

ToilWord toil_new_3(ToilClass *expression, ToilWord a, ToilWord b, ToilWord c)
{
    return new_filled(expression, 3, a, b, c, 0);
}

ToilWord toil_new_4(ToilClass *expression, ToilWord a, ToilWord b, ToilWord c, ToilWord d)
{
    return new_filled(expression, 4, a, b, c, d);
}

/* The table is copied each time, since clones and methods already looked up hold the old one. */
void toil_override(ToilWord object, ToilWord selector, ToilWord closure)
{
    size_t size = toil_shape_of(object)->table_size * sizeof(ToilMethod);
    ToilMethod *table = toil_allocate(size);
    memcpy(table, (const void *)*(const ToilWord *)object, size);
    table[selector / sizeof(ToilMethod)] =
        (ToilMethod){(ToilCode) * (const ToilWord *)closure, closure};
    *(ToilWord *)object = (ToilWord)table;
}
