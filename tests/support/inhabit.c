/* Making a value of any type, and using one. */
#include "tests/support/inhabit.h"

#include "lib/types/members.h"
#include "lib/types/print.h"
#include "lib/types/send.h"

/* How far a client follows results; a module goes one level less. */
enum { DEPTH = 2 };

/* The values in scope whose types are variables, which nothing else can make. */
typedef struct Scope {
    const char *name;
    const Type *type;
    const struct Scope *outer;
} Scope;

typedef struct {
    TypeStore *store;
    Arena *arena;
    bool is_client;
    Buffer out;
    Types made; /* the object types that have a `make` function, by its number */
    uint32_t serial;
} Author;

static void put_value(Author *author, const Type *type, const char *label, const Scope *scope);
static void put_uses(Author *author, const char *value, const Type *type, int depth,
                     const Scope *scope);

static void put_type(Author *author, const Type *type)
{
    TypeStyle style = {.home =
                           author->is_client ? NULL : name_of(author->store->names, "main.Lib")};
    type_print(author->store, type, &style, &author->out);
}

static const char *new_name(Author *author, const char *stem)
{
    return arena_printf(author->arena, "%s%u", stem, ++author->serial);
}

static const Scope *declare(Author *author, const char *name, const Type *type, const Scope *outer)
{
    return arena_copy(author->arena, &(Scope){name, type, outer}, sizeof(Scope));
}

/* Making */

/* A header and a body. A module's routines use their arguments; a client's do not, or the two would
 * call each other for ever. */
static void put_routine(Author *author, const Type *routine, const char *label, const Scope *scope,
                        bool uses_arguments)
{
    TypeStore *store = author->store;
    uint32_t count = routine->routine.parameters.count;
    const Type **variables = NEW_ARRAY(author->arena, const Type *, count);
    const Scope *outer = scope;
    buffer_put(&author->out, "(");
    for (uint32_t i = 0; i < count; i++) {
        static const char *const signs[] = {": ", ": type", " <# ", " <: "};
        Parameter parameter = routine->routine.parameters.items[i];
        parameter.type = routine_part(store, routine, parameter.type, variables);
        parameter.name = name_of(store->names, new_name(author, parameter.kind ? "P" : "p"));
        buffer_printf(&author->out, "%s%s%s", i ? "; " : "", parameter.name->text,
                      signs[parameter.kind]);
        if (parameter.type)
            put_type(author, parameter.type);
        if (parameter.kind == PARAMETER_VALUE)
            scope = declare(author, parameter.name->text, parameter.type, scope);
        else
            variables[i] = new_variable(store, parameter);
    }
    const Type *result = routine_part(store, routine, routine->routine.result, variables);
    buffer_put(&author->out, result ? "): " : ")");
    if (result)
        put_type(author, result);
    buffer_put(&author->out, "\nbegin\n");
    for (const Scope *given = scope; uses_arguments && given != outer; given = given->outer)
        put_uses(author, given->name, given->type, DEPTH - 1, scope);
    if (result) {
        buffer_put(&author->out, "return ");
        put_value(author, result, label, scope);
    }
    buffer_put(&author->out, "\nend");
}

static void put_routine_value(Author *author, const Type *routine, const char *label,
                              const Scope *scope)
{
    buffer_put(&author->out, routine->routine.result ? "function" : "procedure");
    put_routine(author, routine, label, scope, false);
}

static const Scope *with_self(Author *author, const Type *bound, const Scope *scope)
{
    Parameter self = {PARAMETER_MATCHING, author->store->my_type, bound};
    return declare(author, "self", new_variable(author->store, self), scope);
}

static void put_class(Author *author, const Type *type, bool has_secret)
{
    const Scope *scope = with_self(author, instance_type(author->store, type), NULL);
    buffer_printf(&author->out, "class methods\n%s",
                  has_secret ? "procedure secret() begin end\n" : "");
    EACH_MEMBER (member, type) {
        const Type *routine = member_type(author->store, member, scope->type);
        buffer_printf(&author->out, "%s%s %s", member->mode == MODE_PLAIN ? "" : "mutable ",
                      routine->routine.result ? "function" : "procedure", member->name->text);
        put_routine(author, routine, member->name->text, scope, false);
        buffer_put(&author->out, "\n");
    }
    buffer_put(&author->out, "end");
}

