/* Manual pages, in the `man` macros of roff. */
#include "pkg/manual/manual.h"

#include "lib/base/version.h"

#include <ctype.h>
#include <string.h>

static void put_escaped(Buffer *out, const char *text)
{
    for (const char *at = text; *at; at++) {
        if ((at == text || at[-1] == '\n') && *at == '.')
            buffer_put(out, "\\&");
        if (*at == '\n' && at[1] == '\n' && at[2])
            buffer_put(out, "\n.PP");
        else if (*at == '-')
            buffer_put(out, "\\-");
        else if (*at == '\\')
            buffer_put(out, "\\e");
        else if (*at == '\'')
            buffer_put(out, "\\(aq");
        else if (*at == '`')
            buffer_put(out, "\\(ga");
        else
            buffer_put_char(out, *at);
    }
    if (!ends_with(text, "\n"))
        buffer_put_char(out, '\n');
}

static void put_title(Arena *arena, Buffer *out, const char *name, const char *summary)
{
    char *title = arena_string(arena, name);
    for (char *letter = title; *letter; letter++)
        *letter = (char)toupper((unsigned char)*letter);
    buffer_printf(out, ".TH %s 1 \"\" \"Toil " TOIL_VERSION "\" \"Toil Manual\"\n.SH NAME\n",
                  title);
    put_escaped(out, arena_printf(arena, "%s - %s", name, summary));
}

static void put_entry(Buffer *out, const char *term, const char *text)
{
    buffer_put(out, ".TP\n.B\n");
    put_escaped(out, term);
    put_escaped(out, text);
}

void put_main_page(Arena *arena, Buffer *out)
{
    put_title(arena, out, "toil", TOIL_SUMMARY);
    buffer_put(out,
               ".SH SYNOPSIS\n.B toil\nCOMMAND [OPTION]... [OPERAND]...\n.SH DESCRIPTION\n"
               "Toil is a statically typed object-oriented language with separate compilation.\n"
               "Each command has a page of its own, such as\n.BR toil\\-build (1).\n"
               ".SH COMMANDS\n");
    CommandGroups groups = command_groups(arena);
    EACH (group, groups) {
        buffer_printf(out, ".SS %s\n", group->title);
        EACH (command, group->commands)
            put_entry(out, (*command)->name, (*command)->summary);
    }
    buffer_put(out, ".SH ENVIRONMENT\n");
    put_entry(out, "TOIL_HOME",
              "Where downloads and caches go; by default $XDG_DATA_HOME/toil, or "
              "~/.local/share/toil.");
    put_entry(out, "TOIL_REGISTRY", "The registry, unless --registry names one.");
    put_entry(out, "TOIL_TIMEOUT",
              "The seconds for which a git remote may be silent; 20 by default.");
    put_entry(out, "TOIL_USE_GIT", "If 1, fetch and push with the git program.");
    put_entry(out, "CC", "The C compiler for --release.");
    put_entry(out, "NO_COLOR", "Turns colour off.");
    buffer_put(out, ".SH EXIT STATUS\n0 for success, 1 if the input is wrong or the operation "
                    "failed, and 2 for wrong usage.\n.B toil run\nexits as the program does.\n"
                    ".SH SEE ALSO\n.BR toilc (1),\n.BR toild (1)\n");
}

void put_command_page(Arena *arena, Buffer *out, const Command *command)
{
    put_title(arena, out, arena_printf(arena, "toil-%s", command->name), command->summary);
    buffer_put(out, ".SH SYNOPSIS\n");
    put_escaped(out, command_synopsis(arena, command));
    buffer_put(out, ".SH DESCRIPTION\n");
    put_escaped(out, command->description);
    buffer_put(out, ".SH OPTIONS\n");
    Options options = command_options(arena, command);
    EACH (option, options)
        put_entry(out, option_synopsis(arena, *option), (*option)->help);
    buffer_put(out, ".SH EXAMPLES\n.nf\n");
    put_escaped(out, command->examples);
    buffer_put(out, ".fi\n.SH SEE ALSO\n.BR toil (1)\n");
}
