/* Help, made from what each command says of itself. */
#include "pkg/help.h"

#include <string.h>

enum { WIDTH = 80, OPTION_COLUMN = 24, COMMAND_COLUMN = 12 };

/* A command that is named nowhere here goes in the last group. */
static const struct {
    const char *title;
    const char *names[8];
} groups[] = {
    {"Building", {"new", "run", "build", "check", "test", "clean"}},
    {"Dependencies", {"add", "remove", "fetch", "tree", "outdated", "upgrade", "search"}},
    {"Releasing", {"compat", "publish", "yank", "pack", "registry"}},
    {"Tools", {0}},
};

CommandGroups command_groups(Arena *arena)
{
    CommandGroups result = {0};
    Strings placed = {0};
    for (size_t i = 0; i < COUNT_OF(groups); i++) {
        CommandGroup group = {.title = groups[i].title};
        for (const char *const *name = groups[i].names; *name; name++) {
            PUSH(arena, &placed, *name);
            for (const Command *const *command = commands; *command; command++)
                if (strcmp((*command)->name, *name) == 0)
                    PUSH(arena, &group.commands, *command);
        }
        for (const Command *const *command = commands; *command; command++)
            if (i + 1 == COUNT_OF(groups) && !strings_contain(placed, (*command)->name))
                PUSH(arena, &group.commands, *command);
        if (group.commands.count)
            PUSH(arena, &result, group);
    }
    return result;
}

const char *command_synopsis(Arena *arena, const Command *command)
{
    const char *operands = command->operands ? command->operands : "";
    return arena_printf(arena, "toil %s [OPTION]...%s%s", command->name, *operands ? " " : "",
                        operands);
}

const char *option_synopsis(Arena *arena, const Option *option)
{
    return arena_printf(arena, "%s--%s%s%s",
                        option->letter ? arena_printf(arena, "-%c, ", option->letter) : "",
                        option->name, option->value ? " " : "", option->value ? option->value : "");
}

/* Fills lines, starting at column `indent`. The text's own newlines are kept. */
static void put_wrapped(Buffer *out, const char *text, int indent)
{
    size_t column = (size_t)indent;
    while (*text) {
        size_t gap = strspn(text, " "), word = strcspn(text + gap, " \n");
        if (*text == '\n' || (column > (size_t)indent && column + gap + word > WIDTH)) {
            text += *text == '\n' ? 1 : gap;
            if (*text)
                buffer_printf(out, "\n%*s", indent, "");
            column = (size_t)indent;
            continue;
        }
        buffer_append(out, text, gap + word);
        text += gap + word;
        column += gap + word;
    }
    buffer_put_char(out, '\n');
}

static void put_row(Buffer *out, const char *term, int column, const char *text)
{
    int gap = column - 2 - (int)strlen(term);
    buffer_printf(out, "  %s%s%*s", term, gap < 2 ? "\n" : "", gap < 2 ? column : gap, "");
    put_wrapped(out, text, column);
}

static void put_examples(Buffer *out, const char *examples)
{
    buffer_put(out, "\nExamples:\n");
    while (*examples) {
        int length = (int)strcspn(examples, "\n");
        buffer_printf(out, "  %.*s\n", length, examples);
        examples += length + (examples[length] == '\n');
    }
}

void put_overview(Arena *arena, Buffer *out)
{
    buffer_put(out, "toil: " TOIL_SUMMARY "\n\n"
                    "Usage: toil COMMAND [OPTION]... [OPERAND]...\n"
                    "       toil help [COMMAND]\n"
                    "       toil --version\n");
    CommandGroups all = command_groups(arena);
    EACH (group, all) {
        buffer_printf(out, "\n%s:\n", group->title);
        EACH (command, group->commands)
            put_row(out, (*command)->name, COMMAND_COLUMN, (*command)->summary);
    }
    put_examples(out, "toil run Hello.toil\ntoil new hello && cd hello && toil run\n"
                      "toil help build\n");
}

void put_command_help(Arena *arena, Buffer *out, const Command *command)
{
    buffer_printf(out, "toil %s: %s\n\nUsage: %s\n\n", command->name, command->summary,
                  command_synopsis(arena, command));
    put_wrapped(out, command->description, 0);
    buffer_put(out, "\nOptions:\n");
    Options options = command_options(arena, command);
    EACH (option, options) {
        const char *term = arena_printf(arena, "%s%s", (*option)->letter ? "" : "    ",
                                        option_synopsis(arena, *option));
        put_row(out, term, OPTION_COLUMN, (*option)->help);
    }
    put_examples(out, command->examples);
}
