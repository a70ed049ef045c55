/* The module that every program uses. */
#include "tests/random/generator.h"

static const char *const helpers[][2] = {
    {"function spent(): Boolean", "begin fuel := fuel - 1; return fuel < 0 end"},
    {"procedure refuel()", "begin fuel := firstFuel end"},
    {"function mayCopy(): Boolean", "begin copies := copies + 1; return copies < mostCopies end"},
    {"function blur(n: Integer): Integer", "= if copies < 0 then 0 else n end"},
    {"procedure expect(actual, wanted: Integer)",
     "= assert(actual = wanted, \"" WRONG_ANSWER ": \" + actual.toString())"},
    {"function wrap(i: Integer, n: Integer): Integer", "= (i mod n + n) mod n"},
    {"function whole(r: Real): Integer",
     "= if r > -1e18 and r < 1e18 then r.truncate() else 7 end"},
    {"function magnitude(r: Real): Real", "external \"fabs\""},
    {"function clip(s: String): String", "= if s.length() > 40 then \"long\" else s end"},
    {"function byte(s: String, i: Integer): Integer",
     "= if s = \"\" then -1 else s[wrap(i, s.length())] end"},
    {"function same(T: type, x: T): T", "= x"},
    {"function default(T: type): T", "begin var x: T; return x end"},
    {"function at(T: type, a: Array(T), i: Integer, otherwise: T): T",
     "= if i >= 0 and i < a.length() then a[i] else otherwise end"},
    {"function filled(T: type, n: Integer, x: T): Array(T)",
     "begin const a = newArray(T, wrap(n, 5)); for i := 1 to a.length() do a[i - 1] := x end; "
     "return a end"},
    {"function boxed(T: type, x: T): ObjectType get: func(): T end",
     "= new class var held: T = x methods function get(): T = held end"},
    {"function items(T: type, a: Array(T)): ObjectType iterator: func(): Cursor(T) end",
     "= new class methods function iterator(): Cursor(T) = new class var i: Integer methods\n"
     "  function hasNext(): Boolean = i < a.length()\n"
     "  function next(): T begin i := i + 1; return a[i - 1] end end end"}};

void write_support(Generator *generator)
{
    put(generator, "interface Support;\n"
                   "type Cursor(T) = ObjectType hasNext: func(): Boolean; next: func(): T end;\n"
                   "const firstFuel, mostCopies: Integer;");
    for (size_t i = 0; i < COUNT_OF(helpers); i++)
        put(generator, "\n%s;", helpers[i][0]);
    finish_file(generator, "Support", "toili");
    put(generator, "module implements Support;\nconst firstFuel = 25; mostCopies = 8;\n"
                   "var fuel, copies: Integer;");
    for (size_t i = 0; i < COUNT_OF(helpers); i++)
        put(generator, "\n%s %s;", helpers[i][0], helpers[i][1]);
    finish_file(generator, "Support", "toil");
}
