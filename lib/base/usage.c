/* What the tools say about their command lines. */
#include "lib/base/usage.h"

#include "lib/base/diagnostic.h"

#include <getopt.h>
#include <limits.h>
#include <stdio.h>

enum { STATUS_USAGE = 2 };

int report_misuse(const char *tool, const char *problem, const char *word)
{
    Buffer text = {0};
    put_printable(&text, bytes_of(word));
    fprintf(stderr, "%s: %s%s%s%s\nTry `%s --help`.\n", tool, problem, *word ? " `" : "",
            buffer_text(&text), *word ? "`" : "", tool);
    buffer_free(&text);
    return STATUS_USAGE;
}

int report_bad_option(const char *tool, int option, const char *word)
{
    if (option == ':')
        return report_misuse(tool, "a value must follow", word);
    const char letter[] = {'-', (char)optopt, '\0'};
    return report_misuse(tool, "unknown option", optopt > 0 && optopt <= UCHAR_MAX ? letter : word);
}

int print_text(const char *text)
{
    return fputs(text, stdout) < 0 || fflush(stdout) != 0;
}
