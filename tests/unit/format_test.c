/* Signature and object files: fingerprints, sharing, and what readers do with bad input. */
#include "lib/base/process.h"
#include "lib/format/digest.h"
#include "lib/format/dump.h"
#include "lib/format/object.h"
#include "lib/format/signature_file.h"
#include "lib/types/members.h"
#include "tests/support/workbench.h"
#include "tests/unit/unit.h"
#include "toild/link/conformance.h"

#include <stdio.h>
#include <string.h>

static Arena arena;

static const char library[] =
    "interface Lib;\n"
    "type\n"
    "  --- A pair.\n"
    "  Pair(A, B <# Object) = ObjectType left: func(): A; mutable right: func(): #B end;\n"
    "  Handler = proc(Integer);\n"
    "  Set <# ObjectType add: Handler; union: func(MyType): MyType; writeonly log: proc() end;\n"
    "  Token: type;\n"
    "const Base: ClassType var size: Real; methods hidden grow: proc(Token) end;\n"
    "function pick(T <: Set; items: Array(T)): Pair(T, Set);\n"
    "reusable function twice(n: Integer): Integer = n + n;\n"
    "end\n";

static const char client[] =
    "program Main;\n"
    "import Lib;\n"
    "class Sub inherit Lib::Base var private n = 0: Integer;\n"
    "  methods function next(): Integer begin n := n + 1; return Lib::twice(n) end\n"
    "end\n"
    "procedure use(s: Lib::Set) begin Lib::pick([s]).left().add(1) end\n"
    "begin for i := 1 to 3 do println((new Sub).next(), \" \", 1.5) end end\n";

static Bytes compiled(Workbench *bench, const char *file, const char *text)
{
    Bytes output = workbench_compile(bench, file, text);
    if (!output.data)
        fputs(bench->errors, stderr);
    CU_ASSERT_PTR_NOT_NULL_FATAL(output.data);
    return output;
}

static Fingerprint fingerprint_in(const char *body)
{
    Workbench bench = {.arena = &arena};
    compiled(&bench, "Lib.toili", arena_printf(&arena, "interface Lib;\n%s\nend", body));
    Catalog *catalog = workbench_catalog(&bench, &(Diagnostics){.arena = &arena});
    return signature_item(workbench_load(catalog, "Lib"),
                          name_of(catalog_store(catalog)->names, "f"))
        ->fingerprint;
}

static bool agree(const char *left, const char *right)
{
    return fingerprint_equal(fingerprint_in(left), fingerprint_in(right));
}

static void fingerprints_ignore_how_it_is_written(void)
{
    CU_ASSERT(agree("function f(T: type; a: T): T;", "\n--- Doc.\nconst f: func(U: type, U): U"));
    CU_ASSERT(
        agree("type A = ObjectType b: func(): B; x: proc() end; B = ObjectType a: func(): A end;"
              "function f(): A;",
              "function g(): B; function f(): A;"
              "type B = ObjectType a: func(): A end; A = ObjectType x: proc(); b: func(): B end;"));
    CU_ASSERT(agree("reusable function f(a: Integer): Integer = a + 1;",
                    "-- Moved.\nreusable function f(b: Integer): Integer\n  = b+1"));
    CU_ASSERT(agree("type S <# Object; function f(): S;",
                    "type S <# ObjectType m: proc() end; function f(): S;"));
    arena_free(&arena);
}

