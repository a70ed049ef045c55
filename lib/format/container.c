/* The header and sections of signature and object files. */
#include "lib/format/container.h"

#include "lib/format/digest.h"
#include "lib/format/wire.h"

#include <string.h>
#define ZLIB_CONST
#include <zlib.h>

/* Every version will keep the magic number and the version where they are. */
enum { MAGIC_SIZE = 8, LENGTH_AT = 12, CHECKSUM_AT = 16 };

enum {
    SMALLEST_COMPRESSED = 512, /* below this, making and reading the code tables is all the cost */
    LEAST_WINDOW_BITS = 9,
    GREATEST_RATIO = 1032, /* that deflate can reach */
};

static const struct {
    const char *magic, *noun, *a_noun, *source;
} kinds[] = {
    [FILE_SIGNATURE] = {"\x89TSIG\r\n\x1a", "signature", "a signature", ".toili"},
    [FILE_OBJECT] = {"\x89TOBJ\r\n\x1a", "object file", "an object file", ".toil"},
};

static void store_word(char *at, uint32_t word)
{
    for (int i = 0; i < 4; i++)
        at[i] = (char)(word >> 8 * i);
}

static uint32_t load_word(const char *at)
{
    uint32_t word = 0;
    for (int i = 0; i < 4; i++)
        word |= (uint32_t)(uint8_t)at[i] << 8 * i;
    return word;
}

static Bytes after_header(Bytes contents)
{
    return (Bytes){contents.data + CONTAINER_HEADER_SIZE, contents.length - CONTAINER_HEADER_SIZE};
}

Section section_plain(Bytes contents)
{
    return (Section){contents, (uint32_t)contents.length};
}

Section section_compressed(Arena *arena, Bytes contents)
{
    if (contents.length < SMALLEST_COMPRESSED)
        return section_plain(contents);

    /* Starting deflate clears its tables, which at full size costs more than a small section. */
    int window_bits = LEAST_WINDOW_BITS;
    while (window_bits < MAX_WBITS && (size_t)1 << window_bits < contents.length)
        window_bits++;
    char *stored = arena_allocate(arena, contents.length);
    z_stream stream = {.next_in = (const Bytef *)contents.data,
                       .avail_in = (uInt)contents.length,
                       .next_out = (Bytef *)stored,
                       .avail_out = (uInt)contents.length - 1};
    if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, -window_bits, window_bits - 7,
                     Z_DEFAULT_STRATEGY) != Z_OK)
        out_of_memory();
    bool is_smaller = deflate(&stream, Z_FINISH) == Z_STREAM_END;
    deflateEnd(&stream);
    return is_smaller ? (Section){{stored, stream.total_out}, (uint32_t)contents.length}
                      : section_plain(contents);
}

void container_seal(char *contents, size_t length)
{
    if (length < CONTAINER_HEADER_SIZE)
        return;
    Fingerprint checksum = fingerprint_of(after_header((Bytes){contents, length}));
    store_word(contents + LENGTH_AT, (uint32_t)length);
    memcpy(contents + CHECKSUM_AT, checksum.bytes, sizeof checksum.bytes);
}

Bytes container_encode(Arena *arena, FileKind kind, Sections sections)
{
    char header[CONTAINER_HEADER_SIZE] = {0};
    memcpy(header, kinds[kind].magic, MAGIC_SIZE);
    store_word(header + CONTAINER_VERSION_AT, FORMAT_VERSION);

    Writer writer = {.arena = arena};
    buffer_append(&writer.out, header, sizeof header);
    write_number(&writer, sections.count);
    EACH (section, sections) {
        write_number(&writer, section->size);
        write_bytes(&writer, section->stored);
    }
    container_seal(writer.out.data, writer.out.length);
    return writer_finish(&writer);
}

bool container_is(FileKind kind, Bytes contents)
{
    return contents.length >= MAGIC_SIZE &&
           memcmp(contents.data, kinds[kind].magic, MAGIC_SIZE) == 0;
}

static const char *read_sections(Arena *arena, Bytes contents, Sections *sections)
{
    Reader reader = reader_over(&(NameTable){.arena = arena}, after_header(contents));
    READ_VECTOR(&reader, sections);
    EACH (section, *sections) {
        section->size = read_word(&reader);
        section->stored = read_bytes(&reader);
    }
    reader_finish(&reader);
    return reader.problem;
}

bool container_peek(Arena *arena, FileKind kind, Bytes contents, Sections *sections)
{
    return container_is(kind, contents) && contents.length >= CONTAINER_HEADER_SIZE &&
           !read_sections(arena, contents, sections);
}

static void advise_recompiling(Diagnostic *diagnostic, FileKind kind)
{
    add_help(diagnostic, "compile its `%s` source again, or get a fresh copy", kinds[kind].source);
}

bool container_damaged(const Container *container, const char *problem, Diagnostics *diagnostics)
{
    if (diagnostics)
        advise_recompiling(report_failure(diagnostics, container->path, "this %s is damaged: %s",
                                          kinds[container->kind].noun, problem),
                           container->kind);
    return false;
}

