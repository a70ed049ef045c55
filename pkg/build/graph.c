/* The import graph: its edges, its cycles, and an order in which to compile it. */
#include "pkg/build/plan.h"

#include <stdlib.h>
#include <string.h>

/* A module is scheduled this many interfaces after the last that it needs, which by then is likely
 * to be done. Along a chain of interfaces, the workers thus compile modules rather than wait. */
enum { MODULE_LAG = 8, MOST_CYCLE_NOTES = 10 };

static void connect_imports(Build *build, BuildUnit *unit)
{
    EACH (import, unit->header.imports) {
        const Name *id = import_id(build, unit->package, import);
        BuildUnit *interface = map_get(&build->interfaces, id);
        if (interface && !import_refusal(build, unit->package, id))
            PUSH(build->arena, &unit->imports, (Edge){unit, interface, import->extent});
    }
}

static void report_rival(Build *build, BuildUnit *unit, const BuildUnit *first, const char *message)
{
    Diagnostics problems = {.arena = build->arena};
    Diagnostic *error =
        report_error(&problems, unit_span(build, unit, unit->header.extent), "%s", message);
    add_note_at(error, unit_span(build, first, first->header.extent), "the other is here");
    reject_unit(build, unit, &problems);
}

static void connect_interfaces(Build *build, BuildUnit *module)
{
    EACH (name, module->header.names) {
        BuildUnit *interface =
            map_get(&build->interfaces, interface_id(&build->names, module->package->name, *name));
        if (!interface || interface->module == module)
            continue;
        PUSH(build->arena, &module->interfaces, interface);
        if (!interface->module)
            interface->module = module;
        else
            report_rival(build, module, interface->module,
                         arena_printf(build->arena, "two modules implement `%s`", (*name)->text));
    }
}

/* Two programs of one name would be one executable. */
static void check_program_names(Build *build)
{
    Map programs = {0};
    EACH (each, build->root->units) {
        BuildUnit *unit = *each;
        if (unit->role != ROLE_PROGRAM || !unit->is_wanted || unit->is_rejected)
            continue;
        const Name *name = name_of(&build->names, executable_name(build->arena, unit));
        const BuildUnit *first = map_get(&programs, name);
        if (first)
            report_rival(build, unit, first,
                         arena_printf(build->arena, "two programs are named `%s`", name->text));
        else
            map_put(build->arena, &programs, name, unit);
    }
}

/* A depth-first search. Through modules, a module and its interfaces count as one node. */
typedef struct {
    Build *build;
    bool through_modules;
    uint32_t open, closed; /* marks */
    VECTOR(const Edge *) path;
    uint32_t closed_count;
    bool found_cycle;
} Search;

static BuildUnit *node_of(const Search *search, BuildUnit *unit)
{
    return search->through_modules && unit->module ? unit->module : unit;
}

static const char *short_name(const BuildUnit *interface)
{
    return interface_short_name(interface->id);
}

static void note_step(Build *build, Diagnostic *error, const Edge *step, const BuildUnit *reached)
{
    add_note_at(error, unit_span(build, step->from, step->extent), "%s`%s` imports `%s`",
                step->from->role == ROLE_MODULE ? "the module of " : "",
                short_name(step->from->id ? step->from : reached), short_name(step->to));
}

/* The last edge of the path leads back to a node on it. */
static void report_cycle(Search *search)
{
    Build *build = search->build;
    const Edge *const *path = search->path.items;
    uint32_t last = search->path.count - 1, first = last;
    const Edge *closing = path[last];
    search->found_cycle = true;
    if (closing->from->is_rejected)
        return;
    while (first > 0 && node_of(search, path[first]->from) != node_of(search, closing->to))
        first--;

    Buffer names = {0};
    buffer_put(&names, short_name(closing->to));
    for (uint32_t i = first; i <= last; i++) {
        if (i - first < MOST_CYCLE_NOTES || i == last)
            buffer_printf(&names, " -> %s", short_name(path[i]->to));
        else if (i - first == MOST_CYCLE_NOTES)
            buffer_printf(&names, " -> (%u more)", last - i);
    }
    Diagnostics problems = {.arena = build->arena};
    Diagnostic *error = report_error(&problems, unit_span(build, closing->from, closing->extent),
                                     "this import makes a cycle: %s", buffer_text(&names));
    buffer_free(&names);
    for (uint32_t i = first; i < last && i - first < MOST_CYCLE_NOTES; i++)
        note_step(build, error, path[i], i == first ? closing->to : path[i - 1]->to);
    if (search->through_modules)
        add_note(error, "a module starts after the modules of all that it imports, so none of "
                        "these could start first");
    if (first < last)
        add_help(error, "move what they share into an interface that imports none of them");
    reject_unit(build, closing->from, &problems);
}

