/* Whole programs: a few modules behind interfaces, and a main program that exercises them. */
#include "tests/random/generator.h"

enum { MOST_MODULES = 3 };

static const char *const packages[] = {"alpha", "beta", NULL};

/* One unit of each package may give its interface this name, which the library has too. */
static const char common_name[] = "Math";

typedef struct {
    const char *interfaces[2]; /* the second, if there is one, imports the first */
    const char *name;          /* of the first: if it is the common one, importers rename it */
    const char *package;
    uint32_t imports;
    uint32_t first_family;
    Entries exports;
} Unit;

static void write_path(Generator *generator, const char *package, const char *name,
                       const char *alias)
{
    put(generator, package == generator->package ? "" : "%s.", package);
    put(generator, name == alias ? "%s" : "%s as %s", name, alias);
}

static void write_imports(Generator *generator, const Unit *units)
{
    put(generator, "\nimport ");
    write_path(generator, generator->program.files.items[0].package, "Support", "S");
    put(generator, generator->uses_library ? ", std.Math as M;" : ";");
    uint32_t first = below(generator, generator->unit);
    for (uint32_t i = 0; i < generator->unit; i++) {
        uint32_t index = (first + i) % generator->unit;
        const Unit *other = &units[index];
        if (!(generator->imports >> index & 1))
            continue;
        put(generator, "\nimport ");
        write_path(generator, other->package, other->name, other->interfaces[0]);
        if (other->interfaces[1]) {
            put(generator, ", ");
            write_path(generator, other->package, other->interfaces[1], other->interfaces[1]);
        }
        put(generator, ";");
    }
}

/* The latest unit before this one that has the common name, or NULL. */
static const Unit *find_namesake(const Generator *generator, const Unit *units)
{
    for (uint32_t i = generator->unit; i-- > 0;)
        if (units[i].name == common_name)
            return &units[i];
    return NULL;
}

/* Pairs the types off, abstract with abstract, so that only their packages tell them apart. */
static void borrow_type_names(Generator *generator, const Unit *unit, const Unit *namesake)
{
    Family **families = generator->families.items;
    uint32_t next[2] = {namesake->first_family, namesake->first_family};
    uint32_t end = namesake[1].first_family;
    for (uint32_t i = unit->first_family; i < generator->families.count; i++) {
        bool is_abstract = families[i]->revelation != MANIFEST;
        uint32_t *other = &next[is_abstract];
        while (*other < end && (families[*other]->revelation != MANIFEST) != is_abstract)
            ++*other;
        if (*other < end)
            families[i]->name = families[(*other)++]->name;
    }
}

static void begin_unit(Generator *generator, Unit *units, bool is_main)
{
    Unit *unit = &units[generator->unit];
    generator->is_loom = generator->has_loom && chance(generator, 80);
    unit->imports = 1U << generator->unit;
    generator->place = (Place){.room = 2, .level = LEVEL_LEAF};
    for (uint32_t i = 0; i < generator->unit; i++)
        if (is_main || chance(generator, 70))
            unit->imports |= units[i].imports;
    for (uint32_t i = 0; i < generator->unit; i++)
        EACH (entry, units[i].exports)
            if (unit->imports >> i & 1)
                declare(generator, *entry);
    generator->imports = unit->imports;
    generator->homes[0] = unit->interfaces[0];
    generator->homes[1] = unit->interfaces[1];
    unit->first_family = generator->families.count;
    plan_families(generator, below(generator, 2) + (is_main ? 0 : 1 + below(generator, 2)));
    plan_links(generator, is_main);
    const Unit *namesake = find_namesake(generator, units);
    if (namesake && unit->name == common_name)
        borrow_type_names(generator, unit, namesake);
}

/* An interface may promise less than its module gives. */
static const Type *weaken(Generator *generator, const Type *type)
{
    if (is_matchable(type))
        return wrap_type(generator->arena, TYPE_HASH, type);
    if (type->form != TYPE_ROUTINE || !type->inner || generator->is_loom)
        return type;
    Type routine = *type;
    routine.inner = weaken(generator, type->inner);
    return make_type(generator->arena, routine);
}

