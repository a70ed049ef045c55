/* libtcc, with what it writes kept in memory: it does not notice a full disk. */
#include "toild/emit/quick/tcc.h"

#include "lib/base/file.h"
#include "toild/emit/quick/stabs.h"

#include <errno.h>
#include <libtcc.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

static void collect_message(void *messages, const char *message)
{
    buffer_printf(messages, "%s\n", message);
}

static TCCState *start(const Driver *driver, int output_type, Buffer *messages)
{
    TCCState *state = tcc_new();
    if (!state)
        out_of_memory();
    tcc_set_error_func(state, messages, collect_message);
    tcc_set_options(state, "-g -w -nostdinc -fdollars-in-identifiers");
    tcc_add_include_path(state, driver->support);
    tcc_set_output_type(state, output_type);
    return state;
}

static bool read_whole(int file, Buffer *out)
{
    off_t size = lseek(file, 0, SEEK_END);
    /* A limit on file size holds in memory too, and tcc will have stopped there without a word. */
    struct rlimit limit;
    if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && (rlim_t)size >= limit.rlim_cur) {
        errno = EFBIG;
        return false;
    }
    if (size <= 0 || pread(file, buffer_reserve(out, (size_t)size), (size_t)size, 0) != size)
        return false;
    out->length += (size_t)size;
    return true;
}

static bool write_output(const Driver *driver, TCCState *state, Buffer *out, Buffer *messages)
{
    int file = memfd_create("tcc", MFD_CLOEXEC);
    if (file < 0) {
        collect_message(messages, strerror(errno));
        return false;
    }
    const char *path = arena_printf(driver->arena, "/proc/self/fd/%d", file);
    bool is_written = tcc_output_file(state, path) == 0;
    if (is_written && !read_whole(file, out)) {
        collect_message(messages, strerror(errno));
        is_written = false;
    }
    close(file);
    return is_written;
}

bool tcc_make_object(const Driver *driver, const char *source, Buffer *out, Buffer *messages)
{
    TCCState *state = start(driver, TCC_OUTPUT_OBJ, messages);
    bool is_made =
        tcc_compile_string(state, source) == 0 && write_output(driver, state, out, messages);
    tcc_delete(state);
    if (is_made)
        trim_stabs(out);
    return is_made;
}

static bool add_library(TCCState *state, const char *name, Buffer *messages)
{
    if (tcc_add_library(state, name) == 0)
        return true;
    buffer_printf(messages, "cannot find -l%s\n", name);
    return false;
}

static bool add_libraries(const Driver *driver, TCCState *state, Buffer *messages)
{
    const char *folders = getenv("LIBRARY_PATH");
    if (folders && *folders)
        tcc_add_library_path(state, folders);
    bool are_found =
        tcc_add_file(state, path_join(driver->arena, driver->support, "libtoil.a")) == 0;
    EACH (library, driver->options->libraries)
        are_found &= add_library(state, *library, messages);
    return are_found && add_library(state, "gc", messages) && add_library(state, "m", messages) &&
           add_library(state, "pthread", messages);
}

bool tcc_make_executable(const Driver *driver, const char *source, Strings objects, Buffer *out,
                         Buffer *messages)
{
    TCCState *state = start(driver, TCC_OUTPUT_EXE, messages);
    bool is_made = tcc_compile_string(state, source) == 0;
    EACH (object, objects)
        is_made = is_made && tcc_add_file(state, *object) == 0;
    is_made = is_made && add_libraries(driver, state, messages) &&
              write_output(driver, state, out, messages);
    tcc_delete(state);
    return is_made;
}
