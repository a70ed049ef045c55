/* Running the solver, and turning its choices into a project and a lock. */
#include "pkg/resolve/resolve.h"

#include "lib/base/file.h"
#include "pkg/resolve/sources.h"
#include "registry/url.h"

#include <errno.h>
#include <string.h>

typedef struct {
    Sources *sources;
    Map candidate_by_offer, package_by_offer;
    VECTOR(const Offer *) path; /* from the root to the package being assembled */
    Project *project;
    Lock *lock;
    Resolution *resolution;
} Assembly;

bool request_read(Cache *cache, const char *folder, const ProjectOptions *options, Request *request,
                  Diagnostics *diagnostics)
{
    *request = (Request){
        .cache = cache, .options = *options, .folder = path_absolute(cache->arena, folder)};
    request->manifest = manifest_read(cache->arena, request->folder, diagnostics);
    request->lock = lock_read(cache->arena, request->folder, diagnostics);
    return request->manifest && request->lock;
}

void request_set_dependency(Request *request, Dependency dependency)
{
    Arena *arena = request->cache->arena;
    const Manifest *before = request->manifest;
    Manifest *manifest = arena_copy(arena, before, sizeof *before);
    manifest->dependencies = (Dependencies){0};
    EACH (old, before->dependencies)
        PUSH(arena, &manifest->dependencies,
             strcmp(old->name, dependency.name) == 0 ? dependency : *old);
    if (!manifest_dependency(before, dependency.name))
        PUSH(arena, &manifest->dependencies, dependency);
    request->manifest = manifest;
}

const Package *project_package(const Project *project, const char *name)
{
    EACH (package, project->packages)
        if (strcmp((*package)->name, name) == 0)
            return *package;
    return NULL;
}

Diagnostic *report_stale_lock(Diagnostics *diagnostics, Span span, const char *reason)
{
    Diagnostic *error = report_error(diagnostics, span,
                                     LOCK_FILE " is out of date, and --locked forbids changing it");
    add_note(error, "%s", reason);
    add_help(error, "run `toil fetch` without --locked, and commit the new " LOCK_FILE);
    return error;
}

static const char *list_names(Arena *arena, Requirements requirements)
{
    Buffer text = {0};
    for (uint32_t index = 0; index < requirements.count; index++) {
        if (index > 0)
            buffer_put(&text, index + 1 < requirements.count ? ", " : " and ");
        buffer_put(&text, requirements.items[index].offer->name);
    }
    return buffer_finish(&text, arena).data;
}

static void report_conflict(const Sources *sources, const Solution *solution)
{
    Requirements culprits = solution->culprits;
    Span span = culprits.count > 0 ? culprits.items[culprits.count - 1].span : (Span){0};
    if (sources->request->options.locked) {
        report_stale_lock(sources->diagnostics, span, solution->reasons.items[0]);
        return;
    }
    if (solution->reasons.count == 1 && !starts_with(solution->reasons.items[0], "because")) {
        report_error(sources->diagnostics, span, "%s", solution->reasons.items[0]);
        return;
    }
    Diagnostic *error = report_error(sources->diagnostics, span,
                                     culprits.count > 1 ? "no versions of %s can be used together"
                                                        : "no version of %s can be used",
                                     list_names(sources->arena, culprits));
    EACH (reason, solution->reasons)
        add_note(error, "%s", *reason);
}

/* First with each locked package held at its version, which needs no network and keeps all of the
 * lock if that is possible; and only then with every version on offer. */
static Solution choose_versions(Sources *sources)
{
    const Request *request = sources->request;
    Provider provider = provider_of(sources);
    Solution solution = {.outcome = SOLVE_CONFLICT};
    sources->trusts_lock = !request->lists_all && request->lock->packages.count > 0;
    if (sources->trusts_lock)
        solution = solve(sources->arena, &start_suppliers(sources)->offer, &provider);
    if (solution.outcome == SOLVE_CONFLICT && !(sources->trusts_lock && request->options.locked)) {
        sources->trusts_lock = false;
        solution = solve(sources->arena, &start_suppliers(sources)->offer, &provider);
    }
    if (solution.outcome == SOLVE_CONFLICT)
        report_conflict(sources, &solution);
    if (solution.outcome == SOLVE_TOO_HARD)
        add_help(
            report_failure(
                sources->diagnostics, request->manifest->path,
                "gave up choosing versions: the conflicts among them passed the limit of %d steps",
                SOLVER_STEP_LIMIT),
            "narrow the ranges of the dependencies");
    return solution;
}

