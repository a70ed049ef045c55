/* Types as a person would write them. */
#include "lib/types/print.h"

#include "lib/types/members.h"

enum { MESSAGE_WIDTH = 64, INDENT = 2 };

/* The binders around the part being printed, innermost first. MyType's has no parameters. */
typedef struct Binder {
    const Parameters *parameters;
    const struct Binder *outer;
    unsigned suffix; /* for its type parameters, if one would hide an outer one; otherwise 0 */
} Binder;

typedef struct {
    TypeStore *store;
    const TypeStyle *style;
    Buffer *out;
    size_t start;
    unsigned indent;
    bool names_only; /* members are listed without their types */
    bool was_cut;
} Printer;

static void put_type(Printer *printer, const Type *type, const Binder *binder);

static void put(Printer *printer, const char *text)
{
    if (!printer->was_cut)
        buffer_put(printer->out, text);
}

/* Cuts the text off, once, when it passes the limit. */
static bool is_full(Printer *printer)
{
    size_t limit = printer->style->limit;
    if (limit && printer->out->length - printer->start > limit) {
        put(printer, "...");
        printer->was_cut = true;
    }
    return printer->was_cut;
}

static void put_break(Printer *printer)
{
    if (printer->style->multiline && !printer->was_cut)
        buffer_printf(printer->out, "\n%*s", (int)printer->indent, "");
    else
        put(printer, " ");
}

static void put_def_name(Printer *printer, const TypeDef *def)
{
    const Name *interface = def->origin.interface;
    if (printer->style->put_name) {
        printer->style->put_name(printer->style->context, def, printer->out);
        return;
    }
    const char *prefix = map_get(&printer->store->prefixes, def);
    if (prefix)
        put(printer, prefix);
    if (interface && interface != printer->style->home) {
        const Name *alias = map_get(&printer->store->qualifiers, interface);
        const char *qualifier = alias ? alias->text : interface_short_name(interface);
        put(printer, qualifier);
        put(printer, *qualifier ? "::" : "");
    }
    put(printer, def->name->text);
}

static void put_parameter_name(Printer *printer, const Parameter *parameter, uint32_t index)
{
    if (parameter->name)
        put(printer, parameter->name->text);
    else if (!printer->was_cut)
        buffer_printf(printer->out, parameter->kind == PARAMETER_VALUE ? "x%u" : "T%u", index + 1);
}

static void put_suffix(Printer *printer, const Binder *binder)
{
    if (binder && binder->suffix && !printer->was_cut)
        buffer_printf(printer->out, "_%u", binder->suffix);
}

/* `include` can bring a routine type under a parameter that has the name of one of its own. */
static unsigned suffix_for(const Type *routine, const Binder *outer)
{
    unsigned level = 1;
    bool hides = false;
    for (; outer && routine->dangling >= level; outer = outer->outer, level++)
        for (uint32_t i = 0; outer->parameters && i < outer->parameters->count; i++)
            EACH (own, routine->routine.parameters)
                hides |=
                    own->kind != PARAMETER_VALUE && own->name == outer->parameters->items[i].name;
    for (; outer; outer = outer->outer)
        level++;
    return hides ? level : 0;
}

typedef enum { LIST_IN_TYPE, LIST_IN_HEADER, LIST_OF_TYPES } ParameterList;

static void put_parameters(Printer *printer, Parameters parameters, const Binder *binder,
                           ParameterList list)
{
    static const char *const signs[] = {[PARAMETER_VALUE] = ": ",
                                        [PARAMETER_ANY] = ": type",
                                        [PARAMETER_MATCHING] = " <# ",
                                        [PARAMETER_SUBTYPE] = " <: "};
    put(printer, "(");
    for (uint32_t i = 0; i < parameters.count && !is_full(printer); i++) {
        const Parameter *parameter = &parameters.items[i];
        if (i)
            put(printer, list == LIST_IN_HEADER ? "; " : ", ");
        if (parameter->kind != PARAMETER_VALUE || list == LIST_IN_HEADER ||
            (parameter->name && printer->style->names_parameters)) {
            put_parameter_name(printer, parameter, i);
            put_suffix(printer, parameter->kind == PARAMETER_VALUE ? NULL : binder);
            if (parameter->kind != PARAMETER_ANY || list != LIST_OF_TYPES)
                put(printer, signs[parameter->kind]);
        }
        if (parameter->type)
            put_type(printer, parameter->type, binder);
    }
    put(printer, ")");
}

static void put_routine(Printer *printer, const Type *type, const Binder *outer, ParameterList list)
{
    Binder inner = {&type->routine.parameters, outer,
                    type->routine.is_generic ? suffix_for(type, outer) : 0};
    const Binder *binder = type->routine.is_generic ? &inner : outer;
    put_parameters(printer, type->routine.parameters, binder, list);
    if (type->routine.result) {
        put(printer, ": ");
        put_type(printer, type->routine.result, binder);
    }
}

static void put_doc(Printer *printer, const char *doc)
{
    put(printer, "--- ");
    for (; *doc && !printer->was_cut; doc++) {
        if (*doc != '\n') {
            buffer_put_char(printer->out, *doc);
        } else if (doc[1]) {
            put_break(printer);
            put(printer, doc[1] == '\n' ? "---" : "--- ");
        }
    }
    put_break(printer);
}

static void put_member(Printer *printer, const Member *member, const Binder *binder)
{
    if (printer->style->multiline && member->origin && member->origin->doc)
        put_doc(printer, member->origin->doc);
    if (member->mode != MODE_PLAIN)
        put(printer, member->mode == MODE_MUTABLE ? "mutable " : "writeonly ");
    put(printer, member->name->text);
    if (!printer->names_only) {
        put(printer, ": ");
        put_type(printer, member->type, binder);
    }
}

