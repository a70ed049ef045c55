/* Files, folders and paths. */
#include "lib/base/file.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

/* Closes a descriptor, and keeps the reason for an earlier failure. */
static bool close_after(int descriptor, bool succeeded)
{
    int reason = errno;
    bool closed = close(descriptor) == 0;
    if (!succeeded)
        errno = reason;
    return succeeded && closed;
}

static bool fail_with(int reason)
{
    errno = reason;
    return false;
}

ssize_t descriptor_read(int descriptor, Buffer *into)
{
    enum { CHUNK = 64 * 1024 };
    ssize_t count;
    do
        count = read(descriptor, buffer_reserve(into, CHUNK), CHUNK);
    while (count < 0 && errno == EINTR);
    if (count > 0)
        into->length += (size_t)count;
    return count;
}

bool descriptor_write(int descriptor, Bytes contents)
{
    for (size_t done = 0; done < contents.length;) {
        ssize_t count = write(descriptor, contents.data + done, contents.length - done);
        if (count < 0 && errno != EINTR)
            return false;
        if (count > 0)
            done += (size_t)count;
    }
    return true;
}

static bool read_stream(Arena *arena, int descriptor, Bytes *contents)
{
    Buffer buffer = {0};
    ssize_t count;
    do
        count = descriptor_read(descriptor, &buffer);
    while (count > 0 && buffer.length <= FILE_SIZE_LIMIT);
    if (count != 0) {
        int reason = count < 0 ? errno : EFBIG;
        buffer_free(&buffer);
        return fail_with(reason);
    }
    *contents = buffer_finish(&buffer, arena);
    return true;
}

static bool read_all(Arena *arena, int descriptor, Bytes *contents)
{
    struct stat status;
    if (fstat(descriptor, &status) != 0)
        return false;
    if (status.st_size > FILE_SIZE_LIMIT)
        return fail_with(EFBIG);
    if (S_ISREG(status.st_mode)) {
        /* Asking for one byte too many shows, in a single call, that the size was right. */
        size_t size = (size_t)status.st_size;
        char *data = arena_allocate(arena, size + 1);
        if (pread(descriptor, data, size + 1, 0) == status.st_size) {
            *contents = (Bytes){data, size};
            return true;
        }
    }
    return read_stream(arena, descriptor, contents);
}

bool file_read(Arena *arena, const char *path, Bytes *contents)
{
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    return descriptor >= 0 && close_after(descriptor, read_all(arena, descriptor, contents));
}

bool file_write_in_place(const char *path, Bytes contents)
{
    int descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    return descriptor >= 0 && close_after(descriptor, descriptor_write(descriptor, contents));
}

static int create_beside(const char *path, char temporary[PATH_MAX])
{
    int folder_length = (int)(path_base(path) - path);
    for (unsigned attempt = 0;; attempt++) {
        if (snprintf(temporary, PATH_MAX, "%.*s.toil-%d-%u.tmp", folder_length, path, (int)getpid(),
                     attempt) >= PATH_MAX) {
            errno = ENAMETOOLONG;
            return -1;
        }
        int descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor >= 0 || errno != EEXIST)
            return descriptor;
    }
}

static bool replace_file(const char *path, Bytes contents, const struct stat *old)
{
    char temporary[PATH_MAX];
    int descriptor = create_beside(path, temporary);
    if (descriptor < 0)
        return false;
    if (old)
        fchmod(descriptor, old->st_mode & 0777); /* not every file system has modes */
    if (close_after(descriptor, descriptor_write(descriptor, contents)) &&
        rename(temporary, path) == 0)
        return true;
    int reason = errno;
    unlink(temporary);
    return fail_with(reason);
}

bool file_write(const char *path, Bytes contents)
{
    struct stat old;
    if (stat(path, &old) != 0)
        return replace_file(path, contents, NULL);
    if (!S_ISREG(old.st_mode))
        return file_write_in_place(path, contents); /* a device such as /dev/null must stay one */
    char target[PATH_MAX];
    return replace_file(realpath(path, target) ? target : path, contents, &old);
}

bool file_exists(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && (!S_ISDIR(status.st_mode) || fail_with(EISDIR));
}

bool folder_exists(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && (S_ISDIR(status.st_mode) || fail_with(ENOTDIR));
}

static bool make_one_folder(const char *path)
{
    return mkdir(path, 0777) == 0 || (errno == EEXIST && folder_exists(path));
}

bool folder_make(const char *path)
{
    if (make_one_folder(path))
        return true;
    char parent[PATH_MAX];
    size_t length = strlen(path);
    if (errno != ENOENT || length >= sizeof parent)
        return false;
    memcpy(parent, path, length + 1);
    for (size_t end = 1; end < length; end++) {
        if (path[end] != '/')
            continue;
        parent[end] = '\0';
        if (!make_one_folder(parent))
            return false;
        parent[end] = '/';
    }
    return make_one_folder(path);
}

bool folder_make_temporary(Arena *arena, const char *parent, const char **path)
{
    if (!parent) {
        parent = getenv("TMPDIR");
        if (!parent || !folder_exists(parent))
            parent = "/tmp";
    }
    *path = mkdtemp(arena_printf(arena, "%s/toil-XXXXXX", parent));
    return *path != NULL;
}

