/* `ObjectType` and `ClassType`: their members, and what they include. */
#include "toilc/check/checker.h"

/* A member and where it came from: an `include`, or else its own declaration. */
typedef struct {
    Member member;
    const TypeExpr *include;
    Span span;
} Entry;

typedef struct {
    Scope *scope;
    bool is_class;
    Arena scratch;
    Members declared;
    Types included; /* one for each `include` */
    /* The members met so far are these, and those of the one type that was not gone through. */
    VECTOR(Entry *) entries;
    Map by_name;
    const Type *unlisted;
    const TypeExpr *unlisted_include;
    bool has_bad_include;
} Builder;

/* MyType's bound lists members that mention MyType. A name ties the knot. */
const Type *begin_my_type(Scope *scope, const char *description)
{
    TypeDef *bound = NEW(scope->arena, TypeDef);
    bound->name = name_of(scope->types->names, description);
    begin_types(scope->checker);
    const Type *named = named_type(scope->types, bound, (Types){0});
    return new_variable(scope->types,
                        (Parameter){PARAMETER_MATCHING, scope->types->my_type, named});
}

void complete_my_type(Scope *scope, const Type *my_type, const Type *members)
{
    TypeDef *bound = my_type->variable.parameter.type->named.def;
    bound->kind = DEF_MANIFEST;
    bound->body = members->kind == TYPE_CLASS ? instance_type(scope->types, members) : members;
    end_types(scope->checker);
}

bool check_member_name(Scope *scope, Identifier name)
{
    if (!is_clone_name(scope, name.name))
        return true;
    Diagnostic *error = error_at(scope, name.span, "`%s` cannot be declared", name.name->text);
    add_note(error, "every object already has `clone` and `deepClone`, both `func(): MyType`");
    return false;
}

static void check_agreement(const Obligation *obligation)
{
    Scope *scope = obligation->scope;
    const Mismatch *mismatch = NULL;
    if (obligation->type)
        mismatch = type_compare(scope->types, RELATION_EQUAL, obligation->type, obligation->other);
    if (obligation->type && !mismatch)
        return;
    const char *name = obligation->name->text;
    Diagnostic *error = error_at(scope, obligation->span,
                                 "this `include` and an earlier one disagree on `%s`", name);
    if (mismatch)
        add_note(error, "here it is `%s`, and there `%s`", show(scope, obligation->type),
                 show(scope, obligation->other));
    else
        add_note(error, "they give it different modes or visibility");
    add_help(error, "declare `%s` again, in a way that suits both", name);
}

static void check_redeclaration(const Obligation *obligation)
{
    Scope *scope = obligation->scope;
    Relation relation = obligation->parameter.kind == PARAMETER_ANY || scope->loom
                            ? RELATION_EQUAL
                            : RELATION_SUBTYPE;
    const Mismatch *mismatch =
        type_compare(scope->types, relation, obligation->type, obligation->other);
    if (!mismatch)
        return;
    Diagnostic *error =
        error_at(scope, obligation->span,
                 "`%s` is declared again in a way that does not match the one included",
                 obligation->name->text);
    add_note(error, "`%s` is not %s `%s`", show(scope, obligation->type),
             relation == RELATION_EQUAL ? "the same type as" : "a subtype of",
             show(scope, obligation->other));
    explain(scope, error, mismatch);
}

/* The rule of matching, for one member. A variable's type is invariant. */
static void require_matching_member(Builder *builder, const Entry *own, const Member *included)
{
    Scope *scope = builder->scope;
    const Member *member = &own->member;
    if (member->role != included->role ||
        (member->mode != included->mode && member->mode != MODE_MUTABLE)) {
        error_at(scope, own->span, "`%s` must keep the %s that it has in the included type",
                 member->name->text,
                 member->role != included->role ? "kind and visibility" : "mode");
        return;
    }
    const Type *ours = member_type(scope->types, member, scope->my_type);
    const Type *theirs = member_type(scope->types, included, scope->my_type);
    bool is_reversed = included->mode == MODE_WRITEONLY;
    bool is_invariant = included->mode == MODE_MUTABLE || included->role == ROLE_VARIABLE;
    require((Obligation){check_redeclaration,
                         scope,
                         own->span,
                         is_reversed ? theirs : ours,
                         is_reversed ? ours : theirs,
                         {.kind = is_invariant ? PARAMETER_ANY : PARAMETER_SUBTYPE},
                         member->name});
}