static void visit(Search *search, BuildUnit *node);

static void follow_imports(Search *search, const BuildUnit *node, const BuildUnit *unit)
{
    EACH (edge, unit->imports) {
        BuildUnit *next = node_of(search, edge->to);
        if (next == node && search->through_modules)
            continue;
        PUSH(search->build->arena, &search->path, edge);
        if (next->mark == search->open)
            report_cycle(search);
        else
            visit(search, next);
        search->path.count--;
    }
}

static void visit(Search *search, BuildUnit *node)
{
    if (node->mark == search->closed)
        return;
    node->mark = search->open;
    EACH (interface, node->interfaces)
        if ((*interface)->module == node)
            follow_imports(search, node, *interface);
    follow_imports(search, node, node);
    node->mark = search->closed;
    if (!search->through_modules)
        node->rank = 2 * ++search->closed_count;
}

/* Tells whether there is no cycle. */
static bool search_graph(Build *build, bool through_modules)
{
    Search search = {.build = build, .through_modules = through_modules};
    search.open = ++build->last_mark;
    search.closed = ++build->last_mark;
    EACH (unit, build->units)
        if ((*unit)->role == ROLE_INTERFACE)
            visit(&search, node_of(&search, *unit));
    return !search.found_cycle;
}

/* Interfaces have the even ranks, and the rest fall between them. */
static void rank_after_imports(BuildUnit *unit, uint32_t least)
{
    unit->rank = least;
    EACH (edge, unit->imports)
        unit->rank = edge->to->rank > unit->rank ? edge->to->rank : unit->rank;
    EACH (interface, unit->interfaces)
        unit->rank = (*interface)->rank > unit->rank ? (*interface)->rank : unit->rank;
    unit->rank += 2 * MODULE_LAG + 1;
}

static int compare_ranks(const void *left, const void *right)
{
    const BuildUnit *first = *(BuildUnit *const *)left, *second = *(BuildUnit *const *)right;
    if (first->rank != second->rank)
        return first->rank < second->rank ? -1 : 1;
    return strcmp(first->path, second->path);
}

void order_units(Build *build)
{
    EACH (each, build->units) {
        BuildUnit *unit = *each;
        if (!unit->is_wanted)
            continue;
        PUSH(build->arena, &build->schedule, unit);
        connect_imports(build, unit);
        if (unit->role == ROLE_MODULE && unit->header.kind == UNIT_MODULE)
            connect_interfaces(build, unit);
    }
    check_program_names(build);
    if (search_graph(build, false))
        search_graph(build, true);
    uint32_t last_binary = 0; /* we do not know what such a signature leads to */
    EACH (unit, build->schedule)
        if ((*unit)->package->package->is_binary && (*unit)->rank > last_binary)
            last_binary = (*unit)->rank;
    EACH (unit, build->schedule)
        if ((*unit)->role != ROLE_INTERFACE)
            rank_after_imports(*unit, last_binary);
    if (build->schedule.count)
        qsort(build->schedule.items, build->schedule.count, sizeof(BuildUnit *), compare_ranks);
}

static void reach(Build *build, BuildUnits *reached, BuildUnit *unit)
{
    if (unit && unit->mark != build->last_mark) {
        unit->mark = build->last_mark;
        PUSH(build->arena, reached, unit);
    }
}

/* We do not look inside a binary package, so it needs all of itself and of its dependencies. */
static void reach_binary_package(Build *build, BuildUnits *reached, const BuildPackage *binary)
{
    EACH (package, build->packages) {
        bool is_needed = *package == binary;
        EACH (dependency, binary->package->dependencies)
            is_needed |= *dependency == (*package)->package;
        if (is_needed)
            EACH (unit, (*package)->units)
                reach(build, reached, *unit);
    }
}

BuildUnits units_of_program(Build *build, BuildUnit *program)
{
    BuildUnits reached = {0};
    Map binaries = {0};
    build->last_mark++;
    reach(build, &reached, program);
    for (uint32_t i = 0; i < reached.count; i++) {
        BuildUnit *unit = reached.items[i];
        reach(build, &reached, unit->module);
        EACH (edge, unit->imports)
            reach(build, &reached, edge->to);
        EACH (interface, unit->interfaces)
            reach(build, &reached, *interface);
        if (unit->package->package->is_binary && map_add(build->arena, &binaries, unit->package))
            reach_binary_package(build, &reached, unit->package);
    }
    return reached;
}