static void warn_of_surprises(Sources *sources, const Supplier *supplier, const Candidate *chosen)
{
    const char *name = supplier->offer.name, *version = chosen->version.text;
    const Contents *contents = chosen->contents;
    Span span = supplier->dependency.span;
    bool was_locked = supplier->locked && strcmp(supplier->locked->version.text, version) == 0;
    if (was_locked && supplier->is_yanked)
        report_warning(sources->diagnostics, span, "%s %s has been yanked", name, version);
    if (supplier->dependency.kind != FROM_GIT || (was_locked && !supplier->offer.is_urgent))
        return;
    if (version_compare(&contents->manifest->version, &chosen->version) != 0)
        report_warning(sources->diagnostics, span,
                       "the tag v%s of %s is on a commit whose manifest says version %s", version,
                       name, contents->manifest->version.text);
    if (strings_contain(mirror_of(sources->cache, contents->url)->moved_tags,
                        arena_printf(sources->arena, "v%s", version)))
        report_warning(sources->diagnostics, span,
                       "the tag v%s of %s has moved since it was last fetched", version, name);
    EACH (newer, supplier->offer.candidates)
        if (newer > chosen && newer->defect)
            report_warning(sources->diagnostics, span, "passed over %s %s, which %s", name,
                           newer->version.text, newer->defect);
}

static bool unpack_choices(Sources *sources, const Solution *solution)
{
    Mirrors missing = {0};
    EACH (choice, solution->choices)
        if (!is_at_hand(sources, supplier_of(choice->offer), choice->candidate))
            PUSH(sources->arena, &missing,
                 pinned_mirror(sources, supplier_of(choice->offer), choice->candidate));
    mirrors_update(missing);
    EACH (choice, solution->choices) {
        if (!unpack_candidate(sources, supplier_of(choice->offer), choice->candidate))
            return false;
        warn_of_surprises(sources, supplier_of(choice->offer), choice->candidate);
    }
    return true;
}

static LockedPackage lock_entry(const Sources *sources, const Supplier *supplier,
                                const Candidate *candidate)
{
    Arena *arena = sources->arena;
    const Dependency *dependency = &supplier->dependency;
    const Contents *contents = candidate->contents;
    LockedPackage entry = {.name = dependency->name,
                           .version = candidate->version,
                           .kind = dependency->kind,
                           .url = contents->url ? url_public(arena, contents->url) : NULL,
                           .commit = contents->commit,
                           .revision = dependency->revision,
                           .file = dependency->kind == FROM_ARCHIVE ? dependency->location : NULL,
                           .hash = contents->hash};
    /* A lock is shared between machines, so what was written as a relative path stays one. */
    if (dependency->kind == FROM_GIT && url_is_relative(dependency->location))
        entry.url = path_relative(arena, home_folder(sources->request), contents->url);
    if (dependency->kind == FROM_GIT && supplier->locked)
        entry.url = supplier->locked->url; /* another spelling is no change */
    return entry;
}

static Package *new_package(Arena *arena, const Candidate *candidate, bool is_root)
{
    const Contents *contents = candidate->contents;
    const Manifest *manifest = contents->manifest;
    const char *folder = contents->folder;
    Package *package = NEW(arena, Package);
    *package = (Package){.name = manifest->name,
                         .version = candidate->version.text,
                         .folder = folder,
                         .loom = manifest->loom,
                         .exports_all = manifest->exports_all,
                         .exports = manifest->exports,
                         .libraries = manifest->libraries,
                         .is_local = is_root || !contents->boundary,
                         .is_binary = folder_exists(path_join(arena, folder, "signatures")) &&
                                      !folder_exists(path_join(arena, folder, "interfaces")),
                         .manifest = manifest};
    return package;
}

