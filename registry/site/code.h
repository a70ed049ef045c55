/* Declarations as HTML, coloured, with each type's name linked to where it is declared. */
#ifndef TOIL_REGISTRY_SITE_CODE_H
#define TOIL_REGISTRY_SITE_CODE_H

#include "registry/site/edition.h"
#include "registry/site/page.h"

/* Where code is being written: into the body of a chapter's page. */
typedef struct {
    Page *page;
    const Edition *edition;
    const Chapter *chapter;
} CodeWriter;

/* If the item ends in an object or class type that has members, this stops after its keyword and
 * returns that type, closed, for the caller to list them. Otherwise it returns NULL. */
const Type *put_declaration(const CodeWriter *writer, const Item *item);
void put_member_declaration(const CodeWriter *writer, const Member *member, const char *anchor);

/* Source text, coloured but not linked. */
void put_source(Buffer *out, Bytes text);

#endif
