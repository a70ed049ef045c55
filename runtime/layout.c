/* Laying out a shape at run time: its fields, its layers and its table. */
#include "runtime/internal.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_PARTS = 1 << 28 };

typedef struct {
    size_t layers, fields, table_size;
} Extent;

typedef struct {
    ToilShape *shape;
    ToilMethod *table;
    uint32_t *depths;
    ToilRecipe *recipe;
    ToilMap shared; /* from the hash of a field's name to its word and its name */
    uint32_t next_capture;
} Layout;

static size_t table_index(const ToilClass *expression, uint32_t name)
{
    return expression->selectors[name] / sizeof(ToilMethod);
}

static void measure(const ToilShape *shape, Extent *extent)
{
    const ToilClass *expression = shape->expression;
    for (uint32_t i = 0; i < expression->parent_count; i++)
        measure(shape->parents[i], extent);
    extent->layers++;
    extent->fields += expression->field_count;
    if (extent->layers + extent->fields > MOST_PARTS)
        toil_stop_memory();
    for (uint32_t i = 0; i < expression->method_count; i++) {
        size_t index = table_index(expression, expression->methods[i].name);
        if (index >= extent->table_size)
            extent->table_size = index + 1;
    }
}

static uint32_t shared_word(Layout *layout, const char *name)
{
    ToilWord hash = 0;
    for (const char *next = name; *next; next++)
        hash = toil_hash_word(hash + (unsigned char)*next);
    for (hash |= 1;; hash += 2) {
        ToilEntry *entry = toil_map_entry(&layout->shared, hash);
        if (!entry->value) {
            entry->value = layout->shape->word_count++;
            entry->extra = (ToilWord)name;
        }
        if (strcmp((const char *)entry->extra, name) == 0)
            return (uint32_t)entry->value;
    }
}

static uint32_t place_field(Layout *layout, const ToilFieldInfo *field)
{
    uint32_t word =
        field->shared_name ? shared_word(layout, field->shared_name) : layout->shape->word_count++;
    if (field->depth > layout->depths[word])
        layout->depths[word] = field->depth;
    if (field->capture)
        layout->recipe->copies[layout->recipe->copy_count++] =
            (ToilCopy){word, layout->next_capture + field->capture - 1};
    return word;
}

/* All layers write to one table, so just after a parent is added the table has its methods. */
static void add_layer(Layout *layout, const ToilShape *shape)
{
    const ToilClass *expression = shape->expression;
    ToilWord *layer = toil_allocate_plain(
        expression->field_count + 2 * (size_t)expression->parent_send_count, sizeof(ToilWord));
    ToilMethod *parent_methods = (ToilMethod *)(layer + expression->field_count);
    for (uint32_t parent = 0; parent < expression->parent_count; parent++) {
        add_layer(layout, shape->parents[parent]);
        for (uint32_t i = 0; i < expression->parent_send_count; i++) {
            const ToilParentSend *send = &expression->parent_sends[i];
            size_t index = table_index(expression, send->name);
            if (send->parent == parent && index < layout->shape->table_size)
                parent_methods[i] = layout->table[index];
        }
    }

    for (uint32_t i = 0; i < expression->field_count; i++)
        layer[i] = sizeof(ToilWord) * place_field(layout, &expression->fields[i]);
    for (uint32_t i = 0; i < expression->method_count; i++) {
        const ToilMethodInfo *method = &expression->methods[i];
        layout->table[table_index(expression, method->name)] =
            (ToilMethod){method->code, (ToilWord)layer};
    }
    layout->recipe->steps[layout->recipe->step_count++] =
        (ToilStep){expression, layer, layout->next_capture};
    layout->next_capture += expression->capture_count;
}

void toil_lay_out(ToilShape *shape)
{
    Extent extent = {.table_size = 1};
    measure(shape, &extent);

    Layout layout = {.shape = shape,
                     .table = toil_allocate_plain(extent.table_size, sizeof(ToilMethod)),
                     .depths = toil_allocate_plain(1 + extent.fields, sizeof(uint32_t)),
                     .recipe = toil_allocate_plain(1, sizeof(ToilRecipe))};
    layout.recipe->copies = toil_allocate_plain(extent.fields, sizeof(ToilCopy));
    layout.recipe->steps = toil_allocate_plain(extent.layers, sizeof(ToilStep));
    layout.table[0].environment = (ToilWord)shape;
    shape->table = layout.table;
    shape->table_size = (uint32_t)extent.table_size;
    shape->depths = layout.depths;
    shape->recipe = layout.recipe;
    shape->word_count = 1;
    add_layer(&layout, shape);
    free(layout.shared.entries);
}
