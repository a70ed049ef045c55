/* PubGrub's search: decide a version, propagate what follows, and learn from each conflict. */
#include "lib/base/map.h"
#include "lib/base/name.h"
#include "pkg/resolve/facts.h"

#include <string.h>

typedef struct Assignment {
    Term term;
    const Word *allowed; /* by this and the package's earlier assignments */
    uint32_t index, level;
    const Incompatibility *cause; /* NULL for a decision */
    struct Assignment *previous;  /* of the same package */
} Assignment;

typedef struct {
    Arena *arena;
    const Provider *provider;
    bool is_thorough; /* read all of a package's versions at once, for a shorter proof */
    NameTable names;
    Map node_by_offer, node_by_name;
    VECTOR(Node *) nodes;
    Node *root;
    VECTOR(Assignment *) trail;
    VECTOR(Node *) changed;
    uint32_t level;
    uint64_t step_count;
    const Incompatibility *failure;
} Solver;

static Word *new_set(Solver *solver, const Node *node)
{
    return NEW_ARRAY(solver->arena, Word, node->word_count);
}

static void set_add(Word *set, uint32_t bit)
{
    set[bit / WORD_BITS] |= (Word)1 << (bit % WORD_BITS);
}

static Term only(Solver *solver, Node *node, uint32_t bit)
{
    Word *set = new_set(solver, node);
    set_add(set, bit);
    return (Term){node, set};
}

static Term negation(Solver *solver, Term term)
{
    Word *set = new_set(solver, term.node);
    for (uint32_t word = 0; word < term.node->word_count; word++)
        set[word] = term.node->everything[word] & ~term.set[word];
    return (Term){term.node, set};
}

static Term both(Solver *solver, Term term, const Word *other)
{
    Word *set = new_set(solver, term.node);
    for (uint32_t word = 0; word < term.node->word_count; word++)
        set[word] = term.set[word] & other[word];
    return (Term){term.node, set};
}

static Term either(Solver *solver, Term term, const Word *other)
{
    Word *set = new_set(solver, term.node);
    for (uint32_t word = 0; word < term.node->word_count; word++)
        set[word] = term.set[word] | other[word];
    return (Term){term.node, set};
}

static bool satisfies(const Word *allowed, Term term)
{
    for (uint32_t word = 0; word < term.node->word_count; word++)
        if (allowed[word] & ~term.set[word])
            return false;
    return true;
}

static bool contradicts(const Word *allowed, Term term)
{
    for (uint32_t word = 0; word < term.node->word_count; word++)
        if (allowed[word] & term.set[word])
            return false;
    return true;
}

/* A term that is always true says nothing, and is left out. */
static void add_term(Solver *solver, Incompatibility *incompatibility, Term term)
{
    EACH (known, incompatibility->terms) {
        if (known->node == term.node) {
            *known = both(solver, term, known->set);
            return;
        }
    }
    if (!satisfies(term.node->everything, term))
        PUSH(solver->arena, &incompatibility->terms, term);
}

static Incompatibility *new_fact(Solver *solver, Cause cause, Term subject)
{
    Incompatibility *fact = NEW(solver->arena, Incompatibility);
    *fact = (Incompatibility){.cause = cause, .subject = subject};
    add_term(solver, fact, subject);
    return fact;
}

static void learn(Solver *solver, const Incompatibility *incompatibility)
{
    EACH (term, incompatibility->terms)
        PUSH(solver->arena, &term->node->incompatibilities, incompatibility);
}

static Term any_version(Solver *solver, Node *node)
{
    return negation(solver, only(solver, node, node->unused_bit));
}

