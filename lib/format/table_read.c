/* Reading item tables, and refusing any whose types the rest of the toolchain could trip over. */
#include "lib/format/table.h"
#include "lib/types/members.h"

#include <stdlib.h>

/* Checking takes at most this many steps, and this many more for each byte. */
enum { BASIC_STEPS = 1 << 22, STEPS_PER_BYTE = 16 };

typedef struct {
    uint32_t depth, index;
} Variable;

typedef VECTOR(Variable) Variables;

typedef struct {
    const Type *type;
    Variables dangling; /* sorted, without repeats */
} Node;

typedef struct {
    Record record;
    TypeDef *named;      /* what types refer to */
    TypeDef *definition; /* what the table says of it; NULL until it does */
    bool is_item;
} Declaration;

typedef struct {
    Reader *reader;
    TableDetail detail;
    const TableScope *scope;
    TypeStore *store;
    Arena scratch;
    VECTOR(Node) nodes;
    VECTOR(Declaration) declarations;
    Map manifest_bodies; /* from the TypeDef that types refer to */
    Types named_methods; /* methods' types that must turn out to be routines */
    NewItems *items;
    uint64_t steps_left;
    /* The parts of the record in hand. */
    Parameters parameters;
    Members members;
    Types arguments;
    Variables dangling;
} TableReader;

static bool spend(TableReader *table, uint64_t steps)
{
    if (steps > table->steps_left) {
        reader_fail(table->reader, "its types are too tangled to check");
        return false;
    }
    table->steps_left -= steps;
    return true;
}

static Origin read_origin(TableReader *table, const Name *interface)
{
    Origin origin = {.interface = interface};
    if (table->detail == TABLE_BARE)
        return origin;
    origin.position.line = read_word(table->reader);
    origin.position.column = read_word(table->reader);
    Bytes doc = read_bytes(table->reader);
    if (doc.length)
        origin.doc = arena_substring(table->store->arena, doc.data, doc.length);
    return origin;
}

/* Types */

static Node read_optional_node(TableReader *table)
{
    uint32_t number = read_below(table->reader, (uint64_t)table->nodes.count + FIRST_TYPE_NUMBER);
    if (number >= FIRST_TYPE_NUMBER && table->nodes.items)
        return table->nodes.items[table->nodes.count - 1 - (number - FIRST_TYPE_NUMBER)];
    return (Node){.type = number ? basic_type((TypeKind)(TYPE_INTEGER + number - 1)) : NULL};
}

static Node read_node(TableReader *table)
{
    Node node = read_optional_node(table);
    if (node.type)
        return node;
    reader_fail(table->reader, "a type is missing");
    return (Node){.type = basic_type(TYPE_ERROR)};
}

/* Takes a part into the record in hand. `binder` lists what that binds around the part, or is NULL
 * if it is no binder. */
static const Type *take_part(TableReader *table, Node part, const Parameters *binder)
{
    if (!spend(table, part.dangling.count))
        return part.type;
    EACH (variable, part.dangling) {
        if (!binder || variable->depth)
            PUSH(&table->scratch, &table->dangling,
                 (Variable){variable->depth - (binder != NULL), variable->index});
        else if (variable->index >= binder->count ||
                 binder->items[variable->index].kind == PARAMETER_VALUE)
            reader_fail(table->reader, "a type variable is out of scope");
    }
    return part.type;
}

static int compare_variables(const void *left, const void *right)
{
    const Variable *first = left, *second = right;
    if (first->depth != second->depth)
        return first->depth < second->depth ? -1 : 1;
    return (first->index > second->index) - (first->index < second->index);
}

static void add_node(TableReader *table, const Type *type)
{
    if (type->height > TYPE_HEIGHT_LIMIT)
        reader_fail(table->reader, "a type is nested too deeply");
    Variables all = table->dangling;
    Node node = {.type = type};
    if (all.count) {
        qsort(all.items, all.count, sizeof(Variable), compare_variables);
        uint32_t count = 1;
        for (uint32_t i = 1; i < all.count; i++)
            if (compare_variables(&all.items[count - 1], &all.items[i]) != 0)
                all.items[count++] = all.items[i];
        node.dangling.items = arena_copy(&table->scratch, all.items, count * sizeof(Variable));
        node.dangling.count = count;
    }
    PUSH(&table->scratch, &table->nodes, node);
}

