/* Lowering a unit: its classes, its functions and its exports. */
#include "toilc/lower/lowering.h"

/* No written type nests this deeply, but names in signatures of different versions could. */
enum { DEEP_ARRAY_LIMIT = 2000 };

static IrField lower_field(Lowering *lowering, const Field *field)
{
    IrField lowered = {field->name, field->role, .kind = kind_of(lowering, field->type)};
    /* deepClone goes by the type as the declaring class wrote it. */
    if (!field->type || field->role == IR_FIELD_INHERITED)
        return lowered;
    const Type *type = type_expand(lowering->types, field->type);
    for (; type->kind == TYPE_ARRAY && lowered.deep_arrays < DEEP_ARRAY_LIMIT;
         lowered.deep_arrays++)
        type = type_expand(lowering->types, type->element);
    lowered.deep_object = is_object_like(lowering->types, type);
    return lowered;
}

/* A capture that only the initialisers need takes no room in the object. */
static void add_captured_fields(Lowering *lowering, Frame *frame, IrClass *lowered)
{
    EACH (method, frame->class->methods) {
        EACH (variable, frame_of(lowering, *method)->captures) {
            uint32_t index = 0;
            if (map_get_index(&frame->captured_fields, *variable, &index))
                continue;
            map_put_index(lowering->arena, &frame->captured_fields, *variable,
                          lowered->fields.count);
            map_get_index(&frame->capture_indices, *variable, &index);
            PUSH(lowering->arena, &lowered->fields,
                 (IrField){(*variable)->name, IR_FIELD_CAPTURED, slot_kind(lowering, *variable),
                           .capture = index});
        }
    }
}

static void lower_class(Lowering *lowering, Frame *frame)
{
    const Class *class = frame->class;
    IrClass lowered = {class->name, class->parents.count, frame->captures.count,
                       .initialiser = class->initialiser
                                          ? frame_of(lowering, class->initialiser)->index
                                          : IR_NONE};
    EACH (field, class->fields)
        PUSH(lowering->arena, &lowered.fields, lower_field(lowering, field));
    add_captured_fields(lowering, frame, &lowered);
    EACH (entry, class->entries)
        PUSH(
            lowering->arena, &lowered.methods,
            (IrMethod){entry->name, frame_of(lowering, entry->function)->index, entry->is_mutable});
    lowering->unit->classes.items[frame->index] = lowered;
}

static void receive(Builder *builder, const Variable *variable)
{
    bind_variable(builder, variable, new_register(builder, slot_kind(builder->lowering, variable)));
}

static void lower_function(Lowering *lowering, const Frame *frame)
{
    const Function *function = frame->function;
    Builder builder = begin_function(lowering, function->name, function->span, function->result);
    builder.frame = frame;
    builder.function.external = function->external;

    EACH (parameter, function->parameters)
        receive(&builder, *parameter);
    if (function->class && function == function->class->initialiser)
        EACH (variable, frame_of(lowering, function->class)->captures)
            receive(&builder, *variable);
    builder.function.parameter_count = builder.function.registers.count;

    if (function->class)
        receive(&builder, function->layer);
    else
        EACH (variable, frame->captures)
            receive(&builder, *variable);
    builder.function.capture_count =
        builder.function.registers.count - builder.function.parameter_count;

    if (function->body)
        lower_statement(&builder, function->body);
    finish_function(&builder, frame->index);
}

const IrUnit *lower_unit(TypeStore *types, const TypedUnit *unit)
{
    Lowering lowering = {types->arena, types, .unit = NEW(types->arena, IrUnit)};
    find_frames(&lowering, unit->entry);
    EACH (frame, lowering.frames)
        if ((*frame)->class)
            lower_class(&lowering, *frame);
    list_repertoires(&lowering);
    EACH (frame, lowering.frames)
        if ((*frame)->function)
            lower_function(&lowering, *frame);

    lowering.unit->entry = frame_of(&lowering, unit->entry)->index;
    EACH (export, unit->exports) {
        uint32_t index = export->function ? frame_of(&lowering, export->function)->index
                                          : global_index(&lowering, export->variable);
        PUSH(lowering.arena, &lowering.unit->exports,
             (IrExport){export->item->origin.interface, export->item->name,
                        export->function != NULL, index});
    }
    return lowering.unit;
}
