/* Writing a site's files, and removing the stale ones, without harm to anything else. */
#include "registry/site/output.h"

#include "lib/base/file.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define LIST_FILE ".toil-pages"
#define LIST_HEADING OUTPUT_STAMP " Format 1\n"

/* Names, versions and suffixes need no more than this, so such a path is its own URL too. */
static bool is_page_path(const char *path)
{
    for (const char *at = path; *at; at++) {
        bool starts_part = at == path || at[-1] == '/';
        if (!is_name_character(*at) && (starts_part || !strchr("/.+-", *at)))
            return false;
    }
    return *path != '\0';
}

static bool passes_link(Arena *arena, const Output *output, const char *path)
{
    for (; strcmp(path, ".") != 0 && *path; path = path_folder(arena, path)) {
        struct stat status;
        if (lstat(path_join(arena, output->folder, path), &status) == 0 && S_ISLNK(status.st_mode))
            return true;
    }
    return false;
}

/* Reads one of our files, or leaves `contents` empty if there is none. Returns NULL, or why the
 * path is not ours to use. */
static const char *read_own(Arena *arena, const Output *output, const char *path, Bytes *contents)
{
    *contents = bytes_of("");
    if (passes_link(arena, output, path))
        return "a symbolic link is in the way";
    if (!file_read(arena, path_join(arena, output->folder, path), contents))
        return errno == ENOENT ? NULL : strerror(errno);
    bool is_stamped = memmem(contents->data, strcspn(contents->data, "\n"), OUTPUT_STAMP,
                             strlen(OUTPUT_STAMP)) != NULL;
    return is_stamped ? NULL : "a file is there that toil did not write";
}

static void refuse(Output *output, const char *path, const char *problem)
{
    add_help(report_failure(output->diagnostics, NULL, "cannot write `%s`: %s",
                            path_join(output->arena, output->folder, path), problem),
             "`-o DIR` chooses another folder");
    output->failed = true;
}

static void read_list(Output *output)
{
    Bytes list;
    const char *problem = read_own(output->arena, output, LIST_FILE, &list);
    if (!problem && list.length > 0 && !starts_with(list.data, LIST_HEADING))
        problem = "it was written by a newer version of Toil";
    if (problem) {
        refuse(output, LIST_FILE, problem);
        return;
    }
    for (const char *end = strchr(list.data, '\n'); end; end = strchr(end + 1, '\n')) {
        const char *path = arena_substring(output->arena, end + 1, strcspn(end + 1, "\n"));
        if (is_page_path(path))
            PUSH(output->arena, &output->earlier, path);
    }
}

Output *output_open(Arena *arena, const char *folder, Diagnostics *diagnostics)
{
    int lock = folder_make(folder) ? folder_lock(folder) : -1;
    if (lock < 0) {
        report_failure(diagnostics, NULL, "cannot write pages in `%s`: %s", folder,
                       strerror(errno));
        return NULL;
    }
    Output *output = NEW(arena, Output);
    *output = (Output){arena, folder, diagnostics, .names = {.arena = arena}, .lock = lock};
    /* The front page is written last, but is the likeliest to be someone else's. */
    Bytes front;
    const char *problem = read_own(arena, output, "index.html", &front);
    if (problem)
        refuse(output, "index.html", problem);
    else
        read_list(output);
    if (output->failed)
        file_unlock(lock);
    return output->failed ? NULL : output;
}

/* A file that would not change keeps its time, for the sake of caches and mirrors. */
static bool replace(Output *output, const char *path, Bytes contents)
{
    Arena scratch = {0};
    Bytes old;
    const char *full = path_join(&scratch, output->folder, path);
    const char *problem = read_own(&scratch, output, path, &old);
    if (!problem && !bytes_equal(old, contents) &&
        !(folder_make(path_folder(&scratch, full)) && file_write(full, contents)))
        problem = strerror(errno);
    if (problem)
        refuse(output, path, problem);
    arena_free(&scratch);
    return !problem;
}

void output_write(Output *output, const char *path, Bytes contents)
{
    if (!output->failed && !is_page_path(path))
        refuse(output, path, "no page can have this name");
    if (output->failed || !replace(output, path, contents))
        return;
    const Name *name = name_of(&output->names, path);
    if (map_add(output->arena, &output->is_written, name))
        PUSH(output->arena, &output->written, name->text);
}

/* With the folders that it leaves empty. */
static void remove_stale(const Output *output, const char *path)
{
    Arena scratch = {0};
    Bytes contents;
    bool is_gone = !read_own(&scratch, output, path, &contents) &&
                   unlink(path_join(&scratch, output->folder, path)) == 0;
    while (is_gone && strchr(path, '/')) {
        path = path_folder(&scratch, path);
        is_gone = rmdir(path_join(&scratch, output->folder, path)) == 0;
    }
    arena_free(&scratch);
}

bool output_close(Output *output, bool is_complete)
{
    EACH (path, output->earlier) {
        if (!map_add(output->arena, &output->is_written, name_of(&output->names, *path)))
            continue;
        if (is_complete && !output->failed)
            remove_stale(output, *path);
        else
            PUSH(output->arena, &output->written, *path);
    }
    strings_sort(&output->written);
    Buffer list = {0};
    buffer_put(&list, LIST_HEADING);
    EACH (path, output->written)
        buffer_printf(&list, "%s\n", *path);
    if (output->written.count > 0)
        replace(output, LIST_FILE, buffer_bytes(&list));
    buffer_free(&list);
    file_unlock(output->lock);
    return is_complete && !output->failed;
}