static void add_entry(Builder *builder, Entry entry)
{
    Arena *arena = &builder->scratch;
    Entry *kept = arena_copy(arena, &entry, sizeof entry);
    map_put(arena, &builder->by_name, entry.member.name, kept);
    PUSH(arena, &builder->entries, kept);
}

/* Against the member of that name that was declared, or included before. */
static void require_agreement(Builder *builder, const Entry *earlier, const TypeExpr *include,
                              const Member *member)
{
    Scope *scope = builder->scope;
    if (!earlier->include) {
        require_matching_member(builder, earlier, member);
        return;
    }
    Obligation agreement = {check_agreement, scope, include->span, .name = member->name};
    if (member->mode == earlier->member.mode && member->role == earlier->member.role) {
        agreement.type = member_type(scope->types, member, scope->my_type);
        agreement.other = member_type(scope->types, &earlier->member, scope->my_type);
    }
    if (!agreement.type || agreement.type != agreement.other)
        require(agreement);
}

static void include_member(Builder *builder, const TypeExpr *include, const Member *member)
{
    const Entry *earlier = map_get(&builder->by_name, member->name);
    const Member *unlisted =
        builder->unlisted ? find_member(builder->unlisted, member->name) : NULL;
    if (earlier)
        require_agreement(builder, earlier, include, member);
    else if (unlisted)
        require_agreement(builder, &(Entry){*unlisted, .include = builder->unlisted_include},
                          include, member);
    else if (builder->is_class && member->mode == MODE_WRITEONLY)
        error_at(builder->scope, include->span,
                 "a `ClassType` cannot include the `writeonly` method `%s`", member->name->text);
    else
        add_entry(builder, (Entry){*member, include, include->span});
}

/* The members met so far are looked up in the type, which spares going through a large one. */
static void include_unlisted(Builder *builder, const TypeExpr *include, const Type *type)
{
    EACH (entry, builder->entries) {
        const Member *member = find_member(type, (*entry)->member.name);
        if (member)
            require_agreement(builder, *entry, include, member);
    }
    builder->unlisted = type;
    builder->unlisted_include = include;
}

/* Checks the included types against each other and the declared members, and gives them the new
 * type's kind. */
static void check_includes(Builder *builder, const TypeExpr *expr)
{
    TypeStore *types = builder->scope->types;
    uint32_t largest = largest_type(builder->included);
    for (uint32_t i = 0; i < builder->included.count; i++) {
        const TypeExpr *include = expr->object.includes.items[i];
        const Type *type = builder->included.items[i];
        builder->included.items[i] = builder->is_class ? as_class_type(types, type) : type;
        if (i == largest && builder->included.items[i]->members.count == type->members.count) {
            include_unlisted(builder, include, type);
        } else if (!must_stop(builder->scope, include->span)) {
            types->steps += type->members.count;
            EACH_MEMBER (member, type)
                include_member(builder, include, member);
        }
    }
}

static void report_bad_include(Scope *scope, const TypeExpr *include, const Type *type,
                               const Type *form)
{
    const TypeDef *def = form->kind == TYPE_NAMED ? form->named.def : NULL;
    /* A name that does not expand is in a cycle, which is reported as such. */
    if (form->kind == TYPE_ERROR || (def && def->kind == DEF_MANIFEST))
        return;
    if (def && def->is_resolving) {
        error_at(scope, include->span, "`%s` would include itself, in a cycle", show(scope, type));
        return;
    }
    Diagnostic *error =
        error_at(scope, include->span, "`%s` cannot be included", show(scope, type));
    if (def || form->kind == TYPE_VARIABLE)
        add_note(error, "it is %s, so not all of its members are known",
                 def ? "abstract" : "a type variable");
    else
        add_note(error, "only an `ObjectType` or `ClassType` has members to copy");
}

