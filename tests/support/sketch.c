/* Random interfaces and edits. Types include one another, so that many edits stay compatible. */
#include "tests/support/sketch.h"

#include "lib/base/buffer.h"

enum { TYPES = 6, MEMBERS = 3, ROUTINES = 6, CLASSES = 1, PARAMETERS = 3, NO_TYPE = -1 };

typedef enum { BASE_INTEGER, BASE_STRING, BASE_DECLARED, BASE_SELF, BASE_VARIABLE } Base;
typedef enum { BARE, HASHED, IN_ARRAY, RETURNED, TAKEN, WRAPPING_COUNT } Wrapping;
typedef enum { MANIFEST, PARTIAL, OPAQUE, REVELATION_COUNT } Revelation;
typedef enum { NO_PARAMETER, UNBOUNDED, MATCHING, SUBTYPING, BOUND_COUNT } Bound;

typedef struct {
    Base base;
    int type;
    Wrapping wrapping;
} Use;

/* A method or a routine. One with a type parameter takes a value of that type first. */
typedef struct {
    bool exists, has_result;
    uint32_t mode; /* plain, mutable or writeonly; for a routine, whether it is a constant */
    Bound bound;
    int bounding_type;
    uint32_t parameter_count;
    Use uses[1 + PARAMETERS]; /* the result, and then the parameters */
} Header;

typedef struct {
    bool exists, has_parameter;
    Revelation revelation;
    int included;
    Header members[MEMBERS];
} Declared;

struct Sketch {
    Declared types[TYPES + CLASSES];
    Header routines[ROUTINES];
    bool is_reversed; /* which, like the names of the parameters, should make no difference */
};

uint32_t random_below(uint64_t *seed, uint32_t limit)
{
    uint64_t bits = *seed += 0x9E3779B97F4A7C15U;
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBU;
    return (uint32_t)((bits ^ (bits >> 31)) % limit);
}

static bool one_in(uint64_t *seed, uint32_t chances)
{
    return random_below(seed, chances) == 0;
}

static Use random_use(uint64_t *seed)
{
    static const Base bases[] = {BASE_INTEGER,  BASE_INTEGER,  BASE_STRING, BASE_DECLARED,
                                 BASE_DECLARED, BASE_DECLARED, BASE_SELF,   BASE_VARIABLE};
    Use use = {.base = bases[random_below(seed, COUNT_OF(bases))]};
    use.type = (int)random_below(seed, TYPES);
    use.wrapping = one_in(seed, 2) ? BARE : (Wrapping)random_below(seed, WRAPPING_COUNT);
    return use;
}

static Header random_header(uint64_t *seed)
{
    Header header = {.exists = true, .has_result = !one_in(seed, 3)};
    header.mode = one_in(seed, 4) ? random_below(seed, 3) : 0;
    header.bound = one_in(seed, 4) ? (Bound)random_below(seed, BOUND_COUNT) : NO_PARAMETER;
    header.bounding_type = (int)random_below(seed, TYPES);
    header.parameter_count = random_below(seed, PARAMETERS);
    for (int i = 0; i <= PARAMETERS; i++)
        header.uses[i] = random_use(seed);
    return header;
}

Sketch *sketch_new(Arena *arena, uint64_t *seed)
{
    static const Revelation revelations[] = {MANIFEST, MANIFEST, MANIFEST,
                                             PARTIAL,  PARTIAL,  OPAQUE};
    Sketch *sketch = NEW(arena, Sketch);
    for (int i = 0; i < TYPES + CLASSES; i++) {
        Declared *type = &sketch->types[i];
        type->exists = i < TYPES || one_in(seed, 2);
        type->has_parameter = i < TYPES && one_in(seed, 6);
        type->revelation = revelations[random_below(seed, COUNT_OF(revelations))];
        type->included = i && i < TYPES ? (int)random_below(seed, (uint32_t)i) : NO_TYPE;
        for (int member = 0; member < MEMBERS; member++) {
            type->members[member] = random_header(seed);
            type->members[member].exists = one_in(seed, 2);
        }
    }
    for (int i = 0; i < ROUTINES; i++) {
        sketch->routines[i] = random_header(seed);
        sketch->routines[i].exists = !one_in(seed, 5);
    }
    return sketch;
}

/* Edits */

