/* Planning and declaring the named types of a unit. They may mention each other in any order. */
#include "tests/random/generator.h"

static const Type show_type = {.form = TYPE_ROUTINE, .inner = &integer_type};

bool allows_mutable(const Generator *generator)
{
    return !generator->is_frugal && generator->taste % 3;
}

Member choose_field(Generator *generator)
{
    Member field = {.name = fresh_name(generator, "f"), .is_field = true, .level = LEVEL_FUELLED};
    field.type = choose_type(generator);
    if (generator->is_frugal) {
        const Type *part = chance(generator, 50) ? choose_manifest(generator) : NULL;
        field.type = part ? part : choose_scalar(generator);
        field.is_mutable = chance(generator, part ? 70 : 10);
        return field;
    }
    field.is_optional = (field.type == &my_type || holder_of(field.type)) && chance(generator, 35);
    field.is_mutable = field.is_optional || chance(generator, 70);
    return field;
}

static const Type *choose_scalar_signature(Generator *generator)
{
    Type routine = {.form = TYPE_ROUTINE, .inner = choose_scalar(generator)};
    if (chance(generator, 50))
        PUSH(generator->arena, &routine.parameters, routine.inner);
    return make_type(generator->arena, routine);
}

Member choose_method(Generator *generator, Visibility visibility)
{
    Member method = {.name = fresh_name(generator, "m"), .visibility = visibility};
    method.type = chance(generator, 25) ? choose_scalar_signature(generator)
                                        : choose_signature(generator, true);
    if (chance(generator, 20)) {
        Type binary = {.form = TYPE_ROUTINE, .inner = choose_scalar(generator)};
        PUSH(generator->arena, &binary.parameters,
             generator->place.is_declaring ? &my_type : generator->place.self);
        method.type = make_type(generator->arena, binary);
    }
    method.level = choose_level(generator);
    method.is_mutable = allows_mutable(generator) && chance(generator, 25);
    return method;
}

/* The last parent's initialisers run last, so its version of a member is the one that counts. */
void add_parent(Generator *generator, Family *family, const Type *parent)
{
    Arena *arena = generator->arena;
    EACH (member, parent->family->members) {
        const Member *known = find_member(family, member->name);
        if (known && (known->is_mutable != member->is_mutable ||
                      !are_equal(known->type, seen_from(arena, parent, member->type))))
            return;
    }
    PUSH(arena, &family->parents, parent);
    family->ancestors += 1 + parent->family->ancestors;
    EACH (member, parent->family->members) {
        Member inherited = *member;
        inherited.type = seen_from(arena, parent, member->type);
        const Member *known = find_member(family, member->name);
        if (known)
            family->members.items[known - family->members.items] = inherited;
        else
            PUSH(arena, &family->members, inherited);
    }
}

/* Some methods get narrower results, and some become mutable. */
void refine_inherited(Generator *generator, Family *family)
{
    EACH (member, family->members) {
        if (member->is_field || member->is_mutable || member->level == LEVEL_MAKER)
            continue;
        Type narrower = *member->type;
        if (narrower.inner && narrower.inner->form == TYPE_HASH && !generator->has_loom &&
            chance(generator, 40)) {
            narrower.inner = narrower.inner->inner;
            member->type = make_type(generator->arena, narrower);
        } else if (allows_mutable(generator)) {
            member->is_mutable = below(generator, 3 * family->members.count) == 0;
        }
    }
}

void finish_manifest(Generator *generator, Family *family, uint32_t fields, uint32_t methods)
{
    Arena *arena = generator->arena;
    family->badge = fresh_name(generator, "badge");
    PUSH(arena, &family->members, (Member){.name = family->badge, .type = &show_type});
    PUSH(arena, &generator->place.variables, &my_type);
    for (; fields > 0; fields--)
        PUSH(arena, &family->members, choose_field(generator));
    generator->place.family_limit = generator->families.count;
    for (; methods > 0; methods--)
        PUSH(arena, &family->members,
             choose_method(generator, chance(generator, 15) ? HIDDEN : VISIBLE));
    family->is_fixed = true;
    EACH (member, family->members)
        if (!member->is_field && member->visibility == VISIBLE && !is_covariant(member->type))
            family->is_fixed = false;
}

