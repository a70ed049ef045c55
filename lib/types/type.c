/* Making types: the constructors, and the table that interns them. */
#include "lib/types/type.h"

#include "lib/types/intern.h"
#include "lib/types/members.h"

/* A variable's identity is a serial number, or this bit with a level and an index. */
#define FRESH_BIT 0x80000000U
enum { FRESH_LEVEL_BITS = 6 };

TypeStore *type_store_new(Arena *arena, NameTable *names)
{
    TypeStore *store = NEW(arena, TypeStore);
    store->arena = arena;
    store->names = names;
    store->my_type = name_of(names, "MyType");
    store->clone = name_of(names, "clone");
    store->deep_clone = name_of(names, "deepClone");
    type_store_renew_budget(store, 0);
    return store;
}

void type_store_renew_budget(TypeStore *store, size_t input_size)
{
    uint64_t extra = (uint64_t)input_size * BUDGET_PER_BYTE;
    store->budget.steps = store->steps + store->hops + STEP_BUDGET + extra;
    store->budget.bytes = store->arena->reserved + MEMORY_BUDGET + extra;
}

bool type_store_is_spent(const TypeStore *store)
{
    return store->steps + store->hops > store->budget.steps ||
           store->arena->reserved > store->budget.bytes;
}

uint32_t type_part_count(const Type *type)
{
    switch (type->kind) {
    case TYPE_ARRAY:
    case TYPE_HASH:
        return 1;
    case TYPE_ROUTINE:
        return type->routine.parameters.count + 1;
    case TYPE_OBJECT:
    case TYPE_CLASS:
        return is_halved(type) ? 2 : type->members.count;
    case TYPE_NAMED:
        return type->named.arguments.count;
    case TYPE_ERROR:
    case TYPE_NEVER:
    case TYPE_NIL:
    case TYPE_EMPTY_ARRAY:
    case TYPE_INTEGER:
    case TYPE_REAL:
    case TYPE_BOOLEAN:
    case TYPE_STRING:
    case TYPE_VARIABLE:
    case TYPE_BOUND:
        break;
    }
    return 0;
}

const Type *type_part(const Type *type, uint32_t index)
{
    if (type->kind == TYPE_ROUTINE) {
        Parameters parameters = type->routine.parameters;
        return index < parameters.count ? parameters.items[index].type : type->routine.result;
    }
    if (has_members(type))
        return is_halved(type) ? type->members.halves[index] : type->members.listed[index].type;
    return type->kind == TYPE_NAMED ? type->named.arguments.items[index] : type->element;
}

bool type_is_binder(const Type *type)
{
    return lists_members(type) || (type->kind == TYPE_ROUTINE && type->routine.is_generic);
}

static bool same_parameter(const Parameter *left, const Parameter *right)
{
    return left->kind == right->kind && left->name == right->name && left->type == right->type;
}

static bool same_member(const Member *left, const Member *right)
{
    return left->name == right->name && left->mode == right->mode && left->role == right->role &&
           left->order == right->order && left->origin == right->origin;
}

static bool same_construction(const Type *left, const Type *right)
{
    uint32_t count = type_part_count(left);
    if (left->kind != right->kind || count != type_part_count(right) ||
        is_halved(left) != is_halved(right))
        return false;
    for (uint32_t i = 0; i < count; i++) {
        if (type_part(left, i) != type_part(right, i))
            return false;
        if (lists_members(left) &&
            !same_member(&left->members.listed[i], &right->members.listed[i]))
            return false;
        if (left->kind == TYPE_ROUTINE && i + 1 < count &&
            !same_parameter(&left->routine.parameters.items[i],
                            &right->routine.parameters.items[i]))
            return false;
    }
    if (left->kind == TYPE_NAMED)
        return left->named.def == right->named.def;
    if (left->kind == TYPE_BOUND)
        return left->bound.depth == right->bound.depth && left->bound.index == right->bound.index;
    if (left->kind == TYPE_VARIABLE)
        return left->variable.identity == right->variable.identity &&
               same_parameter(&left->variable.parameter, &right->variable.parameter);
    return true;
}

/* The hash is kept here, so that passing over a slot does not fetch its type. */
typedef struct TypeSlot {
    const Type *type;
    uint32_t hash;
} Slot;

/* The slot of a type built as `like` is, or else the empty one where it belongs. */
static Slot *probe(const TypeStore *store, uint32_t hash, const Type *like)
{
    uint32_t mask = store->interned.capacity - 1;
    for (uint32_t index = hash & mask;; index = (index + 1) & mask) {
        Slot *slot = &store->interned.slots[index];
        if (!slot->type || (slot->hash == hash && same_construction(slot->type, like)))
            return slot;
    }
}

static void grow(TypeStore *store)
{
    const Slot *old = store->interned.slots;
    uint32_t old_capacity = store->interned.capacity;
    store->interned.capacity = old_capacity ? old_capacity * 2 : 256;
    store->interned.slots = NEW_ARRAY(store->arena, Slot, store->interned.capacity);
    for (uint32_t i = 0; i < old_capacity; i++)
        if (old[i].type)
            *probe(store, old[i].hash, old[i].type) = old[i];
}

/* Derives a draft's summary fields from its parts, and returns its hash. `seed` hashes what is not
 * a part. */
static uint32_t summarise(Type *type, uint64_t seed)
{
    uint64_t hash = hash_combine(type->kind, seed);
    for (uint32_t i = 0, count = type_part_count(type); i < count; i++) {
        const Type *part = type_part(type, i);
        hash = hash_combine(hash, (uintptr_t)part);
        if (!part)
            continue;
        type->dangling = part->dangling > type->dangling ? part->dangling : type->dangling;
        type->height = part->height >= type->height ? part->height + 1 : type->height;
        type->has_variables |= part->has_variables;
        type->has_error |= part->has_error;
        type->fresh_levels |= part->fresh_levels;
    }
    if (type->dangling && type_is_binder(type))
        type->dangling--;
    return (uint32_t)hash;
}