static void fingerprints_cover_all_that_matters(void)
{
    CU_ASSERT(!agree(
        "type A = ObjectType b: func(): B end; B = ObjectType a: func(A): Real end; const f: A",
        "type A = ObjectType b: func(): B end; B = ObjectType a: func(A): Integer end; const f: "
        "A"));
    CU_ASSERT(!agree(
        "type A = ObjectType m: func(A): B end; B = ObjectType m: func(A): A end; const f: A",
        "type A = ObjectType m: func(B): A end; B = ObjectType m: func(A): A end; const f: A"));
    CU_ASSERT(
        !agree("const f: ObjectType m: proc() end", "const f: ObjectType mutable m: proc() end"));
    CU_ASSERT(!agree("const f: ClassType methods m: proc() end",
                     "const f: ClassType methods hidden m: proc() end"));
    CU_ASSERT(!agree("procedure f(T <# Object)", "procedure f(T <: Object)"));
    CU_ASSERT(!agree("function f(A, B: type): A", "function f(A, B: type): B"));
    CU_ASSERT(!agree("type S: type; const f: S", "type S = Integer; const f: S"));
    CU_ASSERT(!agree("type f <# Object", "type f = Object"));
    CU_ASSERT(!agree("reusable function f(a: Integer): Integer = a + 1",
                     "reusable function f(a: Integer): Integer = a + 2"));
    arena_free(&arena);
}

static void names_are_never_expanded(void)
{
    Buffer text = {0};
    buffer_put(&text, "interface Lib; type T0 = Integer;\n");
    for (int i = 1; i <= 3000; i++)
        buffer_printf(&text, "T%d = func(T%d): T%d;\n", i, i - 1, i - 1);
    buffer_put(&text, "const f: T3000; end");
    Workbench bench = {.arena = &arena};
    CU_ASSERT(compiled(&bench, "Lib.toili", buffer_text(&text)).length < 2 * text.length);
    CU_ASSERT(compiled(&bench, "Main.toil", "program Main; import Lib; const g = Lib::f; begin end")
                  .length < text.length);
    buffer_free(&text);
    arena_free(&arena);
}

static void diamonds_of_imports_do_not_double(void)
{
    Workbench bench = {.arena = &arena};
    compiled(&bench, "I0.toili", "interface I0; type T = Integer; end");
    Bytes last = compiled(&bench, "I1.toili", "interface I1; type T = Real; end");
    for (int i = 2; i < 40; i++)
        last = compiled(
            &bench, arena_printf(&arena, "I%d.toili", i),
            arena_printf(&arena,
                         "interface I%d; import I%d as A, I%d as B; type T = func(A::T): B::T; end",
                         i, i - 1, i - 2));
    CU_ASSERT(last.length < 2000);
    arena_free(&arena);
}

static void abstract_types_are_loaded_only_when_needed(void)
{
    Workbench bench = {.arena = &arena};
    compiled(&bench, "Base.toili", "interface Base; type S <# ObjectType m: proc() end; end");
    compiled(&bench, "Lib.toili", "interface Lib; import Base; const s: Base::S; end");
    Catalog *catalog = workbench_catalog(&bench, &(Diagnostics){.arena = &arena});
    const Type *type = workbench_load(catalog, "Lib")->items.items[0]->type;
    CU_ASSERT(type->named.def->kind == DEF_PENDING && catalog_paths(catalog).count == 1);
    CU_ASSERT(type_def_force(catalog_store(catalog), type->named.def) == DEF_PARTIAL);
    CU_ASSERT(catalog_item_of(catalog, type->named.def) ==
              workbench_load(catalog, "Base")->items.items[0]);
    arena_free(&arena);
}

static bool stays_current(const char *interface, const char *unit, const char *later)
{
    Workbench bench = {.arena = &arena};
    Diagnostics diagnostics = {.arena = &arena};
    compiled(&bench, "Lib.toili", arena_printf(&arena, "interface Lib;\n%s\nend", interface));
    Bytes contents = compiled(&bench, "Unit.toil", unit);
    compiled(&bench, "Lib.toili", arena_printf(&arena, "interface Lib;\n%s\nend", later));
    Catalog *catalog = workbench_catalog(&bench, &diagnostics);
    return object_is_current(
        object_open(catalog_store(catalog)->names, "Unit.tobj", contents, &diagnostics), catalog);
}

