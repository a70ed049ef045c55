/* `reuses`: checking one routine's body again, as another's.
 *
 * A renaming applies to the receivers "whose type changed", so the body is checked twice. The
 * baseline pass, at the source's own types and in silence, notes each receiver's type. The real
 * pass runs in the source's scope but with the new parameters, and compares. */
#include "toilc/check/checker.h"

/* Routines inside a reused body may reuse too, so the count can grow exponentially. */
enum { REUSE_LIMIT = 20000 };

typedef struct {
    const Routine *syntax;
    const Name *name;
    Scope *outside;
    const Symbol *symbol; /* the routine, or the class that has the method */
    ClassInfo *class;     /* or NULL */
} Original;

typedef struct {
    const Type *old, *new;
} Replacement;

struct Reusing {
    const PendingRoutine *target;
    Original source;
    VECTOR(const Reuse *) steps; /* from the target back to the source */
    const Self *self;            /* in the real pass over a method's body */
    bool is_baseline;
    Map baseline; /* from a send to its receiver's type there, and a type parameter to its variable
                   */

    /* The source's type parameters, and then its MyType; what they become; and the same again, but
     * leaving alone those that count as changed. */
    Types old_variables, new_variables, kept_variables;
    VECTOR(Replacement) replacements;
};

/* Finding the source */

static bool find_method(Scope *scope, const Reuse *reuse, Symbol *symbol, Original *source)
{
    Identifier name = reuse->source.name;
    if (!symbol->is_top_level || !symbol->class) {
        error_at(scope, name.span, "`%s` is not a class declared at the top level of this unit",
                 name.name->text);
        return false;
    }
    const OwnMember *own = map_get(&symbol->class->own_by_name, reuse->method.name);
    if (!own || !own->function) {
        Diagnostic *error =
            error_at(scope, reuse->method.span, "no method `%s` is written in the class `%s`",
                     reuse->method.name->text, name.name->text);
        if (!own && class_member(symbol->class, reuse->method.name))
            add_help(error, "it is inherited; name the class in which it is written");
        return false;
    }
    index_entity(scope, reuse->method.span, member_entity(&own->member, NULL), false);
    *source = (Original){own->decl->routine, reuse->method.name, symbol->class->scope, symbol,
                         symbol->class};
    return true;
}

static bool find_reusable(Scope *scope, Identifier name, const Symbol *symbol, Original *source)
{
    const Item *item = symbol->item;
    const Signature *signature;
    if (!item->reusable) {
        Diagnostic *error = error_at(scope, name.span, "`%s` is not `reusable`", name.name->text);
        add_note(error, "another unit's body can be reused only if its interface gives it");
        return false;
    }
    const Decl *decl = reusable_decl(scope, item, name.span);
    if (!decl ||
        catalog_load(scope->checker->catalog, item->origin.interface, &signature) != CATALOG_FOUND)
        return false;
    assume(scope->checker, item, true);
    *source = (Original){decl->routine, item->name, interface_scope(scope->checker, signature),
                         symbol, NULL};
    return true;
}

static bool find_source(Scope *scope, const Reuse *reuse, Original *source)
{
    Identifier name = reuse->source.name;
    Found found = resolve_name(scope, &reuse->source, false);
    Symbol *symbol = found.symbol;
    if (!symbol && !found.self)
        return false;
    if (symbol) {
        symbol->is_used = true;
        if (reuse->method.name)
            return find_method(scope, reuse, symbol, source);
        if (symbol->item && !is_type_symbol(symbol))
            return find_reusable(scope, name, symbol, source);
        if (symbol->is_top_level && symbol->decl && symbol->decl->kind == DECL_ROUTINE) {
            *source = (Original){symbol->decl->routine, name.name, symbol->scope, symbol, NULL};
            return true;
        }
    }
    Diagnostic *error = error_at(scope, name.span, "`%s` cannot be reused", name.name->text);
    add_note(error, "the source is a top-level function or procedure, or a top-level class's "
                    "method, written `Class.method`");
    return false;
}

static bool is_being_reused(const Reusing *reusing, const Routine *source)
{
    for (const Reusing *outer = reusing->target->outside->reusing; outer;
         outer = outer->target->outside->reusing)
        if (outer->source.syntax == source)
            return true;
    return false;
}

static void check_renamings(Scope *scope, const Reuse *reuse)
{
    Map seen = {0};
    EACH (renaming, reuse->renamings)
        if (!map_add(scope->arena, &seen, renaming->from.name))
            error_at(scope, renaming->from.span, "`%s` is renamed twice",
                     renaming->from.name->text);
}