#define COPY_ITEMS(arena, vector)                                                                  \
    ((vector).capacity = (vector).count,                                                           \
     (vector).items = arena_copy(arena, (vector).items, (vector).count * sizeof *(vector).items))

const Type *intern_type(TypeStore *store, Type draft, uint64_t seed)
{
    uint32_t hash = summarise(&draft, seed);
    store->steps += type_part_count(&draft);
    if (store->interned.count >= store->interned.capacity / 2)
        grow(store);
    Slot *slot = probe(store, hash, &draft);
    if (slot->type)
        return slot->type;

    if (draft.kind == TYPE_ROUTINE)
        COPY_ITEMS(store->arena, draft.routine.parameters);
    else if (lists_members(&draft))
        draft.members.listed =
            arena_copy(store->arena, draft.members.listed, draft.members.count * sizeof(Member));
    else if (draft.kind == TYPE_NAMED)
        COPY_ITEMS(store->arena, draft.named.arguments);
    store->interned.count++;
    *slot = (Slot){arena_copy(store->arena, &draft, sizeof draft), hash};
    return slot->type;
}

const Type *basic_type(TypeKind kind)
{
    static const Type basics[] = {
        {.kind = TYPE_ERROR, .has_error = true},
        {.kind = TYPE_NEVER},
        {.kind = TYPE_NIL},
        {.kind = TYPE_EMPTY_ARRAY},
        {.kind = TYPE_INTEGER},
        {.kind = TYPE_REAL},
        {.kind = TYPE_BOOLEAN},
        {.kind = TYPE_STRING},
    };
    return &basics[kind];
}

const Type *array_type(TypeStore *store, const Type *element)
{
    return intern_type(store, (Type){.kind = TYPE_ARRAY, .element = element}, 0);
}

const Type *hash_type(TypeStore *store, const Type *operand)
{
    /* `#MyType` with MyType read as `#A` is `#A`. */
    if (operand->kind == TYPE_HASH || operand->kind == TYPE_ERROR)
        return operand;
    return intern_type(store, (Type){.kind = TYPE_HASH, .element = operand}, 0);
}

const Type *routine_type(TypeStore *store, Parameters parameters, const Type *result)
{
    Type draft = {.kind = TYPE_ROUTINE, .routine = {parameters, result, false}};
    uint64_t seed = 0;
    EACH (parameter, parameters) {
        draft.routine.is_generic |= parameter->kind != PARAMETER_VALUE;
        seed = hash_combine(seed, (uintptr_t)parameter->name + parameter->kind);
    }
    return intern_type(store, draft, seed);
}

const Type *named_type(TypeStore *store, TypeDef *def, Types arguments)
{
    return intern_type(store, (Type){.kind = TYPE_NAMED, .named = {def, arguments}},
                       (uintptr_t)def);
}

const Type *bound_type(TypeStore *store, uint32_t depth, uint32_t index)
{
    Type draft = {.kind = TYPE_BOUND, .dangling = depth + 1, .bound = {depth, index}};
    return intern_type(store, draft, (uint64_t)depth << 32 | index);
}

static const Type *variable_type(TypeStore *store, Parameter parameter, uint32_t identity,
                                 uint64_t fresh_levels)
{
    Type draft = {.kind = TYPE_VARIABLE,
                  .has_variables = true,
                  .fresh_levels = fresh_levels,
                  .variable = {parameter, identity}};
    if (parameter.type)
        draft.fresh_levels |= parameter.type->fresh_levels;
    return intern_type(store, draft, hash_combine(identity, (uintptr_t)parameter.type));
}

const Type *new_variable(TypeStore *store, Parameter parameter)
{
    return variable_type(store, parameter, ++store->variable_count, 0);
}

const Type *fresh_variable(TypeStore *store, uint64_t taken, uint32_t index, Parameter parameter)
{
    if (taken == UINT64_MAX)
        return NULL;
    uint32_t level = (uint32_t)__builtin_ctzll(~taken);
    uint32_t identity = FRESH_BIT | index << FRESH_LEVEL_BITS | level;
    return variable_type(store, parameter, identity, (uint64_t)1 << level);
}

bool is_fresh_variable(const Type *type, uint32_t index)
{
    return type->kind == TYPE_VARIABLE &&
           type->variable.identity >> FRESH_LEVEL_BITS == (FRESH_BIT >> FRESH_LEVEL_BITS | index);
}

const Type *type_with_parts(TypeStore *store, Arena *scratch, const Type *type, const Type **parts)
{
    uint32_t count = type_part_count(type);
    if (type->kind == TYPE_ROUTINE) {
        Parameters parameters = type->routine.parameters;
        COPY_ITEMS(scratch, parameters);
        for (uint32_t i = 0; i < parameters.count; i++)
            parameters.items[i].type = parts[i];
        return routine_type(store, parameters, parts[parameters.count]);
    }
    if (is_halved(type))
        return whole_type(store, parts[0], parts[1]);
    if (has_members(type)) {
        Members members = {arena_copy(scratch, type->members.listed, count * sizeof(Member)), count,
                           count};
        for (uint32_t i = 0; i < count; i++)
            members.items[i].type = parts[i];
        return members_type(store, type->kind, members);
    }
    if (type->kind == TYPE_NAMED)
        return named_type(store, type->named.def, (Types){parts, count, count});
    if (type->kind == TYPE_ARRAY)
        return array_type(store, parts[0]);
    return type->kind == TYPE_HASH ? hash_type(store, parts[0]) : type;
}
