/* Class expressions. A class's type comes from its parents and its members' headers alone. */
#include "toilc/check/checker.h"

const Member *class_member(const ClassInfo *class, const Name *name)
{
    const OwnMember *own = map_get(&class->own_by_name, name);
    if (own)
        return &own->member;
    return class->class->type ? find_member(class->class->type, name) : NULL;
}

uint32_t parent_named(const ClassInfo *class, const Name *name)
{
    for (uint32_t i = 0; i < class->syntax->parents.count; i++)
        if (class->syntax->parents.items[i].alias.name == name)
            return i;
    return IR_NONE;
}

Scope *method_scope(ClassInfo *class, Function *function, bool is_initialiser)
{
    Scope *scope = inner_scope(class->scope);
    scope->function = function;
    scope->is_in_loop = false;

    Self *self = NEW(scope->arena, Self);
    *self = (Self){new_local(scope, "self", scope->my_type), new_local(scope, "layer", NULL), class,
                   class, is_initialiser};
    function->class = class->class;
    function->layer = self->layer;
    PUSH(scope->arena, &function->parameters, self->object);
    scope->self = scope->method = self;
    scope->members = is_initialiser ? NULL : self;
    return scope;
}

static const Name *member_function_name(const ClassInfo *class, const char *name)
{
    const Scope *scope = class->scope;
    return name_of(scope->types->names,
                   arena_printf(scope->arena, "%s.%s", class->class->name->text, name));
}

static uint32_t add_field(ClassInfo *class, Field field)
{
    PUSH(class->scope->arena, &class->class->fields, field);
    return class->class->fields.count - 1;
}

static const Type *declare_instance_variable(ClassInfo *class, OwnMember *own)
{
    const Decl *decl = own->decl;
    Scope *scope = inner_scope(class->scope);
    scope->is_header = true;
    const Type *type = basic_type(TYPE_ERROR);
    if (decl->binding.type) {
        type = resolve_type(scope, decl->binding.type);
    } else {
        const char *name = decl->name.name->text;
        Diagnostic *error = error_at(scope, decl->name.span,
                                     "the instance variable `%s` needs a declared type", name);
        add_help(error,
                 "write `%s: T = ...`; it is part of the class's type, so it is not inferred",
                 name);
    }
    IrFieldRole role = decl->visibility == VISIBILITY_PRIVATE ? IR_FIELD_PRIVATE : IR_FIELD_SHARED;
    own->field = add_field(class, (Field){decl->name.name, type, role});
    own->member.role = ROLE_VARIABLE;
    return type;
}

static const Type *declare_method(ClassInfo *class, OwnMember *own)
{
    const Decl *decl = own->decl;
    const Name *name = decl->name.name;
    Arena *arena = class->scope->arena;
    own->function = new_function(class->scope, member_function_name(class, name->text), decl->span);
    own->member.mode = decl->is_mutable ? MODE_MUTABLE : MODE_PLAIN;
    own->member.role = decl->visibility == VISIBILITY_VISIBLE ? ROLE_VISIBLE : ROLE_HIDDEN;
    PUSH(arena, &class->class->methods, own->function);

    /* No table lists a private method, so its override needs a place of its own. */
    if (decl->visibility != VISIBILITY_PRIVATE)
        PUSH(arena, &class->class->entries, (TableEntry){name, own->function, decl->is_mutable});
    else if (decl->is_mutable)
        own->field = add_field(class, (Field){name, NULL, IR_FIELD_PRIVATE});

    Scope *scope = method_scope(class, own->function, false);
    return check_routine(scope,
                         (PendingRoutine){decl->routine, own->function, .outside = class->scope,
                                          .name = name, .self = scope->self});
}

static void declare_member(ClassInfo *class, const Decl *decl)
{
    Scope *scope = class->scope;
    Origin origin = origin_at(scope, decl->name.span, decl->doc);
    OwnMember *own = NEW(scope->arena, OwnMember);
    *own = (OwnMember){.decl = decl, .field = IR_NONE};
    own->member.name = decl->name.name;
    own->member.origin = arena_copy(scope->arena, &origin, sizeof origin);

    const Type *type = decl->kind == DECL_ROUTINE ? declare_method(class, own)
                                                  : declare_instance_variable(class, own);
    own->member.type = type_close(scope->types, type, (Types){&scope->my_type, 1, 1});
    index_entity(scope, decl->name.span, member_entity(&own->member, type), true);

    const OwnMember *earlier = map_get(&class->own_by_name, decl->name.name);
    if (earlier) {
        report_duplicate(scope, decl->name, earlier->member.origin);
    } else if (check_member_name(scope, decl->name)) {
        map_put(scope->arena, &class->own_by_name, decl->name.name, own);
        PUSH(scope->arena, &class->own, own);
    }
}

