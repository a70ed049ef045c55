/* The index of names that editors use. */
#include "toilc/check/checker.h"

#include <stdlib.h>

/* A stretch of text, and what may be written in it. */
typedef struct {
    Span span;
    Scope *scope;
    const Type *receiver;
    const Self *self;
    const Signature *signature;
} Place;

/* A symbol's type may be found after its name is seen, so its entity is copied last. */
typedef struct {
    uint32_t occurrence;
    const Symbol *symbol;
} Mention;

typedef struct IndexPlaces {
    Checker *checker;
    VECTOR(Place) scopes, selections;
    VECTOR(Mention) mentions;
} IndexPlaces;

UnitIndex *index_new(Checker *checker)
{
    UnitIndex *index = NEW(checker->arena, UnitIndex);
    index->types = checker->types;
    index->places = NEW(checker->arena, IndexPlaces);
    index->places->checker = checker;
    return index;
}

/* Text that is checked again, or that comes from a signature, is not indexed. */
static UnitIndex *index_for(const Scope *scope, Span span)
{
    const Checker *checker = scope->checker;
    bool is_own_text =
        !scope->reusing && !scope->failed && span.source == checker->unit->span.source;
    return is_own_text ? checker->index : NULL;
}

void index_entity(Scope *scope, Span span, Entity entity, bool is_declaration)
{
    UnitIndex *index = index_for(scope, span);
    if (index && span.end > span.start)
        PUSH(scope->arena, &index->occurrences, (Occurrence){span, entity, is_declaration, NULL});
}

void index_symbol(Scope *scope, Span span, const Symbol *symbol, bool is_declaration)
{
    UnitIndex *index = index_for(scope, span);
    if (!index || span.end <= span.start)
        return;
    PUSH(scope->arena, &index->places->mentions, (Mention){index->occurrences.count, symbol});
    index_entity(scope, span, symbol->entity, is_declaration);
}

Entity member_entity(const Member *member, const Type *type)
{
    return (Entity){member->role == ROLE_VARIABLE ? ENTITY_INSTANCE_VARIABLE : ENTITY_METHOD,
                    member->name, member->origin ? *member->origin : (Origin){0}, type, NULL};
}

void index_scope(Scope *scope, Span span)
{
    UnitIndex *index = index_for(scope, span);
    if (index)
        PUSH(scope->arena, &index->places->scopes, (Place){.span = span, .scope = scope});
}

void index_selection(Scope *scope, Span span, const Type *receiver, const Self *self,
                     const Signature *signature)
{
    UnitIndex *index = index_for(scope, span);
    if (index)
        PUSH(scope->arena, &index->places->selections,
             (Place){span, scope, receiver, self, signature});
}

static int compare_occurrences(const void *left, const void *right)
{
    uint32_t first = ((const Occurrence *)left)->span.start;
    uint32_t second = ((const Occurrence *)right)->span.start;
    return (first > second) - (first < second);
}

void index_finish(Checker *checker)
{
    if (!checker->index)
        return;
    EACH (mention, checker->index->places->mentions) {
        Occurrence *occurrence = &checker->index->occurrences.items[mention->occurrence];
        occurrence->entity = mention->symbol->entity;
        if (!occurrence->is_declaration || !mention->symbol->is_top_level)
            continue;
        EACH (signature, checker->provides)
            if (!occurrence->implements)
                occurrence->implements = signature_item(*signature, occurrence->entity.name);
    }
    Occurrences all = checker->index->occurrences;
    if (all.count)
        qsort(all.items, all.count, sizeof *all.items, compare_occurrences);
}

static uint32_t count_before(Occurrences occurrences, uint32_t offset)
{
    uint32_t low = 0, high = occurrences.count;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (occurrences.items[middle].span.start < offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

Occurrences index_within(const UnitIndex *index, Span span)
{
    uint32_t first = count_before(index->occurrences, span.start);
    uint32_t count = count_before(index->occurrences, span.end) - first;
    return count ? (Occurrences){index->occurrences.items + first, count, count} : (Occurrences){0};
}

/* Candidates */

typedef struct {
    Scope *scope;
    Entities entities;
    Map seen;
} Offer;

static void offer(Offer *list, Entity entity)
{
    if (map_add(list->scope->arena, &list->seen, entity.name))
        PUSH(list->scope->arena, &list->entities, entity);
}

static void offer_clones(Offer *list, const Type *self)
{
    TypeStore *types = list->scope->types;
    const Type *type = routine_type(types, (Parameters){0}, self);
    offer(list, (Entity){ENTITY_METHOD, types->clone, .origin.doc = "A copy of the object.",
                         .type = type});
    offer(list,
          (Entity){ENTITY_METHOD, types->deep_clone,
                   .origin.doc = "A copy of the object and of all that it reaches.", .type = type});
}

static void offer_methods(Offer *list, const Type *type)
{
    TypeStore *types = list->scope->types;
    Receiver receiver = receiver_of(types, type);
    list_builtin_methods(list->scope, type, &list->entities);
    if (!receiver.view)
        return;
    EACH_MEMBER (member, receiver.view) {
        const Mismatch *reason;
        const Type *sent = send_type(types, &receiver, member, &reason);
        if (sent)
            offer(list, member_entity(member, sent));
    }
    offer_clones(list, receiver.self);
}

static void offer_members(Offer *list, const Self *self)
{
    TypeStore *types = list->scope->types;
    const Type *my_type = self->object->type;
    EACH (own, self->class->own)
        offer(list, member_entity(&(*own)->member, member_type(types, &(*own)->member, my_type)));
    EACH_MEMBER (member, self->class->class->type)
        offer(list, member_entity(member, member_type(types, member, my_type)));
    offer_clones(list, my_type);
}

static void offer_scope(Offer *list, uint32_t offset)
{
    const Imports *imports = list->scope->imports;
    for (const Scope *scope = list->scope; scope; scope = scope->outer) {
        EACH (symbol, scope->symbols)
            if ((*symbol)->visible_from <= offset)
                offer(list, (*symbol)->entity);
        if (scope->members)
            offer_members(list, scope->members);
    }
    EACH (import, imports->list)
        offer(list,
              (Entity){ENTITY_INTERFACE, (*import)->alias, .origin.interface = (*import)->id});
}

static bool covers(const Place *place, uint32_t offset)
{
    return place->span.start <= offset && offset <= place->span.end;
}

Entities index_candidates(const UnitIndex *index, uint32_t offset)
{
    Offer list = {.scope = index->places->checker->top};
    EACH (place, index->places->selections) {
        if (!covers(place, offset))
            continue;
        if (place->receiver)
            offer_methods(&list, place->receiver);
        else if (place->self)
            offer_members(&list, place->self);
        else
            EACH (item, place->signature->items)
                offer(&list, item_entity(*item));
        return list.entities;
    }
    uint32_t narrowest = UINT32_MAX;
    EACH (place, index->places->scopes) {
        if (covers(place, offset) && place->span.end - place->span.start <= narrowest) {
            narrowest = place->span.end - place->span.start;
            list.scope = place->scope;
        }
    }
    offer_scope(&list, offset);
    return list.entities;
}