static bool closes_cycle(const Assembly *assembly, const Requirement *requirement)
{
    Buffer cycle = {0};
    EACH (offer, assembly->path)
        if (*offer == requirement->offer || cycle.length > 0)
            buffer_printf(&cycle, "%s -> ", (*offer)->name);
    if (cycle.length == 0)
        return false;
    report_error(assembly->sources->diagnostics, requirement->span,
                 "packages depend on each other in a cycle: %s%s", buffer_text(&cycle),
                 requirement->offer->name);
    buffer_free(&cycle);
    return true;
}

static const Package *assemble(Assembly *assembly, Offer *offer)
{
    Sources *sources = assembly->sources;
    Arena *arena = sources->arena;
    Package *package = map_get(&assembly->package_by_offer, offer);
    if (package)
        return package;
    const Candidate *candidate = map_get(&assembly->candidate_by_offer, offer);
    bool is_root = supplier_of(offer) == sources->root;
    package = new_package(arena, candidate, is_root);
    PUSH(arena, &assembly->path, offer);
    EACH (requirement, candidate->requirements) {
        const Package *dependency =
            closes_cycle(assembly, requirement) ? NULL : assemble(assembly, requirement->offer);
        if (!dependency)
            return NULL;
        PUSH(arena, &package->dependencies, dependency);
    }
    assembly->path.count--;
    map_put(arena, &assembly->package_by_offer, offer, package);
    PUSH(arena, &assembly->project->packages, package);
    PUSH(arena, &assembly->resolution->offers, offer);
    if (!is_root)
        PUSH(arena, &assembly->lock->packages, lock_entry(sources, supplier_of(offer), candidate));
    return package;
}

static bool respects_locked(const Request *request, const Lock *lock, Diagnostics *diagnostics)
{
    Arena *arena = request->cache->arena;
    LockChanges changes = lock_changes(arena, request->lock, lock);
    if (!request->options.locked || changes.count == 0)
        return true;
    const LockChange *change = &changes.items[0];
    const char *verb = change->before ? "change" : "add";
    report_stale_lock(diagnostics, (Span){0},
                      arena_printf(arena, "it must %s %s", change->after ? verb : "lose",
                                   describe_lock_change(arena, change)));
    return false;
}

const Resolution *resolve(const Request *request, Diagnostics *diagnostics)
{
    Arena *arena = request->cache->arena;
    Sources sources = {
        .arena = arena, .cache = request->cache, .request = request, .diagnostics = diagnostics};
    Solution solution = choose_versions(&sources);
    if (solution.outcome != SOLVED || !unpack_choices(&sources, &solution))
        return NULL;

    Assembly assembly = {.sources = &sources,
                         .project = NEW(arena, Project),
                         .lock = NEW(arena, Lock),
                         .resolution = NEW(arena, Resolution)};
    EACH (choice, solution.choices)
        map_put(arena, &assembly.candidate_by_offer, choice->offer, choice->candidate);
    assembly.project->root = assemble(&assembly, &sources.root->offer);
    lock_sort(assembly.lock);
    if (!assembly.project->root || !respects_locked(request, assembly.lock, diagnostics))
        return NULL;
    assembly.resolution->project = assembly.project;
    assembly.resolution->lock = assembly.lock;
    return assembly.resolution;
}

static bool save(const Request *request, const char *name, Bytes contents, Diagnostics *diagnostics)
{
    if (file_write(path_join(request->cache->arena, request->folder, name), contents))
        return true;
    report_failure(diagnostics, name, "cannot write this file: %s", strerror(errno));
    return false;
}

/* The manifest goes first: if the process is killed in between, the next command mends the lock. */
bool resolution_save(const Request *request, const Resolution *resolution, const Bytes *manifest,
                     Diagnostics *diagnostics)
{
    Arena *arena = request->cache->arena;
    Bytes before;
    bool can_restore =
        manifest && file_read(arena, path_join(arena, request->folder, MANIFEST_FILE), &before);
    if (manifest && !save(request, MANIFEST_FILE, *manifest, diagnostics))
        return false;
    if (lock_changes(arena, request->lock, resolution->lock).count == 0 ||
        save(request, LOCK_FILE, lock_encode(arena, resolution->lock), diagnostics))
        return true;
    if (can_restore)
        save(request, MANIFEST_FILE, before, diagnostics);
    return false;
}