static void export(Generator *generator, Unit *unit, Entry entry)
{
    if (!entry.name || !unit->interfaces[0] || entry.is_assignable || chance(generator, 15))
        return;
    if (chance(generator, 20))
        entry.type = weaken(generator, entry.type);
    entry.home = unit->interfaces[unit->interfaces[1] && chance(generator, 50)];
    PUSH(generator->arena, &unit->exports, entry);
}

/* Defines an abstract type, and a function that opens its values for anyone. */
static void write_definition(Generator *generator, Unit *unit, const Family *family)
{
    const Type *variable = family->variable;
    bool is_looser = variable && !mentions(family->definition, variable) && chance(generator, 50);
    put(generator,
        is_looser  ? "\ntype %s(%t)"
        : variable ? "\ntype %s(%v)"
                   : "\ntype %s",
        family->name, variable);
    put(generator, " = %t;\n", family->definition);
    Type opener = {.form = TYPE_ROUTINE, .variable = variable, .inner = family->definition};
    if (variable)
        PUSH(generator->arena, &opener.parameters, variable);
    PUSH(generator->arena, &opener.parameters,
         make_type(generator->arena,
                   (Type){.form = TYPE_NAMED, .family = family, .inner = variable}));
    Entry entry = {.name = fresh_name(generator, "open"),
                   .type = make_type(generator->arena, opener),
                   .level = LEVEL_LEAF};
    Place outside = generator->place;
    write_header(generator, entry.name, entry.type);
    put(generator, " = %n;", &generator->place.scope.items[generator->place.scope.count - 1]);
    generator->place = outside;
    declare(generator, entry);
    export(generator, unit, entry);
}

/* Variables that any routine may use, so nothing of this unit's may be needed to set them. */
static void write_globals(Generator *generator, const Unit *unit)
{
    generator->place.family_limit = unit->first_family;
    for (uint32_t count = below(generator, 3); count > 0; count--)
        write_binding(generator, choose_type(generator));
    generator->place.family_limit = generator->families.count;
    const Type *type = choose_matchable(generator);
    if (!type)
        return;
    Entry global = {.name = fresh_name(generator, "g"), .is_assignable = true, .is_optional = true};
    global.type = chance(generator, 50) ? wrap_type(generator->arena, TYPE_HASH, type) : type;
    put(generator, "\nvar %s: %t;", global.name, global.type);
    declare(generator, global);
}

static Entries plan_routines(Generator *generator, Unit *unit)
{
    Entries routines = {0};
    for (uint32_t count = 1 + below(generator, 3); count > 0; count--) {
        Entry routine = {.name = fresh_name(generator, "routine")};
        routine.type = choose_signature(generator, true);
        routine.level = choose_level(generator);
        PUSH(generator->arena, &routines, routine);
        declare(generator, routine);
        export(generator, unit, routine);
    }
    return routines;
}

static void write_declarations(Generator *generator, Unit *unit)
{
    write_globals(generator, unit);
    Entries routines = plan_routines(generator, unit);
    for (uint32_t i = unit->first_family; i < generator->families.count; i++) {
        const Family *family = generator->families.items[i];
        if (!unit->interfaces[0])
            write_family(generator, family);
        if (family->revelation != MANIFEST)
            write_definition(generator, unit, family);
        write_maker(generator, family);
    }
    for (uint32_t count = below(generator, 3); count > 0; count--)
        export(generator, unit, write_class_declaration(generator));
    generator->place.room = 3;
    EACH (routine, routines) {
        put(generator, "\n");
        write_routine(generator, routine->name, routine->type, routine->level);
    }
    if (chance(generator, 15))
        write_reusable(generator, NULL);
    write_reuse(generator);
    if (chance(generator, 30))
        write_idiom(generator);
    generator->place.room = 2;
    generator->place.level = LEVEL_FUELLED;
    for (uint32_t count = below(generator, 3); count > 0; count--)
        export(generator, unit, write_binding(generator, choose_type(generator)));
}

