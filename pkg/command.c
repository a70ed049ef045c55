/* Reading a subcommand's arguments, and the services that subcommands share. */
#include "pkg/command.h"

#include "lib/base/file.h"
#include "lib/base/suggest.h"

#include <getopt.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const Option *option;
    const char *value;
} Given;

struct GivenOptions {
    VECTOR(Given) list;
};

/* Standard error belongs to the whole process, and so does the choice to keep progress off it. */
static bool hides_progress;

static const Option project_option_list[] = {
    {"locked", 0, NULL, "fail rather than change toil.lock"},
    {"offline", 0, NULL, "fail rather than use the network"},
    {"registry", 0, "URL", "the registry to look packages up in"},
    {0},
};

static const Option common_option_list[] = {
    {"json", 0, NULL, "write diagnostics as JSON, one object a line"},
    {"quiet", 'q', NULL, "show no progress"},
    {"help", 'h', NULL, "show this help"},
    {0},
};

/* A command may describe a shared option in its own words. */
static void add_options(Arena *arena, Options *options, const Option *list)
{
    for (; list && list->name; list++) {
        bool is_new = true;
        EACH (option, *options)
            is_new &= strcmp((*option)->name, list->name) != 0;
        if (is_new)
            PUSH(arena, options, list);
    }
}

Options command_options(Arena *arena, const Command *command)
{
    Options options = {0};
    add_options(arena, &options, command->options);
    if (command->opens_project)
        add_options(arena, &options, project_option_list);
    add_options(arena, &options, common_option_list);
    return options;
}

static Diagnostic *last_diagnostic(const Invocation *invocation)
{
    return invocation->diagnostics->list.items[invocation->diagnostics->list.count - 1];
}

int usage_error(Invocation *invocation, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *message = arena_vprintf(invocation->arena, format, arguments);
    va_end(arguments);
    report_failure(invocation->diagnostics, NULL, "%s", message);
    return STATUS_USAGE;
}

static void report_unknown_option(Invocation *invocation, Options options, const char *word)
{
    const char *name = word + strspn(word, "-");
    Suggestion suggestion = {.word = arena_substring(invocation->arena, name, strcspn(name, "="))};
    EACH (option, options) {
        if (starts_with(word, "--") && strcmp((*option)->name, suggestion.word) == 0) {
            usage_error(invocation, "`--%s` takes no value", suggestion.word);
            return;
        }
        suggestion_offer(&suggestion, (*option)->name);
    }
    usage_error(invocation, "`toil %s` has no option `%s`", invocation->command->name, word);
    if (suggestion.best)
        add_help(last_diagnostic(invocation), "did you mean `--%s`?", suggestion.best);
    else if (invocation->command->passes_arguments)
        add_help(last_diagnostic(invocation), "put the program's own arguments after `--`");
}

/* What getopt_long returns for an operand, and for the first long option. */
enum { CODE_OPERAND = 1, CODE_FIRST_LONG = 256 };

static const Option *option_of_code(Options options, int code)
{
    for (uint32_t i = 0; i < options.count; i++)
        if (code == options.items[i]->letter || code == CODE_FIRST_LONG + (int)i)
            return options.items[i];
    return NULL;
}

static const struct option *long_options(Arena *arena, Options options)
{
    struct option *list = NEW_ARRAY(arena, struct option, options.count + 1);
    for (uint32_t i = 0; i < options.count; i++) {
        const Option *option = options.items[i];
        list[i] = (struct option){option->name, option->value ? required_argument : no_argument,
                                  NULL, CODE_FIRST_LONG + (int)i};
    }
    return list;
}

static const char *short_options(Arena *arena, Options options)
{
    const char *letters = "-:"; /* return operands in order, and leave errors to us */
    EACH (option, options)
        if ((*option)->letter)
            letters = arena_printf(arena, "%s%c%s", letters, (*option)->letter,
                                   (*option)->value ? ":" : "");
    return letters;
}

