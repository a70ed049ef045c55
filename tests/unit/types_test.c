/* The relations, on types that are written as an interface and read back from its signature. */
#include "tests/unit/unit.h"

#include "lib/types/join.h"
#include "lib/types/members.h"
#include "lib/types/print.h"
#include "toilc/compile.h"

typedef struct {
    Arena arena;
    NameTable names;
    Diagnostics diagnostics;
    Bytes file;
    TypeStore *store;
    const Signature *signature;
} World;

static bool find_own(void *context, Arena *arena, const char *package, const char *name,
                     SignatureFile *file)
{
    const World *world = context;
    (void)arena;
    (void)package;
    *file = (SignatureFile){.path = name, .contents = world->file};
    return world->file.data != NULL;
}

static void declare_types(World *world, const char *types)
{
    *world = (World){.names.arena = &world->arena, .diagnostics.arena = &world->arena};
    const char *text = arena_printf(&world->arena, "interface T; type %s end", types);
    CompileOptions options = {.finder = {find_own, world}};
    const Source *source = source_new(&world->arena, "T.toili", bytes_of(text));
    world->file = compile_source(&world->arena, source, &options, &world->diagnostics).output;
    CU_ASSERT_EQUAL_FATAL(world->diagnostics.error_count, 0);

    world->store = type_store_new(&world->arena, &world->names);
    Catalog *catalog = catalog_new(world->store, options.finder, &world->diagnostics);
    const Name *id = name_of(&world->names, DEFAULT_PACKAGE ".T");
    CU_ASSERT_EQUAL_FATAL(catalog_load(catalog, id, &world->signature), CATALOG_FOUND);
    map_put(&world->arena, &world->store->qualifiers, id, name_of(&world->names, ""));
}

static const Type *type_called(World *world, const char *name)
{
    const Item *item = signature_item(world->signature, name_of(&world->names, name));
    return named_type(world->store, item->def, (Types){0});
}

static const Mismatch *compare(World *world, const char *left, Relation relation, const char *right)
{
    return type_compare(world->store, relation, type_called(world, left),
                        type_called(world, right));
}

static void closing_undoes_opening(void)
{
    World world;
    declare_types(
        &world, "A = ObjectType m: func(U: type; MyType; U): ObjectType n: func(): MyType end end");
    const Member *member = first_member(type_expand(world.store, type_called(&world, "A")));
    const Type *self = new_variable(world.store, (Parameter){.kind = PARAMETER_ANY});
    const Type *opened = member_type(world.store, member, self);
    CU_ASSERT_EQUAL(opened->dangling, 0);
    CU_ASSERT_PTR_EQUAL(opened->routine.parameters.items[1].type, self);
    CU_ASSERT_FALSE(opened->routine.result->has_variables);
    CU_ASSERT_PTR_EQUAL(type_close(world.store, opened, (Types){&self, 1, 1}), member->type);
    arena_free(&world.arena);
}

static void cycles_of_different_lengths_are_equal(void)
{
    World world;
    declare_types(&world, "A = ObjectType n: func(): A end; B = ObjectType n: func(): C end;"
                          "C = ObjectType n: func(): B end; M = ObjectType n: func(): MyType end");
    CU_ASSERT_PTR_NULL(compare(&world, "A", RELATION_EQUAL, "B"));
    CU_ASSERT_PTR_NOT_NULL(compare(&world, "A", RELATION_EQUAL, "M"));
    CU_ASSERT_PTR_NULL(compare(&world, "A", RELATION_SUBTYPE, "M"));
    CU_ASSERT_PTR_NOT_NULL(compare(&world, "A", RELATION_MATCH, "M"));
    arena_free(&world.arena);
}

static void goals_repeat_up_to_renaming(void)
{
    World world;
    declare_types(&world,
                  "P(T) = ObjectType map: func(U: type; func(T): U): P(U) end;"
                  "Q(T) = ObjectType map: func(V: type; func(T): V): Q(V); more: proc() end;"
                  "A = P(Integer); B = Q(Integer)");
    CU_ASSERT_PTR_NULL(compare(&world, "B", RELATION_SUBTYPE, "A"));
    CU_ASSERT_PTR_NOT_NULL(compare(&world, "A", RELATION_SUBTYPE, "B"));
    arena_free(&world.arena);
}

