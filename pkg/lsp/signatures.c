/* The cache of compiled interfaces, and the finder that the checker reads it through. */
#include "pkg/lsp/signatures.h"

#include "lib/base/file.h"
#include "lib/format/digest.h"

#include <stdlib.h>
#include <string.h>

/* A signature that a compilation asked for, and what it got: all zero if nothing. */
typedef struct {
    const char *package, *name;
    Fingerprint digest;
} Reading;

typedef VECTOR(Reading) Readings;

typedef struct Entry {
    struct Entry *next;
    Arena arena;
    Fingerprint source_digest;
    Readings readings;
    /* While an interface has errors this stays the last that it gave, so that editing it does not
     * take every answer away from its clients. */
    Bytes signature;
    Fingerprint digest;
    uint64_t verified; /* the check in which it was last known to be up to date */
} Entry;

struct Signatures {
    Arena arena;
    NameTable keys;
    Map entries;
    Entry *all;
    uint64_t checks;
};

typedef struct {
    const Setting *setting;
    const Package *package;
    Readings readings;
} Reader;

void signatures_free(Signatures *signatures)
{
    if (!signatures)
        return;
    for (Entry *entry = signatures->all; entry; entry = entry->next)
        arena_free(&entry->arena);
    arena_free(&signatures->arena);
    free(signatures);
}

static Entry *entry_for(const Setting *setting, const Package *package, const char *path)
{
    Signatures *signatures = setting->workspace->signatures;
    const Name *key = name_of(&signatures->keys, arena_printf(setting->arena, "%s %d %s",
                                                              package->name, package->loom, path));
    Entry *entry = map_get(&signatures->entries, key);
    if (!entry) {
        entry = NEW(&signatures->arena, Entry);
        entry->next = signatures->all;
        signatures->all = entry;
        map_put(&signatures->arena, &signatures->entries, key, entry);
    }
    return entry;
}

static bool find_signature(void *context, Arena *arena, const char *package, const char *name,
                           SignatureFile *file);

static bool are_readings_current(const Setting *setting, Readings readings)
{
    Reader reader = {.setting = setting};
    EACH (reading, readings) {
        find_signature(&reader, setting->arena, reading->package, reading->name,
                       &(SignatureFile){0});
        if (!fingerprint_equal(reader.readings.items[reader.readings.count - 1].digest,
                               reading->digest))
            return false;
    }
    return true;
}

static void compile_entry(const Setting *setting, const Package *package, const Source *source,
                          Entry *entry)
{
    Arena scratch = {0}, kept = {0};
    Reader reader = {.setting = setting, .package = package};
    CompileOptions options = {
        .package = package->name, .finder = {find_signature, &reader}, .loom = package->loom};
    Compilation result =
        compile_source(&scratch, source, &options, &(Diagnostics){.arena = &scratch});

    Bytes signature = result.succeeded ? result.output : entry->signature;
    entry->signature =
        (Bytes){arena_copy(&kept, signature.data, signature.length), signature.length};
    entry->digest = signature.length ? fingerprint_of(signature) : (Fingerprint){0};
    entry->readings = (Readings){0};
    EACH (reading, reader.readings)
        PUSH(&kept, &entry->readings,
             (Reading){arena_string(&kept, reading->package), arena_string(&kept, reading->name),
                       reading->digest});
    arena_free(&scratch);
    arena_free(&entry->arena);
    entry->arena = kept;
}

/* NULL if the interface has no source. One that is met again through a cycle is taken as it was. */
static const Entry *current_entry(const Setting *setting, const Package *package, const char *name)
{
    const char *path = interface_path(setting, package->name, name);
    if (!path)
        return NULL;
    const Source *source = read_source(setting->workspace, setting->arena, path);
    if (!source)
        return NULL;
    Entry *entry = entry_for(setting, package, path);
    uint64_t check = setting->workspace->signatures->checks;
    if (entry->verified == check)
        return entry;
    entry->verified = check;
    Fingerprint digest = fingerprint_of((Bytes){source->text, source->length});
    if (!fingerprint_equal(digest, entry->source_digest) ||
        !are_readings_current(setting, entry->readings))
        compile_entry(setting, package, source, entry);
    entry->source_digest = digest;
    return entry;
}

