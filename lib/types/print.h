/* Types as a person would write them. */
#ifndef TOIL_TYPES_PRINT_H
#define TOIL_TYPES_PRINT_H

#include "lib/types/type.h"

typedef struct {
    const Name *home; /* the interface whose names need no qualifier, or NULL */
    size_t limit;     /* about how many characters to write before `...`; 0 for no limit */
    /* Object and class types go on several lines, with their members' documentation, and the lines
     * after the first are indented by `indent` spaces. */
    bool multiline;
    unsigned indent;
    bool names_parameters; /* `func(key: K)`, where that was written, and not `func(K)` */
    /* Writes a declared type's name in place of the usual `Interface::Name`; may be NULL. */
    void (*put_name)(void *context, const TypeDef *def, Buffer *out);
    void *context;
} TypeStyle;

void type_print(TypeStore *store, const Type *type, const TypeStyle *style, Buffer *out);

/* A routine type as a header goes on after the name: `(a: Integer): Real`. */
void header_print(TypeStore *store, const Type *routine, const TypeStyle *style, Buffer *out);

/* `Name(T) = ...`, `Name <# ...` or `Name: type`. */
void type_def_print(TypeStore *store, TypeDef *def, const TypeStyle *style, Buffer *out);

/* On one short line, for a message. */
const char *type_text(TypeStore *store, const Type *type);

#endif
