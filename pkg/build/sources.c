/* Finding a build's units: by folder in a package, and by need beside a lone program. */
#include "pkg/build/plan.h"

#include "lib/base/file.h"
#include "lib/base/suggest.h"
#include "pkg/build/survey.h"
#include "toilc/syntax/parser.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const struct {
    const char *folder, *suffix;
    const char *binary_folder, *binary_suffix;
    UnitKind kind;
} roles[] = {
    [ROLE_INTERFACE] = {"interfaces", ".toili", "signatures", ".tsig", UNIT_INTERFACE},
    [ROLE_MODULE] = {"modules", ".toil", "objects", ".tobj", UNIT_MODULE},
    [ROLE_PROGRAM] = {"programs", ".toil", NULL, NULL, UNIT_PROGRAM},
    [ROLE_TEST] = {"tests", ".toil", NULL, NULL, UNIT_PROGRAM},
};

Span unit_span(Build *build, const BuildUnit *unit, Extent extent)
{
    return (Span){source_new(build->arena, unit->path, unit->contents), extent.start, extent.end};
}

void add_messages(Build *build, BuildUnit *unit, const Diagnostics *diagnostics)
{
    Buffer text = {0};
    buffer_append(&text, unit->messages.data, unit->messages.length);
    diagnostics_render(diagnostics, build->options->style, &text);
    unit->messages = buffer_finish(&text, build->arena);
}

void reject_unit(Build *build, BuildUnit *unit, const Diagnostics *problems)
{
    add_messages(build, unit, problems);
    unit->is_rejected = build->has_failed = true;
}

static const Name *copy_name(NameTable *names, Identifier identifier)
{
    return name_of(names, identifier.name ? identifier.name->text : "");
}

static UnitHeader parse_header(Build *build, const BuildUnit *unit)
{
    Arena scratch = {0};
    NameTable scratch_names = {.arena = &scratch}, *names = &build->names;
    const Unit *tree =
        parse_unit_header(&scratch_names, source_new(&scratch, unit->path, unit->contents));
    UnitHeader header = {.kind = tree->kind,
                         .extent = {tree->header_span.start, tree->header_span.end}};
    EACH (name, tree->names)
        if (name->name)
            PUSH(build->arena, &header.names, copy_name(names, *name));
    EACH (import, tree->imports) {
        Span first = import->package.name ? import->package.span : import->name.span;
        if (import->name.name)
            PUSH(build->arena, &header.imports,
                 (HeaderImport){copy_name(names, import->package),
                                copy_name(names, import->name),
                                copy_name(names, import->alias),
                                {first.start, import->name.span.end}});
    }
    arena_free(&scratch);
    return header;
}

static const Name *output_name(Build *build, const BuildUnit *unit)
{
    Arena *arena = build->arena;
    const char *package = unit->package->name->text, *stem = path_stem(arena, unit->path);
    const char *output;
    if (unit->role == ROLE_INTERFACE)
        output = arena_printf(arena, "signatures/%s/%s.tsig", package, stem);
    else if (unit->package->package->is_binary)
        output = path_absolute(arena, unit->path);
    else
        output =
            arena_printf(arena, "objects/%s/%s/%s.tobj", package, roles[unit->role].folder, stem);
    return name_of(&build->names, output);
}

/* A unit that is not yet part of the build. */
static BuildUnit *new_unit(Build *build, BuildPackage *package, Role role, const SurveyedFile *file)
{
    BuildUnit *unit = NEW(build->arena, BuildUnit);
    *unit = (BuildUnit){.package = package, .role = role, .path = file->path, .task = NO_TASK};
    unit->output = output_name(build, unit);
    unit->path = alias_text(build->arena, build->alias, unit->path);
    unit->record = map_get(&build->ledger, unit->output);
    unit->read_error = file->error;
    if (file->error)
        return unit;
    unit->contents = file->contents;
    unit->digest = file->digest;
    if (unit->record && fingerprint_equal(unit->record->source, unit->digest))
        unit->header = unit->record->header;
    else if (!package->package->is_binary)
        unit->header = parse_header(build, unit);
    return unit;
}

static BuildUnit *read_unit(Build *build, BuildPackage *package, Role role, const char *path)
{
    SurveyedFile file = {.path = path, .keeps_contents = true};
    survey_files(build->arena, (Survey){&file, 1, 1}, 1);
    return new_unit(build, package, role, &file);
}

static void report_wrong_kind(Build *build, const BuildUnit *unit, Diagnostics *problems)
{
    Span span = unit_span(build, unit, unit->header.extent);
    bool is_module = unit->header.kind == UNIT_MODULE;
    if (build->is_loose)
        add_help(report_error(problems, span, "this is a module, and only a program can be run"),
                 "run a program that imports `%s`", unit->header.names.items[0]->text);
    else
        add_help(report_error(problems, span, "a %s does not belong in `%s/`",
                              is_module ? "module" : "program", roles[unit->role].folder),
                 "move it to %s", is_module ? "`modules/`" : "`programs/` or `tests/`");
}