static void plan_manifest(Generator *generator, Family *family)
{
    uint32_t parent_count = below(generator, generator->is_frugal ? 2 : 4);
    for (uint32_t i = 0; i < parent_count; i++) {
        const Type *parent = choose_manifest(generator);
        if (parent && family->members.count < 10)
            add_parent(generator, family, parent);
    }
    refine_inherited(generator, family);
    uint32_t fields = 1 + below(generator, 2);
    finish_manifest(generator, family, fields, 1 + below(generator, 3));
}

/* The unit's first family is manifest, so a partial type always has one to be. */
static void plan_abstract(Generator *generator, Family *family)
{
    if (family->revelation == OPAQUE) {
        family->definition = choose_type(generator);
        return;
    }
    while (!family->definition)
        family->definition = choose_manifest(generator);
    const Type *bound = family->definition;
    if (bound->family->parents.count && chance(generator, 70))
        bound = seen_from(generator->arena, bound, bound->family->parents.items[0]);
    add_parent(generator, family, bound);
    family->badge = bound->family->badge;
}

uint32_t limit_for_maker(const Family *family)
{
    return family->is_link ? 0 : family->index;
}

const Type *choose_maker_type(Generator *generator, const Family *family, bool is_mixin)
{
    Place outside = generator->place;
    generator->place.family_limit = limit_for_maker(family);
    Type maker = {.form = TYPE_ROUTINE};
    if (family->variable) {
        maker.variable = copy_variable(generator, family->variable);
        PUSH(generator->arena, &maker.parameters, maker.variable);
        PUSH(generator->arena, &generator->place.variables, maker.variable);
    }
    for (uint32_t count = generator->is_frugal + below(generator, 3); count > 0; count--)
        PUSH(generator->arena, &maker.parameters,
             chance(generator, 70) ? choose_scalar(generator) : choose_type(generator));
    Form form = family->revelation == MANIFEST ? TYPE_CLASS : TYPE_NAMED;
    maker.inner = make_type(generator->arena,
                            (Type){.form = form, .family = family, .inner = maker.variable});
    if (is_mixin)
        PUSH(generator->arena, &maker.parameters, maker.inner);
    generator->place = outside;
    bool is_constant = form == TYPE_CLASS && maker.parameters.count == 0;
    return is_constant ? maker.inner : make_type(generator->arena, maker);
}

Family *add_family(Generator *generator, Revelation revelation)
{
    Family *family = NEW(generator->arena, Family);
    family->name = fresh_name(generator, "K");
    family->home = generator->homes[0];
    family->unit = generator->unit;
    family->index = generator->place.family_limit = generator->families.count;
    family->revelation = revelation;
    family->maker = fresh_name(generator, revelation == MANIFEST ? "C" : "make");
    PUSH(generator->arena, &generator->families, family);
    return family;
}

void begin_family(Generator *generator, Family *family)
{
    generator->place = (Place){.family_limit = family->index, .is_declaring = true};
    family->maker_type = choose_maker_type(generator, family, false);
    if (family->variable)
        PUSH(generator->arena, &generator->place.variables, family->variable);
    if (family->revelation == MANIFEST)
        PUSH(generator->arena, &family->members, (Member){.name = "show", .type = &show_type});
}