static void objects_stay_current_until_what_they_use_changes(void)
{
    const char *caller = "program Unit; import Lib; begin Lib::p(1) end";
    const char *module = "module implements Lib; procedure p(n: Integer) begin end end";
    const char *reuser = "program Unit; import Lib; procedure q(n: Real) reuses Lib::p; begin end";
    const char *plain = "procedure p(n: Integer);",
               *reusable = "reusable procedure p(n: Integer) = println(n);";
    CU_ASSERT(stays_current(plain, caller, "const c: Real; procedure p(m: Integer);"));
    CU_ASSERT(!stays_current(plain, caller, "procedure p(n: Real);"));
    CU_ASSERT(stays_current(plain, module, "--- Doc.\nprocedure p(m: Integer);"));
    CU_ASSERT(!stays_current(plain, module, "const c: Real; procedure p(n: Integer);"));
    CU_ASSERT(stays_current(reusable, caller, arena_printf(&arena, "\n\n%s", reusable)));
    CU_ASSERT(
        stays_current(reusable, reuser, arena_printf(&arena, "%s\nconst c: Real;", reusable)));
    CU_ASSERT(!stays_current(reusable, reuser, arena_printf(&arena, "\n\n%s", reusable)));
    arena_free(&arena);
}

/* Bad input */

/* With every section stored as it is, so that a changed byte reaches the decoders. */
static Bytes inflated(FileKind kind, Bytes contents)
{
    Container container;
    CU_ASSERT_FATAL(container_open(&arena, kind, "file", contents, &container, NULL));
    Sections sections = {0};
    for (uint32_t i = 0; i < container.sections.count; i++) {
        Bytes section;
        CU_ASSERT_FATAL(container_section(&arena, &container, i, &section, NULL));
        PUSH(&arena, &sections, section_plain(section));
    }
    return container_encode(&arena, kind, sections);
}

/* Does all that the tools do with such a file, and tells whether it was accepted. */
static bool survives(const Workbench *sound, Bytes object, FileKind kind, Bytes changed)
{
    Arena scratch = {0};
    Diagnostics diagnostics = {.arena = &scratch};
    Buffer text = {0};
    bool accepted = dump_file(&scratch, kind == FILE_OBJECT ? "a.tobj" : "a.tsig", changed, &text,
                              &diagnostics);
    CU_ASSERT(accepted == (diagnostics.error_count == 0));
    buffer_free(&text);
    if (accepted) {
        Workbench bench = {.arena = &scratch};
        PUSH(&scratch, &bench.signatures, sound->signatures.items[0]);
        if (kind == FILE_SIGNATURE) {
            bench.signatures.items[0].contents = changed;
            workbench_compile(&bench, "Main.toil", client);
        }
        Catalog *catalog = workbench_catalog(&bench, &diagnostics);
        const Object *opened = object_open(catalog_store(catalog)->names, "a.tobj",
                                           kind == FILE_OBJECT ? changed : object, &diagnostics);
        Breaches breaches = {0};
        find_breaches(opened, catalog, &breaches);
        EACH (breach, breaches)
            report_breach(breach, catalog, &diagnostics);
    }
    arena_free(&scratch);
    return accepted;
}

static void check_every_byte(FileKind kind)
{
    static const uint8_t flips[] = {0x01, 0x02, 0x07, 0x80};
    process_grow_stack();
    Workbench bench = {.arena = &arena};
    Bytes signature = compiled(&bench, "Lib.toili", library);
    Bytes object = compiled(&bench, "Main.toil", client);
    Bytes sound = inflated(kind, kind == FILE_OBJECT ? object : signature);
    CU_ASSERT(survives(&bench, object, kind, sound));

    size_t refusals = 0;
    char *copy = arena_allocate(&arena, sound.length);
    for (size_t at = 0; at < sound.length; at++) {
        CU_ASSERT(!survives(&bench, object, kind, (Bytes){sound.data, at}));
        for (size_t i = 0; i < COUNT_OF(flips); i++) {
            memcpy(copy, sound.data, sound.length);
            copy[at] = (char)(copy[at] ^ flips[i]);
            CU_ASSERT(!survives(&bench, object, kind, (Bytes){copy, sound.length}));
            container_seal(copy, sound.length);
            refusals += !survives(&bench, object, kind, (Bytes){copy, sound.length});
        }
    }
    CU_ASSERT(refusals > sound.length);
    arena_free(&arena);
}

