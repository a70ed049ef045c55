/* Merging the units into one program, and the routines that their functions give rise to. */
#include "toild/optimise/world.h"

#include "toild/optimise/graph.h"

#include <string.h>

typedef struct {
    Unit *unit;
    const IrExport *export;
} Provider;

uint64_t hash_name(uint64_t hash, const Name *name)
{
    for (uint32_t i = 0; i < name->length; i++)
        hash = hash_combine(hash, (unsigned char)name->text[i]);
    return hash_combine(hash, name->length);
}

void **world_intern(World *world, const void *const *key, size_t count)
{
    const Name *name = name_intern(world->names, (const char *)key, count * sizeof *key);
    void **box = map_get(&world->interned, name);
    if (!box) {
        box = NEW(world->arena, void *);
        map_put(world->arena, &world->interned, name, box);
    }
    return box;
}

/* Names repeat within a unit, so each is hashed with the number of its earlier uses. */
static uint64_t hash_member(Arena *scratch, Map *counts, const Unit *unit, const Name *name)
{
    uint32_t count = 0;
    map_get_index(counts, name, &count);
    map_put_index(scratch, counts, name, count + 1);
    return hash_combine(hash_name(unit->hash, name), count);
}

static void note_parent_send(World *world, Class *class, const IrInstruction *send)
{
    if (!class->send_indices)
        class->send_indices = NEW_ARRAY(world->arena, Map, class->ir->parent_count);
    uint32_t index;
    if (map_get_index(&class->send_indices[send->member], send->name, &index))
        return;
    map_put_index(world->arena, &class->send_indices[send->member], send->name, class->sends.count);
    PUSH(world->arena, &class->sends, (SendToParent){send->member, send->name});
}

uint32_t parent_send_index(const Class *class, uint32_t parent, const Name *name)
{
    uint32_t index = 0;
    map_get_index(&class->send_indices[parent], name, &index);
    return index;
}

static void scan_unit(World *world, Unit *unit)
{
    EACH (function, unit->ir->functions)
        EACH (block, function->blocks)
            EACH (instruction, block->instructions)
                if (instruction->op == IR_OVERRIDE)
                    map_add(world->arena, &world->overridden, instruction->name);
                else if (instruction->op == IR_SEND_PARENT)
                    note_parent_send(world, &unit->classes[instruction->index], instruction);
    EACH (class, unit->ir->classes) {
        if (class->initialiser != IR_NONE)
            unit->functions[class->initialiser].is_method = true;
        EACH (method, class->methods)
            unit->functions[method->function].is_method = true;
    }
    EACH (export, unit->ir->exports) {
        Provider *provider = NEW(world->arena, Provider);
        *provider = (Provider){unit, export};
        *world_intern(world, (const void *[]){export->interface, export->name}, 2) = provider;
    }
}

static void add_unit(World *world, const Object *object, const IrUnit *ir)
{
    Arena *arena = world->arena;
    Unit *unit = NEW(arena, Unit);
    *unit = (Unit){.ir = ir,
                   .hash = hash_name(hash_name(object->is_program, object->package), object->name),
                   .functions = NEW_ARRAY(arena, Function, ir->functions.count),
                   .classes = NEW_ARRAY(arena, Class, ir->classes.count),
                   .globals = NEW_ARRAY(arena, Global, ir->globals.count)};
    Arena scratch = {0};
    Map counts = {0};
    for (uint32_t i = 0; i < ir->functions.count; i++) {
        const IrFunction *function = &ir->functions.items[i];
        unit->functions[i] =
            (Function){.ir = function,
                       .unit = unit,
                       .hash = hash_member(&scratch, &counts, unit, function->name)};
    }
    for (uint32_t i = 0; i < ir->classes.count; i++) {
        const IrClass *class = &ir->classes.items[i];
        unit->classes[i] = (Class){.ir = class,
                                   .unit = unit,
                                   .general = &unit->classes[i],
                                   .hash = hash_member(&scratch, &counts, unit, class->name)};
    }
    for (uint32_t i = 0; i < ir->globals.count; i++) {
        const IrGlobal *global = &ir->globals.items[i];
        unit->globals[i] = (Global){
            .ir = global, .unit = unit, .hash = hash_member(&scratch, &counts, unit, global->name)};
    }
    arena_free(&scratch);
    scan_unit(world, unit);
    PUSH(arena, &world->units, unit);
}

bool world_merge(World *world, const Program *program, Diagnostics *diagnostics)
{
    *world = (World){.arena = program->names->arena, .names = program->names, .round = 1};
    world->cells.sort = BREED_CELL;
    PUSH(world->arena, &world->cells.slots, NEW(world->arena, Slot));
    EACH (object, program->units) {
        const IrUnit *ir = object_code(world->names, *object, diagnostics);
        if (!ir || !check_externals(ir, diagnostics))
            return false;
        add_unit(world, *object, ir);
    }
    return true;
}

