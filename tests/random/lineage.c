/* Wide types and long chains of subclasses. Their families, the links, are cheap to write, since
 * most members are stamps: numbers that the generator can work out. So a send that reaches the
 * wrong method is noticed even if every build agrees on it. */
#include "tests/random/generator.h"

enum { WIDE = 17, WIDEST = 70, MOST_ANCESTORS = 80, MOST_ROLL_CALLED = 4 };

static const Type stamp_type = {.form = TYPE_ROUTINE, .inner = &integer_type};

static uint32_t choose_stamp(Generator *generator)
{
    return 1 + below(generator, 100000);
}

/* Types keep their members in some order of names, so the inherited and the new should mingle in
 * some links and stay apart in others. */
static const char *choose_name(Generator *generator, uint32_t style, bool is_field)
{
    static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCXYZ_";
    char prefix[4] = {0};
    if (style == 0)
        return fresh_name(generator, is_field ? "f" : "m");
    if (style == 1)
        return fresh_name(generator, "memberWithALongCommonPrefix");
    for (uint32_t i = 1 + below(generator, sizeof prefix - 1); i-- > 0;)
        prefix[i] = letters[below(generator, sizeof letters - 1)];
    return fresh_name(generator, prefix);
}

static void add_stamps(Generator *generator, Family *family, uint32_t count)
{
    uint32_t style = below(generator, 4), concealed = chance(generator, 25) ? 75 : 25;
    for (; count > 0; count--) {
        Member member = {.type = &stamp_type, .level = LEVEL_LEAF};
        member.stamp = choose_stamp(generator);
        member.is_field = chance(generator, concealed / 2);
        member.name = choose_name(generator, style, member.is_field);
        const Member *other = &family->members.items[below(generator, family->members.count)];
        if (member.is_field) {
            member.type = &integer_type;
        } else {
            member.visibility = chance(generator, concealed / 2) ? HIDDEN : VISIBLE;
            member.is_mutable = allows_mutable(generator) && chance(generator, 15);
            member.addend = other->stamp && chance(generator, 70) ? other->name : NULL;
        }
        PUSH(generator->arena, &family->members, member);
    }
}

static bool is_visible_link(const Generator *generator, const Family *family)
{
    return family->is_link && generator->imports >> family->unit & 1;
}

/* Any link before `limit`, or the one at the end of the longest chain; or NULL. */
static const Family *choose_link(Generator *generator, uint32_t limit, bool is_deepest)
{
    const Family *chosen = NULL;
    for (uint32_t i = 0, seen = 0; i < limit; i++) {
        const Family *family = generator->families.items[i];
        if (is_visible_link(generator, family) &&
            (is_deepest ? !chosen || family->ancestors >= chosen->ancestors
                        : below(generator, ++seen) == 0))
            chosen = family;
    }
    return chosen;
}

/* Any class may serve for a parent that is no link, so its stamps would be unknown. */
static bool has_unknown_stamps(const Family *family)
{
    EACH (member, family->members)
        if (member->stamp)
            return !family->is_link;
    return false;
}

static const Type *choose_other_parent(Generator *generator, const Family *family)
{
    const Family *link = choose_link(generator, family->index, false);
    const Type *parent = link && chance(generator, 70) ? choose_instance(generator, link)
                                                       : choose_manifest(generator);
    return parent && !has_unknown_stamps(parent->family) ? parent : NULL;
}

/* A parent that is shared is initialised once for each path, so paths are rationed. */
static void adopt(Generator *generator, Family *family, const Type *parent)
{
    if (parent && family->ancestors + parent->family->ancestors < MOST_ANCESTORS)
        add_parent(generator, family, parent);
}

static void choose_parents(Generator *generator, Family *family, const Family *base)
{
    if (chance(generator, base ? 10 : 50))
        adopt(generator, family, choose_other_parent(generator, family));
    if (base && base->variable && family->variable)
        adopt(generator, family,
              make_type(generator->arena,
                        (Type){.form = TYPE_NAMED, .family = base, .inner = family->variable}));
    else if (base)
        adopt(generator, family, choose_instance(generator, base));
    if (chance(generator, 5))
        adopt(generator, family, choose_other_parent(generator, family));
}

