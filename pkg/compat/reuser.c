/* Witnesses that reuse a routine's body. */
#include "pkg/compat/reuser.h"

#include "lib/types/members.h"

enum { DEPTH_SEARCHED = 3, ATTEMPT_LIMIT = 200 };

typedef struct {
    Trial *trial;
    TypeStore *store;
    const Item *item;
    Map seen;
    unsigned attempts;
} Search;

static const Type *replaced(TypeStore *store, const Type *type, const Type *old, const Type *new,
                            unsigned depth);

/* A half is not a type that the routine mentions. */
static const Type *with_parts_replaced(TypeStore *store, const Type *type, const Type *old,
                                       const Type *new, unsigned depth)
{
    uint32_t count = type_part_count(type);
    const Type **parts = NEW_ARRAY(store->arena, const Type *, count);
    for (uint32_t i = 0; i < count; i++)
        parts[i] = is_halved(type) ? with_parts_replaced(store, type_part(type, i), old, new, depth)
                                   : replaced(store, type_part(type, i), old, new, depth + 1);
    return type_with_parts(store, store->arena, type, parts);
}

static const Type *replaced(TypeStore *store, const Type *type, const Type *old, const Type *new,
                            unsigned depth)
{
    if (!type || (!type->dangling && is_equal(store, type, old)))
        return type ? new : NULL;
    return depth == DEPTH_SEARCHED ? type : with_parts_replaced(store, type, old, new, depth);
}

static bool try_header(Search *search, const Type *routine)
{
    if (search->attempts++ >= ATTEMPT_LIMIT)
        return false;
    Draft draft = trial_draft(search->trial);
    const Item *item = search->item;
    const char *source = draft_item(&draft, (ItemName){item->origin.interface, item->name});
    const char *declaration = arena_printf(draft.arena, "%s witness%s reuses %s;",
                                           routine->routine.result ? "function" : "procedure",
                                           draft_header(&draft, routine), source);
    return trial_try(search->trial, &draft, declaration, NULL);
}

static bool try_replacing(Search *search, const Type *old, const Type *new)
{
    return old !=
           new &&try_header(search, replaced(search->store, search->item->type, old, new, 0));
}

static bool try_poorer(Search *search, const Type *type)
{
    TypeStore *store = search->store;
    const Type *view = type_object_view(store, type);
    for (const Member *lost = view ? first_member(view) : NULL;
         lost && search->attempts < ATTEMPT_LIMIT; lost = member_after(view, lost)) {
        Members fewer = {0};
        EACH_MEMBER (member, view)
            if (member != lost)
                PUSH(store->arena, &fewer, *member);
        if (try_replacing(search, type, members_type(store, TYPE_OBJECT, fewer)))
            return true;
    }
    for (int kind = TYPE_INTEGER; kind <= TYPE_STRING; kind++)
        if (try_replacing(search, type, basic_type((TypeKind)kind)))
            return true;
    return false;
}

static bool try_parts(Search *search, const Type *type, unsigned depth)
{
    if (is_halved(type))
        return try_parts(search, type_part(type, 0), depth) ||
               try_parts(search, type_part(type, 1), depth);
    for (uint32_t i = 0; depth < DEPTH_SEARCHED && i < type_part_count(type); i++) {
        const Type *part = type_part(type, i);
        if (!part || !map_add(search->store->arena, &search->seen, part))
            continue;
        if ((!part->dangling && try_poorer(search, part)) || try_parts(search, part, depth + 1))
            return true;
    }
    return false;
}

bool try_reusing(Trial *trial, const Item *item)
{
    Search search = {trial, trial->comparison->store, .item = item};
    return try_header(&search, item->type) || try_parts(&search, item->type, 0);
}
