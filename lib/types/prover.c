/* The table of goals.
 *
 * A goal is assumed while its premises are proved. If it then fails, all that was proved since is
 * forgotten, because it may have rested on that assumption. If it succeeds without resting on any
 * earlier one, it and all that followed it are proved for good: these are the strongly connected
 * components of the proof, found as Tarjan finds them. A failure is always final, since assuming
 * more can only prove more.
 *
 * A proof that grows too deep for the stack is put aside while its deepest goal is decided alone,
 * and is then begun again. So only a cycle is limited in length, and a chain is not. */
#include "lib/types/prover.h"

typedef enum { GOAL_UNKNOWN, GOAL_ASSUMED, GOAL_PROVED, GOAL_FAILED } GoalState;

typedef struct Entry {
    Goal goal;
    GoalState state;
    uint32_t place; /* on the trail, while it is assumed */
    const Mismatch *mismatch;
} Entry;

typedef struct {
    Entry *entry;
    Rules *rules;
} Question;

typedef struct Prover {
    Entry **slots;
    uint32_t count, capacity;
    VECTOR(Entry *) trail;
    uint32_t earliest_used; /* the place of the earliest assumption that the current goal needs */
    uint32_t depth;
    uint64_t last_step; /* that the comparison in progress may take */
    bool gave_up;
    Question too_deep; /* the goal at which it gave up, if that was for depth alone */
} Prover;

static Entry **probe(const Prover *prover, const Goal *goal)
{
    uint64_t hash = hash_combine(goal->relation, (uintptr_t)goal->left);
    uint32_t mask = prover->capacity - 1;
    uint32_t slot = (uint32_t)hash_combine(hash, (uintptr_t)goal->right) & mask;
    for (;; slot = (slot + 1) & mask) {
        const Entry *entry = prover->slots[slot];
        if (!entry || (entry->goal.left == goal->left && entry->goal.right == goal->right &&
                       entry->goal.relation == goal->relation))
            return &prover->slots[slot];
    }
}

static Entry *entry_for(Arena *arena, Prover *prover, const Goal *goal)
{
    if (prover->count >= prover->capacity / 2) {
        Prover old = *prover;
        prover->capacity = old.capacity ? old.capacity * 2 : 64;
        prover->slots = NEW_ARRAY(arena, Entry *, prover->capacity);
        for (uint32_t i = 0; i < old.capacity; i++)
            if (old.slots[i])
                *probe(prover, &old.slots[i]->goal) = old.slots[i];
    }
    Entry **slot = probe(prover, goal);
    if (!*slot) {
        *slot = NEW(arena, Entry);
        (*slot)->goal = *goal;
        prover->count++;
    }
    return *slot;
}

static void unwind(Prover *prover, uint32_t place, GoalState state)
{
    while (prover->trail.count > place)
        prover->trail.items[--prover->trail.count]->state = state;
}

static Prover *prover_of(TypeStore *store)
{
    if (!store->prover)
        store->prover = NEW(store->arena, Prover);
    return store->prover;
}

uint32_t proof_depth(const TypeStore *store)
{
    return store->prover->depth;
}

const Mismatch *new_mismatch(TypeStore *store, const Goal *goal, Mismatch details)
{
    details.relation = goal->relation;
    details.left = goal->left;
    details.right = goal->right;
    return arena_copy(store->arena, &details, sizeof details);
}

const Mismatch *give_up(TypeStore *store, const Goal *goal)
{
    prover_of(store)->gave_up = true;
    return new_mismatch(store, goal, (Mismatch){.kind = MISMATCH_LIMIT});
}

static const Mismatch *attempt(TypeStore *store, Entry *entry, Rules *rules)
{
    Prover *prover = store->prover;
    uint32_t outer_earliest = prover->earliest_used;
    entry->state = GOAL_ASSUMED;
    entry->place = prover->earliest_used = prover->trail.count;
    PUSH(store->arena, &prover->trail, entry);

    prover->depth++;
    const Mismatch *mismatch = rules(store, &entry->goal);
    prover->depth--;

    if (prover->gave_up) {
        unwind(prover, entry->place, GOAL_UNKNOWN);
        mismatch = give_up(store, &entry->goal);
    } else if (mismatch) {
        unwind(prover, entry->place, GOAL_UNKNOWN);
        *entry = (Entry){entry->goal, GOAL_FAILED, 0, mismatch};
    } else if (prover->earliest_used == entry->place) {
        unwind(prover, entry->place, GOAL_PROVED);
    } else if (prover->earliest_used < outer_earliest) {
        return NULL;
    }
    prover->earliest_used = outer_earliest;
    return mismatch;
}

static const Mismatch *answer(TypeStore *store, Question question)
{
    Prover *prover = store->prover;
    VECTOR(Question) waiting = {0};
    Entry *first = question.entry;
    for (;;) {
        prover->gave_up = false;
        prover->too_deep = (Question){0};
        const Mismatch *mismatch = attempt(store, question.entry, question.rules);
        if (prover->too_deep.entry) {
            PUSH(store->arena, &waiting, question);
            question = prover->too_deep;
        } else if (prover->gave_up) {
            /* Asking the same question again would only reach the limit again. */
            *first = (Entry){first->goal, GOAL_FAILED, 0, give_up(store, &first->goal)};
            return first->mismatch;
        } else if (waiting.count) {
            question = waiting.items[--waiting.count];
        } else {
            return mismatch;
        }
    }
}

const Mismatch *prove_goal(TypeStore *store, Goal goal, Rules *rules)
{
    Prover *prover = prover_of(store);
    if (prover->depth == 0) {
        prover->last_step = store->steps + COMPARISON_STEP_LIMIT;
        prover->gave_up = false;
    }
    if (prover->gave_up || ++store->steps > prover->last_step || type_store_is_spent(store))
        return give_up(store, &goal);

    Entry *entry = entry_for(store->arena, prover, &goal);
    switch (entry->state) {
    case GOAL_UNKNOWN:
        if (prover->depth == 0)
            return answer(store, (Question){entry, rules});
        if (prover->depth < COMPARISON_DEPTH_LIMIT)
            return attempt(store, entry, rules);
        prover->too_deep = (Question){entry, rules};
        return give_up(store, &goal);
    case GOAL_ASSUMED:
        if (entry->place < prover->earliest_used)
            prover->earliest_used = entry->place;
        return NULL;
    case GOAL_PROVED:
        return NULL;
    case GOAL_FAILED:
        prover->gave_up |= entry->mismatch->kind == MISMATCH_LIMIT;
        break;
    }
    return entry->mismatch;
}
