/* Members as a crit-bit tree, whose leaves are short sorted lists. */
#include "lib/types/members.h"

#include "lib/types/intern.h"

#include <stdlib.h>

enum { MOST_LISTED = 16 };

/* Bits count from the top of the first byte, so the names with a 0 sort before those with a 1. */
static bool name_bit(const Name *name, uint32_t bit)
{
    return bit / 8 < name->length && ((unsigned char)name->text[bit / 8] & (0x80 >> bit % 8));
}

/* The names differ, and hold no NUL. */
static uint32_t parting_bit(const Name *left, const Name *right)
{
    uint32_t byte = 0;
    while (left->text[byte] == right->text[byte])
        byte++;
    unsigned difference = (unsigned char)(left->text[byte] ^ right->text[byte]);
    return 8 * byte + (uint32_t)__builtin_clz(difference << 24);
}

/* Finding */

const Member *find_member(const Type *type, const Name *name)
{
    while (is_halved(type))
        type = type->members.halves[name_bit(name, type->members.bit)];
    for (uint32_t i = 0; i < type->members.count; i++)
        if (type->members.listed[i].name == name)
            return &type->members.listed[i];
    return NULL;
}

const Member *first_member(const Type *type)
{
    while (is_halved(type))
        type = type->members.halves[0];
    return type->members.count ? type->members.listed : NULL;
}

const Member *member_after(const Type *type, const Member *member)
{
    const Type *rest = NULL;
    while (is_halved(type)) {
        bool is_high = name_bit(member->name, type->members.bit);
        rest = is_high ? rest : type->members.halves[1];
        type = type->members.halves[is_high];
    }
    if (member + 1 < type->members.listed + type->members.count)
        return member + 1;
    return rest ? first_member(rest) : NULL;
}

static const Name *first_name(const Type *type)
{
    return first_member(type)->name;
}

static const Name *last_name(const Type *type)
{
    while (is_halved(type))
        type = type->members.halves[1];
    return type->members.listed[type->members.count - 1].name;
}

static int compare_written_order(const void *left, const void *right)
{
    const Member *first = left, *second = right;
    if (first->role != second->role)
        return first->role > second->role ? -1 : 1;
    if (first->order != second->order)
        return first->order < second->order ? -1 : 1;
    return name_compare(first->name, second->name);
}

Members members_as_written(Arena *arena, const Type *type)
{
    Members members = {NEW_ARRAY(arena, Member, type->members.count), 0, type->members.count};
    EACH_MEMBER (member, type)
        members.items[members.count++] = *member;
    qsort(members.items, members.count, sizeof(Member), compare_written_order);
    return members;
}

/* Building. Lists of members are sorted here. */

static const Type *listed_type(TypeStore *store, TypeKind kind, Members members)
{
    Type draft = {.kind = kind, .members = {.count = members.count, .listed = members.items}};
    uint64_t seed = 0;
    EACH (member, members) {
        seed = hash_combine(seed, (uintptr_t)member->name + (uintptr_t)member->origin);
        seed = hash_combine(seed, (uint64_t)member->order);
        draft.members.uses_my_type |= member->type->dangling > 0;
        draft.members.has_modes |= member->mode != MODE_PLAIN;
        if (member->order < draft.members.order_start)
            draft.members.order_start = member->order;
        if (member->order >= draft.members.order_end)
            draft.members.order_end = member->order + 1;
    }
    return intern_type(store, draft, seed);
}

/* The two are what is left of a type's halves, so they may be few or empty. */
static const Type *rejoin(TypeStore *store, const Type *low, const Type *high)
{
    if (!low->members.count || !high->members.count)
        return low->members.count ? low : high;
    if (low->members.count + high->members.count <= MOST_LISTED) {
        Member listed[MOST_LISTED];
        Members members = {listed, 0, MOST_LISTED};
        EACH_MEMBER (member, low)
            listed[members.count++] = *member;
        EACH_MEMBER (member, high)
            listed[members.count++] = *member;
        return listed_type(store, low->kind, members);
    }
    Type draft = {.kind = low->kind, .members = low->members};
    draft.members.count += high->members.count;
    draft.members.listed = NULL;
    draft.members.halves[0] = low;
    draft.members.halves[1] = high;
    draft.members.bit = parting_bit(first_name(low), first_name(high));
    draft.members.uses_my_type |= high->members.uses_my_type;
    draft.members.has_modes |= high->members.has_modes;
    if (high->members.order_start < draft.members.order_start)
        draft.members.order_start = high->members.order_start;
    if (high->members.order_end > draft.members.order_end)
        draft.members.order_end = high->members.order_end;
    return intern_type(store, draft, 0);
}