/* Follows routines that themselves reuse, back to the one whose body is written out. */
static bool find_original(Reusing *reusing)
{
    Scope *site = reusing->target->outside, *scope = site;
    const Routine *routine = reusing->target->syntax;
    check_renamings(site, &routine->reuses);
    Map followed = {0};
    while (routine->body == BODY_REUSES) {
        map_add(site->arena, &followed, routine);
        PUSH(site->arena, &reusing->steps, &routine->reuses);
        if (must_stop(site, reusing->target->syntax->body_span) ||
            !find_source(scope, &routine->reuses, &reusing->source))
            return false;
        routine = reusing->source.syntax;
        scope = reusing->source.outside;
        if (map_get(&followed, routine) || is_being_reused(reusing, routine)) {
            error_at(site, reusing->target->syntax->body_span,
                     "`reuses` forms a cycle, through `%s`", reusing->source.name->text);
            return false;
        }
    }
    return true;
}

static bool is_same_shape(const Header *left, const Header *right)
{
    if (left->parameters.count != right->parameters.count)
        return false;
    for (uint32_t i = 0; i < left->parameters.count; i++)
        if ((left->parameters.items[i].kind == PARAMETER_VALUE) !=
            (right->parameters.items[i].kind == PARAMETER_VALUE))
            return false;
    return true;
}

static bool check_source(const Reusing *reusing)
{
    const PendingRoutine *target = reusing->target;
    const Routine *source = reusing->source.syntax;
    Scope *scope = target->outside;
    Span span = target->syntax->body_span;
    const char *name = reusing->source.name->text;
    uint32_t count = source->header.parameters.count;
    if (source->body != BODY_BLOCK && source->body != BODY_EXPRESSION) {
        if (!source->is_damaged)
            error_at(scope, span, "`%s` has no Toil body to reuse", name);
    } else if (reusing->source.class && !target->self) {
        error_at(scope, span, "`%s` is a method, so only a method can reuse it", name);
    } else if (!source->header.result != !target->header.result) {
        error_at(scope, span, "`%s` is a %s, so only a %s can reuse it", name,
                 source->header.result ? "function" : "procedure",
                 source->header.result ? "function" : "procedure");
    } else if (!is_same_shape(&source->header, &target->syntax->header)) {
        error_at(scope, span,
                 "`%s` has %u parameter%s, and this needs as many, with types and values in the "
                 "same places",
                 name, count, plural(count));
    } else if (++scope->checker->reuse_count > REUSE_LIMIT) {
        if (scope->checker->reuse_count == REUSE_LIMIT + 1)
            error_at(scope, span, "this unit reuses more bodies than the limit of %d", REUSE_LIMIT);
    } else {
        return true;
    }
    return false;
}

/* The two passes */

static const Type *translate(const Reusing *reusing, const Type *type, Types into)
{
    TypeStore *types = reusing->target->outside->types;
    return type_open(types, type_close(types, type, reusing->old_variables), into.items);
}

static void map_variable(Reusing *reusing, const Type *old, const Type *new, bool has_changed)
{
    Arena *arena = reusing->target->outside->arena;
    /* When a class reuses its own method, MyType counts as changed though it is the same type. */
    const Type *stranger =
        old == new ? new_variable(reusing->target->outside->types, old->variable.parameter) : old;
    PUSH(arena, &reusing->old_variables, old);
    PUSH(arena, &reusing->new_variables, new);
    PUSH(arena, &reusing->kept_variables, has_changed ? stranger : new);
}

/* A type parameter counts as changed if its bound has. */
static void map_parameter(Reusing *reusing, const Type *old, const Type *new)
{
    Parameter before = old->variable.parameter, after = new->variable.parameter;
    const Type *bound = translate(reusing, before.type, reusing->kept_variables);
    map_variable(reusing, old, new,
                 before.kind != after.kind ||
                     (bound && !is_equal(reusing->target->outside->types, bound, after.type)));
}

static void add_replacement(Reusing *reusing, const Type *old, const Type *new)
{
    Scope *scope = reusing->target->outside;
    old = translate(reusing, old, reusing->new_variables);
    if (!is_equal(scope->types, old, new))
        PUSH(scope->arena, &reusing->replacements, (Replacement){old, new});
}

