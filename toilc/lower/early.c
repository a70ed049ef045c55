/* Which names of a declaration list may be used before their initialisers have run.
 *
 * Only those pay for a check. An initialiser may reach whatever it names, and whatever the
 * definitions of those name in turn. Later initialisers have fewer names still to come, so each
 * definition needs following only the first time that it is reached. */
#include "toilc/lower/lowering.h"

typedef struct {
    Lowering *lowering;
    const Node *list;
    Arena scratch;
    Map places; /* from each variable and function of the list to its index */
    Map reached;
    VECTOR(const Node *) to_follow;
    uint32_t current; /* the initialiser being run */
} Search;

static void reach(Search *search, const void *name, bool is_run)
{
    uint32_t place;
    if (!map_get_index(&search->places, name, &place))
        return;
    const Node *definition = search->list->children.items[place];
    if (definition->kind == NODE_DECLARE && definition->children.count &&
        place >= search->current) {
        const Variable *variable = definition->variable;
        Storage *storage = storage_of(search->lowering, variable);
        if (!storage->ready) {
            storage->ready = NEW(search->lowering->arena, Variable);
            *storage->ready =
                (Variable){variable->name, basic_type(TYPE_BOOLEAN), variable->owner, true};
        }
    }
    if (is_run && map_add(&search->scratch, &search->reached, name))
        PUSH(&search->scratch, &search->to_follow, definition);
}

static void follow_body(Search *search, const Function *function)
{
    if (function && function->body)
        PUSH(&search->scratch, &search->to_follow, function->body);
}

/* Making a routine or class runs none of its code. It is run only if a call or `new` can get at it,
 * which is what `is_run` says. */
static void walk(Search *search, const Node *node, bool is_run)
{
    is_run |=
        node->kind == NODE_CALL || (node->kind == NODE_OPERATION && node->operation.op == IR_NEW);
    if (node->kind == NODE_VARIABLE) {
        reach(search, node->variable, is_run);
    } else if (node->kind == NODE_NAMED_ROUTINE) {
        reach(search, node->function, is_run);
    } else if (node->kind == NODE_ROUTINE && is_run) {
        follow_body(search, node->function);
    } else if (node->kind == NODE_CLASS && is_run) {
        EACH (method, node->class->methods)
            follow_body(search, *method);
        follow_body(search, node->class->initialiser);
    }
    EACH (child, node->children)
        walk(search, *child, is_run);
}

void find_early_uses(Lowering *lowering, const Node *list)
{
    Search search = {.lowering = lowering, .list = list};
    for (uint32_t i = 0; i < list->children.count; i++) {
        const Node *child = list->children.items[i];
        map_put_index(&search.scratch, &search.places,
                      child->kind == NODE_DECLARE ? (const void *)child->variable : child->function,
                      i);
    }
    for (; search.current < list->children.count; search.current++) {
        const Node *child = list->children.items[search.current];
        /* A local is captured when a routine or class is made, so for locals that counts as a use.
         */
        if (child->kind == NODE_DECLARE)
            walk(&search, child, child->variable->owner != NULL);
        while (search.to_follow.count)
            walk(&search, search.to_follow.items[--search.to_follow.count], true);
    }
    arena_free(&search.scratch);
}
