/* Files, folders, locks and paths. */
#include "lib/base/file.h"
#include "tests/unit/unit.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static Arena arena;
static const char *scratch;

static void begin(void)
{
    CU_ASSERT_FATAL(folder_make_temporary(&arena, NULL, &scratch));
    scratch = path_absolute(&arena, scratch);
}

static void end(void)
{
    CU_ASSERT(remove_tree(scratch));
    CU_ASSERT(!folder_exists(scratch));
    arena_free(&arena);
}

static const char *at(const char *name)
{
    return path_join(&arena, scratch, name);
}

static bool holds(const char *name, Bytes expected)
{
    Bytes contents;
    return file_read(&arena, at(name), &contents) && bytes_equal(contents, expected) &&
           contents.data[contents.length] == '\0';
}

static void reads_what_was_written(void)
{
    begin();
    Bytes binary = {"a\0b", 3}, contents;
    CU_ASSERT(file_write(at("a"), binary) && holds("a", binary));
    CU_ASSERT(file_write(at("a"), bytes_of("")) && holds("a", bytes_of("")));
    CU_ASSERT(!file_read(&arena, at("missing"), &contents) && errno == ENOENT);
    CU_ASSERT(!file_read(&arena, scratch, &contents) && errno == EISDIR);
    CU_ASSERT(!file_write(scratch, binary) && errno == EISDIR);
    /* Its stated size is 0. */
    CU_ASSERT(file_read(&arena, "/proc/self/status", &contents) && contents.length > 0);
    CU_ASSERT(truncate(at("a"), FILE_SIZE_LIMIT + 1) == 0);
    CU_ASSERT(!file_read(&arena, at("a"), &contents) && errno == EFBIG);
    end();
}

static void rewriting_keeps_modes_and_links(void)
{
    begin();
    struct stat status;
    CU_ASSERT(file_write(at("real"), bytes_of("old")));
    CU_ASSERT(chmod(at("real"), 0640) == 0 && symlink("real", at("link")) == 0);
    CU_ASSERT(file_write(at("link"), bytes_of("new")) && holds("real", bytes_of("new")));
    CU_ASSERT(stat(at("real"), &status) == 0 && (status.st_mode & 0777) == 0640);
    CU_ASSERT(lstat(at("link"), &status) == 0 && S_ISLNK(status.st_mode));
    end();
}

static void a_failed_write_changes_nothing(void)
{
    begin();
    CU_ASSERT(file_write(at("a"), bytes_of("old")));
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, usual.rlim_max});
    bool was_refused = !file_write(at("a"), bytes_of("much longer")) && errno == EFBIG;
    setrlimit(RLIMIT_FSIZE, &usual);
    Strings names;
    CU_ASSERT(was_refused && holds("a", bytes_of("old")));
    CU_ASSERT(folder_list(&arena, scratch, &names) && names.count == 1);
    end();
}

static void makes_lists_and_removes_folders(void)
{
    begin();
    Strings names;
    CU_ASSERT(folder_make(at("top/b/c/")) && folder_make(at("top/b")) && folder_make(at("kept")));
    CU_ASSERT(file_write(at("top/Z"), bytes_of("")) && file_write(at("kept/x"), bytes_of("")));
    CU_ASSERT(!folder_make(at("top/Z")) && !folder_make(at("top/Z/d")));
    CU_ASSERT(symlink("../kept", at("top/link")) == 0);
    CU_ASSERT_FATAL(folder_list(&arena, at("top"), &names) && names.count == 3);
    CU_ASSERT_STRING_EQUAL(names.items[0], "Z");
    CU_ASSERT_STRING_EQUAL(names.items[2], "link");
    CU_ASSERT(remove_tree(at("top")) && remove_tree(at("top")) && !folder_exists(at("top")));
    CU_ASSERT(file_exists(at("kept/x")) && !file_exists(at("kept")));
    end();
}

static void a_lock_excludes(void)
{
    begin();
    int lock = file_lock(at("lock"));
    CU_ASSERT(lock >= 0 && file_try_lock(at("lock")) < 0 && errno == EWOULDBLOCK);
    file_unlock(lock);
    lock = file_try_lock(at("lock"));
    CU_ASSERT(lock >= 0);
    file_unlock(lock);
    end();
}

static void takes_paths_apart(void)
{
    begin();
    static const char *const folders[][2] = {{"a/b/c", "a/b"}, {"a//b/", "a"}, {"a", "."},
                                             {"/a", "/"},      {"/", "/"},     {"", "."}};
    for (size_t i = 0; i < COUNT_OF(folders); i++)
        CU_ASSERT_STRING_EQUAL(path_folder(&arena, folders[i][0]), folders[i][1]);
    CU_ASSERT_STRING_EQUAL(path_join(&arena, "a/", "b"), "a/b");
    CU_ASSERT_STRING_EQUAL(path_join(&arena, ".", "b"), "b");
    CU_ASSERT_STRING_EQUAL(path_join(&arena, "a", "/b"), "/b");
    CU_ASSERT_STRING_EQUAL(path_stem(&arena, "a.b/c.d.toil"), "c.d");
    CU_ASSERT_STRING_EQUAL(path_stem(&arena, ".hidden"), ".hidden");
    CU_ASSERT_STRING_EQUAL(path_absolute(&arena, at("no/./such/../file/")), at("no/file"));
    CU_ASSERT_STRING_EQUAL(path_relative(&arena, at("a/b"), at("a/c/d")), "../c/d");
    CU_ASSERT_STRING_EQUAL(path_relative(&arena, at("a"), at("ab")), "../ab");
    CU_ASSERT_STRING_EQUAL(path_relative(&arena, at("a"), at("a")), ".");
    CU_ASSERT_STRING_EQUAL(path_relative(&arena, at("a"), "/no-such/b"), "/no-such/b");
    end();
}

UNIT_TESTS(TEST(reads_what_was_written), TEST(rewriting_keeps_modes_and_links),
           TEST(a_failed_write_changes_nothing), TEST(makes_lists_and_removes_folders),
           TEST(a_lock_excludes), TEST(takes_paths_apart));