static Node *node_of(Solver *solver, Offer *offer)
{
    Node *node = map_get(&solver->node_by_offer, offer);
    if (node)
        return node;
    const Name *name = name_of(&solver->names, offer->name);
    node = NEW(solver->arena, Node);
    *node = (Node){.offer = offer,
                   .unused_bit = offer->candidates.count,
                   .word_count = offer->candidates.count / WORD_BITS + 1,
                   .namesake = map_get(&solver->node_by_name, name)};
    Word *everything = new_set(solver, node);
    for (uint32_t bit = 0; bit <= node->unused_bit; bit++)
        set_add(everything, bit);
    node->allowed = node->everything = everything;
    node->examined = new_set(solver, node);
    map_put(solver->arena, &solver->node_by_offer, offer, node);
    map_put(solver->arena, &solver->node_by_name, name, node);
    PUSH(solver->arena, &solver->nodes, node);

    for (Node *other = node->namesake; other; other = other->namesake) {
        Incompatibility *fact = new_fact(solver, CAUSE_NAMESAKES, any_version(solver, other));
        add_term(solver, fact, any_version(solver, node));
        learn(solver, fact);
        node->is_ambiguous = other->is_ambiguous = true;
    }
    return node;
}

static void set_latest(Node *node, Assignment *latest)
{
    node->latest = latest;
    node->allowed = latest ? latest->allowed : node->everything;
    node->is_decided = latest && !latest->cause;
    node->allowed_count = 0;
    for (uint32_t word = 0; word < node->word_count; word++)
        node->allowed_count += (uint32_t)__builtin_popcountll(node->allowed[word]);
}

static void assign(Solver *solver, Term term, const Incompatibility *cause)
{
    Assignment *assignment = NEW(solver->arena, Assignment);
    *assignment = (Assignment){.term = term,
                               .allowed = both(solver, term, term.node->allowed).set,
                               .index = solver->trail.count,
                               .level = solver->level,
                               .cause = cause,
                               .previous = term.node->latest};
    PUSH(solver->arena, &solver->trail, assignment);
    set_latest(term.node, assignment);
    PUSH(solver->arena, &solver->changed, term.node);
}

static void backtrack(Solver *solver, uint32_t level)
{
    while (solver->trail.count > 0 && solver->trail.items[solver->trail.count - 1]->level > level) {
        const Assignment *undone = solver->trail.items[--solver->trail.count];
        set_latest(undone->term.node, undone->previous);
    }
    solver->level = level;
    solver->changed.count = 0;
}

/* The earliest assignment by which the term, which is true now, was true. */
static const Assignment *satisfier_of(Term term)
{
    const Assignment *satisfier = term.node->latest;
    while (satisfier->previous && satisfies(satisfier->previous->allowed, term))
        satisfier = satisfier->previous;
    return satisfier;
}

/* The level at which the conflict lacked nothing but its last satisfier. */
static uint32_t level_before(Solver *solver, const Incompatibility *conflict,
                             const Assignment *last)
{
    uint32_t level = 0;
    EACH (each, conflict->terms) {
        Term term = *each;
        if (term.node == last->term.node)
            term = either(solver, negation(solver, last->term), term.set);
        if (!satisfies(term.node->everything, term) && satisfier_of(term)->level > level)
            level = satisfier_of(term)->level;
    }
    return level;
}

/* From "not (a and p)" and "not (b and q)", where p and q are about the pivot, it follows that
 * "not (a and b and (p or q))". */
static const Incompatibility *resolvent(Solver *solver, const Incompatibility *conflict,
                                        const Incompatibility *cause, Node *pivot)
{
    Incompatibility *derived = NEW(solver->arena, Incompatibility);
    *derived = (Incompatibility){.cause = CAUSE_DERIVED, .premises = {conflict, cause}};
    Term joined = {pivot, new_set(solver, pivot)};
    for (size_t side = 0; side < COUNT_OF(derived->premises); side++) {
        EACH (term, derived->premises[side]->terms) {
            if (term->node == pivot)
                joined = either(solver, joined, term->set);
            else
                add_term(solver, derived, *term);
        }
    }
    add_term(solver, derived, joined);
    return derived;
}

static bool rules_out_root(const Solver *solver, const Incompatibility *conflict)
{
    return conflict->terms.count == 0 ||
           (conflict->terms.count == 1 && conflict->terms.items[0].node == solver->root);
}