static bool is_inherited(const Class *class, const Name *name)
{
    EACH (parent, class->parents)
        if (find_member(*parent, name))
            return true;
    return false;
}

/* An object starts as all defaults, but a parent may have set a variable that is declared again. */
static Node *initial_value(Scope *scope, const OwnMember *own, const Type *type)
{
    const Decl *decl = own->decl;
    if (decl->binding.value)
        return check_against(scope, decl->binding.value, type,
                             (Purpose){"the initial value of `%s`", decl->name.name, NULL});
    if (is_inherited(scope->self->class->class, decl->name.name))
        return new_node(scope, NODE_CONSTANT, decl->span, type);
    return NULL;
}

static void check_initialisers(void *data)
{
    ClassInfo *class = data;
    Span span = class->syntax->span;
    Function *function = new_function(class->scope, member_function_name(class, "new"), span);
    Scope *scope = method_scope(class, function, true);
    function->body = new_node(scope, NODE_BLOCK, span, NULL);

    EACH (entry, class->own) {
        const OwnMember *own = *entry;
        if (own->function)
            continue;
        index_scope(scope, own->decl->span);
        Node *field = field_node(scope, scope->self, own->field, own->decl->span);
        Node *value = initial_value(scope, own, field->type);
        if (!value)
            continue;
        Node *assign = add_child(scope, new_node(scope, NODE_ASSIGN, own->decl->span, NULL), field);
        add_child(scope, function->body, add_child(scope, assign, value));
    }
    if (function->body->children.count)
        class->class->initialiser = function;
}

static Node *check_parent(Scope *scope, ClassInfo *class, const ParentDecl *decl)
{
    Node *parent = check_value(scope, decl->expr);
    const Type *form = form_of(scope, parent);
    if (form->kind != TYPE_CLASS) {
        if (form->kind != TYPE_ERROR) {
            Diagnostic *error =
                error_at(scope, parent->span, "only a class can be inherited, but this is `%s`",
                         show(scope, parent->type));
            if (form->kind == TYPE_ROUTINE)
                add_help(error,
                         "a class with parameters needs its arguments: `inherit Parent(...)`");
        }
        class->has_bad_parent = true;
        form = members_type(scope->types, TYPE_CLASS, (Members){0});
    }
    PUSH(scope->arena, &class->class->parents, form);
    return parent;
}

Node *check_class(Scope *scope, const ClassBody *body, const Name *name, ClassInfo **info)
{
    ClassInfo *class = NEW(scope->arena, ClassInfo);
    class->syntax = body;
    class->class = NEW(scope->arena, Class);
    class->class->name = name ? name : name_of(scope->types->names, "(class)");
    PUSH(scope->arena, &scope->checker->classes, class);
    if (info)
        *info = class;

    Node *node = new_node(scope, NODE_CLASS, body->span, NULL);
    node->class = class->class;
    if (body->parents.count > PARENT_LIMIT) {
        stop_at(scope, body->parents.items[PARENT_LIMIT].expr->span,
                "the parents of this class pass the limit of %d", PARENT_LIMIT);
        class->syntax = body =
            arena_copy(scope->arena, &(ClassBody){.span = body->span}, sizeof *body);
    }
    EACH (parent, body->parents)
        add_child(scope, node, check_parent(scope, class, parent));

    Scope *inside = class->scope = inner_scope(scope);
    inside->my_type =
        begin_my_type(inside, name ? arena_printf(scope->arena, "ObjectType of %s", name->text)
                                   : "ObjectType ... end");
    EACH (decl, body->members)
        declare_member(class, *decl);
    class->class->type = merge_inherited(class);
    node->type = class->has_bad_parent ? basic_type(TYPE_ERROR) : class->class->type;
    complete_my_type(inside, inside->my_type, node->type);

    check_inheritance(class);
    defer(scope, check_initialisers, class);
    return node;
}