/* An interface in the wrong kind of file, or the reverse, is for the compiler to report. */
static void check_unit(Build *build, BuildUnit *unit)
{
    Diagnostics problems = {.arena = build->arena};
    UnitKind kind = unit->header.kind, expected = roles[unit->role].kind;
    if (unit->read_error)
        report_failure(&problems, unit->path, "cannot read this file: %s",
                       strerror(unit->read_error));
    else if (unit->header.names.count && kind != expected && kind != UNIT_INTERFACE &&
             expected != UNIT_INTERFACE)
        report_wrong_kind(build, unit, &problems);
    if (problems.error_count)
        reject_unit(build, unit, &problems);
}

static bool goal_wants(BuildGoal goal, Role role)
{
    switch (role) {
    case ROLE_INTERFACE:
        return true;
    case ROLE_MODULE:
        return goal != GOAL_SIGNATURES;
    case ROLE_PROGRAM:
        return goal == GOAL_CHECK || goal == GOAL_PROGRAMS;
    case ROLE_TEST:
        return goal == GOAL_CHECK || goal == GOAL_TESTS;
    }
    return false;
}

static bool is_chosen(Build *build, const BuildUnit *unit)
{
    const char *only = build->options->only;
    if (!only || unit->role < ROLE_PROGRAM)
        return true;
    const char *stem = path_stem(build->arena, unit->path);
    if (unit->role == ROLE_TEST && !ends_with(only, ".toil"))
        return strstr(stem, only) != NULL;
    return strcmp(only, path_base(unit->path)) == 0 || strcmp(only, stem) == 0 ||
           strcmp(only, executable_name(build->arena, unit)) == 0;
}

static void add_unit(Build *build, BuildUnit *unit)
{
    unit->is_wanted = goal_wants(build->options->goal, unit->role) && is_chosen(build, unit);
    if (unit->is_wanted)
        check_unit(build, unit);
    if (unit->role == ROLE_INTERFACE) {
        const Name *name = name_of(&build->names, path_stem(build->arena, unit->path));
        unit->id = interface_id(&build->names, unit->package->name, name);
        map_put(build->arena, &build->interfaces, unit->id, unit);
    }
    PUSH(build->arena, &unit->package->units, unit);
    PUSH(build->arena, &build->units, unit);
}

static BuildPackage *add_package(Build *build, const Package *package, bool is_root)
{
    BuildPackage *added = NEW(build->arena, BuildPackage);
    *added = (BuildPackage){.package = package,
                            .name = name_of(&build->names, package->name),
                            .folder = package->folder,
                            .loom = package->loom || (is_root && build->options->loom)};
    EACH (name, package->exports)
        map_add(build->arena, &added->exports,
                interface_id(&build->names, added->name, name_of(&build->names, *name)));
    PUSH(build->arena, &build->packages, added);
    if (is_root)
        build->root = added;
    return added;
}

/* Names that start with a dot are editors' and file managers' own. */
static bool is_source(const char *name, const char *suffix)
{
    return name[0] != '.' && ends_with(name, suffix);
}

static void warn_of_stray(Build *build, const char *path, const char *home)
{
    Diagnostic *warning = report_warning(build->diagnostics, (Span){0},
                                         "this file is ignored: it belongs in %s", home);
    warning->path = path;
}

static void add_folder(Build *build, BuildPackage *package, Role role)
{
    Arena *arena = build->arena;
    bool is_binary = package->package->is_binary, is_local = package->package->is_local;
    const char *suffix = is_binary ? roles[role].binary_suffix : roles[role].suffix;
    const char *folder = path_join(arena, package->folder,
                                   is_binary ? roles[role].binary_folder : roles[role].folder);
    Strings names;
    if (!folder_list(arena, folder, &names) && errno != ENOENT) {
        report_failure(build->diagnostics, folder, "cannot read this folder: %s", strerror(errno));
        build->has_failed = true;
    }
    Survey sources = {0};
    EACH (name, names) {
        const char *path = path_join(arena, folder, *name);
        if (is_source(*name, suffix))
            PUSH(arena, &sources, (SurveyedFile){.path = path, .keeps_contents = true});
        else if (is_local && is_source(*name, ".toili"))
            warn_of_stray(build, path, "`interfaces/`");
        else if (is_local && is_source(*name, ".toil"))
            warn_of_stray(build, path, "`modules/`, or needs the ending `.toili`");
    }
    survey_files(arena, sources, build->options->jobs);
    EACH (file, sources)
        add_unit(build, new_unit(build, package, role, file));
}