/* The included members are under their own MyType's binder, which becomes the new type's. */
static const Type *resolve_include(Builder *builder, const TypeExpr *include)
{
    Scope *scope = builder->scope;
    const Type *type = resolve_type(scope, include);
    const Type *form = type_expand(scope->types, type);
    type_graph_include(scope, type, include->span, has_members(form) && scope->is_under_member);
    if (!has_members(form)) {
        report_bad_include(scope, include, type, form);
        builder->has_bad_include = true;
        return members_type(scope->types, TYPE_OBJECT, (Members){0});
    }
    form = builder->is_class ? form : instance_type(scope->types, form);
    return type_close_members(scope->types, form, scope->my_type);
}

static void check_method_type(const Obligation *obligation)
{
    Scope *scope = obligation->scope;
    TypeKind kind = type_expand(scope->types, obligation->type)->kind;
    if (kind == TYPE_ROUTINE || kind == TYPE_ERROR)
        return;
    const char *name = obligation->name->text, *type = show(scope, obligation->type);
    Diagnostic *error =
        error_at(scope, obligation->span, "the method `%s` needs a `func` or `proc` type, not `%s`",
                 name, type);
    add_help(error, "objects show only methods; one that gives such a value is `%s: func(): %s`",
             name, type);
}

static void add_declared(Builder *builder, const MemberDecl *decl, const Type *type)
{
    Scope *scope = builder->scope;
    const Entry *earlier = map_get(&builder->by_name, decl->name.name);
    if (earlier) {
        report_duplicate(scope, decl->name, earlier->member.origin);
        return;
    }
    if (!check_member_name(scope, decl->name))
        return;
    if (builder->is_class && decl->mode == MODE_WRITEONLY)
        error_at(scope, decl->name.span,
                 "a `ClassType` cannot have a `writeonly` method, as `%s` is",
                 decl->name.name->text);
    if (decl->role != ROLE_VARIABLE && type->kind != TYPE_ROUTINE)
        require((Obligation){check_method_type, scope, decl->type->span, type,
                             .name = decl->name.name});

    Origin origin = origin_at(scope, decl->name.span, decl->doc);
    Member member = {decl->name.name,
                     type_close(scope->types, type, (Types){&scope->my_type, 1, 1}), decl->mode,
                     decl->role, .origin = arena_copy(scope->arena, &origin, sizeof origin)};
    index_entity(scope, decl->name.span, member_entity(&member, type), true);
    add_entry(builder, (Entry){member, NULL, decl->name.span});
    PUSH(&builder->scratch, &builder->declared, member);
}

const Type *resolve_members_type(Scope *outer, const TypeExpr *expr)
{
    Scope *scope = inner_scope(outer);
    Builder builder = {.scope = scope, .is_class = expr->kind == TYPE_EXPR_CLASS};
    scope->my_type = begin_my_type(scope, "ObjectType ... end");

    /* Declared members come first, so that each included one can be checked against them. */
    Scope *inside = inner_scope(scope);
    inside->is_under_member = true;
    const Type *type = NULL;
    for (uint32_t i = 0; i < expr->object.members.count; i++) {
        const MemberDecl *decl = &expr->object.members.items[i];
        if (!type || decl->type != decl[-1].type)
            type = resolve_type(inside, decl->type);
        add_declared(&builder, decl, type);
    }
    EACH (include, expr->object.includes)
        PUSH(&builder.scratch, &builder.included, resolve_include(&builder, *include));
    check_includes(&builder, expr);

    type = builder.has_bad_include || scope->checker->has_stopped
               ? basic_type(TYPE_ERROR)
               : combined_type(scope->types, builder.is_class ? TYPE_CLASS : TYPE_OBJECT,
                               builder.included, builder.declared);
    arena_free(&builder.scratch);
    complete_my_type(scope, scope->my_type, type);
    return type;
}