static void compare_headers(Reusing *reusing, const OpenHeader *old)
{
    const OpenHeader *new = &reusing->target->header;
    if (reusing->source.class)
        map_variable(reusing, reusing->source.class->scope->my_type,
                     reusing->target->self->object->type, true);
    for (uint32_t i = 0; i < old->parameters.count; i++) {
        Parameter before = old->parameters.items[i], after = new->parameters.items[i];
        if (before.kind == PARAMETER_VALUE)
            add_replacement(reusing, before.type, after.type);
        else
            map_parameter(reusing, old->variables.items[i], new->variables.items[i]);
    }
    if (old->result)
        add_replacement(reusing, old->result, new->result);
}

/* Checks a body and all that is nested in it, now. */
static void check_whole_body(Scope *parameters, const Routine *routine)
{
    uint32_t first = parameters->checker->jobs.count;
    check_body(parameters, routine);
    run_jobs(parameters->checker, first);
}

/* False if the source is at fault in this unit, which is reported where it is written. */
static bool run_baseline(Reusing *reusing)
{
    const Original *source = &reusing->source;
    Function *function = new_function(source->outside, source->name, source->syntax->span);
    Scope *scope =
        source->class ? method_scope(source->class, function, false) : inner_scope(source->outside);
    scope->reusing = reusing;
    scope->failed = NEW(scope->arena, bool);

    reusing->is_baseline = true;
    OpenHeader header = resolve_header(scope, source->syntax->header.parameters,
                                       source->syntax->header.result, function);
    check_whole_body(header.scope, source->syntax);
    reusing->is_baseline = false;
    compare_headers(reusing, &header);
    return !*scope->failed || source->symbol->item;
}

/* The source's names for its parameters, standing for the target's. */
static Scope *rename_parameters(Scope *outer, const Reusing *reusing)
{
    const PendingRoutine *target = reusing->target;
    Scope *scope = inner_scope(outer);
    ParameterDecls decls = reusing->source.syntax->header.parameters;
    for (uint32_t i = 0, values = target->self != NULL; i < decls.count; i++) {
        const Type *variable = target->header.variables.items[i];
        Symbol *symbol = new_symbol(scope, variable ? SYMBOL_TYPE : SYMBOL_VARIABLE,
                                    variable ? ENTITY_TYPE_PARAMETER : ENTITY_PARAMETER,
                                    decls.items[i].name, NULL);
        symbol->entity.type = variable ? variable : target->header.parameters.items[i].type;
        if (!variable)
            symbol->variable = target->function->parameters.items[values++];
        declare(scope, symbol);
    }
    return scope;
}

void check_reuse(const PendingRoutine *target)
{
    if (target->outside->failed)
        return;
    Reusing *reusing = NEW(target->outside->arena, Reusing);
    reusing->target = target;
    if (!find_original(reusing) || !check_source(reusing) || !run_baseline(reusing)) {
        target->function->body = error_node(target->outside, target->syntax->body_span);
        return;
    }

    Scope *scope = inner_scope(reusing->source.outside);
    scope->reusing = reusing;
    scope->function = target->function;
    scope->loom = target->outside->loom;
    if (reusing->source.class) {
        Self *self = arena_copy(scope->arena, target->self, sizeof *self);
        self->written_in = reusing->source.class;
        reusing->self = scope->self = scope->method = scope->members = self;
        scope->my_type = self->object->type;
    }
    check_body(rename_parameters(scope, reusing), reusing->source.syntax);
}

/* What the rest of the checker asks */

Span reuse_site(const Reusing *reusing, const Name **source)
{
    while (reusing->target->outside->reusing)
        reusing = reusing->target->outside->reusing;
    *source = reusing->source.name;
    return reusing->target->syntax->body_span;
}

bool is_reused_self(const Scope *scope, const Self *self)
{
    return scope->reusing && scope->reusing->self == self;
}

void reused_parameter(Scope *scope, const ParameterDecl *decl, const Type *variable)
{
    Reusing *reusing = scope->reusing;
    const Type *old = map_get(&reusing->baseline, decl);
    if (reusing->is_baseline)
        map_put(scope->arena, &reusing->baseline, decl, variable);
    else if (old)
        map_parameter(reusing, old, variable);
}

static bool is_old_variable(const Reusing *reusing, const Type *type)
{
    EACH (variable, reusing->old_variables)
        if (*variable == type)
            return true;
    return false;
}