static void any_change_to_a_signature_is_caught_or_harmless(void)
{
    check_every_byte(FILE_SIGNATURE);
}

static void any_change_to_an_object_is_caught_or_harmless(void)
{
    check_every_byte(FILE_OBJECT);
}

static bool is_refused(Bytes contents, const char *reason)
{
    Diagnostics diagnostics = {.arena = &arena};
    Buffer text = {0};
    bool accepted = dump_file(&arena, "Lib.tsig", contents, &text, &diagnostics);
    buffer_free(&text);
    return !accepted && strstr(rendered(&diagnostics), reason);
}

/* The writer trusts its caller, so it can be made to write what no compiler would. */
static Bytes signature_with(TypeStore *store, const Type *type)
{
    Signature signature = {.id = name_of(store->names, "main.Lib")};
    Item item = {
        ITEM_CONSTANT, name_of(store->names, "c"), {.interface = signature.id}, .type = type};
    PUSH(&arena, &signature.items, &item);
    return signature_encode(store, &signature);
}

static const Type *object_with(TypeStore *store, const char *first, const char *second,
                               const Type *type)
{
    Member members[] = {{.name = name_of(store->names, first), .type = type},
                        {.name = name_of(store->names, second), .type = type}};
    return members_type(store, TYPE_OBJECT, (Members){members, COUNT_OF(members), 0});
}

static void ill_formed_types_are_refused(void)
{
    process_grow_stack();
    TypeStore *store = type_store_new(&arena, &(NameTable){.arena = &arena});
    const Type *integer = basic_type(TYPE_INTEGER),
               *action = routine_type(store, (Parameters){0}, NULL);
    CU_ASSERT(!is_refused(signature_with(store, object_with(store, "a", "b", action)), ""));
    CU_ASSERT(is_refused(signature_with(store, object_with(store, "a", "a", action)), "repeated"));
    CU_ASSERT(is_refused(signature_with(store, object_with(store, "a", "clone", action)),
                         "may not have"));
    CU_ASSERT(is_refused(signature_with(store, object_with(store, "a", "b c", action)),
                         "not well formed"));
    CU_ASSERT(
        is_refused(signature_with(store, object_with(store, "a", "b", integer)), "not a routine"));
    CU_ASSERT(is_refused(signature_with(store, bound_type(store, 0, 0)), "out of scope"));
    CU_ASSERT(is_refused(signature_with(store, basic_type(TYPE_NIL)), "missing"));

    const Type *second_self = routine_type(store, (Parameters){0}, bound_type(store, 0, 1));
    CU_ASSERT(is_refused(signature_with(store, object_with(store, "a", "b", second_self)),
                         "out of scope"));
    Parameter own_bound = {PARAMETER_MATCHING, NULL, bound_type(store, 0, 0)};
    CU_ASSERT(
        is_refused(signature_with(store, routine_type(store, (Parameters){&own_bound, 1, 0}, NULL)),
                   "out of scope"));

    TypeDef def = {DEF_MANIFEST,
                   name_of(store->names, "T"),
                   {.interface = name_of(store->names, "main.Other")},
                   .arity = 0};
    def.body = named_type(store, &def, (Types){0});
    CU_ASSERT(is_refused(signature_with(store, object_with(store, "a", "b", def.body)), "tangled"));
    CU_ASSERT(is_refused(signature_with(store, named_type(store, &def, (Types){&integer, 1, 0})),
                         "damaged"));

    const Type *deep = integer;
    for (int i = 0; i < TYPE_HEIGHT_LIMIT; i++)
        deep = array_type(store, deep);
    CU_ASSERT(!is_refused(signature_with(store, deep), ""));
    CU_ASSERT(is_refused(signature_with(store, array_type(store, deep)), "too deeply"));
    arena_free(&arena);
}