/* Finds a conflict's root cause, learns it, and goes back to where it first says something new. */
static void resolve_conflict(Solver *solver, const Incompatibility *conflict)
{
    for (bool is_new = false; !rules_out_root(solver, conflict); is_new = true) {
        const Assignment *last = satisfier_of(conflict->terms.items[0]);
        EACH (term, conflict->terms)
            if (satisfier_of(*term)->index > last->index)
                last = satisfier_of(*term);
        uint32_t level = level_before(solver, conflict, last);
        if (last->cause && level == last->level) {
            conflict = resolvent(solver, conflict, last->cause, last->term.node);
            continue;
        }
        backtrack(solver, level);
        if (is_new)
            learn(solver, conflict);
        last->term.node->conflict_count++;
        EACH (term, conflict->terms)
            if (term->node == last->term.node)
                assign(solver, negation(solver, *term), conflict);
        return;
    }
    solver->failure = conflict;
}

/* If all terms but one are true, that one must be false. Returns false if all are true. */
static bool apply(Solver *solver, const Incompatibility *incompatibility)
{
    const Term *open = NULL;
    EACH (term, incompatibility->terms) {
        if (satisfies(term->node->allowed, *term))
            continue;
        if (open || contradicts(term->node->allowed, *term))
            return true;
        open = term;
    }
    if (open)
        assign(solver, negation(solver, *open), incompatibility);
    return open != NULL;
}

static void propagate(Solver *solver)
{
    while (solver->changed.count > 0 && !solver->failure &&
           solver->step_count <= SOLVER_STEP_LIMIT) {
        const Node *node = solver->changed.items[--solver->changed.count];
        /* The newest are the most general. */
        for (uint32_t index = node->incompatibilities.count; index-- > 0;) {
            const Incompatibility *incompatibility = node->incompatibilities.items[index];
            solver->step_count += incompatibility->cause == CAUSE_DERIVED;
            if (!apply(solver, incompatibility)) {
                resolve_conflict(solver, incompatibility);
                break;
            }
        }
    }
}

static bool is_same_requirement(const Requirement *left, const Requirement *right)
{
    const char *first = left->range.text, *second = right->range.text;
    return left->offer == right->offer &&
           (first && second ? strcmp(first, second) == 0 : first == second);
}

static bool has_requirement(const Candidate *candidate, const Requirement *requirement)
{
    EACH (own, candidate->requirements)
        if (is_same_requirement(own, requirement))
            return true;
    return false;
}

/* The versions that are known to have this requirement or, if it is NULL, this defect. */
static Term versions_with(Solver *solver, Node *node, const Requirement *requirement,
                          const char *defect)
{
    Word *set = new_set(solver, node);
    for (uint32_t bit = 0; bit < node->unused_bit; bit++) {
        const Candidate *candidate = &node->offer->candidates.items[bit];
        if (requirement ? has_requirement(candidate, requirement)
                        : candidate->defect && strcmp(candidate->defect, defect) == 0)
            set_add(set, bit);
    }
    return (Term){node, set};
}

static void learn_requirement(Solver *solver, Node *node, uint32_t bit,
                              const Requirement *requirement)
{
    EACH (known, node->incompatibilities)
        if ((*known)->cause == CAUSE_REQUIREMENT && (*known)->subject.node == node &&
            set_has((*known)->subject.set, bit) &&
            is_same_requirement((*known)->requirement, requirement))
            return;
    Node *target = node_of(solver, requirement->offer);
    Word *accepted = new_set(solver, target);
    for (uint32_t index = 0; index < target->unused_bit; index++)
        if (range_contains(&requirement->range, &target->offer->candidates.items[index].version))
            set_add(accepted, index);
    Incompatibility *fact =
        new_fact(solver, CAUSE_REQUIREMENT, versions_with(solver, node, requirement, NULL));
    fact->requirement = requirement;
    add_term(solver, fact, negation(solver, (Term){target, accepted}));
    learn(solver, fact);
}

/* The first version tried is usually the one chosen, so it alone is read. Once that has failed, all
 * are, so that one conflict can rule out every version that shares its cause. */
static bool read_candidates(Solver *solver, Node *node, uint32_t bit)
{
    bool reads_all = solver->is_thorough || !contradicts(node->examined, any_version(solver, node));
    for (uint32_t index = 0; index < node->unused_bit; index++) {
        Candidate *candidate = &node->offer->candidates.items[index];
        if (candidate->is_read || (index != bit && !reads_all))
            continue;
        if (!solver->provider->read(solver->provider->context, node->offer, candidate))
            return false;
        candidate->is_read = true;
    }
    return true;
}

