/* The `toil` command: finds the subcommand, and runs it. */
#include "lib/base/process.h"
#include "lib/base/suggest.h"
#include "lib/base/version.h"
#include "pkg/help.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

/* What other tools call our commands. */
static const struct {
    const char *theirs, *ours;
} synonyms[] = {
    {"init", "new"},       {"create", "new"},     {"compile", "build"}, {"make", "build"},
    {"install", "add"},    {"get", "add"},        {"rm", "remove"},     {"uninstall", "remove"},
    {"update", "upgrade"}, {"format", "fmt"},     {"docs", "doc"},      {"diff", "compat"},
    {"package", "pack"},   {"download", "fetch"},
};

static bool is_word(const char *argument, const char *word)
{
    return strcmp(argument, word) == 0;
}

static const Command *command_named(const char *name)
{
    const Command *const *command = commands;
    while (*command && !is_word(name, (*command)->name))
        command++;
    return *command;
}

static const Command *find_command(Invocation *invocation, const char *name)
{
    if (command_named(name))
        return command_named(name);
    Suggestion suggestion = {.word = name};
    suggestion_offer(&suggestion, "help");
    suggestion_offer(&suggestion, "--help");
    suggestion_offer(&suggestion, "--version");
    for (const Command *const *command = commands; *command; command++)
        suggestion_offer(&suggestion, (*command)->name);
    for (size_t i = 0; i < COUNT_OF(synonyms); i++)
        if (is_word(name, synonyms[i].theirs))
            suggestion.best = synonyms[i].ours;

    Diagnostic *error = report_failure(invocation->diagnostics, NULL, "`toil` has no %s `%s`",
                                       name[0] == '-' ? "option" : "command", name);
    if (ends_with(name, ".toil"))
        add_help(error, "did you mean `toil run %s`?", name);
    else if (suggestion.best)
        add_help(error, "did you mean `toil %s`?", suggestion.best);
    else if (name[0] == '-')
        add_help(error, "an option goes with a command, as in `toil build --release`");
    else
        add_help(error, "`toil --help` lists the commands");
    return NULL;
}

/* With no command, the overview. */
static void show_help(Arena *arena, const Command *command, FILE *stream)
{
    Buffer text = {0};
    if (command)
        put_command_help(arena, &text, command);
    else
        put_overview(arena, &text);
    fputs(buffer_text(&text), stream);
    buffer_free(&text);
}

static int run_command(Invocation *invocation, int argc, char **argv)
{
    const Command *command = invocation->command;
    int status = STATUS_USAGE;
    if (read_arguments(invocation, argc, argv)) {
        if (has_option(invocation, "help")) {
            show_help(invocation->arena, command, stdout);
            return STATUS_SUCCESS;
        }
        status = command->run(invocation);
    }
    const Diagnostics *diagnostics = invocation->diagnostics;
    if (status == STATUS_USAGE && diagnostics->list.count)
        add_note(diagnostics->list.items[diagnostics->list.count - 1],
                 "usage: %s; `toil help %s` says more",
                 command_synopsis(invocation->arena, command), command->name);
    return status;
}

static bool asks_for_help(const char *word)
{
    return is_word(word, "help") || is_word(word, "--help") || is_word(word, "-h");
}

/* Options may stand before the command, as in `toil --offline build`: this moves it first. Only
 * `--registry` takes a value that could be mistaken for a command. */
static void put_command_first(int argc, char **argv)
{
    for (int i = 2; i < argc && argv[1][0] == '-' && !is_word(argv[i - 1], "--"); i++) {
        char *word = argv[i];
        if (command_named(word) && !is_word(argv[i - 1], "--registry")) {
            memmove((void *)&argv[2], (void *)&argv[1], (size_t)(i - 1) * sizeof *argv);
            argv[1] = word;
        }
    }
}

static int dispatch(Invocation *invocation, int argc, char **argv)
{
    if (argc < 2) {
        show_help(invocation->arena, NULL, stderr);
        return STATUS_USAGE;
    }
    if (is_word(argv[1], "--version") || is_word(argv[1], "-V") || is_word(argv[1], "version")) {
        puts("toil " TOIL_VERSION);
        return STATUS_SUCCESS;
    }
    if (asks_for_help(argv[1])) {
        const Command *topic = NULL;
        if (argc > 2 && !asks_for_help(argv[2])) {
            topic = find_command(invocation, argv[2]);
            if (!topic)
                return STATUS_USAGE;
        }
        show_help(invocation->arena, topic, stdout);
        return STATUS_SUCCESS;
    }
    put_command_first(argc, argv);
    invocation->command = find_command(invocation, argv[1]);
    return invocation->command ? run_command(invocation, argc - 1, argv + 1) : STATUS_USAGE;
}

/* With this as its handler, a limit on file size fails the write, as a full disk does. A handler,
 * unlike SIG_IGN, is not passed on to the programs that we start. */
static void carry_on(int signal_number)
{
    (void)signal_number;
}

int main(int argc, char **argv)
{
    process_grow_stack();
    process_keep_heap();
    sigaction(SIGXFSZ, &(struct sigaction){.sa_handler = carry_on}, NULL);

    Arena arena = {0};
    Diagnostics diagnostics = {.arena = &arena};
    Invocation invocation = {
        .arena = &arena, .diagnostics = &diagnostics, .style = render_style_for_terminal()};
    int status = dispatch(&invocation, argc, argv);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        report_failure(&diagnostics, NULL, "cannot write to standard output: %s", strerror(errno));
        status = STATUS_FAILURE;
    }
    show_diagnostics(&invocation);
    arena_free(&arena);
    return status;
}
