/* The text of `toil --help` and `toil COMMAND --help`. */
#ifndef TOIL_PKG_HELP_H
#define TOIL_PKG_HELP_H

#include "pkg/command.h"

#define TOIL_SUMMARY "build, run, test and share programs written in Toil"

typedef struct {
    const char *title;
    VECTOR(const Command *) commands;
} CommandGroup;

typedef VECTOR(CommandGroup) CommandGroups;

/* Every command, in the order in which a newcomer meets them. */
CommandGroups command_groups(Arena *arena);

/* "toil build [OPTION]..." */
const char *command_synopsis(Arena *arena, const Command *command);
/* "-j, --jobs N" */
const char *option_synopsis(Arena *arena, const Option *option);

void put_overview(Arena *arena, Buffer *out);
void put_command_help(Arena *arena, Buffer *out, const Command *command);

#endif
