/* Numbers are little-endian groups of seven bits. Strings are a length and bytes. */
#include "lib/format/wire.h"

#include <string.h>

enum { MORE = 0x80, LONGEST_NUMBER = 10 };
enum { NAME_NONE, NAME_NEW, NAME_FIRST_NUMBER };

void write_number(Writer *writer, uint64_t number)
{
    Buffer *out = &writer->out;
    if (out->capacity - out->length <= LONGEST_NUMBER)
        buffer_reserve(out, LONGEST_NUMBER);
    for (; number >= MORE; number >>= 7)
        out->data[out->length++] = (char)(number | MORE);
    out->data[out->length++] = (char)number;
}

void write_signed(Writer *writer, int64_t number)
{
    uint64_t doubled = (uint64_t)number << 1;
    write_number(writer, number < 0 ? ~doubled : doubled);
}

void write_bytes(Writer *writer, Bytes bytes)
{
    write_number(writer, bytes.length);
    buffer_append(&writer->out, bytes.data, bytes.length);
}

void write_fingerprint(Writer *writer, Fingerprint fingerprint)
{
    buffer_append(&writer->out, fingerprint.bytes, sizeof fingerprint.bytes);
}

void write_name(Writer *writer, const Name *name)
{
    uint32_t number;
    if (!name) {
        write_number(writer, NAME_NONE);
    } else if (map_get_index(&writer->names, name, &number)) {
        write_number(writer, (uint64_t)number + NAME_FIRST_NUMBER);
    } else {
        map_put_index(writer->arena, &writer->names, name, writer->names.count);
        write_number(writer, NAME_NEW);
        write_bytes(writer, (Bytes){name->text, name->length});
    }
}

void write_names(Writer *writer, Names names)
{
    write_number(writer, names.count);
    EACH (name, names)
        write_name(writer, *name);
}

Bytes writer_finish(Writer *writer)
{
    return buffer_finish(&writer->out, writer->arena);
}

Reader reader_over(NameTable *table, Bytes bytes)
{
    const uint8_t *start = (const uint8_t *)(bytes.data ? bytes.data : "");
    return (Reader){.table = table, .next = start, .end = start + bytes.length};
}

void reader_fail(Reader *reader, const char *problem)
{
    if (!reader->problem)
        reader->problem = problem;
    reader->next = reader->end;
}

bool reader_finish(Reader *reader)
{
    if (reader->next != reader->end)
        reader_fail(reader, "a section goes on after its end");
    return !reader->problem;
}

uint64_t read_number(Reader *reader)
{
    uint64_t number = 0;
    for (unsigned shift = 0; shift < 64 && reader->next < reader->end; shift += 7) {
        uint8_t byte = *reader->next++;
        number |= (uint64_t)(byte & ~MORE) << shift;
        if (!(byte & MORE))
            return number;
    }
    reader_fail(reader, "a section ends too soon");
    return 0;
}

int64_t read_signed(Reader *reader)
{
    uint64_t number = read_number(reader);
    return (int64_t)(number & 1 ? ~(number >> 1) : number >> 1);
}

uint32_t read_below(Reader *reader, uint64_t limit)
{
    uint64_t number = read_number(reader);
    if (number < limit)
        return (uint32_t)number;
    reader_fail(reader, "a number is out of range");
    return 0;
}

uint32_t read_word(Reader *reader)
{
    return read_below(reader, (uint64_t)UINT32_MAX + 1);
}

bool read_flag(Reader *reader)
{
    return read_below(reader, 2);
}

uint32_t read_count(Reader *reader)
{
    uint32_t count = read_word(reader);
    if (count <= (size_t)(reader->end - reader->next))
        return count;
    reader_fail(reader, "a length is greater than what follows it");
    return 0;
}

Bytes read_bytes(Reader *reader)
{
    uint32_t length = read_count(reader);
    Bytes bytes = {(const char *)reader->next, length};
    reader->next += length;
    return bytes;
}

Fingerprint read_fingerprint(Reader *reader)
{
    Fingerprint fingerprint = {0};
    if ((size_t)(reader->end - reader->next) < sizeof fingerprint.bytes) {
        reader_fail(reader, "a section ends too soon");
        return fingerprint;
    }
    memcpy(fingerprint.bytes, reader->next, sizeof fingerprint.bytes);
    reader->next += sizeof fingerprint.bytes;
    return fingerprint;
}

const Name *read_optional_name(Reader *reader)
{
    uint32_t number = read_below(reader, (uint64_t)reader->names.count + NAME_FIRST_NUMBER);
    if (number == NAME_NONE)
        return NULL;
    if (number != NAME_NEW)
        return reader->names.items[number - NAME_FIRST_NUMBER];
    Bytes text = read_bytes(reader);
    const Name *name = name_intern(reader->table, text.data, text.length);
    PUSH(reader->table->arena, &reader->names, name);
    return name;
}

const Name *read_name(Reader *reader)
{
    const Name *name = read_optional_name(reader);
    if (name)
        return name;
    reader_fail(reader, "a name is missing");
    return name_of(reader->table, "");
}

Names read_names(Reader *reader)
{
    Names names;
    READ_VECTOR(reader, &names);
    EACH (name, names)
        *name = read_name(reader);
    return names;
}

static bool is_package_text(const char *text, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (!is_name_character(text[i]) && text[i] != '-')
            return false;
    return length;
}

const Name *read_identifier(Reader *reader)
{
    const Name *name = read_name(reader);
    if (!is_identifier_text(name->text, name->length))
        reader_fail(reader, "a name is not well formed");
    return name;
}

const Name *read_package(Reader *reader)
{
    const Name *name = read_name(reader);
    if (!is_package_text(name->text, name->length))
        reader_fail(reader, "a package's name is not well formed");
    return name;
}

const Name *read_interface_id(Reader *reader)
{
    const Name *id = read_name(reader);
    size_t start = (size_t)(interface_short_name(id) - id->text);
    if (!start || !is_package_text(id->text, start - 1) ||
        !is_identifier_text(id->text + start, id->length - start))
        reader_fail(reader, "an interface's name is not well formed");
    return id;
}
