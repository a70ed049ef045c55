/* The ledger's file: a checksum, the toolchain's identity, which stands for a version, and records.
 */
#include "pkg/build/ledger.h"

#include "lib/base/file.h"
#include "lib/format/wire.h"

#include <string.h>

void key_put_text(Buffer *key, const char *text)
{
    buffer_append(key, text, strlen(text) + 1);
}

void key_put_number(Buffer *key, uint64_t number)
{
    buffer_append(key, &number, sizeof number);
}

void key_put_digest(Buffer *key, Fingerprint digest)
{
    buffer_append(key, &digest, sizeof digest);
}

Fingerprint key_finish(Buffer *key)
{
    Fingerprint digest = fingerprint_of(buffer_bytes(key));
    buffer_free(key);
    return digest;
}

static void write_extent(Writer *writer, Extent extent)
{
    write_number(writer, extent.start);
    write_number(writer, extent.end);
}

static Extent read_extent(Reader *reader)
{
    uint32_t start = read_word(reader);
    return (Extent){start, read_word(reader)};
}

static void write_header(Writer *writer, const UnitHeader *header)
{
    write_number(writer, header->kind);
    write_extent(writer, header->extent);
    write_names(writer, header->names);
    write_number(writer, header->imports.count);
    EACH (import, header->imports) {
        write_name(writer, import->package);
        write_name(writer, import->name);
        write_name(writer, import->alias);
        write_extent(writer, import->extent);
    }
}

static void read_header(Reader *reader, UnitHeader *header)
{
    header->kind = (UnitKind)read_word(reader);
    header->extent = read_extent(reader);
    header->names = read_names(reader);
    READ_VECTOR(reader, &header->imports);
    EACH (import, header->imports) {
        import->package = read_name(reader);
        import->name = read_name(reader);
        import->alias = read_name(reader);
        import->extent = read_extent(reader);
    }
}

/* No other record has the same output, so that name is not worth numbering. */
static void write_record(Writer *writer, const Record *record)
{
    write_bytes(writer, (Bytes){record->output->text, record->output->length});
    write_fingerprint(writer, record->source);
    write_header(writer, &record->header);
    write_fingerprint(writer, record->key);
    write_number(writer, record->readings.count);
    EACH (reading, record->readings) {
        write_name(writer, reading->id);
        write_fingerprint(writer, reading->digest);
    }
    write_fingerprint(writer, record->result);
    write_bytes(writer, record->warnings);
    write_fingerprint(writer, record->view);
}

static const Record *read_record(Reader *reader)
{
    Record *record = NEW(reader->table->arena, Record);
    Bytes output = read_bytes(reader);
    record->output = name_intern(reader->table, output.data, output.length);
    record->source = read_fingerprint(reader);
    read_header(reader, &record->header);
    record->key = read_fingerprint(reader);
    READ_VECTOR(reader, &record->readings);
    EACH (reading, record->readings) {
        reading->id = read_name(reader);
        reading->digest = read_fingerprint(reader);
    }
    record->result = read_fingerprint(reader);
    record->warnings = read_bytes(reader);
    record->view = read_fingerprint(reader);
    return reader->problem ? NULL : record;
}

void record_encode(Buffer *out, const Record *record)
{
    Arena scratch = {0};
    Writer writer = {.arena = &scratch, .out = *out};
    write_record(&writer, record);
    *out = writer.out;
    arena_free(&scratch);
}

const Record *record_decode(NameTable *names, Bytes bytes)
{
    Reader reader = reader_over(names, bytes);
    return read_record(&reader);
}

static Fingerprint checksum_of(Bytes file)
{
    size_t skipped = file.length < sizeof(Fingerprint) ? file.length : sizeof(Fingerprint);
    return fingerprint_of((Bytes){file.data + skipped, file.length - skipped});
}

Map ledger_read(NameTable *names, const char *path, Fingerprint toolchain)
{
    Map records = {0};
    Bytes file;
    if (!file_read(names->arena, path, &file))
        return records;
    Reader reader = reader_over(names, file);
    if (!fingerprint_equal(read_fingerprint(&reader), checksum_of(file)) ||
        !fingerprint_equal(read_fingerprint(&reader), toolchain))
        return records;
    for (const Record *record; (record = read_record(&reader));)
        map_put(names->arena, &records, record->output, record);
    return records;
}

bool ledger_write(const char *path, Records records, Fingerprint toolchain)
{
    Arena scratch = {0};
    Writer writer = {.arena = &scratch};
    write_fingerprint(&writer, (Fingerprint){0});
    write_fingerprint(&writer, toolchain);
    EACH (record, records)
        write_record(&writer, *record);
    Fingerprint checksum = checksum_of(buffer_bytes(&writer.out));
    memcpy(writer.out.data, &checksum, sizeof checksum);
    bool written = remove_tree(path) && file_write_in_place(path, buffer_bytes(&writer.out));
    buffer_free(&writer.out);
    arena_free(&scratch);
    return written;
}
