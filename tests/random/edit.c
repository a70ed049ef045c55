/* Mutating and reducing. Both lean on the generator's layout, and on the prefixes of its names. */
#include "tests/random/edit.h"

#include "lib/base/buffer.h"

#include <ctype.h>
#include <string.h>

enum { SUPPORT_FILES = 2, NEAR = 600, MOST_ATTEMPTS = 50 };

typedef struct {
    Arena *arena;
    uint64_t random;
    Mutant mutant;
    File *file;
} Mutator;

static Program copy_program(Arena *arena, Program program)
{
    program.files.items =
        arena_copy(arena, program.files.items, program.files.count * sizeof(File));
    return program;
}

static void splice(Arena *arena, File *file, const char *start, const char *end, const char *text)
{
    file->text = arena_printf(arena, "%.*s%s%s", (int)(start - file->text), file->text, text, end);
}

static const char *line_start(const File *file, const char *place)
{
    while (place > file->text && place[-1] != '\n')
        place--;
    return place;
}

static const char *next_line(const char *line)
{
    line = strchrnul(line, '\n');
    return *line ? line + 1 : line;
}

static bool closes_block(const char *word)
{
    static const char *const ends[] = {"end\n", "end;\n", "end class;\n", "end ObjectType;\n",
                                       "end ClassType;\n"};
    for (size_t i = 0; i < COUNT_OF(ends); i++)
        if (starts_with(word, ends[i]))
            return true;
    return false;
}

/* A block is a line, those indented under it, and the keywords that continue and close it. */
static const char *block_end(const char *line)
{
    size_t indent = strspn(line, " ");
    for (line = next_line(line); *line; line = next_line(line)) {
        size_t depth = strspn(line, " ");
        const char *word = line + depth;
        bool is_last = strcmp(line, "end\n") == 0;
        bool continues =
            starts_with(word, "els") || starts_with(word, "begin") || starts_with(word, "end");
        if (is_last || depth < indent || (depth == indent && !continues))
            break;
        if (depth == indent && closes_block(word))
            return next_line(line);
    }
    return line;
}

static const char *choose_place(Mutator *mutator)
{
    const char *text = mutator->file->text;
    return text + random_below(&mutator->random, (uint32_t)strlen(text));
}

/* The member or routine that a line declares, or NULL. */
static const char *declared_name(Arena *arena, const char *line)
{
    static const char *const keywords[] = {"methods ", "visible ", "hidden ",   "private ",
                                           "mutable ", "var ",     "function ", "procedure ",
                                           "class ",   "const "};
    line += strspn(line, " ");
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        line += starts_with(line, keywords[i]) ? strlen(keywords[i]) : 0;
    size_t length = strcspn(line, ":( ;\n");
    return length && isdigit((unsigned char)line[length - 1]) ? arena_substring(arena, line, length)
                                                              : NULL;
}

/* One changed declaration is nearly always caught by the next, so this changes all of a name's. */
static void replace_in_declarations(Mutator *mutator, const char *name, const char *old,
                                    const char *new)
{
    Mutant *mutant = &mutator->mutant;
    for (uint32_t i = mutant->first; i < mutant->end; i++) {
        File *file = &mutant->program.files.items[i];
        for (size_t at = 0; file->text[at];
             at = (size_t)(next_line(file->text + at) - file->text)) {
            const char *line = file->text + at, *declared = declared_name(mutator->arena, line);
            const char *found = declared && strcmp(declared, name) == 0 ? strstr(line, old) : NULL;
            if (found && found < next_line(line))
                splice(mutator->arena, file, found, found + strlen(old), new);
        }
    }
}

static void replace(Mutator *mutator, const char *place, const char *old, const char *new)
{
    const char *name = declared_name(mutator->arena, line_start(mutator->file, place));
    if (name && random_below(&mutator->random, 4))
        replace_in_declarations(mutator, name, old, new);
    else
        splice(mutator->arena, mutator->file, place, place + strlen(old), new);
}