/* Leaves them in `table->parameters`, and tells whether they make a binder. */
static bool read_parameters(TableReader *table)
{
    Reader *reader = table->reader;
    uint32_t count = read_count(reader);
    Node *parts = NEW_ARRAY(&table->scratch, Node, count);
    bool is_binder = false;
    table->parameters.count = 0;
    for (uint32_t i = 0; i < count; i++) {
        Parameter parameter = {.kind = (ParameterKind)read_below(reader, PARAMETER_SUBTYPE + 1)};
        if (table->detail == TABLE_FULL || parameter.kind != PARAMETER_VALUE)
            parameter.name = read_optional_name(reader);
        if (parameter.name && !is_identifier_text(parameter.name->text, parameter.name->length))
            reader_fail(reader, "a name is not well formed");
        if (parameter.kind != PARAMETER_ANY)
            parts[i] = read_node(table);
        is_binder |= parameter.kind != PARAMETER_VALUE;
        PUSH(&table->scratch, &table->parameters, parameter);
    }
    for (uint32_t i = 0; i < count; i++) {
        Parameters earlier = {table->parameters.items, i, 0};
        table->parameters.items[i].type = take_part(table, parts[i], is_binder ? &earlier : NULL);
    }
    return is_binder;
}

static const Type *read_routine(TableReader *table)
{
    const Parameters *binder = read_parameters(table) ? &table->parameters : NULL;
    const Type *result = take_part(table, read_optional_node(table), binder);
    return routine_type(table->store, table->parameters, result);
}

static Member read_member(TableReader *table)
{
    Reader *reader = table->reader;
    Parameters my_type = {&(Parameter){.kind = PARAMETER_ANY}, 1, 0};
    Member member = {.name = read_identifier(reader)};
    member.mode = (MemberMode)read_below(reader, MODE_WRITEONLY + 1);
    member.role = (MemberRole)read_below(reader, ROLE_VARIABLE + 1);
    member.type = take_part(table, read_node(table), &my_type);
    if (table->detail == TABLE_FULL) {
        member.order = (int32_t)read_word(reader);
        if (read_flag(reader)) {
            Origin origin = read_origin(table, read_interface_id(reader));
            member.origin = arena_copy(table->store->arena, &origin, sizeof origin);
        }
    }
    return member;
}

static const Type *read_members(TableReader *table, TypeKind kind)
{
    Reader *reader = table->reader;
    table->members.count = 0;
    for (uint32_t i = 0, count = read_count(reader); i < count && !reader->problem; i++) {
        Member member = read_member(table);
        if (i && name_compare(table->members.items[i - 1].name, member.name) >= 0)
            reader_fail(reader, "a type's members are repeated or out of order");
        if (member.name == table->store->clone || member.name == table->store->deep_clone ||
            (kind == TYPE_OBJECT ? member.role != ROLE_VISIBLE : member.mode == MODE_WRITEONLY))
            reader_fail(reader, "a type has a member that it may not have");
        if (member.role != ROLE_VARIABLE && member.type->kind != TYPE_ROUTINE)
            PUSH(&table->scratch, &table->named_methods, member.type);
        PUSH(&table->scratch, &table->members, member);
    }
    return reader->problem ? basic_type(TYPE_ERROR)
                           : members_type(table->store, kind, table->members);
}

static const Type *read_halves(TableReader *table)
{
    const Type *low = take_part(table, read_node(table), NULL);
    const Type *high = take_part(table, read_node(table), NULL);
    const Type *whole =
        spend(table, low->height + high->height) ? whole_type(table->store, low, high) : NULL;
    if (whole)
        return whole;
    reader_fail(table->reader, "a type's halves do not fit together");
    return basic_type(TYPE_ERROR);
}

static Declaration *read_declared(TableReader *table)
{
    uint32_t number = read_below(table->reader, table->declarations.count);
    return table->reader->problem ? NULL : &table->declarations.items[number];
}