static bool has_changed(const Reusing *reusing, const Type *old, const Type *new)
{
    TypeStore *types = reusing->target->outside->types;
    /* A MyType that the body itself binds is made anew in each pass, so its bound decides. */
    if (old->kind == TYPE_HASH && new->kind == TYPE_HASH)
        return has_changed(reusing, old->element, new->element);
    if (old->kind == TYPE_VARIABLE && new->kind == TYPE_VARIABLE &&
        !is_old_variable(reusing, old) &&
        old->variable.parameter.type &&new->variable.parameter.type)
        return has_changed(reusing, old->variable.parameter.type, new->variable.parameter.type);
    return !is_equal(types, translate(reusing, type_expand(types, old), reusing->kept_variables),
                     new);
}

static const Name *rename_member(const Reusing *reusing, const Name *original)
{
    const Name *name = original;
    for (uint32_t i = reusing->steps.count; i-- > 0;) {
        const Name *before = name;
        EACH (renaming, reusing->steps.items[i]->renamings)
            if (renaming->from.name == before)
                name = renaming->to.name;
    }
    bool is_own_name = reusing->source.class && original == reusing->source.name;
    return name == original && is_own_name ? reusing->target->name : name;
}

Identifier reused_member(Scope *scope, const void *send, const Type *receiver, Identifier name)
{
    Reusing *reusing = scope->reusing;
    if (!reusing)
        return name;
    if (reusing->is_baseline) {
        map_put(scope->arena, &reusing->baseline, send, receiver);
        return name;
    }
    const Type *old = receiver ? map_get(&reusing->baseline, send) : NULL;
    if (!receiver || (old && has_changed(reusing, old, receiver)))
        name.name = rename_member(reusing, name.name);
    return name;
}

/* A type that the body declares may be incomplete, and what it is made of is replaced anyway. */
static bool mentions_local_type(Arena *arena, Map *seen, const Type *type)
{
    if (!type || !map_add(arena, seen, type))
        return false;
    const Symbol *symbol = type->kind == TYPE_NAMED ? def_symbol(type->named.def) : NULL;
    if (symbol && symbol->scope->reusing)
        return true;
    for (uint32_t i = 0; i < type_part_count(type); i++)
        if (mentions_local_type(arena, seen, type_part(type, i)))
            return true;
    return false;
}

static const Type *replacement_for(Scope *scope, const Type *written, Span span)
{
    const Type *found = NULL;
    EACH (replacement, scope->reusing->replacements) {
        if (!is_equal(scope->types, replacement->old, written))
            continue;
        if (found && !is_equal(scope->types, found, replacement->new)) {
            error_at(scope, span, "the type `%s` is ambiguous, since it became both `%s` and `%s`",
                     show(scope, written), show(scope, found), show(scope, replacement->new));
            return basic_type(TYPE_ERROR);
        }
        found = replacement->new;
    }
    return found;
}

const Type *reused_type(Scope *scope, const TypeExpr *expr)
{
    if (scope->reusing->is_baseline || !scope->reusing->replacements.count)
        return NULL;
    Scope *plain = inner_scope(scope);
    plain->reusing = NULL;
    plain->failed = NEW(scope->arena, bool);
    const Type *written = resolve_type(plain, expr);
    if (written->has_error ||
        (scope->checker->graph && mentions_local_type(scope->arena, &(Map){0}, written)))
        return NULL;

    const Type *found = replacement_for(scope, written, expr->span);
    if (found || written->kind != TYPE_NAMED)
        return found;
    /* The parts of a name for an array type are not written here, but are replaced all the same. */
    const Type *form = type_expand(scope->types, written);
    found = form->kind == TYPE_ARRAY ? replacement_for(scope, form->element, expr->span) : NULL;
    return found ? array_type(scope->types, found) : NULL;
}

Node *reused_routine(Scope *scope, const Symbol *symbol, Span span)
{
    const Reusing *reusing = scope->reusing;
    const Symbol *source = reusing->source.symbol;
    if (reusing->is_baseline || reusing->source.class ||
        (symbol != source && (!symbol->item || symbol->item != source->item)))
        return NULL;
    const PendingRoutine *target = reusing->target;
    if (target->symbol)
        return symbol_node(scope, target->symbol, span);
    return self_member(scope, target->self, (Identifier){target->name, span}, span);
}

bool check_reusable_name(Scope *scope, const Symbol *symbol, Span span)
{
    const Reusing *reusing = scope->reusing;
    if (!reusing || reusing->is_baseline || !reusing->source.class)
        return true;
    const Symbol *class = reusing->source.symbol;
    if (class->kind != SYMBOL_ROUTINE || symbol->scope->function != class->function)
        return true;
    error_at(scope, span, "it uses `%s`, a parameter of its class", symbol->entity.name->text);
    return false;
}
