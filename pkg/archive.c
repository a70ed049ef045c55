/* Writing reproducible archives, and reading archives that cannot be trusted. */
#include "pkg/archive.h"

#include "pkg/manifest.h"

#include <archive.h>
#include <archive_entry.h>
#include <locale.h>
#include <string.h>
#define ZLIB_CONST
#include <zlib.h>

/* Beside the manifest; it is not one of the package's files. */
#define SEAL_FILE "toil-archive.json"

enum {
    ARCHIVE_FORMAT = 1,
    FILE_MODE = 0644,
    GZIP_WINDOW = MAX_WBITS + 16,
    CHUNK_SIZE = 1 << 16,
    /* The files, and room for the longest headers and padding that they could need. */
    TAR_SIZE_LIMIT = TREE_SIZE_LIMIT + TREE_ENTRY_LIMIT * 4 * TREE_PATH_LIMIT,
};

static la_ssize_t append_output(struct archive *archive, void *out, const void *data, size_t length)
{
    (void)archive;
    buffer_append(out, data, length);
    return (la_ssize_t)length;
}

static bool write_entry(struct archive *archive, const char *path, Bytes contents)
{
    struct archive_entry *entry = archive_entry_new();
    archive_entry_set_pathname(entry, path);
    archive_entry_set_filetype(entry, AE_IFREG);
    archive_entry_set_perm(entry, FILE_MODE);
    archive_entry_set_size(entry, (la_int64_t)contents.length);
    archive_entry_set_mtime(entry, 0, 0);
    bool is_written =
        archive_write_header(archive, entry) >= ARCHIVE_WARN &&
        archive_write_data(archive, contents.data, contents.length) == (la_ssize_t)contents.length;
    archive_entry_free(entry);
    return is_written;
}

static bool write_entries(Arena *arena, struct archive *archive, const FileTree *tree,
                          const char *top_folder)
{
    Bytes seal = json_finish_file(
        arena, json_pack("{siss}", "format", ARCHIVE_FORMAT, "sha256", tree_hash(arena, tree)));
    bool is_written = write_entry(archive, arena_printf(arena, "%s/" SEAL_FILE, top_folder), seal);
    EACH (file, tree->files)
        is_written =
            is_written && write_entry(archive, arena_printf(arena, "%s/%s", top_folder, file->path),
                                      file->contents);
    return is_written;
}

bool archive_encode(Arena *arena, const FileTree *tree, const char *top_folder, Bytes *contents,
                    Diagnostics *diagnostics)
{
    /* libarchive takes names to be in the locale's encoding, which must not affect the result. */
    locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    locale_t before = uselocale(utf8);
    Buffer out = {0};
    struct archive *archive = archive_write_new();
    bool is_written =
        archive_write_set_format_pax_restricted(archive) == ARCHIVE_OK &&
        archive_write_add_filter_gzip(archive) == ARCHIVE_OK &&
        archive_write_set_filter_option(archive, "gzip", "timestamp", NULL) == ARCHIVE_OK &&
        archive_write_set_bytes_in_last_block(archive, 1) == ARCHIVE_OK &&
        archive_write_open(archive, &out, NULL, append_output, NULL) == ARCHIVE_OK &&
        write_entries(arena, archive, tree, top_folder) &&
        archive_write_close(archive) == ARCHIVE_OK;
    if (!is_written)
        report_failure(diagnostics, NULL, "cannot make the archive: %s",
                       archive_error_string(archive));
    archive_write_free(archive);
    uselocale(before);
    if (utf8)
        freelocale(utf8);
    *contents = buffer_finish(&out, arena);
    return is_written;
}

/* With zlib, because libarchive's own gzip reader ignores the checksum and has no limit. */
static const char *decompress(Arena *arena, Bytes contents, Buffer *tar)
{
    if (contents.length < 2 || memcmp(contents.data, "\x1F\x8B", 2) != 0)
        return "it is not a .tar.gz file";
    z_stream stream = {.next_in = (const Bytef *)contents.data, .avail_in = (uInt)contents.length};
    int status = inflateInit2(&stream, GZIP_WINDOW);
    while (status == Z_OK && tar->length <= TAR_SIZE_LIMIT) {
        stream.next_out = (Bytef *)buffer_reserve(tar, CHUNK_SIZE);
        stream.avail_out = CHUNK_SIZE;
        status = inflate(&stream, Z_NO_FLUSH);
        tar->length += CHUNK_SIZE - stream.avail_out;
    }
    inflateEnd(&stream);
    if (status == Z_OK)
        return arena_printf(arena, "it is too large: it unpacks to more than the limit of %d MB",
                            TREE_SIZE_LIMIT >> 20);
    if (status == Z_BUF_ERROR)
        return "it is truncated";
    return status == Z_STREAM_END ? NULL : "it is corrupt: its data does not match its checksum";
}

static const char *damage(Arena *arena, struct archive *archive)
{
    const char *reason = archive_error_string(archive);
    return arena_printf(arena, "it is corrupt: %s", reason ? reason : "an entry cannot be read");
}