static const Type *read_named(TableReader *table)
{
    const Declaration *declaration = read_declared(table);
    table->arguments.count = 0;
    while (!table->reader->problem && table->arguments.count < declaration->named->arity)
        PUSH(&table->scratch, &table->arguments, take_part(table, read_node(table), NULL));
    return table->reader->problem ? basic_type(TYPE_ERROR)
                                  : named_type(table->store, declaration->named, table->arguments);
}

static const Type *read_bound(TableReader *table)
{
    Variable variable = {.depth = read_below(table->reader, TYPE_HEIGHT_LIMIT)};
    variable.index = read_word(table->reader);
    PUSH(&table->scratch, &table->dangling, variable);
    return bound_type(table->store, variable.depth, variable.index);
}

/* Named types */

static void read_declaration(TableReader *table, Record record)
{
    Reader *reader = table->reader;
    const Name *interface = read_interface_id(reader);
    const Name *name = read_identifier(reader);
    uint32_t arity = read_word(reader);
    if (reader->problem)
        return;
    const TableScope *scope = table->scope;
    Declaration declaration = {.record = record};
    if (record == RECORD_ABSTRACT || (record == RECORD_MANIFEST && !scope->is_detached)) {
        declaration.named =
            scope->find(scope->context, interface, name, arity, record == RECORD_ABSTRACT);
    } else {
        declaration.named = NEW(table->store->arena, TypeDef);
        *declaration.named =
            (TypeDef){.name = name, .origin = {.interface = interface}, .arity = arity};
    }
    PUSH(&table->scratch, &table->declarations, declaration);
}

static void read_definition(TableReader *table)
{
    Reader *reader = table->reader;
    Declaration *declaration = read_declared(table);
    if (!declaration)
        return;
    TypeDef *named = declaration->named;
    TypeDef def = {.name = named->name, .arity = named->arity};
    def.is_detached = table->scope->is_detached;
    def.origin = read_origin(table, named->origin.interface);
    bool is_binder = read_parameters(table);
    def.body = take_part(table, read_optional_node(table), is_binder ? &table->parameters : NULL);
    def.parameters.count = table->parameters.count;
    def.parameters.items = arena_copy(table->store->arena, table->parameters.items,
                                      def.parameters.count * sizeof(Parameter));
    def.kind = declaration->record != RECORD_ABSTRACT ? DEF_MANIFEST
               : def.body                             ? DEF_PARTIAL
                                                      : DEF_OPAQUE;

    if (declaration->definition || (def.kind == DEF_MANIFEST && !def.body))
        reader_fail(reader, "a type is not defined exactly once");
    if (def.parameters.count != def.arity)
        reader_fail(reader, "a type has the wrong number of parameters");
    if (table->dangling.count)
        reader_fail(reader, "a type variable is out of scope");
    EACH (parameter, def.parameters)
        if (parameter->kind == PARAMETER_VALUE)
            reader_fail(reader, "a type has a value parameter");

    /* The scope's TypeDefs, which are the ones that can resolve, are not this reader's to fill. */
    declaration->definition = named->resolve ? NEW(table->store->arena, TypeDef) : named;
    *declaration->definition = def;
    if (def.kind == DEF_MANIFEST)
        map_put(&table->scratch, &table->manifest_bodies, named, def.body);
}

/* Items */

static const Reusable *read_reusable(TableReader *table)
{
    Reader *reader = table->reader;
    Reusable *reusable = NEW(table->store->arena, Reusable);
    reusable->fingerprint = read_fingerprint(reader);
    READ_VECTOR(reader, &reusable->mentions);
    EACH (mention, reusable->mentions) {
        mention->interface = read_interface_id(reader);
        mention->name = read_identifier(reader);
    }
    if (table->detail == TABLE_FULL) {
        reusable->position.line = read_word(reader);
        reusable->position.column = read_word(reader);
        Bytes text = read_bytes(reader);
        reusable->text =
            (Bytes){arena_substring(table->store->arena, text.data, text.length), text.length};
    }
    return reusable;
}

static void read_type_item(TableReader *table, Item *item)
{
    Declaration *declaration = read_declared(table);
    if (!declaration || !declaration->definition || declaration->is_item ||
        declaration->record == RECORD_COPY) {
        reader_fail(table->reader, "a type is not defined exactly once");
        return;
    }
    declaration->is_item = true;
    item->def = declaration->definition;
    item->name = item->def->name;
    item->origin = item->def->origin;
}

