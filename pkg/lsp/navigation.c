/* Going from a name to its declaration, its definition in a module, and its uses. */
#include "pkg/lsp/features.h"
#include "toilc/syntax/parser.h"

#include <stdlib.h>
#include <string.h>

typedef VECTOR(Span) Spans;

Compilation index_source(const Setting *setting, const Source *source)
{
    return check_source(setting, source, true, &(Diagnostics){.arena = setting->arena});
}

const Occurrence *occurrence_at(const UnitIndex *index, const Source *source, uint32_t offset)
{
    const Occurrence *found = NULL;
    if (!index)
        return NULL;
    EACH (occurrence, index->occurrences) {
        Span span = occurrence->span;
        if (span.source == source && span.start <= offset && offset <= span.end &&
            occurrence->entity.name && (!found || (occurrence->implements && !found->implements)))
            found = occurrence;
    }
    return found;
}

json_t *location_json(const Setting *setting, Span span)
{
    return json_pack("{so,so}", "uri",
                     text_json(uri_of_source(setting->workspace, setting->arena, span.source)),
                     "range", range_json(span));
}

static json_t *locations_json(const Setting *setting, Spans spans)
{
    json_t *list = json_array();
    EACH (span, spans)
        json_array_append_new(list, location_json(setting, *span));
    return list;
}

/* The origins may come from different checks, whose names are not interned together. */
static bool is_same_origin(const Origin *left, const Origin *right)
{
    if (!left->interface || !right->interface)
        return left->span.source && left->span.source == right->span.source &&
               left->span.start == right->span.start;
    return name_compare(left->interface, right->interface) == 0 &&
           left->position.line == right->position.line &&
           left->position.column == right->position.column;
}

const Item *implemented_item(const UnitIndex *index, const Entity *entity)
{
    EACH (occurrence, index->occurrences)
        if (occurrence->implements && is_same_origin(&occurrence->entity.origin, &entity->origin))
            return occurrence->implements;
    return NULL;
}

static const char *package_of(Arena *arena, const Name *id)
{
    return interface_package(&(NameTable){.arena = arena}, id)->text;
}

/* Where a name of this origin is declared; nowhere if there is no source for it. */
static Span span_of_origin(const Setting *setting, const Origin *origin, const Name *name)
{
    Arena *arena = setting->arena;
    if (!origin->interface)
        return origin->span;
    const char *path = interface_path(setting, package_of(arena, origin->interface),
                                      interface_short_name(origin->interface));
    const Source *source = path ? read_source(setting->workspace, arena, path) : NULL;
    if (!source)
        return origin->span;
    if (!origin->position.line) {
        const Unit *unit = parse_unit_header(&(NameTable){.arena = arena}, source);
        return unit->names.count ? unit->names.items[0].span : (Span){source, 0, 0};
    }
    uint32_t start = source_offset(source, origin->position);
    return (Span){source, start,
                  start + (starts_with(source->text + start, name->text) ? name->length : 0)};
}

static json_t *location_of_origin(const Setting *setting, const Origin *origin, const Name *name)
{
    Span span = span_of_origin(setting, origin, name);
    return span.source ? json_pack("[o]", location_json(setting, span)) : json_null();
}

const ClassBody *class_body_of(const Decl *decl)
{
    if (decl->kind == DECL_CLASS)
        return decl->class.body;
    const Expr *value = decl->kind == DECL_CONSTANT ? decl->binding.value
                        : decl->kind == DECL_ROUTINE && decl->routine->body == BODY_EXPRESSION
                            ? decl->routine->expression
                            : NULL;
    if (value && value->kind == EXPR_NEW)
        value = value->operand;
    return value && value->kind == EXPR_CLASS ? value->class : NULL;
}

static void find_named(Arena *arena, Decls decls, const Name *name, Spans *found)
{
    EACH (decl, decls)
        if (name_compare((*decl)->name.name, name) == 0)
            PUSH(arena, found, (*decl)->name.span);
}

/* The definitions in a unit of an item, or of a method in any of its classes. */
static void find_definitions_in(Arena *arena, const Source *source, const Entity *entity,
                                Spans *found)
{
    const Unit *unit =
        parse_unit(&(NameTable){.arena = arena}, source, &(Diagnostics){.arena = arena});
    if (entity->kind != ENTITY_METHOD && entity->kind != ENTITY_INSTANCE_VARIABLE) {
        find_named(arena, unit->decls, entity->name, found);
        return;
    }
    EACH (decl, unit->decls) {
        const ClassBody *body = class_body_of(*decl);
        if (body)
            find_named(arena, body->members, entity->name, found);
    }
}

/* What the module that implements the entity's interface has for it. */
static Spans find_definitions(const Setting *setting, const Entity *entity)
{
    Arena *arena = setting->arena;
    const Name *id = entity->origin.interface;
    Spans found = {0};
    if (!id || entity->kind == ENTITY_PARAMETER || entity->kind == ENTITY_TYPE_PARAMETER)
        return found;
    Strings paths = package_sources(setting, package_of(arena, id));
    EACH (path, paths) {
        const Source *source =
            ends_with(*path, ".toil") ? read_source(setting->workspace, arena, *path) : NULL;
        const Unit *unit = source ? parse_unit_header(&(NameTable){.arena = arena}, source) : NULL;
        if (!unit || unit->kind != UNIT_MODULE)
            continue;
        EACH (implemented, unit->names) {
            if (strcmp(implemented->name->text, interface_short_name(id)) != 0)
                continue;
            if (entity->kind == ENTITY_INTERFACE)
                PUSH(arena, &found, implemented->span);
            else
                find_definitions_in(arena, source, entity, &found);
        }
    }
    return found;
}

