/* What the cases in tests/cases/syntax cannot show: trees, documentation, bytes and limits. */
#include "lib/base/process.h"
#include "tests/unit/unit.h"
#include "toilc/syntax/parser.h"

#include <string.h>

static Arena arena;
static NameTable names;
static Diagnostics diagnostics;

static const Source *start(Bytes text)
{
    names = (NameTable){.arena = &arena};
    diagnostics = (Diagnostics){.arena = &arena};
    return source_new(&arena, "Test.toil", text);
}

static const Unit *parse(const char *text)
{
    return parse_unit(&names, start(bytes_of(text)), &diagnostics);
}

static bool has_only_error(const char *word)
{
    return diagnostics.error_count == 1 && strstr(diagnostics.list.items[0]->message, word);
}

static const char *repeated(const char *text, unsigned count)
{
    Buffer out = {0};
    while (count--)
        buffer_put(&out, text);
    return buffer_finish(&out, &arena).data;
}

/* Shows how an expression groups, by putting each compound part in braces. */
static const char *grouping(const Expr *expr)
{
    if (expr->kind == EXPR_UNARY || expr->kind == EXPR_BINARY) {
        Bytes sign = span_text(expr->operation.op_span);
        return arena_printf(&arena, "{%s %.*s %s}",
                            expr->operation.left ? grouping(expr->operation.left) : "",
                            (int)sign.length, sign.data, grouping(expr->operation.right));
    }
    if (expr->kind == EXPR_NEW)
        return arena_printf(&arena, "{new %s}", grouping(expr->operand));
    if (expr->kind == EXPR_CALL)
        return arena_printf(&arena, "%s()", grouping(expr->call.callee));
    if (expr->kind == EXPR_MEMBER)
        return arena_printf(&arena, "%s.%s", grouping(expr->member.receiver),
                            expr->member.name.name->text);
    return expr->kind == EXPR_NAME ? expr->name.name.name->text : "?";
}

static const char *group(const char *expression)
{
    const Unit *unit = parse(arena_printf(&arena, "program P const c = %s begin end", expression));
    return grouping(unit->decls.items[0]->binding.value);
}

static void operators_group_by_precedence(void)
{
    CU_ASSERT_STRING_EQUAL(group("a or b and not c = d"), "{a or {b and { not {c = d}}}}");
    CU_ASSERT_STRING_EQUAL(group("a - b - -c * d mod e"), "{{a - b} - {{{ - c} * d} mod e}}");
    CU_ASSERT_STRING_EQUAL(group("not a and (b < c) = d"), "{{ not a} and {{b < c} = d}}");
    CU_ASSERT_STRING_EQUAL(group("-a.b()"), "{ - a.b()}");
    CU_ASSERT_STRING_EQUAL(group("new A(x)(y).b()"), "{new A()()}.b()");
    arena_free(&arena);
}

static void documentation_attaches(void)
{
    const Unit *unit = parse("--- The unit.\n---\n---   Indented.\ninterface Test\n"
                             "--- Above the keyword.\ntype A = ObjectType\n"
                             "  --- A member, caf\xE9.\n  mutable a, b: proc()\n"
                             "  c: proc() --- Not above.\n  d: proc() end\n"
                             "--- Stale.\n\n--- An entry.\nB: type\n"
                             "--------\nC = Integer\n"
                             "--- A routine.\nreusable procedure p() = p()\nend");
    CU_ASSERT_EQUAL_FATAL(diagnostics.error_count, 0);
    Decl **decls = unit->decls.items;
    const MemberDecl *members = decls[0]->type.body->object.members.items;
    CU_ASSERT_STRING_EQUAL(unit->doc, "The unit.\n\n  Indented.");
    CU_ASSERT_STRING_EQUAL(decls[0]->doc, "Above the keyword.");
    CU_ASSERT_STRING_EQUAL(members[1].doc, "A member, café.");
    CU_ASSERT(!members[2].doc && !members[3].doc && !decls[2]->doc);
    CU_ASSERT_STRING_EQUAL(decls[1]->doc, "An entry.");
    CU_ASSERT_STRING_EQUAL(decls[3]->doc, "A routine.");
    arena_free(&arena);
}

