/* Classes and mixins. Every class of a family has the family's class type, and differs
 * in its parents, its private members and its code. */
#include "tests/random/generator.h"

#include <string.h>

typedef struct {
    const Type *type;
    const char *name;
} Parent;

typedef struct {
    const Type *type; /* of its objects */
    VECTOR(Parent) parents;
    Members members, declared;
    bool is_link; /* its stamps must come out as its family has them */
} Plan;

static void plan_parent(Generator *generator, Plan *plan, const Type *type)
{
    PUSH(generator->arena, &plan->parents, (Parent){type, fresh_name(generator, "base")});
}

static void choose_parents(Generator *generator, Plan *plan, bool may_extend_own)
{
    if (may_extend_own)
        plan_parent(generator, plan, plan->type);
    EACH (parent, plan->type->family->parents)
        if (plan->is_link || chance(generator, may_extend_own ? 15 : 90))
            plan_parent(generator, plan, seen_from(generator->arena, plan->type, *parent));
}

static void write_parent(Generator *generator, const Plan *plan, const Type *type)
{
    bool is_veiled = chance(generator, 5);
    put(generator, is_veiled ? "S::same(" : "");
    if (plan->is_link && type->family->is_link)
        write_made(generator, type);
    else
        put(generator, "(%e)", type);
    put(generator, is_veiled ? ")" : "");
}

static void write_parents(Generator *generator, Plan *plan, const Entry *base)
{
    EACH (parent, plan->parents) {
        bool is_first = parent == plan->parents.items;
        put(generator, !is_first ? ", " : chance(generator, 80) ? " inherit " : " inherits ");
        if (is_first && base)
            put(generator, "%n", base);
        else
            write_parent(generator, plan, with_form(generator->arena, parent->type, TYPE_CLASS));
        if (plan->parents.count == 1 && chance(generator, 90))
            parent->name = "super";
        else
            put(generator, " as %s", parent->name);
    }
}

const Type *own_type(Generator *generator, const Type *holder, const Member *member)
{
    return substitute(generator->arena, seen_from(generator->arena, holder, member->type), &my_type,
                      generator->place.self);
}

/* The parents' versions of a member, as `super.name`. */
static Entries find_inherited(Generator *generator, const Plan *plan, const char *name)
{
    Entries found = {0};
    EACH (parent, plan->parents) {
        const Member *member = find_member(parent->type->family, name);
        if (member)
            PUSH(generator->arena, &found,
                 (Entry){.name = arena_printf(generator->arena, "%s.%s", parent->name, name),
                         .type = own_type(generator, parent->type, member),
                         .level = LEVEL_FUELLED,
                         .is_shadowed = true});
    }
    if (found.count == 1 && chance(generator, 50))
        found.items[0].name = arena_printf(generator->arena, "super.%s", name);
    return found;
}

/* The last parent's version of a member, or NULL. */
static const Member *find_last_version(const Plan *plan, const char *name)
{
    const Member *version = NULL;
    for (uint32_t i = plan->parents.count; i-- > 0 && !version;)
        version = find_member(plan->parents.items[i].type->family, name);
    return version;
}

static bool is_show(const Member *member)
{
    return strcmp(member->name, "show") == 0;
}

/* An inherited binary method does no harm with the wrong argument, but a redefined one may. */
static uint32_t chance_of_redefinition(const Plan *plan, const Member *declaration)
{
    if (declaration->stamp)
        return plan->is_link ? 0 : 5;
    if (plan->is_link)
        return is_show(declaration) ? 15 : 2;
    if (declaration->level == LEVEL_MAKER)
        return is_show(declaration) ? 85 : 0;
    return is_covariant(declaration->type) ? 25 : 80;
}

/* Whether the class must declare the member, because what it inherits will not do. */
static bool is_needed(const Plan *plan, const Member *member, Entries inherited)
{
    if (inherited.count == 0 || (inherited.count > 1 && !member->is_field))
        return true;
    const Member *version = find_last_version(plan, member->name);
    return version->stamp != member->stamp || version->is_mutable != member->is_mutable ||
           !are_equal(inherited.items[0].type, member->type);
}

