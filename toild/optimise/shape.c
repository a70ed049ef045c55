/* Laying out shapes at link time, in the way that runtime/layout.c does at run time. */
#include "toild/emit/text.h"
#include "toild/optimise/world.h"

/* A shape costs as much as its whole ancestry, so without these a long chain would be quadratic. */
enum { MOST_LAYERS = 40, MOST_INHERITED_FIELDS = 400 };
/* A method can make a subclass of a class that it holds, so variants could breed for ever. */
enum { DEEPEST_NESTING = 3 };

typedef struct {
    World *world;
    Shape *shape;
    Arena scratch;
    Map shared; /* slots, by name */
    uint32_t next_capture;
} Layout;

Method *shape_method(const Shape *shape, const Name *name)
{
    uint32_t index;
    return map_get_index(&shape->method_indices, name, &index) ? &shape->methods.items[index]
                                                               : NULL;
}

/* Shapes that begin with the same fields share those slots, so a subclass shares its parent's. */
static Slot *append_slot(Layout *layout, const Class *class, uint32_t index)
{
    World *world = layout->world;
    Slots *slots = &layout->shape->objects.slots;
    const IrField *field = &class->ir->fields.items[index];
    const Slot *previous = slots->count ? slots->items[slots->count - 1] : NULL;
    void **box = world_intern(world, (const void *[]){field, previous}, 2);
    if (!*box) {
        uint64_t hash = hash_combine(previous ? previous->hash : 0, class->general->hash);
        *box = slot_new(world, (Slot){.word = slots->count + 1,
                                      .kind = field->kind,
                                      .hash = hash_combine(hash, index),
                                      .is_immutable = field->role == IR_FIELD_CAPTURED});
    }
    PUSH(world->arena, slots, *box);
    return *box;
}

static Slot *place_field(Layout *layout, const Class *class, uint32_t index)
{
    const IrField *field = &class->ir->fields.items[index];
    bool is_shared = field->role == IR_FIELD_SHARED || field->role == IR_FIELD_INHERITED;
    Slot *slot = is_shared ? map_get(&layout->shared, field->name) : NULL;
    if (!slot)
        slot = append_slot(layout, class, index);
    if (is_shared)
        map_put(&layout->scratch, &layout->shared, field->name, slot);
    uint32_t *depth = &layout->shape->depths[slot->word - 1];
    if (field_depth(field) > *depth)
        *depth = field_depth(field);
    return slot;
}

static Layer *intern_layer(Layout *layout, Layer model)
{
    World *world = layout->world;
    uint32_t field_count = model.class->ir->fields.count;
    uint32_t send_count = model.class->sends.count;
    VECTOR(const void *) key = {0};
    PUSH(&layout->scratch, &key, &model.class->hash);
    model.hash = model.class->hash;
    model.nesting = model.class->nesting;
    for (uint32_t i = 0; i < field_count; i++) {
        PUSH(&layout->scratch, &key, model.slots[i]);
        model.hash = hash_combine(model.hash, model.slots[i]->hash);
    }
    for (uint32_t i = 0; i < send_count; i++) {
        const Layer *provider = model.parent_methods[i].layer;
        PUSH(&layout->scratch, &key, provider);
        model.hash = hash_combine(model.hash, provider ? provider->hash : 0);
        if (provider && provider->nesting > model.nesting)
            model.nesting = provider->nesting;
    }

    void **box = world_intern(world, key.items, key.count);
    if (!*box) {
        model.slots = arena_copy(world->arena, model.slots, field_count * sizeof(Slot *));
        model.parent_methods =
            arena_copy(world->arena, model.parent_methods, send_count * sizeof(Method));
        *box = arena_copy(world->arena, &model, sizeof model);
        PUSH(world->arena, &world->layers, *box);
    }
    return *box;
}

static void define_method(Layout *layout, Method method)
{
    Shape *shape = layout->shape;
    shape->is_overridable |= method.is_replaceable;
    Method *inherited = shape_method(shape, method.name);
    if (inherited) {
        *inherited = method;
        return;
    }
    map_put_index(layout->world->arena, &shape->method_indices, method.name, shape->methods.count);
    PUSH(layout->world->arena, &shape->methods, method);
}

static void add_layer(Layout *layout, Class *class, Shape *const *parents)
{
    const IrClass *ir = class->ir;
    Layer model = {.class = class,
                   .slots = NEW_ARRAY(&layout->scratch, Slot *, ir->fields.count),
                   .parent_methods = NEW_ARRAY(&layout->scratch, Method, class->sends.count)};
    for (uint32_t parent = 0; parent < ir->parent_count; parent++) {
        add_layer(layout, parents[parent]->class, parents[parent]->parents);
        for (uint32_t i = 0; i < class->sends.count; i++) {
            const Method *method = shape_method(layout->shape, class->sends.items[i].name);
            if (method && class->sends.items[i].parent == parent)
                model.parent_methods[i] = *method;
        }
    }
    for (uint32_t i = 0; i < ir->fields.count; i++)
        model.slots[i] = place_field(layout, class, i);

    Layer *layer = intern_layer(layout, model);
    EACH (method, ir->methods)
        define_method(layout,
                      (Method){.name = method->name,
                               .function = &class->unit->functions[method->function],
                               .layer = layer,
                               .is_replaceable = method->is_mutable &&
                                                 is_overridden(layout->world, method->name)});
    PUSH(layout->world->arena, &layout->shape->steps, (Step){layer, layout->next_capture});
    layout->next_capture += ir->capture_count;
}

