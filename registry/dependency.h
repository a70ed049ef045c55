/* The names of packages, and what one package asks of another, in a manifest or an index entry. */
#ifndef TOIL_REGISTRY_DEPENDENCY_H
#define TOIL_REGISTRY_DEPENDENCY_H

#include "registry/json.h"
#include "registry/range.h"

enum { PACKAGE_NAME_LIMIT = 64, DEPENDENCY_LIMIT = 5000 };

typedef enum { FROM_REGISTRY, FROM_GIT, FROM_PATH, FROM_ARCHIVE } SourceKind;

typedef struct {
    const char *name;
    SourceKind kind;
    const char *location; /* the URL or path as written; NULL for the registry */
    const char *revision; /* git's "rev", or NULL */
    Range range;          /* zeroed if none was written */
    Span span;            /* of the name */
} Dependency;

typedef VECTOR(Dependency) Dependencies;

/* Whether it is a Toil name, leaving keywords aside. */
bool is_identifier(const char *text);
/* Returns NULL, or why no package can have this name. */
const char *package_name_problem(const char *name);

/* "registry", "git", "path" or "archive". */
const char *source_kind_name(SourceKind kind);

/* These read the required member `key`, and report what is wrong with it. */
const char *read_package_name(JsonReader *reader, const Json *object, const char *key);
Version read_version(JsonReader *reader, const Json *object, const char *key);
const char *read_url(JsonReader *reader, const Json *object, const char *key);

/* Reads the optional member "dependencies". */
Dependencies read_dependencies(JsonReader *reader, const Json *object);
/* The value that stands after the dependency's name, with no credentials. */
json_t *dependency_to_json(Arena *arena, const Dependency *dependency);

#endif
