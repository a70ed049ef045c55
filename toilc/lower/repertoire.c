/* Listing the names that each class answers to, without repeating those that it inherits. */
#include "lib/types/members.h"
#include "toilc/lower/lowering.h"

#include <stdlib.h>

/* A class, with its methods' names as a type that holds nothing else. Equal sets of names are then
 * one address, even when a parent's type was written out or has been given arguments. */
typedef struct {
    const Frame *frame;
    const Type *names;
} Outline;

typedef struct {
    Lowering *lowering;
    Map outlines, indices;
} Lister;

static bool keep_name_of_method(Member *member)
{
    bool is_method = member->role != ROLE_VARIABLE;
    *member = (Member){member->name, .type = basic_type(TYPE_INTEGER)};
    return is_method;
}

static const Type *method_names(Lister *lister, const Type *class_type)
{
    return edited_type(lister->lowering->types, class_type, TYPE_CLASS, keep_name_of_method,
                       &lister->outlines);
}

/* `base` is NULL, or some of the names. */
static uint32_t repertoire_for(Lister *lister, const Type *names, const Type *base)
{
    Lowering *lowering = lister->lowering;
    uint32_t index;
    if (map_get_index(&lister->indices, names, &index))
        return index;
    IrRepertoire repertoire = {.base = IR_NONE};
    if (base && base != names) {
        repertoire.base = repertoire_for(lister, base, NULL);
        repertoire.names = names_not_in(lowering->types, names, base);
    } else {
        EACH_MEMBER (member, names)
            PUSH(lowering->arena, &repertoire.names, member->name);
    }
    index = lowering->unit->repertoires.count;
    PUSH(lowering->arena, &lowering->unit->repertoires, repertoire);
    map_put_index(lowering->arena, &lister->indices, names, index);
    return index;
}

static int compare_sizes(const void *left, const void *right)
{
    const Outline *first = left, *second = right;
    if (first->names->members.count != second->names->members.count)
        return first->names->members.count < second->names->members.count ? -1 : 1;
    return first->frame->index < second->frame->index ? -1 : 1;
}

void list_repertoires(Lowering *lowering)
{
    Lister lister = {.lowering = lowering};
    VECTOR(Outline) classes = {0};
    EACH (frame, lowering->frames)
        if ((*frame)->class)
            PUSH(lowering->arena, &classes,
                 (Outline){*frame, method_names(&lister, (*frame)->class->type)});
    /* So that parents come first, wherever they were written. */
    if (classes.count)
        qsort(classes.items, classes.count, sizeof(Outline), compare_sizes);

    Types parents = {0};
    EACH (class, classes) {
        parents.count = 0;
        EACH (parent, class->frame->class->parents)
            PUSH(lowering->arena, &parents, method_names(&lister, *parent));
        const Type *base = parents.count ? parents.items[largest_type(parents)] : NULL;
        lowering->unit->classes.items[class->frame->index].repertoire =
            repertoire_for(&lister, class->names, base);
    }
}
