/* Storing a summary after a native object. The cache's keys keep other versions from reading it. */
#include "toild/emit/quick/summary.h"

#include "lib/base/file.h"
#include "lib/base/map.h"

#include <string.h>

typedef struct {
    uint64_t summary_start, checksum;
} Trailer;

typedef struct {
    NameTable *names;
    Bytes rest;
    bool is_short;
} Reader;

/* tcc trusts the objects that it links, so the whole file is checked, and that must be quick. */
static uint64_t checksum(Bytes contents)
{
    uint64_t lanes[4] = {contents.length};
    size_t done = 0;
    for (; done + sizeof lanes <= contents.length; done += sizeof lanes) {
        uint64_t words[COUNT_OF(lanes)];
        memcpy(words, contents.data + done, sizeof words);
        for (size_t i = 0; i < COUNT_OF(lanes); i++)
            lanes[i] = hash_combine(lanes[i], words[i]);
    }
    uint64_t sum = 0;
    for (size_t i = 0; i < COUNT_OF(lanes); i++)
        sum = hash_combine(sum, lanes[i]);
    for (; done < contents.length; done++)
        sum = hash_combine(sum, (unsigned char)contents.data[done]);
    return sum;
}

static void write_number(Buffer *out, uint32_t number)
{
    buffer_append(out, &number, sizeof number);
}

static void write_name(Buffer *out, const Name *name)
{
    write_number(out, name->length);
    buffer_append(out, name->text, name->length);
}

void summary_append(Buffer *object, const Summary *summary)
{
    Trailer trailer = {.summary_start = object->length};
    write_number(object, summary->selectors.count);
    EACH (name, summary->selectors)
        write_name(object, *name);
    write_number(object, summary->repertoires.count);
    EACH (group, summary->repertoires) {
        write_number(object, group->base);
        write_number(object, group->names.count);
        EACH (name, group->names)
            write_number(object, *name);
    }
    write_number(object, summary->bindings.count);
    EACH (binding, summary->bindings) {
        write_name(object, binding->symbol);
        write_name(object, binding->file);
        write_number(object, binding->line);
    }
    trailer.checksum = checksum(buffer_bytes(object));
    buffer_append(object, &trailer, sizeof trailer);
}

static const char *read_bytes(Reader *reader, size_t length)
{
    reader->is_short |= length > reader->rest.length;
    if (reader->is_short)
        return NULL;
    const char *start = reader->rest.data;
    reader->rest = (Bytes){start + length, reader->rest.length - length};
    return start;
}

static uint32_t read_number(Reader *reader)
{
    uint32_t number = 0;
    const char *bytes = read_bytes(reader, sizeof number);
    if (bytes)
        memcpy(&number, bytes, sizeof number);
    return number;
}

static const Name *read_name(Reader *reader)
{
    uint32_t length = read_number(reader);
    const char *text = read_bytes(reader, length);
    return text ? name_intern(reader->names, text, length) : NULL;
}

static bool read_fields(Reader *reader, Summary *summary)
{
    Arena *arena = reader->names->arena;
    for (uint32_t left = read_number(reader); left && !reader->is_short; left--)
        PUSH(arena, &summary->selectors, read_name(reader));
    for (uint32_t left = read_number(reader); left && !reader->is_short; left--) {
        NameGroup group = {.base = read_number(reader)};
        if (group.base != IR_NONE && group.base >= summary->repertoires.count)
            return false;
        for (uint32_t count = read_number(reader); count && !reader->is_short; count--) {
            PUSH(arena, &group.names, read_number(reader));
            if (group.names.items[group.names.count - 1] >= summary->selectors.count)
                return false;
        }
        PUSH(arena, &summary->repertoires, group);
    }
    for (uint32_t left = read_number(reader); left && !reader->is_short; left--) {
        Binding binding = {.symbol = read_name(reader)};
        binding.file = read_name(reader);
        binding.line = read_number(reader);
        PUSH(arena, &summary->bindings, binding);
    }
    return !reader->is_short;
}

static bool decode(NameTable *names, Bytes file, Summary *summary)
{
    Trailer trailer;
    if (file.length < sizeof trailer)
        return false;
    file.length -= sizeof trailer;
    memcpy(&trailer, file.data + file.length, sizeof trailer);
    if (trailer.summary_start > file.length || trailer.checksum != checksum(file))
        return false;
    Bytes rest = {file.data + trailer.summary_start, file.length - trailer.summary_start};
    return read_fields(&(Reader){.names = names, .rest = rest}, summary);
}

bool summary_read(NameTable *names, const char *path, Summary *summary)
{
    *summary = (Summary){0};
    Arena scratch = {0};
    Bytes file;
    bool is_read = file_read(&scratch, path, &file) && decode(names, file, summary);
    arena_free(&scratch);
    return is_read;
}
