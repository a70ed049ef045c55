/* What both drivers need: the runtime, the cache of native objects, and the output file. */
#include "toild/emit/driver.h"

#include "lib/base/file.h"
#include "lib/base/process.h"
#include "lib/format/digest.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { HOUR = 60 * 60, WEEK = 7 * 24 * HOUR, CACHE_BUDGET = 256 << 20, MOST_NOTES = 12 };

bool switch_is_on(const char *variable)
{
    const char *value = getenv(variable);
    return value && *value && strcmp(value, "0") != 0;
}

static bool read_headers(Driver *driver)
{
    static const char *const names[] = {"runtime/toil.h", "runtime/program.h",
                                        "runtime/natives/inline.h"};
    Buffer all = {0};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *path = path_join(driver->arena, driver->support, names[i]);
        if (!file_read(driver->arena, path, &driver->inline_natives)) {
            Diagnostic *error = report_failure(driver->diagnostics, path,
                                               "cannot read the runtime: %s", strerror(errno));
            add_help(error, "run `make`, or install the toolchain again");
            buffer_free(&all);
            return false;
        }
        buffer_append(&all, driver->inline_natives.data, driver->inline_natives.length);
    }
    driver->headers = fingerprint_of(buffer_bytes(&all));
    buffer_free(&all);
    return true;
}

bool driver_open(Driver *driver, Arena *arena, const LinkOptions *options, Diagnostics *diagnostics)
{
    *driver = (Driver){.arena = arena,
                       .options = options,
                       .diagnostics = diagnostics,
                       .support = support_folder(arena)};
    if (!read_headers(driver))
        return false;
    const char *folder = options->cache_folder;
    if (!folder || !folder_make(folder) || access(folder, W_OK) != 0) {
        driver->is_temporary = folder_make_temporary(arena, NULL, &folder);
        if (!driver->is_temporary) {
            report_failure(diagnostics, NULL, "cannot make a temporary folder: %s",
                           strerror(errno));
            return false;
        }
    }
    char real[PATH_MAX];
    driver->folder =
        realpath(folder, real) ? arena_string(arena, real) : path_absolute(arena, folder);
    return true;
}

const char *cache_stem(const Driver *driver, Bytes key)
{
    Fingerprint both[] = {driver->headers, fingerprint_of(key)};
    Fingerprint digest = fingerprint_of((Bytes){(const char *)both, sizeof both});
    return path_join(driver->arena, driver->folder, fingerprint_hex(driver->arena, digest));
}

/* A file's time is when it was last used, to the hour. */
bool cache_claim(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return false;
    if (time(NULL) - status.st_mtime > HOUR)
        utimensat(AT_FDCWD, path, NULL, 0);
    return true;
}

static bool is_cache_entry(const char *name)
{
    return strspn(name, "0123456789abcdef") == 2 * sizeof(Fingerprint);
}

/* Removes the entries that are older than `age`, and returns the size of the rest. */
static size_t remove_unused(const Driver *driver, time_t age)
{
    Strings names = {0};
    folder_list(driver->arena, driver->folder, &names);
    size_t size = 0;
    EACH (name, names) {
        const char *path = path_join(driver->arena, driver->folder, *name);
        struct stat status;
        if (!is_cache_entry(*name) || lstat(path, &status) != 0)
            continue;
        if (time(NULL) - status.st_mtime > age)
            remove_tree(path);
        else
            size += (size_t)status.st_size;
    }
    return size;
}

static void prune(const Driver *driver)
{
    const char *stamp = path_join(driver->arena, driver->folder, "pruned");
    struct stat status;
    bool is_new = stat(stamp, &status) != 0;
    if (!is_new && time(NULL) - status.st_mtime < HOUR)
        return;
    if (file_write(stamp, bytes_of("")) && !is_new && remove_unused(driver, WEEK) > CACHE_BUDGET)
        remove_unused(driver, (time_t)2 * HOUR);
}

void driver_close(Driver *driver)
{
    if (driver->is_temporary)
        remove_tree(driver->folder);
    else if (driver->folder)
        prune(driver);
}

static bool replace_with_executable(Arena *arena, const char *path, Bytes contents)
{
    const char *staged = arena_printf(arena, "%s.%d.tmp", path, getpid());
    struct stat status;
    if (file_write(staged, contents) && stat(staged, &status) == 0 &&
        chmod(staged, status.st_mode | (status.st_mode & 0444) >> 2) == 0 &&
        rename(staged, path) == 0)
        return true;
    int reason = errno;
    unlink(staged);
    errno = reason;
    return false;
}

bool write_executable(const Driver *driver, Bytes contents)
{
    const char *path = driver->options->output;
    struct stat status;
    bool is_special = stat(path, &status) == 0 && !S_ISREG(status.st_mode); /* /dev/null, say */
    if (is_special ? file_write(path, contents)
                   : replace_with_executable(driver->arena, path, contents))
        return true;
    report_failure(driver->diagnostics, path, "cannot write the executable: %s", strerror(errno));
    return false;
}

void report_tool_failure(Diagnostics *diagnostics, const char *message, const char *output)
{
    Diagnostic *error = report_failure(diagnostics, NULL, "%s", message);
    for (int i = 0; i < MOST_NOTES && *output; i++) {
        int length = (int)strcspn(output, "\n");
        add_note(error, "%.*s", length, output);
        output += length + (output[length] == '\n');
    }
}
