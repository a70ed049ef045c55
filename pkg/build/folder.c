/* The build folder: its lock, its layout, and the removal of what no longer belongs in it.
 *
 *   lock, ledger
 *   signatures/PACKAGE/Name.tsig
 *   objects/PACKAGE/{modules,programs,tests}/File.tobj
 *   {dev,release}/Program     tests/{dev,release}/Test     native/ (the linker's cache) */
#include "pkg/build/plan.h"

#include "lib/base/file.h"
#include "lib/base/process.h"
#include "lib/base/version.h"
#include "pkg/command.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

int lock_build_folder(const char *folder, Diagnostics *diagnostics)
{
    enum { ATTEMPTS = 10 }; /* `toil clean` may remove the folder while we wait */
    const char *path = path_join(diagnostics->arena, folder, "lock");
    for (int attempt = 0; attempt < ATTEMPTS && folder_make(folder); attempt++) {
        int lock = file_try_lock(path);
        if (lock < 0 && errno == EWOULDBLOCK) {
            if (isatty(STDERR_FILENO))
                show_progress("Waiting", "for another build in %s", folder);
            lock = file_lock(path);
        }
        if (lock >= 0)
            return lock;
        if (errno != ENOENT)
            break;
    }
    report_failure(diagnostics, folder, "cannot use this folder for builds: %s", strerror(errno));
    return -1;
}

bool build_remove(Arena *arena, const char *folder, Diagnostics *diagnostics)
{
    /* If it is a link, only that goes: we cannot know that all it leads to is ours. */
    if (!folder_exists(folder) || unlink(folder) == 0)
        return true;
    int lock = lock_build_folder(folder, diagnostics);
    if (lock < 0)
        return false;
    Strings names;
    bool removed = folder_list(arena, folder, &names);
    EACH (name, names)
        if (removed && strcmp(*name, "lock") != 0)
            removed = remove_tree(path_join(arena, folder, *name));
    /* Once the lock is gone a new build may start, and then the folder is rightly not empty. */
    if (removed && remove_tree(path_join(arena, folder, "lock")))
        rmdir(folder);
    else
        report_failure(diagnostics, folder, "cannot remove this folder: %s", strerror(errno));
    file_unlock(lock);
    return removed;
}

/* Only equality counts, and no program can put a file's change time back. */
Fingerprint file_stamp(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return (Fingerprint){0};
    int64_t facts[] = {(int64_t)status.st_ino, status.st_size, status.st_ctim.tv_sec,
                       status.st_ctim.tv_nsec};
    return fingerprint_of((Bytes){(const char *)facts, sizeof facts});
}

static void put_stamps(Arena *arena, Buffer *key, const char *path)
{
    Strings names;
    key_put_text(key, path);
    if (!folder_list(arena, path, &names))
        key_put_digest(key, file_stamp(path));
    EACH (name, names)
        put_stamps(arena, key, path_join(arena, path, *name));
}

/* Reading all of the toolchain would cost more than a build with nothing to do. Stamps err on the
 * safe side: the same toolchain, installed again, builds everything again. */
Fingerprint toolchain_identity(Arena *arena)
{
    Buffer key = {0};
    key_put_text(&key, TOIL_VERSION);
    key_put_digest(&key, file_stamp("/proc/self/exe"));
    put_stamps(arena, &key, support_folder(arena));
    return key_finish(&key);
}

const char *output_path(const Build *build, Arena *arena, const Name *output)
{
    return path_join(arena, build->folder, output->text);
}

/* The paths that belong in the build folder. */
typedef struct {
    Map files, folders;
    Names folder_list; /* each after its parent */
} Layout;

static void expect_folder(Build *build, Layout *layout, const char *path, size_t length)
{
    const Name *folder = name_intern(&build->names, path, length);
    if (!map_add(build->arena, &layout->folders, folder))
        return;
    const char *slash = memrchr(path, '/', length);
    if (slash)
        expect_folder(build, layout, path, (size_t)(slash - path));
    PUSH(build->arena, &layout->folder_list, folder);
}

static void expect_file(Build *build, Layout *layout, const Name *file)
{
    map_add(build->arena, &layout->files, file);
}

static Layout expected_layout(Build *build)
{
    static const char *const always[] = {"signatures", "objects"};
    Layout layout = {0};
    for (size_t i = 0; i < COUNT_OF(always); i++)
        expect_folder(build, &layout, always[i], strlen(always[i]));
    EACH (unit, build->units) {
        const char *output = (*unit)->output->text;
        if (output[0] == '/')
            continue; /* a binary package's object stays where it is */
        expect_file(build, &layout, (*unit)->output);
        expect_folder(build, &layout, output, (size_t)(path_base(output) - output) - 1);
    }
    EACH (product, build->products)
        expect_file(build, &layout, (*product)->output);
    return layout;
}

static bool sweep(Build *build, const Layout *layout, const char *folder)
{
    Arena *arena = build->arena;
    const char *path = path_join(arena, build->folder, folder);
    struct stat status;
    Strings names;
    if (lstat(path, &status) != 0)
        return errno == ENOENT || errno == ENOTDIR;
    if (!S_ISDIR(status.st_mode))
        return remove_tree(path); /* through a link we would sweep some other folder */
    if (!folder_list(arena, path, &names))
        return false;
    EACH (name, names) {
        const Name *entry = name_of(&build->names, path_join(arena, folder, *name));
        if (!map_get(&layout->files, entry) && !map_get(&layout->folders, entry) &&
            !remove_tree(path_join(arena, path, *name)))
            return false;
    }
    return true;
}

static bool report_unusable(Build *build, const char *folder)
{
    const char *reason = strerror(errno);
    report_failure(build->diagnostics, path_join(build->arena, build->folder, folder),
                   "cannot use this folder for builds: %s", reason);
    return false;
}

bool prepare_folder(Build *build)
{
    Layout layout = expected_layout(build);
    uint32_t needed = layout.folder_list.count; /* the rest are made when there is a link to do */
    for (Role role = ROLE_PROGRAM; role <= ROLE_TEST; role++) {
        for (int release = 0; release <= 1; release++) {
            const char *folder = executable_folder(role, release);
            expect_folder(build, &layout, folder, strlen(folder));
        }
    }
    for (uint32_t i = 0; i < layout.folder_list.count; i++) {
        const Name *folder = layout.folder_list.items[i];
        if (!sweep(build, &layout, folder->text) ||
            (i < needed && !folder_make(output_path(build, build->arena, folder))))
            return report_unusable(build, folder->text);
    }
    return true;
}
