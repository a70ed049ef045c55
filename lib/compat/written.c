/* Comparing two versions as they are written. */
#include "lib/compat/written.h"

#include "lib/types/members.h"

static bool have_same_name(const TypeDef *left, const TypeDef *right)
{
    return left->name == right->name && left->origin.interface == right->origin.interface;
}

static bool members_alike(Spelling *spelling, const Member *old, const Member *new)
{
    return new && old->name == new->name && old->mode == new->mode &&
           old->role == new->role &&types_written_alike(spelling, old->type, new->type);
}

bool parameters_written_alike(Spelling *spelling, Parameters old, Parameters new)
{
    bool alike = old.count == new.count;
    for (uint32_t i = 0; alike && i < old.count; i++)
        alike = old.items[i].kind == new.items[i].kind &&types_written_alike(
                                         spelling, old.items[i].type, new.items[i].type);
    return alike;
}

static bool parts_alike(Spelling *spelling, const Type *old, const Type *new)
{
    if (old->kind == TYPE_ROUTINE)
        return parameters_written_alike(spelling, old->routine.parameters,
                                        new->routine.parameters) &&
               types_written_alike(spelling, old->routine.result, new->routine.result);
    bool alike = old->kind == TYPE_NAMED ? have_same_name(old->named.def, new->named.def)
                                         : old->kind != TYPE_BOUND;
    for (uint32_t i = 0; alike && i < type_part_count(old); i++)
        alike = lists_members(old)
                    ? members_alike(spelling, &old->members.listed[i], &new->members.listed[i])
                    : types_written_alike(spelling, type_part(old, i), type_part(new, i));
    return alike;
}

bool types_written_alike(Spelling *spelling, const Type *old, const Type *new)
{
    if (old == new || !old || !new)
        return old == new;
    if (map_get(&spelling->alike, old) == new)
        return true;
    if (old->kind != new->kind || is_halved(old) != is_halved(new) ||
        type_part_count(old) != type_part_count(new) || !parts_alike(spelling, old, new))
        return false;
    map_put(spelling->arena, &spelling->alike, old, new);
    return true;
}

bool defs_written_alike(Spelling *spelling, const TypeDef *old, const TypeDef *new)
{
    return old->kind ==
               new->kind &&parameters_written_alike(spelling, old->parameters, new->parameters) &&
           types_written_alike(spelling, old->body, new->body);
}

bool items_written_alike(Spelling *spelling, const Item *old, const Item *new)
{
    if (!old || !new || !old->def != !new->def || !old->reusable != !new->reusable)
        return false;
    return old->def ? defs_written_alike(spelling, old->def, new->def)
                    : types_written_alike(spelling, old->type, new->type);
}

const Type *listed_members(const Item *item)
{
    const Type *type = !item ? NULL : item->def ? item->def->body : item->type;
    return type && has_members(type) ? type : NULL;
}

Members members_written_otherwise(Spelling *spelling, const Type *from, const Type *to)
{
    Members different = {0};
    EACH_MEMBER (member, from)
        if (!members_alike(spelling, member, find_member(to, member->name)))
            PUSH(spelling->arena, &different, *member);
    return different;
}
