/* The rules on cycles among declared types, which keep every type regular and so comparable.
 *
 * The graph is read off the resolved definitions, not their text, so that it also covers cycles
 * that run through a module's interfaces. */
#include "toilc/check/checker.h"

#include "lib/base/graph.h"

typedef struct Vertex Vertex;

typedef struct {
    Vertex *to;
    bool is_guarded;           /* it passes through a member */
    const Type *bad_argument;  /* one that may not appear within a cycle */
    Span include_under_member; /* or nowhere */
} Edge;

/* A declared type, or else half of a large one, which many may share. */
struct Vertex {
    TypeDef *def;
    const Type *half;
    VECTOR(Edge) edges;
    const Vertex *component; /* the one that stands for all those in its cycles */
    bool is_on_path, is_finished, is_searched, is_reported;
};

typedef VECTOR(Vertex *) Vertices;

typedef struct TypeGraph {
    Scope *scope;
    Arena arena;
    Map by_subject;
    Map exposed; /* from a Parameter, to whether it stands under no member */
    Vertices vertices;
    Vertices stack; /* those being resolved */
} TypeGraph;

TypeGraph *type_graph_new(Scope *scope)
{
    TypeGraph *graph = NEW(scope->arena, TypeGraph);
    graph->scope = scope;
    return graph;
}

static Vertex *vertex_for(TypeGraph *graph, const void *subject, Vertex model)
{
    Vertex *vertex = map_get(&graph->by_subject, subject);
    if (!vertex) {
        vertex = arena_copy(&graph->arena, &model, sizeof model);
        map_put(&graph->arena, &graph->by_subject, subject, vertex);
        PUSH(&graph->arena, &graph->vertices, vertex);
    }
    return vertex;
}

static bool is_declared_here(const Vertex *vertex)
{
    return vertex->def && def_symbol(vertex->def);
}

/* NULL for a type that cannot lead back to this list. */
static Vertex *vertex_of(TypeGraph *graph, TypeDef *def)
{
    const Symbol *symbol = def_symbol(def);
    const Scope *scope = graph->scope;
    if (symbol ? symbol->scope != scope
               : scope != scope->checker->top ||
                     !is_own_interface(scope->checker, def->origin.interface))
        return NULL;
    return vertex_for(graph, def, (Vertex){.def = def});
}

void type_graph_enter(TypeGraph *graph, TypeDef *def)
{
    PUSH(&graph->arena, &graph->stack, vertex_of(graph, def));
}

void type_graph_leave(TypeGraph *graph)
{
    graph->stack.count--;
}

/* Bit n of `selves` says that the binder n levels out binds MyType. */
static bool is_regular_argument(const TypeGraph *graph, const Type *argument, uint64_t selves)
{
    if (argument->kind == TYPE_BOUND)
        return argument->bound.depth >= 64 || !(selves >> argument->bound.depth & 1);
    if (argument->kind == TYPE_VARIABLE)
        return argument->variable.parameter.name != graph->scope->types->my_type;
    return !argument->dangling && !argument->has_variables;
}

static const Type *irregular_argument(const TypeGraph *graph, const Type *named, uint64_t selves)
{
    EACH (argument, named->named.arguments)
        if (!is_regular_argument(graph, *argument, selves))
            return *argument;
    return NULL;
}

void type_graph_include(Scope *scope, const Type *included, Span span, bool is_under_member)
{
    TypeGraph *graph = scope->checker->graph;
    if (!graph || !graph->stack.count || included->kind != TYPE_NAMED)
        return;
    /* An include that closes a cycle by itself has been reported, so this edge counts as guarded.
     */
    Edge edge = {vertex_of(graph, included->named.def), true,
                 irregular_argument(graph, included, 0), is_under_member ? span : (Span){0}};
    if (edge.to)
        PUSH(&graph->arena, &graph->stack.items[graph->stack.count - 1]->edges, edge);
}

/* Reading the edges */

typedef struct Visit {
    uint64_t selves;
    bool is_guarded;
    const struct Visit *next;
} Visit;

typedef struct {
    TypeGraph *graph;
    Vertex *from;
    Arena scratch;
    Map visits;
} Walk;

static bool exposes_parameter(TypeGraph *graph, TypeDef *def, uint32_t index);

/* Whether a parameter of the definition `depth` binders out stands in `type` under no member. */
static bool exposes(TypeGraph *graph, const Type *type, uint32_t depth, uint32_t index)
{
    if (!type || type->dangling <= depth || has_members(type))
        return false;
    if (type->kind == TYPE_BOUND)
        return type->bound.index == index;
    for (uint32_t i = 0; i < type_part_count(type); i++)
        if (exposes(graph, type_part(type, i), depth + type_is_binder(type), index) &&
            (type->kind != TYPE_NAMED || exposes_parameter(graph, type->named.def, i)))
            return true;
    return false;
}

/* `Tree = Box(Tree)` passes through a member if Box keeps its parameter under one. */
static bool exposes_parameter(TypeGraph *graph, TypeDef *def, uint32_t index)
{
    if (type_def_force(graph->scope->types, def) != DEF_MANIFEST || index >= def->parameters.count)
        return true;
    const Parameter *parameter = &def->parameters.items[index];
    uint32_t is_exposed = true;
    if (!map_get_index(&graph->exposed, parameter, &is_exposed)) {
        map_put_index(&graph->arena, &graph->exposed, parameter, true);
        is_exposed = exposes(graph, def->body, 0, index);
        map_put_index(&graph->arena, &graph->exposed, parameter, is_exposed);
    }
    return is_exposed;
}

