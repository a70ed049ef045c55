/* Selecting a member: of any object, of `self`, or of a parent. */
#include "toilc/check/checker.h"

bool is_clone_name(const Scope *scope, const Name *name)
{
    return name == scope->types->clone || name == scope->types->deep_clone;
}

static Node *method_node(Scope *scope, Node *receiver, Identifier name, Span span, const Type *type)
{
    Node *node = add_child(scope, new_node(scope, NODE_METHOD, span, type), receiver);
    node->member.name = name.name;
    node->place = name.span.start;
    return node;
}

/* Other objects */

/* A type that was taken from a class, and not written, still has the class's own declarations. */
static bool is_made_by(const Type *view, const ClassInfo *class)
{
    EACH_MEMBER (member, view) {
        const Member *declared = class_member(class, member->name);
        if (!declared || declared->origin != member->origin)
            return false;
    }
    return true;
}

/* A member that the receiver's class has, but that its type does not show. */
static const Member *concealed_member(Scope *scope, const Node *receiver, const Type *view,
                                      const Name *name)
{
    for (const Scope *outer = scope; outer; outer = outer->outer)
        if (outer->method && outer->method->object->type == receiver->type)
            return class_member(outer->method->class, name);
    if (receiver->kind == NODE_OPERATION && receiver->operation.op == IR_NEW)
        return find_member(form_of(scope, receiver->children.items[0]), name);
    if (!view->members.count)
        return NULL;
    EACH (class, scope->checker->classes) {
        const Member *member = class_member(*class, name);
        if (member && member->role != ROLE_VISIBLE && is_made_by(view, *class))
            return member;
    }
    return NULL;
}

static void report_concealed(Scope *scope, const Node *receiver, const Member *member, Span span)
{
    const char *name = member->name->text;
    bool is_variable = member->role == ROLE_VARIABLE;
    const char *what = is_variable ? "an instance variable" : "not a visible method";
    if (scope->self && receiver->kind == NODE_VARIABLE &&
        receiver->variable == scope->self->object) {
        Diagnostic *error = error_at(
            scope, span, "`%s` is %s, so the `self` of an `override` lacks it", name, what);
        if (scope->method)
            add_help(error, "a bare `%s` means that of the object which runs the `override`", name);
        return;
    }
    Diagnostic *error =
        error_at(scope, span, "`%s` is %s, so only `self` can reach it", name, what);
    add_note(error,
             "through any other receiver, even of the same class, only visible methods exist");
    if (is_variable)
        add_help(error, "add a visible method that gives its value");
}

void report_no_member(Scope *scope, const Node *receiver, const Type *view, Identifier name)
{
    const char *text = name.name->text;
    const Member *concealed = concealed_member(scope, receiver, view, name.name);
    if (concealed) {
        report_concealed(scope, receiver, concealed, name.span);
        return;
    }
    const char *type = show(scope, receiver->type);
    Diagnostic *error = error_at(scope, name.span, "`%s` has no method `%s`", type, text);
    suggest_member(error, view, name.name);
    if (form_of(scope, receiver)->kind == TYPE_NAMED)
        add_note(error, "`%s` is partially revealed: only the methods in its bound can be sent",
                 type);
}

static void report_not_an_object(Scope *scope, const Node *receiver, Identifier name)
{
    const Type *form = form_of(scope, receiver);
    const char *type = show(scope, receiver->type);
    if (form->kind == TYPE_NAMED && form->named.def->kind == DEF_PENDING &&
        form->named.def->origin.interface != scope->checker->interface) {
        error_at(scope, name.span, "`%s` cannot be sent to `%s`, whose declaration was not found",
                 name.name->text, type);
        return;
    }
    Diagnostic *error =
        error_at(scope, name.span, "`%s` cannot be sent to `%s`, which is not an object type",
                 name.name->text, type);
    if (form->kind == TYPE_CLASS)
        add_help(error, "this is a class; make an object of it with `new`");
    else if (form->kind == TYPE_ROUTINE)
        add_help(error, "this is a routine; to use its result, call it with `(...)`");
    else if (form->kind == TYPE_VARIABLE)
        add_help(
            error,
            "give the type parameter a bound that has the method: `%s <# ObjectType %s: ... end`",
            type, name.name->text);
    else if (form->kind == TYPE_NAMED)
        add_note(error, "`%s` is opaque: only its module knows what it is", type);
}

