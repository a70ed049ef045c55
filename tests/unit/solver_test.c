/* The version solver: against brute force on random graphs, and its explanations. */
#include "lib/base/map.h"
#include "pkg/resolve/solver.h"
#include "tests/unit/unit.h"

#include <stdio.h>
#include <string.h>

enum { MOST_OFFERS = 7, MOST_VERSIONS = 4, UNUSED = -1, GRAPHS = 6000 };

typedef struct {
    Arena arena;
    Offer offers[MOST_OFFERS]; /* the first is the root */
    uint32_t count;
    uint64_t random;
} Universe;

static bool list_nothing(void *context, Requirements wanted)
{
    (void)context, (void)wanted;
    return true;
}

static Solution solve_universe(Universe *universe)
{
    return solve(&universe->arena, &universe->offers[0], &(Provider){.list = list_nothing});
}

static Offer *add_offer(Universe *universe, const char *name)
{
    Offer *offer = &universe->offers[universe->count++];
    *offer = (Offer){.name = name, .place = "the registry", .is_listed = true};
    return offer;
}

static Candidate *add_version(Universe *universe, Offer *offer, const char *text)
{
    Candidate candidate = {.is_read = true};
    CU_ASSERT_PTR_NULL(version_parse(&universe->arena, text, &candidate.version));
    PUSH(&universe->arena, &offer->candidates, candidate);
    return &offer->candidates.items[offer->candidates.count - 1];
}

static void require(Universe *universe, Candidate *candidate, Offer *offer, const char *range)
{
    Requirement requirement = {.offer = offer};
    CU_ASSERT_PTR_NULL(range_parse(&universe->arena, range, &requirement.range));
    PUSH(&universe->arena, &candidate->requirements, requirement);
}

static uint32_t below(Universe *universe, uint32_t limit)
{
    universe->random = hash_combine(universe->random, 1);
    return (uint32_t)(universe->random >> 16) % limit;
}

/* With cycles, self-dependence, empty offers, namesakes, pre-releases and yanked versions. */
static void make_random(Universe *universe)
{
    static const char *const names[] = {"a", "b", "c", "d", "e", "f", "g"};
    static const char *const versions[] = {"1.0.0", "1.1.0", "2.0.0-rc.1", "2.0.0", "3.0.0"};
    static const char *const ranges[] = {"*",  "*",      "^1",   "^1.1",        "^2",  ">=2",
                                         "<3", "=1.0.0", ">1.0", "^2.0.0-rc.1", "<=2", "^3"};
    for (uint32_t count = 2 + below(universe, MOST_OFFERS - 1); universe->count < count;) {
        uint32_t index = universe->count;
        Offer *offer = add_offer(universe, names[index - (index > 1 && below(universe, 8) == 0)]);
        for (size_t version = 0; version < COUNT_OF(versions); version++)
            if (index == 0 ? version == 0
                           : offer->candidates.count < MOST_VERSIONS && below(universe, 4) > 0)
                add_version(universe, offer, versions[version]);
    }
    for (uint32_t index = 0; index < universe->count; index++) {
        EACH (candidate, universe->offers[index].candidates) {
            if (index > 0 && below(universe, 12) == 0)
                candidate->defect = "has been yanked";
            for (uint32_t other = 1; other < universe->count; other++)
                if (below(universe, other > index ? 3 : 12) == 0)
                    require(universe, candidate, &universe->offers[other],
                            ranges[below(universe, COUNT_OF(ranges))]);
        }
    }
}

/* Whether the first `count` picks are consistent with each other. */
static bool is_valid(const Universe *universe, const int *picks, uint32_t count)
{
    for (uint32_t index = 0; index < count; index++) {
        if (picks[index] == UNUSED)
            continue;
        const Candidate *candidate = &universe->offers[index].candidates.items[picks[index]];
        if (candidate->defect)
            return false;
        for (uint32_t other = 0; other < index; other++)
            if (picks[other] != UNUSED &&
                strcmp(universe->offers[other].name, universe->offers[index].name) == 0)
                return false;
        EACH (requirement, candidate->requirements) {
            const Offer *offer = requirement->offer;
            uint32_t target = (uint32_t)(offer - universe->offers);
            if (target < count &&
                (picks[target] == UNUSED ||
                 !range_contains(&requirement->range,
                                 &offer->candidates.items[picks[target]].version)))
                return false;
        }
    }
    return picks[0] == 0;
}

/* Tries the oldest versions first, and so finds another solution than the solver would. */
static bool brute_force(const Universe *universe, int *picks, uint32_t next)
{
    if (next == universe->count)
        return true;
    for (picks[next] = UNUSED; picks[next] < (int)universe->offers[next].candidates.count;
         picks[next]++)
        if (is_valid(universe, picks, next + 1) && brute_force(universe, picks, next + 1))
            return true;
    return false;
}

static void read_picks(const Universe *universe, const Solution *solution, int *picks)
{
    for (uint32_t index = 0; index < MOST_OFFERS; index++)
        picks[index] = UNUSED;
    EACH (choice, solution->choices)
        picks[choice->offer - universe->offers] =
            (int)(choice->candidate - choice->offer->candidates.items);
}