/* One that it includes, or that includes it, if there is one. */
static int relative_of(const Sketch *sketch, int type, uint64_t *seed)
{
    if (sketch->types[type].included != NO_TYPE && one_in(seed, 2))
        return sketch->types[type].included;
    for (int i = 0; i < TYPES; i++)
        if (sketch->types[i].included == type)
            return i;
    return (int)random_below(seed, TYPES);
}

static void edit_header(const Sketch *sketch, Header *header, uint64_t *seed)
{
    Use *use = &header->uses[random_below(seed, 1 + header->parameter_count)];
    uint32_t edit = random_below(seed, 16);
    if (!header->exists || edit == 0)
        header->exists = !header->exists;
    else if (edit == 1)
        header->has_result = !header->has_result;
    else if (edit == 2)
        header->parameter_count = random_below(seed, PARAMETERS + 1);
    else if (edit == 3)
        header->mode = random_below(seed, 3);
    else if (edit == 4)
        header->bound = (Bound)random_below(seed, BOUND_COUNT);
    else if (edit == 5)
        *use = random_use(seed);
    else if (edit < 8)
        header->bounding_type = relative_of(sketch, header->bounding_type, seed);
    else if (edit < 11)
        use->wrapping = use->wrapping == BARE ? HASHED : BARE;
    else
        use->type = relative_of(sketch, use->type, seed);
}

Sketch *sketch_edit(Arena *arena, const Sketch *sketch, uint64_t *seed)
{
    Sketch *edited = arena_copy(arena, sketch, sizeof *sketch);
    edited->is_reversed = one_in(seed, 2);
    Declared *type = &edited->types[random_below(seed, TYPES + CLASSES)];
    uint32_t edit = random_below(seed, 24);
    if (edit == 0)
        type->exists = !type->exists;
    else if (edit == 1)
        type->has_parameter = !type->has_parameter;
    else if (edit < 5)
        type->revelation = (Revelation)random_below(seed, REVELATION_COUNT);
    else if (edit < 13)
        edit_header(edited, &type->members[random_below(seed, MEMBERS)], seed);
    else
        edit_header(edited, &edited->routines[random_below(seed, ROUTINES)], seed);
    return edited;
}

/* Text. What would make no sense where it stands is written as something that does. */

typedef struct {
    const Sketch *sketch;
    Buffer out;
    bool in_member;
    const char *variable; /* the innermost in scope, or NULL */
    bool is_variable_matchable;
} Pen;

static bool is_matchable_type(const Pen *pen, int type)
{
    return pen->sketch->types[type].exists && pen->sketch->types[type].revelation != OPAQUE;
}

static void put_declared(Pen *pen, int type)
{
    if (pen->sketch->types[type].exists)
        buffer_printf(&pen->out, "T%d%s", type,
                      pen->sketch->types[type].has_parameter ? "(Integer)" : "");
    else
        buffer_put(&pen->out, "Integer");
}

static void put_use(Pen *pen, Use use)
{
    static const char *const before[] = {"", "#", "Array(", "func(): ", "proc("};
    static const char *const after[] = {"", "", ")", "", ")"};
    if ((use.base == BASE_SELF && !pen->in_member) || (use.base == BASE_VARIABLE && !pen->variable))
        use.base = BASE_DECLARED;
    bool can_hash = use.base == BASE_SELF ||
                    (use.base == BASE_VARIABLE && pen->is_variable_matchable) ||
                    (use.base == BASE_DECLARED && is_matchable_type(pen, use.type));
    if (use.wrapping == HASHED && !can_hash)
        use.wrapping = BARE;
    buffer_put(&pen->out, before[use.wrapping]);
    if (use.base == BASE_DECLARED)
        put_declared(pen, use.type);
    else
        buffer_put(&pen->out, use.base == BASE_INTEGER  ? "Integer"
                              : use.base == BASE_STRING ? "String"
                              : use.base == BASE_SELF   ? "MyType"
                                                        : pen->variable);
    buffer_put(&pen->out, after[use.wrapping]);
}

