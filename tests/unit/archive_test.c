/* Package archives: what is written comes back, and what is unsafe or damaged is refused. */
#include "pkg/archive.h"
#include "tests/unit/unit.h"

#include <archive.h>
#include <archive_entry.h>
#include <stdio.h>
#include <string.h>

enum { ROOM = 1 << 20, HARD_LINK = 1 };

typedef struct {
    const char *path;
    unsigned type;
    const char *contents;
} TarMember;

static void write_member(struct archive *archive, TarMember member)
{
    struct archive_entry *entry = archive_entry_new();
    archive_entry_set_pathname(entry, member.path);
    archive_entry_set_filetype(entry, member.type > HARD_LINK ? member.type : AE_IFREG);
    if (member.type == HARD_LINK)
        archive_entry_set_hardlink(entry, "p/toil.json");
    if (member.type == AE_IFLNK)
        archive_entry_set_symlink(entry, "toil.json");
    size_t length = member.contents ? strlen(member.contents) : 0;
    archive_entry_set_size(entry, (la_int64_t)length);
    CU_ASSERT_EQUAL(archive_write_header(archive, entry), ARCHIVE_OK);
    if (length > 0)
        archive_write_data(archive, member.contents, length);
    archive_entry_free(entry);
}

/* An archive of `p/toil.json` and one more member. */
static Bytes archive_with(Arena *arena, TarMember member)
{
    char *data = arena_allocate(arena, ROOM);
    size_t length;
    struct archive *archive = archive_write_new();
    archive_write_set_format_pax_restricted(archive);
    archive_write_add_filter_gzip(archive);
    archive_write_open_memory(archive, data, ROOM, &length);
    write_member(archive, (TarMember){"p/toil.json", AE_IFREG, "{}"});
    write_member(archive, member);
    archive_write_free(archive);
    return (Bytes){data, length};
}

static void expect_refusal(Arena *arena, Bytes archive, const char *reason)
{
    Diagnostics diagnostics = {.arena = arena};
    CU_ASSERT_FALSE(archive_decode(arena, "p.tar.gz", archive, &(FileTree){0}, &diagnostics));
    const char *message = diagnostics.list.count ? diagnostics.list.items[0]->message : "";
    CU_ASSERT_PTR_NOT_NULL(strstr(message, reason));
    if (!strstr(message, reason))
        printf("expected \"%s\" in \"%s\"\n", reason, message);
}

static void only_plain_files_inside_the_package_are_taken(void)
{
    static const struct {
        TarMember member;
        const char *reason;
    } cases[] = {
        {{.path = "p/../../evil"}, "leads out of the package with `..`"},
        {{.path = "../evil/", .type = AE_IFDIR}, "with `..`"},
        {{.path = "/evil"}, "is absolute"},
        {{.path = "p/a\\b"}, "backslash"},
        {{.path = "p/\033[2J"}, "control character"},
        {{.path = "p/.GIT/config"}, "`.git`"},
        {{.path = "p/link", .type = AE_IFLNK}, "symbolic link"},
        {{.path = "p/link", .type = HARD_LINK}, "hard link"},
        {{.path = "p/pipe", .type = AE_IFIFO}, "special file"},
        {{.path = "p/null", .type = AE_IFCHR}, "device"},
        {{.path = "./p/toil.json"}, "duplicated"},
        {{.path = "p/toil.json/x"}, "uses a file as a folder"},
        {{.path = "q/x"}, "one top folder"},
        {{"p/toil-archive.json", AE_IFREG, "{\"format\": 2}"}, "newer version of Toil"},
        {{"p/toil-archive.json", AE_IFREG,
          "{\"format\": 1, \"sha256\": "
          "\"0000000000000000000000000000000000000000000000000000000000000000\"}"},
         "wrong hash"},
    };
    Arena arena = {0};
    for (size_t index = 0; index < COUNT_OF(cases); index++)
        expect_refusal(&arena, archive_with(&arena, cases[index].member), cases[index].reason);
    arena_free(&arena);
}

static Bytes sample_archive(Arena *arena, FileTree *tree)
{
    const char *paths[] = {"toil.json", "tests/caf\xC3\xA9.toil", "tests/cafe\xCC\x81.toil",
                           "tests/caf\xE9.toil", arena_printf(arena, "modules/%0200d.toil", 1)};
    for (size_t index = 0; index < COUNT_OF(paths); index++)
        CU_ASSERT_PTR_NULL(tree_add(arena, tree, paths[index], (Bytes){"a\r\n\0b", index}));
    CU_ASSERT_PTR_NULL(tree_finish(arena, tree));
    Bytes archive;
    CU_ASSERT(archive_encode(arena, tree, "p-1.0.0", &archive, &(Diagnostics){.arena = arena}));
    return archive;
}

static void names_and_contents_come_back_byte_for_byte(void)
{
    Arena arena = {0};
    FileTree tree = {0}, read;
    Bytes archive = sample_archive(&arena, &tree);
    CU_ASSERT(archive_decode(&arena, "p", archive, &read, &(Diagnostics){.arena = &arena}));
    CU_ASSERT_STRING_EQUAL(tree_hash(&arena, &read), tree_hash(&arena, &tree));
    CU_ASSERT_EQUAL(memcmp(archive.data + 4, "\0\0\0\0", 4), 0); /* gzip's timestamp */
    arena_free(&arena);
}

static void damage_is_noticed(void)
{
    Arena arena = {0};
    Bytes archive = sample_archive(&arena, &(FileTree){0});
    for (size_t length = 2; length < archive.length; length += 37)
        expect_refusal(&arena, (Bytes){archive.data, length}, "truncated");
    char *changed = arena_copy(&arena, archive.data, archive.length);
    changed[archive.length - 6] ^= 1; /* in the checksum, which libarchive would ignore */
    expect_refusal(&arena, (Bytes){changed, archive.length}, "checksum");
    expect_refusal(&arena, bytes_of("PK\3\4"), "not a .tar.gz");
    arena_free(&arena);
}

static void limits_are_exact(void)
{
    Arena arena = {0};
    FileTree many = {0}, large = {0};
    for (unsigned count = 0; count < TREE_ENTRY_LIMIT; count++)
        CU_ASSERT_PTR_NULL(tree_admit(&arena, &many, "a", 0));
    CU_ASSERT_PTR_NOT_NULL(tree_admit(&arena, &many, "a", 0));
    CU_ASSERT_PTR_NULL(tree_admit(&arena, &large, "a", TREE_SIZE_LIMIT));
    CU_ASSERT_PTR_NOT_NULL(tree_admit(&arena, &large, "b", 1));
    CU_ASSERT_PTR_NOT_NULL(tree_admit(&arena, &large, "c", UINT64_MAX));
    const char *deep = "a";
    for (unsigned depth = 1; depth < TREE_DEPTH_LIMIT; depth++)
        deep = arena_printf(&arena, "%s/a", deep);
    CU_ASSERT_PTR_NULL(tree_admit(&arena, &large, deep, 0));
    CU_ASSERT_PTR_NOT_NULL(tree_admit(&arena, &large, arena_printf(&arena, "%s/a", deep), 0));
    CU_ASSERT_PTR_NOT_NULL(
        tree_admit(&arena, &large, arena_printf(&arena, "%0*d", TREE_PATH_LIMIT + 1, 0), 0));
    arena_free(&arena);
}

UNIT_TESTS(TEST(only_plain_files_inside_the_package_are_taken),
           TEST(names_and_contents_come_back_byte_for_byte), TEST(damage_is_noticed),
           TEST(limits_are_exact));
