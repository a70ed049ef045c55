/* Handing signatures to the compiler and the linker. Each process reads a signature at most once,
 * and only when the task that makes it is over. */
#include "pkg/build/plan.h"

#include "lib/base/file.h"

#include <string.h>

static bool is_made(const Reader *reader, const BuildUnit *interface)
{
    if (!reader->workers)
        return true;
    return interface->task < reader->unit->task && workers_await(reader->workers, interface->task);
}

bool await_signature(Reader *reader, BuildUnit *interface)
{
    Build *build = reader->build;
    if (!interface->signature.data && !interface->is_rejected && is_made(reader, interface) &&
        file_read(build->arena, output_path(build, reader->arena, interface->output),
                  &interface->signature))
        interface->result = fingerprint_of(interface->signature);
    reader->is_blocked |= !interface->signature.data;
    return interface->signature.data != NULL;
}

const char *standard_path(const Build *build, Arena *arena, const Name *id)
{
    if (!starts_with(id->text, STANDARD_PACKAGE "."))
        return "";
    return arena_printf(arena, "%s/%s.tsig", build->standard, interface_short_name(id));
}

static bool find_signature(void *context, Arena *arena, const char *package, const char *name,
                           SignatureFile *file)
{
    Reader *reader = context;
    Build *build = reader->build;
    const Name *id = name_of(&build->names, arena_printf(reader->arena, "%s.%s", package, name));
    if (strcmp(package, STANDARD_PACKAGE) == 0) {
        file->path = standard_path(build, arena, id);
        return !strchr(name, '/') && file_read(arena, file->path, &file->contents);
    }
    BuildUnit *interface = map_get(&build->interfaces, id);
    bool found = interface && await_signature(reader, interface);
    Reading reading = {.id = id};
    if (found) {
        reading.digest = interface->result;
        bool is_binary = interface->package->package->is_binary;
        file->path = is_binary ? interface->path : output_path(build, arena, interface->output);
        file->contents = interface->signature;
    }
    PUSH(reader->arena, &reader->readings, reading);
    return found;
}

SignatureFinder reader_finder(Reader *reader)
{
    return (SignatureFinder){find_signature, reader};
}
