/* Every fuzz target, on its seeds and on the inputs that once broke it. */
#include "lib/base/file.h"
#include "lib/base/process.h"
#include "tests/fuzz/fuzz.h"
#include "tests/unit/unit.h"

static void replay(const Material *material, const Target *target)
{
    Arena *arena = material->arena;
    Pieces inputs = target->seeds(material);
    CU_ASSERT(inputs.count > 5);
    const char *folder = path_join(arena, "tests/fuzz/findings", target->name);
    Strings names = {0};
    folder_list(arena, folder, &names);
    EACH (name, names) {
        Bytes finding = {0};
        CU_ASSERT_FATAL(file_read(arena, path_join(arena, folder, *name), &finding));
        PUSH(arena, &inputs, finding);
    }
    EACH (input, inputs) {
        Arena scratch = {0};
        target->run(material, &scratch, *input);
        arena_free(&scratch);
    }
}

static void targets_keep_their_promises(void)
{
    process_grow_stack();
    Arena arena = {0};
    const char *scratch = NULL;
    CU_ASSERT_FATAL(folder_make_temporary(&arena, NULL, &scratch));
    Material material = gather_material(&arena, scratch);
    for (const Target *const *target = fuzz_targets; *target; target++)
        replay(&material, *target);
    remove_tree(scratch);
    arena_free(&arena);
}

UNIT_TESTS(TEST(targets_keep_their_promises));
