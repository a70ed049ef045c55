/* Completion for bash. It needs nothing from the bash-completion package. */
#include "pkg/manual/manual.h"

/* Where the function offers nothing, `-o default` has bash offer files. */
static const char ending[] =
    "    esac\n"
    "    if [[ \" $valued \" == *\" $previous \"* || \" ${COMP_WORDS[*]:0:COMP_CWORD} \" == *' -- "
    "'* "
    "]]; then\n"
    "        return\n"
    "    elif [[ $word == -* ]]; then\n"
    "        words=$options\n"
    "    elif [[ ${COMP_WORDS[1]} == run || ${COMP_WORDS[1]} == test ]]; then\n"
    "        [[ ${COMP_WORDS[1]} == run ]] && file=programs || file=tests\n"
    "        for file in \"$file\"/*.toil; do\n"
    "            file=${file##*/}\n"
    "            [[ $file != '*.toil' && $file == \"$word\"* ]] && COMPREPLY+=(\"${file%.toil}\")\n"
    "        done\n"
    "        return 0\n"
    "    fi\n"
    "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$word\")\n"
    "}\n"
    "complete -o default -o filenames -F _toil toil\n";

static void put_command_case(Arena *arena, Buffer *out, const Command *command)
{
    Options options = command_options(arena, command);
    buffer_printf(out, "    %s)\n        options='", command->name);
    EACH (option, options)
        buffer_printf(out, " --%s", (*option)->name);
    buffer_put(out, "'\n        valued='");
    EACH (option, options) {
        if ((*option)->value)
            buffer_printf(out, " --%s", (*option)->name);
        if ((*option)->value && (*option)->letter)
            buffer_printf(out, " -%c", (*option)->letter);
    }
    buffer_put(out, "'\n        ;;\n");
}

void put_bash_completion(Arena *arena, Buffer *out)
{
    buffer_put(out,
               "# shellcheck shell=bash\n"
               "# Completion for toil, made from its table of commands.\n"
               "_toil() {\n"
               "    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}\n"
               "    local words='' options='' valued='' file command=${COMP_WORDS[1]}\n"
               "    COMPREPLY=()\n"
               "    ((COMP_CWORD == 1)) && command=help\n"
               "    case $command in\n"
               "    help)\n"
               "        options='--help --version'\n"
               "        words='help");
    for (const Command *const *command = commands; *command; command++)
        buffer_printf(out, " %s", (*command)->name);
    buffer_put(out, "'\n        ;;\n");
    for (const Command *const *command = commands; *command; command++)
        put_command_case(arena, out, *command);
    buffer_put(out, ending);
}
