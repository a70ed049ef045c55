/* Solving inclusions with a worklist, passing on only what is new. */
#include "toild/optimise/solver.h"

enum { MOST_VALUES = 48 };

static void enqueue(Solver *solver, Set *set)
{
    if (!set->is_queued)
        PUSH(&solver->arena, &solver->queue, set);
    set->is_queued = true;
}

static void lose(Solver *solver, Value *value)
{
    if (!value->is_lost)
        PUSH(&solver->arena, &solver->lost, value);
    value->is_lost = true;
}

void set_add_flags(Solver *solver, Set *set, unsigned flags)
{
    flags &= ~(unsigned)(set->flags | set->refused_flags);
    if (!flags)
        return;
    set->flags |= flags;
    enqueue(solver, set);
    if (flags & HAS_ANYTHING)
        EACH (value, set->values)
            lose(solver, *value);
}

void set_add(Solver *solver, Set *set, Value *value)
{
    if (set->is_closed)
        return;
    if (set->flags & HAS_ANYTHING) {
        lose(solver, value);
        return;
    }
    EACH (member, set->values)
        if (*member == value)
            return;
    PUSH(&solver->arena, &set->values, value);
    enqueue(solver, set);
    if (set->values.count > MOST_VALUES)
        set_add_flags(solver, set, ALL_FLAGS);
}

/* Nothing is left to come from a set that can gain nothing. */
static bool is_final(const Set *set)
{
    return (set->passed_flags | set->refused_flags) == ALL_FLAGS &&
           ((set->passed_flags & HAS_ANYTHING) ||
            (set->is_closed && set->passed_count == set->values.count));
}

void set_include(Solver *solver, Set *superset, Set *subset)
{
    if (superset == subset ||
        (superset->is_closed && (superset->flags | superset->refused_flags) == ALL_FLAGS))
        return;
    if (!is_final(subset))
        PUSH(&solver->arena, &subset->supersets, superset);
    set_add_flags(solver, superset, subset->passed_flags);
    for (uint32_t i = 0; i < subset->passed_count; i++)
        set_add(solver, superset, subset->values.items[i]);
}

void set_watch(Solver *solver, Set *set, Use *use)
{
    if (!is_final(set))
        PUSH(&solver->arena, &set->uses, use);
    if (set->passed_flags & HAS_ANYTHING)
        solver->apply(solver->client, use, NULL);
    for (uint32_t i = 0; i < set->passed_count; i++)
        solver->apply(solver->client, use, set->values.items[i]);
}

/* A superset or use that is added on the way is told everything then, and so not here. */
bool solver_step(Solver *solver)
{
    if (solver->queue.count == 0)
        return false;
    Set *set = solver->queue.items[--solver->queue.count];
    unsigned flags = set->flags & ~(unsigned)set->passed_flags;
    uint32_t first = set->passed_count;
    uint32_t end = set->values.count;
    uint32_t superset_count = set->supersets.count;
    uint32_t use_count = set->uses.count;
    set->is_queued = false;
    set->passed_flags = set->flags;
    set->passed_count = end;

    for (uint32_t i = 0; i < superset_count; i++) {
        set_add_flags(solver, set->supersets.items[i], flags);
        for (uint32_t j = first; j < end; j++)
            set_add(solver, set->supersets.items[i], set->values.items[j]);
    }
    for (uint32_t i = 0; i < use_count; i++) {
        if (flags & HAS_ANYTHING)
            solver->apply(solver->client, set->uses.items[i], NULL);
        for (uint32_t j = first; j < end; j++)
            solver->apply(solver->client, set->uses.items[i], set->values.items[j]);
    }
    return true;
}