static void write_object_exercise(Generator *generator, const Type *type)
{
    if (is_matchable(type) && chance(generator, 25))
        type = wrap_type(generator->arena, TYPE_HASH, type);
    const char *name = fresh_name(generator, "o");
    put(generator, "\nconst %s: %t = %f;", name, type, type);
    Entry object = {.name = name, .type = type};
    declare(generator, object);
    write_statements(generator, below(generator, 3));
    if (chance(generator, 30))
        write_binding(generator, type);
    write_every_send(generator, object);
    write_observation(generator, object);
}

static void write_class_exercise(Generator *generator, Entry class)
{
    const char *name = fresh_name(generator, "o");
    put(generator, "\nconst %s = new %n", name, &class);
    const Type *type =
        class.type->form == TYPE_CLASS ? class.type : write_arguments(generator, class.type, NULL);
    put(generator, ";");
    type = with_form(generator->arena, type, TYPE_NAMED);
    declare(generator, (Entry){.name = name, .type = type});
    write_object_exercise(generator, type);
}

/* The optimiser works hardest on what a loop runs, so most steps are in one. */
static void write_step(Generator *generator, const Entry *subject)
{
    Place outside = generator->place;
    bool repeats = chance(generator, 75);
    Entry pass = declare_fresh(generator, "pass", &integer_type);
    put(generator, repeats ? "\nfor %s := 1 to 2 do%{" : "\nconst %s = 0;\nif true then%{",
        pass.name);
    put(generator, "\nS::refuel();");
    const Type *type = subject ? NULL : choose_matchable(generator);
    if (subject && subject->level == LEVEL_MAKER &&
        (subject->type->form == TYPE_CLASS || subject->type->form == TYPE_ROUTINE)) {
        write_class_exercise(generator, *subject);
    } else if (subject) {
        write_observation(generator, *subject);
    } else if (type && chance(generator, 45)) {
        write_object_exercise(generator, type);
    } else {
        generator->place.room = 3;
        if (type && chance(generator, 50))
            write_accumulation(generator, type);
        write_statements(generator, 2 + below(generator, 5));
        for (uint32_t i = outside.scope.count + 1; i < generator->place.scope.count; i++)
            write_observation(generator, generator->place.scope.items[i]);
    }
    put(generator, "%}\nend;");
    generator->place = outside;
}

static void write_start(Generator *generator, uint32_t first_own, uint32_t steps)
{
    put(generator, "\nbegin%{\nprintln(\"unit %u\");", generator->unit);
    for (uint32_t i = 0; i < steps; i++) {
        write_roll_call(generator);
        write_step(generator, NULL);
    }
    Entries scope = generator->place.scope;
    for (uint32_t i = scope.count; i-- > 0;)
        if ((!generator->is_small && chance(generator, i < first_own ? 20 : 80)) ||
            starts_with(scope.items[i].name, "idiom"))
            write_step(generator, &scope.items[i]);
    if (chance(generator, 10))
        put(generator, "\nif %B then return end;\nprintln(\"went on\");");
    put(generator, "%}");
}

static void write_export(Generator *generator, const char *name, const Type *type)
{
    Place outside = generator->place;
    if (type->form == TYPE_ROUTINE && chance(generator, 75)) {
        put(generator, "\n");
        write_header(generator, name, type);
        put(generator, ";");
    } else {
        put(generator, "\nconst %s: %t;", name, type);
    }
    generator->place = outside;
}

static void write_interface(Generator *generator, const Unit *units, uint32_t which)
{
    const Unit *unit = &units[generator->unit];
    const char *name = generator->homes[0] = unit->interfaces[which];
    generator->homes[1] = NULL;
    put(generator, "interface %s;", which ? name : unit->name);
    write_imports(generator, units);
    if (which) {
        put(generator, "\nimport ");
        write_path(generator, unit->package, unit->name, unit->interfaces[0]);
        put(generator, ";");
    }
    for (uint32_t i = unit->first_family; i < generator->families.count; i++) {
        const Family *family = generator->families.items[i];
        if (!which) {
            write_family(generator, family);
            write_export(generator, family->maker, family->maker_type);
        } else if (family->revelation != MANIFEST && !family->variable && chance(generator, 50)) {
            put(generator, "\ntype %s: type;", family->name);
        }
    }
    EACH (entry, unit->exports)
        if (entry->home == name)
            write_export(generator, entry->name, entry->type);
    if (chance(generator, 40))
        write_reusable(generator, name);
    finish_file(generator, which ? name : unit->name, "toili");
}

