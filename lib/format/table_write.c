/* Writing item tables. */
#include "lib/format/table.h"
#include "lib/types/members.h"

typedef struct {
    Writer *writer;
    Arena *arena;
    TableDetail detail;
    Fingerprinter *fingerprinter;
    Map type_numbers, def_numbers;
    uint32_t type_count, def_count;
    NameTable contents; /* the fingerprints of manifest types, as keys for `def_numbers` */
    VECTOR(const TypeDef *) undefined;
} TableWriter;

static void write_origin(TableWriter *table, const Origin *origin)
{
    if (table->detail == TABLE_BARE)
        return;
    write_number(table->writer, origin->position.line);
    write_number(table->writer, origin->position.column);
    write_bytes(table->writer, bytes_of(origin->doc ? origin->doc : ""));
}

static uint32_t declare(TableWriter *table, const TypeDef *def, bool is_item)
{
    uint32_t number;
    if (map_get_index(&table->def_numbers, def, &number))
        return number;

    bool is_manifest = def->kind == DEF_MANIFEST;
    if (is_manifest && table->fingerprinter) {
        Fingerprint fingerprint = fingerprint_def(table->fingerprinter, def);
        const Name *key =
            name_intern(&table->contents, (const char *)fingerprint.bytes, sizeof fingerprint);
        if (map_get_index(&table->def_numbers, key, &number))
            return number;
        map_put_index(table->arena, &table->def_numbers, key, table->def_count);
    }
    map_put_index(table->arena, &table->def_numbers, def, table->def_count);
    if (is_manifest || is_item)
        PUSH(table->arena, &table->undefined, def);

    write_number(table->writer, !is_manifest ? RECORD_ABSTRACT
                                : is_item    ? RECORD_MANIFEST
                                             : RECORD_COPY);
    write_name(table->writer, def->origin.interface);
    write_name(table->writer, def->name);
    write_number(table->writer, def->arity);
    return table->def_count++;
}

/* Refers to a type that has been written, by how far back it is. A type that belongs in no file
 * comes out as none, which the reader refuses. */
static void write_reference(TableWriter *table, const Type *type)
{
    uint32_t number = 0;
    if (type && type->kind >= TYPE_INTEGER && type->kind <= TYPE_STRING)
        number = 1 + type->kind - TYPE_INTEGER;
    else if (type && map_get_index(&table->type_numbers, type, &number))
        number = FIRST_TYPE_NUMBER + table->type_count - 1 - number;
    write_number(table->writer, number);
}

static void write_parameters(TableWriter *table, Parameters parameters)
{
    write_number(table->writer, parameters.count);
    EACH (parameter, parameters) {
        write_number(table->writer, parameter->kind);
        if (table->detail == TABLE_FULL || parameter->kind != PARAMETER_VALUE)
            write_name(table->writer, parameter->name);
        if (parameter->kind != PARAMETER_ANY)
            write_reference(table, parameter->type);
    }
}

static void write_members(TableWriter *table, const Type *type)
{
    write_number(table->writer, type->members.count);
    EACH_MEMBER (member, type) {
        write_name(table->writer, member->name);
        write_number(table->writer, member->mode);
        write_number(table->writer, member->role);
        write_reference(table, member->type);
        if (table->detail == TABLE_BARE)
            continue;
        bool has_origin = member->origin && member->origin->interface;
        write_number(table->writer, (uint32_t)member->order);
        write_number(table->writer, has_origin);
        if (has_origin) {
            write_name(table->writer, member->origin->interface);
            write_origin(table, member->origin);
        }
    }
}

