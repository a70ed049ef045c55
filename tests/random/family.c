/* Planning and declaring the named types of a unit. They may mention each other in any order. */
#include "tests/random/generator.h"

static const Type show_type = {.form = TYPE_ROUTINE, .inner = &integer_type};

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
    method.is_mutable = !generator->is_frugal && generator->taste % 3 && chance(generator, 25);
    return method;
}

/* Fails if the parent disagrees with another about a member. */
static bool add_parent(Generator *generator, Family *family, const Type *parent)
{
    Arena *arena = generator->arena;
    EACH (member, parent->family->members) {
        const Member *known = find_member(family, member->name);
        if (known && !are_equal(known->type, seen_from(arena, parent, member->type)))
            return false;
    }
    PUSH(arena, &family->parents, parent);
    EACH (member, parent->family->members) {
        Member inherited = *member;
        inherited.type = seen_from(arena, parent, member->type);
        if (!find_member(family, member->name))
            PUSH(arena, &family->members, inherited);
    }
    return true;
}

static void narrow_results(Generator *generator, Family *family)
{
    EACH (member, family->members) {
        Type narrower = *member->type;
        if (member->is_field || member->is_mutable || !narrower.inner ||
            narrower.inner->form != TYPE_HASH || chance(generator, 60))
            continue;
        narrower.inner = narrower.inner->inner;
        member->type = make_type(generator->arena, narrower);
    }
}

static void plan_manifest(Generator *generator, Family *family)
{
    Arena *arena = generator->arena;
    PUSH(arena, &family->members, (Member){.name = "show", .type = &show_type});
    uint32_t parent_count = below(generator, generator->is_frugal ? 2 : 4);
    for (uint32_t i = 0; i < parent_count; i++) {
        const Type *parent = choose_manifest(generator);
        if (parent && family->members.count < 10)
            add_parent(generator, family, parent);
    }
    narrow_results(generator, family);
    family->badge = fresh_name(generator, "badge");
    PUSH(arena, &family->members, (Member){.name = family->badge, .type = &show_type});
    PUSH(arena, &generator->place.variables, &my_type);
    for (uint32_t count = 1 + below(generator, 2); count > 0; count--)
        PUSH(arena, &family->members, choose_field(generator));
    generator->place.family_limit = generator->families.count;
    for (uint32_t count = 1 + below(generator, 3); count > 0; count--)
        PUSH(arena, &family->members,
             choose_method(generator, chance(generator, 15) ? HIDDEN : VISIBLE));
    family->is_fixed = true;
    EACH (member, family->members)
        if (!member->is_field && member->visibility == VISIBLE && !is_covariant(member->type))
            family->is_fixed = false;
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

const Type *choose_maker_type(Generator *generator, const Family *family, bool is_mixin)
{
    Place outside = generator->place;
    generator->place.family_limit = family->index;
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

static void add_family(Generator *generator, bool may_be_abstract)
{
    Family *family = NEW(generator->arena, Family);
    family->name = fresh_name(generator, "K");
    family->home = generator->homes[0];
    family->unit = generator->unit;
    family->index = generator->place.family_limit = generator->families.count;
    if (may_be_abstract && chance(generator, 25))
        family->revelation = chance(generator, 60) ? PARTIAL : OPAQUE;
    family->variable = chance(generator, 25) ? choose_variable(generator) : NULL;
    family->maker = fresh_name(generator, family->revelation == MANIFEST ? "C" : "make");
    PUSH(generator->arena, &generator->families, family);
}

void plan_families(Generator *generator, uint32_t count)
{
    Place outside = generator->place;
    uint32_t first = generator->families.count;
    for (uint32_t i = 0; i < count; i++)
        add_family(generator, i > 0 && generator->homes[0]);
    for (uint32_t i = first; i < first + count; i++) {
        Family *family = generator->families.items[i];
        generator->place = (Place){.family_limit = i, .is_declaring = true};
        family->maker_type = choose_maker_type(generator, family, false);
        if (family->variable)
            PUSH(generator->arena, &generator->place.variables, family->variable);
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
            return are_equal(seen_from(generator->arena, *parent, inherited->type), member->type);
    }
    return false;
}

static void write_manifest(Generator *generator, const Family *family, const Type *type)
{
    bool includes = chance(generator, 75);
    put(generator, " = ObjectType%{");
    EACH (parent, family->parents)
        put(generator, includes ? "\ninclude %t;" : "", *parent);
    EACH (member, family->members)
        if (!member->is_field && member->visibility == VISIBLE &&
            !(includes && is_included(generator, family, member)))
            put(generator, "\n%s%s: %t;", member->is_mutable ? "mutable " : "", member->name,
                member->type);
    put(generator, "%}\nend;\ntype %sClass", family->name);
    put(generator, family->variable ? "(%v)" : "", family->variable);
    put(generator, " = ClassType%{\ninclude %t;", type);
    EACH (member, family->members)
        if (member->is_field)
            put(generator, "\nvar %s: %t;", member->name, member->type);
        else if (member->visibility == HIDDEN)
            put(generator, "\nmethods hidden %s%s: %t;", member->is_mutable ? "mutable " : "",
                member->name, member->type);
    put(generator, "%}\nend;");
}

void write_family(Generator *generator, const Family *family)
{
    put(generator, family->variable ? "\ntype %s(%v)" : "\ntype %s", family->name,
        family->variable);
    if (family->revelation == MANIFEST)
        write_manifest(generator, family,
                       &(Type){.form = TYPE_NAMED, .family = family, .inner = family->variable});
    else if (family->revelation == PARTIAL)
        put(generator, " <# %t;", family->parents.items[0]);
    else
        put(generator, ": type;");
}
