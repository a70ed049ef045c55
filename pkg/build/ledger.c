/* The ledger's file: a checksum, the toolchain's identity, which stands for a version, and records.
 */
#include "pkg/build/ledger.h"

#include "lib/base/file.h"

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

static void put_word(Buffer *out, uint32_t word)
{
    buffer_append(out, &word, sizeof word);
}

static void put_bytes(Buffer *out, Bytes bytes)
{
    put_word(out, (uint32_t)bytes.length);
    buffer_append(out, bytes.data, bytes.length);
}

static void put_name(Buffer *out, const Name *name)
{
    put_bytes(out, (Bytes){name->text, name->length});
}

static void put_header(Buffer *out, const UnitHeader *header)
{
    put_word(out, header->kind);
    buffer_append(out, &header->extent, sizeof header->extent);
    put_word(out, header->names.count);
    EACH (name, header->names)
        put_name(out, *name);
    put_word(out, header->imports.count);
    EACH (import, header->imports) {
        put_name(out, import->package);
        put_name(out, import->name);
        put_name(out, import->alias);
        buffer_append(out, &import->extent, sizeof import->extent);
    }
}

void record_encode(Buffer *out, const Record *record)
{
    put_name(out, record->output);
    key_put_digest(out, record->source);
    put_header(out, &record->header);
    key_put_digest(out, record->key);
    put_word(out, record->readings.count);
    EACH (reading, record->readings) {
        put_name(out, reading->id);
        key_put_digest(out, reading->digest);
    }
    key_put_digest(out, record->result);
    put_bytes(out, record->warnings);
    key_put_digest(out, record->view);
}

/* Past the end it gives zeros, and remembers that it did. */
typedef struct {
    NameTable *names;
    Bytes rest;
    bool overran;
} Cursor;

static Bytes take(Cursor *cursor, size_t length)
{
    cursor->overran |= length > cursor->rest.length;
    Bytes taken = {cursor->rest.data, cursor->overran ? 0 : length};
    cursor->rest = (Bytes){taken.data + taken.length, cursor->rest.length - taken.length};
    return taken;
}

static void take_into(Cursor *cursor, void *place, size_t size)
{
    Bytes taken = take(cursor, size);
    memcpy(place, taken.data, taken.length);
}

static uint32_t take_word(Cursor *cursor)
{
    uint32_t word = 0;
    take_into(cursor, &word, sizeof word);
    return word;
}

static const Name *take_name(Cursor *cursor)
{
    Bytes text = take(cursor, take_word(cursor));
    return name_intern(cursor->names, text.data, text.length);
}

static void take_header(Cursor *cursor, UnitHeader *header)
{
    Arena *arena = cursor->names->arena;
    header->kind = (UnitKind)take_word(cursor);
    take_into(cursor, &header->extent, sizeof header->extent);
    for (uint32_t left = take_word(cursor); left && !cursor->overran; left--)
        PUSH(arena, &header->names, take_name(cursor));
    for (uint32_t left = take_word(cursor); left && !cursor->overran; left--) {
        HeaderImport import = {.package = take_name(cursor)};
        import.name = take_name(cursor);
        import.alias = take_name(cursor);
        take_into(cursor, &import.extent, sizeof import.extent);
        PUSH(arena, &header->imports, import);
    }
}

static const Record *take_record(Cursor *cursor)
{
    Arena *arena = cursor->names->arena;
    Record *record = NEW(arena, Record);
    record->output = take_name(cursor);
    take_into(cursor, &record->source, sizeof record->source);
    take_header(cursor, &record->header);
    take_into(cursor, &record->key, sizeof record->key);
    for (uint32_t left = take_word(cursor); left && !cursor->overran; left--) {
        Reading reading = {.id = take_name(cursor)};
        take_into(cursor, &reading.digest, sizeof reading.digest);
        PUSH(arena, &record->readings, reading);
    }
    take_into(cursor, &record->result, sizeof record->result);
    record->warnings = take(cursor, take_word(cursor));
    take_into(cursor, &record->view, sizeof record->view);
    return cursor->overran ? NULL : record;
}

const Record *record_decode(NameTable *names, Bytes bytes)
{
    return take_record(&(Cursor){.names = names, .rest = bytes});
}

Map ledger_read(NameTable *names, const char *path, Fingerprint toolchain)
{
    Map records = {0};
    Cursor cursor = {.names = names};
    Fingerprint checksum = {0}, writer = {0};
    if (!file_read(names->arena, path, &cursor.rest))
        return records;
    take_into(&cursor, &checksum, sizeof checksum);
    if (!fingerprint_equal(checksum, fingerprint_of(cursor.rest)))
        return records;
    take_into(&cursor, &writer, sizeof writer);
    if (!fingerprint_equal(writer, toolchain))
        return records;
    for (const Record *record; (record = take_record(&cursor));)
        map_put(names->arena, &records, record->output, record);
    return records;
}

bool ledger_write(const char *path, Records records, Fingerprint toolchain)
{
    Buffer out = {0};
    Fingerprint checksum = {0};
    key_put_digest(&out, checksum);
    key_put_digest(&out, toolchain);
    EACH (record, records)
        record_encode(&out, *record);
    checksum = fingerprint_of((Bytes){out.data + sizeof checksum, out.length - sizeof checksum});
    memcpy(out.data, &checksum, sizeof checksum);
    bool written = remove_tree(path) && file_write_in_place(path, buffer_bytes(&out));
    buffer_free(&out);
    return written;
}