static void unfinished_names_stay_in_the_tree(void)
{
    const Unit *unit = parse("program P\nbegin\n  show(a.\n  if b then Sets::\n  end\n  c.\nend");
    Stmt **stmts = unit->body.stmts.items;
    CU_ASSERT_EQUAL_FATAL(unit->body.stmts.count, 3);
    CU_ASSERT_STRING_EQUAL(grouping(stmts[0]->expr->call.arguments.items[0]), "a.");
    const Expr *item = stmts[1]->choice.arms.items[0].body.stmts.items[0]->expr;
    CU_ASSERT(item->name.qualifier.name && item->name.name.name->length == 0);
    CU_ASSERT_STRING_EQUAL(grouping(stmts[2]->expr), "c.");
    CU_ASSERT(unit->is_damaged && diagnostics.error_count == 3);
    arena_free(&arena);
}

static void damage_is_marked_where_it_is(void)
{
    const Unit *unit = parse("program P\nprocedure a() = f(1 +)\nprocedure b() = f()\nbegin end");
    CU_ASSERT(unit->decls.items[0]->routine->is_damaged);
    CU_ASSERT(!unit->decls.items[1]->routine->is_damaged);
    arena_free(&arena);
}

static void odd_bytes_are_harmless_or_explained(void)
{
    parse("program\xC2\xA0P\xE2\x80\x89\xA0 begin -- caf\xE9 \x1B\n\fend\x1A");
    CU_ASSERT_EQUAL(diagnostics.error_count, 0);
    parse("program P begin println(\"caf\xE9\") end");
    CU_ASSERT(has_only_error("legacy encoding"));
    parse("program P var caf\xE9 = 1 begin println(caf\xE9) end");
    CU_ASSERT(has_only_error("legacy encoding"));
    parse("program P begin println(\x93text\x94) end");
    CU_ASSERT(has_only_error("curly quote"));
    parse("program P begin \x1B end");
    CU_ASSERT(has_only_error("control character"));
    parse("");
    CU_ASSERT(has_only_error("empty"));
    parse_unit(&names, start((Bytes){"ELF\0\0\1\2\3", 8}), &diagnostics);
    CU_ASSERT(has_only_error("NUL"));
    arena_free(&arena);
}

static void nesting_has_one_limit(void)
{
    static const char *const shapes[][4] = {
        {"begin f(", "(", "1", ")"},
        {"begin f(", "- ", "1", ""},
        {"begin f(", "", "1", " + 1"},
        {"begin f(", "", "a", ".b"},
        {"begin f(", "[", "", "]"},
        {"begin f(", "#", "T", ""},
        {"begin f(", "proc(", "", ")"},
        {"begin f(new C", "", "", "()"},
        {"begin f(", "procedure() = ", "g", ""},
    };
    process_grow_stack();
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        const unsigned depths[] = {NESTING_LIMIT / 3, NESTING_LIMIT * 10};
        for (size_t j = 0; j < COUNT_OF(depths); j++) {
            parse(arena_printf(&arena, "program P %s%s%s%s) end", shapes[i][0],
                               repeated(shapes[i][1], depths[j]), shapes[i][2],
                               repeated(shapes[i][3], depths[j])));
            CU_ASSERT(j ? has_only_error("nested too deeply") : diagnostics.error_count == 0);
            arena_free(&arena);
        }
    }
    parse(arena_printf(&arena, "program P begin %s", repeated("if a then ", 20000)));
    CU_ASSERT(has_only_error("nested too deeply"));
    parse(arena_printf(&arena, "program P %s", repeated("procedure p() ", 20000)));
    CU_ASSERT(has_only_error("nested too deeply"));

    /* Chains that are each short enough still add up, when one is the start of the next. */
    const char *chain = arena_printf(&arena, "%s)", repeated(" + 1", NESTING_LIMIT / 2));
    parse(arena_printf(&arena, "program P const c = (((1%s begin end", repeated(chain, 3)));
    CU_ASSERT(has_only_error("nested too deeply"));
    arena_free(&arena);
}

