/* Idioms that the type-directed parts would seldom find. */
#include "tests/random/generator.h"

#include <string.h>

/* Each declares `idiom@`, a procedure. `@` makes names unique, and `$` is a scalar type: the same
 * one throughout, with `%$` an expression of it. A line that starts with `?` is often left out,
 * and an idiom that starts with `!` needs more than LOOM's rules. */
static const char *const idioms[] = {
    /* A list whose nodes have MyType for their links, and a subclass that links both ways. */
    "type Node@ = ObjectType get: func(): $; next: func(): MyType; link: proc(MyType) end;\n"
    "class Single@(x: $) var after: MyType; methods\n"
    "  function get(): $ = x;\n"
    "  function next(): MyType = after;\n"
    "  procedure link(other: MyType) begin after := other end;\n"
    "end;\n"
    "class Double@(x: $) inherit Single@(x) modifying link; var private before: MyType; methods\n"
    "  procedure link(other: MyType) begin super.link(other); other.back(self) end;\n"
    "  procedure back(other: MyType) begin before := other end;\n"
    "end;\n"
    "procedure walk@(N <# Node@, make: func(): N) begin\n"
    "  var head = make();\n"
    "  for i := 1 to S::wrap(%I, 4) do const node = make(); node.link(head); head := node end;\n"
    "  var at = if %B then head.deepClone() else head.clone() end;\n"
    "  head.link(make());\n"
    "  while at != nil do println(at.get(), at = head); at := at.next() end;\n"
    "end;\n"
    "procedure idiom@() begin\n"
    "  walk@(function(): Node@ = new Single@(%$));\n"
    "  walk@(function(): ObjectType include Node@; back: proc(MyType) end = new Double@(%$));\n"
    "end;",

    /* Values that swap places in a loop, and are compared by identity. */
    "class Pair@(a: $, b: Real) var x: $ = a; y: Real = b; methods\n"
    "  function first(): $ = x;\n"
    "  function second(): Real = y;\n"
    "  procedure set(z: $) begin x := z end;\n"
    "end;\n"
    "procedure idiom@() begin\n"
    "  var p = new Pair@(%$, %R);\n"
    "  var q = if %B then p else new Pair@(%$, %R) end;\n"
    "  for i := 1 to 4 do\n"
    "    const old = p;\n"
    "    p := if %B then q else new Pair@(q.first(), p.second() + i.toReal()) end;\n"
    "    q := old;\n"
    "?    if S::blur(i) = %I mod 8 then q.set(%$) end;\n"
    "    println(p.first(), q.second());\n"
    "  end;\n"
    "?  println(p = q);\n"
    "end;",

    /* Small immutable objects in fields and loops, and all that might tell two of them apart. */
    "type Value@ = ObjectType get: func(): $; size: func(): Real; plus: func(Value@): Value@ end;\n"
    "class Vector@(a: $, b: Real) var x: $ = a; y: Real = b; methods\n"
    "  function get(): $ = x;\n"
    "  function size(): Real = y;\n"
    "  function plus(v: Value@): Value@ = new Vector@(if %B then x else v.get() end, y + "
    "v.size());\n"
    "end;\n"
    "var kept@: Value@;\n"
    "class Body@(start: Value@) var tag: String = %S;\n"
    "?  var early: Integer = self.count();\n"
    "  var place: Value@ = start; speed: Value@ = new Vector@(%$, %R); marks: Array(Real) = [%R];\n"
    "  methods function count(): Integer = if speed = nil then 0 else marks.length() end;\n"
    "  function where(): Value@ = place;\n"
    "  procedure move() begin\n"
    "    const old = place;\n"
    "    place := place.plus(speed);\n"
    "?    speed := old;\n"
    "?    if %B then kept@ := old end;\n"
    "    marks[0] := marks[0] + old.size();\n"
    "  end;\n"
    "  procedure report() begin println(tag, place.get(), place.size(), speed.size(), marks[0]) "
    "end;\n"
    "end;\n"
    "class Heavy@(start: Value@) inherit Body@(start) modifying move;\n"
    "  var private drag: Value@ = start.plus(start);\n"
    "  methods procedure move() begin super.move(); speed := speed.plus(drag) end;\n"
    "end;\n"
    "procedure idiom@() begin\n"
    "  var total: Value@ = new Vector@(%$, %R);\n"
    "  var body = new Body@(new Vector@(%$, %R));\n"
    "?  if %B then body := new Heavy@(total) end;\n"
    "  var twin = body;\n"
    "?  twin := body.clone();\n"
    "?  if S::mayCopy() then twin := body.deepClone() end;\n"
    "?  twin := new (if %B then Body@(total) else Body@(body.where()) end);\n"
    "  for i := 1 to S::blur(3) do\n"
    "    body.move();\n"
    "    total := total.plus(new Vector@(%$, i.toReal()));\n"
    "?    if %B then total := twin.where() end;\n"
    "?    twin.move();\n"
    "  end;\n"
    "?  kept@ := total;\n"
    "?  println(S::boxed(total).get().size());\n"
    "?  if %B then println(body.where() = twin.where(), kept@ = total) end;\n"
    "  if kept@ != nil then println(kept@.get()) end;\n"
    "  println(total.get(), total.size()); body.report(); twin.report();\n"
    "end;",

    /* An object that may or may not outlive its maker, through routines that cannot be inlined. */
    "type Cell@ = ObjectType get: func(): $; set: proc($); keep: proc(Cell@); kept: func(): Cell@ "
    "end;\n"
    "class Box@(x: $) var value: $ = x; other: Cell@; methods\n"
    "  function get(): $ = value;\n"
    "  procedure set(y: $) begin value := y end;\n"
    "  procedure keep(c: Cell@) begin other := c end;\n"
    "  function kept(): Cell@ = other;\n"
    "end;\n"
    "var last@: Cell@; shelf@: Array(Cell@) = newArray(Cell@, 3); later@ = function(): $ = %$;\n"
    "function give@(a: Cell@, b: Cell@, n: Integer): Cell@ begin\n"
    "  if n > 0 then\n"
    "?    if n = 2 then return give@(b, a, n - 1) end;\n"
    "?    if n = 3 then return back@(a, b, n - 1) end;\n"
    "    return give@(a, b, n - 1);\n"
    "  end;\n"
    "?  a.set(b.get());\n"
    "?  if S::blur(n) = 0 then return a end;\n"
    "?  b.keep(a);\n"
    "?  last@ := b.clone();\n"
    "?  later@ := a.get;\n"
    "  return last@;\n"
    "end;\n"
    "function back@(a: Cell@, b: Cell@, n: Integer): Cell@ begin\n"
    "?  shelf@[0] := b;\n"
    "  return give@(a, b, n);\n"
    "end;\n"
    "procedure fill@(n: Integer) begin\n"
    "  if n > 2 then fill@(n - 1) end;\n"
    "  const outer = new Box@(%$);\n"
    "  for i := 1 to 2 do\n"
    "    shelf@[i] := give@(new Box@(if i = 1 then %$ else %$ end), outer, n);\n"
    "    if outer.kept() != nil then println(outer.kept().get()) end;\n"
    "  end;\n"
    "end;\n"
    "procedure idiom@() begin\n"
    "  fill@(S::wrap(%I, 5));\n"
    "  println(%R, %S, later@());\n"
    "  for c in shelf@ do if c != nil then println(c.get(), c = shelf@[1]) end end;\n"
    "end;",

    /* Closures that outlive the pass that made their variables, and mutual local routines. */
    "procedure idiom@() is\n"
    "  var last: $ = %$;\n"
    "  const readers = newArray(func(): $, 3);\n"
    "  function even(n: Integer): $ = if n = 0 then last else odd(n - 1) end;\n"
    "  function odd(n: Integer): $ begin last := %$; return even(n) end;\n"
    "begin\n"
    "  var writer = procedure(x: $) begin last := x end;\n"
    "  for i := 0 to 2 do\n"
    "    var own = even(i);\n"
    "    readers[i] := function(): $ = own;\n"
    "    writer(%$);\n"
    "    if %B then writer := procedure(x: $) begin own := x end end;\n"
    "  end;\n"
    "  for reader in readers do println(reader(), last) end;\n"
    "end;",

    /* Reuse of a method under other names, and of arithmetic at another type. */
    "class Number@(n: Integer) var value: Integer = n; methods\n"
    "  function get(): Integer = value;\n"
    "  procedure times(other: MyType) begin value := value * other.get() end;\n"
    "  function power(k: Integer): MyType begin\n"
    "    const result: MyType = clone();\n"
    "    if k > 1 then result.times(power(k - 1)) end;\n"
    "    return result;\n"
    "  end;\n"
    "end;\n"
    "class Scale@(r: Real) var factor: Real = r; methods\n"
    "  function size(): Real = factor;\n"
    "  procedure scale(other: MyType) begin factor := factor * other.size() + %R end;\n"
    "  function repeat(k: Integer): MyType reuses Number@.power with times = scale;\n"
    "end;\n"
    "function twice@(x: Integer): Integer begin var y: Integer = x; return y + x end;\n"
    "function twiceReal@(x: Real): Real reuses twice@;\n"
    "function twiceText@(x: String): String reuses twiceReal@;\n"
    "procedure idiom@() begin\n"
    "  println(new Number@(%I).power(%I mod 5).get(), new Scale@(%R).repeat(3).size());\n"
    "  println(twice@(%I), twiceReal@(%R), twiceText@(%S));\n"
    "end;",

    /* A mixin applied as often as the run decides, over a private mutable method. */
    "type Layer@ = ClassType methods get: func(): $; count: func(): Integer end;\n"
    "class Ground@ methods function get(): $ = %$; function count(): Integer = 0 end;\n"
    "class Wrap@(base: Layer@, x: $) inherit base modifying get, count;\n"
    "  var private calls: Integer = self.count();\n"
    "  methods private mutable function pick(): $ = x;\n"
    "  methods function count(): Integer = super.count() * 3 + calls + 1;\n"
    "  function get(): $ begin\n"
    "    calls := calls + 1;\n"
    "    const result = pick();\n"
    "?    if %B then override self.pick := function(): $ = super.get() end;\n"
    "    return result;\n"
    "  end;\n"
    "end;\n"
    "procedure idiom@() begin\n"
    "  var layer: Layer@ = Wrap@(Wrap@(Ground@, %$), %$);\n"
    "?  for i := 1 to %I mod 4 do layer := Wrap@(layer, %$) end;\n"
    "  const it = new layer;\n"
    "  for i := 1 to 3 do println(it.get(), it.clone().get(), it.count()) end;\n"
    "end;",

    /* A recursive generic type, folded by a generic method, and a subtype that does not match. */
    "!type Tree@(T) = ObjectType fold: func(R: type, func(T): R, func(R, R): R): R end;\n"
    "class Leaf@(T: type, x: T) methods\n"
    "  function fold(R: type, leaf: func(T): R, both: func(R, R): R): R = leaf(x);\n"
    "end;\n"
    "class Fork@(T: type, left: Tree@(T), right: #Tree@(T)) methods\n"
    "  function fold(R: type, leaf: func(T): R, both: func(R, R): R): R =\n"
    "    both(left.fold(leaf, both), right.fold(R, leaf, both));\n"
    "end;\n"
    "function grow@(T: type, x: T, y: T, n: Integer): Tree@(T) =\n"
    "  if n <= 0 then new Leaf@(x) else new Fork@(T, grow@(y, x, n - 1), grow@(x, y, n - 2)) end;\n"
    "type Source@ = ObjectType again: func(): MyType; get: func(): $ end;\n"
    "class Fixed@(x: $) methods function again(): Source@ = new Fixed@(%$); function get(): $ = x "
    "end;\n"
    "procedure idiom@() begin\n"
    "  const source: Source@ = new Fixed@(%$);\n"
    "  const tree = grow@(source.again().get(), %$, %I mod 4);\n"
    "  println(tree.fold(function(x: $): Real = %R, function(a: Real, b: Real): Real = a - b));\n"
    "  println(tree.fold(function(x: $): $ = x, function(a: $, b: $): $ = if %B then a else b "
    "end));\n"
    "end;",

    /* A name that may be read before its initialiser has run, and a routine that never returns. */
    "const early@: $ = if S::blur(%I) = 3 then peek@() else %$ end;\n"
    "const late@: $ = %$;\n"
    "function peek@(): $ = late@;\n"
    "function stop@(x: $): $ begin for i := 1 to 2 do println(x, %R, %S) end; fail(%S) end;\n"
    "procedure idiom@() is\n"
    "  const first: $ = if S::blur(%I) = 3 then look() else early@ end;\n"
    "  const second: $ = %$;\n"
    "  function look(): $ = second;\n"
    "begin println(first, look(), if S::blur(%I) = 3 then stop@(first) else peek@() end) end;",

    /* Several type parameters, some bounded by earlier ones, and reuse of a generic routine. */
    "type Source@(T) = ObjectType get: func(): T end;\n"
    "  Both@(A, B: type; C <# Source@(A)) = ObjectType left: func(): C; right: func(): B end;\n"
    "class Held@(T: type; x: T) methods function get(): T = x end;\n"
    "class Joined@(A, B: type; C <# Source@(A); c: C; b: B) methods\n"
    "  function left(): C = c;\n"
    "  function right(): B = b;\n"
    "end;\n"
    "function apply@(A, B: type; C <# Source@(A); both: Both@(A, B, C); f: func(A, B): A): A =\n"
    "  f(both.left().get(), both.right());\n"
    "function read@(T: type, C <# Source@(T), c: C, x: T): T = if %B then c.get() else x end;\n"
    "function reread@(T: type, C <# ObjectType peek: func(): T end, c: C, x: T): T\n"
    "  reuses read@ with get = peek;\n"
    "procedure idiom@() begin\n"
    "  const both = new Joined@($, Real, Source@($), new Held@(%$), %R);\n"
    "  println(apply@(both, function(a: $, b: Real): $ = if b < %R then a else %$ end));\n"
    "  println(read@(both.left(), %$), reread@(new class methods function peek(): $ = %$ end, "
    "%$));\n"
    "end;",

    /* Joins of unrelated objects and of routines, `Object`, and a looser bound. */
    "!type Named@ = ObjectType name, title: func(): $ end;\n"
    "class Cat@ methods function name(): $ = %$; function title(): $ = %$;\n"
    "  function legs(): Integer = 4; function twin(): MyType = clone();\n"
    "end;\n"
    "class Robot@ methods function name(): $ = %$; mutable function title(): $ = %$;\n"
    "  function legs(): Real = 2.0; function twin(): Named@ = new Cat@;\n"
    "end;\n"
    "function keep@(T: type, x: T): T = x;\n"
    "function upcast@(T <: Named@, U <# ObjectType get: func(): T end, u: U): Named@ = u.get();\n"
    "procedure idiom@() begin\n"
    "  const all = [new Cat@, new Robot@];\n"
    "  for each in all do println(each.name(), each.title(), each.twin().name()) end;\n"
    "  const any: Object = all[S::wrap(%I, 2)];\n"
    "  const some: #Object = any.clone();\n"
    "  println(any = all[0], some = any, any != nil);\n"
    "  const pick = if %B then function(x: Object): Named@ = all[0]\n"
    "    else function(x: Named@): ObjectType name: func(): $; legs: func(): Real end = new Robot@ "
    "end;\n"
    "  const narrow: func(T <# Named@, T): T = keep@;\n"
    "  println(pick(new Cat@).name(), narrow(new Robot@).legs());\n"
    "  println(upcast@(Named@, ObjectType get: func(): Named@ end, S::boxed(Named@, "
    "all[1])).title());\n"
    "end;",

    /* Local types, lists of names, shadowed built-ins, and a class that takes two calls to reach.
     */
    "procedure seed@(n: Integer) external \"srand\";\n"
    "procedure idiom@() is\n"
    "  type Setter = ObjectType writeonly get: func(): $ end;\n"
    "    Maker = ClassType var a, b: $ methods mutable get: func(): $; swap: proc() end "
    "ClassType;\n"
    "  const first = %$; second: $ = %$;\n"
    "  var x, y: $;\n"
    "  function curried(p: $): func($): Maker = function(q: $): Maker = class\n"
    "    var a = p: $; b = q: $;\n"
    "    methods mutable function get(): $ = a;\n"
    "    procedure swap() begin const x = a; a := b; b := x end;\n"
    "  end class;\n"
    "  procedure set(target: #Setter; value: $) begin\n"
    "    override target.get with v = value, w = y := function(): $ = if %B then v else w end;\n"
    "  end;\n"
    "  procedure print(fail: $) = println(\"[\", fail, \"]\");\n"
    "begin\n"
    "  var m, n: Integer;\n"
    "  const it = new curried(first)(second);\n"
    "  seed@(m + n);\n"
    "  for first := 1 to 3 do\n"
    "    it.swap();\n"
    "    print(it.get());\n"
    "?    if first = 2 then y := it.get(); set(it, x) end;\n"
    "  end;\n"
    "end;",

    /* Type arguments that are found under `#`, in a class type and in a generic routine. */
    "type Source@(T) = ObjectType get: func(): T end;\n"
    "class Held@(x: $) var kept: $ = x; methods function get(): $ = kept end;\n"
    "function fromHash@(T: type, s: #Source@(T)): T = s.get();\n"
    "function fromBound@(H <# Source@($), h: H): $ = fromHash@(h);\n"
    "function fromClass@(T: type, c: ClassType var kept: T methods get: func(): T end): T =\n"
    "  new class inherit c methods function peek(): T = kept end.peek();\n"
    "function fromGeneric@(T: type, f: func(U: type, U): T): T = f(Real, %R);\n"
    "function fromLater@(T: type, a: Array(T), b: Array(T)): T = S::at(a, 0, b[0]);\n"
    "procedure idiom@() begin\n"
    "  const rows = [[], [%$], if %B then [] else [%$, %$] end];\n"
    "  println(fromHash@(new Held@(%$)), fromBound@(new Held@(%$)), fromClass@(Held@(%$)));\n"
    "  println(fromGeneric@(function(U: type, u: U): $ = %$), fromLater@([], rows[1]), "
    "rows[2].length());\n"
    "end;",

    /* Reused bodies that override a renamed method, and write the changed type inside others. */
    "type Old@ = ObjectType mutable get: func(): $ end; New@ = ObjectType mutable peek: func(): $ "
    "end;\n"
    "class Before@(x: $) methods mutable function get(): $ = x;\n"
    "  procedure set(y: $) begin override self.get := function(): $ = y end;\n"
    "end;\n"
    "class After@(x: $) methods mutable function peek(): $ = x;\n"
    "  procedure put(y: $) reuses Before@.set with get = peek;\n"
    "end;\n"
    "function freeze@(T <# Old@, it: T, x: $): $ is\n"
    "  type Row = Array(T);\n"
    "  const row: Row = [it.clone(), it];\n"
    "begin\n"
    "  override row[0].get with old = self.get() := function(): $ = if %B then old else x end;\n"
    "  return row[S::wrap(%I, 2)].get();\n"
    "end;\n"
    "function thaw@(T <# New@, it: T, x: $): $ reuses freeze@ with get = peek;\n"
    "procedure idiom@() begin\n"
    "  const before = new Before@(%$);\n"
    "  const after = new After@(%$);\n"
    "?  before.set(%$); after.put(%$);\n"
    "  println(freeze@(before, %$), thaw@(after, %$), before.get(), after.peek());\n"
    "end;"};