static void report_wrong_kind(FileKind kind, const char *path, Bytes contents, Diagnostics *to)
{
    FileKind other = kind == FILE_OBJECT ? FILE_SIGNATURE : FILE_OBJECT;
    if (container_is(other, contents)) {
        Diagnostic *diagnostic =
            report_failure(to, path, "this is %s, not %s", kinds[other].a_noun, kinds[kind].a_noun);
        if (other == FILE_SIGNATURE)
            add_help(diagnostic, "signatures are found by name: give their folder with `-I`");
        return;
    }
    add_help(report_failure(to, path, "this is not a Toil %s", kinds[kind].noun),
             "`toilc` makes one from a `%s` source", kinds[kind].source);
}

static bool is_known_version(uint32_t version)
{
    return version >= 1 && version <= FORMAT_VERSION;
}

static void report_version(FileKind kind, const char *path, uint32_t version, Diagnostics *to)
{
    bool is_newer = version > FORMAT_VERSION;
    Diagnostic *diagnostic = report_failure(to, path, "this %s is from %s version of Toil",
                                            kinds[kind].noun, is_newer ? "a newer" : "an unknown");
    add_note(diagnostic, "it has format version %u, and this toolchain reads 1 to %d", version,
             FORMAT_VERSION);
    add_help(diagnostic, "%scompile its `%s` source again", is_newer ? "upgrade Toil, or " : "",
             kinds[kind].source);
}

static bool check_header(const Container *container, Bytes contents, Diagnostics *to)
{
    FileKind kind = container->kind;
    const char *path = container->path, *noun = kinds[kind].noun;
    size_t length = contents.length;
    if (!length) {
        advise_recompiling(report_failure(to, path, "this %s is cut short: it is empty", noun),
                           kind);
    } else if (memcmp(contents.data, kinds[kind].magic,
                      length < MAGIC_SIZE ? length : MAGIC_SIZE) != 0) {
        report_wrong_kind(kind, path, contents, to);
    } else if (length >= LENGTH_AT &&
               !is_known_version(load_word(contents.data + CONTAINER_VERSION_AT))) {
        report_version(kind, path, load_word(contents.data + CONTAINER_VERSION_AT), to);
    } else if (length < CONTAINER_HEADER_SIZE) {
        advise_recompiling(
            report_failure(to, path, "this %s is cut short: it ends within its header", noun),
            kind);
    } else if (length < load_word(contents.data + LENGTH_AT)) {
        advise_recompiling(report_failure(to, path,
                                          "this %s is cut short: it has %zu of its %u bytes", noun,
                                          length, load_word(contents.data + LENGTH_AT)),
                           kind);
    } else if (length > load_word(contents.data + LENGTH_AT)) {
        container_damaged(container, "it is longer than its header says", to);
    } else {
        return true;
    }
    return false;
}

static bool check_sizes(const Container *container, Diagnostics *diagnostics)
{
    uint64_t total = 0;
    EACH (section, container->sections)
        total += section->size;
    if (total > SECTION_SIZE_LIMIT) {
        report_failure(diagnostics, container->path,
                       "this %s is too large: it would inflate to more than the limit of %d MiB",
                       kinds[container->kind].noun, SECTION_SIZE_LIMIT >> 20);
        return false;
    }
    EACH (section, container->sections)
        if (section->size < section->stored.length ||
            section->size > section->stored.length * GREATEST_RATIO)
            return container_damaged(container, "a section has an impossible size", diagnostics);
    return true;
}

bool container_open(Arena *arena, FileKind kind, const char *path, Bytes contents,
                    Container *container, Diagnostics *diagnostics)
{
    Diagnostics unheard = {.arena = arena};
    Diagnostics *to = diagnostics ? diagnostics : &unheard;
    *container = (Container){.kind = kind, .path = path};
    if (!check_header(container, contents, to))
        return false;
    container->version = load_word(contents.data + CONTAINER_VERSION_AT);
    memcpy(container->checksum.bytes, contents.data + CHECKSUM_AT, sizeof container->checksum);
    if (!fingerprint_equal(container->checksum, fingerprint_of(after_header(contents))))
        return container_damaged(container, "its checksum is wrong", to);
    const char *problem = read_sections(arena, contents, &container->sections);
    return problem ? container_damaged(container, problem, to) : check_sizes(container, to);
}

bool container_section(Arena *arena, const Container *container, uint32_t index, Bytes *contents,
                       Diagnostics *diagnostics)
{
    if (index >= container->sections.count)
        return container_damaged(container, "a section is missing", diagnostics);
    const Section *section = &container->sections.items[index];
    *contents = section->stored;
    if (section->size == section->stored.length)
        return true;

    char *inflated = arena_allocate(arena, section->size);
    z_stream stream = {.next_in = (const Bytef *)section->stored.data,
                       .avail_in = (uInt)section->stored.length,
                       .next_out = (Bytef *)inflated,
                       .avail_out = section->size};
    if (inflateInit2(&stream, -MAX_WBITS) != Z_OK)
        out_of_memory();
    int status = inflate(&stream, Z_FINISH);
    inflateEnd(&stream);
    *contents = (Bytes){inflated, section->size};
    return (status == Z_STREAM_END && !stream.avail_in && !stream.avail_out) ||
           container_damaged(container, "a section does not inflate", diagnostics);
}
