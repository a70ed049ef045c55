/* `toil tree` */
#include "lib/base/file.h"
#include "pkg/package_command.h"
#include "registry/url.h"

typedef struct {
    Arena *arena;
    const Project *project;
    const Lock *lock;
    Map shown;
} Drawing;

static const char *describe_source(const Drawing *drawing, const Package *package)
{
    Arena *arena = drawing->arena;
    const LockedPackage *locked = lock_find(drawing->lock, package->name);
    switch (locked->kind) {
    case FROM_GIT:
        if (!locked->revision)
            return arena_printf(arena, " (git %s)", url_public(arena, locked->url));
        return arena_printf(arena, " (git %s, %s at %.*s)", url_public(arena, locked->url),
                            locked->revision, SHORT_HASH_DIGITS, locked->commit);
    case FROM_PATH:
        if (!package->is_local)
            return " (bundled)";
        return arena_printf(arena, " (path %s)", path_relative(arena, ".", package->folder));
    case FROM_ARCHIVE:
        return arena_printf(arena, " (%sarchive %s)", package->is_binary ? "binary " : "",
                            locked->file);
    case FROM_REGISTRY:
        break;
    }
    return "";
}

static void draw_dependencies(Drawing *drawing, const Package *parent, const char *margin)
{
    Strings names = {0};
    EACH (dependency, parent->dependencies)
        PUSH(drawing->arena, &names, (*dependency)->name);
    strings_sort(&names);
    for (uint32_t index = 0; index < names.count; index++) {
        const Package *package = project_package(drawing->project, names.items[index]);
        bool is_last = index + 1 == names.count;
        bool is_new = map_add(drawing->arena, &drawing->shown, package);
        print_line("%s%s %s %s%s%s", margin, is_last ? "└──" : "├──", package->name,
                   package->version, describe_source(drawing, package),
                   is_new || package->dependencies.count == 0 ? "" : " (*)");
        if (is_new)
            draw_dependencies(
                drawing, package,
                arena_printf(drawing->arena, "%s%s", margin, is_last ? "    " : "│   "));
    }
}

static bool draw_tree(Invocation *invocation, Request *request)
{
    const Resolution *resolution = resolve_and_save(invocation, request);
    if (!resolution)
        return false;
    const Package *root = resolution->project->root;
    print_line("%s %s", root->name, root->version);
    Drawing drawing = {
        .arena = invocation->arena, .project = resolution->project, .lock = resolution->lock};
    draw_dependencies(&drawing, root, "");
    return true;
}

static int run(Invocation *invocation)
{
    return with_package_to_edit(invocation, draw_tree);
}

const Command command_tree = {
    .name = "tree",
    .summary = "show the dependencies, and theirs",
    .description = "Draws every package that this one uses, with its version and where it comes "
                   "from. One marked (*) has had its own dependencies drawn already.",
    .examples = "toil tree\n",
    .opens_project = true,
    .run = run,
};