static bool parts_after(const Type *half, uint32_t bit)
{
    return half->members.count == 1 || parting_bit(first_name(half), last_name(half)) > bit;
}

const Type *whole_type(TypeStore *store, const Type *low, const Type *high)
{
    if (low->kind != high->kind || !has_members(low) || !low->members.count ||
        !high->members.count || name_compare(first_name(low), first_name(high)) >= 0)
        return NULL;
    uint32_t bit = parting_bit(first_name(low), first_name(high));
    return parts_after(low, bit) && parts_after(high, bit) ? rejoin(store, low, high) : NULL;
}

/* Takes from the front of a list the members whose names have a 0 at `bit`. */
static Members take_low(Members *members, uint32_t bit)
{
    Members low = {members->items, 0, 0};
    while (low.count < members->count && !name_bit(low.items[low.count].name, bit))
        low.count++;
    *members = (Members){members->items + low.count, members->count - low.count, 0};
    return low;
}

static const Type *sorted_type(TypeStore *store, TypeKind kind, Members members)
{
    if (members.count <= MOST_LISTED)
        return listed_type(store, kind, members);
    Members low = take_low(
        &members, parting_bit(members.items[0].name, members.items[members.count - 1].name));
    return rejoin(store, sorted_type(store, kind, low), sorted_type(store, kind, members));
}

static int compare_names(const void *left, const void *right)
{
    return name_compare(((const Member *)left)->name, ((const Member *)right)->name);
}

static Members sorted(Arena *scratch, Members members)
{
    for (uint32_t i = 1; i < members.count; i++) {
        if (compare_names(&members.items[i - 1], &members.items[i]) > 0) {
            members.items = arena_copy(scratch, members.items, members.count * sizeof(Member));
            qsort(members.items, members.count, sizeof(Member), compare_names);
            break;
        }
    }
    return members;
}

const Type *members_type(TypeStore *store, TypeKind kind, Members members)
{
    Arena scratch = {0};
    const Type *type = sorted_type(store, kind, sorted(&scratch, members));
    arena_free(&scratch);
    return type;
}

/* Combining */

static Members merged(Arena *scratch, const Type *type, Members changes)
{
    Members all = {0};
    const Member *old = first_member(type);
    EACH (change, changes) {
        for (; old && compare_names(old, change) <= 0; old = member_after(type, old))
            if (old->name != change->name)
                PUSH(scratch, &all, *old);
        PUSH(scratch, &all, *change);
    }
    for (; old; old = member_after(type, old))
        PUSH(scratch, &all, *old);
    return all;
}

/* With each change added, or in place of the member of its name. */
static const Type *changed_type(TypeStore *store, Arena *scratch, const Type *type, Members changes)
{
    if (!changes.count)
        return type;
    if (!is_halved(type))
        return sorted_type(store, type->kind, merged(scratch, type, changes));

    const Name *inside = first_name(type);
    const Name *ends[] = {changes.items[0].name, changes.items[changes.count - 1].name};
    uint32_t bit = type->members.bit;
    for (size_t i = 0; i < COUNT_OF(ends); i++)
        if (ends[i] != inside && parting_bit(ends[i], inside) < bit)
            bit = parting_bit(ends[i], inside);

    const Type *halves[] = {type->members.halves[0], type->members.halves[1]};
    if (bit < type->members.bit) {
        halves[name_bit(inside, bit)] = type;
        halves[!name_bit(inside, bit)] = listed_type(store, type->kind, (Members){0});
    }
    const Type *low = changed_type(store, scratch, halves[0], take_low(&changes, bit));
    return rejoin(store, low, changed_type(store, scratch, halves[1], changes));
}