static const char *choose_idiom(Generator *generator)
{
    const char *idiom = ONE_OF(generator, idioms);
    if (*idiom != '!')
        return idiom;
    return generator->is_loom ? choose_idiom(generator) : idiom + 1;
}

void write_idiom(Generator *generator)
{
    static const Type procedure_type = {.form = TYPE_ROUTINE};
    static const char *const names[] = {"Integer", "Real", "Boolean", "String"};
    const char *suffix = fresh_name(generator, "");
    const char *scalar = names[choose_scalar(generator)->form];
    Buffer template = {0};
    buffer_put(&template, "\n");
    for (const char *next = choose_idiom(generator); *next; next++) {
        if (*next == '?')
            next = chance(generator, 40) ? next : strchr(next, '\n');
        else if (*next == '@')
            buffer_put(&template, suffix);
        else if (*next == '$')
            buffer_append(&template, scalar, next[-1] == '%' ? 1 : strlen(scalar));
        else
            buffer_put_char(&template, *next);
    }
    Place outside = generator->place;
    generator->place = (Place){.room = 1, .level = LEVEL_LEAF};
    EACH (entry, outside.scope)
        if (is_scalar(entry->type))
            declare(generator, *entry);
    put(generator, buffer_text(&template));
    buffer_free(&template);
    generator->place = outside;
    declare(generator, (Entry){.name = arena_printf(generator->arena, "idiom%s", suffix),
                               .type = &procedure_type,
                               .level = LEVEL_FUELLED});
}