static void inflation_is_limited(void)
{
    Section bomb = {bytes_of("tiny"), SECTION_SIZE_LIMIT + 1};
    CU_ASSERT(is_refused(container_encode(&arena, FILE_SIGNATURE, (Sections){&bomb, 1, 0}),
                         "limit of 128 MiB"));
    bomb.size = SECTION_SIZE_LIMIT;
    CU_ASSERT(is_refused(container_encode(&arena, FILE_SIGNATURE, (Sections){&bomb, 1, 0}),
                         "impossible size"));
    bomb.size = 100;
    CU_ASSERT(is_refused(container_encode(&arena, FILE_SIGNATURE, (Sections){&bomb, 1, 0}),
                         "does not inflate"));
    arena_free(&arena);
}

/* The verifier */

static bool is_rejected(const IrUnit *unit, const char *reason)
{
    const char *problem = ir_verify(&arena, unit);
    return problem && strstr(problem, reason);
}

static void the_verifier_checks_instructions_and_classes(void)
{
    NameTable names = {.arena = &arena};
    const Name *name = name_of(&names, "f");
    IrKind registers[] = {IR_INTEGER};
    IrRegister first = 0, absent = 1;
    IrInstruction code[] = {{.op = IR_CONSTANT}, {.op = IR_RETURN, .result = IR_NONE}};
    IrBlock block = {{code, 2, 0}};
    IrFunction function = {name, name, .registers = {registers, 1, 0}, .blocks = {&block, 1, 0}};
    IrUnit unit = {.functions = {&function, 1, 0}};
    CU_ASSERT_PTR_NULL(ir_verify(&arena, &unit));

    const struct {
        IrInstruction instruction;
        const char *reason;
    } faults[] = {
        {{.op = IR_TEXT}, "index out of range"},
        {{.op = IR_MOVE}, "number of operands"},
        {{.op = IR_MOVE, .operands = {&absent, 1, 0}}, "reads a register"},
        {{.op = IR_CONSTANT, .result = absent}, "assigns a register"},
        {{.op = IR_CONSTANT, .result = IR_NONE}, "has no result"},
        {{.op = IR_CALL, .result = IR_NONE, .operands = {&first, 1, 0}}, "number of operands"},
        {{.op = IR_CALL}, "cannot give"},
        {{.op = IR_LOOKUP, .operands = {&first, 1, 0}}, "names no method"},
        {{.op = IR_JUMP, .result = IR_NONE}, "must end its block"},
    };
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        code[0] = faults[i].instruction;
        CU_ASSERT(is_rejected(&unit, faults[i].reason));
    }
    code[0] = (IrInstruction){.op = IR_CONSTANT};
    block.instructions.count = 1;
    CU_ASSERT(is_rejected(&unit, "cannot end a block"));
    function.external = name_of(&names, "f(); g");
    CU_ASSERT(is_rejected(&unit, "not a name in C"));

    IrMethod method = {name, .function = 0};
    IrClass class = {name, .methods = {&method, 1, 0}, .initialiser = IR_NONE};
    unit.classes.items = &class;
    unit.classes.count = 1;
    CU_ASSERT(is_rejected(&unit, "repertoire does not exist"));
    IrRepertoire repertoire = {.base = 0};
    unit.repertoires.items = &repertoire;
    unit.repertoires.count = 1;
    CU_ASSERT(is_rejected(&unit, "does not come before"));
    repertoire.base = IR_NONE;
    CU_ASSERT(is_rejected(&unit, "right form"));
    method.function = IR_NONE;
    CU_ASSERT(is_rejected(&unit, "right form"));
    arena_free(&arena);
}

UNIT_TESTS(TEST(fingerprints_ignore_how_it_is_written), TEST(fingerprints_cover_all_that_matters),
           TEST(names_are_never_expanded), TEST(diamonds_of_imports_do_not_double),
           TEST(abstract_types_are_loaded_only_when_needed),
           TEST(objects_stay_current_until_what_they_use_changes),
           TEST(any_change_to_a_signature_is_caught_or_harmless),
           TEST(any_change_to_an_object_is_caught_or_harmless), TEST(ill_formed_types_are_refused),
           TEST(inflation_is_limited), TEST(the_verifier_checks_instructions_and_classes));