static bool change_phrase(Mutator *mutator)
{
    static const char *const changes[][2] = {{" #", " "},
                                             {"(#", "("},
                                             {": K", ": #K"},
                                             {": Unit", ": #Unit"},
                                             {"(K", "(#K"},
                                             {": T", ": #T"},
                                             {" MyType", " #MyType"},
                                             {"(MyType", "(#MyType"},
                                             {"MyType", "Object"},
                                             {"<#", "<:"},
                                             {"<:", "<#"},
                                             {"<#", "="},
                                             {"mutable ", ""},
                                             {"mutable ", "writeonly "},
                                             {"writeonly ", "mutable "},
                                             {"writeonly ", ""},
                                             {"visible f", "visible mutable f"},
                                             {"visible", "hidden"},
                                             {"visible", "private"},
                                             {"hidden", "visible"},
                                             {"hidden", "private"},
                                             {"private ", ""},
                                             {"var f", "var private f"},
                                             {"Integer", "String"},
                                             {"String", "Integer"},
                                             {"Real", "Array(Real)"},
                                             {"Boolean", "Object"},
                                             {"super.", "self."},
                                             {".clone()", ".deepClone()"},
                                             {"new ", ""}};
    const char *const *change = changes[random_below(&mutator->random, COUNT_OF(changes))];
    const char *place = strstr(choose_place(mutator), change[0]);
    if (place)
        replace(mutator, place, change[0], change[1]);
    return place;
}

typedef enum { ROLE_NONE, ROLE_TYPE, ROLE_CLASS, ROLE_METHOD, ROLE_VALUE } Role;

static Role role_of(const char *word)
{
    bool is_numbered = word[0] && isdigit((unsigned char)word[1]);
    if (strcmp(word, "MyType") == 0 || (is_numbered && strchr("KT", word[0])))
        return ROLE_TYPE;
    if (starts_with(word, "Mixin") || (is_numbered && word[0] == 'C'))
        return ROLE_CLASS;
    if (is_numbered && word[0] == 'm')
        return ROLE_METHOD;
    bool is_value = strcmp(word, "self") == 0 || (is_numbered && strchr("cefgoprvw", word[0]));
    return is_value ? ROLE_VALUE : ROLE_NONE;
}

/* The next whole word that has a role, or NULL. It leaves `*place` at the word. */
static const char *next_word(Arena *arena, const char **place)
{
    for (const char *at = *place; *at; at++) {
        size_t length = 0;
        while (isalnum((unsigned char)at[1 + length]))
            length++;
        if (isalnum((unsigned char)*at) || !length)
            continue;
        const char *word = arena_substring(arena, *place = at + 1, length);
        if (role_of(word) != ROLE_NONE)
            return word;
    }
    return NULL;
}

/* A type, class, method, argument or receiver becomes another from nearby. */
static bool change_name(Mutator *mutator)
{
    const char *place = choose_place(mutator), *old = next_word(mutator->arena, &place);
    size_t back = random_below(&mutator->random, NEAR);
    const char *other = (size_t)(place - mutator->file->text) > back ? place - back : place;
    for (const char *new; old && (new = next_word(mutator->arena, &other));) {
        if (role_of(new) != role_of(old) || strcmp(new, old) == 0)
            continue;
        if (role_of(old) == ROLE_TYPE)
            replace(mutator, place, old, new);
        else
            splice(mutator->arena, mutator->file, place, place + strlen(old), new);
        return true;
    }
    return false;
}

static bool drop_block(Mutator *mutator)
{
    const char *line = line_start(mutator->file, choose_place(mutator));
    if (!declared_name(mutator->arena, line))
        return false;
    splice(mutator->arena, mutator->file, line, block_end(line), "");
    return true;
}

/* The bracket or comma that ends an argument in one direction, or NULL if the line ends first. */
static const char *argument_end(const char *comma, int step)
{
    int depth = 0;
    for (const char *at = comma + step; *at && *at != '\n'; at += step) {
        depth += step * ((*at == '(' || *at == '[') - (*at == ')' || *at == ']'));
        if (depth < 0 || (depth == 0 && *at == ','))
            return at;
    }
    return NULL;
}

static bool exchange_arguments(Mutator *mutator)
{
    const char *comma = strchr(next_line(choose_place(mutator)), ',');
    const char *start = comma ? argument_end(comma, -1) : NULL;
    const char *end = start ? argument_end(comma, 1) : NULL;
    if (end)
        splice(mutator->arena, mutator->file, start + 1, end,
               arena_printf(mutator->arena, "%.*s, %.*s", (int)(end - comma - 1), comma + 1,
                            (int)(comma - start - 1), start + 1));
    return end;
}