/* `InA <: InB` is first proved on the assumption that `A <: B`, which then fails. */
static void what_rested_on_a_failure_is_forgotten(void)
{
    World world;
    declare_types(&world,
                  "A = ObjectType a: func(): InA; z: func(): Integer end;"
                  "B = ObjectType a: func(): InB; z: func(): String end;"
                  "InA = ObjectType back: func(): A end; InB = ObjectType back: func(): B end");
    CU_ASSERT_PTR_NOT_NULL(compare(&world, "A", RELATION_SUBTYPE, "B"));
    CU_ASSERT_PTR_NOT_NULL(compare(&world, "InA", RELATION_SUBTYPE, "InB"));
    CU_ASSERT_PTR_NOT_NULL(compare(&world, "InA", RELATION_EQUAL, "InB"));
    arena_free(&world.arena);
}

static void a_hash_of_my_type_does_not_regress(void)
{
    World world;
    declare_types(&world, "A = ObjectType n: func(): #MyType; x: proc() end; H = #A;"
                          "B = ObjectType n: func(): B end");
    CU_ASSERT_PTR_NULL(compare(&world, "H", RELATION_SUBTYPE, "B"));
    CU_ASSERT_PTR_NOT_NULL(compare(&world, "H", RELATION_LOOM_SUBTYPE, "B"));
    arena_free(&world.arena);
}

/* Each step's variable is bounded by the last one's, so no goal ever repeats. */
static void an_endless_proof_ends_at_the_limit(void)
{
    World world;
    declare_types(&world, "P(T <# Object) = ObjectType m: func(U <# T): P(U) end;"
                          "Q(T <# Object) = ObjectType m: func(U <# T): Q(U) end;"
                          "A = P(Object); B = Q(Object); I = Array(Integer); J = Array(Integer)");
    const Mismatch *mismatch = compare(&world, "A", RELATION_SUBTYPE, "B");
    CU_ASSERT(mismatch && mismatch->kind == MISMATCH_LIMIT);
    CU_ASSERT_PTR_NULL(compare(&world, "I", RELATION_SUBTYPE, "J"));
    arena_free(&world.arena);
}

static void the_member_written_first_is_blamed(void)
{
    World world;
    declare_types(&world,
                  "A = ObjectType a, m, z: func(): Integer end;"
                  "B = ObjectType z: func(): Real; m: func(): Integer; a: func(): Real end");
    Strings notes = mismatch_explain(world.store, compare(&world, "A", RELATION_MATCH, "B"));
    CU_ASSERT_EQUAL_FATAL(notes.count, 3);
    CU_ASSERT_STRING_EQUAL(
        notes.items[0], "in the method `z`, `func(): Integer` is not a subtype of `func(): Real`");
    CU_ASSERT_STRING_EQUAL(notes.items[2], "`a` also stands in the way");
    arena_free(&world.arena);
}

static void a_join_keeps_what_both_can_do(void)
{
    World world;
    declare_types(&world, "N = ObjectType n: proc() end; P = ObjectType n, p: proc() end;"
                          "A = ObjectType f: func(N): P; twin: func(): MyType; a: proc() end;"
                          "B = ObjectType f: func(P): N; twin: func(): MyType; b: proc() end");
    const Type *parts[] = {type_called(&world, "A"), basic_type(TYPE_NIL),
                           type_called(&world, "B")};
    Join join = type_join(world.store, RELATION_SUBTYPE, (Types){parts, 3, 3});
    CU_ASSERT_PTR_NOT_NULL_FATAL(join.type);
    CU_ASSERT_STRING_EQUAL(type_text(world.store, join.type), "ObjectType f: func(P): N end");
    CU_ASSERT_PTR_NULL(type_join(world.store, RELATION_LOOM_SUBTYPE, (Types){parts, 3, 3}).type);
    arena_free(&world.arena);
}

UNIT_TESTS(TEST(closing_undoes_opening), TEST(cycles_of_different_lengths_are_equal),
           TEST(goals_repeat_up_to_renaming), TEST(what_rested_on_a_failure_is_forgotten),
           TEST(a_hash_of_my_type_does_not_regress), TEST(an_endless_proof_ends_at_the_limit),
           TEST(the_member_written_first_is_blamed), TEST(a_join_keeps_what_both_can_do));