static bool examine(Solver *solver, Node *node, uint32_t bit)
{
    const Candidate *candidate = &node->offer->candidates.items[bit];
    if (!read_candidates(solver, node, bit))
        return false;
    set_add(node->examined, bit);
    PUSH(solver->arena, &solver->changed, node);
    if (candidate->defect) {
        Incompatibility *fact =
            new_fact(solver, CAUSE_DEFECT, versions_with(solver, node, NULL, candidate->defect));
        fact->defect = candidate->defect;
        learn(solver, fact);
        return true;
    }
    if (!solver->provider->list(solver->provider->context, candidate->requirements))
        return false;
    EACH (requirement, candidate->requirements)
        learn_requirement(solver, node, bit, requirement);
    return true;
}

static bool can_keep_preferred(const Node *node)
{
    const Offer *offer = node->offer;
    return offer->preferred &&
           set_has(node->allowed, (uint32_t)(offer->preferred - offer->candidates.items));
}

/* Whatever is decided first gets its way. After the user's wishes come the packages that have given
 * trouble, and those with the least choice, since they are where a search goes wrong. */
static bool goes_before(const Node *node, const Node *other)
{
    if (node->offer->is_urgent != other->offer->is_urgent)
        return node->offer->is_urgent;
    if (can_keep_preferred(node) != can_keep_preferred(other))
        return can_keep_preferred(node);
    if (node->conflict_count != other->conflict_count)
        return node->conflict_count > other->conflict_count;
    return node->allowed_count < other->allowed_count;
}

static Node *next_to_decide(const Solver *solver)
{
    Node *best = NULL;
    EACH (each, solver->nodes) {
        Node *node = *each;
        if (!node->is_decided && is_positive((Term){node, node->allowed}) &&
            (!best || goes_before(node, best)))
            best = node;
    }
    return best;
}

static uint32_t best_version(const Node *node)
{
    if (can_keep_preferred(node))
        return (uint32_t)(node->offer->preferred - node->offer->candidates.items);
    uint32_t bit = node->unused_bit - 1;
    while (!set_has(node->allowed, bit))
        bit--;
    return bit;
}

static SolveOutcome search(Solver *solver, Offer *root)
{
    solver->names.arena = solver->arena;
    solver->root = node_of(solver, root);
    apply(solver,
          new_fact(solver, CAUSE_ROOT, only(solver, solver->root, solver->root->unused_bit)));
    for (;;) {
        propagate(solver);
        if (solver->failure)
            return SOLVE_CONFLICT;
        if (solver->step_count > SOLVER_STEP_LIMIT)
            return SOLVE_TOO_HARD;
        Node *node = next_to_decide(solver);
        if (!node)
            return SOLVED;
        uint32_t bit = best_version(node);
        if (set_has(node->examined, bit)) {
            solver->level++;
            assign(solver, only(solver, node, bit), NULL);
        } else if (!examine(solver, node, bit)) {
            return SOLVE_ABANDONED;
        }
    }
}

Solution solve(Arena *arena, Offer *root, const Provider *provider)
{
    Arena scratch = {0};
    Solver solver = {.arena = &scratch, .provider = provider};
    Solution solution = {.outcome = search(&solver, root)};
    if (solution.outcome == SOLVE_CONFLICT) {
        arena_free(&scratch);
        solver = (Solver){.arena = &scratch, .provider = provider, .is_thorough = true};
        solution.outcome = search(&solver, root);
    }
    if (solution.outcome == SOLVE_CONFLICT)
        explain_conflict(arena, solver.root, solver.failure, &solution);
    EACH (node, solver.nodes) {
        Offer *offer = (*node)->offer;
        if (solution.outcome == SOLVED && (*node)->is_decided)
            PUSH(arena, &solution.choices,
                 (Choice){offer, &offer->candidates.items[best_version(*node)]});
    }
    arena_free(&scratch);
    return solution;
}
