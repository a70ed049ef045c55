/* What one unit can tell of its classes. Most are only ever given to `new`, or inherited from in
 * the same unit, so their fields' places and their methods are known without the rest of the
 * program. */
#include "toild/emit/quick/emitter.h"

/* Bounds the time that long chains of subclasses take. */
enum { MOST_ANCESTORS = 8 };

/* The class that each function returns, and that each global and register holds, or NULL. */
typedef struct {
    UnitEmitter *emitter;
    ClassPlan **results, **globals, **registers;
} Tracker;

static void escape(ClassPlan *class)
{
    if (class)
        class->escapes = true;
}

/* The class that the instruction takes straight from the one before it. */
static ClassPlan *class_just_made(const Tracker *tracker, const IrBlock *block,
                                  const IrInstruction *user)
{
    bool is_made = user > block->instructions.items && user->operands.count == 1 &&
                   user[-1].op == IR_CLASS && user[-1].result == user->operands.items[0];
    return is_made ? &tracker->emitter->classes[user[-1].index] : NULL;
}

static void find_holders(Tracker *tracker, uint32_t index)
{
    const IrUnit *unit = tracker->emitter->unit;
    uint32_t return_count = 0;
    EACH (block, unit->functions.items[index].blocks)
        EACH (instruction, block->instructions)
            if (instruction->op == IR_RETURN)
                tracker->results[index] =
                    return_count++ ? NULL : class_just_made(tracker, block, instruction);
            else if (instruction->op == IR_STORE_GLOBAL &&
                     unit->globals.items[instruction->index].is_constant)
                tracker->globals[instruction->index] = class_just_made(tracker, block, instruction);
}

static ClassPlan *class_given_by(const Tracker *tracker, const IrInstruction *instruction)
{
    if (instruction->op == IR_CLASS)
        return &tracker->emitter->classes[instruction->index];
    if (instruction->op == IR_CALL)
        return tracker->results[instruction->index];
    return instruction->op == IR_LOAD_GLOBAL ? tracker->globals[instruction->index] : NULL;
}

/* Whether the class can be followed from here, if it is the instruction's first operand. */
static bool is_followed(const Tracker *tracker, uint32_t function, const IrInstruction *user,
                        const ClassPlan *class)
{
    if (user->op == IR_CLASS)
        return tracker->emitter->unit->classes.items[user->index].parent_count == 1;
    return user->op == IR_NEW || (user->op == IR_RETURN && tracker->results[function] == class) ||
           (user->op == IR_STORE_GLOBAL && tracker->globals[user->index] == class);
}

static void follow_uses(Tracker *tracker, uint32_t function, const IrInstruction *user)
{
    ClassPlan *first = user->operands.count ? tracker->registers[user->operands.items[0]] : NULL;
    bool is_kept = first && is_followed(tracker, function, user, first);
    for (uint32_t i = is_kept; i < user->operands.count; i++)
        escape(tracker->registers[user->operands.items[i]]);
    if (user->op != IR_CLASS)
        return;
    ClassPlan *class = &tracker->emitter->classes[user->index];
    /* An expression that stands in two places might have two parents. */
    if (class->is_made) {
        escape(class);
        escape(first);
    } else if (is_kept) {
        class->parent = first;
    }
    class->is_made = true;
}

static void follow_function(Tracker *tracker, uint32_t index)
{
    const IrFunction *function = &tracker->emitter->unit->functions.items[index];
    Arena *arena = tracker->emitter->arena;
    bool *is_assigned = NEW_ARRAY(arena, bool, function->registers.count + 1);
    tracker->registers = NEW_ARRAY(arena, ClassPlan *, function->registers.count + 1);
    EACH (block, function->blocks)
        EACH (instruction, block->instructions) {
            if (instruction->result == IR_NONE)
                continue;
            ClassPlan **held = &tracker->registers[instruction->result];
            ClassPlan *given = class_given_by(tracker, instruction);
            if (is_assigned[instruction->result]) {
                escape(*held);
                escape(given);
                given = NULL;
            }
            *held = given;
            is_assigned[instruction->result] = true;
        }
    EACH (block, function->blocks)
        EACH (instruction, block->instructions)
            follow_uses(tracker, index, instruction);
}

static void find_escapes(UnitEmitter *emitter)
{
    const IrUnit *unit = emitter->unit;
    Tracker tracker = {.emitter = emitter,
                       .results = NEW_ARRAY(emitter->arena, ClassPlan *, unit->functions.count),
                       .globals = NEW_ARRAY(emitter->arena, ClassPlan *, unit->globals.count + 1)};
    for (uint32_t i = 0; i < unit->functions.count; i++)
        find_holders(&tracker, i);
    for (uint32_t i = 0; i < unit->functions.count; i++) {
        follow_function(&tracker, i);
        if (emitter->functions[i].is_method || emitter->functions[i].symbols[ENTRY_CLOSURE])
            escape(tracker.results[i]);
    }
    EACH (export, unit->exports)
        if (!export->is_function)
            escape(tracker.globals[export->index]);
    for (uint32_t i = 0; i < unit->classes.count; i++)
        for (ClassPlan *class = &emitter->classes[i];
             class->escapes && class->parent && !class->parent->escapes; class = class->parent)
            class->parent->escapes = true;
}

static const IrClass *expression_of(const UnitEmitter *emitter, const ClassPlan *class)
{
    return &emitter->unit->classes.items[class - emitter->classes];
}

/* As runtime/layout.c does: the parent's fields come first, and a shared name has one word. */
static void place_fields(UnitEmitter *emitter, ClassPlan *class)
{
    const ClassPlan *line[MOST_ANCESTORS + 1] = {class};
    uint32_t count = 1;
    for (; count <= MOST_ANCESTORS && line[count - 1]->parent; count++)
        line[count] = line[count - 1]->parent;
    if (expression_of(emitter, line[count - 1])->parent_count)
        return;
    Map shared = {0};
    uint32_t next = 1;
    Indices words = {0};
    while (count--) {
        words.count = 0;
        EACH (field, expression_of(emitter, line[count])->fields) {
            bool is_shared = field->role == IR_FIELD_SHARED || field->role == IR_FIELD_INHERITED;
            uint32_t word = next;
            if (!is_shared || !map_get_index(&shared, field->name, &word))
                next++;
            if (is_shared)
                map_put_index(emitter->arena, &shared, field->name, word);
            PUSH(emitter->arena, &words, word);
        }
    }
    class->field_words = words.items;
}

void plan_classes(UnitEmitter *emitter)
{
    const IrUnit *unit = emitter->unit;
    if (emitter->is_checking || unit->classes.count == 0)
        return;
    find_escapes(emitter);
    for (uint32_t i = 0; i < unit->classes.count; i++)
        if (emitter->classes[i].parent)
            emitter->classes[i].parent->has_heir = true;
    for (uint32_t i = 0; i < unit->classes.count; i++) {
        ClassPlan *class = &emitter->classes[i];
        if (class->escapes)
            continue;
        place_fields(emitter, class);
        if (class->has_heir)
            continue;
        EACH (method, unit->classes.items[i].methods) {
            emitter->functions[method->function].final_class = class;
            if (!method->is_mutable)
                map_put_index(emitter->arena, &class->final_methods, method->name,
                              method->function);
        }
    }
}
