/* Reference material made from the table of commands, so that it cannot fall out of date. */
#ifndef TOIL_PKG_MANUAL_MANUAL_H
#define TOIL_PKG_MANUAL_MANUAL_H

#include "pkg/help.h"

/* toil(1), and toil-NAME(1). */
void put_main_page(Arena *arena, Buffer *out);
void put_command_page(Arena *arena, Buffer *out, const Command *command);

void put_bash_completion(Arena *arena, Buffer *out);

/* The part of docs/commands.md that describes each command. */
void put_markdown_reference(Arena *arena, Buffer *out);

#endif
