/* Offering what could be written at the cursor. */
#include "lib/base/file.h"
#include "pkg/lsp/features.h"
#include "toilc/syntax/lexer.h"

/* The protocol's CompletionItemKind. */
typedef enum {
    OFFER_METHOD = 2,
    OFFER_FUNCTION = 3,
    OFFER_FIELD = 5,
    OFFER_VARIABLE = 6,
    OFFER_CLASS = 7,
    OFFER_TYPE = 8,
    OFFER_MODULE = 9,
    OFFER_KEYWORD = 14,
    OFFER_CONSTANT = 21,
    OFFER_TYPE_PARAMETER = 25,
} OfferKind;

static const OfferKind offer_kinds[] = {
    [ENTITY_INTERFACE] = OFFER_MODULE,
    [ENTITY_TYPE] = OFFER_TYPE,
    [ENTITY_TYPE_PARAMETER] = OFFER_TYPE_PARAMETER,
    [ENTITY_CONSTANT] = OFFER_CONSTANT,
    [ENTITY_VARIABLE] = OFFER_VARIABLE,
    [ENTITY_PARAMETER] = OFFER_VARIABLE,
    [ENTITY_ROUTINE] = OFFER_FUNCTION,
    [ENTITY_CLASS] = OFFER_CLASS,
    [ENTITY_METHOD] = OFFER_METHOD,
    [ENTITY_INSTANCE_VARIABLE] = OFFER_FIELD,
    [ENTITY_BUILTIN] = OFFER_FUNCTION,
};

typedef enum { SPOT_NONE, SPOT_NAME, SPOT_SELECTION, SPOT_IMPORT } SpotKind;

typedef struct {
    SpotKind kind;
    const char *package; /* of an import, if one has been written */
} Spot;

static json_t *offer(json_t *offers, const char *label, OfferKind kind)
{
    json_t *item = json_pack("{so,si}", "label", text_json(label), "kind", kind);
    json_array_append_new(offers, item);
    return item;
}

/* With a letter at the cursor there is always a name there, however little has been typed. So
 * `list.` at the end of a line does not take the next line's first word for its method. */
static const Source *with_placeholder(const Request *request)
{
    const Source *source = request->source;
    Buffer text = {0};
    buffer_append(&text, source->text, request->offset);
    buffer_put_char(&text, '_');
    buffer_append(&text, source->text + request->offset, source->length - request->offset);
    const Source *result = source_new(request->setting.arena, source->path, buffer_bytes(&text));
    buffer_free(&text);
    return result;
}

static Spot classify_name(Arena *arena, const Source *source, const Token *name)
{
    const Token *first = name - 1;
    while (first->kind == TOKEN_NAME || first->kind == TOKEN_DOT || first->kind == TOKEN_COMMA ||
           first->kind == TOKEN_AS)
        first--;
    TokenKind before = name[-1].kind;
    if (first->kind == TOKEN_IMPORT && before == TOKEN_DOT)
        return (Spot){SPOT_IMPORT, arena_substring(arena, source->text + name[-2].start,
                                                   name[-2].end - name[-2].start)};
    if ((first->kind == TOKEN_IMPORT || first->kind == TOKEN_IMPLEMENTS) &&
        (first == name - 1 || before == TOKEN_COMMA))
        return (Spot){.kind = SPOT_IMPORT};
    return (Spot){.kind = before == TOKEN_DOT || before == TOKEN_DOUBLE_COLON ? SPOT_SELECTION
                                                                              : SPOT_NAME};
}

/* There is nothing to offer in a comment or a literal. */
static Spot find_spot(Arena *arena, const Source *source, uint32_t offset)
{
    Tokens tokens = tokenize((Span){source, 0, source->length}, &(Diagnostics){.arena = arena});
    const Token *token = tokens.items;
    while (token->kind != TOKEN_END_OF_FILE && token->end <= offset)
        token++;
    Spot spot = {.kind = SPOT_NONE};
    if (token->kind == TOKEN_NAME && token->start <= offset)
        spot = classify_name(arena, source, token);
    tokens_free(&tokens);
    return spot;
}

static void offer_interfaces(const Setting *setting, const char *name, json_t *offers)
{
    const Package *package = find_package(setting, name);
    Strings paths = package_sources(setting, name);
    EACH (path, paths) {
        const char *interface = path_stem(setting->arena, *path);
        if (ends_with(*path, ".toili") && (!package || is_importable(setting, package, interface)))
            offer(offers, interface, OFFER_MODULE);
    }
}

static void offer_imports(const Setting *setting, const char *package, json_t *offers)
{
    const Package *root = setting->project->root;
    offer_interfaces(setting, package ? package : root->name, offers);
    if (package)
        return;
    offer_interfaces(setting, STANDARD_PACKAGE, offers);
    EACH (dependency, root->dependencies)
        offer(offers, (*dependency)->name, OFFER_MODULE);
}

static void offer_entities(const Request *request, const Source *source, json_t *offers)
{
    Arena *arena = request->setting.arena;
    const UnitIndex *index = index_source(&request->setting, source).index;
    Entities entities = index ? index_candidates(index, request->offset) : (Entities){0};
    EACH (entity, entities) {
        json_t *item = offer(offers, entity->name->text,
                             is_builtin_type(entity) ? OFFER_TYPE : offer_kinds[entity->kind]);
        json_object_set_new(item, "detail", text_json(describe_entity(arena, index, entity, true)));
        if (entity->origin.doc)
            json_object_set_new(item, "documentation", markdown_json(entity->origin.doc));
    }
}

json_t *answer_completion(const Request *request)
{
    const Source *source = with_placeholder(request);
    Spot spot = find_spot(request->setting.arena, source, request->offset);
    json_t *offers = json_array();

    /* A client asks after any `:`, since it cannot be told to wait for `::`. */
    const json_t *context = json_object_get(request->parameters, "context");
    if (spot.kind == SPOT_NAME && json_is_string(json_object_get(context, "triggerCharacter")))
        return offers;
    if (spot.kind == SPOT_IMPORT)
        offer_imports(&request->setting, spot.package, offers);
    else if (spot.kind != SPOT_NONE)
        offer_entities(request, source, offers);
    for (int kind = FIRST_KEYWORD; spot.kind == SPOT_NAME && kind <= LAST_KEYWORD; kind++)
        offer(offers, token_spelling(kind), OFFER_KEYWORD);
    return offers;
}
