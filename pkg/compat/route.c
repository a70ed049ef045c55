/* Finding routes, and writing them as expressions. */
#include "pkg/compat/route.h"

#include "lib/types/members.h"
#include "lib/types/send.h"

enum { ROUTE_LENGTH_LIMIT = 24, ATLAS_SIZE_LIMIT = 200000, ARGUMENT_NESTING_LIMIT = 2 };

const Route *route_from(Arena *arena, const Item *item)
{
    return arena_copy(arena, &(Route){.kind = STEP_ITEM, .item = item}, sizeof(Route));
}

const Route *route_then(Arena *arena, const Route *before, StepKind kind, const Name *member)
{
    Route route = {before, kind, member, before->item, before->length + 1};
    return arena_copy(arena, &route, sizeof route);
}

static const Route *route_to_member(TypeStore *store, const Route *route, const Mismatch *step)
{
    Arena *arena = store->arena;
    bool is_class = type_expand(store, step->left)->kind == TYPE_CLASS;
    if (step->kind == MISMATCH_EXTRA_MEMBER)
        return is_class ? route_then(arena, route, STEP_SUBCLASS, step->member) : route;
    if (is_class)
        route = route_then(arena, route, STEP_NEW, NULL);

    const Type *old =
        is_class ? type_expand(store, step->right) : type_object_view(store, step->right);
    const Member *member = old ? find_member(old, step->member) : NULL;
    if (member && (member->mode == MODE_WRITEONLY ||
                   (member->mode == MODE_MUTABLE && step->kind == MISMATCH_MEMBER_MODE)))
        return route_then(arena, route, STEP_OVERRIDE, step->member);
    route = route_then(arena, route, STEP_SEND, step->member);
    return step->kind == MISMATCH_MEMBER_TYPE ? route : route_then(arena, route, STEP_CALL, NULL);
}

const Route *route_to_mismatch(TypeStore *store, const Route *start, const Mismatch *mismatch)
{
    Arena *arena = store->arena;
    const Route *route = start;
    for (const Mismatch *step = mismatch;
         step && route->length < ROUTE_LENGTH_LIMIT && route->kind != STEP_OVERRIDE;
         step = step->cause) {
        switch (step->kind) {
        case MISMATCH_MISSING_MEMBER:
        case MISMATCH_EXTRA_MEMBER:
        case MISMATCH_MEMBER_MODE:
        case MISMATCH_MEMBER_TYPE:
            route = route_to_member(store, route, step);
            break;
        case MISMATCH_ROUTINE_KIND:
        case MISMATCH_ARITY:
        case MISMATCH_PARAMETER:
        case MISMATCH_TYPE_PARAMETER:
            return route_then(arena, route, STEP_CALL, NULL);
        case MISMATCH_RESULT:
            route = route_then(arena, route, STEP_CALL, NULL);
            break;
        case MISMATCH_ARGUMENT:
            if (type_expand(store, step->left)->kind != TYPE_ARRAY)
                return route;
            route = route_then(arena, route, STEP_ELEMENT, NULL);
            break;
        case MISMATCH_UNRELATED:
        case MISMATCH_NOT_MATCHABLE:
        case MISMATCH_REDUCED:
        case MISMATCH_LIMIT:
            break;
        }
    }
    return route;
}

/* The type of a send; NULL if there can be none. */
static const Type *type_of_send(TypeStore *store, const Type *type, const Name *name)
{
    Receiver receiver = receiver_of(store, type);
    const Member *member = receiver.view ? find_member(receiver.view, name) : NULL;
    const Mismatch *reason;
    return member && member->mode != MODE_WRITEONLY ? send_type(store, &receiver, member, &reason)
                                                    : NULL;
}

/* The atlas */

typedef struct {
    const Route *route;
    const Type *type;
} Place;

typedef struct {
    TypeStore *store;
    VECTOR(Place) places;
    Map seen;
} Survey;

static void arrive(Survey *survey, const Route *route, const Type *type)
{
    if (type && type->kind > TYPE_STRING && route->length <= ROUTE_LENGTH_LIMIT &&
        map_add(survey->store->arena, &survey->seen, type))
        PUSH(survey->store->arena, &survey->places, (Place){route, type});
}

