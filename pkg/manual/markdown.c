/* The commands' reference, in Markdown. */
#include "pkg/manual/manual.h"

#include <string.h>

static void put_escaped(Buffer *out, const char *text)
{
    bool is_code = false;
    for (; *text; text++) {
        is_code ^= *text == '`';
        if (!is_code && strchr("<*|\\", *text))
            buffer_put_char(out, '\\');
        buffer_put_char(out, *text);
    }
}

static void put_command(Arena *arena, Buffer *out, const Command *command)
{
    buffer_printf(out, "\n### toil %s\n\n`%s`\n\n", command->name,
                  command_synopsis(arena, command));
    put_escaped(out, command->description);
    buffer_put(out, ends_with(command->description, "\n") ? "" : "\n");
    for (const Option *option = command->options; option && option->name; option++) {
        buffer_printf(out, "%s- `%s`: ", option == command->options ? "\n" : "",
                      option_synopsis(arena, option));
        put_escaped(out, option->help);
        buffer_put_char(out, '\n');
    }
    buffer_printf(out, "\n```sh\n%s```\n", command->examples);
}

void put_markdown_reference(Arena *arena, Buffer *out)
{
    CommandGroups groups = command_groups(arena);
    EACH (group, groups) {
        buffer_printf(out, "\n## %s\n", group->title);
        EACH (command, group->commands)
            put_command(arena, out, *command);
    }
}