static void put_header(Pen *pen, const Header *header)
{
    const char *outer = pen->variable;
    char letter = pen->sketch->is_reversed ? 'b' : 'a';
    bool is_bounded = header->bound >= MATCHING && is_matchable_type(pen, header->bounding_type);
    buffer_put(&pen->out, "(");
    if (header->bound != NO_PARAMETER) {
        pen->variable = pen->sketch->is_reversed ? "V" : "U";
        pen->is_variable_matchable = is_bounded && header->bound == MATCHING;
        buffer_printf(&pen->out, "%s%s", pen->variable,
                      !is_bounded                 ? ": type"
                      : header->bound == MATCHING ? " <# "
                                                  : " <: ");
        if (is_bounded)
            put_declared(pen, header->bounding_type);
        buffer_printf(&pen->out, "; %c: %s", letter, pen->variable);
    }
    for (uint32_t i = 1; i <= header->parameter_count; i++) {
        buffer_printf(&pen->out, "%s%c%u: ", i > 1 || header->bound ? "; " : "", letter, i);
        put_use(pen, header->uses[i]);
    }
    buffer_put(&pen->out, header->has_result ? "): " : ")");
    if (header->has_result)
        put_use(pen, header->uses[0]);
    pen->variable = outer;
    pen->is_variable_matchable = false;
}

static void put_members(Pen *pen, int index, bool in_class)
{
    static const char *const modes[] = {"", "mutable ", "writeonly "};
    const Declared *type = &pen->sketch->types[index];
    pen->in_member = true;
    pen->variable = type->has_parameter && !in_class ? "X" : NULL;
    for (int i = 0; i < MEMBERS; i++) {
        int slot = pen->sketch->is_reversed ? MEMBERS - 1 - i : i;
        const Header *member = &type->members[slot];
        if (!member->exists)
            continue;
        buffer_printf(&pen->out, "  %sm%d%d: %s", modes[in_class ? member->mode % 2 : member->mode],
                      index, slot, member->has_result ? "func" : "proc");
        put_header(pen, member);
        buffer_put(&pen->out, ";\n");
    }
    pen->in_member = false;
    pen->variable = NULL;
    buffer_put(&pen->out, "end;\n");
}

static void put_type(Pen *pen, int index)
{
    const Declared *type = &pen->sketch->types[index];
    buffer_printf(&pen->out, "T%d%s", index, type->has_parameter ? "(X)" : "");
    if (type->revelation == OPAQUE) {
        buffer_put(&pen->out, ": type;\n");
        return;
    }
    buffer_put(&pen->out, type->revelation == MANIFEST ? " = ObjectType\n" : " <# ObjectType\n");
    const Declared *types = pen->sketch->types;
    if (type->included != NO_TYPE && types[type->included].exists &&
        types[type->included].revelation == MANIFEST) {
        buffer_put(&pen->out, "  include ");
        put_declared(pen, type->included);
        buffer_put(&pen->out, ";\n");
    }
    put_members(pen, index, false);
}

static void put_values(Pen *pen)
{
    for (int i = 0; i < TYPES + CLASSES; i++) {
        if (pen->sketch->types[i].exists && i < TYPES) {
            buffer_printf(&pen->out, "function newT%d(): ", i);
            put_declared(pen, i);
            buffer_put(&pen->out, ";\n");
        } else if (pen->sketch->types[i].exists) {
            buffer_printf(&pen->out, "const C%d: ClassType methods\n", i);
            put_members(pen, i, true);
        }
    }
    for (int i = 0; i < ROUTINES; i++) {
        const Header *routine = &pen->sketch->routines[i];
        if (!routine->exists)
            continue;
        if (routine->mode)
            buffer_printf(&pen->out, "const f%d: %s", i, routine->has_result ? "func" : "proc");
        else
            buffer_printf(&pen->out, "%s f%d", routine->has_result ? "function" : "procedure", i);
        put_header(pen, routine);
        buffer_put(&pen->out, ";\n");
    }
}

const char *sketch_text(Arena *arena, const Sketch *sketch)
{
    Pen pen = {.sketch = sketch};
    buffer_put(&pen.out, "interface Lib;\ntype\n");
    for (int i = 0; i < TYPES; i++) {
        int index = sketch->is_reversed ? TYPES - 1 - i : i;
        if (sketch->types[index].exists)
            put_type(&pen, index);
    }
    put_values(&pen);
    buffer_put(&pen.out, "end\n");
    return buffer_finish(&pen.out, arena).data;
}