static void plan_link(Generator *generator)
{
    uint32_t index = generator->families.count;
    const Family *base =
        chance(generator, 92) ? choose_link(generator, index, chance(generator, 88)) : NULL;
    Family *family = add_family(generator, MANIFEST);
    family->is_link = true;
    if (base && base->variable && chance(generator, 90))
        family->variable = copy_variable(generator, base->variable);
    else if (!base && chance(generator, 25))
        family->variable = choose_variable(generator);
    begin_family(generator, family);
    choose_parents(generator, family, base);
    refine_inherited(generator, family);
    EACH (member, family->members)
        if (member->stamp && below(generator, family->members.count) == 0)
            member->stamp = choose_stamp(generator);

    uint32_t count = family->members.count;
    if (count < WIDE && chance(generator, generator->links_left < 8 ? 70 : 10))
        add_stamps(generator, family, WIDE - 3 + below(generator, WIDEST - WIDE - count));
    else if (count < WIDEST)
        add_stamps(generator, family, below(generator, chance(generator, 90) ? 3 : WIDE + 3));
    finish_manifest(generator, family, 0, chance(generator, base ? 10 : 70));
}

void plan_links(Generator *generator, bool is_last_unit)
{
    Place outside = generator->place;
    uint32_t kept = is_last_unit ? 0 : below(generator, generator->links_left * 2 / 3 + 1);
    for (; generator->links_left > kept; generator->links_left--)
        plan_link(generator);
    generator->place = outside;
    generator->place.family_limit = generator->families.count;
}

/* What the member gives in an object of the link's own class. */
static uint32_t answer(const Family *link, const char *name)
{
    const Member *member = find_member(link, name);
    return member->stamp + (member->addend ? answer(link, member->addend) : 0);
}

static const Type *choose_ancestor(Generator *generator, const Type *type)
{
    for (uint32_t steps = below(generator, type->family->ancestors + 1); steps > 0; steps--) {
        Types parents = type->family->parents;
        const Type *parent = parents.count ? parents.items[below(generator, parents.count)] : NULL;
        if (parent && parent->family->is_link)
            type = seen_from(generator->arena, type, parent);
    }
    return type;
}

static Types choose_descendants(Generator *generator, const Type *first, const Type *ancestor)
{
    Types types = {0};
    PUSH(generator->arena, &types, first);
    for (int attempt = 0; attempt < 8 && types.count < MOST_ROLL_CALLED; attempt++) {
        Type other = {.form = TYPE_NAMED};
        other.family = choose_link(generator, generator->families.count, false);
        other.inner = other.family->variable ? ancestor->inner : NULL;
        bool is_formed =
            !other.family->variable ||
            (other.inner && is_within_bound(generator->arena, other.inner, other.family->variable));
        if (is_formed && matches(generator->arena, &other, ancestor))
            PUSH(generator->arena, &types, make_type(generator->arena, other));
    }
    return types;
}

static void write_expectation(Generator *generator, Types types, const char *name)
{
    put(generator, "\nS::expect(roll[turn].%s(), [", name);
    for (uint32_t i = 0; i < types.count; i++)
        put(generator, i ? ", %u" : "%u", answer(types.items[i]->family, name));
    put(generator, "][turn]);");
}

static void write_override_of_copy(Generator *generator, const char *name)
{
    const char *copy = fresh_name(generator, "c");
    uint32_t stamp = choose_stamp(generator);
    put(generator, "\nconst %s = roll[turn].clone();", copy);
    put(generator, "\noverride %s.%s := function(): Integer = %u;", copy, name, stamp);
    put(generator, "\nS::expect(%s.%s(), %u);", copy, name, stamp);
}

void write_roll_call(Generator *generator)
{
    const Family *link = choose_link(generator, generator->families.count, chance(generator, 50));
    if (!link)
        return;
    const Type *first = choose_instance(generator, link);
    const Type *ancestor = chance(generator, 60) ? choose_ancestor(generator, first) : first;
    Types types = choose_descendants(generator, first, ancestor);
    put(generator, "\nif true then%{\nconst roll: Array(#%t) = [", ancestor);
    for (uint32_t i = 0; i < types.count; i++) {
        put_separator(generator, i);
        write_made(generator, types.items[i]);
    }
    put(generator, "];\nfor turn := 0 to S::blur(%u) do%{", types.count - 1);
    EACH (member, ancestor->family->members) {
        if (!member->stamp || member->is_field || member->visibility != VISIBLE)
            continue;
        if (member->is_mutable && chance(generator, 25))
            write_override_of_copy(generator, member->name);
        if (chance(generator, 70))
            write_expectation(generator, types, member->name);
    }
    put(generator, "\nprintln(roll[turn].show());%}\nend;%}\nend;");
}