/* The initialiser's parameters are the only record of the captures' kinds. */
static void add_capture_slots(World *world, Shape *shape)
{
    Breed *classes = &shape->classes;
    EACH (step, shape->steps) {
        const Class *class = step->layer->class;
        uint32_t initialiser = class->ir->initialiser;
        for (uint32_t i = 0; i < class->ir->capture_count; i++) {
            Slot slot = {.word = classes->slots.count + 1,
                         .hash = hash_combine(classes->hash, classes->slots.count),
                         .is_immutable = true};
            if (initialiser != IR_NONE)
                slot.kind = class->unit->functions[initialiser].ir->registers.items[i + 1];
            PUSH(world->arena, &classes->slots, slot_new(world, slot));
        }
    }
}

static Shape *make_shape(World *world, Class *class, Shape *const *parents)
{
    uint64_t hash = class->hash;
    size_t layer_count = 1;
    size_t inherited = 0;
    size_t captures = 0;
    for (uint32_t i = 0; i < class->ir->parent_count; i++) {
        hash = hash_combine(hash, parents[i]->hash);
        layer_count += parents[i]->steps.count;
        inherited += parents[i]->field_count;
        captures += parents[i]->classes.slots.count;
    }
    if (layer_count > MOST_LAYERS || inherited + captures > MOST_INHERITED_FIELDS)
        return NULL;

    Shape *shape = NEW(world->arena, Shape);
    *shape = (Shape){
        .class = class,
        .parents = arena_copy(world->arena, parents, class->ir->parent_count * sizeof *parents),
        .hash = hash,
        .objects = {.sort = BREED_OBJECT, .shape = shape, .hash = hash_combine(hash, 2)},
        .classes = {.sort = BREED_CLASS, .shape = shape, .hash = hash_combine(hash, 3)},
        .field_count = (uint32_t)inherited + class->ir->fields.count};
    shape->depths = NEW_ARRAY(world->arena, uint32_t, shape->field_count);
    Layout layout = {.world = world, .shape = shape};
    add_layer(&layout, class, parents);
    arena_free(&layout.scratch);
    add_capture_slots(world, shape);
    PUSH(world->arena, &world->shapes, shape);
    return shape;
}

Shape *shape_for(World *world, Class *class, Shape *const *parents)
{
    Arena scratch = {0};
    uint32_t count = class->ir->parent_count;
    const void **key = NEW_ARRAY(&scratch, const void *, count + 1);
    for (uint32_t i = 0; i < count; i++)
        key[i] = parents[i];
    key[count] = class;
    void **box = world_intern(world, key, count + 1);
    arena_free(&scratch);
    if (!*box)
        *box = make_shape(world, class, parents);
    return *box;
}

Class *class_variant(World *world, Class *class, Layer *const *layers)
{
    uint32_t count = class->ir->capture_count;
    Class variant = *class;
    for (uint32_t i = 0; i < count; i++) {
        variant.hash = hash_combine(variant.hash, layers[i] ? layers[i]->hash : 0);
        if (layers[i] && layers[i]->nesting >= variant.nesting)
            variant.nesting = layers[i]->nesting + 1;
    }
    if (variant.nesting == 0 || variant.nesting > DEEPEST_NESTING)
        return class;

    const void **key = NEW_ARRAY(world->arena, const void *, count + 1);
    for (uint32_t i = 0; i < count; i++)
        key[i] = layers[i];
    key[count] = &class->layers;
    void **box = world_intern(world, key, count + 1);
    if (!*box) {
        variant.layers = arena_copy(world->arena, layers, count * sizeof *layers);
        *box = arena_copy(world->arena, &variant, sizeof variant);
    }
    return *box;
}

static Routine *shape_routine(World *world, Shape *shape, RoutineForm form)
{
    const Class *class = shape->class;
    uint32_t placed =
        class->ir->initialiser != IR_NONE ? class->ir->initialiser : class->unit->ir->entry;
    const IrFunction *place = class->unit->functions[placed].ir;
    const char *name = arena_printf(world->arena, "new.%s", class->ir->name->text);
    return routine_new(world, (Routine){.form = form,
                                        .name = name_of(world->names, name),
                                        .file = place->file,
                                        .line = place->line,
                                        .unit = class->unit,
                                        .hash = hash_combine(shape->objects.hash, form),
                                        .shape = shape});
}

Routine *shape_maker(World *world, Shape *shape)
{
    if (!shape->maker) {
        shape->maker = shape_routine(world, shape, ROUTINE_MAKER);
        EACH (slot, shape->classes.slots)
            PUSH(world->arena, &shape->maker->parameters, (*slot)->kind);
    }
    return shape->maker;
}

Routine *shape_constructor(World *world, Shape *shape)
{
    if (!shape->constructor) {
        shape->constructor = shape_routine(world, shape, ROUTINE_CONSTRUCTOR);
        PUSH(world->arena, &shape->constructor->parameters, IR_WORD);
    }
    return shape->constructor;
}