static void put_object(Author *author, const Type *type)
{
    const Type *expanded = type_expand(author->store, type);
    if (expanded->kind == TYPE_NAMED && author->is_client) {
        buffer_printf(&author->out, "Lib::new%s()", expanded->named.def->name->text);
        return;
    }
    uint32_t number = 0;
    while (number < author->made.count && author->made.items[number] != type)
        number++;
    if (number == author->made.count)
        PUSH(author->arena, &author->made, type);
    buffer_printf(&author->out, "make%u()", number);
}

static void put_value(Author *author, const Type *type, const char *label, const Scope *scope)
{
    const Type *form = type_expand(author->store, type);
    if (form->kind == TYPE_INTEGER) {
        buffer_printf(&author->out, "%u", name_of(author->store->names, label)->hash % 1000);
    } else if (form->kind == TYPE_STRING) {
        buffer_printf(&author->out, "\"%s\"", label);
    } else if (form->kind == TYPE_ARRAY) {
        buffer_put(&author->out, "[");
        put_value(author, form->element, label, scope);
        buffer_put(&author->out, "]");
    } else if (form->kind == TYPE_HASH) {
        put_value(author, form->element, label, scope);
    } else if (form->kind == TYPE_ROUTINE) {
        put_routine_value(author, form, label, scope);
    } else if (form->kind == TYPE_CLASS) {
        put_class(author, form, false);
    } else if (form->kind == TYPE_VARIABLE) {
        while (scope && scope->type != form)
            scope = scope->outer;
        buffer_put(&author->out, scope ? scope->name : "fail(\"no value\")");
    } else {
        put_object(author, type);
    }
}

/* Writing one may call for more. */
static void put_makers(Author *author)
{
    for (uint32_t i = 0; i < author->made.count; i++) {
        const Type *type = author->made.items[i];
        const Type *view = type_object_view(author->store, type);
        buffer_printf(&author->out, "function make%u(): ", i);
        put_type(author, type);
        buffer_put(&author->out, view ? " = new " : " = 7");
        if (view)
            put_class(author, view, type_expand(author->store, type)->kind == TYPE_NAMED);
        buffer_put(&author->out, ";\n");
    }
}

/* Using */

/* Names the value that is written next, at the type that it is known to have. */
static const char *start_binding(Author *author, const Type *type)
{
    const char *name = new_name(author, "v");
    buffer_printf(&author->out, "const %s: ", name);
    put_type(author, type);
    buffer_put(&author->out, " = ");
    return name;
}

static void put_call(Author *author, const char *callee, const Type *routine, int depth,
                     const Scope *scope)
{
    TypeStore *store = author->store;
    uint32_t count = routine->routine.parameters.count;
    const Type **types = NEW_ARRAY(author->arena, const Type *, count);
    for (uint32_t i = 0; i < count; i++) {
        const Parameter *parameter = &routine->routine.parameters.items[i];
        types[i] = parameter->type ? routine_part(store, routine, parameter->type, types)
                                   : basic_type(TYPE_INTEGER);
    }
    const Type *result = routine_part(store, routine, routine->routine.result, types);
    const char *name = result ? start_binding(author, result) : NULL;
    buffer_printf(&author->out, "%s(", callee);
    for (uint32_t i = 0; i < count; i++) {
        buffer_put(&author->out, i ? ", " : "");
        if (routine->routine.parameters.items[i].kind == PARAMETER_VALUE)
            put_value(author, types[i], "argument", scope);
        else
            put_type(author, types[i]);
    }
    buffer_put(&author->out, ");\n");
    if (result)
        put_uses(author, name, result, depth - 1, scope);
}

static void put_sends(Author *author, const char *value, const Type *type, int depth,
                      const Scope *scope)
{
    Receiver receiver = receiver_of(author->store, type);
    for (const Member *member = receiver.view ? first_member(receiver.view) : NULL; member;
         member = member_after(receiver.view, member)) {
        const char *method = arena_printf(author->arena, "%s.%s", value, member->name->text);
        if (member->mode != MODE_PLAIN && author->is_client) {
            const Scope *inner = with_self(author, receiver.matched, scope);
            buffer_printf(&author->out, "override %s := ", method);
            put_routine_value(author, member_type(author->store, member, inner->type),
                              member->name->text, inner);
            buffer_put(&author->out, ";\n");
        }
        const Mismatch *reason;
        const Type *routine = send_type(author->store, &receiver, member, &reason);
        if (routine && member->mode != MODE_WRITEONLY)
            put_call(author, method, routine, depth, scope);
    }
}

