/* The parser's entry points.
 *
 * A sound text is read once, by the grammar alone. At the first error that reading is abandoned for
 * ones that guess: doubtful words are corrected, and the text is read both with and without trust
 * in its indentation. The reading with fewer faults is the one reported. So no guess can change the
 * meaning of a program that has one. */
#include "toilc/syntax/grammar.h"
#include "toilc/syntax/habits.h"

static Parser start_parser(NameTable *names, const Source *source, Tokens tokens,
                           const Diagnostics *diagnostics, uint32_t error_limit)
{
    return (Parser){.names = names,
                    .arena = names->arena,
                    .source = source,
                    .unit = NEW(names->arena, Unit),
                    .token = tokens.items,
                    .last = tokens.items + tokens.count - 1,
                    .diagnostics = {.arena = diagnostics->arena},
                    .error_limit = error_limit};
}

static void move_diagnostics(Diagnostics *to, const Diagnostics *from)
{
    EACH (diagnostic, from->list)
        PUSH(to->arena, &to->list, *diagnostic);
    to->error_count += from->error_count;
}

/* All that is known of a text that was not read to its end. */
static Unit *unread_unit(NameTable *names, const Source *source)
{
    Unit *unit = NEW(names->arena, Unit);
    unit->kind = ends_with(source->path, ".toili") ? UNIT_INTERFACE : UNIT_PROGRAM;
    unit->span = unit->header_span = (Span){source, 0, 0};
    unit->is_damaged = true;
    return unit;
}

static uint32_t count_surplus_ends(Tokens tokens)
{
    int64_t surplus = 0;
    for (const Token *token = tokens.items; token < tokens.items + tokens.count; token++)
        surplus += (token->kind == TOKEN_END) - opens_block(token);
    return surplus > 0 ? (uint32_t)surplus : 0;
}

/* Returns NULL if it had to stop. */
static Unit *parse_by_guessing(NameTable *names, const Source *source, Tokens *tokens,
                               Diagnostics *errors)
{
    correct_habits(source, tokens, errors);
    Parser plain = start_parser(names, source, *tokens, errors, SYNTAX_ERROR_LIMIT + 1);
    Parser by_layout = start_parser(names, source, *tokens, errors, SYNTAX_ERROR_LIMIT + 1);
    by_layout.trusts_layout = true;
    by_layout.surplus_ends = count_surplus_ends(*tokens);
    Unit *plain_unit = parse_whole_unit(&plain), *layout_unit = parse_whole_unit(&by_layout);

    bool prefers_layout = plain.has_stopped == by_layout.has_stopped
                              ? by_layout.faults <= plain.faults && !plain.is_only_too_deep
                              : plain.has_stopped && !plain.is_only_too_deep;
    const Parser *best = prefers_layout ? &by_layout : &plain;
    move_diagnostics(errors, &best->diagnostics);
    return best->has_stopped ? NULL : prefers_layout ? layout_unit : plain_unit;
}

static void trim_flood(Diagnostics *errors)
{
    if (errors->list.count <= SYNTAX_ERROR_LIMIT)
        return;
    Span span = errors->list.items[SYNTAX_ERROR_LIMIT]->span;
    errors->list.count = errors->error_count = SYNTAX_ERROR_LIMIT;
    report_error(errors, span, "too many syntax errors: stopping after %d", SYNTAX_ERROR_LIMIT);
}

Unit *parse_unit(NameTable *names, const Source *source, Diagnostics *diagnostics)
{
    if (source->length > SOURCE_SIZE_LIMIT) {
        add_help(report_error(diagnostics, (Span){source, 0, 0},
                              "this file is too large: the limit is %d MiB",
                              SOURCE_SIZE_LIMIT >> 20),
                 "divide it into modules");
        return unread_unit(names, source);
    }
    Diagnostics errors = {.arena = diagnostics->arena};
    Tokens tokens = tokenize((Span){source, 0, source->length}, &errors);
    Parser strict = start_parser(names, source, tokens, diagnostics, 1);
    if (!errors.error_count) {
        Unit *unit = parse_whole_unit(&strict);
        if (!strict.faults) {
            tokens_free(&tokens);
            return unit;
        }
    }
    Unit *unit = tokens.is_cut_short ? NULL : parse_by_guessing(names, source, &tokens, &errors);
    tokens_free(&tokens);
    if (!errors.error_count) /* a guess may excuse a text, but cannot make it Toil */
        move_diagnostics(&errors, &strict.diagnostics);
    diagnostics_sort(&errors, 0);
    trim_flood(&errors);
    move_diagnostics(diagnostics, &errors);
    if (!unit)
        return unread_unit(names, source);
    unit->is_damaged = true;
    return unit;
}

Unit *parse_unit_header(NameTable *names, const Source *source)
{
    Diagnostics ignored = {.arena = names->arena};
    Tokens tokens = tokenize_header(source, &ignored);
    Parser parser = start_parser(names, source, tokens, &ignored, SYNTAX_ERROR_LIMIT);
    Unit *unit = parse_header_and_imports(&parser);
    unit->is_damaged = parser.faults || ignored.error_count;
    tokens_free(&tokens);
    return unit;
}

Decl *parse_reusable(NameTable *names, const Source *source, Diagnostics *diagnostics)
{
    Diagnostics errors = {.arena = diagnostics->arena};
    Tokens tokens = tokenize((Span){source, 0, source->length}, &errors);
    Parser parser = start_parser(names, source, tokens, diagnostics, SYNTAX_ERROR_LIMIT);
    Decls decls = {0};
    if (at(&parser, TOKEN_REUSABLE))
        parse_specification(&parser, &decls);
    bool is_whole = at(&parser, TOKEN_END_OF_FILE) && !parser.faults && !errors.error_count;
    tokens_free(&tokens);
    move_diagnostics(diagnostics, &errors);
    move_diagnostics(diagnostics, &parser.diagnostics);
    return is_whole && decls.count == 1 ? decls.items[0] : NULL;
}
