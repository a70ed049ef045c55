/* Describing what a name stands for. */
#include "lib/types/print.h"
#include "pkg/lsp/features.h"

enum { BRIEF_LIMIT = 80, FULL_LIMIT = 3000 };

static void put_value(TypeStore *types, const Entity *entity, const char *keyword,
                      const TypeStyle *style, Buffer *out)
{
    buffer_printf(out, "%s%s", keyword, entity->name->text);
    if (entity->type && entity->type->kind != TYPE_ERROR) {
        buffer_put(out, ": ");
        type_print(types, entity->type, style, out);
    }
}

static void put_routine(TypeStore *types, const Entity *entity, const TypeStyle *style, Buffer *out)
{
    if (!entity->type || entity->type->kind != TYPE_ROUTINE) {
        put_value(types, entity, "", style, out);
        return;
    }
    buffer_printf(out, "%s %s", entity->type->routine.result ? "function" : "procedure",
                  entity->name->text);
    header_print(types, entity->type, style, out);
}

static void put_type_parameter(TypeStore *types, const Entity *entity, const TypeStyle *style,
                               Buffer *out)
{
    Parameter bound = entity->type ? type_bound(types, entity->type) : (Parameter){0};
    buffer_put(out, entity->name->text);
    buffer_put(out, !bound.type ? ": type" : bound.kind == PARAMETER_MATCHING ? " <# " : " <: ");
    if (bound.type)
        type_print(types, bound.type, style, out);
}

/* `class C(x: T): ClassType ... end`, or the same without parameters. */
static void put_class(TypeStore *types, const Entity *entity, const TypeStyle *style, Buffer *out)
{
    if (!entity->type || entity->type->kind != TYPE_ROUTINE) {
        put_value(types, entity, "class ", style, out);
        return;
    }
    buffer_printf(out, "class %s", entity->name->text);
    header_print(types, entity->type, style, out);
}

const char *describe_entity(Arena *arena, const UnitIndex *index, const Entity *entity,
                            bool in_brief)
{
    TypeStore *types = index->types;
    TypeStyle style = {.limit = in_brief ? BRIEF_LIMIT : FULL_LIMIT, .multiline = !in_brief};
    Buffer out = {0};
    switch (entity->kind) {
    case ENTITY_INTERFACE:
        buffer_printf(&out, "interface %s",
                      entity->origin.interface ? interface_short_name(entity->origin.interface)
                                               : entity->name->text);
        break;
    case ENTITY_TYPE:
        buffer_put(&out, "type ");
        if (entity->def)
            type_def_print(types, entity->def, &style, &out);
        else
            buffer_put(&out, entity->name->text);
        break;
    case ENTITY_TYPE_PARAMETER:
        put_type_parameter(types, entity, &style, &out);
        break;
    case ENTITY_CONSTANT:
        put_value(types, entity, "const ", &style, &out);
        break;
    case ENTITY_VARIABLE:
    case ENTITY_INSTANCE_VARIABLE:
        put_value(types, entity, "var ", &style, &out);
        break;
    case ENTITY_PARAMETER:
        put_value(types, entity, "", &style, &out);
        break;
    case ENTITY_CLASS:
        put_class(types, entity, &style, &out);
        break;
    case ENTITY_ROUTINE:
    case ENTITY_METHOD:
        put_routine(types, entity, &style, &out);
        break;
    case ENTITY_BUILTIN:
        if (entity->type && entity->type->kind == TYPE_ROUTINE)
            put_routine(types, entity, &style, &out);
        else
            buffer_printf(&out, is_builtin_type(entity) ? "type %s" : "%s(...)",
                          entity->name->text);
        break;
    }
    return buffer_finish(&out, arena).data;
}

json_t *answer_hover(const Request *request)
{
    Arena *arena = request->setting.arena;
    const UnitIndex *index = index_source(&request->setting, request->source).index;
    const Occurrence *occurrence = occurrence_at(index, request->source, request->offset);
    if (!occurrence)
        return json_null();

    /* A module's definition is documented, as a rule, in its interface. */
    const char *doc = occurrence->entity.origin.doc;
    const Item *item = implemented_item(index, &occurrence->entity);
    if (!doc && item)
        doc = item->origin.doc;
    const char *text = arena_printf(arena, "```toil\n%s\n```%s%s",
                                    describe_entity(arena, index, &occurrence->entity, false),
                                    doc ? "\n\n" : "", doc ? doc : "");
    return json_pack("{so,so}", "contents", markdown_json(text), "range",
                     range_json(occurrence->span));
}
