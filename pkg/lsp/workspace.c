/* Open documents, and the packages around them. */
#include "pkg/lsp/workspace.h"

#include "lib/base/file.h"
#include "lib/base/name.h"
#include "lib/base/process.h"
#include "pkg/lsp/protocol.h"
#include "pkg/lsp/signatures.h"
#include "pkg/manifest.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const char *const source_folders[] = {"interfaces", "modules", "programs", "tests"};

typedef struct OpenProject {
    struct OpenProject *next;
    Arena arena;
    const char *folder;
    const char *stamp; /* its manifest and lock, as they were; NULL once it is forgotten */
    const Project *project;
    const char *problem; /* why its dependencies are missing, or "" */
} OpenProject;

static void *allocate(size_t size)
{
    void *memory = calloc(1, size);
    if (!memory)
        out_of_memory();
    return memory;
}

void workspace_free(Workspace *workspace)
{
    while (workspace->documents)
        close_document(workspace, workspace->documents);
    for (OpenProject *open = workspace->projects, *next; open; open = next) {
        next = open->next;
        arena_free(&open->arena);
        free(open);
    }
    signatures_free(workspace->signatures);
    buffer_free(&workspace->notice);
}

Document *find_document(const Workspace *workspace, const char *uri)
{
    Document *document = workspace->documents;
    while (document && strcmp(document->uri, uri) != 0)
        document = document->next;
    return document;
}

/* The ending of a path says what its document must hold, so even one that is no file has a path. */
static const char *document_path(Arena *arena, const char *uri)
{
    const char *path = path_of_uri(arena, uri);
    if (path)
        return path_absolute(arena, path);
    return ends_with(uri, ".toili") ? path_base(uri) : "Untitled.toil";
}

Document *set_document(Workspace *workspace, const char *uri, Bytes text)
{
    Document *document = find_document(workspace, uri);
    if (!document) {
        document = allocate(sizeof *document);
        document->next = workspace->documents;
        workspace->documents = document;
    }
    Arena arena = {0};
    document->source = source_new(&arena, document_path(&arena, uri), text);
    document->uri = arena_string(&arena, uri);
    arena_free(&document->arena);
    document->arena = arena;
    return document;
}

void close_document(Workspace *workspace, Document *document)
{
    Document **link = &workspace->documents;
    while (*link != document)
        link = &(*link)->next;
    *link = document->next;
    arena_free(&document->arena);
    free(document);
}

static const Document *document_at(const Workspace *workspace, const char *path)
{
    const Document *document = workspace->documents;
    while (document && strcmp(document->source->path, path) != 0)
        document = document->next;
    return document;
}

/* Anything but a plain file, such as a pipe, might never end. */
static bool read_plain_file(Arena *arena, const char *path, Bytes *contents)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && file_read(arena, path, contents);
}

const Source *read_source(const Workspace *workspace, Arena *arena, const char *path)
{
    path = path_absolute(arena, path);
    const Document *document = document_at(workspace, path);
    if (document)
        return document->source;
    Bytes contents;
    return read_plain_file(arena, path, &contents) ? source_new(arena, path, contents) : NULL;
}

const char *uri_of_source(const Workspace *workspace, Arena *arena, const Source *source)
{
    for (const Document *document = workspace->documents; document; document = document->next)
        if (document->source == source)
            return document->uri;
    return uri_of_path(arena, source->path);
}

static const Project *lone_package(Arena *arena, Package package)
{
    Project *project = NEW(arena, Project);
    package.exports_all = true;
    project->root = arena_copy(arena, &package, sizeof package);
    PUSH(arena, &project->packages, project->root);
    return project;
}

/* Without its dependencies, a package still gets answers about itself. */
static void open_project(Workspace *workspace, OpenProject *open, const char *folder,
                         const char *stamp)
{
    Arena arena = {0};
    Diagnostics problems = {.arena = &arena};
    const ProjectOptions options = {.offline = true, .read_only = true};
    open->folder = folder = arena_string(&arena, folder);
    open->stamp = arena_string(&arena, stamp);
    open->project = project_open(&arena, folder, &options, &problems);

    const char *problem = "";
    if (!open->project) {
        problem = problems.list.count ? problems.list.items[0]->message : "it cannot be read";
        const Manifest *manifest = manifest_read(&arena, folder, &problems);
        open->project =
            lone_package(&arena, (Package){.name = manifest ? manifest->name : DEFAULT_PACKAGE,
                                           .folder = folder,
                                           .loom = manifest && manifest->loom});
        if (!open->problem || strcmp(open->problem, problem) != 0)
            buffer_printf(&workspace->notice,
                          "Toil cannot see the dependencies of %s: %s. Run `toil fetch` there.",
                          folder, problem);
    }
    open->problem = problem;
    arena_free(&open->arena);
    open->arena = arena;
}