void plan_families(Generator *generator, uint32_t count)
{
    Place outside = generator->place;
    uint32_t first = generator->families.count;
    for (uint32_t i = 0; i < count; i++) {
        Revelation revelation = MANIFEST;
        if (i > 0 && generator->homes[0] && chance(generator, generator->package ? 50 : 25))
            revelation = chance(generator, 60) ? PARTIAL : OPAQUE;
        Family *family = add_family(generator, revelation);
        family->variable = chance(generator, 25) ? choose_variable(generator) : NULL;
    }
    for (uint32_t i = first; i < first + count; i++) {
        Family *family = generator->families.items[i];
        begin_family(generator, family);
        (family->revelation == MANIFEST ? plan_manifest : plan_abstract)(generator, family);
    }
    generator->place = outside;
    generator->place.family_limit = generator->families.count;
}

static bool is_included(Generator *generator, const Family *family, const Member *member)
{
    EACH (parent, family->parents) {
        const Member *inherited = find_member((*parent)->family, member->name);
        if (inherited)
            return inherited->is_mutable == member->is_mutable &&
                   are_equal(seen_from(generator->arena, *parent, inherited->type), member->type);
    }
    return false;
}

/* Now and then a member is declared again as it was. */
static bool is_spelt_out(Generator *generator, const Family *family, const Member *member)
{
    return !is_included(generator, family, member) ||
           below(generator, 4 * family->members.count) == 0;
}

static bool is_in_object_type(const Member *member)
{
    return !member->is_field && member->visibility == VISIBLE;
}

static void write_member(Generator *generator, const char *section, const Member *member)
{
    put(generator, "\n%s%s%s: %t;", section,
        member->is_mutable && !member->is_field ? "mutable " : "", member->name, member->type);
}

static void write_type_parameter(Generator *generator, const Type *variable)
{
    if (variable)
        put(generator, variable->inner || chance(generator, 50) ? "(%v)" : "(%t)", variable);
}

static void write_object_type(Generator *generator, const Family *family)
{
    bool includes = chance(generator, family->is_link ? 96 : 75);
    put(generator, " = ObjectType%{");
    EACH (parent, family->parents)
        put(generator, includes ? "\ninclude %t;" : "",
            with_form(generator->arena, *parent, chance(generator, 10) ? TYPE_CLASS : TYPE_NAMED));
    EACH (member, family->members)
        if (is_in_object_type(member) && (!includes || is_spelt_out(generator, family, member)))
            write_member(generator, "", member);
    put(generator, chance(generator, 10) ? "%}\nend ObjectType;" : "%}\nend;");
}

/* It extends either its parents' class types or its own object type. */
static void write_class_type(Generator *generator, const Family *family)
{
    bool extends_parents = chance(generator, family->is_link ? 90 : 40);
    put(generator, chance(generator, 75) ? "\ntype %sClass" : "\n%sClass", family->name);
    write_type_parameter(generator, family->variable);
    put(generator, " = ClassType%{");
    EACH (parent, family->parents)
        put(generator, extends_parents ? "\ninclude %t;" : "",
            with_form(generator->arena, *parent, TYPE_CLASS));
    put(generator, extends_parents ? "" : "\ninclude %t;",
        &(Type){.form = TYPE_NAMED, .family = family, .inner = family->variable});
    EACH (member, family->members) {
        if (extends_parents ? !is_spelt_out(generator, family, member) : is_in_object_type(member))
            continue;
        if (is_in_object_type(member))
            write_member(generator, chance(generator, 50) ? "methods " : "methods visible ",
                         member);
        else
            write_member(generator, member->is_field ? "var " : "methods hidden ", member);
    }
    put(generator, chance(generator, 10) ? "%}\nend ClassType;" : "%}\nend;");
}

void write_family(Generator *generator, const Family *family)
{
    put(generator, "\ntype %s", family->name);
    write_type_parameter(generator, family->variable);
    if (family->revelation == MANIFEST) {
        write_object_type(generator, family);
        write_class_type(generator, family);
    } else if (family->revelation == PARTIAL) {
        put(generator, " <# %t;", family->parents.items[0]);
    } else {
        put(generator, ": type;");
    }
}