static Types variables_for(TypeStore *store, Parameters parameters)
{
    Types variables = {0};
    EACH (each, parameters) {
        Parameter parameter = *each;
        parameter.type = type_open(store, parameter.type, variables.items);
        PUSH(store->arena, &variables, new_variable(store, parameter));
    }
    return variables;
}

static void go_on_from(Survey *survey, Place place)
{
    TypeStore *store = survey->store;
    Arena *arena = store->arena;
    const Type *type = type_expand(store, place.type);
    const Type *view = receiver_of(store, type).view;
    if (view) {
        EACH_MEMBER (member, view)
            arrive(survey, route_then(arena, place.route, STEP_SEND, member->name),
                   type_of_send(store, place.type, member->name));
    } else if (type->kind == TYPE_ROUTINE) {
        Types variables = variables_for(store, type->routine.parameters);
        arrive(survey, route_then(arena, place.route, STEP_CALL, NULL),
               routine_part(store, type, type->routine.result, variables.items));
    } else if (type->kind == TYPE_CLASS) {
        arrive(survey, route_then(arena, place.route, STEP_NEW, NULL), instance_type(store, type));
    } else if (type->kind == TYPE_ARRAY) {
        arrive(survey, route_then(arena, place.route, STEP_ELEMENT, NULL), type->element);
    }
}

static void start_at_exports(Survey *survey, const Comparison *comparison)
{
    TypeStore *store = survey->store;
    const Name *package = name_of(store->names, comparison->old.package);
    EACH (name, comparison->old.exports) {
        const Name *id = interface_id(store->names, package, name_of(store->names, *name));
        const Signature *signature;
        if (catalog_load(comparison->old_world, id, &signature) != CATALOG_FOUND)
            continue;
        EACH (item, signature->items) {
            TypeDef *def = (*item)->def;
            arrive(survey, route_from(store->arena, *item),
                   def ? named_type(store, def, variables_for(store, def->parameters))
                       : (*item)->type);
        }
    }
}

const Route *atlas_route(Atlas *atlas, const TypeDef *def)
{
    TypeStore *store = atlas->comparison->store;
    Survey survey = {.store = store};
    if (!atlas->is_drawn)
        start_at_exports(&survey, atlas->comparison);
    atlas->is_drawn = true;
    for (uint32_t i = 0; i < survey.places.count && i < ATLAS_SIZE_LIMIT; i++) {
        Place place = survey.places.items[i];
        const Type *type = type_expand(store, place.type);
        if (type->kind == TYPE_HASH)
            type = type_expand(store, type->element);
        if (type->kind == TYPE_NAMED && !map_get(&atlas->routes, type->named.def))
            map_put(store->arena, &atlas->routes, type->named.def, place.route);
        go_on_from(&survey, place);
    }
    return map_get(&atlas->routes, def);
}

/* Writing */

typedef struct {
    Draft *draft;
    Atlas *atlas;
    TypeStore *store;
    unsigned nesting;
} Scribe;

static Phrase write_route(Scribe *scribe, const Route *route);

static const char *with_list(Arena *arena, const char *head, Strings items)
{
    Buffer text = {0};
    buffer_printf(&text, "%s(", head);
    for (uint32_t i = 0; i < items.count; i++)
        buffer_printf(&text, "%s%s", i ? ", " : "", items.items[i]);
    buffer_put_char(&text, ')');
    return buffer_finish(&text, arena).data;
}

Phrase write_type_item(Draft *draft, const Item *item)
{
    TypeStore *store = draft->comparison->store;
    const char *text = draft_item(draft, (ItemName){item->origin.interface, item->name});
    Types variables = {0};
    Strings arguments = {0};
    EACH (each, item->def->parameters) {
        Parameter parameter = *each;
        parameter.type = type_open(store, parameter.type, variables.items);
        const Type *variable = draft_type_parameter(draft, parameter);
        PUSH(draft->arena, &variables, variable);
        PUSH(draft->arena, &arguments, draft_type(draft, variable));
    }
    return (Phrase){arguments.count ? with_list(draft->arena, text, arguments) : text,
                    named_type(store, item->def, variables)};
}

static Phrase write_item(Draft *draft, const Item *item)
{
    if (item->kind != ITEM_TYPE)
        return (Phrase){draft_item(draft, (ItemName){item->origin.interface, item->name}),
                        item->type};
    Phrase type = write_type_item(draft, item);
    return (Phrase){draft_value(draft, "value", type.text), type.type};
}