uint32_t largest_type(Types types)
{
    uint32_t largest = 0;
    for (uint32_t i = 1; i < types.count; i++)
        if (types.items[i]->members.count > types.items[largest]->members.count)
            largest = i;
    return largest;
}

const Type *combined_type(TypeStore *store, TypeKind kind, Types parts, Members own)
{
    uint32_t largest = largest_type(parts);
    const Type *base = parts.count ? parts.items[largest] : listed_type(store, kind, (Members){0});
    Arena scratch = {0};
    Map taken = {0};
    if (parts.count > 1)
        EACH (member, own)
            map_add(&scratch, &taken, member->name);

    Members changes = {0};
    uint32_t earlier = 0; /* how many of them were written before the base */
    for (uint32_t i = 0; i < parts.count; i++) {
        if (i == largest) {
            earlier = changes.count;
            continue;
        }
        Members part = members_as_written(&scratch, parts.items[i]);
        store->steps += part.count;
        EACH (member, part)
            if ((i < largest || !find_member(base, member->name)) &&
                map_add(&scratch, &taken, member->name))
                PUSH(&scratch, &changes, *member);
    }
    EACH (member, own)
        PUSH(&scratch, &changes, *member);
    for (uint32_t i = 0; i < changes.count; i++)
        changes.items[i].order =
            (i < earlier ? base->members.order_start : base->members.order_end) + i - earlier;

    const Type *type = changed_type(store, &scratch, base, sorted(&scratch, changes));
    arena_free(&scratch);
    return type;
}

/* Comparing */

static const Type *unsettled_half(TypeStore *store, const Type *half, const Type *other,
                                  HalfTest *is_settled)
{
    const Name *name = first_name(half);
    const Type *counterpart = other;
    while (is_halved(counterpart) && counterpart->members.count > half->members.count)
        counterpart = counterpart->members.halves[name_bit(name, counterpart->members.bit)];
    if (counterpart->members.count == half->members.count && first_name(counterpart) == name &&
        is_settled(store, half, counterpart))
        return listed_type(store, half->kind, (Members){0});
    return unsettled_members(store, half, other, is_settled);
}

const Type *unsettled_members(TypeStore *store, const Type *type, const Type *other,
                              HalfTest *is_settled)
{
    if (!is_halved(type))
        return type;
    const Type *low = unsettled_half(store, type->members.halves[0], other, is_settled);
    return rejoin(store, low, unsettled_half(store, type->members.halves[1], other, is_settled));
}

static bool is_same(TypeStore *store, const Type *half, const Type *counterpart)
{
    (void)store;
    return half == counterpart;
}

Names names_not_in(TypeStore *store, const Type *type, const Type *other)
{
    Names names = {0};
    type = unsettled_members(store, type, other, is_same);
    EACH_MEMBER (member, type)
        if (!find_member(other, member->name))
            PUSH(store->arena, &names, member->name);
    return names;
}

/* Editing */

const Type *edited_type(TypeStore *store, const Type *type, TypeKind kind, MemberEdit *edit,
                        Map *done)
{
    const Type *edited = map_get(done, type);
    if (edited)
        return edited;
    if (is_halved(type)) {
        const Type *low = edited_type(store, type->members.halves[0], kind, edit, done);
        edited = rejoin(store, low, edited_type(store, type->members.halves[1], kind, edit, done));
    } else {
        Member listed[MOST_LISTED];
        Members kept = {listed, 0, MOST_LISTED};
        EACH_MEMBER (member, type) {
            listed[kept.count] = *member;
            kept.count += edit(&listed[kept.count]);
        }
        edited = listed_type(store, kind, kept);
    }
    map_put(store->arena, done, type, edited);
    return edited;
}

static bool is_visible(Member *member)
{
    return member->role == ROLE_VISIBLE;
}

static bool is_readable(Member *member)
{
    return member->mode != MODE_WRITEONLY;
}

const Type *instance_type(TypeStore *store, const Type *type)
{
    return type->kind == TYPE_OBJECT
               ? type
               : edited_type(store, type, TYPE_OBJECT, is_visible, &store->counterparts);
}

const Type *as_class_type(TypeStore *store, const Type *type)
{
    return type->kind == TYPE_CLASS
               ? type
               : edited_type(store, type, TYPE_CLASS, is_readable, &store->counterparts);
}
