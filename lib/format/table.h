/* Item tables: items with every type that they mention. A signature's contents are one, as are an
 * object's assumptions and each interface that it provides.
 *
 * A table is a run of records, each of which refers to earlier ones by number. So shared types are
 * written once, names are never expanded, and the reader needs no recursion. */
#ifndef TOIL_FORMAT_TABLE_H
#define TOIL_FORMAT_TABLE_H

#include "lib/format/fingerprint.h"
#include "lib/format/wire.h"

/* How deep a type may nest, names unexpanded. */
enum { TYPE_HEIGHT_LIMIT = 10000 };

typedef enum {
    RECORD_END,
    RECORD_ABSTRACT, /* declares a named type that is only referred to, unless an item defines it */
    RECORD_COPY,     /* declares a manifest type that is no item of this table */
    RECORD_MANIFEST, /* declares one that is */
    RECORD_DEFINITION,
    RECORD_ARRAY,
    RECORD_HASH,
    RECORD_ROUTINE,
    RECORD_OBJECT,
    RECORD_CLASS,
    RECORD_NAMED,
    RECORD_BOUND,
    RECORD_ITEM,
    RECORD_HALVES, /* an object or class type, as two others; since format 2 */
    RECORD_COUNT,
} Record;

/* Types are numbered from here, after none and the four basic ones. */
enum { FIRST_TYPE_NUMBER = 5 };

typedef enum {
    TABLE_FULL,
    TABLE_BARE, /* no documentation, positions, source text, order, or names of value parameters */
} TableDetail;

/* The items' fingerprints are left to the file's index. Given a fingerprinter, it writes the copies
 * of a manifest type that came through different signatures as one: otherwise they would double at
 * each diamond of imports. It forces nothing. */
void table_write(Writer *writer, Items items, TableDetail detail, Fingerprinter *fingerprinter);

typedef struct {
    TypeStore *store;
    /* The one TypeDef for that name. */
    TypeDef *(*find)(void *context, const Name *interface, const Name *name, uint32_t arity,
                     bool is_abstract);
    void *context;
    /* Otherwise references to the table's own manifest types go through `find` too. */
    bool is_detached;
} TableScope;

typedef VECTOR(Item *) NewItems;

/* Reads to the end of the reader. Every item's TypeDef is private so far. */
bool table_read(Reader *reader, TableDetail detail, const TableScope *scope, NewItems *items);

#endif
