/* The items of an optimised program, other than its routines' bodies. */
#include "toild/emit/release/items.h"

#include "toild/emit/selectors.h"
#include "toild/emit/text.h"

#include <string.h>

static const char *symbol(ProgramEmitter *emitter, const char *prefix, const Name *name,
                          uint64_t hash)
{
    Buffer text = {0};
    buffer_put(&text, prefix);
    if (name)
        put_readable(&text, name);
    buffer_printf(&text, "$%016lx", hash);
    const Name *interned = name_intern(emitter->world->names, text.data, text.length);
    buffer_free(&text);
    return interned->text;
}

/* The item of that name, which is new if it has no declaration. */
static CItem *use(ProgramEmitter *emitter, const char *name)
{
    CItem *item = map_get(&emitter->by_name, name);
    if (!item) {
        item = NEW(emitter->arena, CItem);
        item->name = name;
        map_put(emitter->arena, &emitter->by_name, name, item);
        PUSH(emitter->arena, &emitter->items, item);
    }
    if (emitter->current && item->last_user != emitter->current)
        PUSH(emitter->arena, &emitter->current->needs, item);
    item->last_user = emitter->current;
    return item;
}

/* `model.declaration` is the type, and `suffix` follows the name. */
static const char *use_data(ProgramEmitter *emitter, CItem model, const char *suffix)
{
    CItem *item = use(emitter, model.name);
    if (!item->declaration) {
        model.declaration =
            arena_printf(emitter->arena, "%s %s%s", model.declaration, model.name, suffix);
        model.last_user = item->last_user;
        model.size = 1;
        *item = model;
    }
    return item->name;
}

const char *use_routine(ProgramEmitter *emitter, Routine *routine)
{
    CItem *item = use(emitter, symbol(emitter, "", routine->name, routine->hash));
    if (!item->declaration) {
        Buffer header = {0};
        put_routine_header(&header, routine, item->name);
        item->declaration = buffer_finish(&header, emitter->arena).data;
        item->define = define_routine;
        item->subject = routine;
        item->hash = routine->hash;
        item->unit_hash = routine->unit->hash;
        item->size = routine->graph->size + 10;
        item->block_count = routine->graph->blocks.count;
        item->heat = routine->is_hot               ? HEAT_HOT
                     : routine->behaviour.has_loop ? HEAT_LOOPING
                                                   : HEAT_COLD;
    }
    return item->name;
}

/* The collector scans only .bss, and a C compiler may put a variable elsewhere if it has any
 * initialiser, even a zero. */
static void define_zeroed(ProgramEmitter *emitter, CItem *item, Buffer *out)
{
    (void)emitter;
    put(out, "%s;\n", item->declaration);
}

const char *use_global(ProgramEmitter *emitter, Global *global)
{
    return use_data(emitter,
                    (CItem){.name = symbol(emitter, "", global->ir->name, global->hash),
                            .declaration = global->ir->kind == IR_REAL ? "RealGlobal" : "Global",
                            .define = define_zeroed,
                            .hash = global->hash,
                            .unit_hash = global->unit->hash},
                    "");
}

const char *use_text(ProgramEmitter *emitter, const Name *text)
{
    /* Texts whose hashes collide take the next free name. */
    for (uint64_t hash = hash_name(0, text);; hash++) {
        CItem *item = use(emitter, symbol(emitter, "text", NULL, hash));
        if (!item->declaration) {
            Buffer definition = {0};
            put_string_definition(&definition, item->name, (Bytes){text->text, text->length});
            item->declaration = buffer_finish(&definition, emitter->arena).data;
            item->subject = (void *)text;
        }
        if (item->subject == text)
            return item->name;
    }
}

bool slot_is_real(const Slot *slot)
{
    return slot->kind == IR_REAL && !slot->is_exposed;
}

bool is_atomic(const Breed *breed)
{
    EACH (slot, breed->slots)
        if (!kind_is_scalar((*slot)->kind))
            return false;
    return breed->sort != BREED_OBJECT || !breed->shape->is_overridable;
}

const char *use_slot(ProgramEmitter *emitter, const Slot *slot)
{
    CItem *item = use(emitter, symbol(emitter, "Slot", NULL, slot->hash));
    if (!item->declaration)
        item->declaration = arena_printf(emitter->arena, "typedef struct{%s v;}%s;\n",
                                         slot_is_real(slot) ? "double" : "W", item->name);
    return item->name;
}