static void name_module(Generator *generator, Unit *units)
{
    Unit *unit = &units[generator->unit];
    const Unit *namesake = find_namesake(generator, units);
    unit->package = generator->package;
    unit->name = unit->interfaces[0] = fresh_name(generator, "Unit");
    unit->interfaces[1] = chance(generator, 30) ? fresh_name(generator, "View") : NULL;
    if (namesake ? namesake->package != unit->package : chance(generator, unit->package ? 70 : 5))
        unit->name = common_name;
}

static void write_module(Generator *generator, Unit *units)
{
    Unit *unit = &units[generator->unit];
    name_module(generator, units);
    begin_unit(generator, units, false);
    uint32_t first_own = generator->place.scope.count;
    put(generator, unit->interfaces[1] ? "module implements %s, %s;" : "module implements %s;",
        unit->name, unit->interfaces[1]);
    if (chance(generator, 20))
        write_imports(generator, units);
    generator->own_qualifier = chance(generator, 20) ? unit->name : NULL;
    write_declarations(generator, unit);
    if (chance(generator, 90))
        write_start(generator, first_own, generator->is_small ? 0 : below(generator, 2));
    generator->own_qualifier = NULL;
    finish_file(generator, unit->name, "toil");
    File module = generator->program.files.items[--generator->program.files.count];
    for (uint32_t i = 0; i < 2 && unit->interfaces[i]; i++)
        write_interface(generator, units, i);
    PUSH(generator->arena, &generator->program.files, module);
}

static void write_main(Generator *generator, Unit *units)
{
    begin_unit(generator, units, true);
    uint32_t first_own = generator->place.scope.count;
    put(generator, "program Main;");
    write_imports(generator, units);
    write_declarations(generator, &units[generator->unit]);
    generator->random += generator->lie.fraud;
    if (generator->lie.fraud)
        write_fraud(generator);
    else
        write_start(generator, first_own, 2 + below(generator, 3));
    finish_file(generator, "Main", "toil");
}

Program generate_program(Arena *arena, uint64_t seed, Lie lie)
{
    Generator generator = {.arena = arena, .random = seed, .lie = lie};
    generator.random = generator.taste = seed << 32 ^ below(&generator, UINT32_MAX);
    generator.hazard = chance(&generator, 25) ? 10 + below(&generator, 40) : 0;
    if (chance(&generator, 22))
        generator.links_left =
            chance(&generator, 50) ? 2 + below(&generator, 5) : 7 + below(&generator, 48);
    generator.is_small = chance(&generator, generator.links_left ? 85 : 45);
    generator.is_frugal = chance(&generator, 35);
    generator.is_loom = generator.has_loom = chance(&generator, 18);
    generator.program.spelling = chance(&generator, 25) ? below(&generator, UINT32_MAX) : 0;
    generator.uses_library = chance(&generator, 8);
    const char *const *package = &packages[chance(&generator, 20) ? 0 : COUNT_OF(packages) - 1];
    generator.package = *package;
    write_support(&generator);
    Unit units[MOST_MODULES + 1] = {0};
    uint32_t count = chance(&generator, 70) ? 1 : 1 + below(&generator, MOST_MODULES);
    count += *package && count == 1 && chance(&generator, 80);
    for (; generator.unit < count; generator.unit++) {
        write_module(&generator, units);
        while (*package && chance(&generator, 60))
            package++;
        generator.package = *package;
    }
    generator.package = NULL;
    write_main(&generator, units);
    generator.program.temptations = generator.temptations;
    return generator.program;
}
