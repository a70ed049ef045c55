/* What a subcommand of `toil` is. `pkg/commands/NAME.c` defines `const Command command_NAME`, and
 * its help, manual page and completions all come from that. */
#ifndef TOIL_PKG_COMMAND_H
#define TOIL_PKG_COMMAND_H

#include "lib/base/diagnostic.h"
#include "pkg/project.h"

enum { STATUS_SUCCESS = 0, STATUS_FAILURE = 1, STATUS_USAGE = 2 };

typedef struct {
    const char *name;  /* without its dashes */
    char letter;       /* or 0 */
    const char *value; /* what its value is called, such as "DIR"; NULL if it takes none */
    const char *help;
} Option;

typedef struct {
    const struct Command *command;
    Arena *arena;
    Diagnostics *diagnostics; /* shown when the command returns */
    RenderStyle style;        /* JSON under --json, which every command takes */
    Strings operands;
    Strings passed; /* what followed `--` */
    struct GivenOptions *given;
} Invocation;

typedef struct Command {
    const char *name;
    const char *operands; /* for the usage line, such as "[OLD NEW]" */
    const char *summary;  /* one line */
    const char *description;
    const char *examples;  /* command lines, each ending in a newline */
    const Option *options; /* ends with a zeroed one; may be NULL */
    bool opens_project;    /* so it also takes --locked, --offline and --registry */
    bool passes_arguments; /* otherwise what follows `--` is more operands */
    uint32_t least_operands, most_operands;
    int (*run)(Invocation *invocation);
} Command;

/* Every command, by name, and then NULL. The Makefile derives it from `pkg/commands/`. */
extern const Command *const commands[];

/* The command's own options, and then those that it shares with others. */
typedef VECTOR(const Option *) Options;
Options command_options(Arena *arena, const Command *command);

/* Fills in an invocation that has its command, from `argv[1]` on. False after a usage error. */
bool read_arguments(Invocation *invocation, int argc, char **argv);

bool has_option(const Invocation *invocation, const char *name);
/* The last value given, or NULL. */
const char *option_value(const Invocation *invocation, const char *name);

/* Reports wrong usage, and returns STATUS_USAGE. */
int usage_error(Invocation *invocation, const char *format, ...) PRINTF_LIKE(2, 3);

ProjectOptions project_options(const Invocation *invocation);
/* The folder of the package around the current one, or NULL after reporting that there is none. */
const char *current_package_folder(Invocation *invocation);
const Project *open_current_project(Invocation *invocation);

/* Shows the diagnostics so far now, and forgets them. */
void show_diagnostics(Invocation *invocation);

/* False under --quiet and --json. */
bool shows_progress(void);
/* A line of progress on standard error, such as "Fetching geo 2.1.0", made printable. */
void show_progress(const char *verb, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