bool folder_list(Arena *arena, const char *path, Strings *names)
{
    *names = (Strings){0};
    DIR *folder = opendir(path);
    if (!folder)
        return false;
    for (;;) {
        errno = 0;
        const struct dirent *entry = readdir(folder);
        if (!entry)
            break;
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
            PUSH(arena, names, arena_string(arena, entry->d_name));
    }
    int reason = errno;
    closedir(folder);
    strings_sort(names);
    return reason == 0 || fail_with(reason);
}

static bool remove_entries(const char *path)
{
    Arena arena = {0};
    Strings names;
    chmod(path, S_IRWXU); /* a read-only folder cannot be emptied */
    int reason = folder_list(&arena, path, &names) ? 0 : errno;
    EACH (name, names)
        if (!remove_tree(path_join(&arena, path, *name)))
            reason = errno;
    arena_free(&arena);
    return reason == 0 || fail_with(reason);
}

bool remove_tree(const char *path)
{
    if (unlink(path) == 0 || errno == ENOENT)
        return true;
    int reason = errno;
    struct stat status;
    if (lstat(path, &status) != 0 || !S_ISDIR(status.st_mode))
        return fail_with(reason);
    return (remove_entries(path) && rmdir(path) == 0) || errno == ENOENT;
}

static bool is_file_at(int descriptor, const char *path)
{
    struct stat held, named;
    return fstat(descriptor, &held) == 0 && stat(path, &named) == 0 &&
           held.st_dev == named.st_dev && held.st_ino == named.st_ino;
}

static int take_lock(const char *path, int operation)
{
    for (;;) {
        int descriptor = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
        if (descriptor < 0)
            return -1;
        bool locked = flock(descriptor, operation) == 0;
        /* The last holder may have removed the file, and a lock on that would exclude nobody. */
        if (locked && is_file_at(descriptor, path))
            return descriptor;
        close_after(descriptor, locked);
        if (!locked && errno != EINTR)
            return -1;
    }
}

int file_lock(const char *path)
{
    return take_lock(path, LOCK_EX);
}

int file_try_lock(const char *path)
{
    return take_lock(path, LOCK_EX | LOCK_NB);
}

int folder_lock(const char *path)
{
    int descriptor = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    while (descriptor >= 0 && flock(descriptor, LOCK_EX) != 0) {
        if (errno != EINTR) {
            close_after(descriptor, false);
            return -1;
        }
    }
    return descriptor;
}

void file_unlock(int descriptor)
{
    if (descriptor >= 0)
        close(descriptor);
}

const char *path_join(Arena *arena, const char *folder, const char *name)
{
    if (name[0] == '/' || folder[0] == '\0' || strcmp(folder, ".") == 0)
        return arena_string(arena, name);
    size_t folder_length = strlen(folder), name_length = strlen(name);
    char *path = arena_allocate(arena, folder_length + name_length + 2);
    char *end = mempcpy(path, folder, folder_length);
    if (end[-1] != '/')
        *end++ = '/';
    memcpy(end, name, name_length + 1);
    return path;
}

const char *path_folder(Arena *arena, const char *path)
{
    size_t length = strlen(path);
    while (length > 1 && path[length - 1] == '/')
        length--;
    while (length > 0 && path[length - 1] != '/')
        length--;
    while (length > 1 && path[length - 1] == '/')
        length--;
    return length ? arena_substring(arena, path, length) : ".";
}

const char *path_base(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *path_stem(Arena *arena, const char *path)
{
    const char *base = path_base(path), *dot = strrchr(base, '.');
    return arena_substring(arena, base, dot && dot != base ? (size_t)(dot - base) : strlen(base));
}

const char *path_absolute(Arena *arena, const char *path)
{
    char resolved[PATH_MAX];
    if (realpath(path, resolved))
        return arena_string(arena, resolved);
    const char *folder = path_folder(arena, path);
    if (strcmp(folder, path) == 0)
        return arena_string(arena, path);

    /* What does not exist yet cannot be a link, so the rest can be resolved as text. */
    const char *parent = path_absolute(arena, folder);
    bool is_bare = strcmp(folder, ".") == 0 && !starts_with(path, "./");
    const char *name = is_bare ? path : path + strlen(folder);
    name += strspn(name, "/");
    name = arena_substring(arena, name, strcspn(name, "/"));
    if (strcmp(name, "..") == 0)
        return path_folder(arena, parent);
    return strcmp(name, ".") == 0 ? parent : path_join(arena, parent, name);
}

const char *path_relative(Arena *arena, const char *from, const char *path)
{
    from = path_absolute(arena, from);
    path = path_absolute(arena, path);
    const char *way_up = "";
    for (; from[0] == '/' && from[1]; from = path_folder(arena, from)) {
        size_t length = strlen(from);
        if (strcmp(path, from) == 0)
            return way_up[0] ? way_up : ".";
        if (starts_with(path, from) && path[length] == '/')
            return path_join(arena, way_up, path + length + 1);
        way_up = path_join(arena, way_up, "..");
    }
    return path;
}
