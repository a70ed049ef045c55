/* Finding signatures in folders. */
#include "lib/base/file.h"
#include "lib/base/process.h"
#include "lib/format/catalog.h"
#include "lib/format/signature_file.h"

#include <errno.h>
#include <string.h>

static bool try_path(Arena *arena, const char *path, SignatureFile *file)
{
    *file = (SignatureFile){.path = path};
    if (file_read(arena, path, &file->contents))
        return true;
    file->error = errno;
    return errno != ENOENT && errno != ENOTDIR && errno != ENAMETOOLONG;
}

/* Whether a file is a sound signature of some other package. One that is not sound is taken to be
 * what was sought, so that its fault is reported. */
static bool is_of_other_package(const SignatureFile *file, const char *package)
{
    Arena scratch = {0};
    NameTable names = {.arena = &scratch};
    Sections sections;
    Container container;
    bool is_other = false;
    if (container_peek(&scratch, FILE_SIGNATURE, file->contents, &sections) && sections.count) {
        Reader reader = reader_over(&names, sections.items[SIGNATURE_INDEX].stored);
        const Name *id = read_interface_id(&reader);
        is_other =
            !reader.problem && strcmp(interface_package(&names, id)->text, package) != 0 &&
            container_open(&scratch, FILE_SIGNATURE, file->path, file->contents, &container, NULL);
    }
    arena_free(&scratch);
    return is_other;
}

static const char *path_in(Arena *arena, const char *folder, const char *name)
{
    return strcmp(folder, ".") == 0 ? name : path_join(arena, folder, name);
}

static bool find_in_folders(void *context, Arena *arena, const char *package, const char *name,
                            SignatureFile *file)
{
    const Strings *folders = context;
    const char *qualified = arena_printf(arena, "%s/%s.tsig", package, name);
    const char *plain = qualified + strlen(package) + 1;
    EACH (folder, *folders) {
        if (try_path(arena, path_in(arena, *folder, qualified), file))
            return true;
        if (try_path(arena, path_in(arena, *folder, plain), file) &&
            !is_of_other_package(file, package))
            return true;
    }
    return strcmp(package, STANDARD_PACKAGE) == 0 &&
           try_path(arena, path_join(arena, support_folder(arena), qualified), file);
}

SignatureFinder finder_for_folders(Arena *arena, Strings folders)
{
    folders.items = arena_copy(arena, folders.items, folders.count * sizeof *folders.items);
    return (SignatureFinder){find_in_folders, arena_copy(arena, &folders, sizeof folders)};
}