void world_free(World *world)
{
    EACH (routine, world->routines)
        graph_free((*routine)->graph);
}

void resolve_import(World *world, const IrImport *import, Function **function, Global **global)
{
    const Provider *provider =
        *world_intern(world, (const void *[]){import->interface, import->name}, 2);
    if (!provider)
        world->fault = arena_printf(world->arena, "no module defines `%s::%s`",
                                    import->interface->text, import->name->text);
    else if (provider->export->is_function)
        *function = &provider->unit->functions[provider->export->index];
    else
        *global = &provider->unit->globals[provider->export->index];
}

bool is_overridden(const World *world, const Name *method)
{
    return map_get(&world->overridden, method) != NULL;
}

Routine *routine_new(World *world, Routine model)
{
    Routine *routine = arena_copy(world->arena, &model, sizeof model);
    PUSH(world->arena, &world->routines, routine);
    return routine;
}

static Routine *make_routine(World *world, Function *function, RoutineForm form, Layer **layers)
{
    const IrFunction *ir = function->ir;
    Routine routine = {.form = form,
                       .name = ir->name,
                       .file = ir->file,
                       .line = ir->line,
                       .unit = function->unit,
                       .hash = hash_combine(function->hash, form),
                       .function = function,
                       .layers = layers,
                       .result = ir->has_result ? ir->result : IR_WORD};
    for (uint32_t i = 0; i < ir->parameter_count + ir->capture_count; i++)
        if (layers[i])
            routine.hash = hash_combine(hash_combine(routine.hash, i), layers[i]->hash);
        else if (form == ROUTINE_DIRECT || i < ir->parameter_count)
            PUSH(world->arena, &routine.parameters, ir->registers.items[i]);
    if (form == ROUTINE_CLOSURE)
        PUSH(world->arena, &routine.parameters, IR_WORD);
    return routine_new(world, routine);
}

Routine *routine_for(World *world, Function *function, RoutineForm form, Layer *const *layers)
{
    uint32_t count = function->ir->parameter_count + function->ir->capture_count;
    Arena scratch = {0};
    const void **key = NEW_ARRAY(&scratch, const void *, count + 2);
    bool has_captures = false;
    for (uint32_t i = 0; i < count; i++) {
        key[i + 2] = layers ? layers[i] : NULL;
        has_captures |= i >= function->ir->parameter_count && !key[i + 2];
    }
    /* A closure that holds nothing needs no entry of its own. */
    form = has_captures ? form : ROUTINE_DIRECT;
    key[0] = function;
    key[1] = form == ROUTINE_CLOSURE ? function : NULL;
    void **box = world_intern(world, key, count + 2);
    if (!*box)
        *box = make_routine(world, function, form,
                            arena_copy(world->arena, key + 2, count * sizeof *key));
    arena_free(&scratch);
    return *box;
}

Routine *method_routine(World *world, Function *function, Layer *layer)
{
    Arena scratch = {0};
    Layer **layers = NEW_ARRAY(&scratch, Layer *, function->ir->parameter_count + 1);
    layers[function->ir->parameter_count] = layer;
    Routine *routine = routine_for(world, function, ROUTINE_DIRECT, layers);
    arena_free(&scratch);
    return routine;
}

Routine *entry_routine(World *world, const Unit *unit)
{
    return routine_for(world, &unit->functions[unit->ir->entry], ROUTINE_DIRECT, NULL);
}

Slot *slot_new(World *world, Slot model)
{
    Slot *slot = arena_copy(world->arena, &model, sizeof model);
    PUSH(world->arena, &world->slots, slot);
    return slot;
}

Breed *closures_of(World *world, Routine *code)
{
    if (code->closures)
        return code->closures;
    Breed *breed = NEW(world->arena, Breed);
    *breed = (Breed){.sort = BREED_CLOSURE, .code = code, .hash = hash_combine(code->hash, 1)};
    const IrFunction *ir = code->function->ir;
    for (uint32_t i = ir->parameter_count; i < ir->parameter_count + ir->capture_count; i++) {
        if (code->layers[i])
            continue;
        Slot slot = {.word = breed->slots.count + 1,
                     .kind = ir->registers.items[i],
                     .hash = hash_combine(breed->hash, i),
                     .is_immutable = true};
        PUSH(world->arena, &breed->slots, slot_new(world, slot));
    }
    code->closures = breed;
    return breed;
}

bool find_slot(const Breed *breed, const Slot *slot, uint32_t *index)
{
    *index = slot->word - (breed->sort != BREED_CELL);
    return *index < breed->slots.count && breed->slots.items[*index] == slot;
}

bool is_immutable(const Breed *breed)
{
    EACH (slot, breed->slots)
        if (!(*slot)->is_immutable)
            return false;
    return true;
}
