/* Which variables each routine and class captures.
 *
 * Routines have no identity, so a named local one is never stored: each use supplies its captures
 * afresh. That needs no cyclic closures, and makes a call of one direct. Its users therefore
 * capture what it captures, and the sets are the least that satisfy that. */
#include "toilc/lower/lowering.h"

typedef struct {
    Frame *frame;
    const Variable *variable;
} Need;

typedef struct {
    Lowering *lowering;
    VECTOR(Need) needs; /* each is passed on once to its frame's users */
} Analysis;

Frame *frame_of(const Lowering *lowering, const void *function_or_class)
{
    return map_get(&lowering->frame_of, function_or_class);
}

Storage *storage_of(Lowering *lowering, const Variable *variable)
{
    Storage *storage = map_get(&lowering->storage_of, variable);
    if (!storage) {
        storage = NEW(lowering->arena, Storage);
        storage->global = IR_NONE;
        map_put(lowering->arena, &lowering->storage_of, variable, storage);
    }
    return storage;
}

/* A variable that never changes once it can be captured is captured by value. */
bool lives_in_cell(Lowering *lowering, const Variable *variable)
{
    const Storage *storage = map_get(&lowering->storage_of, variable);
    return storage && storage->is_captured && (variable->is_assigned || storage->ready);
}

static void use_frame(Lowering *lowering, Frame *user, const Function *function, const Class *class)
{
    const void *key = function ? (const void *)function : class;
    Frame *frame = frame_of(lowering, key);
    if (!frame) {
        frame = NEW(lowering->arena, Frame);
        *frame =
            (Frame){function, class,
                    .index = function ? reserve_function(lowering) : lowering->unit->classes.count};
        if (class)
            PUSH(lowering->arena, &lowering->unit->classes, (IrClass){0});
        map_put(lowering->arena, &lowering->frame_of, key, frame);
        PUSH(lowering->arena, &lowering->frames, frame);
    }
    if (user && (!frame->users.count || frame->users.items[frame->users.count - 1] != user))
        PUSH(lowering->arena, &frame->users, user);
}

static void need(Analysis *analysis, Frame *frame, const Variable *variable)
{
    Lowering *lowering = analysis->lowering;
    uint32_t index;
    if (!variable->owner || variable->owner == frame->function ||
        map_get_index(&frame->capture_indices, variable, &index))
        return;
    map_put_index(lowering->arena, &frame->capture_indices, variable, frame->captures.count);
    PUSH(lowering->arena, &frame->captures, variable);
    PUSH(lowering->arena, &analysis->needs, (Need){frame, variable});
    storage_of(lowering, variable)->is_captured = true;
}

static void scan(Analysis *analysis, Frame *frame, const Node *node)
{
    Lowering *lowering = analysis->lowering;
    if (node->kind == NODE_DECLARATIONS) {
        find_early_uses(lowering, node);
    } else if (node->kind == NODE_ROUTINE || node->kind == NODE_NAMED_ROUTINE) {
        use_frame(lowering, frame, node->function, NULL);
    } else if (node->kind == NODE_CLASS) {
        use_frame(lowering, frame, NULL, node->class);
    } else if (node->kind == NODE_VARIABLE && node->variable->owner != frame->function) {
        const Storage *storage = map_get(&lowering->storage_of, node->variable);
        need(analysis, frame, node->variable);
        if (storage && storage->ready)
            need(analysis, frame, storage->ready);
    }
    EACH (child, node->children)
        scan(analysis, frame, *child);
}

void find_frames(Lowering *lowering, const Function *entry)
{
    Analysis analysis = {.lowering = lowering};
    use_frame(lowering, NULL, entry, NULL);
    for (uint32_t i = 0; i < lowering->frames.count; i++) {
        Frame *frame = lowering->frames.items[i];
        if (frame->function) {
            if (frame->function->body)
                scan(&analysis, frame, frame->function->body);
            continue;
        }
        EACH (method, frame->class->methods)
            use_frame(lowering, frame, *method, NULL);
        if (frame->class->initialiser)
            use_frame(lowering, frame, frame->class->initialiser, NULL);
    }
    for (uint32_t i = 0; i < analysis.needs.count; i++) {
        Need passed = analysis.needs.items[i];
        EACH (user, passed.frame->users)
            need(&analysis, *user, passed.variable);
    }
}