static void choose_members(Generator *generator, Plan *plan)
{
    const char *lead = " modifying ";
    EACH (declaration, plan->type->family->members) {
        Member member = *declaration;
        member.type = own_type(generator, plan->type, declaration);
        PUSH(generator->arena, &plan->members, member);
        Entries inherited = find_inherited(generator, plan, member.name);
        if (!is_needed(plan, &member, inherited) &&
            !chance(generator, chance_of_redefinition(plan, declaration)))
            continue;
        PUSH(generator->arena, &plan->declared, member);
        put(generator, inherited.count ? "%s%s" : "", lead, member.name);
        lead = inherited.count ? ", " : lead;
    }
    for (uint32_t count = plan->is_link ? chance(generator, 15) : below(generator, 3); count > 0;
         count--) {
        Member member =
            chance(generator, 70) ? choose_field(generator) : choose_method(generator, PRIVATE);
        member.visibility = PRIVATE;
        PUSH(generator->arena, &plan->members, member);
        PUSH(generator->arena, &plan->declared, member);
    }
}

static Entry entry_of(const Generator *generator, const Member *member, bool needs_self)
{
    return (Entry){.name = member->name,
                   .type = member->type,
                   .level = member->level,
                   .owner = generator->place.self,
                   .is_assignable = member->is_field && member->is_mutable,
                   .is_optional = member->is_optional,
                   .needs_self = needs_self,
                   .is_shadowed = member->visibility != PRIVATE};
}

/* An initialiser may read any variable whose default is harmless, set yet or not. */
static void write_fields(Generator *generator, const Plan *plan)
{
    Place outside = generator->place;
    EACH (member, plan->members)
        if (member->is_field &&
            (is_scalar(member->type) || member->type->form == TYPE_ARRAY || member->is_optional))
            declare(generator, entry_of(generator, member, true));
    EACH (member, plan->declared) {
        if (!member->is_field)
            continue;
        put(generator, "\nvar %s%s: %t", member->visibility == PRIVATE ? "private " : "",
            member->name, member->type);
        bool has_default = member->is_optional || is_scalar(member->type);
        if (member->stamp)
            put(generator, " = %u;", member->stamp);
        else
            put(generator, has_default && chance(generator, 25) ? ";" : " = %f;", member->type);
        declare(generator, entry_of(generator, member, true));
    }
    generator->place = outside;
}

/* `show` digests the object's state. It sends to no other object, and expects defaults, so even an
 * initialiser may call it. */
static void write_show(Generator *generator, const Plan *plan, Entries inherited)
{
    static const char *const digests[] = {" + %s * %u", " + S::whole(%s * %u.0)",
                                          " + (if %s then %u else 0 end)", " + %s.length() * %u",
                                          " + %s.length() * %u"};
    put(generator, "function show(): Integer = %u", below(generator, 1000));
    EACH (parent, inherited)
        put(generator, " + 31 * %n()", parent);
    EACH (member, plan->members) {
        uint32_t factor = 3 + 2 * below(generator, 50);
        if (member->is_field && member->type->form <= TYPE_ARRAY)
            put(generator, digests[member->type->form], member->name, factor);
        else if (member->is_field && holder_of(member->type) && !generator->is_frugal)
            put(generator, " + (if %s = nil then %u elsif %s = self then 1 else 0 end)",
                member->name, factor, member->name);
    }
}

static void write_stamp(Generator *generator, const Plan *plan, const Member *method,
                        Entries inherited)
{
    put(generator, "function %s(): Integer = %u", method->name, method->stamp);
    if (inherited.count && chance(generator, 60)) {
        put(generator, " + %n() - %u", &inherited.items[inherited.count - 1],
            find_last_version(plan, method->name)->stamp);
    } else if (method->addend) {
        const Member *addend = find_member(plan->type->family, method->addend);
        Entry entry = entry_of(generator, addend, false);
        put(generator, addend->is_field ? " + %n" : " + %n()", &entry);
    }
}

static void write_method(Generator *generator, const Plan *plan, const Member *method)
{
    static const char *const visibilities[] = {"visible", "hidden", "private"};
    bool is_default = method->visibility == VISIBLE && chance(generator, 20);
    put(generator, is_default ? "\nmethods " : "\nmethods %s ", visibilities[method->visibility]);
    put(generator, method->is_mutable ? "mutable " : "");
    Entries inherited = find_inherited(generator, plan, method->name);
    if (method->stamp) {
        write_stamp(generator, plan, method, inherited);
        return;
    }
    if (method->level == LEVEL_MAKER) {
        if (is_show(method))
            write_show(generator, plan, inherited);
        else
            put(generator, "function %s(): Integer = %u", method->name, below(generator, 10));
        return;
    }
    Place outside = generator->place;
    const Entry *parent = inherited.count && chance(generator, 60)
                              ? &inherited.items[below(generator, inherited.count)]
                              : NULL;
    EACH (entry, inherited)
        declare(generator, *entry);
    write_body(generator, write_header(generator, method->name, method->type)->inner, method->level,
               parent);
    generator->place = outside;
}