static const Project *project_in(Workspace *workspace, Arena *arena, const char *folder)
{
    Bytes manifest = bytes_of(""), lock = bytes_of("");
    read_plain_file(arena, path_join(arena, folder, MANIFEST_FILE), &manifest);
    read_plain_file(arena, path_join(arena, folder, "toil.lock"), &lock);
    const char *stamp = arena_printf(arena, "%.*s%.*s", (int)manifest.length, manifest.data,
                                     (int)lock.length, lock.data);

    OpenProject *open = workspace->projects;
    while (open && strcmp(open->folder, folder) != 0)
        open = open->next;
    if (!open) {
        open = allocate(sizeof *open);
        open->next = workspace->projects;
        workspace->projects = open;
    }
    if (!open->stamp || strcmp(open->stamp, stamp) != 0)
        open_project(workspace, open, folder, stamp);
    return open->project;
}

void forget_projects(Workspace *workspace)
{
    for (OpenProject *open = workspace->projects; open; open = open->next)
        open->stamp = NULL;
}

static const char *standard_folder(Arena *arena)
{
    return path_absolute(arena, path_join(arena, support_folder(arena), STANDARD_PACKAGE));
}

Setting setting_of(Workspace *workspace, Arena *arena, const char *path)
{
    Setting setting = {.workspace = workspace, .arena = arena};
    const char *folder = path[0] == '/' ? path_folder(arena, path) : NULL;
    for (size_t i = 0; folder && i < COUNT_OF(source_folders); i++) {
        const char *above = path_folder(arena, folder);
        if (strcmp(path_base(folder), source_folders[i]) == 0 &&
            file_exists(path_join(arena, above, MANIFEST_FILE))) {
            setting.project = project_in(workspace, arena, above);
            return setting;
        }
    }
    bool is_standard = folder && strcmp(folder, standard_folder(arena)) == 0;
    setting.is_loose = true;
    setting.project =
        lone_package(arena, (Package){.name = is_standard ? STANDARD_PACKAGE : DEFAULT_PACKAGE,
                                      .folder = folder});
    return setting;
}

const Package *find_package(const Setting *setting, const char *name)
{
    EACH (package, setting->project->packages)
        if (strcmp((*package)->name, name) == 0)
            return *package;
    return NULL;
}

bool is_importable(const Setting *setting, const Package *package, const char *interface)
{
    return package == setting->project->root || package->exports_all ||
           strings_contain(package->exports, interface);
}

/* The folder that holds one kind of a package's sources, or NULL. */
static const char *source_folder(const Setting *setting, const char *name, const char *kind)
{
    const Package *package = find_package(setting, name);
    if (!package)
        return strcmp(name, STANDARD_PACKAGE) == 0 ? standard_folder(setting->arena) : NULL;
    return setting->is_loose ? package->folder : path_join(setting->arena, package->folder, kind);
}

const char *interface_path(const Setting *setting, const char *package, const char *name)
{
    const char *folder = source_folder(setting, package, "interfaces");
    return folder && !strchr(name, '/') ? arena_printf(setting->arena, "%s/%s.toili", folder, name)
                                        : NULL;
}

Strings package_sources(const Setting *setting, const char *package)
{
    Arena *arena = setting->arena;
    Strings paths = {0}, folders = {0};
    for (size_t i = 0; i < COUNT_OF(source_folders); i++) {
        const char *folder = source_folder(setting, package, source_folders[i]);
        if (!folder || strings_contain(folders, folder))
            continue;
        PUSH(arena, &folders, folder);
        Strings names = {0};
        folder_list(arena, folder, &names);
        EACH (name, names)
            if (**name != '.' && (ends_with(*name, ".toil") || ends_with(*name, ".toili")))
                PUSH(arena, &paths, path_join(arena, folder, *name));
    }
    for (const Document *open = setting->workspace->documents; open; open = open->next) {
        const char *path = open->source->path;
        if (strings_contain(folders, path_folder(arena, path)) && !strings_contain(paths, path))
            PUSH(arena, &paths, path);
    }
    return paths;
}