static bool is_interface(const Mutant *mutant, uint32_t index)
{
    return ends_with(mutant->program.files.items[index].name, ".toili");
}

/* Leaves only one module and its interfaces to be compiled, and returns one of the interfaces. */
static uint32_t narrow_to_module(Mutator *mutator)
{
    Mutant *mutant = &mutator->mutant;
    uint32_t index = 0;
    while (index < SUPPORT_FILES || !is_interface(mutant, index))
        index = random_below(&mutator->random, mutant->program.files.count);
    for (mutant->first = index; is_interface(mutant, mutant->first - 1);)
        mutant->first--;
    for (mutant->end = index + 1; is_interface(mutant, mutant->end - 1);)
        mutant->end++;
    return index;
}

static bool edit_file(Mutator *mutator, uint32_t index)
{
    static bool (*const edits[])(Mutator *) = {change_phrase,     change_phrase, change_phrase,
                                               change_name,       change_name,   drop_block,
                                               exchange_arguments};
    mutator->file = &mutator->mutant.program.files.items[index];
    const char *before = mutator->file->text;
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++)
        if (edits[random_below(&mutator->random, COUNT_OF(edits))](mutator) &&
            strcmp(mutator->file->text, before) != 0)
            return true;
    return false;
}

Mutant mutate(Arena *arena, Program program, uint64_t seed, uint32_t number)
{
    enum { FRAUD, STALE_CLIENTS, EDIT, OTHER_FRAUD, OTHER_EDIT, TEMPTATION, KIND_COUNT };
    uint32_t count = program.files.count, kind = number % KIND_COUNT;
    if (kind == FRAUD || kind == OTHER_FRAUD)
        return (Mutant){generate_program(arena, seed, (Lie){.fraud = number + 1}), count - 1,
                        count};

    Mutator mutator = {.arena = arena,
                       .random = seed << 24 ^ number,
                       .mutant = {copy_program(arena, program), SUPPORT_FILES, count}};
    uint32_t index = kind == STALE_CLIENTS
                         ? narrow_to_module(&mutator)
                         : SUPPORT_FILES + random_below(&mutator.random, count - SUPPORT_FILES);
    if (kind != TEMPTATION && edit_file(&mutator, index))
        return mutator.mutant;
    /* An interface with nothing in it to edit comes here too. */
    Lie lie = {.temptation = 1 + random_below(&mutator.random, program.temptations)};
    program = generate_program(arena, seed, lie);
    return (Mutant){program, SUPPORT_FILES, program.files.count};
}

typedef struct {
    Arena *arena;
    Program program;
    ProgramTest *test;
    void *context;
} Reducer;

/* Goes upwards, so that a declaration is tried after its uses have gone. */
static bool drop_blocks(const Reducer *reducer, File *file, size_t indent)
{
    bool has_shrunk = false;
    for (size_t at = strlen(file->text); at > 0;) {
        const char *before = file->text, *line = line_start(file, before + at - 1);
        at = (size_t)(line - before);
        if (strspn(line, " ") != indent || starts_with(line + indent, "end") ||
            starts_with(line + indent, "begin"))
            continue;
        splice(reducer->arena, file, line, block_end(line), "");
        if (reducer->test(reducer->context, reducer->program))
            has_shrunk = true;
        else
            file->text = before;
    }
    return has_shrunk;
}

/* The steps of the `begin` parts go first, then the declarations that they used, then details. */
Program reduce(Arena *arena, Program program, ProgramTest *test, void *context)
{
    static const size_t indents[] = {2, 0, 4, 6, 8, 10};
    Reducer reducer = {arena, copy_program(arena, program), test, context};
    for (bool has_shrunk = true; has_shrunk;) {
        has_shrunk = false;
        for (size_t i = 0; i < COUNT_OF(indents); i++)
            for (uint32_t file = program.files.count; file-- > SUPPORT_FILES;)
                has_shrunk |= drop_blocks(&reducer, &reducer.program.files.items[file], indents[i]);
    }
    return reducer.program;
}