void rebind_self(Generator *generator, const Type *bound, bool is_class)
{
    Place *place = &generator->place;
    Place outside = *place;
    place->scope = (Entries){0};
    place->variables = (Types){0};
    EACH (entry, outside.scope)
        if (!mentions(entry->type, outside.self) && !entry->needs_self &&
            !(is_class && entry->is_shadowed))
            declare(generator, *entry);
    EACH (variable, outside.variables)
        if (*variable != outside.self)
            PUSH(generator->arena, &place->variables, *variable);
    place->self = make_type(generator->arena,
                            (Type){.form = TYPE_VARIABLE, .name = "MyType", .inner = bound});
    PUSH(generator->arena, &place->variables, place->self);
    declare(generator, (Entry){.name = "self", .type = place->self});
}

static void write_class_body(Generator *generator, const Type *type, bool may_extend_own,
                             const Entry *base)
{
    Place outside = generator->place;
    Plan plan = {.type = with_form(generator->arena, type, TYPE_NAMED)};
    plan.is_link = type->family->is_link && !may_extend_own;
    generator->place.level = LEVEL_LEAF;
    generator->place.family_limit = limit_for_maker(type->family);
    generator->place.room = outside.room < 1 ? outside.room : 1;
    choose_parents(generator, &plan, may_extend_own);
    write_parents(generator, &plan, base);
    rebind_self(generator, plan.type, true);
    choose_members(generator, &plan);
    put(generator, plan.parents.count ? ";%{" : "%{");
    write_fields(generator, &plan);
    generator->place.family_limit = generator->families.count;
    generator->place.room = outside.room;
    EACH (member, plan.members)
        declare(generator, entry_of(generator, member, false));
    EACH (member, plan.declared)
        if (!member->is_field) {
            write_method(generator, &plan, member);
            put(generator, ";");
        }
    put(generator, chance(generator, 10) ? "%}\nend class" : "%}\nend");
    generator->place = outside;
}

bool write_class_expression(Generator *generator, const Type *type)
{
    const Type *argument = type->inner;
    if (generator->is_frugal || !type->family || type->family->revelation != MANIFEST ||
        (argument && !is_scalar(argument) && argument->form != TYPE_VARIABLE) ||
        mentions(type, generator->place.self))
        return false;
    put(generator, type->form == TYPE_CLASS ? "(class" : "(new class");
    write_class_body(generator, type, true, NULL);
    put(generator, ")");
    return true;
}

static void write_class(Generator *generator, Entry class, bool may_extend_own, bool is_mixin)
{
    Place outside = generator->place;
    put(generator, "\nclass %s", class.name);
    const Type *type = class.type;
    if (type->form == TYPE_ROUTINE)
        type = write_parameters(generator, type)->inner;
    Entries scope = generator->place.scope;
    write_class_body(generator, type, may_extend_own,
                     is_mixin ? &scope.items[scope.count - 1] : NULL);
    put(generator, ";");
    generator->place = outside;
}

void write_maker(Generator *generator, const Family *family)
{
    if (family->revelation == MANIFEST) {
        write_class(generator, (Entry){.name = family->maker, .type = family->maker_type}, false,
                    false);
        return;
    }
    Place outside = generator->place;
    generator->place.level = LEVEL_LEAF;
    generator->place.family_limit = family->index;
    put(generator, "\n");
    const Type *result = write_header(generator, family->maker, family->maker_type)->inner;
    put(generator, " = %f;", seen_from(generator->arena, result, family->definition));
    generator->place = outside;
}

Entry write_class_declaration(Generator *generator)
{
    const Type *type = choose_manifest(generator);
    if (!type || (generator->is_frugal && chance(generator, 70)))
        return (Entry){0};
    bool is_mixin = chance(generator, 45);
    Entry class = {.name = fresh_name(generator, is_mixin ? "Mixin" : "C"), .level = LEVEL_MAKER};
    class.type = choose_maker_type(generator, type->family, is_mixin);
    write_class(generator, class, is_mixin || chance(generator, 75), is_mixin);
    declare(generator, class);
    return class;
}