static bool is_inline_native(const ProgramEmitter *emitter, const Name *name)
{
    const char *call = arena_printf(emitter->arena, " %s(", name->text);
    for (const char *line = emitter->inline_natives.data; (line = strstr(line, "\nTOIL_INLINE "));
         line++)
        if (memmem(line, strcspn(line + 1, "\n") + 1, call, strlen(call)))
            return true;
    return false;
}

const char *use_external(ProgramEmitter *emitter, const Function *function)
{
    CItem *item = use(emitter, symbol(emitter, "external", NULL, function->hash));
    if (!item->declaration) {
        Buffer declaration = {0};
        if (!is_inline_native(emitter, function->ir->external))
            put_external_declaration(&declaration, function->ir, item->name);
        item->declaration = buffer_finish(&declaration, emitter->arena).data;
    }
    return *item->declaration ? item->name : NULL;
}

static const char *use_method(ProgramEmitter *emitter, const Method *method)
{
    return use_routine(emitter, method_routine(emitter->world, method->function, method->layer));
}

static void define_layer(ProgramEmitter *emitter, CItem *item, Buffer *out)
{
    const Layer *layer = item->subject;
    put(out, "%s={", item->declaration);
    for (uint32_t i = 0; i < layer->class->ir->fields.count; i++)
        put(out, "%u,", 8 * layer->slots[i]->word);
    for (uint32_t i = 0; i < layer->class->sends.count; i++) {
        const Method *method = &layer->parent_methods[i];
        put(out, "(W)%s,0,", method->function ? use_method(emitter, method) : "0");
    }
    buffer_put(out, "0};\n");
}

static CItem class_item(ProgramEmitter *emitter, const char *prefix, const Class *class,
                        uint64_t hash)
{
    return (CItem){.name = symbol(emitter, prefix, class->ir->name, hash),
                   .hash = hash,
                   .unit_hash = class->unit->hash};
}

const char *use_layer(ProgramEmitter *emitter, Layer *layer)
{
    const Class *class = layer->class;
    CItem item = class_item(emitter, "layer$", class, layer->hash);
    item.declaration = "const W";
    item.define = define_layer;
    item.subject = layer;
    return use_data(
        emitter, item,
        arena_printf(emitter->arena, "[%u]", class->ir->fields.count + 2 * class->sends.count + 1));
}

uint32_t selector_for(const ProgramEmitter *emitter, const Name *name)
{
    uint32_t place = 0;
    map_get_index(&emitter->selectors, name, &place);
    return place;
}

static const char *use_generic(ProgramEmitter *emitter, const Class *class, uint32_t function)
{
    return use_routine(emitter,
                       method_routine(emitter->world, &class->unit->functions[function], NULL));
}

static void put_initialiser(ProgramEmitter *emitter, const CItem *item, Buffer *out)
{
    const Class *class = item->subject;
    put(out, "W %s$initialise(W self,const W*captures,W layer){return %s(self,", item->name,
        use_generic(emitter, class, class->ir->initialiser));
    for (uint32_t i = 0; i < class->ir->capture_count; i++)
        put(out, "captures[%u],", i);
    buffer_put(out, "layer);}\n");
}

/* The names are numbered with the class's own methods first, and then its sends to parents. */
static void define_class(ProgramEmitter *emitter, CItem *item, Buffer *out)
{
    const Class *class = item->subject;
    const IrClass *ir = class->ir;
    if (ir->initialiser != IR_NONE)
        put_initialiser(emitter, item, out);
    Buffer methods = {0};
    Buffer sends = {0};
    Buffer selectors = {0};
    uint32_t count = 0;
    EACH (method, ir->methods) {
        put(&methods, "{(ToilCode)%s,%u},", use_generic(emitter, class, method->function), count++);
        put(&selectors, "%u*sizeof(ToilMethod),", selector_for(emitter, method->name));
    }
    for (uint32_t i = 0; i < class->sends.count; i++) {
        put(&sends, "{%u,%u},", class->sends.items[i].parent, count + i);
        put(&selectors, "%u*sizeof(ToilMethod),",
            selector_for(emitter, class->sends.items[i].name));
    }

    put(out, "%s={%u,%u,%u,%u,%u,(const ToilFieldInfo[]){", item->declaration, ir->parent_count,
        ir->capture_count, ir->fields.count, count, class->sends.count);
    EACH (field, ir->fields) {
        put_field_info(out, field);
        buffer_put_char(out, ',');
    }
    put(out,
        "{0}},(const ToilMethodInfo[]){%s{0}},(const ToilParentSend[]){%s{0}},(const W[]){%s0}",
        buffer_text(&methods), buffer_text(&sends), buffer_text(&selectors));
    if (ir->initialiser != IR_NONE)
        put(out, ",%s$initialise", item->name);
    buffer_put(out, "};\n");
    buffer_free(&methods);
    buffer_free(&sends);
    buffer_free(&selectors);
}