static void put_uses(Author *author, const char *value, const Type *type, int depth,
                     const Scope *scope)
{
    const Type *form = type_expand(author->store, type);
    if (form->kind == TYPE_INTEGER || form->kind == TYPE_STRING)
        buffer_printf(&author->out,
                      author->is_client           ? "println(%s);\n"
                      : form->kind == TYPE_STRING ? "assert(%s.length() < 100);\n"
                                                  : "assert(%s < 1000);\n",
                      value);
    else if (form->kind == TYPE_ARRAY)
        put_uses(author, arena_printf(author->arena, "%s[0]", value), form->element, depth, scope);
    else if (form->kind == TYPE_CLASS)
        put_uses(author, arena_printf(author->arena, "(new %s)", value),
                 instance_type(author->store, form), depth, scope);
    else if (form->kind == TYPE_ROUTINE && depth > 0)
        put_call(author, value, form, depth, scope);
    else if (depth > 0)
        put_sends(author, value, type, depth, scope);
}

/* Units */

/* As a class would have them. */
static const Type *without_writeonly(TypeStore *store, const Type *object, const Name *extra)
{
    Members members = {0};
    if (extra)
        PUSH(store->arena, &members,
             (Member){extra, .type = routine_type(store, (Parameters){0}, NULL)});
    EACH_MEMBER (member, object) {
        PUSH(store->arena, &members, *member);
        if (member->mode == MODE_WRITEONLY)
            members.items[members.count - 1].mode = MODE_MUTABLE;
    }
    return members_type(store, TYPE_OBJECT, members);
}

bool can_inhabit(TypeStore *store, const Signature *signature)
{
    const Type *argument = basic_type(TYPE_INTEGER);
    EACH (item, signature->items) {
        const TypeDef *def = (*item)->def;
        const Type *type =
            def && def->kind == DEF_MANIFEST ? type_open(store, def->body, &argument) : NULL;
        if (type && !is_subtype(store, without_writeonly(store, type, NULL), type))
            return false;
    }
    return true;
}

static void put_abstract_type(Author *author, TypeDef *def)
{
    TypeDef known = {.kind = DEF_MANIFEST,
                     .name = def->name,
                     .parameters = def->parameters,
                     .body = basic_type(TYPE_INTEGER)};
    if (def->kind == DEF_PARTIAL)
        known.body =
            without_writeonly(author->store, def->body, name_of(author->store->names, "secret"));
    TypeDef *kept = arena_copy(author->arena, &known, sizeof known);
    type_def_print(author->store, kept, &(TypeStyle){.home = def->origin.interface}, &author->out);
    buffer_put(&author->out, ";\n");
}

const char *module_for(TypeStore *store, const Signature *signature)
{
    Author author = {store, store->arena, .is_client = false};
    buffer_put(&author.out, "module implements Lib;\ntype\n");
    EACH (item, signature->items)
        if ((*item)->def && (*item)->def->kind != DEF_MANIFEST)
            put_abstract_type(&author, (*item)->def);
    EACH (item, signature->items) {
        const Type *type = (*item)->type;
        const char *name = (*item)->name->text;
        if (type && type->kind == TYPE_ROUTINE) {
            buffer_printf(&author.out, "%s %s", type->routine.result ? "function" : "procedure",
                          name);
            put_routine(&author, type, name, NULL, true);
        } else if (type) {
            buffer_printf(&author.out, "const %s = ", name);
            put_value(&author, type, name, NULL);
        }
        buffer_put(&author.out, type ? ";\n" : "");
    }
    put_makers(&author);
    buffer_put(&author.out, "end\n");
    return buffer_finish(&author.out, store->arena).data;
}

const char *client_for(TypeStore *store, const Signature *signature)
{
    Author author = {store, store->arena, .is_client = true};
    buffer_put(&author.out, "program Client;\nimport Lib;\n");
    Strings calls = {0};
    EACH (item, signature->items) {
        if (!(*item)->type)
            continue;
        PUSH(store->arena, &calls, new_name(&author, "use"));
        buffer_printf(&author.out, "procedure %s()\nbegin\n", calls.items[calls.count - 1]);
        put_uses(&author, arena_printf(store->arena, "Lib::%s", (*item)->name->text), (*item)->type,
                 DEPTH, NULL);
        buffer_put(&author.out, "end\n");
    }
    put_makers(&author);
    buffer_put(&author.out, "begin\n");
    EACH (call, calls)
        buffer_printf(&author.out, "%s();\n", *call);
    buffer_put(&author.out, "end\n");
    return buffer_finish(&author.out, store->arena).data;
}