static void read_value_item(TableReader *table, Item *item)
{
    Reader *reader = table->reader;
    const Name *interface = read_interface_id(reader);
    item->name = read_identifier(reader);
    item->origin = read_origin(table, interface);
    item->type = read_node(table).type;
    if (read_flag(reader))
        item->reusable = read_reusable(table);
    if (item->type->dangling)
        reader_fail(reader, "a type variable is out of scope");
    if (item->kind == ITEM_ROUTINE ? item->type->kind != TYPE_ROUTINE : item->reusable != NULL)
        reader_fail(reader, "a routine's type is not a routine type");
}

static void read_item(TableReader *table)
{
    Item *item = NEW(table->store->arena, Item);
    item->kind = (ItemKind)read_below(table->reader, ITEM_ROUTINE + 1);
    if (item->kind == ITEM_TYPE)
        read_type_item(table, item);
    else
        read_value_item(table, item);
    PUSH(table->store->arena, table->items, item);
}

/* The whole table */

static void read_record(TableReader *table, Record record)
{
    TypeStore *store = table->store;
    table->dangling.count = 0;
    switch (record) {
    case RECORD_ABSTRACT:
    case RECORD_COPY:
    case RECORD_MANIFEST:
        read_declaration(table, record);
        break;
    case RECORD_DEFINITION:
        read_definition(table);
        break;
    case RECORD_ARRAY:
        add_node(table, array_type(store, take_part(table, read_node(table), NULL)));
        break;
    case RECORD_HASH:
        add_node(table, hash_type(store, take_part(table, read_node(table), NULL)));
        break;
    case RECORD_ROUTINE:
        add_node(table, read_routine(table));
        break;
    case RECORD_OBJECT:
    case RECORD_CLASS:
        add_node(table, read_members(table, record == RECORD_OBJECT ? TYPE_OBJECT : TYPE_CLASS));
        break;
    case RECORD_HALVES:
        add_node(table, read_halves(table));
        break;
    case RECORD_NAMED:
        add_node(table, read_named(table));
        break;
    case RECORD_BOUND:
        add_node(table, read_bound(table));
        break;
    case RECORD_ITEM:
        read_item(table);
        break;
    case RECORD_END:
    case RECORD_COUNT:
        break;
    }
}

/* Expands names without the store, which would force them, and would see none that is not yet
 * filled in. `outer` holds the uses whose bodies have been entered. */
static bool stands_for_routine(TableReader *table, const Type *type, Types *outer)
{
    outer->count = 0;
    while (spend(table, 1)) {
        const Type *body =
            type->kind == TYPE_NAMED ? map_get(&table->manifest_bodies, type->named.def) : NULL;
        if (body) {
            PUSH(&table->scratch, outer, type);
            type = body;
        } else if (type->kind == TYPE_BOUND && outer->count) {
            type = outer->items[--outer->count]->named.arguments.items[type->bound.index];
        } else {
            break;
        }
    }
    return type->kind == TYPE_ROUTINE;
}

static void check_table(TableReader *table)
{
    Reader *reader = table->reader;
    EACH (declaration, table->declarations)
        if (declaration->record == RECORD_COPY       ? !declaration->definition
            : declaration->record == RECORD_MANIFEST ? !declaration->is_item
                                                     : false)
            reader_fail(reader, "a type is not defined exactly once");

    Map checked = {0};
    Types outer = {0};
    EACH (type, table->named_methods)
        if (!reader->problem && map_add(&table->scratch, &checked, *type) &&
            !stands_for_routine(table, *type, &outer))
            reader_fail(reader, "a method's type is not a routine type");
}

bool table_read(Reader *reader, TableDetail detail, const TableScope *scope, NewItems *items)
{
    TableReader table = {
        .reader = reader,
        .detail = detail,
        .scope = scope,
        .store = scope->store,
        .items = items,
        .steps_left = BASIC_STEPS + STEPS_PER_BYTE * (uint64_t)(reader->end - reader->next),
    };
    for (Record record; (record = (Record)read_below(reader, RECORD_COUNT)) != RECORD_END;)
        read_record(&table, record);
    check_table(&table);
    arena_free(&table.scratch);
    return reader_finish(reader);
}