static void report_binary_send(Scope *scope, const Receiver *receiver, const Member *member,
                               Span span, const Mismatch *reason)
{
    const char *name = member->name->text, *matched = show(scope, receiver->matched);
    Diagnostic *error =
        error_at(scope, span, "`%s` cannot be sent to a `%s`", name, show(scope, receiver->self));
    add_note(error, "its type, `%s`, depends on the receiver's exact type, which a hash type hides",
             show(scope, member->type));
    if (reason->kind == MISMATCH_LIMIT)
        explain(scope, error, reason);
    add_help(error, "to use a binary method, take the receiver at a type parameter `T <# %s`",
             matched);
}

Node *send_to(Scope *scope, Node *object, Identifier name, Span span)
{
    TypeStore *types = scope->types;
    index_selection(scope, name.span, object->type, NULL, NULL);
    if (!name.name->length || type_is_unknown(types, object->type))
        return error_node(scope, span);
    Node *builtin = builtin_method(scope, object, name, span);
    if (builtin)
        return builtin;

    Receiver receiver = receiver_of(types, object->type);
    if (!receiver.view) {
        if (!type_is_unknown(types, receiver.self))
            report_not_an_object(scope, object, name);
        return error_node(scope, span);
    }
    if (is_clone_name(scope, name.name))
        return method_node(scope, object, name, span,
                           routine_type(types, (Parameters){0}, receiver.self));

    const Member *member = find_member(receiver.view, name.name);
    if (!member) {
        report_no_member(scope, object, receiver.view, name);
        return error_node(scope, span);
    }
    const Mismatch *reason;
    const Type *type = send_type(types, &receiver, member, &reason);
    index_entity(scope, name.span, member_entity(member, type), false);
    if (member->mode == MODE_WRITEONLY)
        error_at(scope, name.span,
                 "`%s` is `writeonly` in `%s`: it can be overridden, but not sent", name.name->text,
                 show(scope, object->type));
    else if (!type)
        report_binary_send(scope, &receiver, member, name.span, reason);
    else
        return method_node(scope, object, name, span, type);
    return error_node(scope, span);
}

/* `self` */

static Node *layer_node(Scope *scope, NodeKind kind, const Self *self, Span span, const Type *type)
{
    Node *node = new_node(scope, kind, span, type);
    add_child(scope, node, variable_node(scope, span, self->object));
    add_child(scope, node, variable_node(scope, span, self->layer));
    node->member.class = self->class->class;
    return node;
}

Node *field_node(Scope *scope, const Self *self, uint32_t field, Span span)
{
    Node *node =
        layer_node(scope, NODE_FIELD, self, span, self->class->class->fields.items[field].type);
    node->member.index = field;
    return node;
}

static uint32_t inherited_field(Scope *scope, ClassInfo *class, const Name *name, const Type *type)
{
    uint32_t field = class->class->fields.count;
    if (!map_get_index(&class->inherited_fields, name, &field)) {
        map_put_index(scope->arena, &class->inherited_fields, name, field);
        PUSH(scope->arena, &class->class->fields, (Field){name, type, IR_FIELD_INHERITED});
    }
    return field;
}

Node *self_member(Scope *scope, const Self *self, Identifier name, Span span)
{
    ClassInfo *class = self->class;
    if (is_reused_self(scope, self))
        name = reused_member(scope, NULL, NULL, name);
    if (is_clone_name(scope, name.name))
        return send_to(scope, variable_node(scope, span, self->object), name, span);

    const Member *member = class_member(class, name.name);
    if (!member) {
        if (name.name->length && !class->has_bad_parent)
            suggest_member(
                error_at(scope, name.span, "this class has no member `%s`", name.name->text),
                class->class->type, name.name);
        return error_node(scope, span);
    }
    const Type *type = member_type(scope->types, member, self->object->type);
    const OwnMember *own = map_get(&class->own_by_name, name.name);
    index_entity(scope, name.span, member_entity(member, type), false);
    if (member->role == ROLE_VARIABLE)
        return field_node(scope, self,
                          own ? own->field : inherited_field(scope, class, name.name, type), span);
    if (!own || own->decl->visibility != VISIBILITY_PRIVATE)
        return method_node(scope, variable_node(scope, span, self->object), name, span, type);

    Node *node = layer_node(scope, NODE_PRIVATE_METHOD, self, span, type);
    node->member.name = name.name;
    node->member.function = own->function;
    node->member.index = own->field;
    return node;
}

