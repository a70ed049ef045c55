/* Checks and branches. tcc makes two jumps of `if(c)goto b;` and one of `if(c){`, so each opens a
 * brace, which is closed where its other way leads or else at the function's end. */
#include "toild/emit/quick/emitter.h"

/* Bounds the nesting that tcc must cope with. */
enum { DEEPEST_BRACES = 100 };

static void count_edge(FunctionEmitter *emitter, uint32_t from, uint32_t to)
{
    emitter->blocks[to].entrances++;
    emitter->blocks[to].follows |= to == from + 1;
}

void count_entrances(FunctionEmitter *emitter)
{
    const IrFunction *function = emitter->function;
    emitter->blocks = NEW_ARRAY(&emitter->arena, BlockState, function->blocks.count);
    emitter->run = 1;
    for (uint32_t i = 0; i < function->blocks.count; i++) {
        const IrBlock *block = &function->blocks.items[i];
        const IrInstruction *last = &block->instructions.items[block->instructions.count - 1];
        if (last->op == IR_JUMP || last->op == IR_BRANCH)
            count_edge(emitter, i, last->index);
        if (last->op == IR_BRANCH)
            count_edge(emitter, i, last->member);
    }
}

static Brace pop_brace(FunctionEmitter *emitter)
{
    Brace brace = emitter->braces.items[--emitter->braces.count];
    if (!brace.failure)
        emitter->blocks[brace.block].braces--;
    return brace;
}

static void close_brace(FunctionEmitter *emitter)
{
    Brace brace = pop_brace(emitter);
    uint32_t line = emitter->line;
    emitter->line = brace.line;
    if (brace.failure)
        statement(emitter, "}%s;", brace.failure);
    else
        statement(emitter, "}goto b%u;", brace.block);
    emitter->line = line;
}

void write_failures(FunctionEmitter *emitter)
{
    while (emitter->braces.count)
        close_brace(emitter);
}

static void open_brace(FunctionEmitter *emitter, const char *condition, Brace brace)
{
    if (emitter->braces.count == DEEPEST_BRACES) {
        uint32_t label = emitter->union_count++;
        statement(emitter, "goto e%u;", label);
        write_failures(emitter);
        statement(emitter, "e%u:;", label);
    }
    statement(emitter, "if(%s){", condition);
    brace.line = emitter->line;
    PUSH(&emitter->arena, &emitter->braces, brace);
    if (!brace.failure)
        emitter->blocks[brace.block].braces++;
}

void write_guard(FunctionEmitter *emitter, const char *condition, const char *failure)
{
    open_brace(emitter, condition, (Brace){.failure = failure});
}

void write_branch(FunctionEmitter *emitter, const IrInstruction *branch)
{
    const char *condition = take_condition(emitter, branch->operands.items[0]);
    uint32_t next = emitter->next_block;
    if (branch->index == next && branch->member > next) {
        open_brace(emitter, condition, (Brace){.block = branch->member});
    } else if (branch->member == next && branch->index > next) {
        open_brace(emitter, format(emitter, "!%s", condition), (Brace){.block = branch->index});
    } else if (branch->index == next) {
        statement(emitter, "if(!%s)goto b%u;", condition, branch->member);
    } else {
        statement(emitter, "if(%s)goto b%u;", condition, branch->index);
        if (branch->member != next)
            statement(emitter, "goto b%u;", branch->member);
    }
}

/* Whether all the braces that lead to the block are the innermost, so that no code lies between. */
static bool are_innermost(const FunctionEmitter *emitter, uint32_t block)
{
    for (uint32_t i = 1; i <= emitter->blocks[block].braces; i++) {
        const Brace *brace = &emitter->braces.items[emitter->braces.count - i];
        if (brace->failure || brace->block != block)
            return false;
    }
    return true;
}

void start_block(FunctionEmitter *emitter, uint32_t index)
{
    const BlockState *block = &emitter->blocks[index];
    emitter->next_block = index + 1;
    if (block->entrances == block->follows && (block->follows || index == 0))
        return;
    emitter->run++;
    if (block->follows && !are_innermost(emitter, index))
        put(&emitter->body, "goto b%u;", index);
    while (!are_innermost(emitter, index))
        close_brace(emitter);
    while (block->braces) {
        pop_brace(emitter);
        buffer_put_char(&emitter->body, '}');
    }
    put(&emitter->body, "b%u:;", index);
}

bool needs_zero_test(FunctionEmitter *emitter, IrRegister index)
{
    RegisterState *state = &emitter->registers[index];
    if (state->definitions == 1 && state->definition->op == IR_MOVE &&
        emitter->registers[state->definition->operands.items[0]].definitions <= 1)
        index = state->definition->operands.items[0];
    state = &emitter->registers[index];
    /* Every path goes through the first block. */
    bool is_known = (index == 0 && emitter->plan->is_method) || state->tested_in == emitter->run ||
                    state->is_never_zero;
    state->is_never_zero |= emitter->next_block == 1 && state->definitions <= 1;
    state->tested_in = emitter->run;
    return !is_known;
}