static const char *forbidden_kind(struct archive_entry *entry)
{
    if (archive_entry_hardlink(entry))
        return "a hard link";
    if (archive_entry_filetype(entry) == AE_IFLNK)
        return "a symbolic link";
    bool is_plain =
        archive_entry_filetype(entry) == AE_IFREG || archive_entry_filetype(entry) == AE_IFDIR;
    return is_plain ? NULL : "a device or other special file";
}

static const char *read_entry(Arena *arena, struct archive *archive, struct archive_entry *entry,
                              FileTree *tree)
{
    const char *name = archive_entry_pathname(entry);
    if (!name || archive_entry_size(entry) < 0)
        return damage(arena, archive);
    if (forbidden_kind(entry))
        return arena_printf(arena, "`%s` is %s, and a package may hold only files and folders",
                            name, forbidden_kind(entry));
    char *path = arena_string(arena, name + (starts_with(name, "./") ? strlen("./") : 0));
    if (archive_entry_filetype(entry) == AE_IFDIR) {
        if (strlen(path) > 1 && ends_with(path, "/"))
            path[strlen(path) - 1] = '\0';
        return *path && strcmp(path, ".") != 0 ? tree_admit(arena, tree, path, 0) : NULL;
    }

    size_t size = (size_t)archive_entry_size(entry);
    const char *problem = tree_admit(arena, tree, path, size);
    if (problem)
        return problem;
    char *data = arena_allocate(arena, size + 1);
    if (size > 0 && archive_read_data(archive, data, size) != (la_ssize_t)size)
        return damage(arena, archive);
    PUSH(arena, &tree->files, (TreeFile){path, {data, size}});
    return NULL;
}

/* In the C locale a name outside ASCII draws a warning, and comes through byte for byte. */
static const char *read_entries(Arena *arena, Bytes tar, FileTree *tree)
{
    struct archive *archive = archive_read_new();
    archive_read_support_format_tar(archive);
    const char *problem = NULL;
    if (archive_read_open_memory(archive, tar.data, tar.length) != ARCHIVE_OK)
        problem = "it is not a .tar.gz file";
    while (!problem) {
        struct archive_entry *entry;
        int status = archive_read_next_header(archive, &entry);
        if (status == ARCHIVE_EOF)
            break;
        problem = status == ARCHIVE_OK || status == ARCHIVE_WARN
                      ? read_entry(arena, archive, entry, tree)
                      : damage(arena, archive);
    }
    archive_read_free(archive);
    return problem ? problem : tree_finish(arena, tree);
}

static const char *leave_top_folder(Arena *arena, FileTree *tree)
{
    if (tree->files.count > 0 && !tree_find(tree, MANIFEST_FILE) && !tree_find(tree, SEAL_FILE)) {
        const char *first = tree->files.items[0].path;
        size_t length = strcspn(first, "/") + 1;
        EACH (file, tree->files) {
            if (strncmp(file->path, first, length) != 0 || first[length - 1] != '/')
                return arena_printf(arena,
                                    "it has no " MANIFEST_FILE
                                    " at its top, and `%s` is not in one top folder with the rest",
                                    file->path);
            file->path += length;
        }
    }
    return NULL;
}

static bool check_seal(Arena *arena, const char *path, FileTree *tree, Diagnostics *diagnostics)
{
    const TreeFile *found = tree_find(tree, SEAL_FILE);
    if (!found)
        return true;
    JsonReader reader = {.arena = arena, .diagnostics = diagnostics};
    const Json *seal =
        json_read(&reader, arena_printf(arena, "%s/" SEAL_FILE, path), found->contents);
    if (!seal || !json_check_format(&reader, seal, ARCHIVE_FORMAT, "archive"))
        return false;
    TreeFile *place = tree->files.items + (found - tree->files.items);
    memmove(place, place + 1,
            (size_t)(tree->files.items + --tree->files.count - place) * sizeof *place);
    const char *hash = json_required_hex(&reader, seal, "sha256", HASH_DIGITS);
    if (!hash || strcmp(hash, tree_hash(arena, tree)) == 0)
        return hash != NULL;
    report_failure(diagnostics, path,
                   "this archive's files have the wrong hash: they changed after it was packed");
    return false;
}

bool archive_decode(Arena *arena, const char *path, Bytes contents, FileTree *tree,
                    Diagnostics *diagnostics)
{
    *tree = (FileTree){0};
    Buffer tar = {0};
    const char *problem = decompress(arena, contents, &tar);
    if (!problem)
        problem = read_entries(arena, buffer_bytes(&tar), tree);
    buffer_free(&tar);
    if (!problem)
        problem = leave_top_folder(arena, tree);
    if (!problem && !check_seal(arena, path, tree, diagnostics))
        return false;
    if (!problem && !tree_find(tree, MANIFEST_FILE))
        problem = "it has no " MANIFEST_FILE;
    if (problem)
        report_failure(diagnostics, path, "cannot use this archive: %s", problem);
    return !problem;
}