static void length_is_not_nesting(void)
{
    const Unit *unit = parse(arena_printf(&arena, "program P begin if a then\n%send\n%send",
                                          repeated("elsif a.b() then f()\n", 10000),
                                          repeated("x := a + b\n", 100000)));
    CU_ASSERT_EQUAL_FATAL(diagnostics.error_count, 0);
    CU_ASSERT_EQUAL(unit->body.stmts.items[0]->choice.arms.count, 10001);
    CU_ASSERT_EQUAL(unit->body.stmts.count, 100001);
    arena_free(&arena);
}

static void floods_and_huge_files_are_cut_short(void)
{
    static const char *const lines[] = {"x = 1\n", "@\n", "let x = 1\n", "f(1_)\n"};
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        parse(arena_printf(&arena, "program P begin\n%send", repeated(lines[i], 5000)));
        CU_ASSERT_EQUAL_FATAL(diagnostics.error_count, 101);
        CU_ASSERT(starts_with(diagnostics.list.items[100]->message, "too many syntax errors"));
    }
    Source huge = *start(bytes_of(""));
    huge.length = SOURCE_SIZE_LIMIT + 1;
    parse_unit(&names, &huge, &diagnostics);
    CU_ASSERT(has_only_error("too large"));
    arena_free(&arena);
}

static void headers_and_reusables_parse_alone(void)
{
    const Unit *unit = parse_unit_header(
        &names, start(bytes_of("module implements A, B import geo.C as D, E; var @@@")));
    CU_ASSERT(unit->kind == UNIT_MODULE && unit->names.count == 2 && !unit->is_damaged);
    CU_ASSERT_EQUAL_FATAL(unit->imports.count, 2);
    CU_ASSERT_STRING_EQUAL(unit->imports.items[0].package.name->text, "geo");
    CU_ASSERT_PTR_NOT_NULL(
        parse_reusable(&names, start(bytes_of("reusable procedure p() = q()")), &diagnostics));
    CU_ASSERT(!parse_reusable(&names, start(bytes_of("procedure p() = q()")), &diagnostics));
    arena_free(&arena);
}

static const char *respell(void *context, uint32_t offset)
{
    char letter = ((const Source *)context)->text[offset];
    return letter == 'Q' ? "" : letter == 'x' || letter == 'y' ? "$1" : NULL;
}

static bool are_alike(const char *one, const char *other)
{
    Bytes forms[2];
    for (int i = 0; i < 2; i++) {
        const Source *source = start(bytes_of(i ? other : one));
        Buffer out = {0};
        put_canonical_tokens(&names, (Span){source, 0, source->length}, respell, (void *)source,
                             &out);
        forms[i] = buffer_finish(&out, &arena);
    }
    return bytes_equal(forms[0], forms[1]);
}

static void canonical_tokens_keep_only_meaning(void)
{
    CU_ASSERT(are_alike("IS Begin f(x); -- note\n End;", "begin Q::f( y ) end"));
    CU_ASSERT(are_alike("f()\n(g)()", "f(); (g)()"));
    CU_ASSERT(!are_alike("f()\n(g)()", "f()(g)()"));
    CU_ASSERT(!are_alike("f(a, -b)", "f(a - b)"));
    CU_ASSERT(!are_alike("f(\"a b\")", "f(\"a  b\")"));
    arena_free(&arena);
}

UNIT_TESTS(TEST(operators_group_by_precedence), TEST(documentation_attaches),
           TEST(unfinished_names_stay_in_the_tree), TEST(damage_is_marked_where_it_is),
           TEST(odd_bytes_are_harmless_or_explained), TEST(nesting_has_one_limit),
           TEST(length_is_not_nesting), TEST(floods_and_huge_files_are_cut_short),
           TEST(headers_and_reusables_parse_alone), TEST(canonical_tokens_keep_only_meaning));