/* Parents */

/* The parent that `super.name` means, or IR_NONE after reporting why there is none. */
static uint32_t super_parent(Scope *scope, const ClassInfo *class, Identifier name)
{
    uint32_t found = IR_NONE;
    for (uint32_t i = 0; i < class->class->parents.count; i++) {
        if (!find_member(class->class->parents.items[i], name.name))
            continue;
        if (found != IR_NONE) {
            Diagnostic *error =
                error_at(scope, name.span, "more than one parent has `%s`, so `super` is ambiguous",
                         name.name->text);
            add_help(error, "name the parents, as in `inherit A as a`, and write `a.%s`",
                     name.name->text);
            return IR_NONE;
        }
        found = i;
    }
    return found == IR_NONE ? 0 : found;
}

static bool may_use_parents(Scope *scope, const Self *self, Span span)
{
    if (!self)
        error_at(scope, span, "`super` can be used only in a method");
    else if (is_reused_self(scope, self))
        error_at(scope, span, "a body that uses `super` or a parent's name cannot be reused");
    else if (self->is_initialiser)
        error_at(scope, span, "an initialiser cannot use `super`");
    else if (!self->class->class->parents.count)
        error_at(scope, span, "this class has no parent for `super` to mean");
    else
        return true;
    return false;
}

/* `parent` is IR_NONE for `super`. */
static Node *parent_member(Scope *scope, const Self *self, uint32_t parent, const Expr *expr)
{
    Identifier name = expr->member.name;
    if (!may_use_parents(scope, self, expr->member.receiver->span) || self->class->has_bad_parent)
        return error_node(scope, expr->span);
    if (is_clone_name(scope, name.name))
        return self_member(scope, self, name, expr->span);
    if (parent == IR_NONE && (parent = super_parent(scope, self->class, name)) == IR_NONE)
        return error_node(scope, expr->span);

    const Type *class = self->class->class->parents.items[parent];
    const Member *member = find_member(class, name.name);
    index_selection(scope, name.span, instance_type(scope->types, class), NULL, NULL);
    if (!member || member->role == ROLE_VARIABLE) {
        if (member)
            add_help(error_at(scope, name.span,
                              "`%s` is an instance variable, not a method of the parent",
                              name.name->text),
                     "it is one variable for the whole object: write `self.%s`", name.name->text);
        else if (name.name->length)
            suggest_member(
                error_at(scope, name.span, "the parent has no method `%s`", name.name->text), class,
                name.name);
        return error_node(scope, expr->span);
    }
    const Type *type = member_type(scope->types, member, self->object->type);
    index_entity(scope, name.span, member_entity(member, type), false);
    Node *node = layer_node(scope, NODE_PARENT_METHOD, self, expr->span, type);
    node->member.name = name.name;
    node->member.index = parent;
    return node;
}

Node *check_member(Scope *scope, const Expr *expr)
{
    const Expr *receiver = expr->member.receiver;
    Identifier name = expr->member.name;
    if (receiver->kind == EXPR_SUPER)
        return parent_member(scope, scope->method, IR_NONE, expr);
    if (receiver->kind == EXPR_SELF && scope->self && scope->self->class) {
        index_selection(scope, name.span, NULL, scope->self, NULL);
        return self_member(scope, scope->self, name, expr->span);
    }
    if (receiver->kind == EXPR_NAME && !receiver->name.qualifier.name) {
        Found found = look_up(scope, receiver->name.name, false);
        uint32_t parent =
            found.self ? parent_named(found.self->written_in, receiver->name.name.name) : IR_NONE;
        if (parent != IR_NONE)
            return parent_member(scope, found.self, parent, expr);
    }
    Node *object = check_value(scope, receiver);
    return send_to(scope, object, reused_member(scope, expr, object->type, name), expr->span);
}
