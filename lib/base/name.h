/* Interned names: within one table, equal text means equal address. */
#ifndef TOIL_BASE_NAME_H
#define TOIL_BASE_NAME_H

#include "lib/base/vector.h"

typedef struct {
    uint32_t hash, length;
    char text[]; /* ends with a NUL, and may hold others */
} Name;

typedef VECTOR(const Name *) Names;

/* Start one as `(NameTable){.arena = arena}`. */
typedef struct {
    Arena *arena;
    const Name **slots;
    uint32_t count, capacity;
} NameTable;

const Name *name_intern(NameTable *table, const char *text, size_t length);
const Name *name_of(NameTable *table, const char *text);

/* Orders by bytes, like strcmp. */
int name_compare(const Name *left, const Name *right);

/* An ASCII letter, a digit or `_`. */
bool is_name_character(char character);
/* Whether it has the form of a name in Toil, or in C. */
bool is_identifier_text(const char *text, size_t length);

/* An interface is identified by one name, `package.Interface`: its id. */
const Name *interface_id(NameTable *table, const Name *package, const Name *interface);
const Name *interface_package(NameTable *table, const Name *id);
const char *interface_short_name(const Name *id);

#define DEFAULT_PACKAGE "main" /* of units that are compiled outside any package */
#define STANDARD_PACKAGE "std"

#endif