static void report_no_such_program(Build *build, Role role)
{
    Arena *arena = build->arena;
    const char *only = build->options->only, *list = NULL;
    Suggestion suggestion = {.word = only};
    EACH (unit, build->root->units) {
        if ((*unit)->role != role)
            continue;
        if ((*unit)->is_wanted)
            return;
        const char *name = executable_name(arena, *unit);
        suggestion_offer(&suggestion, name);
        list =
            list ? arena_printf(arena, "%s, `%s`", list, name) : arena_printf(arena, "`%s`", name);
    }
    Diagnostic *error = report_failure(
        build->diagnostics, NULL, "package `%s` has no %s `%s`", build->root->name->text,
        role == ROLE_TEST ? "test whose name holds" : "program", only);
    if (suggestion.best)
        add_help(error, "did you mean `%s`?", suggestion.best);
    else if (list)
        add_note(error, "`%s/` holds %s", roles[role].folder, list);
    build->has_failed = true;
}

void add_project_units(Build *build, const Project *project)
{
    build->alias = project->alias;
    EACH (each, project->packages) {
        BuildPackage *package = add_package(build, *each, *each == project->root);
        if ((*each)->is_local)
            package->folder = path_relative(build->arena, ".", package->folder);
        Role last = package == build->root && !(*each)->is_binary ? ROLE_TEST : ROLE_MODULE;
        for (Role role = ROLE_INTERFACE; role <= last; role++)
            add_folder(build, package, role);
    }
    if (build->options->only)
        report_no_such_program(build,
                               build->options->goal == GOAL_TESTS ? ROLE_TEST : ROLE_PROGRAM);
}

/* The files beside a lone program. They are read only if it needs a module. */
typedef struct {
    const BuildUnit *program;
    bool are_read;
    Map modules; /* from an interface's bare name to the BuildUnits that implement it */
} Neighbours;

static void note_implementer(Build *build, Neighbours *neighbours, const Name *name,
                             BuildUnit *unit)
{
    BuildUnits *implementers = map_get(&neighbours->modules, name);
    if (!implementers) {
        implementers = NEW(build->arena, BuildUnits);
        map_put(build->arena, &neighbours->modules, name, implementers);
    }
    PUSH(build->arena, implementers, unit);
}

static void read_neighbours(Build *build, Neighbours *neighbours)
{
    Arena *arena = build->arena;
    BuildUnits nameless = {0};
    Strings files;
    neighbours->are_read = true;
    folder_list(arena, build->root->folder, &files);
    EACH (file, files) {
        const char *path = path_join(arena, build->root->folder, *file);
        struct stat status;
        if (!is_source(*file, ".toil") ||
            strcmp(*file, path_base(neighbours->program->path)) == 0 || stat(path, &status) != 0 ||
            !S_ISREG(status.st_mode))
            continue;
        BuildUnit *unit = read_unit(build, build->root, ROLE_MODULE, path);
        if (!unit->header.names.count)
            PUSH(arena, &nameless, unit);
        else if (unit->header.kind == UNIT_MODULE)
            EACH (name, unit->header.names)
                note_implementer(build, neighbours, *name, unit);
    }
    /* If nothing implements `Sets`, what is wrong with the header of Sets.toil is worth hearing. */
    EACH (unit, nameless) {
        const Name *name = name_of(&build->names, path_stem(arena, (*unit)->path));
        if (!map_get(&neighbours->modules, name))
            note_implementer(build, neighbours, name, *unit);
    }
}

static void add_loose_interface(Build *build, Neighbours *neighbours, const Name *name)
{
    Arena *arena = build->arena;
    if (map_get(&build->interfaces, interface_id(&build->names, build->root->name, name)))
        return;
    const char *path =
        path_join(arena, build->root->folder, arena_printf(arena, "%s.toili", name->text));
    if (!file_exists(path))
        return;
    add_unit(build, read_unit(build, build->root, ROLE_INTERFACE, path));
    if (!neighbours->are_read)
        read_neighbours(build, neighbours);
    const BuildUnits *implementers = map_get(&neighbours->modules, name);
    for (uint32_t i = 0; implementers && i < implementers->count; i++)
        if (!implementers->items[i]->is_wanted)
            add_unit(build, implementers->items[i]);
}

static int compare_units(const void *left, const void *right)
{
    const BuildUnit *first = *(BuildUnit *const *)left, *second = *(BuildUnit *const *)right;
    return first->role != second->role ? (int)first->role - (int)second->role
                                       : strcmp(first->path, second->path);
}

void add_loose_units(Build *build, const char *path)
{
    Package *package = NEW(build->arena, Package);
    *package = (Package){.name = DEFAULT_PACKAGE,
                         .folder = path_folder(build->arena, path),
                         .exports_all = true,
                         .is_local = true};
    BuildUnit *program = read_unit(build, add_package(build, package, true), ROLE_PROGRAM, path);
    Neighbours neighbours = {.program = program};
    add_unit(build, program);
    for (uint32_t i = 0; i < build->units.count; i++) { /* it grows as we go */
        const BuildUnit *unit = build->units.items[i];
        EACH (import, unit->header.imports)
            if (!import->package->length || import->package == build->root->name)
                add_loose_interface(build, &neighbours, import->name);
        if (unit->role == ROLE_MODULE)
            EACH (name, unit->header.names)
                add_loose_interface(build, &neighbours, *name);
    }
    qsort(build->units.items, build->units.count, sizeof(BuildUnit *), compare_units);
}
