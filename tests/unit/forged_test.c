/* Code that verifies but that the compiler would never write must still become C that tcc accepts:
 * after an error, libtcc cannot be trusted with another unit. */
#include "tests/support/workbench.h"
#include "tests/unit/unit.h"
#include "toild/emit/quick/tcc.h"
#include "toild/emit/quick/unit.h"

typedef void Forgery(IrInstruction *instruction, uint32_t block);

static void expect_compiled(const char *source, IrOp op, Forgery *forge)
{
    Arena arena = {0};
    NameTable names = {.arena = &arena};
    Diagnostics diagnostics = {.arena = &arena};
    Bytes file = workbench_compile(&(Workbench){.arena = &arena}, "Main.toil", source);
    const Object *object = object_open(&names, "Main.tobj", file, &diagnostics);
    CU_ASSERT_FATAL(object != NULL);
    const IrUnit *code = object_code(&names, object, &diagnostics);
    uint32_t count = 0;
    EACH (function, code->functions)
        for (uint32_t block = 0; block < function->blocks.count; block++)
            EACH (instruction, function->blocks.items[block].instructions)
                if (instruction->op == op) {
                    forge(instruction, block);
                    count++;
                }
    CU_ASSERT(count > 0);
    CU_ASSERT_PTR_NULL(ir_verify(&arena, code));

    Buffer text = {0}, native = {0};
    Summary summary;
    Driver driver;
    emit_unit(&arena, object, code, false, &text, &summary);
    CU_ASSERT(driver_open(&driver, &arena, &(LinkOptions){0}, &diagnostics));
    CU_ASSERT(tcc_make_object(&driver, buffer_text(&text), &native, &native));
    driver_close(&driver);
    buffer_free(&text);
    buffer_free(&native);
    arena_free(&arena);
}

static void go_on_or_back(IrInstruction *branch, uint32_t block)
{
    branch->index = block + 1;
    branch->member = block;
}

static void a_branch_may_go_backwards(void)
{
    expect_compiled("program Main; procedure p(b: Boolean) begin if b then println(1) end end;"
                    "begin p(true) end",
                    IR_BRANCH, go_on_or_back);
}

static void drop_argument(IrInstruction *send, uint32_t block)
{
    (void)block;
    send->operands.count--;
}

static void a_send_to_self_may_lack_an_argument(void)
{
    expect_compiled("program Main; class C methods procedure p(n: Integer) begin self.p(n) end end;"
                    "const c = new C begin end",
                    IR_SEND, drop_argument);
}

UNIT_TESTS(TEST(a_branch_may_go_backwards), TEST(a_send_to_self_may_lack_an_argument));