/* A client that cannot name a type may still get a value of it from the library. */
static const char *write_argument(Scribe *scribe, Parameter parameter)
{
    const Type *type = type_expand(scribe->store, parameter.type);
    if (type->kind == TYPE_ROUTINE || draft_can_write(scribe->draft, parameter.type))
        return draft_value(scribe->draft, parameter.name ? parameter.name->text : "argument",
                           draft_type(scribe->draft, parameter.type));
    if (type->kind == TYPE_HASH)
        type = type_expand(scribe->store, type->element);
    const Route *source = type->kind == TYPE_NAMED && !type->named.arguments.count &&
                                  scribe->nesting < ARGUMENT_NESTING_LIMIT
                              ? atlas_route(scribe->atlas, type->named.def)
                              : NULL;
    scribe->nesting++;
    const char *text = source ? write_route(scribe, source).text : NULL;
    scribe->nesting--;
    return text ? text : "fail(\"any value\")";
}

static Phrase write_call(Scribe *scribe, const char *callee, const Type *routine)
{
    Draft *draft = scribe->draft;
    uint32_t count = routine->routine.parameters.count;
    const Type **variables = NEW_ARRAY(draft->arena, const Type *, count);
    Strings arguments = {0};
    for (uint32_t i = 0; i < count; i++) {
        Parameter parameter = routine->routine.parameters.items[i];
        parameter.type = routine_part(scribe->store, routine, parameter.type, variables);
        if (parameter.kind != PARAMETER_VALUE)
            variables[i] = draft_type_parameter(draft, parameter);
        PUSH(draft->arena, &arguments,
             variables[i] ? draft_type(draft, variables[i]) : write_argument(scribe, parameter));
    }
    return (Phrase){with_list(draft->arena, callee, arguments),
                    routine_part(scribe->store, routine, routine->routine.result, variables)};
}

static Phrase write_override(Scribe *scribe, Phrase target, const Name *name)
{
    TypeStore *store = scribe->store;
    const Type *view = receiver_of(store, target.type).view;
    const Member *member = view ? find_member(view, name) : NULL;
    if (!member)
        return (Phrase){0};
    const Type *self = new_variable(store, (Parameter){PARAMETER_MATCHING, store->my_type, view});
    const Type *routine = type_expand(store, member_type(store, member, self));
    return (Phrase){.text = arena_printf(
                        scribe->draft->arena, "override %s.%s := %s%s begin fail(\"any body\") end",
                        target.text, name->text, routine->routine.result ? "function" : "procedure",
                        draft_header(scribe->draft, routine))};
}

static Phrase write_step(Scribe *scribe, Phrase before, const Route *step)
{
    Arena *arena = scribe->draft->arena;
    const Type *type = type_expand(scribe->store, before.type);
    switch (step->kind) {
    case STEP_SEND:
        type = type_of_send(scribe->store, before.type, step->member);
        if (type)
            return (Phrase){arena_printf(arena, "%s.%s", before.text, step->member->text), type};
        break;
    case STEP_CALL:
        if (type->kind == TYPE_ROUTINE)
            return write_call(scribe, before.text, type);
        break;
    case STEP_NEW:
        if (type->kind == TYPE_CLASS)
            return (Phrase){
                arena_printf(arena, step->length > 1 ? "(new (%s))" : "(new %s)", before.text),
                instance_type(scribe->store, type)};
        break;
    case STEP_ELEMENT:
        if (type->kind == TYPE_ARRAY)
            return (Phrase){arena_printf(arena, "%s[0]", before.text), type->element};
        break;
    case STEP_OVERRIDE:
        return write_override(scribe, before, step->member);
    case STEP_SUBCLASS:
        return (Phrase){.text = arena_printf(arena,
                                             "const Subclass = class inherit %s\n"
                                             "  methods\n    procedure %s() begin end\n  end",
                                             before.text, step->member->text)};
    case STEP_ITEM:
        break;
    }
    return (Phrase){0};
}

static Phrase write_route(Scribe *scribe, const Route *route)
{
    if (!route->before)
        return write_item(scribe->draft, route->item);
    Phrase before = write_route(scribe, route->before);
    return before.type ? write_step(scribe, before, route) : (Phrase){0};
}

Phrase route_write(Draft *draft, Atlas *atlas, const Route *route)
{
    return write_route(&(Scribe){draft, atlas, .store = draft->comparison->store}, route);
}