const char *use_class(ProgramEmitter *emitter, Class *class)
{
    CItem item = class_item(emitter, "class$", class, class->general->hash);
    item.declaration = "ToilClass";
    item.define = define_class;
    item.subject = class->general;
    return use_data(emitter, item, "");
}

static uint32_t table_size(const ProgramEmitter *emitter, const Shape *shape)
{
    uint32_t size = 1;
    EACH (method, shape->methods)
        if (method->is_in_table && selector_for(emitter, method->name) >= size)
            size = selector_for(emitter, method->name) + 1;
    return size;
}

static const char *use_shape(ProgramEmitter *emitter, Shape *shape);

static void define_shape(ProgramEmitter *emitter, CItem *item, Buffer *out)
{
    const Shape *shape = item->subject;
    put(out, "%s={.capture_count=%u,.table_size=%u,.word_count=%u,.is_atomic=%u,",
        item->declaration, shape->classes.slots.count, table_size(emitter, shape),
        1 + shape->objects.slots.count, is_atomic(&shape->objects));
    if (shape->constructor && shape->constructor->is_called_indirectly)
        put(out, ".construct=%s,", use_routine(emitter, shape->constructor));
    if (shape->is_parent) {
        put(out, ".expression=&%s,.parents=(ToilShape*const[]){", use_class(emitter, shape->class));
        for (uint32_t i = 0; i < shape->class->ir->parent_count; i++)
            put(out, "&%s,", use_shape(emitter, shape->parents[i]));
        buffer_put(out, "0},");
    }
    buffer_put(out, ".depths=(const uint32_t[]){0");
    for (uint32_t i = 0; i < shape->objects.slots.count; i++)
        put(out, ",%u", shape->depths[i]);
    buffer_put(out, "}};\n");
}

static const char *use_shape(ProgramEmitter *emitter, Shape *shape)
{
    CItem item = class_item(emitter, "shape$", shape->class, shape->hash);
    item.declaration = "ToilShape";
    item.define = define_shape;
    item.subject = shape;
    return use_data(emitter, item, "");
}

static void define_table(ProgramEmitter *emitter, CItem *item, Buffer *out)
{
    Shape *shape = item->subject;
    put(out, "%s={{0,(W)&%s}", item->declaration, use_shape(emitter, shape));
    EACH (method, shape->methods)
        if (method->is_in_table)
            put(out, ",[%u]={(ToilCode)%s}", selector_for(emitter, method->name),
                use_method(emitter, method));
    buffer_put(out, "};\n");
}

const char *use_header(ProgramEmitter *emitter, Breed *breed)
{
    Shape *shape = breed->shape;
    if (breed->sort == BREED_CLOSURE)
        return use_routine(emitter, breed->code);
    if (breed->sort == BREED_CLASS)
        return arena_printf(emitter->arena, "&%s", use_shape(emitter, shape));
    CItem item = class_item(emitter, "table$", shape->class, shape->hash);
    item.declaration = "const ToilMethod";
    item.define = define_table;
    item.subject = shape;
    return use_data(emitter, item,
                    arena_printf(emitter->arena, "[%u]", table_size(emitter, shape)));
}

static void define_empty_record(ProgramEmitter *emitter, CItem *item, Buffer *out)
{
    put(out, "%s={(W)%s};\n", item->declaration, use_header(emitter, item->subject));
}