static void mark_needed(const Universe *universe, const int *picks, uint32_t index, bool *needed)
{
    if (needed[index])
        return;
    needed[index] = true;
    EACH (requirement, universe->offers[index].candidates.items[picks[index]].requirements)
        mark_needed(universe, picks, (uint32_t)(requirement->offer - universe->offers), needed);
}

static bool holds_only_what_is_needed(const Universe *universe, const int *picks)
{
    bool needed[MOST_OFFERS] = {0};
    mark_needed(universe, picks, 0, needed);
    for (uint32_t index = 0; index < universe->count; index++)
        if (needed[index] != (picks[index] != UNUSED))
            return false;
    return true;
}

/* Any solution, given as the lock, must come back unchanged. */
static bool keeps_lock(Universe *universe, const int *locked)
{
    for (uint32_t index = 0; index < universe->count; index++)
        if (locked[index] != UNUSED)
            universe->offers[index].preferred =
                &universe->offers[index].candidates.items[locked[index]];
    Solution solution = solve_universe(universe);
    EACH (choice, solution.choices)
        if (choice->candidate != choice->offer->preferred)
            return false;
    return solution.outcome == SOLVED;
}

static void agrees_with_brute_force(void)
{
    unsigned solvable = 0, wrong = 0;
    for (unsigned seed = 1; seed <= GRAPHS; seed++) {
        Universe universe = {.random = seed};
        make_random(&universe);
        int found[MOST_OFFERS] = {0}, picks[MOST_OFFERS];
        bool exists = brute_force(&universe, found, 0);
        Solution solution = solve_universe(&universe);
        read_picks(&universe, &solution, picks);
        bool is_right =
            exists ? solution.outcome == SOLVED && is_valid(&universe, picks, universe.count) &&
                         holds_only_what_is_needed(&universe, picks) && keeps_lock(&universe, found)
                   : solution.outcome == SOLVE_CONFLICT && solution.reasons.count > 0 &&
                         solution.culprits.count > 0;
        if (!is_right && wrong++ < 5)
            printf("the graph of seed %u is resolved wrongly\n", seed);
        solvable += exists;
        arena_free(&universe.arena);
    }
    CU_ASSERT_EQUAL(wrong, 0);
    CU_ASSERT(solvable > GRAPHS / 4 && solvable < GRAPHS * 3 / 4);
}

static void expect_reasons(Universe *universe, const char *expected)
{
    const char *text = "";
    Solution solution = solve_universe(universe);
    EACH (reason, solution.reasons)
        text = arena_printf(&universe->arena, "%s%s\n", text, *reason);
    CU_ASSERT_STRING_EQUAL(text, expected);
    if (strcmp(text, expected) != 0)
        printf("%s", text);
    arena_free(&universe->arena);
}

static void blames_the_real_conflict(void)
{
    Universe universe = {0};
    Candidate *app = add_version(&universe, add_offer(&universe, "app"), "1.0.0");
    Offer *bystander = add_offer(&universe, "bystander"), *menu = add_offer(&universe, "menu");
    Offer *icons = add_offer(&universe, "icons");
    add_version(&universe, icons, "1.0.0");
    add_version(&universe, icons, "2.0.0");
    for (unsigned minor = 0; minor < 100; minor++) {
        const char *version = arena_printf(&universe.arena, "1.%u.0", minor);
        require(&universe, add_version(&universe, bystander, version), icons, "*");
        require(&universe, add_version(&universe, menu, version), icons, "^2");
    }
    require(&universe, app, bystander, "^1");
    require(&universe, app, menu, "^1");
    require(&universe, app, icons, "^1");
    expect_reasons(&universe,
                   "because app depends on menu ^1, and every version of menu depends on icons ^2, "
                   "app needs icons 2.0.0\n"
                   "and because app depends on icons ^1, the dependencies of app cannot be met\n");
}

static void names_the_versions_that_exist(void)
{
    Universe universe = {0};
    Candidate *app = add_version(&universe, add_offer(&universe, "app"), "1.0.0");
    Offer *lists = add_offer(&universe, "lists");
    add_version(&universe, lists, "1.0.0");
    add_version(&universe, lists, "2.0.0");
    require(&universe, app, lists, "^3");
    expect_reasons(&universe, "app depends on lists ^3, which matches no version in the registry "
                              "(it has 1.0.0, 2.0.0)\n");
}

static void goes_back_to_an_older_version(void)
{
    Universe universe = {0};
    Candidate *app = add_version(&universe, add_offer(&universe, "app"), "1.0.0");
    Offer *menu = add_offer(&universe, "menu"), *icons = add_offer(&universe, "icons");
    add_version(&universe, icons, "1.0.0");
    for (unsigned minor = 0; minor < 200; minor++)
        require(&universe,
                add_version(&universe, menu, arena_printf(&universe.arena, "1.%u.0", minor)), icons,
                minor <= 64 ? "^1" : "^2");
    require(&universe, app, menu, "^1");
    int picks[MOST_OFFERS];
    Solution solution = solve_universe(&universe);
    read_picks(&universe, &solution, picks);
    CU_ASSERT_EQUAL(picks[1], 64);
    arena_free(&universe.arena);
}

UNIT_TESTS(TEST(agrees_with_brute_force), TEST(blames_the_real_conflict),
           TEST(names_the_versions_that_exist), TEST(goes_back_to_an_older_version));
