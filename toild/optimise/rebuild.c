/* Copying control flow from one graph to another. */
#include "toild/optimise/builder.h"

/* A block of the new graph that is still open, and the old edge that it stands for. */
typedef struct {
    Block *from;
    uint32_t edge;
} Arrival;

typedef struct {
    VECTOR(Arrival) arrivals;
    Block *header; /* its copy, if it is a loop's header and has been copied */
} BlockCopy;

typedef struct {
    Builder *builder;
    Node **values; /* by the id of the old node */
    BlockCopy *blocks;
    Node *const *arguments;
    Join *returns; /* NULL unless the graph is being inlined */
} Copier;

Node *append_as_is(Builder *builder, Node model)
{
    model.file = builder->file;
    model.line = builder->line;
    return node_append(builder->graph, builder->block, model);
}

static void jump(Builder *builder, Block *from, Block *to)
{
    node_append(builder->graph, from, (Node){.op = OP_JUMP});
    add_edge(builder->graph, from, 0, to);
}

/* What holds of every input holds of the phi. */
static Fact merge_facts(const Node *phi)
{
    Fact fact = {.is_present = true};
    bool is_mixed = false;
    for (uint32_t i = 0; i < phi->count; i++) {
        const Node *input = phi->inputs[i];
        fact.is_present &= input->fact.is_present;
        if (is_zero_node(input))
            continue;
        is_mixed |= !input->fact.breed || (fact.breed && fact.breed != input->fact.breed);
        fact.breed = input->fact.breed;
    }
    fact.breed = is_mixed ? NULL : fact.breed;
    return fact;
}

static Node *finish_phi(Builder *builder, Node *phi)
{
    Fact merged = merge_facts(phi);
    phi->fact.breed = merged.breed ? merged.breed : phi->fact.breed;
    phi->fact.is_present |= merged.is_present;
    bool is_one_value = true;
    for (uint32_t i = 0; i < phi->count; i++) {
        is_one_value &= phi->inputs[i] == phi->inputs[0];
        if (phi->inputs[i]->kind == IR_REAL)
            phi->kind = IR_REAL;
    }
    if (is_one_value)
        return phi->inputs[0];
    PUSH(&builder->graph->arena, &builder->block->nodes, phi);
    return phi;
}

void join_add(Builder *builder, Join *join, Node *value)
{
    if (!builder->block)
        return;
    PUSH(&builder->scratch, &join->blocks, builder->block);
    PUSH(&builder->scratch, &join->values, value);
    builder->block = NULL;
}

Node *join_finish(Builder *builder, Join *join, IrKind kind)
{
    if (join->blocks.count <= 1) {
        builder->block = join->blocks.count ? join->blocks.items[0] : NULL;
        return join->blocks.count ? join->values.items[0] : NULL;
    }
    builder->block = block_new(builder->graph);
    EACH (from, join->blocks)
        jump(builder, *from, builder->block);
    find_dominator(builder->block);
    Node model = {
        .op = OP_PHI, .kind = kind, .inputs = join->values.items, .count = join->values.count};
    return finish_phi(builder, node_new(builder->graph, builder->block, model));
}

Block *branch_on(Builder *builder, Node *condition)
{
    Block *from = append_as_is(builder, (Node){.op = OP_BRANCH, INPUTS(condition)})->block;
    for (unsigned side = 0; side < 2; side++) {
        add_edge(builder->graph, from, side, block_new(builder->graph));
        find_dominator(from->successors[side]);
    }
    if (condition->op == OP_COMPUTE && is_zero_test(condition)) {
        Node *tested =
            condition->inputs[is_zero_node(condition->inputs[0]) ? condition->count - 1 : 0];
        tested->checked_in = from->successors[condition->operation != IR_NOT_EQUAL];
    }
    condition->checked_in = from->successors[0];
    builder->block = from->successors[0];
    return from->successors[1];
}

/* A loop's phis come first in both graphs, in the same order. */
static void leave_for(Copier *copier, const Block *source, unsigned side)
{
    Builder *builder = copier->builder;
    const Block *target = source->successors[side];
    BlockCopy *copy = &copier->blocks[target->index];
    if (copy->header) {
        for (uint32_t i = 0; target->nodes.items[i]->op == OP_PHI; i++) {
            Node *phi = copy->header->nodes.items[i];
            phi->inputs[phi->count++] =
                copier->values[target->nodes.items[i]->inputs[source->edge]->id];
        }
        jump(builder, builder->block, copy->header);
    } else {
        PUSH(&builder->scratch, &copy->arrivals, (Arrival){builder->block, source->edge});
    }
    builder->block = NULL;
}

static Node *copy_phi(Copier *copier, const Node *source, const BlockCopy *copy)
{
    Builder *builder = copier->builder;
    if (!copy->header && copy->arrivals.count == 1)
        return copier->values[source->inputs[copy->arrivals.items[0].edge]->id];
    Node *phi = node_new(builder->graph, builder->block, *source);
    phi->count = 0;
    EACH (arrival, copy->arrivals)
        phi->inputs[phi->count++] = copier->values[source->inputs[arrival->edge]->id];
    if (!copy->header)
        return finish_phi(builder, phi);
    PUSH(&builder->graph->arena, &builder->block->nodes, phi);
    return phi;
}

