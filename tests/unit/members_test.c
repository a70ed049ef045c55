/* Types in halves, beside a plain array that says what each should hold. */
#include "lib/types/members.h"
#include "tests/unit/unit.h"

#include <stdlib.h>

enum { NAME_COUNT = 300, TYPE_COUNT = 400, MOST_PARTS = 3, MOST_OWN = 24 };

typedef struct {
    const Type *type;
    const Origin *origins[NAME_COUNT]; /* of the member of each name, or NULL */
    uint32_t written[NAME_COUNT], count;
} Model;

typedef struct {
    Arena arena;
    NameTable table;
    TypeStore *store;
    const Name *names[NAME_COUNT];
    unsigned seed;
} World;

/* Many are prefixes of others. */
static void make_world(World *world)
{
    static const char *const stems[] = {"a", "aa", "m", "size", "Z_"};
    *world = (World){.table.arena = &world->arena, .seed = 1};
    world->store = type_store_new(&world->arena, &world->table);
    for (size_t i = 0; i < NAME_COUNT; i++)
        world->names[i] =
            name_of(&world->table, arena_printf(&world->arena, "%s%.0zu",
                                                stems[i % COUNT_OF(stems)], i / COUNT_OF(stems)));
}

static uint32_t below(World *world, uint32_t limit)
{
    return (uint32_t)rand_r(&world->seed) % limit;
}

static Member new_member(World *world, uint32_t name, MemberRole role)
{
    return (Member){world->names[name], basic_type(TYPE_INTEGER), .role = role,
                    .origin = NEW(&world->arena, Origin)};
}

static void note(Model *model, uint32_t name, const Origin *origin)
{
    model->origins[name] = origin;
    model->written[model->count++] = name;
}

static Model combine_some(World *world, const Model *earlier, uint32_t earlier_count)
{
    Model own = {0}, model = {0};
    Members members = {0};
    for (uint32_t left = below(world, below(world, 4) ? 4 : MOST_OWN); left; left--) {
        uint32_t name = below(world, NAME_COUNT);
        if (!own.origins[name]) {
            PUSH(&world->arena, &members, new_member(world, name, ROLE_VISIBLE));
            note(&own, name, members.items[members.count - 1].origin);
        }
    }
    Types parts = {0};
    for (uint32_t left = earlier_count ? below(world, MOST_PARTS + 1) : 0; left; left--) {
        const Model *part = &earlier[below(world, earlier_count)];
        PUSH(&world->arena, &parts, part->type);
        for (const uint32_t *name = part->written; name < part->written + part->count; name++)
            if (!own.origins[*name] && !model.origins[*name])
                note(&model, *name, part->origins[*name]);
    }
    for (const uint32_t *name = own.written; name < own.written + own.count; name++)
        note(&model, *name, own.origins[*name]);
    model.type = combined_type(world->store, TYPE_CLASS, parts, members);
    return model;
}

static unsigned count_faults(World *world, const Model *model, const Model *other)
{
    unsigned faults = model->type->members.count != model->count;
    uint32_t lacked = 0;
    for (uint32_t name = 0; name < NAME_COUNT; name++) {
        const Member *member = find_member(model->type, world->names[name]);
        faults += (member ? member->origin : NULL) != model->origins[name];
        lacked += model->origins[name] && !other->origins[name];
    }
    faults += names_not_in(world->store, model->type, other->type).count != lacked;

    Members written = members_as_written(&world->arena, model->type);
    for (uint32_t i = 0; i < written.count && i < model->count; i++)
        faults += written.items[i].name != world->names[model->written[i]];
    const Member *previous = NULL;
    EACH_MEMBER (member, model->type) {
        faults += previous && name_compare(previous->name, member->name) >= 0;
        previous = member;
    }
    /* However a type came about, its members decide its address. */
    return faults + (members_type(world->store, TYPE_CLASS, written) != model->type);
}

static void combining_keeps_the_right_members_in_their_order(void)
{
    World world;
    make_world(&world);
    Model *models = NEW_ARRAY(&world.arena, Model, TYPE_COUNT);
    unsigned faults = 0, halved = 0;
    for (uint32_t i = 0; i < TYPE_COUNT; i++) {
        models[i] = combine_some(&world, models, i);
        faults += count_faults(&world, &models[i], &models[below(&world, i + 1)]);
        halved += is_halved(models[i].type);
    }
    CU_ASSERT_EQUAL(faults, 0);
    CU_ASSERT(halved > TYPE_COUNT / 4);
    arena_free(&world.arena);
}

static void objects_have_the_visible_members_however_few(void)
{
    World world;
    make_world(&world);
    for (uint32_t rarity = 1; rarity < 2 * NAME_COUNT; rarity += 1 + rarity / 4) {
        Members all = {0}, visible = {0};
        for (uint32_t name = 0; name < NAME_COUNT; name++) {
            Member member =
                new_member(&world, name, below(&world, rarity) ? ROLE_HIDDEN : ROLE_VISIBLE);
            PUSH(&world.arena, &all, member);
            if (member.role == ROLE_VISIBLE)
                PUSH(&world.arena, &visible, member);
        }
        CU_ASSERT_PTR_EQUAL(instance_type(world.store, members_type(world.store, TYPE_CLASS, all)),
                            members_type(world.store, TYPE_OBJECT, visible));
    }
    arena_free(&world.arena);
}

static const Type *type_with(World *world, TypeKind kind, const char *first, const char *second)
{
    Member members[] = {{name_of(&world->table, first), .type = basic_type(TYPE_REAL)},
                        {name_of(&world->table, second), .type = basic_type(TYPE_REAL)}};
    return members_type(world->store, kind, (Members){members, COUNT_OF(members), 0});
}

/* A file's reader relies on this, since no member of a misshapen type could be found. */
static void halves_must_part_at_one_bit(void)
{
    World world;
    make_world(&world);
    TypeStore *store = world.store;
    const Type *low = type_with(&world, TYPE_OBJECT, "a1", "a2");
    const Type *high = type_with(&world, TYPE_OBJECT, "b1", "b2");
    CU_ASSERT_PTR_NOT_NULL(whole_type(store, low, high));
    CU_ASSERT_PTR_NULL(whole_type(store, high, low));
    CU_ASSERT_PTR_NULL(whole_type(store, low, low));
    CU_ASSERT_PTR_NULL(whole_type(store, low, type_with(&world, TYPE_OBJECT, "a2", "a3")));
    CU_ASSERT_PTR_NULL(whole_type(store, low, type_with(&world, TYPE_OBJECT, "b1", "z")));
    CU_ASSERT_PTR_NULL(whole_type(store, low, type_with(&world, TYPE_CLASS, "b1", "b2")));
    CU_ASSERT_PTR_NULL(whole_type(store, low, members_type(store, TYPE_OBJECT, (Members){0})));
    CU_ASSERT_PTR_NULL(whole_type(store, basic_type(TYPE_REAL), basic_type(TYPE_REAL)));
    arena_free(&world.arena);
}

UNIT_TESTS(TEST(combining_keeps_the_right_members_in_their_order),
           TEST(objects_have_the_visible_members_however_few), TEST(halves_must_part_at_one_bit));