static bool is_first_visit(Walk *walk, const Type *type, Visit visit)
{
    visit.selves &= type->dangling >= 64 ? UINT64_MAX : ((uint64_t)1 << type->dangling) - 1;
    visit.next = map_get(&walk->visits, type);
    for (const Visit *earlier = visit.next; earlier; earlier = earlier->next)
        if (earlier->selves == visit.selves && earlier->is_guarded == visit.is_guarded)
            return false;
    map_put(&walk->scratch, &walk->visits, type, arena_copy(&walk->scratch, &visit, sizeof visit));
    return true;
}

static void find_edges(Walk *walk, const Type *type, Visit visit)
{
    if (!type || (type->height > 2 && !is_first_visit(walk, type, visit)))
        return;
    Edge edge = {.is_guarded = visit.is_guarded};
    if (type->kind == TYPE_NAMED && (edge.to = vertex_of(walk->graph, type->named.def))) {
        edge.bad_argument = irregular_argument(walk->graph, type, visit.selves);
        PUSH(&walk->graph->arena, &walk->from->edges, edge);
    }
    if (type_is_binder(type))
        visit.selves = visit.selves << 1 | has_members(type);
    bool was_guarded = visit.is_guarded || has_members(type);
    for (uint32_t i = 0; i < type_part_count(type); i++) {
        const Type *part = type_part(type, i);
        if (is_halved(type) && !part->dangling) {
            PUSH(&walk->graph->arena, &walk->from->edges,
                 (Edge){vertex_for(walk->graph, part, (Vertex){.half = part}), .is_guarded = true});
            continue;
        }
        visit.is_guarded = was_guarded || (type->kind == TYPE_NAMED &&
                                           !exposes_parameter(walk->graph, type->named.def, i));
        find_edges(walk, part, visit);
    }
}

static void read_edges(TypeGraph *graph, Vertex *vertex)
{
    Walk walk = {.graph = graph, .from = vertex};
    if (vertex->def)
        EACH (parameter, vertex->def->parameters)
            find_edges(&walk, parameter->type, (Visit){0});
    find_edges(&walk, vertex->def ? vertex->def->body : vertex->half, (Visit){0});
    arena_free(&walk.scratch);
}

/* Checking them */

static void list_edges(Graph *search, const void *node)
{
    const Vertex *vertex = node;
    EACH (edge, vertex->edges)
        graph_edge(search, edge->to);
}

static void name_component(Graph *search, GraphNodes nodes)
{
    (void)search;
    EACH (node, nodes)
        ((Vertex *)*node)->component = nodes.items[0];
}

/* Reports at a type of this unit's text in the same cycle, and cuts the cycle there. An interface's
 * own cycles were checked when it was compiled. */
static Diagnostic *report_cycle(TypeGraph *graph, Vertex *vertex, Span span, const char *problem)
{
    Vertex *blamed = vertex;
    for (uint32_t i = 0; !is_declared_here(blamed) && i < graph->vertices.count; i++)
        if (graph->vertices.items[i]->component == vertex->component)
            blamed = graph->vertices.items[i];
    if (blamed->is_reported || !is_declared_here(blamed))
        return NULL;

    blamed->is_reported = true;
    blamed->def->kind = DEF_MANIFEST;
    blamed->def->body = basic_type(TYPE_ERROR);
    blamed->def->parameters.count = 0;
    graph->scope->types->expansions = (Map){0};
    return error_at(graph->scope, span.source ? span : blamed->def->origin.span,
                    "the recursive type `%s` %s", blamed->def->name->text, problem);
}

static void check_guards(TypeGraph *graph, Vertex *vertex)
{
    vertex->is_on_path = true;
    EACH (edge, vertex->edges) {
        if (edge->is_guarded || edge->to->is_finished)
            continue;
        if (!edge->to->is_on_path) {
            check_guards(graph, edge->to);
            continue;
        }
        Diagnostic *error = report_cycle(graph, def_symbol(edge->to->def) ? edge->to : vertex,
                                         (Span){0}, "is defined by itself alone");
        if (edge->to->def->name != vertex->def->name)
            add_note(error, "`%s` leads back to `%s`", vertex->def->name->text,
                     edge->to->def->name->text);
        add_note(error, "a cycle of types must pass through a member of an object or class type");
    }
    vertex->is_on_path = false;
    vertex->is_finished = true;
}

/* `holder` is the vertex or one of its halves, which is blamed on the first type to hold it. */
static void check_regularity(TypeGraph *graph, Vertex *vertex, Vertex *holder)
{
    holder->is_searched = true;
    EACH (edge, holder->edges) {
        if (edge->to->component != vertex->component)
            continue;
        if (edge->to->half) {
            if (!edge->to->is_searched)
                check_regularity(graph, vertex, edge->to);
            continue;
        }
        const char *name = edge->to->def->name->text;
        if (edge->include_under_member.source)
            add_note(report_cycle(graph, vertex, edge->include_under_member,
                                  "has an `include` of its own cycle under a member"),
                     "`%s` is in the cycle; give the inner type a name of its own", name);
        if (edge->bad_argument)
            add_note(
                report_cycle(graph, vertex, (Span){0}, "would grow for ever as it is expanded"),
                "within a cycle, each argument of `%s` must be a type variable other than "
                "`MyType`, or mention none",
                name);
    }
}

void type_graph_check(TypeGraph *graph)
{
    for (uint32_t i = 0; i < graph->vertices.count; i++)
        read_edges(graph, graph->vertices.items[i]);
    Graph search = {.arena = &graph->arena, .edges = list_edges, .component = name_component};
    EACH (vertex, graph->vertices)
        graph_explore(&search, *vertex);
    EACH (vertex, graph->vertices) {
        if (!(*vertex)->is_finished)
            check_guards(graph, *vertex);
        if ((*vertex)->def)
            check_regularity(graph, *vertex, *vertex);
    }
    arena_free(&graph->arena);
}