/* The standard library and binary packages come compiled. */
static bool find_compiled(const Setting *setting, const Package *package, const char *package_name,
                          const char *name, SignatureFile *file)
{
    Arena *arena = setting->arena;
    if (package) {
        file->path = arena_printf(arena, "%s/signatures/%s.tsig", package->folder, name);
        return !strchr(name, '/') && file_read(arena, file->path, &file->contents);
    }
    const char *source = interface_path(setting, package_name, name);
    if (!source)
        return false;
    file->path = arena_printf(arena, "%s/%s.tsig", path_folder(arena, source), name);
    return file_read(arena, file->path, &file->contents);
}

static bool find_signature(void *context, Arena *arena, const char *package_name, const char *name,
                           SignatureFile *file)
{
    Reader *reader = context;
    const Setting *setting = reader->setting;
    const Package *package = find_package(setting, package_name);
    Reading reading = {
        arena_string(setting->arena, package_name), arena_string(setting->arena, name), {{0}}};
    bool is_found;
    if (!package || package->is_binary) {
        is_found = find_compiled(setting, package, package_name, name, file);
        if (is_found)
            reading.digest = fingerprint_of(file->contents);
    } else {
        const Entry *entry = current_entry(setting, package, name);
        is_found = entry && entry->signature.length;
        if (is_found) {
            size_t length = entry->signature.length;
            file->path = interface_path(setting, package_name, name);
            file->contents = (Bytes){arena_copy(arena, entry->signature.data, length), length};
            reading.digest = entry->digest;
        }
    }
    PUSH(setting->arena, &reader->readings, reading);
    return is_found;
}

static bool is_dependency(const Package *client, const Package *package)
{
    EACH (dependency, client->dependencies)
        if (*dependency == package)
            return true;
    return false;
}

static const char *refuse_import(void *context, const char *package_name, const char *name)
{
    const Reader *reader = context;
    const Setting *setting = reader->setting;
    const Package *package = find_package(setting, package_name);
    if (strcmp(package_name, STANDARD_PACKAGE) == 0)
        return NULL;
    if (package != reader->package && !is_dependency(reader->package, package))
        return arena_printf(setting->arena, "`%s` is not a direct dependency of this package",
                            package_name);
    if (!is_importable(setting, package, name))
        return arena_printf(setting->arena, "package `%s` does not export `%s`", package_name,
                            name);
    if (package->is_binary)
        return NULL;
    const Entry *entry = current_entry(setting, package, name);
    if (entry && !entry->signature.length)
        return arena_printf(setting->arena, "`%s.toili` has errors, or its imports form a cycle",
                            name);
    return NULL;
}

Compilation check_source(const Setting *setting, const Source *source, bool wants_index,
                         Diagnostics *diagnostics)
{
    Workspace *workspace = setting->workspace;
    if (!workspace->signatures) {
        workspace->signatures = calloc(1, sizeof(Signatures));
        if (!workspace->signatures)
            out_of_memory();
        workspace->signatures->keys.arena = &workspace->signatures->arena;
    }
    workspace->signatures->checks++;

    /* The index may read signatures later, so the reader must outlive this call. */
    Reader *reader = NEW(setting->arena, Reader);
    *reader = (Reader){.setting = setting, .package = setting->project->root};
    CompileOptions *options = NEW(setting->arena, CompileOptions);
    *options = (CompileOptions){.package = reader->package->name,
                                .finder = {find_signature, reader},
                                .refuse_import = refuse_import,
                                .context = reader,
                                .loom = reader->package->loom,
                                .check_only = true,
                                .index = wants_index};
    return compile_source(setting->arena, source, options, diagnostics);
}