/* Tells whether the type is of a kind that has a record. */
static bool write_record(TableWriter *table, const Type *type)
{
    Writer *writer = table->writer;
    switch (type->kind) {
    case TYPE_ARRAY:
    case TYPE_HASH:
        write_number(writer, type->kind == TYPE_ARRAY ? RECORD_ARRAY : RECORD_HASH);
        write_reference(table, type->element);
        return true;
    case TYPE_ROUTINE:
        write_number(writer, RECORD_ROUTINE);
        write_parameters(table, type->routine.parameters);
        write_reference(table, type->routine.result);
        return true;
    case TYPE_OBJECT:
    case TYPE_CLASS:
        if (is_halved(type)) {
            write_number(writer, RECORD_HALVES);
            write_reference(table, type->members.halves[0]);
            write_reference(table, type->members.halves[1]);
            return true;
        }
        write_number(writer, type->kind == TYPE_OBJECT ? RECORD_OBJECT : RECORD_CLASS);
        write_members(table, type);
        return true;
    case TYPE_NAMED: {
        uint32_t def = declare(table, type->named.def, false);
        write_number(writer, RECORD_NAMED);
        write_number(writer, def);
        EACH (argument, type->named.arguments)
            write_reference(table, *argument);
        return true;
    }
    case TYPE_BOUND:
        write_number(writer, RECORD_BOUND);
        write_number(writer, type->bound.depth);
        write_number(writer, type->bound.index);
        return true;
    case TYPE_ERROR:
    case TYPE_NEVER:
    case TYPE_NIL:
    case TYPE_EMPTY_ARRAY:
    case TYPE_INTEGER:
    case TYPE_REAL:
    case TYPE_BOOLEAN:
    case TYPE_STRING:
    case TYPE_VARIABLE:
        break;
    }
    return false;
}

/* Recurs over one type's parts, but leaves the definitions that it names for later. */
static void write_type(TableWriter *table, const Type *type)
{
    uint32_t number;
    if (!type || type->kind <= TYPE_STRING || map_get_index(&table->type_numbers, type, &number))
        return;
    for (uint32_t i = 0, count = type_part_count(type); i < count; i++)
        write_type(table, type_part(type, i));
    if (write_record(table, type))
        map_put_index(table->arena, &table->type_numbers, type, table->type_count++);
}

static void write_definition(TableWriter *table, const TypeDef *def)
{
    const Type *body = def->kind == DEF_OPAQUE ? NULL : def->body;
    EACH (parameter, def->parameters)
        write_type(table, parameter->type);
    write_type(table, body);
    uint32_t number = declare(table, def, false);
    write_number(table->writer, RECORD_DEFINITION);
    write_number(table->writer, number);
    write_origin(table, &def->origin);
    write_parameters(table, def->parameters);
    write_reference(table, body);
}

static void write_reusable(TableWriter *table, const Reusable *reusable)
{
    Writer *writer = table->writer;
    write_fingerprint(writer, reusable->fingerprint);
    ItemNames mentions = item_names_sorted(table->arena, reusable->mentions);
    write_number(writer, mentions.count);
    EACH (mention, mentions) {
        write_name(writer, mention->interface);
        write_name(writer, mention->name);
    }
    if (table->detail == TABLE_FULL) {
        write_number(writer, reusable->position.line);
        write_number(writer, reusable->position.column);
        write_bytes(writer, reusable->text);
    }
}

static void write_item(TableWriter *table, const Item *item)
{
    Writer *writer = table->writer;
    if (item->kind != ITEM_TYPE)
        write_type(table, item->type);
    write_number(writer, RECORD_ITEM);
    write_number(writer, item->kind);
    if (item->kind == ITEM_TYPE) {
        write_number(writer, declare(table, item->def, true));
        return;
    }
    write_name(writer, item->origin.interface);
    write_name(writer, item->name);
    write_origin(table, &item->origin);
    write_reference(table, item->type);
    write_number(writer, item->reusable != NULL);
    if (item->reusable)
        write_reusable(table, item->reusable);
}

void table_write(Writer *writer, Items items, TableDetail detail, Fingerprinter *fingerprinter)
{
    TableWriter table = {.writer = writer,
                         .arena = writer->arena,
                         .detail = detail,
                         .fingerprinter = fingerprinter,
                         .contents = {.arena = writer->arena}};
    EACH (item, items)
        if ((*item)->kind == ITEM_TYPE)
            declare(&table, (*item)->def, true);
    uint32_t defined = 0;
    EACH (item, items) {
        while (defined < table.undefined.count)
            write_definition(&table, table.undefined.items[defined++]);
        write_item(&table, *item);
    }
    while (defined < table.undefined.count)
        write_definition(&table, table.undefined.items[defined++]);
    write_number(writer, RECORD_END);
}