static bool read_options(Invocation *invocation, int argc, char **argv)
{
    Arena *arena = invocation->arena;
    Options options = command_options(arena, invocation->command);
    const struct option *longs = long_options(arena, options);
    const char *shorts = short_options(arena, options);
    optind = 0;
    for (int code, at = 1; (code = getopt_long(argc, argv, shorts, longs, NULL)) != -1;
         at = optind) {
        const Option *option = option_of_code(options, code == ':' ? optopt : code);
        if (code == CODE_OPERAND) {
            PUSH(arena, &invocation->operands, optarg);
        } else if (!option) {
            report_unknown_option(invocation, options, argv[at]);
            return false;
        } else if (code == ':') {
            usage_error(invocation, "`%s` needs a value: `--%s %s`", argv[at], option->name,
                        option->value);
            return false;
        } else {
            PUSH(arena, &invocation->given->list, (Given){option, optarg});
        }
    }
    Strings *rest =
        invocation->command->passes_arguments ? &invocation->passed : &invocation->operands;
    for (int i = optind; i < argc; i++)
        PUSH(arena, rest, argv[i]);
    return true;
}

static bool check_operands(Invocation *invocation)
{
    const Command *command = invocation->command;
    if (invocation->operands.count < command->least_operands) {
        usage_error(invocation, "`toil %s` needs %s", command->name, command->operands);
        return false;
    }
    if (invocation->operands.count > command->most_operands) {
        usage_error(invocation, "`toil %s` did not expect `%s`", command->name,
                    invocation->operands.items[command->most_operands]);
        if (command->passes_arguments)
            add_help(last_diagnostic(invocation), "put the program's own arguments after `--`");
        return false;
    }
    return true;
}

bool read_arguments(Invocation *invocation, int argc, char **argv)
{
    invocation->given = NEW(invocation->arena, struct GivenOptions);
    bool understood = read_options(invocation, argc, argv);
    if (has_option(invocation, "json"))
        invocation->style = RENDER_JSON;
    hides_progress = has_option(invocation, "json") || has_option(invocation, "quiet");
    return understood && (has_option(invocation, "help") || check_operands(invocation));
}

static const Given *last_given(const Invocation *invocation, const char *name)
{
    const Given *last = NULL;
    EACH (given, invocation->given->list)
        if (strcmp(given->option->name, name) == 0)
            last = given;
    return last;
}

bool has_option(const Invocation *invocation, const char *name)
{
    return last_given(invocation, name) != NULL;
}

const char *option_value(const Invocation *invocation, const char *name)
{
    const Given *given = last_given(invocation, name);
    return given ? given->value : NULL;
}

ProjectOptions project_options(const Invocation *invocation)
{
    return (ProjectOptions){.locked = has_option(invocation, "locked"),
                            .offline = has_option(invocation, "offline"),
                            .registry = option_value(invocation, "registry")};
}

const char *current_package_folder(Invocation *invocation)
{
    const char *folder = project_find(invocation->arena, ".");
    if (!folder) {
        Diagnostic *error =
            report_failure(invocation->diagnostics, NULL,
                           "there is no `toil.json` in this folder or in any above it");
        add_help(error, "`toil new NAME` makes a package, and `toil run FILE.toil` needs none");
    }
    return folder;
}

const Project *open_current_project(Invocation *invocation)
{
    const char *folder = current_package_folder(invocation);
    ProjectOptions options = project_options(invocation);
    return folder ? project_open(invocation->arena, folder, &options, invocation->diagnostics)
                  : NULL;
}

bool shows_progress(void)
{
    return !hides_progress;
}

void show_progress(const char *verb, const char *format, ...)
{
    if (hides_progress)
        return;
    Buffer text = {0}, line = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&text, format, arguments);
    va_end(arguments);
    bool colour = render_style_for_terminal() == RENDER_COLOUR;
    buffer_printf(&line, "%s%s%s ", colour ? "\033[1;32m" : "", verb, colour ? "\033[0m" : "");
    put_printable(&line, buffer_bytes(&text));
    buffer_put_char(&line, '\n');
    descriptor_write(STDERR_FILENO, buffer_bytes(&line));
    buffer_free(&text);
    buffer_free(&line);
}

void show_diagnostics(Invocation *invocation)
{
    Buffer text = {0};
    diagnostics_render(invocation->diagnostics, invocation->style, &text);
    descriptor_write(STDERR_FILENO, buffer_bytes(&text));
    buffer_free(&text);
    *invocation->diagnostics = (Diagnostics){.arena = invocation->diagnostics->arena};
}
