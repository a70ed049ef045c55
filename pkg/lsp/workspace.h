/* What the server keeps between messages: open documents, projects and compiled interfaces.
 * Each has an arena that is replaced whole when it changes, so memory does not grow with edits. */
#ifndef TOIL_LSP_WORKSPACE_H
#define TOIL_LSP_WORKSPACE_H

#include "pkg/project.h"

typedef struct Document {
    struct Document *next;
    Arena arena;
    const char *uri;
    const Source *source; /* its path is absolute, unless the document is not a file */
    int64_t version;
    bool is_unchecked; /* the client has not had its diagnostics since something changed */
} Document;

/* A zeroed Workspace is empty. */
typedef struct {
    Document *documents;
    struct OpenProject *projects;
    struct Signatures *signatures;
    Buffer notice; /* what the user should be told about the project, if anything */
} Workspace;

void workspace_free(Workspace *workspace);

Document *find_document(const Workspace *workspace, const char *uri);
/* Opens the document if need be. The text is copied. */
Document *set_document(Workspace *workspace, const char *uri, Bytes text);
void close_document(Workspace *workspace, Document *document);

/* The open document at a path, or else the file there; NULL if there is neither. */
const Source *read_source(const Workspace *workspace, Arena *arena, const char *path);
const char *uri_of_source(const Workspace *workspace, Arena *arena, const Source *source);

/* The package that a file is in, and those that it can see. */
typedef struct {
    Workspace *workspace;
    Arena *arena;
    const Project *project; /* whose root is the file's package */
    bool is_loose;          /* its sources lie in one folder, with no manifest */
} Setting;

Setting setting_of(Workspace *workspace, Arena *arena, const char *path);

/* Makes projects be opened afresh, since files may have changed. */
void forget_projects(Workspace *workspace);

const Package *find_package(const Setting *setting, const char *name);

/* Whether the package is the root, or exports the interface. */
bool is_importable(const Setting *setting, const Package *package, const char *interface);

/* Where an interface's source would be, or NULL if there is no such package. */
const char *interface_path(const Setting *setting, const char *package, const char *name);

/* The paths of a package's sources, whether on disk or only open. */
Strings package_sources(const Setting *setting, const char *package);

#endif