static void put_members(Printer *printer, const Type *type, const Binder *outer)
{
    static const char *const sections[] = {[ROLE_VISIBLE] = "methods visible",
                                           [ROLE_HIDDEN] = "methods hidden",
                                           [ROLE_VARIABLE] = "var"};
    Arena scratch = {0};
    uint32_t count = type->members.count;
    const Member *members = members_as_written(&scratch, type).items;

    bool is_class = type->kind == TYPE_CLASS;
    unsigned margin = printer->indent;
    Binder binder = {.outer = outer};
    put(printer, is_class ? "ClassType" : "ObjectType");
    for (uint32_t i = 0; i < count && !printer->was_cut; i++) {
        printer->indent = margin + INDENT;
        if (is_class && (i == 0 || members[i].role != members[i - 1].role)) {
            put_break(printer);
            put(printer, sections[members[i].role]);
        }
        printer->indent += is_class ? INDENT : 0;
        put_break(printer);
        if (!is_full(printer))
            put_member(printer, &members[i], &binder);
        if (printer->style->multiline || i + 1 < count)
            put(printer, printer->names_only ? "," : ";");
    }
    printer->indent = margin;
    if (count)
        put_break(printer);
    put(printer, count ? "end" : " end");
    arena_free(&scratch);
}

/* Source text can pass an outer MyType as an argument, but has no way to name it in place. */
static void put_bound(Printer *printer, const Type *type, const Binder *binder)
{
    bool is_hidden = false;
    for (uint32_t depth = type->bound.depth; depth && binder; depth--) {
        is_hidden |= !binder->parameters;
        binder = binder->outer;
    }
    if (binder && binder->parameters && type->bound.index < binder->parameters->count) {
        put_parameter_name(printer, &binder->parameters->items[type->bound.index],
                           type->bound.index);
        put_suffix(printer, binder);
    } else {
        put(printer, is_hidden ? "outer MyType" : "MyType");
    }
}

static void put_arguments(Printer *printer, const Type *type, const Binder *binder)
{
    uint32_t count = type_part_count(type);
    for (uint32_t i = 0; i < count; i++) {
        put(printer, i ? ", " : "(");
        put_type(printer, type_part(type, i), binder);
    }
    put(printer, count ? ")" : "");
}

static void put_type(Printer *printer, const Type *type, const Binder *binder)
{
    static const char *const basics[] = {"?",       "fail(...)", "nil",     "[]",
                                         "Integer", "Real",      "Boolean", "String"};
    if (is_full(printer))
        return;
    switch (type->kind) {
    case TYPE_ERROR:
    case TYPE_NEVER:
    case TYPE_NIL:
    case TYPE_EMPTY_ARRAY:
    case TYPE_INTEGER:
    case TYPE_REAL:
    case TYPE_BOOLEAN:
    case TYPE_STRING:
        put(printer, basics[type->kind]);
        break;
    case TYPE_ARRAY:
        put(printer, "Array");
        put_arguments(printer, type, binder);
        break;
    case TYPE_HASH:
        put(printer, "#");
        put_type(printer, type->element, binder);
        break;
    case TYPE_ROUTINE:
        put(printer, type->routine.result ? "func" : "proc");
        put_routine(printer, type, binder, LIST_IN_TYPE);
        break;
    case TYPE_OBJECT:
    case TYPE_CLASS:
        if (type->kind == TYPE_OBJECT && !type->members.count && !printer->style->put_name)
            put(printer, "Object");
        else
            put_members(printer, type, binder);
        break;
    case TYPE_NAMED:
        put_def_name(printer, type->named.def);
        put_arguments(printer, type, binder);
        break;
    case TYPE_VARIABLE:
        put_parameter_name(printer, &type->variable.parameter, 0);
        break;
    case TYPE_BOUND:
        put_bound(printer, type, binder);
        break;
    }
}

static Printer new_printer(TypeStore *store, const TypeStyle *style, Buffer *out)
{
    return (Printer){store, style, out, .start = out->length, .indent = style->indent};
}

void type_print(TypeStore *store, const Type *type, const TypeStyle *style, Buffer *out)
{
    Printer printer = new_printer(store, style, out);
    put_type(&printer, type, NULL);
}

void header_print(TypeStore *store, const Type *routine, const TypeStyle *style, Buffer *out)
{
    Printer printer = new_printer(store, style, out);
    put_routine(&printer, routine, NULL, LIST_IN_HEADER);
}

void type_def_print(TypeStore *store, TypeDef *def, const TypeStyle *style, Buffer *out)
{
    Printer printer = new_printer(store, style, out);
    DefKind kind = type_def_force(store, def);
    Binder binder = {.parameters = &def->parameters};
    put(&printer, def->name->text);
    if (def->parameters.count)
        put_parameters(&printer, def->parameters, &binder, LIST_OF_TYPES);
    put(&printer, kind == DEF_MANIFEST ? " = " : kind == DEF_PARTIAL ? " <# " : ": type");
    if (kind != DEF_OPAQUE)
        put_type(&printer, def->body, &binder);
}

const char *type_text(TypeStore *store, const Type *type)
{
    Buffer text = {0};
    TypeStyle style = {.limit = MESSAGE_WIDTH};
    Printer printer = new_printer(store, &style, &text);
    put_type(&printer, type, NULL);
    if (printer.was_cut) {
        text.length = 0;
        printer = new_printer(store, &style, &text);
        printer.names_only = true;
        put_type(&printer, type, NULL);
    }
    return buffer_finish(&text, store->arena).data;
}
