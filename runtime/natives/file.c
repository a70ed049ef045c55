/* The natives of `Files`. Each leaves its errno, or 0, in toil_system_error. */
#include "runtime/natives/system.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool note(bool has_worked)
{
    toil_system_error = has_worked ? 0 : errno;
    return has_worked;
}

/* If a standard stream is closed its number is free, and `print` must not end up in a file. */
static int above_standard_streams(int descriptor)
{
    if (descriptor < 0 || descriptor > STDERR_FILENO)
        return descriptor;
    int moved = fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    close(descriptor);
    return moved;
}

static int open_file(const char *name, int flags, mode_t mode)
{
    int descriptor = name ? above_standard_streams(open(name, flags | O_CLOEXEC, mode)) : -1;
    note(descriptor >= 0);
    return descriptor;
}

int64_t toil_file_open_to_read(ToilWord path)
{
    int descriptor = open_file(toil_system_name(path), O_RDONLY, 0);
    struct stat status;
    if (descriptor < 0 || fstat(descriptor, &status) != 0 || !S_ISDIR(status.st_mode))
        return descriptor;
    close(descriptor);
    toil_system_error = EISDIR;
    return -1;
}

int64_t toil_file_open_to_write(ToilWord path, bool appends)
{
    return open_file(toil_system_name(path), O_WRONLY | O_CREAT | (appends ? O_APPEND : O_TRUNC),
                     0666);
}

/* As much as the file's size promises. It leaves a failure for the next read to meet. */
ToilWord toil_file_read_known_size(int64_t descriptor)
{
    struct stat status;
    if (fstat((int)descriptor, &status) != 0 || !S_ISREG(status.st_mode))
        return 0;
    ToilString *text = toil_string_allocate((size_t)status.st_size);
    int64_t length = 0;
    for (ssize_t count = 1; count > 0 && length<status.st_size; length += count> 0 ? count : 0)
        count = read((int)descriptor, text->bytes + length, (size_t)(status.st_size - length));
    text->length = length;
    text->bytes[length] = '\0';
    return (ToilWord)text;
}

static bool write_whole(int descriptor, ToilWord text)
{
    for (int64_t done = 0; done < toil_string_length(text);) {
        ssize_t count = write(descriptor, toil_string_bytes(text) + done,
                              (size_t)(toil_string_length(text) - done));
        if (count < 0 && errno != EINTR)
            return false;
        done += count > 0 ? count : 0;
    }
    return true;
}

/* Makes a file beside `name`, and leaves its path in `draft`. */
static int open_draft(const char *name, mode_t mode, char draft[PATH_MAX])
{
    const char *slash = strrchr(name, '/');
    int folder_length = slash ? (int)(slash + 1 - name) : 0;
    for (unsigned attempt = 0;; attempt++) {
        if (snprintf(draft, PATH_MAX, "%.*s.toil-%d-%u", folder_length, name, getpid(), attempt) >=
            PATH_MAX) {
            toil_system_error = ENAMETOOLONG;
            return -1;
        }
        int descriptor = open_file(draft, O_WRONLY | O_CREAT | O_EXCL, mode);
        if (toil_system_error != EEXIST)
            return descriptor;
    }
}

void toil_file_replace(ToilWord path, ToilWord text)
{
    const char *name = toil_system_name(path);
    struct stat old;
    bool exists = name && stat(name, &old) == 0;
    if (!name || (exists && access(name, W_OK) != 0)) {
        note(false);
        return;
    }
    char draft[PATH_MAX];
    int descriptor = open_draft(name, exists ? 0600 : 0666, draft);
    if (descriptor < 0)
        return;
    /* Only root can give a file away, and for anyone else it is no failure. */
    bool keeps_owner = exists && fchown(descriptor, old.st_uid, old.st_gid) == 0;
    bool is_written =
        note(write_whole(descriptor, text) &&
             (!exists || fchmod(descriptor, old.st_mode & (keeps_owner ? 07777 : 0777)) == 0) &&
             fsync(descriptor) == 0);
    close(descriptor);
    if (!is_written || !note(rename(draft, name) == 0))
        unlink(draft);
}

/* `facts` is in the order in which Files.toil reads it. */
void toil_file_examine(ToilWord path, ToilWord facts)
{
    const char *name = toil_system_name(path);
    struct stat status = {0};
    note(name && stat(name, &status) == 0);
    const int64_t found[] = {S_ISREG(status.st_mode), S_ISDIR(status.st_mode), status.st_size,
                             status.st_mtim.tv_sec, status.st_mtim.tv_nsec};
    memcpy(toil_array_items(facts), found, sizeof found);
}

bool toil_file_is_link(ToilWord path)
{
    const char *name = toil_system_name(path);
    struct stat status;
    return name && lstat(name, &status) == 0 && S_ISLNK(status.st_mode);
}

ToilWord toil_file_resolve(ToilWord path)
{
    const char *name = toil_system_name(path);
    char resolved[PATH_MAX];
    return note(name && realpath(name, resolved)) ? toil_string_from_c(resolved) : 0;
}

void toil_file_rename(ToilWord source, ToilWord target)
{
    const char *old_name = toil_system_name(source), *new_name = toil_system_name(target);
    note(old_name && new_name && rename(old_name, new_name) == 0);
}

void toil_file_remove(ToilWord path)
{
    const char *name = toil_system_name(path);
    note(name && remove(name) == 0);
}

static int is_proper_entry(const struct dirent *entry)
{
    return strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
}

static int compare_entries(const struct dirent **left, const struct dirent **right)
{
    return strcmp((*left)->d_name, (*right)->d_name);
}

/* The names with a slash, which none can hold, between each two. */
ToilWord toil_folder_list(ToilWord path)
{
    const char *name = toil_system_name(path);
    struct dirent **entries = NULL;
    int count = name ? scandir(name, &entries, is_proper_entry, compare_entries) : -1;
    note(count >= 0);
    size_t length = 0;
    for (int i = 0; i < count; i++)
        length += (i > 0) + strlen(entries[i]->d_name);
    ToilString *names = toil_string_allocate(length);
    char *next = names->bytes;
    for (int i = 0; i < count; i++) {
        next = stpcpy(stpcpy(next, i ? "/" : ""), entries[i]->d_name);
        free(entries[i]);
    }
    free((void *)entries);
    return (ToilWord)names;
}

void toil_folder_make(ToilWord path)
{
    const char *name = toil_system_name(path);
    note(name && mkdir(name, 0777) == 0);
}

ToilWord toil_folder_make_temporary(void)
{
    static const char pattern[] = "/toil-XXXXXX";
    const char *folder = getenv("TMPDIR");
    if (!folder || !*folder)
        folder = "/tmp";
    ToilString *path = toil_string_allocate(strlen(folder) + strlen(pattern));
    memcpy(stpcpy(path->bytes, folder), pattern, sizeof pattern);
    note(mkdtemp(path->bytes) != NULL);
    return (ToilWord)path;
}
