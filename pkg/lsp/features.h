/* The answers to requests about a document. Each returns the request's result. */
#ifndef TOIL_LSP_FEATURES_H
#define TOIL_LSP_FEATURES_H

#include "pkg/lsp/protocol.h"
#include "pkg/lsp/signatures.h"

typedef struct {
    Setting setting;
    const Source *source;
    const json_t *parameters;
    uint32_t offset; /* for a request that has a position */
} Request;

/* report.c */
json_t *answer_diagnostics(const Request *request);
json_t *answer_formatting(const Request *request);

/* navigation.c */
json_t *answer_definition(const Request *request);
json_t *answer_declaration(const Request *request);
json_t *answer_implementation(const Request *request);
json_t *answer_references(const Request *request);
json_t *answer_highlights(const Request *request);

/* hover.c */
json_t *answer_hover(const Request *request);

/* completion.c */
json_t *answer_completion(const Request *request);

/* symbols.c */
json_t *answer_symbols(const Request *request);

/* ---- Shared by those ---- */

/* Checks a source for its index, which is NULL if the checker could not start. */
Compilation index_source(const Setting *setting, const Source *source);

/* The name that an offset is in or at the end of, or NULL. */
const Occurrence *occurrence_at(const UnitIndex *index, const Source *source, uint32_t offset);

/* The item of an interface that a module's entity defines, or NULL. */
const Item *implemented_item(const UnitIndex *index, const Entity *entity);

/* The class that a declaration is, or gives directly as its value; otherwise NULL. */
const ClassBody *class_body_of(const Decl *decl);

json_t *location_json(const Setting *setting, Span span);

/* The predeclared types are the built-in names that start with a capital. */
static inline bool is_builtin_type(const Entity *entity)
{
    return entity->kind == ENTITY_BUILTIN && entity->name->text[0] <= 'Z';
}

/* An entity as its declaration would read. In brief, it takes one line. */
const char *describe_entity(Arena *arena, const UnitIndex *index, const Entity *entity,
                            bool in_brief);

#endif
