/* `reusable` routines: keeping their text in a signature, and reading it back. */
#include "toilc/check/checker.h"

#include "lib/format/digest.h"
#include "toilc/syntax/parser.h"

Scope *interface_scope(Checker *checker, const Signature *signature)
{
    Scope *scope = map_get(&checker->interface_scopes, signature);
    if (scope)
        return scope;
    scope = inner_scope(checker->predeclared);
    scope->signature = signature;
    scope->function = checker->top->function;
    scope->imports = NEW(checker->arena, Imports);
    import_from_signature(scope, signature);
    map_put(checker->arena, &checker->interface_scopes, signature, scope);
    return scope;
}

/* Its lines and columns are the interface's. */
static const Source *restore_source(Arena *arena, const Item *item)
{
    const char *path =
        arena_printf(arena, "%s.toili", interface_short_name(item->origin.interface));
    return source_excerpt(arena, path, item->reusable->text, item->reusable->position);
}

const Decl *reusable_decl(Scope *scope, const Item *item, Span use)
{
    Checker *checker = scope->checker;
    const Decl *decl = map_get(&checker->reusable_decls, item);
    if (decl)
        return decl;

    Diagnostics ignored = {.arena = scope->arena};
    decl = parse_reusable(scope->types->names, restore_source(scope->arena, item), &ignored);
    if (!decl || ignored.error_count || decl->name.name != item->name ||
        decl->routine->body == BODY_NONE) {
        error_at(scope, use, "the signature of `%s` is damaged: the body of `%s` cannot be read",
                 interface_short_name(item->origin.interface), item->name->text);
        return NULL;
    }
    map_put(scope->arena, &checker->reusable_decls, item, decl);
    return decl;
}

/* How the names in a body are written for its fingerprint. */
typedef struct {
    Arena *arena;
    const Decl *decl;
    Map entities; /* from the address of a name's text to what it stands for */
    Map numbers;  /* from the address of a local name's declaration */
} Speller;

static const char *address(const Speller *speller, uint32_t offset)
{
    return speller->decl->span.source->text + offset;
}

static uint32_t number_of(Speller *speller, Span declaration)
{
    uint32_t number = speller->numbers.count;
    if (!map_get_index(&speller->numbers, address(speller, declaration.start), &number))
        map_put_index(speller->arena, &speller->numbers, address(speller, declaration.start),
                      number);
    return number;
}

/* Parameters and locals go by number, and other interfaces by id, so renaming changes nothing. */
static const char *spell(void *context, uint32_t offset)
{
    Speller *speller = context;
    const Entity *entity = map_get(&speller->entities, address(speller, offset));
    if (!entity || entity->kind == ENTITY_METHOD || entity->kind == ENTITY_INSTANCE_VARIABLE)
        return NULL;
    if (entity->kind == ENTITY_INTERFACE)
        return entity->origin.interface->text;
    Span declared = entity->origin.span, whole = speller->decl->span;
    if (declared.source != whole.source || declared.start <= speller->decl->name.span.start ||
        declared.end > whole.end)
        return NULL;
    return arena_printf(speller->arena, "$%u", number_of(speller, declared));
}

/* Whether it is declared by an interface, and not by `decl` itself. The interface's own items
 * count, since a new one can hide a built-in name from a body whose text is as it was. */
static bool is_item(const Entity *entity, const Decl *decl)
{
    Span declared = entity->origin.span;
    if (declared.source == decl->span.source && declared.start >= decl->span.start &&
        declared.end <= decl->span.end)
        return false;
    return entity->origin.interface &&
           (entity->kind == ENTITY_TYPE || entity->kind == ENTITY_CONSTANT ||
            entity->kind == ENTITY_ROUTINE);
}

const Reusable *keep_reusable(Checker *checker, const Decl *decl)
{
    Speller speller = {.arena = checker->arena, .decl = decl};
    ItemNames mentions = {0};
    Occurrences occurrences = index_within(checker->index, decl->span);
    EACH (occurrence, occurrences) {
        const Entity *entity = &occurrence->entity;
        map_put(checker->arena, &speller.entities, address(&speller, occurrence->span.start),
                entity);
        if (occurrence->span.start >= decl->routine->body_span.start && is_item(entity, decl))
            PUSH(checker->arena, &mentions, (ItemName){entity->origin.interface, entity->name});
    }
    EACH (parameter, decl->routine->header.parameters)
        number_of(&speller, parameter->name.span);

    Buffer tokens = {0};
    put_canonical_tokens(checker->types->names, decl->routine->body_span, spell, &speller, &tokens);
    Reusable reusable = {span_text(decl->span),
                         source_position(decl->span.source, decl->span.start),
                         fingerprint_of(buffer_bytes(&tokens)), mentions};
    buffer_free(&tokens);
    return arena_copy(checker->arena, &reusable, sizeof reusable);
}
