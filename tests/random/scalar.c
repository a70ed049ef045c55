/* Literals at the edges of their types, and the operators. */
#include "tests/random/generator.h"

static const char *const integers[] = {"0",
                                       "0",
                                       "1",
                                       "1",
                                       "(-1)",
                                       "2",
                                       "3",
                                       "(-7)",
                                       "8",
                                       "63",
                                       "64",
                                       "255",
                                       "'a'",
                                       "'\\n'",
                                       "'\\''",
                                       "'\\u{1F600}'",
                                       "1_000",
                                       "2147483647",
                                       "(-2147483648)",
                                       "4294967296",
                                       "9007199254740993",
                                       "9223372036854775807",
                                       "0x7FFFFFFFFFFFFFFE",
                                       "0x8000000000000000",
                                       "0x8000000000000001",
                                       "0xFFFFFFFFFFFFFFFF"};

static const char *const reals[] = {"0.0",
                                    "(-0.0)",
                                    "1.0",
                                    "(-1.0)",
                                    "0.5",
                                    "0.1",
                                    "2.5",
                                    "(-3.75)",
                                    "3.0",
                                    "2e-3",
                                    "1e16",
                                    "5e-324",
                                    "1.7976931348623157e308",
                                    "9223372036854775808.0",
                                    "(-9223372036854775808.0)",
                                    "(1.0 / 0.0)",
                                    "(0.0 / 0.0)"};

static const char *const strings[] = {"\"\"",
                                      "\"a\"",
                                      "\"ab\"",
                                      "\"b\"",
                                      "\"a\\0b\"",
                                      "\"%s\\\\\\\"?\?/\"",
                                      "\"\\u{1F600}\"",
                                      "\"\\u{E9}t\\u{E9}\"",
                                      "\"*/ tab\\t\"",
                                      "\"seventeen bytes..\"",
                                      "\"-- \\r\\n\\'\"",
                                      "\"\xC3\xA9\""};

static const char *const integer_operations[] = {"(%I + %I)",
                                                 "(%I + %I)",
                                                 "(%I - %I)",
                                                 "(%I * %I)",
                                                 "(-%I)",
                                                 "(%I - -%I * %I mod 7 - %I / 3)",
                                                 "(%I / 2)",
                                                 "(%I mod 8)",
                                                 "(%I / (-1))",
                                                 "(%I mod (-1))",
                                                 "(%I / (%I * 2 + 1))",
                                                 "(%I mod (%I * 2 - 1))",
                                                 "(%I / 0x8000000000000000)",
                                                 "%S.length()",
                                                 "S::whole(%R)",
                                                 "S::byte(%S, %I)",
                                                 "S::blur(%I)",
                                                 "((%I mod 1000).toReal() * 0.75).truncate()"};

static const char *const risky_operations[] = {"(%I / %I)", "(%I mod %I)", "(%R).truncate()",
                                               "%S[%I]", "newArray(Real, %I mod 3).length()"};

static const char *const library_operations[] = {
    "M::max(%I, %I)", "M::floorMod(%I, 7)", "M::minInteger", "S::whole(M::minReal(%R, M::pi))"};

static const char *const real_operations[] = {"(%R + %R)",        "(%R - %R)",     "(%R * %R)",
                                              "(%R / %R)",        "(%I).toReal()", "(-%R)",
                                              "S::magnitude(%R)", "(%R * %R + %R)"};

static const char *const string_operations[] = {"S::clip(%S + %S)", "(%S + \".\")",
                                                "((%I).toString() + %S)", "(%R).toString()",
                                                "(%B).toString()"};

static const char *const boolean_operations[] = {"(not %B)",
                                                 "(%B and %B)",
                                                 "(%B or %B)",
                                                 "(%B = %B)",
                                                 "(%B != %B)",
                                                 "(%I mod 2 = 0)",
                                                 "(not %I + 1 < %I or %B and not %B)"};

bool write_literal(Generator *generator, const Type *type)
{
    if (type->form == TYPE_BOOLEAN && chance(generator, 40))
        put(generator, "(S::blur(%u) = 0)", below(generator, 2));
    else if (type->form == TYPE_INTEGER && chance(generator, 50))
        put(generator, "%u", below(generator, 20));
    else if (type->form == TYPE_INTEGER)
        put(generator, "%s", ONE_OF(generator, integers));
    else if (type->form == TYPE_REAL && chance(generator, 60))
        put(generator, "%u.25", below(generator, 20));
    else if (type->form == TYPE_REAL)
        put(generator, "%s", ONE_OF(generator, reals));
    else if (type->form == TYPE_STRING)
        put(generator, "%s", ONE_OF(generator, strings));
    else if (type->form == TYPE_BOOLEAN)
        put(generator, chance(generator, 50) ? "true" : "false");
    return is_scalar(type);
}

static void write_comparison(Generator *generator)
{
    static const char *const comparisons[] = {"=", "!=", "<", "<=", ">", ">="};
    const Type *type = choose_type(generator);
    if (!is_scalar(type) && !holder_of(type) && type->form != TYPE_ARRAY)
        type = &integer_type;
    bool is_ordered = is_scalar(type) && type->form != TYPE_BOOLEAN;
    put(generator, "(%e %s %e)", type, comparisons[below(generator, is_ordered ? 6 : 2)], type);
}

bool write_operation(Generator *generator, const Type *type)
{
    if (type->form == TYPE_INTEGER && dares(generator))
        put(generator, ONE_OF(generator, risky_operations));
    else if (type->form == TYPE_INTEGER && generator->uses_library && chance(generator, 15))
        put(generator, ONE_OF(generator, library_operations));
    else if (type->form == TYPE_INTEGER)
        put(generator, ONE_OF(generator, integer_operations));
    else if (type->form == TYPE_REAL)
        put(generator, ONE_OF(generator, real_operations));
    else if (type->form == TYPE_STRING)
        put(generator, ONE_OF(generator, string_operations));
    else if (type->form == TYPE_BOOLEAN && chance(generator, 35))
        put(generator, ONE_OF(generator, boolean_operations));
    else if (type->form == TYPE_BOOLEAN)
        write_comparison(generator);
    return is_scalar(type);
}
