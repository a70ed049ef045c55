/* Reporting errors, and the advice that goes with a name that is not known. */
#include "toilc/check/checker.h"

#include "lib/base/suggest.h"

#include <string.h>

/* Looking for a near miss costs a pass over every name, so only so many are looked at in all. */
enum { SUGGESTION_LIMIT = 500000 };

Diagnostic *stop_at(const Scope *scope, Span span, const char *format, ...)
{
    if (scope->checker->has_stopped)
        return NULL;
    scope->checker->has_stopped = true;
    const Name *source;
    if (scope->reusing)
        span = reuse_site(scope->reusing, &source);
    va_list arguments;
    va_start(arguments, format);
    Diagnostic *error = report_verror(scope->checker->diagnostics, span, format, arguments);
    va_end(arguments);
    add_note(error, "the rest of the unit was not checked");
    return error;
}

bool must_stop(const Scope *scope, Span span)
{
    if (type_store_is_spent(scope->types))
        add_help(stop_at(scope, span,
                         "checking this unit passed its limit of %d steps or %d MiB of memory",
                         STEP_BUDGET, MEMORY_BUDGET >> 20),
                 "look here and above for huge types or bodies that are compared, included, "
                 "inherited or reused many times, or split the unit");
    return scope->checker->has_stopped;
}

/* Such a name is taken as opaque, which would otherwise be a riddle. */
static Diagnostic *note_unexpanded(const Scope *scope, Diagnostic *error)
{
    const Type *name = scope->types->unexpanded;
    if (name)
        add_note(error, "the expansion of `%s` passed its limit of %d steps, and was given up",
                 show(scope, name), CHAIN_LIMIT);
    scope->types->unexpanded = NULL;
    return error;
}

Diagnostic *error_at(const Scope *scope, Span span, const char *format, ...)
{
    if (!scope->failed && scope->checker->diagnostics->error_count >= scope->checker->last_error)
        stop_at(scope, span, "the errors in this unit pass the limit of %d", ERROR_LIMIT);
    if (must_stop(scope, span) && !scope->failed)
        return NULL;
    if (scope->failed) {
        *scope->failed = true;
        return NULL;
    }
    va_list arguments;
    va_start(arguments, format);
    const char *message = arena_vprintf(scope->arena, format, arguments);
    va_end(arguments);

    Diagnostics *diagnostics = scope->checker->diagnostics;
    if (!scope->reusing)
        return note_unexpanded(scope, report_error(diagnostics, span, "%s", message));

    const Name *source;
    Span site = reuse_site(scope->reusing, &source);
    Diagnostic *diagnostic = report_error(
        diagnostics, site, "the body of `%s` does not fit here: %s", source->text, message);
    add_note_at(diagnostic, span, "this is the place in the body");
    return note_unexpanded(scope, diagnostic);
}

const char *show(const Scope *scope, const Type *type)
{
    return scope->checker->has_stopped ? "" : type_text(scope->types, type);
}

const char *show_parameters(const Scope *scope, const Type *routine)
{
    Buffer text = {0};
    header_print(scope->types, routine_type(scope->types, routine->routine.parameters, NULL),
                 &(TypeStyle){.limit = 100}, &text);
    return buffer_finish(&text, scope->arena).data;
}

const char *quoted_or(const Scope *scope, const Name *name, const char *otherwise)
{
    return name ? arena_printf(scope->arena, "`%s`", name->text) : otherwise;
}

const char *plural(uint32_t count)
{
    return count == 1 ? "" : "s";
}

void explain(const Scope *scope, Diagnostic *diagnostic, const Mismatch *mismatch)
{
    if (!diagnostic)
        return;
    Strings notes = mismatch_explain(scope->types, mismatch);
    EACH (note, notes)
        add_note(diagnostic, "%s", *note);
}

void note_declaration(Diagnostic *diagnostic, const Name *name, const Origin *origin)
{
    if (origin && origin->span.source)
        add_note_at(diagnostic, origin->span, "`%s` is declared here", name->text);
    else if (origin && origin->interface)
        add_note(diagnostic, "`%s` is declared in %s.toili, on line %u", name->text,
                 interface_short_name(origin->interface), origin->position.line);
}

void report_duplicate(const Scope *scope, Identifier name, const Origin *earlier)
{
    Diagnostic *error = error_at(scope, name.span, "`%s` is declared twice", name.name->text);
    if (earlier && earlier->span.source)
        add_note_at(error, earlier->span, "the first is here");
}

bool enter_level(Scope *scope, Span span)
{
    if (must_stop(scope, span))
        return false;
    if (scope->checker->depth < CHECK_DEPTH_LIMIT) {
        scope->checker->depth++;
        return true;
    }
    Diagnostic *error =
        error_at(scope, span, "declarations wait for each other here past the limit of %d levels",
                 CHECK_DEPTH_LIMIT);
    add_help(error, "declare them in the order in which they are needed, or give their types");
    return false;
}

static void offer_members(Suggestion *suggestion, const Type *type)
{
    EACH_MEMBER (member, type)
        suggestion_offer(suggestion, member->name->text);
}

void suggest_member(Diagnostic *diagnostic, const Type *type, const Name *name)
{
    enum { LISTED = 8, MOST_SEARCHED = 5000 };
    if (!diagnostic || type->members.count > MOST_SEARCHED)
        return;
    Suggestion suggestion = {.word = name->text};
    offer_members(&suggestion, type);
    if (suggestion.best) {
        add_help(diagnostic, "did you mean `%s`?", suggestion.best);
    } else if (type->members.count && type->members.count <= LISTED) {
        Buffer list = {0};
        EACH_MEMBER (member, type)
            buffer_printf(&list, "%s`%s`", list.length ? ", " : "", member->name->text);
        add_note(diagnostic, "it has %s", buffer_text(&list));
        buffer_free(&list);
    }
}

