/* Interned names. */
#include "lib/base/name.h"

#include "lib/base/buffer.h"

#include <string.h>

static uint32_t hash_text(const char *text, size_t length)
{
    uint32_t hash = 2166136261U; /* FNV-1a */
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ (unsigned char)text[i]) * 16777619U;
    return hash ^ (hash >> 15);
}

static const Name **probe(const NameTable *table, uint32_t hash, const char *text, size_t length)
{
    uint32_t mask = table->capacity - 1;
    for (uint32_t slot = hash & mask;; slot = (slot + 1) & mask) {
        const Name *name = table->slots[slot];
        if (!name ||
            (name->hash == hash && name->length == length && !memcmp(name->text, text, length)))
            return &table->slots[slot];
    }
}

static void grow(NameTable *table)
{
    NameTable old = *table;
    table->capacity = old.capacity ? old.capacity * 2 : 512;
    table->slots = NEW_ARRAY(table->arena, const Name *, table->capacity);
    for (uint32_t i = 0; i < old.capacity; i++) {
        const Name *name = old.slots[i];
        if (name)
            *probe(table, name->hash, name->text, name->length) = name;
    }
}

const Name *name_intern(NameTable *table, const char *text, size_t length)
{
    if (length >= UINT32_MAX)
        out_of_memory();
    if (!length)
        text = "";
    if (table->count >= table->capacity / 2)
        grow(table);
    uint32_t hash = hash_text(text, length);
    const Name **slot = probe(table, hash, text, length);
    if (!*slot) {
        Name *name = arena_allocate(table->arena, sizeof *name + length + 1);
        name->hash = hash;
        name->length = (uint32_t)length;
        memcpy(name->text, text, length);
        table->count++;
        *slot = name;
    }
    return *slot;
}

const Name *name_of(NameTable *table, const char *text)
{
    return name_intern(table, text, strlen(text));
}

int name_compare(const Name *left, const Name *right)
{
    if (left == right)
        return 0;
    int order = memcmp(left->text, right->text,
                       left->length < right->length ? left->length : right->length);
    return order ? order : (left->length > right->length) - (left->length < right->length);
}

bool is_name_character(char character)
{
    return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z') ||
           (character >= '0' && character <= '9') || character == '_';
}

bool is_identifier_text(const char *text, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (!is_name_character(text[i]))
            return false;
    return length && (text[0] < '0' || text[0] > '9');
}

const Name *interface_id(NameTable *table, const Name *package, const Name *interface)
{
    Buffer text = {0};
    buffer_append(&text, package->text, package->length);
    buffer_put_char(&text, '.');
    buffer_append(&text, interface->text, interface->length);
    const Name *id = name_intern(table, text.data, text.length);
    buffer_free(&text);
    return id;
}

const Name *interface_package(NameTable *table, const Name *id)
{
    const char *dot = strrchr(id->text, '.');
    return name_intern(table, id->text, dot ? (size_t)(dot - id->text) : 0);
}

const char *interface_short_name(const Name *id)
{
    const char *dot = strrchr(id->text, '.');
    return dot ? dot + 1 : id->text;
}