typedef struct {
    const UnitIndex *index;
    const Occurrence *occurrence; /* NULL if there is no name at the request's position */
} Subject;

static Subject subject_of(const Request *request)
{
    const UnitIndex *index = index_source(&request->setting, request->source).index;
    return (Subject){index, occurrence_at(index, request->source, request->offset)};
}

/* The entity's origin, or that of the item which it defines. */
static const Origin *first_origin(Subject subject)
{
    const Item *item = implemented_item(subject.index, &subject.occurrence->entity);
    return item ? &item->origin : &subject.occurrence->entity.origin;
}

/* From a use to the declaration; from there, back and forth between interface and module. */
json_t *answer_definition(const Request *request)
{
    const Setting *setting = &request->setting;
    const Occurrence *occurrence = subject_of(request).occurrence;
    if (!occurrence)
        return json_null();
    const Entity *entity = &occurrence->entity;
    if (occurrence->implements)
        return location_of_origin(setting, &occurrence->implements->origin, entity->name);
    Spans definitions = occurrence->is_declaration ? find_definitions(setting, entity) : (Spans){0};
    return definitions.count ? locations_json(setting, definitions)
                             : location_of_origin(setting, &entity->origin, entity->name);
}

json_t *answer_declaration(const Request *request)
{
    Subject subject = subject_of(request);
    return subject.occurrence ? location_of_origin(&request->setting, first_origin(subject),
                                                   subject.occurrence->entity.name)
                              : json_null();
}

json_t *answer_implementation(const Request *request)
{
    const Setting *setting = &request->setting;
    const Occurrence *occurrence = subject_of(request).occurrence;
    if (!occurrence)
        return json_null();
    const Entity *entity = &occurrence->entity;
    Spans definitions = find_definitions(setting, entity);
    if (!entity->origin.interface && entity->kind == ENTITY_METHOD)
        find_definitions_in(setting->arena, request->source, entity, &definitions);
    return definitions.count ? locations_json(setting, definitions)
                             : location_of_origin(setting, &entity->origin, entity->name);
}

static int compare_spans(const void *left, const void *right)
{
    const Span *one = left, *other = right;
    return (one->start > other->start) - (one->start < other->start);
}

/* The uses in one source, in order. A module's definition of an item counts as that item. */
static Spans find_uses(Arena *arena, const UnitIndex *index, const Source *source,
                       const Origin *origin, bool with_declarations)
{
    Spans all = {0}, distinct = {0};
    const Origin *definition = origin;
    if (!index)
        return all;
    EACH (occurrence, index->occurrences)
        if (occurrence->implements && is_same_origin(&occurrence->implements->origin, origin))
            definition = &occurrence->entity.origin;
    EACH (occurrence, index->occurrences) {
        const Origin *other = &occurrence->entity.origin;
        if (occurrence->span.source == source &&
            (with_declarations || !occurrence->is_declaration) &&
            (is_same_origin(other, origin) || is_same_origin(other, definition)))
            PUSH(arena, &all, occurrence->span);
    }
    if (all.count)
        qsort(all.items, all.count, sizeof *all.items, compare_spans);
    EACH (span, all)
        if (span == all.items || span->start != span[-1].start)
            PUSH(arena, &distinct, *span);
    return distinct;
}

/* Each file is checked in an arena of its own, so a large package takes no more memory. */
static void add_uses_in_file(const Request *request, const char *path, Subject subject,
                             bool with_declarations, json_t *locations)
{
    Arena arena = {0};
    Setting setting = request->setting;
    setting.arena = &arena;
    const Entity *entity = &subject.occurrence->entity;
    const Origin *origin = first_origin(subject);
    const char *name = entity->kind == ENTITY_INTERFACE ? interface_short_name(origin->interface)
                                                        : entity->name->text;
    const Source *source = read_source(setting.workspace, &arena, path);
    if (source && strcmp(source->path, request->source->path) != 0 &&
        memmem(source->text, source->length, name, strlen(name))) {
        Spans uses = find_uses(&arena, index_source(&setting, source).index, source, origin,
                               with_declarations);
        EACH (use, uses)
            json_array_append_new(locations, location_json(&setting, *use));
    }
    arena_free(&arena);
}

json_t *answer_references(const Request *request)
{
    const Setting *setting = &request->setting;
    Subject subject = subject_of(request);
    if (!subject.occurrence)
        return json_null();
    const json_t *context = json_object_get(request->parameters, "context");
    bool with_declarations = !json_is_false(json_object_get(context, "includeDeclaration"));
    const Origin *origin = first_origin(subject);
    json_t *locations =
        locations_json(setting, find_uses(setting->arena, subject.index, request->source, origin,
                                          with_declarations));
    if (!origin->interface)
        return locations;

    const char *package = setting->project->root->name;
    Strings paths = package_sources(setting, package);
    EACH (path, paths)
        add_uses_in_file(request, *path, subject, with_declarations, locations);
    if (with_declarations && strcmp(package_of(setting->arena, origin->interface), package) != 0) {
        Span declaration = span_of_origin(setting, origin, subject.occurrence->entity.name);
        if (declaration.source)
            json_array_append_new(locations, location_json(setting, declaration));
    }
    return locations;
}

json_t *answer_highlights(const Request *request)
{
    Subject subject = subject_of(request);
    if (!subject.occurrence)
        return json_null();
    Spans uses = find_uses(request->setting.arena, subject.index, request->source,
                           first_origin(subject), true);
    json_t *highlights = json_array();
    EACH (use, uses)
        json_array_append_new(highlights, json_pack("{so}", "range", range_json(*use)));
    return highlights;
}