static const char *nearest_name(const Scope *scope, Identifier name, bool as_type)
{
    Suggestion suggestion = {.word = name.name->text};
    for (; scope; scope = scope->outer) {
        scope->checker->names_offered += scope->symbols.count;
        EACH (symbol, scope->symbols)
            if ((*symbol)->visible_from <= name.span.start && (!as_type || is_type_symbol(*symbol)))
                suggestion_offer(&suggestion, (*symbol)->entity.name->text);
        const ClassInfo *class = scope->members && !as_type ? scope->members->written_in : NULL;
        if (class && class->class->type) {
            scope->checker->names_offered += class->class->type->members.count;
            offer_members(&suggestion, class->class->type);
            EACH (own, class->own)
                suggestion_offer(&suggestion, (*own)->member.name->text);
        }
    }
    return suggestion.best;
}

/* What other languages call things. */
static const char *toil_spelling(const Name *name)
{
    static const char *const habits[][2] = {
        {"int", "Integer"},      {"Int", "Integer"},      {"long", "Integer"},
        {"char", "Integer"},     {"Char", "Integer"},     {"float", "Real"},
        {"Float", "Real"},       {"double", "Real"},      {"Double", "Real"},
        {"bool", "Boolean"},     {"Bool", "Boolean"},     {"str", "String"},
        {"null", "nil"},         {"NULL", "nil"},         {"None", "nil"},
        {"this", "self"},        {"writeln", "println"},  {"WriteLn", "println"},
        {"write", "print"},      {"printf", "print"},     {"This", "MyType"},
        {"SelfType", "MyType"},  {"ThisType", "MyType"},  {"Top", "Object"},
        {"len", ".length()"},    {"length", ".length()"}, {"Current", "self"},
        {"TopObject", "Object"}, {"Nat", "Integer"},      {"throw", "fail"},
        {"panic", "fail"},
    };
    for (size_t i = 0; i < COUNT_OF(habits); i++)
        if (strcmp(habits[i][0], name->text) == 0)
            return habits[i][1];
    return NULL;
}

static bool is_standard_interface(const Scope *scope, const Name *name)
{
    NameTable *names = scope->types->names;
    const Name *id = interface_id(names, name_of(names, STANDARD_PACKAGE), name);
    const Signature *signature;
    return id != scope->checker->interface &&
           catalog_load(scope->checker->catalog, id, &signature) == CATALOG_FOUND;
}

/* Explains a name that exists, but not as a bare name in this place. */
static bool advise_on_reach(Scope *scope, Diagnostic *error, Identifier name)
{
    const char *text = name.name->text;
    const Self *method = scope->method;
    if (method && method->is_initialiser && class_member(method->class, name.name)) {
        add_help(error, "an initialiser reaches members only through `self`: write `self.%s`",
                 text);
        return true;
    }
    if (method && method->is_initialiser && parent_named(method->class, name.name) != IR_NONE) {
        add_note(error, "an initialiser cannot use `super` or a parent's name");
        return true;
    }
    if (scope->bounded == name.name) {
        add_note(error, "a type parameter is in scope only after its own bound");
        add_help(
            error,
            "let the bound say `MyType`, as in `%s <# ObjectType less: func(MyType): Boolean end`",
            text);
        return true;
    }
    if (find_import(scope, name.name)) {
        add_help(error, "`%s` is an interface; its items are written `%s::name`", text, text);
        return true;
    }
    EACH (entry, scope->imports->list) {
        Import *import = *entry;
        if (import->signature && !import->is_own && signature_item(import->signature, name.name)) {
            add_help(error, "imported names are always qualified: write `%s::%s`",
                     import->alias->text, text);
            return true;
        }
    }
    if (is_standard_interface(scope, name.name)) {
        add_help(error,
                 "`%s` is a standard interface: add `import %s;` after the unit's header, and "
                 "write `%s::name`",
                 text, text, text);
        return true;
    }
    for (; scope; scope = scope->outer) {
        const Symbol *later = map_get(&scope->by_name, name.name);
        if (later && later->visible_from) {
            add_note_at(error, later->entity.origin.span,
                        "this `%s` is in scope only from the next statement on", text);
            return true;
        }
    }
    return false;
}

Diagnostic *report_unknown_name(Scope *scope, Identifier name, bool as_type)
{
    if (!name.name->length)
        return NULL;
    Diagnostic *error =
        error_at(scope, name.span, "there is no %s called `%s` here",
                 as_type ? "type" : "variable, constant or routine", name.name->text);
    if (!error || scope->checker->names_offered > SUGGESTION_LIMIT ||
        advise_on_reach(scope, error, name))
        return NULL;

    const char *habit = toil_spelling(name.name);
    const char *nearest = habit ? NULL : nearest_name(scope, name, as_type);
    if (habit)
        add_help(error, "Toil calls it `%s`", habit);
    else if (nearest)
        add_help(error, "did you mean `%s`?", nearest);
    else if (as_type && (!strcmp(name.name->text, "void") || !strcmp(name.name->text, "Void")))
        add_help(error, "a routine with no result is a `procedure`, and its type is `proc(...)`");
    else if (!as_type && scope->method && scope->method->class->class->parents.count)
        add_note(error, "a class does not see its parents' private members or parameters");
    return habit || nearest ? NULL : error;
}