const char *use_empty_record(ProgramEmitter *emitter, Breed *breed)
{
    const Unit *unit = breed->shape ? breed->shape->class->unit : breed->code->unit;
    return use_data(emitter,
                    (CItem){.name = symbol(emitter, "record", NULL, breed->hash),
                            .declaration = "const Header",
                            .define = define_empty_record,
                            .subject = breed,
                            .hash = breed->hash,
                            .unit_hash = unit->hash},
                    "");
}

typedef struct {
    Arena scratch;
    Map numbers;
    Names names;
    NameGroups groups;
} Meetings;

static void add_to_last_group(Meetings *meetings, const Name *name)
{
    uint32_t number = meetings->names.count;
    if (!map_get_index(&meetings->numbers, name, &number)) {
        map_put_index(&meetings->scratch, &meetings->numbers, name, number);
        PUSH(&meetings->scratch, &meetings->names, name);
    }
    PUSH(&meetings->scratch, &meetings->groups.items[meetings->groups.count - 1].names, number);
}

/* Those of the unit's classes that the runtime may lay out, and their bases. */
static void add_repertoires(Meetings *meetings, const Unit *unit)
{
    const IrRepertoire *repertoires = unit->ir->repertoires.items;
    uint32_t count = unit->ir->repertoires.count;
    bool *is_needed = NEW_ARRAY(&meetings->scratch, bool, count);
    for (const Class *class = unit->classes; class < unit->classes + unit->ir->classes.count;
         class ++)
        for (uint32_t i = class->ir->repertoire; class->is_dynamic && i != IR_NONE && !is_needed[i];
             i = repertoires[i].base)
            is_needed[i] = true;

    uint32_t *groups = NEW_ARRAY(&meetings->scratch, uint32_t, count);
    for (uint32_t i = 0; i < count; i++) {
        if (!is_needed[i])
            continue;
        groups[i] = meetings->groups.count;
        uint32_t base = repertoires[i].base;
        PUSH(&meetings->scratch, &meetings->groups,
             (NameGroup){.base = base == IR_NONE ? IR_NONE : groups[base]});
        EACH (name, repertoires[i].names)
            add_to_last_group(meetings, *name);
    }
}

static void assign_selectors(ProgramEmitter *emitter)
{
    Meetings meetings = {0};
    EACH (shape, emitter->world->shapes) {
        PUSH(&meetings.scratch, &meetings.groups, (NameGroup){.base = IR_NONE});
        EACH (method, (*shape)->methods)
            if (method->is_in_table)
                add_to_last_group(&meetings, method->name);
    }
    EACH (unit, emitter->world->units)
        add_repertoires(&meetings, *unit);
    const uint32_t *places =
        colour_selectors(&meetings.scratch, meetings.names.count, meetings.groups);
    for (uint32_t i = 0; i < meetings.names.count; i++)
        map_put_index(emitter->arena, &emitter->selectors, meetings.names.items[i], places[i]);
    arena_free(&meetings.scratch);
}

static void define_start(ProgramEmitter *emitter, CItem *item, Buffer *out)
{
    put(out, "#line 1 \"<start>\"\n%s{\n", item->declaration);
    EACH (unit, emitter->world->units) {
        Routine *entry = entry_routine(emitter->world, *unit);
        put(out, "%s(%s);\n", use_routine(emitter, entry),
            takes_dummy_environment(entry) ? "0" : "");
    }
    buffer_put(out,
               "}\nint main(int count,char**arguments){toil_main(count,arguments,start$,0);}\n");
}

CItems emit_program(World *world, Bytes inline_natives)
{
    ProgramEmitter emitter = {
        .world = world, .arena = world->arena, .inline_natives = inline_natives};
    assign_selectors(&emitter);
    use_data(&emitter,
             (CItem){.name = "start$",
                     .declaration = "void",
                     .define = define_start,
                     .heat = HEAT_COLD,
                     .unit_hash = world->units.items[world->units.count - 1]->hash},
             "(void)");
    for (uint32_t i = 0; i < emitter.items.count; i++) {
        CItem *item = emitter.current = emitter.items.items[i];
        Buffer definition = {0};
        if (item->define)
            item->define(&emitter, item, &definition);
        item->definition = buffer_finish(&definition, emitter.arena);
    }
    return emitter.items;
}
