/* Storing a summary after a native object. The cache's keys keep other versions from reading it. */
#include "toild/emit/quick/summary.h"

#include "lib/base/file.h"
#include "lib/format/wire.h"

#include <string.h>

typedef struct {
    uint64_t summary_start, checksum;
} Trailer;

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

void summary_append(Buffer *object, const Summary *summary)
{
    Trailer trailer = {.summary_start = object->length};
    Arena scratch = {0};
    Writer writer = {.arena = &scratch, .out = *object};
    write_names(&writer, summary->selectors);
    write_number(&writer, summary->repertoires.count);
    EACH (group, summary->repertoires) {
        write_number(&writer, group->base == IR_NONE ? 0 : group->base + 1);
        write_number(&writer, group->names.count);
        EACH (name, group->names)
            write_number(&writer, *name);
    }
    write_number(&writer, summary->bindings.count);
    EACH (binding, summary->bindings) {
        write_name(&writer, binding->symbol);
        write_name(&writer, binding->file);
        write_number(&writer, binding->line);
    }
    *object = writer.out;
    arena_free(&scratch);
    trailer.checksum = checksum(buffer_bytes(object));
    buffer_append(object, &trailer, sizeof trailer);
}

static bool read_fields(Reader reader, Summary *summary)
{
    summary->selectors = read_names(&reader);
    READ_VECTOR(&reader, &summary->repertoires);
    for (uint32_t i = 0; i < summary->repertoires.count; i++) {
        NameGroup *group = &summary->repertoires.items[i];
        uint32_t base = read_below(&reader, i + 1);
        group->base = base ? base - 1 : IR_NONE;
        READ_VECTOR(&reader, &group->names);
        EACH (name, group->names)
            *name = read_below(&reader, summary->selectors.count);
    }
    READ_VECTOR(&reader, &summary->bindings);
    EACH (binding, summary->bindings) {
        binding->symbol = read_name(&reader);
        binding->file = read_name(&reader);
        binding->line = read_word(&reader);
    }
    return reader_finish(&reader);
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
    return read_fields(reader_over(names, rest), summary);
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