/* A block with one way in is copied onto the end of the block before it. */
static void enter(Copier *copier, const Block *source)
{
    Builder *builder = copier->builder;
    BlockCopy *copy = &copier->blocks[source->index];
    if (copy->arrivals.count == 0 || (copy->arrivals.count == 1 && !is_loop_header(source))) {
        builder->block = copy->arrivals.count ? copy->arrivals.items[0].from : NULL;
        return;
    }
    builder->block = block_new(builder->graph);
    EACH (arrival, copy->arrivals)
        jump(builder, arrival->from, builder->block);
    find_dominator(builder->block);
    copy->header = is_loop_header(source) ? builder->block : NULL;
}

static void copy_branch(Copier *copier, const Block *source, Node *condition)
{
    Builder *builder = copier->builder;
    if (is_zero_node(condition) || is_present(builder, condition)) {
        builder->has_changed = true;
        leave_for(copier, source, is_zero_node(condition));
        return;
    }
    Block *otherwise = branch_on(builder, condition);
    leave_for(copier, source, 0);
    builder->block = otherwise;
    leave_for(copier, source, 1);
}

static Node *copy_node(Copier *copier, const Node *source)
{
    Builder *builder = copier->builder;
    if (source->op == OP_PHI)
        return copy_phi(copier, source, &copier->blocks[source->block->index]);
    if (source->op == OP_PARAMETER)
        return copier->arguments[source->index] ? copier->arguments[source->index]
                                                : append_as_is(builder, *source);

    Node model = *source;
    model.inputs = NEW_ARRAY(&builder->scratch, Node *, model.count);
    for (uint32_t i = 0; i < model.count; i++)
        model.inputs[i] = copier->values[source->inputs[i]->id];
    if (model.op == OP_JUMP)
        leave_for(copier, source->block, 0);
    else if (model.op == OP_BRANCH)
        copy_branch(copier, source->block, model.inputs[0]);
    else if (model.op == OP_RETURN && copier->returns)
        join_add(builder, copier->returns, model.inputs[0]);
    else
        return build_node(builder, model);
    return NULL;
}

static void copy_graph(Builder *builder, const Graph *source, Node *const *arguments, Join *returns)
{
    Copier copier = {.builder = builder,
                     .values = NEW_ARRAY(&builder->scratch, Node *, source->node_count),
                     .blocks = NEW_ARRAY(&builder->scratch, BlockCopy, source->blocks.count),
                     .arguments = arguments,
                     .returns = returns};
    const Builder outer = *builder;
    EACH (block, source->blocks) {
        if ((*block)->index > 0)
            enter(&copier, *block);
        for (uint32_t i = 0; builder->block && i < (*block)->nodes.count; i++) {
            const Node *node = (*block)->nodes.items[i];
            builder->file = node->file;
            builder->line = node->line;
            builder->loop_depth = outer.loop_depth + (*block)->loop_depth;
            builder->is_failing = outer.is_failing || last_node(*block)->op == OP_FAIL;
            copier.values[node->id] = copy_node(&copier, node);
        }
    }
    builder->file = outer.file;
    builder->line = outer.line;
    builder->loop_depth = outer.loop_depth;
    builder->is_failing = outer.is_failing;
}

Node *inline_graph(Builder *builder, const Graph *source, Node *const *arguments)
{
    Join returns = {0};
    builder->inline_depth++;
    builder->size += source->size;
    builder->has_changed = true;
    copy_graph(builder, source, arguments, &returns);
    builder->inline_depth--;
    return join_finish(builder, &returns, IR_WORD);
}

static Builder start_building(World *world, Routine *routine, const Graph *source)
{
    Builder builder = {.world = world,
                       .routine = routine,
                       .graph = graph_new(),
                       .file = routine->file,
                       .line = routine->line,
                       .size = source->size};
    builder.block = block_new(builder.graph);
    return builder;
}

static Graph *finish_building(Builder *builder)
{
    arena_free(&builder->scratch);
    tidy_graph(builder->graph);
    return builder->graph;
}

bool rebuild_routine(World *world, Routine *routine)
{
    Builder builder = start_building(world, routine, routine->graph);
    copy_graph(&builder, routine->graph,
               NEW_ARRAY(&builder.scratch, Node *, routine->parameters.count), NULL);
    graph_free(routine->graph);
    routine->graph = finish_building(&builder);
    return builder.has_changed;
}

Graph *specialise_graph(World *world, Routine *copy, const Graph *source, Breed *const *breeds)
{
    Builder builder = start_building(world, copy, source);
    builder.is_plain_copy = true;
    Node **arguments = NEW_ARRAY(&builder.scratch, Node *, copy->parameters.count);
    EACH (node, source->blocks.items[0]->nodes) {
        if ((*node)->op != OP_PARAMETER || !breeds[(*node)->index])
            continue;
        Node parameter = **node;
        parameter.fact.breed = breeds[parameter.index];
        arguments[parameter.index] = append_as_is(&builder, parameter);
    }
    copy_graph(&builder, source, arguments, NULL);
    return finish_building(&builder);
}
